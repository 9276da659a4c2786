//! Turning a field into land. These steps know nothing of files.
//!
//! Until [`heights`] fits them, all heights are metres above the water.

mod bank;
mod canvas;
mod carve;
mod coast;
mod cone;
mod drainage;
mod edges;
mod erosion;
mod features;
mod finish;
mod footprint;
mod grow;
mod heights;
mod landform;
mod line;
mod meander;
mod neighbours;
mod pads;
mod paint;
mod relief;
mod rock;
mod sculpt;
mod seam;
mod sites;
mod sketch;

pub(crate) use canvas::Canvas;
pub(crate) use carve::{LEAST_REWORKED_SLOPE, bare, cut_valleys, refit};
pub(crate) use features::add_features;
pub(crate) use footprint::Footprint;
pub(crate) use grow::{grow, settle_grown};
pub(crate) use landform::{evolve, settle_evolved};
pub(crate) use neighbours::{Edge, meet_neighbours};
pub(crate) use pads::{check_pads, level_pads, sketch_pads};
pub(crate) use paint::paint;
pub(crate) use sculpt::{Chisel, Cut, Place, Survey, TILE_SIDE, Tile};
pub(crate) use seam::join_neighbours;
pub(crate) use sites::{Hold, Sites, fit_round, ground_held_by, missing_land, stands};
pub(crate) use sketch::{Sketch, looks_like_a_sketch, looks_like_a_smudged_sketch};

/// Hears the share of the work that is done, from 0 to 1.
pub type Progress<'a> = &'a (dyn Fn(f32) + Sync);
