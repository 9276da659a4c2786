//! TIFF through the `tiff` crate, which decodes a picture whole. Version 1 recipes were saved with this reading, so
//! it must not change. It also serves the fax and JPEG compressions.

mod directory;
mod place;

use std::io::{Cursor, Read, Seek};

use tiff::{
    ColorType,
    decoder::{Decoder, DecodingResult, Limits},
    tags::Tag,
};

use crate::{
    Error, MAX_SIDE, Result,
    format::{
        Format, Input, ReadOptions, TerrainFile, damaged,
        picture::{Pixels, check_claim},
    },
};
use directory::Directory;
use place::Place;

const PHOTOMETRIC_PALETTE: u16 = 3;

fn failed(error: tiff::TiffError) -> Error {
    damaged(Format::Tiff, &error)
}

fn open<R: Read + Seek>(bytes: R, length: u64) -> Result<Decoder<R>> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size =
        (length as usize).saturating_mul(10_000).min(8 * MAX_SIDE * MAX_SIDE);
    limits.intermediate_buffer_size = length as usize;
    Ok(Decoder::new(bytes).map_err(failed)?.with_limits(limits))
}

pub(super) fn read(input: &mut Input, options: &ReadOptions) -> Result<TerrainFile> {
    let directory = Directory::read(input)?;
    input.bytes.rewind()?;
    let mut decoder = open(&mut *input.bytes, input.length)?;
    let size = check_claim(Format::Tiff, decoder.dimensions().map_err(failed)?, input.length)?;
    if decoder.find_tag_unsigned(Tag::PhotometricInterpretation).map_err(failed)?
        != Some(PHOTOMETRIC_PALETTE)
    {
        return decode(decoder, size, None, options);
    }
    let palette = decoder.get_tag_u16_vec(Tag::ColorMap).map_err(failed)?;
    let mut bytes = Vec::new();
    input.bytes.rewind()?;
    input.bytes.read_to_end(&mut bytes)?;
    directory.relabel_as_grey(&mut bytes);
    decode(open(Cursor::new(bytes), input.length)?, size, Some(&palette), options)
}

fn decode<R: Read + Seek>(
    mut decoder: Decoder<R>,
    size: (usize, usize),
    palette: Option<&[u16]>,
    options: &ReadOptions,
) -> Result<TerrainFile> {
    let (bits, channels) = match decoder.colortype().map_err(failed)? {
        ColorType::Gray(bits) => (bits, 1),
        ColorType::GrayA(bits) | ColorType::Multiband { bit_depth: bits, num_samples: 2 } => {
            (bits, 2)
        }
        ColorType::RGB(bits) => (bits, 3),
        ColorType::RGBA(bits) => (bits, 4),
        other => {
            return Err(Error::Unreadable(format!(
                "simterra cannot read TIFF colours of the kind {other:?}. Save it as grey or RGB"
            )));
        }
    };
    let place = Place::read(&mut decoder, size)?;
    let mut decoded = DecodingResult::U8(Vec::new());
    let is_planar = decoder.read_image_to_buffer(&mut decoded).map_err(failed)?.planes > 1;
    let is_survey =
        place.cell_size.is_some() && channels == 1 && palette.is_none() && options.range.is_none();
    let shades = match decoded {
        DecodingResult::U8(bytes) if !is_survey && bits <= 8 => {
            unpack(&bytes, bits.into(), size.0 * channels)
        }
        DecodingResult::U16(shades) if !is_survey => shades,
        numbers => return place.into_terrain(numbers, if is_planar { 1 } else { channels }, size),
    };
    let pixels = size.0 * size.1;
    if shades.len() < pixels * channels {
        return Err(Error::Unreadable(
            "this TIFF is damaged: it has fewer pixels than it says. Save it again".into(),
        ));
    }
    let shade = |pixel: usize, channel: usize| {
        shades[if is_planar { channel * pixels + pixel } else { pixel * channels + channel }]
    };
    let (values, channels, white): (Vec<u16>, _, _) = match palette {
        Some(palette) => {
            let colour = |index: u16, channel: usize| {
                palette
                    .get(channel * (palette.len() / 3) + usize::from(index))
                    .copied()
                    .unwrap_or(0)
            };
            ((0..3 * pixels).map(|at| colour(shade(at / 3, 0), at % 3)).collect(), 3, 65535.0)
        }
        None => (
            (0..channels * pixels).map(|at| shade(at / channels, at % channels)).collect(),
            channels,
            ((1u32 << bits) - 1) as f32,
        ),
    };
    Pixels { values: &values, channels, size, white, turn: None, is_lossy: true }.into_terrain(
        Format::Tiff,
        None,
        options,
    )
}

/// One value for each sample of up to 8 bits. Every row starts on a new byte.
fn unpack(bytes: &[u8], bits: usize, row_samples: usize) -> Vec<u16> {
    let sample = |row: &[u8], at: usize| {
        let pair = u16::from_be_bytes([
            row[at * bits / 8],
            row.get(at * bits / 8 + 1).copied().unwrap_or(0),
        ]);
        pair << (at * bits % 8) >> (16 - bits)
    };
    let rows = bytes.chunks_exact((row_samples * bits).div_ceil(8).max(1));
    rows.flat_map(|row| (0..row_samples).map(move |at| sample(row, at))).collect()
}
