//! A curved lake with three arms, among hills, with lowland beyond its narrow end.

use super::{LandformLayout, LayoutStroke, NO_SHORE, either_side};
use crate::{base::random::Dice, land::geometry::line};

/// Where the lake's middle lies.
const CENTRE_ASIDE: f32 = 0.06;
const CENTRE_INLAND: [f32; 2] = [0.44, 0.56];
/// Its trunk runs from the broad end to the narrow.
const TRUNK_LENGTH: [f32; 2] = [0.55, 0.78];
const TRUNK_TURN: [f32; 2] = [1.0, 2.6];
const TRUNK_RADII: [f32; 2] = [0.06, 0.02];
/// The arms leave it to each side in turn.
const ARM_LENGTH: [f32; 2] = [0.12, 0.26];
const ARM_RADII: [f32; 2] = [0.035, 0.015];
/// The lowland lies this many times as far from the middle as the narrow end does.
const LOWLAND_BEYOND: f32 = 1.5;
const LOWLAND_RADIUS: f32 = 0.24;
/// Hills line the first two thirds of the trunk.
const HILL_RADII: [f32; 2] = [0.28, 0.2];

const SHARE: [f32; 2] = [0.76, 0.82];
const DROWNED: f32 = 0.66;
const ISLETS: usize = 1;

pub(super) fn draw(dice: &mut Dice) -> LandformLayout {
    let centre = [
        dice.between(-CENTRE_ASIDE, CENTRE_ASIDE),
        dice.between(CENTRE_INLAND[0], CENTRE_INLAND[1]),
    ];
    let trunk = LayoutStroke::arc(
        [0.0; 2],
        dice.angle(),
        dice.between(TRUNK_LENGTH[0], TRUNK_LENGTH[1]),
        dice.between(TRUNK_TURN[0], TRUNK_TURN[1]) * either_side(dice),
        TRUNK_RADII,
    )
    .centred_on(centre);
    let first = either_side(dice);
    let arm = |(at, side): (usize, f32)| {
        trunk.branch(at, side * first, dice.between(ARM_LENGTH[0], ARM_LENGTH[1]), ARM_RADII, dice)
    };
    let mut water: Vec<LayoutStroke> = [(1, 1.0), (2, -1.0), (4, 1.0)].map(arm).into();
    let lowland =
        vec![LayoutStroke::dab(line::between(centre, trunk.end(), LOWLAND_BEYOND), LOWLAND_RADIUS)];
    let hills = vec![LayoutStroke { points: trunk.points[..5].into(), radii: HILL_RADII }];
    water.push(trunk);
    LandformLayout {
        mainland: NO_SHORE,
        water,
        hills,
        lowland,
        share: dice.between(SHARE[0], SHARE[1]),
        drowned: DROWNED,
        islets: ISLETS,
        ..LandformLayout::default()
    }
}
