//! GeoTIFF: the size and direction of a file's cells, and the units that its coordinate system has.

use super::{
    feet_systems::{IN_FEET, IN_SURVEY_FEET},
    tags::{Tags, tag},
};
use crate::{
    Flip, Result,
    base::note::Note,
    format::{
        HeightUnit, geo,
        survey::{MapUnit, Placement, System},
    },
};

const KEY_MODEL_TYPE: u64 = 1024;
const KEY_RASTER_TYPE: u64 = 1025;
const KEY_PROJECTION: u64 = 3072;
const KEY_CONVERSION: u64 = 3074;
const KEY_LINEAR_UNIT: u64 = 3076;
const KEY_LINEAR_UNIT_SIZE: u64 = 3077;
const KEY_VERTICAL_SYSTEM: u64 = 4096;
const KEY_VERTICAL_UNIT: u64 = 4099;
const MODEL_PROJECTED: u64 = 1;
const MODEL_IN_DEGREES: u64 = 2;
const SAMPLES_ARE_POINTS: u64 = 2;
const USER_DEFINED: u64 = 32767;
/// Web Mercator, its older code, and World Mercator.
const MERCATORS: [u64; 3] = [3857, 3785, 3395];
/// A grid that is turned by less than this many degrees counts as north up.
const LEAST_TURN: f64 = 1.0;

#[derive(Default)]
pub(super) struct Place {
    pub(super) cell_size: Option<(f32, f32)>,
    /// `None` too if it is turned, or does not tell its corner.
    pub(super) placement: Option<Placement>,
    /// What turns the file's rows, read with the first one north, the right way round.
    pub(super) flips: Vec<Flip>,
    pub(super) height_unit: Option<HeightUnit>,
    pub(super) has_cells_in_feet: bool,
    pub(super) notes: Vec<Note>,
}

fn unit_of(code: u64) -> Option<HeightUnit> {
    match code {
        9001 => Some(HeightUnit::Metres),
        9002 | 9005 | 9095 => Some(HeightUnit::Feet),
        9003 => Some(HeightUnit::SurveyFeet),
        _ => None,
    }
}

pub(in crate::format) fn unit_of_system(code: u64) -> Option<HeightUnit> {
    let is_in = |codes: &[u16]| codes.binary_search(&(code as u16)).is_ok();
    match code {
        0 | USER_DEFINED.. => None,
        _ if is_in(IN_FEET) => Some(HeightUnit::Feet),
        _ if is_in(IN_SURVEY_FEET) => Some(HeightUnit::SurveyFeet),
        _ => Some(HeightUnit::Metres),
    }
}

impl Place {
    pub(super) fn of(tags: &Tags, size: (usize, usize)) -> Result<Self> {
        let keys: Vec<u64> = tags.wholes(tag::GEO_KEYS).collect();
        let key_in = |id, home| {
            keys.chunks_exact(4)
                .skip(1)
                .find(|entry| entry[0] == id && entry[1] == home)
                .map(|entry| entry[3])
        };
        let key = |id| key_in(id, 0);
        let unit = |own, system| {
            key(own).and_then(unit_of).or_else(|| key(system).and_then(unit_of_system))
        };
        let mut place =
            Self { height_unit: unit(KEY_VERTICAL_UNIT, KEY_VERTICAL_SYSTEM), ..Self::default() };

        let [scale, tie, matrix] =
            [tag::PIXEL_SCALE, tag::TIE_POINT, tag::TRANSFORM].map(|code| tags.numbers(code));
        let mut is_placed = tie.len() >= 6;
        // The step from column to column, the step south from row to row, and the first sample's place.
        let (east, south, corner) = match (&scale[..], &tie[..], &matrix[..]) {
            (&[east, south, ..], &[column, row, _, x, y, ..], _) => {
                (east, south, [x - column * east, y + row * south])
            }
            (&[east, south, ..], ..) => (east, south, [0.0; 2]),
            (.., &[a, b, _, x, c, d, _, y, ..]) => {
                let turn = libm::atan(c / a).to_degrees();
                is_placed = (b, c) == (0.0, 0.0);
                if turn.abs() >= LEAST_TURN {
                    place.notes.push(note!("The file's rows are turned {:.0} degrees from the compass, and were taken as they lie.", turn.abs()));
                }
                (libm::hypot(a, c).copysign(a), libm::hypot(b, d).copysign(-d), [x, y])
            }
            _ => return Ok(place),
        };
        place.flips.extend(
            (south < 0.0)
                .then_some(Flip::NorthSouth)
                .into_iter()
                .chain((east < 0.0).then_some(Flip::EastWest)),
        );
        let (cell, middle) = ((east.abs(), south.abs()), corner[1] - south * size.1 as f64 / 2.0);
        let is_unnamed = !matches!(key(KEY_MODEL_TYPE), Some(MODEL_PROJECTED | MODEL_IN_DEGREES))
            && key(KEY_PROJECTION).is_none();
        let seems_degrees =
            is_unnamed && geo::seem_degrees(cell.0, middle) && corner[0].abs() <= 360.0;
        if seems_degrees {
            place.notes.push(note!(
                "The file names no coordinate system. Took its cell size, {}, to be in degrees.",
                cell.0 as f32
            ));
        }
        let map_unit = if seems_degrees || key(KEY_MODEL_TYPE) == Some(MODEL_IN_DEGREES) {
            MapUnit::Degrees
        } else {
            let own_size = key_in(KEY_LINEAR_UNIT_SIZE, tag::GEO_NUMBERS.into())
                .and_then(|at| tags.numbers(tag::GEO_NUMBERS).get(at as usize).copied());
            let metres = own_size
                .or(unit(KEY_LINEAR_UNIT, KEY_PROJECTION).map(HeightUnit::in_metres))
                .unwrap_or(1.0);
            match key(KEY_PROJECTION) {
                Some(code) if MERCATORS.contains(&code) => MapUnit::Mercator(metres),
                _ => MapUnit::projected(metres, &tags.text(tag::GEO_TEXT).to_lowercase()),
            }
        };
        // A system with no code is told by its figures.
        let identity = key(KEY_PROJECTION).map(|code| match code {
            USER_DEFINED => {
                format!("{:?} {:?}", key(KEY_CONVERSION), tags.numbers(tag::GEO_NUMBERS))
            }
            code => code.to_string(),
        });
        let system = System::new(map_unit, identity);
        place.cell_size = Some(system.cell_size(cell, middle, &mut place.notes)?);
        place.has_cells_in_feet = system.is_in_feet();
        let inset = if key(KEY_RASTER_TYPE) == Some(SAMPLES_ARE_POINTS) { 0.0 } else { 0.5 };
        let lowest = |start: f64, step: f64, count: usize| {
            start + inset * step + step.min(0.0) * (count - 1) as f64
        };
        let first = [lowest(corner[0], east, size.0), lowest(corner[1], -south, size.1)];
        place.placement = is_placed.then_some(Placement { size, first, step: cell, system });
        Ok(place)
    }
}
