//! Where land meets water: the shoreline, the beaches and the sea floor.

mod flood;
mod forms;
mod outline;
mod ring;
mod river;
mod sea_sides;

use rayon::prelude::*;

use super::canvas::Canvas;
use crate::{
    Coast, Outline,
    grid::{self, Grid, RowBuffer, Rows},
    math::{lerp, shoulder, smoothstep, soft_min},
};

/// Metres from the water down to the open sea floor.
pub(super) const SEA_DEPTH: f32 = 12.0;
/// Metres down to the shelf: deep enough for a boat.
const SHELF_DEPTH: f32 = 3.5;
/// Metres that the ground climbs at the waterline, and over how many. Rivers cross this too, so it is
/// low: the rest of a beach is left to erosion, which lets them cut through.
pub(super) const BEACH_HEIGHT: f32 = 0.12;
const SHORTEST_CLIMB: f32 = 6.0;
/// Metres that the ground climbs slowly behind the beach, which keeps the lowland dry.
const BACKSHORE_HEIGHT: f32 = 0.95;
/// On a plan this fine, in metres, the waterline needs no second drawing.
const SMOOTH_PLAN_CELL: f32 = 2.0;
/// On a coarser one it is drawn again for about so many of the plan's cells to either side, and wholly for this share of that.
const REDRAWN_CELLS: f32 = 3.0;
const WHOLLY_REDRAWN: f32 = 0.3;
/// Metres along a sea rim that are level floor.
const RIM_WIDTH: f32 = 2.0;

pub(super) struct Shore {
    /// Metres to the waterline; negative at sea.
    pub(super) distance: Grid,
    /// The greatest depth in metres, where a reef keeps the water shallow.
    depth_limit: Option<Grid>,
}

impl Shore {
    pub(super) fn from_outline(canvas: &Canvas, coast: &Coast) -> Self {
        let (mut potential, depth_limit) = outline::potential(canvas, coast);
        let land = coast.land.unwrap_or(0.5);
        // The share of the area that the water has risen over, and the least area in m² of a lake.
        let (drowned, least_lake) = match coast.outline {
            Outline::Island | Outline::Islands => {
                (0.5 * land.min(0.95 - land), 0.03 * canvas.girth * canvas.girth)
            }
            Outline::Lakes => (0.9 * (1.0 - land).min(0.4 * land), canvas.scaled(350.0, 0.8)),
            _ => (0.0, canvas.scaled(300.0, 1.0)),
        };
        let waterline = |potential: &mut Grid, land: f32| {
            sink_to_share(canvas, potential, land);
            flood::fill_ponds(potential, least_lake as usize / (canvas.cell * canvas.cell));
        };
        if drowned > 0.0 {
            waterline(&mut potential, land + (drowned * coast.ruggedness).min(0.7 * (1.0 - land)));
            potential = flood::ancient_land(canvas, canvas.distance(&potential));
        }
        waterline(&mut potential, land);
        let mut distance = shoreline(canvas, &potential, land);
        if coast.outline.has_sea_rim() {
            grid::combine(&mut distance, &canvas.room, |inland, room| {
                inland.min(room - 2.0 * RIM_WIDTH)
            });
        }
        Self { distance, depth_limit }
    }

    /// A natural shore near the one that was drawn, where `drawn` crosses zero.
    pub(super) fn from_drawing(canvas: &Canvas, coast: &Coast, drawn: &Grid) -> Self {
        let drawn = canvas.distance(drawn);
        let is_dry: Vec<bool> = grid::survey(&drawn)
            .filter(|&(x, y)| canvas.room[[y, x]] >= 0.0)
            .map(|(x, y)| drawn[[y, x]] > 0.0)
            .collect();
        let land = coast
            .land
            .unwrap_or(is_dry.iter().filter(|dry| **dry).count() as f32 / is_dry.len() as f32);
        let leeway = canvas.scaled(10.0, 0.9) * coast.ruggedness;
        let mut grown = canvas.bend("drawing", 6.0 * leeway.max(1.0), 1.7 * leeway).cubic(&drawn);
        sink_to_share(canvas, &mut grown, land);
        // The land grows a little, and is flooded back.
        grid::combine(&mut grown, &canvas.field("coves", 3.0 * leeway), |inland, cove| {
            inland + leeway * (1.3 + 0.4 * cove.clamp(-2.0, 2.0))
        });
        let mut potential = flood::ancient_land(canvas, grown);
        // Whatever was drawn well inside the shore stays land, and well outside it stays water.
        grid::combine(&mut potential, &drawn, |height, inland| {
            height + 0.25 * (inland - inland.clamp(-0.3 * leeway, 1.2 * leeway))
        });
        sink_to_share(canvas, &mut potential, land);
        Self { distance: shoreline(canvas, &potential, land), depth_limit: None }
    }

    /// The width of the beach in metres: broad on some shores, next to nothing under the headlands.
    pub(super) fn beach_width(&self, canvas: &Canvas, coast: &Coast, hilliness: &Grid) -> Grid {
        let (usual, mut width) =
            (canvas.scaled(coast.beach, 0.25), canvas.noise("beach", canvas.scaled(70.0, 0.4), 2));
        grid::combine(&mut width, hilliness, |noise, hills| {
            (usual * (1.15 + 2.0 * noise - 1.5 * hills)).max(2.0)
        });
        width
    }

