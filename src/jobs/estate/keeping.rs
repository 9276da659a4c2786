//! Writing into a recipe what an estate keeps: a folder's regions, and the builds in archives.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use super::{load_script::LoadScript, parts::landscapes_to_make};
use crate::{
    InputFile, Recipe,
    format::{self, Format, ReadOptions},
    jobs::{
        Observer,
        paths::{LOAD_SCRIPT, best_region_files, region_files},
    },
    opensim::{Layout, MAX_REGION, Region, is_region_size},
    recipe::{EstateRegion, Existing, Fate, KeptTextures, PresentLand},
};

/// Metres by which two water levels may differ unnoticed.
const SAME_WATER: f32 = 0.01;
const MOST_NAMED: usize = 6;

pub(crate) struct Keeping {
    /// Each region that has a terrain in it stays as it is.
    pub(crate) regions: Option<PathBuf>,
    /// A folder of archives, or one archive.
    pub(crate) builds: Option<PathBuf>,
    /// The recipe's water level was asked for.
    pub(crate) has_own_water: bool,
}

type Regions = BTreeMap<(u32, u32), EstateRegion>;

fn unread(path: PathBuf) -> PresentLand {
    InputFile { path, ..InputFile::default() }.into()
}

fn listed(regions: &[&Region]) -> String {
    let mut names: Vec<String> = regions.iter().take(MOST_NAMED).map(ToString::to_string).collect();
    names.extend(
        (regions.len() > MOST_NAMED).then(|| format!("and {} more", regions.len() - MOST_NAMED)),
    );
    names.join(", ")
}

/// The side of a plain `.r32` or `.raw`, by its length alone.
fn side_by_length(path: &Path) -> Option<usize> {
    let sample = match Format::of_path(path)? {
        Format::R32 => size_of::<f32>(),
        Format::LindenRaw => 13,
        _ => return None,
    };
    let length = path.metadata().ok()?.len() as usize;
    let side = (length / sample).isqrt();
    (side * side * sample == length && is_region_size(side, side)).then_some(side)
}

/// A region outside the layout is kept too, since new land may border it.
fn keep_regions(folder: &Path, regions: &mut Regions) -> Result<()> {
    let planned: Vec<Region> = regions.values().map(|each| each.region.clone()).collect();
    for ((x, y), path) in best_region_files(folder)? {
        let (side, present) = (side_by_length(&path), unread(path));
        let in_file = |error: crate::Error| error.in_file(&present.file.path);
        let read_side = || present.contents().map(|contents| contents.region.ground.width());
        let region = match regions.remove(&(x, y)) {
            Some(EstateRegion { region, .. }) => {
                present.check_side(side.map_or_else(read_side, Ok)?, &region)?;
                region
            }
            None => {
                let largest = Region::new(None, x, y, MAX_REGION).map_err(in_file)?;
                if side.is_none() && !planned.iter().any(|region| region.touches(&largest)) {
                    continue;
                }
                let region = Region::new(None, x, y, side.map_or_else(read_side, Ok)?)?;
                for other in planned.iter().filter(|other| other.touches(&region)) {
                    Layout::new(vec![other.clone(), region.clone()]).map_err(in_file)?;
                }
                region
            }
        };
        regions.insert((x, y), EstateRegion { region, fate: Fate::Kept, present: Some(present) });
    }
    Ok(())
}

