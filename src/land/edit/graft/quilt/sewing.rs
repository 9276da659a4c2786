//! Sewing a piece in: it is cut where it agrees best with the land around it, and bent to meet that.

use ndarray::s;

use super::{Quilt, cut::Cut, membrane::stretched, piece::Piece};
use crate::{
    base::{
        grid::{self, Bend, Grid},
        math::{length, lerp, smoothstep, soft_min},
    },
    land::{edit::graft::cells_out, geometry::line::Point},
};

/// As shares of the radius: the least that the cut leaves, and the width of the blend to each side of it.
const CORE: f32 = 0.4;
const FEATHER: f32 = 0.1;
/// A cut minds a difference in slope as much as the one in level that it makes over these metres.
const CREASE: f32 = 15.0;
/// The share of the radius from finished land at which a piece is no longer bent to meet that.
const RELAXED: f32 = 0.8;
/// The share of the radius over which that bend is blurred. It would leave a crease along the cut.
const ROUNDED: f32 = 0.06;
/// From this radius in metres, that blur hides a coarser grid.
const COARSE_LIFTS: f32 = 56.0;
/// Land that is known by more than this is met by a piece.
const FINISHED: f32 = 0.25;
/// The levels over which ground eases onto its bounds.
const EASED: f32 = 0.15;

/// The square around a piece. Its own places are `[y, x]` from its corner.
struct Patch<'a> {
    quilt: &'a Quilt,
    reach: usize,
    /// The quilt's, for this square.
    known: Grid,
    firm: Grid,
}

/// The square that reaches so far from the `middle`. Past the edge of the `whole`, it has the value `outside`.
fn square_of(whole: &Grid, middle: [usize; 2], reach: usize, outside: f32) -> Grid {
    let mut square = Grid::from_elem([2 * reach + 1; 2], outside);
    let [rows, columns] = [0, 1].map(|axis| {
        middle[axis].saturating_sub(reach)..whole.shape()[axis].min(middle[axis] + reach + 1)
    });
    let [south, west] = [rows.start + reach - middle[0], columns.start + reach - middle[1]];
    square
        .slice_mut(s![south..south + rows.len(), west..west + columns.len()])
        .assign(&whole.slice(s![rows, columns]));
    square
}

impl Quilt {
    pub(super) fn sew(&mut self, middle: [usize; 2], piece: Piece) {
        let reach = self.radius as usize;
        let [known, firm, mut gaps] =
            [(&self.known, f32::NAN), (&self.firm, 1.0), (&self.levels, f32::NAN)]
                .map(|(whole, outside)| square_of(whole, middle, reach, outside));
        let patch = Patch { quilt: self, reach, known, firm };
        let copied = patch.copied(piece);
        grid::combine_all(&mut gaps, [&copied, &patch.known], |level, [copied, known]| {
            if known > FINISHED { level - copied } else { f32::NAN }
        });
        let shares = patch.shares(&copied, &gaps);
        let lifts = patch.lifts(&gaps, &shares);
        for y in 0..shares.nrows() {
            let [shares, copied, lifts] =
                [&shares, &copied, &lifts].map(|values| grid::row(values, y as isize));
            for (x, &share) in shares.iter().enumerate().filter(|(_, share)| **share > 0.0) {
                let at = [middle[0] + y - reach, middle[1] + x - reach];
                let known = share + self.known[at] * (1.0 - share);
                if known > 0.0 {
                    let level = soft_min(copied[x] + lifts[x], self.bounds[1][at], EASED);
                    let level = -soft_min(-level, -self.bounds[0][at], EASED);
                    self.levels[at] = lerp(self.levels[at], level, share / known);
                    self.known[at] = known;
                }
            }
        }
    }
}

impl Patch<'_> {
    #[inline(always)]
    fn offset(reach: usize, x: usize, y: usize) -> Point {
        [x, y].map(|metres| (metres as i32 - reach as i32) as f32)
    }

    /// The `piece`'s levels, with NaN around them.
    fn copied(&self, piece: Piece) -> Grid {
        let (reach, radius) = (self.reach, self.quilt.radius);
        let [east, north] = [0, 1].map(|axis| {
            grid::from_fn(
                2 * reach + 1,
                2 * reach + 1,
                #[inline(always)]
                move |x, y| {
                    piece.place(Self::offset(reach, x, y))[axis] - [x, y][axis] as i32 as f32
                },
            )
        });
        let mut copied =
            Bend { east, north, reach: 1.0 }.cubic(&self.quilt.stocks[piece.stock].levels);
        grid::update(
            &mut copied,
            #[inline(always)]
            move |x, y, level| {
                let [east, north] = Self::offset(reach, x, y);
                if length(east, north) > radius { f32::NAN } else { piece.raised(level) }
            },
        );
        copied
    }

    /// From 0 to 1: how much each sample takes of the piece. `gaps` has the finished land's level above that.
    fn shares(&self, copied: &Grid, gaps: &Grid) -> Grid {
        let (core, feather) = (CORE * self.quilt.radius, FEATHER * self.quilt.radius);
        // Some of the piece must be left outside the cut, to measure the gap by.
        let cut = Cut::cheapest([core, self.quilt.radius - feather - 2.0], |offset| {
            let [x, y] = offset.map(|metres| (self.reach as f32 + metres + 0.5) as usize);
            let (east, north) = grid::gradient(gaps, x, y);
            let cost = gaps[[y, x]].abs() + CREASE * length(east, north);
            if cost.is_finite() { cost * (1.0 - self.firm[[y, x]]) } else { 0.0 }
        });
        let (nearest, furthest) = cut.extremes();
        let mut shares =
            grid::from_cells(
                [copied, &self.firm],
                |[level, firm]| if level.is_nan() { 0.0 } else { 1.0 - firm },
            );
        grid::update(
            &mut shares,
            #[inline(always)]
            |x, y, freedom| {
                let offset = Self::offset(self.reach, x, y);
                match length(offset[0], offset[1]) {
                    metres if freedom == 0.0 || metres < nearest - feather => freedom,
                    metres if metres > furthest + feather => 0.0,
                    metres => freedom * smoothstep(feather, -feather, metres - cut.towards(offset)),
                }
            },
        );
        shares
    }

    /// What must be added to the piece for it to meet the land that stays. It is smooth, so a few nodes are enough.
    fn lifts(&self, gaps: &Grid, shares: &Grid) -> Grid {
        let radius = self.quilt.radius;
        let cell = if radius < COARSE_LIFTS { 2 } else { 4 };
        let (side, last) = ((2 * self.reach).div_ceil(cell) + 1, 2 * self.reach);
        let open = cells_out(side.div_ceil(2), side.div_ceil(2), |x, y| {
            self.known[[y, x].map(|node| (2 * cell * node).min(last))] > FINISHED
        });
        let given =
            grid::from_fn(side, side, |x, y| match [y, x].map(|node| (cell * node).min(last)) {
                _ if (2 * cell) as f32 * open[[y / 2, x / 2]] > RELAXED * radius => 0.0,
                at if shares[at] < 0.5 => gaps[at],
                _ => f32::NAN,
            });
        let lifts = grid::blur(&stretched(&given), ROUNDED * radius / cell as f32);
        grid::at_cell_size(&lifts, cell, 1).into_owned()
    }
}
