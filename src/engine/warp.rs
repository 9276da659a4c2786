//! Domain warp: bends any engine's field sideways.

use super::Perlin;
use crate::base::grid::{self, Grid};

/// The furthest that a full warp moves the ground, as a share of the feature size.
const FULL_REACH: f32 = 0.3;
/// Keeps the margin, and so the memory, small on the largest grids.
const MAX_REACH: f32 = 1024.0;

/// Reads the field that `plain(width, height)` makes at smoothly displaced positions.
pub(super) fn warped(
    plain: impl Fn(usize, usize) -> Grid,
    seed: u64,
    (width, height): (usize, usize),
    feature: f32,
    amount: f32,
) -> Grid {
    let reach = (amount * FULL_REACH * feature).min(MAX_REACH);
    let margin = reach as usize + 3;
    let source = plain(width + 2 * margin, height + 2 * margin);
    let [mut east, north] = ["warp east", "warp north"]
        .map(|purpose| Perlin::new(seed, purpose, 0.7 * feature, 3, 0.4).grid(width, height));
    grid::update(&mut east, |x, y, east| {
        grid::sample_cubic(
            &source,
            (x + margin) as f32 + reach * east,
            (y + margin) as f32 + reach * north[[y, x]],
        )
    });
    east
}
