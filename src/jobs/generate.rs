//! Making land for one region, and its files.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{
    Observer, Refusal, Staging,
    dress::dress,
    dressing_files::{DressingFiles, DressingLines, Target},
    load_steps::{LoadSteps, Output, RegionSetup},
    note_of,
    paths::folder_of,
    plots,
    terrain_files::{claim_terrains, notes_of, warn_if_beyond_opensim, write_terrain},
};
use crate::{
    BuildsKept, Dressed, Error, Heightmap, Recipe, Stroke,
    analysis::{Figures, landing_point_clear_of},
    dressing::{Undressed, check_landing},
    format::{Format, WriteOptions},
    land::{Readings, Tract},
    opensim::{BuildingLand, Location, console::ScriptFolder},
    render::{PictureFormat, Preview, draw_footprints},
};

pub(crate) struct Generate {
    pub(crate) recipe: Recipe,
    pub(crate) terrains: Vec<PathBuf>,
    /// One of `terrains` that nobody asked for by name. It is left out if it cannot hold the land.
    pub(crate) optional: Option<PathBuf>,
    pub(crate) preview: Option<PathBuf>,
    pub(crate) save_recipe: Option<PathBuf>,
    /// For the files that dress the region from the console or a viewer, if the land is dressed.
    pub(crate) dressing_folder: Option<PathBuf>,
    /// For the list of the plots, and for their numbered map.
    pub(crate) plot_files: Option<[PathBuf; 2]>,
    /// The water level is the recipe's.
    pub(crate) writing: WriteOptions,
    pub(crate) at: Option<Location>,
}

pub(crate) struct Generated {
    pub(crate) figures: Figures,
    /// X, y and the ground's height.
    pub(crate) landing: Option<(usize, usize, f32)>,
    /// The share of the buildable land that reads as grass, with the fitted textures.
    pub(crate) grass: f32,
    pub(crate) builds: Option<BuildsKept>,
    pub(crate) dressed: Option<Dressed>,
    pub(crate) dressing: Option<DressingLines>,
    /// The archive that holds the land with its dressing.
    pub(crate) whole_archive: Option<PathBuf>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) setup: RegionSetup,
    pub(crate) steps: Option<LoadSteps>,
}

/// Short enough to read out or retype.
pub(crate) fn random_seed() -> u64 {
    rand::random_range(1..1_000_000)
}

/// What a recipe's files are called, short of their endings.
pub(crate) fn stem_of(recipe: &Recipe) -> String {
    format!("{}-{}", recipe.preset, recipe.seed)
}

/// "the textures, plants, rocks and landing point".
fn beyond_heights(recipe: &Recipe) -> String {
    let parts: [(bool, &[&str]); 3] = [
        (recipe.dressing.is_on(), &["textures", "plants", "rocks", "landing point"]),
        (recipe.edits.iter().any(Stroke::has_objects), &["road surfaces", "ponds", "streams"]),
        (recipe.has_plots(), &["parcels"]),
    ];
    let all = parts
        .into_iter()
        .filter(|(is_there, _)| *is_there)
        .map(|(_, names)| names.join(", "))
        .collect::<Vec<_>>()
        .join(", ");
    all.rsplit_once(", ")
        .map_or(format!("the {all}"), |(most, last)| format!("the {most} and {last}"))
}

impl Generate {
    /// Asks for the usual set of files in `folder`. A recipe that is saved there already, and was
    /// `read_from_a_file`, keeps its comments.
    pub(crate) fn write_usual_set(&mut self, folder: &Path, read_from_a_file: bool) {
        let named = |ending: &str| folder.join(stem_of(&self.recipe) + ending);
        self.terrains = [".r32", ".raw", ".png"].map(named).into();
        self.terrains.extend(self.recipe.is_dressed().then(|| named(".oar")));
        self.dressing_folder = self.recipe.has_assets().then(|| named("-dressing"));
        self.plot_files = self.recipe.has_plots().then(|| ["-plots.csv", "-plots.png"].map(named));
        self.optional = Some(named(".raw"));
        self.preview.get_or_insert(named("-preview.png"));
        let is_saved = read_from_a_file
            && Recipe::load(named(".toml"), None).is_ok_and(|saved| saved == self.recipe);
        if !is_saved {
            self.save_recipe.get_or_insert(named(".toml"));
        }
    }

