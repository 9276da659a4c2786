//! Ground on which nothing of ours may stand.

use super::{Build, Look, Part, Prim};
use crate::base::math::length;

/// Metres that are left free round a build.
const ROUND_A_BUILD: f32 = 1.0;
/// The share of a crown's width that must be free too. Boughs may hang over a road or a roof.
const UNDER_A_CROWN: f32 = 0.2;

/// A rectangle with a margin round it, so a line or a disc too.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Footing {
    centre: [f32; 2],
    /// Of length 1.
    along: [f32; 2],
    half_sides: [f32; 2],
    margin: f32,
    /// Its bottom and its top. A skybox is in no tree's way.
    heights: [f32; 2],
}

impl Footing {
    pub(crate) fn line(from: [f32; 2], to: [f32; 2], margin: f32) -> Self {
        let way = [to[0] - from[0], to[1] - from[1]];
        let metres = length(way[0], way[1]);
        Self {
            centre: [0, 1].map(|axis| 0.5 * (from[axis] + to[axis])),
            along: if metres > 0.0 { way.map(|part| part / metres) } else { [1.0, 0.0] },
            half_sides: [0.5 * metres, 0.0],
            margin,
            heights: [f32::MIN, f32::MAX],
        }
    }

    /// An upright one, by its south-west and north-east corners.
    pub(crate) fn rectangle([low, high]: [[f32; 2]; 2]) -> Self {
        let half_sides = [0, 1].map(|axis| 0.5 * (high[axis] - low[axis]));
        Self { half_sides, along: [1.0, 0.0], ..Self::line(low, high, 0.0) }
    }

    pub(crate) fn along(points: &[[f32; 2]], margin: f32) -> impl Iterator<Item = Self> {
        let ends = points.iter().skip(usize::from(points.len() > 1));
        points.iter().zip(ends).map(move |(&from, &to)| Self::line(from, to, margin))
    }

    pub(crate) fn under(build: &Build) -> impl Iterator<Item = Self> {
        build.parts.iter().map(|part: &Part| {
            let [x, y, z] = part.centre;
            let longest = part
                .arms
                .into_iter()
                .max_by(|a, b| length(a[0], a[1]).total_cmp(&length(b[0], b[1])));
            let [east, north, _] = longest.unwrap_or_default();
            let Self { along, .. } = Self::line([0.0; 2], [east, north], 0.0);
            let sides =
                [[along[0], along[1], 0.0], [-along[1], along[0], 0.0]].map(|way| part.reach(way));
            // A plant's box says nothing of its trunk.
            let half_sides = if build.is_a_plant { [0.0; 2] } else { sides };
            Self {
                centre: [x, y],
                along,
                half_sides,
                margin: ROUND_A_BUILD,
                heights: [part.bottom(), 2.0 * z - part.bottom()],
            }
        })
    }

    /// Metres from its edge, or below zero inside it.
    pub(crate) fn distance_to(&self, [x, y]: [f32; 2]) -> f32 {
        let ([east, north], [along_x, along_y]) =
            ([x - self.centre[0], y - self.centre[1]], self.along);
        let beyond = |metres: f32, half: f32| (metres.abs() - half).max(0.0);
        let along = beyond(east * along_x + north * along_y, self.half_sides[0]);
        length(along, beyond(north * along_x - east * along_y, self.half_sides[1])) - self.margin
    }

    pub(crate) fn reaches(&self, [bottom, top]: [f32; 2]) -> bool {
        self.heights[0] < top && self.heights[1] > bottom
    }

    pub(crate) fn is_in_the_way_of(&self, prim: &Prim) -> bool {
        let ([x, y, z], [height, width]) = (prim.at, prim.size());
        let share = match prim.look {
            // It is cut to fit, and its box says nothing of its shape.
            Look::Sheet { .. } => return false,
            Look::Plant(species) if !species.is_a_grass() => UNDER_A_CROWN,
            _ => 0.5,
        };
        self.distance_to([x, y]) < share * width
            && self.reaches([z - 0.5 * height - 1.0, z + height + 1.0])
    }

    /// Those that come within some metres of a square with this south-west `corner`.
    pub(crate) fn near(all: &[Self], corner: [f32; 2], side: f32) -> Vec<Self> {
        let middle = corner.map(|metres| metres + 0.5 * side);
        all.iter()
            .filter(|footing| footing.distance_to(middle) < 0.71 * side + 24.0)
            .copied()
            .collect()
    }
}
