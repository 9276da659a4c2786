//! L3DT's `.hf2`, which is an `.hfz` when it is packed: square tiles from the south-west, each row as differences.

use std::io::{BufReader, Read};

use byteorder::{ByteOrder, LittleEndian as Little, ReadBytesExt};

use super::{
    Format, Input, ends_too_soon, geo,
    survey::{MapUnit, Placement, Survey, System},
};
use crate::{Error, Result, base::grid, heightmap::check_size};

const HEADER_BYTES: usize = 28;
/// A block of the extended header begins with a kind, a name and a length.
const BLOCK_HEAD: usize = 24;
const LONGEST_EXTENSION: u32 = 16 << 20;

struct Header {
    size: (usize, usize),
    tile_side: usize,
    metres_apart: f32,
    placement: Option<Placement>,
}

fn broken(what: &str) -> Error {
    Error::Unreadable(format!(
        "this L3DT heightfield is damaged: {what}. Save or download it again"
    ))
}

impl Header {
    fn read(input: &mut Input) -> Result<Self> {
        let mut head = [0; HEADER_BYTES];
        input.bytes.read_exact(&mut head)?;
        let size = (Little::read_u32(&head[6..]) as usize, Little::read_u32(&head[10..]) as usize);
        let (tile_side, extended) =
            (usize::from(Little::read_u16(&head[14..])), Little::read_u32(&head[24..]));
        if !head.starts_with(b"HF2\0") || tile_side == 0 || extended > LONGEST_EXTENSION {
            return Err(broken("its header makes no sense"));
        }
        check_size(size.0, size.1)?;
        // Each sample takes a byte at least.
        if (size.0 * size.1) as u64 + u64::from(extended) > input.length {
            return Err(ends_too_soon(Format::Hf2));
        }
        let mut blocks = vec![0; extended as usize];
        input.bytes.read_exact(&mut blocks)?;
        let placement =
            block(&blocks, "georef-extents").filter(|extents| extents.len() == 34).map(|extents| {
                let code =
                    |name| block(&blocks, name).and_then(|bytes| bytes.first_chunk().copied());
                let (zone, projection) = (
                    code("georef-utm").map(i16::from_le_bytes),
                    code("georef-epsg-prj").map(i16::from_le_bytes),
                );
                // GDAL says degrees for any map that it knows nothing of.
                let unit = match Little::read_u16(extents) {
                    0 => MapUnit::Unstated,
                    2 => MapUnit::Length(super::HeightUnit::Feet.in_metres()),
                    3 => MapUnit::Length(super::HeightUnit::SurveyFeet.in_metres()),
                    _ => projection
                        .and_then(|code| super::tiff::unit_of_system(code as u64))
                        .map_or(MapUnit::Length(1.0), |unit| MapUnit::Length(unit.in_metres())),
                };
                let edges = [2, 10, 18, 26].map(|at| Little::read_f64(&extents[at..]));
                Placement::within(
                    size,
                    edges,
                    System::new(unit, zone.or(projection).map(|code| code.to_string())),
                )
            });
        Ok(Self { size, tile_side, metres_apart: Little::read_f32(&head[20..]), placement })
    }
}

fn block<'a>(mut blocks: &'a [u8], name: &str) -> Option<&'a [u8]> {
    loop {
        let (head, rest) = blocks.split_at_checked(BLOCK_HEAD)?;
        let (content, rest) = rest.split_at_checked(Little::read_u32(&head[20..]) as usize)?;
        if head[4..20].split(|&byte| byte == 0).next() == Some(name.as_bytes()) {
            return Some(content);
        }
        blocks = rest;
    }
}

pub(super) fn placement(input: &mut Input) -> Result<Option<Placement>> {
    Ok(Header::read(input)?.placement)
}

pub(super) fn read(input: &mut Input) -> Result<Survey> {
    let Header { size: (width, height), tile_side, metres_apart, placement } = Header::read(input)?;
    let mut heights = grid::zeros(width, height);
    let (mut bytes, mut differences) =
        (BufReader::with_capacity(1 << 16, &mut *input.bytes), Vec::new());
    for band in grid::cells_mut(&mut heights).chunks_mut(width * tile_side) {
        for west in (0..width).step_by(tile_side) {
            let (scale, offset) = (bytes.read_f32::<Little>()?, bytes.read_f32::<Little>()?);
            for row in band.chunks_mut(width) {
                let row = &mut row[west..width.min(west + tile_side)];
                let (depth, mut level) = (bytes.read_u8()?, bytes.read_i32::<Little>()?);
                differences.resize(usize::from(depth.min(4)) * (row.len() - 1), 0);
                bytes.read_exact(&mut differences)?;
                let mut climb = |step: i32| {
                    level = level.wrapping_add(step);
                    (f64::from(level) * f64::from(scale) + f64::from(offset)) as f32
                };
                row[0] = climb(0);
                let rest = row[1..].iter_mut();
                match depth {
                    1 => rest
                        .zip(&differences)
                        .for_each(|(to, &step)| *to = climb((step as i8).into())),
                    2 => rest
                        .zip(differences.as_chunks().0)
                        .for_each(|(to, &step)| *to = climb(i16::from_le_bytes(step).into())),
                    4 => rest
                        .zip(differences.as_chunks().0)
                        .for_each(|(to, &step)| *to = climb(i32::from_le_bytes(step))),
                    _ => return Err(broken("a row has an impossible sample size")),
                }
            }
        }
    }
    let survey = Survey::new(Format::Hf2, heights);
    match placement {
        Some(placement) => survey.at(&placement),
        None => {
            let cell_size = geo::checked_cell_size((metres_apart.into(), metres_apart.into())).ok();
            Ok(Survey { cell_size, ..survey })
        }
    }
}
