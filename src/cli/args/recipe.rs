//! The flags that make up a recipe. A flag overrides the recipe file, which overrides the preset.

use std::path::PathBuf;

use anyhow::Result;

use super::{ReadArgs, apply_flags, choice};
use crate::{
    EngineKind, InputFile, Interpolation, KeptBuilds, Outline, Pad, Preset, Recipe, Sides,
    SourceKind,
    cli::{idle::given, report::Report, usage},
    format::ReadOptions,
    jobs::{Observer, generate::random_seed},
    land::{read_source, v1::carve::LEAST_REWORKED_SLOPE},
};

#[derive(clap::Args)]
#[command(next_help_heading = "The land", allow_negative_numbers = true)]
pub(crate) struct RecipeArgs {
    /// The kind of land [default: island]
    #[arg(long, value_name = "NAME", value_parser = choice::<Preset>(), ignore_case = true)]
    preset: Option<Preset>,
    /// The same number gives the same land [default: a new one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// A region's side: 256, 512, 768 ... 4096 [default: 256]
    #[arg(long, value_name = "METRES")]
    pub(crate) size: Option<usize>,
    /// Grow the land from a drawing, a map or a heightmap
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// What the --from file is [default: told from its look]
    #[arg(long, value_name = "KIND", value_parser = choice::<SourceKind>(), ignore_case = true, hide_short_help = true)]
    from_as: Option<SourceKind>,
    /// Start from a saved recipe
    #[arg(long, value_name = "FILE")]
    pub(crate) recipe: Option<PathBuf>,
    /// Keep the ground under the builds in this archive of the region
    #[arg(long, value_name = "OAR")]
    keep_builds: Option<PathBuf>,
    /// The water level [default: 20]
    #[arg(long, value_name = "METRES", hide_short_help = true)]
    pub(crate) water: Option<f32>,
    /// The deepest point [default: up to 12 m under the water]
    #[arg(long, value_name = "METRES", hide_short_help = true)]
    min_height: Option<f32>,
    /// The highest point [default: what the slopes reach]
    #[arg(long, value_name = "METRES")]
    max_height: Option<f32>,
    /// How much of the area is above water, such as 0.6
    #[arg(long, value_name = "SHARE")]
    land: Option<f32>,
    /// The sides that are open water, such as north,east; or all, or none
    #[arg(long, value_name = "SIDES")]
    sea: Option<Sides>,
    /// From 0 to 1: creeks that run inland
    #[arg(long, value_name = "AMOUNT", hide_short_help = true)]
    streams: Option<f32>,
    /// From 0 to 1: cliffs on exposed shores
    #[arg(long, value_name = "AMOUNT", hide_short_help = true)]
    cliffs: Option<f32>,
    /// From 0 to 1: how strongly beds of rock show
    #[arg(long, value_name = "AMOUNT", hide_short_help = true)]
    strata: Option<f32>,
    /// Ease any land that is steeper than this
    #[arg(long, value_name = "DEGREES", hide_short_help = true)]
    max_slope: Option<f32>,
    /// From 0, raw fractal ground, to 1, deep valleys
    #[arg(long, value_name = "AMOUNT", hide_short_help = true)]
    erosion: Option<f32>,
    /// The steepest hillside that erosion leaves
    #[arg(long, value_name = "DEGREES", hide_short_help = true)]
    slope_limit: Option<f32>,
    /// Smooth away bumps of about this size
    #[arg(long, value_name = "METRES", hide_short_help = true)]
    smooth: Option<f32>,
    /// Make the land climb in this many level steps
    #[arg(long, value_name = "N", hide_short_help = true)]
    terraces: Option<u32>,
    /// Level a round site: X,Y,RADIUS[,HEIGHT] in metres. Repeatable
    #[arg(long, value_name = "SITE")]
    pad: Vec<Pad>,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    pub(crate) reading: ReadArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The engine")]
struct EngineArgs {
    /// The fractal that the land is made from [default: diamond-square]
    #[arg(long, value_name = "NAME", value_parser = choice::<EngineKind>(), ignore_case = true, hide_short_help = true)]
    engine: Option<EngineKind>,
    /// For diamond-square [default: cubic]
    #[arg(long, value_name = "HOW", value_parser = choice::<Interpolation>(), ignore_case = true, hide_short_help = true)]
    interpolation: Option<Interpolation>,
    /// For diamond-square: 0.4 is smooth and 0.7 craggy [default: 0.55]
    #[arg(long, value_name = "R", hide_short_help = true)]
    roughness: Option<f32>,
    /// For noise and ridged: layers of ever finer detail [default: 8]
    #[arg(long, value_name = "N", hide_short_help = true)]
    octaves: Option<u32>,
    /// For noise and ridged: each layer's share of the last one's strength [default: 0.5]
    #[arg(long, value_name = "SHARE", hide_short_help = true)]
    falloff: Option<f32>,
    /// The width of the largest features [default: to suit the size]
    #[arg(long, value_name = "METRES", hide_short_help = true)]
    feature_size: Option<f32>,
    /// Bend the ground into folds, from 0 to 1 [default: 0]
    #[arg(long, value_name = "AMOUNT", hide_short_help = true)]
    warp: Option<f32>,
}

impl RecipeArgs {
    /// The recipe, checked.
    pub(crate) fn resolve(&self, report: &Report) -> Result<Recipe> {
        let mut recipe = match &self.recipe {
            Some(path) => Recipe::load(path, self.preset)?,
            None => Recipe::new(self.preset.unwrap_or(Preset::Island), random_seed()),
        };
        if self.recipe.is_some() && self.preset.is_some() {
            report.note("The recipe overrides --preset, which only supplies the settings that it leaves out.");
        }
        if let Some(path) = &self.from {
            recipe.grow_from(InputFile::new(path)?);
            if let Some(kind) = recipe.source_kind.filter(|_| self.from_as.is_none()) {
                report.note(&format!("The recipe takes its file as {kind}, so this one is taken as that too; --from-as changes that."));
            }
        }
        let mut reading = self.reading.options();
        if let Some(path) = &self.keep_builds {
            let mut archive = InputFile::new(path)?;
            archive.options.region = reading.region.take();
            recipe.kept_builds = Some(KeptBuilds::new(archive));
        }
        // A flag that says otherwise is refused later.
        let before = (recipe.size, recipe.water);
        recipe.suit_the_archive()?;
        if before != (recipe.size, recipe.water) {
            report.note(&format!(
                "Took the size, {} m, and the water level, {} m, from the archive.",
                recipe.size, recipe.water
            ));
        }
        match &mut recipe.source {
            Some(source) => self.reading.apply(&mut source.options),
            None if self.from_as.is_some() || reading != ReadOptions::default() => {
                return Err(usage("--from-as and the flags for reading a file need --from FILE"));
            }
            None => {}
        }
        if let Some(sides) = self.sea {
            recipe.open_to_sea(sides);
        }
        let engine = &self.engine;
        apply_flags! {
            self.seed => recipe.seed,
            self.size => recipe.size,
            self.from_as => recipe.source_kind,
            self.water => recipe.water,
            self.min_height => recipe.min_height,
            self.max_height => recipe.max_height,
            self.land => recipe.coast.land,
            self.erosion => recipe.erosion.amount,
            self.slope_limit => recipe.erosion.slope_limit,
            self.streams => recipe.erosion.streams,
            self.cliffs => recipe.coast.cliffs,
            self.strata => recipe.rock.strata,
            self.max_slope => recipe.max_slope,
            self.smooth => recipe.smooth,
            self.terraces => recipe.terraces,
            engine.engine => recipe.engine.kind,
            engine.interpolation => recipe.engine.interpolation,
            engine.roughness => recipe.engine.roughness,
            engine.octaves => recipe.engine.octaves,
            engine.falloff => recipe.engine.falloff,
            engine.feature_size => recipe.engine.feature_size,
            engine.warp => recipe.engine.warp,
        }
        if !self.pad.is_empty() {
            recipe.pads.clone_from(&self.pad);
        }
        recipe.validate()?;
        self.warn_of_idle_flags(&recipe, report)?;
        Ok(recipe)
    }

