//! A mainland with hilly headlands, and lowland behind the bay between the first two.

use std::f32::consts::FRAC_PI_2;

use super::{LandformLayout, LayoutStroke, Pick};
use crate::base::random::Dice;

/// How far inland the shore crosses the middle.
const SHORE: f32 = 0.36;
const SHORE_SLANT: f32 = 0.4;
const HEADLANDS: Pick = Pick { least: 2, choices: 2 };
/// Where along the shore the first stands, how far it is to the last, and how far each is out of step.
const FIRST_HEADLAND: [f32; 2] = [-0.48, -0.22];
const HEADLAND_SPAN: [f32; 2] = [0.65, 0.85];
const HEADLAND_ASIDE: f32 = 0.06;
/// Each sets out up to this far from straight out to sea, and then turns by up to this, either way.
const HEADLAND_SWING: f32 = 0.5;
const HEADLAND_TURN: f32 = 0.6;
const HEADLAND_LENGTH: [f32; 2] = [0.2, 0.38];
const HEADLAND_RADII: [f32; 2] = [0.12, 0.05];
/// Hills run the length of each.
const HILL_RADII: [f32; 2] = [0.1, 0.1];
const LOWLAND_RADIUS: f32 = 0.2;

const SHARE: [f32; 2] = [0.6, 0.72];
const DROWNED: f32 = 0.1;
const ISLETS: Pick = Pick { least: 1, choices: 3 };

pub(super) fn draw(dice: &mut Dice) -> LandformLayout {
    let (shore, slant) = (SHORE, dice.between(-SHORE_SLANT, SHORE_SLANT));
    let count = HEADLANDS.least + dice.below(HEADLANDS.choices);
    let first = dice.between(FIRST_HEADLAND[0], FIRST_HEADLAND[1]);
    let apart = dice.between(HEADLAND_SPAN[0], HEADLAND_SPAN[1]) / (count - 1) as f32;
    let at = |along: f32, inland: f32| [along, shore + slant * along + inland];
    let mut headland = |index: usize| {
        let root =
            at(first + index as f32 * apart + dice.between(-HEADLAND_ASIDE, HEADLAND_ASIDE), 0.15);
        LayoutStroke::arc(
            root,
            dice.between(-HEADLAND_SWING, HEADLAND_SWING) - FRAC_PI_2,
            dice.between(HEADLAND_LENGTH[0], HEADLAND_LENGTH[1]),
            dice.between(-HEADLAND_TURN, HEADLAND_TURN),
            HEADLAND_RADII,
        )
    };
    let land: Vec<LayoutStroke> = (0..count).map(&mut headland).collect();
    LandformLayout {
        mainland: Some((shore, slant)),
        hills: land.iter().map(|stroke| stroke.with_radii(HILL_RADII)).collect(),
        lowland: vec![LayoutStroke::dab(at(first + 0.5 * apart, 0.1), LOWLAND_RADIUS)],
        land,
        share: dice.between(SHARE[0], SHARE[1]),
        drowned: DROWNED,
        islets: ISLETS.least + dice.below(ISLETS.choices),
        ..LandformLayout::default()
    }
}
