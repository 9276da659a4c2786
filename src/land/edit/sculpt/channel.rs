//! A way for boats, which has its depth across its whole width.

use super::{
    Cut, Survey, curve,
    tiles::{self, Tile},
};
use crate::{
    Stroke,
    base::grid::{self, Grid},
    land::geometry::bank::Bank,
};

/// Metres between the points of its course.
const STEP: f32 = 3.0;
/// The ground between samples is deep only if all four are, and those may lie this many metres further out.
const MARGIN: f32 = 1.5;
const BANK: Bank = Bank { slope: 0.65, shoulder: 0.8, run: 32.0 };

/// It only ever lowers the ground.
pub(super) fn dredge(land: &Grid, stroke: &Stroke, bed: f32, cut: &mut Cut) -> Vec<Tile> {
    let (track, half) = (curve::through(&stroke.points, STEP), 0.5 * stroke.width + MARGIN);
    let tiles = tiles::changed_outward(land, track.places(land, half), &|place, heights| {
        let metres = track.distances(place, f32::MAX).expect("some segment is the nearest");
        for (height, metres) in heights.iter_mut().zip(metres) {
            *height = height.min(BANK.between(bed, *height, metres - half));
        }
    });
    let cuts = track.0.iter().map(|&[x, y]| grid::sample_linear(land, x, y) - bed);
    let deepest = cuts.fold(0.0, f32::max);
    cut.laid.survey = Some(Survey { course: track.0, grade: 0.0, cut: deepest, fill: 0.0 });
    tiles
}
