//! Kahn's ordering of one band of rows: a cell joins the queue once all that drain into it have.
//!
//! Nothing here has a branch to mispredict: a cell is always written to the queue, and only counted if it is ready.

use std::{hint::black_box, ops::Range};

use super::steps::{OUTLET, Steps};
use crate::base::{grid::NEIGHBOURS, math::vectorised};

/// Until a cell is queued, the top bits of its area count what it waits for: its donors, and its own turn in the scan.
const ONE_WAIT: u32 = 1 << 28;
/// Cells that are looked up together, so that their trips to memory overlap. A queue needs this much spare room.
pub(super) const BATCH: usize = 8;

/// For each set of eight flags, the places of those that are set.
static PLACES: [[u32; BATCH]; 256] = {
    let (mut places, mut flags) = ([[0; BATCH]; 256], 0);
    while flags < 256 {
        let (mut left, mut count) = (flags, 0);
        while left != 0 {
            places[flags][count] = usize::trailing_zeros(left);
            (left, count) = (left & (left - 1), count + 1);
        }
        flags += 1;
    }
    places
};

/// Cells are numbered from the start of `direction` and `area`.
pub(super) struct Queue<'a> {
    pub(super) steps: Steps,
    pub(super) direction: &'a [u8],
    pub(super) area: &'a mut [u32],
    pub(super) cells: &'a mut [u32],
    /// All of these have passed their water on.
    pub(super) length: usize,
}

/// The cells that drain through one, from what [`super::Network::route`] left for it. Outlets wait for ever.
#[inline(always)]
pub(in crate::land) fn cells_in(area: u32) -> u32 {
    area % ONE_WAIT
}

vectorised! {
    /// Sets row `y` of the whole grid waiting, and counts its outlets.
    pub(super) fn count_donors(direction: &[u8], y: usize, area: &mut [u32]) -> usize {
        const RUN: usize = 16;
        let width = area.len();
        let line = |y: usize| direction.get(y.wrapping_mul(width)..).and_then(|rest| rest.get(..width));
        let (south, here, north) = (line(y.wrapping_sub(1)), &direction[y * width..][..width], line(y + 1));
        let mut inside = 0..0;
        if let (Some(south), Some(north), true) = (south, north, width >= RUN + 2) {
            inside = 1..width - 1;
            for start in inside.clone().step_by(RUN) {
                // The last run overlaps the one before.
                let start = start.min(inside.end - RUN);
                let (south, here, north) = (&south[start - 1..][..RUN + 2], &here[start - 1..][..RUN + 2], &north[start - 1..][..RUN + 2]);
                let mut waits = [1; RUN];
                let donors = [&north[2..], &north[1..], north, &here[2..], here, &south[2..], &south[1..], south, &here[1..]];
                for (step, donors) in (0..).zip(donors) {
                    let donors: [u8; RUN] = *donors.first_chunk().expect("two cells were added");
                    for x in 0..RUN {
                        waits[x] += u8::from(donors[x] == step);
                    }
                }
                for (area, waits) in area[start..][..RUN].iter_mut().zip(black_box(&waits)) {
                    *area = u32::from(*waits) * ONE_WAIT + 1;
                }
            }
        }
        for x in (0..inside.start).chain(inside.end..width) {
            let mut waits = 1 + u32::from(here[x] == OUTLET);
            for (step, (east, up)) in (0..).zip(NEIGHBOURS) {
                let donor = [north, Some(here), south][(up + 1) as usize].and_then(|line| line.get(x.wrapping_add_signed(-east)));
                waits += u32::from(donor == Some(&step));
            }
            area[x] = waits * ONE_WAIT + 1;
        }
        let outlets_in = |run: &[u8]| run.iter().map(|&to| u8::from(to == OUTLET)).sum::<u8>();
        here.chunks(4 * RUN).map(|run| usize::from(outlets_in(run))).sum()
    }
}

vectorised! {
    /// Gives the cells of `span` their turn, and follows their water as far as it is known.
    pub(super) fn take_turns(queue: &mut Queue, span: Range<usize>) {
        let Queue { steps, direction, .. } = *queue;
        let (area, cells) = (&mut queue.area[..direction.len()], &mut *queue.cells);
        let (mut head, mut tail) = (queue.length, queue.length);
        const RUN: usize = 8 * BATCH;
        for start in span.clone().step_by(RUN) {
            let (run, mut is_ready) = (start..(start + RUN).min(span.end), [0u8; RUN]);
            for (area, is_ready) in area[run.clone()].iter_mut().zip(&mut is_ready) {
                *area -= ONE_WAIT;
                *is_ready = u8::from(*area < ONE_WAIT);
            }
            if is_ready == [0; RUN] {
                continue;
            }
            for (first, flags) in run.step_by(BATCH).zip(is_ready.as_chunks::<BATCH>().0) {
                // The product gathers the lowest bit of each byte in the top one.
                let flags = u64::from_le_bytes(*flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
                for (cell, place) in cells[tail..][..BATCH].iter_mut().zip(PLACES[flags as usize]) {
                    *cell = first as u32 + place;
                }
                tail += flags.count_ones() as usize;
            }
        }
        while head < tail {
            if tail - head >= BATCH {
                tail = pass_on::<BATCH>(&steps, direction, area, cells, head, tail);
                head += BATCH;
            } else {
                tail = pass_on::<1>(&steps, direction, area, cells, head, tail);
                head += 1;
            }
        }
        queue.length = tail;
    }
}

/// Adds the areas of `N` cells from the `head` to their receivers', and gives the new tail.
#[inline(always)]
fn pass_on<const N: usize>(
    steps: &Steps,
    direction: &[u8],
    area: &mut [u32],
    cells: &mut [u32],
    head: usize,
    tail: usize,
) -> usize {
    let (mut receivers, mut gains, mut is_ready) = ([0; N], [0; N], [false; N]);
    for (lane, &cell) in cells[head..][..N].iter().enumerate() {
        let cell = cell as usize;
        receivers[lane] = steps.ahead(cell, direction[cell]);
        gains[lane] = area[cell].wrapping_sub(ONE_WAIT);
    }
    for lane in 0..N {
        let receiver = receivers[lane];
        area[receiver] = area[receiver].wrapping_add(gains[lane]);
        is_ready[lane] = area[receiver] < ONE_WAIT;
    }
    let (room, mut added) = (&mut cells[tail..][..N], 0);
    for lane in 0..N {
        room[added % N] = receivers[lane] as u32;
        added += usize::from(is_ready[lane]);
    }
    tail + added
}
