//! Hard beds stand out of steep hillsides as ledges, and soft ones wear back into benches.

use super::on_canvas;
use crate::{
    Rock,
    base::{
        grid::{self, Grid},
        math::{length, lerp, smoothstep},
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

pub(super) fn expose(canvas: &Canvas, rock: &Rock, land: &mut Grid, spacing: usize) {
    let (strata, rock) = (rock.strata, Strata::new(canvas, rock.beds));
    let coarse = on_canvas(canvas, land, spacing);
    let outcrops = canvas.noise("outcrops", canvas.scaled(OUTCROPS.0, OUTCROPS.1), 3);
    let patchiness = canvas.scaled(1.0, LESS_PATCHY);
    let bare = canvas.grid(|x, y| {
        let (east, north) = grid::gradient(&coarse, x, y);
        let steep =
            smoothstep(BARE_SLOPES[0], BARE_SLOPES[1], length(east, north) / canvas.cell as f32);
        strata.sqrt()
            * steep
            * smoothstep(
                SHOWING[0],
                SHOWING[1],
                lerp(
                    SHOWN_ON_VAST_LAND,
                    outcrops[[y, x]] + SHOWN_BY_SETTING * (strata - 0.5),
                    patchiness,
                ),
            )
    });
    let bare = grid::blur(&bare, 1.0);
    let [bare, structure] =
        [&bare, &rock.structure].map(|values| grid::at_cell_size(values, canvas.cell, spacing));
    grid::update(land, |x, y, height| {
        if height <= LOWEST[0] {
            return height;
        }
        height
            + bare[[y, x]]
                * smoothstep(LOWEST[0], LOWEST[1], height)
                * rock.pile.ledge(height + structure[[y, x]])
    });
}
