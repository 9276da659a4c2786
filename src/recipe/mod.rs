//! A recipe: every setting that decides a terrain, the presets, and their TOML form.

mod dressing;
mod existing;
mod generator;
mod idle;
mod input_file;
mod kept_builds;
mod key;
mod keys;
mod listing;
mod presets;
mod reader;
mod sides;
mod steps;
mod stroke;
mod tool;
mod value;
mod writer;

pub use dressing::{Climate, Dressing};
pub(crate) use existing::{
    EstateRegion, Existing, Fate, Holdings, KeptLand, KeptTextures, PresentLand,
};
pub(crate) use generator::{Generator, Landform, V1Shape};
pub(crate) use input_file::OLD_READING;
#[cfg(feature = "studio")]
pub(crate) use input_file::checksum_of;
pub use input_file::{InputFile, Neighbours, SourceKind};
pub use kept_builds::KeptBuilds;
pub(crate) use key::{Key, Unit};
pub(crate) use keys::{DRESSING_SECTION, VERSION};
pub(crate) use listing::Setting;
pub use presets::Preset;
pub use sides::Sides;
pub use steps::{Beds, Coast, Erosion, Form, Outline, Pad, Relief, Rock};
pub(crate) use stroke::MOST_POINTS_IN_A_STROKE;
pub use stroke::Stroke;
pub(crate) use tool::USUAL_PLOTS;
pub use tool::{RoadSurface, StreetSides, Tool};

use crate::{
    Engine, Error, Result,
    base::{error::check_range, note::Cure},
    edit::EXAGGERATIONS,
    opensim::check_region_size,
};

/// Metres of water that a sea side has at least.
const SEA_SIDE_DEPTH: f32 = 2.0;

/// Everything that decides a terrain. The same recipe gives the same bits on every machine.
///
/// Start from [`Recipe::new`] and change the fields.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Recipe {
    /// The preset that the settings started from. Changing it changes no other field.
    pub preset: Preset,
    /// Each seed gives other land of the same kind.
    pub seed: u64,
    /// The side of the region in metres: a multiple of 256, up to 4096.
    pub size: usize,
    /// The water level in metres.
    pub water: f32,
    /// The deepest point in metres, or `None` for a natural depth.
    pub min_height: Option<f32>,
    /// The highest point in metres, or `None` for the height that the slopes reach by themselves.
    pub max_height: Option<f32>,
    /// The fractal that the land is made from.
    pub engine: Engine,
    /// Where land meets water.
    pub coast: Coast,
    /// Where the land is steep, and where it is flat.
    pub relief: Relief,
    /// How rivers cut the land.
    pub erosion: Erosion,
    /// The rock under the land.
    pub rock: Rock,
    /// No land is steeper than this many degrees, or `None` for no limit.
    pub max_slope: Option<f32>,
    /// Where the easing for `max_slope` would miss it needlessly, or leave walls or spikes, a stricter one is used.
    /// Any other land is the same with or without this.
    pub strict_slope: bool,
    /// Bumps narrower than about this many metres are smoothed away.
    pub smooth: f32,
    /// The number of level steps that the land climbs in, or 0 for none.
    pub terraces: u32,
    /// Level places to build.
    pub pads: Vec<Pad>,
    /// A sketch or heightmap that takes the engine's place. See [`Recipe::grow_from`].
    pub source: Option<InputFile>,
    /// What `source` is, or `None` to tell from its look.
    pub source_kind: Option<SourceKind>,
    /// `source` is a terrain whose heights are taken exactly as they are read, with any terraces that they have.
    pub source_as_it_is: bool,
    /// `source`, taken as it is, is the region's present ground. Its borders stay, and are not fitted to the neighbours.
    pub source_is_own_ground: bool,
    /// `source` is real elevation data, and becomes a scale model. See [`crate::Edits::real_place`].
    pub source_is_a_real_place: bool,
    /// That model's hills are so many times as tall as in a true one.
    pub source_exaggeration: f32,
    /// `source` is a drawing that keeps its proportions, and is not stretched to fill the land.
    pub source_keeps_its_shape: bool,
    /// Existing regions whose ground this one continues.
    pub neighbours: Neighbours,
    /// How many metres from a neighbour its ground has faded into this region's own.
    pub blend: f32,
    /// Painted and sculpted changes, in their order.
    pub edits: Vec<Stroke>,
    /// Builds whose ground nothing moves.
    pub kept_builds: Option<KeptBuilds>,
    /// Pads, levelled sites, roads and the borders with neighbours resist later edits.
    pub protect: bool,
    /// Ground textures, plants, rocks and a landing point.
    pub dressing: Dressing,
    pub(crate) existing: Existing,
    /// A road that cannot keep its grade fails, as it did in the first releases. No recipe file holds this.
    pub(crate) refuses_steep_roads: bool,
}

