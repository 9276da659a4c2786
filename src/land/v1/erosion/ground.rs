//! What erosion is given.

use crate::base::grid::Grid;

/// The rise per metre of lowland and of valley floors: well inside the 8° that a house needs.
pub(in crate::land) const LOWLAND_STEEPNESS: f32 = 0.07;

/// Every grid has nodes `cell` metres apart.
pub(in crate::land) struct Ground {
    pub(in crate::land) cell: usize,
    /// Zero or less where water leaves the land.
    pub(in crate::land) shore: Grid,
    /// The rise per metre where no river runs.
    pub(in crate::land) steepness: Grid,
    /// The first heights, which decide where the main rivers run.
    pub(in crate::land) start: Grid,
    /// A shape to keep.
    pub(in crate::land) bounds: Option<Bounds<Grid>>,
    /// Water also leaves over the rim, wherever that is low and its steepness is below this.
    pub(in crate::land) open_rim: f32,
}

/// Ridges reach no higher than the ceiling, and valleys cut no deeper than the floor.
pub(in crate::land) struct Bounds<G> {
    pub(in crate::land) floor: G,
    pub(in crate::land) ceiling: G,
}
