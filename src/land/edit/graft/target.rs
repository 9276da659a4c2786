//! What the land near kept ground should be like: the kept ground carried on, giving way to the preset's own.

use super::{
    KeptGround,
    carried::Carried,
    crossings::Crossing,
    waterline::{Waterline, deepened},
};
use crate::{
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep, soft_min},
    },
    land::geometry::canvas::Canvas,
};

/// The kept ground's shares between which the preset's own land ends.
pub(super) const OWN_LAND: [f32; 2] = [0.25, 0.3];
/// The reach grows by this share of the metres in which the own land's broad forms would climb what the two lands differ by.
/// Gentle hills that came down from a high border any sooner would leave that a ridge.
const RUN: f32 = 0.6;
/// Metres of blur that leave those forms, and the least and the most metres more of reach for each metre of difference.
const BROAD_FORMS: f32 = 25.0;
const RUNS: [f32; 2] = [2.6, 14.0];
/// The most times the usual reach that this makes.
const MOST_REACH: f32 = 2.4;
/// How much the reach varies, and its wavelength as a share of it.
const UNEVEN: (f32, f32) = (2.0, 1.6);
const MOST_UNEVEN: f32 = 0.6;
/// The most of the reach over which it does not give way at all. If it began to everywhere, that would draw the border.
const MOST_HELD: f32 = 0.4;
/// The share of the reach that deep water has.
const DEEP_REACH: f32 = 0.5;
/// Metres of spurs and coves where the two lands are mixed: at the least where they differ, and for each metre of height or of
/// difference.
const SPURS: (f32, f32) = (8.0, 0.65);
/// In reaches: their wavelength, and the blur that takes the own land's gullies out.
const SPUR_WAVELENGTH: f32 = 0.9;
const OWN_BLUR: f32 = 0.05;
/// The slope at which the plan may rise from the own land, and the metres from the border over which that comes to hold.
const HILLSIDE: (f32, [f32; 2]) = (0.55, [15.0, 70.0]);
/// Water begins to take the place of high ground so many metres out for each metre of its height, and the second more. It has
/// done so the third times as far out. Sooner, it would leave the border a wall.
const DESCENT: (f32, f32, f32) = (1.0, 20.0, 2.2);
/// It begins no further out than about these metres, or a good coast would be buried.
const MOST_DESCENT: f32 = 36.0;
/// Ground that is lower than this many metres needs no room for that.
const LOW_BANK: f32 = 4.0;

/// In reaches: how far a new coast lies from kept water, how far a unit of noise moves it, and the noise's wavelength.
const COVES: (f32, f32, f32) = (0.75, 2.0, 1.7);
const COAST_SLOPE: f32 = 0.6;

/// The own land's water is a river where it covers less than this share of the ground within about these metres.
const RIVER: (f32, f32) = (0.42, 30.0);
/// Metres of blur that widen it to its valley, and the blurred values between which that begins.
const VALLEY: (f32, f32, f32) = (14.0, 0.02, 0.3);
/// The kept ground's shares between which that valley stops being spared.
const SPARED: [f32; 2] = [0.85, 0.98];
/// In reaches: between these distances from the border, all water comes to be spared.
const AWAY: [f32; 2] = [0.7, 1.2];

/// All on the canvas.
pub(super) struct Target {
    /// Metres above the water.
    pub(super) ground: Grid,
    /// From 0 to 1: how much of that is the kept ground's.
    pub(super) share: Grid,
    /// From 0 to 1: the new land's waters that join kept ones, and their banks.
    pub(super) joined: Grid,
    /// What their depths are to be multiplied by.
    pub(super) deepening: Grid,
    pub(super) crossings: Vec<Crossing>,
    /// Metres to kept ground, or 0 on it.
    pub(super) out: Grid,
    /// The highest kept ground nearby.
    pub(super) kept_top: f32,
}

impl Target {
    /// Whether there is only water wherever the kept ground has a share, both here and in the `own` land.
    pub(super) fn is_open_sea(&self, own: &Grid) -> bool {
        let is_dry =
            |at| self.out[at] > 0.0 && self.share[at] > 1e-3 && self.ground[at].max(own[at]) > 0.0;
        !ndarray::indices(own.dim()).into_iter().any(is_dry)
    }
}

