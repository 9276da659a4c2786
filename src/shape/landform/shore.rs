//! The sea floor, the beach and the berm behind it, drawn on the final samples.

use super::plan::Plan;
use crate::{
    Recipe, Sides,
    grid::{self, Grid},
    math::{lerp, shoulder, smoothstep},
    shape::{canvas::Canvas, coast::SEA_DEPTH},
};

/// Metres that the lowland lies above the water: clear of the 3 m or so by which the viewer blurs its textures.
pub(super) const LOWLAND_HEIGHT: f32 = 3.4;
/// Metres that the beach climbs. The berm climbs the rest.
const BEACH_HEIGHT: f32 = 0.85;
/// The berm's width in metres, where it is steepest and gentlest.
const BERM_WIDTHS: [f32; 2] = [5.5, 8.5];
/// Ground that is already this many metres high gets half the lift, so hillsides gain no step.
const LIFT_FADES: f32 = 7.0;
/// Metres by which ground that a river has swept lately lies lower, and the width of the scarp round it.
const SCAR: (f32, f32) = (1.1, 4.0);
/// Metres down to the shelf: deep enough for a boat.
const SHELF_DEPTH: f32 = 4.5;
/// The width in metres of the hummocks on a hillside, and their height on a slope of 45°, on a 256 m region.
const HUMMOCKS: (f32, f32) = (12.0, 0.6);
const HUMMOCK_GROWTH: f32 = 0.85;
/// They begin at this slope, and the flattest ground has this much of them.
const HUMMOCKS_FROM: (f32, f32) = (0.1, 0.04);
/// On larger land those berms are wider, by these powers, until the shore is low and has no bank. A river keeps its banks.
const BERM_GROWTH: [f32; 2] = [0.65, 1.1];
const BANK_GROWTH: [f32; 2] = [0.0, 0.55];

/// About how many of the metres of a finished `height` are the berm's.
pub(super) fn lift_of(height: f32) -> f32 {
    LOWLAND_HEIGHT * (LIFT_FADES / (LIFT_FADES - LOWLAND_HEIGHT + height.max(0.0))).min(1.0)
}

/// About how many metres the beach and the berm take.
pub(super) fn width(canvas: &Canvas, recipe: &Recipe) -> f32 {
    0.7 * canvas.scaled(recipe.coast.beach, 0.25) + BERM_WIDTHS[0] + 2.0
}

/// The land on samples `spacing` metres apart, from its heights and its shore on nodes `cell` apart.
pub(super) fn finish(
    canvas: &Canvas,
    recipe: &Recipe,
    plan: &Plan,
    mut heights: Grid,
    inland: &Grid,
    (cell, spacing): (usize, usize),
) -> Grid {
    let here = |values| grid::at_cell_size(values, canvas.cell, cell);
    let shelf = canvas.scaled(recipe.coast.shelf, 0.55);
    let banks = canvas.field("banks", 1.2 * shelf);
    let (banks, to_sea, offshore) =
        (here(&banks), here(&plan.to_sea), grid::blur(inland, 0.14 * shelf / cell as f32));
    let hummocks = crate::engine::Perlin::new(
        canvas.seed,
        "hummocks",
        (canvas.scaled(HUMMOCKS.0, HUMMOCK_GROWTH) / cell as f32).max(3.0),
        4,
        0.58,
    )
    .grid(heights.ncols(), heights.nrows());
    let rough = canvas.scaled(HUMMOCKS.1, HUMMOCK_GROWTH);
    let (before, has_sea_rim) = (heights.clone(), recipe.sea() == Sides::ALL);
    grid::update(&mut heights, |x, y, height| {
        let metres = inland[[y, x]];
        if metres > 0.0 {
            let (east, north) = grid::gradient(&before, x, y);
            let slope = crate::math::length(east, north) / cell as f32;
            return height
                + rough
                    * hummocks[[y, x]]
                    * (slope.min(1.0) - HUMMOCKS_FROM.0).max(HUMMOCKS_FROM.1);
        }
        let bank = (0.22 * banks[[y, x]]).clamp(-0.55, 0.55);
        let out = lerp(
            -metres,
            -offshore[[y, x]].min(0.5 * metres),
            smoothstep(0.0, 0.3 * shelf, -metres),
        );
        let shallows = SHELF_DEPTH * out / (out + 0.35 * recipe.coast.shelf * (1.0 + bank));
        // The drowned land still shows, as reefs and channels.
        let drowned = (-0.5 * height).clamp(0.0, 0.5 * out);
        let depth =
            lerp(shallows + drowned, SEA_DEPTH, smoothstep(0.25, 1.6, out / shelf * (1.0 + bank)))
                .min(SEA_DEPTH);
        let to_rim = if has_sea_rim {
            smoothstep(0.15, 1.0, out / (out + (to_sea[[y, x]] - 3.0).max(0.0)).max(1e-6))
        } else {
            0.0
        };
        -lerp(depth, SEA_DEPTH, to_rim)
    });

    let beaches = canvas.noise("beach", canvas.scaled(70.0, 0.4), 2);
    let usual = canvas.scaled(recipe.coast.beach, 0.25);
    let growth = if plan.river.is_some() { BANK_GROWTH } else { BERM_GROWTH };
    let [steepest, gentlest] = [0, 1].map(|end| canvas.scaled(BERM_WIDTHS[end], growth[end]));
    let scar = plan.river.as_ref().map(|river| &river.lately);
    let mut land = grid::at_cell_size(&heights, cell, spacing).into_owned();
    let inland = grid::at_cell_size(inland, cell, spacing);
    let (to_canvas, widest) = (spacing as f32 / canvas.cell as f32, 2.4 * usual + gentlest);
    grid::update(&mut land, |x, y, height| {
        let metres = inland[[y, x]];
        if metres <= 0.0 {
            // Near the shore, only the distance is smooth enough to draw the waterline.
            return lerp(0.3 * metres, height.min(0.0), smoothstep(0.0, cell as f32, -metres))
                - 1e-3;
        }
        let sample =
            |values: &Grid| grid::sample_linear(values, x as f32 * to_canvas, y as f32 * to_canvas);
        let top = LOWLAND_HEIGHT
            - scar.map_or(0.0, |outside| SCAR.0 * smoothstep(SCAR.1, 0.0, sample(outside)));
        let height = height.max(0.0);
        let lift =
            |metres: f32| metres * LIFT_FADES / (LIFT_FADES + height) + (top - metres).min(0.0);
        if metres > widest {
            return height + lift(top);
        }
        let broad = (0.5 + 1.6 * sample(&beaches)).clamp(0.0, 1.0);
        let beach = usual * lerp(0.25, 1.6, broad);
        let berm =
            smoothstep(0.7 * beach, 0.7 * beach + lerp(steepest, gentlest, broad * broad), metres);
        height * shoulder(metres / (0.5 * beach + cell as f32))
            + lift(BEACH_HEIGHT * shoulder(metres / (1.5 * beach)) + (top - BEACH_HEIGHT) * berm)
    });
    land
}
