//! An archive of one region of a megaregion, whose objects OpenSim saves in another region's archive.

use std::io::{Read, Write};

use flate2::{Compression, write::GzEncoder};

use super::{
    objects::{self, LARGEST_OBJECT},
    reader::{split, walk},
};
use crate::{Result, format::Input, opensim::Part};

pub(in crate::format) struct GatheredArchive<W: Write>(tar::Builder<GzEncoder<W>>);

/// The object's XML with every part's `GroupPosition` less an `offset` east and north.
fn moved(xml: &str, offset: [f32; 2]) -> Option<String> {
    let mut pieces: Vec<String> = xml.split("<GroupPosition>").map(Into::into).collect();
    for piece in &mut pieces[1..] {
        for (tag, metres) in ["<X>", "<Y>"].into_iter().zip(offset) {
            let start = piece.find(tag)? + tag.len();
            let number = start..start + piece[start..].find('<')?;
            let old: f32 = piece[number.clone()].replace(',', ".").parse().ok()?;
            piece.replace_range(number, &(old - metres).to_string());
        }
    }
    Some(pieces.join("<GroupPosition>"))
}

impl<W: Write> GatheredArchive<W> {
    /// Begins with all that is in the region's `own` archive.
    pub(in crate::format) fn copy_of(own: &mut Input, out: W) -> Result<Self> {
        let mut archive = Self(tar::Builder::new(GzEncoder::new(out, Compression::fast())));
        walk(own, |path, length, entry| archive.append(&path, length, entry))?;
        Ok(archive)
    }

    fn append(&mut self, path: &str, length: u64, content: &mut dyn Read) -> Result<()> {
        let mut header = tar::Header::new_gnu();
        header.set_size(length);
        header.set_mode(0o644);
        // An object's name is part of its path, and may hold what a path must not.
        Ok(self.0.append_data(&mut header, path.replace("..", "__"), content)?)
    }

    /// Adds the objects of an `other` region that reach into the square of `size` metres at `offset` from its corner.
    pub(in crate::format) fn add_objects(
        &mut self,
        other: &mut Input,
        offset: [f32; 2],
        size: f32,
    ) -> Result<()> {
        let reaches_in = |part: &Part| {
            [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].into_iter().enumerate().all(|(axis, direction)| {
                let from_the_middle = part.centre[axis] - offset[axis] - size / 2.0;
                from_the_middle.abs() <= size / 2.0 + part.reach(direction)
            })
        };
        walk(other, |path, _, entry| {
            let Some((_, name)) = split(&path, "objects", "xml") else { return Ok(()) };
            let mut bytes = Vec::new();
            entry.take(LARGEST_OBJECT).read_to_end(&mut bytes)?;
            let xml = objects::parse(&bytes, name)
                .filter(|build| build.parts.iter().any(reaches_in))
                .and_then(|_| moved(&String::from_utf8_lossy(&bytes), offset));
            xml.map_or(Ok(()), |xml| self.append(&path, xml.len() as u64, &mut xml.as_bytes()))
        })
    }

    pub(in crate::format) fn finish(self) -> Result<()> {
        Ok(self.0.into_inner()?.finish()?.flush()?)
    }
}
