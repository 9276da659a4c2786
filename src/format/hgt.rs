//! SRTM `.hgt`: one square degree of big-endian `i16` metres, north row first. The name gives its place.

use std::{io::Read, path::Path};

use byteorder::{BigEndian, ByteOrder};

use super::{
    Format, Input, ReadOptions, TerrainFile, geo,
    samples::{self, FirstRow},
};
use crate::{Result, heightmap::check_size};

const VOID: i16 = i16::MIN;
/// Tiles of three arc-seconds and of one.
const USUAL_SIDES: [usize; 2] = [1201, 3601];
/// Beyond 50 degrees of latitude, a tile has half as many columns.
const NARROW: (usize, usize) = (1801, 3601);

pub(super) fn read(input: &mut Input, options: &ReadOptions) -> Result<TerrainFile> {
    let present = usize::try_from(input.length / 2).unwrap_or(usize::MAX);
    let mut side = present.isqrt();
    if 2 * (side * side) as u64 != input.length {
        side = USUAL_SIDES.into_iter().find(|&usual| usual > side).unwrap_or(side + 1);
    }
    let size = if input.length == 2 * (NARROW.0 * NARROW.1) as u64 { NARROW } else { (side, side) };
    check_size(size.0, size.1)?;
    let missing = samples::missing(present, size, options)?;
    let mut bytes = Vec::new();
    input.bytes.take(input.length).read_to_end(&mut bytes)?;
    let height = |record: &[u8]| {
        Some(BigEndian::read_i16(record))
            .filter(|&metres| metres != VOID)
            .map_or(f32::NAN, f32::from)
    };
    let heights = samples::decode(&bytes, 2, size, FirstRow::North, height);
    let mut file = TerrainFile::of_a_survey(Format::Hgt, heights, missing, options)?;
    let latitude = south_edge(input.name).map(|south| south + 0.5);
    if latitude.is_none() {
        file.typed_notes.push("The name does not give the latitude, as N35W121.hgt does, so the cells are taken to be square. Restore the name to get their true width.".into());
    }
    let degrees = |samples: usize| 1.0 / (samples - 1) as f64;
    // A narrow tile's cells are square at 60 degrees.
    let unnamed = if size == NARROW { 60.0 } else { 0.0 };
    file.cell_size = Some(geo::checked_cell_size(geo::degrees_to_metres(
        (degrees(size.0), degrees(size.1)),
        latitude.unwrap_or(unnamed),
    ))?);
    Ok(file)
}

fn south_edge(path: &Path) -> Option<f64> {
    let name = path.file_name()?.to_str()?.to_ascii_uppercase();
    name.as_bytes().windows(4).find_map(|part| match *part {
        [side @ (b'N' | b'S'), tens @ b'0'..=b'8', ones @ b'0'..=b'9', b'E' | b'W'] => Some(
            f64::from(10 * (tens - b'0') + (ones - b'0')) * if side == b'N' { 1.0 } else { -1.0 },
        ),
        _ => None,
    })
}
