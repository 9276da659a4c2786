//! What an archive holds, read with none of simterra's code.

use std::{collections::BTreeMap, io::Read};

use base64::{Engine, engine::general_purpose::STANDARD as BASE64};

pub(crate) type Vector = [f32; 3];

pub(crate) fn text<'a>(xml: &'a str, tag: &str) -> &'a str {
    let inside = xml
        .split_once(&format!("<{tag}>"))
        .and_then(|(_, rest)| rest.split_once(&format!("</{tag}>")));
    inside.map_or("", |(text, _)| text)
}

#[derive(Debug, PartialEq)]
pub(crate) struct Parcel {
    pub(crate) name: String,
    pub(crate) area: usize,
    /// The south-west corner of each, in metres.
    pub(crate) squares: Vec<[usize; 2]>,
    pub(crate) is_a_plot: bool,
}

impl Parcel {
    pub(crate) fn of(xml: &str) -> Self {
        let bits = BASE64.decode(text(xml, "Bitmap")).unwrap();
        let side = (8 * bits.len()).isqrt();
        let set = (0..side * side).filter(|square| bits[square / 8] >> (square % 8) & 1 == 1);
        Self {
            name: quick_xml::escape::unescape(text(xml, "Name")).unwrap().into(),
            area: text(xml, "Area").parse().unwrap(),
            squares: set.map(|square| [square % side * 4, square / side * 4]).collect(),
            is_a_plot: text(xml, "Description").contains("simterra"),
        }
    }

    /// Those of all its squares, with their far edges, in a region of this `size`.
    pub(crate) fn samples(&self, size: usize) -> impl Iterator<Item = [usize; 2]> {
        let all =
            self.squares.iter().flat_map(|&[x, y]| (0..25).map(move |at| [x + at % 5, y + at / 5]));
        all.filter(move |sample| sample.iter().all(|&metres| metres < size))
    }
}

/// A mesh object, in its region's metres.
pub(crate) struct Mesh {
    pub(crate) name: String,
    pub(crate) xml: String,
    pub(crate) vertices: Vec<Vector>,
    /// The first texture coordinate of each.
    pub(crate) along: Vec<u16>,
    pub(crate) triangles: Vec<[usize; 3]>,
}

/// The number that follows each mention of a key, in binary LLSD, with the bytes after that.
fn after<'a>(llsd: &'a [u8], key: &str) -> Vec<(usize, &'a [u8])> {
    let key = [b"k", &(key.len() as u32).to_be_bytes()[..], key.as_bytes()].concat();
    let starts =
        (0..llsd.len()).filter(|&at| llsd[at..].starts_with(&key)).map(|at| at + key.len() + 1);
    starts
        .map(|at| {
            (u32::from_be_bytes(llsd[at..at + 4].try_into().unwrap()) as usize, &llsd[at + 4..])
        })
        .collect()
}

impl Mesh {
    fn of(xml: &str, asset: &[u8]) -> Self {
        let body = &asset
            [asset.len() - after(asset, "size").iter().map(|(size, _)| size).sum::<usize>()..];
        let (offset, _) = after(after(asset, "high_lod")[0].1, "offset")[0];
        let mut face = Vec::new();
        flate2::read::ZlibDecoder::new(&body[offset..]).read_to_end(&mut face).unwrap();
        let numbers = |key: &str| -> Vec<u16> {
            let (length, bytes) = after(&face, key)[0];
            bytes[..length].as_chunks().0.iter().copied().map(u16::from_le_bytes).collect()
        };
        let vector = |tag: &str| {
            ["X", "Y", "Z"].map(|axis| text(text(xml, tag), axis).parse::<f32>().unwrap())
        };
        let (centre, scale) = (vector("GroupPosition"), vector("Scale"));
        let place = |packed: &[u16; 3]| {
            [0, 1, 2]
                .map(|axis| centre[axis] + scale[axis] * (f32::from(packed[axis]) / 65535.0 - 0.5))
        };
        Self {
            name: text(xml, "Name").into(),
            xml: xml.into(),
            vertices: numbers("Position").as_chunks().0.iter().map(place).collect(),
            along: numbers("TexCoord0").into_iter().step_by(2).collect(),
            triangles: numbers("TriangleList")
                .as_chunks::<3>()
                .0
                .iter()
                .map(|corners| corners.map(usize::from))
                .collect(),
        }
    }

