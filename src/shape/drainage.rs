//! Where water flows: each cell's one receiver, and how many cells drain through it.

use std::{cmp::Reverse, collections::BinaryHeap, f32::consts::SQRT_2};

use rayon::prelude::*;

use crate::{
    grid::{self, Grid, NEIGHBOURS},
    math::vectorised,
};

/// Directions 0 to 7 index [`NEIGHBOURS`]. Water leaves the map at an outlet.
pub(super) const OUTLET: u8 = 8;
/// A cell with no lower neighbour.
const PIT: u8 = 9;
/// The length in cells of a step in each direction.
pub(super) const STEP_LENGTH: [f32; 8] = [SQRT_2, 1.0, SQRT_2, 1.0, 1.0, SQRT_2, 1.0, SQRT_2];

/// [`STEP_LENGTH`] with no table, for loops that are to be vectorised.
#[inline(always)]
pub(super) fn step_length(direction: u8) -> f32 {
    // 0, 2, 5 and 7 are the diagonals.
    if (direction ^ (direction >> 2)) & 1 == 0 { SQRT_2 } else { 1.0 }
}

/// A drainage network, with buffers that later routings of the same grid reuse.
pub(super) struct Drainage {
    width: usize,
    pub(super) direction: Vec<u8>,
    /// Cells that drain through each cell, itself included.
    pub(super) area: Vec<u32>,
    /// Donors still to be counted while ordering, and the way back while breaching.
    scratch: Vec<u8>,
    order: Vec<u32>,
    ordered: usize,
}

impl Drainage {
    pub(super) fn new(width: usize, height: usize) -> Self {
        let cells = width * height;
        Self {
            width,
            direction: grid::zeroed(cells),
            area: grid::zeroed(cells),
            scratch: grid::zeroed(cells),
            order: grid::zeroed(cells + 1),
            ordered: 0,
        }
    }

    /// Calls `visit(cell, receiver)` for every cell that is no outlet, each after its receiver.
    #[inline(always)]
    pub(super) fn walk_upstream(&self, mut visit: impl FnMut(usize, usize)) {
        let steps = self.index_steps();
        for cell in self.order[..self.ordered].iter().rev().map(|&cell| cell as usize) {
            visit(cell, cell.wrapping_add(steps[usize::from(self.direction[cell] & 7)]));
        }
    }

    /// The same, but each before its receiver.
    pub(super) fn walk_downstream(&self, mut visit: impl FnMut(usize, usize)) {
        let steps = self.index_steps();
        for cell in self.order[..self.ordered].iter().map(|&cell| cell as usize) {
            visit(cell, cell.wrapping_add(steps[usize::from(self.direction[cell] & 7)]));
        }
    }

    /// What to add to a cell's index, wrapping, to take a step in each direction.
    fn index_steps(&self) -> [usize; 8] {
        NEIGHBOURS.map(|(east, north)| (north * self.width as isize + east) as usize)
    }

    /// Routes water from every cell to an outlet. `luck` holds one random number for each cell. With no
    /// outlet, the lowest cell becomes one.
    pub(super) fn route(&mut self, heights: &Grid, is_outlet: &[bool], luck: &[u16]) {
        let width = self.width;
        let rows = grid::numbered_rows(&mut self.direction, width);
        let pits = rows.map_init(Vec::new, |padded, (y, directions)| {
            let span = y * width..(y + 1) * width;
            choose_receivers(
                heights,
                y,
                &is_outlet[span.clone()],
                &luck[span.clone()],
                padded,
                directions,
            );
            if directions.contains(&PIT) {
                span.zip(&*directions).filter(|(_, to)| **to == PIT).map(|(cell, _)| cell).collect()
            } else {
                Vec::new()
            }
        });
        let pits = pits.flatten_iter().collect();
        self.breach(grid::cells(heights), pits);
        self.count_donors();
        self.accumulate();
    }

