//! Arithmetic on plain grids of numbers. It knows nothing of metres, water or files.

mod blur;
mod convolve;
mod distance;
mod memory;
mod rows;
mod sample;
mod scale;
mod spread;

pub(crate) use blur::{blur, blur_3x3, blur_into};
pub(crate) use distance::{signed_distance, signed_metres};
pub(crate) use memory::{prefetch, zeroed};
pub(crate) use rows::{RowBuffer, Rows, rows_beside, update_beside, update_run_beside};
pub(crate) use sample::{Bend, sample_cubic, sample_linear};
pub(crate) use scale::{at_cell_size, crop_corner, crop_into, double, thinned};
pub(crate) use spread::spread;

use ndarray::{Array1, Array2, s};
use rayon::prelude::*;

use crate::base::math::{self, vectorised};

/// Indexed `[[y, x]]`, and always stored row by row.
pub(crate) type Grid = Array2<f32>;

/// The eight neighbours of a cell, as (x, y) steps. Opposite steps have indices that sum to 7.
pub(crate) const NEIGHBOURS: [(isize, isize); 8] =
    [(-1, -1), (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1)];

/// Cells in one parallel task: enough to hide the cost of handing it out.
pub(crate) const TASK_CELLS: usize = 1 << 13;

pub(crate) fn from_vec(width: usize, height: usize, cells: Vec<f32>) -> Grid {
    Array2::from_shape_vec((height, width), cells).expect("one value for each cell")
}

pub(crate) fn zeros(width: usize, height: usize) -> Grid {
    from_vec(width, height, zeroed(width * height))
}

/// Gives a grid another size, no larger than its memory, without touching that. Its values then mean nothing.
pub(crate) fn reshape(grid: &mut Grid, width: usize, height: usize) {
    let memory = Array1::from(std::mem::take(grid).into_raw_vec_and_offset().0);
    let cells = memory.slice_move(s![..width * height]);
    *grid = cells.into_shape_with_order((height, width)).expect("the cells lie side by side");
}

/// A grid of any values, in the memory of the `spare` one if that is large enough and not much larger.
pub(crate) fn reusing(spare: Grid, width: usize, height: usize) -> Grid {
    let (mut cells, count) = (spare.into_raw_vec_and_offset().0, width * height);
    if !(count..2 * count).contains(&cells.len()) {
        drop(cells);
        return zeros(width, height);
    }
    cells.truncate(count);
    from_vec(width, height, cells)
}

pub(crate) fn cells(grid: &Grid) -> &[f32] {
    grid.as_slice().expect("grids are stored row by row")
}

pub(crate) fn cells_mut(grid: &mut Grid) -> &mut [f32] {
    grid.as_slice_mut().expect("grids are stored row by row")
}

/// Row `y`, or the nearest row if `y` is outside.
#[inline(always)]
pub(crate) fn row(grid: &Grid, y: isize) -> &[f32] {
    let (height, width) = grid.dim();
    &cells(grid)[y.clamp(0, height as isize - 1) as usize * width..][..width]
}

/// The rows of a `width`-wide buffer with their numbers, for parallel work.
pub(crate) fn numbered_rows<T: Send>(
    cells: &mut [T],
    width: usize,
) -> impl IndexedParallelIterator<Item = (usize, &mut [T])> {
    cells.par_chunks_mut(width).enumerate().with_min_len((TASK_CELLS / width).max(1))
}

pub(crate) fn rows_mut(
    grid: &mut Grid,
) -> impl IndexedParallelIterator<Item = (usize, &mut [f32])> {
    let width = grid.ncols();
    numbered_rows(cells_mut(grid), width)
}

/// A grid of `value(x, y)`.
pub(crate) fn from_fn(
    width: usize,
    height: usize,
    value: impl Fn(usize, usize) -> f32 + Sync,
) -> Grid {
    let mut grid = zeros(width, height);
    update(
        &mut grid,
        #[inline(always)]
        move |x, y, _| value(x, y),
    );
    grid
}

/// Replaces each cell by `change(x, y, value)`.
pub(crate) fn update(grid: &mut Grid, change: impl Fn(usize, usize, f32) -> f32 + Sync) {
    vectorised! {
        fn update_row<F: Fn(usize, usize, f32) -> f32>(row: &mut [f32], y: usize, change: &F) {
            for (x, value) in row.iter_mut().enumerate() {
                *value = change(x, y, *value);
            }
        }
    }
    rows_mut(grid).for_each(|(y, row)| update_row(row, y, &change));
}

/// Replaces each cell by `change(value, the same cell of other)`.
pub(crate) fn combine(grid: &mut Grid, other: &Grid, change: impl Fn(f32, f32) -> f32 + Sync) {
    combine_all(
        grid,
        [other],
        #[inline(always)]
        move |value, [other]| change(value, other),
    );
}

vectorised! {
    /// [`combine`] for some cells that lie side by side.
    pub(crate) fn combine_run<F: Fn(f32, f32) -> f32>(values: &mut [f32], others: &[f32], change: &F) {
        for (value, &other) in values.iter_mut().zip(others) {
            *value = change(*value, other);
        }
    }
}

/// Replaces each cell by `change(value, the same cell of each of the others)`, as [`update_beside`] does.
pub(crate) fn combine_all<const N: usize>(
    grid: &mut Grid,
    others: [&Grid; N],
    change: impl Fn(f32, [f32; N]) -> f32 + Sync,
) {
    others.iter().for_each(|other| assert_eq!(grid.dim(), other.dim()));
    cells_mut(grid).par_chunks_mut(TASK_CELLS).enumerate().for_each(|(block, values)| {
        update_run_beside(values, others.map(|other| &cells(other)[block * TASK_CELLS..]), &change)
    });
}

