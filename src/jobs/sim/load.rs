//! Loading land into running regions.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};

use super::{
    Changed, EarlierDressing, Order, Site, estate_folder,
    goal::{Goal, Slots, TextureLevels, WantedSurface, heights_in, read_r32},
    journal::{Journal, Noting},
    order::{Purpose, nothing_changed},
};
use crate::{
    Edits, Error, Heightmap,
    format::{self, Dressing, Format, ReadOptions, WriteOptions},
    jobs::{Observer, convert::Change},
    opensim::GROUND_RANGE,
    sim::{Backup, LiveRegion, quoted},
};

pub(crate) enum NewLand {
    /// With no region, it is for the only one.
    File {
        change: Box<Change>,
        region: Option<String>,
        /// An archive that we dressed brings its dressing along.
        with_dressing: bool,
    },
    /// The folder that an estate was made in.
    Estate(PathBuf),
}

pub(crate) struct Load {
    pub(crate) land: NewLand,
    /// Overrides the file's own.
    pub(crate) water: Option<f32>,
    /// Leaves the water, the textures and our objects alone.
    pub(crate) terrain_only: bool,
    /// For land that is not dressed.
    pub(crate) earlier_dressing: EarlierDressing,
}

/// Here "the region" is the running one, so the choice among an archive's regions has a name of its own.
fn which_region(error: &anyhow::Error, archive: &Path) -> Option<Error> {
    match error.downcast_ref()? {
        Error::Setting { name: "region", .. } => {}
        Error::InFile { cause, .. } if matches!(**cause, Error::Ambiguous(_)) => {}
        _ => return None,
    }
    let names = format::regions_in_archive(archive).ok()?;
    Some(Error::setting("in_region", format!("must name one of this archive's regions: {names:?}")))
}

fn as_it_is(file: PathBuf) -> Change {
    Change { file, reading: ReadOptions::default(), edits: Edits::default(), water: None }
}

/// An archive that an earlier estate left in the folder has other land.
fn dressing_of_a_copy(archive: &Path, r32: &[u8]) -> Option<Dressing> {
    let has_that_land = |land: &Heightmap| land.heights().iter().copied().eq(heights_in(r32));
    let file = format::read(archive, &ReadOptions::default()).ok()?;
    file.origin.dressing.filter(|_| has_that_land(&file.heightmap))
}

impl Load {
    /// Going back to a backup. Where it holds no water and textures, those stay as they are.
    pub(crate) fn of_a_backup(backup: &Backup, region: &str) -> Self {
        let change = as_it_is(backup.file.clone()).into();
        let land = NewLand::File { change, region: Some(region.into()), with_dressing: false };
        Self {
            land,
            water: None,
            terrain_only: backup.surface.is_none(),
            earlier_dressing: EarlierDressing::Stays,
        }
    }

