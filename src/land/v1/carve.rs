//! Land that already has its shape: the bare engine's, or an existing terrain. It can gain valleys.

use super::erosion::{self, Bounds, Ground, Schedule};
use crate::{
    Coast, Erosion, Result, Span,
    base::{
        Progress,
        grid::{self, Grid},
        math::{length, smoothstep},
    },
    land::{
        finish::{
            heights::{self, SEA_DEPTH},
            terraces,
        },
        geometry::footprint::Footprint,
        settings::{Levels, Shaping},
    },
    opensim::REGION_UNIT,
};

/// Metres from the water up to the bare engine's summit on a 256 m region, and their growth with the land.
const BARE_RELIEF: (f32, f32) = (40.0, 0.7);
/// Metres above the shore at which terraces begin.
const TERRACE_FOOT: f32 = 1.0;

/// The engine's field, fitted to the recipe's heights, in the memory of the `spare` grid if that suits.
pub(in crate::land) fn bare(
    shaping: &Shaping,
    levels: Levels,
    footprint: &Footprint,
    spare: Grid,
    progress: Progress,
) -> Result<Grid> {
    let (width, height) = footprint.size();
    let relief = (BARE_RELIEF.0
        * libm::powf(width.min(height) as f32 / REGION_UNIT as f32, BARE_RELIEF.1))
    .min(heights::MOST_NATURAL_RELIEF)
    .round();
    let (min, max) = heights::wanted(
        levels,
        (heights::sea_floor(levels.water, SEA_DEPTH), levels.water + relief),
    );
    let field = shaping.engine.fitted(
        shaping.seed,
        grid::reusing(spare, width, height),
        Span::new(min, max)?,
    );
    let is_finished = shaping.erosion.amount == 0.0
        && shaping.terraces == 0
        && shaping.smooth == 0.0
        && shaping.coast.land.is_none();
    if is_finished {
        return Ok(field);
    }
    let levels = Levels { min_height: Some(min), max_height: Some(max), ..levels };
    let eroded = cut_valleys(shaping, levels.water, footprint, field, progress);
    Ok(refit(shaping, levels, footprint, eroded, 1))
}

/// Erodes `land`, if the recipe has any erosion.
pub(in crate::land) fn cut_valleys(
    shaping: &Shaping,
    water: f32,
    footprint: &Footprint,
    mut land: Grid,
    progress: Progress,
) -> Grid {
    if shaping.erosion.amount > 0.0 {
        let shore = shore_of(&shaping.coast, water, footprint, &land, 1);
        let cut = valley_depths(&shaping.erosion, shaping.seed, footprint, &land, shore, progress);
        grid::update(&mut land, |x, y, height| height - cut[[y, x]].max(0.0));
    }
    land
}

/// The height that leaves the recipe's share of land dry.
fn shore_of(coast: &Coast, water: f32, footprint: &Footprint, land: &Grid, spacing: usize) -> f32 {
    coast.land.map_or(water, |share| {
        let is_covered = |x, y| footprint.covers((x * spacing) as isize, (y * spacing) as isize);
        grid::quantile(land, 1.0 - share, is_covered)
    })
}

/// Terraces and smooths `land`, whose samples are `spacing` metres apart. Its heights change only as far as the recipe asks.
pub(in crate::land) fn refit(
    shaping: &Shaping,
    levels: Levels,
    footprint: &Footprint,
    mut land: Grid,
    spacing: usize,
) -> Grid {
    let shore_in = |land: &Grid| shore_of(&shaping.coast, levels.water, footprint, land, spacing);
    let shore = shore_in(&land);
    terraces::terrace_and_smooth(&mut land, shaping, spacing, shore + TERRACE_FOOT, None);
    let (from, shore) = (grid::extremes(&land), shore_in(&land));
    let lift = levels.water - shore;
    let to = heights::wanted(levels, (from.0 + lift, from.1 + lift));
    if shaping.coast.land.is_some() || (from.0 < shore && shore < from.1 && to != from) {
        heights::fit_about(&mut land, from, shore, to, levels.water);
    } else if to != from {
        grid::stretch(&mut land, from, to);
    }
    land
}

