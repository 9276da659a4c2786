//! What recipe version 2 can add to land of any kind: ledges, cliffs, creeks and open sea sides.

mod cliffs;
mod ledges;
mod open_sea;
mod streams;

use super::{Footprint, Progress, canvas::Canvas, finish, heights};
use crate::{
    Recipe, Sides,
    grid::{self, Grid},
};

/// Finishes land that has evolved, and brings it to the recipe's heights. Its samples are `spacing` metres apart.
pub(crate) fn finish_evolved(
    land: &mut Grid,
    recipe: &Recipe,
    footprint: &Footprint,
    spacing: usize,
    progress: Progress,
) {
    let canvas = Canvas::new(footprint, &recipe.engine, recipe.seed);
    carve(&canvas, recipe, land, spacing, progress);
    if spacing == 1 {
        finish::fill_hollows(land);
    }
    let lowest = heights::settle(land, recipe, recipe.sea() == Sides::ALL);
    open_sea::clear(&canvas, recipe, recipe.sea(), lowest, land, spacing);
    keep_within(land, lowest, recipe.max_height);
}

/// Adds any features that the recipe asks for to land that is otherwise finished.
pub(crate) fn add_features(
    land: &mut Grid,
    recipe: &Recipe,
    footprint: &Footprint,
    spacing: usize,
    progress: Progress,
) {
    let sea = recipe.coast.sea.unwrap_or(Sides::NONE);
    if sea == Sides::NONE
        && [recipe.rock.strata, recipe.coast.cliffs, recipe.erosion.streams] == [0.0; 3]
    {
        return;
    }
    let (canvas, water) = (Canvas::new(footprint, &recipe.engine, recipe.seed), recipe.water);
    let (low, high) = grid::extremes(land);
    grid::update(land, |_, _, height| height - water);
    carve(&canvas, recipe, land, spacing, progress);
    // The features may have moved a top that the recipe has set.
    let top = grid::extremes(land).1;
    let scale = if recipe.max_height.is_some() && top > 0.0 && high > water {
        (high - water) / top
    } else {
        1.0
    };
    let lowest =
        recipe.min_height.unwrap_or(low.min(heights::sea_floor(water, open_sea::depth_of(sea))));
    grid::update(land, |_, _, height| water + height.min(0.0) + scale * height.max(0.0));
    open_sea::clear(&canvas, recipe, sea, lowest, land, spacing);
    keep_within(land, lowest, recipe.max_height);
}

/// Neither a creek's bed nor a rounding error may pass the asked heights.
fn keep_within(land: &mut Grid, lowest: f32, highest: Option<f32>) {
    grid::update(land, |_, _, height| height.max(lowest).min(highest.unwrap_or(f32::MAX)));
}

/// Here heights are metres above the water.
fn carve(canvas: &Canvas, recipe: &Recipe, land: &mut Grid, spacing: usize, progress: Progress) {
    if recipe.rock.strata > 0.0 {
        ledges::expose(canvas, recipe, land, spacing);
    }
    if recipe.coast.cliffs > 0.0 {
        cliffs::raise(canvas, recipe.coast.cliffs, land, spacing);
    }
    progress(0.85);
    if recipe.erosion.streams > 0.0 {
        streams::cut(canvas, recipe.erosion.streams, land, spacing);
    }
    progress(0.9);
}

/// The land on the canvas's nodes.
fn on_canvas(canvas: &Canvas, land: &Grid, spacing: usize) -> Grid {
    thinned(land, canvas.cell / spacing)
}

/// Every `step`th sample, as nodes that run from edge to edge.
fn thinned(land: &Grid, step: usize) -> Grid {
    let (rows, columns) = land.dim();
    grid::from_fn(columns / step + 1, rows / step + 1, |x, y| {
        land[[(y * step).min(rows - 1), (x * step).min(columns - 1)]]
    })
}
