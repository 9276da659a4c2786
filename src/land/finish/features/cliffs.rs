//! Cliffs where the shore stands out into open water. Bays and narrow waters keep their beaches.

use super::on_canvas;
use crate::{
    base::{
        grid::{self, Grid, Rows},
        math::{lerp, smoothstep},
    },
    land::geometry::canvas::Canvas,
};

/// Metres round a shore in which water counts towards its exposure, on a 256 m region, and its growth with the land.
const FETCH: (f32, f32) = (17.0, 0.6);
/// Cells of blur on the shoreline, and cells to either side of it that count as shore.
const SHORE_BLUR: f32 = 0.6;
const SHORE_BAND: f32 = 1.5;
/// The share of the fetch over which the height of the ground behind a shore is averaged.
const BACKING_BLUR: f32 = 0.7;
/// At least this share of it counts as land, so that a speck in the sea has little behind it.
const LEAST_BACKING_LAND: f32 = 0.15;
/// The exposure that high ground behind a shore adds, and the cliff heights at which it adds all of that.
const BACKING_EXPOSURE: f32 = 0.55;
const FULL_BACKING: f32 = 1.5;
/// The share of the shore that is cliff when the setting is at 1.
const MOST_SHORE: f32 = 0.6;
/// Even the most exposed shore of a pond is sheltered: at least this share of what lies round a cliff is water.
const LEAST_EXPOSURE: f32 = 0.2;
/// A cliff dies away over this range of exposure, below and above the least that makes one.
const CLIFF_ENDS: [f32; 2] = [0.045, 0.025];
/// A cliff's height in metres above low ground on a 256 m region, and its growth with the land.
const HEIGHT: (f32, f32) = (7.5, 0.4);
/// That height is multiplied by these, at a setting of 0 and of 1.
const HEIGHT_BY_SETTING: [f32; 2] = [0.6, 1.2];
/// And by these, where the ground behind is low and where it is high, which is so many cliff heights.
const HEIGHT_BY_BACKING: [f32; 2] = [0.55, 1.35];
const BACKINGS: [f32; 2] = [0.3, 1.8];
/// The shares of the fetch over which a shore's height is spread inland, and then smoothed.
const SPREAD: f32 = 0.3;
const TOP_BLUR: f32 = 0.12;
/// Where only this share of the ground within that spread is shore, the height has halved.
const FAINT_SHORE: f32 = 0.004;
/// Fetches inland at which a clifftop has sunk to the old ground, and the share of that for which it is whole.
const REACH: f32 = 1.7;
const WHOLE_TOP: f32 = 0.15;
/// Metres by which a cliff is raised less, for each of the first metres that the ground already has.
const ALREADY_HIGH: f32 = 0.7;
/// Metres from the water to the cliff's top.
const FACE: f32 = 3.4;
/// Metres by which buttresses and gullies move the face, and their width.
const BUTTRESSES: (f32, f32) = (3.0, 7.0);
/// The size of the ribs on them, as a share of their own.
const RIBS: f32 = 0.6;
/// Metres by which the water is deeper under a cliff.
const SCOUR: f32 = 1.8;
/// Samples that are passed over together, far from the shore.
const RUN: usize = 64;

