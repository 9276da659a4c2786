//! Stitching region files back into one heightmap.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use anyhow::{Result, bail};

use crate::{
    Heightmap,
    analysis::Figures,
    format::{self, ReadOptions, WriteOptions},
    jobs::{
        Observer, Staging,
        paths::best_region_files,
        terrain_files::{claim_terrains, notes_of, write_terrains},
    },
    opensim::{DEFAULT_WATER, Layout, REGION_UNIT, Region, is_region_size},
};

pub(crate) struct Join {
    pub(crate) folder: PathBuf,
    pub(crate) terrains: Vec<PathBuf>,
    pub(crate) reading: ReadOptions,
    /// With no water level, it is the files'.
    pub(crate) writing: WriteOptions,
}

pub(crate) struct Joined {
    pub(crate) layout: Layout,
    pub(crate) water: f32,
    pub(crate) figures: Figures,
    pub(crate) files: Vec<PathBuf>,
}

/// A folder's regions as one heightmap, with the `water` level, or else the one that their files tell.
pub(crate) fn read_joined(
    folder: &Path,
    reading: &ReadOptions,
    mut water: Option<f32>,
    observer: &dyn Observer,
) -> Result<(Layout, Heightmap, Option<f32>)> {
    let paths = best_region_files(folder)?;
    // The locations alone can show that the whole is too large, before anything is read.
    let corners = paths.keys().map(|&(x, y)| Region::new(None, x, y, REGION_UNIT));
    Layout::new(corners.collect::<Result<_, _>>()?)?.check_extent()?;

    let (mut regions, mut terrains) = (Vec::new(), BTreeMap::new());
    for (&(x, y), path) in &paths {
        let file = format::read(path, reading)?;
        let (width, height) = (file.heightmap.width(), file.heightmap.height());
        if !is_region_size(width, height) {
            let problem =
                note!("{} is {width} x {height}, which is not a region's size", path.display());
            bail!(problem + by_flag!(". `simterra inspect` gives the repair"));
        }
        observer.notes(file.typed_notes.into_iter().map(|note| note.about_file(path)).collect());
        regions.push(Region::new(None, x, y, width)?);
        if width > REGION_UNIT {
            // Overlapping giants must not fill the memory before they are refused.
            Layout::new(regions.clone())?;
        }
        water = water.or(file.water);
        terrains.insert((x, y), file.heightmap);
    }
    let layout = Layout::new(regions)?;
    let whole = layout
        .join(|region| Ok(terrains.remove(&region.location()).expect("each region was read")))?;
    Ok((layout, whole, water))
}

impl Join {
    pub(crate) fn run(&self, mut files: Staging, observer: &dyn Observer) -> Result<Joined> {
        claim_terrains(&self.terrains, &mut files, observer)?;
        let (layout, whole, water) =
            read_joined(&self.folder, &self.reading, self.writing.water, observer)?;
        let (width, height) = layout.extent();
        if layout.regions().iter().map(|region| region.size().pow(2)).sum::<usize>()
            < width * height
        {
            observer.note(
                "Where there is no region, the heightmap lies at the height of the lowest ground.",
            );
        }
        if width != height {
            observer.notes(vec![
                note!("A .r32, .r16 or .raw does not record its size.")
                    + by_flag!(" To read this one again, add --in-size {width}x{height}."),
            ]);
        }
        let options = WriteOptions { water, ..self.writing.clone() };
        let outputs = write_terrains(&whole, &self.terrains, &options, &mut files)?;
        let files = files.commit()?;
        observer.notes(notes_of(&outputs));
        let water = water.unwrap_or(DEFAULT_WATER);
        Ok(Joined { layout, water, figures: Figures::of(&whole, water), files })
    }
}
