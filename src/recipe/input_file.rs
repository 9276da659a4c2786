//! Terrain files that a recipe depends on.

use std::{
    io::{BufRead, BufReader, Read},
    path::{Path, PathBuf},
};

use crate::{
    Choice, Error, MAX_SIDE, Result, Side,
    base::{choice::choice, error::open},
    format::{self, Format, ReadOptions, Rules, Seeing, TerrainFile},
    opensim::REGION_UNIT,
};

/// More than any format needs for the largest terrain. A larger file is refused before it is summed.
const MAX_FILE_BYTES: u64 = 4 << 30;

pub(crate) const OLD_READING: &str = "simterra now reads this file better, but the recipe keeps the reading that it was saved with, so its land stays the same. Give the file again to get the new one.";

choice! {
    /// What a source file shows.
    SourceKind {
        /// A drawing: black is water, and brighter is higher
        Sketch = "sketch",
        /// Real heights, which keep their shape and gain valleys
        Terrain = "terrain",
        /// A coloured map: blue is water, and brown is hills
        Map = "map",
        /// A drawing: the ink is land, and paper or a clear background is water
        Ink = "ink",
    }
}

/// A terrain file, and a checksum to notice when it changes.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct InputFile {
    /// Where the file is.
    pub path: PathBuf,
    /// The CRC-32 that the file must have, or `None` to take it as it is. It covers a `.hdr`, a `.prj` and other tiles too.
    pub checksum: Option<u32>,
    /// How to read it.
    pub options: ReadOptions,
}

impl InputFile {
    /// Refers to the file as it is now.
    pub fn new(path: impl Into<PathBuf>) -> Result<Self> {
        Self { path: path.into(), ..Self::default() }.with_present_checksum()
    }

    pub(crate) fn with_present_checksum(self) -> Result<Self> {
        Ok(Self { checksum: Some(self.present_checksum()?), ..self })
    }

    fn present_checksum(&self) -> Result<u32> {
        checksum_of(self.files()?)
    }

    pub(crate) fn files(&self) -> Result<Vec<PathBuf>> {
        format::files_read_for(&self.path, &self.options).map_err(|error| error.in_file(&self.path))
    }

    pub(crate) fn read_as_told(&self, seeing: Seeing) -> Result<TerrainFile> {
        format::read(&self.path, &ReadOptions { seeing, ..self.options.clone() })
    }

    /// A file of an older recipe is read as it was then, with a note if that is no longer how it would be.
    pub(crate) fn read(&self, seeing: Seeing) -> Result<TerrainFile> {
        let mut file = self.read_as_told(seeing);
        if self.options.rules < Rules::default()
            && !matches!(self.options.format, Some(Format::R32 | Format::Oar))
        {
            let options = ReadOptions { seeing, rules: Rules::default(), ..self.options.clone() };
            match (&mut file, format::read(&self.path, &options)) {
                (Ok(old), Ok(new)) if old.has_the_ground_of(&new) => {}
                (Ok(old), Ok(_)) => old.typed_notes.push(OLD_READING.into()),
                (Ok(old), Err(fault)) => old.typed_notes.push(
                    note!("The recipe keeps the reading that it was saved with, though simterra would now refuse ") + fault.note() + ".",
                ),
                // What could not be read has no bits to keep.
                (Err(_), today) => file = today,
            }
        }
        let file = file?;
        self.check_unchanged().map(|()| file)
    }

    /// The first version of a recipe that can say how to read it.
    pub(super) fn since(&self) -> u32 {
        let ReadOptions { rules, unit, format, .. } = self.options;
        let needs = [unit.map(|_| Rules::Second), format.map(Format::since)];
        needs.into_iter().flatten().fold(rules, Rules::max) as u32
    }

    pub(crate) fn check_unchanged(&self) -> Result<()> {
        if self.checksum.is_some() && self.checksum != Some(self.present_checksum()?) {
            let problem = "this file has changed since the recipe was saved, or a header or a tile that goes with it has, so the land would differ. Put the old file back, or delete its checksum line from the recipe to use it as it is now";
            return Err(Error::Mismatch(problem.into()).in_file(&self.path));
        }
        Ok(())
    }
}

/// A file's CRC-32. For several files it is that of theirs, in the order of their names.
pub(crate) fn checksum_of(mut files: Vec<PathBuf>) -> Result<u32> {
    files.sort_by_cached_key(|path| path.file_name().map(|name| name.to_ascii_lowercase()));
    let sum = |path: &PathBuf| crc32_of(path).map_err(|error| error.in_file(path));
    Ok(match files.iter().map(sum).collect::<Result<Vec<u32>>>()?[..] {
        [only] => only,
        ref all => {
            crc32fast::hash(&all.iter().flat_map(|sum| sum.to_le_bytes()).collect::<Vec<u8>>())
        }
    })
}

fn crc32_of(path: &Path) -> Result<u32> {
    let file = open(path)?;
    let length = file.metadata()?.len();
    if length > MAX_FILE_BYTES {
        return Err(Error::TooLarge(format!(
            "{length} bytes is too large: the limit is {MAX_SIDE} samples a side, and 4 GB"
        )));
    }
    let (mut bytes, mut hasher) =
        (BufReader::with_capacity(1 << 18, file.take(length)), crc32fast::Hasher::new());
    while let block @ [_, ..] = bytes.fill_buf()? {
        let length = block.len();
        hasher.update(block);
        bytes.consume(length);
    }
    Ok(hasher.finalize())
}

/// The terrain of the region on each side, indexed by [`Side`].
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Neighbours {
    files: [Option<InputFile>; 4],
    pub(super) offsets: [Option<i32>; 4],
}

impl Neighbours {
    pub(super) fn files_mut(&mut self) -> impl Iterator<Item = &mut InputFile> {
        self.files.iter_mut().flatten()
    }

    /// Metres east or north along the border, from this region's end of it to the neighbour's. `None` lines them up.
    pub fn offset(&self, side: Side) -> Option<i32> {
        self.offsets[side as usize]
    }

    /// See [`Self::offset`]. It is a multiple of 256, and negative for a neighbour that begins before this region does.
    pub fn set_offset(&mut self, side: Side, metres: Option<i32>) {
        self.offsets[side as usize] = metres;
    }

    pub(super) fn validate(&self) -> Result<()> {
        match self.offsets.iter().flatten().find(|metres| *metres % REGION_UNIT as i32 != 0) {
            Some(metres) => Err(Error::setting(
                "offset",
                format!("must be a multiple of 256 m, as regions lie on a grid, not {metres}"),
            )),
            None => Ok(()),
        }
    }

    /// The sides that have a neighbour.
    pub fn iter(&self) -> impl Iterator<Item = (Side, &InputFile)> {
        Side::ALL.iter().filter_map(|&side| Some((side, self[side].as_ref()?)))
    }
}

impl std::ops::Index<Side> for Neighbours {
    type Output = Option<InputFile>;

    fn index(&self, side: Side) -> &Self::Output {
        &self.files[side as usize]
    }
}

impl std::ops::IndexMut<Side> for Neighbours {
    fn index_mut(&mut self, side: Side) -> &mut Self::Output {
        &mut self.files[side as usize]
    }
}
