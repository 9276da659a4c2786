//! Changing the number of samples, without ringing or aliasing.

use ndarray::s;
use rayon::prelude::*;

use crate::base::grid::{self, Grid};

pub(crate) fn resample(heights: &Grid, width: usize, height: usize) -> Grid {
    let (low, high) = grid::extremes(heights);
    let resample_columns = |source: &Grid| transposed(&resample_rows(&transposed(source), width));
    // Transposing is the costly part, so it is done where there are fewer rows.
    let mut result = if height < heights.nrows() {
        resample_columns(&resample_rows(heights, height))
    } else {
        resample_rows(&resample_columns(heights), height)
    };
    // Rounding in the sums must not lift a flat top or lower a flat floor.
    grid::update(&mut result, |_, _, value| value.clamp(low, high));
    result
}

fn transposed(source: &Grid) -> Grid {
    const BAND: usize = 32;
    let mut turned = grid::zeros(source.nrows(), source.ncols());
    turned.axis_chunks_iter_mut(ndarray::Axis(0), BAND).into_par_iter().enumerate().for_each(
        |(band, mut out)| {
            let columns = source.slice(s![.., band * BAND..band * BAND + out.nrows()]);
            out.columns_mut()
                .into_iter()
                .zip(columns.rows())
                .for_each(|(mut to, from)| to.assign(&from));
        },
    );
    turned
}

fn resample_rows(source: &Grid, rows: usize) -> Grid {
    let old_rows = source.nrows();
    let mut result = grid::zeros(source.ncols(), rows);
    grid::rows_mut(&mut result).for_each(|(y, out)| match rows.cmp(&old_rows) {
        std::cmp::Ordering::Equal => out.copy_from_slice(grid::row(source, y as isize)),
        std::cmp::Ordering::Greater => {
            interpolate(source, y as f64 * (old_rows - 1) as f64 / (rows - 1) as f64, out)
        }
        std::cmp::Ordering::Less => average(source, y, old_rows as f32 / rows as f32, out),
    });
    result
}

/// A monotone cubic curve through the rows: smooth, and it never overshoots at a cliff.
fn interpolate(source: &Grid, position: f64, out: &mut [f32]) {
    let first = (position as isize).min(source.nrows() as isize - 2);
    let t = (position - first as f64) as f32;
    let [before, from, to, after] = [-1, 0, 1, 2].map(|step| grid::row(source, first + step));
    let (at_start, at_end) = (first == 0, first + 2 == source.nrows() as isize);
    let tangent = |a: f32, b: f32| {
        let steepest = 3.0 * a.abs().min(b.abs());
        if a * b > 0.0 { ((a + b) / 2.0).max(-steepest).min(steepest) } else { 0.0 }
    };
    for (x, value) in out.iter_mut().enumerate() {
        let rise = to[x] - from[x];
        let leaving = if at_start { rise } else { tangent(from[x] - before[x], rise) };
        let arriving = if at_end { rise } else { tangent(rise, after[x] - to[x]) };
        *value = from[x]
            + t * (leaving
                + t * (3.0 * rise - 2.0 * leaving - arriving
                    + t * (leaving + arriving - 2.0 * rise)));
    }
}

/// A cubic B-spline as wide as the new samples. It has no negative weights, so it cannot ring.
fn average(source: &Grid, y: usize, scale: f32, out: &mut [f32]) {
    let centre = (y as f32 + 0.5) * scale - 0.5;
    let cube = |value: f32| value.max(0.0) * value * value;
    let mut total = 0.0;
    for line in (centre - 2.0 * scale).ceil() as isize..=(centre + 2.0 * scale) as isize {
        let distance = (line as f32 - centre).abs() / scale;
        let weight = cube(2.0 - distance) - 4.0 * cube(1.0 - distance);
        out.iter_mut().zip(grid::row(source, line)).for_each(|(sum, value)| *sum += weight * value);
        total += weight;
    }
    out.iter_mut().for_each(|sum| *sum /= total);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cliff_does_not_ring() {
        let cliff = grid::from_fn(100, 4, |x, _| [0.0, 10.0, 50.0, 60.0][x / 25]);
        for width in [37, 256] {
            let resized = resample(&cliff, width, 4);
            assert!(grid::row(&resized, 1).windows(2).all(|pair| pair[1] > pair[0] - 1e-4));
        }
    }

    #[test]
    fn stripes_too_fine_for_the_new_grid_average_out() {
        let stripes = grid::from_fn(8, 1000, |_, y| (y as f32 * 2.0).sin());
        assert!(
            resample(&stripes, 8, 256).slice(s![4..252, ..]).iter().all(|value| value.abs() < 0.01)
        );
    }

    #[test]
    fn a_plane_stays_a_plane() {
        let larger = resample(&grid::from_fn(11, 21, |x, y| (x + 2 * y) as f32), 101, 41);
        assert!(
            larger
                .indexed_iter()
                .all(|((y, x), value)| (value - (x as f32 / 10.0 + y as f32)).abs() < 1e-4)
        );
    }
}
