//! A look at a TIFF's list of tags, for two things that the decoder does not do.

use byteorder::{BigEndian, LittleEndian, ReadBytesExt};

use crate::{
    Result,
    format::{Format, Input, ends_too_soon},
};

const PHOTOMETRIC_TAG: u64 = 262;
const GREY: u16 = 1;
const BIG_TIFF: u64 = 43;

pub(super) struct Directory {
    is_little_endian: bool,
    /// Where the value stands that says how to take the samples as colours.
    photometric_at: Option<u64>,
}

impl Directory {
    /// Refuses a tag with more values than the file has bytes. The decoder would allocate for them all.
    pub(super) fn read(input: &mut Input) -> Result<Self> {
        let is_little_endian =
            input.bytes.read_u16::<LittleEndian>()? == u16::from_le_bytes(*b"II");
        let number = |input: &mut Input, bytes: usize| match is_little_endian {
            true => input.bytes.read_uint::<LittleEndian>(bytes),
            false => input.bytes.read_uint::<BigEndian>(bytes),
        };
        let (count_bytes, word) = if number(input, 2)? == BIG_TIFF { (8, 8) } else { (2, 4) };
        input.bytes.seek(std::io::SeekFrom::Start(word as u64))?;
        let start = number(input, word)?.min(input.length);
        input.bytes.seek(std::io::SeekFrom::Start(start))?;
        let mut photometric_at = None;
        for _ in 0..number(input, count_bytes)? {
            let (tag, _kind, values) = (number(input, 2)?, number(input, 2)?, number(input, word)?);
            if values > input.length {
                return Err(ends_too_soon(Format::Tiff));
            }
            if tag == PHOTOMETRIC_TAG {
                photometric_at = Some(input.bytes.stream_position()?);
            }
            number(input, word)?;
        }
        Ok(Self { is_little_endian, photometric_at })
    }

    /// The decoder refuses palettes, but hands over the indices of a file that is labelled grey.
    pub(super) fn relabel_as_grey(&self, file: &mut [u8]) {
        if let Some(value) =
            self.photometric_at.and_then(|at| file.get_mut(at as usize..)?.first_chunk_mut())
        {
            *value = if self.is_little_endian { GREY.to_le_bytes() } else { GREY.to_be_bytes() };
        }
    }
}
