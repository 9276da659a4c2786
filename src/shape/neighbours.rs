//! Continuing the ground of existing regions, in height and in slope.

use crate::{
    Side,
    grid::{self, Grid},
    math::smoothstep,
};

/// Metres over which a neighbour's slope dies away. Carried further, a steep one would build a wall.
const SLOPE_REACH: f32 = 16.0;
/// How fast the neighbour's bumps spread sideways with distance, so that they leave no streaks.
const SPREAD: f32 = 0.45;

/// The two rows of a neighbour that lie nearest to the new region.
pub(crate) struct Edge {
    side: Side,
    rows: [Vec<f32>; 2],
}

/// Along and inward from one side of a square, as `[y, x]`.
fn place(side: Side, last: usize, along: usize, inward: usize) -> [usize; 2] {
    match side {
        Side::South => [inward, along],
        Side::North => [last - inward, along],
        Side::West => [along, inward],
        Side::East => [along, last - inward],
    }
}

impl Edge {
    /// The facing edge of the square `neighbour` that lies on `side`.
    pub(crate) fn new(side: Side, neighbour: &Grid) -> Self {
        let last = neighbour.ncols() - 1;
        let row = |inward: usize| {
            (0..=last).map(|along| neighbour[place(side, last, along, last - inward)]).collect()
        };
        Self { side, rows: [row(0), row(1)] }
    }

    /// What to add to `land`, indexed `[[inward, along]]`, to continue this edge.
    fn correction(&self, land: &Grid, width: usize) -> Grid {
        let last = land.ncols() - 1;
        let own = |along, inward| land[place(self.side, last, along, inward)];
        let slope = |along: usize| self.rows[0][along] - self.rows[1][along];
        let height_gap = grid::from_fn(last + 1, 1, |along, _| {
            self.rows[0][along] + slope(along) - own(along, 0)
        });
        let slope_gap =
            grid::from_fn(last + 1, 1, |along, _| slope(along) - (own(along, 1) - own(along, 0)));
        let mut correction = grid::zeros(last + 1, width);
        for (inward, mut row) in correction.rows_mut().into_iter().enumerate() {
            let metres = inward as f32;
            let [heights, slopes] =
                [&height_gap, &slope_gap].map(|gap| grid::blur(gap, SPREAD * metres));
            let run = metres * smoothstep(SLOPE_REACH.min(width as f32), 0.0, metres);
            let fade = smoothstep(width as f32, 0.0, metres);
            row.iter_mut()
                .zip(heights.iter().zip(&slopes))
                .for_each(|(change, (height, slope))| *change = fade * height + run * slope);
        }
        correction
    }
}

/// Bends the square `land` to meet each edge, within `blend` metres of it.
pub(crate) fn meet_neighbours(land: &mut Grid, edges: &[Edge], blend: f32) {
    let last = land.ncols() - 1;
    let width = (blend as usize).min(last);
    let corrections: Vec<Grid> = edges.iter().map(|edge| edge.correction(land, width)).collect();
    // Ground that stayed within RAW's range on both sides must not leave it.
    let lowest = edges
        .iter()
        .flat_map(|edge| &edge.rows[0])
        .fold(grid::extremes(land).0.min(0.0), |low, &height| low.min(height));
    grid::update(land, |x, y, height| {
        let (mut change, mut total) = (0.0, 0.0);
        for (edge, correction) in edges.iter().zip(&corrections) {
            let (along, inward) = match edge.side {
                Side::South => (x, y),
                Side::North => (x, last - y),
                Side::West => (y, x),
                Side::East => (y, last - x),
            };
            if inward < width {
                // Near a corner the nearer edge wins, so each is met even if the two neighbours disagree.
                let nearness = (width - inward) as f32 / (inward as f32 + 0.01);
                change += nearness * nearness * correction[[inward, along]];
                total += nearness * nearness;
            }
        }
        if total > 0.0 { (height + change / total).max(lowest) } else { height }
    });
}