impl Recipe {
    /// Makes `file` the source of the land. The file then decides the share of land too.
    pub fn grow_from(&mut self, file: InputFile) {
        self.source = Some(file);
        self.coast.land = None;
    }

    /// Makes these `sides` open water. The share of land is then left to suit them.
    pub fn open_to_sea(&mut self, sides: Sides) {
        (self.coast.sea, self.coast.land) = (Some(sides), None);
    }

    /// The sides that are open water.
    pub(crate) fn sea(&self) -> Sides {
        self.coast.sea()
    }

    /// Whether its land is known to be a file's own heights.
    pub(crate) fn reworks_a_file(&self) -> bool {
        self.source.is_some() && self.told_source_kind() == Some(SourceKind::Terrain)
    }

    pub(crate) fn has_its_own_ground(&self) -> bool {
        self.source.is_some() && self.source_is_own_ground
    }

    /// What the source is, unless that is left to its look.
    pub(crate) fn told_source_kind(&self) -> Option<SourceKind> {
        self.source_kind
            .or((self.source_as_it_is || self.source_is_a_real_place)
                .then_some(SourceKind::Terrain))
    }

    /// A copy that costs little, however many edits there are.
    pub(crate) fn without_edits(&self) -> Self {
        Self {
            engine: self.engine.clone(),
            coast: self.coast.clone(),
            relief: self.relief.clone(),
            erosion: self.erosion.clone(),
            rock: self.rock.clone(),
            pads: self.pads.clone(),
            source: self.source.clone(),
            neighbours: self.neighbours.clone(),
            edits: Vec::new(),
            kept_builds: self.kept_builds.clone(),
            dressing: self.dressing.clone(),
            existing: self.existing.clone(),
            ..*self
        }
    }

    /// The earliest recipe version that can hold it.
    pub(crate) fn version(&self) -> u32 {
        let unused = Self::new(Preset::Island, 0).settings();
        let settings = self.settings().into_iter().zip(unused);
        let used = settings
            .filter(|(setting, unused)| setting.value != unused.value)
            .map(|(setting, _)| setting.key.since);
        let files = self.source.iter().chain(self.neighbours.iter().map(|(_, file)| file));
        let files = files.chain(self.kept_builds.iter().map(|kept| &kept.archive));
        let has_files_of_version_2 =
            self.neighbours.iter().any(|(side, _)| self.neighbours.offset(side).is_some())
                || self.kept_builds.is_some();
        let has_a_new_kind_of_source =
            self.source_as_it_is || self.source_is_a_real_place || self.source_keeps_its_shape;
        let has_keys_of_version_3 = (self.source.is_some() && has_a_new_kind_of_source)
            || !self.existing.is_nothing()
            || self.kept_builds.as_ref().is_some_and(|kept| kept.own_water);
        used.chain([self.preset.since(), self.coast.outline.since()])
            .chain(self.source_kind.map(SourceKind::since))
            .chain(self.edits.iter().map(Stroke::since))
            .chain(files.map(InputFile::since))
            .chain(has_files_of_version_2.then_some(2))
            .chain(has_keys_of_version_3.then_some(3))
            .fold(1, u32::max)
    }

    /// Whether more than heights comes of it: a climate, parcels, road surfaces or water above the sea.
    pub(crate) fn is_dressed(&self) -> bool {
        self.has_assets() || self.has_plots()
    }

