//! The one job that is talking to the simulator. It runs to its end even if its page has gone: a load must not stop half-way.

use std::sync::{
    Arc, Mutex, MutexGuard, PoisonError, Weak,
    atomic::{AtomicBool, Ordering},
};

use axum::http::StatusCode;

use super::{
    failure::{Failure, Reply},
    queue::Listener,
};
use crate::jobs::Observer;

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
pub(super) struct SimJob {
    listener: Listener,
    /// What it is doing, and the share that is done.
    state: Mutex<(String, f32)>,
    is_stopping: AtomicBool,
}

impl SimJob {
    pub(super) fn heard(&self) -> Vec<String> {
        self.listener.heard()
    }

    pub(super) fn state(&self) -> (String, f32) {
        locked(&self.state).clone()
    }

    pub(super) fn stop(&self) {
        self.is_stopping.store(true, Ordering::Relaxed);
    }
}

impl Observer for SimJob {
    fn notes(&self, notes: Vec<String>) {
        self.listener.notes(notes);
    }

    fn warn(&self, warning: String) {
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
pub(super) struct SimJobs(Mutex<Weak<SimJob>>);

fn busy() -> Failure {
    Failure::new(
        StatusCode::CONFLICT,
        "simterra is still at work on your region. Wait until it has finished.",
    )
}

impl SimJobs {
    pub(super) fn running(&self) -> Option<Arc<SimJob>> {
        locked(&self.0).upgrade()
    }

    pub(super) fn check_idle(&self) -> Reply<()> {
        self.running().map_or(Ok(()), |_| Err(busy()))
    }

    pub(super) async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&SimJob) -> anyhow::Result<T> + Send + 'static,
    ) -> Reply<T> {
        let job = Arc::new(SimJob::default());
        match &mut *locked(&self.0) {
            running if running.strong_count() > 0 => return Err(busy()),
            free => *free = Arc::downgrade(&job),
        }
        Ok(tokio::task::spawn_blocking(move || work(&job)).await??)
    }
}
