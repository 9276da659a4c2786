//! Filling samples that hold no height.

use rayon::prelude::*;

use super::is_hole;
use crate::{
    Error, Result,
    base::grid::{self, Grid},
};

/// Fills every hole smoothly from the ground around it. Says how many there were, and where some were.
pub(crate) fn fill_holes(heights: &mut Grid) -> Result<(usize, Vec<(usize, usize)>)> {
    match count_holes(heights) {
        0 => Ok((0, Vec::new())),
        all if all == heights.len() => Err(Error::Unreadable(
            "the file holds no heights: every sample is NaN or no-data".into(),
        )),
        holes => {
            let all = heights.indexed_iter().filter(|(_, value)| is_hole(**value));
            let places = grid::spread_out(heights, all.map(|((y, x), _)| (x, y)));
            fill_from_coarser(heights);
            Ok((holes, places))
        }
    }
}

fn count_holes(heights: &Grid) -> usize {
    let in_block =
        |block: &[f32]| block.iter().map(|&value| u32::from(is_hole(value))).sum::<u32>() as usize;
    grid::cells(heights).par_chunks(grid::TASK_CELLS).map(in_block).sum()
}

/// Holes shrink as the grid is halved. Each level starts from the one above and relaxes towards its edges.
fn fill_from_coarser(heights: &mut Grid) {
    let (height, width) = heights.dim();
    let mut coarse = grid::from_fn(width.div_ceil(2), height.div_ceil(2), |x, y| {
        let block = [[0, 0], [0, 1], [1, 0], [1, 1]]
            .map(|[up, across]| heights.get([2 * y + up, 2 * x + across]));
        let known = block.into_iter().flatten().filter(|value| !is_hole(**value));
        let (sum, count) =
            known.fold((0.0, 0.0), |(sum, count), &value| (sum + f64::from(value), count + 1.0));
        (sum / count) as f32
    });
    if count_holes(&coarse) > 0 {
        fill_from_coarser(&mut coarse);
    }
    let holes: Vec<u32> = (0..)
        .zip(heights.iter())
        .filter(|(_, value)| is_hole(**value))
        .map(|(index, _)| index)
        .collect();
    let places = || holes.iter().map(|&index| (index as usize % width, index as usize / width));
    for (x, y) in places() {
        heights[[y, x]] =
            grid::sample_linear(&coarse, x as f32 / 2.0 - 0.25, y as f32 / 2.0 - 0.25);
    }
    for (x, y) in (0..8).flat_map(|_| places()) {
        let across = heights[[y, x.saturating_sub(1)]] + heights[[y, (x + 1).min(width - 1)]];
        let along = heights[[y.saturating_sub(1), x]] + heights[[(y + 1).min(height - 1), x]];
        heights[[y, x]] = (across + along) / 4.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hole_in_a_slope_is_filled_with_that_slope() {
        let slope = |x: usize, y: usize| 5.0 + 0.5 * x as f32 - 0.2 * y as f32;
        let in_hole = |x, y| (20..31).contains(&x) && (10..19).contains(&y);
        let mut heights =
            grid::from_fn(50, 41, |x, y| if in_hole(x, y) { f32::NAN } else { slope(x, y) });
        assert_eq!(fill_holes(&mut heights).unwrap().0, 99);
        for ((y, x), height) in heights.indexed_iter() {
            assert!((height - slope(x, y)).abs() <= if in_hole(x, y) { 0.15 } else { 0.0 });
        }
    }
}
