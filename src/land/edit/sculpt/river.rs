//! A river that is dug: a bed below the water, low banks, and a valley whose sides have spurs.

use super::{
    Survey, curve,
    texture::Texture,
    tiles::{self, Tile},
};
use crate::{
    Stroke,
    base::{
        grid::{self, Grid},
        math::soft_min,
    },
    land::geometry::bank::Bank,
};

/// Metres between the points of its course.
const STEP: f32 = 3.0;
/// How much pools and narrows change its width.
const POOLS: f32 = 0.9;
/// They grow with the river only until it is so many metres from its middle to a bank.
const WIDEST_POOLED: f32 = 6.0;
/// The noise of pools and spurs is multiplied by this, so that more of them have their full size.
const CONTRAST: f32 = 1.5;
/// The least metres from its middle to a bank, so that the wet samples touch.
const NARROWEST: f32 = 1.3;
/// The slope at the waterline, and the metres that it climbs.
const SHORE: (f32, f32) = (0.3, 1.0);
const VALLEY: Bank = Bank { slope: 0.5, shoulder: 7.0, run: 48.0 };
/// How far spurs and side valleys move the valley's sides, as a share of their distance, and the distance at which
/// that stops growing.
const SPURS: (f32, f32) = (1.0, 30.0);
/// Metres of height over which the valley's rim is rounded.
const RIM: f32 = 1.5;

/// It only ever lowers the ground.
pub(super) fn dig(
    land: &Grid,
    stroke: &Stroke,
    water: f32,
    noise: &Texture,
) -> (Vec<Tile>, Survey) {
    let (track, depth) = (curve::through(&stroke.points, STEP), stroke.strength());
    let tiles = tiles::changed_outward(
        land,
        track.places(land, 0.5 * stroke.width + 1.0),
        &|place, heights| {
            let distances = track.distances(place, f32::MAX).expect("some segment is the nearest");
            for (index, (height, metres)) in heights.iter_mut().zip(distances).enumerate() {
                let (x, y) = place.sample(index);
                let spur = (CONTRAST * noise.at(x, y)).clamp(-0.5, 0.5);
                // The noise is too fine for a wide river, whose banks would fray.
                let half = (0.5 * stroke.width
                    + (0.5 * stroke.width).min(WIDEST_POOLED) * POOLS * spur)
                    .max(NARROWEST);
                let out = metres - half;
                if out < 0.0 {
                    // The bed is level in mid-stream, so that the samples there have the whole depth.
                    let across = (metres / half) * (metres / half);
                    *height = height.min(water - depth * (1.0 - across * across));
                    continue;
                }
                let uneven = out + SPURS.0 * spur * out * SPURS.1 / (out + SPURS.1);
                let side = SHORE.1 * out / (out + SHORE.1 / SHORE.0) + VALLEY.rise(uneven);
                let rim = side.min(RIM);
                if *height > water + side - rim {
                    *height = height.min(water + soft_min(*height - water, side, rim.max(1e-6)));
                }
            }
        },
    );
    let cut = track
        .0
        .iter()
        .map(|&[x, y]| grid::sample_linear(land, x, y) - (water - depth))
        .fold(0.0, f32::max);
    (tiles, Survey { course: track.0, grade: 0.0, cut, fill: 0.0 })
}
