//! Smoothing. Beyond the rim, the rim's values repeat.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::{
    Grid,
    convolve::{MOST_TAPS, convolve_row},
    crop_corner, double, reusing, row, rows_mut,
    scale::halve,
};
use crate::base::math::vectorised;

/// Wider blurs are done on a halved grid, so that the cost does not grow with the width.
const WIDEST_DIRECT_SIGMA: f32 = (MOST_TAPS / 6) as f32;

/// A Gaussian blur, `sigma` cells wide.
pub(crate) fn blur(grid: &Grid, sigma: f32) -> Grid {
    blur_into(Grid::default((0, 0)), grid, sigma)
}

/// The same, in the memory of a `spare` grid if that suits.
pub(crate) fn blur_into(spare: Grid, grid: &Grid, sigma: f32) -> Grid {
    let (height, width) = grid.dim();
    if sigma > WIDEST_DIRECT_SIGMA && width.max(height) > 4 {
        drop(spare);
        // Halving has already added a variance of a half.
        let rest = (sigma * sigma - 0.5).sqrt() / 2.0;
        return crop_corner(double(&blur(&halve(grid), rest)), width, height);
    }
    let sigma = sigma.clamp(0.05, WIDEST_DIRECT_SIGMA);
    let reach = (3.0 * sigma).ceil() as i32;
    let bell: Vec<f32> = (-reach..=reach)
        .map(|step| libm::expf(-0.5 * (step * step) as f32 / (sigma * sigma)))
        .collect();
    let total: f32 = bell.iter().sum();
    let weights: Vec<f32> = bell.iter().map(|weight| weight / total).collect();
    let mut blurred = reusing(spare, width, height);
    convolve(grid, &weights, &mut blurred);
    blurred
}

/// Writes to `out` the grid with `side` of each cell spread to either side, along both axes.
pub(crate) fn blur_3x3(grid: &Grid, side: f32, out: &mut Grid) {
    convolve(grid, &[side, 1.0 - 2.0 * side, side], out);
}

/// Zeros at the ends of the rows, as the sea round an island is, are not worked through.
fn convolve(grid: &Grid, weights: &[f32], out: &mut Grid) {
    let (width, reach) = (grid.ncols(), weights.len() / 2);
    rows_mut(out).for_each_init(
        <(Vec<f32>, VecDeque<(usize, usize)>, Option<usize>)>::default,
        |(padded, spans, next), (y, out)| {
            let span_of =
                |tap: usize| between_zeros(row(grid, (y + tap) as isize - reach as isize));
            if next.replace(y + 1) != Some(y) {
                *spans = (0..2 * reach).map(span_of).collect();
            }
            spans.push_back(span_of(2 * reach));
            let (start, end) =
                spans.iter().fold((width, 0), |all, one| (all.0.min(one.0), all.1.max(one.1)));
            spans.pop_front();
            if start >= end {
                return out.fill(0.0);
            }
            let (start, end) = (start.saturating_sub(reach), width.min(end + reach));
            out[..start].fill(0.0);
            out[end..].fill(0.0);
            convolve_row(grid, y, start, weights, padded, &mut out[start..end]);
        },
    );
}

vectorised! {
    /// Columns before and after which a row is all zeros. They are the wrong way round if it has nothing else.
    fn between_zeros(row: &[f32]) -> (usize, usize) {
        const STRIDE: usize = 32;
        let is_zero = |run: &&[f32; STRIDE]| run.iter().fold(0, |bits, value| bits | value.to_bits()) == 0;
        let start = STRIDE * row.as_chunks().0.iter().take_while(is_zero).count();
        if row.len() - start < STRIDE && row[start..].iter().all(|&value| value == 0.0) {
            return (row.len(), 0);
        }
        (start, row.len() - STRIDE * row.as_rchunks().1.iter().rev().take_while(is_zero).count())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::grid::from_fn;

    #[test]
    fn a_wave_shrinks_by_the_gaussian_factor() {
        for sigma in [1.0, 2.5, 7.0, 20.0] {
            let frequency = 1.0 / sigma;
            let wave = from_fn(301, 40, |x, _| ((x as f32 - 150.0) * frequency).cos());
            let kept = blur(&wave, sigma)[[20, 150]];
            assert!((kept - (-0.5f32).exp()).abs() < 0.01, "sigma {sigma} kept {kept}");
        }
    }
}
