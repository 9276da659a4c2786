//! A volcano's cone and crater.

use super::{
    coast::Shore,
    erosion::{Bounds, Ground, LOWLAND_STEEPNESS},
};
use crate::{
    Relief,
    base::{
        grid,
        math::{length, lerp, smoothstep, soft_min},
    },
    land::geometry::canvas::Canvas,
};

/// The tallest cone in metres, which leaves it under 400 m with its apron and the water.
const TALLEST_CONE: f32 = 350.0;
/// Metres of height over which cones ease into that limit.
const TALLEST_EASING: f32 = 150.0;
/// The share of the breadth over which the distance to the shore is blurred, to find the heart of the land.
const HEART_BLUR: f32 = 0.08;
/// The cone's radius, in distances from the vent to the shore, and its least and most as shares of the breadth.
const RADIUS: f32 = 1.2;
const RADII: [f32; 2] = [0.15, 0.32];
/// Its height for each metre of radius, at a steepness of 1.
const HEIGHT: f32 = 0.5;
/// The share of the flank over which its foot eases out, and the weight of an even climb against that easing.
const FOOT: f32 = 0.4;
const EVEN_CLIMB: f32 = 0.8;
/// The share of its radius over which it sinks towards the shore.
const SHORE_FADE: f32 = 0.25;

/// The crater's radius as a share of the cone's, and at most of the run in which the steepness climbs to the top.
const CRATER: f32 = 0.19;
const WIDEST_CRATER: f32 = 0.5;
/// The depth of its bowl in crater radii, and the share of that at which a level floor cuts it off.
const BOWL: f32 = 0.62;
const CRATER_FLOOR: f32 = 0.85;
/// The share of the cone's height over which the crater's rim is rounded.
const RIM_ROUNDING: f32 = 0.06;
/// The wavelength and the reach of the bends that put the cone out of round, in crater radii.
const BENDS: (f32, f32) = (2.2, 0.5);
/// The wavelength in crater radii of the noise that makes it lopsided, and the share of height that a unit of it adds.
const LOPSIDED: (f32, f32) = (2.5, 0.16);

/// The share of the cone's height that gullies leave: at the crater, and far down the flank.
const UNCUT: [f32; 2] = [0.8, 0.3];
/// They deepen from this share of the crater's radius out to this share of the cone's.
const GULLIES_FROM: f32 = 0.9;
const GULLIES_TO: f32 = 0.6;
/// Foothills keep this share of the usual hills' height, and rise between these shares of the radius.
const FOOTHILLS: f32 = 0.35;
const FOOTHILLS_RISE: [f32; 2] = [0.3, 0.9];
/// The apron's height in metres, and the share of the cone's that is added to it.
const APRON_HEIGHT: f32 = 0.9;
const APRON_SHARE: f32 = 0.015;
/// It has half of that at this share of the radius from the shore.
const APRON_RUN: f32 = 0.1;
/// Hillsides may be this many times as steep as the cone, whose slope is blurred over this share of its radius.
const GULLY_SIDES: f32 = 1.7;
const SLOPE_BLUR: f32 = 0.03;

/// Bounds the land by a cone with a crater, so that erosion can only gully it.
pub(in crate::land) fn raise_cone(
    canvas: &Canvas,
    relief: &Relief,
    shore: &Shore,
    ground: &mut Ground,
) {
    let mut clearance = shore.distance.clone();
    grid::combine(&mut clearance, &canvas.room, f32::min);
    let heart = canvas.blur(&clearance, HEART_BLUR * canvas.breadth);
    let ((vent_y, vent_x), _) =
        heart.indexed_iter().fold(((0, 0), f32::MIN), |best, (at, &value)| {
            if value > best.1 { (at, value) } else { best }
        });
    let radius = (RADIUS * clearance[[vent_y, vent_x]])
        .clamp(RADII[0] * canvas.breadth, RADII[1] * canvas.breadth);
    let top = soft_min(HEIGHT * relief.steepness * radius, TALLEST_CONE, TALLEST_EASING);
    let crater = (CRATER * radius).min(WIDEST_CRATER * top / relief.steepness);
    let from_vent = canvas.bent("cone", BENDS.0 * crater, BENDS.1 * crater, |x, y| {
        length(x - vent_x as f32, y - vent_y as f32) * canvas.cell as f32
    });
    let lopsided = canvas.noise("crater rim", LOPSIDED.0 * crater, 2);
    let cone = canvas.grid(|x, y| {
        let out = from_vent[[y, x]];
        let flank = 1.0 - ((out - crater) / (radius - crater)).min(1.0);
        let outside = top * flank * lerp(smoothstep(0.0, FOOT, flank), flank, EVEN_CLIMB);
        let inside =
            top - BOWL * crater * (1.0 - (out / crater) * (out / crater)).min(CRATER_FLOOR);
        soft_min(outside, inside, RIM_ROUNDING * top).max(0.0)
            * (1.0 + LOPSIDED.1 * lopsided[[y, x]])
            * smoothstep(0.0, SHORE_FADE * radius, shore.distance[[y, x]])
    });
    let floor = canvas.grid(|x, y| {
        cone[[y, x]]
            * lerp(
                UNCUT[0],
                UNCUT[1],
                smoothstep(GULLIES_FROM * crater, GULLIES_TO * radius, from_vent[[y, x]]),
            )
    });
    let ceiling = canvas.grid(|x, y| {
        let inland = shore.distance[[y, x]].max(0.0);
        let foothills = FOOTHILLS
            * ground.start[[y, x]]
            * smoothstep(FOOTHILLS_RISE[0] * radius, FOOTHILLS_RISE[1] * radius, from_vent[[y, x]]);
        cone[[y, x]]
            + foothills
            + (APRON_HEIGHT + APRON_SHARE * top) * inland / (inland + APRON_RUN * radius)
    });
    ground.steepness = canvas.blur(
        &canvas.grid(|x, y| {
            let (east, north) = grid::gradient(&ceiling, x, y);
            LOWLAND_STEEPNESS + GULLY_SIDES * length(east, north) / canvas.cell as f32
        }),
        SLOPE_BLUR * radius,
    );
    ground.start = ceiling.clone();
    ground.bounds = Some(Bounds { floor, ceiling });
}