    /// Leads each pit over its lowest pass to lower ground. Only its own hollow is searched, and fine
    /// grids have few and small ones. Going from high pits to low means that no later path makes a loop.
    fn breach(&mut self, heights: &[f32], pits: Vec<usize>) {
        const UNSEEN: u8 = u8::MAX;
        // Whole numbers that sort as the heights do, with the index to break ties.
        let rank = |cell: usize| {
            let bits = (heights[cell] + 0.0).to_bits();
            u64::from(if bits >> 31 == 0 { bits | 1 << 31 } else { !bits }) << 32 | cell as u64
        };
        let mut pits: Vec<u64> = pits.into_iter().map(rank).collect();
        pits.sort_unstable();
        self.scratch.fill(UNSEEN);
        let (steps, rows) = (self.index_steps(), heights.len() / self.width);
        let (mut frontier, mut seen) = (BinaryHeap::new(), Vec::new());
        for &pit_rank in pits.iter().rev() {
            let pit = pit_rank as u32 as usize;
            frontier.clear();
            frontier.push(Reverse(pit_rank));
            seen.push(pit);
            (self.scratch[pit], self.direction[pit]) = (PIT, PIT);
            let mut cell = loop {
                let Some(Reverse(next)) = frontier.pop() else {
                    self.direction[pit] = OUTLET;
                    break pit;
                };
                let cell = next as u32 as usize;
                if next < pit_rank || self.direction[cell] == OUTLET {
                    break cell;
                }
                let (x, y) = (cell % self.width, cell / self.width);
                for (direction, (east, north)) in NEIGHBOURS.into_iter().enumerate() {
                    let beside = cell.wrapping_add(steps[direction]);
                    if x.wrapping_add_signed(east) < self.width
                        && y.wrapping_add_signed(north) < rows
                        && self.scratch[beside] == UNSEEN
                    {
                        self.scratch[beside] = direction as u8;
                        seen.push(beside);
                        frontier.push(Reverse(rank(beside)));
                    }
                }
            };
            while cell != pit {
                let direction = self.scratch[cell];
                cell = cell.wrapping_sub(steps[usize::from(direction)]);
                self.direction[cell] = direction;
            }
            seen.drain(..).for_each(|cell| self.scratch[cell] = UNSEEN);
        }
    }

    /// Each cell waits for its donors and for its own turn in the scan. Outlets wait for ever.
    fn count_donors(&mut self) {
        let (width, directions) = (self.width, &self.direction);
        let rows =
            grid::numbered_rows(&mut self.scratch, width).zip(self.area.par_chunks_mut(width));
        rows.for_each(|((y, waiting), area)| {
            area.fill(1);
            waiting
                .iter_mut()
                .zip(&directions[y * width..])
                .for_each(|(count, &to)| *count = 1 + u8::from(to == OUTLET));
            for (direction, (east, north)) in (0..).zip(NEIGHBOURS) {
                let Some(donors) =
                    directions.chunks_exact(width).nth(y.wrapping_add_signed(-north))
                else {
                    continue;
                };
                let pairs = waiting[east.max(0) as usize..]
                    .iter_mut()
                    .zip(&donors[(-east).max(0) as usize..]);
                pairs.for_each(|(count, &to)| *count += u8::from(to == direction));
            }
        });
    }

    /// Kahn's ordering, a band of rows at a time to stay in the cache. It has no branch to mispredict:
    /// a cell is always written to the queue, and only counted if it is ready.
    fn accumulate(&mut self) {
        let (steps, band) = (self.index_steps(), 16 * self.width);
        let (order, waiting, area, direction) =
            (&mut self.order[..], &mut self.scratch[..], &mut self.area[..], &self.direction[..]);
        let (mut head, mut tail) = (0, 0);
        for first in (0..area.len()).step_by(band) {
            for (cell, count) in (first as u32..).zip(waiting[first..].iter_mut().take(band)) {
                *count -= 1;
                order[tail] = cell;
                tail += usize::from(*count == 0);
            }
            while head < tail {
                let cell = order[head] as usize;
                let receiver = cell.wrapping_add(steps[usize::from(direction[cell] & 7)]);
                area[receiver] += area[cell];
                waiting[receiver] -= 1;
                order[tail] = receiver as u32;
                tail += usize::from(waiting[receiver] == 0);
                head += 1;
            }
        }
        self.ordered = tail;
    }
}

