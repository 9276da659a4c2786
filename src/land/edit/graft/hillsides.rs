//! Carrying a kept hillside on up, for a distance that varies along the border.
//!
//! Kept land often rises to its rim, and pieces that fit such a rim have their crest just beyond it. These lobes lead
//! that crest away from the border and back.

use super::{KeptGround, blurred, overlap::Overlap, quilt::Draft, target::Target};
use crate::{
    base::{
        grid::{self, Grid},
        math::{length, lerp, smoothstep},
    },
    land::geometry::{canvas::Canvas, line::Point},
};

/// In a patch's radii: the depth of the largest lobes, and the wavelength with which it varies.
const LOBES: (f32, f32) = (1.0, 1.9);
/// The values of that noise between which there comes to be a lobe.
const LOBE_NOISE: [f32; 2] = [-0.12, 0.4];
/// Metres inside the rim between which its slope is measured, and the blur on the ground there.
const MEASURED: ([f32; 2], f32) = ([6.0, 28.0], 8.0);
/// The slopes, and the metres above the water, between which a rim comes to be a hillside.
const STEEP: [f32; 2] = [0.05, 0.16];
const HIGH: [f32; 2] = [3.0, 6.0];
/// A lobe has the gullies of this share of as many metres inside the rim. In a true mirror image they would be seen.
const MIRRORED: f32 = 0.5;
/// The share of the slope that is left at the end of the largest lobe, on average from the rim.
const SLOPE_LEFT: f32 = 0.3;
/// Metres by which the image is taken further in, so that it never reads past the rim.
const INSET: f32 = 2.0;
/// Metres over which a lobe gives way to patches.
const EDGE: f32 = 10.0;

/// On the canvas, and each as at the nearest place on the rim.
pub(super) struct Hillsides {
    /// The way out of the kept ground, east and north.
    outward: [Grid; 2],
    slope: Grid,
    /// The lobe's, in metres.
    depth: Grid,
    deepest: f32,
    cell: f32,
}

impl Hillsides {
    pub(super) fn find(canvas: &Canvas, Target { ground, out, .. }: &Target, radius: f32) -> Self {
        let (cell, deepest, ([near, far], blur)) = (canvas.cell as f32, LOBES.0 * radius, MEASURED);
        let soft = canvas.blur(out, blur);
        let outward = [0, 1].map(|axis| {
            canvas.grid(|x, y| {
                let (east, north) = grid::gradient(&soft, x, y);
                [east, north][axis] / length(east, north).max(1e-6)
            })
        });
        let inside = |values: &Grid, x: usize, y: usize, metres: f32| {
            let back = (out[[y, x]] + metres) / cell;
            grid::sample_linear(
                values,
                x as f32 - back * outward[0][[y, x]],
                y as f32 - back * outward[1][[y, x]],
            )
        };
        let near_the_rim = |value: &(dyn Fn(usize, usize) -> f32 + Sync)| {
            canvas.grid(|x, y| if out[[y, x]] < deepest + EDGE { value(x, y) } else { 0.0 })
        };
        let broad =
            blurred(ground, &grid::map(out, |metres| f32::from(metres == 0.0)), blur / cell);
        let slope = near_the_rim(&|x, y| {
            (inside(&broad, x, y, near) - inside(&broad, x, y, far)) / (far - near)
        });
        let noise = canvas.noise("graft lobes", LOBES.1 * radius, 2);
        let depth = near_the_rim(&|x, y| {
            deepest
                * smoothstep(LOBE_NOISE[0], LOBE_NOISE[1], inside(&noise, x, y, 0.0))
                * smoothstep(STEEP[0], STEEP[1], slope[[y, x]])
                * smoothstep(HIGH[0], HIGH[1], inside(ground, x, y, near))
        });
        Self { outward, slope, depth, deepest, cell }
    }

    /// Lays the lobes into the gap of the `draft`.
    pub(super) fn carry_on(
        &self,
        draft: &mut Draft,
        kept: &KeptGround,
        overlap: &Overlap,
        water: f32,
    ) {
        let Draft { heights, known, firm, out } = draft;
        for ((y, x), &metres) in out.indexed_iter().filter(|(_, metres)| **metres < self.deepest) {
            let (at, place): (_, Point) = ([y, x], [x as f32, y as f32]);
            if known[at].is_nan() || known[at] == 1.0 {
                continue;
            }
            let here = |values: &Grid| {
                grid::sample_linear(values, place[0] / self.cell, place[1] / self.cell)
            };
            let depth = here(&self.depth);
            let share = (1.0 - known[at]) * smoothstep(depth, depth - EDGE, metres);
            if share == 0.0 {
                continue;
            }
            let back = (1.0 + MIRRORED) * metres + INSET;
            let [east, north] = [0, 1].map(|axis| {
                overlap.corner[axis] as f32 + place[axis] - back * here(&self.outward[axis])
            });
            let rise = MIRRORED + lerp(1.0, SLOPE_LEFT, metres / self.deepest);
            let height = grid::sample_linear(&kept.0, east, north) - water
                + here(&self.slope) * (rise * metres + INSET);
            if height.is_finite() {
                known[at] += share;
                heights[at] = lerp(heights[at], height, share / known[at]);
                firm[at] = firm[at].max(share * share);
            }
        }
    }
}
