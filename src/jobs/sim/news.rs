//! How one OpenSim's loads stand, by the history on disk, for a page that may have missed all of them.

use anyhow::Result;

use super::Site;
use crate::sim::{Attempt, History, LiveRegion, LoadEntry, Outcome};

pub(crate) struct News<'a> {
    /// What can be undone, the newest first, with the regions in which it stands.
    pub(crate) loads: Vec<(LoadEntry, Vec<&'a LiveRegion>)>,
    /// The latest change that has ended.
    pub(crate) latest: Option<Attempt>,
}

impl Site {
    /// Stops the warnings about a region's latest load, which was left half done. It can still be undone.
    pub(crate) fn accept_as_it_is(&self, region: &LiveRegion) -> Result<()> {
        let _lock = self.backups.lock()?;
        let mut history = History::read(&self.backups)?;
        let Some(index) = history.latest_into(region, &self.opensim) else { return Ok(()) };
        history.loads[index].unfinished.iter_mut().for_each(|left| left.is_accepted = true);
        history.latest = None;
        history.write()
    }

    pub(crate) fn news(&self) -> Result<News<'_>> {
        let is_under_way = |history: &History| {
            history
                .latest
                .as_ref()
                .is_some_and(|latest| matches!(latest.outcome, Outcome::UnderWay))
        };
        let mut history = History::read(&self.backups)?;
        let is_running = is_under_way(&history) && self.backups.is_locked();
        if is_under_way(&history) && !is_running {
            // It may have ended between the two looks.
            history = History::read(&self.backups)?;
        }
        let mut loads: Vec<_> = history
            .standing(&self.opensim)
            .into_iter()
            .map(|load| (history.loads[load.index].clone(), load.regions))
            .collect();
        if is_running {
            loads.retain(|(load, _)| load.unfinished.is_none());
        }
        let latest = match history.latest {
            Some(cut_off @ Attempt { outcome: Outcome::UnderWay, .. }) => {
                let is_told =
                    is_running || loads.iter().any(|(load, _)| load.left_half_done().is_some());
                let outcome = Outcome::Failed(
                    "simterra was closed before it had finished. Nothing was changed".into(),
                );
                (!is_told).then_some(Attempt { outcome, ..cut_off })
            }
            ended => ended,
        };
        Ok(News { loads, latest })
    }
}
