//! A river that crosses dry land from edge to edge, past one bluff.

use super::{LandformLayout, LayoutStroke, NO_SHORE, Pick, either_side};
use crate::base::random::Dice;

/// Where the river's valley leaves the page, and where it enters.
const MOUTH_ASIDE: f32 = 0.24;
const SOURCE_ASIDE: f32 = 0.24;
const VALLEY_BOW: f32 = 0.1;
const VALLEY_TWIST: f32 = 0.06;
/// The bluff stands beside one of these points of the valley, with its middle this far to one side.
const BLUFF_POINT: Pick = Pick { least: 2, choices: 3 };
const BLUFF_OFFSET: f32 = 0.24;
const BLUFF_RADIUS: f32 = 0.24;

pub(super) fn draw(dice: &mut Dice) -> LandformLayout {
    let (mouth, source) = (
        [dice.between(-MOUTH_ASIDE, MOUTH_ASIDE), 0.0],
        [dice.between(-SOURCE_ASIDE, SOURCE_ASIDE), 1.0],
    );
    let river = LayoutStroke::through(
        mouth,
        source,
        [dice.between(-VALLEY_BOW, VALLEY_BOW), dice.between(-VALLEY_TWIST, VALLEY_TWIST)],
        [0.0; 2],
    );
    let (bluff, side) =
        (river.points[BLUFF_POINT.least + dice.below(BLUFF_POINT.choices)], either_side(dice));
    LandformLayout {
        mainland: NO_SHORE,
        hills: vec![LayoutStroke::dab([bluff[0] + BLUFF_OFFSET * side, bluff[1]], BLUFF_RADIUS)],
        river: Some(river),
        share: 1.0,
        ..LandformLayout::default()
    }
}
