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
const LOWLAND_STEEPNESS: f32 = 0.1;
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
    // Ranks make the share of lowland the same for every seed and engine.
    let [low, high] = [relief.lowland, lerp(relief.lowland, 1.0, 0.85)]
        .map(|share| grid::quantile(&score, share, on_land));
    grid::update(&mut score, |_, _, score| {
        let rank = ((score - low) / (high - low).max(1e-6)).clamp(0.0, 1.0);
        // With no lowland asked for, even the gentlest ground is hilly.
        lerp(
            lerp(rank, smoothstep(0.0, 1.0, rank), 0.5),
            1.0,
            0.6 * smoothstep(0.1, 0.0, relief.lowland),
        )
    });
    score
}

pub(super) fn ground(
    canvas: &Canvas,
    relief: &Relief,
    shore: &Shore,
    hilliness: &Grid,
    beach_width: &Grid,
) -> Ground {
    let gentlest = LOWLAND_STEEPNESS.min(0.5 * relief.steepness);
    let steepness = canvas.grid(|x, y| {
        let behind_the_beach = smoothstep(0.3, 1.4, shore.distance[[y, x]] / beach_width[[y, x]]);
        lerp(gentlest, relief.steepness, hilliness[[y, x]]) * lerp(0.15, 1.0, behind_the_beach)
    });
    let mut start = canvas.blur(&steepness, 0.1 * canvas.feature_size());
    let (lumps, reach) =
        (canvas.field("lumps", 0.5 * canvas.feature_size()), canvas.scaled(45.0, 0.6));
    let inland = canvas.blur(&shore.distance, 0.03 * canvas.feature_size());
    grid::update(&mut start, |x, y, steepness| {
        let inland = inland[[y, x]].max(0.0);
        0.9 * steepness * reach * inland / (inland + reach) * (1.0 + 0.15 * lumps[[y, x]]).max(0.2)
    });
    let mut ground = Ground {
        cell: canvas.cell,
        shore: shore.distance.clone(),
        steepness,
        start,
        bounds: None,
        open_rim: false,
    };
    if grid::extremes(&shore.distance).0 > 0.0 {
        drain_over_the_rim(canvas, &mut ground);
    }
    if relief.form == Form::Cone {
        raise_cone(canvas, relief, shore, &mut ground);
    }
    ground
}

/// Land with no water at all drains to the lowest stretches of its rim.
fn drain_over_the_rim(canvas: &Canvas, ground: &mut Ground) {
    let rim_width = 0.02 * canvas.girth;
    let low = grid::quantile(&ground.start, 0.2, |x, y| canvas.room[[y, x]] < rim_width);
    let beyond = canvas.grid(|x, y| {
        if canvas.room[[y, x]] < rim_width && ground.start[[y, x]] <= low { -1.0 } else { 1.0 }
    });
    ground.shore = canvas.distance(&beyond);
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
        (1.2 * clearance[[vent_y, vent_x]]).clamp(0.15 * canvas.girth, 0.42 * canvas.girth);
    let top = soft_min(0.52 * relief.steepness * radius, TALLEST_CONE, 150.0);
    let crater = (0.17 * radius).min(0.5 * top / relief.steepness);
    let from_vent = canvas.bent("cone", 2.2 * crater, 0.5 * crater, |x, y| {
        length(x - vent_x as f32, y - vent_y as f32) * canvas.cell as f32
    });
    let lopsided = canvas.noise("crater rim", 2.5 * crater, 2);
    let cone = canvas.grid(|x, y| {
        let out = from_vent[[y, x]];
        let flank = 1.0 - ((out - crater) / (radius - crater)).min(1.0);
        let outside = top * flank * flank * lerp(1.0, flank, 0.15);
        let inside = top - 0.62 * crater * (1.0 - (out / crater) * (out / crater)).min(0.85);
        soft_min(outside, inside, 0.06 * top).max(0.0)
            * (1.0 + 0.16 * lopsided[[y, x]])
            * smoothstep(0.0, 0.25 * radius, shore.distance[[y, x]])
    });
    let floor = canvas.grid(|x, y| {
        cone[[y, x]] * lerp(0.93, 0.55, smoothstep(0.9 * crater, 0.55 * radius, from_vent[[y, x]]))
    });
    let ceiling = canvas.grid(|x, y| {
        let inland = shore.distance[[y, x]].max(0.0);
        cone[[y, x]] + 0.08 * top * inland / (inland + 0.2 * radius)
    });
    ground.steepness = canvas.blur(
        &canvas.grid(|x, y| {
            let (east, north) = grid::gradient(&cone, x, y);
            LOWLAND_STEEPNESS + 2.0 * length(east, north) / canvas.cell as f32
        }),
        0.03 * radius,
    );
    ground.start = ceiling.clone();
    ground.bounds = Some(Bounds { floor, ceiling });
}
