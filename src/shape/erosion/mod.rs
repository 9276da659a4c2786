//! Steady-state stream-power erosion, solved from coarse grids to fine.
//!
//! Where uplift and erosion balance, a river's slope falls as a power of the area that it drains
//! (Flint's law). So with the flow known, heights follow by walking upstream from the outlets. Flow
//! and heights are found in turn until they agree, and the grid is then doubled.

mod law;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use rayon::prelude::*;

use super::{
    Progress,
    drainage::{Drainage, OUTLET, STEP_LENGTH},
};
use crate::{
    Erosion,
    grid::{self, Grid},
    math::lerp,
    random::{RowNoise, mix, offset, seed_for},
};
use law::Law;

/// The share of each new solution that is taken. More makes the valleys jump about.
const UPDATE: f32 = 0.4;
/// The bumps that seed new gullies after doubling, as a share of one cell's rise.
const SEED_BUMPS: f32 = 0.12;

/// What erosion works on. Every grid has nodes `cell` metres apart.
pub(super) struct Ground {
    pub(super) cell: usize,
    /// Zero or less where water leaves the land.
    pub(super) shore: Grid,
    /// The rise per metre where no river runs.
    pub(super) steepness: Grid,
    /// The first heights, which decide where the main rivers run.
    pub(super) start: Grid,
    /// A shape to keep.
    pub(super) bounds: Option<Bounds<Grid>>,
    /// Whether water also leaves over the rim. This needs bounds, which give the rim its height.
    pub(super) open_rim: bool,
}

/// Ridges reach no higher than the ceiling, and valleys cut no deeper than the floor.
pub(super) struct Bounds<G> {
    pub(super) floor: G,
    pub(super) ceiling: G,
}

/// How the work is spread over the grids.
pub(super) struct Schedule {
    /// About how wide the land is, in metres.
    pub(super) girth: f32,
    /// Metres between the nodes of the result.
    pub(super) finest: usize,
    pub(super) seed: u64,
}

pub(super) fn erode(
    ground: &Ground,
    settings: &Erosion,
    schedule: &Schedule,
    progress: Progress,
) -> Grid {
    let law = Law::new(settings, schedule.girth);
    let mut cell = ((schedule.girth / 32.0) as usize).next_power_of_two().clamp(8, 256);
    let mut heights = grid::at_cell_size(&ground.start, ground.cell, cell).into_owned();
    loop {
        let rounds = match cell / schedule.finest {
            1 => 2,
            2 => 3,
            4 => 5,
            _ => 8,
        };
        let mut level =
            Level::new(ground, &law, cell, mix(seed_for(schedule.seed, "erosion"), cell as u64));
        level.add_bumps(&mut heights);
        let share = (schedule.finest * schedule.finest) as f32 / (cell * cell) as f32;
        for round in 1..=rounds {
            level.improve(&mut heights);
            progress(share * lerp(0.25, 1.0, round as f32 / rounds as f32));
        }
        drop(level);
        if cell == schedule.finest {
            return heights;
        }
        (heights, cell) = (grid::double(&heights), cell / 2);
    }
}

/// The problem on one grid.
struct Level<'a> {
    law: &'a Law,
    cell: f32,
    steepness: Cow<'a, Grid>,
    bounds: Option<Bounds<Cow<'a, Grid>>>,
    is_outlet: Vec<bool>,
    /// Fixed for the whole level, so that the valleys can settle.
    luck: Vec<u16>,
    drainage: Drainage,
    /// The heights that balance the present flow.
    balanced: Grid,
    /// Metres of flat valley floor still to cross, walking away from the river.
    floor_left: Vec<f32>,
}

