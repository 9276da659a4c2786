//! Diamond-square and midpoint displacement: the order of the work.
//!
//! The coarse levels are built whole. Rayon then splits the grid into quadrants until one fits the L2
//! cache, and each is refined alone, with a halo. Offsets depend only on position, so neighbours agree.

use std::borrow::Cow;

use ndarray::{ArrayViewMut2, Axis};

use super::{
    Engine, EngineKind, Field, Interpolation,
    refine::{Area, HALO, Level, NewPoints, Rule, Window, new_points},
};
use crate::{
    grid,
    math::{self, vectorised},
    random::{RowNoise, mix, offset, seed_for},
};

/// The largest tile, as (rows, columns). Its working windows take about 300 KB.
const TILE: (usize, usize) = (64, 1024);
/// Levels that each tile refines for itself.
const TILE_LEVELS: usize = 4;

pub(super) struct Subdivision {
    /// The seed and bound of the starting corners.
    pub(super) corners: (u64, f32),
    /// From coarse to fine.
    pub(super) levels: Vec<Level>,
}

/// A window that is already refined `depth` times.
struct Start {
    depth: usize,
    window: Window,
}

impl Subdivision {
    pub(super) fn new(engine: &Engine, seed: u64, feature: f32) -> Self {
        let (rule, corner_bound, shrink) = match (engine.kind, engine.interpolation) {
            // Halving keeps the offsets in proportion to the square's side.
            (EngineKind::Midpoint, _) => (Rule::Midpoint, 0.0, 0.5),
            (_, Interpolation::Linear) => (Rule::Linear, 1.0, engine.roughness),
            (_, Interpolation::Cubic) => (Rule::Cubic, 1.0, engine.roughness),
        };
        let depth = (feature.ceil() as u64).max(2).next_power_of_two().ilog2();
        let bounds = std::iter::successors(Some(1.0), |bound| Some(bound * shrink));
        let levels = (0..depth.into()).zip(bounds).map(|(depth, bound)| Level {
            rule,
            seed: mix(seed, depth),
            bound,
        });
        Self { corners: (seed_for(seed, "corners"), corner_bound), levels: levels.collect() }
    }

    pub(super) fn fill(&self, width: usize, height: usize) -> Field {
        let (seed, bound) = self.corners;
        let mut noise = RowNoise::new(seed);
        self.fill_from(width, height, |x, y| offset(noise.row(x, y, 1)[0], bound))
    }

    /// Refines the lattice whose starting points are `corner(x, y)`.
    pub(super) fn fill_from(
        &self,
        width: usize,
        height: usize,
        mut corner: impl FnMut(isize, isize) -> f32,
    ) -> Field {
        let whole = Area { x: 0..width as isize, y: 0..height as isize };
        let needed_at = |depth| {
            (depth..self.levels.len())
                .fold(whole.clone(), |area, _| area.halved().grown(HALO, HALO))
        };
        let columns = needed_at(0).x;
        let corners = Window::from_rows(needed_at(0), |y, row| {
            columns.clone().zip(row).for_each(|(x, value)| *value = corner(x, y));
        });
        let depth = self.levels.len().saturating_sub(TILE_LEVELS);
        let window = self
            .window(&Start { depth: 0, window: corners }, depth, &needed_at(depth))
            .into_owned();
        let mut grid = grid::zeros(width, height);
        let extremes = self.fill_quadrant(&Start { depth, window }, 0, 0, grid.view_mut());
        Field { grid, extremes }
    }

    /// A window that covers `area` of the lattice after `depth` refinements.
    fn window<'a>(&self, start: &'a Start, depth: usize, area: &Area) -> Cow<'a, Window> {
        if depth == start.depth {
            return Cow::Borrowed(&start.window);
        }
        let squares = area.halved();
        let old = self.window(start, depth - 1, &squares.grown(HALO, HALO));
        let new = new_points(&self.levels[depth - 1], &old, &squares);
        Cow::Owned(Window::from_rows(squares.doubled(), |y, row| {
            new.weave_row(&old, 2 * squares.x.start, y, row)
        }))
    }

    /// Fills `out`, whose south-west corner is at `x`, `y`, and returns its extremes.
    fn fill_quadrant(
        &self,
        start: &Start,
        x: usize,
        y: usize,
        out: ArrayViewMut2<f32>,
    ) -> (f32, f32) {
        let (rows, columns) = out.dim();
        if rows <= TILE.0 && columns <= TILE.1 {
            let (x, y, last) = (x as isize, y as isize, self.levels.len() - 1);
            let squares = Area { x: x..x + columns as isize, y: y..y + rows as isize }.halved();
            let old = self.window(start, last, &squares.grown(HALO, HALO));
            return weave_tile(&new_points(&self.levels[last], &old, &squares), &old, x, y, out);
        }
        // Rows first: then two threads seldom touch the same page of memory.
        let (axis, count, tile) =
            if rows > TILE.0 { (0, rows, TILE.0) } else { (1, columns, TILE.1) };
        let half = count.div_ceil(tile) / 2 * tile;
        let (first, second) = out.split_at(Axis(axis), half);
        let (first, second) = rayon::join(
            || self.fill_quadrant(start, x, y, first),
            || self.fill_quadrant(start, x + axis * half, y + (1 - axis) * half, second),
        );
        math::widest(first, second)
    }
}

vectorised! {
    /// Finds the extremes too, while each row is in the cache.
    fn weave_tile(new: &NewPoints, old: &Window, x: isize, y: isize, mut out: ArrayViewMut2<f32>) -> (f32, f32) {
        let mut extremes = math::Extremes::default();
        for (y, row) in (y..).zip(out.rows_mut()) {
            let row = row.into_slice().expect("rows are dense");
            new.weave_row(old, x, y, row);
            extremes.include(row);
        }
        extremes.range()
    }
}
