//! Leading a kept river on through new land, to the nearest water there or to its far side.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    crossings::{Crossing, LEAST_DEPTH, LEAST_LENGTH},
    target::{OWN_LAND, Target},
};
use crate::{
    analysis::waters::Waters,
    base::{
        grid::{self, Grid, NEIGHBOURS},
        math::{length, lerp, smoothstep, soft_min},
    },
    land::{
        drainage::STEP_LENGTH,
        geometry::{
            canvas::Canvas,
            line::{self, Point},
        },
    },
};

/// A river goes on with at least this half width and this depth, which the canvas can still show.
const LEAST_CHANNEL: (f32, f32) = (4.0, 1.5);
/// A river goes twice as far to stay this many metres lower.
const CLIMB_COST: f32 = 3.0;
/// The wavelength in metres of the noise that makes it wind, and how much that weighs.
const WINDING: (f32, f32) = (70.0, 3.2);
/// The toll at the border, and the metres over which it fades. A river along the border would draw it.
const BORDER_TOLL: (f32, f32) = (12.0, 80.0);
/// Leaving by the far side costs as much as these metres, so that water is preferred.
const EXIT_COST: f32 = 500.0;
/// It comes back to its usual width over so many of its half widths at the border.
const NARROWING: f32 = 4.0;
/// Patches may dam planned water that is shallower than so many metres.
const SURE_DEPTH: f32 = 1.0;
/// A river may end in water of so many square metres, or in any that reaches the far side.
const LEAST_LAKE: usize = 5000;
/// Metres over which the course is rounded.
const ROUNDING: f32 = 14.0;
/// The length and the swing of its meanders, in half widths.
const MEANDERS: (f32, f32) = (19.0, 2.6);
/// The slope of its valley's sides, and the metres of them that are grown again.
const VALLEY: (f32, f32) = (0.3, 70.0);
/// How much steeper they may be at the border, and the metres over which that fades. If a kept gorge's walls were cut
/// away there, closing that step would dam the river.
const GORGE: (f32, f32) = (1.5, 45.0);
/// The shares of its depth that its bed has in the middle and at the sides.
const BOWL: [f32; 2] = [1.15, 0.5];
/// Metres from the water over which its planned banks give way to patches.
const BANKS: [f32; 2] = [4.0, 14.0];
/// New land with less of the kept ground's share than this has kept its own water.
const OWN_WATER: f32 = 0.12;

impl Target {
    fn is_at_the_far_side(
        &self,
        [y, x]: [usize; 2],
        is_new: &impl Fn(usize, usize) -> bool,
    ) -> bool {
        NEIGHBOURS.iter().any(|&(east, north)| {
            let (x, y) = (x.wrapping_add_signed(east), y.wrapping_add_signed(north));
            !is_new(x, y) && self.out.get([y, x]) != Some(&0.0)
        })
    }

    /// The planned waters of the new land, and whether a river may end in each.
    fn waters(
        &self,
        own: &Grid,
        cell: usize,
        is_new: &impl Fn(usize, usize) -> bool,
    ) -> (Waters, Vec<bool>) {
        let planned = grid::from_cells([own, &self.ground, &self.share], |[own, ground, share]| {
            if share < OWN_LAND[0] { own } else { ground + SURE_DEPTH }
        });
        let waters = Waters::of(&planned, 0.0, |x, y| is_new(x, y) && self.out[[y, x]] > 0.0);
        let mut is_an_outlet: Vec<_> =
            waters.bodies.iter().map(|body| body.area * cell * cell >= LEAST_LAKE).collect();
        for ((y, x), _) in planned.indexed_iter().filter(|(_, height)| **height <= 0.0) {
            if let Some(body) = waters.at(x, y).filter(|&body| !is_an_outlet[body]) {
                is_an_outlet[body] = self.is_at_the_far_side([y, x], is_new);
            }
        }
        (waters, is_an_outlet)
    }

