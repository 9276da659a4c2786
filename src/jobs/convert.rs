//! Changing a terrain file's format, size or heights. A repair is such a change.

use std::path::PathBuf;

use anyhow::Result;

use super::{
    Observer, Refusal, Staging,
    load_steps::{LoadSteps, RegionSetup},
    terrain_files::{claim_terrains, notes_of, warn_if_beyond_opensim, write_terrains},
};
use crate::{
    Edits, Heightmap,
    analysis::Figures,
    base::note::Note,
    format::{self, Format, RawChannels, ReadOptions, WriteOptions},
    opensim::{
        Corners, DEFAULT_WATER, Location, check_region_size, is_region_size, nearest_region_size,
    },
};

/// A file, and the changes to make to it.
#[derive(Debug, Clone)]
pub(crate) struct Change {
    pub(crate) file: PathBuf,
    pub(crate) reading: ReadOptions,
    /// Their water level is worked out here.
    pub(crate) edits: Edits,
    /// Overrides the file's own.
    pub(crate) water: Option<f32>,
}

/// A file's terrain after its changes.
pub(crate) struct Changed {
    pub(crate) terrain: Heightmap,
    pub(crate) source_format: Format,
    /// The level that was given, or that the file holds.
    stated_water: Option<f32>,
    /// The level to show it with. A real sea lies at 0 m until the ground is made a model.
    pub(crate) shown_water: f32,
    /// The level that the land was made for.
    pub(crate) known_water: Option<f32>,
    /// Metres of real ground between its samples, if they are still the file's own.
    pub(crate) cell: Option<f32>,
    /// An archive's texture heights, while they still suit its water.
    pub(crate) corners: Option<Corners>,
    /// It is an archive that we dressed.
    pub(crate) dressing: Option<format::Dressing>,
    raw_channels: Option<RawChannels>,
    /// What the edits did.
    pub(crate) notes: Vec<Note>,
}

impl Changed {
    pub(crate) fn water(&self) -> f32 {
        self.stated_water.unwrap_or(DEFAULT_WATER)
    }
}

impl Change {
    pub(crate) fn apply(&self, observer: &dyn Observer) -> Result<Changed> {
        let reading =
            ReadOptions { holes_may_be_sea: self.edits.real_place, ..self.reading.clone() };
        let mut file = format::read(&self.file, &reading)?;
        observer.notes(std::mem::take(&mut file.typed_notes));
        if self.edits.stretch && !self.edits.real_place && file.cell_size.is_none() {
            observer.warn(
                by_flag!("--stretch has no effect: only real elevation data is ever trimmed.")
                    .into(),
            );
        }
        let stated_water = self.water.or(file.water);
        let water = stated_water.unwrap_or(DEFAULT_WATER);
        // A true model is set at the water, so it is made for that level.
        let is_a_model = self.edits.true_slopes || self.edits.real_place;
        let known_water = self.water.or(file.known_water()).or(is_a_model.then_some(water));
        let is_moved = is_a_model || self.edits.fit.is_some() || self.edits.shift != 0.0;
        let shown_water =
            if is_moved { water } else { self.water.unwrap_or_else(|| file.usual_water()) };
        let (source_format, raw_channels) = (file.format, file.raw_channels.take());
        let cell = file
            .cell_size
            .filter(|_| self.edits.size.is_none() && !is_a_model)
            .map(|(east, north)| (east * north).sqrt());
        let dressing = file.origin.dressing;
        let corners = file.corners.filter(|_| stated_water == file.water || dressing.is_some());
        let edited = Edits { water, ..self.edits.clone() }.apply(file)?;
        let (terrain, notes) = (edited.heightmap, edited.typed_notes);
        Ok(Changed {
            terrain,
            source_format,
            stated_water,
            shown_water,
            known_water,
            cell,
            corners,
            dressing,
            raw_channels,
            notes,
        })
    }
}

pub(crate) struct Convert {
    pub(crate) change: Change,
    pub(crate) terrains: Vec<PathBuf>,
    pub(crate) writing: WriteOptions,
    pub(crate) at: Option<Location>,
}

pub(crate) struct Converted {
    pub(crate) source_format: Format,
    pub(crate) size: (usize, usize),
    pub(crate) water: f32,
    pub(crate) figures: Figures,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) setup: RegionSetup,
    pub(crate) steps: Option<LoadSteps>,
}

impl Convert {
    pub(crate) fn run(&self, mut files: Staging, observer: &dyn Observer) -> Result<Converted> {
        let edits = &self.change.edits;
        edits.size.map_or(Ok(()), |(side, _)| check_region_size(side))?;
        claim_terrains(&self.terrains, &mut files, observer)?;
        let changed = self.change.apply(observer)?;
        let (terrain, water) = (&changed.terrain, changed.water());
        let (width, height) = (terrain.width(), terrain.height());
        let is_region = is_region_size(width, height);
        if !is_region && !edits.keep_size {
            let nearest = nearest_region_size(width.min(height));
            return Err(Refusal::NotARegion { width, height, nearest }.into());
        }
        observer.notes(changed.notes);
        let options = WriteOptions {
            water: changed.stated_water,
            raw_channels: changed.raw_channels,
            ..self.writing.clone()
        };
        let outputs = write_terrains(terrain, &self.terrains, &options, &mut files)?;
        let files = files.commit()?;
        observer.notes(notes_of(&outputs));
        let is_turned = !edits.flips.is_empty() || edits.quarter_turns % 4 != 0;
        if is_turned
            && options.raw_channels.is_some()
            && outputs.iter().any(|output| output.format == Format::LindenRaw)
        {
            observer.note(
                "Only the heights were turned or flipped. The RAW's parcels stay where they were.",
            );
        }

        let figures = Figures::of(terrain, water);
        warn_if_beyond_opensim(&figures, observer);
        let setup = RegionSetup { water: changed.known_water, textures: None, at: self.at };
        Ok(Converted {
            source_format: changed.source_format,
            size: (width, height),
            water,
            figures,
            files,
            setup,
            steps: LoadSteps::new(&outputs, width, setup).filter(|_| is_region),
        })
    }
}
