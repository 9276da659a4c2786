//! The ground to be shaped, and the lines and grids that are laid over it.

pub(super) mod bank;
pub(super) mod border;
pub(super) mod canvas;
pub(super) mod edges;
pub(crate) mod footprint;
pub(crate) mod line;
pub(super) mod meander;
pub(crate) mod polygon;
