//! What OpenSim expects: region sizes, layouts of regions, and console commands.

mod builds;
pub mod console;
mod footing;
mod layout;
mod location;
pub(crate) mod mesh;
mod parcel;
mod region_files;
mod regions_ini;
mod scenery;
mod size;
mod species;
mod squares;
mod textures;
pub(crate) mod versions;

pub(crate) use builds::{Build, BuiltRegion, Needs, Part, Vector};
pub(crate) use footing::Footing;
pub use layout::{Layout, Region};
pub use location::Location;
pub(crate) use parcel::{Division, MOST_PLOTS, Parcel, PlotParcel, Provenance};
pub(crate) use region_files::{DefinedRegion, is_region_file, read_each_region, read_region_files};
pub use region_files::{RegionFiles, read_regions};
pub use regions_ini::regions_ini;
pub(crate) use regions_ini::{
    FIRST_PORT, Hosting, added_regions_ini, is_a_plain_name, region_section,
};
pub(crate) use scenery::{
    Arrival, Asset, AssetKind, Content, Look, NOBODY, Prim, STANDARD_TEXTURES, Scenery, SheetKind,
};
pub use size::{
    DEFAULT_WATER, MAX_REGION, REGION_UNIT, check_region_size, is_region_size, nearest_region_size,
};
pub(crate) use size::{GROUND_RANGE, has_extra_row};
pub use species::Species;
pub(crate) use species::TREE_SCALE;
pub(crate) use squares::{PARCEL_GRID, Squares};
pub use textures::TextureHeights;
pub(crate) use textures::{BuildingLand, CORNER_NAMES, Corners};
