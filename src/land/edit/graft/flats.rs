//! Carrying low kept flats on level.
//!
//! A mainland's valleys leave it at one even height, just above the sand. New ground that rose from there at once would
//! draw the border as a crease, and ground that fell would draw it as the straight edge of a beach.

use crate::{
    base::{
        grid::{self, Grid, Rows},
        math::{lerp, smoothstep},
    },
    engine::Perlin,
    land::geometry::footprint::Window,
};

/// Metres between the nodes on which they are planned.
const CELL: usize = 4;
/// Metres above the water: where a flat begins and is full, and where it starts to end and has ended.
const HEIGHTS: [f32; 4] = [0.2, 0.4, 2.2, 3.5];
/// The slopes between which ground stops being flat.
const SLOPES: [f32; 2] = [0.08, 0.16];
/// The least and the most metres for which a flat is kept from falling, and from rising.
const KEPT_UP: [f32; 2] = [14.0, 75.0];
const KEPT_DOWN: [f32; 2] = [25.0, 150.0];
/// Between these metres above the water, a flat turns from sand to grass. Sand goes on for only this share of the way.
const SAND: ([f32; 2], f32) = ([0.6, 1.1], 0.3);
/// The wavelength in metres with which those vary.
const WAVELENGTH: f32 = 110.0;
/// Between these metres above a flat, new ground becomes a hill, which stays.
const HILL: [f32; 2] = [1.5, 9.0];
/// Metres by which it swells here and there, and the wavelength of that.
const SWELLS: (f32, f32) = (0.5, 30.0);

/// All on nodes [`CELL`] apart.
pub(super) struct Flats {
    /// From 0 to 1: how much of a flat the nearest kept ground is.
    shares: Grid,
    levels: Grid,
    /// From 0 to 1 along [`KEPT_UP`], and the other way along [`KEPT_DOWN`].
    reaches: Grid,
    /// From 0 to 1.
    swells: Grid,
    water: f32,
}

impl Flats {
    /// From the place on a window of this size, the height and the slope of each sample on the border.
    pub(super) fn of(
        border: impl Iterator<Item = ([usize; 2], f32, f32)>,
        (width, height): (usize, usize),
        water: f32,
        seed: u64,
    ) -> Option<Self> {
        let (columns, rows) = (width.div_ceil(CELL) + 1, height.div_ceil(CELL) + 1);
        let unknown = grid::from_fn(columns, rows, |_, _| f32::NAN);
        let ([mut shares, mut levels], mut is_any) = ([(); 2].map(|()| unknown.clone()), false);
        for ([x, y], level, slope) in border {
            let share = smoothstep(HEIGHTS[0], HEIGHTS[1], level - water)
                * smoothstep(HEIGHTS[3], HEIGHTS[2], level - water)
                * smoothstep(SLOPES[1], SLOPES[0], slope.abs());
            let node = [y, x].map(|metres| (metres + CELL / 2) / CELL);
            shares[node] = shares[node].min(share);
            if share > 0.0 {
                (levels[node], is_any) = (level, true);
            }
        }
        let spread = |known: &Grid| {
            let known = |x, y| Some(known[[y, x]]).filter(|value: &f32| value.is_finite());
            grid::blur(&grid::spread(columns, rows, known), 1.0)
        };
        let noise = |purpose, metres: f32| {
            Perlin::new(seed, purpose, metres / CELL as f32, 2, 0.5).grid(columns, rows)
        };
        is_any.then(|| Self {
            water,
            shares: spread(&shares),
            levels: spread(&levels),
            reaches: grid::map(&noise("flats", WAVELENGTH), |noise| smoothstep(-0.3, 0.3, noise)),
            swells: grid::map(&noise("flat swells", SWELLS.1), |noise| {
                smoothstep(-0.3, 0.4, noise)
            }),
        })
    }

    /// `out` has the metres from the border for the `window`, and is below zero on kept ground.
    pub(super) fn carry_on(&self, land: &mut Grid, window: Window, out: &Grid) {
        let (mut heights, water) = (window.of(land), self.water);
        let [shares, levels, reaches, swells] =
            [&self.shares, &self.levels, &self.reaches, &self.swells]
                .map(|nodes| Rows::at_cell_size(nodes, CELL, 1));
        let others = [&Rows::of(out), &shares, &levels, &reaches, &swells];
        grid::update_beside(
            &mut heights,
            others,
            #[inline(always)]
            move |own, [out, share, level, reach, swell]| {
                let wanted = level
                    + SWELLS.0 * swell * smoothstep(0.0, SWELLS.1, out - SWELLS.1 * (1.0 - reach));
                let held = if own < wanted {
                    let end = lerp(KEPT_UP[0], KEPT_UP[1], reach);
                    // Water stays, or a river would be dammed.
                    smoothstep(end, 0.3 * end, out) * smoothstep(0.0, SAND.0[0], own - water)
                } else {
                    let is_grass = smoothstep(SAND.0[0], SAND.0[1], level - water);
                    let end = lerp(KEPT_DOWN[1], KEPT_DOWN[0], reach) * lerp(SAND.1, 1.0, is_grass);
                    smoothstep(end, 0.2 * end, out) * smoothstep(HILL[1], HILL[0], own - wanted)
                };
                if out >= 0.0 { lerp(own, wanted, share * held) } else { own }
            },
        );
        window.put(&heights, land);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flat_goes_on_level_but_leaves_water_and_hills() {
        let before = grid::from_fn(256, 256, |x, y| match y / 64 {
            0 => 21.2 - 0.01 * x.min(50) as f32,
            1 => 21.2 + 0.06 * x as f32,
            2 => 18.0,
            _ => 35.0,
        });
        let (mut land, out) = (before.clone(), grid::from_fn(256, 256, |x, _| x as f32));
        let border = (0..256).map(|y| ([0, y], 21.2, -0.04));
        Flats::of(border, (256, 256), 20.0, 1).unwrap().carry_on(
            &mut land,
            Window::over((256, 256)),
            &out,
        );
        for ((y, x), &height) in land.indexed_iter() {
            if y >= 128 || x > 150 {
                assert_eq!(height, before[[y, x]]);
            } else if x < 4 {
                assert!((21.195..21.23).contains(&height), "{height} at {x},{y}");
            }
        }
    }
}
