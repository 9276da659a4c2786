//! The viewer's mesh asset: a header, and a compressed block for each level of detail, all in binary LLSD.

use std::io::Write;

use flate2::{Compression, write::ZlibEncoder};

use super::Vector;

const LEVELS: [&str; 4] = ["lowest_lod", "low_lod", "medium_lod", "high_lod"];
/// The most corners that a convex hull may have.
const MOST_IN_A_HULL: usize = 255;
/// Texture coordinates lie within this many repeats of zero, in a rock and in a sheet.
const REPEATS: f32 = 4.0;
const SHEET_REPEATS: f32 = 64.0;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Vertex {
    /// Within half a unit of the centre, each way.
    pub(crate) at: Vector,
    pub(crate) normal: Vector,
    pub(crate) on_texture: [f32; 2],
}

#[derive(Debug, Default)]
pub(crate) struct Triangles {
    pub(crate) vertices: Vec<Vertex>,
    /// Anticlockwise, seen from outside.
    pub(crate) corners: Vec<u16>,
}

/// Its levels of detail, the coarsest first.
pub(crate) struct Mesh(pub(crate) [Triangles; 4]);

enum Llsd {
    Integer(usize),
    Real(f32),
    Binary(Vec<u8>),
    Array(Vec<Llsd>),
    Map(Vec<(&'static str, Llsd)>),
}

impl Llsd {
    fn bytes(&self) -> Vec<u8> {
        let counted =
            |mark: u8, count: usize| [&[mark][..], &(count as u32).to_be_bytes()].concat();
        match self {
            Self::Integer(number) => counted(b'i', *number),
            Self::Real(number) => [&b"r"[..], &f64::from(*number).to_be_bytes()].concat(),
            Self::Binary(bytes) => [counted(b'b', bytes.len()), bytes.clone()].concat(),
            Self::Array(items) => [
                counted(b'[', items.len()),
                items.iter().flat_map(Self::bytes).collect(),
                b"]".into(),
            ]
            .concat(),
            Self::Map(entries) => {
                let entry = |(key, value): &(&str, Self)| {
                    [counted(b'k', key.len()), key.as_bytes().into(), value.bytes()].concat()
                };
                [
                    counted(b'{', entries.len()),
                    entries.iter().flat_map(entry).collect(),
                    b"}".into(),
                ]
                .concat()
            }
        }
    }

    /// Sixteen bits for each number, across `-reach..=reach`.
    fn packed(numbers: impl Iterator<Item = f32>, reach: f32) -> Self {
        let steps = numbers.map(|number| ((0.5 + 0.5 * number / reach) * 65535.0).round() as u16);
        Self::Binary(steps.flat_map(u16::to_le_bytes).collect())
    }

    fn domain(axes: usize, reach: f32) -> Vec<(&'static str, Self)> {
        let corner = |end: f32| Self::Array((0..axes).map(|_| Self::Real(end)).collect());
        vec![("Max", corner(reach)), ("Min", corner(-reach))]
    }
}

impl Triangles {
    fn as_one_face(&self, repeats: f32) -> Llsd {
        let vertices = || self.vertices.iter();
        Llsd::Array(vec![Llsd::Map(vec![
            ("Normal", Llsd::packed(vertices().flat_map(|vertex| vertex.normal), 1.0)),
            ("Position", Llsd::packed(vertices().flat_map(|vertex| vertex.at), 0.5)),
            ("PositionDomain", Llsd::Map(Llsd::domain(3, 0.5))),
            ("TexCoord0", Llsd::packed(vertices().flat_map(|vertex| vertex.on_texture), repeats)),
            ("TexCoord0Domain", Llsd::Map(Llsd::domain(2, repeats))),
            (
                "TriangleList",
                Llsd::Binary(self.corners.iter().flat_map(|corner| corner.to_le_bytes()).collect()),
            ),
        ])])
    }

    /// A sheet's one level of detail, before it is compressed.
    pub(crate) fn sheet_block(&self) -> Vec<u8> {
        self.as_one_face(SHEET_REPEATS).bytes()
    }

    /// A coarser sheet would part from the ground, so every level is the same, and so is what an avatar walks on.
    pub(crate) fn sheet_asset(&self) -> Vec<u8> {
        let face = compressed(&self.sheet_block());
        let levels = LEVELS.into_iter().chain(["physics_mesh"]).map(|name| (name, face.clone()));
        asset_of(levels.chain([("physics_convex", compressed(&self.as_a_hull().bytes()))]))
    }

    fn as_a_hull(&self) -> Llsd {
        let mut corners: Vec<[i16; 3]> = self
            .vertices
            .iter()
            .map(|vertex| vertex.at.map(|part| (part * 1000.0).round() as i16))
            .collect();
        corners.sort_unstable();
        corners.dedup();
        let few = corners.iter().step_by(corners.len().div_ceil(MOST_IN_A_HULL)).flatten();
        let mut entries =
            vec![("BoundingVerts", Llsd::packed(few.map(|&part| f32::from(part) / 1000.0), 0.5))];
        entries.extend(Llsd::domain(3, 0.5));
        Llsd::Map(entries)
    }
}

impl Mesh {
    /// Each block by its name, before it is compressed.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = (&'static str, Vec<u8>)> {
        let levels = LEVELS.into_iter().zip(self.0.iter().map(|level| level.as_one_face(REPEATS)));
        levels
            .chain([("physics_convex", self.0[1].as_a_hull())])
            .map(|(name, block)| (name, block.bytes()))
    }

    pub(crate) fn asset(&self) -> Vec<u8> {
        asset_of(self.blocks().map(|(name, block)| (name, compressed(&block))))
    }
}

fn compressed(block: &[u8]) -> Vec<u8> {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(block).and_then(|()| packer.finish()).expect("memory takes any bytes")
}

fn asset_of(blocks: impl Iterator<Item = (&'static str, Vec<u8>)>) -> Vec<u8> {
    let (mut header, mut body) = (vec![("version", Llsd::Integer(1))], Vec::new());
    for (name, block) in blocks {
        let place =
            vec![("offset", Llsd::Integer(body.len())), ("size", Llsd::Integer(block.len()))];
        header.push((name, Llsd::Map(place)));
        body.extend(block);
    }
    [Llsd::Map(header).bytes(), body].concat()
}
