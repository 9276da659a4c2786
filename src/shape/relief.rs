//! Where the land is steep and where it is flat: the ground that erosion starts from.

use super::{
    canvas::Canvas,
    coast::Shore,
    erosion::{Bounds, Ground},
};
use crate::{
    Form, Relief,
    grid::{self, Grid},
    math::{length, lerp, smoothstep, soft_min},
};

/// The rise per metre of lowland: well inside the 8° that a house needs.
const LOWLAND_STEEPNESS: f32 = 0.07;
const BEACH_STEEPNESS: f32 = 0.13;
/// The tallest cone in metres, which leaves it under 400 m with its apron and the water.
const TALLEST_CONE: f32 = 350.0;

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

/// Bounds the land by a cone with a crater, so that erosion can only gully it.
fn raise_cone(canvas: &Canvas, relief: &Relief, shore: &Shore, ground: &mut Ground) {
    let mut clearance = shore.distance.clone();
    grid::combine(&mut clearance, &canvas.room, f32::min);
    let heart = canvas.blur(&clearance, 0.08 * canvas.girth);
    let ((vent_y, vent_x), _) =
        heart.indexed_iter().fold(((0, 0), f32::MIN), |best, (at, &value)| {
            if value > best.1 { (at, value) } else { best }
        });
    let radius =
        (1.2 * clearance[[vent_y, vent_x]]).clamp(0.15 * canvas.girth, 0.32 * canvas.girth);
    let top = soft_min(0.5 * relief.steepness * radius, TALLEST_CONE, 150.0);
    let crater = (0.19 * radius).min(0.5 * top / relief.steepness);
    let from_vent = canvas.bent("cone", 2.2 * crater, 0.5 * crater, |x, y| {
        length(x - vent_x as f32, y - vent_y as f32) * canvas.cell as f32
    });
    let lopsided = canvas.noise("crater rim", 2.5 * crater, 2);
    let cone = canvas.grid(|x, y| {
        let out = from_vent[[y, x]];
        let flank = 1.0 - ((out - crater) / (radius - crater)).min(1.0);
        let outside = top * flank * lerp(smoothstep(0.0, 0.4, flank), flank, 0.8);
        let inside = top - 0.62 * crater * (1.0 - (out / crater) * (out / crater)).min(0.85);
        soft_min(outside, inside, 0.06 * top).max(0.0)
            * (1.0 + 0.16 * lopsided[[y, x]])
            * smoothstep(0.0, 0.25 * radius, shore.distance[[y, x]])
    });
    let floor = canvas.grid(|x, y| {
        cone[[y, x]] * lerp(0.8, 0.3, smoothstep(0.9 * crater, 0.6 * radius, from_vent[[y, x]]))
    });
    let ceiling = canvas.grid(|x, y| {
        let inland = shore.distance[[y, x]].max(0.0);
        let foothills =
            0.35 * ground.start[[y, x]] * smoothstep(0.3 * radius, 0.9 * radius, from_vent[[y, x]]);
        cone[[y, x]] + foothills + (0.9 + 0.015 * top) * inland / (inland + 0.1 * radius)
    });
    ground.steepness = canvas.blur(
        &canvas.grid(|x, y| {
            let (east, north) = grid::gradient(&ceiling, x, y);
            LOWLAND_STEEPNESS + 1.7 * length(east, north) / canvas.cell as f32
        }),
        0.03 * radius,
    );
    ground.start = ceiling.clone();
    ground.bounds = Some(Bounds { floor, ceiling });
}
