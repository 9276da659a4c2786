//! Binary Terrain, `.bt`: a header of 256 bytes, then columns from the west, each from the south.

use byteorder::{ByteOrder as _, LittleEndian as Little};

use super::{
    ByteOrder, Format, HeightUnit, Input, ends_too_soon,
    numbers::Number,
    samples::turn_into_rows,
    survey::{MapUnit, Placement, Survey, System},
};
use crate::{Error, Result, base::grid, heightmap::check_size};

const HEADER_BYTES: usize = 256;
const NO_DATA: f32 = -32768.0;
/// Columns that are turned into rows together.
const BAND: usize = 128;

struct Header {
    number: Number,
    placement: Placement,
    /// The metres in one unit of height.
    unit: Option<f64>,
}

impl Header {
    fn read(input: &mut Input) -> Result<Self> {
        let mut head = [0; HEADER_BYTES];
        input.bytes.read_exact(&mut head)?;
        let short = |at: usize| Little::read_i16(&head[at..]);
        let size = (Little::read_u32(&head[10..]) as usize, Little::read_u32(&head[14..]) as usize);
        let number = match (head.starts_with(b"binterr1."), short(18), short(20)) {
            (true, 2, 0) => Number::I16,
            (true, 4, 0) => Number::I32,
            (true, 4, 1) => Number::F32,
            _ => {
                return Err(Error::Unreadable(
                    "this is no Binary Terrain of version 1.1 to 1.3. Save it again".into(),
                ));
            }
        };
        check_size(size.0, size.1)?;
        if input.length < (HEADER_BYTES + size.0 * size.1 * number.bytes()) as u64 {
            return Err(ends_too_soon(Format::Bt));
        }
        let edges = [28, 36, 44, 52].map(|at| Little::read_f64(&head[at..]));
        let map_unit = match short(22) {
            0 if edges.iter().all(|degrees| degrees.abs() <= 360.0) => MapUnit::Degrees,
            2 => MapUnit::Length(HeightUnit::Feet.in_metres()),
            3 => MapUnit::Length(HeightUnit::SurveyFeet.in_metres()),
            _ => MapUnit::Unstated,
        };
        let zone = Some(short(24)).filter(|&zone| zone != 0).map(|zone| zone.to_string());
        let system = System::beside(input, System::new(map_unit, zone));
        // Only version 1.3 has a scale, and 0 there means 1.
        let scale = Some(Little::read_f32(&head[62..]))
            .filter(|scale| head[9] >= b'3' && (1e-6..1e6).contains(scale));
        Ok(Self {
            number,
            placement: Placement::within(size, edges, system),
            unit: scale.map(f64::from),
        })
    }
}

pub(super) fn placement(input: &mut Input) -> Result<Placement> {
    Ok(Header::read(input)?.placement)
}

pub(super) fn read(input: &mut Input) -> Result<Survey> {
    let Header { number, placement, unit } = Header::read(input)?;
    let (width, height) = placement.size;
    let mut heights = grid::zeros(width, height);
    let (column_bytes, mut bytes) = (height * number.bytes(), Vec::new());
    for west in (0..width).step_by(BAND) {
        let count = BAND.min(width - west);
        bytes.resize(count * column_bytes, 0);
        input.bytes.read_exact(&mut bytes)?;
        turn_into_rows(&mut heights, west, count, |column, south, part| {
            number.decode(
                &bytes[column * column_bytes + south * number.bytes()..],
                1,
                ByteOrder::Little,
                part,
            );
            part.iter_mut()
                .for_each(|value| *value = if *value == NO_DATA { f32::NAN } else { *value });
        });
    }
    // A scale of 1 is written whatever the heights are in, so it leaves the doubt about a map in feet.
    Survey { own_unit: unit.filter(|&metres| metres != 1.0), ..Survey::new(Format::Bt, heights) }
        .at(&placement)
}
