//! A recipe's steepest slope, kept together with its pads, its neighbours and its kept builds.

use super::sites::Hold;
use crate::{
    Recipe, Side,
    base::{grid::Grid, math::length},
    heightmap::cap_slopes,
    land::geometry::footprint::Footprint,
};

/// Levels the pads, and eases all else to `degrees`. Gives what the user should hear.
pub(in crate::land) fn ease_and_level(
    land: &mut Grid,
    recipe: &Recipe,
    footprint: &Footprint,
    hold: Option<&Hold>,
    degrees: f32,
) -> Vec<String> {
    let (width, height) = footprint.size();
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
                .any(|(side, is_on_it)| is_on_it && recipe.neighbours[side].is_some())
    };
    let mut eased = cap_slopes(land, degrees, recipe.water, is_fixed);
    if !recipe.pads.is_empty() {
        // A pad takes its height from the eased ground, and then its banks are eased in their turn.
        crate::land::edit::pads::level_pads(land, &recipe.pads, recipe.water);
        let is_on_a_pad = |x: usize, y: usize| {
            recipe.pads.iter().any(|pad| length(x as f32 - pad.x, y as f32 - pad.y) <= pad.radius)
        };
        eased = cap_slopes(land, degrees, recipe.water, |x, y| is_fixed(x, y) || is_on_a_pad(x, y));
    }
    let top = crate::base::grid::extremes(land).1;
    let too_low = recipe.max_height.filter(|&asked| top < asked - 0.05).map(|asked| {
        format!("Slopes of {degrees} degrees leave the highest point at {top:.1} m, and not at {asked} m.")
    });
    (eased.left > 0).then(|| eased.to_string()).into_iter().chain(too_low).collect()
}
