//! OpenSim archives: a gzipped tar with `terrains/NAME.r32` and `objects/*.xml` inside.

mod built_region;
mod gathered;
mod objects;
mod reader;
mod writer;

pub(crate) use built_region::BuiltRegion;
pub(super) use built_region::read as read_built_region;
pub(super) use gathered::GatheredArchive;
pub(crate) use objects::{Build, Part};
pub(super) use reader::{read, region_names};
pub(super) use writer::write;
