//! A recipe: every setting that decides a terrain, the presets, and their TOML form.

mod input_file;
mod key;
mod keys;
mod listing;
mod presets;
mod reader;
mod steps;
mod value;
mod writer;

pub use input_file::{InputFile, Neighbours, SourceKind};
pub(crate) use key::Unit;
pub(crate) use keys::VERSION;
pub(crate) use listing::Setting;
pub use presets::Preset;
pub use steps::{Coast, Erosion, Form, Outline, Pad, Relief};

use crate::{Engine, Error, Result, opensim::check_region_size};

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
    /// Existing regions whose ground this one continues.
    pub neighbours: Neighbours,
    /// How many metres from a neighbour its ground has faded into this region's own.
    pub blend: f32,
}

impl Recipe {
    /// Makes `file` the source of the land. The file then decides the share of land too.
    pub fn grow_from(&mut self, file: InputFile) {
        self.source = Some(file);
        self.coast.land = None;
    }

    /// The files that it names.
    pub(crate) fn files_mut(&mut self) -> impl Iterator<Item = &mut InputFile> {
        self.source.iter_mut().chain(self.neighbours.files_mut())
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
        self.pads.iter().try_for_each(Pad::validate)
    }
}
