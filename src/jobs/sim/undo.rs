//! Taking back a load.

use anyhow::{Context, Result, ensure};

use super::{
    Changed, Order, Site,
    goal::Goal,
    journal::{Journal, Noting},
    order::{Purpose, nothing_changed},
};
use crate::{
    jobs::Observer,
    sim::{Backup, History, LiveRegion, quoted},
};

/// Which load to take back, and where.
#[derive(Clone, Copy)]
pub(crate) enum Undo<'a> {
    /// The newest of all, in every region that it changed.
    Newest,
    /// This region's latest, in this region alone.
    Only(&'a LiveRegion),
    /// This region's latest, in every region where it still stands.
    Around(&'a LiveRegion),
}

impl Undo<'_> {
    /// The load's place in the history, and its backups.
    pub(super) fn goals<'a>(
        self,
        site: &'a Site,
        history: &History,
        observer: &dyn Observer,
    ) -> Result<(usize, Vec<Goal<'a>>)> {
        let named = match self {
            Self::Newest => None,
            Self::Only(region) | Self::Around(region) => Some(region),
        };
        let is_named =
            |region: &&LiveRegion| named.is_none_or(|named| std::ptr::eq(named, *region));
        let none = || match named {
            None => "there is no load left to undo".into(),
            Some(region) => format!(
                "{:?} has no load left to undo, by the backups in {}",
                region.name(),
                quoted(&site.backups.folder)
            ),
        };
        let mut standing = history.standing(&site.opensim).into_iter();
        let mut load =
            standing.find(|load| load.regions.iter().any(is_named)).with_context(none)?;
        if matches!(self, Self::Only(_)) {
            load.regions.retain(is_named);
        }
        let goal = |&region: &&'a LiveRegion| {
            let way_back =
                history.way_back(load.index, region, &site.opensim).with_context(none)?;
            let before = Backup::open(&way_back)?;
            let file = before.file.clone();
            ensure!(
                file.metadata()?.len() == 4 * region.size().pow(2) as u64,
                "{region} had another size when {} was saved",
                quoted(&file)
            );
            let mut goal = Goal {
                region,
                terrain: Box::new(file),
                surface: before.surface.map(Into::into),
                planting: None,
            };
            goal.take_back(
                &before,
                history.sent(load.index, region, &site.opensim).as_ref(),
                observer,
            );
            Ok(goal)
        };
        Ok((load.index, load.regions.iter().map(goal).collect::<Result<_>>()?))
    }

    /// What is there now is backed up first.
    pub(crate) fn run<'a>(
        self,
        site: &'a Site,
        order: &Order,
        observer: &dyn Observer,
    ) -> Result<Vec<Changed<'a>>> {
        let journal = Journal::open(site).map_err(nothing_changed)?;
        let observer = Noting::new(observer);
        let (index, goals) =
            self.goals(site, &journal.history, &observer).map_err(nothing_changed)?;
        site.change(goals, Purpose::Undo(index), order, journal, &observer)
    }
}
