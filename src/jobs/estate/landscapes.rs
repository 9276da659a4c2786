//! Making an estate's landscapes, and cutting them into files.

use std::path::{Path, PathBuf};

use crate::{
    Progress, Recipe, Span,
    analysis::Figures,
    base::note::{Cure, Note, Part},
    dressing::{Square, Undressed, idle_strokes},
    format::WriteOptions,
    jobs::{
        Staging,
        dressing_files::{DressingFiles, Target},
        plots::{self, ListedPlot},
        terrain_files::write_terrains,
    },
    land::offset_of,
    opensim::{
        Layout, Region, Scenery, TextureHeights,
        console::{self, ScriptFolder},
    },
    render::{Picture, PictureFormat, Preview, contact_sheet, draw_footprints, estate_map},
};
use anyhow::Result;

/// About the most pixels a side of the preview.
const PREVIEW_SIDE: f32 = 2048.0;
/// The share of a landscape's time that goes to shaping it. The rest goes to its files.
const SHAPING: f32 = 0.75;

/// The estate being made, and what its landscapes have yielded so far.
pub(super) struct Estate<'a> {
    recipe: &'a Recipe,
    layout: &'a Layout,
    folder: &'a Path,
    extensions: Vec<String>,
    options: WriteOptions,
    preview: Preview,
    pub(super) commands: String,
    maps: Vec<(String, Picture)>,
    pub(super) dressing_files: Option<DressingFiles>,
    pub(super) plots: Vec<ListedPlot>,
    plot_maps: Vec<(String, Picture)>,
    /// `None` if it is not dressed.
    pub(super) prims: Option<usize>,
    /// How many builds keep their ground.
    pub(super) standing: usize,
    pub(super) has_corrected_slopes: bool,
    pub(super) figures: Option<Figures>,
    pub(super) notes: Vec<Note>,
    pub(super) warnings: Vec<Note>,
}

impl<'a> Estate<'a> {
    /// `formats` are the extensions to write besides `r32`.
    pub(super) fn new(
        recipe: &'a Recipe,
        layout: &'a Layout,
        landscapes: &[Layout],
        folder: &'a Path,
        formats: &[String],
        options: WriteOptions,
    ) -> Self {
        let mut extensions: Vec<String> =
            formats.iter().map(|name| name.to_lowercase()).chain(["r32".into()]).collect();
        extensions.extend(recipe.is_dressed().then(|| "oar".into()));
        extensions.sort();
        extensions.dedup();
        let widest =
            landscapes.iter().map(|part| part.extent().0.max(part.extent().1)).max().unwrap_or(1);
        let scale = (PREVIEW_SIDE / widest as f32 / (landscapes.len() as f32).sqrt()).min(1.0);
        let preview = Preview { water: recipe.water, scale, ..Preview::default() };
        Self {
            recipe,
            layout,
            folder,
            extensions,
            options,
            preview,
            commands: String::new(),
            maps: Vec::new(),
            dressing_files: None,
            plots: Vec::new(),
            plot_maps: Vec::new(),
            prims: None,
            standing: 0,
            has_corrected_slopes: false,
            figures: None,
            notes: Vec::new(),
            warnings: idle_strokes(recipe).into_iter().collect(),
        }
    }

    pub(super) fn paths(&self, region: &Region) -> Vec<PathBuf> {
        self.extensions
            .iter()
            .map(|extension| self.folder.join(format!("{}.{extension}", region.file_stem())))
            .collect()
    }