pub(super) fn raise(canvas: &Canvas, amount: f32, land: &mut Grid, spacing: usize) {
    let coarse = on_canvas(canvas, land, spacing);
    let fetch = canvas.scaled(FETCH.0, FETCH.1);
    let (inland, (water, behind)) = rayon::join(
        || canvas.blur(&canvas.distance(&coarse), SHORE_BLUR * canvas.cell as f32),
        || {
            let water = canvas.blur(&grid::map(&coarse, |height| f32::from(height <= 0.0)), fetch);
            (
                water,
                canvas.blur(&grid::map(&coarse, |height| height.max(0.0)), BACKING_BLUR * fetch),
            )
        },
    );
    let tall = canvas.scaled(HEIGHT.0, HEIGHT.1)
        * lerp(HEIGHT_BY_SETTING[0], HEIGHT_BY_SETTING[1], amount);
    // High ground behind a shore makes a cliff likelier, and taller.
    let backing = grid::from_cells([&{ behind }, &water], |[behind, water]| {
        behind / (1.0 - water).max(LEAST_BACKING_LAND)
    });
    let exposure = grid::from_cells([&water, &backing], move |[water, backing]| {
        water + BACKING_EXPOSURE * smoothstep(0.0, FULL_BACKING * tall, backing)
    });
    let band = SHORE_BAND * canvas.cell as f32;
    let weight = grid::map(&inland, move |metres| f32::from(metres.abs() < band));
    let least = grid::quantile(&exposure, 1.0 - MOST_SHORE * amount, |x, y| weight[[y, x]] > 0.0);

    // What each stretch of shore has is spread inland, so that the clifftop is a headland and no wall.
    let heights = grid::from_cells(
        [&weight, &{ exposure }, &{ water }, &{ backing }],
        #[inline(always)]
        move |[weight, exposure, water, backing]| {
            let is_cliff = smoothstep(least - CLIFF_ENDS[0], least + CLIFF_ENDS[1], exposure)
                * smoothstep(LEAST_EXPOSURE, 2.0 * LEAST_EXPOSURE, water);
            weight
                * is_cliff
                * lerp(
                    HEIGHT_BY_BACKING[0],
                    HEIGHT_BY_BACKING[1],
                    smoothstep(BACKINGS[0] * tall, BACKINGS[1] * tall, backing),
                )
        },
    );
    let (mut cliffs, weight) =
        (canvas.blur(&heights, SPREAD * fetch), canvas.blur(&weight, SPREAD * fetch));
    grid::combine(&mut cliffs, &weight, |sum, weight| tall * sum / (weight + FAINT_SHORE));
    let cliffs = canvas.blur(&cliffs, TOP_BLUR * fetch);

    let buttresses = crate::engine::Perlin::new(canvas.seed, "buttresses", BUTTRESSES.1, 2, RIBS);
    let reach = REACH * fetch;
    // Only a closure that is an argument can take an attribute.
    let raised = std::convert::identity(
        #[inline(always)]
        move |height: f32, [metres, cliff, back]: [f32; 3]| {
            if metres.abs() >= reach {
                return height;
            }
            if height <= 0.0 {
                return height.min(lerp(
                    height,
                    height.min(-SCOUR),
                    (cliff / tall).min(1.0) * smoothstep(0.0, FACE, -metres),
                ));
            }
            // Ground that is already higher than the cliff is left as it is.
            let wanted =
                cliff * cliff / (cliff + ALREADY_HIGH * height + height * height / (2.0 * tall));
            height
                + wanted
                    * smoothstep(0.0, FACE, metres - back)
                    * smoothstep(reach, WHOLE_TOP * reach, metres)
        },
    );
    let inland = Rows::at_cell_size(&inland, canvas.cell, spacing);
    let cliffs = Rows::Linear(&cliffs, canvas.cell / spacing);
    grid::rows_beside(land, [&inland, &cliffs], |y, row, [inland, cliffs]| {
        for (first, run) in (0..).step_by(RUN).zip(row.chunks_mut(RUN)) {
            let (inland, cliffs) = (&inland[first..][..run.len()], &cliffs[first..][..run.len()]);
            if !inland.iter().fold(false, |any, metres| any | (metres.abs() < reach)) {
                continue;
            }
            let mut backs = [0.0; RUN];
            for x in (0..run.len()).filter(|&x| {
                (run[x] > 0.0) & (inland[x] < FACE + BUTTRESSES.0) & (cliffs[x] != 0.0)
            }) {
                let noise = buttresses.at(((first + x) * spacing) as f32, (y * spacing) as f32);
                backs[x] = BUTTRESSES.0 * (0.5 + noise).clamp(0.0, 1.0);
            }
            grid::update_run_beside(run, [inland, cliffs, &backs], &raised);
        }
    });
}
