//! Making an estate's folder: its terrain files, map, recipe and scripts.

use std::{collections::HashSet, path::PathBuf};

use anyhow::Result;

use super::{landscapes::Estate, parts::landscapes_to_make};
use crate::{
    Recipe,
    analysis::Figures,
    dressing::check_landing,
    format::WriteOptions,
    jobs::{
        Observer, Staging,
        dressing_files::{DressingFiles, DressingLines},
        generate,
        paths::{BACKUP_FOLDER, ESTATE_RECIPE, LOAD_SCRIPT, RESTORE_SCRIPT, region_files},
        plots::ListedPlot,
    },
    opensim::{
        self, Layout, Region,
        console::{self, ScriptFolder},
        versions::Needs,
    },
    recipe::Fate,
};

const DRESSING_FOLDER: &str = "dressing";

pub(crate) struct MakeEstate {
    pub(crate) recipe: Recipe,
    pub(crate) layout: Layout,
    /// Unless the recipe lists its regions: they exist, so they get backup scripts. Otherwise they get a `Regions.ini`.
    pub(crate) regions_exist: bool,
    pub(crate) folder: PathBuf,
    /// Where the simulator will find the files, if they are to be moved out of `folder`.
    pub(crate) final_folder: Option<ScriptFolder>,
    /// The extensions to write besides `r32`.
    pub(crate) formats: Vec<String>,
    /// Dressed land gets the files that dress its regions from the console or a viewer.
    pub(crate) with_dressing_files: bool,
    /// The water level is the recipe's.
    pub(crate) writing: WriteOptions,
}

pub(crate) struct MadeEstate {
    pub(crate) figures: Figures,
    pub(crate) landscapes: usize,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) preview: PathBuf,
    /// The console line that runs the backup, for regions that exist.
    pub(crate) backup_line: Option<String>,
    pub(crate) load_line: String,
    /// The file that defines the regions which an existing estate gains.
    pub(crate) added_regions: Option<String>,
    pub(crate) dressing: Option<DressingLines>,
    /// `None` if it is not dressed.
    pub(crate) prims: Option<usize>,
    /// How many builds keep their ground.
    pub(crate) standing: usize,
    pub(crate) plots: Vec<ListedPlot>,
    pub(crate) version_note: Option<&'static str>,
}

/// What an estate's folder is called.
pub(crate) fn stem_of(recipe: &Recipe) -> String {
    format!("estate-{}", generate::stem_of(recipe))
}

