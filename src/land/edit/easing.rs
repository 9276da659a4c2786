//! A recipe's steepest slope, kept together with its pads, its neighbours and its kept builds.

use super::{pads::level_pads, sites::Hold};
use crate::{
    Pad, Side,
    base::{
        grid::Grid,
        math::length,
        note::{Cure, Note},
    },
    heightmap::slope_cap::{Limit, Rule, correction},
    land::{geometry::border::Edge, settings::Levels},
};

/// Levels the pads, and eases all else to `degrees`. Gives what the user should hear, and whether a wrong
/// result was corrected, which takes `is_strict`.
pub(in crate::land) fn ease_and_level(
    land: &mut Grid,
    Levels { water, max_height, .. }: Levels,
    pads: &[Pad],
    neighbours: &[Edge],
    hold: Option<&Hold>,
    (degrees, is_strict): (f32, bool),
) -> (Vec<Note>, bool) {
    let (height, width) = land.dim();
    let is_fixed = |x: usize, y: usize| {
        let rims = [
            (Side::West, x == 0),
            (Side::South, y == 0),
            (Side::East, x == width - 1),
            (Side::North, y == height - 1),
        ];
        hold.is_some_and(|hold| hold.is_kept(x, y))
            || rims
                .into_iter()
                .any(|(side, is_on_it)| is_on_it && neighbours.iter().any(|edge| edge.side == side))
    };
    let is_fixed_or_a_pad = |x: usize, y: usize| {
        let is_on = |pad: &Pad| length(x as f32 - pad.x, y as f32 - pad.y) <= pad.radius;
        is_fixed(x, y) || pads.iter().any(is_on)
    };
    let limit = Limit { degrees, water, is_held: &is_fixed_or_a_pad };
    let ease = |land: &mut Grid, rule| {
        Limit { is_held: &is_fixed, ..limit }.ease(land, rule);
        if !pads.is_empty() {
            // A pad takes its height from the eased ground, and then its banks are eased in their turn.
            level_pads(land, pads, water);
            limit.ease(land, rule);
        }
    };
    let mut again = land.clone();
    ease(land, Rule::Usual);
    let corrected = correction(land, limit, || {
        ease(&mut again, Rule::Strict);
        again
    });
    let was_wrong = corrected.is_some();
    if let Some(corrected) = corrected.filter(|_| is_strict) {
        *land = corrected;
    }
    let left = limit.misses(land);
    let missed = note!("{left} square metres are still steeper than {degrees} degrees");
    let holders = [
        (!pads.is_empty(), "pads"),
        (hold.is_some(), "kept builds or land"),
        (!neighbours.is_empty(), "neighbours"),
    ];
    let holders: Vec<_> =
        holders.into_iter().filter_map(|(are, name)| are.then_some(name)).collect();
    let missed = if was_wrong && !is_strict {
        missed
            + ". This recipe keeps an earlier easing, which goes wrong on this land. To correct it, turn on "
            + Cure::Setting("strict_slope")
            + "."
    } else if holders.is_empty() {
        missed + "."
    } else {
        missed + format!(", where {} hold the ground.", holders.join(" or "))
    };
    let top = crate::base::grid::extremes(land).1;
    let too_low = max_height.filter(|&asked| top < asked - 0.05).map(|asked| {
        note!("Slopes of {degrees} degrees leave the highest point at {top:.1} m, and not at {asked} m.")
    });
    ((left > 0).then_some(missed).into_iter().chain(too_low).collect(), was_wrong && is_strict)
}
