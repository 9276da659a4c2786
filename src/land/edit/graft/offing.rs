//! Where new islands may lie beside a kept sea. If they all came equally near, they would line up along the border.

use super::{KeptGround, cells_out};
use crate::{
    Outline, Sides,
    base::{
        grid::{self, Grid},
        math::{length, soft_min},
    },
    land::{
        geometry::{
            canvas::{Canvas, Offing, breadth_of},
            footprint::{Footprint, Window},
        },
        settings::Shaping,
    },
};

/// In breadths of the smaller land: the usual width of open water, what a unit of noise adds, the most, and the noise's wavelength.
const USUAL: f32 = 0.06;
const UNEVEN: f32 = 0.8;
const WIDEST: f32 = 0.38;
const WAVELENGTH: f32 = 0.62;
/// Land around kept ground would be a square frame. So its corners get a radius of this share of the breadth that it has lost.
const CORNERS: f32 = 0.75;
/// Islands need this share of their breadth between the shores of the open water.
const LEAST_ROOM: f32 = 0.3;

impl KeptGround {
    /// For islands in the `footprint` in that `window`. `None` for other land, if any of the border is dry, or if they have no room.
    pub(in crate::land) fn offing(
        &self,
        (window, footprint): (Window, &Footprint),
        shaping: &Shaping,
        water: f32,
    ) -> Option<Offing> {
        let (coast, middle) =
            (&shaping.coast, [window.width, window.height].map(|side| side as isize / 2));
        // An atoll has room for kept ground in its lagoon.
        let is_in_a_lagoon = coast.outline == Outline::Ring && self.on(window, middle).is_some();
        if !coast.outline.has_sea_rim() || coast.sea() != Sides::ALL || is_in_a_lagoon {
            return None;
        }
        let (west, south) = (window.west as isize, window.south as isize);
        let around = window.widened(1, (self.0.ncols(), self.0.nrows()));
        let rim = self.rim(around, |x, y| footprint.covers(x - west, y - south));
        if rim.is_empty() || rim.iter().any(|&(_, height)| height >= water) {
            return None;
        }
        let whole = Canvas::new(footprint, &shaping.engine, shaping.seed);
        let ((columns, rows), cell) = (whole.nodes(), whole.cell);
        let out = cells_out(columns, rows, |x, y| {
            self.at_a_node(west + (x * cell) as isize, south + (y * cell) as isize).is_some()
        });
        let to_kept = grid::map(&out, |cells| if cells > 0.0 { cells * cell as f32 } else { -1.0 });
        let canvas = whole.around(&to_kept);
        let to_open_water = canvas.distance(&self.inshore(&canvas, &to_kept));
        let room = breadth_of(&canvas.short_of(&to_open_water).room);
        (room >= LEAST_ROOM * canvas.breadth).then_some(Offing { to_kept, to_open_water })
    }

    /// Above zero where land may lie.
    fn inshore(&self, canvas: &Canvas, to_kept: &Grid) -> Grid {
        let ((width, height), cell) = (canvas.footprint.size(), canvas.cell);
        let breadth = breadth_of(&canvas.room).min(self.breadth() as f32);
        let noise = canvas.noise("graft offing", WAVELENGTH * breadth, 2);
        let radius = CORNERS * (width.min(height) as f32 - canvas.breadth).max(0.0);
        canvas.grid(|x, y| {
            let share = soft_min(USUAL + UNEVEN * noise[[y, x]], WIDEST, 0.5 * WIDEST).max(0.0);
            let [east, north] = [(x * cell, width), (y * cell, height)]
                .map(|(metres, side)| (radius - metres.min(side - metres) as f32).max(0.0));
            let to_corner =
                if east * north > 0.0 { radius - length(east, north) } else { f32::MAX };
            (to_kept[[y, x]] - share * breadth).min(to_corner)
        })
    }
}
