//! Erosion is solved on a coarse grid first, and then on finer ones.

use crate::{
    base::grid::{Bend, Grid},
    engine::Perlin,
};

/// About so many cells span the land on the first grid, which has them from 8 to 256 m wide.
const FIRST_CELLS: f32 = 32.0;
const FIRST_CELL: (usize, usize) = (8, 256);
/// The most cells that a valley is bent aside on each grid, and the cells from one bend to the next.
const SWAY: f32 = 1.7;
const SWAY_WAVELENGTH: f32 = 5.0;

/// Metres between the nodes of the first grid, for land that is `breadth` metres wide.
pub(in crate::land) fn first_cell(breadth: f32) -> usize {
    ((breadth / FIRST_CELLS) as usize).next_power_of_two().clamp(FIRST_CELL.0, FIRST_CELL.1)
}

/// Bends grids by about a cell. Valleys from a coarser grid run along its axes and diagonals, and this makes them wind.
pub(in crate::land) fn sway(heights: &mut Grid, steepness: Option<&mut Grid>, seed: u64) {
    let (rows, columns) = heights.dim();
    let [east, north] = ["sway east", "sway north"]
        .map(|axis| Perlin::new(seed, axis, SWAY_WAVELENGTH, 1, 0.5).grid(columns, rows));
    let bend = Bend { east, north, reach: SWAY };
    *heights = bend.cubic(heights);
    if let Some(steepness) = steepness {
        *steepness = bend.linear(steepness);
    }
}
