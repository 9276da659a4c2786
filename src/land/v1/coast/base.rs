//! The sea floor and the beaches: the ground that the hills stand on.

use rayon::prelude::*;

use super::{RIM_WIDTH, Shore};
use crate::{
    Coast,
    base::{
        grid::{self, Grid, RowBuffer, Rows},
        math::{lerp, shoulder, smoothstep, soft_min},
    },
    land::{finish::heights::SEA_DEPTH, geometry::canvas::Canvas},
};

/// Metres down to the shelf: deep enough for a boat.
const SHELF_DEPTH: f32 = 3.5;
/// Metres that the ground climbs at the waterline, and over how many. Rivers cross this too, so it is
/// low: the rest of a beach is left to erosion, which lets them cut through.
pub(in crate::land) const BEACH_HEIGHT: f32 = 0.12;
const SHORTEST_CLIMB: f32 = 6.0;
/// Metres that the ground climbs slowly behind the beach, which keeps the lowland dry.
const BACKSHORE_HEIGHT: f32 = 0.95;
/// On a plan this fine, in metres, the waterline needs no second drawing.
const SMOOTH_PLAN_CELL: f32 = 2.0;
/// On a coarser one it is drawn again for about so many of the plan's cells to either side, and wholly for this share
/// of that.
const REDRAWN_CELLS: f32 = 3.0;
const WHOLLY_REDRAWN: f32 = 0.3;

impl Shore {
    /// The width of the beach in metres: broad on some shores, next to nothing under the headlands.
    pub(in crate::land) fn beach_width(
        &self,
        canvas: &Canvas,
        coast: &Coast,
        hilliness: &Grid,
    ) -> Grid {
        /// The power of the land's size by which beaches widen.
        const GROWTH: f32 = 0.25;
        /// Metres from one broad stretch to the next on a 256 m region, and their growth with the land.
        const STRETCHES: (f32, f32) = (70.0, 0.4);
        /// In usual widths: a lowland beach, what a unit of noise adds to it, and what the highest hills take.
        const ON_LOWLAND: f32 = 1.15;
        const UNEVENNESS: f32 = 2.0;
        const LOST_TO_HILLS: f32 = 1.5;
        /// Metres of the narrowest beach.
        const NARROWEST: f32 = 2.0;

        let (usual, mut width) = (
            canvas.scaled(coast.beach, GROWTH),
            canvas.noise("beach", canvas.scaled(STRETCHES.0, STRETCHES.1), 2),
        );
        grid::combine(&mut width, hilliness, |noise, hills| {
            (usual * (ON_LOWLAND + UNEVENNESS * noise - LOST_TO_HILLS * hills)).max(NARROWEST)
        });
        width
    }

