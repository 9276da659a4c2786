//! FROZEN: the generator of recipe version 2. Saved recipes rely on every bit that it gives.
//!
//! It makes land with a history: rock is raised, rivers cut it, the water rises over it, and sediment settles.
//! Until the last step, heights are metres above the water.

mod caprock;
mod creep;
mod flood;
mod floors;
mod frame;
mod layouts;
mod levels;
mod painted;
mod plan;
mod river;
mod sediment;
mod shore;
mod uplift;
mod washes;
mod wear;

use super::{
    drainage,
    finish::{features, heights, rock::Strata, terraces},
    geometry::{border::Edge, canvas::Canvas},
    settings::{Levels, Shaping},
    v1::sketch::Sketch,
};
use crate::{
    Sides,
    base::{
        Progress,
        grid::{self, Grid},
        math::lerp,
    },
    recipe::Landform,
};
pub(in crate::land) use painted::Painted;
use plan::Plan;

/// The heights above the water over the canvas's rectangle, `spacing` metres apart. Any spacing but 1 gives a draft.
pub(in crate::land) fn evolve(
    canvas: &Canvas,
    shaping: &Shaping,
    landform: Landform,
    sketch: Option<&Sketch>,
    neighbours: &[Edge],
    spacing: usize,
    progress: Progress,
) -> Grid {
    let plan = || Plan::new(canvas, shaping, landform, sketch, neighbours);
    let mut land = grow(canvas, shaping, plan, neighbours, spacing, progress);
    if spacing == 1 {
        drainage::fill_hollows(&mut land);
    }
    land
}

/// Brings what [`evolve`] gave to the recipe's water and heights.
pub(in crate::land) fn settle_evolved(
    land: &mut Grid,
    sea: Sides,
    levels: Levels,
    canvas: &Canvas,
    spacing: usize,
) {
    let lowest = heights::settle(land, levels, sea == Sides::ALL);
    features::clear_the_sea(canvas, levels, sea, lowest, land, spacing);
}

/// The heights above the water that a painted plan leads to. They may have hollows.
pub(in crate::land) fn evolve_painted(
    canvas: &Canvas,
    shaping: &Shaping,
    painted: Painted,
    spacing: usize,
    progress: Progress,
) -> Grid {
    grow(canvas, shaping, || Plan::painted(canvas, painted), &[], spacing, progress)
}

fn grow(
    canvas: &Canvas,
    shaping: &Shaping,
    plan: impl FnOnce() -> Plan + Send,
    neighbours: &[Edge],
    spacing: usize,
    progress: Progress,
) -> Grid {
    /// The share of the work that is reported as done after each step.
    const RAISED: f32 = 0.1;
    const ERODED: f32 = 0.5;
    const FLOODED: f32 = 0.55;
    const SETTLED: f32 = 0.65;
    const FINISHED: f32 = 0.75;

    // Rivers shape nothing finer than this. The shore and the rock beds are drawn on the final samples.
    let finest = canvas.cell / 2;
    let cell = finest.max(spacing);
    let (plan, (grain, rock)) = rayon::join(plan, || {
        let rock = Strata::new(canvas, shaping.rock.beds);
        (uplift::Grain::new(canvas, shaping, &rock), rock)
    });
    let ground = uplift::raise(canvas, shaping, &plan, grain, neighbours);
    progress(RAISED);
    // The coarse grids of erosion keep only one thread busy.
    let (mut land, noise) = rayon::join(
        || {
            wear::erode(canvas, shaping, &{ ground }, &rock, (finest, cell), &|share| {
                progress(lerp(RAISED, ERODED, share))
            })
        },
        || shore::Noise::new(canvas, &shaping.coast, cell),
    );
    let inland = flood::flood(canvas, shaping, &plan, &mut land, cell);
    progress(FLOODED);
    // A painter has said where the lowland and the summits are.
    if plan.painted.is_none() {
        sediment::settle(canvas, shaping, plan.exits.as_ref(), &mut land, &inland, cell);
        floors::keep_room_to_build(canvas, shaping, plan.deepening, &mut land, &inland, cell);
        floors::keep_a_summit(canvas, &shaping.relief, &mut land);
    }
    let caprock = caprock::Caprock::new(canvas, &shaping.relief, &rock, &land, cell);
    progress(SETTLED);
    shore::lay_the_floor(canvas, &shaping.coast, &plan, noise, &mut land, &inland, cell);
    // Blurs and terraces also read the nodes on the north and east edges, which are no samples of this land.
    let edge = usize::from(caprock.is_some() || shaping.terraces > 0 || shaping.smooth > 0.0);
    let (width, height) = canvas.footprint.size();
    let (columns, rows) = (width / spacing, height / spacing);
    let size = (columns + edge, rows + edge);
    let mut land = shore::finish(
        canvas,
        &shaping.coast,
        &plan,
        [&{ land }, &{ inland }],
        (cell, spacing),
        size,
    );
    if let Some(caprock) = caprock {
        caprock.shape(canvas, &mut land, spacing);
    }
    terraces::terrace_and_smooth(&mut land, shaping, spacing, levels::LOWLAND_HEIGHT, None);
    progress(FINISHED);

    let mut land = grid::crop_corner(land, columns, rows);
    features::expose_rock(canvas, shaping, Some(rock), &mut land, spacing);
    washes::cut(canvas, plan.exits.as_ref(), &mut land, spacing);
    features::cut_creeks(canvas, shaping.erosion.streams, &mut land, spacing, progress);
    land
}
