//! Gullies, cut where rain would gather on the ground as it is.

use super::{texture::Texture, tiles::Window};
use crate::{
    base::{
        grid::{self, Grid},
        math::{length, smoothstep},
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
    let slopes = grid::from_fn(columns, rows, |x, y| {
        let (east, north) = grid::gradient(&ground, x, y);
        (length(east, north) / CELL as f32).min(1.0)
    });
    let uneven = grid::from_fn(columns, rows, |x, y| {
        let (east, north) = on_land(x, y);
        ground[[y, x]] + GATHERING * slopes[[y, x]] * bumps.at(east, north)
    });
    let nodes = || (0..rows).flat_map(|y| (0..columns).map(move |x| (x, y)));
    let is_outlet: Vec<bool> = nodes()
        .map(|(x, y)| {
            x == 0 || y == 0 || x + 1 == columns || y + 1 == rows || ground[[y, x]] <= water
        })
        .collect();
    // The jitter belongs to the place, so two windows agree where they meet.
    let jitter: Vec<u16> =
        nodes().map(|(x, y)| on_land(x, y)).map(|(x, y)| mix(x as u64, y as u64) as u16).collect();
    let drainage = Drainage::of(&uneven, &is_outlet, &jitter);

    let mut depths = grid::zeros(columns, rows);
    let (cut, slopes) = (grid::cells_mut(&mut depths), grid::cells(&slopes));
    drainage.walk_upstream(|at, receiver| {
        let area = (drainage.area[at] as usize * CELL * CELL) as f32;
        let own = DEPTH * slopes[at] * smoothstep(AREAS[0], AREAS[1], area).sqrt();
        let metres = CELL as f32 * drainage.step_length(at);
        cut[at] = own.max((cut[receiver] - SIDES * metres).min(DEPTH * slopes[at]));
    });
    let depths = grid::double(&grid::blur(&depths, BLUR));
    let mut eroded = window.heights.clone();
    grid::update(&mut eroded, |x, y, height| {
        height - depths[[y, x]].min(DEEPEST * (height - water)).max(0.0)
    });
    eroded
}
