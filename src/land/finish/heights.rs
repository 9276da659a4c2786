//! Fitting land to the water level and to the asked heights.

use crate::{
    base::{
        grid::{self, Grid},
        math::lerp,
    },
    land::settings::Levels,
};

/// Metres from the water down to the open sea floor.
pub(in crate::land) const SEA_DEPTH: f32 = 12.0;
/// Left alone, no land rises further above the water. With water at 20 m it stays under 400 m.
pub(in crate::land) const MOST_NATURAL_RELIEF: f32 = 375.0;
/// A sea rim is at least this deep, even if that takes it below 0 m, where RAW cannot follow.
const LEAST_DEPTH: f32 = 2.0;
/// Metres above the water at which ground counts half as beach, and half as hill.
const BEACH_TOP: f32 = 2.0;
/// The least metres from the lowest ground to the highest, when one end is asked for and the other follows it.
const LEAST_RELIEF: f32 = 1.0;
/// Land that was all dry stays at least these metres above the water. Its top counts as at least twice that.
const LEAST_FREEBOARD: f32 = 0.01;
const LEAST_DRY_TOP: f32 = 0.02;

/// The lowest and highest ground: what the recipe asks for, or else what is `natural`.
pub(in crate::land) fn wanted(levels: Levels, natural: (f32, f32)) -> (f32, f32) {
    let relief = (natural.1 - natural.0).max(LEAST_RELIEF);
    match (levels.min_height, levels.max_height) {
        (Some(min), Some(max)) => (min, max),
        (Some(min), None) if min >= levels.water.min(natural.1) => (min, min + relief),
        (None, Some(max)) if max <= natural.0 => {
            ((max - relief).max(if max > 0.0 { 0.0 } else { f32::MIN }), max)
        }
        (min, max) => (min.unwrap_or(natural.0), max.unwrap_or(natural.1)),
    }
}

/// The height `depth` below the water, kept at 0 m or more where it can be.
pub(in crate::land) fn sea_floor(water: f32, depth: f32) -> f32 {
    if water >= LEAST_DEPTH { (water - depth).max(0.0) } else { water - depth }
}

/// Turns heights above the water into the recipe's heights, and returns the lowest.
pub(in crate::land) fn settle(land: &mut Grid, levels: Levels, has_sea_rim: bool) -> f32 {
    let (low, high) = grid::extremes(land);
    let low = if has_sea_rim { low.min(-SEA_DEPTH) } else { low };
    let floor = sea_floor(levels.water, if has_sea_rim { SEA_DEPTH } else { -low });
    let to = wanted(levels, (floor, levels.water + high.min(MOST_NATURAL_RELIEF)));
    fit_about(land, (low, high), 0.0, to, levels.water);
    to.0
}

/// Maps `from` onto `to` so that ground at `shore` lands at the `water`, if both lie inside their ranges.
pub(in crate::land) fn fit_about(
    land: &mut Grid,
    from: (f32, f32),
    shore: f32,
    to: (f32, f32),
    water: f32,
) {
    let has_both = |(low, high): (f32, f32), level: f32| low < level && level < high;
    if !has_both(from, shore) || !has_both(to, water) {
        // Land that was all dry stays dry.
        let bottom = if shore <= from.0 && water < to.1 {
            to.0.max(
                water
                    + (from.0 - shore)
                        .clamp(LEAST_FREEBOARD, 0.5 * (to.1 - water).max(LEAST_DRY_TOP)),
            )
        } else {
            to.0
        };
        return grid::stretch(land, from, (bottom.min(to.1), to.1));
    }
    let (old_top, new_top) = (from.1 - shore, to.1 - water);
    // Raising the hills leaves the beach as gentle as it was.
    let keep_beach = if new_top > old_top { old_top / new_top } else { 1.0 };
    let top_hilliness = old_top / (old_top + BEACH_TOP);
    // Both ways are worked out, and one is chosen, so that vector instructions can do it.
    grid::update(land, move |_, _, height| {
        let above = height - shore;
        let share = above / if above > 0.0 { old_top } else { from.0 - shore };
        let hilly = (above / (above + BEACH_TOP)) / top_hilliness;
        let dry = lerp(water, to.1, share * lerp(keep_beach, 1.0, hilly));
        let fitted = if above > 0.0 { dry } else { lerp(water, to.0, share) };
        let fitted = if fitted < to.0 { to.0 } else { fitted };
        if fitted > to.1 { to.1 } else { fitted }
    });
}
