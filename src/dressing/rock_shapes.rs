//! Our twelve rocks. Each is a few convex chunks, and each chunk is a block that random planes have chipped.
//!
//! A released shape never changes, since regions know it by its id. Add another beside it.

use std::{array, f32::consts::TAU, sync::LazyLock};

use uuid::{Uuid, uuid};

use crate::{
    base::{math::lerp, random::Dice},
    opensim::{
        Asset, AssetKind, Content, Vector,
        mesh::{Mesh, Triangles, Vertex},
    },
};

/// The chips off each chunk at each level of detail, the coarsest first.
const CHIPS: [usize; 4] = [4, 9, 18, 36];
/// How often the texture repeats along a rock.
const REPEATS: f32 = 0.9;
/// How far a facet's shading leans towards that of a round stone.
const WEAR: f32 = 0.3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum RockKind {
    Boulder,
    Ledge,
    Stack,
}

pub(crate) struct RockShape {
    pub(super) kind: RockKind,
    pub(super) proportions: Vector,
    /// A hash of its mesh.
    pub(crate) id: Uuid,
}

const fn shape(kind: RockKind, proportions: Vector, id: Uuid) -> RockShape {
    RockShape { kind, proportions, id }
}

#[rustfmt::skip]
pub(crate) static ROCK_SHAPES: [RockShape; 12] = [
    shape(RockKind::Boulder, [1.0, 0.8, 0.66], uuid!("cf348386-8c13-5742-847e-f41e5917a6a9")),
    shape(RockKind::Boulder, [1.0, 0.72, 0.55], uuid!("004668a0-6005-5d74-9d11-ae2e537ed7ff")),
    shape(RockKind::Boulder, [1.0, 0.9, 0.75], uuid!("59e61cff-e560-547a-9fe3-33b5d9ffabc5")),
    shape(RockKind::Boulder, [1.0, 0.7, 0.62], uuid!("a2cec1c2-45e1-5d89-a1cb-8e13a40c129b")),
    shape(RockKind::Boulder, [1.0, 0.85, 0.5], uuid!("811cf2c5-52e4-5d33-a9e7-558729ea5d38")),
    shape(RockKind::Ledge, [1.0, 0.55, 0.62], uuid!("e2cb58ed-3ef2-5e29-a815-9b038391551f")),
    shape(RockKind::Ledge, [1.0, 0.5, 0.5], uuid!("d1534ef7-f437-5079-98ff-99505b6c173e")),
    shape(RockKind::Ledge, [1.0, 0.6, 0.78], uuid!("b1f9ee6b-0b50-56c5-9167-cd37fd4f2fa0")),
    shape(RockKind::Ledge, [1.0, 0.55, 0.7], uuid!("0d77bc8b-86ee-5493-906c-45924be933cf")),
    shape(RockKind::Stack, [0.52, 0.42, 1.0], uuid!("3dba5bdf-80f8-5b95-a215-fd6d0955f991")),
    shape(RockKind::Stack, [0.7, 0.48, 1.0], uuid!("741e4915-5e9a-5c27-a478-d5fa82767f3b")),
    shape(RockKind::Stack, [0.6, 0.52, 1.0], uuid!("ab6fedce-97ca-599c-9da0-d02476d8a403")),
];

fn dot(a: Vector, b: Vector) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    array::from_fn(|axis| {
        a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3]
    })
}

fn unit(way: Vector) -> Vector {
    way.map(|part| part / dot(way, way).sqrt())
}

/// The solid lies where `dot(normal, point) <= reach`, counting from the chunk's centre.
#[derive(Clone, Copy)]
struct Plane {
    normal: Vector,
    reach: f32,
}

impl Plane {
    /// Along it and level, and up it.
    fn axes(&self) -> [Vector; 2] {
        let along = if self.normal[2].abs() > 0.95 {
            cross([0.0, 1.0, 0.0], self.normal)
        } else {
            cross([0.0, 0.0, 1.0], self.normal)
        };
        [unit(along), cross(self.normal, unit(along))]
    }

    fn clip(&self, polygon: &[Vector]) -> Vec<Vector> {
        let mut kept = Vec::new();
        for (index, &from) in polygon.iter().enumerate() {
            let to = polygon[(index + 1) % polygon.len()];
            let [near, far] = [from, to].map(|point| dot(self.normal, point) - self.reach);
            kept.extend((near <= 0.0).then_some(from));
            if (near <= 0.0) != (far <= 0.0) {
                kept.push(array::from_fn(|axis| lerp(from[axis], to[axis], near / (near - far))));
            }
        }
        kept
    }
}

