//! What the owner asks of finished land: paint, sculpting, pads, a steepest slope, neighbours and kept builds.

pub(super) mod builds;
pub(super) mod easing;
pub(super) mod graft;
pub(super) mod mirror;
pub(super) mod own_border;
pub(super) mod pads;
pub(super) mod paint;
pub(crate) mod sculpt;
pub(super) mod seam;
pub(crate) mod sites;
