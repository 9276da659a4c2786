//! How much of a terrain is land, and how much of that can be used.

use rayon::prelude::*;

use crate::{
    Heightmap,
    base::{
        grid::{self, Grid},
        math::{self, length, vectorised},
    },
    heightmap::{BUILDABLE_FREEBOARD, BUILDABLE_GRADIENT, WALKABLE_GRADIENT},
    opensim::Footing,
};

/// The headline figures of a terrain.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// The lowest height in metres.
    pub min: f32,
    /// The highest.
    pub max: f32,
    /// The mean.
    pub mean: f32,
    /// The share of the area that is above water.
    pub land: f32,
    /// The share of the land that slopes 35° or less.
    pub walkable: f32,
    /// The share of the land that slopes 8° or less and lies over 0.5 m above the water.
    pub buildable: f32,
    samples: usize,
}

struct Tally {
    extremes: (f32, f32),
    sum: f64,
    /// Land, walkable and buildable samples.
    counts: [u32; 3],
}

impl Figures {
    /// Measures a terrain with the water at `water` metres.
    pub fn of(terrain: &Heightmap, water: f32) -> Self {
        Self::on_cells(terrain, water, (1.0, 1.0))
    }

    pub(crate) fn on_cells(terrain: &Heightmap, water: f32, cell: (f32, f32)) -> Self {
        let heights = terrain.heights();
        let rows: Vec<Tally> = (0..heights.nrows())
            .into_par_iter()
            .with_min_len(32)
            .map(|y| tally_row(heights, y, water, cell))
            .collect();
        let [land, walkable, buildable] =
            [0, 1, 2].map(|kind| rows.iter().map(|row| f64::from(row.counts[kind])).sum::<f64>());
        let (min, max) = rows.iter().map(|row| row.extremes).fold(math::NO_EXTREMES, math::widest);
        let samples = heights.len();
        Self {
            min,
            max,
            mean: (rows.iter().map(|row| row.sum).sum::<f64>() / samples as f64) as f32,
            land: (land / samples as f64) as f32,
            walkable: (walkable / land.max(1.0)) as f32,
            buildable: (buildable / land.max(1.0)) as f32,
            samples,
        }
    }

    /// The figures of two terrains taken as one.
    pub fn merged(self, other: Self) -> Self {
        let mean_by = |figure: fn(&Self) -> f32, weight: fn(&Self) -> f64| {
            let (own, others) = (weight(&self), weight(&other));
            ((own * f64::from(figure(&self)) + others * f64::from(figure(&other)))
                / (own + others).max(1.0)) as f32
        };
        let area = |part: &Self| part.samples as f64;
        let dry = |part: &Self| part.samples as f64 * f64::from(part.land);
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
            mean: mean_by(|part| part.mean, area),
            land: mean_by(|part| part.land, area),
            walkable: mean_by(|part| part.walkable, dry),
            buildable: mean_by(|part| part.buildable, dry),
            samples: self.samples + other.samples,
        }
    }
}

vectorised! {
    fn tally_row(heights: &Grid, y: usize, water: f32, cell: (f32, f32)) -> Tally {
        let width = heights.ncols();
        let [south, here, north] = [-1, 0, 1].map(|step| &grid::row(heights, y as isize + step)[..width]);
        let per_metre_north = if y == 0 || y + 1 == heights.nrows() { 1.0 } else { 0.5 } / cell.1;
        let mut counts = [0; 3];
        let mut count = |height: f32, rise_east: f32, step_north: f32| {
            let rise_north = step_north * per_metre_north;
            let squared = rise_east * rise_east + rise_north * rise_north;
            counts[0] += u32::from(height > water);
            counts[1] += u32::from((height > water) & (squared <= WALKABLE_GRADIENT * WALKABLE_GRADIENT));
            counts[2] += u32::from((height > water + BUILDABLE_FREEBOARD) & (squared <= BUILDABLE_GRADIENT * BUILDABLE_GRADIENT));
        };
        let per_metre_east = 0.5 / cell.0;
        for ((beside, north), south) in here.windows(3).zip(&north[1..]).zip(&south[1..]) {
            count(beside[1], (beside[2] - beside[0]) * per_metre_east, north - south);
        }
        for (x, west) in [(0, 0), (width - 1, width - 2)] {
            count(here[x], (here[west + 1] - here[west]) / cell.0, north[x] - south[x]);
        }
        let (blocks, rest) = here.as_chunks::<16>();
        let mut lanes = [0.0f64; 16];
        for block in blocks {
            lanes.iter_mut().zip(block).for_each(|(sum, &height)| *sum += f64::from(height));
        }
        let sum = lanes.iter().sum::<f64>() + rest.iter().map(|&height| f64::from(height)).sum::<f64>();
        Tally { extremes: math::extremes(here), sum, counts }
    }
}

/// A good place to arrive, as (x, y, height): dry, level all around, and near the middle.
/// `None` if there is no land.
pub fn landing_point(terrain: &Heightmap, water: f32) -> Option<(usize, usize, f32)> {
    landing_point_clear_of(terrain, water, &[], [0.0; 2])
}

/// The same, but in the way of none of the `footings`. Those count from a place that lies `corner` before the terrain's.
pub(crate) fn landing_point_clear_of(
    terrain: &Heightmap,
    water: f32,
    footings: &[Footing],
    corner: [f32; 2],
) -> Option<(usize, usize, f32)> {
    /// Metres from the ground to above an avatar's head.
    const HEADROOM: f32 = 3.0;
    const CLEARING: isize = 5;
    let heights = terrain.heights();
    let (width, height) = (terrain.width() as f32, terrain.height() as f32);
    let drawback = |(x, y): (usize, usize)| {
        let here = heights[[y, x]];
        let beside = |(east, north): (isize, isize)| {
            heights.get([
                y.wrapping_add_signed(CLEARING * north),
                x.wrapping_add_signed(CLEARING * east),
            ])
        };
        // Off the edge and under water count as a steep drop.
        let unevenness: f32 = grid::NEIGHBOURS
            .map(|step| {
                beside(step)
                    .filter(|other| **other > water + 1.0)
                    .map_or(3.0, |other| (other - here).abs())
            })
            .iter()
            .sum();
        let (east, north) = grid::gradient(heights, x, y);
        unevenness / 8.0
            + 4.0 * length(east, north)
            + 1.5 * length(x as f32 / width - 0.5, y as f32 / height - 0.5)
    };
    // A quarter of the survey is plenty, and this runs in every command.
    let dry = grid::survey(heights).step_by(3).filter(|&(x, y)| heights[[y, x]] > water);
    let mut places: Vec<_> =
        dry.map(|(x, y)| (drawback((x, y)), (x, y, heights[[y, x]]))).collect();
    places.sort_by(|a, b| a.0.total_cmp(&b.0));
    places.into_iter().map(|(_, place)| place).find(|&(x, y, ground)| {
        let at = [corner[0] + x as f32, corner[1] + y as f32];
        !footings.iter().any(|footing| {
            footing.reaches([ground, ground + HEADROOM]) && footing.distance_to(at) < 0.5
        })
    })
}
