//! Gullies, cut where rain would gather on the ground as it is.

use super::{texture::Texture, tiles::Window};
use crate::{
    base::{
        grid::{self, Grid, Rows},
        math::smoothstep,
        random::mix,
    },
    land::drainage::Drainage,
};

/// Metres between the nodes on which the rain runs.
const CELL: usize = 2;
/// Metres beyond the stroke from which water is followed. By then a gully is as deep as it gets.
pub(super) const HALO: usize = 16;
/// The areas in m² at which a gully begins, and at which it is deepest.
const AREAS: [f32; 2] = [12.0, 120.0];
/// Metres of that depth, on a slope of 45°.
const DEPTH: f32 = 6.5;
/// The rise per metre of a gully's sides.
const SIDES: f32 = 0.55;
/// The bumps that gather the water on an even slope, in metres on a slope of 45°.
const GATHERING: f32 = 16.0;
/// A gully takes at most this share of the ground's height above the water.
const DEEPEST: f32 = 0.6;
/// Cells of blur on the gullies.
const BLUR: f32 = 0.6;

/// The window's heights with gullies in them. Level ground, and ground under water, stay.
pub(super) fn cut(window: &Window, water: f32, bumps: &Texture) -> Grid {
    let ground = grid::at_cell_size(&window.heights, 1, CELL);
    let (rows, columns) = ground.dim();
    let on_land = |x: usize, y: usize| (window.corner.x + CELL * x, window.corner.y + CELL * y);
    let mut slopes = grid::slopes(&ground);
    grid::update(&mut slopes, |_, _, slope| (slope / CELL as f32).min(1.0));
    let mut uneven = bumps.window(on_land(0, 0), CELL, columns, rows);
    grid::combine_all(&mut uneven, [&ground, &slopes], |bump, [ground, slope]| {
        ground + GATHERING * slope * bump
    });
    let facts = |y: usize, is_outlet: &mut [bool], jitter: &mut [u16]| {
        for (is_outlet, &height) in is_outlet.iter_mut().zip(grid::row(&ground, y as isize)) {
            *is_outlet = (y == 0) | (y + 1 == rows) | (height <= water);
        }
        (is_outlet[0], is_outlet[columns - 1]) = (true, true);
        // The jitter belongs to the place, so two windows agree where they meet.
        for (x, jitter) in jitter.iter_mut().enumerate() {
            let (east, north) = on_land(x, y);
            *jitter = mix(east as u64, north as u64) as u16;
        }
    };
    let drainage = Drainage::of(&uneven, facts);

    let mut depths =
        drainage.map(|area, _| smoothstep(AREAS[0], AREAS[1], area * (CELL * CELL) as f32).sqrt());
    grid::combine(&mut depths, &slopes, |share, slope| DEPTH * slope * share);
    drainage.zero_outlets(&mut depths);
    let fades = drainage.map(|_, step| SIDES * (CELL as f32 * step));
    let (fades, slopes) = (grid::cells(&fades), grid::cells(&slopes));
    drainage
        .climb(&mut depths, |at, own, below| own.max((below - fades[at]).min(DEPTH * slopes[at])));
    let depths = grid::blur(&depths, BLUR);
    let mut eroded = window.heights.clone();
    grid::update_beside(
        &mut eroded,
        [&Rows::at_cell_size(&depths, CELL, 1)],
        move |height, [depth]| height - depth.min(DEEPEST * (height - water)).max(0.0),
    );
    eroded
}
