//! Surfaces that keep a slope. Released recipes use these, so a change must give the same bits.

use crate::base::{
    grid::{self, Grid},
    math::length,
};

/// Steps to the samples in the rows before, east and north. With their mirrors, no direction is over 14° from one.
const EARLIER: [(isize, usize); 7] = [(-2, 1), (-1, 1), (0, 1), (1, 1), (2, 1), (-1, 2), (1, 2)];

/// Lowers each value to the lowest of the cones that rise at `slope` from all the others.
pub(super) fn cones(mut values: Grid, slope: f32) -> Grid {
    let width = values.ncols();
    for _ in 0..2 {
        let cells = grid::cells_mut(&mut values);
        for y in 0..cells.len() / width {
            let (done, rest) = cells.split_at_mut(y * width);
            let row = &mut rest[..width];
            for (east, back) in
                EARLIER.into_iter().filter(|&(east, back)| back <= y && east.unsigned_abs() < width)
            {
                let rise = slope * length(east as f32, back as f32);
                let earlier = &done[(y - back) * width..][..width][east.max(0) as usize..];
                for (value, &other) in row[(-east).max(0) as usize..].iter_mut().zip(earlier) {
                    *value = value.min(other + rise);
                }
            }
            (1..width).for_each(|x| row[x] = row[x].min(row[x - 1] + slope));
        }
        // The second pass runs from the opposite corner.
        cells.reverse();
    }
    values
}
