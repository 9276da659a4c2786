//! A volcano's cone and crater.

use super::{
    canvas::Canvas,
    coast::Shore,
    erosion::{Bounds, Ground, LOWLAND_STEEPNESS},
};
use crate::{
    Relief, grid,
    math::{length, lerp, smoothstep, soft_min},
};

/// The tallest cone in metres, which leaves it under 400 m with its apron and the water.
const TALLEST_CONE: f32 = 350.0;

/// Bounds the land by a cone with a crater, so that erosion can only gully it.
pub(super) fn raise_cone(canvas: &Canvas, relief: &Relief, shore: &Shore, ground: &mut Ground) {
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