/// An archive of several regions tells their names, and where they lie from its own south-west corner.
fn archives_in(
    path: &Path,
    regions: &Regions,
    observer: &dyn Observer,
) -> Result<Vec<((u32, u32), PresentLand)>> {
    if path.is_dir() {
        let mut files = region_files(path)?;
        files.retain(|file| file.format == Format::Oar);
        ensure!(
            !files.is_empty(),
            "{} holds no archives. They are named by location, like region-1000-1000.oar",
            path.display()
        );
        return Ok(files.into_iter().map(|file| (file.location, unread(file.path))).collect());
    }
    let places = format::places_in_archive(path)?;
    let has_names = regions.values().any(|each| each.region.name().is_some());
    let (west, south) =
        regions.keys().fold((u32::MAX, u32::MAX), |(x, y), at| (x.min(at.0), y.min(at.1)));
    let by_file_name = || Region::location_of_stem(path.file_stem()?.to_str()?);
    let mut found = Vec::new();
    for (number, (name, place)) in (1..).zip(&places) {
        let named = regions.values().filter(|each| each.region.is_archived_as(name));
        let by_place = || match place {
            Some((east, north)) if !has_names => {
                observer.note(&format!("The archive tells no locations, so its south-west corner was put at {west},{south}."));
                Some((west.checked_add(*east)?, south.checked_add(*north)?))
            }
            _ => by_file_name().filter(|_| places.len() == 1),
        };
        let at = match named.collect::<Vec<_>>()[..] {
            [only] => Some(only.region.location()),
            _ => by_place(),
        };
        let Some(at) = at else {
            observer.warn(note!("The archive's region {name:?} matches no region of this estate by name, so its builds are not kept."));
            continue;
        };
        let mut present = unread(path.into());
        present.file.options.region = (places.len() > 1).then(|| format!("{number}"));
        found.push((at, present));
    }
    Ok(found)
}

fn keep_builds(path: &Path, regions: &mut Regions, observer: &dyn Observer) -> Result<()> {
    let mut is_used = false;
    for (at, archive) in archives_in(path, regions, observer)? {
        match regions.get_mut(&at) {
            Some(each) if each.fate == Fate::Kept => is_used = true,
            Some(each) => (each.fate, each.present, is_used) = (Fate::Remade, Some(archive), true),
            None => observer.warn(note!(
                "{} is for the location {},{}, where this estate has no region.",
                archive.file.path.display(),
                at.0,
                at.1
            )),
        }
    }
    ensure!(
        is_used,
        "{} is of no region of this estate, so no build would be kept. Name each archive by its location, like region-1000-1000.oar, or give the estate your region files",
        path.display()
    );
    let bare = regions.values().filter(|each| each.fate == Fate::Remade && each.present.is_none());
    let bare: Vec<&Region> = bare.map(|each| &each.region).collect();
    if !bare.is_empty() {
        observer
            .warn(note!("There is no archive of {}, so no builds are kept there.", listed(&bare)));
    }
    Ok(())
}

/// What a file tells of its region's water and textures.
struct Told {
    source: PathBuf,
    water: Option<f32>,
    textures: Option<KeptTextures>,
}

/// A dressed estate has each region's archive beside its terrain.
fn told_of(each: &EstateRegion, observer: &dyn Observer) -> Result<Option<Told>> {
    let Some(present) = &each.present else { return Ok(None) };
    let (contents, path) = (present.contents_for(&each.region)?, &present.file.path);
    let beside = path.with_extension("oar");
    if contents.is_an_archive || !beside.is_file() {
        let textures = contents.region.textures.map(KeptTextures::of);
        return Ok(Some(Told { source: path.clone(), water: contents.water, textures }));
    }
    let archive = format::read(&beside, &ReadOptions::default())?;
    if archive.heightmap != contents.region.ground {
        observer.warn(note!("{} and the archive beside it have different ground. New land was fitted to the first, so take away whichever is out of date.", path.display()));
    }
    let textures = archive.origin.textures.zip(archive.corners).map(KeptTextures::of);
    Ok(Some(Told { source: beside, water: archive.water, textures }))
}

impl Keeping {
    /// Gives the whole layout. `planned` has the fate of its regions, unless they are kept.
    pub(crate) fn apply(
        &self,
        recipe: &mut Recipe,
        planned: Option<(Layout, Fate)>,
        observer: &dyn Observer,
    ) -> Result<Layout> {
        let asks_nothing = self.regions.is_none() && self.builds.is_none();
        let mut regions: Regions = recipe
            .existing
            .regions
            .iter()
            .map(|each| (each.region.location(), each.clone()))
            .collect();
        match planned {
            Some((layout, _)) if asks_nothing && regions.is_empty() => return Ok(layout),
            Some((layout, fate)) => {
                regions.retain(|_, each| each.fate == Fate::Kept || each.present.is_some());
                for region in layout.regions().iter().cloned() {
                    let new = EstateRegion { region: region.clone(), fate, present: None };
                    let entry = regions.entry(region.location()).or_insert(new);
                    entry.region = region;
                }
            }
            None => {}
        }
        self.regions.iter().try_for_each(|folder| keep_regions(folder, &mut regions))?;
        self.builds.iter().try_for_each(|path| keep_builds(path, &mut regions, observer))?;
        recipe.set_regions(regions.into_values().collect())?;
        let layout = recipe.existing.layout()?.context("there are no regions")?;
        if !asks_nothing {
            self.read_what_is_near(recipe, &layout, observer)?;
        }
        Ok(layout)
    }

