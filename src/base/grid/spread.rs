//! Carrying values from the cells that have one to all the others.

use super::{Grid, Rows, combine, from_fn, map, scale::halve, update_beside};

/// What each coarser level weighs beside the one before. So the nearest values decide.
const FURTHER: f32 = 0.2;

/// A smooth field that follows the nearest of the values that `known(x, y)` gives. It is 0 if there are none.
pub(crate) fn spread(
    width: usize,
    height: usize,
    known: impl Fn(usize, usize) -> Option<f32> + Sync,
) -> Grid {
    let known = from_fn(width, height, |x, y| known(x, y).unwrap_or(f32::NAN));
    let sums = map(&known, |value| if value.is_nan() { 0.0 } else { value });
    let weights = map(&{ known }, |value| f32::from(!value.is_nan()));
    let (mut sums, weights) =
        rayon::join(|| with_coarser_levels(sums), || with_coarser_levels(weights));
    combine(&mut sums, &weights, |sum, weight| if weight > 0.0 { sum / weight } else { 0.0 });
    sums
}

fn with_coarser_levels(grid: Grid) -> Grid {
    let mut smooth = super::blur(&grid, 0.8);
    if grid.ncols().max(grid.nrows()) > 2 {
        let coarse = with_coarser_levels(halve(&{ grid }));
        // Straight lines, since a curve could take a weight below zero.
        update_beside(&mut smooth, [&Rows::Linear(&coarse, 2)], |own, [coarse]| {
            own + FURTHER * coarse
        });
    }
    smooth
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_place_follows_the_nearer_value_and_stays_between_them() {
        let field = spread(200, 90, |x, y| match (x / 6, y / 6) {
            (3, 7) => Some(10.0),
            (29, 7) => Some(50.0),
            _ => None,
        });
        assert!(field.iter().all(|value| (9.99..50.01).contains(value)));
        assert!((field[[45, 30]] - 10.0).abs() < 0.2 && (field[[45, 166]] - 50.0).abs() < 0.2);
        assert!((field[[45, 99]] - 30.0).abs() < 8.0);
    }
}
