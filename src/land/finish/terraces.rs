//! Plateaus, terraces and smoothing.

use crate::{
    base::{
        grid::{self, Grid},
        math::{smoothstep, soft_min},
    },
    land::settings::Shaping,
};

/// The share of its old slope that level ground keeps, so that it drains and does not look machined.
const TILT: f32 = 0.09;
/// The share of each terrace's climb that becomes the riser.
const RISER: f32 = 0.5;
/// Samples of blur on terraces. A riser narrower than a sample would be jagged.
const RISER_BLUR: f32 = 0.6;
/// A plateau keeps this share of the tilt, and its edge is rounded over this share of its height.
const PLATEAU_TILT: f32 = 0.6;
const PLATEAU_EDGE: f32 = 0.1;

pub(in crate::land) fn cut_plateau(heights: &mut Grid, cap: f32) {
    grid::update(heights, |_, _, height| {
        soft_min(height, cap + PLATEAU_TILT * TILT * (height - cap), (PLATEAU_EDGE * cap).max(0.01))
    });
}

/// Applies the recipe's terraces, from the height `foot` up to a plateau's `cap`, and then its smoothing.
pub(in crate::land) fn terrace_and_smooth(
    heights: &mut Grid,
    shaping: &Shaping,
    cell: usize,
    foot: f32,
    cap: Option<f32>,
) {
    if shaping.terraces > 0 {
        let (low, high) = grid::extremes(heights);
        let (foot, high) = (foot.max(low), cap.unwrap_or(high));
        let step = ((high - foot) / shaping.terraces as f32).max(1e-3);
        grid::update(heights, |_, _, height| {
            let steps = (height.min(high) - foot).max(0.0) / step;
            let whole = steps as u32 as f32;
            let stepped = whole + smoothstep(0.5 - RISER / 2.0, 0.5 + RISER / 2.0, steps - whole);
            height + step * (1.0 - TILT) * (stepped - steps)
        });
        *heights = grid::blur(heights, RISER_BLUR);
    }
    if shaping.smooth > 0.0 {
        *heights = grid::blur(heights, shaping.smooth / cell as f32);
    }
}
