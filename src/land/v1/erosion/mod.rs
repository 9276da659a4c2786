//! Steady-state stream-power erosion, solved from coarse grids to fine.
//!
//! Where uplift and erosion balance, a river's slope falls as a power of the area that it drains
//! (Flint's law). So with the flow known, heights follow by walking upstream from the outlets. Flow
//! and heights are found in turn until they agree, and the grid is then doubled.

mod ground;
mod law;
mod level;
mod outlets;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use crate::{
    Erosion,
    base::{
        Progress,
        grid::{self, Grid, Rows},
        math::lerp,
        random::{mix, seed_for},
    },
    land::drainage::{first_cell, sway},
};
pub(in crate::land) use ground::{Bounds, Ground, LOWLAND_STEEPNESS};
pub(in crate::land) use law::LEAST_AMOUNT;
use law::Law;
use level::{Level, Workspace};

/// Valley floors are laid on grids at least this many times coarser than the result, which keeps their edges smooth.
const FINEST_FLOORS: usize = 4;
/// They are laid in this round, once the rivers have found their way.
const FLOOR_ROUND: usize = 2;

/// How the work is spread over the grids.
pub(in crate::land) struct Schedule {
    /// About how wide the land is, in metres.
    pub(in crate::land) breadth: f32,
    /// Metres between the nodes of the finished land.
    pub(in crate::land) finest: usize,
    /// The same for the result. A draft stops on a coarser grid, with the large valleys already in place.
    pub(in crate::land) last: usize,
    pub(in crate::land) seed: u64,
}

pub(in crate::land) struct Eroded {
    pub(in crate::land) heights: Grid,
    /// Memory for as many again, which costs the next step less than fresh memory does.
    pub(in crate::land) spare: Grid,
}

pub(in crate::land) fn erode(
    ground: &Ground,
    settings: &Erosion,
    schedule: &Schedule,
    progress: Progress,
) -> Eroded {
    let (law, finest) = (Law::new(settings, schedule.breadth), schedule.finest);
    let mut cell = first_cell(schedule.breadth);
    let mut heights = grid::at_cell_size(&ground.start, ground.cell, cell).into_owned();
    let last_nodes = |first: usize| (first - 1) * (cell / schedule.last).max(1) + 1;
    let mut work = Workspace::new(last_nodes(heights.ncols()), last_nodes(heights.nrows()));
    // The steepness with the valley floors of the level before.
    let mut floored: Option<Rows> = None;
    loop {
        let seed = mix(seed_for(schedule.seed, "erosion"), cell as u64);
        if cell > 2 * finest {
            sway(&mut heights, floored.as_mut().map(|rows| rows.whole().to_mut()), seed);
        }
        let mut steepness = floored
            .take()
            .unwrap_or_else(|| Rows::at_cell_size(&ground.steepness, ground.cell, cell));
        if cell > schedule.last {
            steepness.whole();
        }
        let mut level = Level::new(ground, &law, cell, &heights, steepness, seed);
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
            let lays_floors =
                law.lays_floors() && cell >= FINEST_FLOORS * finest && round == FLOOR_ROUND;
            let natural =
                lays_floors.then(|| grid::at_cell_size(&ground.steepness, ground.cell, cell));
            level.improve(&mut heights, &mut work, natural.as_deref());
            progress(share * lerp(0.25, 1.0, round as f32 / rounds as f32));
        }
        if cell <= schedule.last {
            return Eroded { heights, spare: work.balanced };
        }
        let coarse = std::mem::take({ level }.steepness.whole().to_mut());
        floored = law.lays_floors().then_some(Rows::Doubled(Cow::Owned(coarse)));
        (heights, cell) = (grid::double(&heights), cell / 2);
    }
}
