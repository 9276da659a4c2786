//! The samples of one TIFF directory, in strips or tiles. Those are decoded in parallel, a few at a time.

use std::{
    io::SeekFrom,
    ops::Range,
    sync::{Mutex, PoisonError},
};

use rayon::prelude::*;

use super::{
    broken,
    codecs::{Codec, unsupported},
    tags::{Tags, tag},
};
use crate::{
    Result,
    base::grid,
    format::{ByteOrder, Format, Input, Rules, ends_too_soon, picture::check_claim},
};

/// Blocks are read until they unpack to about this much.
const BATCH_BYTES: usize = 8 << 20;
/// More bands are a hyperspectral picture, and no terrain.
const MOST_BANDS: usize = 64;
/// A tile may overhang a small picture, up to this many samples a side.
const LARGEST_OVERHANG: usize = 2048;
const IN_PLANES: u64 = 2;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Number {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy, PartialEq)]
enum Predictor {
    None,
    /// Each sample is stored less the one before it.
    Samples,
    /// A row's bytes are sorted by their weight, and each is stored less the one before it.
    FloatBytes,
}

pub(super) struct Raster {
    pub(super) size: (usize, usize),
    pub(super) bands: usize,
    pub(super) bits: usize,
    pub(super) number: Number,
    order: ByteOrder,
    codec: Codec,
    rules: Rules,
    predictor: Predictor,
    /// The bands that lie side by side in a block: all of them, or one.
    interleaved: usize,
    block_size: (usize, usize),
    /// Where each lies in the file. One that was left out is empty.
    blocks: Vec<Range<u64>>,
}

impl Raster {
    /// `None` if it is packed in a way that only pictures are. Whatever it claims is checked against the file's `length`.
    pub(super) fn of(tags: &Tags, length: u64, rules: Rules) -> Result<Option<Self>> {
        let (bits, bands) =
            [tag::BITS, tag::BANDS].map(|code| tags.whole(code).unwrap_or(1) as usize).into();
        let Some(codec) = Codec::of(tags.whole(tag::COMPRESSION).unwrap_or(1), bits)? else {
            return Ok(None);
        };
        let size =
            check_claim(Format::Tiff, (tags.side(tag::WIDTH)?, tags.side(tag::HEIGHT)?), length)?;
        let number = match (tags.whole(tag::NUMBER).unwrap_or(1), bits) {
            (1 | 4, 1..=16 | 32 | 64) => Number::Unsigned,
            (2, 8 | 16 | 32 | 64) => Number::Signed,
            (3, 16 | 32 | 64) => Number::Float,
            (5 | 6, _) => return Err(unsupported("complex numbers")),
            _ => return Err(unsupported(&format!("samples of {bits} bits"))),
        };
        if !(1..=MOST_BANDS).contains(&bands)
            || tags.wholes(tag::BITS).any(|other| other != bits as u64)
        {
            return Err(unsupported(&format!("{bands} bands, or bands of unlike sizes")));
        }
        let predictor = match tags.whole(tag::PREDICTOR).unwrap_or(1) {
            _ if matches!(codec, Codec::Stored | Codec::PackBits) => Predictor::None,
            1 => Predictor::None,
            2 if bits % 8 == 0 => Predictor::Samples,
            3 if number == Number::Float => Predictor::FloatBytes,
            other => return Err(unsupported(&format!("predictor {other}"))),
        };
        let (block_size, starts, lengths) = if tags.whole(tag::TILE_WIDTH).is_some() {
            (
                (tags.side(tag::TILE_WIDTH)? as usize, tags.side(tag::TILE_HEIGHT)? as usize),
                tag::TILE_STARTS,
                tag::TILE_LENGTHS,
            )
        } else {
            let rows = tags.side(tag::STRIP_ROWS).map_or(size.1, |rows| size.1.min(rows as usize));
            ((size.0, rows), tag::STRIP_STARTS, tag::STRIP_LENGTHS)
        };
        let blocks = tags
            .wholes(starts)
            .zip(tags.wholes(lengths))
            .map(|(start, length)| start..start.saturating_add(length));
        let interleaved = if tags.whole(tag::PLANES) == Some(IN_PLANES) { 1 } else { bands };
        let raster = Self {
            size,
            bands,
            bits,
            number,
            order: tags.order,
            codec,
            rules,
            predictor,
            interleaved,
            block_size,
            blocks: blocks.collect(),
        };
        raster.check_blocks(length).map(|()| Some(raster))
    }

