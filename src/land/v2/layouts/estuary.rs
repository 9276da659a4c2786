//! A river that opens into a funnel, with a spit on one side of its mouth and hills on the other.

use std::f32::consts::FRAC_PI_2;

use super::{LandformLayout, LayoutStroke, Pick, either_side};
use crate::base::random::Dice;

/// How far inland the open shore crosses the middle.
const SHORE: f32 = 0.11;
const SHORE_SLANT: f32 = 0.15;
/// Where the river's valley meets the sea, and the inland edge.
const MOUTH_ASIDE: f32 = 0.2;
const SOURCE_ASIDE: f32 = 0.3;
const VALLEY_BOW: f32 = 0.14;
const VALLEY_TWIST: f32 = 0.07;
/// The funnel's radius at the mouth. It narrows to nothing halfway up the valley.
const FUNNEL_RADIUS: [f32; 2] = [0.24, 0.32];
/// The spit sets out across the mouth at this angle from straight inland, and then curls back inland by this.
const SPIT_HEADING: f32 = 1.75;
const SPIT_CURL: f32 = 0.7;
const SPIT_LENGTH: f32 = 0.26;
const SPIT_RADII: [f32; 2] = [0.05, 0.025];
const HILL_INLAND: [f32; 2] = [0.3, 0.8];
const HILL_RADIUS: f32 = 0.25;

const SHARE: [f32; 2] = [0.66, 0.74];
const ISLETS: Pick = Pick { least: 3, choices: 3 };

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
    let funnel = LayoutStroke {
        points: river.points[..4].into(),
        radii: [dice.between(FUNNEL_RADIUS[0], FUNNEL_RADIUS[1]), 0.0],
    };
    let side = either_side(dice);
    let spit = LayoutStroke::arc(
        [mouth[0] + 0.34 * side, 0.17],
        FRAC_PI_2 + side * SPIT_HEADING,
        SPIT_LENGTH,
        -SPIT_CURL * side,
        SPIT_RADII,
    );
    LandformLayout {
        mainland: Some((SHORE, dice.between(-SHORE_SLANT, SHORE_SLANT))),
        water: vec![funnel],
        land: vec![spit],
        hills: vec![LayoutStroke::dab(
            [-0.42 * side, dice.between(HILL_INLAND[0], HILL_INLAND[1])],
            HILL_RADIUS,
        )],
        river: Some(river),
        share: dice.between(SHARE[0], SHARE[1]),
        islets: ISLETS.least + dice.below(ISLETS.choices),
        ..LandformLayout::default()
    }
}
