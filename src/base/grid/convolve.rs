//! Weighted sums of neighbours, a row at a time. Beyond the rim, the rim's values repeat.

use super::{Grid, row};
use crate::base::math::vectorised;

pub(super) const MOST_TAPS: usize = 19;

vectorised! {
    /// Row `y` of the grid, with the same `weights` applied along both axes. The columns of `out` are taken for the whole grid.
    pub(super) fn convolve_row(grid: &Grid, y: usize, first_column: usize, weights: &[f32], padded: &mut Vec<f32>, out: &mut [f32]) {
        let (width, reach) = (out.len(), weights.len() / 2);
        let mut sources = [&[][..]; MOST_TAPS];
        padded.resize(width + 2 * reach, 0.0);
        (0..weights.len()).for_each(|tap| sources[tap] = &row(grid, (y + tap) as isize - reach as isize)[first_column..]);
        weighted_sum(&sources, weights, &mut padded[reach..reach + width]);
        let (first, last) = (padded[reach], padded[reach + width - 1]);
        padded[..reach].fill(first);
        padded[reach + width..].fill(last);
        (0..weights.len()).for_each(|tap| sources[tap] = &padded[tap..]);
        weighted_sum(&sources, weights, out);
    }
}

/// Adds the taps in their order, several in each sweep of the row. There is an odd number, and at least three.
#[inline(always)]
fn weighted_sum(sources: &[&[f32]], weights: &[f32], out: &mut [f32]) {
    let mut done = if weights.len() % 4 == 3 {
        add_taps::<3, true>(sources, weights, out)
    } else {
        add_taps::<5, true>(sources, weights, out)
    };
    while done < weights.len() {
        done += add_taps::<4, false>(&sources[done..], &weights[done..], out);
    }
}

#[inline(always)]
fn add_taps<const TAPS: usize, const IS_FIRST: bool>(
    sources: &[&[f32]],
    weights: &[f32],
    out: &mut [f32],
) -> usize {
    let (mut rows, mut own_weights) = ([&[][..]; TAPS], [0.0; TAPS]);
    for tap in 0..TAPS {
        (rows[tap], own_weights[tap]) = (&sources[tap][..out.len()], weights[tap]);
    }
    for x in 0..out.len() {
        let mut sum = if IS_FIRST { 0.0 } else { out[x] };
        for tap in 0..TAPS {
            sum += own_weights[tap] * rows[tap][x];
        }
        out[x] = sum;
    }
    TAPS
}
