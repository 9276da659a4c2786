//! OpenSim archives: a gzipped tar with `terrains/NAME.r32` and `objects/*.xml` inside.

mod built_region;
mod gathered;
mod objects;
mod reader;
mod writer;

pub(super) use built_region::read as read_built_region;
pub(super) use gathered::GatheredArchive;
pub(super) use reader::{read, region_names};
pub(super) use writer::write;
