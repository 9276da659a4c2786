//! Easing land that is too steep, by as little as will do.
//!
//! The highest surface under the land that keeps the limit is found, and the lowest one over it. Their
//! mean keeps the limit too, and no other surface that does moves any point less far. Where the land
//! keeps the limit all round, both are the land itself.

use std::{collections::VecDeque, ops::RangeInclusive};

use crate::base::{
    grid::{self, Grid},
    math::{gradient_of, length},
};

/// The limits that can be asked for, in degrees.
pub(crate) const MAX_SLOPES: RangeInclusive<f32> = 1.0..=89.0;
/// Steps to the samples in the rows before, east and north. With their mirrors, no direction is over 14° from one.
const EARLIER: [(isize, usize); 7] = [(-2, 1), (-1, 1), (0, 1), (1, 1), (2, 1), (-1, 2), (1, 2)];
/// Degrees past the limit at which a sample is eased again, and at which it counts as too steep.
const SLACK: [f32; 2] = [0.7, 1.0];
/// The last easing gives up after this many moves for each sample, as it must where held ground is too steep.
const MOST_MOVES: usize = 8;
/// Metres above the water at which dry ground is held dry.
const DRY: f32 = 0.01;

/// What was done.
pub(crate) struct Eased {
    degrees: f32,
    /// The share of the samples that moved, and the most metres that one did.
    moved: (f32, f32),
    /// Samples that could not be brought within the limit.
    pub(crate) left: usize,
}

impl std::fmt::Display for Eased {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { degrees, moved: (share, metres), left } = *self;
        if left > 0 {
            write!(
                out,
                "{left} square metres are still steeper than {degrees} degrees, where pads, builds or neighbours hold the ground."
            )
        } else if share == 0.0 {
            write!(out, "No land was steeper than {degrees} degrees.")
        } else {
            write!(
                out,
                "Eased slopes to {degrees} degrees, which moved {:.1}% of the ground by up to {metres:.1} m.",
                100.0 * share
            )
        }
    }
}

/// Eases the land above `water`. The shore stays where it is, and so does each sample that `is_held(x, y)`.
pub(crate) fn cap_slopes(
    heights: &mut Grid,
    degrees: f32,
    water: f32,
    is_held: impl Fn(usize, usize) -> bool + Sync,
) -> Eased {
    let limit = gradient_of(degrees);
    if too_steep(heights, gradient_of(degrees + SLACK[0]), water).next().is_none() {
        return Eased { degrees, moved: (0.0, 0.0), left: 0 };
    }
    let (before, (rows, columns)) = (heights.clone(), heights.dim());
    // Flipping the sign turns the surface under the land into the one over it.
    let under = |sign: f32, counts: &(dyn Fn(usize, usize) -> bool + Sync)| {
        let value =
            |x, y| if counts(x, y) { sign * before[[y, x]].max(water) } else { f32::INFINITY };
        cones(grid::from_fn(columns, rows, value), limit)
    };
    let (mut eased, over) = rayon::join(|| under(1.0, &|_, _| true), || under(-1.0, &|_, _| true));
    grid::combine(&mut eased, &{ over }, |under, over| (under - over) / 2.0);
    let (ceiling, floor) = rayon::join(
        || under(1.0, &|x, y| before[[y, x]] <= water || is_held(x, y)),
        || under(-1.0, &is_held),
    );
    grid::update(heights, |x, y, height| {
        let eased = eased[[y, x]].min(ceiling[[y, x]]).max(-floor[[y, x]]);
        if is_held(x, y) || eased <= water { height } else { eased }
    });
    relax(heights, degrees, water, &is_held);

    let moves = heights.iter().zip(&before).map(|(after, before)| (after - before).abs());
    let (count, most) = moves.fold((0, 0.0), |(count, most), metres: f32| {
        (count + usize::from(metres > 0.0), metres.max(most))
    });
    let left = too_steep(heights, gradient_of(degrees + SLACK[1]), water).count();
    Eased { degrees, moved: (count as f32 / heights.len() as f32, most), left }
}

fn too_steep(heights: &Grid, limit: f32, water: f32) -> impl Iterator<Item = (usize, usize)> {
    heights.indexed_iter().filter_map(move |((y, x), &height)| {
        let (east, north) = grid::gradient(heights, x, y);
        (height > water && length(east, north) > limit).then_some((x, y))
    })
}

/// Lowers each value to the lowest of the cones that rise at `slope` from all the others.
fn cones(mut values: Grid, slope: f32) -> Grid {
    let width = values.ncols();
    for _ in 0..2 {
        let cells = grid::cells_mut(&mut values);
        for y in 0..cells.len() / width {
            let (done, rest) = cells.split_at_mut(y * width);
            let row = &mut rest[..width];
            for (east, back) in
                EARLIER.into_iter().filter(|&(east, back)| back <= y && east.unsigned_abs() < width)
            {
                let rise = slope * length(east as f32, back as f32);
                let earlier = &done[(y - back) * width..][..width][east.max(0) as usize..];
                for (value, &other) in row[(-east).max(0) as usize..].iter_mut().zip(earlier) {
                    *value = value.min(other + rise);
                }
            }
            (1..width).for_each(|x| row[x] = row[x].min(row[x - 1] + slope));
        }
        // The second pass runs from the opposite corner.
        cells.reverse();
    }
    values
}

/// Slope is measured across a sample, between its neighbours. At creases and beside deep water that can
/// still be over the limit, so there the neighbours are drawn together.
fn relax(heights: &mut Grid, degrees: f32, water: f32, is_held: &impl Fn(usize, usize) -> bool) {
    let ((rows, columns), [limit, tolerated]) =
        (heights.dim(), [0.0, SLACK[0]].map(|slack| gradient_of(degrees + slack)));
    let mut waiting: VecDeque<_> = too_steep(heights, tolerated, water).collect();
    let beside = |x: usize, y: usize| {
        [
            (x.saturating_sub(1), y),
            ((x + 1).min(columns - 1), y),
            (x, y.saturating_sub(1)),
            (x, (y + 1).min(rows - 1)),
        ]
    };
    for _ in 0..MOST_MOVES * heights.len() {
        let Some((x, y)) = waiting.pop_front() else { return };
        let (east, north) = grid::gradient(heights, x, y);
        if heights[[y, x]] <= water || length(east, north) <= tolerated {
            continue;
        }
        let excess = 1.0 - limit / length(east, north);
        for pair in beside(x, y).as_chunks::<2>().0 {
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
                    waiting.extend(beside(x, y));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_becomes_a_ramp_that_moves_each_side_by_half() {
        let step = grid::from_fn(101, 9, |x, _| if x > 50 { 50.0 } else { 30.0 });
        let mut eased = step.clone();
        let done = cap_slopes(&mut eased, 45.0, 20.0, |_, _| false);
        // A rise of 20 m, less the 1 m that one sample's width allows.
        assert!((done.moved.1 - 9.5).abs() < 1e-3 && done.left == 0);
        assert!((0..=30).chain(71..101).all(|x| eased[[4, x]] == step[[4, x]]));
        assert!((eased.sum() - step.sum()).abs() < 0.5);
    }
}
