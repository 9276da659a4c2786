//! Lines over the land, as runs of points in metres.

use crate::{
    grid::Grid,
    math::{length, lerp},
};

pub(super) type Point = [f32; 2];

pub(super) fn distance(a: Point, b: Point) -> f32 {
    length(a[0] - b[0], a[1] - b[1])
}

pub(super) fn between(a: Point, b: Point, share: f32) -> Point {
    [lerp(a[0], b[0], share), lerp(a[1], b[1], share)]
}

pub(super) fn length_of(line: &[Point]) -> f32 {
    line.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

/// How far `point` is from the segment, and the share of the way along it at which it is nearest.
#[inline(always)]
pub(super) fn to_segment(point: Point, from: Point, to: Point) -> (f32, f32) {
    let (way, offset) =
        ([to[0] - from[0], to[1] - from[1]], [point[0] - from[0], point[1] - from[1]]);
    let share =
        (offset[0] * way[0] + offset[1] * way[1]) / (way[0] * way[0] + way[1] * way[1]).max(1e-12);
    let share = share.clamp(0.0, 1.0);
    (length(offset[0] - share * way[0], offset[1] - share * way[1]), share)
}

/// The same line with its points evenly about `step` apart.
pub(super) fn evened(line: &[Point], step: f32) -> Vec<Point> {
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
pub(super) fn thinned(line: &[Point], least: f32) -> Vec<Point> {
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
pub(super) fn smooth(line: &mut [Point], passes: usize) {
    for _ in 0..passes {
        let mut before = line[0];
        for index in 1..line.len() - 1 {
            let middle = between(before, line[index + 1], 0.5);
            before = line[index];
            line[index] = between(before, middle, 0.5);
        }
    }
}

/// Lowers each node within `reach` metres of the line to `profile(metres from it, place along it)`.
/// The place counts the line's points. Nodes are `cell` metres apart.
pub(super) fn lower_along(
    values: &mut Grid,
    cell: usize,
    line: &[Point],
    reach: f32,
    profile: impl Fn(f32, f32) -> f32,
) {
    let (rows, columns) = values.dim();
    for (index, pair) in line.windows(2).enumerate() {
        let nodes = |axis: usize, count: usize| {
            let (low, high) = (pair[0][axis].min(pair[1][axis]), pair[0][axis].max(pair[1][axis]));
            ((low - reach) / cell as f32) as usize
                ..(((high + reach) / cell as f32 + 1.0) as usize).min(count)
        };
        for y in nodes(1, rows) {
            for x in nodes(0, columns) {
                let (metres, share) =
                    to_segment([(x * cell) as f32, (y * cell) as f32], pair[0], pair[1]);
                if metres < reach {
                    values[[y, x]] = values[[y, x]].min(profile(metres, index as f32 + share));
                }
            }
        }
    }
}
