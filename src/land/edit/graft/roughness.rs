//! Giving new land the roughness of the kept ground beside it. Wrinkles that all began or ended at the border would draw it.

use super::{blurred, is_on_the_border, regrow::Regrowth, target::Target};
use crate::base::{
    grid::{self, Grid, Rows},
    math::{lerp, smoothstep},
};

/// Metres of blur that take the wrinkles out.
pub(super) const WRINKLES: f32 = 7.0;
/// Roughness is the curvature between samples so many metres apart, averaged over about the second metres.
const MEASURED: (usize, f32) = (4, 9.0);
/// Roughness that is not seen.
const UNSEEN: f32 = 0.01;
/// A preset's last few metres have only this share of its roughness.
const RIM: f32 = 0.85;
/// Between these, kept ground becomes so rough that a smoothed strip beside it would show.
const RUGGED: [f32; 2] = [0.5, 1.2];
/// The least and the most metres over which the wrinkles come back, and the wavelength with which that varies.
const REACH: ([f32; 2], f32) = ([18.0, 80.0], 90.0);
/// Metres above and below the water between which ground comes to be spared, so that no shore moves.
const SHORE: [f32; 2] = [1.6, 1.1];

impl Regrowth<'_> {
    /// The mean roughness near each node: of the kept ground, and of the new.
    fn roughness(&self, whole: &Grid) -> [Grid; 2] {
        let (canvas, apart) = (self.canvas, MEASURED.0 as isize);
        let around = |x: usize, y: usize| {
            [(0, 0), (apart, 0), (-apart, 0), (0, apart), (0, -apart)].map(|(east, north)| {
                let (x, y) = (
                    (x * canvas.cell).saturating_add_signed(east),
                    (y * canvas.cell).saturating_add_signed(north),
                );
                [y.min(whole.nrows() - 1), x.min(whole.ncols() - 1)]
            })
        };
        let curvature = canvas.grid(|x, y| {
            let height = |at @ [y, x]: [usize; 2]| {
                self.overlap.kept_at(self.kept, x, y).unwrap_or(whole[at])
            };
            let [here, east, west, north, south] = around(x, y).map(height);
            (east + west - 2.0 * here).abs() + (north + south - 2.0 * here).abs()
        });
        let kept = canvas.grid(|x, y| {
            around(x, y)
                .iter()
                .filter(|&&[y, x]| self.overlap.kept_at(self.kept, x, y).is_some())
                .count() as f32
        });
        [5.0, 0.0].map(|count| {
            let is_of_one_land = grid::map(&kept, |kept| f32::from(kept == count));
            blurred(&curvature, &is_of_one_land, MEASURED.1 / canvas.cell as f32)
        })
    }

    /// A field that follows the `value` at the nearest nodes on the border.
    pub(super) fn spread_from_the_border(
        &self,
        out: &Grid,
        value: impl Fn([usize; 2]) -> f32 + Sync,
    ) -> Grid {
        let (columns, rows) = self.canvas.nodes();
        grid::spread(columns, rows, |x, y| {
            is_on_the_border(self.canvas, out[[y, x]]).then(|| value([y, x]))
        })
    }

    /// How many times as rough as the new land the kept ground is, over the whole border.
    pub(super) fn times_as_rough(&self, whole: &Grid, out: &Grid) -> f32 {
        let [kept, new] = self.roughness(whole).map(|values| {
            let on_the_border =
                values.iter().zip(out).filter(|(_, out)| is_on_the_border(self.canvas, **out));
            on_the_border.map(|(value, _)| value + UNSEEN).sum::<f32>().max(UNSEEN)
        });
        kept / new
    }

    /// Smooths the land beside smooth kept ground.
    pub(super) fn match_roughness(
        &self,
        whole: &mut Grid,
        Target { out, .. }: &Target,
        spares_cliffs: bool,
    ) {
        let [kept, new] = self.roughness(whole);
        let kept = self.spread_from_the_border(out, |at| kept[at]);
        let uneven = self.canvas.noise("graft roughness", REACH.1, 2);
        let shares = grid::from_cells([&kept, &new, out, &uneven], |[kept, new, out, uneven]| {
            let reach = lerp(REACH.0[0], REACH.0[1], smoothstep(-0.3, 0.3, uneven));
            let surplus = (1.0 - (kept + UNSEEN) / (new + UNSEEN) / RIM).max(0.0);
            let roughest = if spares_cliffs { kept.max(new) } else { kept };
            surplus
                * smoothstep(RUGGED[1], RUGGED[0], roughest)
                * smoothstep(reach, 0.1 * reach, out)
        });
        let (shares, smooth) = (grid::blur(&shares, 1.0), grid::blur(whole, WRINKLES));
        let others = [&Rows::of(&smooth), &Rows::at_cell_size(&shares, self.canvas.cell, 1)];
        grid::update_beside(
            whole,
            others,
            #[inline(always)]
            |height, [smooth, share]| {
                let from_the_shore = height.min(smooth).max(-height.max(smooth));
                lerp(height, smooth, share * smoothstep(SHORE[1], SHORE[0], from_the_shore))
            },
        );
    }
}