struct Chunk {
    centre: Vector,
    /// The block's six, and then the chips, the deepest first.
    planes: Vec<Plane>,
}

impl Chunk {
    /// `roundness` is 1 for a block and 2 for an egg.
    fn new(centre: Vector, radii: Vector, roundness: f32, dice: &mut Dice) -> Self {
        let sides = (0..6).map(|side| {
            let mut normal = [0.0; 3];
            normal[side / 2] = if side % 2 == 0 { 1.0 } else { -1.0 };
            Plane { normal, reach: radii[side / 2] }
        });
        let mut planes: Vec<Plane> = sides.collect();
        for chip in 0..CHIPS[3] {
            // The corners go first, and the upper ones before the buried ones.
            let way: Vector = if chip < 8 {
                [chip & 1, chip >> 1 & 1, chip >> 2]
                    .map(|bit| (1.0 - 2.0 * bit as f32) * dice.between(0.45, 1.0))
            } else {
                let (rise, (north, east)) = (
                    dice.between(-0.45, 1.0),
                    libm::sincosf(0.382 * TAU * chip as f32 + dice.between(0.0, 0.6)),
                );
                [east * (1.0 - rise * rise).sqrt(), north * (1.0 - rise * rise).sqrt(), rise]
            };
            let normal = unit(array::from_fn(|axis| way[axis] / radii[axis]));
            let support: f32 =
                (0..3).map(|axis| libm::powf((normal[axis] * radii[axis]).abs(), roundness)).sum();
            planes.push(Plane {
                normal,
                reach: libm::powf(support, 1.0 / roundness) * dice.between(0.84, 1.0),
            });
        }
        Self { centre, planes }
    }

    fn facets(&self, chips: usize) -> impl Iterator<Item = (Plane, Vec<Vector>)> {
        let planes = &self.planes[..6 + chips];
        let facet = move |(index, plane): (usize, &Plane)| {
            let [along, up] = plane.axes();
            let corner = |[a, b]: [f32; 2]| {
                array::from_fn(|axis| {
                    plane.normal[axis] * plane.reach + 4.0 * (a * along[axis] + b * up[axis])
                })
            };
            let sheet = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(corner).to_vec();
            let others = planes.iter().enumerate().filter(|(other, _)| *other != index);
            (*plane, others.fold(sheet, |polygon, (_, other)| other.clip(&polygon)))
        };
        planes.iter().enumerate().map(facet).filter(|(_, polygon)| polygon.len() > 2)
    }
}

