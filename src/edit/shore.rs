//! The shore between a survey's wet and dry samples, as a curve and not a staircase.

use super::gullies::add_noise;
use crate::{
    base::grid::{self, Grid},
    heightmap::resample,
};

/// Samples of the survey over which the steps of its shore are smoothed.
const SMOOTHING: f32 = 0.9;
/// Each sample stays at least this far on its own side, from -1 for open water to 1 for land. So islets and creeks stay.
const LEAST_MARGIN: f32 = 0.12;
/// The share of that range by which an enlarged shore wanders.
const WANDERING: f32 = 0.2;

/// For a grid of this `size`: samples to the shore, which are negative in the water. With `wanders`, an enlarged shore gains small coves.
pub(super) fn distance_inland(
    ground: &Grid,
    level: f32,
    (width, height): (usize, usize),
    wanders: bool,
) -> Grid {
    let mut dryness = grid::map(ground, |real| if real > level { 1.0 } else { -1.0 });
    let zoom = width as f32 / ground.ncols() as f32;
    if zoom >= 1.0 {
        let smooth = grid::blur(&dryness, SMOOTHING);
        grid::combine(&mut dryness, &smooth, |side, smooth| {
            side * (side * smooth).max(LEAST_MARGIN)
        });
    }
    let mut dryness = resample(&dryness, width, height);
    if zoom > 2.0 {
        dryness = grid::blur(&dryness, 0.3 * zoom);
        if wanders {
            add_noise(&mut dryness, 0.8 * zoom, |_| WANDERING);
        }
    }
    let mut distance = grid::signed_distance(&dryness);
    // The distances of neighbouring samples to a drawn shore jump a little, which a sea bed would show.
    let smooth = grid::blur(&distance, 1.5);
    grid::combine(
        &mut distance,
        &smooth,
        |own, smooth| if own * smooth > 0.0 { smooth } else { 0.1 * own },
    );
    distance
}
