//! Elevation data that has a place on a map, and may be one tile of many.

pub(super) mod mosaic;
mod projection;
mod system;

pub(super) use system::{MapUnit, System};

use super::{Format, ReadOptions, Rules, TerrainFile, voids};
use crate::{
    Result,
    base::{
        grid::{self, Grid},
        note::Note,
    },
    heightmap::is_hole,
};

/// Where a file's samples lie, in the units of its map.
#[derive(Debug, Clone)]
pub(super) struct Placement {
    pub(super) size: (usize, usize),
    /// The middle of the south-west sample, east and north.
    pub(super) first: [f64; 2],
    pub(super) step: (f64, f64),
    pub(super) system: System,
}

impl Placement {
    /// From the outer edges of its cells: west, east, south and north.
    pub(super) fn within(size: (usize, usize), edges: [f64; 4], system: System) -> Self {
        let [west, east, south, north] = edges;
        let step = ((east - west) / size.0 as f64, (north - south) / size.1 as f64);
        Self { size, first: [west + step.0 / 2.0, south + step.1 / 2.0], step, system }
    }

    fn middle_north(&self) -> f64 {
        self.first[1] + self.step.1 * (self.size.1 - 1) as f64 / 2.0
    }
}

/// Heights as the file holds them, with NaN in their holes.
pub(super) struct Survey {
    pub(super) format: Format,
    pub(super) heights: Grid,
    /// The holes that are the lost end of the file.
    pub(super) missing: usize,
    pub(super) cell_size: Option<(f32, f32)>,
    /// The metres in one unit of height, if the file tells.
    pub(super) own_unit: Option<f64>,
    pub(super) has_cells_in_feet: bool,
    /// The holes have been found, and the heights are in metres.
    pub(super) is_settled: bool,
    pub(super) notes: Vec<Note>,
}

/// What a reader makes of a file.
pub(super) enum Decoded {
    Survey(Survey),
    Terrain(Box<TerrainFile>),
}

impl From<TerrainFile> for Decoded {
    fn from(file: TerrainFile) -> Self {
        Self::Terrain(file.into())
    }
}

impl Survey {
    pub(super) fn new(format: Format, heights: Grid) -> Self {
        Self {
            format,
            heights,
            missing: 0,
            cell_size: None,
            own_unit: None,
            has_cells_in_feet: false,
            is_settled: false,
            notes: Vec::new(),
        }
    }

    pub(super) fn at(self, placement: &Placement) -> Result<Self> {
        self.on_map(&placement.system, placement.step, placement.middle_north())
    }

    /// Its cells are of this `step` in the `system`, around a place that lies `north` on its map.
    pub(super) fn on_map(mut self, system: &System, step: (f64, f64), north: f64) -> Result<Self> {
        self.cell_size = Some(system.cell_size(step, north, &mut self.notes)?);
        self.own_unit = self.own_unit.or(system.height_unit);
        self.has_cells_in_feet = system.is_in_feet();
        Ok(self)
    }

    fn scale(&mut self, metres: f64) {
        if metres != 1.0 {
            grid::update(&mut self.heights, |_, _, value| {
                if is_hole(value) { value } else { (f64::from(value) * metres) as f32 }
            });
        }
    }

    /// Finds the holes that are not declared, and applies the file's own unit unless the `options` give one.
    fn settle(&mut self, options: &ReadOptions) {
        if options.rules > Rules::First {
            self.notes.splice(..0, voids::strike_out_undeclared(&mut self.heights));
        }
        if options.unit.is_none() {
            self.notes.extend(unit_note(self.own_unit, self.has_cells_in_feet));
            self.scale(self.own_unit.unwrap_or(1.0));
        }
    }

    pub(super) fn into_terrain(mut self, options: &ReadOptions) -> Result<TerrainFile> {
        if !self.is_settled {
            self.settle(options);
        }
        if options.holes_may_be_sea && self.missing == 0 {
            self.notes.extend(voids::flood_if_coastal(&mut self.heights));
        }
        let mut file = TerrainFile::new(self.format, self.heights, self.missing)?;
        file.typed_notes.extend(self.notes);
        file.cell_size = self.cell_size;
        file.origin.has_its_unit = self.is_settled;
        file.origin.unit_in_doubt =
            self.has_cells_in_feet && self.own_unit.is_none() && options.unit.is_none();
        Ok(file)
    }
}

/// What to say of heights whose own unit is so many `metres`, if they have one.
pub(super) fn unit_note(metres: Option<f64>, has_cells_in_feet: bool) -> Option<Note> {
    match metres {
        None => has_cells_in_feet.then(|| {
            note!("The cells are in feet, and the file does not say what its heights are in. Took them as metres")
                + by_flag!("; if they are feet too, add --in-unit feet.")
        }),
        Some(1.0) => None,
        Some(0.30..0.31) => Some("The heights are in feet, and were turned into metres.".into()),
        Some(metres) => {
            Some(note!("The heights are in units of {} m, and were turned into metres.", metres as f32))
        }
    }
}
