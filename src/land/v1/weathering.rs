//! Rounding ridges, and laying silt.

use rayon::prelude::*;

use super::erosion::Eroded;
use crate::base::{
    grid,
    math::{length, lerp, smoothstep, vectorised},
};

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
pub(in crate::land) fn weather(
    Eroded { heights, spare }: Eroded,
    cells: f32,
    cell: usize,
) -> Eroded {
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
