//! What a job tells while it runs.

use crate::base::note::Note;

/// Hears from a running job, so that nothing is lost if the job later fails.
pub(crate) trait Observer: Sync {
    /// Things that were assumed or done.
    fn notes(&self, notes: Vec<Note>);

    /// Something that will go wrong unless the user acts.
    fn warn(&self, warning: Note);

    /// The share of the work that is done. The studio stops a stale job by unwinding from this call, so a caller must
    /// hold nothing half changed, and leave its tidying up to `Drop`.
    fn progress(&self, share: f32);

    /// What the job is doing now.
    fn stage(&self, _doing: &str) {}

    /// The user has asked to stop. Only jobs that must tidy up first look at this.
    fn is_stopping(&self) -> bool {
        false
    }

    fn note(&self, note: &str) {
        self.notes(vec![note.into()]);
    }
}
