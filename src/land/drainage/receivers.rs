//! The one neighbour that each cell's water flows to.

use std::hint::black_box;

use rayon::prelude::*;

use super::steps::{OUTLET, PIT, STEP_LENGTH};
use crate::base::{
    grid::{self, Grid},
    math::vectorised,
};

/// Cells that are passed over together where all are outlets, as at sea.
const RUN: usize = 64;
/// The same in a narrow grid, such as a brush's.
const SHORT_RUN: usize = 16;

/// Given a row's number, marks its outlets, and draws one random number for each of its cells.
pub(in crate::land) trait RowFacts:
    Fn(usize, &mut [bool], &mut [u16]) + Sync
{
}
impl<F: Fn(usize, &mut [bool], &mut [u16]) + Sync> RowFacts for F {}

/// Points each cell at a lower neighbour, and lists the pits, which have none.
pub(super) fn choose(heights: &Grid, facts: impl RowFacts, direction: &mut [u8]) -> Vec<usize> {
    let (rows, width) = heights.dim();
    // Beyond the rim stands a wall.
    let wall = vec![f32::INFINITY; width];
    let buffers = || (vec![false; width], vec![0; width]);
    let pits = grid::numbered_rows(direction, width).map_init(
        buffers,
        |(is_outlet, jitter), (y, directions)| {
            facts(y, is_outlet, jitter);
            let lines = [y.wrapping_sub(1), y, y + 1]
                .map(|y| if y < rows { grid::row(heights, y as isize) } else { &wall });
            let mut pits = Vec::new();
            let choose = if width >= 2 * RUN { choose_row::<RUN> } else { choose_row::<SHORT_RUN> };
            choose(lines, is_outlet, jitter, directions, y * width, &mut pits);
            pits
        },
    );
    pits.flatten_iter().collect()
}

vectorised! {
    /// `lines` are the row and those south and north of it, and `first` is the number of its first cell.
    fn choose_row<const RUN: usize>(lines: [&[f32]; 3], is_outlet: &[bool], jitter: &[u16], out: &mut [u8], first: usize, pits: &mut Vec<usize>) {
        let width = out.len();
        let inside = if width >= RUN + 2 { 1..width - 1 } else { 0..0 };
        for x in (0..inside.start).chain(inside.end..width) {
            let at = |line: usize, x: usize| lines[line].get(x).copied().unwrap_or(f32::INFINITY);
            let (west, east) = (x.wrapping_sub(1), x + 1);
            let around = [at(0, west), at(0, x), at(0, east), at(1, west), at(1, east), at(2, west), at(2, x), at(2, east)];
            out[x] = direction_of(pick(lines[1][x], around, jitter[x]) as u8, is_outlet[x]);
        }
        for start in inside.clone().step_by(RUN) {
            // The last run overlaps the one before.
            let start = start.min(inside.end - RUN);
            let (is_outlet, jitter, out) = (&is_outlet[start..][..RUN], &jitter[start..][..RUN], &mut out[start..][..RUN]);
            if is_outlet.iter().fold(true, |all, &one| all & one) {
                out.fill(OUTLET);
                continue;
            }
            let [south, here, north] = lines;
            let runs = [
                run_at(south, start - 1), run_at(south, start), run_at(south, start + 1),
                run_at(here, start - 1), run_at(here, start), run_at(here, start + 1),
                run_at(north, start - 1), run_at(north, start), run_at(north, start + 1),
            ];
            // If the compiler sees that they overlap, it shuffles them together, which costs more than loading them.
            let [a, b, c, d, here, e, f, g, h]: [&[f32; RUN]; 9] = black_box(runs);
            let mut picks = [0; RUN];
            for x in 0..RUN {
                picks[x] = pick(here[x], [a[x], b[x], c[x], d[x], e[x], f[x], g[x], h[x]], jitter[x]);
            }
            for x in 0..RUN {
                out[x] = direction_of(picks[x] as u8, is_outlet[x]);
            }
        }
        for (first, run) in (first..).step_by(RUN).zip(out.chunks(RUN)) {
            if run.iter().fold(false, |any, &to| any | (to == PIT)) {
                pits.extend((first..).zip(run).filter(|(_, to)| **to == PIT).map(|(cell, _)| cell));
            }
        }
    }
}

#[inline(always)]
fn run_at<const RUN: usize>(line: &[f32], x: usize) -> &[f32; RUN] {
    line[x..].first_chunk().expect("runs lie inside the row")
}

/// Picks a lower neighbour at random, with weight slope², or gives 8 if there is none. Always taking
/// the steepest would draw straight valleys along the grid.
#[inline(always)]
fn pick(here: f32, around: [f32; 8], jitter: u16) -> u32 {
    // From zero up, numbers sort as their bits do, and the CPU has more units to compare those.
    let ordered = |value: f32| value.to_bits() as i32;
    let (mut running, mut total) = ([0.0; 8], -0.0);
    for direction in 0..8 {
        let drop = f32::from_bits(ordered(here - around[direction]).max(0) as u32);
        total += drop * drop * if STEP_LENGTH[direction] > 1.0 { 0.5 } else { 1.0 };
        running[direction] = total;
    }
    let pick = total * (f32::from(jitter) / 65536.0);
    let mut passed = 8;
    for sum in running {
        passed -= u32::from(ordered(sum) > ordered(pick));
    }
    passed
}

#[inline(always)]
fn direction_of(pick: u8, is_outlet: bool) -> u8 {
    let direction = if pick == 8 { PIT } else { pick };
    if is_outlet { OUTLET } else { direction }
}
