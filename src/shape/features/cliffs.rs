//! Cliffs where the shore stands out into open water. Bays and narrow waters keep their beaches.

use super::on_canvas;
use crate::{
    grid::{self, Grid},
    math::{lerp, smoothstep},
    shape::canvas::Canvas,
};

/// Metres round a shore in which water counts towards its exposure, on a 256 m region, and its growth with the land.
const FETCH: (f32, f32) = (17.0, 0.6);
/// The share of the shore that is cliff when the setting is at 1.
const MOST_SHORE: f32 = 0.6;
/// Even the most exposed shore of a pond is sheltered: at least this share of what lies round a cliff is water.
const LEAST_EXPOSURE: f32 = 0.2;
/// A cliff dies away over this range of exposure, below and above the least that makes one.
const CLIFF_ENDS: [f32; 2] = [0.045, 0.025];
/// A cliff's height in metres above low ground on a 256 m region, and its growth with the land.
const HEIGHT: (f32, f32) = (7.5, 0.4);
/// Metres from the water to the cliff's top.
const FACE: f32 = 3.4;
/// Metres by which buttresses and gullies move the face, and their width.
const BUTTRESSES: (f32, f32) = (3.0, 7.0);
/// Metres by which the water is deeper under a cliff.
const SCOUR: f32 = 1.8;

pub(super) fn raise(canvas: &Canvas, amount: f32, land: &mut Grid, spacing: usize) {
    let coarse = on_canvas(canvas, land, spacing);
    let (inland, fetch) = (
        canvas.blur(&canvas.distance(&coarse), 0.6 * canvas.cell as f32),
        canvas.scaled(FETCH.0, FETCH.1),
    );
    let water = canvas.blur(&grid::map(&coarse, |height| f32::from(height <= 0.0)), fetch);
    let behind = canvas.blur(&grid::map(&coarse, |height| height.max(0.0)), 0.7 * fetch);
    let tall = canvas.scaled(HEIGHT.0, HEIGHT.1) * lerp(0.6, 1.2, amount);
    // High ground behind a shore makes a cliff likelier, and taller.
    let backing = |x: usize, y: usize| behind[[y, x]] / (1.0 - water[[y, x]]).max(0.15);
    let exposure =
        canvas.grid(|x, y| water[[y, x]] + 0.55 * smoothstep(0.0, 1.5 * tall, backing(x, y)));
    let on_shore = |x: usize, y: usize| inland[[y, x]].abs() < 1.5 * canvas.cell as f32;
    let least = grid::quantile(&exposure, 1.0 - MOST_SHORE * amount, on_shore);

    // What each stretch of shore has is spread inland, so that the clifftop is a headland and no wall.
    let weight = canvas.grid(|x, y| f32::from(on_shore(x, y)));
    let heights = canvas.grid(|x, y| {
        let is_cliff = smoothstep(least - CLIFF_ENDS[0], least + CLIFF_ENDS[1], exposure[[y, x]])
            * smoothstep(LEAST_EXPOSURE, 2.0 * LEAST_EXPOSURE, water[[y, x]]);
        weight[[y, x]]
            * is_cliff
            * lerp(0.55, 1.35, smoothstep(0.3 * tall, 1.8 * tall, backing(x, y)))
    });
    let (mut cliffs, weight) =
        (canvas.blur(&heights, 0.3 * fetch), canvas.blur(&weight, 0.3 * fetch));
    grid::combine(&mut cliffs, &weight, |sum, weight| tall * sum / (weight + 0.004));
    let cliffs = canvas.blur(&cliffs, 0.12 * fetch);

    let buttresses = crate::engine::Perlin::new(canvas.seed, "buttresses", BUTTRESSES.1, 2, 0.6);
    let (to_canvas, reach) = (spacing as f32 / canvas.cell as f32, 1.7 * fetch);
    let inland = grid::at_cell_size(&inland, canvas.cell, spacing);
    grid::update(land, |x, y, height| {
        let metres = inland[[y, x]];
        if metres.abs() >= reach {
            return height;
        }
        let cliff = grid::sample_linear(&cliffs, x as f32 * to_canvas, y as f32 * to_canvas);
        if height <= 0.0 {
            return height.min(lerp(
                height,
                height.min(-SCOUR),
                (cliff / tall).min(1.0) * smoothstep(0.0, FACE, -metres),
            ));
        }
        let back = if metres < FACE + BUTTRESSES.0 {
            BUTTRESSES.0
                * (0.5 + buttresses.at((x * spacing) as f32, (y * spacing) as f32)).clamp(0.0, 1.0)
        } else {
            0.0
        };
        // Ground that is already higher than the cliff is left as it is.
        let wanted = cliff * cliff / (cliff + 0.7 * height + height * height / (2.0 * tall));
        height
            + wanted
                * smoothstep(0.0, FACE, metres - back)
                * smoothstep(reach, 0.15 * reach, metres)
    });
}
