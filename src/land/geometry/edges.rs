//! The stretches of a footprint's outline that face one way or another.

use super::{canvas::Canvas, footprint::Footprint, line::Point};
use crate::{
    Side, Sides,
    base::{
        grid::{self, Grid},
        math::length,
    },
    opensim::REGION_UNIT,
};

/// Metres along a sea side that are always water.
pub(in crate::land) const LEAST_OFFING: f32 = 5.0;

/// The step out through a side, east and north.
pub(in crate::land) fn outward(side: Side) -> [isize; 2] {
    match side {
        Side::South => [0, -1],
        Side::West => [-1, 0],
        Side::North => [0, 1],
        Side::East => [1, 0],
    }
}

/// Straight runs of outermost samples, each from its south-west end to its north-east one.
pub(in crate::land) struct Edges(Vec<[Point; 2]>);

impl Edges {
    pub(in crate::land) fn facing(footprint: &Footprint, sides: Sides) -> Self {
        const UNIT: isize = REGION_UNIT as isize;
        let (rows, columns) = footprint.0.dim();
        let mut runs = Vec::new();
        for step in sides.iter().map(outward) {
            let along = [step[1].abs(), step[0].abs()];
            let faces = |x: isize, y: isize| {
                footprint.covers(x * UNIT, y * UNIT)
                    && !footprint.covers((x + step[0]) * UNIT, (y + step[1]) * UNIT)
            };
            for (x, y) in
                (0..rows as isize).flat_map(|y| (0..columns as isize).map(move |x| (x, y)))
            {
                if faces(x, y) && !faces(x - along[0], y - along[1]) {
                    let squares = (0..)
                        .take_while(|n| faces(x + n * along[0], y + n * along[1]))
                        .count() as isize;
                    let first = [
                        x * UNIT + step[0].max(0) * (UNIT - 1),
                        y * UNIT + step[1].max(0) * (UNIT - 1),
                    ];
                    let last = [0, 1].map(|axis| first[axis] + along[axis] * (squares * UNIT - 1));
                    runs.push([first, last].map(|end| end.map(|metres| metres as f32)));
                }
            }
        }
        Self(runs)
    }

    /// Metres from each node to the nearest of them, up to the land's breadth.
    pub(in crate::land) fn distances(&self, canvas: &Canvas) -> Grid {
        let mut distances = canvas.grid(|_, _| canvas.breadth);
        self.update_near(&mut distances, canvas.cell, canvas.breadth, |_, _, metres, _| metres);
        distances
    }

    /// Replaces each value within `reach` metres by `change(x, y, metres, value)`.
    pub(in crate::land) fn update_near(
        &self,
        values: &mut Grid,
        spacing: usize,
        reach: f32,
        change: impl Fn(usize, usize, f32, f32) -> f32 + Sync,
    ) {
        use rayon::prelude::*;
        let outside = |at: f32, low: f32, high: f32| (low - at).max(at - high).max(0.0);
        grid::rows_mut(values).for_each_init(Vec::new, |nearest, (y, row)| {
            nearest.clear();
            nearest.resize(row.len(), reach);
            for [from, to] in &self.0 {
                let north = outside((y * spacing) as f32, from[1], to[1]);
                if north < reach {
                    let [first, last] =
                        [from[0] - reach, to[0] + reach].map(|metres| metres as usize / spacing);
                    let run = nearest
                        .get_mut(first..row.len().min(last.saturating_add(1)))
                        .unwrap_or_default();
                    for (step, known) in run.iter_mut().enumerate() {
                        let east = ((first + step) as i32 * spacing as i32) as f32;
                        *known = known.min(length(outside(east, from[0], to[0]), north));
                    }
                }
            }
            for (x, (value, &metres)) in row.iter_mut().zip(&*nearest).enumerate() {
                if metres < reach {
                    *value = change(x, y, metres, *value);
                }
            }
        });
    }
}