    /// The sea floor and the beaches: the ground that the hills stand on.
    pub(in crate::land) fn base(&self, canvas: &Canvas, coast: &Coast, beach_width: &Grid) -> Grid {
        /// The power of the land's size by which the shelf widens.
        const SHELF_GROWTH: f32 = 0.55;
        /// The width of the banks on the sea floor, in widths of the shelf.
        const BANK_WIDTH: f32 = 1.2;
        /// The share by which a usual bank widens the shallows, and the most.
        const USUAL_BANK: f32 = 0.22;
        const MOST_BANK: f32 = 0.55;
        /// The blur on the distance from the shore, and how far out that has taken over, in widths of the shelf.
        const OFFSHORE_BLUR: f32 = 0.16;
        const BLURRED_BEYOND: f32 = 0.3;
        /// Widths of the shelf from the shore between which the floor drops to the open sea's.
        const DROP_OFF: [f32; 2] = [0.2, 1.5];
        /// A bank brings that drop nearer, this many times as strongly as it widens the shallows.
        const BANK_DROP_OFF: f32 = 1.1;
        /// The backshore climbs over this many widths of the beach, taken as at least so many of the recipe's.
        const BACKSHORE_WIDTH: f32 = 3.6;
        const LEAST_BEACH: f32 = 1.2;
        /// Metres of depth over which the floor is rounded into a reef's limit.
        const REEF_EASING: f32 = 4.0;
        /// The blur on the distance to a sea rim in widths of the shelf, and the most times that it may lengthen it.
        const RIM_BLUR: f32 = 0.1;
        const MOST_RIM_STRETCH: f32 = 1.5;
        /// Widths of the rim that are taken off that distance, so that all of the rim is level.
        const RIM_CLEARANCE: f32 = 1.5;
        /// The shares of the way from the shore to the rim between which the floor falls to it.
        const RIM_FALL: [f32; 2] = [0.15, 1.0];

        let shelf = canvas.scaled(coast.shelf, SHELF_GROWTH);
        let banks = canvas.field("banks", BANK_WIDTH * shelf);
        // Blurred, the distance has no creases halfway between two shores.
        let offshore = canvas.blur(&self.distance, OFFSHORE_BLUR * shelf);
        let room = canvas.blur(&canvas.room, RIM_BLUR * shelf);
        canvas.grid(|x, y| {
            let (inland, bank) =
                (self.distance[[y, x]], (USUAL_BANK * banks[[y, x]]).clamp(-MOST_BANK, MOST_BANK));
            if inland > 0.0 {
                let backshore =
                    BACKSHORE_WIDTH * beach_width[[y, x]].max(LEAST_BEACH * coast.beach);
                return beach(inland) + BACKSHORE_HEIGHT * smoothstep(0.0, backshore, inland);
            }
            let out = lerp(
                -inland,
                -offshore[[y, x]].min(0.5 * inland),
                smoothstep(0.0, BLURRED_BEYOND * shelf, -inland),
            );
            let shallows = shallows(coast, out, bank);
            let mut depth = lerp(
                shallows,
                SEA_DEPTH,
                smoothstep(DROP_OFF[0], DROP_OFF[1], out / shelf * (1.0 + BANK_DROP_OFF * bank)),
            );
            if let Some(limit) = &self.depth_limit {
                depth = soft_min(depth, limit[[y, x]], limit[[y, x]].min(REEF_EASING));
            }
            if coast.outline.has_sea_rim() {
                let to_rim = (room[[y, x]].min(MOST_RIM_STRETCH * canvas.room[[y, x]])
                    - RIM_CLEARANCE * RIM_WIDTH)
                    .max(0.0);
                depth = lerp(
                    depth,
                    SEA_DEPTH,
                    smoothstep(RIM_FALL[0], RIM_FALL[1], out / (out + to_rim).max(1e-6)),
                );
            }
            -depth
        })
    }
}

/// The sea floor and the beaches on the final samples. The ground bends sharply at the waterline, which a
/// coarse plan would turn into scallops, so there it is drawn again from the smooth distance.
pub(in crate::land) struct FineBase<'a> {
    coast: &'a Coast,
    planned: Rows<'a>,
    /// Metres to the waterline, and how far to either side of it the ground is drawn again.
    pub(in crate::land) inland: Rows<'a>,
    reach: f32,
}

impl<'a> FineBase<'a> {
    /// From what [`Shore::base`] has planned, for nodes `cell` metres apart.
    pub(in crate::land) fn new(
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

    pub(in crate::land) fn at(&self, x: usize, y: usize) -> f32 {
        self.redrawn(self.planned.at(x, y), self.inland.at(x, y))
    }

    /// Replaces each value by `change(value, the base there)`.
    pub(in crate::land) fn combine_into(
        &self,
        values: &mut Grid,
        change: impl Fn(f32, f32) -> f32 + Sync,
    ) {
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
    /// Far out they near this many times the shelf's depth, and have half of that at this share of its width.
    const DEEPEST: f32 = 1.35;
    const HALF_DEEP_AT: f32 = 0.4;

    DEEPEST * SHELF_DEPTH * out / (out + HALF_DEEP_AT * coast.shelf * (1.0 + bank))
}
