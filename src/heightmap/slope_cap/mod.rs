//! Easing land that is too steep, by as little as will do.
//!
//! The highest surface under the land that keeps the limit is found, and the lowest one over it. Their
//! mean keeps the limit too, and no other surface that does moves any point less far. Where the land
//! keeps the limit all round, both are the land itself.
//!
//! There are two rules for the rest. The usual one comes first, and the strict one replaces a result that is wrong.

mod cones;
mod relax;
mod strict;
mod verdict;

use std::ops::RangeInclusive;

use cones::cones;
use relax::relax;
pub(crate) use verdict::correction;

use crate::base::{
    grid::{self, Grid},
    math::{gradient_of, length},
};

/// The limits that can be asked for, in degrees.
pub(crate) const MAX_SLOPES: RangeInclusive<f32> = 1.0..=89.0;
/// Degrees past the limit at which a sample is eased again, and at which it counts as too steep.
const SLACK: [f32; 2] = [0.7, 1.0];

type Samples<'a> = &'a (dyn Fn(usize, usize) -> bool + Sync);

/// The steepest slope for the land above `water`.
#[derive(Clone, Copy)]
pub(crate) struct Limit<'a> {
    pub(crate) degrees: f32,
    pub(crate) water: f32,
    /// The samples that must not move.
    pub(crate) is_held: Samples<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Rule {
    /// That of recipe version 2, which is frozen. It can miss the limit along a long shore, and leave walls and
    /// spikes beside held ground that is too steep itself.
    Usual,
    Strict,
}

/// What was done.
pub(crate) struct Eased {
    degrees: f32,
    /// The share of the samples that moved, and the most metres that one did.
    moved: (f32, f32),
    /// Samples that could not be brought within the limit.
    left: usize,
}

impl std::fmt::Display for Eased {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { degrees, moved: (share, metres), left } = *self;
        if left > 0 {
            write!(out, "{left} square metres are still steeper than {degrees} degrees.")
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

/// Eases the land above `water`, by whichever rule gives the right result.
pub(crate) fn cap_slopes(
    heights: &mut Grid,
    degrees: f32,
    water: f32,
    is_held: impl Fn(usize, usize) -> bool + Sync,
) -> Eased {
    let (before, limit) = (heights.clone(), Limit { degrees, water, is_held: &is_held });
    limit.ease(heights, Rule::Usual);
    let strictly = || {
        let mut heights = before.clone();
        limit.ease(&mut heights, Rule::Strict);
        heights
    };
    if let Some(corrected) = correction(heights, limit, strictly) {
        *heights = corrected;
    }
    let moves = heights.iter().zip(&before).map(|(after, before)| (after - before).abs());
    let (count, most) = moves.fold((0, 0.0), |(count, most), metres: f32| {
        (count + usize::from(metres > 0.0), metres.max(most))
    });
    Eased {
        degrees,
        moved: (count as f32 / heights.len() as f32, most),
        left: limit.misses(heights),
    }
}

fn steepness(heights: &Grid, x: usize, y: usize) -> f32 {
    let (east, north) = grid::gradient(heights, x, y);
    length(east, north)
}

impl Limit<'_> {
    /// The shore stays where it is, unless held ground needs a bank in the water.
    pub(crate) fn ease(self, heights: &mut Grid, rule: Rule) {
        if self.too_steep(heights, SLACK[0]).next().is_none() {
            return;
        }
        match rule {
            Rule::Usual => self.ease_as_usual(heights),
            Rule::Strict => strict::ease(heights, self),
        }
    }

    /// How many samples are too steep.
    pub(crate) fn misses(self, heights: &Grid) -> usize {
        self.too_steep(heights, SLACK[1]).count()
    }

    fn too_steep(self, heights: &Grid, slack: f32) -> impl Iterator<Item = (usize, usize)> {
        let (most, water) = (gradient_of(self.degrees + slack), self.water);
        heights.indexed_iter().filter_map(move |((y, x), &height)| {
            (height > water && steepness(heights, x, y) > most).then_some((x, y))
        })
    }

    /// The highest surface of this `slope` under the samples that count. With a `sign` of -1, it is the lowest
    /// surface over them, upside down.
    fn under(self, heights: &Grid, slope: f32, sign: f32, counts: Samples) -> Grid {
        let value = |x, y| {
            if counts(x, y) { sign * heights[[y, x]].max(self.water) } else { f32::INFINITY }
        };
        cones(grid::from_fn(heights.ncols(), heights.nrows(), value), slope)
    }

    /// The nearest surface of this `slope`, if nothing were held.
    fn nearest(self, heights: &Grid, slope: f32) -> Grid {
        let under = |sign| self.under(heights, slope, sign, &|_, _| true);
        let (mut mean, over) = rayon::join(|| under(1.0), || under(-1.0));
        grid::combine(&mut mean, &over, |under, over| (under - over) / 2.0);
        mean
    }

    fn ease_as_usual(self, heights: &mut Grid) {
        let (slope, Self { water, is_held, .. }) = (gradient_of(self.degrees), self);
        let eased = self.nearest(heights, slope);
        let (ceiling, floor) = rayon::join(
            || self.under(heights, slope, 1.0, &|x, y| heights[[y, x]] <= water || is_held(x, y)),
            || self.under(heights, slope, -1.0, is_held),
        );
        grid::update(heights, |x, y, height| {
            let eased = eased[[y, x]].min(ceiling[[y, x]]).max(-floor[[y, x]]);
            if is_held(x, y) || eased <= water { height } else { eased }
        });
        drop((eased, ceiling, floor));
        relax(heights, self, |_, _| false);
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
