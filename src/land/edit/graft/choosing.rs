//! Choosing how new land lies beside the kept: which way round, and for mainland or a coast, which part of a larger piece.
//!
//! Land that is made for the new regions alone has smaller hills than the kept land, a rim of its own along the border,
//! and lakes wherever they fall. A lake under a high border would leave that a wall.

use ndarray::Array2;

use super::{
    KeptGround,
    borders::Border,
    quilt::level_of,
    slide::{Shoreside, slid},
};
use crate::{
    Outline, Result, Sides,
    base::grid::{self, Grid},
    land::{
        geometry::{
            edges::outward,
            footprint::{Footprint, Window},
        },
        settings::Shaping,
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
/// The chosen part keeps at least this much of the whole's share of water, or a valley might have no river. Lakes may be left out.
const LEAST_WATER: f32 = 0.4;
/// Water that covers less than this share is only a stream, and may be left out.
const A_STREAM: f32 = 0.015;
/// The shores of so many of the best parts are paired with the kept ones, and their misfit weighs this much.
const SHORTLIST: usize = 80;
const SHORE_WEIGHT: f32 = 18.0;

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

    /// Whether these sides are still the same ones.
    fn keeps(self, sides: Sides) -> bool {
        let middle = |side| outward(side).map(|step| (step + 1) as usize);
        let turned = |side| Self { corner: [0; 2], ..self }.of(middle(side), [2; 2]);
        sides.iter().all(|side| sides.iter().any(|other| middle(other) == turned(side)))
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

/// Whether any part of it will do. An owner who asks for a lake or a bay wants all of it.
fn is_mainland(shaping: &Shaping) -> bool {
    shaping.coast.sea() == Sides::NONE
        && matches!(
            shaping.coast.outline,
            Outline::Lakes | Outline::River | Outline::Meander | Outline::Upland
        )
}

impl KeptGround {
    /// Land for the `footprint` in that `window`: what `make` gives, laid so that it best continues the kept ground.
    pub(in crate::land) fn choose_land(
        &self,
        (window, footprint): (Window, &Footprint),
        shaping: &Shaping,
        water: f32,
        make: impl FnOnce(&Footprint) -> Result<Grid>,
    ) -> Result<Grid> {
        let (borders, is_mainland) = (self.borders(window, footprint), is_mainland(shaping));
        let dry: Vec<_> = borders.iter().filter(|border| border.is_dry(self, water)).collect();
        let has_a_sea = shaping.coast.sea() != Sides::NONE;
        // Land that is made up to dry kept squares alone would have its sea along them.
        let whole = Footprint(Array2::from_shape_fn(footprint.0.dim(), |(y, x)| {
            let [x, y] = [x, y].map(|square| (square * REGION_UNIT + REGION_UNIT / 2) as isize);
            let is_kept = self.on(window, [x, y]).is_some();
            footprint.covers(x, y) || is_mainland || is_kept && has_a_sea && !dry.is_empty()
        }));
        // A shore that is made to fit gaps among the regions must stay where it is.
        if borders.is_empty() || whole.0.iter().any(|&is_covered| !is_covered) {
            return make(if borders.is_empty() { footprint } else { &whole });
        }
        let mut size = [window.width, window.height];
        let is_alike_along = |axis: usize| {
            let has_sea_at_an_end = shaping.coast.sea().iter().any(|side| outward(side)[axis] != 0);
            is_mainland || shaping.coast.outline == Outline::Coast && !has_sea_at_an_end
        };
        for axis in [0, 1].into_iter().filter(|&axis| is_alike_along(axis)) {
            // Rivers and hills grow with the narrower side, and are not to outgrow the kept ones.
            let is_roomy = size[axis] >= BROAD_ENOUGH
                || size[axis] < size[1 - axis] && size[axis] >= self.breadth().max(2 * REGION_UNIT);
            if !is_roomy && dry.iter().any(|border| border.axis() != axis) {
                size[axis] += REGION_UNIT;
            }
        }
        let least_water = if shaping.coast.outline == Outline::Lakes { 0.0 } else { LEAST_WATER };
        let larger = make(&Footprint::rectangle(size[0], size[1]))?;
        Ok(Choosing { kept: self, window, borders, water, least_water }
            .best_part(&larger, shaping.coast.sea()))
    }
}

struct Choosing<'a> {
    kept: &'a KeptGround,
    window: Window,
    borders: Vec<Border>,
    water: f32,
    /// See [`LEAST_WATER`].
    least_water: f32,
}

impl Choosing<'_> {
    fn best_part(&self, larger: &Grid, sea: Sides) -> Grid {
        let &Self { kept, window, water, .. } = self;
        let sides: Vec<_> =
            self.borders.iter().filter_map(|border| Shoreside::of(border, kept, water)).collect();
        let last = [window.width - 1, window.height - 1];
        let height = |placing: Placing, at| {
            let [x, y] = placing.of(at, last);
            larger[[y, x]]
        };
        let paired = self.shortlist(larger, sea).into_iter().map(|(misfit, placing)| {
            let pairings: Vec<_> =
                sides.iter().map(|side| side.paired(|at| height(placing, at))).collect();
            let shores: f32 = pairings.iter().map(|pairing| pairing.misfit).sum();
            (misfit + SHORE_WEIGHT * shores, placing, pairings)
        });
        let (_, best, pairings) = paired.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        slid(
            grid::from_fn(window.width, window.height, |x, y| height(best, [x, y])),
            &sides,
            &pairings,
        )
    }

    /// The placings whose hills suit the kept ones best, each with its misfit.
    fn shortlist(&self, larger: &Grid, sea: Sides) -> Vec<(f32, Placing)> {
        let &Self { window, water, .. } = self;
        let nodes = grid::map(&grid::thinned(larger, CELL), |height| level_of(height - water));
        let (nodes, last) = (grid::blur(&nodes, BLUR), [window.width / CELL, window.height / CELL]);
        let wishes = self.wishes();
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
        let bounds = [larger.ncols() / CELL, larger.nrows() / CELL];
        let least_wet = self.least_water * (wet_share(Placing::default(), bounds) - A_STREAM);
        let allowed = Placing::all(last, bounds).filter(|placing| placing.keeps(sea));
        let mut rated: Vec<_> = allowed.map(|placing| (misfit(placing), placing)).collect();
        rated.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_wet = |(_, placing): &&(f32, Placing)| wet_share(*placing, last) >= least_wet;
        let wet: Vec<_> = rated.iter().filter(is_wet).take(SHORTLIST).copied().collect();
        let in_metres = |(misfit, placing): &(f32, Placing)| {
            (*misfit, Placing { corner: placing.corner.map(|node| node * CELL), ..*placing })
        };
        if wet.is_empty() { &rated[..1] } else { &wet }.iter().map(in_metres).collect()
    }

    /// Nodes of the window, each with the level of the kept ground that it faces, and its weight.
    fn wishes(&self) -> Vec<([usize; 2], f32, f32)> {
        let mut wishes = Vec::new();
        for border in &self.borders {
            for (step, heights) in border.behind(self.kept, 0).chunks_exact(CELL).enumerate() {
                let level =
                    level_of(heights.iter().flatten().sum::<f32>() / CELL as f32 - self.water);
                wishes.extend(DEPTHS.map(|(depth, weight)| {
                    let at = border.inside(step * CELL, depth * CELL);
                    (at.map(|metres| (metres + CELL / 2) / CELL), level, weight)
                }));
            }
        }
        wishes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Side;

    const EAST_HALF: Window = Window { west: 256, south: 0, width: 256, height: 512 };

    /// It lies to the west, and is high in the south.
    fn kept() -> KeptGround {
        KeptGround(grid::from_fn(
            512,
            512,
            |x, y| if x < 256 { 80.0 - 0.1 * y as f32 } else { f32::NAN },
        ))
    }

    fn best_part(larger: &Grid, sea: Sides) -> Grid {
        let borders = kept().borders(EAST_HALF, &Footprint::rectangle(256, 512));
        Choosing { kept: &kept(), window: EAST_HALF, borders, water: 20.0, least_water: 0.0 }
            .best_part(larger, sea)
    }

    #[test]
    fn the_larger_land_is_turned_so_that_its_hills_face_the_kept_ones() {
        let high_in_the_east = grid::from_fn(512, 512, |x, _| 28.9 + 0.1 * x as f32);
        let land = best_part(&high_in_the_east, Sides::NONE);
        assert_eq!(land.dim(), (512, 256));
        assert!((0..512).all(|y| (land[[y, 0]] - kept().0[[y, 255]]).abs() < 0.01));
    }

    #[test]
    fn a_sea_stays_on_its_side_though_the_hills_would_suit_the_other_way() {
        let high_in_the_north = grid::from_fn(256, 512, |_, y| 28.9 + 0.1 * y as f32);
        let south_end =
            |sea: &[Side]| best_part(&high_in_the_north, sea.iter().copied().collect())[[0, 0]];
        assert_eq!(south_end(&[Side::South]), 28.9);
        assert_eq!(south_end(&[Side::East]), 80.0);
    }
}
