//! A recipe's steepest slope, kept together with its pads, its neighbours and its kept builds.

use super::{pads::level_pads, sites::Hold};
use crate::{
    Pad, Side,
    base::{grid::Grid, math::length},
    heightmap::cap_slopes,
    land::{geometry::border::Edge, settings::Levels},
};

/// Levels the pads, and eases all else to `degrees`. Gives what the user should hear.
pub(in crate::land) fn ease_and_level(
    land: &mut Grid,
    Levels { water, max_height, .. }: Levels,
    pads: &[Pad],
    neighbours: &[Edge],
    hold: Option<&Hold>,
    degrees: f32,
) -> Vec<String> {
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
    let mut eased = cap_slopes(land, degrees, water, is_fixed);
    if !pads.is_empty() {
        // A pad takes its height from the eased ground, and then its banks are eased in their turn.
        level_pads(land, pads, water);
        let is_on_a_pad = |x: usize, y: usize| {
            pads.iter().any(|pad| length(x as f32 - pad.x, y as f32 - pad.y) <= pad.radius)
        };
        eased = cap_slopes(land, degrees, water, |x, y| is_fixed(x, y) || is_on_a_pad(x, y));
    }
    let top = crate::base::grid::extremes(land).1;
    let too_low = max_height.filter(|&asked| top < asked - 0.05).map(|asked| {
        format!("Slopes of {degrees} degrees leave the highest point at {top:.1} m, and not at {asked} m.")
    });
    (eased.left > 0).then(|| eased.to_string()).into_iter().chain(too_low).collect()
}
