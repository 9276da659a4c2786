//! How one OpenSim's loads stand, by the history on disk, for a page that may have missed all of them.

use anyhow::Result;

use super::Site;
use crate::sim::{Attempt, History, LiveRegion, LoadEntry, Outcome, Step, Unfinished};

pub(crate) struct News<'a> {
    /// What can be undone, the newest first, with the regions in which it stands.
    pub(crate) loads: Vec<(LoadEntry, Vec<&'a LiveRegion>)>,
    /// The latest change that has ended.
    pub(crate) latest: Option<Attempt>,
}

fn names_at(left: &Unfinished, wanted: Step) -> Option<String> {
    let at_that_step = left.regions.iter().filter(|(_, step)| *step == wanted);
    let names: Vec<String> = at_that_step.map(|(name, _)| format!("{name:?}")).collect();
    Some(names.join(", ")).filter(|names| !names.is_empty())
}

impl LoadEntry {
    /// What the owner must be told, if this load or its undo has left regions changed and is not finished.
    pub(crate) fn warning(&self) -> Option<String> {
        let left = self.unfinished.as_ref()?;
        let [replaced, changing, untouched] =
            [Step::Replaced, Step::Changing, Step::Untouched].map(|step| names_at(left, step));
        replaced.as_ref().or(changing.as_ref())?;
        let (what, land) = if left.is_undo { ("undo of the send", "old") } else { ("send", "new") };
        let states = [
            replaced.map(|names| format!(" {names} got the {land} land.")),
            changing.map(|names| format!(" {names} may have either land.")),
            untouched.map(|names| format!(" {names} did not change.")),
        ];
        let states: String = states.into_iter().flatten().collect();
        Some(format!("The {what} of {} was not finished.{states}", self.time))
    }
}

impl Site {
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
                let is_told = is_running || loads.iter().any(|(load, _)| load.warning().is_some());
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
