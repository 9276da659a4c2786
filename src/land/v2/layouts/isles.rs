//! A crescent, a long ridge or a stout island, with its high ground at one end.

use super::{LandformLayout, LayoutStroke, Pick, either_side};
use crate::base::random::Dice;

/// The main island's line, from its high end.
struct Spine {
    length: [f32; 2],
    turn: [f32; 2],
    radii: [f32; 2],
}

const CRESCENT: Spine = Spine { length: [0.85, 1.0], turn: [3.0, 4.0], radii: [0.17, 0.05] };
const RIDGE: Spine = Spine { length: [0.55, 0.68], turn: [0.3, 1.4], radii: [0.19, 0.07] };
const STOUT: Spine = Spine { length: [0.3, 0.4], turn: [0.5, 2.0], radii: [0.24, 0.12] };
/// Where its middle lies.
const CENTRE_ASIDE: f32 = 0.03;
const CENTRE_INLAND: [f32; 2] = [0.47, 0.53];
/// One spur leaves the spine, from one of these points.
const SPUR_ROOT: Pick = Pick { least: 1, choices: 3 };
const SPUR_LENGTH: [f32; 2] = [0.15, 0.28];
const SPUR_RADII: [f32; 2] = [0.11, 0.03];
/// A small island lies towards one corner.
const OUTLIER_LENGTH: f32 = 0.06;
const OUTLIER_TURN: f32 = 1.0;
const OUTLIER_START_RADIUS: [f32; 2] = [0.02, 0.06];
const OUTLIER_END_RADIUS: f32 = 0.02;
/// Hills stand on the spine's high end and on its tail, with lowland halfway between.
const HILL_RADIUS: f32 = 0.24;
const TAIL_HILL_RADIUS: f32 = 0.07;
const LOWLAND_RADIUS: f32 = 0.13;

const SHARE: [f32; 2] = [0.26, 0.32];
const DROWNED: f32 = 0.11;
const ISLETS: Pick = Pick { least: 3, choices: 4 };

pub(super) fn draw(dice: &mut Dice) -> LandformLayout {
    let (length, turn, radii) = match dice.below(3) {
        0 => (
            dice.between(CRESCENT.length[0], CRESCENT.length[1]),
            dice.between(CRESCENT.turn[0], CRESCENT.turn[1]),
            CRESCENT.radii,
        ),
        1 => (
            dice.between(RIDGE.length[0], RIDGE.length[1]),
            dice.between(RIDGE.turn[0], RIDGE.turn[1]),
            RIDGE.radii,
        ),
        _ => (
            dice.between(STOUT.length[0], STOUT.length[1]),
            dice.between(STOUT.turn[0], STOUT.turn[1]),
            STOUT.radii,
        ),
    };
    let centre = [
        dice.between(-CENTRE_ASIDE, CENTRE_ASIDE),
        dice.between(CENTRE_INLAND[0], CENTRE_INLAND[1]),
    ];
    let spine = LayoutStroke::arc([0.0; 2], dice.angle(), length, turn * either_side(dice), radii)
        .centred_on(centre);
    let mut land = vec![spine.branch(
        SPUR_ROOT.least + dice.below(SPUR_ROOT.choices),
        either_side(dice),
        dice.between(SPUR_LENGTH[0], SPUR_LENGTH[1]),
        SPUR_RADII,
        dice,
    )];
    let corner = [0.33 * either_side(dice), 0.5 + 0.33 * either_side(dice)];
    land.push(LayoutStroke::arc(
        corner,
        dice.angle(),
        OUTLIER_LENGTH,
        OUTLIER_TURN,
        [dice.between(OUTLIER_START_RADIUS[0], OUTLIER_START_RADIUS[1]), OUTLIER_END_RADIUS],
    ));
    land.push(spine.clone());
    LandformLayout {
        land,
        hills: vec![
            LayoutStroke::dab(spine.points[0], HILL_RADIUS),
            LayoutStroke::dab(spine.end(), TAIL_HILL_RADIUS),
        ],
        lowland: vec![LayoutStroke::dab(spine.points[3], LOWLAND_RADIUS)],
        share: dice.between(SHARE[0], SHARE[1]),
        drowned: DROWNED,
        islets: ISLETS.least + dice.below(ISLETS.choices),
        ..LandformLayout::default()
    }
}
