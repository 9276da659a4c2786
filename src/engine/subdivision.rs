//! Diamond-square and midpoint displacement: the order of the work.
//!
//! The coarse levels are built whole. The grid is then split into quadrants until one fits the L2 cache, and rayon's
//! threads refine each alone, with a halo. Offsets depend only on position, so neighbours agree.

use std::borrow::Cow;

use ndarray::{ArrayViewMut2, Axis};

use super::{
    Engine, EngineKind, Interpolation, crew,
    extremes::likely_areas,
    refine::{Area, HALO, Level, Rule, Window, refined, weave},
};
use crate::base::{
    grid::{self, Grid, Stretch},
    math::{self, vectorised},
    random::{RowNoise, mix, offset, seed_for},
};

/// The largest tile, as (rows, columns). Its working windows take about 300 KB.
const TILE: (usize, usize) = (128, 1024);
/// Levels that each tile refines for itself.
const TILE_LEVELS: usize = 4;
/// With fewer tasks, a thread that is held up would leave the others idle at the end.
const LEAST_TASKS_A_THREAD: usize = 4;

pub(super) struct Subdivision {
    /// The seed and bound of the starting corners.
    pub(super) corners: (u64, f32),
    /// From coarse to fine.
    pub(super) levels: Vec<Level>,
}

/// A window that is already refined `depth` times.
pub(super) struct Start {
    depth: usize,
    window: Window,
}

/// A part of the grid, whose south-west corner is at `x`, `y`.
struct Quadrant<'a> {
    x: usize,
    y: usize,
    out: ArrayViewMut2<'a, f32>,
}

impl Quadrant<'_> {
    /// Adds the tiles that it is made of to `tiles`, row by row.
    fn split_into(self, tiles: &mut Vec<Self>) {
        let Self { x, y, out } = self;
        let (axis, count, tile) = match out.dim() {
            (rows, _) if rows > TILE.0 => (0, rows, TILE.0),
            (_, columns) if columns > TILE.1 => (1, columns, TILE.1),
            _ => return tiles.push(Self { x, y, out }),
        };
        let half = count.div_ceil(tile) / 2 * tile;
        let (first, second) = out.split_at(Axis(axis), half);
        Self { x, y, out: first }.split_into(tiles);
        Self { x: x + axis * half, y: y + (1 - axis) * half, out: second }.split_into(tiles);
    }
}

/// The range that the values are expected to have, and what becomes of it.
#[derive(Clone, Copy)]
struct Fit {
    from: (f32, f32),
    stretch: Stretch,
}

impl Fit {
    /// Sorts as the rise from the bottom of the range does, with any fall above them all. A value that is so little
    /// over the top as to have its rank would give the same stretch.
    #[inline(always)]
    fn rank(self, value: f32) -> u32 {
        (value - self.from.0).to_bits()
    }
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

    pub(super) fn fill(&self, width: usize, height: usize) -> Grid {
        self.fill_from(width, height, self.random_corners())
    }

    fn random_corners(&self) -> impl FnMut(isize, isize) -> f32 {
        let (seed, bound) = self.corners;
        let mut noise = RowNoise::new(seed);
        move |x, y| offset(noise.row(x, y, 1)[0], bound)
    }

    /// Refines the lattice whose starting points are `corner(x, y)`.
    pub(super) fn fill_from(
        &self,
        width: usize,
        height: usize,
        corner: impl FnMut(isize, isize) -> f32,
    ) -> Grid {
        let mut grid = grid::zeros(width, height);
        self.fill_tiles(&self.start(&Area::of(&grid), corner), None, &mut grid);
        grid
    }

    /// Fills `grid`, stretched to the range `to`. A second pass would take half as long again, so the extremes are
    /// sought first, where the coarse levels put them.
    pub(super) fn fill_fitted(&self, grid: &mut Grid, to: (f32, f32)) {
        let whole = Area::of(grid);
        let start = self.start(&whole, self.random_corners());
        self.fill_expecting(&start, self.guess_extremes(&start, &whole), grid, to);
    }