/// A grid of `value(the same cell of each of the grids)`.
pub(crate) fn from_cells<const N: usize>(
    grids: [&Grid; N],
    value: impl Fn([f32; N]) -> f32 + Sync,
) -> Grid {
    let mut made = zeros(grids[0].ncols(), grids[0].nrows());
    combine_all(
        &mut made,
        grids,
        #[inline(always)]
        move |_, cells| value(cells),
    );
    made
}

pub(crate) fn map(grid: &Grid, change: impl Fn(f32) -> f32 + Sync) -> Grid {
    from_cells(
        [grid],
        #[inline(always)]
        move |[value]| change(value),
    )
}

/// The lowest and highest value.
pub(crate) fn extremes(grid: &Grid) -> (f32, f32) {
    vectorised! {
        fn of_block(values: &[f32]) -> (f32, f32) {
            math::extremes(values)
        }
    }
    cells(grid).par_chunks(TASK_CELLS).map(of_block).reduce(|| math::NO_EXTREMES, math::widest)
}

/// Maps one range onto another, and never leaves that. Level ground goes to the bottom of it.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    bottom: f32,
    scale: f32,
    to: (f32, f32),
}

impl Stretch {
    pub(crate) fn new(from: (f32, f32), to: (f32, f32)) -> Self {
        // Rounded up, so that the highest value reaches the top and is held there.
        let scale = (to.1 - to.0) / (from.1 - from.0) * (1.0 + 2.0 * f32::EPSILON);
        Self { bottom: from.0, scale: if from.1 > from.0 { scale } else { 0.0 }, to }
    }

    #[inline(always)]
    pub(crate) fn of(self, value: f32) -> f32 {
        let stretched = self.to.0 + (value - self.bottom) * self.scale;
        if stretched < self.to.1 { stretched } else { self.to.1 }
    }
}

pub(crate) fn stretch(grid: &mut Grid, from: (f32, f32), to: (f32, f32)) {
    let stretch = Stretch::new(from, to);
    update(grid, move |_, _, value| stretch.of(value));
}

/// Each cell of the rim with the one inside it, both as `[y, x]`: south and north first, then west and east.
pub(crate) fn rim_and_inside(
    width: usize,
    rows: usize,
) -> impl Iterator<Item = ([usize; 2], [usize; 2])> {
    (0..width)
        .flat_map(move |x| [([0, x], [1, x]), ([rows - 1, x], [rows - 2, x])])
        .chain((0..rows).flat_map(move |y| [([y, 0], [y, 1]), ([y, width - 1], [y, width - 2])]))
}

/// An even scatter of at most about 65,000 cells, as (x, y), for estimating shares.
pub(crate) fn survey(grid: &Grid) -> impl Iterator<Item = (usize, usize)> + use<> {
    let (height, width) = grid.dim();
    let step = (grid.len() >> 14).isqrt().max(1);
    (0..height)
        .step_by(step)
        .flat_map(move |y| (y / step % step..width).step_by(step).map(move |x| (x, y)))
}

/// A few of `places` that stand for them all: the first in each square of an 8 x 8 board over the grid.
pub(crate) fn spread_out(
    grid: &Grid,
    places: impl Iterator<Item = (usize, usize)>,
) -> Vec<(usize, usize)> {
    let mut firsts = [None; 64];
    for (x, y) in places {
        firsts[8 * y / grid.nrows() * 8 + 8 * x / grid.ncols()].get_or_insert((x, y));
    }
    firsts.into_iter().flatten().collect()
}

/// The value that about `share` of the cells lie below, among those that `counts(x, y)` picks.
pub(crate) fn quantile(grid: &Grid, share: f32, counts: impl Fn(usize, usize) -> bool) -> f32 {
    let mut values = Vec::new();
    survey(grid).filter(|&(x, y)| counts(x, y)).for_each(|(x, y)| values.push(grid[[y, x]]));
    math::quantile(&mut values, share)
}

/// The length of the [`gradient`] at each cell.
pub(crate) fn slopes(grid: &Grid) -> Grid {
    vectorised! {
        fn slope_row(grid: &Grid, y: usize, out: &mut [f32]) {
            let width = out.len();
            let (south, here, north) = (row(grid, y as isize - 1), row(grid, y as isize), row(grid, y as isize + 1));
            let per_step = if y == 0 || y + 1 == grid.nrows() { 1.0 } else { 0.5 };
            for (((out, beside), north), south) in out[1..].iter_mut().zip(here.windows(3)).zip(&north[1..]).zip(&south[1..]) {
                *out = math::length((beside[2] - beside[0]) * 0.5, (north - south) * per_step);
            }
            for x in [0, width - 1] {
                let (east, north) = gradient(grid, x, y);
                out[x] = math::length(east, north);
            }
        }
    }
    let mut slopes = zeros(grid.ncols(), grid.nrows());
    rows_mut(&mut slopes).for_each(|(y, out)| slope_row(grid, y, out));
    slopes
}

/// The rise per cell to the east and to the north: central differences, one-sided on the rim.
#[inline(always)]
pub(crate) fn gradient(grid: &Grid, x: usize, y: usize) -> (f32, f32) {
    let (west, east) = (x.saturating_sub(1), (x + 1).min(grid.ncols() - 1));
    let (south, north) = (y.saturating_sub(1), (y + 1).min(grid.nrows() - 1));
    (
        (grid[[y, east]] - grid[[y, west]]) / (east - west).max(1) as f32,
        (grid[[north, x]] - grid[[south, x]]) / (north - south).max(1) as f32,
    )
}
