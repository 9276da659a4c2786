//! The one job that is talking to the simulator. It runs to its end even if its page has gone: a load must not stop half-way.

use std::sync::{
    Arc, Condvar, Mutex, MutexGuard, PoisonError,
    atomic::{AtomicBool, Ordering},
};

use axum::http::StatusCode;

use super::{
    failure::{Failure, Reply},
    queue::Listener,
    routes::table::replies,
    wording,
};
use crate::{base::note::Note, jobs::Observer};

replies! {
    pub(super) struct Progress {
        running: Option<Running>,
        changes_ended: u64,
    }

    struct Running {
        heading: Option<&'static str>,
        doing: String,
        share: f32,
        is_stopping: bool,
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
pub(super) struct SimJob {
    /// What every page shows while it runs, if it changes regions.
    heading: Option<&'static str>,
    listener: Listener,
    /// What it is doing, and the share that is done.
    state: Mutex<(String, f32)>,
    is_stopping: AtomicBool,
}

impl SimJob {
    pub(super) fn heard(&self) -> Vec<String> {
        self.listener.heard()
    }

    fn stop(&self) {
        self.is_stopping.store(true, Ordering::Relaxed);
    }
}

impl Observer for SimJob {
    fn notes(&self, notes: Vec<Note>) {
        self.listener.notes(notes);
    }

    fn warn(&self, warning: Note) {
        self.listener.warn(warning);
    }

    fn progress(&self, share: f32) {
        locked(&self.state).1 = share;
    }

    fn stage(&self, doing: &str) {
        locked(&self.state).0 = doing.into();
    }

    fn is_stopping(&self) -> bool {
        self.is_stopping.load(Ordering::Relaxed)
    }
}

#[derive(Default)]
struct Slot {
    running: Option<Arc<SimJob>>,
    /// By this a page knows that it has missed a change.
    changes_ended: u64,
    /// Why the latest job failed, if it did.
    failure: Option<String>,
    /// The program is about to end.
    is_closed: bool,
}

#[derive(Default)]
pub(crate) struct SimJobs {
    slot: Mutex<Slot>,
    ended: Condvar,
}

/// Frees the slot, even if its job panics.
struct Turn(Arc<SimJobs>);

impl Drop for Turn {
    fn drop(&mut self) {
        let mut slot = locked(&self.0.slot);
        let job = slot.running.take();
        slot.changes_ended += u64::from(job.is_some_and(|job| job.heading.is_some()));
        self.0.ended.notify_all();
    }
}

impl Slot {
    fn check_idle(&self) -> Reply<()> {
        let why = match self {
            Self { running: Some(_), .. } => {
                "simterra is still at work on your region. Wait until it has finished."
            }
            Self { is_closed: true, .. } => "simterra is closing.",
            _ => return Ok(()),
        };
        Err(Failure::new(StatusCode::CONFLICT, why))
    }
}

impl SimJobs {
    pub(super) fn progress(&self) -> Progress {
        let slot = locked(&self.slot);
        let running = slot.running.as_ref().map(|job| {
            let (doing, share) = locked(&job.state).clone();
            Running { heading: job.heading, doing, share, is_stopping: job.is_stopping() }
        });
        Progress { running, changes_ended: slot.changes_ended }
    }

    pub(super) fn stop(&self) {
        locked(&self.slot).running.iter().for_each(|job| job.stop());
    }

    pub(super) fn check_idle(&self) -> Reply<()> {
        locked(&self.slot).check_idle()
    }

    /// Lets no more jobs start. If a change is running, it is stopped, and this gives a way to wait for how it ends.
    pub(crate) fn close(self: &Arc<Self>) -> Option<impl FnOnce() -> String + Send + use<>> {
        let mut slot = locked(&self.slot);
        slot.is_closed = true;
        slot.running.as_ref().filter(|job| job.heading.is_some())?.stop();
        let jobs = self.clone();
        Some(move || {
            let slot = jobs.ended.wait_while(locked(&jobs.slot), |slot| slot.running.is_some());
            let failure = slot.unwrap_or_else(PoisonError::into_inner).failure.take();
            // The page that asked is still waiting to hear the same.
            std::thread::sleep(super::FAREWELL);
            failure
                .unwrap_or("It was too late to stop: the land was changed, and is stored.".into())
        })
    }

    /// A job with a `heading` changes regions.
    pub(super) async fn run<T: Send + 'static>(
        self: &Arc<Self>,
        heading: Option<&'static str>,
        work: impl FnOnce(&SimJob) -> anyhow::Result<T> + Send + 'static,
    ) -> Reply<T> {
        let job = Arc::new(SimJob { heading, ..SimJob::default() });
        {
            let mut slot = locked(&self.slot);
            slot.check_idle()?;
            slot.running = Some(job.clone());
        }
        let turn = Turn(self.clone());
        let outcome = tokio::task::spawn_blocking(move || {
            let outcome = work(&job);
            locked(&turn.0.slot).failure =
                outcome.as_ref().err().map(|error| wording::of_error(error).0);
            drop(turn);
            outcome
        });
        Ok(outcome.await??)
    }
}
