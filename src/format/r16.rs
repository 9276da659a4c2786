//! `.r16`: the 16-bit files of game-terrain tools. Like an image: north row first, shares of a span.

use std::io::Write;

use byteorder::{BigEndian, ByteOrder as _, LittleEndian};

use super::{
    ByteOrder, Format, TerrainFile, WriteOptions, Written,
    samples::{self, FirstRow, Steps},
};
use crate::{Heightmap, Result, Span};

pub(super) fn value(record: &[u8], order: ByteOrder) -> u16 {
    match order {
        ByteOrder::Little => LittleEndian::read_u16(record),
        ByteOrder::Big => BigEndian::read_u16(record),
    }
}

pub(super) fn decode(
    bytes: &[u8],
    size: (usize, usize),
    order: ByteOrder,
    missing: usize,
    range: Option<Span>,
) -> Result<TerrainFile> {
    let span = range.unwrap_or(Span::OPENSIM);
    let height = |record: &[u8]| span.at(f32::from(value(record, order)) / f32::from(u16::MAX));
    let mut file = TerrainFile::new(
        Format::R16,
        samples::decode(bytes, 2, size, FirstRow::North, height),
        missing,
    )?;
    file.origin.spanned = true;
    if range.is_none() {
        file.typed_notes.push(
            note!("16-bit files do not record their heights. Read this one as {span} m")
                + by_flag!("; --in-range sets another span."),
        );
    }
    Ok(file)
}

pub(super) fn write(
    terrain: &Heightmap,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<Written> {
    let steps = Steps::new(terrain, options.range, u16::MAX)?;
    samples::encode(terrain, FirstRow::North, out, |_, height| steps.of(height).to_le_bytes())?;
    let span = steps.span;
    let note = note!(
        "The .r16 spans {span} m and cannot record that: give the other program these heights"
    ) + by_flag!(", or simterra --in-range {span}")
        + ". OpenSim does not load .r16.";
    Ok(Written::new(vec![note], None))
}
