//! Taking back a load.

use anyhow::{Context, Result};

use super::{
    Changed, Site,
    change::{Goal, nothing_changed},
};
use crate::{
    jobs::Observer,
    sim::{Backup, History, LiveRegion, Occasion, quoted},
};

impl Site {
    /// When the latest load was, and the regions in which it still stands.
    pub(crate) fn latest_load(&self) -> Result<Option<(String, Vec<&LiveRegion>)>> {
        let (history, regions) = (History::read(&self.backups)?, &self.opensim.regions);
        let latest = history.latest(regions);
        Ok(latest.map(|load| {
            (load.time.clone(), regions.iter().filter(|region| load.changed(region)).collect())
        }))
    }

    /// Takes back each region's latest load. What is there now is backed up first.
    pub(crate) fn undo<'a>(
        &self,
        regions: &[&'a LiveRegion],
        observer: &dyn Observer,
    ) -> Result<Vec<Changed<'a>>> {
        let prepare = || {
            let lock = self.backups.lock()?;
            let history = History::read(&self.backups)?;
            let goal = |&region: &&'a LiveRegion| {
                let none = || {
                    format!(
                        "{:?} has no load left to undo, by the backups in {}",
                        region.name(),
                        quoted(&self.backups.folder)
                    )
                };
                let Backup { file, surface } =
                    Backup::open(&history.way_back(region).with_context(none)?)?;
                Ok(Goal { region, terrain: Box::new(file), surface })
            };
            let goals: Vec<Goal> = regions.iter().map(goal).collect::<Result<_>>()?;
            let wanted: Vec<_> =
                goals.iter().map(|goal| (goal.region, goal.surface.is_some())).collect();
            Ok((lock, history, self.back_up(&wanted, Occasion::Undo, observer)?, goals))
        };
        let (_lock, mut history, backups, goals) = prepare().map_err(nothing_changed)?;
        let changed = self.change(goals, backups, observer).map_err(|failure| failure.error)?;
        history
            .step_back(regions.iter().copied())
            .context("the load was undone, but is still on the list")?;
        Ok(changed)
    }
}
