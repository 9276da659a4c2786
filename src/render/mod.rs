//! Pictures of terrain: previews from above, contact sheets, and scenes.

pub(crate) mod changes;
pub(crate) mod chart;
mod colour;
mod footprints;
mod label;
mod light;
mod picture;
mod plan;
mod preview;
pub mod scene;
mod scenery;
mod sheet;
mod tints;

pub use colour::Colour;
pub(crate) use footprints::draw_footprints;
pub use picture::{Picture, PictureFormat};
pub(crate) use plan::{draw_plots, draw_triangles};
pub use preview::{Preview, PreviewStyle};
pub(crate) use scenery::draw_prims;
pub(crate) use sheet::draw_regions;
pub use sheet::{contact_sheet, estate_map};
