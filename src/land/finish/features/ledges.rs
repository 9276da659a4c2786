//! Hard beds stand out of steep hillsides as ledges, and soft ones wear back into benches.

use super::on_canvas;
use crate::{
    base::{
        grid::{self, Grid, Rows},
        math::{lerp, smoothstep},
    },
    land::{finish::rock::Strata, geometry::canvas::Canvas},
};

/// Soil hides the beds below the first of these slopes, and none is left at the second.
const BARE_SLOPES: [f32; 2] = [0.2, 0.55];
/// The width in metres of the patches where the beds crop out, on a 256 m region, and its growth with the land.
const OUTCROPS: (f32, f32) = (45.0, 0.9);
/// On larger land a bed runs on from hill to hill, and the patches fade by this power.
const LESS_PATCHY: f32 = -0.6;
/// The patches' noise at which the beds begin to show, and at which they wholly do.
const SHOWING: [f32; 2] = [-0.2, 0.25];
/// What the setting adds to that noise from 0 to 1, and the even value that the patches fade to.
const SHOWN_BY_SETTING: f32 = 0.6;
const SHOWN_ON_VAST_LAND: f32 = 0.12;
/// Metres above the water at which ledges begin. Lower ones would move the shore.
const LOWEST: [f32; 2] = [1.5, 6.0];

/// `rock` is the land's own, and `strata` the recipe's setting.
pub(super) fn expose(canvas: &Canvas, strata: f32, rock: &Strata, land: &mut Grid, spacing: usize) {
    let mut bare = grid::slopes(&on_canvas(canvas, land, spacing));
    let outcrops = canvas.noise("outcrops", canvas.scaled(OUTCROPS.0, OUTCROPS.1), 3);
    let (patchiness, cell) = (canvas.scaled(1.0, LESS_PATCHY), canvas.cell as f32);
    grid::combine(
        &mut bare,
        &outcrops,
        #[inline(always)]
        move |slope, outcrop| {
            let showing =
                lerp(SHOWN_ON_VAST_LAND, outcrop + SHOWN_BY_SETTING * (strata - 0.5), patchiness);
            strata.sqrt()
                * smoothstep(BARE_SLOPES[0], BARE_SLOPES[1], slope / cell)
                * smoothstep(SHOWING[0], SHOWING[1], showing)
        },
    );
    let (bare, pile) = (grid::blur(&bare, 1.0), rock.pile.clone());
    let [bare, structure] =
        [&bare, &rock.structure].map(|values| Rows::at_cell_size(values, canvas.cell, spacing));
    grid::update_beside(
        land,
        [&bare, &structure],
        #[inline(always)]
        move |height, [bare, structure]| {
            height
                + bare * smoothstep(LOWEST[0], LOWEST[1], height) * pile.ledge(height + structure)
        },
    );
}