    /// Those of one triangle only.
    pub(crate) fn open_edges(&self) -> Vec<[Vector; 2]> {
        let mut counts = BTreeMap::new();
        for [from, to] in self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
            *counts.entry([from.min(to), from.max(to)]).or_insert(0) += 1;
        }
        counts
            .into_iter()
            .filter(|(_, count)| *count == 1)
            .map(|(ends, _)| ends.map(|end| self.vertices[end]))
            .collect()
    }

    /// The heights of the faces that look up at a place, or lie within a `margin` of it.
    pub(crate) fn heights_at(&self, [x, y]: [f32; 2], margin: f32) -> impl Iterator<Item = f32> {
        self.triangles.iter().filter_map(move |corners| {
            let [a, b, c] = corners.map(|corner| self.vertices[corner]);
            let sides = [(b, c), (c, a), (a, b)].map(|(from, to)| {
                let way = [to[0] - from[0], to[1] - from[1]];
                (way[0] * (y - from[1]) - way[1] * (x - from[0]), way[0].hypot(way[1]))
            });
            let whole: f32 = sides.iter().map(|side| side.0).sum();
            (whole > 1e-4 && sides.iter().all(|(side, length)| *side >= -margin * length))
                .then(|| (sides[0].0 * a[2] + sides[1].0 * b[2] + sides[2].0 * c[2]) / whole)
        })
    }
}

pub(crate) struct Delivered {
    pub(crate) parcels: Vec<Parcel>,
    /// All but the rocks.
    pub(crate) meshes: Vec<Mesh>,
    /// The places of the plants and the rocks.
    pub(crate) others: Vec<[f32; 2]>,
}

impl Delivered {
    pub(crate) fn of(archive: &[u8]) -> Self {
        let mut files = BTreeMap::new();
        for mut entry in
            tar::Archive::new(flate2::read::GzDecoder::new(archive)).entries().unwrap().flatten()
        {
            let mut content = Vec::new();
            entry.read_to_end(&mut content).unwrap();
            files.insert(entry.path().unwrap().to_string_lossy().into_owned(), content);
        }
        let inside = |folder: &'static str| {
            files
                .iter()
                .filter(move |(path, _)| path.starts_with(folder))
                .map(|(_, xml)| str::from_utf8(xml).unwrap())
        };
        let (made, others): (Vec<_>, Vec<_>) = inside("objects")
            .partition(|xml| xml.contains("SculptTexture") && text(xml, "Name") != "Rock");
        let mesh = |xml: &str| {
            Mesh::of(
                xml,
                &files[&format!("assets/{}_mesh.llmesh", text(text(xml, "SculptTexture"), "UUID"))],
            )
        };
        Self {
            parcels: inside("landdata").map(Parcel::of).collect(),
            meshes: made.into_iter().map(mesh).collect(),
            others: others
                .into_iter()
                .map(|xml| ["X", "Y"].map(|axis| text(xml, axis).parse().unwrap()))
                .collect(),
        }
    }

    pub(crate) fn plots(&self) -> impl Iterator<Item = &Parcel> {
        self.parcels.iter().filter(|parcel| parcel.is_a_plot)
    }

    pub(crate) fn named(&self, names: &'static [&str]) -> impl Iterator<Item = &Mesh> {
        self.meshes.iter().filter(|mesh| names.contains(&mesh.name.as_str()))
    }

    #[track_caller]
    pub(crate) fn assert_covered_once(&self, size: usize) {
        let mut all: Vec<_> = self.parcels.iter().flat_map(|parcel| &parcel.squares).collect();
        let count = all.len();
        all.sort();
        all.dedup();
        assert_eq!((count, all.len()), (size * size / 16, size * size / 16));
        assert!(
            self.parcels
                .iter()
                .all(|parcel| parcel.area == 16 * parcel.squares.len() && parcel.area > 0)
        );
        assert!(self.parcels.len() - self.plots().count() <= 1);
    }
}
