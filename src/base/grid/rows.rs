//! A fine grid that is read row by row, and so need not be held whole.

use std::{borrow::Cow, ops::Range};

use rayon::prelude::*;

use super::{
    Grid, row, rows_mut, sample_linear,
    scale::{at_cell_size, double, doubled_at, doubled_row},
};
use crate::base::math::{lerp, vectorised};

pub(crate) enum Rows<'a> {
    Whole(Cow<'a, Grid>),
    /// What [`double`] would make of this, in a quarter of the memory.
    Doubled(Cow<'a, Grid>),
    /// What [`sample_linear`] reads from this, at so many even steps from each node to the next: a power of two.
    Linear(&'a Grid, usize),
}

/// Where a row is worked out.
#[derive(Default)]
pub(crate) struct RowBuffer {
    padded: Vec<f32>,
    values: Vec<f32>,
    /// The lines of nodes south and north of a row, with their steps filled in, and the first one's number.
    lines: [Vec<f32>; 2],
    line: Option<usize>,
}

impl<'a> Rows<'a> {
    pub(crate) fn of(grid: &'a Grid) -> Self {
        Self::Whole(Cow::Borrowed(grid))
    }

    /// See [`at_cell_size`].
    pub(crate) fn at_cell_size(grid: &'a Grid, from: usize, to: usize) -> Self {
        if to < from {
            Self::Doubled(at_cell_size(grid, from, 2 * to))
        } else {
            Self::Whole(at_cell_size(grid, from, to))
        }
    }

    pub(crate) fn row<'b>(&'b self, y: usize, buffer: &'b mut RowBuffer) -> &'b [f32] {
        let width = match self {
            Self::Whole(grid) => grid.ncols(),
            Self::Doubled(grid) => 2 * grid.ncols() - 1,
            Self::Linear(grid, steps) => steps * (grid.ncols() - 1) + 1,
        };
        self.part_of_row(y, 0..width, buffer)
    }

    pub(crate) fn part_of_row<'b>(
        &'b self,
        y: usize,
        part: Range<usize>,
        buffer: &'b mut RowBuffer,
    ) -> &'b [f32] {
        match self {
            Self::Whole(grid) => &row(grid, y as isize)[part],
            Self::Doubled(grid) => {
                // With a node to spare at each end, since ends are taken for the rim.
                let nodes = (part.start / 2).saturating_sub(1)..grid.ncols().min(part.end / 2 + 3);
                buffer.values.resize(2 * grid.ncols() - 1, 0.0);
                let out = &mut buffer.values[2 * nodes.start..2 * nodes.end - 1];
                doubled_row(grid, y, nodes, &mut buffer.padded, out);
                &buffer.values[part]
            }
            Self::Linear(grid, steps) => {
                linear_row(grid, *steps, y, buffer);
                &buffer.values[part]
            }
        }
    }

    pub(crate) fn at(&self, x: usize, y: usize) -> f32 {
        match self {
            Self::Whole(grid) => grid[[y, x]],
            Self::Doubled(grid) => doubled_at(grid, x, y),
            Self::Linear(grid, steps) => {
                sample_linear(grid, x as f32 / *steps as f32, y as f32 / *steps as f32)
            }
        }
    }

    /// Works out every row, and keeps them.
    pub(crate) fn whole(&mut self) -> &mut Cow<'a, Grid> {
        match *self {
            Self::Whole(ref mut grid) => return grid,
            Self::Doubled(ref grid) => *self = Self::Whole(Cow::Owned(double(grid))),
            Self::Linear(grid, steps) => {
                let [width, height] =
                    [grid.ncols(), grid.nrows()].map(|nodes| steps * (nodes - 1) + 1);
                *self =
                    Self::Whole(Cow::Owned(super::from_fn(width, height, |x, y| self.at(x, y))));
            }
        }
        self.whole()
    }
}

