//! A smooth curve through points.

use super::tiles::Track;
use crate::land::geometry::line::{self, Point};

/// The least metres between the points that a curve follows. Only its last may be nearer.
const LEAST_GAP: f32 = 0.5;
/// Points nearer than these metres are one.
const SAME_POINT: f32 = 0.01;

/// A centripetal Catmull-Rom spline, which never loops between two points, as points about `step` metres apart.
pub(super) fn through(points: &[Point], step: f32) -> Track {
    let mut knots = line::thinned(points, LEAST_GAP);
    knots.dedup_by(|later, earlier| line::distance(*later, *earlier) < SAME_POINT);
    let last = knots.len() - 1;
    if last == 0 {
        return Track(vec![knots[0]; 2]);
    }
    // Each end runs straight on.
    let [before, after] =
        [(1, 0), (last - 1, last)].map(|(from, end)| line::between(knots[from], knots[end], 2.0));
    let knots = [&[before], &knots[..], &[after]].concat();
    let mut curve = Vec::new();
    for four in knots.windows(4) {
        let [a, b, c] = [0, 1, 2].map(|at| line::distance(four[at], four[at + 1]).sqrt());
        let pieces = (2.0 * b * b / step) as usize + 1;
        curve.extend((0..pieces).map(|piece| {
            let time = b * piece as f32 / pieces as f32;
            let [first, second, third] = [(0, (time + a) / a), (1, time / b), (2, (time - b) / c)]
                .map(|(at, share)| line::between(four[at], four[at + 1], share));
            let early = line::between(first, second, (time + a) / (a + b));
            line::between(early, line::between(second, third, time / (b + c)), time / b)
        }));
    }
    curve.push(knots[last + 1]);
    Track(line::evened(&curve, step))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_passes_through_its_points_and_keeps_near_their_circle() {
        let on_circle = |step: u8| libm::sincosf(f32::from(step) * 0.5);
        let points: Vec<Point> =
            (0..9).map(on_circle).map(|(sine, cosine)| [50.0 * cosine, 50.0 * sine]).collect();
        let curve = through(&points, 2.0).0;
        for point in points {
            assert!(
                curve.windows(2).any(|pair| line::to_segment(point, pair[0], pair[1]).0 < 0.05)
            );
        }
        // Straight lines between the points would be 1.55 m inside it.
        assert!(
            curve[13..curve.len() - 13]
                .iter()
                .all(|&point| (line::distance(point, [0.0; 2]) - 50.0).abs() < 0.15)
        );
    }
}
