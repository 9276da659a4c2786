//! The flags that make up a recipe. A flag overrides the recipe file, which overrides the preset.

use std::path::PathBuf;

use anyhow::Result;

use super::{ReadArgs, apply_flags, choice, settings::SettingArgs};
use crate::{
    InputFile, KeptBuilds, Pad, Preset, Recipe, SourceKind,
    cli::{idle::given, report::Report, usage},
    format::ReadOptions,
    jobs::{Observer, generate::random_seed},
    land::read_source,
};

#[derive(clap::Args)]
#[command(next_help_heading = "The land", allow_negative_numbers = true)]
pub(crate) struct RecipeArgs {
    #[command(flatten)]
    pub(crate) settings: SettingArgs,
    /// Grow the land from a drawing, a map or a heightmap
    ///
    /// For neighbouring tiles of elevation data, name their folder or ZIP, or repeat the flag
    #[arg(long, value_name = "FILE")]
    from: Vec<PathBuf>,
    /// Make a scale model of the --from file's real ground, with a sea bed and fine detail
    #[arg(long, hide_short_help = true)]
    real_place: bool,
    /// With --real-place: make the hills this many times as tall
    #[arg(long, value_name = "TIMES", hide_short_help = true)]
    exaggerate: Option<f32>,
    /// Add water around a wide --from drawing, where otherwise it is squeezed
    #[arg(long, hide_short_help = true)]
    keep_shape: bool,
    /// What the --from file is [default: told from its look]
    #[arg(long, value_name = "KIND", value_parser = choice::<SourceKind>(), ignore_case = true, hide_short_help = true)]
    from_as: Option<SourceKind>,
    /// Start from a saved recipe
    #[arg(long, value_name = "FILE")]
    pub(crate) recipe: Option<PathBuf>,
    /// Keep the ground under the builds in this archive of the region
    ///
    /// An estate also takes a folder of region-X-Y.oar
    #[arg(long, value_name = "OAR")]
    pub(crate) keep_builds: Option<PathBuf>,
    /// Level a round site: X,Y,RADIUS[,HEIGHT] in metres. Repeatable
    #[arg(long, value_name = "SITE")]
    pad: Vec<Pad>,
    #[command(flatten)]
    pub(crate) reading: ReadArgs,
}

impl RecipeArgs {
    /// The recipe, checked.
    pub(crate) fn resolve(&self, report: &Report) -> Result<Recipe> {
        self.resolve_with(report, |_| Ok(()))
    }

    /// The recipe, checked after a command's own flags have had their say.
    pub(crate) fn resolve_with(
        &self,
        report: &Report,
        own_flags: impl FnOnce(&mut Recipe) -> Result<()>,
    ) -> Result<Recipe> {
        let preset = self.settings.get("preset", |recipe| recipe.preset);
        let mut recipe = match &self.recipe {
            Some(path) => Recipe::load(path, preset)?,
            None => Recipe::new(preset.unwrap_or(Preset::Island), random_seed()),
        };
        if self.recipe.is_some() && preset.is_some() {
            report.note("The recipe overrides --preset, which only supplies the settings that it leaves out.");
        }
        if let [path, others @ ..] = &self.from[..] {
            let options = ReadOptions { other_tiles: others.into(), ..ReadOptions::default() };
            recipe.grow_from(
                InputFile { path: path.clone(), checksum: None, options }
                    .with_present_checksum()?,
            );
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
            None if !self.source_flags().is_empty() || reading != ReadOptions::default() => {
                return Err(usage(
                    "--from-as, --real-place, --exaggerate, --keep-shape and the flags for reading a file need --from FILE",
                ));
            }
            None => {}
        }
        self.settings.apply(&mut recipe);
        apply_flags!(self.from_as => recipe.source_kind);
        recipe.source_is_a_real_place |= self.real_place;
        recipe.source_keeps_its_shape |= self.keep_shape;
        recipe.source_exaggeration = self.exaggerate.unwrap_or(recipe.source_exaggeration);
        if !self.pad.is_empty() {
            recipe.pads.clone_from(&self.pad);
        }
        own_flags(&mut recipe)?;
        recipe.validate()?;
        self.warn_of_idle_flags(&recipe, report)?;
        Ok(recipe)
    }

    /// The flags that only shape new land, of those that were given.
    pub(crate) fn shaping_flags(&self) -> Vec<String> {
        let settings = self.settings.flags().filter(|flag| flag != "water");
        settings.chain(self.source_flags()).chain(given!(self; keep_builds, pad)).collect()
    }

    fn source_flags(&self) -> Vec<String> {
        given!(self; from_as, real_place, exaggerate, keep_shape)
    }

    fn warn_of_idle_flags(&self, recipe: &Recipe, report: &Report) -> Result<()> {
        let taken_as =
            |source_kind| self.settings.idle_in(&Recipe { source_kind, ..recipe.without_edits() });
        let mut idle = taken_as(recipe.source_kind);
        // Telling what the file is takes a reading of it, so that is done only if it matters.
        if let (Some(file), None) = (&recipe.source, recipe.source_kind)
            && idle != taken_as(Some(SourceKind::Terrain))
        {
            idle = taken_as(Some(read_source(file, None)?.1));
        }
        idle.into_iter().for_each(|warning| report.warn(warning.into()));
        Ok(())
    }
}
