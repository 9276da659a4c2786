//! The painted plan. New land is grown for the whole of it, by the steps of the landform presets, and takes the
//! old land's place round the strokes. So paint works alike on every preset and on a file, and spares the rest.

use super::sculpt::{Tile, Track};
use crate::{
    Outline, Preset, Recipe, Sides, Stroke,
    base::{
        Progress,
        grid::{self, Grid},
        math::{lerp, smoothstep, soft_min},
    },
    land::{
        drainage,
        finish::{features::on_canvas, heights},
        geometry::{canvas::Canvas, edges::Edges, footprint::Footprint},
        settings::{Levels, Shaping},
        v2::{self, Painted},
    },
};

/// Metres beyond the strokes over which the new land fades into the old on a 256 m region, and that reach's growth.
const FADE: (f32, f32) = (14.0, 0.5);
/// Metres more for each metre by which the two differ.
const FADE_FOR_A_METRE: f32 = 2.6;
/// On a file the fade must lie inside the stroke, and leaves this share of its width for the paint.
const INSIDE_A_FILE: f32 = 0.55;
/// Metres from a sea side within which the old sea floor stays, so that it still meets its neighbours.
const SEA_RIM: f32 = 14.0;
/// It wholly stays where the new floor is at least these metres deep. Painted land may still reach the side.
const SHELF_DEPTH: f32 = 2.0;
/// The share of the greatest height above the water over which painted summits ease into it.
const SUMMIT_EASING: f32 = 0.2;
/// The share of lowland on painted land, and how far inland its hills keep. The painter adds any others.
const NEW_LAND: (f32, f32) = (0.5, 0.1);
/// Painted hills stand in slopes of at least these degrees, even on plains.
const LEAST_SLOPE_LIMIT: f32 = 30.0;

/// `land` has its finished heights, on samples `spacing` metres apart. It may be a file's own.
pub(in crate::land) fn paint(
    (shaping, levels): (&Shaping, Levels),
    is_a_file: bool,
    footprint: &Footprint,
    strokes: &[Stroke],
    land: &mut Grid,
    spacing: usize,
    progress: Progress,
) {
    let (style, water) = (style_of(shaping, is_a_file), levels.water);
    let canvas = Canvas::new(footprint, &style.engine, style.seed);
    let ground = grid::map(&on_canvas(&canvas, land, spacing), |height| height - water);
    let painted = Painted::new(
        &canvas,
        style.coast.ruggedness,
        ground.clone(),
        strokes,
        if is_a_file { INSIDE_A_FILE } else { 1.0 },
    );
    let to_the_paint = canvas.distance(&painted.touched);
    let new = v2::evolve_painted(&canvas, &style, painted, spacing, progress);

    let mut weights = if is_a_file && spacing == 1 {
        inside_strokes(strokes, land)
    } else {
        let mut gaps = on_canvas(&canvas, &new, spacing);
        grid::combine(&mut gaps, &ground, |new, old| (new - old).abs());
        let (mut weights, fade) =
            (canvas.blur(&gaps, canvas.scaled(FADE.0, FADE.1)), canvas.scaled(FADE.0, FADE.1));
        grid::combine(&mut weights, &to_the_paint, |gap, inside| {
            smoothstep(fade + FADE_FOR_A_METRE * gap, 0.0, -inside)
        });
        grid::crop_corner(
            grid::at_cell_size(&weights, canvas.cell, spacing).into_owned(),
            land.ncols(),
            land.nrows(),
        )
    };
    Edges::facing(footprint, shaping.coast.sea()).update_near(
        &mut weights,
        spacing,
        SEA_RIM,
        |x, y, metres, weight| {
            let is_a_shelf = smoothstep(0.0, -SHELF_DEPTH, new[[y, x]])
                * f32::from(land[[y, x]] - water < new[[y, x]]);
            weight * (1.0 - is_a_shelf * smoothstep(SEA_RIM, 1.0, metres))
        },
    );
    let lowest = levels.min_height.unwrap_or(heights::sea_floor(water, heights::SEA_DEPTH));
    let highest = levels.max_height.unwrap_or(water + heights::MOST_NATURAL_RELIEF);
    let mut blended = new;
    grid::update(&mut blended, |x, y, new| {
        let new = soft_min(new, highest - water, (SUMMIT_EASING * (highest - water)).max(0.01))
            .max(lowest - water);
        lerp(land[[y, x]] - water, new, weights[[y, x]].clamp(0.0, 1.0))
    });
    // Where the two lands meet, one may dam the other's valleys.
    let mut drained = blended.clone();
    if spacing == 1 {
        drainage::fill_hollows(&mut drained);
    }
    grid::update(land, |x, y, old| match weights[[y, x]].min(1.0) {
        ..=0.0 => old,
        weight => water + lerp(blended[[y, x]], drained[[y, x]], weight),
    });
}

/// The settings by which the new land grows. It has the old land's character, if that has one.
pub(super) fn style_of(old: &Shaping, is_a_file: bool) -> Shaping {
    let mut style = Recipe::new(Preset::Isles, old.seed).shaping();
    (style.smooth, style.engine) = (old.smooth, old.engine.clone());
    if !is_a_file && old.coast.outline != Outline::None {
        (style.coast, style.erosion, style.rock) =
            (old.coast.clone(), old.erosion.clone(), old.rock.clone());
        style.relief.steepness = old.relief.steepness;
        style.erosion.slope_limit = old.erosion.slope_limit.max(LEAST_SLOPE_LIMIT);
    }
    (style.relief.lowland, style.relief.inland) = NEW_LAND;
    (style.coast.sea, style.coast.land) = (Some(Sides::NONE), None);
    style
}

/// For each sample: 1 along the middle of a stroke, and exactly 0 outside them all.
fn inside_strokes(strokes: &[Stroke], land: &Grid) -> Grid {
    let mut weights = grid::zeros(land.ncols(), land.nrows());
    for stroke in strokes.iter().filter(|stroke| stroke.strength() > 0.0) {
        let (track, radius) = (Track::through(&stroke.points, 0.0), 0.5 * stroke.width);
        for place in track.places(land, radius) {
            let Some(distances) = track.distances(place, radius) else { continue };
            let mut tile = Tile::of(&weights, place);
            for (weight, metres) in tile.heights.iter_mut().zip(distances) {
                *weight = weight.max(smoothstep(radius, INSIDE_A_FILE * radius, metres));
            }
            tile.swap_with(&mut weights);
        }
    }
    weights
}