impl<'a> Level<'a> {
    fn new(ground: &'a Ground, law: &'a Law, cell: usize, seed: u64) -> Self {
        let here = |values| grid::at_cell_size(values, ground.cell, cell);
        let shore = here(&ground.shore);
        let (height, width) = shore.dim();
        let (mut is_outlet, mut luck) =
            (grid::zeroed(width * height), grid::zeroed(width * height));
        grid::numbered_rows(&mut is_outlet, width).for_each(|(y, row)| {
            row.iter_mut()
                .zip(grid::row(&shore, y as isize))
                .for_each(|(outlet, &metres)| *outlet = metres <= 0.0);
            if ground.open_rim {
                let stride = if y == 0 || y == height - 1 { 1 } else { width - 1 };
                row.iter_mut().step_by(stride).for_each(|outlet| *outlet = true);
            }
        });
        grid::numbered_rows(&mut luck, width).for_each_init(
            || RowNoise::new(seed),
            |noise, (y, row)| {
                row.copy_from_slice(bytemuck::cast_slice(noise.row(0, y as isize, width)));
            },
        );
        Self {
            law,
            cell: cell as f32,
            steepness: here(&ground.steepness),
            bounds: ground.bounds.as_ref().map(|bounds| Bounds {
                floor: here(&bounds.floor),
                ceiling: here(&bounds.ceiling),
            }),
            is_outlet,
            luck,
            drainage: Drainage::new(width, height),
            // The shore's memory is free for reuse.
            balanced: shore.into_owned(),
            floor_left: grid::zeroed(width * height),
        }
    }

    fn add_bumps(&self, heights: &mut Grid) {
        let width = heights.ncols();
        grid::rows_mut(heights).for_each(|(y, row)| {
            for ((height, &luck), steepness) in row
                .iter_mut()
                .zip(&self.luck[y * width..])
                .zip(grid::row(&self.steepness, y as isize))
            {
                // The low byte, which the choice of receiver hardly depends on.
                *height += offset(luck.swap_bytes() as i16, SEED_BUMPS * self.cell * steepness);
            }
        });
        self.restrain(heights);
    }

    fn improve(&mut self, heights: &mut Grid) {
        self.drainage.route(heights, &self.is_outlet, &self.luck);
        self.balance();
        grid::combine(&mut self.balanced, heights, |balanced, old| lerp(old, balanced, UPDATE));
        grid::blur_3x3(&self.balanced, self.law.creep(self.cell), heights);
        self.restrain(heights);
    }

    /// Holds the heights within their bounds, or else the outlets at the water.
    fn restrain(&self, heights: &mut Grid) {
        if let Some(bounds) = &self.bounds {
            grid::combine(heights, &bounds.floor, f32::max);
            grid::combine(heights, &bounds.ceiling, f32::min);
            return;
        }
        let width = heights.ncols();
        grid::rows_mut(heights).for_each(|(y, row)| {
            row.iter_mut()
                .zip(&self.is_outlet[y * width..])
                .for_each(|(height, &outlet)| *height = if outlet { 0.0 } else { *height });
        });
    }

    /// Walks upstream from the outlets, climbing at each cell the slope that its drainage area allows.
    fn balance(&mut self) {
        let (law, cell_area, steps) =
            (self.law, self.cell * self.cell, self.drainage.index_steps());
        let (direction, area) = (&self.drainage.direction[..], &self.drainage.area[..]);
        let (balanced, floor_left) =
            (grid::cells_mut(&mut self.balanced), &mut self.floor_left[..]);
        let steepness = grid::cells(&self.steepness);
        let bounds = self
            .bounds
            .as_ref()
            .map(|bounds| (grid::cells(&bounds.floor), grid::cells(&bounds.ceiling)));
        floor_left.fill(0.0);
        match bounds {
            None => balanced.fill(0.0),
            // The larger the river that leaves over the rim, the deeper its notch.
            Some((floor, ceiling)) => balanced
                .par_iter_mut()
                .enumerate()
                .filter(|(cell, _)| direction[*cell] == OUTLET)
                .for_each(|(cell, height)| {
                    *height = lerp(
                        floor[cell],
                        ceiling[cell],
                        law.river(area[cell] as f32 * cell_area).gentling,
                    );
                }),
        }
        let lengths = STEP_LENGTH.map(|cells| cells * self.cell);
        for &cell in self.drainage.downstream_order().iter().rev() {
            let cell = cell as usize;
            let way = usize::from(direction[cell] & 7);
            let receiver = cell.wrapping_add(steps[way]);
            let step = law.step(
                steepness[cell],
                area[cell] as f32 * cell_area,
                lengths[way],
                floor_left[receiver],
            );
            let height = balanced[receiver] + step.rise;
            floor_left[cell] = step.floor_left;
            balanced[cell] = bounds
                .map_or(height, |(floor, ceiling)| height.max(floor[cell]).min(ceiling[cell]));
        }
    }
}
