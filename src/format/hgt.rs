//! SRTM `.hgt`: one square degree of big-endian `i16` metres, north row first. The name gives its place.

use std::{io::Read, path::Path};

use byteorder::{BigEndian, ByteOrder};

use super::{
    Format, Input, ReadOptions, geo,
    samples::{self, FirstRow},
    survey::{MapUnit, Placement, Survey, System},
};
use crate::{Result, heightmap::check_size};

const VOID: i16 = i16::MIN;
/// Tiles of three arc-seconds and of one.
const USUAL_SIDES: [usize; 2] = [1201, 3601];
/// Beyond 50 degrees of latitude, a tile has half as many columns.
const NARROW: (usize, usize) = (1801, 3601);

fn samples_in(input: &Input) -> usize {
    usize::try_from(input.length / 2).unwrap_or(usize::MAX)
}

fn size_of(input: &Input) -> Result<(usize, usize)> {
    let mut side = samples_in(input).isqrt();
    if 2 * (side * side) as u64 != input.length {
        side = USUAL_SIDES.into_iter().find(|&usual| usual > side).unwrap_or(side + 1);
    }
    let size = if input.length == 2 * (NARROW.0 * NARROW.1) as u64 { NARROW } else { (side, side) };
    check_size(size.0, size.1).map(|()| size)
}

/// Neighbours share their outer samples.
fn step_of(size: (usize, usize)) -> (f64, f64) {
    (1.0 / (size.0 - 1) as f64, 1.0 / (size.1 - 1) as f64)
}

pub(super) fn placement(input: &mut Input) -> Result<Option<Placement>> {
    let (size, system) = (size_of(input)?, System::new(MapUnit::Degrees, None));
    let corner = corner_of(input.name).and_then(|(south, west)| Some([west?, south]));
    Ok(corner.map(|first| Placement { size, first, step: step_of(size), system }))
}

pub(super) fn read(input: &mut Input, options: &ReadOptions) -> Result<Survey> {
    let size = size_of(input)?;
    let missing = samples::missing(samples_in(input), size, options)?;
    let mut bytes = Vec::new();
    input.bytes.take(input.length).read_to_end(&mut bytes)?;
    let height = |record: &[u8]| {
        Some(BigEndian::read_i16(record))
            .filter(|&metres| metres != VOID)
            .map_or(f32::NAN, f32::from)
    };
    let heights = samples::decode(&bytes, 2, size, FirstRow::North, height);
    let mut file = Survey { missing, ..Survey::new(Format::Hgt, heights) };
    let latitude = corner_of(input.name).map(|(south, _)| south + 0.5);
    if latitude.is_none() {
        file.notes.push("The name does not give the latitude, as N35W121.hgt does, so the cells are taken to be square. Restore the name to get their true width.".into());
    }
    // A narrow tile's cells are square at 60 degrees.
    let unnamed = if size == NARROW { 60.0 } else { 0.0 };
    file.cell_size = Some(geo::checked_cell_size(geo::degrees_to_metres(
        step_of(size),
        latitude.unwrap_or(unnamed),
    ))?);
    Ok(file)
}

/// The latitude of the south edge, and the longitude of the west edge if the name has that too.
fn corner_of(path: &Path) -> Option<(f64, Option<f64>)> {
    let name = path.file_name()?.to_str()?.to_ascii_uppercase();
    (0..name.len()).find_map(|at| match name.as_bytes()[at..] {
        [side @ (b'N' | b'S'), tens @ b'0'..=b'8', ones @ b'0'..=b'9', way @ (b'E' | b'W'), ..] => {
            let sign = |letter| if b"NE".contains(&letter) { 1.0 } else { -1.0 };
            let degrees = name.get(at + 4..at + 7).and_then(|digits| digits.parse::<u8>().ok());
            let south = f64::from(10 * (tens - b'0') + (ones - b'0')) * sign(side);
            Some((south, degrees.map(|degrees| f64::from(degrees) * sign(way))))
        }
        _ => None,
    })
}
