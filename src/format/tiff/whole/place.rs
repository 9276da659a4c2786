//! GeoTIFF: the size, direction and unit of a file's samples.

use std::io::{Read, Seek};

use tiff::{
    decoder::{Decoder, DecodingResult},
    tags::Tag,
};

use crate::{
    Result,
    format::{
        Format, TerrainFile, geo,
        samples::{self, FirstRow},
    },
};

const KEY_MODEL_TYPE: u16 = 1024;
const KEY_PROJECTION: u16 = 3072;
const KEY_LINEAR_UNIT: u16 = 3076;
const KEY_VERTICAL_UNIT: u16 = 4099;
const MODEL_IN_DEGREES: u16 = 2;
const WEB_MERCATOR: u16 = 3857;

/// What the GeoTIFF tags say about the samples.
pub(super) struct Place {
    pub(super) cell_size: Option<(f32, f32)>,
    first_row: FirstRow,
    no_data: Option<f32>,
    metres_per_unit: f32,
}

impl Place {
    pub(super) fn read<R: Read + Seek>(
        decoder: &mut Decoder<R>,
        size: (usize, usize),
    ) -> Result<Self> {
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

    pub(super) fn into_terrain(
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
            file.typed_notes.push("The heights are in feet, and were turned into metres.".into());
        }
        Ok(file)
    }

    fn metres(&self, value: f32) -> f32 {
        if Some(value) == self.no_data { f32::NAN } else { value * self.metres_per_unit }
    }
}
