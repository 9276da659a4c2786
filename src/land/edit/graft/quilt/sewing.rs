//! Sewing a piece in: it is cut where it agrees best with the land around it, and bent to meet that.

use super::{Quilt, cut::Cut, membrane::stretched, piece::Piece};
use crate::{
    base::{
        grid::{self, Grid},
        math::{length, lerp, smoothstep},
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
const COARSE_LIFTS: f32 = 64.0;

/// The square around a piece. Its own places are `[y, x]` from its corner.
struct Patch<'a> {
    quilt: &'a Quilt,
    piece: Piece,
    middle: [usize; 2],
    reach: usize,
}

impl Quilt {
    pub(super) fn sew(&mut self, middle: [usize; 2], piece: Piece) {
        let reach = self.radius as usize;
        let patch = Patch { quilt: self, piece, middle, reach };
        let copied = patch.copied();
        let gaps = patch.grid(|at| {
            if patch.is_finished(at) {
                self.levels[patch.on_the_quilt(at)] - copied[at]
            } else {
                f32::NAN
            }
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
                    self.levels[at] = lerp(self.levels[at], copied[x] + lifts[x], share / known);
                    self.known[at] = known;
                }
            }
        }
    }
}

impl Patch<'_> {
    fn grid(&self, value: impl Fn([usize; 2]) -> f32 + Sync) -> Grid {
        grid::from_fn(2 * self.reach + 1, 2 * self.reach + 1, |x, y| value([y, x]))
    }

    fn on_the_quilt(&self, [y, x]: [usize; 2]) -> [usize; 2] {
        [
            (self.middle[0] + y).wrapping_sub(self.reach),
            (self.middle[1] + x).wrapping_sub(self.reach),
        ]
    }

    fn offset(&self, [y, x]: [usize; 2]) -> Point {
        [x as f32 - self.reach as f32, y as f32 - self.reach as f32]
    }

    fn is_finished(&self, at: [usize; 2]) -> bool {
        self.quilt.known.get(self.on_the_quilt(at)).is_some_and(|&known| known > 0.25)
    }

    /// From 0 to 1: how much of the land it may cover.
    fn freedom(&self, at: [usize; 2]) -> f32 {
        self.quilt.firm.get(self.on_the_quilt(at)).map_or(0.0, |firm| 1.0 - firm)
    }

    /// The piece's levels, with NaN around them.
    fn copied(&self) -> Grid {
        let (levels, cell) = (&self.quilt.stocks[self.piece.stock].levels, self.lift_cell());
        self.grid(|at| {
            let offset = self.offset(at);
            // Under land that stays, only the lifts need it.
            let is_idle = (at[0] | at[1]) & (cell - 1) != 0 && self.freedom(at) == 0.0;
            if is_idle || length(offset[0], offset[1]) > self.quilt.radius {
                return f32::NAN;
            }
            let [x, y] = self.piece.place(offset);
            self.piece.raised(grid::sample_cubic(levels, x, y))
        })
    }

    /// From 0 to 1: how much each sample takes of the piece. `gaps` has the finished land's level above that.
    fn shares(&self, copied: &Grid, gaps: &Grid) -> Grid {
        let (core, feather) = (CORE * self.quilt.radius, FEATHER * self.quilt.radius);
        // Some of the piece must be left outside the cut, to measure the gap by.
        let cut = Cut::cheapest([core, self.quilt.radius - feather - 2.0], |offset| {
            let [x, y] = offset.map(|metres| (self.reach as f32 + metres + 0.5) as usize);
            let (east, north) = grid::gradient(gaps, x, y);
            let cost = gaps[[y, x]].abs() + CREASE * length(east, north);
            if cost.is_finite() { cost * self.freedom([y, x]) } else { 0.0 }
        });
        let (nearest, furthest) = cut.extremes();
        self.grid(|at| {
            let freedom = self.freedom(at);
            if copied[at].is_nan() || freedom == 0.0 {
                return 0.0;
            }
            let offset = self.offset(at);
            match length(offset[0], offset[1]) {
                metres if metres < nearest - feather => freedom,
                metres if metres > furthest + feather => 0.0,
                metres => freedom * smoothstep(feather, -feather, metres - cut.towards(offset)),
            }
        })
    }

    /// What must be added to the piece for it to meet the land that stays. It is smooth, so a few nodes are enough.
    fn lifts(&self, gaps: &Grid, shares: &Grid) -> Grid {
        let (cell, radius) = (self.lift_cell(), self.quilt.radius);
        let (side, last) = ((2 * self.reach).div_ceil(cell) + 1, 2 * self.reach);
        let open = cells_out(side.div_ceil(2), side.div_ceil(2), |x, y| {
            self.is_finished([y, x].map(|node| 2 * cell * node))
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

    /// Metres between those nodes.
    fn lift_cell(&self) -> usize {
        if self.quilt.radius < COARSE_LIFTS { 2 } else { 4 }
    }
}
