//! A skin that is stretched between given heights. `grid::spread` is quicker, but its squares show in a hillshade.

use crate::base::grid::{self, Grid};

/// Sweeps on each level, and how far each overshoots.
const SWEEPS: usize = 10;
const OVERSHOOT: f32 = 1.4;

/// Fills the NaNs of `given`, so that each is about the mean of those beside it.
pub(super) fn stretched(given: &Grid) -> Grid {
    let (rows, columns) = given.dim();
    let mut skin = if rows.min(columns) > 3 {
        let coarse = stretched(&halved(given));
        let guess = |x: usize, y: usize| {
            grid::sample_linear(&coarse, 0.5 * x as f32 - 0.25, 0.5 * y as f32 - 0.25)
        };
        grid::from_fn(columns, rows, guess)
    } else {
        grid::zeros(columns, rows)
    };
    grid::combine(&mut skin, given, |guess, given| if given.is_nan() { guess } else { given });
    let free: Vec<[usize; 5]> = given
        .indexed_iter()
        .filter(|(_, given)| given.is_nan())
        .map(|((y, x), _)| {
            let at = y * columns + x;
            [
                at,
                at - usize::from(x > 0),
                at + usize::from(x + 1 < columns),
                at - columns * usize::from(y > 0),
                at + columns * usize::from(y + 1 < rows),
            ]
        })
        .collect();
    let heights = grid::cells_mut(&mut skin);
    for _ in 0..SWEEPS {
        for &[at, west, east, south, north] in &free {
            let mean = 0.25 * (heights[east] + heights[south] + heights[north] + heights[west]);
            heights[at] += OVERSHOOT * (mean - heights[at]);
        }
    }
    skin
}

/// The mean of those that are given in each square of four.
fn halved(given: &Grid) -> Grid {
    grid::from_fn(given.ncols().div_ceil(2), given.nrows().div_ceil(2), |x, y| {
        let four = [[0, 0], [0, 1], [1, 0], [1, 1]]
            .map(|[north, east]| given.get([2 * y + north, 2 * x + east]));
        let (mut sum, mut count) = (0.0, 0.0);
        for height in four.into_iter().flatten().filter(|height| height.is_finite()) {
            (sum, count) = (sum + height, count + 1.0);
        }
        sum / count
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn between_two_walls_it_is_a_ramp() {
        let ramp = |x: usize| x as f32 / 40.0;
        let skin =
            stretched(&grid::from_fn(41, 33, |x, _| if x % 40 == 0 { ramp(x) } else { f32::NAN }));
        assert!(skin.indexed_iter().all(|((_, x), height)| (height - ramp(x)).abs() < 0.1));
    }
}
