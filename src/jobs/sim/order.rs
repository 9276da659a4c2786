//! What is asked of a change, what it gives back, and the words for one that was not made.

use std::collections::HashMap;

use anyhow::{Error, Result, anyhow, ensure};

use super::{plant::Planted, replanting::Replanting};
use crate::{
    base::note::Note,
    jobs::{Observer, note_of},
    sim::{Backup, LiveRegion, Surface},
};

/// What goes with a load or an undo, besides its land.
#[derive(Default)]
pub(crate) struct Order {
    /// What the land is called in the lists.
    pub(crate) title: Option<String>,
    /// By this, whoever asked can find the outcome in the history.
    pub(crate) tag: Option<String>,
    /// The checksum of each region's terrain when the owner was told what the change would do, by the region's key.
    pub(crate) seen: HashMap<String, u32>,
}

/// A region that was changed, or was to be.
pub(crate) struct Changed<'a> {
    pub(crate) region: &'a LiveRegion,
    /// What it was before.
    pub(crate) backup: Backup,
    pub(crate) surface: Option<Surface>,
    /// `None` if our objects and the landing point are left alone.
    pub(super) replanting: Option<Replanting>,
    pub(crate) planted: Option<Planted>,
}

#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Load,
    /// A load of a backup.
    Restore,
    /// Of the load with this place in the history.
    Undo(usize),
}

pub(super) fn nothing_changed(error: Error) -> Error {
    // A mistake in the request is worded by each front door, and goes without saying.
    if matches!(error.downcast_ref(), Some(crate::Error::Setting { .. })) {
        return error;
    }
    followed_by(&error, "Nothing was changed")
}

pub(super) fn followed_by(error: &Error, sentence: impl Into<Note>) -> Error {
    let first = note_of(error);
    let joint = if first.to_string().ends_with('?') { " " } else { ". " };
    anyhow!(first + joint + sentence)
}

pub(super) fn go_on(observer: &dyn Observer) -> Result<()> {
    ensure!(!observer.is_stopping(), "stopped, as you asked");
    Ok(())
}
