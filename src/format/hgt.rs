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

pub(super) fn read(input: &mut Input, options: &ReadOptions) -> Result<TerrainFile> {
    let present = usize::try_from(input.length / 2).unwrap_or(usize::MAX);
    let mut side = present.isqrt();
    if 2 * (side * side) as u64 != input.length {
        side = USUAL_SIDES.into_iter().find(|&usual| usual > side).unwrap_or(side + 1);
    }
    check_size(side, side)?;
    let missing = samples::missing(present, (side, side), options)?;
    let mut bytes = Vec::new();
    input.bytes.take(input.length).read_to_end(&mut bytes)?;
    let height = |record: &[u8]| {
        Some(BigEndian::read_i16(record))
            .filter(|&metres| metres != VOID)
            .map_or(f32::NAN, f32::from)
    };
    let mut file = TerrainFile::new(
        Format::Hgt,
        samples::decode(&bytes, 2, (side, side), FirstRow::North, height),
        missing,
    )?;
    let latitude = south_edge(input.name).map(|south| south + 0.5);
    if latitude.is_none() {
        file.notes.push("The name does not give the latitude, as N35W121.hgt does, so the cells are taken to be square. Restore the name to get their true width.".into());
    }
    let degrees = 1.0 / (side - 1) as f64;
    file.cell_size = Some(geo::checked_cell_size(geo::degrees_to_metres(
        (degrees, degrees),
        latitude.unwrap_or(0.0),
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