vectorised! {
    fn linear_row(grid: &Grid, steps: usize, y: usize, buffer: &mut RowBuffer) {
        let (line, step) = (y / steps, 1.0 / steps as f32);
        let RowBuffer { values, lines, line: known, .. } = buffer;
        if *known != Some(line) {
            let is_next = known.replace(line).is_some_and(|known| known + 1 == line);
            lines.swap(0, 1);
            for (north, filled) in lines.iter_mut().enumerate().skip(is_next.into()) {
                let nodes = row(grid, (line + north) as isize);
                filled.resize(steps * (nodes.len() - 1) + 1, nodes[0]);
                for first in 0..steps {
                    for (values, pair) in filled.chunks_exact_mut(steps).zip(nodes.windows(2)) {
                        values[first] = lerp(pair[0], pair[1], first as f32 * step);
                    }
                }
                filled[steps * (nodes.len() - 1)] = nodes[nodes.len() - 1];
            }
        }
        let up = (y % steps) as f32 * step;
        values.resize(lines[0].len(), 0.0);
        for ((value, &south), &north) in values.iter_mut().zip(&lines[0]).zip(&lines[1]) {
            *value = lerp(south, north, up);
        }
    }
}

/// Calls `visit(y, row, the same row of each of the others)`, in parallel. The others may be wider.
pub(crate) fn rows_beside<const N: usize>(
    grid: &mut Grid,
    others: [&Rows; N],
    visit: impl Fn(usize, &mut [f32], [&[f32]; N]) + Sync,
) {
    let buffers = || [(); N].map(|()| RowBuffer::default());
    rows_mut(grid).for_each_init(buffers, |buffers, (y, row)| {
        let mut beside = [&[][..]; N];
        for ((beside, other), buffer) in beside.iter_mut().zip(others).zip(buffers) {
            *beside = other.row(y, buffer);
        }
        visit(y, row, beside);
    });
}

/// Replaces each cell by `change(value, the same cell of each of the others)`. Vector instructions do it, if `change`
/// is `#[inline(always)]`, owns the numbers that it uses, and cannot panic.
pub(crate) fn update_beside<const N: usize>(
    grid: &mut Grid,
    others: [&Rows; N],
    change: impl Fn(f32, [f32; N]) -> f32 + Sync,
) {
    rows_beside(grid, others, |_, row, beside| update_run_beside(row, beside, &change));
}

vectorised! {
    /// [`update_beside`] for some cells that lie side by side.
    pub(crate) fn update_run_beside<const N: usize, F: Fn(f32, [f32; N]) -> f32>(values: &mut [f32], mut others: [&[f32]; N], change: &F) {
        for other in &mut others {
            *other = &other[..values.len()];
        }
        for x in 0..values.len() {
            let mut beside = [0.0; N];
            for other in 0..N {
                beside[other] = others[other][x];
            }
            values[x] = change(values[x], beside);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_and_single_values_have_the_bits_of_the_whole() {
        let coarse =
            crate::base::grid::from_fn(7, 5, |x, y| (0.3 + (x * x + 5 * y) as f32).sqrt().fract());
        let (rows, whole) = (Rows::at_cell_size(&coarse, 4, 1), at_cell_size(&coarse, 4, 1));
        for ((y, x), &value) in whole.indexed_iter() {
            assert_eq!(
                [
                    rows.at(x, y),
                    rows.row(y, &mut RowBuffer::default())[x],
                    rows.part_of_row(y, x..x + 1, &mut RowBuffer::default())[0]
                ],
                [value; 3]
            );
        }
    }

    #[test]
    fn linear_rows_have_the_bits_of_single_samples_in_any_order() {
        let coarse =
            crate::base::grid::from_fn(7, 5, |x, y| (0.3 + (x * x + 5 * y) as f32).sqrt().fract());
        for steps in [1, 2, 8] {
            let (mut rows, buffer) = (Rows::Linear(&coarse, steps), &mut RowBuffer::default());
            let found: Vec<_> = (0..=4 * steps)
                .chain([0, 3 * steps, steps])
                .map(|y| (y, rows.row(y, buffer).to_vec()))
                .collect();
            for (y, values) in found {
                assert_eq!(values, row(rows.whole(), y as isize));
            }
        }
    }
}
