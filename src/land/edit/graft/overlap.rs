//! The rectangle in which new land is grown: its window, and some of the kept ground beside that.

use super::KeptGround;
use crate::{
    Side,
    base::grid::Grid,
    land::geometry::footprint::{Footprint, Window},
    opensim::REGION_UNIT,
};

/// Places on it are in metres from its south-west corner.
pub(super) struct Overlap {
    pub(super) footprint: Footprint,
    /// Where it lies on the kept ground.
    pub(super) corner: [isize; 2],
    /// Where the new land lies on it.
    pub(super) new: Window,
}

impl Overlap {
    pub(super) fn around(window: Window, kept: &KeptGround) -> Self {
        let is_bordered = |side| kept.beside(window, side).iter().any(Option::is_some);
        let along = |length: usize, sides: [Side; 2]| {
            let squares = length / REGION_UNIT;
            match sides.map(is_bordered) {
                [false, false] => (squares, 0),
                [true, true] => (squares + 1, REGION_UNIT / 2),
                [true, false] => (squares + 1, REGION_UNIT * 3 / 4),
                [false, true] => (squares + 1, REGION_UNIT / 4),
            }
        };
        let (columns, west) = along(window.width, [Side::West, Side::East]);
        let (rows, south) = along(window.height, [Side::South, Side::North]);
        Self {
            footprint: Footprint::rectangle(columns * REGION_UNIT, rows * REGION_UNIT),
            corner: [window.west as isize - west as isize, window.south as isize - south as isize],
            new: Window { west, south, ..window },
        }
    }

    pub(super) fn kept_at(&self, kept: &KeptGround, x: usize, y: usize) -> Option<f32> {
        kept.at(self.corner[0] + x as isize, self.corner[1] + y as isize)
    }

    pub(super) fn own_at(&self, land: &Grid, x: usize, y: usize) -> Option<f32> {
        land.get([y.wrapping_sub(self.new.south), x.wrapping_sub(self.new.west)]).copied()
    }

    pub(super) fn nearest_own(&self, land: &Grid, x: usize, y: usize) -> f32 {
        let Window { west, south, width, height } = self.new;
        land[[y.saturating_sub(south).min(height - 1), x.saturating_sub(west).min(width - 1)]]
    }

    /// Its far edges count too, since a canvas has nodes there.
    pub(super) fn is_new(&self, x: usize, y: usize) -> bool {
        let Window { west, south, width, height } = self.new;
        (west..=west + width).contains(&x) && (south..=south + height).contains(&y)
    }
}
