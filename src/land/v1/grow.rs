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
    Erosion, Form, Outline,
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
        geometry::{
            canvas::{Canvas, Offing},
            footprint::Footprint,
        },
        settings::{Levels, Shaping},
    },
    recipe::V1Shape,
};

/// Below this amount of erosion, raw fractal ground shows through.
const FULLY_ERODED: f32 = erosion::LEAST_AMOUNT;
/// Metres above the water at which terraces begin, which spares the beach.
const TERRACE_FOOT: f32 = 0.8;
/// The hills are whole where the ground under them has climbed this many beach heights.
const HILLS_WHOLE: f32 = 1.1;

/// Where the shore comes from.
pub(in crate::land) enum Shoreline<'a> {
    Drawn(&'a Sketch),
    Shaped(V1Shape, Option<&'a Offing>),
}

/// The heights above the water over the footprint's rectangle, `spacing` metres apart. Any spacing but 1 gives a draft.
pub(in crate::land) fn grow(
    shaping: &Shaping,
    footprint: &Footprint,
    shoreline: Shoreline,
    spacing: usize,
    progress: Progress,
) -> Grid {
    let mut canvas = Canvas::new(footprint, &shaping.engine, shaping.seed);
    let (shore, hilliness) = match shoreline {
        Shoreline::Drawn(sketch) => sketch.trace(&canvas, &shaping.coast, &shaping.relief),
        Shoreline::Shaped(shape, offing) => {
            if let Some(offing) = offing {
                canvas = canvas.around(&offing.to_kept);
            }
            let inshore = offing.map(|offing| canvas.short_of(&offing.to_open_water));
            let plan = inshore.as_ref().unwrap_or(&canvas);
            let shore = match shaping.coast.sea {
                Some(sea) => Shore::with_sea(plan, shape, &shaping.coast, sea),
                None => Shore::from_outline(plan, shape, &shaping.coast),
            };
            let hilliness = relief::hilliness(&canvas, &shaping.relief, &shore);
            (shore, hilliness)
        }
    };
    let beach_width = shore.beach_width(&canvas, &shaping.coast, &hilliness);
    let drains_over_the_rim =
        shaping.coast.outline == Outline::Lakes || grid::extremes(&shore.distance).0 > 0.0;
    let ground = relief::ground(
        &canvas,
        &shaping.relief,
        &shore,
        &hilliness,
        &beach_width,
        drains_over_the_rim,
    );
    let finest = footprint.finest_cell().max(spacing);
    progress(0.1);

    // Much of erosion is one long walk, which leaves a core free for the sea floor.
    let (Eroded { heights: mut hills, spare }, base) = rayon::join(
        || {
            hills(&shaping.erosion, &canvas, &ground, finest, &|share| {
                progress(lerp(0.1, 0.85, share))
            })
        },
        || shore.base(&canvas, &shaping.coast, &beach_width),
    );
    progress(0.88);
    let base = FineBase::new(&canvas, &shaping.coast, &shore, &base, finest);
    let cap = (shaping.relief.plateau > 0.0)
        .then(|| grid::quantile(&hills, 1.0 - shaping.relief.plateau, |x, y| base.at(x, y) > 0.0));
    if let Some(cap) = cap {
        terraces::cut_plateau(&mut hills, cap);
    }
    terraces::terrace_and_smooth(&mut hills, shaping, finest, TERRACE_FOOT, cap);
    if shaping.smooth > 0.0 {
        // Smoothing spreads the hills out to the waterline, where they would end in a bank.
        let fade = |hill, inland| hill * shoulder(inland / (2.0 * shaping.smooth));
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
        && shaping.erosion.amount >= FULLY_ERODED
        && shaping.relief.form == Form::Hills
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
pub(in crate::land) fn settle_grown(
    land: &mut Grid,
    outline: Outline,
    levels: Levels,
    footprint: &Footprint,
    spacing: usize,
) {
    let rim = || footprint.rim().map(|(x, y)| [y / spacing, x / spacing]);
    let has_sea_rim = outline.has_sea_rim() && rim().all(|at| land[at] < 0.0);
    let lowest = heights::settle(land, levels, has_sea_rim);
    if has_sea_rim {
        rim().for_each(|at| land[at] = lowest);
    }
}

fn hills(
    erosion: &Erosion,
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

    let amount = erosion.amount;
    let eroded = || {
        let eroded = erosion::erode(
            ground,
            erosion,
            &Schedule {
                breadth: canvas.breadth,
                finest: canvas.footprint.finest_cell(),
                last: finest,
                seed: canvas.seed,
            },
            progress,
        );
        weathering::weather(
            eroded,
            canvas.scaled(ROUNDING.0, ROUNDING.1) * erosion.rounding / finest as f32,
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
