//! Plateaus, terraces and smoothing.

use crate::{
    Recipe,
    grid::{self, Grid},
    math::{lerp, smoothstep, soft_min},
};

/// The share of its old slope that level ground keeps, so that it drains and does not look machined.
const TILT: f32 = 0.09;
/// The share of each terrace's climb that becomes the riser.
const RISER: f32 = 0.5;

pub(super) fn cut_plateau(heights: &mut Grid, cap: f32) {
    grid::update(heights, |_, _, height| {
        soft_min(height, cap + 0.6 * TILT * (height - cap), (0.1 * cap).max(0.01))
    });
}

/// Applies the recipe's terraces, above the height `foot`, and then its smoothing.
pub(super) fn terrace_and_smooth(heights: &mut Grid, recipe: &Recipe, cell: usize, foot: f32) {
    if recipe.terraces > 0 {
        let (low, high) = grid::extremes(heights);
        let foot = foot.max(low);
        let step = ((high - foot) / recipe.terraces as f32).max(1e-3);
        grid::update(heights, |_, _, height| {
            let steps = (height - foot).max(0.0) / step;
            let whole = steps as u32 as f32;
            let stepped = whole + smoothstep(0.5 - RISER / 2.0, 0.5 + RISER / 2.0, steps - whole);
            height.min(foot) + step * lerp(stepped, steps, TILT)
        });
        // A riser narrower than a sample would be jagged.
        *heights = grid::blur(heights, 0.6);
    }
    if recipe.smooth > 0.0 {
        *heights = grid::blur(heights, recipe.smooth / cell as f32);
    }
}
