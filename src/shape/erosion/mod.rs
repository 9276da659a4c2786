//! Steady-state stream-power erosion, solved from coarse grids to fine.
//!
//! Where uplift and erosion balance, a river's slope falls as a power of the area that it drains
//! (Flint's law). So with the flow known, heights follow by walking upstream from the outlets. Flow
//! and heights are found in turn until they agree, and the grid is then doubled.

mod law;
mod level;
#[cfg(test)]
mod tests;

use super::Progress;
use crate::{
    Erosion,
    engine::Perlin,
    grid::{self, Grid},
    math::lerp,
    random::{mix, seed_for},
};
use law::Law;
use level::Level;

/// The rise per metre of lowland and of valley floors: well inside the 8° that a house needs.
pub(super) const LOWLAND_STEEPNESS: f32 = 0.07;
/// Valley floors are laid on grids at least this many times coarser than the result, which keeps their edges smooth.
const FINEST_FLOORS: usize = 4;

/// The most cells that a valley is bent aside on each grid.
const SWAY: f32 = 1.7;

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
    /// Water also leaves over the rim, wherever that is low and its steepness is below this.
    pub(super) open_rim: f32,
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
    /// Metres between the nodes of the finished land.
    pub(super) finest: usize,
    /// The same for the result. A draft stops on a coarser grid, with the large valleys already in place.
    pub(super) last: usize,
    pub(super) seed: u64,
}

pub(super) fn erode(
    ground: &Ground,
    settings: &Erosion,
    schedule: &Schedule,
    progress: Progress,
) -> Grid {
    let (law, finest) = (Law::new(settings, schedule.girth), schedule.finest);
    let mut cell = ((schedule.girth / 32.0) as usize).next_power_of_two().clamp(8, 256);
    let mut heights = grid::at_cell_size(&ground.start, ground.cell, cell).into_owned();
    // The steepness with the valley floors of the level before.
    let mut floored: Option<Grid> = None;
    loop {
        let seed = mix(seed_for(schedule.seed, "erosion"), cell as u64);
        let natural = || grid::at_cell_size(&ground.steepness, ground.cell, cell);
        if cell > 2 * finest {
            sway(&mut heights, floored.as_mut(), seed);
        }
        let mut level = Level::new(
            ground,
            &law,
            cell,
            &heights,
            floored.take().unwrap_or_else(|| natural().into_owned()),
            seed,
        );
        level.add_bumps(&mut heights);
        let share = (finest * finest) as f32 / (cell * cell) as f32;
        progress(0.25 * share);
        let rounds = match cell / finest {
            1 => 2,
            // A draft's last grid costs the most, and its first rounds do the most.
            _ if cell == schedule.last => 3,
            2 => 3,
            4 => 6,
            _ => 8,
        };
        for round in 1..=rounds {
            level.improve(&mut heights);
            if law.lays_floors() && cell >= FINEST_FLOORS * finest && round == 2 {
                level.lay_floors(&natural());
            }
            progress(share * lerp(0.25, 1.0, round as f32 / rounds as f32));
        }
        if cell <= schedule.last {
            return heights;
        }
        let steepness = { level }.steepness;
        floored = law.lays_floors().then(|| grid::double(&steepness));
        (heights, cell) = (grid::double(&heights), cell / 2);
    }
}

/// Bends grids by about a cell. Valleys from a coarser grid run along its axes and diagonals, and this makes them wind.
pub(super) fn sway(heights: &mut Grid, steepness: Option<&mut Grid>, seed: u64) {
    let (rows, columns) = heights.dim();
    let [east, north] = ["sway east", "sway north"]
        .map(|axis| Perlin::new(seed, axis, 5.0, 1, 0.5).grid(columns, rows));
    let source =
        |x: usize, y: usize| (x as f32 + SWAY * east[[y, x]], y as f32 + SWAY * north[[y, x]]);
    *heights = grid::from_fn(columns, rows, |x, y| {
        let (x, y) = source(x, y);
        grid::sample_cubic(heights, x, y)
    });
    if let Some(steepness) = steepness {
        *steepness = grid::from_fn(columns, rows, |x, y| {
            let (x, y) = source(x, y);
            grid::sample_linear(steepness, x, y)
        });
    }
}
