//! A fine grid that is read row by row, and so need not be held whole.

use std::{borrow::Cow, ops::Range};

use super::{
    Grid, row,
    scale::{at_cell_size, double, doubled_at, doubled_row},
};

pub(crate) enum Rows<'a> {
    Whole(Cow<'a, Grid>),
    /// What [`double`] would make of this, in a quarter of the memory.
    Doubled(Cow<'a, Grid>),
}

/// Where a row is worked out.
#[derive(Default)]
pub(crate) struct RowBuffer {
    padded: Vec<f32>,
    values: Vec<f32>,
}

impl<'a> Rows<'a> {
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
        }
    }

    pub(crate) fn at(&self, x: usize, y: usize) -> f32 {
        match self {
            Self::Whole(grid) => grid[[y, x]],
            Self::Doubled(grid) => doubled_at(grid, x, y),
        }
    }

    /// Works out every row, and keeps them.
    pub(crate) fn whole(&mut self) -> &mut Cow<'a, Grid> {
        if let Self::Doubled(grid) = self {
            *self = Self::Whole(Cow::Owned(double(grid)));
        }
        let (Self::Whole(grid) | Self::Doubled(grid)) = self;
        grid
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
}
