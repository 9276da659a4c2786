//! Letting the kept ground's rills run on across a straight border. If they all ended there, that would draw it.

use super::{borders::Border, spreading::Stitch};
use crate::{
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep},
    },
    engine::Perlin,
};

/// Metres of blur along the border that take them out.
const BLUR: f32 = 3.0;
/// Their depth is a root mean square over about these metres.
const MEASURED: f32 = 4.0;
/// The depths in metres between which they come to show, and those between which they become a cliff or a terrace.
const SHOWING: [f32; 2] = [0.03, 0.09];
const CLIFF: [f32; 2] = [0.35, 0.55];
/// The least and the most metres for which they run on, and the wavelength with which that varies.
const REACH: ([f32; 2], f32) = ([14.0, 56.0], 60.0);
/// How far they turn aside for each metre out and each unit of noise, and its wavelength. A true mirror image would show.
const SWAY: (f32, f32) = (1.2, 70.0);
/// Metres over which they begin: from any kept ground, and from the border's ends.
const ONSET: [f32; 2] = [3.0, 12.0];
/// Between these metres above the water, ground comes to have them. Lower down, they would move a shore.
const DRY: [f32; 2] = [1.3, 2.6];

/// Each row runs along the border.
struct Rills {
    /// The metres by which a sample lies above those beside it.
    relief: Grid,
    depths: Grid,
}

impl Rills {
    fn of(heights: &Grid) -> Self {
        let mut relief = heights.clone();
        for mut row in relief.rows_mut() {
            row -= &grid::blur(&grid::from_vec(row.len(), 1, row.to_vec()), BLUR).row(0);
        }
        let squares = grid::blur(&grid::map(&relief, |metres| metres * metres), MEASURED);
        Self { relief, depths: grid::map(&squares, |square| square.max(0.0).sqrt()) }
    }
}

impl Stitch<'_> {
    /// So many `rows` behind the `border`. Where the kept ground ends, its last row goes on.
    fn kept_rows(&self, border: &Border, rows: usize) -> Grid {
        let mut heights = grid::zeros(border.length, rows);
        for row in 0..rows {
            for (along, height) in border.behind(self.kept, row).into_iter().enumerate() {
                heights[[row, along]] = height.unwrap_or(heights[[row.saturating_sub(1), along]]);
            }
        }
        heights
    }

    /// Near the `border`, the new land's rills give way to a loose mirror image of the kept ones, but not above the `ceiling`.
    pub(super) fn carry_rills_on(&self, land: &mut Grid, border: &Border, ceiling: f32, seed: u64) {
        let (columns, rows) = (border.length, REACH.0[1] as usize);
        let on_the_land = |[x, y]: [usize; 2]| [self.window.south + y, self.window.west + x];
        let heights =
            grid::from_fn(columns, rows, |along, out| land[on_the_land(border.inside(along, out))]);
        let [own, kept] = [&heights, &self.kept_rows(border, rows)].map(Rills::of);
        let noise =
            |purpose, metres| Perlin::new(seed, purpose, metres, 2, 0.5).grid(columns, rows);
        let (reaches, sways) = (noise("rill reach", REACH.1), noise("rill sway", SWAY.1));
        let changes = grid::from_fn(columns, rows, |along, out| {
            let (at, metres, [x, y]) = ([out, along], out as f32, border.inside(along, out));
            let aside = along as f32 + SWAY.0 * sways[at] * metres;
            let depth = grid::sample_linear(&kept.depths, aside, metres);
            let reach = lerp(REACH.0[0], REACH.0[1], smoothstep(-0.3, 0.3, reaches[at]));
            let share = smoothstep(reach, 0.1 * reach, metres)
                * smoothstep(SHOWING[0], SHOWING[1], depth)
                * smoothstep(CLIFF[1], CLIFF[0], depth.max(own.depths[at]))
                * smoothstep(-1.0, ONSET[0], self.out[[y, x]])
                * smoothstep(0.0, ONSET[1], along.min(columns - 1 - along) as f32)
                * smoothstep(DRY[0], DRY[1], heights[at] - self.water);
            // The two are unrelated, so a plain mix would be smoother than either.
            let lost = 1.0 - (1.0 - share * share).sqrt();
            share * grid::sample_cubic(&kept.relief, aside, metres) - lost * own.relief[at]
        });
        for ((out, along), &change) in changes.indexed_iter() {
            let place = border.inside(along, out);
            if border.locate(place) == Some((along, out as isize)) {
                let height = &mut land[on_the_land(place)];
                *height += change.min((ceiling - *height).max(0.0));
            }
        }
    }
}
