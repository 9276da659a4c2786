//! OpenSim archives: a gzipped tar with `terrains/NAME.r32` and `objects/*.xml` inside.

mod built_region;
mod gathered;
mod leaves;
mod meshes;
mod objects;
mod parcels;
mod prims;
mod reader;
mod writer;

pub(super) use built_region::read as read_built_region;
pub(super) use gathered::GatheredArchive;
pub(super) use meshes::read as read_meshes;
pub(super) use reader::{read, region_names, region_places};
pub(super) use writer::write;
pub(crate) use writer::{write_assets, write_objects, write_parcels};

/// In the manifest of an archive that we dressed. One that OpenSim saved of a dressed region has none.
const DRESSED_TAG: &str = "dressed_by_simterra";
/// Beside that, if it has only what its edits laid out.
const NO_CLIMATE_TAG: &str = "without_a_climate";
