//! A strand that slopes evenly into the sea. It seeks the shore that is nearest to its line, so it outlives a new seed.

use super::{
    Cut, notes,
    tiles::{self, Place, Tile, Track},
};
use crate::{
    Stroke,
    base::{
        grid::{self, Grid},
        math::length,
    },
    land::geometry::{
        bank::Bank,
        line::{self, Point},
    },
};

/// Metres within which it finds a shore.
const REACH: f32 = 64.0;
/// Metres between the nodes on which the shore is measured, and between the points of the strand.
const CELL: f32 = 2.0;
/// Metres above the water at its top, and the least and the most rise for each metre.
const TOP: f32 = 1.5;
const SLOPES: [f32; 2] = [0.04, 0.2];
/// Bends of the shore are smoothed over this share of its width.
const SMOOTHING: f32 = 0.22;
const BANK: Bank = Bank { slope: 0.45, shoulder: 4.0, run: 24.0 };

/// Metres inland from a smoothed shoreline, around a stroke.
struct Shore {
    corner: Point,
    inland: Grid,
}

impl Shore {
    /// `None` if there is no shore.
    fn around(land: &Grid, stroke: &Stroke, water: f32) -> Option<Self> {
        let ([low, high], margin) = (line::bounds(&stroke.points), REACH + stroke.width + 16.0);
        let corner = low.map(|metres| ((metres - margin).max(0.0) / CELL).floor() * CELL);
        let [columns, rows] = [(0, land.ncols()), (1, land.nrows())].map(|(axis, samples)| {
            (((high[axis] + margin).min(samples as f32) - corner[axis]) / CELL) as usize + 1
        });
        let above = grid::from_fn(columns, rows, |x, y| {
            grid::sample_linear(land, corner[0] + x as f32 * CELL, corner[1] + y as f32 * CELL)
                - water
        });
        let (lowest, highest) = grid::extremes(&above);
        (lowest < 0.0 && highest > 0.0).then(|| {
            let smooth =
                grid::blur(&grid::signed_distance(&above), SMOOTHING * stroke.width / CELL);
            let (lowest, highest) = grid::extremes(&smooth);
            // Smoothing can wipe out a creek or an islet.
            let field = if lowest < 0.0 && highest > 0.0 { &smooth } else { &above };
            let inland = grid::blur(&grid::signed_distance(field), 1.0);
            Self { corner, inland: grid::map(&inland, |cells| cells * CELL) }
        })
    }

    fn inland_at(&self, [x, y]: Point) -> f32 {
        grid::sample_linear(&self.inland, (x - self.corner[0]) / CELL, (y - self.corner[1]) / CELL)
    }

    fn nearest_to(&self, start: Point) -> Option<Point> {
        let step = |point @ [x, y]: Point, _| {
            let rise = |east, north| {
                self.inland_at([x + east, y + north]) - self.inland_at([x - east, y - north])
            };
            let uphill = [rise(1.0, 0.0), rise(0.0, 1.0)];
            line::shifted(
                point,
                uphill,
                -self.inland_at(point) / length(uphill[0], uphill[1]).max(0.5),
            )
        };
        let found = (0..6).fold(start, step);
        (self.inland_at(found).abs() < 1.0 && line::distance(found, start) <= REACH)
            .then_some(found)
    }
}

pub(super) fn shelve(land: &Grid, stroke: &Stroke, water: f32, cut: &mut Cut) -> Vec<Tile> {
    let drawn = line::evened(&line::thinned(&stroke.points, 0.0), CELL);
    let shore = Shore::around(land, stroke, water);
    let found = |&point: &Point| {
        shore.as_ref()?.nearest_to(point).map(|found| (found, line::distance(found, point)))
    };
    let found: Vec<(Point, f32)> = drawn.iter().filter_map(found).collect();
    let Some(shore) = shore.filter(|_| !found.is_empty()) else {
        cut.notes.push(format!(
            "{} has no shore within {REACH} m, so it does nothing. Move it to the water's edge.",
            notes::subject(stroke)
        ));
        return Vec::new();
    };
    let half = 0.5 * stroke.width;
    let slope = (TOP / half).clamp(SLOPES[0], SLOPES[1]);
    let stretches = || found.chunk_by(|a, b| line::distance(a.0, b.0) < half);
    let gap_to = |stretch: &[(Point, f32)]| stretch.iter().map(|at| at.1).fold(REACH, f32::min);
    let nearest = gap_to(&found);
    if nearest > stroke.width {
        cut.notes.push(format!(
            "{} is drawn {nearest:.0} m from the water's edge, so it lies on the nearest shore.",
            notes::subject(stroke)
        ));
    }
    // From far inland, a line has shores on every side, and only one is meant.
    let stretches: Vec<Vec<Point>> = stretches()
        .filter(|stretch| gap_to(stretch) <= nearest.max(stroke.width))
        .map(|stretch| stretch.iter().map(|at| at.0).collect())
        .collect();
    let tracks: Vec<Track> =
        stretches.iter().map(|stretch| Track::through(stretch, CELL)).collect();
    let mut places: Vec<Place> = tracks.iter().flat_map(|track| track.places(land, half)).collect();
    places.sort_unstable();
    places.dedup();
    cut.laid.strand = line::thinned(&stretches.concat(), 0.25 * half);
    tiles::changed_outward(land, places, &|place, heights| {
        let each = tracks.iter().filter_map(|track| track.distances(place, f32::MAX));
        let metres = each
            .reduce(|a, b| std::array::from_fn(|at| a[at].min(b[at])))
            .expect("there is a stretch");
        for (index, height) in heights.iter_mut().enumerate() {
            let level = water + slope * shore.inland_at(place.point(index)).clamp(-half, half);
            *height = BANK.between(level, *height, metres[index] - half);
        }
    })
}
