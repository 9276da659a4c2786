//! What every other module builds on: errors, grids, arithmetic, seeded numbers and text. It knows nothing of land.

#[macro_use]
pub(crate) mod note;

pub(crate) mod choice;
pub(crate) mod error;
pub(crate) mod fast_png;
pub(crate) mod grid;
pub(crate) mod json;
pub(crate) mod math;
pub(crate) mod random;
pub(crate) mod replacing;
pub(crate) mod temporary;
pub(crate) mod text;

/// Hears the share of the work that is done, from 0 to 1.
pub type Progress<'a> = &'a (dyn Fn(f32) + Sync);
