//! A file that is being read, and the words for its faults.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read, Seek},
    path::Path,
};

use super::{Format, companions::Companions};
use crate::{Choice, Error, Result};

pub(super) trait Source: BufRead + Seek {}
impl<T: BufRead + Seek> Source for T {}

/// A file that is being read.
pub(super) struct Input<'a> {
    pub(super) bytes: &'a mut dyn Source,
    pub(super) length: u64,
    pub(super) name: &'a Path,
    /// The same bytes, if they are a file on disk.
    #[cfg_attr(not(unix), allow(dead_code))]
    pub(super) file: Option<&'a File>,
    pub(super) beside: &'a Companions,
}

impl Input<'_> {
    /// Lets `read` read the `source`, unless that is empty.
    pub(super) fn over<T>(
        source: impl Read + Seek,
        file: Option<&File>,
        name: &Path,
        beside: &Companions,
        read: impl FnOnce(&mut Input) -> Result<T>,
    ) -> Result<T> {
        let bytes = &mut BufReader::with_capacity(1 << 16, source);
        let length = bytes.seek(io::SeekFrom::End(0))?;
        bytes.rewind()?;
        if length == 0 {
            return Err(Error::CutOff("it is empty. Save or download it again".into()));
        }
        read(&mut Input { bytes, length, name, file, beside })
    }

    /// Fills `out` from the start. One thread alone spends longer on this than on all that follows.
    pub(super) fn read_whole(&mut self, out: &mut [u8]) -> io::Result<()> {
        #[cfg(unix)]
        if let Some(file) = self.file {
            use rayon::prelude::*;
            const PIECE: usize = 2 << 20;
            let read = |(index, piece): (usize, &mut [u8])| {
                std::os::unix::fs::FileExt::read_exact_at(file, piece, (index * PIECE) as u64)
            };
            return out.par_chunks_mut(PIECE).enumerate().try_for_each(read);
        }
        self.bytes.read_exact(out)
    }
}

/// Words a decoder's complaint for the user.
pub(super) fn damaged(format: Format, error: &(dyn std::error::Error + 'static)) -> Error {
    let kind = format.summary();
    let ends_early = std::iter::successors(Some(error), |error| error.source()).any(|error| {
        let words = error.to_string().to_lowercase();
        error
            .downcast_ref::<io::Error>()
            .is_some_and(|error| error.kind() == io::ErrorKind::UnexpectedEof)
            || ["end of file", "eof", "truncated", "fill whole buffer", "incomplete"]
                .iter()
                .any(|sign| words.contains(sign))
    });
    if ends_early {
        return ends_too_soon(format);
    }
    Error::Unreadable(format!(
        "this {kind} is damaged, or of a kind that simterra cannot read ({error}). Save it again"
    ))
}

pub(super) fn ends_too_soon(format: Format) -> Error {
    Error::CutOff(format!("this {} ends too soon. Save or download it again", format.summary()))
}
