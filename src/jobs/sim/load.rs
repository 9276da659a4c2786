//! Loading land into running regions.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};

use super::{
    Changed, Order, Site, estate_folder,
    goal::{Goal, Textures, WantedSurface},
    journal::{Journal, Noting},
    order::{Purpose, nothing_changed},
};
use crate::{
    Edits, Error,
    format::{self, Format, ReadOptions, WriteOptions},
    jobs::{Observer, convert::Change},
    opensim::GROUND_RANGE,
    sim::{Backup, LiveRegion, quoted},
};

pub(crate) enum NewLand {
    /// With no region, it is for the only one.
    File { change: Box<Change>, region: Option<String> },
    /// The folder that an estate was made in.
    Estate(PathBuf),
}

pub(crate) struct Load {
    pub(crate) land: NewLand,
    /// Overrides the file's own.
    pub(crate) water: Option<f32>,
    /// Leaves the water and the textures alone.
    pub(crate) terrain_only: bool,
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

impl Load {
    /// Going back to a backup. Where it holds no water and textures, those stay as they are.
    pub(crate) fn of_a_backup(backup: &Backup, region: &str) -> Self {
        let change = as_it_is(backup.file.clone()).into();
        let land = NewLand::File { change, region: Some(region.into()) };
        Self { land, water: None, terrain_only: backup.surface.is_none() }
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
            NewLand::File { change, region } => {
                let mut goal =
                    self.file_for(site.opensim.region(region.as_deref())?, change, site, observer)?;
                let kept = self.backup().and_then(|backup| backup.surface);
                if let Some((wanted, kept)) = goal.surface.as_mut().zip(kept) {
                    wanted.water = wanted.water.or(Some(kept.water));
                    wanted.textures = Textures::Given(kept.corners);
                }
                Ok(vec![goal])
            }
            NewLand::Estate(folder) => {
                let goal = |part: estate_folder::Part| {
                    let region = site
                        .opensim
                        .region(Some(&part.at.to_string()))
                        .with_context(|| format!("{} has no place", quoted(&part.file)))?;
                    let goal = self.file_for(region, &as_it_is(part.file), site, observer)?;
                    // One fit for each region would show at the borders.
                    let textures = part
                        .textures
                        .map_or(Textures::Kept, |heights| Textures::Given([heights; 4]));
                    let wanted = WantedSurface { water: self.water.or(part.water), textures };
                    Ok(Goal { surface: goal.surface.map(|_| wanted), ..goal })
                };
                estate_folder::read(folder, observer)?.into_iter().map(goal).collect()
            }
        }
    }

    fn file_for<'a>(
        &self,
        region: &'a LiveRegion,
        change: &Change,
        site: &Site,
        observer: &dyn Observer,
    ) -> Result<Goal<'a>> {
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
        let textures = changed.corners.map_or(Textures::FittedTo(terrain), Textures::Given);
        let surface = WantedSurface { water: changed.known_water, textures };
        Ok(Goal {
            region,
            terrain: Box::new(path),
            surface: (!self.terrain_only).then_some(surface),
        })
    }
}
