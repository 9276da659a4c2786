//! High ground whose water leaves by four valleys. The largest holds a stream.

use std::f32::consts::FRAC_PI_2;

use super::{LandformLayout, LayoutStroke, NO_SHORE};
use crate::base::random::Dice;

/// Where the stream leaves the page. Its stroke runs up from there, and up to this far from straight inland.
const STREAM_ASIDE: f32 = 0.35;
const STREAM_SWING: f32 = 0.5;
const STREAM_LENGTH: f32 = 0.17;
const STREAM_RADII: [f32; 2] = [0.02, 0.01];
/// Where the dry valleys leave: one by each side, and one by the inland edge.
const SIDE_EXIT_INLAND: [f32; 2] = [0.3, 0.9];
const BACK_EXIT_ASIDE: f32 = 0.4;
/// The radius of each way out, and of the lowland round it.
const EXIT_RADIUS: f32 = 0.012;
const LOWLAND_RADIUS: f32 = 0.05;
/// Where the highest hills are wanted.
const SUMMIT_ASIDE: f32 = 0.2;
const SUMMIT_INLAND: [f32; 2] = [0.4, 0.65];
const SUMMIT_RADIUS: f32 = 0.14;

const SHARE: f32 = 0.996;
const DROWNED: f32 = 0.8;

pub(super) fn draw(dice: &mut Dice) -> LandformLayout {
    let main = LayoutStroke::arc(
        [dice.between(-STREAM_ASIDE, STREAM_ASIDE), -0.05],
        FRAC_PI_2 + dice.between(-STREAM_SWING, STREAM_SWING),
        STREAM_LENGTH,
        0.0,
        STREAM_RADII,
    );
    let places = [
        [-0.5, dice.between(SIDE_EXIT_INLAND[0], SIDE_EXIT_INLAND[1])],
        [0.5, dice.between(SIDE_EXIT_INLAND[0], SIDE_EXIT_INLAND[1])],
        [dice.between(-BACK_EXIT_ASIDE, BACK_EXIT_ASIDE), 1.0],
    ];
    let summit = [
        dice.between(-SUMMIT_ASIDE, SUMMIT_ASIDE),
        dice.between(SUMMIT_INLAND[0], SUMMIT_INLAND[1]),
    ];
    LandformLayout {
        mainland: NO_SHORE,
        water: vec![main],
        exits: places.map(|place| LayoutStroke::dab(place, EXIT_RADIUS)).into(),
        lowland: places.map(|place| LayoutStroke::dab(place, LOWLAND_RADIUS)).into(),
        hills: vec![LayoutStroke::dab(summit, SUMMIT_RADIUS)],
        share: SHARE,
        drowned: DROWNED,
        ..LandformLayout::default()
    }
}
