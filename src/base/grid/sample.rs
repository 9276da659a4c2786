//! Values between the nodes of a grid. Beyond the rim, the rim's values repeat.

use rayon::prelude::*;

use super::{Grid, cells, row, rows_mut, zeros};
use crate::base::math::{lerp, vectorised};

/// Places that are located together, with vector instructions.
const RUN: usize = 64;

/// The node at or before `position`, and the share of the way to the next.
#[inline(always)]
fn locate(position: f32, nodes: usize) -> (u32, f32) {
    /// Adding this leaves a number rounded, in the low bits. A cast would not be vectorised.
    const WHOLE: f32 = (1 << 23) as f32;
    let last = (nodes - 1) as i32 as f32;
    let position = if position >= 0.0 { position } else { 0.0 };
    let position = if position > last { last } else { position };
    let nearest = (position + WHOLE) - WHOLE;
    let node = if nearest > position { nearest - 1.0 } else { nearest };
    ((node + WHOLE).to_bits() - WHOLE.to_bits(), position - node)
}

/// The value between nodes, by straight lines.
#[inline(always)]
pub(crate) fn sample_linear(grid: &Grid, x: f32, y: f32) -> f32 {
    let ((column, across), (line, up)) = (locate(x, grid.ncols()), locate(y, grid.nrows()));
    between(corners(cells(grid), grid.dim(), column, line), across, up)
}

#[inline(always)]
fn corners(values: &[f32], (rows, width): (usize, usize), column: u32, line: u32) -> [f32; 4] {
    let south_west = line as usize * width + column as usize;
    let east = usize::from(column as usize + 1 < width);
    let north_west = south_west + if line as usize + 1 < rows { width } else { 0 };
    [values[south_west], values[south_west + east], values[north_west], values[north_west + east]]
}

#[inline(always)]
fn between(corners: [f32; 4], across: f32, up: f32) -> f32 {
    lerp(lerp(corners[0], corners[1], across), lerp(corners[2], corners[3], across), up)
}

/// The value between nodes, by Catmull-Rom curves, which leave no creases.
#[inline(always)]
pub(crate) fn sample_cubic(grid: &Grid, x: f32, y: f32) -> f32 {
    let ((column, across), (line, up)) = (locate(x, grid.ncols()), locate(y, grid.nrows()));
    along_the_row(along_columns(cells(grid), grid.dim(), column, line, cubic_weights(up)), across)
}

/// Twice the true weights of the four nodes round `t`.
#[inline(always)]
fn cubic_weights(t: f32) -> [f32; 4] {
    [
        ((2.0 - t) * t - 1.0) * t,
        (3.0 * t - 5.0) * t * t + 2.0,
        ((4.0 - 3.0 * t) * t + 1.0) * t,
        (t - 1.0) * t * t,
    ]
}

/// The weighted sum of four lines, in each of four columns.
#[inline(always)]
fn along_columns(
    values: &[f32],
    (rows, width): (usize, usize),
    column: u32,
    line: u32,
    weights: [f32; 4],
) -> [f32; 4] {
    let (column, line, mut sums) = (column as usize, line as usize, [0.0; 4]);
    if column >= 1 && column + 2 < width && line >= 1 && line + 2 < rows {
        for step in 0..4 {
            let near = &values[(line + step - 1) * width + column - 1..][..4];
            (0..4).for_each(|lane| sums[lane] += weights[step] * near[lane]);
        }
    } else {
        for step in 0..4 {
            let near = &values[((line + step).clamp(1, rows) - 1) * width..];
            (0..4).for_each(|lane| {
                sums[lane] += weights[step] * near[(column + lane).clamp(1, width) - 1]
            });
        }
    }
    sums
}

#[inline(always)]
fn along_the_row(columns: [f32; 4], across: f32) -> f32 {
    let [a, b, c, d] = cubic_weights(across);
    0.25 * ((a * columns[0] + c * columns[2]) + (b * columns[1] + d * columns[3]))
}

