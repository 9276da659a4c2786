//! Erosion on one grid.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{
    ground::{Bounds, Ground, LOWLAND_STEEPNESS},
    law::Law,
    outlets::Outlets,
};
use crate::{
    base::{
        grid::{self, Grid, RowBuffer, Rows},
        math::{lerp, vectorised},
        random::{RowNoise, offset},
    },
    land::drainage::{Network, OUTLET, cells_in, step_length},
};

/// The share of each new solution that is taken. More makes the valleys jump about.
const UPDATE: f32 = 0.4;
/// The bumps that seed new gullies after doubling, as a share of one cell's rise.
const SEED_BUMPS: f32 = 0.12;
/// How far the rim stands above the ground inside it, as a share of one cell's rise.
const RIM_RISE: f32 = 0.03;
/// The rim opens no higher than its steepness climbs in so many cells. Higher up it would leave a shaft.
const HIGHEST_OPENING: f32 = 3.0;
/// A floor that is a cell wide counts this many times over, so that narrower ones are level too.
const FLOOR_GAIN: f32 = 1.5;
/// Cells over which a floor's edge is blurred, and the gain that makes up for what that takes from its middle.
const FLOOR_EDGE: f32 = 0.8;
const BLURRED_FLOOR_GAIN: f32 = 1.3;

/// Memory for the finest grid, which the coarser ones use first.
pub(super) struct Workspace {
    network: Network,
    /// Each cell's drainage area as a whole number, and then in its place the height that balances that flow.
    pub(super) balanced: Grid,
}

impl Workspace {
    pub(super) fn new(width: usize, height: usize) -> Self {
        Self { network: Network::new(width, height), balanced: grid::zeros(width, height) }
    }
}

pub(super) struct Level<'a> {
    law: &'a Law,
    cell: f32,
    pub(super) steepness: Rows<'a>,
    bounds: Option<Bounds<Cow<'a, Grid>>>,
    outlets: Outlets,
    /// Of each cell's jitter, which is the same in every round so that the valleys can settle.
    seed: u64,
}

impl<'a> Level<'a> {
    pub(super) fn new(
        ground: &'a Ground,
        law: &'a Law,
        cell: usize,
        heights: &Grid,
        steepness: Rows<'a>,
        seed: u64,
    ) -> Self {
        let here = |values| grid::at_cell_size(values, ground.cell, cell);
        let (shore, (height, width)) =
            (Rows::at_cell_size(&ground.shore, ground.cell, cell), heights.dim());
        let outlets = Outlets::new(width, height, |y, buffer, row| {
            row.iter_mut()
                .zip(shore.row(y, buffer))
                .for_each(|(outlet, &metres)| *outlet = metres <= 0.0);
            let stride = if y == 0 || y == height - 1 { 1 } else { width - 1 };
            for (x, outlet) in row.iter_mut().enumerate().step_by(stride) {
                let is_low = heights[[y, x]] < HIGHEST_OPENING * ground.open_rim * cell as f32;
                *outlet |= is_low
                    && ground.steepness[[y * cell / ground.cell, x * cell / ground.cell]]
                        < ground.open_rim;
            }
        });
        let bounds = ground
            .bounds
            .as_ref()
            .map(|bounds| Bounds { floor: here(&bounds.floor), ceiling: here(&bounds.ceiling) });
        Self { law, cell: cell as f32, steepness, bounds, outlets, seed }
    }

    pub(super) fn add_bumps(&self, heights: &mut Grid) {
        vectorised! {
            fn bump_row(heights: &mut [f32], jitter: &[i16], steepness: &[f32], rise: f32) {
                for ((height, jitter), steepness) in heights.iter_mut().zip(jitter).zip(steepness) {
                    // The low byte, which the choice of receiver hardly depends on.
                    *height += offset(jitter.swap_bytes(), rise * steepness.min(1.0));
                }
            }
        }
        let buffers = || (RowNoise::new(self.seed), RowBuffer::default());
        grid::rows_mut(heights).for_each_init(buffers, |(noise, buffer), (y, row)| {
            let jitter = noise.row(0, y as isize, row.len());
            bump_row(row, jitter, self.steepness.row(y, buffer), SEED_BUMPS * self.cell);
        });
        self.restrain(heights);
    }

    /// One round: moves `heights` towards the balance of their own flow. Given the `natural` steepness,
    /// it lays floors in that for the rounds to come.
    pub(super) fn improve(
        &mut self,
        heights: &mut Grid,
        work: &mut Workspace,
        natural: Option<&Grid>,
    ) {
        self.route(heights, work);
        let floored = natural.map(|natural| self.with_floors(natural, work));
        self.balance(work);
        grid::combine(&mut work.balanced, heights, |balanced, old| lerp(old, balanced, UPDATE));
        grid::blur_3x3(&work.balanced, self.law.creep(self.cell), heights);
        self.restrain(heights);
        if let Some(floored) = floored {
            self.steepness = Rows::Whole(Cow::Owned(floored));
        }
    }

