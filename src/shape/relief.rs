//! Where the land is steep and where it is flat: the ground that erosion starts from.

use super::{
    canvas::Canvas,
    coast::Shore,
    cone::raise_cone,
    erosion::{Ground, LOWLAND_STEEPNESS},
};
use crate::{
    Form, Relief,
    grid::{self, Grid},
    math::{lerp, smoothstep},
};

/// The rise per metre of a beach, between the rivers that cross it.
const BEACH_STEEPNESS: f32 = 0.13;

/// From 0 on the lowland to 1 in the highest hills.
pub(super) fn hilliness(canvas: &Canvas, relief: &Relief, shore: &Shore) -> Grid {
    let on_land = |x: usize, y: usize| shore.distance[[y, x]] > 0.0 && canvas.room[[y, x]] >= 0.0;
    let mut score = canvas.field("hills", canvas.feature_size());
    let far_inland = grid::quantile(&shore.distance, 0.9, on_land).max(1.0);
    grid::combine(&mut score, &shore.distance, |field, inland| {
        lerp(field, 3.5 * inland / far_inland, relief.inland)
    });
    // Beaches take up much of a small island's lowland. Larger land needs less to have room to build.
    let lowland = canvas.scaled(relief.lowland, -0.22);
    // Ranks make that share the same for every seed and engine.
    let [low, high] = [lowland, lerp(lowland, 1.0, 0.45 + relief.lowland.min(0.3))]
        .map(|share| grid::quantile(&score, share, on_land));
    grid::update(&mut score, |_, _, score| {
        let rank = ((score - low) / (high - low).max(1e-6)).clamp(0.0, 1.0);
        lerp(rank, smoothstep(0.0, 1.0, rank), 0.5)
    });
    score
}

pub(super) fn ground(
    canvas: &Canvas,
    relief: &Relief,
    shore: &Shore,
    hilliness: &Grid,
    beach_width: &Grid,
    drains_over_the_rim: bool,
) -> Ground {
    let gentlest = LOWLAND_STEEPNESS.min(0.5 * relief.steepness);
    // Harder and softer rock make the valleys wander. On even ground they would follow the grid.
    let rock = canvas.noise("rock", canvas.scaled(22.0, 0.4), 3);
    let steepness = canvas.grid(|x, y| {
        let behind_the_beach = smoothstep(0.4, 1.3, shore.distance[[y, x]] / beach_width[[y, x]]);
        let inland = lerp(gentlest, relief.steepness, hilliness[[y, x]])
            * (1.0 + lerp(1.2, 0.4, hilliness[[y, x]]) * rock[[y, x]]).max(0.2);
        lerp(BEACH_STEEPNESS.min(0.8 * relief.steepness), inland, behind_the_beach)
    });
    let mut start = canvas.blur(&steepness, 0.1 * canvas.feature_size());
    let (lumps, reach) =
        (canvas.field("lumps", 0.5 * canvas.feature_size()), canvas.scaled(45.0, 0.6));
    let inland = canvas.blur(&shore.distance, 0.03 * canvas.feature_size());
    grid::update(&mut start, |x, y, steepness| {
        let inland = inland[[y, x]].max(0.0);
        0.9 * steepness * reach * inland / (inland + reach) * (1.0 + 0.15 * lumps[[y, x]]).max(0.2)
    });
    // Rivers leave where the rim is lowland, so that mainland is a piece of something larger, and not a bowl.
    let open_rim = if drains_over_the_rim { lerp(gentlest, relief.steepness, 0.04) } else { 0.0 };
    let mut ground = Ground {
        cell: canvas.cell,
        shore: shore.distance.clone(),
        steepness,
        start,
        bounds: None,
        open_rim,
    };
    if relief.form == Form::Cone {
        raise_cone(canvas, relief, shore, &mut ground);
    }
    ground
}
