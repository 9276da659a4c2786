//! Where a layout's page lies on the land.

use crate::{
    Sides,
    base::{math::length, random::Dice},
    land::geometry::{canvas::Canvas, edges::outward, line::Point},
};

/// Lays the layout's page over the land, with its sea towards the recipe's.
pub(super) struct Frame {
    pub(super) size: [f32; 2],
    seaward: Point,
}

impl Frame {
    pub(super) fn new(canvas: &Canvas, sea: Sides, dice: &mut Dice) -> Self {
        let sum =
            sea.iter().map(outward).fold([0, 0], |sum, step| [sum[0] + step[0], sum[1] + step[1]]);
        let choices: Vec<_> =
            if sea == Sides::NONE { Sides::ALL } else { sea }.iter().map(outward).collect();
        let chosen = choices[dice.below(choices.len())];
        let (width, height) = canvas.footprint.size();
        let way = if sum == [0, 0] { chosen } else { sum }.map(|step| step as f32);
        Self {
            size: [width as f32, height as f32],
            seaward: way.map(|step| step / length(way[0], way[1])),
        }
    }

    pub(super) fn on_page(&self, metres: Point) -> Point {
        let ([x, y], [east, north]) =
            ([0, 1].map(|axis| metres[axis] / self.size[axis] - 0.5), self.seaward);
        [y * east - x * north, 0.5 - x * east - y * north]
    }

    pub(super) fn on_land(&self, [along, inland]: Point) -> Point {
        let ([east, north], out) = (self.seaward, 0.5 - inland);
        [
            (0.5 + out * east - along * north) * self.size[0],
            (0.5 + out * north + along * east) * self.size[1],
        ]
    }
}