    /// For each node of new land, the next on its cheapest way to one with a finite `end_cost`.
    fn ways_on(
        &self,
        canvas: &Canvas,
        is_new: &impl Fn(usize, usize) -> bool,
        end_cost: impl Fn([usize; 2]) -> f32,
    ) -> Vec<Option<usize>> {
        let ((columns, rows), cell) = (canvas.nodes(), canvas.cell as f32);
        let noise = canvas.noise("graft rivers", WINDING.0, 2);
        let toll = |at: [usize; 2]| {
            let ground = (1.0 + self.ground[at].max(0.0) / CLIMB_COST)
                * (1.0 + WINDING.1 * noise[at]).max(0.15);
            ground + BORDER_TOLL.0 * smoothstep(BORDER_TOLL.1, 0.0, self.out[at])
        };
        let mut costs: Vec<f32> =
            (0..columns * rows).map(|node| end_cost([node / columns, node % columns])).collect();
        // The bits of numbers that are not negative sort as the numbers do.
        let ends = (0..costs.len()).filter(|&node| costs[node].is_finite());
        let mut waiting: BinaryHeap<_> =
            ends.map(|node| Reverse((costs[node].to_bits(), node))).collect();
        let mut onward = vec![None; costs.len()];
        while let Some(Reverse((cost, node))) = waiting.pop() {
            for ((east, north), step) in NEIGHBOURS.into_iter().zip(STEP_LENGTH) {
                let (x, y) = (
                    (node % columns).wrapping_add_signed(east),
                    (node / columns).wrapping_add_signed(north),
                );
                if cost == costs[node].to_bits() && is_new(x, y) && self.out[[y, x]] > 0.0 {
                    let (next, cost) = (y * columns + x, costs[node] + step * cell * toll([y, x]));
                    if cost < costs[next] {
                        (costs[next], onward[next]) = (cost, Some(node));
                        waiting.push(Reverse((cost.to_bits(), next)));
                    }
                }
            }
        }
        onward
    }

