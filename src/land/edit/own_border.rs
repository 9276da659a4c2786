//! A region's present ground meets its neighbours as well as it ever will, so its border is put back and not fitted.

use crate::{
    base::{grid::Grid, math::smoothstep},
    land::geometry::border::{Edge, place},
};

/// The heights along a neighbour, before anything reworked them.
pub(in crate::land) struct OwnBorder<'a> {
    edge: &'a Edge,
    heights: Vec<f32>,
}

impl<'a> OwnBorder<'a> {
    pub(in crate::land) fn of(edge: &'a Edge, land: &Grid) -> Self {
        Self { edge, heights: (0..land.ncols()).map(|along| edge.own(land, along, 0)).collect() }
    }

    /// The correction fades over the recipe's `blend`. Where the border has not moved, no height changes.
    pub(in crate::land) fn restore(&self, land: &mut Grid) {
        let Self { edge, heights } = self;
        let (last, blend) = (land.ncols() - 1, edge.ground.nrows());
        for (along, &height) in heights.iter().enumerate() {
            let gap = (height - edge.own(land, along, 0)) * edge.hold_at(along);
            for inward in (0..blend).filter(|_| gap != 0.0) {
                land[place(edge.side, last, along, inward)] +=
                    gap * smoothstep(blend as f32, 0.0, inward as f32);
            }
            if edge.is_shared(along) {
                land[place(edge.side, last, along, 0)] = height;
            }
        }
    }
}
