//! Makes sure that each sea side is open water along its whole length.

use crate::{
    Sides,
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep},
    },
    engine::Perlin,
    land::{
        finish::heights::SEA_DEPTH,
        geometry::{canvas::Canvas, edges::Edges},
        settings::Levels,
    },
};

/// Metres of water along a sea side.
const SIDE_DEPTH: f32 = 2.6;
/// Land in the way is cut back to this slope, which steepens inland so that it meets any hill.
const SLOPE: f32 = 0.5;
/// Metres from a sea side within which land is cut back.
const REACH: f32 = 60.0;
/// The steepening adds these metres of height, between these multiples of the reach.
const REARING: f32 = 400.0;
const REARING_SPAN: [f32; 2] = [0.25, 2.0];
/// Metres over which the floor falls to an even rim, where the sea is all round.
const RIM: f32 = 7.0;
/// Metres by which a cut shore wanders, and its wavelength.
const WANDER: (f32, f32) = (0.9, 30.0);

/// The depth that these sides need.
pub(super) fn depth_of(sea: Sides) -> f32 {
    if sea == Sides::ALL { SEA_DEPTH } else { SIDE_DEPTH }
}

/// No water is made deeper than the `lowest` height. With sea all round, the whole rim lies there.
pub(in crate::land) fn clear_the_sea(
    canvas: &Canvas,
    levels: Levels,
    sea: Sides,
    lowest: f32,
    land: &mut Grid,
    spacing: usize,
) {
    let water = levels.water;
    let floor = levels
        .min_height
        .unwrap_or(lowest.min(crate::land::finish::heights::sea_floor(water, SIDE_DEPTH)));
    let wander = Perlin::new(canvas.seed, "sea sides", WANDER.1, 3, 0.5);
    Edges::facing(canvas.footprint, sea).update_near(
        land,
        spacing,
        REACH,
        |x, y, metres, height| {
            let ceiling = |metres: f32| {
                SLOPE * metres
                    + REARING * smoothstep(REARING_SPAN[0] * REACH, REARING_SPAN[1] * REACH, metres)
                    + (water - SIDE_DEPTH).max(floor)
            };
            let height = if height > ceiling(metres * (1.0 - 0.5 * WANDER.0)) {
                let aside = wander.at((x * spacing) as f32, (y * spacing) as f32).clamp(-0.5, 0.5);
                height.min(ceiling(metres * (1.0 + WANDER.0 * aside)))
            } else {
                height
            };
            match metres {
                _ if sea != Sides::ALL || height > water => height,
                ..1.0 => floor,
                _ => lerp(
                    height,
                    floor,
                    smoothstep(RIM, 1.0, metres) * smoothstep(water, water - 1.0, height),
                ),
            }
        },
    );
    // A summit by the sea may have been cut back.
    let top = levels.max_height.map_or(water, |_| grid::extremes(land).1);
    let highest = levels.max_height.unwrap_or(f32::MAX);
    let gain = if top > water && top < highest { (highest - top) / (top - water) } else { 0.0 };
    // Neither a creek's bed nor a rounding error may pass the asked heights.
    grid::update(land, |_, _, height| {
        (height + gain * (height - water).max(0.0)).max(lowest).min(highest)
    });
}
