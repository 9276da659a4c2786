//! Terragen `.ter`: tagged chunks, then little-endian `i16`, south row first.

use std::io::{Read, Write};

use byteorder::{ByteOrder, LittleEndian, ReadBytesExt, WriteBytesExt};

use super::{
    Format, Input, ReadOptions, TerrainFile, WriteOptions, Written,
    samples::{self, FirstRow},
};
use crate::{Error, Heightmap, Result, heightmap::check_size};

const SIGNATURE: &[u8; 16] = b"TERRAGENTERRAIN ";

pub(super) fn read(input: &mut Input, options: &ReadOptions) -> Result<TerrainFile> {
    let bytes = &mut *input.bytes;
    let mut signature = [0; 16];
    bytes.read_exact(&mut signature)?;
    if &signature != SIGNATURE {
        return Err(Error::Unreadable(
            "this is not a Terragen terrain. Export the terrain itself, as .ter".into(),
        ));
    }
    let (mut side, mut across, mut along) = (None, None, None);
    loop {
        let mut tag = [0; 4];
        bytes.read_exact(&mut tag)?;
        let mut count =
            || bytes.read_u32::<LittleEndian>().map(|padded| usize::from(padded as u16));
        match &tag {
            b"SIZE" => side = Some(count()? + 1),
            b"XPTS" => across = Some(count()?),
            b"YPTS" => along = Some(count()?),
            // OpenSim ignores the scale and the planet's curvature, and so do we.
            b"SCAL" => bytes.read_exact(&mut [0; 12])?,
            b"CRAD" | b"CRVM" => bytes.read_exact(&mut [0; 4])?,
            b"ALTW" => break,
            _ => {
                return Err(Error::Unreadable(format!(
                    "this Terragen file is damaged: it has an unknown part, \"{}\". Save it again",
                    tag.escape_ascii()
                )));
            }
        }
    }
    // OpenSim writes SIZE one too large, so XPTS and YPTS win.
    let size = (across.or(side).unwrap_or(0), along.or(side).unwrap_or(0));
    check_size(size.0, size.1)?;
    let (scale, base) = (
        f64::from(bytes.read_i16::<LittleEndian>()?),
        f64::from(bytes.read_i16::<LittleEndian>()?),
    );
    let mut values = Vec::new();
    bytes.take(2 * (size.0 * size.1) as u64).read_to_end(&mut values)?;
    let missing = samples::missing(values.len() / 2, size, options)?;
    let height =
        |record: &[u8]| (base + f64::from(LittleEndian::read_i16(record)) * scale / 65536.0) as f32;
    TerrainFile::new(
        Format::Terragen,
        samples::decode(&values, 2, size, FirstRow::South, height),
        missing,
    )
}

pub(super) fn write(terrain: &Heightmap, _: &WriteOptions, out: &mut dyn Write) -> Result<Written> {
    let (low, high) = terrain.extremes();
    let base = ((low + high) / 2.0).round();
    let scale = ((high - base).max(base - low) * 65536.0 / 32767.0).ceil().max(1.0);
    if base.abs().max(scale) > f32::from(i16::MAX) {
        return Err(Error::curable(
            Error::Mismatch,
            note!("a Terragen file cannot hold heights from {low} to {high} m")
                + by_flag!(". Write .r32 instead, or bring them into range with --fit"),
        ));
    }
    let (width, height) = (terrain.width(), terrain.height());
    out.write_all(SIGNATURE)?;
    for (tag, count) in [(b"SIZE", width.min(height) - 1), (b"XPTS", width), (b"YPTS", height)] {
        out.write_all(tag)?;
        out.write_u32::<LittleEndian>(count as u32)?;
    }
    out.write_all(b"SCAL")?;
    (0..3).try_for_each(|_| out.write_f32::<LittleEndian>(1.0))?;
    out.write_all(b"ALTW")?;
    [scale, base].into_iter().try_for_each(|value| out.write_i16::<LittleEndian>(value as i16))?;
    samples::encode(terrain, FirstRow::South, out, |_, height| {
        (((height - base) * 65536.0 / scale).round() as i16).to_le_bytes()
    })?;
    // Chunks start on multiples of four bytes.
    out.write_all(&[0; 2][..width * height % 2 * 2])?;
    out.write_all(b"EOF ")?;
    Ok(Written::default())
}
