//! The last easing. Slope is measured across a sample, between its neighbours. At creases and beside deep water that
//! can still be over the limit, so there the neighbours are drawn together.
//!
//! Released recipes use this, so a change must give the same bits.

use std::collections::VecDeque;

use super::{Limit, SLACK};
use crate::base::{
    grid::{self, Grid},
    math::{gradient_of, length},
};

/// It gives up after this many visits for each sample, as it must where held ground is too steep.
const MOST_VISITS: usize = 8;
/// Metres above the water at which dry ground is held dry.
pub(super) const DRY: f32 = 0.01;

/// The samples west, east, south and north of one. At the rim, it stands in for the one that is missing.
pub(super) fn beside(x: usize, y: usize, (rows, columns): (usize, usize)) -> [(usize, usize); 4] {
    [
        (x.saturating_sub(1), y),
        ((x + 1).min(columns - 1), y),
        (x, y.saturating_sub(1)),
        (x, (y + 1).min(rows - 1)),
    ]
}

/// Samples that must stay steep are `is_excused`.
pub(super) fn relax(heights: &mut Grid, limit: Limit, is_excused: impl Fn(usize, usize) -> bool) {
    let ((rows, columns), Limit { degrees, water, is_held }) = (heights.dim(), limit);
    let index = |(x, y): (usize, usize)| (y * columns + x) as u32;
    let place = |index: u32| (index as usize % columns, index as usize / columns);
    let steep: Vec<u32> = limit.too_steep(heights, SLACK[0]).map(index).collect();
    let [limit, tolerated] = [0.0, SLACK[0]].map(|slack| gradient_of(degrees + slack));
    // Each sample that has moved stands for four visits. Those that could never be reached are not kept.
    let (mut moved, mut unplanned) = (VecDeque::new(), MOST_VISITS * heights.len() - steep.len());
    let mut visit = |(x, y): (usize, usize), moved: &mut VecDeque<(u32, u8)>| {
        let (east, north) = grid::gradient(heights, x, y);
        if heights[[y, x]] <= water || length(east, north) <= tolerated || is_excused(x, y) {
            return;
        }
        let excess = 1.0 - limit / length(east, north);
        for pair in beside(x, y, (rows, columns)).as_chunks::<2>().0 {
            let [low, high] = if heights[[pair[0].1, pair[0].0]] < heights[[pair[1].1, pair[1].0]] {
                *pair
            } else {
                [pair[1], pair[0]]
            };
            let (bottom, top) = (heights[[low.1, low.0]], heights[[high.1, high.0]]);
            // The sea floor gives way first, up to the water.
            let room =
                [if bottom <= water { water - DRY - bottom } else { f32::MAX }, top - water - DRY];
            let [up, down] = [(low, room[0]), (high, room[1])]
                .map(|((x, y), room)| if is_held(x, y) { 0.0 } else { room.max(0.0) });
            let gap = excess * (top - bottom);
            let rise = up.min(if bottom <= water { gap } else { (gap / 2.0).max(gap - down) });
            for ((x, y), change) in [(low, rise), (high, -down.min(gap - rise))] {
                if heights[[y, x]] + change != heights[[y, x]] {
                    heights[[y, x]] += change;
                    let visits = unplanned.min(4);
                    unplanned -= visits;
                    moved.extend((visits > 0).then_some((index((x, y)), visits as u8)));
                }
            }
        }
    };
    steep.into_iter().for_each(|sample| visit(place(sample), &mut moved));
    while let Some((sample, visits)) = moved.pop_front() {
        let (x, y) = place(sample);
        for near in beside(x, y, (rows, columns)).into_iter().take(visits.into()) {
            visit(near, &mut moved);
        }
    }
}
