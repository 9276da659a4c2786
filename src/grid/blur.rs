//! Smoothing. Beyond the rim, the rim's values repeat.

use rayon::prelude::*;

use super::{Grid, crop_corner, double, row, rows_mut, scale::halve, zeros};
use crate::math::vectorised;

/// Wider blurs are done on a halved grid, so that the cost does not grow with the width.
const WIDEST_DIRECT_SIGMA: f32 = 3.0;
const MOST_TAPS: usize = 6 * WIDEST_DIRECT_SIGMA as usize + 1;

/// A Gaussian blur, `sigma` cells wide.
pub(crate) fn blur(grid: &Grid, sigma: f32) -> Grid {
    let (height, width) = grid.dim();
    if sigma > WIDEST_DIRECT_SIGMA && width.max(height) > 4 {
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
    let mut blurred = zeros(width, height);
    rows_mut(&mut blurred)
        .for_each_init(Vec::new, |padded, (y, out)| convolve_row(grid, y, &weights, padded, out));
    blurred
}

/// Writes to `out` the grid with `side` of each cell spread to either side, along both axes.
pub(crate) fn blur_3x3(grid: &Grid, side: f32, out: &mut Grid) {
    let weights = [side, 1.0 - 2.0 * side, side];
    rows_mut(out)
        .for_each_init(Vec::new, |padded, (y, out)| convolve_row(grid, y, &weights, padded, out));
}

vectorised! {
    pub(super) fn convolve_row(grid: &Grid, y: usize, weights: &[f32], padded: &mut Vec<f32>, out: &mut [f32]) {
        let (width, reach) = (out.len(), weights.len() / 2);
        let mut sources = [&[][..]; MOST_TAPS];
        padded.resize(width + 2 * reach, 0.0);
        (0..weights.len()).for_each(|tap| sources[tap] = row(grid, (y + tap) as isize - reach as isize));
        weighted_sum(&sources, weights, &mut padded[reach..reach + width]);
        let (first, last) = (padded[reach], padded[reach + width - 1]);
        padded[..reach].fill(first);
        padded[reach + width..].fill(last);
        (0..weights.len()).for_each(|tap| sources[tap] = &padded[tap..]);
        weighted_sum(&sources, weights, out);
    }
}

/// Sums a block at a time in registers. Row by row, a wide grid would fall out of the first cache.
#[inline(always)]
fn weighted_sum(sources: &[&[f32]], weights: &[f32], out: &mut [f32]) {
    const BLOCK: usize = 32;
    let (blocks, rest) = out.as_chunks_mut::<BLOCK>();
    let done = blocks.len() * BLOCK;
    for (index, block) in blocks.iter_mut().enumerate() {
        let mut sums = [0.0; BLOCK];
        for (source, weight) in sources.iter().zip(weights) {
            let values = &source[index * BLOCK..][..BLOCK];
            (0..BLOCK).for_each(|lane| sums[lane] += weight * values[lane]);
        }
        *block = sums;
    }
    for (x, sum) in (done..).zip(rest) {
        *sum =
            sources.iter().zip(weights).fold(0.0, |sum, (source, weight)| sum + weight * source[x]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::from_fn;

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