    /// The flags that only shape new land, of those that were given.
    pub(crate) fn shaping_flags(&self) -> Vec<String> {
        let own = given!(self; from_as, keep_builds, min_height, max_height, land, sea, streams, cliffs, strata, max_slope, erosion, slope_limit, smooth, terraces, pad);
        [own, self.engine.given()].concat()
    }

    fn warn_of_idle_flags(&self, recipe: &Recipe, report: &Report) -> Result<()> {
        let (engine, kind) = (&self.engine, recipe.engine.kind);
        // Telling what the file is takes a reading of it.
        let may_be_idle = self.slope_limit.is_some() || !engine.given().is_empty();
        let source = recipe.source.as_ref().filter(|_| may_be_idle);
        let is_heights = source
            .map(|file| read_source(file, recipe.source_kind))
            .transpose()?
            .is_some_and(|(_, kind)| kind == SourceKind::Terrain);
        if is_heights {
            report.warn_if_idle(true, engine.given(), "on a file's own heights");
        } else {
            let on_engine = format!("on the {kind} engine");
            report.warn_if_idle(
                kind != EngineKind::DiamondSquare,
                given!(engine; interpolation, roughness),
                &on_engine,
            );
            report.warn_if_idle(
                !matches!(kind, EngineKind::Noise | EngineKind::Ridged),
                given!(engine; octaves, falloff),
                &on_engine,
            );
        }
        let has_its_shape =
            is_heights || recipe.source.is_none() && recipe.coast.outline == Outline::None;
        let is_ignored = has_its_shape
            && (recipe.erosion.slope_limit <= LEAST_REWORKED_SLOPE || recipe.erosion.amount == 0.0);
        report.warn_if_idle(
            is_ignored,
            given!(self; slope_limit),
            "on land that has its shape already. To ease steep ground, use --max-slope",
        );
        Ok(())
    }
}

impl EngineArgs {
    fn given(&self) -> Vec<String> {
        given!(self; engine, interpolation, roughness, octaves, falloff, feature_size, warp)
    }
}