impl KeptGround {
    /// The canvas lies at `corner` on the kept ground. That gives way to the `own` land over about `reach` metres.
    pub(super) fn target(
        &self,
        canvas: &Canvas,
        corner: [isize; 2],
        own: &Grid,
        water: f32,
        ceiling: f32,
        reach: f32,
    ) -> Option<Target> {
        let carried =
            self.carried(canvas, corner, water, ceiling, reach, MOST_REACH * (1.0 + MOST_UNEVEN))?;
        let crossings = carried.crossings(canvas);
        let Carried { heights: mut carried, out, top, kept_top } = carried;
        let waterline = Waterline::new(canvas, own, &carried, &out);
        waterline.close_water(&mut carried);
        let held = canvas.noise("graft held", UNEVEN.1 * reach, 2);
        let mut joined = waterline.joined.clone();
        // A river that runs on must not be dammed, however steep its banks become.
        if crossings.iter().all(|crossing| joined[crossing.at] < 0.5) {
            leave_room_to_descend(&mut joined, [&carried, &out, &held]);
        }
        let gaps = grid::from_cells([&carried, own], |[carried, own]| (carried - own).abs());
        let mixing = Mixing {
            canvas,
            reach,
            carried: &carried,
            out: &out,
            top,
            joined: &joined,
            gaps: canvas.blur(&gaps, 0.25 * reach),
            held,
        };
        let mut coasted = mixing.coasted(own);
        let mut share = mixing.shares(own);
        mixing.spare_waters(&coasted, &mut share);
        let deepening = waterline.deepening(&carried, &share);
        grid::combine(&mut share, &joined, |share, joined| share * (1.0 - joined));
        let cut_back =
            grid::from_cells([own, &coasted], |[own, coasted]| smoothstep(0.0, 3.0, own - coasted));
        grid::combine(&mut coasted, &deepening, deepened);
        let ground = mixing.ground(&canvas.blur(&coasted, OWN_BLUR * reach), &share);
        grid::combine(&mut share, &canvas.blur(&cut_back, 0.12 * reach), |share, cut| {
            share.max(0.99 * cut)
        });
        Some(Target { ground, share, joined, deepening, crossings, out, kept_top })
    }
}

/// Takes the new land's waters out of the `joined` ones where they lie close under high kept ground.
fn leave_room_to_descend(joined: &mut Grid, [carried, out, held]: [&Grid; 3]) {
    grid::combine_all(joined, [carried, out, held], |joined, [carried, out, held]| {
        let above = (carried - LOW_BANK).max(0.0);
        let wanted = DESCENT.0 * above + DESCENT.1 * smoothstep(0.0, LOW_BANK, above);
        let room = wanted.min(MOST_DESCENT) * (1.0 + held).max(0.5);
        if room > 0.0 { joined * smoothstep(room, DESCENT.2 * room, out) } else { joined }
    });
}

struct Mixing<'a> {
    canvas: &'a Canvas<'a>,
    reach: f32,
    carried: &'a Grid,
    out: &'a Grid,
    top: f32,
    joined: &'a Grid,
    /// About how many metres the two lands differ by.
    gaps: Grid,
    /// Noise that says where the kept ground holds out longest.
    held: Grid,
}