    /// Gives a checksum to each file that shapes the land, and takes the water and the textures from those.
    fn read_what_is_near(
        &self,
        recipe: &mut Recipe,
        layout: &Layout,
        observer: &dyn Observer,
    ) -> Result<()> {
        let parts = landscapes_to_make(recipe, layout)?;
        let mut near: Vec<&Region> = parts.iter().flat_map(Layout::regions).collect();
        let existing = &recipe.existing;
        let (kept, new): (Vec<&Region>, Vec<&Region>) =
            near.iter().partition(|region| existing.keeps(region));
        if kept.is_empty() && self.regions.is_some() {
            observer.note(
                "No kept region touches the new ones, so those are a landscape of their own.",
            );
        }
        near.retain(|region| new.iter().any(|own| own.touches(region)));
        near.sort_by_key(|region| !existing.keeps(region));
        let entries =
            || parts.iter().flat_map(Layout::regions).filter_map(|region| existing.about(region));
        let sums = entries().collect::<Vec<_>>().into_par_iter().filter_map(|each| {
            let present = each.present.as_ref()?;
            let sum =
                present.contents_for(&each.region).and_then(|_| InputFile::new(&present.file.path));
            Some(sum.map(|file| (each.region.location(), file.checksum)))
        });
        let sums: BTreeMap<_, _> = sums.collect::<crate::Result<_>>()?;
        let mut told = Vec::new();
        for each in near.iter().filter_map(|region| existing.about(region)) {
            told.extend(told_of(each, observer)?.map(|told| (each.fate, told)));
        }
        if let Some(folder) = &self.regions {
            let LoadScript { water, textures, .. } = LoadScript::in_folder(folder)?;
            // After a step that grew in this very folder, the script names only what was new then.
            let far = layout
                .regions()
                .iter()
                .filter(|_| !near.iter().any(|region| water.contains_key(&region.location())));
            for region in near.iter().copied().chain(far).filter(|region| existing.keeps(region)) {
                let textures = textures
                    .get(&region.location())
                    .map(|&heights| KeptTextures { heights, ids: None });
                let water = water.get(&region.location()).copied();
                told.push((Fate::Kept, Told { source: folder.join(LOAD_SCRIPT), water, textures }));
            }
        }
        let Existing { regions, textures, .. } = &mut recipe.existing;
        for EstateRegion { region, present, .. } in regions {
            let sum = sums.get(&region.location()).copied().flatten();
            present
                .iter_mut()
                .for_each(|present| present.file.checksum = present.file.checksum.or(sum));
        }
        *textures = told
            .iter()
            .find_map(|(fate, told)| told.textures.filter(|_| *fate == Fate::Kept))
            .or(*textures);
        self.take_water(
            recipe,
            told.iter().filter_map(|(_, told)| Some((told.water?, &*told.source))).collect(),
            observer,
        );
        Ok(recipe.validate()?)
    }

    fn take_water(
        &self,
        recipe: &mut Recipe,
        mut levels: Vec<(f32, &Path)>,
        observer: &dyn Observer,
    ) {
        match levels.first() {
            _ if self.has_own_water => {}
            Some(&(metres, source)) if metres != recipe.water => {
                observer
                    .note(&format!("Took the water level, {metres} m, from {}.", source.display()));
                recipe.water = metres;
            }
            Some(_) => {}
            None => observer.notes(vec![
                note!(
                    "The kept files do not tell their water level, so it was taken to be {} m",
                    recipe.water
                ) + by_flag!("; --water sets another")
                    + ".",
            ]),
        }
        levels.retain(|(metres, _)| (metres - recipe.water).abs() > SAME_WATER);
        levels.sort_by(|a, b| a.0.total_cmp(&b.0));
        levels.dedup_by_key(|(metres, _)| *metres);
        for (metres, source) in levels {
            observer.warn(note!("{} has the water at {metres} m, and the new regions get {} m, so the sea may step at the border.", source.display(), recipe.water));
        }
    }
}
