//! Rounding, silt, plateaus, terraces and smoothing.

use rayon::prelude::*;

use super::erosion::Eroded;
use crate::{
    Recipe,
    grid::{self, Grid},
    math::{length, lerp, smoothstep, soft_min, vectorised},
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
/// Samples of blur on all eroded ground, and the share of the ridges' blur that is added to that.
const TOUCH_UP: f32 = 0.45;
const TOUCH_UP_SHARE: f32 = 0.1;
/// How often ridges are worn down, and the share of their excess that goes each time.
const ROUNDINGS: usize = 2;
const WEAR: f32 = 0.8;
/// Metres over which silt smooths the ground.
const SILT_REACH: f32 = 2.4;
/// The rise per metre above which no silt stays, and below which all does.
const SILT_SLOPES: [f32; 2] = [0.25, 0.05];
/// Crests and gullies are level too once blurred, but blurring moves them far. Each metre counts as this much slope.
const SLOPE_A_METRE_MOVED: f32 = 0.5;

/// Wears the ridges down over `cells`, and then lays the silt. Samples are `cell` metres apart.
pub(super) fn weather(Eroded { heights, spare }: Eroded, cells: f32, cell: usize) -> Eroded {
    // The valleys are only touched up: blurring would dam them.
    let mut rounded = grid::blur_into(spare, &heights, TOUCH_UP + TOUCH_UP_SHARE * cells);
    let mut spare = heights;
    for _ in 0..if cells > 0.0 { ROUNDINGS } else { 0 } {
        spare = grid::blur_into(spare, &rounded, cells);
        grid::combine(&mut rounded, &spare, |height, worn| lerp(height, height.min(worn), WEAR));
    }
    let smooth = grid::blur_into(spare, &rounded, SILT_REACH / cell as f32);
    grid::rows_mut(&mut rounded).for_each(|(y, row)| {
        settle_silt(row, [-1, 0, 1].map(|step| grid::row(&smooth, y as isize + step)), cell);
    });
    Eroded { heights: rounded, spare: smooth }
}

vectorised! {
    /// Takes gentle ground towards its `smooth` form, as silt does. Erosion alone leaves it in facets.
    fn settle_silt(row: &mut [f32], smooth: [&[f32]; 3], cell: usize) {
        let [south, here, north] = smooth;
        // Exact, since a cell is a power of two.
        let per_metre = 1.0 / (2 * cell) as f32;
        for ((height, beside), (south, north)) in
            row[1..].iter_mut().zip(here.windows(3)).zip(south[1..].iter().zip(&north[1..]))
        {
            let gradient = length(beside[2] - beside[0], north - south) * per_metre;
            let unevenness = gradient + SLOPE_A_METRE_MOVED * (*height - beside[1]).abs();
            *height = lerp(*height, beside[1], smoothstep(SILT_SLOPES[0], SILT_SLOPES[1], unevenness));
        }
    }
}

pub(super) fn cut_plateau(heights: &mut Grid, cap: f32) {
    grid::update(heights, |_, _, height| {
        soft_min(height, cap + PLATEAU_TILT * TILT * (height - cap), (PLATEAU_EDGE * cap).max(0.01))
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
        *heights = grid::blur(heights, RISER_BLUR);
    }
    if recipe.smooth > 0.0 {
        *heights = grid::blur(heights, recipe.smooth / cell as f32);
    }
}
