//! What every seed must offer: room to build, and one thing to look at.
//!
//! Both only stretch the scale of heights, so the water still runs where it did. Most seeds need neither.

use super::{shore, uplift};
use crate::{
    Relief,
    base::{
        grid::{self, Grid},
        math::{self, length, lerp, shoulder},
    },
    land::geometry::canvas::Canvas,
    land::settings::Shaping,
};

/// However deep the rivers have cut, this share of the raised relief is left standing on a 256 m region.
/// Larger land has more to look at, and needs less by this power.
const LEAST_SUMMIT: (f32, f32) = (0.66, -0.12);
/// But the highest ground is raised by no more than this share of its height to reach it.
const MOST_RAISED: f32 = 0.8;
/// A little under the slope that can be built on, since hummocks are still to come.
const LEVEL: f32 = 0.125;
/// The share of the land that is to be level, for each unit of lowland. It grows with the land, as washes take more.
const LEVEL_SHARE: (f32, f32) = (0.87, 0.1);
/// The lower half of the land is eased, to no less than this share of its slopes.
const MOST_EASED: f32 = 0.4;
/// Where the valley floors are drowned, creeks take much of what is left. So that many times as much is wanted, and
/// slopes are eased to this share.
const DEEPLY_DROWNED: (f32, f32) = (1.1, 0.25);
/// Slopes are measured at one in so many of the surveyed nodes.
const SURVEY_STEP: usize = 3;

/// Eases the low ground until enough of it is level.
pub(super) fn keep_room_to_build(
    canvas: &Canvas,
    shaping: &Shaping,
    deepening: f32,
    land: &mut Grid,
    inland: &Grid,
    cell: usize,
) {
    let dry: Vec<_> =
        grid::survey(land).step_by(SURVEY_STEP).filter(|&(x, y)| inland[[y, x]] > 0.0).collect();
    let mut heights: Vec<f32> = dry.iter().map(|&(x, y)| land[[y, x]]).collect();
    let middle = math::quantile(&mut heights, 0.5).max(1.0);
    // From 1 in the lower half to 0 at twice that height.
    let lowness = |height: f32| (2.0 - height / middle).clamp(0.0, 1.0);
    let strip = shore::width(canvas, &shaping.coast);
    // The share of its slope that each place may keep, at most, if it is to be level.
    let mut allowed: Vec<f32> = dry
        .iter()
        .map(|&(x, y)| {
            let (east, north) = grid::gradient(land, x, y);
            let excess = 1.0 - LEVEL * cell as f32 / length(east, north).max(1e-6);
            if inland[[y, x]] > strip {
                1.0 - excess / lowness(land[[y, x]]).max(1e-6)
            } else {
                0.0
            }
        })
        .collect();
    let wanted = canvas.scaled(LEVEL_SHARE.0, LEVEL_SHARE.1)
        * uplift::lowland(canvas, &shaping.relief)
        * lerp(1.0, DEEPLY_DROWNED.0, deepening);
    let kept = math::quantile(&mut allowed, 1.0 - wanted).max(lerp(
        MOST_EASED,
        DEEPLY_DROWNED.1,
        deepening,
    ));
    if kept < 1.0 {
        grid::update(land, |_, _, height| {
            let low_part =
                height.clamp(0.0, middle) + 0.5 * middle * shoulder(height / middle - 1.0);
            lerp(height - low_part, height, kept)
        });
    }
}

/// Raises the high ground most, and leaves the plains gentle.
pub(super) fn keep_a_summit(canvas: &Canvas, relief: &Relief, land: &mut Grid) {
    let least = canvas.scaled(LEAST_SUMMIT.0, LEAST_SUMMIT.1) * uplift::relief(canvas, relief);
    let top = grid::extremes(land).1;
    if top > 0.0 && top < least {
        let gain = (least / top - 1.0).min(MOST_RAISED);
        grid::update(land, |_, _, height| {
            let share = height.max(0.0) / top;
            height + gain * top * share * share * share.sqrt()
        });
    }
}
