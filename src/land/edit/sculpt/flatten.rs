//! Ground that is made exactly level, with banks round it.

use super::{
    brushes,
    tiles::{self, Tile},
};
use crate::{
    Stroke,
    base::grid::{self, Grid},
    land::{edit::pads::FREEBOARD, geometry::bank::Bank},
};

/// About 24°, with a round shoulder.
const BANK: Bank = Bank { slope: 0.45, shoulder: 2.0, run: 24.0 };

/// A typed height is always kept.
pub(super) fn level_of(stroke: &Stroke, land: &Grid, water: f32) -> f32 {
    let [x, y] = stroke.points[0];
    let ground = grid::sample_linear(land, x, y);
    stroke.height.unwrap_or(if stroke.dry { ground.max(water + FREEBOARD) } else { ground })
}

pub(super) fn flatten(land: &Grid, stroke: &Stroke, level: f32) -> Vec<Tile> {
    let (track, half) = (brushes::track_of(stroke), 0.5 * stroke.width);
    let bank = stroke.bank.map_or(BANK, Bank::of_degrees);
    tiles::changed_outward(land, track.places(land, half + 1.0), &|place, heights| {
        let metres = track.distances(place, f32::MAX).expect("some segment is the nearest");
        for (height, metres) in heights.iter_mut().zip(metres) {
            *height = bank.between(level, *height, metres - half);
        }
    })
}
