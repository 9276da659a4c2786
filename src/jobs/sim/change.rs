//! Changing regions all or not at all: back up, change, read back, and wait until OpenSim has stored the land.

use std::{
    sync::atomic::{AtomicBool, Ordering},
    thread,
};

use anyhow::{Context, Error, Result, anyhow, ensure};
use tempfile::TempPath;

use super::{
    Site,
    fetch::heightmap_of,
    goal::{Goal, check_holds, read_r32},
    journal::{Journal, Noting},
    order::{Changed, Order, Purpose, go_on, nothing_changed},
    replanting::Replanting,
};
use crate::{
    base::{note::Cure, temporary::Temporary},
    format,
    jobs::{Observer, note_of},
    sim::{Archive, Backup, Fault, Method, Occasion, Planting, Step, wait_until_stored},
};

/// Where the progress stands when the backups are made, the regions are loaded, and their land is stored.
const BACKED_UP: f32 = 0.15;
const LOADED: f32 = 0.3;
const STORED: f32 = 0.95;

fn with_the_way_round(error: Error) -> Error {
    match error.downcast_ref() {
        Some(Fault::MethodOff { .. } | Fault::MethodMissing(_)) => {
            anyhow!(
                note_of(&error)
                    + ". The terrain alone can be loaded without it"
                    + Cure::TerrainOnly
            )
        }
        _ => error,
    }
}

/// What a backup must hold of our objects and the landing point, and what is to become of them.
fn planting_in(
    archive: &Archive,
    goal: &Goal,
    observer: &dyn Observer,
) -> Result<(Planting, Option<Replanting>)> {
    let built = match format::read_built_region(&archive.path, None) {
        // Land can be loaded under more objects than can be read.
        Err(_)
            if goal.planting.as_ref().is_none_or(|wanted| {
                wanted.coming.is_empty()
                    && wanted.plots.as_ref().is_none_or(|wanted| wanted.plots.is_empty())
            }) =>
        {
            return Ok(Default::default());
        }
        read => read.map_err(|error| {
            anyhow!(note!("{error}. The terrain alone can still be loaded") + Cure::TerrainOnly)
        })?,
    };
    let mut replanting = match &goal.planting {
        Some(wanted) => {
            Some(wanted.in_place_of(&built, &heightmap_of(&read_r32(goal.file())?, goal.region)?))
                .filter(|replanting| !replanting.is_idle())
        }
        None => None,
    };
    if let Some(obstacle) = Replanting::obstacle(goal.region, archive.is_from_the_console)
        .filter(|_| replanting.is_some())
    {
        observer.warn(obstacle.into());
        replanting = None;
    }
    let landing = built
        .arrival()
        .filter(|_| replanting.as_ref().is_some_and(|replanting| replanting.landing.is_some()));
    let plots =
        replanting.iter().flat_map(|replanting| &replanting.plots).flat_map(|wanted| &wanted.plots);
    let takes_it_all =
        plots.map(|plot| plot.squares.area()).sum::<usize>() == goal.region.size().pow(2);
    let own_parcel = built.own_parcel().filter(|_| takes_it_all).map(|own| own.xml.clone());
    Ok((
        Planting { prims: built.our_prims(), landing, plots: built.our_plots(), own_parcel },
        replanting,
    ))
}