    fn check_blocks(&self, length: u64) -> Result<()> {
        let is_sane = |block: usize, side: usize| block <= (2 * side).max(LARGEST_OVERHANG);
        if !is_sane(self.block_size.0, self.size.0)
            || !is_sane(self.block_size.1, self.size.1)
            || self.blocks.len() < self.in_a_plane() * self.bands / self.interleaved
        {
            return Err(broken("its strips or tiles do not fit its size"));
        }
        for (index, block) in self.blocks.iter().enumerate().filter(|(_, block)| !block.is_empty())
        {
            let needed = (self.window(index).1.len() * self.row_bytes()) as u64;
            if block.end > length {
                return Err(ends_too_soon(Format::Tiff));
            } else if needed > (block.end - block.start).saturating_mul(self.codec.most_gain()) {
                return Err(broken("a strip or a tile is too short"));
            }
        }
        Ok(())
    }

    /// The largest whole number that a sample holds.
    pub(super) fn white(&self) -> f32 {
        (u64::MAX >> (64 - self.bits)) as f32
    }

    fn across(&self) -> usize {
        self.size.0.div_ceil(self.block_size.0)
    }

    fn in_a_plane(&self) -> usize {
        self.across() * self.size.1.div_ceil(self.block_size.1)
    }

    fn row_bytes(&self) -> usize {
        (self.block_size.0 * self.interleaved * self.bits).div_ceil(8)
    }

    /// The columns and the rows of the picture that a block covers.
    fn window(&self, index: usize) -> (Range<usize>, Range<usize>) {
        let index = index % self.in_a_plane();
        let (x, y) =
            (index % self.across() * self.block_size.0, index / self.across() * self.block_size.1);
        (x..(x + self.block_size.0).min(self.size.0), y..(y + self.block_size.1).min(self.size.1))
    }

    /// The `wanted` bands side by side, in the file's order of rows. A block that was left out is NaN.
    pub(super) fn read(&self, input: &mut Input, wanted: Range<usize>) -> Result<Vec<f32>> {
        let (channels, per_plane) = (wanted.len(), self.in_a_plane());
        let mut values: Vec<f32> = grid::zeroed(self.size.0 * self.size.1 * channels);
        let planes = if self.interleaved == 1 { wanted.clone() } else { 0..1 };
        let batch = (BATCH_BYTES / (self.row_bytes() * self.block_size.1)).max(1);
        // Each block is put in place by the thread that decoded it.
        let strips = values.chunks_mut(self.size.0 * self.block_size.1 * channels);
        let (strips, mut packed): (Vec<_>, _) = (strips.map(Mutex::new).collect(), Vec::new());
        for plane in planes {
            let (bands, channel) = if self.interleaved == 1 {
                (0..1, plane - wanted.start)
            } else {
                (wanted.clone(), 0)
            };
            for first in (0..per_plane).step_by(batch) {
                let indices =
                    plane * per_plane + first..plane * per_plane + (first + batch).min(per_plane);
                let blocks = self.read_packed(input, indices.clone(), &mut packed)?;
                indices.into_par_iter().zip(blocks).try_for_each(
                    |(index, packed)| -> Result<()> {
                        let block = self.decode(index, packed, bands.clone())?;
                        let (columns, rows) = self.window(index);
                        let strip = strips[rows.start / self.block_size.1].lock();
                        let mut strip = strip.unwrap_or_else(PoisonError::into_inner);
                        let lines = strip.chunks_mut(self.size.0 * channels);
                        for (line, from) in
                            lines.zip(block.chunks_exact(columns.len() * bands.len()))
                        {
                            let to = &mut line[columns.start * channels + channel..];
                            if bands.len() == channels {
                                to[..from.len()].copy_from_slice(from);
                            } else {
                                to.iter_mut()
                                    .step_by(channels)
                                    .zip(from)
                                    .for_each(|(to, from)| *to = *from);
                            }
                        }
                        Ok(())
                    },
                )?;
            }
        }
        Ok(values)
    }

