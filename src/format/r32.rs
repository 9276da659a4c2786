//! `.r32` and `.f32`: little-endian floats in metres, south row first, with no header.

use std::io::Write;

use byteorder::{BigEndian, ByteOrder as _, LittleEndian};

use super::{
    ByteOrder, Format, TerrainFile, WriteOptions, Written,
    samples::{self, FirstRow},
};
use crate::{Heightmap, Result, base::grid};

pub(super) fn value(record: &[u8], order: ByteOrder) -> f32 {
    match order {
        ByteOrder::Little => LittleEndian::read_f32(record),
        ByteOrder::Big => BigEndian::read_f32(record),
    }
}

/// `values` holds the file's bytes as they came.
pub(super) fn decode(
    mut values: Vec<f32>,
    (width, height): (usize, usize),
    order: ByteOrder,
    missing: usize,
) -> Result<TerrainFile> {
    values.truncate(width * height - missing);
    match order {
        ByteOrder::Little => LittleEndian::from_slice_f32(&mut values),
        ByteOrder::Big => BigEndian::from_slice_f32(&mut values),
    }
    values.resize(width * height, f32::NAN);
    let mut file = TerrainFile::new(Format::R32, grid::from_vec(width, height, values), missing)?;
    file.origin.big_endian_floats = order == ByteOrder::Big;
    Ok(file)
}

pub(super) fn write(terrain: &Heightmap, _: &WriteOptions, out: &mut dyn Write) -> Result<Written> {
    if cfg!(target_endian = "little") {
        out.write_all(bytemuck::cast_slice(grid::cells(terrain.heights())))?;
    } else {
        samples::encode(terrain, FirstRow::South, out, |_, height| height.to_le_bytes())?;
    }
    Ok(Written::default())
}
