//! Giving the first metres of new land the kept ground's own texture, as a bent mirror image of its small forms.
//! Gullies that all began at the border would draw it.

use super::{KeptGround, target::Target};
use crate::{
    base::{
        grid::{self, Grid},
        math::{length, lerp, smoothstep},
    },
    land::geometry::canvas::Canvas,
};

/// The share of the kept ground's reach over which its texture fades, and how much that varies.
const FADE: (f32, f32) = (0.42, 2.2);
/// Forms that are narrower than about this many metres are mirrored.
const DETAIL: f32 = 5.0;
/// The wavelength in metres of the bends in the image, and their reach for each metre out.
const BENDS: (f32, f32) = (90.0, 1.0);
/// Land often levels off in these last metres, so they are not mirrored.
const RIM: f32 = 5.0;
/// Metres above the water between which it sets in. A mirrored shore would be seen.
const ABOVE_THE_SHORE: [f32; 2] = [2.0, 4.5];

/// All grids are on the canvas.
pub(super) struct Echo<'a> {
    kept: &'a KeptGround,
    corner: [isize; 2],
    water: f32,
    cell: f32,
    out: &'a Grid,
    smooth: Grid,
    /// The way out from kept ground, east and north.
    outward: [Grid; 2],
    weights: Grid,
    bends: [Grid; 2],
}

impl<'a> Echo<'a> {
    pub(super) fn new(
        kept: &'a KeptGround,
        canvas: &Canvas,
        corner: [isize; 2],
        target: &'a Target,
        water: f32,
        reach: f32,
    ) -> Self {
        let (out, uneven) = (&target.out, canvas.noise("echo", 0.6 * reach, 2));
        let (smooth, rounded) =
            (canvas.blur(&target.ground, DETAIL), canvas.blur(out, 2.0 * DETAIL));
        let outward = [0, 1].map(|axis| {
            canvas.grid(|x, y| {
                let (east, north) = grid::gradient(&rounded, x, y);
                // Where two ways out meet, the image would leap from one place to another.
                [east, north][axis] / length(east, north).max(0.4 * canvas.cell as f32)
            })
        });
        let weights = canvas.grid(|x, y| {
            let fade = FADE.0 * reach * (1.0 + FADE.1 * uneven[[y, x]]).clamp(0.35, 1.7);
            smoothstep(fade, 0.0, out[[y, x]])
                * smoothstep(ABOVE_THE_SHORE[0], ABOVE_THE_SHORE[1], smooth[[y, x]])
        });
        let bends = ["echo east", "echo north"].map(|purpose| canvas.noise(purpose, BENDS.0, 1));
        Self { kept, corner, water, cell: canvas.cell as f32, out, smooth, outward, weights, bends }
    }

    /// What a `height` above the water becomes, so many metres from the canvas's corner.
    pub(super) fn over(&self, height: f32, x: usize, y: usize) -> f32 {
        let at = |values: &Grid, [x, y]: [f32; 2]| {
            grid::sample_linear(values, x / self.cell, y / self.cell)
        };
        let here = [x as f32, y as f32];
        let weight = at(&self.weights, here);
        if weight <= 0.0 {
            return height;
        }
        let out = at(self.out, here);
        let image = [0, 1].map(|axis| {
            here[axis] - (2.0 * out + RIM) * at(&self.outward[axis], here)
                + BENDS.1 * out * at(&self.bends[axis], here)
        });
        let smooth_at =
            |[x, y]: [f32; 2]| grid::sample_cubic(&self.smooth, x / self.cell, y / self.cell);
        let detail = self
            .kept
            .between(image[0] + self.corner[0] as f32, image[1] + self.corner[1] as f32)
            .map_or(0.0, |kept| {
                let kept = kept - self.water;
                (kept - smooth_at(image)) * smoothstep(ABOVE_THE_SHORE[0], ABOVE_THE_SHORE[1], kept)
            });
        lerp(height, smooth_at(here) + detail, weight)
    }
}
