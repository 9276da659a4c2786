//! A road's heights along its course.

use std::collections::HashMap;

use crate::land::geometry::line::{self, Point};

/// Passes that smooth the ground which it follows, and then its crests and dips.
const SMOOTHING: [usize; 2] = [8, 4];
/// Metres by which the limits may cross, and still count as kept.
const TOLERANCE: f32 = 0.005;
/// A road is never made more than two to this power times as steep, and that factor is found in so many halvings.
const DOUBLINGS: usize = 16;
const HALVINGS: usize = 14;
/// Two points are on different stretches if the way along the road is this many times their distance.
const DETOUR: f32 = 1.8;
/// The share of the grade that is used where two stretches overlap, which makes a junction nearly level.
const IN_A_JUNCTION: f32 = 0.4;
/// Other stretches are sought in cells of half the road's width, up to so many cells away.
const CELLS_AROUND: i32 = 5;

/// What a road's heights must keep to.
pub(super) struct Profile {
    /// The most metres that it may climb from each point to the next.
    rises: Vec<f32>,
    /// Pairs of points on stretches that meet, and the most metres between their heights.
    junctions: Vec<(usize, usize, f32)>,
    /// The lowest and highest that each point may lie.
    limits: Vec<[f32; 2]>,
}

impl Profile {
    /// It begins and ends on the `ground`.
    pub(super) fn new(ground: &[f32], rises: Vec<f32>, limits: impl Fn(usize) -> [f32; 2]) -> Self {
        let limit =
            |at: usize| if at.is_multiple_of(rises.len()) { [ground[at]; 2] } else { limits(at) };
        Self { limits: (0..ground.len()).map(limit).collect(), rises, junctions: Vec::new() }
    }

    /// Ties together the heights of stretches that overlap, and of those that leave little room for a bank of this `slope`.
    pub(super) fn join_stretches(&mut self, course: &[Point], width: f32, grade: f32, slope: f32) {
        let step = line::length_of(course) / self.rises.len() as f32;
        let cell_of = |point: Point| point.map(|metres| (metres / step.max(0.5 * width)) as i32);
        // One point stands for each cell, so a tangle of stretches costs no more than its length.
        let mut firsts = HashMap::new();
        for (at, &point) in course.iter().enumerate() {
            let ([x, y], around) = (cell_of(point), || -CELLS_AROUND..=CELLS_AROUND);
            let cells = around().flat_map(|north| around().map(move |east| [x + east, y + north]));
            for &other in cells.filter_map(|cell| firsts.get(&cell)) {
                let apart = line::distance(point, course[other]);
                if (at - other) as f32 * step > DETOUR * apart {
                    let rise = IN_A_JUNCTION * grade * apart + slope * (apart - width).max(0.0);
                    self.junctions.push((other, at, rise));
                }
            }
            firsts.entry([x, y]).or_insert(at);
        }
    }

    /// The highest line under the values whose rises are at most `steepening` times the allowed ones. With a sign of
    /// -1, the lowest one over them.
    fn under(&self, values: impl Iterator<Item = f32>, sign: f32, steepening: f32) -> Vec<f32> {
        let mut line: Vec<f32> = values.map(|value| sign * value).collect();
        let mut is_settled = false;
        while !is_settled {
            let rises = || self.rises.iter().map(|rise| steepening * rise).enumerate();
            rises().for_each(|(at, rise)| line[at + 1] = line[at + 1].min(line[at] + rise));
            rises().rev().for_each(|(at, rise)| line[at] = line[at].min(line[at + 1] + rise));
            is_settled = true;
            for &(one, other, rise) in &self.junctions {
                let highest = line[one].min(line[other]) + steepening * rise;
                for at in [one, other] {
                    if line[at] > highest + TOLERANCE {
                        (line[at], is_settled) = (highest, false);
                    }
                }
            }
        }
        line.into_iter().map(|value| sign * value).collect()
    }

    /// The lowest and the highest line that can reach every limit.
    fn bounds(&self, steepening: f32) -> [Vec<f32>; 2] {
        [(0, -1.0), (1, 1.0)].map(|(end, sign)| {
            self.under(self.limits.iter().map(|limits| limits[end]), sign, steepening)
        })
    }

    /// How many times as steep as it should be the road must become, to keep its limits. It is 1 or more.
    pub(super) fn least_steepening(&self) -> f32 {
        let is_enough = |steepening: f32| {
            let highest = self.under(self.limits.iter().map(|limits| limits[1]), 1.0, steepening);
            self.limits
                .iter()
                .zip(highest)
                .all(|(limits, highest)| limits[0] <= highest + TOLERANCE)
        };
        if is_enough(1.0) {
            return 1.0;
        }
        let mut enough = (1..DOUBLINGS)
            .map(|power| (1 << power) as f32)
            .find(|&factor| is_enough(factor))
            .unwrap_or((1 << DOUBLINGS) as f32);
        let mut too_little = 0.5 * enough;
        for _ in 0..HALVINGS {
            let middle = 0.5 * (too_little + enough);
            *if is_enough(middle) { &mut enough } else { &mut too_little } = middle;
        }
        enough
    }

    /// The heights that share the cutting and the filling evenly. They use the `steepening` only to reach a limit.
    pub(super) fn levels(&self, ground: &[f32], steepening: f32) -> Vec<f32> {
        let [lowest, highest] = self.bounds(steepening);
        SMOOTHING.into_iter().fold(ground.to_vec(), |mut levels, passes| {
            for _ in 0..passes {
                let before = levels.clone();
                (1..self.rises.len()).for_each(|at| {
                    levels[at] = 0.5 * before[at] + 0.25 * (before[at - 1] + before[at + 1])
                });
            }
            let [low, high] = [1.0, -1.0].map(|sign| self.under(levels.iter().copied(), sign, 1.0));
            (0..levels.len())
                .map(|at| (0.5 * (low[at] + high[at])).max(lowest[at]).min(highest[at]))
                .collect()
        })
    }
}
