//! One level of subdivision: from a window of a lattice to the same window with twice the points.

use std::{cell::RefCell, ops::Range};

use crate::base::{
    grid::Grid,
    math::vectorised,
    random::{RowNoise, mix, offset},
};

/// How a new point follows from the old ones.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Rule {
    Linear,
    Cubic,
    Midpoint,
}

/// The three kinds of new point. Each has offsets of its own.
#[derive(Debug, Clone, Copy)]
pub(super) enum NewPoint {
    Centre,
    /// Halfway along a square's south edge.
    South,
    /// Halfway along its west edge.
    West,
}

/// Old points that cubic weights reach beyond the squares being refined.
pub(super) const HALO: isize = 3;

/// A rectangle of an endless lattice. Points on a terrain's rim have real neighbours outside it.
#[derive(Debug, Clone)]
pub(super) struct Area {
    pub(super) x: Range<isize>,
    pub(super) y: Range<isize>,
}

impl Area {
    pub(super) fn of(grid: &Grid) -> Self {
        Self { x: 0..grid.ncols() as isize, y: 0..grid.nrows() as isize }
    }

    pub(super) fn grown(&self, before: isize, after: isize) -> Self {
        Self {
            x: self.x.start - before..self.x.end + after,
            y: self.y.start - before..self.y.end + after,
        }
    }

    /// The squares, one level up, that hold these points.
    pub(super) fn halved(&self) -> Self {
        let halve = |range: &Range<isize>| range.start >> 1..(range.end + 1) >> 1;
        Self { x: halve(&self.x), y: halve(&self.y) }
    }

    pub(super) fn doubled(&self) -> Self {
        Self { x: 2 * self.x.start..2 * self.x.end, y: 2 * self.y.start..2 * self.y.end }
    }
}

/// The values of an area, on dense rows.
#[derive(Debug)]
pub(super) struct Window {
    area: Area,
    values: Vec<f32>,
}

thread_local! {
    /// Buffers of finished windows. Clearing fresh memory for each cost a fifth of the engine's time.
    static SPARE: RefCell<Vec<Vec<f32>>> = const { RefCell::new(Vec::new()) };
}

/// Enough for any window of a tile. Larger buffers are not kept.
const SPARE_SIZE: usize = 40_000;

/// More than a tile has in use at once. A thread that is handed others' windows must not hoard their buffers.
const MOST_SPARES: usize = 8;

/// At least `count` values, of any content.
fn spare_buffer(count: usize) -> Vec<f32> {
    let spare = (count <= SPARE_SIZE).then(|| SPARE.with_borrow_mut(Vec::pop)).flatten();
    spare.unwrap_or_else(|| vec![0.0; count.max(SPARE_SIZE)])
}

impl Clone for Window {
    /// Every window gives a spare buffer back, so a copy must take one too.
    fn clone(&self) -> Self {
        let Range { start, end } = self.area.x;
        Self::from_rows(self.area.clone(), |y, row| {
            row.copy_from_slice(self.row(start, y, start.abs_diff(end)));
        })
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        if self.values.len() == SPARE_SIZE && SPARE.with_borrow(Vec::len) < MOST_SPARES {
            SPARE.with_borrow_mut(|spare| spare.push(std::mem::take(&mut self.values)));
        }
    }
}

impl Window {
    #[inline(always)]
    pub(super) fn from_rows(area: Area, mut fill: impl FnMut(isize, &mut [f32])) -> Self {
        let mut values = spare_buffer(area.x.len() * area.y.len());
        for (y, row) in area.y.clone().zip(values.chunks_exact_mut(area.x.len())) {
            fill(y, row);
        }
        Self { area, values }
    }

    #[inline(always)]
    pub(super) fn row(&self, x: isize, y: isize, count: usize) -> &[f32] {
        let width = self.area.x.len();
        &self.values[(y - self.area.y.start) as usize * width..][..width]
            [(x - self.area.x.start) as usize..][..count]
    }
}

/// Four points, each a window and a step from the square being refined.
type Stencil<'a> = [(&'a Window, isize, isize); 4];

/// One level's rule and randomness.
#[derive(Debug, Clone, Copy)]
pub(super) struct Level {
    pub(super) rule: Rule,
    pub(super) seed: u64,
    /// No offset is larger than this.
    pub(super) bound: f32,
}

vectorised! {
    /// The finer lattice over `squares`. `old` must cover them and their halo.
    pub(super) fn refined(level: &Level, old: &Window, squares: &Area) -> Window {
        level.refined(old, squares)
    }
}

impl Level {
    pub(super) fn noise(&self, site: NewPoint) -> RowNoise {
        RowNoise::new(mix(self.seed, site as u64))
    }

    #[inline(always)]
    pub(super) fn refined(&self, old: &Window, squares: &Area) -> Window {
        let area = squares.doubled();
        let mut values = spare_buffer(area.x.len() * area.y.len());
        let mut rows = values.chunks_exact_mut(area.x.len());
        self.refine(
            old,
            squares,
            #[inline(always)]
            |even, odd| {
                weave(even, odd, rows.next().expect("two rows for each square"), |value| value)
            },
        );
        Window { area, values }
    }

