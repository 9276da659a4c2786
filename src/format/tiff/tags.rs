//! A TIFF's directories, and the tags in each.

use std::{collections::HashMap, io::SeekFrom};

use byteorder::{BigEndian, ByteOrder as _, LittleEndian};

use super::broken;
use crate::{
    Result,
    format::{ByteOrder, Format, Input, ends_too_soon},
};

const BIG_TIFF: u64 = 43;
/// Enough for a mask and every overview of the largest terrain.
const MOST_DIRECTORIES: usize = 40;

pub(super) mod tag {
    macro_rules! tags {
        ($($name:ident = $code:literal,)+) => {
            $(pub(in super::super) const $name: u16 = $code;)+
            pub(super) const ALL: &[u16] = &[$($code),+];
        };
    }
    tags! {
        KIND = 254, WIDTH = 256, HEIGHT = 257, BITS = 258, COMPRESSION = 259, COLOURS = 262,
        STRIP_STARTS = 273, ORIENTATION = 274, BANDS = 277, STRIP_ROWS = 278, STRIP_LENGTHS = 279,
        PLANES = 284, PREDICTOR = 317, PALETTE = 320, TILE_WIDTH = 322, TILE_HEIGHT = 323,
        TILE_STARTS = 324, TILE_LENGTHS = 325, EXTRA_BANDS = 338, NUMBER = 339, PIXEL_SCALE = 33550,
        TIE_POINT = 33922, TRANSFORM = 34264, GEO_KEYS = 34735, GEO_NUMBERS = 34736, GEO_TEXT = 34737,
        GDAL_METADATA = 42112, GDAL_NO_DATA = 42113,
    }
}

pub(super) fn unsigned(bytes: &[u8], order: ByteOrder) -> u64 {
    match order {
        ByteOrder::Little => LittleEndian::read_uint(bytes, bytes.len()),
        ByteOrder::Big => BigEndian::read_uint(bytes, bytes.len()),
    }
}

/// The bytes in one value of a TIFF type, for the types that these tags have.
fn width_of(kind: u64) -> Option<usize> {
    match kind {
        1 | 2 | 6 | 7 => Some(1),
        3 | 8 => Some(2),
        4 | 9 | 11 | 13 => Some(4),
        12 | 16..=18 => Some(8),
        _ => None,
    }
}

pub(super) struct Tags {
    pub(super) order: ByteOrder,
    /// Each tag's type, and the bytes of its values.
    entries: HashMap<u16, (u64, Vec<u8>)>,
}

impl Tags {
    pub(super) fn read_all(input: &mut Input) -> Result<Vec<Self>> {
        // Tags do not overlap, so together they are no longer than the file. That bounds a damaged one's claims.
        let mut allowance = 2 * input.length;
        let mut bytes_at = |start: u64, length: u64| -> Result<Vec<u8>> {
            allowance = allowance
                .checked_sub(length)
                .filter(|_| start.saturating_add(length) <= input.length)
                .ok_or_else(|| ends_too_soon(Format::Tiff))?;
            let mut bytes = vec![0; length as usize];
            input.bytes.seek(SeekFrom::Start(start))?;
            input.bytes.read_exact(&mut bytes)?;
            Ok(bytes)
        };
        let start = bytes_at(0, 4)?;
        let order = if start[0] == b'I' { ByteOrder::Little } else { ByteOrder::Big };
        let (count_width, word): (u64, u64) =
            if unsigned(&start[2..], order) == BIG_TIFF { (8, 8) } else { (2, 4) };
        let (mut next, mut seen, mut directories) =
            (unsigned(&bytes_at(word, word)?, order), Vec::new(), Vec::new());
        while next != 0 && !seen.contains(&next) && seen.len() < MOST_DIRECTORIES {
            seen.push(next);
            let count = unsigned(&bytes_at(next, count_width)?, order);
            let table = bytes_at(
                next + count_width,
                count.saturating_mul(4 + 2 * word).saturating_add(word),
            )?;
            let (table, link) = table.split_at(table.len() - word as usize);
            let mut entries = HashMap::new();
            for entry in table.chunks_exact(4 + 2 * word as usize) {
                let (code, kind) =
                    (unsigned(&entry[..2], order) as u16, unsigned(&entry[2..4], order));
                let (count, value) = entry[4..].split_at(word as usize);
                let Some(width) = width_of(kind).filter(|_| tag::ALL.contains(&code)) else {
                    continue;
                };
                let length = unsigned(count, order).saturating_mul(width as u64);
                let bytes = if length <= word {
                    value[..length as usize].into()
                } else {
                    bytes_at(unsigned(value, order), length)?
                };
                entries.insert(code, (kind, bytes));
            }
            directories.push(Self { order, entries });
            next = unsigned(link, order);
        }
        Ok(directories)
    }

    pub(super) fn wholes(&self, code: u16) -> impl ExactSizeIterator<Item = u64> {
        let (kind, bytes) =
            self.entries.get(&code).map_or((1, &[][..]), |(kind, bytes)| (*kind, bytes));
        bytes.chunks_exact(width_of(kind).unwrap_or(1)).map(|value| unsigned(value, self.order))
    }

    pub(super) fn whole(&self, code: u16) -> Option<u64> {
        self.wholes(code).next()
    }

    pub(super) fn side(&self, code: u16) -> Result<u32> {
        let side =
            self.whole(code).filter(|&side| side > 0).map(|side| side.min(u32::MAX.into()) as u32);
        side.ok_or_else(|| broken("it does not tell its size"))
    }

    pub(super) fn numbers(&self, code: u16) -> Vec<f64> {
        let number = match self.entries.get(&code) {
            Some((11, _)) => |bits| f32::from_bits(bits as u32).into(),
            Some((12, _)) => f64::from_bits,
            _ => |whole| whole as f64,
        };
        self.wholes(code).map(number).collect()
    }

    pub(super) fn text(&self, code: u16) -> String {
        let bytes = self.entries.get(&code).map_or(&[][..], |(_, bytes)| bytes);
        String::from_utf8_lossy(bytes).trim_matches(['\0', ' ']).into()
    }
}
