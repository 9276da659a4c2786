//! TIFF. Plain 8 and 16-bit files are pictures; floats, signed numbers and GeoTIFFs hold metres.

use std::io::{Cursor, Read, Seek};

use tiff::{
    ColorType,
    decoder::{Decoder, DecodingResult, Limits},
    tags::{ByteOrder, Tag},
};

use super::{
    Format, Input, ReadOptions, TerrainFile, damaged, geo,
    picture::{Pixels, check_claim},
    samples::{self, FirstRow},
};
use crate::{Error, MAX_SIDE, Result};

const PHOTOMETRIC_TAG: u16 = 262;
const PHOTOMETRIC_GREY: u16 = 1;
const PHOTOMETRIC_PALETTE: u16 = 3;
const KEY_MODEL_TYPE: u16 = 1024;
const KEY_PROJECTION: u16 = 3072;
const KEY_LINEAR_UNIT: u16 = 3076;
const KEY_VERTICAL_UNIT: u16 = 4099;
const MODEL_IN_DEGREES: u16 = 2;
const WEB_MERCATOR: u16 = 3857;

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
    let mut decoder = open(&mut *input.bytes, input.length)?;
    let size = check_claim(Format::Tiff, decoder.dimensions().map_err(failed)?, input.length)?;
    if decoder.find_tag_unsigned(Tag::PhotometricInterpretation).map_err(failed)?
        != Some(PHOTOMETRIC_PALETTE)
    {
        return decode(decoder, size, None, options);
    }
    let palette = decoder.get_tag_u16_vec(Tag::ColorMap).map_err(failed)?;
    let (order, directory) =
        (decoder.byte_order(), decoder.ifd_pointer().map_or(0, |pointer| pointer.0 as usize));
    let mut bytes = Vec::new();
    input.bytes.rewind()?;
    input.bytes.read_to_end(&mut bytes)?;
    relabel_as_grey(&mut bytes, order, directory);
    decode(open(Cursor::new(bytes), input.length)?, size, Some(&palette), options)
}

/// The decoder refuses palettes, but hands over the indices of a file that is labelled grey.
fn relabel_as_grey(bytes: &mut [u8], order: ByteOrder, directory: usize) {
    let word = |value: u16| {
        if order == ByteOrder::LittleEndian { value.to_le_bytes() } else { value.to_be_bytes() }
    };
    let is_big_tiff = bytes[2..4] == word(43);
    let (count_bytes, entry_bytes, value_at) = if is_big_tiff { (8, 20, 12) } else { (2, 12, 8) };
    let mut entries =
        bytes.get_mut(directory + count_bytes..).unwrap_or_default().chunks_exact_mut(entry_bytes);
    if let Some(entry) = entries.find(|entry| entry[..2] == word(PHOTOMETRIC_TAG)) {
        entry[value_at..value_at + 2].copy_from_slice(&word(PHOTOMETRIC_GREY));
    }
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
    Pixels { values: &values, channels, size, white }.into_terrain(Format::Tiff, None, options)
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

/// What the GeoTIFF tags say about the samples.
struct Place {
    cell_size: Option<(f32, f32)>,
    first_row: FirstRow,
    no_data: Option<f32>,
    metres_per_unit: f32,
}

impl Place {
    fn read<R: Read + Seek>(decoder: &mut Decoder<R>, size: (usize, usize)) -> Result<Self> {
        let keys = decoder.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
        let key = |id: u16| {
            keys.chunks_exact(4)
                .skip(1)
                .find(|entry| entry[0] == id && entry[1] == 0)
                .map(|entry| entry[3])
        };
        // 9002 and 9003 are the international and the survey foot.
        let metres_in =
            |unit: u16| if matches!(key(unit), Some(9002 | 9003)) { 0.3048 } else { 1.0 };
        let mut numbers = |tag| decoder.get_tag_f64_vec(tag).unwrap_or_default();
        let (scale, tie, matrix) = (
            numbers(Tag::ModelPixelScaleTag),
            numbers(Tag::ModelTiepointTag),
            numbers(Tag::ModelTransformationTag),
        );
        // The step from column to column, the step south from row to row, and the first row's northing.
        let steps = match (&scale[..], &tie[..], &matrix[..]) {
            (&[east, south, ..], &[_, row, _, _, northing, ..], _) => {
                Some((east, south, northing + row * south))
            }
            (&[east, south, ..], ..) => Some((east, south, 0.0)),
            (.., &[a, b, _, _, c, d, _, northing, ..]) => {
                Some((libm::hypot(a, c), libm::hypot(b, d).copysign(-d), northing))
            }
            _ => None,
        };
        let cell_size = steps.map(|(east, south, top)| {
            let (cell, middle) = ((east.abs(), south.abs()), top - south * size.1 as f64 / 2.0);
            if key(KEY_MODEL_TYPE) == Some(MODEL_IN_DEGREES) {
                return geo::degrees_to_metres(cell, middle);
            }
            // Web maps stretch their metres away from the equator.
            let stretch = if key(KEY_PROJECTION) == Some(WEB_MERCATOR) {
                libm::cosh(middle / 6_378_137.0)
            } else {
                1.0
            };
            let metres = metres_in(KEY_LINEAR_UNIT) / stretch;
            (cell.0 * metres, cell.1 * metres)
        });
        let no_data = decoder.get_tag_ascii_string(Tag::GdalNodata).ok();
        Ok(Self {
            cell_size: cell_size.map(geo::checked_cell_size).transpose()?,
            first_row: if steps.is_some_and(|(_, south, _)| south < 0.0) {
                FirstRow::South
            } else {
                FirstRow::North
            },
            no_data: no_data.and_then(|text| text.trim_matches(['\0', ' ']).parse().ok()),
            metres_per_unit: metres_in(KEY_VERTICAL_UNIT) as f32,
        })
    }

    fn into_terrain(
        self,
        numbers: DecodingResult,
        stride: usize,
        size: (usize, usize),
    ) -> Result<TerrainFile> {
        macro_rules! heights {
            ($($kind:ident),+) => {
                match numbers {
                    $(DecodingResult::$kind(values) => samples::decode(&values, stride, size, self.first_row, |pixel| self.metres(pixel[0] as f32)),)+
                    DecodingResult::F32(values) => samples::decode(&values, stride, size, self.first_row, |pixel| self.metres(pixel[0])),
                    DecodingResult::F16(values) => samples::decode(&values, stride, size, self.first_row, |pixel| self.metres(pixel[0].into())),
                }
            };
        }
        let mut file =
            TerrainFile::new(Format::Tiff, heights!(U8, U16, U32, U64, I8, I16, I32, I64, F64), 0)?;
        file.cell_size = self.cell_size;
        if self.metres_per_unit != 1.0 {
            file.notes.push("The heights are in feet, and were turned into metres.".into());
        }
        Ok(file)
    }

    fn metres(&self, value: f32) -> f32 {
        if Some(value) == self.no_data { f32::NAN } else { value * self.metres_per_unit }
    }
}
