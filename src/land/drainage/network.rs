//! Every cell's receiver, and an order in which each cell comes before its own.
//!
//! Bands of rows are ordered in parallel. The rows where they meet, and the rivers below those, follow as one trunk.

use rayon::prelude::*;

use super::{
    hollows::breach,
    queue::{BATCH, Queue, count_donors, take_turns},
    receivers::{self, RowFacts},
    steps::Steps,
};
use crate::base::grid::{self, Grid};

/// Rows that are scanned at a time, to stay in the cache.
pub(in crate::land) const STRIP: usize = 16;
/// In thinner bands, too many of the rivers would belong to the trunk.
const LEAST_BAND_ROWS: usize = 64;
/// Land is seldom spread evenly over the bands.
const BANDS_A_THREAD: usize = 3;

pub(super) fn bands_for(heights: &Grid) -> usize {
    let threads = rayon::current_num_threads();
    let most = if threads == 1 { 1 } else { BANDS_A_THREAD * threads };
    (heights.nrows() / LEAST_BAND_ROWS).clamp(1, most)
}

/// Its buffers serve every grid up to the size that it was made for.
pub(in crate::land) struct Network {
    width: usize,
    cells: usize,
    direction: Vec<u8>,
    sink: Option<usize>,
    band_rows: usize,
    /// Each band's queue, and how much of it is used.
    queues: Vec<u32>,
    lengths: Vec<usize>,
    trunk: Vec<u32>,
}

impl Network {
    pub(in crate::land) fn new(width: usize, height: usize) -> Self {
        Self {
            width,
            cells: 0,
            direction: grid::zeroed(width * height),
            sink: None,
            band_rows: height,
            queues: grid::zeroed(width * height + BATCH * height),
            lengths: Vec::new(),
            trunk: Vec::new(),
        }
    }

    pub(in crate::land) fn direction(&self) -> &[u8] {
        &self.direction[..self.cells]
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// The cell that was made an outlet, for want of any other.
    pub(in crate::land) fn sink(&self) -> Option<usize> {
        self.sink
    }

    /// Routes water from every cell to an outlet, and sets the `area` of each: the cells that drain through it,
    /// itself included. An outlet's must be read with [`super::cells_in`]. With no outlet, the lowest cell becomes
    /// one. The order depends on the number of threads.
    pub(in crate::land) fn route(
        &mut self,
        heights: &Grid,
        facts: impl RowFacts,
        area: &mut [u32],
    ) {
        self.route_in(bands_for(heights), heights, facts, area);
    }

    pub(super) fn route_in(
        &mut self,
        bands: usize,
        heights: &Grid,
        facts: impl RowFacts,
        area: &mut [u32],
    ) {
        (self.width, self.cells) = (heights.ncols(), heights.len());
        self.band_rows = heights.nrows().div_ceil(bands);
        let direction = &mut self.direction[..self.cells];
        let pits = receivers::choose(heights, facts, direction);
        self.sink = breach(heights, pits, direction, |_| ());
        self.put_in_order(area);
    }

    fn put_in_order(&mut self, area: &mut [u32]) {
        let (width, band_rows, direction) =
            (self.width, self.band_rows, &self.direction[..self.cells]);
        let (steps, rows, band_cells) = (Steps::new(width), self.cells / width, band_rows * width);
        let is_seam = |y: usize| {
            (y > 0 && y.is_multiple_of(band_rows))
                || (y + 1 < rows && (y + 1).is_multiple_of(band_rows))
        };
        let bands =
            area.par_chunks_mut(band_cells).zip(self.queues.par_chunks_mut(band_cells + BATCH));
        let outlets: Vec<usize>;
        (self.lengths, outlets) = bands
            .enumerate()
            .map(|(band, (area, cells))| {
                let (south, own_rows) = (band * band_rows, area.len() / width);
                let own = &direction[south * width..][..area.len()];
                let mut queue = Queue { steps, direction: own, area, cells, length: 0 };
                let (mut counted, mut outlets) = (0, 0);
                let inside = usize::from(is_seam(south))
                    ..own_rows - usize::from(is_seam(south + own_rows - 1));
                for first in (0..own_rows).step_by(STRIP) {
                    // Water reaches one row past the strip.
                    while counted < own_rows.min(first + STRIP + 1) {
                        let area = &mut queue.area[counted * width..][..width];
                        outlets += count_donors(direction, south + counted, area);
                        counted += 1;
                    }
                    take_turns(
                        &mut queue,
                        first.max(inside.start) * width..(first + STRIP).min(inside.end) * width,
                    );
                }
                (queue.length, outlets)
            })
            .unzip();
        let left = self.cells - self.lengths.iter().chain(&outlets).sum::<usize>();
        self.trunk.resize(left + BATCH, 0);
        let mut queue = Queue { steps, direction, area, cells: &mut self.trunk, length: 0 };
        (0..rows)
            .filter(|&y| is_seam(y))
            .for_each(|y| take_turns(&mut queue, y * width..(y + 1) * width));
        let length = queue.length;
        self.trunk.truncate(length);
    }

    /// Each band's first cell, and its queue, which counts from there.
    fn bands(&self) -> Vec<(usize, &[u32])> {
        let band_cells = self.band_rows * self.width;
        let queues = self.queues.chunks(band_cells + BATCH).zip(&self.lengths);
        (0..).step_by(band_cells).zip(queues.map(|(queue, &length)| &queue[..length])).collect()
    }

    /// Every cell that is no outlet, with its receiver, and each before that.
    pub(super) fn downstream(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let steps = Steps::new(self.width);
        let queues = self.bands().into_iter().chain([(0, &self.trunk[..])]);
        queues
            .flat_map(|(first, queue)| queue.iter().map(move |&cell| first + cell as usize))
            .map(move |cell| (cell, steps.ahead(cell, self.direction[cell])))
    }

    /// Calls `climb(first cell, queue, values)` for the trunk, and then for the bands in parallel. The queue and the
    /// values count from that first cell.
    pub(super) fn each_queue<T: Send>(
        &self,
        values: &mut [T],
        climb: impl Fn(usize, &[u32], &mut [T]) + Sync,
    ) {
        climb(0, &self.trunk, values);
        let bands = values.par_chunks_mut(self.band_rows * self.width).zip(self.bands());
        bands.for_each(|(values, (first, queue))| climb(first, queue, values));
    }
}
