//! Changing regions all or not at all: back up, change, read back, and wait until OpenSim has stored the land.

use anyhow::{Context, Error, Result, anyhow, ensure};
use tempfile::TempPath;

use super::{
    Site,
    goal::{Goal, check_holds, read_r32},
    journal::{Journal, Noting},
    order::{Changed, Order, Purpose, go_on, nothing_changed},
};
use crate::{
    base::{note::Cure, temporary::Temporary},
    jobs::{Observer, note_of},
    sim::{Backup, Fault, Method, Occasion, Step, wait_until_stored},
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
        let changes = match self.back_up(&goals, occasion, order, observer) {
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
                self.put_surface(goal.region, wanted, present)?;
            }
            journal.mark(reached - 1, Step::Replaced)
        });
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
        let back_up = |(done, Goal { region, surface, .. }): (usize, &Goal<'a>)| {
            observer.stage(&format!("Backing up {:?}", region.name()));
            observer.progress(BACKED_UP * done as f32 / goals.len() as f32);
            go_on(observer)?;
            // An archive of many objects is slow, so it comes first: the terrain is then saved at the last moment.
            let archive =
                surface.as_ref().map(|_| self.opensim.save_archive(region, &self.exchange));
            let old =
                archive.transpose().map_err(with_the_way_round)?.map(|archive| archive.surface);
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
                backup: self.backups.keep(region, &terrain, old, occasion, None)?,
                surface: surface
                    .as_ref()
                    .zip(old)
                    .map(|(wanted, old)| wanted.in_place_of(old, observer)),
            })
        };
        goals.iter().enumerate().map(back_up).collect()
    }

    /// The last look shows that OpenSim was not restarted during the wait. Gives the terrain that each region holds.
    fn check_stored(
        &self,
        goals: &[Goal],
        observer: &dyn Observer,
    ) -> Result<Vec<Temporary<TempPath>>> {
        observer.stage("Waiting for OpenSim to store the land");
        let regions: Vec<_> = goals.iter().map(|goal| goal.region).collect();
        wait_until_stored(&regions, &|share| {
            observer.progress(LOADED + (STORED - LOADED) * share);
            go_on(observer)
        })?;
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
                self.backups.keep(change.region, &terrain, change.surface, occasion, title)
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