    /// Whether it gets textures or objects. Parcels are neither.
    pub(crate) fn has_assets(&self) -> bool {
        self.dressing.is_on() || self.edits.iter().any(Stroke::has_objects)
    }

    pub(crate) fn has_plots(&self) -> bool {
        self.edits.iter().any(|stroke| stroke.tool.makes_plots())
    }

    /// The files that it names.
    pub(crate) fn files_mut(&mut self) -> impl Iterator<Item = &mut InputFile> {
        let archive = self.kept_builds.iter_mut().map(|kept| &mut kept.archive);
        let existing = self.existing.presents_mut().map(|present| &mut present.file);
        self.source.iter_mut().chain(self.neighbours.files_mut()).chain(archive).chain(existing)
    }

    /// Checks every setting. [`crate::generate`] does this first.
    pub fn validate(&self) -> Result<()> {
        check_region_size(self.size)?;
        self.settings().iter().try_for_each(Setting::check_range)?;
        if let Some((min, max)) =
            self.min_height.zip(self.max_height).filter(|(min, max)| min >= max)
        {
            return Err(Error::setting(
                "min_height",
                format!("must be below the maximum height, but {min} is not below {max}"),
            ));
        }
        self.coast.validate()?;
        self.neighbours.validate()?;
        self.dressing.validate()?;
        self.check_features()?;
        if let Some(kind) =
            self.source_kind.filter(|&kind| self.source_as_it_is && kind != SourceKind::Terrain)
        {
            return Err(Error::setting(
                "as_it_is",
                format!(
                    "is for a file of heights, and this one is taken as {kind}. Take it as terrain, or leave as_it_is out"
                ),
            ));
        }
        if self.has_its_own_ground() && !self.source_as_it_is {
            return Err(Error::setting("own_ground", "needs the line as_it_is = true beside it"));
        }
        self.check_real_place()?;
        self.pads.iter().try_for_each(Pad::validate)?;
        stroke::validate_all(&self.edits)?;
        self.check_existing()
    }

    fn check_real_place(&self) -> Result<()> {
        check_range("exaggerate", self.source_exaggeration, EXAGGERATIONS)?;
        let is_a_drawing = self.source_kind.is_some_and(|kind| kind != SourceKind::Terrain);
        match self.source_is_a_real_place {
            true if is_a_drawing || self.source_as_it_is => Err(Error::setting(
                "real_place",
                "is for elevation data, and cannot go with a drawing or with heights that are taken as they are",
            )),
            false if self.source_exaggeration != 1.0 => Err(Error::setting(
                "exaggerate",
                note!("is for a real place, so it needs ") + Cure::Setting("real_place"),
            )),
            _ => Ok(()),
        }
    }

    /// Refuses settings of version 2 that cannot hold together with the rest.
    fn check_features(&self) -> Result<()> {
        let features = [
            ("sea", self.coast.sea.is_some()),
            ("cliffs", self.coast.cliffs > 0.0),
            ("streams", self.erosion.streams > 0.0),
            ("strata", self.rock.strata > 0.0),
        ];
        let is_bare = self.coast.outline == Outline::None && self.source.is_none();
        if let Some((name, _)) = features.into_iter().find(|(_, is_on)| *is_on && is_bare) {
            return Err(Error::setting(
                name,
                "needs shaped land, and the outline \"none\", which classic has, is the bare engine. Take another outline or preset",
            ));
        }
        let sea = self.coast.sea.unwrap_or(Sides::NONE);
        if let Some((side, _)) = self.neighbours.iter().find(|(side, _)| sea.contains(*side)) {
            return Err(Error::setting(
                "sea",
                format!(
                    "cannot lie to the {side}, where there is a neighbour. Leave that side out"
                ),
            ));
        }
        let deepest = self.water - SEA_SIDE_DEPTH;
        match self.min_height.filter(|&min| sea != Sides::NONE && min > deepest) {
            Some(min) => Err(Error::setting(
                "min_height",
                format!(
                    "must be {deepest} or lower, as a sea side lies {SEA_SIDE_DEPTH} m under the water, not {min}"
                ),
            )),
            None => Ok(()),
        }
    }
}
