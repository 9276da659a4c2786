//! Loading land into running regions.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use tempfile::TempPath;

use crate::passing::Passing;

use super::{
    Changed, Site,
    change::{Goal, nothing_changed},
    estate_folder,
};
use crate::{
    Edits, Error, Heightmap,
    format::{self, Format, ReadOptions, WriteOptions},
    jobs::{Observer, convert::Change},
    opensim::{Corners, GROUND_RANGE, TextureHeights},
    sim::{Backup, History, LiveRegion, Occasion, Surface, quoted},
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

enum Textures {
    Kept,
    Given(Corners),
    /// The fit needs the water level, which may be known only from the backup.
    FittedTo(Heightmap),
}

/// One region's new land, checked and written where OpenSim can read it.
struct Ready<'a> {
    region: &'a LiveRegion,
    terrain: Passing<TempPath>,
    top: f32,
    water: Option<f32>,
    textures: Textures,
}

impl<'a> Ready<'a> {
    fn goal(self, backup: &Backup, observer: &dyn Observer) -> Goal<'a> {
        let surface = backup.surface.map(|old| {
            let water = self.water.unwrap_or(old.water);
            let corners = match &self.textures {
                Textures::Kept => old.corners,
                Textures::Given(corners) => *corners,
                Textures::FittedTo(terrain) => {
                    if self.top <= water {
                        observer.warn(format!(
                            "All of this land lies under the water, which is at {water} m."
                        ));
                    }
                    [TextureHeights::for_land(terrain, water); 4]
                }
            };
            Surface { water, corners }
        });
        Goal { region: self.region, terrain: Box::new(self.terrain), surface }
    }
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

impl Load {
    pub(crate) fn run<'a>(
        &self,
        site: &'a Site,
        observer: &dyn Observer,
    ) -> Result<Vec<Changed<'a>>> {
        let prepare = || {
            let ready = self.get_ready(site, observer)?;
            let lock = site.backups.lock()?;
            let mut history = History::read(&site.backups)?;
            let regions: Vec<_> =
                ready.iter().map(|ready| (ready.region, !self.terrain_only)).collect();
            let backups = site.back_up(&regions, Occasion::Load, observer)?;
            history.add(ready.iter().map(|ready| ready.region).zip(&backups))?;
            Ok((lock, history, ready, backups))
        };
        let (_lock, mut history, ready, backups) = prepare().map_err(nothing_changed)?;
        let regions: Vec<&LiveRegion> = ready.iter().map(|ready| ready.region).collect();
        let goals = ready
            .into_iter()
            .zip(&backups)
            .map(|(ready, backup)| ready.goal(backup, observer))
            .collect();
        site.change(goals, backups, observer).map_err(|failure| {
            if failure.is_settled {
                // If this fails, the next undo only loads the same land once more.
                let _ = history.step_back(regions.into_iter());
            }
            failure.error
        })
    }

    fn get_ready<'a>(&self, site: &'a Site, observer: &dyn Observer) -> Result<Vec<Ready<'a>>> {
        self.water
            .map_or(Ok(()), |water| crate::error::check_range("water", water, GROUND_RANGE))?;
        observer.stage("Reading the land");
        match &self.land {
            NewLand::File { change, region } => {
                let mut ready =
                    self.file_for(site.opensim.region(region.as_deref())?, change, site, observer)?;
                if let Some(kept) =
                    Backup::open(&change.file).ok().and_then(|backup| backup.surface)
                {
                    ready.water = self.water.or(Some(kept.water));
                    ready.textures = Textures::Given(kept.corners);
                }
                Ok(vec![ready])
            }
            NewLand::Estate(folder) => {
                let ready = |part: estate_folder::Part| {
                    let region = site
                        .opensim
                        .region(Some(&part.at.to_string()))
                        .with_context(|| format!("{} has no place", quoted(&part.file)))?;
                    let change = Change {
                        file: part.file,
                        reading: ReadOptions::default(),
                        edits: Edits::default(),
                        water: None,
                    };
                    // One fit for each region would show at the borders.
                    let textures = part
                        .textures
                        .map_or(Textures::Kept, |heights| Textures::Given([heights; 4]));
                    Ok(Ready {
                        water: self.water.or(part.water),
                        textures,
                        ..self.file_for(region, &change, site, observer)?
                    })
                };
                estate_folder::read(folder, observer)?.into_iter().map(ready).collect()
            }
        }
    }

    fn file_for<'a>(
        &self,
        region: &'a LiveRegion,
        change: &Change,
        site: &Site,
        observer: &dyn Observer,
    ) -> Result<Ready<'a>> {
        let changed =
            Change { water: self.water.or(change.water), ..change.clone() }.apply(observer);
        let changed = changed
            .map_err(|error| which_region(&error, &change.file).map_or(error, Into::into))?;
        let (terrain, size) = (changed.terrain, region.size());
        ensure!(
            (terrain.width(), terrain.height()) == (size, size),
            "this land is {} x {} m, and {:?} is {size} x {size} m. Make land of that size, or resample it with `simterra convert FILE --size {size} -o NEW.r32`",
            terrain.width(),
            terrain.height(),
            region.name(),
        );
        observer.notes(changed.notes);
        let (bottom, top) = terrain.extremes();
        if !GROUND_RANGE.contains(&bottom) || !GROUND_RANGE.contains(&top) {
            observer.warn(format!("This land runs from {bottom:.0} to {top:.0} m, and OpenSim's physics ends at {} and {} m.", GROUND_RANGE.start(), GROUND_RANGE.end()));
        }
        let path = site.exchange.fresh("r32")?;
        File::create_new(&path)
            .map_err(Error::from)
            .and_then(|file| format::write(&terrain, Format::R32, &WriteOptions::default(), file))
            .with_context(|| format!("cannot write {}", quoted(&path)))?;
        let textures = changed.corners.map_or(Textures::FittedTo(terrain), Textures::Given);
        Ok(Ready { region, terrain: path, top, water: changed.known_water, textures })
    }
}
