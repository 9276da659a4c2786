//! FROZEN: the generator of recipe version 1. Saved recipes rely on every bit that it gives.
//!
//! It draws a coast, raises relief behind it, and erodes that. Until the last step, heights are metres above the water.

pub(crate) mod carve;
mod coast;
mod cone;
mod erosion;
pub(super) mod grow;
mod relief;
pub(crate) mod sketch;
mod weathering;