    pub(super) fn add_landscape(
        &mut self,
        part: &Layout,
        scripts: &ScriptFolder,
        files: &mut Staging,
        progress: Progress,
    ) -> Result<()> {
        let land = crate::generate_estate(self.recipe, self.layout, part, &|share| {
            progress(SHAPING * share)
        })?;
        self.has_corrected_slopes |= land.has_corrected_slopes;
        self.notes.extend(land.remarks.notes);
        self.warnings.extend(land.remarks.warnings);
        let offset = Some(offset_of(self.layout, part));
        let dressed = Undressed {
            land: &land.heightmap,
            groundwork: &land.groundwork,
            regions: Square::all_in(part, self.recipe),
            offset,
        }
        .dress(self.recipe)?;
        if let Some(dressed) = &dressed {
            self.notes.extend(dressed.typed_notes.clone());
            self.warnings.extend(dressed.typed_warnings.clone());
            *self.prims.get_or_insert(0) += dressed.prims();
        }
        let ((low, high), water) = (land.heightmap.extremes(), self.recipe.water);
        // The same texture heights and the same span everywhere keep the borders from showing.
        let kept = self.recipe.existing.textures.map(|kept| kept.heights);
        let fitted = kept.unwrap_or_else(|| TextureHeights::for_land(&land.heightmap, water));
        let mut options = self.options.clone();
        options.textures = Some(fitted);
        let textures = dressed
            .as_ref()
            .filter(|_| self.recipe.dressing.is_on())
            .map_or(Some(fitted), |dressed| dressed.scenery().ground.map(|(_, heights)| heights))
            .or(kept);
        options.range = options.range.or(Some(Span::for_image((low, high))?));
        let is_new = |region: &Region| !self.recipe.existing.keeps(region);
        let new = part.only(is_new).expect("a landscape with nothing new is not made");
        for (done, (region, x, y)) in
            part.placed().filter(|(region, ..)| is_new(region)).enumerate()
        {
            let terrain = land.heightmap.cropped(x, y, region.size(), region.size())?;
            options.scenery = dressed.as_ref().map(|dressed| dressed.regions[done].1.clone());
            if let Some(scenery) = &options.scenery {
                self.add_dressing(region, scenery, files)?;
            }
            let outputs = write_terrains(&terrain, &self.paths(region), &options, files)?;
            for note in outputs.into_iter().flat_map(|output| output.written.typed_notes) {
                // Each region's PNG has a line of its own to rescale it.
                if note.0.iter().any(|part| matches!(part, Part::Cure(Cure::Rescale(..)))) {
                    self.notes.push(note.about(region.file_stem()));
                } else if done == 0 {
                    self.notes.push(note);
                }
            }
            let figures = Figures::of(&terrain, water);
            self.figures = Some(self.figures.map_or(figures, |so_far| so_far.merged(figures)));
            progress(SHAPING + (0.95 - SHAPING) * done as f32 / new.regions().len() as f32);
        }
        self.commands += &console::load_commands_in(&new, scripts, water, textures);
        let mut map = self.preview.draw(&land.heightmap)?;
        land.builds.iter().for_each(|builds| draw_footprints(&builds.is_kept, &mut map));
        self.standing += land.builds.map_or(0, |builds| builds.standing);
        dressed.iter().for_each(|dressed| dressed.draw(&land.heightmap, water, &mut map));
        if let Some(dressed) = dressed.filter(|_| self.recipe.has_plots()) {
            self.plots.extend(plots::list(&dressed, Some(&new)));
            let map = plots::numbered_map(&land.heightmap, water, &dressed)?;
            self.plot_maps.push((String::new(), estate_map(part, &map)?));
        }
        self.maps.push((String::new(), estate_map(part, &map)?));
        Ok(())
    }

    fn add_dressing(
        &mut self,
        region: &Region,
        scenery: &Scenery,
        files: &mut Staging,
    ) -> Result<()> {
        let Some(folder) = &mut self.dressing_files else { return Ok(()) };
        let name_of =
            |region: &Region| region.console_name().map_or_else(|| region.usual_name(), Into::into);
        let name = name_of(region);
        let namesakes = self
            .layout
            .regions()
            .iter()
            .filter(|other| name_of(other).to_lowercase() == name.to_lowercase())
            .count();
        let select = console::change_region(&name).filter(|_| namesakes == 1);
        let mut scenery = scenery.clone();
        if select.is_none() {
            self.warnings.push(note!("The console cannot safely select the region {name:?} by name, so dress.txt gives it no objects."));
            scenery.prims.clear();
        }
        folder.add(
            &scenery,
            Target { stem: &region.file_stem(), at: Some(region.at()), select },
            files,
        )
    }

    pub(super) fn write_preview(&self, path: &Path, files: &mut Staging) -> Result<()> {
        write_maps(&self.maps, path, files)
    }

    pub(super) fn write_plots(
        &self,
        [list, map]: &[PathBuf; 2],
        files: &mut Staging,
    ) -> Result<()> {
        files.write_text(list, &plots::to_csv(&self.plots))?;
        write_maps(&self.plot_maps, map, files)
    }
}

fn write_maps(maps: &[(String, Picture)], path: &Path, files: &mut Staging) -> Result<()> {
    files.write(path, |file| match maps {
        [(_, only)] => only.write(PictureFormat::Png, file),
        several => contact_sheet(several)?.write(PictureFormat::Png, file),
    })
}
