//! Lines over the land, as runs of points in metres.

use rayon::prelude::*;

use crate::base::{
    grid::{self, Grid},
    math::{length, lerp, vectorised},
};

pub(crate) type Point = [f32; 2];

pub(crate) fn distance(a: Point, b: Point) -> f32 {
    length(a[0] - b[0], a[1] - b[1])
}

pub(crate) fn between(a: Point, b: Point, share: f32) -> Point {
    [lerp(a[0], b[0], share), lerp(a[1], b[1], share)]
}

pub(crate) fn length_of(line: &[Point]) -> f32 {
    line.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

/// The south-west and north-east corners of the upright rectangle around some points.
pub(crate) fn bounds(points: &[Point]) -> [Point; 2] {
    points.iter().fold([[f32::MAX; 2], [f32::MIN; 2]], |[low, high], point| {
        [
            [0, 1].map(|axis| low[axis].min(point[axis])),
            [0, 1].map(|axis| high[axis].max(point[axis])),
        ]
    })
}

/// The way of length 1 that points to the left of a line at one of its points.
pub(crate) fn left_of(line: &[Point], at: usize) -> Point {
    let (from, to) = (line[at.saturating_sub(1)], line[(at + 1).min(line.len() - 1)]);
    let metres = distance(from, to).max(1e-6);
    [(from[1] - to[1]) / metres, (to[0] - from[0]) / metres]
}

pub(crate) fn shifted(point: Point, way: Point, metres: f32) -> Point {
    [point[0] + metres * way[0], point[1] + metres * way[1]]
}

/// How far `point` is from the segment, and the share of the way along it at which it is nearest.
#[inline(always)]
pub(crate) fn to_segment(point: Point, from: Point, to: Point) -> (f32, f32) {
    let (way, offset) =
        ([to[0] - from[0], to[1] - from[1]], [point[0] - from[0], point[1] - from[1]]);
    let share =
        (offset[0] * way[0] + offset[1] * way[1]) / (way[0] * way[0] + way[1] * way[1]).max(1e-12);
    let share = share.clamp(0.0, 1.0);
    (length(offset[0] - share * way[0], offset[1] - share * way[1]), share)
}

/// The same line with its points evenly about `step` apart.
pub(in crate::land) fn evened(line: &[Point], step: f32) -> Vec<Point> {
    let whole = length_of(line);
    let steps = (whole / step).round().max(2.0);
    let (mut points, mut walked) = (vec![line[0]], 0.0);
    for pair in line.windows(2) {
        let span = distance(pair[0], pair[1]);
        while (points.len() as f32) < steps && points.len() as f32 * whole / steps < walked + span {
            points.push(between(
                pair[0],
                pair[1],
                (points.len() as f32 * whole / steps - walked) / span,
            ));
        }
        walked += span;
    }
    points.push(line[line.len() - 1]);
    points
}

/// The same line without the points that crowd closer than `least`. It has at least two, which may be the same.
pub(in crate::land) fn thinned(line: &[Point], least: f32) -> Vec<Point> {
    let mut kept = vec![line[0]];
    for &point in &line[1..line.len().max(2) - 1] {
        if distance(point, kept[kept.len() - 1]) >= least {
            kept.push(point);
        }
    }
    kept.push(line[line.len() - 1]);
    kept
}

/// Rounds the corners off. The ends stay.
pub(in crate::land) fn smooth(line: &mut [Point], passes: usize) {
    for _ in 0..passes {
        let mut before = line[0];
        for index in 1..line.len() - 1 {
            let middle = between(before, line[index + 1], 0.5);
            before = line[index];
            line[index] = between(before, middle, 0.5);
        }
    }
}

/// Lowers each node within `reach` metres of the line to `profile(segment)(metres from it, share along it)`.
/// Nodes are `cell` metres apart. Whatever depends on the segment alone is worked out once, so the rest can be vectorised.
pub(in crate::land) fn lower_along<Profile: Fn(f32, f32) -> f32>(
    values: &mut Grid,
    cell: usize,
    line: &[Point],
    reach: f32,
    profile: impl Fn(usize) -> Profile + Sync,
) {
    /// Rows that one thread takes at a time.
    const BAND: usize = 32;
    /// Runs are widened to whole vectors. That is quicker than finishing one node by node.
    const LANES: usize = 8;
    vectorised! {
        fn lower_run<Profile: Fn(f32, f32) -> f32>(run: &mut [f32], start: [usize; 2], cell: usize, segment: [Point; 2], reach: f32, profile: &Profile) {
            let (first, north) = ((start[0] * cell) as i32, (start[1] * cell) as f32);
            for (step, value) in run.iter_mut().enumerate() {
                let (metres, share) = to_segment([(first + step as i32 * cell as i32) as f32, north], segment[0], segment[1]);
                let lowered = profile(metres, share);
                *value = if (metres < reach) & (lowered < *value) { lowered } else { *value };
            }
        }
    }
    let (rows, columns) = values.dim();
    let nodes = |pair: &[Point], axis: usize, count: usize| {
        let (low, high) = (pair[0][axis].min(pair[1][axis]), pair[0][axis].max(pair[1][axis]));
        ((low - reach) / cell as f32) as usize
            ..(((high + reach) / cell as f32 + 1.0) as usize).min(count)
    };
    let blocks: Vec<_> =
        line.windows(2).map(|pair| (nodes(pair, 0, columns), nodes(pair, 1, rows))).collect();
    grid::cells_mut(values).par_chunks_mut(BAND * columns).enumerate().for_each(
        |(band, values)| {
            for (index, (across, up)) in
                blocks.iter().enumerate().filter(|(_, (across, _))| !across.is_empty())
            {
                let (profile, segment) = (profile(index), [line[index], line[index + 1]]);
                let end = (across.start + across.len().next_multiple_of(LANES)).min(columns);
                for y in up.start.max(band * BAND)..up.end.min((band + 1) * BAND) {
                    let run = &mut values[(y - band * BAND) * columns..][across.start..end];
                    lower_run(run, [across.start, y], cell, segment, reach, &profile);
                }
            }
        },
    );
}