    /// The sea floor and the beaches: the ground that the hills stand on.
    pub(super) fn base(&self, canvas: &Canvas, coast: &Coast, beach_width: &Grid) -> Grid {
        let shelf = canvas.scaled(coast.shelf, 0.55);
        let banks = canvas.field("banks", 1.2 * shelf);
        // Blurred, the distance has no creases halfway between two shores.
        let offshore = canvas.blur(&self.distance, 0.16 * shelf);
        let room = canvas.blur(&canvas.room, 0.1 * shelf);
        canvas.grid(|x, y| {
            let (inland, bank) = (self.distance[[y, x]], (0.22 * banks[[y, x]]).clamp(-0.55, 0.55));
            if inland > 0.0 {
                let backshore = 3.6 * beach_width[[y, x]].max(1.2 * coast.beach);
                return beach(inland) + BACKSHORE_HEIGHT * smoothstep(0.0, backshore, inland);
            }
            let out = lerp(
                -inland,
                -offshore[[y, x]].min(0.5 * inland),
                smoothstep(0.0, 0.3 * shelf, -inland),
            );
            let shallows = shallows(coast, out, bank);
            let mut depth =
                lerp(shallows, SEA_DEPTH, smoothstep(0.2, 1.5, out / shelf * (1.0 + 1.1 * bank)));
            if let Some(limit) = &self.depth_limit {
                depth = soft_min(depth, limit[[y, x]], limit[[y, x]].min(4.0));
            }
            if coast.outline.has_sea_rim() {
                let to_rim =
                    (room[[y, x]].min(1.5 * canvas.room[[y, x]]) - 1.5 * RIM_WIDTH).max(0.0);
                depth =
                    lerp(depth, SEA_DEPTH, smoothstep(0.15, 1.0, out / (out + to_rim).max(1e-6)));
            }
            -depth
        })
    }
}

/// The sea floor and the beaches on the final samples. The ground bends sharply at the waterline, which a
/// coarse plan would turn into scallops, so there it is drawn again from the smooth distance.
pub(super) struct FineBase<'a> {
    coast: &'a Coast,
    planned: Rows<'a>,
    /// Metres to the waterline, and how far to either side of it the ground is drawn again.
    pub(super) inland: Rows<'a>,
    reach: f32,
}

impl<'a> FineBase<'a> {
    /// From what [`Shore::base`] has planned, for nodes `cell` metres apart.
    pub(super) fn new(
        canvas: &Canvas,
        coast: &'a Coast,
        shore: &'a Shore,
        planned: &'a Grid,
        cell: usize,
    ) -> Self {
        Self {
            coast,
            planned: Rows::at_cell_size(planned, canvas.cell, cell),
            inland: Rows::at_cell_size(&shore.distance, canvas.cell, cell),
            reach: REDRAWN_CELLS * (canvas.cell as f32 - SMOOTH_PLAN_CELL),
        }
    }

    pub(super) fn at(&self, x: usize, y: usize) -> f32 {
        self.redrawn(self.planned.at(x, y), self.inland.at(x, y))
    }

    /// Replaces each value by `change(value, the base there)`.
    pub(super) fn combine_into(&self, values: &mut Grid, change: impl Fn(f32, f32) -> f32 + Sync) {
        const RUN: usize = 32;
        let buffers = || (RowBuffer::default(), RowBuffer::default(), Vec::new());
        grid::rows_mut(values).for_each_init(buffers, |(planned, inland, base), (y, row)| {
            self.planned.row(y, planned).clone_into(base);
            for (base, inland) in base.chunks_mut(RUN).zip(self.inland.row(y, inland).chunks(RUN)) {
                if inland.iter().fold(false, |any, inland| any | (inland.abs() < self.reach)) {
                    grid::combine_run(base, inland, &|planned, inland| {
                        self.redrawn(planned, inland)
                    });
                }
            }
            grid::combine_run(row, base, &change);
        });
    }

    #[inline(always)]
    fn redrawn(&self, planned: f32, inland: f32) -> f32 {
        if inland.abs() >= self.reach {
            return planned;
        }
        let exact = if inland > 0.0 { beach(inland) } else { -shallows(self.coast, -inland, 0.0) };
        lerp(exact, planned, smoothstep(WHOLLY_REDRAWN * self.reach, self.reach, inland.abs()))
    }
}

fn beach(inland: f32) -> f32 {
    BEACH_HEIGHT * shoulder(inland / SHORTEST_CLIMB)
}

/// The depth `out` metres from the shore. A `bank` above 0 makes it shallower.
fn shallows(coast: &Coast, out: f32, bank: f32) -> f32 {
    1.35 * SHELF_DEPTH * out / (out + 0.4 * coast.shelf * (1.0 + bank))
}

/// Metres to where the potential crosses zero, adjusted to leave the `land` share dry.
fn shoreline(canvas: &Canvas, potential: &Grid, land: f32) -> Grid {
    // Waves round off corners, and wash away specks of land and puddles.
    let mut distance = canvas.blur(&canvas.distance(potential), 0.7 * canvas.cell as f32);
    sink_to_share(canvas, &mut distance, land);
    distance
}

/// Shifts `values` so that the `land` share of them is above zero.
fn sink_to_share(canvas: &Canvas, values: &mut Grid, land: f32) {
    let level = if land < 1.0 {
        canvas.quantile(values, 1.0 - land)
    } else {
        grid::extremes(values).0 - 100.0
    };
    grid::update(values, |_, _, value| value - level);
}
