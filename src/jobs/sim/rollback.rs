//! Putting regions back as they were after a change has failed, and saying how they stand.

use std::{collections::HashSet, thread, time::Duration};

use anyhow::{Error, Result};

use super::{
    Changed, Site,
    goal::read_r32,
    journal::Journal,
    order::{followed_by, nothing_changed},
    replanting::Replanting,
};
use crate::{
    base::note::Note,
    jobs::{Observer, note_of},
    sim::{Fault, Step, quoted, wait_until_stored},
};

/// One dropped connection must not strand a region.
const TRIES_TO_RESTORE: usize = 2;
const BETWEEN_TRIES: Duration = Duration::from_millis(300);

impl Site {
    /// Gives the `cause`, with the state that the regions that were `reached` are left in.
    pub(super) fn roll_back(
        &self,
        reached: &[Changed],
        cause: &Error,
        mut journal: Journal,
        observer: &dyn Observer,
    ) -> Error {
        let (mut restored, mut silent) = (Vec::new(), HashSet::new());
        for (number, change) in reached.iter().enumerate().rev() {
            observer.stage(&format!("Putting {:?} back as it was", change.region.name()));
            // The land comes first, even if the disk takes no more.
            let _ = journal.mark(number, Step::Changing);
            if self.try_to_restore(change, &mut silent) {
                restored.push(number);
            }
        }
        // OpenSim may have stored the land that has just been taken out again.
        observer.stage("Waiting for OpenSim to store the land as it was");
        let regions: Vec<_> = restored.iter().map(|&number| reached[number].region).collect();
        if wait_until_stored(&regions, &|_| Ok(())).is_err() {
            restored.clear();
        }
        restored.iter().for_each(|&number| _ = journal.mark(number, Step::Untouched));
        let stranded: Vec<&Changed> = (0..reached.len())
            .filter(|number| !restored.contains(number))
            .map(|number| &reached[number])
            .collect();
        let (has_hung, is_undo) = (Fault::is_a_hang(cause), journal.is_undo());
        let error = match reached {
            [] => nothing_changed(note_of(cause).into()),
            _ => followed_by(cause, self.state_of(reached, &stranded, has_hung, is_undo)),
        };
        journal.fail(&error, stranded.is_empty() && !has_hung);
        error
    }

    /// `silent` are the simulators that are not worth waiting for again.
    fn try_to_restore(&self, change: &Changed, silent: &mut HashSet<Option<usize>>) -> bool {
        for attempt in 0..TRIES_TO_RESTORE {
            if silent.contains(&change.region.simulator()) {
                break;
            }
            thread::sleep(BETWEEN_TRIES * attempt as u32);
            let Err(error) = self.restore(change) else { return true };
            let is_general = error.downcast_ref().is_some_and(Fault::is_general);
            if Fault::is_a_hang(&error) || attempt > 0 && is_general {
                silent.insert(change.region.simulator());
            }
        }
        false
    }

    /// Sends only what differs, since a step that failed may fail again though it changed nothing.
    fn restore(&self, Changed { region, backup, surface, replanting, .. }: &Changed) -> Result<()> {
        if region.terrain(&self.exchange)? != read_r32(&backup.file)? {
            self.put_terrain(region, &backup.file)?;
        }
        if replanting.is_some() {
            let prims = backup.prims()?;
            self.replant(region, |now| Replanting::back_to(backup, &prims, now))?;
        }
        match backup.surface.filter(|old| Some(*old) != *surface) {
            Some(old) => self.put_surface(
                region,
                old,
                self.opensim.save_archive(region, &self.exchange)?.surface,
            ),
            None => Ok(()),
        }
    }

    fn state_of(
        &self,
        reached: &[Changed],
        stranded: &[&Changed],
        has_hung: bool,
        is_undo: bool,
    ) -> Note {
        let cure = match reached {
            [only] => by_flag!("; `simterra sim undo --region {}` does that", only.region.at()),
            _ => by_flag!("; `simterra sim undo --last` does that"),
        };
        let names: Vec<String> =
            stranded.iter().map(|change| format!("{:?}", change.region.name())).collect();
        let names = names.join(", ");
        let place =
            quoted(if let [only] = stranded { &only.backup.file } else { &self.backups.folder });
        match (stranded, reached) {
            ([], _) if is_undo => {
                "Nothing was undone: the land is as it was, and was checked. You can try again"
                    .into()
            }
            _ if is_undo => note!(
                "The undo was not finished, so {names} may have either land. Both are backed up. When OpenSim answers again, finish it by running the same undo once more"
            ),
            ([], _) if has_hung => {
                note!(
                    "The old land is in place, and was checked. If OpenSim catches up later and changes it, undo this load"
                ) + cure
            }
            ([], [only]) => {
                note!("{:?} has its old land, which was checked", only.region.name())
            }
            ([], _) => "Every region has its old land, which was checked".into(),
            _ => {
                note!(
                    "{names} may be partly changed, as the old land could not be put back. It is safe in {place}. When OpenSim answers again, undo this load"
                ) + cure
            }
        }
    }
}
