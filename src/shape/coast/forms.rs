//! The forms that outlines are made from.

use super::RIM_WIDTH;
use crate::{
    grid::{self, Grid},
    math::{shoulder, smoothstep},
    shape::canvas::Canvas,
};

/// A smooth mound over the footprint, 1 at the top and 0 along the rim.
pub(super) fn mound(canvas: &Canvas) -> Grid {
    // Spreading out the middle gives a round mound where the distance to the rim would give a square one.
    let middle = grid::map(&canvas.room, |room| smoothstep(0.1, 0.5, room / canvas.girth));
    let mut mound = canvas.blur(&grid::map(&middle, |middle| middle * middle), 0.17 * canvas.girth);
    let top = grid::extremes(&mound).1;
    grid::combine(&mut mound, &canvas.room, |broad, room| {
        (broad / top).max(0.02) * shoulder((room - RIM_WIDTH) / (0.14 * canvas.girth))
    });
    mound
}

/// Bays and headlands of `feature` metres, with coves on them, bent out of the engine's grid.
pub(super) fn bays(canvas: &Canvas, feature: f32) -> Grid {
    let mut field = canvas.field("bays", feature);
    grid::combine(&mut field, &canvas.field("coves", feature / 4.0), |bay, cove| bay + 0.2 * cove);
    canvas.bent("bays", feature, 0.55 * feature, |x, y| grid::sample_cubic(&field, x, y))
}

/// Scales `body` by the bays. Where it is zero it stays zero, so no land reaches a rim or closes a channel.
pub(super) fn roughen(mut body: Grid, bays: &Grid, strength: f32) -> Grid {
    grid::combine(&mut body, bays, |body, bay| {
        // Land gains less than the sea does, so headlands stay clear of the rim.
        body * libm::expf(strength * if bay > 0.0 { bay / (1.0 + 0.35 * bay) } else { bay })
    });
    body
}
