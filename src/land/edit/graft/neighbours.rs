//! Kept ground near a neighbour. Bending the land to meet the one must not take it away from the other.

use super::{KeptGround, cells_out};
use crate::{
    base::{
        grid::Grid,
        math::{lerp, smoothstep},
    },
    land::geometry::border::{Edge, place},
};

impl KeptGround {
    /// Brings the stitched `land` back to the `fitted` one towards each edge, but never on or beside kept ground.
    pub(in crate::land) fn spare_borders(&self, land: &mut Grid, fitted: &Grid, edges: &[Edge]) {
        let side = land.ncols();
        let out = cells_out(side, side, |x, y| self.0[[y, x]].is_finite());
        for edge in edges {
            let blend = edge.ground.nrows();
            for (along, inward) in
                (0..side).flat_map(|along| (0..blend).map(move |inward| (along, inward)))
            {
                let at = place(edge.side, side - 1, along, inward);
                if out[at] > 0.0 {
                    let reach = (inward as f32 + out[at]).min(blend as f32);
                    let share = edge.hold_at(along) * smoothstep(reach, 0.0, inward as f32);
                    land[at] = lerp(land[at], fitted[at], share);
                }
            }
        }
    }
}
