//! Distance to the line where a field crosses zero.

use super::{Grid, from_fn, gradient};
use crate::math::length;

/// A point so far off that anything is nearer, for fields that never cross zero.
const FAR_AWAY: [f32; 2] = [-1e5, -1e5];

/// The distance in cells to the nearest zero crossing, with the sign of the field. Crossings are
/// placed between nodes, so the result has no stair-steps.
pub(crate) fn signed_distance(field: &Grid) -> Grid {
    let (height, width) = field.dim();
    let mut nearest: Vec<[f32; 2]> =
        (0..height).flat_map(|y| (0..width).map(move |x| crossing_beside(field, x, y))).collect();
    // Sweeps in both directions hand each crossing on to the nodes that it is nearest to.
    for y in 0..height {
        sweep_row(&mut nearest, width, y, y.saturating_sub(1));
    }
    for y in (0..height - 1).rev() {
        sweep_row(&mut nearest, width, y, y + 1);
    }
    from_fn(width, height, |x, y| {
        let [east, north] = nearest[y * width + x];
        let distance = length(east - x as f32, north - y as f32);
        if field[[y, x]] > 0.0 { distance } else { -distance }
    })
}

fn crossing_beside(field: &Grid, x: usize, y: usize) -> [f32; 2] {
    let here = field[[y, x]];
    let differs =
        |x: usize, y: usize| field.get([y, x]).is_some_and(|&other| (other > 0.0) != (here > 0.0));
    if !(differs(x + 1, y)
        || differs(x.wrapping_sub(1), y)
        || differs(x, y + 1)
        || differs(x, y.wrapping_sub(1)))
    {
        return FAR_AWAY;
    }
    let (east, north) = gradient(field, x, y);
    let steepness = length(east, north).max(1e-12);
    let step = (here / steepness).clamp(-1.0, 1.0) / steepness;
    [x as f32 - east * step, y as f32 - north * step]
}

fn sweep_row(nearest: &mut [[f32; 2]], width: usize, y: usize, from_row: usize) {
    let mut offer = |x: usize, source: usize| {
        let squared = |[east, north]: [f32; 2]| {
            (east - x as f32) * (east - x as f32) + (north - y as f32) * (north - y as f32)
        };
        let (held, offered) = (nearest[y * width + x], nearest[source]);
        nearest[y * width + x] = if squared(offered) < squared(held) { offered } else { held };
    };
    for x in 0..width {
        [x.saturating_sub(1), x, (x + 1).min(width - 1)]
            .into_iter()
            .for_each(|beside| offer(x, from_row * width + beside));
    }
    (1..width).for_each(|x| offer(x, y * width + x - 1));
    (0..width - 1).rev().for_each(|x| offer(x, y * width + x + 1));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_to_a_circle_match_geometry() {
        let radius_at = |x: usize, y: usize| length(x as f32 - 40.3, y as f32 - 33.0);
        let distance = signed_distance(&from_fn(90, 70, |x, y| 400.0 - radius_at(x, y).powi(2)));
        for ((y, x), found) in distance.indexed_iter() {
            assert!((found - (20.0 - radius_at(x, y))).abs() < 0.35, "{found} at {x},{y}");
        }
    }
}