impl MakeEstate {
    pub(crate) fn run(&self, mut files: Staging, observer: &dyn Observer) -> Result<MadeEstate> {
        let (layout, folder) = (&self.layout, &self.folder);
        let landscapes = landscapes_to_make(&self.recipe, layout)?;
        check_landing(&self.recipe, Some(layout))?;
        let scripts = self.final_folder.clone().map_or_else(|| ScriptFolder::here(folder), Ok)?;
        let [remade, added] = [Fate::Remade, Fate::Added].map(|fate| self.regions_that_are(fate));
        let readings = self.recipe.readings()?;
        let texts = self.side_files(&scripts, [&remade, &added], observer)?;
        files.spare(self.recipe.existing.paths());
        let (load_path, preview) = (folder.join(LOAD_SCRIPT), folder.join("preview.png"));
        let options = WriteOptions { water: Some(self.recipe.water), ..self.writing.clone() };
        let mut estate =
            Estate::new(&self.recipe, layout, &landscapes, folder, &self.formats, options);

        let backup = folder.join(BACKUP_FOLDER);
        files.make_folder(if remade.is_some() { &backup } else { folder })?;
        let others = texts.iter().map(|(name, _)| name.as_str());
        let others = [ESTATE_RECIPE].into_iter().chain(others).map(|name| folder.join(name));
        let plot_files = self
            .recipe
            .has_plots()
            .then(|| ["plots.csv", "plots.png"].map(|name| folder.join(name)));
        let others = others.chain(plot_files.iter().flatten().cloned());
        let new = [&remade, &added].into_iter().flatten().flat_map(Layout::regions);
        let terrains = new.clone().flat_map(|region| estate.paths(region));
        let mut paths = terrains.chain(others).chain([load_path.clone(), preview.clone()]);
        paths.try_for_each(|path| files.claim(&path))?;
        drop(paths);
        if self.with_dressing_files && self.recipe.has_assets() {
            estate.dressing_files = Some(DressingFiles::begin(
                &folder.join(DRESSING_FOLDER),
                scripts.inner(DRESSING_FOLDER),
                &mut files,
            )?);
        }

        for (done, part) in landscapes.iter().enumerate() {
            estate.add_landscape(part, &scripts, &mut files, &|share| {
                observer.progress((done as f32 + share) / landscapes.len() as f32)
            })?;
        }
        estate.write_preview(&preview, &mut files)?;
        plot_files.iter().try_for_each(|paths| estate.write_plots(paths, &mut files))?;
        files.write_text(&load_path, &console::load_script(&estate.commands))?;
        let recipe = readings.into_recipe(estate.has_corrected_slopes);
        files.write_text(&folder.join(ESTATE_RECIPE), &recipe.to_toml(folder))?;
        texts.iter().try_for_each(|(name, text)| files.write_text(&folder.join(name), text))?;
        let dressing = estate.dressing_files.map(|folder| folder.finish(&mut files)).transpose()?;
        let files = files.commit()?;
        observer.notes(estate.notes);
        estate.warnings.into_iter().for_each(|warning| observer.warn(warning));
        self.warn_of_leftovers(&files, observer)?;

        let script_line = |name: &str| format!("command-script {}", scripts.file(name));
        let size = new.map(Region::size).max().unwrap_or_default();
        Ok(MadeEstate {
            figures: estate.figures.expect("a layout has a region"),
            landscapes: landscapes.len(),
            files,
            preview,
            backup_line: remade.is_some().then(|| script_line("backup.txt")),
            added_regions: texts
                .into_iter()
                .map(|(name, _)| name)
                .find(|name| name.starts_with("Regions-")),
            load_line: script_line(LOAD_SCRIPT),
            dressing,
            prims: estate.prims,
            standing: estate.standing,
            plots: estate.plots,
            version_note: Needs { size, water_line: true, texture_line: true, archive: false }
                .note(),
        })
    }

    fn regions_that_are(&self, wanted: Fate) -> Option<Layout> {
        let usual = if self.regions_exist { Fate::Remade } else { Fate::Added };
        let fate_of =
            |region: &Region| self.recipe.existing.about(region).map_or(usual, |each| each.fate);
        self.layout.only(|region| fate_of(region) == wanted)
    }

    /// The text files that do not depend on the land, by name.
    fn side_files(
        &self,
        scripts: &ScriptFolder,
        [remade, added]: [&Option<Layout>; 2],
        observer: &dyn Observer,
    ) -> Result<Vec<(String, String)>> {
        let mut texts = Vec::new();
        texts.extend(added.as_ref().map(|added| {
            match self.layout.regions().len() - added.regions().len() {
                0 => ("Regions.ini".into(), opensim::regions_ini(added, self.recipe.seed)),
                others => opensim::added_regions_ini(added, others, self.recipe.seed),
            }
        }));
        let Some(remade) = remade else { return Ok(texts) };
        let scripts = console::backup_scripts_in(remade, &scripts.inner(BACKUP_FOLDER));
        for region in &scripts.left_out {
            observer.warn(note!("The console cannot safely select the region {region} by name, so backup.txt leaves it out. Rename it, or save its terrain yourself."));
        }
        texts.extend([
            ("backup.txt".into(), scripts.backup),
            (RESTORE_SCRIPT.into(), scripts.restore),
        ]);
        Ok(texts)
    }

    /// Region files from another layout or format would be mistaken for part of this estate.
    fn warn_of_leftovers(&self, written: &[PathBuf], observer: &dyn Observer) -> Result<()> {
        let written: HashSet<_> = written.iter().collect();
        let mut leftovers = region_files(&self.folder)?;
        let existing = self.recipe.existing.regions.iter().filter(|each| each.present.is_some());
        let read: HashSet<_> = existing.map(|each| each.region.location()).collect();
        leftovers.retain(|found| !written.contains(&found.path) && !read.contains(&found.location));
        if let Some(first) = leftovers.first() {
            observer.warn(
                note!(
                    "{} older region files, such as {}, are not part of this estate. Delete them",
                    leftovers.len(),
                    first.path.display()
                ) + by_flag!(", or --join will mix them in."),
            );
        }
        Ok(())
    }
}