impl Site {
    /// Brings each region to its goal, or leaves them all as they were.
    pub(super) fn change<'a>(
        &'a self,
        goals: Vec<Goal<'a>>,
        purpose: Purpose,
        order: &Order,
        mut journal: Journal<'a>,
        observer: &Noting,
    ) -> Result<Vec<Changed<'a>>> {
        journal.begin(goals.iter().map(|goal| goal.region).collect(), purpose, order);
        let occasion = if journal.is_undo() { Occasion::BeforeUndo } else { Occasion::BeforeLoad };
        let mut changes = match self.back_up(&goals, occasion, order, observer) {
            Ok(changes) => changes,
            Err(cause) => {
                let error = nothing_changed(cause);
                journal.fail(&error, true);
                return Err(error);
            }
        };
        let mut reached = 0;
        let outcome = goals.iter().zip(&changes).try_for_each(|(goal, change)| {
            observer.stage(&format!("Loading {:?}", goal.region.name()));
            observer
                .progress(BACKED_UP + (LOADED - BACKED_UP) * reached as f32 / goals.len() as f32);
            go_on(observer)?;
            journal.reach(reached, &change.backup)?;
            reached += 1;
            self.put_terrain(goal.region, goal.file())?;
            if let Some((wanted, present)) = change.surface.zip(change.backup.surface) {
                go_on(observer)?;
                let textures = wanted.textures.filter(|_| !wanted.has_textures_of(&present));
                self.put_assets(goal.region, textures, change.replanting.as_ref())?;
                self.put_surface(goal.region, wanted, present)?;
            }
            journal.mark(reached - 1, Step::Replaced)
        });
        let outcome = outcome.and_then(|()| self.replant_while_stored(&mut changes, observer));
        let outcome = outcome.and_then(|()| self.check_stored(&goals, observer));
        drop(goals);
        match outcome {
            Ok(held) => {
                let sent = self.keep_what_was_sent(&held, &changes, purpose, order, observer);
                self.refresh_maps(&changes, observer);
                if observer.is_stopping() {
                    observer.warn(
                        "It was too late to stop, as the land was already stored and checked."
                            .into(),
                    );
                }
                journal
                    .succeed(&sent, observer.take())
                    .context("the land was changed, but the list of loads was not")?;
                Ok(changes)
            }
            Err(cause) => Err(self.roll_back(&changes[..reached], &cause, journal, observer)),
        }
    }

    fn back_up<'a>(
        &self,
        goals: &[Goal<'a>],
        occasion: Occasion,
        order: &Order,
        observer: &dyn Observer,
    ) -> Result<Vec<Changed<'a>>> {
        for Goal { region, surface, .. } in goals {
            region.allows(&[Method::SaveTerrain, Method::LoadTerrain])?;
            if surface.is_some() {
                region
                    .allows(&[Method::Console])
                    .map_err(|fault| with_the_way_round(fault.into()))?;
            }
        }
        let back_up = |(done, goal): (usize, &Goal<'a>)| {
            let Goal { region, surface, .. } = goal;
            observer.stage(&format!("Backing up {:?}", region.name()));
            observer.progress(BACKED_UP * done as f32 / goals.len() as f32);
            go_on(observer)?;
            // An archive of many objects is slow, so it comes first: the terrain is then saved at the last moment.
            let archive =
                surface.as_ref().map(|_| self.opensim.save_archive(region, &self.exchange));
            let archive = archive.transpose().map_err(with_the_way_round)?;
            let old = archive.as_ref().map(|archive| archive.surface);
            let (planting, replanting) = archive
                .map(|archive| planting_in(&archive, goal, observer))
                .transpose()?
                .unwrap_or_default();
            go_on(observer)?;
            let terrain = region.terrain(&self.exchange)?;
            let seen = order.seen.get(self.opensim.key_of(region));
            ensure!(
                seen.is_none_or(|&crc32| crc32 == crc32fast::hash(&terrain)),
                "the ground of {:?} has changed since you were asked. Try again, to see what would happen now",
                region.name()
            );
            Ok(Changed {
                region,
                backup: self.backups.keep(region, &terrain, old, &planting, occasion, None)?,
                surface: surface
                    .as_ref()
                    .zip(old)
                    .map(|(wanted, old)| wanted.in_place_of(old, observer)),
                replanting,
                planted: None,
            })
        };
        goals.iter().enumerate().map(back_up).collect()
    }

    /// OpenSim takes some seconds to store land, and the objects go in meanwhile.
    fn replant_while_stored(&self, changes: &mut [Changed], observer: &dyn Observer) -> Result<()> {
        let regions: Vec<_> = changes.iter().map(|change| change.region).collect();
        let has_failed = AtomicBool::new(false);
        let wait = || {
            wait_until_stored(&regions, &|share| {
                observer.progress(LOADED + (STORED - LOADED) * share);
                ensure!(!has_failed.load(Ordering::Relaxed), "there is no need to wait");
                go_on(observer)
            })
        };
        let replant = |change: &mut Changed| {
            let Some(replanting) = &change.replanting else { return Ok(()) };
            observer.stage(&format!("Planting {:?}", change.region.name()));
            go_on(observer)?;
            let planted = self.replant(change.region, |_| replanting)?;
            planted.notes.iter().for_each(|note| observer.warn(note.clone().into()));
            change.planted = Some(planted);
            Ok(())
        };
        thread::scope(|scope| {
            let waiting = scope.spawn(wait);
            changes
                .iter_mut()
                .try_for_each(replant)
                .inspect_err(|_: &Error| has_failed.store(true, Ordering::Relaxed))?;
            observer.stage("Waiting for OpenSim to store the land");
            waiting.join().expect("waiting does not panic")
        })
    }

    /// The last look shows that OpenSim was not restarted during the wait. Gives the terrain that each region holds.
    fn check_stored(
        &self,
        goals: &[Goal],
        observer: &dyn Observer,
    ) -> Result<Vec<Temporary<TempPath>>> {
        let check = |goal: &Goal| {
            observer.stage(&format!("Checking {:?}", goal.region.name()));
            let held = goal.region.save_terrain(&self.exchange)?;
            check_holds(goal.region, &read_r32(&held)?, &read_r32(goal.file())?)?;
            go_on(observer).map(|()| held)
        };
        goals.iter().map(check).collect()
    }

    /// Lets the owner go back to this very land, even after they have terraformed it.
    fn keep_what_was_sent(
        &self,
        held: &[Temporary<TempPath>],
        changes: &[Changed],
        purpose: Purpose,
        order: &Order,
        observer: &dyn Observer,
    ) -> Vec<Backup> {
        let occasion = match purpose {
            Purpose::Load => Occasion::Sent,
            Purpose::Restore => Occasion::Restored,
            Purpose::Undo(_) => return Vec::new(),
        };
        let keep = |(file, change): (&Temporary<TempPath>, &Changed)| {
            let title = order.title.as_deref();
            let kept = read_r32(file).and_then(|terrain| {
                let planting = match &change.planted {
                    Some(planted) => planted.now.clone(),
                    None => Planting {
                        prims: change.backup.prims()?,
                        plots: change.backup.plots(),
                        ..Planting::default()
                    },
                };
                self.backups.keep(
                    change.region,
                    &terrain,
                    change.surface,
                    &planting,
                    occasion,
                    title,
                )
            });
            kept.inspect_err(|error| {
                observer.warn(note!("No copy of the new land was kept: ") + note_of(error) + ".")
            })
            .ok()
        };
        held.iter().zip(changes).filter_map(keep).collect()
    }

    /// The land is in place, whatever the map shows.
    fn refresh_maps(&self, changes: &[Changed], observer: &dyn Observer) {
        observer.stage("Redrawing the map");
        if changes.iter().try_for_each(|change| change.region.refresh_map()).is_err() {
            observer.note("The world map may not show this change until OpenSim is restarted.");
        }
    }
}
