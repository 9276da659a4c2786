//! A guess at a lattice's lowest and highest values, before it is filled. It lets one pass fill and fit.

use super::refine::{Area, Window};
use crate::base::math::{self, NO_EXTREMES};

/// Coarse points along each side of a block that is searched.
const BLOCK: isize = 2;
/// With more than one block in so many to search, a second pass over the grid costs less.
const BLOCKS_TO_ONE_SEARCHED: usize = 24;

/// The parts of `whole` in which its extremes almost surely lie, or `None` if they could be anywhere. The `coarse`
/// points lie `step` apart, and refining them is expected to move the ground by less than `margin`.
pub(super) fn likely_areas(
    coarse: &Window,
    step: isize,
    whole: &Area,
    margin: f32,
) -> Option<Vec<Area>> {
    let (last_x, last_y) = ((whole.x.end - 1) / step, (whole.y.end - 1) / step);
    let line = |y: isize, more: isize| coarse.row(0, y, (last_x + 1 + more) as usize);
    let (low, high) =
        (0..=last_y).map(|y| math::extremes(line(y, 0))).fold(NO_EXTREMES, math::widest);
    let is_near = |value: &f32| *value <= low + margin || *value >= high - margin;
    let (columns, rows) = (last_x / BLOCK + 1, last_y / BLOCK + 1);
    let mut is_likely = vec![false; (columns * rows) as usize];
    // The ground at the far rim leans on the points beyond it.
    for y in 0..=last_y + 1 {
        for (x, _) in (0..).zip(line(y, 1)).filter(|(_, value)| is_near(value)) {
            for (x, y) in [(x - 1, y - 1), (x, y - 1), (x - 1, y), (x, y)] {
                is_likely[(y.clamp(0, last_y) / BLOCK * columns + x.clamp(0, last_x) / BLOCK)
                    as usize] = true;
            }
        }
    }
    let side = BLOCK * step;
    let area_of = |block: isize| {
        let (x, y) = (block % columns * side, block / columns * side);
        Area { x: x..whole.x.end.min(x + side), y: y..whole.y.end.min(y + side) }
    };
    let areas: Vec<Area> =
        (0..).zip(&is_likely).filter(|(_, is)| **is).map(|(block, _)| area_of(block)).collect();
    (areas.len() * BLOCKS_TO_ONE_SEARCHED <= is_likely.len()).then_some(areas)
}
