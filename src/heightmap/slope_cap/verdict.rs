//! Whether the usual rule's result is wrong. Held ground can make any result miss the limit, so it is judged beside
//! the strict rule's. A saved recipe's land depends on the verdict, so a change must give the same one.

use super::{Limit, SLACK, relax::beside, steepness};
use crate::{
    base::{
        grid::{self, Grid},
        math::gradient_of,
    },
    heightmap::spikes::spike_at,
};

/// Steep ground is compared in blocks of so many samples a side, each with the eight around it.
const BLOCK: usize = 16;
/// Ground that is so many times as steep as it has to be is a wall.
const WALL: f32 = 1.5;

/// What `strictly` gives, if the `usual` result has a spike, a wall or a miss that the strict one shows to be needless.
pub(crate) fn correction(
    usual: &Grid,
    limit: Limit,
    strictly: impl FnOnce() -> Grid,
) -> Option<Grid> {
    limit.too_steep(usual, SLACK[1]).next()?;
    let strict = strictly();
    if limit.misses(&strict) == 0 {
        return Some(strict);
    }
    let mut needed = grid::zeros(usual.ncols() / BLOCK + 3, usual.nrows() / BLOCK + 3);
    for (x, y) in limit.too_steep(&strict, SLACK[1]) {
        let most = &mut needed[[y / BLOCK + 1, x / BLOCK + 1]];
        *most = most.max(steepness(&strict, x, y));
    }
    let is_needless = |(x, y): (usize, usize)| {
        let (steepness, (column, row)) = (steepness(usual, x, y), (x / BLOCK, y / BLOCK));
        // Beside held ground that is too steep, the two rules have slight misses in different places.
        let is_slight = steepness <= WALL * gradient_of(limit.degrees)
            && beside(x, y, usual.dim()).into_iter().any(|(x, y)| (limit.is_held)(x, y));
        !is_slight
            && (0..9).all(|near| steepness > WALL * needed[[row + near / 3, column + near % 3]])
    };
    let is_a_new_spike =
        |(y, x)| spike_at(usual, x, y).is_some() && spike_at(&strict, x, y).is_none();
    let is_wrong = limit.too_steep(usual, SLACK[1]).any(is_needless)
        || ndarray::indices(usual.dim()).into_iter().any(is_a_new_spike);
    is_wrong.then_some(strict)
}
