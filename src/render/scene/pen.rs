//! Lines for a pen: hiding them, thinning their points, and putting them in order.

use super::drawing::Point;
use crate::base::math::{length, lerp};

/// The highest line so far in each column. Rows come front to back, and heights count up.
pub(super) struct Horizon(Vec<f32>);

impl Horizon {
    pub(super) fn new(columns: usize) -> Self {
        Self(vec![f32::NEG_INFINITY; columns])
    }

    pub(super) fn hides(&self, column: usize, height: f32) -> bool {
        height <= self.0[column]
    }

    /// The parts of a row that show, as (column, height), and raises the horizon to it.
    /// The row's heights start at column `first`.
    pub(super) fn reveal(&mut self, first: usize, row: &[f32]) -> Vec<Vec<Point>> {
        let (mut parts, mut part) = (Vec::new(), Vec::new());
        let clearance = |index: usize| row[index] - self.0[first + index];
        for index in 0..row.len() {
            let shows = clearance(index) > 0.0;
            if index > 0 && shows != (clearance(index - 1) > 0.0) {
                // The pen lifts or lands just where the row crosses the horizon.
                let share = clearance(index - 1) / (clearance(index - 1) - clearance(index));
                if share.is_finite() {
                    part.push([
                        (first + index - 1) as f32 + share,
                        lerp(row[index - 1], row[index], share),
                    ]);
                }
            }
            if shows {
                part.push([(first + index) as f32, row[index]]);
            } else {
                parts.push(std::mem::take(&mut part));
            }
        }
        parts.push(part);
        parts.retain(|part| part.len() > 1);
        self.0[first..]
            .iter_mut()
            .zip(row)
            .for_each(|(highest, &height)| *highest = highest.max(height));
        parts
    }
}

/// Drops every point that lies within `tolerance` of the line without it (Ramer, Douglas and Peucker).
pub(super) fn simplified(points: &[Point], tolerance: f32) -> Vec<Point> {
    let mut keep = vec![false; points.len()];
    let mut stretches = vec![(0, points.len() - 1)];
    while let Some((first, last)) = stretches.pop() {
        (keep[first], keep[last]) = (true, true);
        let off_line =
            |index: usize| (distance_to_segment(points[index], points[first], points[last]), index);
        let furthest = (first + 1..last).map(off_line).max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, index)) = furthest.filter(|(distance, _)| *distance > tolerance) {
            stretches.extend([(first, index), (index, last)]);
        }
    }
    points.iter().zip(keep).filter_map(|(point, keep)| keep.then_some(*point)).collect()
}

fn distance_to_segment([x, y]: Point, from: Point, to: Point) -> f32 {
    let (right, down) = (to[0] - from[0], to[1] - from[1]);
    let share = (((x - from[0]) * right + (y - from[1]) * down)
        / (right * right + down * down).max(1e-12))
    .clamp(0.0, 1.0);
    length(x - from[0] - share * right, y - from[1] - share * down)
}

/// Strokes that are looked at for the next one. They come row by row, so the nearest is among these.
const LOOKAHEAD: usize = 400;

/// Reorders and turns strokes so that each begins near the end of the last.
pub(super) fn in_pen_order(strokes: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let mut waiting = std::collections::VecDeque::from(strokes);
    let mut ordered: Vec<Vec<Point>> = waiting.pop_front().into_iter().collect();
    while let Some(&[x, y]) = ordered.last().and_then(|stroke| stroke.last()) {
        let ends = waiting.iter().take(LOOKAHEAD).enumerate().flat_map(|(index, stroke)| {
            [(stroke[0], index, false), (stroke[stroke.len() - 1], index, true)]
        });
        let nearest = ends
            .map(|(end, index, backwards)| (length(end[0] - x, end[1] - y), index, backwards))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((mut stroke, backwards)) =
            nearest.and_then(|(_, index, backwards)| Some((waiting.remove(index)?, backwards)))
        else {
            break;
        };
        if backwards {
            stroke.reverse();
        }
        ordered.push(stroke);
    }
    ordered
}
