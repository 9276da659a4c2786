//! Finding the kept rivers that reach the border.

use std::collections::HashSet;

use super::{STEPS, border_band, carried::Carried, stepped};
use crate::{
    base::{
        grid::{Grid, NEIGHBOURS},
        math::length,
    },
    land::geometry::{canvas::Canvas, line},
};

/// Half the width in metres of the narrowest and the widest water that is taken for a river, and its least depth.
pub(super) const HALF_WIDTHS: [f32; 2] = [2.8, 32.0];
pub(super) const LEAST_DEPTH: f32 = 0.4;
/// Its width is measured up to so many metres behind the border, since the carried ground soon closes a gorge.
const MEASURED_BEHIND: f32 = 6.0;
/// It keeps its shape behind the border for so many half widths, or else these metres.
pub(super) const LEAST_LENGTH: (f32, f32) = (6.0, 100.0);
/// On that stretch it is at most so many times as wide and these metres more to each side, or it is a bay.
const MOST_WIDENING: (f32, f32) = (1.4, 7.0);
/// It goes on for so many half widths, or out of sight. Shorter water is a lake, and so is water that
/// becomes the second times wider still.
const LAKE: (f32, f32) = (12.0, 1.4);
const MOST_RIVERS: usize = 8;

/// A kept river where it reaches the border.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    /// The node of its middle.
    pub(super) at: [usize; 2],
    /// Half its width in metres, there and further back.
    pub(super) half: f32,
    pub(super) upstream: f32,
    pub(super) depth: f32,
}

impl Carried {
    /// The widest come first.
    pub(super) fn crossings(&self, canvas: &Canvas) -> Vec<Crossing> {
        let (ashore, cell) = (canvas.distance(&self.heights), canvas.cell as f32);
        let is_on_the_border =
            |at: [usize; 2]| self.out[at] > 0.0 && self.out[at] <= 2.0 * border_band(canvas);
        // A narrow gorge may have closed by the first new node, so the last kept one speaks for that.
        let wettest = |at: [usize; 2]| {
            let beside = STEPS.map(|step| stepped(at, step));
            let kept = beside.into_iter().filter(|&other| self.out.get(other) == Some(&0.0));
            kept.fold(at, |best, other| if ashore[other] < ashore[best] { other } else { best })
        };
        let nodes = ndarray::indices(ashore.dim()).into_iter().map(|(y, x)| [y, x]);
        let mut wet: Vec<_> =
            nodes.filter(|&at| is_on_the_border(at)).map(|at| (at, -ashore[wettest(at)])).collect();
        wet.retain(|&(at, half)| half > 0.0 && self.heights[wettest(at)] < -LEAST_DEPTH);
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
        let river = |(at, half): ([usize; 2], f32)| {
            let is_of_a_size = (HALF_WIDTHS[0]..=HALF_WIDTHS[1]).contains(&half);
            let upstream = is_of_a_size.then(|| self.upstream_half(&ashore, cell, at, half))??;
            Some(Crossing { at, half, upstream, depth: -self.heights[wettest(at)] })
        };
        middles.into_iter().filter_map(river).take(MOST_RIVERS).collect()
    }

    /// Half the width of the kept water some way behind a crossing. `None` unless that is long and narrow. `ashore` has the
    /// metres inland.
    fn upstream_half(&self, ashore: &Grid, cell: f32, start: [usize; 2], half: f32) -> Option<f32> {
        let far = (LEAST_LENGTH.0 * half).min(LEAST_LENGTH.1);
        let (mut seen, mut waiting, mut upstream) = (HashSet::from([start]), vec![start], None);
        let mut is_long = false;
        while let Some([y, x]) = waiting.pop() {
            let metres = cell * length(x as f32 - start[1] as f32, y as f32 - start[0] as f32);
            let widest = MOST_WIDENING.0 * half + MOST_WIDENING.1 + cell;
            if -ashore[[y, x]] > if metres < far { widest } else { LAKE.1 * widest } {
                return None;
            }
            if (far..far + 2.0 * cell).contains(&metres) {
                upstream = Some(upstream.unwrap_or(0.0f32).max(-ashore[[y, x]]));
            }
            is_long |=
                metres >= LAKE.0 * half || y == 0 || x == 0 || ashore.get([y + 1, x + 1]).is_none();
            if is_long && metres >= far {
                continue;
            }
            let beside = NEIGHBOURS.map(|step| stepped([y, x], step));
            waiting.extend(beside.into_iter().filter(|&at| {
                ashore.get(at).is_some_and(|&metres| metres < 0.0)
                    && self.out[at] <= self.out[start]
                    && seen.insert(at)
            }));
        }
        upstream.filter(|_| is_long)
    }
}
