//! What a map's coordinates measure, and so the size of a cell on the ground.

use crate::{
    Result,
    base::note::Note,
    format::{HeightUnit, geo},
};

/// The names that programs give to Web Mercator.
const MERCATOR_NAMES: [&str; 4] =
    ["pseudo-mercator", "web_mercator", "mercator_auxiliary_sphere", "popular visualisation"];
const EARTH_RADIUS: f64 = 6_378_137.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::format) enum MapUnit {
    /// The size of the cells must tell.
    Unstated,
    Degrees,
    /// Of so many metres.
    Length(f64),
    /// The same, but stretched away from the equator, as on web maps.
    Mercator(f64),
}

#[derive(Debug, Clone)]
pub(in crate::format) struct System {
    pub(in crate::format) unit: MapUnit,
    /// The same for two files of one format that lie on the same map.
    pub(in crate::format) identity: Option<String>,
    /// The metres in one unit of height.
    pub(in crate::format) height_unit: Option<f64>,
    pub(in crate::format) notes: Vec<Note>,
}

impl MapUnit {
    /// `name` is that of the projection, in lower case.
    pub(in crate::format) fn projected(metres: f64, name: &str) -> Self {
        let is_mercator = MERCATOR_NAMES.iter().any(|known| name.contains(known));
        if is_mercator { Self::Mercator(metres) } else { Self::Length(metres) }
    }

    /// The metres in a unit, by the names that surveys give it.
    pub(in crate::format) fn metres_in(name: &str) -> Option<f64> {
        let name = name.trim().to_lowercase();
        let is_feet = ["foot", "feet", "ft"].iter().any(|word| name.contains(word));
        match name.trim_end_matches('s').replace("meter", "metre").as_str() {
            _ if is_feet && (name.contains("us") || name.contains("survey")) => {
                Some(HeightUnit::SurveyFeet.in_metres())
            }
            _ if is_feet => Some(HeightUnit::Feet.in_metres()),
            "km" | "kilometre" => Some(1000.0),
            "m" | "metre" => Some(1.0),
            "dm" | "decimetre" => Some(0.1),
            "cm" | "centimetre" => Some(0.01),
            "mm" | "millimetre" => Some(0.001),
            _ => None,
        }
    }
}

impl System {
    pub(in crate::format) fn new(unit: MapUnit, identity: Option<String>) -> Self {
        Self { unit, identity, height_unit: None, notes: Vec::new() }
    }

    pub(in crate::format) fn unstated() -> Self {
        Self::new(MapUnit::Unstated, None)
    }

    pub(in crate::format) fn is_in_feet(&self) -> bool {
        matches!(self.unit, MapUnit::Length(0.30..0.31) | MapUnit::Mercator(0.30..0.31))
    }

    /// The unit, or else the likely one for cells of this `step` that lie so far `north`.
    pub(super) fn likely_unit(&self, step: f64, north: f64) -> MapUnit {
        match self.unit {
            MapUnit::Unstated if geo::seem_degrees(step, north) => MapUnit::Degrees,
            MapUnit::Unstated => MapUnit::Length(1.0),
            stated => stated,
        }
    }

    /// The metres east and north in a cell of this `step`, which lies so far `north` on the map.
    pub(in crate::format) fn cell_size(
        &self,
        step: (f64, f64),
        north: f64,
        notes: &mut Vec<Note>,
    ) -> Result<(f32, f32)> {
        notes.extend(self.notes.iter().cloned());
        geo::checked_cell_size(match self.likely_unit(step.0, north) {
            MapUnit::Length(metres) => (step.0 * metres, step.1 * metres),
            MapUnit::Mercator(metres) => {
                let stretch = libm::cosh(north / EARTH_RADIUS);
                notes.push(note!(
                    "The cells are in Mercator's metres, which here are {:.2} m on the ground.",
                    1.0 / stretch
                ));
                (step.0 * (metres / stretch), step.1 * (metres / stretch))
            }
            MapUnit::Degrees | MapUnit::Unstated => {
                if self.unit == MapUnit::Unstated {
                    notes.push(note!("Took the cell size, {}, to be in degrees.", step.0 as f32));
                }
                geo::degrees_to_metres(step, north)
            }
        })
    }
}
