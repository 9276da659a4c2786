//! Bare samples that a `.hdr` describes: ENVI's grids, and ESRI's `.bil` and `.flt`. The north row comes first.

mod envi;
mod esri;
mod fields;

use std::io::{Read, SeekFrom};

use rayon::prelude::*;

use super::{
    ByteOrder, Format, Input, ReadOptions, TerrainFile,
    companions::ending_of,
    numbers::Number,
    samples::{self, FirstRow},
    survey::{Decoded, Placement, Survey},
    voids,
};
use crate::{
    Choice, Error, Result,
    base::{
        grid::{self, Grid},
        note::Note,
        text,
    },
};

/// Rows are read until they fill about this much.
const BATCH_BYTES: usize = 2 << 20;
/// More bands are a hyperspectral picture, and no terrain.
const MOST_BANDS: usize = 64;

struct Header {
    size: (usize, usize),
    bands: usize,
    /// What it may hold, the likeliest first. All are of one width.
    numbers: Vec<Number>,
    order: Option<ByteOrder>,
    /// Bytes before the first sample, and from row to row.
    start: u64,
    row_bytes: usize,
    /// Numbers from one height to the next.
    step: usize,
    /// The length of a whole file.
    length: u64,
    first_row: FirstRow,
    no_data: Option<f64>,
    scale_and_offset: (f64, f64),
    placement: Option<Placement>,
    /// It tells the size of its cells, but perhaps not their place.
    is_placed: bool,
    notes: Vec<Note>,
}

impl Header {
    /// With the `layout` of its bands: `bsq`, `bil` or `bip`.
    fn new(
        size: (usize, usize),
        bands: usize,
        numbers: Vec<Number>,
        layout: &str,
        start: u64,
    ) -> Result<Self> {
        crate::heightmap::check_size(size.0, size.1)?;
        if !(1..=MOST_BANDS).contains(&bands) {
            return Err(fields::wrong(&format!(
                "gives {bands} bands, and a terrain has 1 to {MOST_BANDS}"
            )));
        }
        let band_row = size.0 * numbers[0].bytes();
        let (row_bytes, step) = match layout {
            "bsq" => (band_row, 1),
            "bil" => (band_row * bands, 1),
            "bip" => (band_row * bands, bands),
            _ => return Err(fields::wrong("names a layout other than bsq, bil and bip")),
        };
        Ok(Self {
            size,
            bands,
            numbers,
            order: None,
            start,
            row_bytes,
            step,
            length: start.saturating_add((band_row * bands) as u64 * size.1 as u64),
            first_row: FirstRow::North,
            no_data: None,
            scale_and_offset: (1.0, 0.0),
            placement: None,
            is_placed: false,
            notes: Vec::new(),
        })
    }

    fn of(input: &Input) -> Result<Self> {
        let Some(bytes) = &input.beside.header else {
            let wanted = input.name.with_extension("hdr");
            return Err(Error::curable(
                Error::Unreadable,
                note!(
                    "this grid needs its header, {:?}, which tells its size. It came in the same download. Keep the two in one folder or ZIP, or open them together",
                    wanted.file_name().unwrap_or_default()
                ),
            ));
        };
        let text = text::decode(bytes, None).content.to_lowercase().replace('\u{2212}', "-");
        if envi::is_its_header(&text) {
            envi::header(&text, input)
        } else {
            esri::header(&text, input)
        }
    }

