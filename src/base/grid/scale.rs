//! Moving between coarse and fine grids. Values sit on nodes, so doubling turns n of them into 2n - 1.

use std::{borrow::Cow, ops::Range};

use rayon::prelude::*;

use super::{Grid, convolve::convolve_row, from_vec, reusing, row, rows_mut, zeros};
use crate::base::math::vectorised;

/// Every second node, smoothed first so that fine detail does not alias.
pub(super) fn halve(grid: &Grid) -> Grid {
    let (height, width) = grid.dim();
    let mut half = zeros(width / 2 + 1, height / 2 + 1);
    let buffers = || (Vec::new(), vec![0.0; width]);
    rows_mut(&mut half).for_each_init(buffers, |(padded, smooth), (y, out)| {
        convolve_row(grid, 2 * y, 0, &[0.25, 0.5, 0.25], padded, smooth);
        out[width / 2] = smooth[width - 1];
        out.iter_mut().zip(smooth.as_chunks::<2>().0).for_each(|(value, pair)| *value = pair[0]);
    });
    half
}

/// A node between every two, by the crease-free weights (-1, 9, 9, -1) / 16.
pub(crate) fn double(grid: &Grid) -> Grid {
    let mut doubled = zeros(2 * grid.ncols() - 1, 2 * grid.nrows() - 1);
    rows_mut(&mut doubled).for_each_init(Vec::new, |padded, (y, out)| {
        doubled_row(grid, y, 0..grid.ncols(), padded, out)
    });
    doubled
}

/// Written as a mean plus a correction, so that level ground stays exactly level.
#[inline(always)]
fn halfway(before: f32, from: f32, to: f32, after: f32) -> f32 {
    (from + to) * 0.5 + ((from + to) - (before + after)) * 0.0625
}

vectorised! {
    pub(super) fn doubled_row(grid: &Grid, y: usize, nodes: Range<usize>, padded: &mut Vec<f32>, out: &mut [f32]) {
        let width = nodes.len();
        let line = |step| &row(grid, y as isize / 2 + step)[nodes.start..][..width];
        let (before, from, to, after) = (line(-1), line(0), line(1), line(2));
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

/// One node of what [`double`] makes.
pub(super) fn doubled_at(grid: &Grid, x: usize, y: usize) -> f32 {
    fn along(at: usize, nodes: usize, value: impl Fn(usize) -> f32) -> f32 {
        let near = |step: usize| value((at / 2 + step).clamp(1, nodes) - 1);
        if at.is_multiple_of(2) { near(1) } else { halfway(near(0), near(1), near(2), near(3)) }
    }
    along(x, grid.ncols(), |x| along(y, grid.nrows(), |y| grid[[y, x]]))
}

/// A grid with nodes `from` apart, on nodes `to` apart. Both are powers of two.
pub(crate) fn at_cell_size(grid: &Grid, from: usize, to: usize) -> Cow<'_, Grid> {
    let step: fn(&Grid) -> Grid = if to > from { halve } else { double };
    (0..from.ilog2().abs_diff(to.ilog2()))
        .fold(Cow::Borrowed(grid), |grid, _| Cow::Owned(step(&grid)))
}

/// Every `step`th sample, as nodes that run from edge to edge.
pub(crate) fn thinned(land: &Grid, step: usize) -> Grid {
    let (rows, columns) = land.dim();
    let mut nodes = zeros(columns / step + 1, rows / step + 1);
    rows_mut(&mut nodes).for_each(|(y, nodes)| {
        let samples = row(land, (y * step) as isize);
        nodes[columns / step] = samples[columns - 1];
        nodes.iter_mut().zip(samples.chunks(step)).for_each(|(node, samples)| *node = samples[0]);
    });
    nodes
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

/// The same in the memory of a `spare` grid, which lets every thread copy.
pub(crate) fn crop_into(spare: Grid, grid: &Grid, width: usize, height: usize) -> Grid {
    let mut corner = reusing(spare, width, height);
    rows_mut(&mut corner).for_each(|(y, out)| out.copy_from_slice(&row(grid, y as isize)[..width]));
    corner
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::grid::from_fn;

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
