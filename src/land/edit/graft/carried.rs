//! The kept ground as it would go on by itself, on the canvas.

use super::{KeptGround, cells_out, onward::carry_on};
use crate::{
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep, soft_min},
    },
    engine::Perlin,
    land::geometry::canvas::Canvas,
};

/// The least and the most metres over which a kept slope fades, and the wavelength with which that varies. If every
/// hillside ended equally far out, there would be a straight ridge.
const SLOPE_FADES: ([f32; 2], f32) = ([20.0, 130.0], 120.0);
/// As shares of the highest kept ground nearby: how high the plan may rise where the land has a ceiling, and where it has none.
/// With little room, a hillside that climbs to the border has its crest right there.
const SUMMITS: [f32; 2] = [1.08, 1.3];
/// The share of that height over which it levels off.
const LEVELLING: f32 = 0.1;
/// How far it wanders for each metre out, and the wavelength of that as a share of the reach.
const WANDER: (f32, f32) = (1.1, 0.9);
/// It is blurred by this share of the reach, where it has gone all the way.
const BLUR: f32 = 0.08;

pub(super) struct Carried {
    /// Metres above the water.
    pub(super) heights: Grid,
    /// Metres to kept ground, or 0 on it.
    pub(super) out: Grid,
    /// The greatest height to plan.
    pub(super) top: f32,
    /// That of the kept ground.
    pub(super) kept_top: f32,
}

impl KeptGround {
    /// The canvas lies at `corner` on the kept ground, which is wanted for so many `reaches`. `None` if it has none.
    /// New land is to stay about under the `ceiling`, in metres above the water.
    pub(super) fn carried(
        &self,
        canvas: &Canvas,
        corner: [isize; 2],
        water: f32,
        ceiling: f32,
        reach: f32,
        reaches: f32,
    ) -> Option<Carried> {
        // Every other node is enough, but on the coarsest canvases.
        let (step, (width, height)) =
            (if canvas.cell < 4 { 2 } else { 1 }, canvas.footprint.size());
        let cell = step * canvas.cell;
        let kept = grid::from_fn(width / cell + 1, height / cell + 1, |x, y| {
            let (x, y) = (corner[0] + (x * cell) as isize, corner[1] + (y * cell) as isize);
            self.at_a_node(x, y).map_or(f32::NAN, |height| height - water)
        });
        kept.iter().find(|height| height.is_finite())?;
        let out = cells_out(kept.ncols(), kept.nrows(), |x, y| kept[[y, x]].is_finite());
        let out = grid::map(&out, |cells| cells * cell as f32);
        let uneven = Perlin::new(canvas.seed, "graft slopes", SLOPE_FADES.1 / cell as f32, 2, 0.5)
            .grid(kept.ncols(), kept.nrows());
        let [least, most] = SLOPE_FADES.0;
        let fades = grid::map(&uneven, |noise| lerp(least, most, smoothstep(-0.15, 0.3, noise)));
        let mut carried = carry_on(&kept, &out, &fades, cell as f32, (reaches + WANDER.0) * reach);
        let (bottom, kept_top) = kept
            .iter()
            .fold((-1.0f32, 1.0f32), |(low, high), &height| (low.min(height), high.max(height)));
        let top = ceiling.clamp(SUMMITS[0] * kept_top, SUMMITS[1] * kept_top);
        grid::update(&mut carried, |_, _, height| {
            if height.is_nan() { 0.0 } else { soft_min(height, top, LEVELLING * top).max(bottom) }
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
        let heights = canvas.grid(|x, y| {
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
        Some(Carried { heights, out, top, kept_top })
    }
}
