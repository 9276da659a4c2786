//! What a load sets besides the terrain.

use crate::opensim::{Corners, Location, console};

/// OpenSim keeps these as doubles, and writes them rounded.
const SAME_METRES: f32 = 0.002;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Surface {
    pub(crate) water: f32,
    pub(crate) corners: Corners,
}

impl Surface {
    pub(crate) fn has_water_of(&self, other: &Self) -> bool {
        (self.water - other.water).abs() <= SAME_METRES
    }

    pub(crate) fn has_textures_of(&self, other: &Self) -> bool {
        let gaps = self
            .corners
            .iter()
            .zip(other.corners)
            .flat_map(|(ours, theirs)| [ours.low - theirs.low, ours.range - theirs.range]);
        gaps.map(f32::abs).all(|gap| gap <= SAME_METRES)
    }

    /// The console lines that turn `present` into this, in the region `at` one location.
    pub(crate) fn lines_from(&self, present: &Self, at: Location) -> Vec<String> {
        let mut lines = Vec::new();
        if !self.has_water_of(present) {
            lines.push(console::set_water_at(self.water, at));
        }
        if !self.has_textures_of(present) {
            lines.extend(console::set_corners_at(self.corners, at));
        }
        lines
    }
}
