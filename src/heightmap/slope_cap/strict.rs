//! The strict rule. It leaves the last easing almost nothing to do, so that this always comes to its end.

use super::{
    Limit, SLACK,
    relax::{DRY, beside, relax},
    steepness,
};
use crate::base::{
    grid::{self, Grid},
    math::{gradient_of, lerp},
};

/// At a crease, a surface made of cones measures up to this many times their slope: 1 / cos 22.5°.
const AT_A_CREASE: f32 = 1.0824;
/// The part of the slack, in degrees, that creases may use. The rest is for the shore.
const CREASE_SLACK: f32 = 0.3;
/// Where held ground allows no slope so gentle, each try is so many times as steep as the last.
const STEEPER: f32 = 1.25;
/// A wall, at 88°.
const STEEPEST: f32 = 32.0;
/// Where held ground needs land out in the water, that land goes on down to the sea floor at 45°.
const UNDER_WATER: f32 = 1.0;
/// Metres by which rounding may part two surfaces that touch.
const ROUNDING: f32 = 0.005;

pub(super) fn ease(heights: &mut Grid, limit: Limit) {
    let Limit { degrees, water, is_held } = limit;
    let asked = gradient_of(degrees);
    let gentle = asked.min(gradient_of(degrees + CREASE_SLACK) / AT_A_CREASE);
    let mut eased = limit.nearest(heights, gentle);
    let from_the_shore = limit.under(heights, gentle, 1.0, &|x, y| heights[[y, x]] <= water);
    grid::combine(&mut eased, &{ from_the_shore }, f32::min);
    meet_held_ground(&mut eased, heights, limit, gentle);

    let is_filled = |x, y| heights[[y, x]] <= water && eased[[y, x]] > water && !is_held(x, y);
    let bank = limit.under(&eased, UNDER_WATER, -1.0, &is_filled);
    grid::update(heights, |x, y, height| match eased[[y, x]] {
        _ if is_held(x, y) => height,
        eased if eased > water => eased,
        _ => height.max((-bank[[y, x]]).min(water - DRY)),
    });
    drop(bank);
    // The sea floor can give way, so its depth excuses nothing unless it is held.
    grid::update(&mut eased, |x, y, _| {
        if is_held(x, y) { heights[[y, x]] } else { heights[[y, x]].max(water) }
    });
    let is_forced = forced(&eased, limit);
    drop(eased);
    relax(heights, limit, |x, y| is_forced[[y, x]]);
}

/// Brings `eased` between the ceiling and the floor that rise and fall from the held ground at the `gentle` slope.
///
/// Held ground may be steeper than that itself, and near it the floor is then above the ceiling. There each sample
/// takes the height at which the two meet as they steepen, so the land is no steeper than it must be, and has no wall.
fn meet_held_ground(eased: &mut Grid, heights: &Grid, limit: Limit, gentle: f32) {
    let bounds = |slope| {
        let under = |sign| limit.under(heights, slope, sign, limit.is_held);
        rayon::join(|| under(1.0), || under(-1.0))
    };
    // The height midway between the two, and how far the floor is above the ceiling.
    let crossing = |(ceiling, floor): &(Grid, Grid), at: [usize; 2]| {
        ((ceiling[at] - floor[at]) / 2.0, -floor[at] - ceiling[at])
    };
    let mut last = bounds(gentle);
    grid::update(eased, |x, y, height| height.min(last.0[[y, x]]).max(-last.1[[y, x]]));
    let slopes =
        std::iter::successors(Some(gradient_of(limit.degrees)), |slope| Some(slope * STEEPER));
    for slope in slopes.take_while(|&slope| slope < STEEPEST) {
        if last.0.iter().zip(&last.1).all(|(ceiling, floor)| -floor - ceiling <= ROUNDING) {
            break;
        }
        let next = bounds(slope);
        grid::update(eased, |x, y, height| {
            let [(from, gap), (to, next_gap)] = [&last, &next].map(|both| crossing(both, [y, x]));
            if gap > 0.0 { lerp(from, to, gap / (gap - next_gap.min(0.0))) } else { height }
        });
        last = next;
    }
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