    pub(crate) fn run<'a>(
        &self,
        site: &'a Site,
        order: &Order,
        observer: &dyn Observer,
    ) -> Result<Vec<Changed<'a>>> {
        let observer = Noting::new(observer);
        let goals = self.goals(site, &observer).map_err(nothing_changed)?;
        let journal = Journal::open(site).map_err(nothing_changed)?;
        let purpose = if self.backup().is_some() { Purpose::Restore } else { Purpose::Load };
        site.change(goals, purpose, order, journal, &observer)
    }

    /// The land, if it is a backup.
    fn backup(&self) -> Option<Backup> {
        let NewLand::File { change, .. } = &self.land else { return None };
        Backup::open(&change.file).ok()
    }

    /// Each region's new land, checked and written where OpenSim can read it.
    pub(super) fn goals<'a>(
        &self,
        site: &'a Site,
        observer: &dyn Observer,
    ) -> Result<Vec<Goal<'a>>> {
        self.water.map_or(Ok(()), |water| {
            crate::base::error::check_range("water", water, GROUND_RANGE)
        })?;
        observer.stage("Reading the land");
        match &self.land {
            NewLand::File { change, region, with_dressing } => {
                let (mut goal, dressing) =
                    self.file_for(site.opensim.region(region.as_deref())?, change, site, observer)?;
                let backup = self.backup().and_then(|backup| Some((backup.surface?, backup)));
                match (&mut goal.surface, backup) {
                    (None, _) => {}
                    (Some(wanted), Some((kept, backup))) => {
                        wanted.water = wanted.water.or(Some(kept.water));
                        wanted.levels = TextureLevels::Given(kept.corners);
                        goal.dress_as_in(&backup, site, observer);
                    }
                    _ => match dressing.filter(|_| *with_dressing) {
                        Some(dressing) => {
                            goal.dress(&change.file, dressing, self.earlier_dressing, site)?
                        }
                        None => goal.undress(self.earlier_dressing, site),
                    },
                }
                Ok(vec![goal])
            }
            NewLand::Estate(folder) => {
                let goal = |part: estate_folder::Part| {
                    let region = site
                        .opensim
                        .region(Some(&part.at.to_string()))
                        .with_context(|| format!("{} has no place", quoted(&part.file)))?;
                    let archive = part.file.with_extension("oar");
                    let (mut goal, _) =
                        self.file_for(region, &as_it_is(part.file), site, observer)?;
                    let Some(wanted) = &mut goal.surface else { return Ok(goal) };
                    // One fit for each region would show at the borders.
                    wanted.levels = part
                        .textures
                        .map_or(TextureLevels::Kept, |heights| TextureLevels::Given([heights; 4]));
                    wanted.water = self.water.or(part.water);
                    match dressing_of_a_copy(&archive, &read_r32(goal.file())?) {
                        Some(dressing) => {
                            goal.dress(&archive, dressing, self.earlier_dressing, site)?
                        }
                        None => goal.undress(self.earlier_dressing, site),
                    }
                    Ok(goal)
                };
                estate_folder::read(folder, observer)?.into_iter().map(goal).collect()
            }
        }
    }

    /// With what the file holds, if it is an archive that we dressed.
    fn file_for<'a>(
        &self,
        region: &'a LiveRegion,
        change: &Change,
        site: &Site,
        observer: &dyn Observer,
    ) -> Result<(Goal<'a>, Option<Dressing>)> {
        let changed =
            Change { water: self.water.or(change.water), ..change.clone() }.apply(observer);
        let changed = changed
            .map_err(|error| which_region(&error, &change.file).map_or(error, Into::into))?;
        let (terrain, size) = (changed.terrain, region.size());
        ensure!(
            (terrain.width(), terrain.height()) == (size, size),
            note!(
                "this land is {} x {} m, and {:?} is {size} x {size} m. Make land of that size",
                terrain.width(),
                terrain.height(),
                region.name()
            ) + by_flag!(", or resample it with `simterra convert FILE --size {size} -o NEW.r32`")
        );
        observer.notes(changed.notes);
        let (bottom, top) = terrain.extremes();
        if !GROUND_RANGE.contains(&bottom) || !GROUND_RANGE.contains(&top) {
            observer.warn(note!("This land runs from {bottom:.0} to {top:.0} m, and OpenSim's physics ends at {} and {} m.", GROUND_RANGE.start(), GROUND_RANGE.end()));
        }
        let path = site.exchange.fresh("r32")?;
        File::create_new(&path)
            .map_err(Error::from)
            .and_then(|file| format::write(&terrain, Format::R32, &WriteOptions::default(), file))
            .with_context(|| format!("cannot write {}", quoted(&path)))?;
        let levels = changed.corners.map_or(TextureLevels::FittedTo(terrain), TextureLevels::Given);
        let surface = WantedSurface {
            water: changed.known_water,
            levels,
            slots: Slots::default(),
            keeps_our_levels: false,
        };
        let surface = (!self.terrain_only).then_some(surface);
        Ok((Goal { region, terrain: Box::new(path), surface, planting: None }, changed.dressing))
    }
}
