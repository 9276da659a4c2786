//! Choosing new mainland out of a larger piece.
//!
//! Land that is made for the new regions alone has smaller hills than the kept land, a rim of its own along the border,
//! and lakes wherever they fall. A lake under a high border would leave that a wall.

use super::{KeptGround, quilt::level_of};
use crate::{
    Choice, Result, Side,
    base::grid::{self, Grid},
    land::geometry::{
        edges::outward,
        footprint::{Footprint, Window},
    },
    opensim::REGION_UNIT,
};

/// New land that is this broad has room to settle down by itself.
const BROAD_ENOUGH: usize = 8 * REGION_UNIT;
/// Metres between the nodes on which the two lands are compared, and the nodes of blur on the new one.
const CELL: usize = 16;
const BLUR: f32 = 0.6;
/// The nodes out from the border at which they are, and what each weighs.
const DEPTHS: [(usize, f32); 4] = [(0, 1.0), (2, 1.0), (4, 0.8), (7, 0.5)];
/// The chosen part keeps at least this much of the whole's share of water, or a valley might have no river.
const LEAST_WATER: f32 = 0.4;

/// One way to lay the window on the larger land. Places are `[x, y]`.
#[derive(Clone, Copy, Default)]
struct Placing {
    corner: [usize; 2],
    is_mirrored: [bool; 2],
    is_transposed: bool,
}

impl Placing {
    /// Where a place in a window whose `last` is this lies on the larger land.
    fn of(self, at: [usize; 2], last: [usize; 2]) -> [usize; 2] {
        let [x, y] = [0, 1]
            .map(|axis| if self.is_mirrored[axis] { last[axis] - at[axis] } else { at[axis] });
        let [x, y] = if self.is_transposed { [y, x] } else { [x, y] };
        [self.corner[0] + x, self.corner[1] + y]
    }

    /// All that keep such a window within land whose last place is `bounds`.
    fn all(last: [usize; 2], bounds: [usize; 2]) -> impl Iterator<Item = Self> {
        (0..8).flat_map(move |ways| {
            let (is_mirrored, is_transposed) = ([ways & 1 != 0, ways & 2 != 0], ways & 4 != 0);
            let needed = if is_transposed { [last[1], last[0]] } else { last };
            let [columns, rows] =
                [0, 1].map(|axis| (bounds[axis] + 1).saturating_sub(needed[axis]));
            (0..columns * rows).map(move |at| Self {
                corner: [at % columns, at / columns],
                is_mirrored,
                is_transposed,
            })
        })
    }
}

impl KeptGround {
    /// Land for the `window`: the part of what `make` gives for a larger footprint that best continues the kept ground.
    pub(in crate::land) fn choose_mainland(
        &self,
        window: Window,
        water: f32,
        make: impl FnOnce(&Footprint) -> Result<Grid>,
    ) -> Result<Grid> {
        let (dry, size) = (self.dry_sides(window, water), [window.width, window.height]);
        let [width, height] = [0, 1].map(|axis| {
            let is_bordered = dry.iter().any(|side| outward(side)[axis] != 0);
            size[axis] + REGION_UNIT * usize::from(is_bordered && size[axis] < BROAD_ENOUGH)
        });
        let larger = make(&Footprint::rectangle(width, height))?;
        let nodes = grid::map(&grid::thinned(&larger, CELL), |height| level_of(height - water));
        let (nodes, last) = (grid::blur(&nodes, BLUR), size.map(|metres| metres / CELL));
        let wishes = self.wishes(window, water);
        let misfit = |placing: Placing| -> f32 {
            let of_one = |&(at, level, weight): &([usize; 2], f32, f32)| {
                let [x, y] = placing.of(at, last);
                weight * (nodes[[y, x]] - level) * (nodes[[y, x]] - level)
            };
            wishes.iter().map(of_one).sum()
        };
        let wet_share = |placing: Placing, last: [usize; 2]| {
            let all =
                (0..=last[1]).flat_map(|y| (0..=last[0]).map(move |x| placing.of([x, y], last)));
            all.filter(|&[x, y]| nodes[[y, x]] < 0.0).count() as f32
                / ((last[0] + 1) * (last[1] + 1)) as f32
        };
        let bounds = [width / CELL, height / CELL];
        let least_wet = LEAST_WATER * wet_share(Placing::default(), bounds);
        let mut rated: Vec<_> =
            Placing::all(last, bounds).map(|placing| (misfit(placing), placing)).collect();
        rated.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (_, best) = *rated
            .iter()
            .find(|(_, placing)| wet_share(*placing, last) >= least_wet)
            .unwrap_or(&rated[0]);
        let placing = Placing { corner: best.corner.map(|node| node * CELL), ..best };
        Ok(grid::from_fn(size[0], size[1], |x, y| {
            let [x, y] = placing.of([x, y], size.map(|metres| metres - 1));
            larger[[y, x]]
        }))
    }

    /// Nodes of the window, each with the level of the kept ground that it faces, and its weight.
    fn wishes(&self, window: Window, water: f32) -> Vec<([usize; 2], f32, f32)> {
        let (last, mut wishes) = ([window.width / CELL, window.height / CELL], Vec::new());
        for &side in Side::ALL {
            let across = usize::from(outward(side)[1] != 0);
            for (along, heights) in self.beside(window, side).chunks(CELL).enumerate() {
                let Some(sum) = heights.iter().copied().sum::<Option<f32>>() else { continue };
                for (depth, weight) in DEPTHS {
                    let mut at = [along; 2];
                    at[across] =
                        if outward(side)[across] < 0 { depth } else { last[across] - depth };
                    wishes.push((at, level_of(sum / CELL as f32 - water), weight));
                }
            }
        }
        wishes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_larger_land_is_turned_so_that_its_hills_face_the_kept_ones() {
        // The kept land lies to the west, and is high in the south. The new land is high in the east.
        let kept =
            grid::from_fn(512, 512, |x, y| if x < 256 { 80.0 - 0.1 * y as f32 } else { f32::NAN });
        let window = Window { west: 256, south: 0, width: 256, height: 512 };
        let make = |footprint: &Footprint| {
            assert_eq!(footprint.size(), (512, 512));
            Ok(grid::from_fn(512, 512, |x, _| 28.9 + 0.1 * x as f32))
        };
        let land = KeptGround(kept.clone()).choose_mainland(window, 20.0, make).unwrap();
        assert_eq!(land.dim(), (512, 256));
        assert!((0..512).all(|y| (land[[y, 0]] - kept[[y, 255]]).abs() < 0.01));
    }
}