    /// A `guess` is two values that the lattice has. If any lies beyond them, it is filled again.
    pub(super) fn fill_expecting(
        &self,
        start: &Start,
        guess: Option<(f32, f32)>,
        grid: &mut Grid,
        to: (f32, f32),
    ) {
        let fit = guess.map(|from| Fit { from, stretch: Stretch::new(from, to) });
        if fit.is_none() || !self.fill_tiles(start, fit, grid) {
            self.fill_tiles(start, None, grid);
            let from = grid::extremes(grid);
            grid::stretch(grid, from, to);
        }
    }

    fn guess_extremes(&self, start: &Start, whole: &Area) -> Option<(f32, f32)> {
        let left = &self.levels[start.depth..];
        let margin = left.iter().map(|level| level.bound).sum();
        let areas = likely_areas(&start.window, 1 << left.len(), whole, margin)?;
        let extremes_of = |area: &Area| {
            let window = self.window(start, self.levels.len(), area);
            let rows = area.y.clone().map(|y| window.row(area.x.start, y, area.x.len()));
            rows.map(math::extremes).fold(math::NO_EXTREMES, math::widest)
        };
        Some(crew::map(areas.iter(), extremes_of).fold(math::NO_EXTREMES, math::widest))
    }

    /// The coarse levels, built whole.
    pub(super) fn start(&self, whole: &Area, mut corner: impl FnMut(isize, isize) -> f32) -> Start {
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
        Start { depth, window }
    }

    /// A window that covers `area` of the lattice after `depth` refinements.
    fn window<'a>(&self, start: &'a Start, depth: usize, area: &Area) -> Cow<'a, Window> {
        if depth == start.depth {
            return Cow::Borrowed(&start.window);
        }
        let squares = area.halved();
        let old = self.window(start, depth - 1, &squares.grown(HALO, HALO));
        Cow::Owned(refined(&self.levels[depth - 1], &old, &squares))
    }

    /// Fills `grid`, unless some of it lies outside the range to `fit`. Says whether it did.
    fn fill_tiles(&self, start: &Start, fit: Option<Fit>, grid: &mut Grid) -> bool {
        let (across, last, mut tiles) =
            (grid.ncols().div_ceil(TILE.1), self.levels.len() - 1, Vec::new());
        Quadrant { x: 0, y: 0, out: grid.view_mut() }.split_into(&mut tiles);
        let fill = |Quadrant { x, y, out }: &mut Quadrant| {
            let (x, y, (rows, columns)) = (*x as isize, *y as isize, out.dim());
            let squares = Area { x: x..x + columns as isize, y: y..y + rows as isize }.halved();
            let old = self.window(start, last, &squares.grown(HALO, HALO));
            fill_tile(&self.levels[last], &old, &squares, fit, out.view_mut())
        };
        // A whole row of tiles where it can be: then two threads seldom touch the same page of memory.
        let least_tasks = LEAST_TASKS_A_THREAD * rayon::current_num_threads();
        let per_task = (tiles.len() / least_tasks).clamp(1, across);
        crew::map(tiles.chunks_mut(per_task), |tiles| tiles.iter_mut().all(fill)).all(|fits| fits)
    }
}

vectorised! {
    /// The last level, for [`Subdivision::fill_tiles`].
    fn fill_tile(level: &Level, old: &Window, squares: &Area, fit: Option<Fit>, mut out: ArrayViewMut2<f32>) -> bool {
        let mut rows = out.rows_mut().into_iter().filter_map(|row| row.into_slice()).peekable();
        let mut top_rank = 0;
        level.refine(old, squares, #[inline(always)] |even, odd| {
            let Some(row) = rows.next() else { return };
            // The next row is fetched in two halves, because all at once is more than the processor can queue.
            let (west, east) = rows.peek().map(|next| next.split_at(next.len() / 2)).unwrap_or_default();
            grid::prefetch(west);
            if let Some(fit) = fit {
                let mut own_top = top_rank;
                weave(even, odd, row, |value| {
                    own_top = own_top.max(fit.rank(value));
                    fit.stretch.of(value)
                });
                top_rank = own_top;
            } else {
                weave(even, odd, row, |value| value);
            }
            grid::prefetch(east);
        });
        fit.is_none_or(|fit| top_rank <= fit.rank(fit.from.1))
    }
}