impl RockShape {
    /// `roll` is from 0 to 1.
    pub(super) fn one_of(kind: RockKind, roll: f32) -> &'static Self {
        let mut all = ROCK_SHAPES.iter().filter(|shape| shape.kind == kind);
        let count = all.clone().count();
        all.nth((roll * count as f32) as usize).expect("a roll is below 1")
    }

    pub(crate) fn number_of(id: Uuid) -> Option<usize> {
        ROCK_SHAPES.iter().position(|shape| shape.id == id)
    }

    /// They fill the cube from -0.5 to 0.5, or nearly.
    fn chunks(&self, number: usize) -> Vec<Chunk> {
        let dice = &mut Dice::new(number as u64, "rock shape");
        let (count, roundness) = match self.kind {
            RockKind::Boulder => (1 + number % 3, 1.9),
            RockKind::Ledge => (4, 1.45),
            RockKind::Stack => (4, 1.55),
        };
        let chunk = |index: usize| {
            let (mut share, side) = (
                |low, high| dice.between(low, high),
                if index.is_multiple_of(2) { 1.0 } else { -1.0 },
            );
            // Its half sizes, and how far towards each face of the cube it is pushed.
            let (radii, push): (Vector, Vector) = match (self.kind, index) {
                (RockKind::Boulder, 0) if count == 1 => ([0.5; 3], [0.0; 3]),
                (RockKind::Boulder, 0) => ([0.39, 0.43, 0.5], [1.0, 1.0, 0.0]),
                (RockKind::Boulder, _) => (
                    [share(0.17, 0.24), share(0.2, 0.27), share(0.28, 0.36)],
                    [side * 0.7 - 0.3, -1.0, -1.0],
                ),
                (RockKind::Ledge, 0) => ([0.47, 0.5, 0.3], [share(-1.0, 1.0), 0.0, -1.0]),
                (RockKind::Ledge, 3) => {
                    ([share(0.2, 0.3), 0.36, 0.3], [share(-0.7, 0.7), 1.0, 1.0])
                }
                (RockKind::Ledge, _) => (
                    [share(0.22, 0.3), share(0.38, 0.46), share(0.3, 0.4)],
                    [side, 1.0, share(-0.3, 0.6)],
                ),
                (RockKind::Stack, 0) => ([0.5, 0.5, 0.24], [0.0, 0.0, -1.0]),
                (RockKind::Stack, 1) => {
                    ([0.31, 0.36, 0.5], [share(0.1, 0.6), share(-0.4, 0.4), 0.0])
                }
                (RockKind::Stack, _) => (
                    [share(0.22, 0.3), share(0.26, 0.34), share(0.3, 0.42)],
                    [-side * 0.9, side * 0.7, -1.0],
                ),
            };
            Chunk::new(
                array::from_fn(|axis| push[axis] * (0.5 - radii[axis])),
                radii,
                roundness,
                dice,
            )
        };
        (0..count).map(chunk).collect()
    }

    pub(crate) fn mesh(&self) -> Mesh {
        let chunks = self.chunks(
            ROCK_SHAPES.iter().position(|shape| std::ptr::eq(shape, self)).unwrap_or_default(),
        );
        Mesh(CHIPS.map(|chips| {
            let mut level = Triangles::default();
            for chunk in &chunks {
                for (plane, polygon) in chunk.facets(chips) {
                    let (first, count) = (level.vertices.len() as u16, polygon.len() as u16);
                    level.corners.extend(
                        (2..count).flat_map(|last| [first, first + last - 1, first + last]),
                    );
                    level.vertices.extend(
                        polygon.into_iter().map(|corner| self.vertex(chunk, plane, corner)),
                    );
                }
            }
            level
        }))
    }

    fn vertex(&self, chunk: &Chunk, plane: Plane, corner: Vector) -> Vertex {
        let at: Vector =
            array::from_fn(|axis| (chunk.centre[axis] + corner[axis]).clamp(-0.5, 0.5));
        let outward = unit(corner);
        let true_place = array::from_fn(|axis| at[axis] * self.proportions[axis]);
        let true_plane = Plane {
            normal: unit(array::from_fn(|axis| plane.normal[axis] / self.proportions[axis])),
            ..plane
        };
        Vertex {
            at,
            normal: unit(array::from_fn(|axis| lerp(plane.normal[axis], outward[axis], WEAR))),
            on_texture: true_plane.axes().map(|axis| REPEATS * dot(axis, true_place)),
        }
    }

    pub(super) fn asset(&self) -> Asset {
        static ASSETS: LazyLock<[Vec<u8>; 12]> =
            LazyLock::new(|| ROCK_SHAPES.each_ref().map(|shape| shape.mesh().asset()));
        let content = |id| Self::number_of(id).map_or(&[][..], |number| &ASSETS[number]);
        Asset { id: self.id, kind: AssetKind::Mesh, content: Content::BuiltIn(content) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::opensim::NOBODY;

    #[test]
    fn each_id_is_the_hash_of_its_mesh() {
        let hash = |shape: &RockShape| {
            Uuid::new_v5(
                &NOBODY,
                &shape.mesh().blocks().flat_map(|(_, block)| block).collect::<Vec<u8>>(),
            )
        };
        assert_eq!(ROCK_SHAPES.each_ref().map(|shape| shape.id), ROCK_SHAPES.each_ref().map(hash));
    }

    #[test]
    fn each_level_is_closed_faces_outward_and_has_more_detail_than_the_last() {
        for shape in &ROCK_SHAPES {
            let Mesh(levels) = shape.mesh();
            assert!(levels.is_sorted_by(|coarse, fine| coarse.corners.len() < fine.corners.len()));
            for Triangles { vertices, corners } in levels {
                let (mut area, mut volume) = ([0.0; 3], 0.0);
                for triangle in corners.as_chunks::<3>().0 {
                    let [a, b, c] = triangle.map(|corner| vertices[usize::from(corner)].at);
                    let normal = cross(
                        array::from_fn(|axis| b[axis] - a[axis]),
                        array::from_fn(|axis| c[axis] - a[axis]),
                    );
                    (0..3).for_each(|axis| area[axis] += normal[axis]);
                    volume += dot(a, normal) / 6.0;
                }
                // The areas of a closed surface cancel out.
                assert!(dot(area, area) < 1e-6 && volume > 0.2, "{area:?} {volume}");
            }
        }
    }
}
