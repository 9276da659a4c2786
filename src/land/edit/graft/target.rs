//! What the land near kept ground should be like: the kept ground carried on, giving way to the preset's own.

use super::{KeptGround, cells_out, onward::carry_on};
use crate::{
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep, soft_min},
    },
    engine::Perlin,
    land::geometry::canvas::Canvas,
};

/// Metres more of reach for each metre by which the two lands differ, and the most times the usual that this makes.
const RUN: f32 = 2.6;
const MOST_REACH: f32 = 2.4;
/// How much the reach varies, and its wavelength as a share of it.
const UNEVEN: (f32, f32) = (2.0, 1.6);
const MOST_UNEVEN: f32 = 0.6;
/// The most of the reach over which it does not give way at all. If it began to everywhere, that would draw the border.
const MOST_HELD: f32 = 0.4;
/// The share of the reach that deep water has.
const DEEP_REACH: f32 = 0.5;
/// The least and the most metres over which a kept slope fades, and the wavelength with which that varies. If every
/// hillside ended equally far out, there would be a straight ridge.
const SLOPE_FADES: ([f32; 2], f32) = ([10.0, 100.0], 150.0);
/// As shares of the highest kept ground nearby: how high the plan may rise, and over how much it levels off. Summits above
/// all others would stand in a row along the border.
const SUMMITS: (f32, f32) = (1.03, 0.1);
/// How far the carried ground wanders for each metre out, and the wavelength of that as a share of the reach.
const WANDER: (f32, f32) = (1.1, 0.9);
/// The carried ground is blurred by this share of the reach, where it has gone all the way.
const BLUR: f32 = 0.08;
/// Metres of spurs and coves where the two lands are mixed: at the least where they differ, and for each metre of height or of
/// difference.
const SPURS: (f32, f32) = (8.0, 0.7);
/// In reaches: their wavelength, and the blur that takes the own land's gullies out.
const SPUR_WAVELENGTH: f32 = 0.9;
const OWN_BLUR: f32 = 0.05;

/// In reaches: how far that coast lies from kept water, how far a unit of noise moves it, and the noise's wavelength.
const COVES: (f32, f32, f32) = (0.75, 2.0, 1.7);
const COAST_SLOPE: f32 = 0.6;

/// The own land's water is a river where it covers less than this share of the ground within about these metres.
const RIVER: (f32, f32) = (0.42, 30.0);
/// Metres of blur that widen it to its valley, and the blurred values between which that begins.
const VALLEY: (f32, f32, f32) = (14.0, 0.02, 0.3);
/// The kept ground's shares between which that valley stops being spared.
const SPARED: [f32; 2] = [0.85, 0.98];

/// All on the canvas.
pub(super) struct Target {
    /// Metres above the water.
    pub(super) ground: Grid,
    /// From 0 to 1: how much of that is the kept ground's.
    pub(super) share: Grid,
    /// Metres to kept ground, or 0 on it.
    pub(super) out: Grid,
}

impl Target {
    /// Whether there is only water wherever the kept ground has a share, both here and in the `own` land.
    pub(super) fn is_open_sea(&self, own: &Grid) -> bool {
        let is_dry =
            |at| self.out[at] > 0.0 && self.share[at] > 1e-3 && self.ground[at].max(own[at]) > 0.0;
        !ndarray::indices(own.dim()).into_iter().any(is_dry)
    }
}

/// Lowers the kept ground's `share` along the rivers of the `own` land, so that a bend towards the border is not dammed.
fn spare_rivers(canvas: &Canvas, own: &Grid, share: &mut Grid) {
    let mut rivers = grid::map(own, |height| f32::from(height < 0.0));
    let around = canvas.blur(&rivers, RIVER.1);
    grid::combine(&mut rivers, &around, |is_wet, around| is_wet * f32::from(around < RIVER.0));
    grid::combine(share, &canvas.blur(&rivers, VALLEY.0), |share, river| {
        let spared =
            smoothstep(VALLEY.1, VALLEY.2, river) * smoothstep(SPARED[1], SPARED[0], share);
        lerp(share, 0.0, spared)
    });
}

