//! Distance to the line where a field crosses zero.

use rayon::prelude::*;

use super::{Grid, from_fn, gradient, numbered_rows, row};
use crate::math::length;

/// A point so far off that anything is nearer, for fields that never cross zero.
const FAR_AWAY: [f32; 2] = [-1e5, -1e5];

/// The distance in cells to the nearest zero crossing, with the sign of the field. Crossings are
/// placed between nodes, so the result has no stair-steps.
pub(crate) fn signed_distance(field: &Grid) -> Grid {
    let (height, width) = field.dim();
    let mut nearest = vec![Crossing::default(); width * height];
    numbered_rows(&mut nearest, width).for_each(|(y, crossings)| {
        let [south, here, north] = [-1, 0, 1].map(|step| row(field, y as isize + step));
        for (x, crossing) in crossings.iter_mut().enumerate() {
            let beside =
                [south[x], north[x], here[x.saturating_sub(1)], here[(x + 1).min(width - 1)]];
            let is_crossed = beside.iter().any(|&other| (other > 0.0) != (here[x] > 0.0));
            *crossing = Crossing::seen_from(
                x,
                y,
                if is_crossed { crossing_beside(field, x, y) } else { FAR_AWAY },
            );
        }
    });
    // Sweeps in both directions hand each crossing on to the nodes that it is nearest to.
    for y in 0..height {
        sweep_row(&mut nearest, width, y, y.saturating_sub(1));
    }
    for y in (0..height - 1).rev() {
        sweep_row(&mut nearest, width, y, y + 1);
    }
    from_fn(width, height, |x, y| {
        nearest[y * width + x].squared_distance.sqrt()
            * if field[[y, x]] > 0.0 { 1.0 } else { -1.0 }
    })
}

#[derive(Clone, Copy, Default)]
struct Crossing {
    at: [f32; 2],
    squared_distance: f32,
}

impl Crossing {
    #[inline(always)]
    fn seen_from(x: usize, y: usize, at: [f32; 2]) -> Self {
        let (east, north) = (at[0] - x as i32 as f32, at[1] - y as i32 as f32);
        Self { at, squared_distance: east * east + north * north }
    }
}

fn crossing_beside(field: &Grid, x: usize, y: usize) -> [f32; 2] {
    let here = field[[y, x]];
    let (east, north) = gradient(field, x, y);
    let steepness = length(east, north).max(1e-12);
    let step = (here / steepness).clamp(-1.0, 1.0) / steepness;
    [x as f32 - east * step, y as f32 - north * step]
}

fn sweep_row(nearest: &mut [Crossing], width: usize, y: usize, from_row: usize) {
    let offered: Vec<[f32; 2]> =
        nearest[from_row * width..][..width].iter().map(|crossing| crossing.at).collect();
    let held = &mut nearest[y * width..][..width];
    for (x, held) in held.iter_mut().enumerate() {
        for beside in [x.saturating_sub(1), x, (x + 1).min(width - 1)] {
            let other = Crossing::seen_from(x, y, offered[beside]);
            *held = if other.squared_distance < held.squared_distance { other } else { *held };
        }
    }
    let mut pass_on = |from: usize, x: usize| {
        let other = Crossing::seen_from(x, y, held[from].at);
        if other.squared_distance < held[x].squared_distance {
            held[x] = other;
        }
    };
    (1..width).for_each(|x| pass_on(x - 1, x));
    (0..width - 1).rev().for_each(|x| pass_on(x + 1, x));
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
