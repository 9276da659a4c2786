//! Continuing the ground of existing regions, in height and in slope.
//!
//! First the land fades into a bent mirror image of each neighbour, which brings that neighbour's
//! ridges and valleys across the border. Then the last few metres are corrected to meet it exactly.

use crate::{
    Side,
    base::{
        grid::{self, Grid},
        math::smoothstep,
        random::mix,
    },
    engine::Perlin,
    land::geometry::border::Edge,
};

/// Metres over which a neighbour's slope dies away. Carried further, a steep one would build a wall.
const SLOPE_REACH: usize = 14;
/// How fast the correction spreads sideways with distance, so that it leaves no streaks.
const SPREAD: f32 = 0.45;
/// The wavelength in metres of the bends in a mirror image.
const BEND_LENGTH: f32 = 40.0;
/// Their reach for each metre from the border, and the metres from it at which that share has halved.
const BENDING: f32 = 1.2;
const BENDING_HALVED: f32 = 40.0;
/// The share of that reach by which they push towards or away from the border.
const INWARD_BENDING: f32 = 0.7;

impl Edge {
    /// What to add to `land`, indexed like `ground`, to fade it into the neighbour's mirror image.
    fn reflection(&self, land: &Grid, seed: u64) -> Grid {
        let (width, length) = self.ground.dim();
        let [sideways, inwards] = ["sideways", "inwards"].map(|way| {
            Perlin::new(mix(seed, self.side as u64), way, BEND_LENGTH, 2, 0.5).grid(length, width)
        });
        grid::from_fn(length, width, |along, inward| {
            // Bent more with every metre, so that the eye finds no symmetry.
            let (metres, at) = (inward as f32, [inward, along]);
            let bend = BENDING * metres / (1.0 + metres / BENDING_HALVED);
            let mirrored = grid::sample_cubic(
                &self.ground,
                along as f32 + bend * sideways[at],
                metres + INWARD_BENDING * bend * inwards[at],
            );
            (mirrored - self.own(land, along, inward)) * smoothstep(width as f32, 0.0, metres)
        })
    }

    /// What to add to `land` so that it leaves the border at the neighbour's height and slope.
    fn correction(&self, land: &Grid) -> Grid {
        let (width, length) = (self.ground.nrows().min(SLOPE_REACH), self.ground.ncols());
        let slope = |along: usize| self.ground[[0, along]] - self.ground[[1, along]];
        let height_gap = grid::from_fn(length, 1, |along, _| {
            self.ground[[0, along]] + slope(along) - self.own(land, along, 0)
        });
        let slope_gap = grid::from_fn(length, 1, |along, _| {
            slope(along) - (self.own(land, along, 1) - self.own(land, along, 0))
        });
        let mut correction = grid::zeros(length, width);
        for (inward, mut row) in correction.rows_mut().into_iter().enumerate() {
            let metres = inward as f32;
            let [heights, slopes] =
                [&height_gap, &slope_gap].map(|gap| grid::blur(gap, SPREAD * metres));
            let fade = smoothstep(width as f32, 0.0, metres);
            row.iter_mut().zip(heights.iter().zip(&slopes)).for_each(
                |(change, (height, slope))| *change = fade * (height + fade * metres * slope),
            );
        }
        correction
    }
}

/// Bends the square `land` to meet each edge.
pub(crate) fn meet_neighbours(land: &mut Grid, edges: &[Edge], seed: u64) {
    let lowest = lowest_allowed(land, edges);
    let reflections: Vec<Grid> = edges.iter().map(|edge| edge.reflection(land, seed)).collect();
    add_along_edges(land, edges, &reflections);
    meet_exactly(land, edges, lowest);
}

/// Ground that was within RAW's range on both sides must not leave it.
pub(in crate::land) fn lowest_allowed(land: &Grid, edges: &[Edge]) -> f32 {
    let lowest = edges.iter().map(|edge| grid::extremes(&edge.ground).0);
    lowest.fold(grid::extremes(land).0.min(0.0), f32::min)
}

/// Corrects the last few metres.
pub(in crate::land) fn meet_exactly(land: &mut Grid, edges: &[Edge], lowest: f32) {
    let corrections: Vec<Grid> = edges.iter().map(|edge| edge.correction(land)).collect();
    add_along_edges(land, edges, &corrections);
    grid::update(land, |_, _, height| height.max(lowest));
}

/// Near a corner the nearer edge wins, so each is met even if the two neighbours disagree.
pub(in crate::land) fn add_along_edges(land: &mut Grid, edges: &[Edge], changes: &[Grid]) {
    let last = land.ncols() - 1;
    grid::update(land, |x, y, height| {
        let (mut sum, mut total, mut firmest) = (0.0, 0.0, 0.0f32);
        for (edge, change) in edges.iter().zip(changes) {
            let (along, inward) = match edge.side {
                Side::South => (x, y),
                Side::North => (x, last - y),
                Side::West => (y, x),
                Side::East => (y, last - x),
            };
            if inward < change.nrows() {
                let nearness = (change.nrows() - inward) as f32 / (inward as f32 + 0.01);
                let hold = edge.hold_at(along);
                sum += hold * nearness * nearness * change[[inward, along]];
                total += hold * nearness * nearness;
                firmest = firmest.max(hold);
            }
        }
        if total > 0.0 { height + firmest * sum / total } else { height }
    });
}
