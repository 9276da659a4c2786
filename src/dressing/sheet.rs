//! Thin meshes that are made for their place, and how they are cut into prims.

use std::{
    array,
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use rayon::prelude::*;
use uuid::Uuid;

use super::Texture;
use crate::{
    land::geometry::line,
    opensim::{
        Look, NOBODY, Prim, REGION_UNIT, SheetKind, Vector,
        mesh::{Triangles, Vertex},
    },
};

/// A sheet is cut along squares of this many metres, so that no prim is too large or belongs to two regions.
pub(super) const BLOCK: f32 = 32.0;
/// A smaller one stays whole, if it lies in one region.
const LARGEST_WHOLE: f32 = 56.0;
const LEAST_SCALE: f32 = 0.1;

/// Its vertices are in metres on the land.
pub(super) struct Sheet {
    kind: SheetKind,
    texture: &'static Texture,
    vertices: Vec<Vertex>,
    triangles: Vec<[usize; 3]>,
}

/// One prim of a sheet. Its place is on the land.
#[derive(Debug, Clone)]
pub(crate) struct Piece {
    pub(crate) prim: Prim,
    pub(crate) mesh: Arc<Triangles>,
}

pub(super) fn unit(way: Vector) -> Vector {
    let length = way.iter().map(|part| part * part).sum::<f32>().sqrt().max(1e-9);
    way.map(|part| part / length)
}

impl Sheet {
    pub(super) fn new(kind: SheetKind, texture: &'static Texture) -> Self {
        Self { kind, texture, vertices: Vec::new(), triangles: Vec::new() }
    }

    pub(super) fn add_vertex(&mut self, at: Vector, normal: Vector, on_texture: [f32; 2]) -> usize {
        self.vertices.push(Vertex { at, normal, on_texture });
        self.vertices.len() - 1
    }

    /// A convex one, anticlockwise from above.
    pub(super) fn add_face(&mut self, corners: &[usize]) {
        let fan = corners[1..].windows(2).map(|pair| [corners[0], pair[0], pair[1]]);
        self.triangles.extend(fan.filter(|[a, b, c]| a != b && b != c && a != c));
    }

    /// All of it, for the block with this south-west `corner`.
    pub(super) fn into_piece(self, corner: [f32; 2]) -> Option<Piece> {
        (!self.triangles.is_empty()).then(|| self.piece(&self.triangles, corner, BLOCK))
    }

    pub(super) fn into_pieces(self) -> Vec<Piece> {
        let places: Vec<[f32; 2]> =
            self.vertices.iter().map(|vertex| [vertex.at[0], vertex.at[1]]).collect();
        let [low, high] = line::bounds(&places);
        let is_whole = (0..2).all(|axis| {
            high[axis] - low[axis] <= LARGEST_WHOLE
                && low[axis] as usize / REGION_UNIT == high[axis] as usize / REGION_UNIT
        });
        let side = if is_whole { REGION_UNIT as f32 } else { BLOCK };
        let mut blocks = BTreeMap::<[usize; 2], Vec<[usize; 3]>>::new();
        for &triangle in &self.triangles {
            let block = [0, 1].map(|axis| {
                (triangle.iter().map(|&corner| places[corner][axis]).sum::<f32>() / 3.0 / side)
                    as usize
            });
            blocks.entry(block).or_default().push(triangle);
        }
        blocks
            .par_iter()
            .map(|(block, triangles)| {
                self.piece(triangles, block.map(|count| count as f32 * side), side)
            })
            .collect()
    }

    /// Its centre lies on the sheet itself, since a prim counts towards the parcel under its centre.
    fn piece(&self, triangles: &[[usize; 3]], corner: [f32; 2], side: f32) -> Piece {
        let (mut numbers, mut vertices) = (HashMap::new(), Vec::new());
        let mut number_of = |corner: usize| {
            *numbers.entry(corner).or_insert_with(|| {
                vertices.push(self.vertices[corner]);
                vertices.len() as u16 - 1
            })
        };
        let corners = triangles.as_flattened().iter().map(|&corner| number_of(corner)).collect();
        let places: Vec<[f32; 2]> =
            vertices.iter().map(|vertex| [vertex.at[0], vertex.at[1]]).collect();
        let [low, high] = line::bounds(&places);
        let from_the_middle =
            |&at: &usize| line::distance(places[at], line::between(low, high, 0.5));
        let middle = vertices[(0..places.len())
            .min_by(|a, b| from_the_middle(a).total_cmp(&from_the_middle(b)))
            .expect("it has a triangle")];
        let centre: Vector = array::from_fn(|axis| match axis {
            2 => (middle.at[2] * 100.0).round() / 100.0,
            _ => middle.at[axis].round().clamp(corner[axis] + 1.0, corner[axis] + side - 1.0),
        });
        let scale: Vector = array::from_fn(|axis| {
            let furthest = vertices
                .iter()
                .map(|vertex| (vertex.at[axis] - centre[axis]).abs())
                .fold(0.0, f32::max);
            ((20.0 * furthest).ceil() / 10.0).max(LEAST_SCALE)
        });
        for vertex in &mut vertices {
            vertex.at = array::from_fn(|axis| (vertex.at[axis] - centre[axis]) / scale[axis]);
            vertex.normal = unit(array::from_fn(|axis| vertex.normal[axis] * scale[axis]));
            vertex.on_texture =
                [0, 1].map(|axis| vertex.on_texture[axis] - middle.on_texture[axis].round());
        }
        let mesh = Triangles { vertices, corners };
        let look = Look::Sheet {
            kind: self.kind,
            mesh: Uuid::new_v5(&NOBODY, &mesh.sheet_block()),
            texture: self.texture.id,
        };
        Piece { prim: Prim::new(look, centre, [0.0, 0.0, 0.0, 1.0], scale), mesh: mesh.into() }
    }
}

impl Piece {
    /// The corners of its triangles, in metres on the land.
    pub(crate) fn corners(&self) -> impl Iterator<Item = Vertex> {
        let Prim { at, scale, .. } = self.prim;
        self.mesh.corners.iter().map(move |&corner| {
            let vertex = self.mesh.vertices[usize::from(corner)];
            Vertex {
                at: array::from_fn(|axis| at[axis] + vertex.at[axis] * scale[axis]),
                normal: unit(array::from_fn(|axis| vertex.normal[axis] / scale[axis])),
                ..vertex
            }
        })
    }
}
