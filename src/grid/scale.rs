//! Moving between coarse and fine grids. Values sit on nodes, so doubling turns n of them into 2n - 1.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{Grid, blur::convolve_row, from_vec, row, rows_mut, zeros};
use crate::math::{lerp, vectorised};

/// Every second node, smoothed first so that fine detail does not alias.
pub(super) fn halve(grid: &Grid) -> Grid {
    let (height, width) = grid.dim();
    let mut half = zeros(width / 2 + 1, height / 2 + 1);
    let buffers = || (Vec::new(), vec![0.0; width]);
    rows_mut(&mut half).for_each_init(buffers, |(padded, smooth), (y, out)| {
        convolve_row(grid, 2 * y, &[0.25, 0.5, 0.25], padded, smooth);
        out.iter_mut().enumerate().for_each(|(x, value)| *value = smooth[(2 * x).min(width - 1)]);
    });
    half
}

/// A node between every two, by the crease-free weights (-1, 9, 9, -1) / 16.
pub(crate) fn double(grid: &Grid) -> Grid {
    let mut doubled = zeros(2 * grid.ncols() - 1, 2 * grid.nrows() - 1);
    rows_mut(&mut doubled)
        .for_each_init(Vec::new, |padded, (y, out)| doubled_row(grid, y, padded, out));
    doubled
}

/// Written as a mean plus a correction, so that level ground stays exactly level.
#[inline(always)]
fn halfway(before: f32, from: f32, to: f32, after: f32) -> f32 {
    (from + to) * 0.5 + ((from + to) - (before + after)) * 0.0625
}

vectorised! {
    fn doubled_row(grid: &Grid, y: usize, padded: &mut Vec<f32>, out: &mut [f32]) {
        let width = grid.ncols();
        let [before, from, to, after] = [-1, 0, 1, 2].map(|step| &row(grid, y as isize / 2 + step)[..width]);
        padded.resize(width + 2, 0.0);
        let inner = &mut padded[1..][..width];
        if y.is_multiple_of(2) {
            inner.copy_from_slice(from);
        } else {
            (0..width).for_each(|x| inner[x] = halfway(before[x], from[x], to[x], after[x]));
        }
        (padded[0], padded[width + 1]) = (padded[1], padded[width]);
        let (pairs, last) = out.as_chunks_mut::<2>();
        for (pair, near) in pairs.iter_mut().zip(padded.windows(4)) {
            *pair = [near[1], halfway(near[0], near[1], near[2], near[3])];
        }
        last[0] = padded[width];
    }
}

/// A grid with nodes `from` apart, on nodes `to` apart. Both are powers of two.
pub(crate) fn at_cell_size(grid: &Grid, from: usize, to: usize) -> Cow<'_, Grid> {
    let step: fn(&Grid) -> Grid = if to > from { halve } else { double };
    (0..from.ilog2().abs_diff(to.ilog2()))
        .fold(Cow::Borrowed(grid), |grid, _| Cow::Owned(step(&grid)))
}

/// The first `width` columns of the first `height` rows, in the same memory.
pub(crate) fn crop_corner(grid: Grid, width: usize, height: usize) -> Grid {
    let stride = grid.ncols();
    let (mut cells, _) = grid.into_raw_vec_and_offset();
    if width < stride {
        (1..height).for_each(|y| cells.copy_within(y * stride..y * stride + width, y * width));
    }
    cells.truncate(width * height);
    from_vec(width, height, cells)
}

/// The node at or before `position`, and the share of the way to the next.
#[inline(always)]
fn locate(position: f32, nodes: usize) -> (isize, f32) {
    let position = position.clamp(0.0, (nodes - 1) as f32);
    let node = position as i32;
    (node as isize, position - node as f32)
}

/// The value between nodes, by straight lines.
#[inline(always)]
pub(crate) fn sample_linear(grid: &Grid, x: f32, y: f32) -> f32 {
    let ((column, across), (line, up)) = (locate(x, grid.ncols()), locate(y, grid.nrows()));
    let (west, east) = (column as usize, (column as usize + 1).min(grid.ncols() - 1));
    let along = |row: &[f32]| lerp(row[west], row[east], across);
    lerp(along(row(grid, line)), along(row(grid, line + 1)), up)
}

/// The value between nodes, by Catmull-Rom curves, which leave no creases.
#[inline(always)]
pub(crate) fn sample_cubic(grid: &Grid, x: f32, y: f32) -> f32 {
    let weights = |t: f32| {
        [
            ((2.0 - t) * t - 1.0) * t,
            (3.0 * t - 5.0) * t * t + 2.0,
            ((4.0 - 3.0 * t) * t + 1.0) * t,
            (t - 1.0) * t * t,
        ]
    };
    let ((rows, width), values) = (grid.dim(), super::cells(grid));
    let ((column, across), (line, up)) = (locate(x, width), locate(y, rows));
    let mut columns = [0.0; 4];
    for (line, weight) in (line - 1..).zip(weights(up)) {
        let row = &values[line.clamp(0, rows as isize - 1) as usize * width..][..width];
        let inside = row.get((column as usize).wrapping_sub(1)..).and_then(<[f32]>::first_chunk);
        let near: [f32; 4] = inside.copied().unwrap_or_else(|| {
            std::array::from_fn(|step| row[(column as usize + step).clamp(1, width) - 1])
        });
        (0..4).for_each(|step| columns[step] += weight * near[step]);
    }
    let [a, b, c, d] = weights(across);
    0.25 * ((a * columns[0] + c * columns[2]) + (b * columns[1] + d * columns[3]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::from_fn;

    #[test]
    fn doubling_reproduces_a_cubic_surface() {
        let surface = |x: f32, y: f32| 0.01 * x * x * x - 0.2 * y * y + x * y;
        let fine = double(&from_fn(9, 8, |x, y| surface(x as f32, y as f32)));
        assert_eq!(fine.dim(), (15, 17));
        for (x, y) in (2..15).flat_map(|x| (2..13).map(move |y| (x, y))) {
            assert!((fine[[y, x]] - surface(x as f32 / 2.0, y as f32 / 2.0)).abs() < 1e-4);
        }
    }
}
