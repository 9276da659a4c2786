//! Joining the bare fractal to kept ground. It has no forms to copy and no rivers, so all of it is bent to meet the border.

use super::{regrow::Regrowth, roughness::WRINKLES, target::Target};
use crate::base::{
    grid::{self, Grid, Rows},
    math::{lerp, smoothstep},
};

/// In reaches: the distance over which the bend fades, the share that a unit of noise adds to that, and the noise's wavelength.
/// A shorter one would leave a ring of scarps.
const FADE: (f32, f32, f32) = (2.4, 0.8, 2.0);
/// The least and the most times as rough that it is made, and the metres over which it comes back to its own grain.
const GRAIN: ([f32; 2], f32) = ([0.35, 3.0], 700.0);

impl Regrowth<'_> {
    pub(super) fn joined_fractal(
        &self,
        Target { ground, out, .. }: &Target,
        own: &Grid,
        reach: f32,
    ) -> Grid {
        let gaps = self.spread_from_the_border(out, |at| ground[at] - own[at]);
        let uneven = self.canvas.noise("graft tilt", FADE.2 * reach, 2);
        let lifts = grid::from_cells([&gaps, out, &uneven], |[gap, out, uneven]| {
            gap * smoothstep(FADE.0 * reach * (1.0 + FADE.1 * uneven), 0.0, out)
        });
        let mut whole = self.lifted(&lifts, reach);
        self.match_grain(&mut whole, out);
        whole
    }

    /// It is equally rough all over, by an amount that differs from seed to seed.
    fn match_grain(&self, whole: &mut Grid, out: &Grid) {
        let times = self.times_as_rough(whole, out).clamp(GRAIN.0[0], GRAIN.0[1]);
        let smooth = grid::blur(whole, WRINKLES);
        let others = [&Rows::of(&smooth), &Rows::at_cell_size(out, self.canvas.cell, 1)];
        grid::update_beside(whole, others, |height, [smooth, out]| {
            smooth + (height - smooth) * lerp(times, 1.0, smoothstep(0.0, GRAIN.1, out))
        });
    }
}