    /// Holds the heights within their bounds, or else the outlets at the water.
    fn restrain(&self, heights: &mut Grid) {
        if let Some(bounds) = &self.bounds {
            grid::combine(heights, &bounds.floor, f32::max);
            grid::combine(heights, &bounds.ceiling, f32::min);
            return;
        }
        // The rim stays above the ground inside it, or rivers would run dead straight along it.
        let (rows, width) = heights.dim();
        for (rim, inside) in grid::rim_and_inside(width, rows) {
            let steepness = self.steepness.at(rim[1], rim[0]);
            heights[rim] =
                heights[rim].max(heights[inside] + RIM_RISE * self.cell * steepness.min(1.0));
        }
        grid::rows_mut(heights)
            .for_each(|(y, row)| self.outlets.within(y).for_each(|run| row[run].fill(0.0)));
    }

    /// Leaves each cell's drainage area in the workspace.
    pub(super) fn route(&self, heights: &Grid, work: &mut Workspace) {
        let width = heights.ncols();
        grid::reshape(&mut work.balanced, width, heights.nrows());
        let facts = |y: usize, is_outlet: &mut [bool], jitter: &mut [u16]| {
            is_outlet.fill(false);
            self.outlets.within(y).for_each(|run| is_outlet[run].fill(true));
            let (land, mut noise) = (self.outlets.land(y), RowNoise::new(self.seed));
            let numbers = noise.row(land.start as isize, y as isize, land.len());
            jitter[land].copy_from_slice(bytemuck::cast_slice(numbers));
        };
        work.network.route(
            heights,
            facts,
            bytemuck::cast_slice_mut(grid::cells_mut(&mut work.balanced)),
        );
    }

    /// Turns the areas into the heights that would carry just that flow.
    pub(super) fn balance(&mut self, work: &mut Workspace) {
        let Workspace { network, balanced } = work;
        let (law, cell, width, direction) =
            (self.law, self.cell, balanced.ncols(), network.direction());
        let Some(bounds) = &self.bounds else {
            // Each cell's own rise is found first, which leaves only a sum for the walk upstream.
            grid::rows_mut(balanced).for_each_init(RowBuffer::default, |buffer, (y, row)| {
                let (land, direction) = (self.outlets.land(y), &direction[y * width..]);
                let steepness = self.steepness.part_of_row(y, land.clone(), buffer);
                areas_to_rises(law, cell, &direction[land.clone()], steepness, &mut row[land]);
                self.outlets.within(y).for_each(|run| row[run].fill(0.0));
            });
            network.sink().into_iter().for_each(|sink| grid::cells_mut(balanced)[sink] = 0.0);
            return network.climb(grid::cells_mut(balanced), |_, rise, below| rise + below);
        };
        // A larger river cuts nearer to the floor, and valley sides climb from it until they meet the ceiling.
        let (floor, ceiling) = (grid::cells(&bounds.floor), grid::cells(&bounds.ceiling));
        grid::update(balanced, |x, y, area| {
            let at = y * width + x;
            lerp(floor[at], ceiling[at], law.gentling(square_metres(area, cell)).sqrt())
        });
        let steepness = grid::cells(self.steepness.whole());
        network.climb(grid::cells_mut(balanced), |at, own, below| {
            let climbed = below + step_length(direction[at]) * cell * law.slope(steepness[at], 1.0);
            own.min(climbed).max(floor[at])
        });
    }

    /// The `natural` steepness, flattened beside the present rivers. Going through the steepness, and
    /// not straight to the heights, leaves no walls between two valleys.
    fn with_floors(&self, natural: &Grid, work: &Workspace) -> Grid {
        let (law, cell, width, direction) =
            (self.law, self.cell, natural.ncols(), work.network.direction());
        // Metres of floor still to cross, walking away from the river.
        let mut floor = grid::zeros(width, natural.nrows());
        grid::rows_mut(&mut floor).for_each(|(y, widths)| {
            let [areas, steepness] =
                [&work.balanced, natural].map(|grid| grid::row(grid, y as isize));
            for (((own, &to), &area), &steepness) in
                widths.iter_mut().zip(&direction[y * width..]).zip(areas).zip(steepness)
            {
                let area = square_metres(area, cell);
                if to != OUTLET && law.has_a_floor(area) {
                    *own = law.floor_width(steepness, area);
                }
            }
        });
        work.network.climb(grid::cells_mut(&mut floor), |at, own, below| {
            own.max(below - cell * step_length(direction[at]))
        });
        grid::update(&mut floor, |_, _, metres| (FLOOR_GAIN * metres / cell).min(1.0));
        let mut steepness = grid::blur(&floor, FLOOR_EDGE);
        grid::combine(&mut steepness, natural, |floor, natural| {
            lerp(natural, natural.min(LOWLAND_STEEPNESS), (BLURRED_FLOOR_GAIN * floor).min(1.0))
        });
        steepness
    }
}

/// `area` holds the bits of a count of cells, each `cell` metres wide.
#[inline(always)]
fn square_metres(area: f32, cell: f32) -> f32 {
    cells_in(area.to_bits()) as i32 as f32 * (cell * cell)
}

vectorised! {
    /// Replaces each area of a row by the metres that its cell stands above its receiver.
    fn areas_to_rises(law: &Law, cell: f32, direction: &[u8], steepness: &[f32], values: &mut [f32]) {
        // The table is read in a loop of its own, which leaves the other two to vector instructions.
        values.iter_mut().for_each(|value| *value = f32::from_bits(Law::entry(square_metres(*value, cell))));
        values.iter_mut().for_each(|value| *value = law.gentling_at(value.to_bits()));
        for ((value, &to), &steepness) in values.iter_mut().zip(direction).zip(steepness) {
            *value = step_length(to) * cell * law.limited(steepness * *value);
        }
    }
}
