//! Leading a kept river on through new land, to the nearest water there or to its far side.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashSet},
};

use super::target::Target;
use crate::{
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

/// Half the width in metres of the narrowest and the widest water that is taken for a river, and its least depth.
const HALF_WIDTHS: [f32; 2] = [2.8, 32.0];
const LEAST_DEPTH: f32 = 0.4;
/// Its width is measured up to so many metres behind the border, since the carried ground soon closes a gorge.
const MEASURED_BEHIND: f32 = 6.0;
/// Behind the border it runs for so many half widths, or else these metres. Shorter water is a lake.
const LEAST_LENGTH: (f32, f32) = (6.0, 100.0);
/// On that stretch it is at most so many times as wide, or it is a bay.
const MOST_WIDENING: f32 = 2.5;
/// It goes on with at least this half width and this depth, which the canvas can still show.
const LEAST_CHANNEL: (f32, f32) = (4.0, 1.5);
const MOST_RIVERS: usize = 8;
/// A river goes twice as far to stay this many metres lower.
const CLIMB_COST: f32 = 3.0;
/// The wavelength in metres of the noise that makes it wind, and how much that weighs.
const WINDING: (f32, f32) = (70.0, 3.2);
/// The toll at the border, and the metres over which it fades. A river along the border would draw it.
const BORDER_TOLL: (f32, f32) = (12.0, 80.0);
/// Leaving by the far side costs as much as these metres, so that water is preferred.
const EXIT_COST: f32 = 500.0;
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
    /// The middle of each river that crosses the border, with half its width. The widest come first.
    fn crossings(&self, canvas: &Canvas) -> Vec<([usize; 2], f32)> {
        let (ashore, cell) = (canvas.distance(&self.ground), canvas.cell as f32);
        let is_on_the_border =
            |at: [usize; 2]| self.out[at] > 0.0 && self.out[at] <= 2.0 * cell.max(4.0);
        let mut wet: Vec<([usize; 2], f32)> =
            ashore.indexed_iter().map(|((y, x), metres)| ([y, x], -metres)).collect();
        wet.retain(|&(at, half)| {
            is_on_the_border(at) && half > 0.0 && self.ground[at] < -LEAST_DEPTH
        });
        wet.sort_by(|a, b| b.1.total_cmp(&a.1));
        let is_beside = |(at, half): ([usize; 2], f32), other: [usize; 2]| {
            cell * line::distance(at.map(|node| node as f32), other.map(|node| node as f32))
                < 2.0 * half + 4.0 * cell
        };
        let mut middles: Vec<([usize; 2], f32)> = Vec::new();
        let behind = (MEASURED_BEHIND / cell).ceil() as usize;
        for (at, _) in wet {
            let [rows, columns] = at.map(|node| node.saturating_sub(behind)..=node + behind);
            let around = rows.flat_map(|y| columns.clone().map(move |x| [y, x]));
            let known = around.filter(|&other| other == at || self.out.get(other) == Some(&0.0));
            let half = known.fold(0.0f32, |half, other| half.max(-ashore[other]));
            if !middles.iter().any(|&wider| is_beside(wider, at)) {
                middles.push((at, half));
            }
        }
        middles.retain(|&(at, half)| {
            (HALF_WIDTHS[0]..=HALF_WIDTHS[1]).contains(&half)
                && self.is_a_river(&ashore, cell, at, half)
        });
        middles.truncate(MOST_RIVERS);
        middles
    }

    /// Whether the kept water behind a crossing is long and narrow. `ashore` has the metres inland.
    fn is_a_river(&self, ashore: &Grid, cell: f32, start: [usize; 2], half: f32) -> bool {
        let far = (LEAST_LENGTH.0 * half).min(LEAST_LENGTH.1);
        let (mut seen, mut waiting, mut is_long) = (HashSet::from([start]), vec![start], false);
        while let Some([y, x]) = waiting.pop() {
            if -ashore[[y, x]] > MOST_WIDENING * half + cell {
                return false;
            }
            if cell * length(x as f32 - start[1] as f32, y as f32 - start[0] as f32) >= far {
                is_long = true;
                continue;
            }
            let beside = NEIGHBOURS
                .map(|(east, north)| [y.wrapping_add_signed(north), x.wrapping_add_signed(east)]);
            waiting.extend(beside.into_iter().filter(|&at| {
                ashore.get(at).is_some_and(|&metres| metres < 0.0)
                    && self.out[at] <= self.out[start]
                    && seen.insert(at)
            }));
        }
        is_long
    }

    /// What it costs a river to end on a node: in the new land's own water, or at its far side.
    fn outlet_cost(&self, [y, x]: [usize; 2], is_new: &impl Fn(usize, usize) -> bool) -> f32 {
        let is_at_the_rim = || {
            NEIGHBOURS.iter().any(|&(east, north)| {
                !is_new(x.wrapping_add_signed(east), y.wrapping_add_signed(north))
            })
        };
        match is_new(x, y) && self.share[[y, x]] < OWN_WATER {
            true if self.ground[[y, x]] < -LEAST_CHANNEL.1 => 0.0,
            true if is_at_the_rim() => EXIT_COST,
            _ => f32::INFINITY,
        }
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
        is_new: impl Fn(usize, usize) -> bool,
    ) -> Grid {
        let (mut crossings, mut beds) = (self.crossings(canvas), canvas.grid(|_, _| 0.0));
        crossings.retain(|&([y, x], _)| is_new(x, y));
        if crossings.is_empty() {
            return beds;
        }
        let to_outlets = self.ways_on(canvas, &is_new, |at| self.outlet_cost(at, &is_new));
        let (columns, cell) = (canvas.nodes().0, canvas.cell as f32);
        for &([y, x], half) in &crossings {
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
                        true if crossings.iter().any(|&(other, _)| other == at) => 0.0,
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
            let met = crossings.iter().find(|(other, _)| *other == [end[1], end[0]]);
            let wider =
                met.map_or(0.0, |met| met.1.max(LEAST_CHANNEL.0) - half.max(LEAST_CHANNEL.0));
            let (half, depth) =
                (half.max(LEAST_CHANNEL.0), (-self.ground[[y, x]]).max(LEAST_CHANNEL.1));
            let reach = half + VALLEY.1;
            let mut aside: Grid = canvas.grid(|_, _| reach);
            let course = rounded(&course, ((ROUNDING + half) / cell) as usize);
            let course = meandering(&course, half, cell);
            line::lower_along(&mut aside, canvas.cell, &course, reach, |segment| {
                let wider = wider * segment as f32 / course.len() as f32;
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
