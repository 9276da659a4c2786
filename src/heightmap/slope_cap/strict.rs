//! The strict rule. It leaves the last easing almost nothing to do, so that this always comes to its end.

use super::{
    Limit, SLACK,
    relax::{beside, relax},
    steepness,
};
use crate::base::{
    grid::{self, Grid},
    math::gradient_of,
};

/// At a crease, a surface made of cones measures up to this many times their slope: 1 / cos 22.5°.
const AT_A_CREASE: f32 = 1.0824;
/// The part of the slack, in degrees, that creases may use. The rest is for the shore.
const CREASE_SLACK: f32 = 0.3;
/// Where held ground allows no slope so gentle, each try is so many times as steep as the last.
const STEEPER: f32 = 1.5;
/// A wall, at 88°.
const STEEPEST: f32 = 32.0;
/// Metres by which rounding may part two surfaces that touch.
const ROUNDING: f32 = 0.005;

pub(super) fn ease(heights: &mut Grid, limit: Limit) {
    let Limit { degrees, water, is_held } = limit;
    let asked = gradient_of(degrees);
    let gentle = asked.min(gradient_of(degrees + CREASE_SLACK) / AT_A_CREASE);
    let mut eased = limit.nearest(heights, gentle);
    let from_the_shore = limit.under(heights, gentle, 1.0, &|x, y| heights[[y, x]] <= water);
    grid::combine(&mut eased, &{ from_the_shore }, f32::min);

    // Held ground may be steeper than the limit itself. Then no surface of that slope can meet all of it, and the
    // land steepens towards it by degrees, in place of ending in a wall.
    let steeper = std::iter::successors(Some(asked), |slope| Some(slope * STEEPER));
    let mut slopes = [gentle].into_iter().chain(steeper.take_while(|&slope| slope < STEEPEST));
    slopes.any(|slope| meet_held_ground(&mut eased, heights, limit, slope));

    grid::update(heights, |x, y, height| {
        if is_held(x, y) || eased[[y, x]] <= water { height } else { eased[[y, x]] }
    });
    // The sea floor can give way, so its depth excuses nothing unless it is held.
    grid::update(&mut eased, |x, y, _| {
        if is_held(x, y) { heights[[y, x]] } else { heights[[y, x]].max(water) }
    });
    let is_forced = forced(&eased, limit);
    drop(eased);
    relax(heights, limit, |x, y| is_forced[[y, x]]);
}

/// Brings `eased` between the two surfaces of this `slope` that start from the held ground. Where they cross, what lies
/// between them is left for a steeper try. Says whether they never do.
fn meet_held_ground(eased: &mut Grid, heights: &Grid, limit: Limit, slope: f32) -> bool {
    let under = |sign| limit.under(heights, slope, sign, limit.is_held);
    let (ceiling, floor) = rayon::join(|| under(1.0), || under(-1.0));
    grid::update(eased, |x, y, height| {
        let (ceiling, floor) = (ceiling[[y, x]], -floor[[y, x]]);
        height.clamp(floor.min(ceiling), floor.max(ceiling))
    });
    ceiling.iter().zip(&floor).all(|(ceiling, floor)| ceiling + floor >= -ROUNDING)
}

/// The samples that held ground keeps too steep. To ease those would only roughen the land.
fn forced(surface: &Grid, limit: Limit) -> ndarray::Array2<bool> {
    let (size, tolerated) = (surface.dim(), gradient_of(limit.degrees + SLACK[0]));
    let is_steep = |(x, y)| steepness(surface, x, y) > tolerated;
    let is_inside = |(x, y)| !beside(x, y, size).contains(&(x, y));
    ndarray::Array2::from_shape_fn(size, |(y, x)| {
        // The rim is measured from one side, and so can be too steep by itself.
        let has_a_cause = |near: (usize, usize)| {
            (limit.is_held)(near.0, near.1) || is_inside(near) && is_steep(near)
        };
        is_steep((x, y)) && (is_inside((x, y)) || beside(x, y, size).into_iter().any(has_a_cause))
    })
}
