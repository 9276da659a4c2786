//! Where water leaves a grid. Runs of cells take no memory to speak of, and let the open sea be passed over.

use std::ops::Range;

use rayon::prelude::*;

use crate::base::grid::{RowBuffer, TASK_CELLS};

pub(super) struct Outlets {
    width: usize,
    rows: Vec<Vec<Range<usize>>>,
}

impl Outlets {
    /// `mark(y, buffer, row)` says which cells of a row are outlets.
    pub(super) fn new(
        width: usize,
        height: usize,
        mark: impl Fn(usize, &mut RowBuffer, &mut [bool]) + Sync,
    ) -> Self {
        let rows = (0..height).into_par_iter().with_min_len((TASK_CELLS / width).max(1));
        let rows = rows.map_init(
            || (RowBuffer::default(), vec![false; width]),
            |(buffer, row), y| {
                mark(y, buffer, row);
                runs_of(row)
            },
        );
        Self { width, rows: rows.collect() }
    }

    /// The outlets of row `y`.
    pub(super) fn within(&self, y: usize) -> impl Iterator<Item = Range<usize>> {
        self.rows[y].iter().cloned()
    }

    /// From the first cell of row `y` that is no outlet to the last.
    pub(super) fn land(&self, y: usize) -> Range<usize> {
        let start = self.rows[y].first().filter(|run| run.start == 0).map_or(0, |run| run.end);
        let end = self.rows[y]
            .last()
            .filter(|run| run.end == self.width)
            .map_or(self.width, |run| run.start);
        start.min(end)..end
    }
}

fn runs_of(row: &[bool]) -> Vec<Range<usize>> {
    const STRIDE: usize = 16;
    let end_of = |kind: bool, start: usize| {
        let strides = row[start..]
            .as_chunks::<STRIDE>()
            .0
            .iter()
            .take_while(|cells| **cells == [kind; STRIDE]);
        let near = start + STRIDE * strides.count();
        near + row[near..].iter().take_while(|cell| **cell == kind).count()
    };
    let (mut runs, mut start) = (Vec::new(), end_of(false, 0));
    while start < row.len() {
        let end = end_of(true, start);
        runs.push(start..end);
        start = end_of(false, end);
    }
    runs
}