vectorised! {
    /// Picks a lower neighbour at random, with weight slope². Always taking the steepest would draw
    /// straight valleys along the grid.
    fn choose_receivers(heights: &Grid, y: usize, is_outlet: &[bool], luck: &[u16], padded: &mut Vec<f32>, out: &mut [u8]) {
        let width = out.len();
        // Beyond the rim stands a wall.
        padded.resize(3 * (width + 2), f32::INFINITY);
        for (line, source) in padded.chunks_exact_mut(width + 2).zip([y.wrapping_sub(1), y, y + 1]) {
            if source < heights.nrows() { line[1..=width].copy_from_slice(grid::row(heights, source as isize)) } else { line.fill(f32::INFINITY) }
        }
        let line = |(east, north): (isize, isize)| &padded[(north + 1) as usize * (width + 2) + (east + 1) as usize..][..width];
        let n = NEIGHBOURS;
        let around = [line(n[0]), line(n[1]), line(n[2]), line(n[3]), line(n[4]), line(n[5]), line(n[6]), line(n[7])];
        let (here, is_outlet, luck) = (line((0, 0)), &is_outlet[..width], &luck[..width]);
        for x in 0..width {
            let (mut running, mut total) = ([0.0; 8], 0.0);
            for direction in 0..8 {
                let drop = here[x] - around[direction][x];
                let drop = if drop > 0.0 { drop } else { 0.0 };
                total += drop * drop * if STEP_LENGTH[direction] > 1.0 { 0.5 } else { 1.0 };
                running[direction] = total;
            }
            let pick = total * (f32::from(luck[x]) / 65536.0);
            let chosen = running.iter().map(|&sum| u32::from(sum <= pick)).sum::<u32>();
            out[x] = if is_outlet[x] { OUTLET } else if chosen == 8 { PIT } else { chosen as u8 };
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::random::mix;

    proptest! {
        #![proptest_config(crate::testing::cases(64))]

        /// Few levels give wide flats, and many give a pit in every ninth cell.
        #[test]
        fn all_water_reaches_an_outlet(seed: u64, width in 2..70usize, height in 2..70usize, levels in 1..200u64, outlets_in_1000 in 0..50u64) {
            let number = |salt: usize, cell: usize| mix(seed, (3 * cell + salt) as u64);
            let heights = grid::from_fn(width, height, |x, y| (number(0, y * width + x) % levels) as f32 - 5.0);
            let is_outlet: Vec<bool> = (0..width * height).map(|cell| number(1, cell) % 1000 < outlets_in_1000).collect();
            let luck: Vec<u16> = (0..width * height).map(|cell| number(2, cell) as u16).collect();
            let mut drainage = Drainage::new(width, height);
            drainage.route(&heights, &is_outlet, &luck);

            let outlets: Vec<usize> = (0..width * height).filter(|&cell| drainage.direction[cell] == OUTLET).collect();
            prop_assert_eq!(outlets.iter().map(|&cell| drainage.area[cell] as usize).sum::<usize>(), width * height);
            prop_assert_eq!(drainage.ordered + outlets.len(), width * height);
            prop_assert!(outlets.len() <= is_outlet.iter().filter(|outlet| **outlet).count() + 1);
        }
    }

    #[test]
    fn a_hollow_drains_over_its_lowest_pass() {
        let mut heights =
            grid::from_fn(9, 5, |x, _| [0.0, 1.0, 9.0, 4.0, 3.0, 4.0, 9.0, 1.0, 0.0][x]);
        heights[[3, 6]] = 6.0;
        let is_outlet: Vec<bool> = heights.iter().map(|&height| height == 0.0).collect();
        let mut drainage = Drainage::new(9, 5);
        drainage.route(&heights, &is_outlet, &[30000; 45]);
        assert!(drainage.area[3 * 9 + 6] >= 16, "the hollow's 15 cells leave by the notch");
    }
}
