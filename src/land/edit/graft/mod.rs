//! Growing new land onto ground that is kept, whatever its shape: whole regions, a smaller region, or a locked area.
//!
//! New land is turned and slid to suit the kept land (`borders`, `choosing`, `shores`, `slide`). The kept ground is carried on
//! outward as a plan (`onward`, `carried`, `waterline`, `target`), with its waters (`crossings`, `rivers`, `channel`, `backwaters`).
//! Pieces of finished land are laid to that plan (`regrow`, `draft`, `quilt`) and touched up (`roughness`, `passes`). What is
//! left of the step is spread away (`stitch`, `spreading`, `fairing`, `flats`, `rills`). Islands only keep their distance (`offing`),
//! and the bare fractal is only bent (`fractal`).

mod backwaters;
mod borders;
mod carried;
mod channel;
mod cheapest;
mod choosing;
mod crossings;
mod draft;
mod fairing;
mod flats;
mod fractal;
mod neighbours;
mod offing;
mod onward;
mod overlap;
mod passes;
mod quilt;
mod regrow;
mod rills;
mod rivers;
mod roughness;
mod sea_sides;
mod shores;
mod slide;
mod spreading;
mod stitch;
mod target;
mod waterline;

pub(in crate::land) use stitch::Origin;

use crate::{
    base::grid::{self, Grid},
    land::geometry::{canvas::Canvas, footprint::Window},
};

/// The heights that must stay. All others are NaN.
pub(in crate::land) struct KeptGround(Grid);

impl KeptGround {
    /// `None` if it keeps nothing.
    pub(in crate::land) fn new(heights: Grid) -> Option<Self> {
        heights.iter().any(|height| height.is_finite()).then_some(Self(heights))
    }

    pub(in crate::land) fn at(&self, x: isize, y: isize) -> Option<f32> {
        self.0.get([y as usize, x as usize]).copied().filter(|height| height.is_finite())
    }

    /// A node on the far edge of kept ground has its sample just inside.
    fn at_a_node(&self, x: isize, y: isize) -> Option<f32> {
        let near = [(0, 0), (1, 0), (0, 1), (1, 1)];
        near.into_iter().find_map(|(west, south)| self.at(x - west, y - south))
    }

    /// The side in metres of a square of its area.
    fn breadth(&self) -> usize {
        self.0.iter().filter(|height| height.is_finite()).count().isqrt()
    }

    pub(in crate::land) fn put_back(&self, land: &mut Grid) {
        grid::combine(land, &self.0, |new, kept| if kept.is_nan() { new } else { kept });
    }

    pub(in crate::land) fn is_met_by(&self, land: &Grid) -> bool {
        self.0.iter().zip(land).all(|(kept, new)| kept.is_nan() || kept == new)
    }

    /// The kept samples that have one beside them which `is_new`, as `[y, x]`, each with its height.
    pub(in crate::land) fn rim(
        &self,
        Window { west, south, width, height }: Window,
        is_new: impl Fn(isize, isize) -> bool,
    ) -> Vec<([usize; 2], f32)> {
        let is_open = |x: isize, y: isize| is_new(x, y) && self.at(x, y).is_none();
        let on_the_rim = |((y, x), &height): ((usize, usize), &f32)| {
            let (x, y) = (west + x, south + y);
            let is_on_it = height.is_finite()
                && STEPS.iter().any(|(east, north)| is_open(x as isize + east, y as isize + north));
            is_on_it.then_some(([y, x], height))
        };
        self.0
            .slice(ndarray::s![south..south + height, west..west + width])
            .indexed_iter()
            .filter_map(on_the_rim)
            .collect()
    }
}

const STEPS: [(isize, isize); 4] = [(1, 0), (-1, 0), (0, 1), (0, -1)];

/// The place one step from `[y, x]`. Past the south or the west edge, it lies on no grid.
fn stepped([y, x]: [usize; 2], (east, north): (isize, isize)) -> [usize; 2] {
    [y.wrapping_add_signed(north), x.wrapping_add_signed(east)]
}

/// The metres from kept ground within which the first new nodes lie.
fn border_band(canvas: &Canvas) -> f32 {
    canvas.cell.max(4) as f32
}

/// Whether a node that lies so many metres `out` is one of those.
fn is_on_the_border(canvas: &Canvas, out: f32) -> bool {
    out > 0.0 && out <= border_band(canvas)
}

/// For each cell, how many cells away the nearest kept one is: 0 on kept ground, and 1 or more elsewhere.
fn cells_out(width: usize, height: usize, is_kept: impl Fn(usize, usize) -> bool + Sync) -> Grid {
    // With zero on kept ground, the crossings lie on its last cells, whichever way those face.
    let sides = grid::from_fn(width, height, |x, y| f32::from(!is_kept(x, y)));
    let mut out = grid::signed_distance(&sides);
    grid::combine(&mut out, &sides, |cells, side| side * cells.max(1.0));
    out
}

/// Of the `values` where `is_known`, with nothing from elsewhere.
fn blurred(values: &Grid, is_known: &Grid, cells: f32) -> Grid {
    let mut sums = values.clone();
    grid::combine(&mut sums, is_known, |value, known| if known > 0.0 { value } else { 0.0 });
    let mut sums = grid::blur(&sums, cells);
    grid::combine(&mut sums, &grid::blur(is_known, cells), |sum, weight| sum / weight.max(1e-6));
    sums
}