    /// Reads these blocks into one `buffer`, since fresh memory for each would take longer than reading it.
    fn read_packed<'a>(
        &self,
        input: &mut Input,
        indices: Range<usize>,
        buffer: &'a mut Vec<u8>,
    ) -> Result<Vec<&'a mut [u8]>> {
        // No packing doubles the size, so a block that claims more is read only that far.
        let most = 2 * self.row_bytes() * self.block_size.1 + 1024;
        let length = |block: &Range<u64>| ((block.end - block.start) as usize).min(most);
        let blocks = &self.blocks[indices];
        buffer.resize(blocks.iter().map(length).sum::<usize>().max(buffer.len()), 0);
        let mut rest = &mut buffer[..];
        let read = |block: &Range<u64>| {
            let bytes = rest.split_off_mut(..length(block)).expect("the buffer holds them all");
            if !bytes.is_empty() {
                input.bytes.seek(SeekFrom::Start(block.start))?;
                input.bytes.read_exact(bytes)?;
            }
            Ok(bytes)
        };
        blocks.iter().map(read).collect()
    }

    /// The samples of these `bands` of a block, without its overhang.
    fn decode(&self, index: usize, packed: &mut [u8], bands: Range<usize>) -> Result<Vec<f32>> {
        let (columns, rows) = self.window(index);
        let count = columns.len() * rows.len() * bands.len();
        if packed.is_empty() {
            return Ok(vec![f32::NAN; count]);
        }
        let mut unpacked;
        let bytes = if self.codec == Codec::Stored {
            packed
        } else {
            unpacked = vec![0; rows.len() * self.row_bytes()];
            let overhang = (self.block_size.1 - rows.len()) * self.row_bytes();
            self.codec.unpack(
                packed,
                &mut unpacked,
                (self.rules == Rules::Third).then_some(overhang),
            )?;
            &mut unpacked
        };
        let (mut values, mut row) = (Vec::with_capacity(count), Vec::new());
        if (self.number, self.bits, self.interleaved, self.predictor)
            == (Number::Float, 32, 1, Predictor::None)
        {
            // The commonest kind needs no untangling.
            values.resize(count, 0.0);
            for (bytes, row) in bytes.chunks(self.row_bytes()).zip(values.chunks_mut(columns.len()))
            {
                crate::format::numbers::Number::F32.decode(bytes, 1, self.order, row);
            }
            return Ok(values);
        }
        for bytes in bytes.chunks_exact_mut(self.row_bytes()).take(rows.len()) {
            self.split_row(bytes, &mut row);
            let row = &row[..columns.len() * self.interleaved];
            if bands.len() == self.interleaved {
                self.convert(row.iter().copied(), &mut values);
            } else {
                self.convert(
                    row.chunks_exact(self.interleaved)
                        .flat_map(|pixel| &pixel[bands.clone()])
                        .copied(),
                    &mut values,
                );
            }
        }
        Ok(values)
    }

    /// The bits of each sample in a row, with the predictor undone. Bits above the sample's own may be set.
    fn split_row(&self, bytes: &mut [u8], samples: &mut Vec<u64>) {
        let count = self.block_size.0 * self.interleaved;
        samples.clear();
        macro_rules! words {
            ($word:ty) => {{
                let words = bytes.as_chunks().0.iter();
                match self.order {
                    ByteOrder::Little => {
                        samples.extend(words.map(|&word| u64::from(<$word>::from_le_bytes(word))))
                    }
                    ByteOrder::Big => {
                        samples.extend(words.map(|&word| u64::from(<$word>::from_be_bytes(word))))
                    }
                }
            }};
        }
        match self.bits {
            _ if self.predictor == Predictor::FloatBytes => {
                accumulate(bytes, self.interleaved, u8::wrapping_add);
                samples.resize(count, 0);
                for weight in bytes.chunks_exact(count) {
                    samples
                        .iter_mut()
                        .zip(weight)
                        .for_each(|(sample, &byte)| *sample = *sample << 8 | u64::from(byte));
                }
            }
            8 => words!(u8),
            16 => words!(u16),
            32 => words!(u32),
            64 => words!(u64),
            bits => samples.extend((0..count).map(|at| {
                let window = (0..3).fold(0, |window, next| {
                    window << 8 | u64::from(*bytes.get(at * bits / 8 + next).unwrap_or(&0))
                });
                window >> (24 - bits - at * bits % 8)
            })),
        }
        if self.predictor == Predictor::Samples {
            accumulate(samples, self.interleaved, u64::wrapping_add);
        }
    }

    fn convert(&self, samples: impl Iterator<Item = u64>, values: &mut Vec<f32>) {
        let spare = 64 - self.bits;
        match (self.number, self.bits) {
            (Number::Float, 16) => {
                values.extend(samples.map(|bits| half::f16::from_bits(bits as u16).to_f32()))
            }
            (Number::Float, 32) => values.extend(samples.map(|bits| f32::from_bits(bits as u32))),
            (Number::Float, _) => values.extend(samples.map(|bits| f64::from_bits(bits) as f32)),
            (Number::Signed, _) => {
                values.extend(samples.map(|bits| ((bits << spare) as i64 >> spare) as f32))
            }
            (Number::Unsigned, _) => {
                values.extend(samples.map(|bits| (bits << spare >> spare) as f32))
            }
        }
    }
}

/// Adds to each value the one that lies `lag` before it.
fn accumulate<T: Copy + Default>(values: &mut [T], lag: usize, add: impl Fn(T, T) -> T) {
    for first in 0..lag {
        let mut sum = T::default();
        for value in values[first..].iter_mut().step_by(lag) {
            sum = add(sum, *value);
            *value = sum;
        }
    }
}
