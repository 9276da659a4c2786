//! Kept ground, marked on a map.

use ndarray::Array2;

use super::Picture;

const BRICK: [u8; 3] = [176, 58, 46];

/// Tints and outlines the samples that `is_kept`. A grey map is left as it is.
pub(crate) fn draw_footprints(is_kept: &Array2<bool>, map: &mut Picture) {
    let ((rows, columns), (width, height)) = (is_kept.dim(), (map.width(), map.height()));
    if map.bytes.len() < 3 * width * height {
        return;
    }
    let is_inside = |left: usize, top: usize| {
        left < width
            && top < height
            && is_kept[[(height - 1 - top) * rows / height, left * columns / width]]
    };
    for (left, top) in (0..height).flat_map(|top| (0..width).map(move |left| (left, top))) {
        if is_inside(left, top) {
            let beside = [
                (left + 1, top),
                (left.wrapping_sub(1), top),
                (left, top + 1),
                (left, top.wrapping_sub(1)),
            ];
            let is_edge = beside.into_iter().any(|(left, top)| !is_inside(left, top));
            map.paint(left, top, |old| {
                if is_edge { BRICK } else { [0, 1, 2].map(|at| old[at] / 2 + BRICK[at] / 2) }
            });
        }
    }
}