/// How each node of a grid is pushed aside: by `reach` nodes for each unit of `east` and `north`.
pub(crate) struct Bend {
    pub(crate) east: Grid,
    pub(crate) north: Grid,
    pub(crate) reach: f32,
}

impl Bend {
    /// Where a node is pushed to.
    #[inline(always)]
    pub(crate) fn place(&self, x: usize, y: usize) -> (f32, f32) {
        (x as f32 + self.reach * self.east[[y, x]], y as f32 + self.reach * self.north[[y, x]])
    }

    /// [`sample_cubic`] at the place of every node.
    pub(crate) fn cubic(&self, grid: &Grid) -> Grid {
        self.sample(grid, true)
    }

    /// The same with [`sample_linear`].
    pub(crate) fn linear(&self, grid: &Grid) -> Grid {
        self.sample(grid, false)
    }

    fn sample(&self, grid: &Grid, is_cubic: bool) -> Grid {
        let mut bent = zeros(self.east.ncols(), self.east.nrows());
        rows_mut(&mut bent).for_each(|(y, out)| sample_row(self, grid, is_cubic, y, out));
        bent
    }
}

vectorised! {
    /// Only the loops that read the grid take one place at a time.
    fn sample_row(bend: &Bend, grid: &Grid, is_cubic: bool, y: usize, out: &mut [f32]) {
        let (values, size) = (cells(grid), grid.dim());
        let (mut column, mut line, mut across, mut up) = ([0; RUN], [0; RUN], [0.0; RUN], [0.0; RUN]);
        let (mut weights, mut near) = ([[0.0; RUN]; 4], [[0.0; 4]; RUN]);
        for (first, out) in (0..).step_by(RUN).zip(out.chunks_mut(RUN)) {
            let count = out.len().min(RUN);
            let (east, north) = (&row(&bend.east, y as isize)[first..][..count], &row(&bend.north, y as isize)[first..][..count]);
            for i in 0..count {
                (column[i], across[i]) = locate((first as i32 + i as i32) as f32 + bend.reach * east[i], size.1);
                (line[i], up[i]) = locate(y as f32 + bend.reach * north[i], size.0);
            }
            if is_cubic {
                for i in 0..count {
                    [weights[0][i], weights[1][i], weights[2][i], weights[3][i]] = cubic_weights(up[i]);
                }
                for i in 0..count {
                    near[i] = along_columns(values, size, column[i], line[i], [weights[0][i], weights[1][i], weights[2][i], weights[3][i]]);
                }
                for i in 0..count {
                    out[i] = along_the_row(near[i], across[i]);
                }
            } else {
                for i in 0..count {
                    out[i] = between(corners(values, size, column[i], line[i]), across[i], up[i]);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::grid::from_fn;

    #[test]
    fn a_bent_plane_has_the_heights_of_its_places_and_is_level_beyond_the_rim() {
        let plane = |x: f32, y: f32| 0.5 * x.clamp(0.0, 99.0) - 2.0 * y.clamp(0.0, 19.0);
        let grid = from_fn(100, 20, |x, y| plane(x as f32, y as f32));
        let [east, north] =
            [0.7, 1.9].map(|pace| from_fn(100, 20, |x, y| (pace * (x + 3 * y) as f32).sin()));
        let bend = Bend { east, north, reach: 2.5 };
        let (cubic, linear) = (bend.cubic(&grid), bend.linear(&grid));
        for (at, _) in grid.indexed_iter() {
            let (x, y) = bend.place(at.1, at.0);
            assert_eq!(
                [cubic[at], linear[at]],
                [sample_cubic(&grid, x, y), sample_linear(&grid, x, y)]
            );
            assert!(
                (linear[at] - plane(x, y)).abs() < 1e-4 && (cubic[at] - plane(x, y)).abs() < 0.2
            );
        }
    }
}
