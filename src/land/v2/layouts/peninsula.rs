//! A tapering spine with three spurs, hilly towards its tip, with lowland beside its root.

use super::{LandformLayout, LayoutStroke, Pick, either_side};
use crate::base::random::Dice;

/// Where the spine leaves the inland edge, and where it ends.
const ROOT_ASIDE: f32 = 0.12;
const TIP_ASIDE: f32 = 0.25;
const TIP_INLAND: [f32; 2] = [0.13, 0.22];
const SPINE_BOW: f32 = 0.13;
const SPINE_TWIST: f32 = 0.06;
const SPINE_RADII: [f32; 2] = [0.25, 0.045];
/// The spurs leave it to each side in turn.
const SPUR_LENGTH: [f32; 2] = [0.17, 0.3];
const SPUR_RADII: [f32; 2] = [0.09, 0.035];
/// A strip of land along the inland edge broadens the root.
const BASE_RADIUS: f32 = 0.15;
/// Hills run the length of the spine.
const HILL_RADII: [f32; 2] = [0.02, 0.12];
const LOWLAND_RADIUS: f32 = 0.18;

const SHARE: [f32; 2] = [0.38, 0.46];
const DROWNED: f32 = 0.1;
const ISLETS: Pick = Pick { least: 2, choices: 3 };

pub(super) fn draw(dice: &mut Dice) -> LandformLayout {
    let (root, tip) = (
        [dice.between(-ROOT_ASIDE, ROOT_ASIDE), 1.0],
        [dice.between(-TIP_ASIDE, TIP_ASIDE), dice.between(TIP_INLAND[0], TIP_INLAND[1])],
    );
    let spine = LayoutStroke::through(
        root,
        tip,
        [dice.between(-SPINE_BOW, SPINE_BOW), dice.between(-SPINE_TWIST, SPINE_TWIST)],
        SPINE_RADII,
    );
    let first = either_side(dice);
    let spur = |(at, side): (usize, f32)| {
        spine.branch(
            at,
            side * first,
            dice.between(SPUR_LENGTH[0], SPUR_LENGTH[1]),
            SPUR_RADII,
            dice,
        )
    };
    let mut land: Vec<LayoutStroke> = [(1, 1.0), (2, -1.0), (4, 1.0)].map(spur).into();
    land.extend([
        spine.clone(),
        LayoutStroke { points: vec![[-0.25, 1.0], [0.25, 1.0]], radii: [BASE_RADIUS; 2] },
    ]);
    LandformLayout {
        land,
        hills: vec![spine.with_radii(HILL_RADII)],
        lowland: vec![LayoutStroke::dab([root[0] + 0.22 * first, 0.85], LOWLAND_RADIUS)],
        share: dice.between(SHARE[0], SHARE[1]),
        drowned: DROWNED,
        islets: ISLETS.least + dice.below(ISLETS.choices),
        ..LandformLayout::default()
    }
}
