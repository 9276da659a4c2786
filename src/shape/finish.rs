//! Rounding, silt, plateaus, terraces and smoothing.

use rayon::prelude::*;

use super::drainage::Drainage;
use crate::{
    Recipe,
    grid::{self, Grid},
    math::{length, lerp, smoothstep, soft_min},
};

/// The share of its old slope that level ground keeps, so that it drains and does not look machined.
const TILT: f32 = 0.09;
/// The share of each terrace's climb that becomes the riser.
const RISER: f32 = 0.5;

/// Wears the ridges down over `cells`. The valleys are only touched up: blurring would dam them.
pub(super) fn round_ridges(heights: &Grid, cells: f32) -> Grid {
    let mut rounded = grid::blur(heights, 0.45 + 0.1 * cells);
    for _ in 0..if cells > 0.0 { 2 } else { 0 } {
        let worn = grid::blur(&rounded, cells);
        grid::combine(&mut rounded, &worn, |height, worn| lerp(height, height.min(worn), 0.8));
    }
    rounded
}

/// Smooths gentle ground, as silt does. Erosion alone leaves it in facets.
pub(super) fn settle_silt(heights: &mut Grid, cell: usize) {
    let smooth = grid::blur(heights, 2.4 / cell as f32);
    grid::rows_mut(heights).for_each(|(y, row)| {
        let [south, here, north] = [-1, 0, 1].map(|step| grid::row(&smooth, y as isize + step));
        for ((height, beside), (south, north)) in
            row[1..].iter_mut().zip(here.windows(3)).zip(south[1..].iter().zip(&north[1..]))
        {
            let gradient = length(beside[2] - beside[0], north - south) / (2 * cell) as f32;
            // Crests and gullies are level too once blurred, but blurring moves them far.
            *height = lerp(
                *height,
                beside[1],
                smoothstep(0.25, 0.05, gradient + 0.5 * (*height - beside[1]).abs()),
            );
        }
    });
}

/// Fills dry hollows to the level at which they spill, into the water or over the rim.
pub(super) fn fill_hollows(heights: &mut Grid) {
    let (rows, columns) = heights.dim();
    let on_rim = |(y, x): (usize, usize)| y == 0 || x == 0 || y == rows - 1 || x == columns - 1;
    let is_outlet: Vec<bool> =
        heights.indexed_iter().map(|(at, &height)| height <= 0.0 || on_rim(at)).collect();
    let mut drainage = Drainage::new(columns, rows);
    // Any way down will do, so every cell gets the same luck.
    drainage.route(heights, &is_outlet, &vec![u16::MAX / 2; is_outlet.len()]);
    let heights = grid::cells_mut(heights);
    drainage.walk_upstream(|cell, receiver| heights[cell] = heights[cell].max(heights[receiver]));
}

pub(super) fn cut_plateau(heights: &mut Grid, cap: f32) {
    grid::update(heights, |_, _, height| {
        soft_min(height, cap + 0.6 * TILT * (height - cap), (0.1 * cap).max(0.01))
    });
}

/// Applies the recipe's terraces, from the height `foot` up to a plateau's `cap`, and then its smoothing.
pub(super) fn terrace_and_smooth(
    heights: &mut Grid,
    recipe: &Recipe,
    cell: usize,
    foot: f32,
    cap: Option<f32>,
) {
    if recipe.terraces > 0 {
        let (low, high) = grid::extremes(heights);
        let (foot, high) = (foot.max(low), cap.unwrap_or(high));
        let step = ((high - foot) / recipe.terraces as f32).max(1e-3);
        grid::update(heights, |_, _, height| {
            let steps = (height.min(high) - foot).max(0.0) / step;
            let whole = steps as u32 as f32;
            let stepped = whole + smoothstep(0.5 - RISER / 2.0, 0.5 + RISER / 2.0, steps - whole);
            height + step * (1.0 - TILT) * (stepped - steps)
        });
        // A riser narrower than a sample would be jagged.
        *heights = grid::blur(heights, 0.6);
    }
    if recipe.smooth > 0.0 {
        *heights = grid::blur(heights, recipe.smooth / cell as f32);
    }
}
