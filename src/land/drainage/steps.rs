//! Directions of flow. 0 to 7 index [`NEIGHBOURS`].

use std::f32::consts::SQRT_2;

use crate::base::grid::NEIGHBOURS;

/// Water leaves the map here.
pub(in crate::land) const OUTLET: u8 = 8;
/// A cell with no lower neighbour.
pub(super) const PIT: u8 = 9;
/// The length in cells of a step in each direction.
pub(in crate::land) const STEP_LENGTH: [f32; 8] =
    [SQRT_2, 1.0, SQRT_2, 1.0, 1.0, SQRT_2, 1.0, SQRT_2];

/// [`STEP_LENGTH`] with no table, for loops that are to be vectorised.
#[inline(always)]
pub(in crate::land) fn step_length(direction: u8) -> f32 {
    // 0, 2, 5 and 7 are the diagonals.
    if (direction ^ (direction >> 2)) & 1 == 0 { SQRT_2 } else { 1.0 }
}

/// Steps between the cells of a grid that is stored row by row.
#[derive(Clone, Copy)]
pub(super) struct Steps([usize; 8]);

impl Steps {
    pub(super) fn new(width: usize) -> Self {
        Self(NEIGHBOURS.map(|(east, north)| (north * width as isize + east) as usize))
    }

    #[inline(always)]
    pub(super) fn ahead(&self, cell: usize, direction: u8) -> usize {
        cell.wrapping_add(self.0[usize::from(direction & 7)])
    }

    #[inline(always)]
    pub(super) fn back(&self, cell: usize, direction: u8) -> usize {
        cell.wrapping_sub(self.0[usize::from(direction & 7)])
    }
}