    /// Gives `take` the even and the odd points of each row of the finer lattice, from the south.
    #[inline(always)]
    pub(super) fn refine(
        &self,
        old: &Window,
        squares: &Area,
        mut take: impl FnMut(&[f32], &[f32]),
    ) {
        let (x, count, is_cubic) = (squares.x.start, squares.x.len(), self.rule == Rule::Cubic);
        // Naming each end twice makes a mean of two out of a mean of four.
        let ends = |east, north| [(old, 0, 0), (old, east, north), (old, 0, 0), (old, east, north)];
        if self.rule == Rule::Midpoint {
            let south = self.pass(NewPoint::South, ends(1, 0), None).over(squares.grown(0, 1));
            let west = self.pass(NewPoint::West, ends(0, 1), None).over(squares.grown(0, 1));
            let edges = [(&south, 0, 0), (&south, 0, 1), (&west, 0, 0), (&west, 1, 0)];
            let centre = self.pass(NewPoint::Centre, edges, None).over(squares.clone());
            for y in squares.y.clone() {
                take(old.row(x, y, count), south.row(x, y, count));
                take(west.row(x, y, count), centre.row(x, y, count));
            }
            return;
        }
        let centre = self.pass(
            NewPoint::Centre,
            [(old, 0, 0), (old, 1, 1), (old, 1, 0), (old, 0, 1)],
            is_cubic.then_some([(old, -1, -1), (old, 2, 2), (old, 2, -1), (old, -1, 2)]),
        );
        let centre = &centre.over(squares.grown(2, 1));
        let mut south = self.pass(
            NewPoint::South,
            [(old, 0, 0), (old, 1, 0), (centre, 0, -1), (centre, 0, 0)],
            is_cubic.then_some([(old, -1, 0), (old, 2, 0), (centre, 0, -2), (centre, 0, 1)]),
        );
        let mut west = self.pass(
            NewPoint::West,
            [(old, 0, 0), (old, 0, 1), (centre, -1, 0), (centre, 0, 0)],
            is_cubic.then_some([(old, 0, -1), (old, 0, 2), (centre, -2, 0), (centre, 1, 0)]),
        );
        // Nothing leans on the edges' points, so they need never leave the first cache.
        let mut edges = vec![0.0; count];
        for y in squares.y.clone() {
            south.row(x, y, &mut edges);
            take(old.row(x, y, count), &edges);
            west.row(x, y, &mut edges);
            take(&edges, centre.row(x, y, count));
        }
    }

    #[inline(always)]
    fn pass<'a>(&self, site: NewPoint, near: Stencil<'a>, far: Option<Stencil<'a>>) -> Pass<'a> {
        Pass { noise: self.noise(site), bound: self.bound, near, far }
    }
}

/// One kind of new point: the mean of the `near` points plus an offset. With `far` points the weights
/// become (-1, 9, 9, -1) / 16 along both lines, written so that level ground stays exactly level.
struct Pass<'a> {
    noise: RowNoise,
    bound: f32,
    near: Stencil<'a>,
    far: Option<Stencil<'a>>,
}

impl Pass<'_> {
    #[inline(always)]
    fn over(mut self, area: Area) -> Window {
        let x = area.x.start;
        Window::from_rows(
            area,
            #[inline(always)]
            |y, out| self.row(x, y, out),
        )
    }

    #[inline(always)]
    fn row(&mut self, x: isize, y: isize, out: &mut [f32]) {
        let (count, bound) = (out.len(), self.bound);
        let numbers = &self.noise.row(x, y, count)[..count];
        let [a, b, c, d] = rows(&self.near, x, y, count);
        if let Some(far) = &self.far {
            let [e, f, g, h] = rows(far, x, y, count);
            for i in 0..count {
                let (near, far) = ((a[i] + b[i]) + (c[i] + d[i]), (e[i] + f[i]) + (g[i] + h[i]));
                out[i] = near / 4.0 + (near - far) / 32.0 + offset(numbers[i], bound);
            }
        } else {
            for i in 0..count {
                out[i] = ((a[i] + b[i]) + (c[i] + d[i])) / 4.0 + offset(numbers[i], bound);
            }
        }
    }
}

#[inline(always)]
fn rows<'a>([a, b, c, d]: &Stencil<'a>, x: isize, y: isize, count: usize) -> [&'a [f32]; 4] {
    [
        a.0.row(x + a.1, y + a.2, count),
        b.0.row(x + b.1, y + b.2, count),
        c.0.row(x + c.1, y + c.2, count),
        d.0.row(x + d.1, y + d.2, count),
    ]
}

/// Fills `out` with what `finish` makes of the `even` and the `odd` points in turn.
#[inline(always)]
pub(super) fn weave(
    even: &[f32],
    odd: &[f32],
    out: &mut [f32],
    mut finish: impl FnMut(f32) -> f32,
) {
    let (pairs, last) = out.as_chunks_mut::<2>();
    for (pair, (&even, &odd)) in pairs.iter_mut().zip(even.iter().zip(odd)) {
        *pair = [finish(even), finish(odd)];
    }
    last.iter_mut().for_each(|last| *last = finish(even[even.len() - 1]));
}
