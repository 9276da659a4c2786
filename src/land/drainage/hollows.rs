//! Getting water out of hollows. Only the hollows themselves are searched, and fine grids have few and small ones.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    receivers,
    steps::{OUTLET, PIT, Steps},
};
use crate::base::grid::{self, Grid, NEIGHBOURS};

/// While a hollow is searched, the top half of a direction's byte holds one more than the step that led there.
const OWN_DIRECTION: u8 = 0x0f;

/// Leads each pit over its lowest pass to lower ground, and tells `turned` of each cell on the way.
/// Going from high pits to low means that no later path makes a loop. Gives the pit that became an outlet, if there was none.
pub(super) fn breach(
    heights: &Grid,
    pits: Vec<usize>,
    direction: &mut [u8],
    mut turned: impl FnMut(usize),
) -> Option<usize> {
    let ((rows, width), heights) = (heights.dim(), grid::cells(heights));
    // Whole numbers that sort as the heights do, with the index to break ties.
    let rank = |cell: usize| {
        let bits = (heights[cell] + 0.0).to_bits();
        u64::from(if bits >> 31 == 0 { bits | 1 << 31 } else { !bits }) << 32 | cell as u64
    };
    let mut pits: Vec<u64> = pits.into_iter().map(rank).collect();
    pits.sort_unstable();
    let steps = Steps::new(width);
    let (mut frontier, mut seen, mut sink) = (BinaryHeap::new(), Vec::new(), None);
    for &pit_rank in pits.iter().rev() {
        let pit = pit_rank as u32 as usize;
        frontier.clear();
        seen.push(pit);
        direction[pit] = PIT << 4 | PIT;
        let mut next = pit_rank;
        let mut cell = loop {
            let cell = next as u32 as usize;
            if next < pit_rank || direction[cell] & OWN_DIRECTION == OUTLET {
                break cell;
            }
            let (x, y) =
                ((next as u32 % width as u32) as usize, (next as u32 / width as u32) as usize);
            // The lowest of the new cells is often the next, and then need not pass through the heap.
            let mut lowest = u64::MAX;
            for (step, (east, north)) in (0..).zip(NEIGHBOURS) {
                let beside = steps.ahead(cell, step);
                if x.wrapping_add_signed(east) < width
                    && y.wrapping_add_signed(north) < rows
                    && direction[beside] <= OWN_DIRECTION
                {
                    direction[beside] |= (step + 1) << 4;
                    seen.push(beside);
                    let rank = rank(beside);
                    if lowest != u64::MAX {
                        frontier.push(Reverse(rank.max(lowest)));
                    }
                    lowest = lowest.min(rank);
                }
            }
            next = if lowest == u64::MAX {
                let Some(Reverse(next)) = frontier.pop() else {
                    (direction[pit], sink) = (OUTLET, Some(pit));
                    break pit;
                };
                next
            } else {
                match frontier.peek_mut() {
                    Some(mut top) if top.0 < lowest => std::mem::replace(&mut top.0, lowest),
                    _ => lowest,
                }
            };
        };
        while cell != pit {
            let step = (direction[cell] >> 4) - 1;
            cell = steps.back(cell, step);
            direction[cell] = direction[cell] & !OWN_DIRECTION | step;
            turned(cell);
        }
        seen.drain(..).for_each(|cell| direction[cell] &= OWN_DIRECTION);
    }
    sink
}

/// Fills dry hollows to the level at which they spill, into the water or over the rim.
pub(in crate::land) fn fill_hollows(heights: &mut Grid) {
    let (rows, width) = heights.dim();
    let mut direction = grid::zeroed(rows * width);
    let facts = |y: usize, is_outlet: &mut [bool], jitter: &mut [u16]| {
        let on_rim = y == 0 || y == rows - 1;
        for (is_outlet, &height) in is_outlet.iter_mut().zip(grid::row(heights, y as isize)) {
            *is_outlet = (height <= 0.0) | on_rim;
        }
        (is_outlet[0], is_outlet[width - 1]) = (true, true);
        // Any way down will do, so every cell gets the same jitter.
        jitter.fill(u16::MAX / 2);
    };
    let (pits, mut turned) = (receivers::choose(heights, facts, &mut direction), Vec::new());
    breach(heights, pits, &mut direction, |cell| turned.push(cell));

    // Water climbs only where it was turned. Each such step is a dam, and the highest floods first.
    let (heights, steps) = (grid::cells_mut(heights), Steps::new(width));
    let dam = |cell: usize| (heights[steps.ahead(cell, direction[cell])], cell);
    let mut dams: Vec<_> =
        turned.into_iter().map(dam).filter(|&(level, cell)| level > heights[cell]).collect();
    dams.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut reached = Vec::new();
    for (level, first) in dams {
        reached.push(first);
        while let Some(cell) = reached.pop() {
            if heights[cell] < level {
                heights[cell] = level;
                let donors = (0..8).map(|step| (step, steps.back(cell, step)));
                reached
                    .extend(donors.filter(|&(step, at)| direction[at] == step).map(|(_, at)| at));
            }
        }
    }
}
