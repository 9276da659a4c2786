//! A long inlet with two arms, and a delta at its head.

use super::{LandformLayout, LayoutStroke};
use crate::base::random::Dice;

/// How far inland the open shore crosses the middle.
const SHORE: f32 = 0.16;
const SHORE_SLANT: f32 = 0.35;
/// Where the inlet leaves the sea, and where it ends.
const MOUTH_ASIDE: f32 = 0.25;
const HEAD_ASIDE: f32 = 0.25;
const HEAD_INLAND: [f32; 2] = [0.66, 0.76];
const INLET_BOW: f32 = 0.12;
const INLET_TWIST: f32 = 0.09;
const INLET_RADII: [f32; 2] = [0.1, 0.05];
/// One arm leaves it to each side.
const ARM_LENGTH: [f32; 2] = [0.2, 0.36];
const ARM_RADII: [f32; 2] = [0.055, 0.02];
/// The delta's lowland runs from the head to the inland edge, and ends up to this far to a side.
const DELTA_ASIDE: f32 = 0.15;
const DELTA_RADII: [f32; 2] = [0.17, 0.1];
/// The first arm ends in lowland too.
const ARM_LOWLAND_RADIUS: f32 = 0.08;

const SHARE: [f32; 2] = [0.63, 0.7];
const DROWNED: f32 = 0.2;
/// There are fewer islets than this.
const ISLET_LIMIT: usize = 3;

pub(super) fn draw(dice: &mut Dice) -> LandformLayout {
    let (mouth, head) = (
        [dice.between(-MOUTH_ASIDE, MOUTH_ASIDE), 0.0],
        [dice.between(-HEAD_ASIDE, HEAD_ASIDE), dice.between(HEAD_INLAND[0], HEAD_INLAND[1])],
    );
    let inlet = LayoutStroke::through(
        mouth,
        head,
        [dice.between(-INLET_BOW, INLET_BOW), dice.between(-INLET_TWIST, INLET_TWIST)],
        INLET_RADII,
    );
    let first = -inlet.points[2][0].signum();
    let arm = |(at, side): (usize, f32)| {
        inlet.branch(at, -side * first, dice.between(ARM_LENGTH[0], ARM_LENGTH[1]), ARM_RADII, dice)
    };
    let mut water: Vec<LayoutStroke> = [(2, 1.0), (4, -1.0)].map(arm).into();
    let delta = LayoutStroke::through(
        head,
        [head[0] + dice.between(-DELTA_ASIDE, DELTA_ASIDE), 1.0],
        [0.0; 2],
        DELTA_RADII,
    );
    let lowland = vec![delta, LayoutStroke::dab(water[0].end(), ARM_LOWLAND_RADIUS)];
    water.push(inlet);
    LandformLayout {
        mainland: Some((SHORE, dice.between(-SHORE_SLANT, SHORE_SLANT))),
        water,
        lowland,
        share: dice.between(SHARE[0], SHARE[1]),
        drowned: DROWNED,
        islets: dice.below(ISLET_LIMIT),
        ..LandformLayout::default()
    }
}
