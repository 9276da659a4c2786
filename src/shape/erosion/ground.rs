//! What erosion is given.

use crate::grid::Grid;

/// The rise per metre of lowland and of valley floors: well inside the 8° that a house needs.
pub(in crate::shape) const LOWLAND_STEEPNESS: f32 = 0.07;

/// Every grid has nodes `cell` metres apart.
pub(in crate::shape) struct Ground {
    pub(in crate::shape) cell: usize,
    /// Zero or less where water leaves the land.
    pub(in crate::shape) shore: Grid,
    /// The rise per metre where no river runs.
    pub(in crate::shape) steepness: Grid,
    /// The first heights, which decide where the main rivers run.
    pub(in crate::shape) start: Grid,
    /// A shape to keep.
    pub(in crate::shape) bounds: Option<Bounds<Grid>>,
    /// Water also leaves over the rim, wherever that is low and its steepness is below this.
    pub(in crate::shape) open_rim: f32,
}

/// Ridges reach no higher than the ceiling, and valleys cut no deeper than the floor.
pub(in crate::shape) struct Bounds<G> {
    pub(in crate::shape) floor: G,
    pub(in crate::shape) ceiling: G,
}