    /// What the header leaves open is told by the values: heights are of a modest size, and like their neighbours.
    fn likeliest(
        &self,
        input: &mut Input,
        order: Option<ByteOrder>,
    ) -> Result<(Number, ByteOrder)> {
        let orders = order.as_ref().map_or(ByteOrder::ALL, std::slice::from_ref);
        let ways = self
            .numbers
            .iter()
            .flat_map(|&number| orders.iter().map(move |&order| (number, order)));
        let mut ways: Vec<_> = ways.map(|way| (0.0, way)).collect();
        for row in (0..self.size.1).step_by(self.size.1.div_ceil(32)).take(if ways.len() > 1 {
            32
        } else {
            0
        }) {
            let mut bytes = Vec::new();
            input.bytes.seek(SeekFrom::Start(self.start + (row * self.row_bytes) as u64))?;
            input.bytes.take(self.row_bytes as u64).read_to_end(&mut bytes)?;
            for (doubt, (number, order)) in &mut ways {
                let mut values = vec![0.0; self.size.0];
                number.decode(&bytes, self.step, *order, &mut values);
                let is_odd = |value: f32| value != 0.0 && !(1e-10..1e5).contains(&value.abs());
                let jump = |pair: &[f32]| match (pair[0], pair[1]) {
                    (a, b) if a.to_bits() == b.to_bits() => 0.0,
                    (a, b) if is_odd(a) || is_odd(b) => 1e5,
                    (a, b) => f64::from((a - b).abs()),
                };
                *doubt += values.windows(2).map(jump).sum::<f64>();
            }
        }
        Ok(ways.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a way").1)
    }

    /// The first band. Whole rows that the file lacks are NaN.
    fn heights(
        &self,
        input: &mut Input,
        (number, order): (Number, ByteOrder),
        rows: usize,
    ) -> Result<Grid> {
        let (width, height) = self.size;
        let mut heights = grid::zeros(width, height);
        let mut lines: Vec<&mut [f32]> = grid::cells_mut(&mut heights).chunks_mut(width).collect();
        if self.first_row == FirstRow::North {
            lines.reverse();
        }
        let (present, lost) = lines.split_at_mut(rows);
        lost.iter_mut().for_each(|line| line.fill(f32::NAN));
        input.bytes.seek(SeekFrom::Start(self.start))?;
        let mut bytes = Vec::new();
        for batch in present.chunks_mut(BATCH_BYTES.div_ceil(self.row_bytes)) {
            bytes.resize(batch.len() * self.row_bytes, 0);
            input.bytes.read_exact(&mut bytes)?;
            let rows = batch.par_iter_mut().zip(bytes.par_chunks(self.row_bytes));
            rows.for_each(|(line, bytes)| number.decode(bytes, self.step, order, line));
        }
        Ok(heights)
    }
}

/// Whether a header beside the file accounts for just its length. A `.raw` of shades is read without its header.
pub(super) fn is_described(input: &Input) -> bool {
    input.beside.header.is_some()
        && Header::of(input).is_ok_and(|header| {
            header.length == input.length
                && !(ending_of(input.name) == "raw" && header.numbers[0].white().is_some())
        })
}

pub(super) fn placement(input: &mut Input) -> Result<Option<Placement>> {
    let header = Header::of(input)?;
    Ok(header.placement.filter(|_| header.is_placed))
}

pub(super) fn read(input: &mut Input, options: &ReadOptions) -> Result<Decoded> {
    let mut header = Header::of(input)?;
    let (width, height) = header.size;
    if input.length >= header.length.saturating_add(header.row_bytes as u64) {
        return Err(fields::wrong(&format!(
            "describes {width} x {height} samples in {} bytes, but the file has {} bytes",
            header.length, input.length
        )));
    }
    let rows =
        (input.length.saturating_sub(header.start) / header.row_bytes as u64).min(height as u64);
    // The heights may be whole, and the bands after them cut off. Then the header may be another file's, too.
    if rows == height as u64 && input.length < header.length && !options.salvage {
        return Err(super::ends_too_soon(Format::Bil));
    }
    let missing = samples::missing(rows as usize * width, header.size, options)?;
    let (number, order) = header.likeliest(input, header.order.or(options.byte_order))?;
    if header.order.or(options.byte_order).is_none() && number.bytes() > 1 {
        header
            .notes
            .push(note!("The header gives no byte order. By the values, it is {order}-endian."));
    }
    if header.bands > 1 {
        header
            .notes
            .push(note!("The file has {} bands. Took the first as the heights.", header.bands));
    }
    let mut heights = header.heights(input, (number, order), rows as usize)?;
    header.no_data.into_iter().for_each(|value| voids::strike_out(&mut heights, value as f32));
    if let Some((span, white)) = options.range.zip(number.white()) {
        grid::update(&mut heights, |_, _, shade| span.at(shade / white));
        let mut file = TerrainFile::new(Format::Bil, heights, missing)?;
        file.origin.spanned = true;
        return Ok(file.into());
    }
    let (scale, offset) = header.scale_and_offset;
    if (scale, offset) != (1.0, 0.0) {
        header.notes.extend(voids::strike_out_undeclared(&mut heights));
        grid::update(&mut heights, |_, _, value| (f64::from(value) * scale + offset) as f32);
        header.notes.push(note!(
            "Applied the file's scale of {} and offset of {}.",
            scale as f32,
            offset as f32
        ));
    }
    let survey = Survey { missing, notes: header.notes, ..Survey::new(Format::Bil, heights) };
    Ok(Decoded::Survey(match &header.placement {
        Some(placement) => survey.at(placement)?,
        None => survey,
    }))
}
