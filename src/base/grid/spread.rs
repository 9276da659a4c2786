//! Carrying values from the cells that have one to all the others.

use super::{Grid, combine, from_fn, sample_linear, scale::halve, update};

/// What each coarser level weighs beside the one before. So the nearest values decide.
const FURTHER: f32 = 0.2;

/// A smooth field that follows the nearest of the values that `known(x, y)` gives. It is 0 if there are none.
pub(crate) fn spread(
    width: usize,
    height: usize,
    known: impl Fn(usize, usize) -> Option<f32> + Sync,
) -> Grid {
    let sums = from_fn(width, height, |x, y| known(x, y).unwrap_or(0.0));
    let weights = from_fn(width, height, |x, y| f32::from(known(x, y).is_some()));
    let [mut sums, weights] = [sums, weights].map(with_coarser_levels);
    combine(&mut sums, &weights, |sum, weight| if weight > 0.0 { sum / weight } else { 0.0 });
    sums
}

fn with_coarser_levels(grid: Grid) -> Grid {
    let mut smooth = super::blur(&grid, 0.8);
    if grid.ncols().max(grid.nrows()) > 2 {
        let coarse = with_coarser_levels(halve(&{ grid }));
        // Straight lines, since a curve could take a weight below zero.
        update(&mut smooth, |x, y, own| {
            own + FURTHER * sample_linear(&coarse, 0.5 * x as f32, 0.5 * y as f32)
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