    pub(crate) fn run(&self, mut files: Staging, observer: &dyn Observer) -> Result<Generated> {
        files.spare(self.recipe.existing.paths());
        claim_terrains(&self.terrains, &mut files, observer)?;
        let picture_format = self.preview.as_deref().map(PictureFormat::for_output);
        let picture_format = picture_format.transpose().map_err(Refusal::Misnamed)?;
        self.preview
            .iter()
            .chain(&self.save_recipe)
            .chain(self.plot_files.iter().flatten())
            .try_for_each(|path| files.claim(path))?;

        check_landing(&self.recipe, None)?;
        let begin = |folder: &PathBuf| {
            DressingFiles::begin(folder, ScriptFolder::here(folder)?, &mut files)
        };
        let dressing_files = self
            .dressing_folder
            .as_ref()
            .filter(|_| self.recipe.has_assets())
            .map(begin)
            .transpose()?;

        let mut readings = self.save_recipe.as_ref().map(|_| Readings::of(&self.recipe));
        let land = Tract::region(&self.recipe)?
            .make(readings.as_mut(), &|share| observer.progress(share))?;
        observer.notes(land.remarks.notes);
        land.remarks.warnings.into_iter().for_each(|warning| observer.warn(warning));
        let dressed =
            dress(&Undressed::region(&land.heightmap, &land.groundwork), &self.recipe, observer)?;
        let (terrain, water) = (land.heightmap, self.recipe.water);
        // Writing waits on the system, so the figures are measured meanwhile.
        let (outputs, (figures, landing, building_land)) = rayon::join(
            || self.write_terrains(&terrain, dressed.as_ref(), &mut files, observer),
            || {
                let figures = Figures::of(&terrain, water);
                let building_land =
                    BuildingLand::with_extremes(&terrain, water, 1.0, (figures.min, figures.max));
                let builds = land.groundwork.standing.under_builds();
                (figures, landing_point_clear_of(&terrain, water, &builds, [0.0; 2]), building_land)
            },
        );
        let outputs = outputs?;
        warn_if_beyond_opensim(&figures, observer);
        if let Some((path, format)) = self.preview.as_ref().zip(picture_format) {
            let mut map = Preview { water, ..Preview::default() }.draw(&terrain)?;
            land.builds.iter().for_each(|builds| draw_footprints(&builds.is_kept, &mut map));
            dressed.iter().for_each(|dressed| dressed.draw(&terrain, water, &mut map));
            files.write(path, |file| map.write(format, file))?;
        }
        if let Some((path, readings)) = self.save_recipe.as_ref().zip(readings) {
            let recipe = readings.into_recipe(land.has_corrected_slopes);
            files.write_text(path, &recipe.to_toml(folder_of(path)))?;
        }
        if let Some(([list, map], dressed)) = self.plot_files.as_ref().zip(dressed.as_ref()) {
            files.write_text(list, &plots::to_csv(&plots::list(dressed, None)))?;
            files.write(map, |file| {
                plots::numbered_map(&terrain, water, dressed)?.write(PictureFormat::Png, file)
            })?;
        }
        let mut dressing = None;
        if let Some((mut folder, dressed)) = dressing_files.zip(dressed.as_ref()) {
            folder.add(
                dressed.scenery(),
                Target { stem: "objects", at: self.at, select: None },
                &mut files,
            )?;
            dressing = Some(folder.finish(&mut files)?);
        }
        let files = files.commit()?;
        observer.notes(notes_of(&outputs));

        let textures = building_land.best_textures();
        let grass = building_land.grass(textures);
        // The merge that loads a bare archive would plant a dressed one's objects again at each load.
        let is_whole = |output: &Output| dressed.is_some() && output.format == Format::Oar;
        let (whole, bare): (Vec<_>, Vec<_>) = outputs.into_iter().partition(is_whole);
        let whole_archive = whole.into_iter().next().map(|archive| archive.path);
        let textures = match dressed.as_ref().filter(|_| self.recipe.dressing.is_on()) {
            Some(dressed) if dressing.is_some() || bare.is_empty() => {
                dressed.scenery().ground.map(|(_, heights)| heights)
            }
            Some(_) if self.recipe.dressing.own_textures => None,
            _ => Some(textures),
        };
        if dressed.is_some() && whole_archive.is_none() && dressing.is_none() && !bare.is_empty() {
            observer.warn(
                note!(
                    "This file holds only heights, so {} are not in it.",
                    beyond_heights(&self.recipe)
                ) + by_flag!(" Add -o NAME.oar, or leave -o out for the whole set."),
            );
        }
        let setup = RegionSetup { water: Some(water), textures, at: self.at };
        let steps = LoadSteps::new(&bare, self.recipe.size, setup);
        Ok(Generated {
            figures,
            landing,
            grass,
            builds: land.builds,
            dressed,
            dressing,
            whole_archive,
            files,
            setup,
            steps,
        })
    }

    fn write_terrains(
        &self,
        terrain: &Heightmap,
        dressed: Option<&Dressed>,
        files: &mut Staging,
        observer: &dyn Observer,
    ) -> Result<Vec<Output>> {
        let mut options = WriteOptions { water: Some(self.recipe.water), ..self.writing.clone() };
        dressed.iter().for_each(|dressed| dressed.add_to(&mut options));
        let mut outputs = Vec::new();
        for path in &self.terrains {
            match write_terrain(terrain, path, &options, files) {
                Err(error)
                    if self.optional.as_ref() == Some(path)
                        && error.downcast_ref().is_some_and(Error::is_a_mismatch) =>
                {
                    observer.warn(note_of(&error) + ".");
                }
                written => outputs.push(written?),
            }
        }
        Ok(outputs)
    }
}
