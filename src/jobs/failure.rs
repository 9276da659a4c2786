//! Why a job failed, with the cures as data.

use crate::{Error, base::note::Note};

/// The error's causes in turn, as `{error:#}` would print them.
pub(crate) fn note_of(error: &anyhow::Error) -> Note {
    let notes = error.chain().map(|cause| {
        #[cfg(feature = "sim")]
        if let Some(fault) = cause.downcast_ref::<crate::sim::Fault>() {
            return fault.note();
        }
        let typed = cause.downcast_ref().cloned().or_else(|| cause.downcast_ref().map(Error::note));
        typed.unwrap_or_else(|| note!("{cause}"))
    });
    notes.reduce(|context, cause| context + ": " + cause).unwrap_or_default()
}
