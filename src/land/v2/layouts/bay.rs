//! A basin behind a narrow mouth, with a hill to each side of the mouth and lowland at its head.

use super::{LandformLayout, LayoutStroke, either_side};
use crate::base::random::Dice;

/// How far inland the open shore crosses the middle.
const SHORE: f32 = 0.14;
const SHORE_SLANT: f32 = 0.2;
/// Where the basin's middle lies.
const BASIN_ASIDE: f32 = 0.14;
const BASIN_INLAND: [f32; 2] = [0.38, 0.5];
/// Its stroke sets out up to this far from the line of the shore.
const BASIN_SWING: f32 = 0.7;
const BASIN_LENGTH: [f32; 2] = [0.1, 0.3];
const BASIN_TURN: f32 = 1.0;
const BASIN_START_RADIUS: [f32; 2] = [0.14, 0.19];
const BASIN_END_RADIUS: f32 = 0.11;
/// How far to one side of that middle the mouth lies. The channel runs in from there.
const MOUTH_OFFSET: [f32; 2] = [0.05, 0.25];
const CHANNEL_RADII: [f32; 2] = [0.085, 0.065];
const HILL_RADIUS: [f32; 2] = [0.12, 0.24];
/// The lowland lies behind the basin, and up to this far to a side.
const HEAD_ASIDE: f32 = 0.15;
const LOWLAND_RADIUS: f32 = 0.26;

const SHARE: [f32; 2] = [0.58, 0.66];
const DROWNED: f32 = 0.16;
/// There are fewer islets than this.
const ISLET_LIMIT: usize = 3;

pub(super) fn draw(dice: &mut Dice) -> LandformLayout {
    let (middle, side) = (
        [dice.between(-BASIN_ASIDE, BASIN_ASIDE), dice.between(BASIN_INLAND[0], BASIN_INLAND[1])],
        either_side(dice),
    );
    let basin = LayoutStroke::arc(
        middle,
        dice.between(-BASIN_SWING, BASIN_SWING),
        dice.between(BASIN_LENGTH[0], BASIN_LENGTH[1]),
        BASIN_TURN,
        [dice.between(BASIN_START_RADIUS[0], BASIN_START_RADIUS[1]), BASIN_END_RADIUS],
    )
    .centred_on(middle);
    let mouth = [middle[0] + side * dice.between(MOUTH_OFFSET[0], MOUTH_OFFSET[1]), 0.0];
    let channel = LayoutStroke::through(mouth, middle, [0.0; 2], CHANNEL_RADII);
    let head = [middle[0] + dice.between(-HEAD_ASIDE, HEAD_ASIDE), middle[1] + 0.25];
    LandformLayout {
        mainland: Some((SHORE, dice.between(-SHORE_SLANT, SHORE_SLANT))),
        water: vec![basin, channel],
        hills: [-0.26, 0.24]
            .map(|aside| {
                LayoutStroke::dab(
                    [mouth[0] + side * aside, 0.24],
                    dice.between(HILL_RADIUS[0], HILL_RADIUS[1]),
                )
            })
            .into(),
        lowland: vec![LayoutStroke::dab(head, LOWLAND_RADIUS)],
        share: dice.between(SHARE[0], SHARE[1]),
        drowned: DROWNED,
        islets: dice.below(ISLET_LIMIT),
        ..LandformLayout::default()
    }
}