/// How far rivers lower each sample. Level ground, and ground under water, stay as they are.
fn valley_depths(
    erosion: &Erosion,
    seed: u64,
    footprint: &Footprint,
    land: &Grid,
    shore: f32,
    progress: Progress,
) -> Grid {
    /// Metres from one valley to the next on a 256 m region, and their growth with the land.
    const SPACING: (f32, f32) = (36.0, 0.4);
    /// The share of that spacing over which the slope round a place is averaged.
    const SLOPE_BLUR: f32 = 0.25;
    /// The rise per metre of a valley's sides on level ground, and how many times the slope round it is added.
    const LEAST_STEEPNESS: f32 = 0.02;
    const STEEPENING: f32 = 1.9;
    /// That slope deepens a valley only up to this many times the place's own, which spares level ground.
    const MOST_BORROWED_SLOPE: f32 = 3.0;
    /// The most that is taken of the ground's height above the shore: by the rivers, and with the bumps.
    const DEEPEST_VALLEY: f32 = 0.5;
    const DEEPEST_CUT: f32 = 0.6;
    /// Samples of blur on the cut.
    const CUT_BLUR: f32 = 0.6;
    /// Metres of depth at which the old bumps are gone.
    const BUMPS_GONE: f32 = 2.5;

    let ((width, height), finest) = (footprint.size(), footprint.finest_cell());
    let breadth = width.min(height) as f32;
    let at = |x: usize, y: usize| {
        land[[(y * finest).min(height - 1), (x * finest).min(width - 1)]] - shore
    };
    let nodes = grid::from_fn(width / finest + 1, height / finest + 1, at);
    // Working on smoothed ground and taking only the difference keeps the terrain's own detail.
    let cell = 2 * finest;
    let ceiling = grid::at_cell_size(&{ nodes }, finest, cell).into_owned();
    let slope = grid::from_fn(ceiling.ncols(), ceiling.nrows(), |x, y| {
        let (east, north) = grid::gradient(&ceiling, x, y);
        length(east, north) / cell as f32
    });
    let spacing = SPACING.0 * libm::powf(breadth / REGION_UNIT as f32, SPACING.1);
    let mut floor = grid::blur(&slope, SLOPE_BLUR * spacing / cell as f32);
    let steepness = grid::map(&floor, |slope| LEAST_STEEPNESS + STEEPENING * slope);
    grid::combine(&mut floor, &grid::blur(&slope, 1.0), |around, here| {
        erosion.amount * spacing * around.min(MOST_BORROWED_SLOPE * here).min(1.0)
    });
    grid::combine(&mut floor, &ceiling, |depth, height| {
        height - depth.min(DEEPEST_VALLEY * height.max(0.0))
    });
    let mut settings = erosion.clone();
    (settings.slope_limit, settings.valley_floor) =
        (settings.slope_limit.max(crate::Erosion::LEAST_REWORKED_SLOPE), 0.0);
    let ground = Ground {
        cell,
        shore: ceiling.clone(),
        steepness,
        start: ceiling.clone(),
        bounds: Some(Bounds { floor, ceiling }),
        open_rim: f32::INFINITY,
    };
    let mut cut = erosion::erode(
        &ground,
        &settings,
        &Schedule { breadth, finest, last: finest, seed },
        progress,
    )
    .heights;
    let whole = grid::at_cell_size(&ground.start, cell, finest).into_owned();
    drop(ground);
    grid::combine(&mut cut, &whole, |eroded, whole| whole - eroded);
    let mut cut = grid::blur(&cut, CUT_BLUR);
    grid::update(&mut cut, |x, y, depth| {
        // Deep in a valley, the old surface's bumps are worn away too.
        let old = at(x, y);
        (depth + (old - whole[[y, x]]) * smoothstep(0.0, BUMPS_GONE, depth)).min(DEEPEST_CUT * old)
    });
    if finest == 1 { cut } else { grid::double(&cut) }
}
