//! The strokes that layouts are drawn with. Lengths are on the page, and angles are in radians.

use std::f32::consts::PI;

use crate::{
    base::{
        grid::{self, Grid},
        math::lerp,
        random::Dice,
    },
    land::geometry::line::{self, Point},
};

/// A curved line that thickens or thins along its length.
#[derive(Clone)]
pub(in crate::land::v2) struct LayoutStroke {
    pub(in crate::land::v2) points: Vec<Point>,
    pub(super) radii: [f32; 2],
}

const POINTS_IN_A_STROKE: usize = 7;
/// The least and the most angle at which a branch leaves its stroke.
const FORK: [f32; 2] = [0.7, 1.3];
/// The most that it then turns, either way.
const BRANCH_TURN: f32 = 0.8;

impl LayoutStroke {
    /// From `start`, setting out at `heading` from the first axis, and turning by `turn` in all.
    pub(super) fn arc(start: Point, heading: f32, length: f32, turn: f32, radii: [f32; 2]) -> Self {
        let mut points = vec![start];
        let steps = (POINTS_IN_A_STROKE - 1) as f32;
        for step in 0..POINTS_IN_A_STROKE - 1 {
            let (sine, cosine) = libm::sincosf(heading + turn * (step as f32 + 0.5) / steps);
            points.push([
                points[step][0] + cosine * length / steps,
                points[step][1] + sine * length / steps,
            ]);
        }
        Self { points, radii }
    }

    /// From one point to another, bowed sideways by `bow` at its middle, and by `twist` into an S.
    pub(super) fn through(from: Point, to: Point, [bow, twist]: [f32; 2], radii: [f32; 2]) -> Self {
        let point = |step: usize| {
            let share = step as f32 / (POINTS_IN_A_STROKE - 1) as f32;
            let aside = bow * libm::sinf(PI * share) + twist * libm::sinf(2.0 * PI * share);
            let on = line::between(from, to, share);
            [on[0] + aside, on[1]]
        };
        Self { points: (0..POINTS_IN_A_STROKE).map(point).collect(), radii }
    }

    pub(super) fn dab(at: Point, radius: f32) -> Self {
        Self { points: vec![at, at], radii: [radius; 2] }
    }

    pub(super) fn centred_on(mut self, centre: Point) -> Self {
        for axis in 0..2 {
            let (low, high) = crate::base::math::extremes(
                &self.points.iter().map(|point| point[axis]).collect::<Vec<_>>(),
            );
            self.points
                .iter_mut()
                .for_each(|point| point[axis] += centre[axis] - (low + high) / 2.0);
        }
        self
    }

    pub(super) fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    pub(super) fn with_radii(&self, radii: [f32; 2]) -> Self {
        Self { points: self.points.clone(), radii }
    }

    /// An arm that leaves from one of its points, to the left for a `side` of 1.
    pub(super) fn branch(
        &self,
        at: usize,
        side: f32,
        length: f32,
        radii: [f32; 2],
        dice: &mut Dice,
    ) -> Self {
        let (from, to) = (self.points[at], self.points[at + 1]);
        let heading =
            libm::atan2f(to[1] - from[1], to[0] - from[0]) + side * dice.between(FORK[0], FORK[1]);
        Self::arc(from, heading, length, dice.between(-BRANCH_TURN, BRANCH_TURN), radii)
    }

    /// How far inside it each of the points lies, where that is more than its depth so far. Outside, this is negative.
    pub(in crate::land::v2) fn deepen(&self, depths: &mut Grid, [across, up]: &[Grid; 2]) {
        let (last, radii) = ((self.points.len() - 1) as f32, self.radii);
        for (index, pair) in self.points.windows(2).enumerate() {
            let (from, to) = (pair[0], pair[1]);
            grid::combine_all(
                depths,
                [across, up],
                #[inline(always)]
                move |depth, point| {
                    let (distance, share) = line::to_segment(point, from, to);
                    depth.max(lerp(radii[0], radii[1], (index as f32 + share) / last) - distance)
                },
            );
        }
    }
}
