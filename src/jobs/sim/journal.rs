//! Keeping the history on disk true at every moment of a change.

use std::{
    fs::File,
    sync::{Mutex, PoisonError},
};

use anyhow::Result;

use super::{Order, Site, order::Purpose};
use crate::{
    base::note::Note,
    jobs::{Observer, note_of},
    sim::{Attempt, Backup, ChangeKind, History, LiveRegion, LoadEntry, Outcome, Step, Unfinished},
};

/// Passes on what a job tells, and keeps its notes for a page that was not there to hear them.
pub(super) struct Noting<'a> {
    observer: &'a dyn Observer,
    notes: Mutex<Vec<String>>,
}

impl<'a> Noting<'a> {
    pub(super) fn new(observer: &'a dyn Observer) -> Self {
        Self { observer, notes: Mutex::default() }
    }

    fn keep(&self, notes: &[Note]) {
        let mut kept = self.notes.lock().unwrap_or_else(PoisonError::into_inner);
        for note in notes.iter().cloned().map(Note::without_cures) {
            if !note.is_empty() && !kept.contains(&note) {
                kept.push(note);
            }
        }
    }

    pub(super) fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.notes.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Observer for Noting<'_> {
    fn notes(&self, notes: Vec<Note>) {
        self.keep(&notes);
        self.observer.notes(notes);
    }

    fn warn(&self, warning: Note) {
        self.keep(std::slice::from_ref(&warning));
        self.observer.warn(warning);
    }

    fn progress(&self, share: f32) {
        self.observer.progress(share);
    }

    fn stage(&self, doing: &str) {
        self.observer.stage(doing);
    }

    fn is_stopping(&self) -> bool {
        self.observer.is_stopping()
    }
}

/// While it lasts, no other run can change this OpenSim.
pub(super) struct Journal<'a> {
    site: &'a Site,
    pub(super) history: History,
    regions: Vec<&'a LiveRegion>,
    title: Option<String>,
    /// The load that is being made or undone. A new one is entered when its first region is reached.
    load: Option<usize>,
    progress: Unfinished,
    /// How the load that is being undone stood before.
    earlier_progress: Option<Unfinished>,
    _lock: File,
}

impl<'a> Journal<'a> {
    pub(super) fn open(site: &'a Site) -> Result<Self> {
        let _lock = site.backups.lock()?;
        let history = History::read(&site.backups)?;
        let progress = Unfinished { is_undo: false, regions: Vec::new(), is_accepted: false };
        let (regions, title, load, earlier_progress) = Default::default();
        Ok(Self { site, history, regions, title, load, progress, earlier_progress, _lock })
    }

    pub(super) fn begin(&mut self, regions: Vec<&'a LiveRegion>, purpose: Purpose, order: &Order) {
        let (kind, undoing) = match purpose {
            Purpose::Load => (ChangeKind::Load, None),
            Purpose::Restore => (ChangeKind::Restore, None),
            Purpose::Undo(index) => (ChangeKind::Undo, Some(index)),
        };
        let names: Vec<String> = regions.iter().map(|region| region.name().into()).collect();
        let steps = names.iter().map(|name| (name.clone(), Step::Untouched)).collect();
        self.progress =
            Unfinished { is_undo: undoing.is_some(), regions: steps, is_accepted: false };
        self.earlier_progress =
            undoing.and_then(|index| self.history.loads[index].unfinished.clone());
        (self.regions, self.load, self.title) = (regions, undoing, order.title.clone());
        self.history.latest = Some(Attempt {
            kind,
            regions: names,
            tag: order.tag.clone(),
            outcome: Outcome::UnderWay,
            notes: Vec::new(),
        });
        // If the folder takes no files, the backup says so in better words.
        let _ = self.history.write();
    }

    pub(super) fn is_undo(&self) -> bool {
        self.progress.is_undo
    }

    /// Enters the way back for the region of this `number`, which is about to be changed.
    pub(super) fn reach(&mut self, number: usize, backup: &Backup) -> Result<()> {
        if !self.is_undo() {
            let loads = &mut self.history.loads;
            let index = *self.load.get_or_insert_with(|| {
                loads.push(LoadEntry::new(self.title.clone()));
                loads.len() - 1
            });
            loads[index].add_backup(backup);
        }
        self.mark(number, Step::Changing)
    }

    pub(super) fn mark(&mut self, number: usize, step: Step) -> Result<()> {
        self.progress.regions[number].1 = step;
        if let Some(index) = self.load {
            self.history.loads[index].unfinished = Some(self.progress.clone());
        }
        self.history.write()
    }

    /// Every region has its goal, and has stored it. `sent` are the copies of what a load left.
    pub(super) fn succeed(mut self, sent: &[Backup], notes: Vec<String>) -> Result<()> {
        if let Some(index) = self.load {
            self.history.loads[index].unfinished = self.earlier_progress.take();
            sent.iter().for_each(|copy| self.history.add_sent(index, copy));
            if self.is_undo() {
                self.history.strike_out(index, &self.regions, &self.site.opensim);
            }
        }
        self.end(Outcome::Done, notes)
    }

    /// With `is_settled`, every region is as it was, for good. Otherwise the change stays on the list as unfinished.
    pub(super) fn fail(mut self, error: &anyhow::Error, is_settled: bool) {
        match self.load.filter(|_| is_settled) {
            Some(index) if self.is_undo() => {
                self.history.loads[index].unfinished = self.earlier_progress.take()
            }
            Some(index) => drop(self.history.loads.remove(index)),
            None => {}
        }
        // If this fails too, the change stays unfinished on the list, and an undo only loads the same land again.
        let _ = self.end(Outcome::Failed(note_of(error).without_cures()), Vec::new());
    }

    fn end(mut self, outcome: Outcome, notes: Vec<String>) -> Result<()> {
        self.history.latest = self.history.latest.map(|begun| Attempt { outcome, notes, ..begun });
        self.history.write()
    }
}
