//! The way that water takes from a place: down the slope, and over the lowest lip of each hollow.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashMap},
};

use crate::{base::grid::NEIGHBOURS, land::geometry::line::Point};

/// Metres between the nodes that are tried.
const CELL: f32 = 2.0;
/// Enough to fill a hollow that is a kilometre across.
const MOST_NODES: usize = 250_000;

/// From `start` to the first place that `is_an_end`, or `None` if none is found.
pub(super) fn way_down(
    start: Point,
    height: impl Fn(Point) -> f32,
    is_an_end: impl Fn(Point) -> bool,
) -> Option<Vec<Point>> {
    let point = |[x, y]: [i32; 2]| [start[0] + x as f32 * CELL, start[1] + y as f32 * CELL];
    let mut came_from = HashMap::from([([0, 0], [0, 0])]);
    let mut shore = BinaryHeap::from([Reverse((i64::MIN, 0, [0, 0]))]);
    while let Some(Reverse((_, _, node))) = shore.pop().filter(|_| came_from.len() < MOST_NODES) {
        if is_an_end(point(node)) {
            let back = std::iter::successors(Some(node), |node| {
                (*node != [0, 0]).then(|| came_from[node])
            });
            let mut way: Vec<Point> = back.map(point).collect();
            way.reverse();
            return Some(way);
        }
        for (east, north) in NEIGHBOURS {
            let (next, order) = ([node[0] + east as i32, node[1] + north as i32], came_from.len());
            came_from.entry(next).or_insert_with(|| {
                // In whole millimetres. Among equals the earliest comes first, so level ground is crossed directly.
                shore.push(Reverse(((1000.0 * height(point(next))) as i64, order, next)));
                node
            });
        }
    }
    None
}