impl Mixing<'_> {
    /// Across kept water, the `own` land gets a coast. Fading into that water would draw the border's outline.
    fn coasted(&self, own: &Grid) -> Grid {
        let &Self { canvas, reach, carried, out, joined, .. } = self;
        let coves = canvas.noise("graft coves", COVES.2 * reach, 3);
        grid::from_cells(
            [own, carried, out, joined, &coves],
            #[inline(always)]
            move |[own, carried, out, joined, coves]| {
                let offing = reach * (COVES.0 + COVES.1 * coves).max(0.15);
                let coast = soft_min(own, (COAST_SLOPE * (out - offing)).max(carried), 3.0);
                let is_across = smoothstep(-1.0, -7.0, carried) * smoothstep(-6.0, 0.0, own);
                lerp(own, coast, is_across * (1.0 - joined))
            },
        )
    }

    /// From 1 on kept ground to 0 where it has given way.
    fn shares(&self, own: &Grid) -> Grid {
        let &Self { canvas, reach, carried, out, .. } = self;
        let slopes = grid::slopes(&canvas.blur(own, BROAD_FORMS));
        let usual_slope =
            grid::quantile(&slopes, 0.5, |x, y| own[[y, x]] > 0.0 && out[[y, x]] > 0.0)
                / canvas.cell as f32;
        let run = (RUN / usual_slope).clamp(RUNS[0], RUNS[1]);
        let uneven = canvas.noise("graft reach", UNEVEN.1 * reach, 3);
        grid::from_cells(
            [carried, out, &self.gaps, &self.held, &uneven],
            #[inline(always)]
            move |[carried, out, gap, held, uneven]| {
                // Deep water has no forms to carry on.
                let forms = lerp(DEEP_REACH, 1.0, smoothstep(-9.0, -2.0, carried));
                let usual = (forms * (reach + run * gap)).min(MOST_REACH * reach);
                let stretch = (UNEVEN.0 * uneven).clamp(-MOST_UNEVEN, MOST_UNEVEN);
                let end = usual * (1.0 + stretch);
                let held = smoothstep(-0.15, 0.25, held) * smoothstep(-MOST_UNEVEN, 0.0, stretch);
                smoothstep(end, end * MOST_HELD * held, out)
            },
        )
    }

    /// Lowers the kept ground's `share` along the rivers of the `own` land, so that a bend towards the border is not dammed,
    /// and around all its water that lies well away.
    fn spare_waters(&self, own: &Grid, share: &mut Grid) {
        let &Self { canvas, reach, out, .. } = self;
        let is_away = move |out| smoothstep(AWAY[0] * reach, AWAY[1] * reach, out);
        let mut waters = grid::map(own, |height| f32::from(height < 0.0));
        let around = canvas.blur(&waters, RIVER.1);
        grid::combine_all(&mut waters, [&around, out], |is_wet, [around, out]| {
            is_wet * is_away(out).max(f32::from(around < RIVER.0))
        });
        grid::combine_all(share, [&canvas.blur(&waters, VALLEY.0), out], |share, [water, out]| {
            let may = smoothstep(SPARED[1], SPARED[0], share).max(is_away(out));
            lerp(share, 0.0, may * smoothstep(VALLEY.1, VALLEY.2, water))
        });
    }

    /// The plan. It has come down to the `own` land where that begins.
    fn ground(&self, own: &Grid, shares: &Grid) -> Grid {
        let &Self { canvas, reach, carried, out, top, joined, .. } = self;
        let apart = canvas.distance(&grid::map(shares, |share| share - OWN_LAND[0]));
        let spurs = canvas.noise("graft spurs", SPUR_WAVELENGTH * reach, 3);
        grid::from_cells(
            [own, carried, shares, out, joined, &self.gaps, &self.held, &spurs, &apart],
            #[inline(always)]
            move |[own, carried, share, out, joined, gap, held, spur, apart]| {
                let share = ((share - OWN_LAND[0]) / (1.0 - OWN_LAND[0])).max(0.0);
                let (height, far) = (lerp(own, carried, share), out * (1.0 + 2.0 * held).max(0.4));
                let mixed = smoothstep(0.0, 0.4 * reach, far)
                    * smoothstep(0.0, 0.5, share)
                    * (1.0 - joined);
                // An even sea floor stays even.
                let least = SPURS.0.min(1.5 * gap) * smoothstep(-6.0, 0.0, height);
                let relief = least + SPURS.1 * gap.max(height);
                // A cove needs water in one of the lands. In low ground it begins further out, or its shore would run along the border.
                let is_free = smoothstep(0.25 * reach, 1.1 * reach, far)
                    .max(smoothstep(0.0, -3.0, height))
                    * smoothstep(1.0, 0.0, carried.min(own));
                let deepest = 0.5 * (height - 1.5).max(0.0) + is_free * relief;
                let spurred = height
                    + mixed * soft_min(relief * spur, (top - height).max(0.0), 1.0).max(-deepest);
                let hillside =
                    soft_min(spurred, own.max(0.0) + HILLSIDE.0 * apart.max(0.0) + 1.0, 4.0);
                let is_held_down = smoothstep(HILLSIDE.1[0], HILLSIDE.1[1], out)
                    * smoothstep(0.5 * LOW_BANK, 1.5 * LOW_BANK, spurred);
                lerp(spurred, hillside, is_held_down)
            },
        )
    }
}
