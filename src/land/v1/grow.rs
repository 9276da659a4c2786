//! Growing land from an outline or a sketch: coast, relief, erosion, finish.

use rayon::prelude::*;

use super::{
    coast::{BEACH_HEIGHT, FineBase, Shore},
    erosion::{self, Eroded, Ground, Schedule},
    relief,
    sketch::Sketch,
    weathering,
};
use crate::{
    Form, Outline, Recipe,
    base::{
        Progress,
        grid::{self, Grid, RowBuffer},
        math::{lerp, shoulder, smoothstep},
    },
    land::{
        drainage,
        finish::{
            heights::{self, SEA_DEPTH},
            terraces,
        },
        geometry::{canvas::Canvas, footprint::Footprint},
    },
};

/// Below this amount of erosion, raw fractal ground shows through.
const FULLY_ERODED: f32 = erosion::LEAST_AMOUNT;
/// Metres above the water at which terraces begin, which spares the beach.
const TERRACE_FOOT: f32 = 0.8;
/// The hills are whole where the ground under them has climbed this many beach heights.
const HILLS_WHOLE: f32 = 1.1;

/// The heights above the water over the footprint's rectangle, `spacing` metres apart. Any spacing but 1 gives a draft.
pub(crate) fn grow(
    recipe: &Recipe,
    footprint: &Footprint,
    sketch: Option<&Sketch>,
    spacing: usize,
    progress: Progress,
) -> Grid {
    let canvas = Canvas::new(footprint, &recipe.engine, recipe.seed);
    let drawn = sketch.map(|sketch| sketch.trace(&canvas, recipe));
    let (shore, hilliness) = drawn.unwrap_or_else(|| {
        let shore = match recipe.coast.sea {
            Some(sea) => Shore::with_sea(&canvas, &recipe.coast, sea),
            None => Shore::from_outline(&canvas, &recipe.coast),
        };
        let hilliness = relief::hilliness(&canvas, &recipe.relief, &shore);
        (shore, hilliness)
    });
    let beach_width = shore.beach_width(&canvas, &recipe.coast, &hilliness);
    let drains_over_the_rim =
        recipe.coast.outline == Outline::Lakes || grid::extremes(&shore.distance).0 > 0.0;
    let ground = relief::ground(
        &canvas,
        &recipe.relief,
        &shore,
        &hilliness,
        &beach_width,
        drains_over_the_rim,
    );
    let finest = footprint.finest_cell().max(spacing);
    progress(0.1);

    // Much of erosion is one long walk, which leaves a core free for the sea floor.
    let (Eroded { heights: mut hills, spare }, base) = rayon::join(
        || hills(recipe, &canvas, &ground, finest, &|share| progress(lerp(0.1, 0.85, share))),
        || shore.base(&canvas, &recipe.coast, &beach_width),
    );
    progress(0.88);
    let base = FineBase::new(&canvas, &recipe.coast, &shore, &base, finest);
    let cap = (recipe.relief.plateau > 0.0)
        .then(|| grid::quantile(&hills, 1.0 - recipe.relief.plateau, |x, y| base.at(x, y) > 0.0));
    if let Some(cap) = cap {
        terraces::cut_plateau(&mut hills, cap);
    }
    terraces::terrace_and_smooth(&mut hills, recipe, finest, TERRACE_FOOT, cap);
    if recipe.smooth > 0.0 {
        // Smoothing spreads the hills out to the waterline, where they would end in a bank.
        let fade = |hill, inland| hill * shoulder(inland / (2.0 * recipe.smooth));
        grid::rows_mut(&mut hills).for_each_init(RowBuffer::default, |buffer, (y, row)| {
            grid::combine_run(row, base.inland.row(y, buffer), &fade);
        });
    }
    // The hills fade out on the beach, so the waterline is the smooth one that was planned.
    base.combine_into(&mut hills, |hill, base| {
        base.max(-SEA_DEPTH) + hill.max(0.0) * smoothstep(0.0, HILLS_WHOLE * BEACH_HEIGHT, base)
    });
    drop(base);
    progress(0.92);
    if drains_over_the_rim
        && recipe.erosion.amount >= FULLY_ERODED
        && recipe.relief.form == Form::Hills
    {
        // Mainland rivers are long and nearly level, and smoothing dams them here and there.
        drainage::fill_hollows(&mut hills);
    }

    let (width, height) = footprint.size();
    let land = if finest == spacing {
        grid::crop_into(spare, &{ hills }, width / spacing, height / spacing)
    } else {
        drop(spare);
        let doubled = grid::double(&{ hills });
        grid::crop_corner(doubled, width / spacing, height / spacing)
    };
    progress(0.96);
    land
}

/// Brings what [`grow`] gave to the recipe's water and heights.
pub(crate) fn settle_grown(
    land: &mut Grid,
    recipe: &Recipe,
    footprint: &Footprint,
    spacing: usize,
) {
    let rim = || footprint.rim().map(|(x, y)| [y / spacing, x / spacing]);
    let has_sea_rim = recipe.coast.outline.has_sea_rim() && rim().all(|at| land[at] < 0.0);
    let lowest = heights::settle(land, recipe, has_sea_rim);
    if has_sea_rim {
        rim().for_each(|at| land[at] = lowest);
    }
}

fn hills(
    recipe: &Recipe,
    canvas: &Canvas,
    ground: &Ground,
    finest: usize,
    progress: Progress,
) -> Eroded {
    /// Metres over which ridges are worn down at a setting of 1 on a 256 m region, and their growth with the land.
    const ROUNDING: (f32, f32) = (5.0, 0.12);
    /// Raw ground has this share of the heights that erosion starts from.
    const RAW_HEIGHT: f32 = 0.6;
    /// The width and the usual height in metres of the crags on it.
    const CRAG_WIDTH: f32 = 32.0;
    const CRAG_HEIGHT: f32 = 1.6;
    /// They shrink towards the shore, and are half as high where those heights are so many metres.
    const HALF_CRAGS_AT: f32 = 12.0;

    let amount = recipe.erosion.amount;
    let eroded = || {
        let eroded = erosion::erode(
            ground,
            &recipe.erosion,
            &Schedule {
                breadth: canvas.breadth,
                finest: canvas.footprint.finest_cell(),
                last: finest,
                seed: recipe.seed,
            },
            progress,
        );
        weathering::weather(
            eroded,
            canvas.scaled(ROUNDING.0, ROUNDING.1) * recipe.erosion.rounding / finest as f32,
            finest,
        )
    };
    if amount >= FULLY_ERODED {
        return eroded();
    }
    let eroded = (amount > 0.0).then(|| eroded().heights);
    let mut raw = canvas.field_at(finest, "crags", CRAG_WIDTH);
    grid::combine(
        &mut raw,
        &grid::at_cell_size(&ground.start, ground.cell, finest),
        |crag, height| {
            RAW_HEIGHT * height + CRAG_HEIGHT * crag * height / (height.abs() + HALF_CRAGS_AT)
        },
    );
    if let Some(eroded) = &eroded {
        grid::combine(&mut raw, eroded, |raw, eroded| lerp(raw, eroded, amount / FULLY_ERODED));
    }
    Eroded { heights: raw, spare: eroded.unwrap_or_default() }
}
