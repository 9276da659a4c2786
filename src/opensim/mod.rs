//! What OpenSim expects: region sizes, layouts of regions, and console commands.

mod builds;
pub mod console;
mod layout;
mod location;
mod region_files;
mod regions_ini;
mod size;
mod textures;
pub(crate) mod versions;

pub(crate) use builds::{Build, BuiltRegion, Part, Vector};
pub use layout::{Layout, Region};
pub use location::Location;
pub(crate) use region_files::{DefinedRegion, is_region_file, read_each_region, read_region_files};
pub use region_files::{RegionFiles, read_regions};
pub use regions_ini::regions_ini;
pub use size::{
    DEFAULT_WATER, MAX_REGION, REGION_UNIT, check_region_size, is_region_size, nearest_region_size,
};
pub(crate) use size::{GROUND_RANGE, has_extra_row};
pub use textures::TextureHeights;
pub(crate) use textures::{BuildingLand, CORNER_NAMES, Corners};
