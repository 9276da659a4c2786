//! Land with a history: rock is raised, rivers cut it, the water rises over it, and sediment settles.
//!
//! These are the steps of the outlines that came with recipe version 2. Heights are metres above the water.

mod caprock;
mod flood;
mod layouts;
mod plan;
mod river;
mod sediment;
mod shore;
mod uplift;
mod wear;

use super::{Edge, Footprint, Progress, Sketch, canvas::Canvas, finish, rock::Rock};
use crate::{
    Recipe,
    grid::{self, Grid},
    math::lerp,
};
use plan::Plan;

/// However deep the rivers have cut, this share of the raised relief is left standing on a 256 m region.
/// Larger land has more to look at, and needs less by this power.
const LEAST_SUMMIT: (f32, f32) = (0.7, -0.2);
/// But the highest ground is raised by no more than this share of its height to reach it.
const MOST_RAISED: f32 = 0.5;

/// The heights above the water over the footprint's rectangle, `spacing` metres apart. Any spacing but 1 gives a draft.
pub(crate) fn evolve(
    recipe: &Recipe,
    footprint: &Footprint,
    sketch: Option<&Sketch>,
    neighbours: &[Edge],
    spacing: usize,
    progress: Progress,
) -> Grid {
    let canvas = Canvas::new(footprint, &recipe.engine, recipe.seed);
    // Rivers shape nothing finer than this. The shore and the rock beds are drawn on the final samples.
    let finest = canvas.cell / 2;
    let cell = finest.max(spacing);
    let (plan, rock) = rayon::join(
        || Plan::new(&canvas, recipe, sketch, neighbours),
        || Rock::new(&canvas, recipe.rock.beds),
    );
    let ground = uplift::raise(&canvas, recipe, &plan, &rock, neighbours);
    progress(0.1);
    let mut land = wear::erode(&canvas, recipe, &ground, &rock, (finest, cell), &|share| {
        progress(lerp(0.1, 0.5, share))
    });
    let inland = flood::flood(&canvas, recipe, &plan, &mut land, cell);
    progress(0.55);
    sediment::settle(&canvas, recipe, plan.exits.as_ref(), &mut land, &inland, cell);
    keep_a_summit(
        &mut land,
        canvas.scaled(LEAST_SUMMIT.0, LEAST_SUMMIT.1) * uplift::relief(&canvas, recipe),
    );
    let caprock = caprock::Caprock::new(&canvas, recipe, &rock, &land, cell);
    progress(0.65);
    let mut land = shore::finish(&canvas, recipe, &plan, land, &inland, (cell, spacing));
    if let Some(caprock) = caprock {
        caprock.shape(&canvas, &mut land, spacing);
    }
    finish::terrace_and_smooth(&mut land, recipe, spacing, shore::LOWLAND_HEIGHT, None);
    progress(0.75);

    let (width, height) = footprint.size();
    grid::crop_corner(land, width / spacing, height / spacing)
}

/// Land needs one thing to look at. This raises the high ground most, and leaves the plains gentle.
fn keep_a_summit(land: &mut Grid, least: f32) {
    let top = grid::extremes(land).1;
    if top > 0.0 && top < least {
        let gain = (least / top - 1.0).min(MOST_RAISED);
        grid::update(land, |_, _, height| height + gain * height.max(0.0) * height / top);
    }
}
