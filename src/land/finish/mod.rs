//! The last steps of both generators: rock beds, cliffs and creeks, terraces, and the fit to the water and the heights.

pub(super) mod features;
pub(super) mod heights;
pub(super) mod rock;
pub(super) mod terraces;