impl KeptGround {
    /// The carried heights above the water, the metres to kept ground, and the greatest height to plan. `None` if the canvas
    /// has no kept ground.
    fn carried(
        &self,
        canvas: &Canvas,
        corner: [isize; 2],
        water: f32,
        reach: f32,
    ) -> Option<(Grid, Grid, f32)> {
        // Every other node is enough, but on the coarsest canvases.
        let (step, (width, height)) =
            (if canvas.cell < 4 { 2 } else { 1 }, canvas.footprint.size());
        let cell = step * canvas.cell;
        let kept = grid::from_fn(width / cell + 1, height / cell + 1, |x, y| {
            let (x, y) = (corner[0] + (x * cell) as isize, corner[1] + (y * cell) as isize);
            // A node on the far edge of kept ground has its sample just inside.
            let near = [(0, 0), (1, 0), (0, 1), (1, 1)].into_iter();
            let mut heights = near.filter_map(|(west, south)| self.at(x - west, y - south));
            heights.next().map_or(f32::NAN, |height| height - water)
        });
        kept.iter().find(|height| height.is_finite())?;
        let out = cells_out(kept.ncols(), kept.nrows(), |x, y| kept[[y, x]].is_finite());
        let out = grid::map(&out, |cells| cells * cell as f32);
        let furthest = (MOST_REACH * (1.0 + MOST_UNEVEN) + WANDER.0) * reach;
        let uneven = Perlin::new(canvas.seed, "graft slopes", SLOPE_FADES.1 / cell as f32, 2, 0.5)
            .grid(kept.ncols(), kept.nrows());
        let [least, most] = SLOPE_FADES.0;
        let fades = grid::map(&uneven, |noise| lerp(least, most, smoothstep(-0.15, 0.3, noise)));
        let mut carried = carry_on(&kept, &out, &fades, cell as f32, furthest);
        let top = SUMMITS.0 * kept.iter().fold(1.0f32, |top, &height| top.max(height));
        grid::update(&mut carried, |_, _, height| {
            if height.is_nan() { 0.0 } else { soft_min(height, top, SUMMITS.1 * top) }
        });
        let soft = grid::blur(&carried, BLUR * reach / cell as f32);
        grid::update(&mut carried, |x, y, height| {
            lerp(height, soft[[y, x]], smoothstep(0.0, reach, out[[y, x]]))
        });

        let bend = canvas.bend("graft wander", WANDER.1 * reach, 1.0);
        let sample = |values: &Grid, x: f32, y: f32| {
            grid::sample_linear(values, x / step as f32, y / step as f32)
        };
        let out = canvas.grid(|x, y| sample(&out, x as f32, y as f32));
        let carried = canvas.grid(|x, y| {
            let metres = out[[y, x]];
            let sway = WANDER.0 * metres * smoothstep(0.0, 0.4 * reach, metres)
                / (1.0 + metres / reach)
                / canvas.cell as f32;
            sample(
                &carried,
                x as f32 + sway * bend.east[[y, x]],
                y as f32 + sway * bend.north[[y, x]],
            )
        });
        Some((carried, out, top))
    }

    /// The canvas lies at `corner` on the kept ground. That gives way to the `own` land over about `reach` metres.
    pub(super) fn target(
        &self,
        canvas: &Canvas,
        corner: [isize; 2],
        own: &Grid,
        water: f32,
        reach: f32,
    ) -> Option<Target> {
        let (carried, out, top) = self.carried(canvas, corner, water, reach)?;
        let mut gaps = carried.clone();
        grid::combine(&mut gaps, own, |carried, own| (carried - own).abs());
        let gaps = canvas.blur(&gaps, 0.25 * reach);
        let uneven = canvas.noise("graft reach", UNEVEN.1 * reach, 3);
        // Across kept water, new land gets a coast of its own. Fading into that water would draw the border's outline.
        let coves = canvas.noise("graft coves", COVES.2 * reach, 3);
        let coasted = canvas.grid(|x, y| {
            let (at, offing) = ([y, x], reach * (COVES.0 + COVES.1 * coves[[y, x]]).max(0.15));
            let coast = soft_min(own[at], (COAST_SLOPE * (out[at] - offing)).max(carried[at]), 3.0);
            lerp(
                own[at],
                coast,
                smoothstep(-1.0, -7.0, carried[at]) * smoothstep(-6.0, 0.0, own[at]),
            )
        });
        let cut_back = canvas.blur(
            &canvas.grid(|x, y| smoothstep(0.0, 3.0, own[[y, x]] - coasted[[y, x]])),
            0.12 * reach,
        );
        let held = canvas.noise("graft held", UNEVEN.1 * reach, 2);
        let mut share = canvas.grid(|x, y| {
            let at = [y, x];
            // Deep water has no forms to carry on.
            let forms = lerp(DEEP_REACH, 1.0, smoothstep(-9.0, -2.0, carried[at]));
            let usual = (forms * (reach + RUN * gaps[at])).min(MOST_REACH * reach);
            let stretch = (UNEVEN.0 * uneven[at]).clamp(-MOST_UNEVEN, MOST_UNEVEN);
            let end = usual * (1.0 + stretch);
            let held = smoothstep(-0.15, 0.25, held[at]) * smoothstep(-MOST_UNEVEN, 0.0, stretch);
            smoothstep(end, end * MOST_HELD * held, out[at])
        });
        spare_rivers(canvas, &coasted, &mut share);
        let spurs = canvas.noise("graft spurs", SPUR_WAVELENGTH * reach, 3);
        let own = canvas.blur(&coasted, OWN_BLUR * reach);
        let ground = canvas.grid(|x, y| {
            let (at, share) = ([y, x], share[[y, x]]);
            let out = out[at] * (1.0 + 2.0 * held[at]).max(0.4);
            let mixed = smoothstep(0.0, 0.4 * reach, out) * smoothstep(0.0, 0.5, share);
            let height = lerp(own[at], carried[at], share);
            // An even sea floor stays even.
            let least = SPURS.0.min(1.5 * gaps[at]) * smoothstep(-6.0, 0.0, height);
            let relief = least + SPURS.1 * gaps[at].max(height);
            // A cove in low ground would have its shore along the border, so coves begin further out.
            let is_free =
                smoothstep(0.25 * reach, 1.1 * reach, out).max(smoothstep(0.0, -3.0, height));
            let deepest = 0.5 * (height - 1.5).max(0.0) + is_free * relief;
            let highest = (top - height).max(0.0);
            height + mixed * soft_min(relief * spurs[at], highest, 1.0).max(-deepest)
        });
        grid::combine(&mut share, &cut_back, |share, cut| share.max(0.99 * cut));
        Some(Target { ground, share, out })
    }
}
