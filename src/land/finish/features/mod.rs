//! What recipe version 2 can add to land of any kind: ledges, cliffs, creeks and open sea sides.

mod cliffs;
mod ledges;
mod open_sea;
mod streams;

use super::{heights, rock::Strata};
use crate::{
    Sides,
    base::{
        Progress,
        grid::{self, Grid},
        random::seed_for,
    },
    land::{
        drainage::{RowFacts, down_to_zero},
        geometry::{canvas::Canvas, footprint::Footprint},
        settings::{Levels, Shaping},
    },
};
pub(in crate::land) use open_sea::clear_the_sea;

/// Adds any features that the recipe asks for to land that is otherwise finished.
pub(in crate::land) fn add_features(
    land: &mut Grid,
    shaping: &Shaping,
    levels: Levels,
    footprint: &Footprint,
    spacing: usize,
    progress: Progress,
) {
    let sea = shaping.coast.sea.unwrap_or(Sides::NONE);
    if sea == Sides::NONE
        && [shaping.rock.strata, shaping.coast.cliffs, shaping.erosion.streams] == [0.0; 3]
    {
        return;
    }
    let (canvas, water) = (Canvas::new(footprint, &shaping.engine, shaping.seed), levels.water);
    let (low, high) = grid::extremes(land);
    grid::update(land, |_, _, height| height - water);
    expose_rock(&canvas, shaping, None, land, spacing);
    cut_creeks(&canvas, shaping.erosion.streams, land, spacing, progress);
    // The features may have moved a top that the recipe has set.
    let top = grid::extremes(land).1;
    let scale = if levels.max_height.is_some() && top > 0.0 && high > water {
        (high - water) / top
    } else {
        1.0
    };
    let lowest =
        levels.min_height.unwrap_or(low.min(heights::sea_floor(water, open_sea::depth_of(sea))));
    grid::update(land, |_, _, height| water + height.min(0.0) + scale * height.max(0.0));
    clear_the_sea(&canvas, levels, sea, lowest, land, spacing);
}

/// Here and below, heights are metres above the water. A caller that has made the `rock` need not wait for it again.
pub(in crate::land) fn expose_rock(
    canvas: &Canvas,
    shaping: &Shaping,
    rock: Option<Strata>,
    land: &mut Grid,
    spacing: usize,
) {
    if shaping.rock.strata > 0.0 {
        let rock = rock.unwrap_or_else(|| Strata::new(canvas, shaping.rock.beds));
        ledges::expose(canvas, shaping.rock.strata, &rock, land, spacing);
    }
    if shaping.coast.cliffs > 0.0 {
        cliffs::raise(canvas, shaping.coast.cliffs, land, spacing);
    }
}

pub(in crate::land) fn cut_creeks(
    canvas: &Canvas,
    amount: f32,
    land: &mut Grid,
    spacing: usize,
    progress: Progress,
) {
    progress(0.85);
    if amount > 0.0 {
        streams::cut(canvas, amount, land, spacing);
    }
    progress(0.9);
}

/// The streams of today run down to the level of the sea.
pub(in crate::land) fn stream_ends<'a>(
    canvas: &Canvas,
    heights: &'a Grid,
) -> impl RowFacts + use<'a> {
    down_to_zero(heights, seed_for(canvas.seed, "streams"))
}

/// The land on the canvas's nodes.
pub(in crate::land) fn on_canvas(canvas: &Canvas, land: &Grid, spacing: usize) -> Grid {
    grid::thinned(land, canvas.cell / spacing)
}
