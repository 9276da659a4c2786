//! Terrain files that a recipe depends on.

use std::{
    io::{BufRead, BufReader, Read},
    path::PathBuf,
};

use crate::{
    Choice, Error, MAX_SIDE, Result, Side,
    choice::choice,
    error::open,
    format::{self, ReadOptions, TerrainFile},
};

/// More than any format needs for the largest terrain. A larger file is refused before it is summed.
const MAX_FILE_BYTES: u64 = 4 << 30;

choice! {
    /// What a source file shows.
    SourceKind {
        /// A drawing: black is water, and brighter is higher
        Sketch = "sketch",
        /// Real heights, which keep their shape and gain valleys
        Terrain = "terrain",
    }
}

/// A terrain file, and a checksum to notice when it changes.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct InputFile {
    /// Where the file is.
    pub path: PathBuf,
    /// The CRC-32 that the file must have, or `None` to take it as it is.
    pub checksum: Option<u32>,
    /// How to read it.
    pub options: ReadOptions,
}

impl InputFile {
    /// Refers to the file as it is now.
    pub fn new(path: impl Into<PathBuf>) -> Result<Self> {
        let mut file = Self { path: path.into(), ..Self::default() };
        file.checksum = Some(file.present_checksum()?);
        Ok(file)
    }

    fn present_checksum(&self) -> Result<u32> {
        let sum = || {
            let file = open(&self.path)?;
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
        };
        sum().map_err(|error: Error| error.in_file(&self.path))
    }

    pub(crate) fn read(&self, transparent_is_black: bool) -> Result<TerrainFile> {
        let file = format::read(
            &self.path,
            &ReadOptions { transparent_is_black, ..self.options.clone() },
        )?;
        self.check_unchanged().map(|()| file)
    }

    pub(super) fn check_unchanged(&self) -> Result<()> {
        if self.checksum.is_some() && self.checksum != Some(self.present_checksum()?) {
            let problem = "this file has changed since the recipe was saved, so the land would differ. Put the old file back, or delete its checksum line from the recipe to use it as it is now";
            return Err(Error::Mismatch(problem.into()).in_file(&self.path));
        }
        Ok(())
    }
}

/// The terrain of the region on each side, indexed by [`Side`].
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Neighbours([Option<InputFile>; 4]);

impl Neighbours {
    pub(super) fn files_mut(&mut self) -> impl Iterator<Item = &mut InputFile> {
        self.0.iter_mut().flatten()
    }

    /// The sides that have a neighbour.
    pub fn iter(&self) -> impl Iterator<Item = (Side, &InputFile)> {
        Side::ALL.iter().filter_map(|&side| Some((side, self[side].as_ref()?)))
    }
}

impl std::ops::Index<Side> for Neighbours {
    type Output = Option<InputFile>;

    fn index(&self, side: Side) -> &Self::Output {
        &self.0[side as usize]
    }
}

impl std::ops::IndexMut<Side> for Neighbours {
    fn index_mut(&mut self, side: Side) -> &mut Self::Output {
        &mut self.0[side as usize]
    }
}
