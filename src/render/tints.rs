//! The colours of the ground and the water in previews.

use super::colour::blend;
use crate::{
    base::math::{lerp, smoothstep},
    heightmap::{BUILDABLE_FREEBOARD, BUILDABLE_GRADIENT, WALKABLE_GRADIENT},
};

pub(super) type Rgb = [f32; 3];

/// Colours at rising positions.
fn ramp(stops: &[(f32, Rgb)], at: f32) -> Rgb {
    let pair = stops.windows(2).find(|pair| at <= pair[1].0).unwrap_or(&stops[stops.len() - 2..]);
    blend(pair[0].1, pair[1].1, ((at - pair[0].0) / (pair[1].0 - pair[0].0)).clamp(0.0, 1.0))
}

pub(super) fn water(depth: f32) -> Rgb {
    ramp(
        &[
            (0.0, [150.0, 214.0, 212.0]),
            (1.5, [102.0, 190.0, 203.0]),
            (4.5, [58.0, 146.0, 186.0]),
            (12.0, [28.0, 80.0, 136.0]),
            (60.0, [14.0, 40.0, 90.0]),
        ],
        depth,
    )
}

const ROCK: Rgb = [158.0, 138.0, 118.0];
/// Low land is not tinted as if it were a mountain range: the ramp spans at least this many metres.
const LEAST_TINTED_RELIEF: f32 = 28.0;

/// Sand on the shore, then grass, moor and bare tops, with rock on the cliffs.
pub(super) fn land(above_water: f32, relief: f32, gradient: f32) -> Rgb {
    let stops = [
        (0.0, [134.0, 178.0, 98.0]),
        (0.14, [104.0, 158.0, 80.0]),
        (0.38, [92.0, 138.0, 72.0]),
        (0.6, [148.0, 146.0, 92.0]),
        (0.8, [162.0, 140.0, 116.0]),
        (1.0, [226.0, 220.0, 210.0]),
    ];
    // Only high land has pale tops.
    let cover = ramp(
        &stops,
        above_water / relief.max(LEAST_TINTED_RELIEF)
            * lerp(0.84, 1.0, smoothstep(50.0, 130.0, relief)),
    );
    let ground = blend(
        blend([230.0, 214.0, 166.0], ROCK, smoothstep(0.25, 0.6, gradient)),
        cover,
        smoothstep(0.75, 1.15, above_water),
    );
    blend(ground, ROCK, 0.8 * smoothstep(0.75, 1.3, gradient))
}

/// Green to build on, yellow to walk on, and dark red for neither: apart in lightness too, for colour-blind eyes.
pub(super) fn usability(above_water: f32, gradient: f32) -> Rgb {
    match gradient {
        _ if gradient <= BUILDABLE_GRADIENT && above_water > BUILDABLE_FREEBOARD => {
            [70.0, 170.0, 90.0]
        }
        _ if gradient <= WALKABLE_GRADIENT => [240.0, 218.0, 120.0],
        _ => [150.0, 40.0, 70.0],
    }
}

/// Stand-ins for OpenSim's dirt, grass, mountain and rock.
pub(super) fn texture(number: f32) -> Rgb {
    ramp(
        &[
            (0.0, [176.0, 148.0, 106.0]),
            (1.0, [84.0, 132.0, 56.0]),
            (2.0, [138.0, 128.0, 110.0]),
            (3.0, [206.0, 204.0, 204.0]),
        ],
        number,
    )
}

/// `light` is 1 on level ground. Sunlit slopes turn warm and shaded ones cool, and none goes black.
pub(super) fn lit(colour: Rgb, light: f32) -> Rgb {
    let ambient = [0.16, 0.2, 0.32];
    // Slopes that face away from the sun still show their shape.
    let light = if light < 0.5 { 0.25 / (1.0 - light) } else { light };
    [0, 1, 2].map(|channel| colour[channel] * lerp(ambient[channel], 1.0, light))
}
