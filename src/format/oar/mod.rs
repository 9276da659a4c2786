//! OpenSim archives: a gzipped tar with `terrains/NAME.r32` inside.

mod reader;
mod writer;

pub(super) use reader::{read, region_names};
pub(super) use writer::write;
