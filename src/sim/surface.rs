//! What a load sets besides the terrain.

use uuid::Uuid;

use crate::opensim::{Corners, Location, console};

/// OpenSim keeps these as doubles, and writes them rounded.
const SAME_METRES: f32 = 0.002;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Surface {
    pub(crate) water: f32,
    pub(crate) corners: Corners,
    /// `None` where they are not known, and so are left alone.
    pub(crate) textures: Option<[Uuid; 4]>,
    /// The second set of slots, which OpenSim has from 0.9.3 on.
    pub(crate) materials: Option<[Uuid; 4]>,
}

/// The slots in which `wanted` differs from what is `present`.
fn changes(
    wanted: Option<[Uuid; 4]>,
    present: Option<[Uuid; 4]>,
) -> impl Iterator<Item = (usize, Uuid)> {
    let pairs = wanted
        .zip(present)
        .into_iter()
        .flat_map(|(wanted, present)| wanted.into_iter().zip(present).enumerate());
    pairs
        .filter(|(_, (wanted, present))| wanted != present)
        .map(|(slot, (wanted, _))| (slot, wanted))
}

impl Surface {
    pub(crate) fn has_water_of(&self, other: &Self) -> bool {
        (self.water - other.water).abs() <= SAME_METRES
    }

    pub(crate) fn has_corners_of(&self, other: &Self) -> bool {
        let gaps = self
            .corners
            .iter()
            .zip(other.corners)
            .flat_map(|(ours, theirs)| [ours.low - theirs.low, ours.range - theirs.range]);
        gaps.map(f32::abs).all(|gap| gap <= SAME_METRES)
    }

    pub(crate) fn has_textures_of(&self, other: &Self) -> bool {
        changes(self.textures, other.textures)
            .chain(changes(self.materials, other.materials))
            .next()
            .is_none()
    }

    /// The console lines that turn `present` into this, in the region `at` one location.
    pub(crate) fn lines_from(&self, present: &Self, at: Location) -> Vec<String> {
        let mut lines = Vec::new();
        if !self.has_water_of(present) {
            lines.push(console::set_water_at(self.water, at));
        }
        if !self.has_corners_of(present) {
            lines.extend(console::set_corners_at(self.corners, at));
        }
        lines.extend(
            changes(self.textures, present.textures)
                .map(|(slot, id)| console::set_texture_at(slot, id, at)),
        );
        lines.extend(
            changes(self.materials, present.materials)
                .map(|(slot, id)| console::set_material_at(slot, id, at)),
        );
        lines
    }
}
