//! A disc of finished land, as it is to be laid.

use crate::{
    base::{math::length, random::Dice},
    land::geometry::line::Point,
};

/// The level at which the ground of a piece with a shore takes half of a lift.
const HALF_LIFTED: f32 = 1.0;

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) stock: usize,
    pub(super) middle: Point,
    /// What is added to the levels of its high ground.
    pub(super) lift: f32,
    /// Whether it has any water.
    pub(super) has_a_shore: bool,
    /// The way on the stock that is to face east.
    east: Point,
    /// -1 if it is mirrored, or else 1.
    hand: f32,
}

impl Piece {
    pub(super) fn as_it_lies(stock: usize, middle: Point) -> Self {
        Self { stock, middle, lift: 0.0, has_a_shore: true, east: [1.0, 0.0], hand: 1.0 }
    }

    pub(super) fn at_random(stock: usize, places: &[Point], dice: &mut Dice) -> Self {
        let (middle, (sin, cos)) = (places[dice.below(places.len())], libm::sincosf(dice.angle()));
        Self {
            stock,
            middle,
            lift: 0.0,
            has_a_shore: true,
            east: [cos, sin],
            hand: [1.0, -1.0][dice.below(2)],
        }
    }

    /// Moved and turned, each by up to this `share` of its `radius`.
    pub(super) fn nudged(self, share: f32, radius: f32, dice: &mut Dice) -> Self {
        let middle = self.middle.map(|metres| metres + radius * dice.between(-share, share));
        let [x, y] = self.turned([1.0, dice.between(-share, share)]);
        Self { middle, east: [x, y].map(|part| part / length(x, y)), ..self }
    }

    /// A way on the quilt, as it runs on the stock.
    #[inline(always)]
    pub(super) fn turned(&self, [x, y]: Point) -> Point {
        let ([cos, sin], y) = (self.east, y * self.hand);
        [x * cos - y * sin, x * sin + y * cos]
    }

    /// The place on the stock for this `offset` from the patch's middle.
    #[inline(always)]
    pub(super) fn place(&self, offset: Point) -> Point {
        let [east, north] = self.turned(offset);
        [self.middle[0] + east, self.middle[1] + north]
    }

    /// The share of the lift that ground at this level takes. A shore stays where it is, which steepens the ground behind it.
    #[inline(always)]
    pub(super) fn give(&self, level: f32) -> f32 {
        if self.has_a_shore { level.max(0.0) / (level.max(0.0) + HALF_LIFTED) } else { 1.0 }
    }

    #[inline(always)]
    pub(super) fn raised(&self, level: f32) -> f32 {
        level + self.lift * self.give(level)
    }
}
