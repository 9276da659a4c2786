//! Where land meets water: the shoreline, the beaches and the sea floor.

mod outline;

use super::canvas::Canvas;
use crate::{
    Coast,
    grid::{self, Grid},
    math::{lerp, smoothstep},
};

/// Metres from the water down to the open sea floor.
pub(super) const SEA_DEPTH: f32 = 12.0;
/// Metres down to the shelf: deep enough for a boat.
const SHELF_DEPTH: f32 = 3.5;
/// Metres that a beach climbs, which keeps the land behind it dry.
pub(super) const BEACH_HEIGHT: f32 = 1.4;
/// Metres along a sea rim that are level floor.
const RIM_WIDTH: f32 = 2.0;

pub(super) struct Shore {
    /// Metres to the waterline; negative at sea.
    pub(super) distance: Grid,
    /// From 0 in the open sea to 1 in a lagoon, which stays shallow.
    shelter: Option<Grid>,
}

impl Shore {
    pub(super) fn from_outline(canvas: &Canvas, coast: &Coast) -> Self {
        let (potential, shelter) = outline::potential(canvas, coast);
        Self { shelter, ..Self::from_potential(canvas, potential, Some(coast.land.unwrap_or(0.5))) }
    }

    /// Land is the highest `land` share of the potential, or else wherever that is above zero.
    pub(super) fn from_potential(canvas: &Canvas, mut potential: Grid, land: Option<f32>) -> Self {
        let level = land.map_or(0.0, |land| {
            if land < 1.0 { canvas.quantile(&potential, 1.0 - land) } else { f32::MIN }
        });
        grid::update(&mut potential, |_, _, value| value - level);
        // Waves round off corners, and wash away specks of land and puddles.
        let mut distance = canvas.blur(&canvas.distance(&potential), 1.1 * canvas.cell as f32);
        if let Some(land) = land.filter(|land| *land < 1.0) {
            let drift = canvas.quantile(&distance, 1.0 - land);
            grid::update(&mut distance, |_, _, metres| metres - drift);
        }
        Self { distance, shelter: None }
    }

    /// The width of the beach in metres: broad on some shores, next to nothing under the headlands.
    pub(super) fn beach_width(&self, canvas: &Canvas, coast: &Coast, hilliness: &Grid) -> Grid {
        let (usual, mut width) =
            (canvas.scaled(coast.beach, 0.25), canvas.noise("beach", canvas.scaled(70.0, 0.4), 2));
        grid::combine(&mut width, hilliness, |noise, hills| {
            (usual * (1.25 + 1.3 * noise - 1.1 * hills)).max(2.5)
        });
        width
    }

    /// The sea floor and the beaches: the ground that the hills stand on.
    pub(super) fn base(&self, canvas: &Canvas, coast: &Coast, beach_width: &Grid) -> Grid {
        let shelf = canvas.scaled(coast.shelf, 0.55);
        let banks = canvas.noise("banks", 1.6 * shelf, 4);
        // Blurred, the distance has no creases halfway between two shores.
        let offshore = canvas.blur(&self.distance, 0.16 * shelf);
        let room = canvas.blur(&canvas.room, 0.1 * shelf);
        canvas.grid(|x, y| {
            let (inland, bank) = (self.distance[[y, x]], banks[[y, x]]);
            if inland > 0.0 {
                let climbed = (inland / beach_width[[y, x]]).min(1.0);
                return BEACH_HEIGHT * climbed * (2.0 - climbed);
            }
            let out = lerp(
                -inland,
                -offshore[[y, x]].min(0.5 * inland),
                smoothstep(0.0, 0.3 * shelf, -inland),
            );
            let shallows = 1.35 * SHELF_DEPTH * out / (out + 0.3 * coast.shelf * (1.0 + bank));
            let shelter = self.shelter.as_ref().map_or(0.0, |shelter| shelter[[y, x]]);
            let mut deep = smoothstep(0.2, 1.5, out / shelf * (1.0 + 1.1 * bank))
                * (1.0 - (0.85 + 0.5 * bank) * shelter);
            if coast.outline.has_sea_rim() {
                let to_rim =
                    (room[[y, x]].min(1.5 * canvas.room[[y, x]]) - 1.5 * RIM_WIDTH).max(0.0);
                deep = lerp(deep, 1.0, smoothstep(0.15, 1.0, out / (out + to_rim).max(1e-6)));
            }
            -lerp(shallows, SEA_DEPTH, deep.clamp(0.0, 1.0))
        })
    }
}
