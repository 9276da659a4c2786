//! What the quilt starts from: the land that is finished, the plan for the gap, and how far a patch may stray from that.

use super::{
    quilt::Draft,
    regrow::Regrowth,
    target::{OWN_LAND, Target},
};
use crate::base::{
    grid::{self, Grid},
    math::{lerp, smoothstep},
};

/// The share from which planned water is no longer mixed with the preset's own land.
const ALL_PLANNED: f32 = 0.9;
/// The preset's own water stays where the target has it too, if it is a channel: land lies within about the first of
/// these metres, and it is as deep as the second.
const CHANNEL: (f32, f32) = (25.0, 0.8);
/// So does deep water that the target has in place of that land: the blur on its floor, and the depths over which it comes
/// to count. With no piece of open water to lay, patches would bring a shore up to the border.
const OFFING: (f32, [f32; 2]) = (10.0, [3.0, 7.0]);
/// Metres above finished water from which a patch may wholly cover its bank.
const BANK: f32 = 2.5;
/// A patch brings no pond or islet of its own. It stays above the sand, at this height, or under this share of the planned depth.
const DRY: f32 = 1.15;
const SHOALS: f32 = 0.7;
/// Within the first of these metres from the planned shore, it may stray by the second for each square metre.
const STRAYING: (f32, f32) = (24.0, 0.014);
/// Metres of blur that take away gaps too small for a patch.
const SPECKS: f32 = 7.0;
/// A share from 0 to 1 is off by less than this after it is enlarged.
const RINGING: f32 = 0.1;
/// The steepest bank that a patch may raise beside finished water, and the metres from the border at which that comes to hold.
const STEEPEST_BANK: (f32, f32) = (0.9, 20.0);

impl Regrowth<'_> {
    /// From 0 to 1 on the canvas: how far the new land is good as it is, with no patch.
    fn finished(&self, Target { ground, share, .. }: &Target, own: &Grid, beds: &Grid) -> Grid {
        let (around, floor) =
            (self.canvas.blur(own, CHANNEL.0), self.canvas.blur(ground, OFFING.0));
        let shares_around = self.canvas.blur(share, SPECKS);
        let finished = self.canvas.grid(|x, y| {
            let at = [y, x];
            let is_a_channel = smoothstep(0.0, -CHANNEL.1, own[at].max(ground[at]))
                * smoothstep(-CHANNEL.1, 0.0, around[at]);
            let is_offing = smoothstep(OFFING.1[0], OFFING.1[1], -floor[at])
                * smoothstep(-OFFING.1[0], 0.0, own[at])
                * smoothstep(ALL_PLANNED - RINGING, ALL_PLANNED, share[at]);
            smoothstep(OWN_LAND[1], OWN_LAND[0], share[at].min(shares_around[at]))
                .max(beds[at])
                .max(is_a_channel)
                .max(is_offing)
        });
        // A sharp edge would show the canvas's squares.
        grid::blur(&finished, 1.0)
    }

    /// On the canvas: the plan, and the least and the greatest height of a patch. Water that is `finished` has a shore already.
    fn bounded(&self, Target { ground, out, .. }: &Target, finished: &Grid) -> [Grid; 3] {
        let [unfinished_water, finished_water] = [1.0, -1.0].map(|side| {
            self.canvas.distance(&grid::from_cells([ground, finished], |[ground, finished]| {
                ground.max(side * (finished - 0.5))
            }))
        });
        let leeway = |metres: f32| {
            let short = (STRAYING.0 - metres).max(0.0);
            STRAYING.1 * short * short
        };
        let banked = |height: f32, ashore: f32, out: f32| {
            lerp(
                height,
                height.min(STEEPEST_BANK.0 * ashore.max(0.0)),
                smoothstep(0.0, STEEPEST_BANK.1, out),
            )
        };
        let plan = grid::from_cells([ground, &finished_water, out], |[ground, ashore, out]| {
            banked(ground, ashore, out)
        });
        let highest = grid::from_cells(
            [ground, &unfinished_water, &finished_water, out],
            |[ground, from_unfinished, from_finished, out]| {
                let highest = ground.max(0.0)
                    + SHOALS * ground.min(0.0)
                    + leeway(-from_unfinished.min(from_finished));
                banked(highest, from_finished, out)
            },
        );
        [plan, grid::map(&unfinished_water, |ashore| DRY - leeway(ashore)), highest]
    }

    /// The kept ground, the `beds` of its rivers and the far land, with the target in the gap between them.
    pub(super) fn draft(&self, target: &Target, own: &Grid, beds: &Grid) -> Draft {
        let &Self { kept, overlap, land, water, .. } = self;
        let finished = self.finished(target, own, beds);
        let [plan, lowest, highest] = self.bounded(target, &finished);
        let spared = grid::from_cells([beds, &target.joined], |[bed, joined]| {
            bed.max(smoothstep(0.5, 1.0, joined))
        });
        let [mut heights, mut known, share, mut firm, out, mut lowest, mut highest] =
            [&plan, &finished, &target.share, &spared, &target.out, &lowest, &highest]
                .map(|values| self.fine(values));
        let settled = |share| smoothstep(RINGING, 1.0 - RINGING, share);
        let grounds = |x, y| (overlap.kept_at(kept, x, y), overlap.own_at(land, x, y));
        grid::update(&mut known, |x, y, known| match grounds(x, y) {
            (Some(_), _) => 1.0,
            (None, Some(_)) => settled(known),
            (None, None) => f32::NAN,
        });
        grid::update(&mut heights, |x, y, planned| match grounds(x, y) {
            (Some(kept), _) => kept - water,
            (None, Some(own)) => {
                let is_own = known[[y, x]] * smoothstep(ALL_PLANNED, OWN_LAND[1], share[[y, x]]);
                lerp(planned, own - water, is_own)
            }
            (None, None) => planned,
        });
        // A patch over finished water could dam a river, and one over a joined shore would spoil that.
        grid::update(&mut firm, |x, y, spared| match grounds(x, y) {
            (None, Some(_)) => {
                known[[y, x]] * smoothstep(BANK, 0.0, heights[[y, x]]).max(settled(spared))
            }
            (Some(_), _) => 1.0,
            (None, None) => 0.0,
        });
        grid::combine(&mut lowest, &heights, f32::min);
        grid::combine(&mut highest, &heights, f32::max);
        Draft { heights, known, firm, out, bounds: [lowest, highest] }
    }
}