    /// `is_new` tells the nodes that lie on the new land. The result is 1 on the rivers' beds, and 0 beyond their banks.
    pub(super) fn lead_rivers_on(
        &mut self,
        canvas: &Canvas,
        own: &Grid,
        is_new: impl Fn(usize, usize) -> bool,
    ) -> Grid {
        let (mut crossings, mut beds) = (self.crossings.clone(), canvas.grid(|_, _| 0.0));
        crossings.retain(|&Crossing { at: [y, x], .. }| is_new(x, y));
        if crossings.is_empty() {
            return beds;
        }
        let (waters, is_an_outlet) = self.waters(own, canvas.cell, &is_new);
        let joins = |&Crossing { at: [y, x], .. }: &Crossing| {
            waters.at(x, y).filter(|_| self.joined[[y, x]] > 0.5)
        };
        let joined: Vec<_> = crossings.iter().filter_map(joins).collect();
        let runs_on = |body: usize| {
            is_an_outlet[body] || joined.iter().filter(|&&other| other == body).count() > 1
        };
        crossings.retain(|crossing| !joins(crossing).is_some_and(runs_on));
        if crossings.is_empty() {
            return beds;
        }
        let to_outlets = self.ways_on(canvas, &is_new, |at @ [y, x]| {
            let is_in_one = || waters.at(x, y).is_some_and(|body| is_an_outlet[body]);
            match is_new(x, y) && self.share[at] < OWN_WATER {
                true if self.ground[at] < -LEAST_CHANNEL.1 && is_in_one() => 0.0,
                true if self.is_at_the_far_side(at, &is_new) => EXIT_COST,
                _ => f32::INFINITY,
            }
        });
        let (columns, cell) = (canvas.nodes().0, canvas.cell as f32);
        for &Crossing { at: [y, x], half, upstream, depth } in &crossings {
            // A hole among kept regions has no outlet, so there a river runs to another, or else to deep water.
            let across;
            let onward = if to_outlets[y * columns + x].is_some() {
                &to_outlets
            } else if beds[[y, x]] > 0.5 {
                continue;
            } else {
                across = self.ways_on(canvas, &is_new, |at| {
                    let metres = cell * length(at[1] as f32 - x as f32, at[0] as f32 - y as f32);
                    let is_far = is_new(at[1], at[0]) && metres > LEAST_LENGTH.0 * half;
                    match is_far && self.out[at] > 0.0 {
                        true if beds[at] == 1.0 && self.ground[at] < -LEAST_DEPTH => 0.0,
                        true if crossings.iter().any(|other| other.at == at) => 0.0,
                        true if self.ground[at] < -2.0 * LEAST_CHANNEL.1 => EXIT_COST,
                        _ => f32::INFINITY,
                    }
                });
                &across
            };
            let nodes = std::iter::successors(Some(y * columns + x), |&node| onward[node]);
            let course: Vec<Point> = nodes
                .map(|node| {
                    [node % columns, node / columns].map(|node| (node * canvas.cell) as f32)
                })
                .collect();
            let end = course[course.len() - 1].map(|metres| (metres / cell) as usize);
            let met = crossings.iter().find(|other| other.at == [end[1], end[0]]);
            // A pool at the border is no measure of the river.
            let [first, half] = [half, half.min(upstream)].map(|half| half.max(LEAST_CHANNEL.0));
            let last = met.map_or(half, |met| met.half.max(LEAST_CHANNEL.0));
            let depth = depth.max(LEAST_CHANNEL.1);
            let reach = half + VALLEY.1;
            let mut aside: Grid = canvas.grid(|_, _| reach);
            let course = rounded(&course, ((ROUNDING + half) / cell) as usize);
            let course = meandering(&course, half, cell);
            line::lower_along(&mut aside, canvas.cell, &course, reach, |segment| {
                let wider = (last - half) * segment as f32 / course.len() as f32
                    + (first - half) * smoothstep(NARROWING * first, 0.0, segment as f32 * cell);
                move |metres, _| metres - wider
            });
            grid::update(&mut self.ground, |x, y, own| {
                let (metres, out) = (aside[[y, x]], self.out[[y, x]]);
                let bed = depth * lerp(BOWL[0], BOWL[1], smoothstep(0.0, half, metres));
                let walls = GORGE.0 * smoothstep(GORGE.1, 0.0, out) * (metres - half).max(0.0);
                let valley = (VALLEY.0 * (metres - half)).max(-bed) + walls;
                lerp(
                    own,
                    soft_min(own, valley, 1.0),
                    smoothstep(reach, 0.5 * reach, metres) * smoothstep(0.0, 6.0, out),
                )
            });
            grid::combine(&mut self.share, &aside, |share, metres| {
                share.max(0.99 * smoothstep(reach, half, metres))
            });
            grid::combine(&mut beds, &aside, |bed, metres| {
                bed.max(smoothstep(BANKS[1], BANKS[0], metres - half))
            });
        }
        beds
    }
}

/// Each point is the mean of so many to each side. The ends stay.
fn rounded(course: &[Point], most: usize) -> Vec<Point> {
    let mean = |at: usize| {
        let side = most.min(at).min(course.len() - 1 - at);
        let around = &course[at - side..=at + side];
        [0, 1].map(|axis| around.iter().map(|point| point[axis]).sum::<f32>() / around.len() as f32)
    };
    (0..course.len()).map(mean).collect()
}

/// The points of the `course` lie about `step` metres apart.
fn meandering(course: &[Point], half: f32, step: f32) -> Vec<Point> {
    let (last, wavelength) = (course.len() - 1, MEANDERS.0 * half);
    let swung = |at: usize| {
        let ([x, y], behind, ahead) =
            (course[at], course[at.saturating_sub(2)], course[(at + 2).min(last)]);
        let (east, north) = (ahead[0] - behind[0], ahead[1] - behind[1]);
        // Its bends come unevenly, and it leaves the border straight.
        let turns = std::f32::consts::TAU * at as f32 * step / wavelength;
        let wave = libm::sinf(turns + 0.9 * libm::sinf(0.37 * turns));
        let free = smoothstep(0.0, 0.4 * wavelength, at.min(last - at) as f32 * step);
        let aside = MEANDERS.1 * half * free * wave / length(east, north).max(1e-3);
        [x - aside * north, y + aside * east]
    };
    (0..=last).map(swung).collect()
}
