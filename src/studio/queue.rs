//! One job runs at a time, and a job that nobody waits for any more is stopped.

use std::{
    collections::HashMap,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    sync::{
        Arc, Mutex, PoisonError, Weak,
        atomic::{AtomicBool, Ordering},
    },
};

use axum::http::StatusCode;

use super::{
    failure::{Failure, Reply},
    wording,
};
use crate::{base::note::Note, jobs::Observer};

/// What a stale job unwinds with, from [`Observer::progress`] and nowhere else. The shaping steps cannot fail, so they
/// have no error to return, and they own nothing but memory and staged files. Jobs that change a running region never
/// come through this queue: they stop by an ordinary error.
struct Stale;

/// Hears from one job.
#[derive(Default)]
pub(super) struct Listener {
    is_stale: AtomicBool,
    notes: Mutex<Vec<String>>,
}

impl Listener {
    /// What the job has told so far, in the page's words.
    pub(super) fn heard(&self) -> Vec<String> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

impl Observer for Listener {
    fn notes(&self, notes: Vec<Note>) {
        let mut heard = self.notes.lock().unwrap_or_else(PoisonError::into_inner);
        for note in notes.iter().filter_map(wording::of_note) {
            if !heard.contains(&note) {
                heard.push(note);
            }
        }
    }

    fn warn(&self, warning: Note) {
        self.notes(vec![warning]);
    }

    fn progress(&self, _: f32) {
        if self.is_stale.load(Ordering::Relaxed) {
            resume_unwind(Box::new(Stale));
        }
    }
}

/// A request is dropped when its connection closes.
struct StaleWhenDropped(Arc<Listener>);

impl Drop for StaleWhenDropped {
    fn drop(&mut self) {
        self.0.is_stale.store(true, Ordering::Relaxed);
    }
}

#[derive(Default)]
pub(super) struct Queue {
    turn: Arc<tokio::sync::Mutex<()>>,
    /// The latest job that each tab asked for.
    newest: Mutex<HashMap<String, Weak<Listener>>>,
}

impl Queue {
    /// Runs `job` in its turn. If it is for a `tab`'s view, it makes that tab's last one stale.
    pub(super) async fn run<T: Send + 'static>(
        &self,
        tab: Option<String>,
        job: impl FnOnce(&Listener) -> anyhow::Result<T> + Send + 'static,
    ) -> Reply<T> {
        let listener = Arc::new(Listener::default());
        let _waiting = StaleWhenDropped(listener.clone());
        if let Some(tab) = tab {
            let mut newest = self.newest.lock().unwrap_or_else(PoisonError::into_inner);
            newest.retain(|_, job| job.strong_count() > 0);
            let older = newest.insert(tab, Arc::downgrade(&listener));
            drop(older.and_then(|older| older.upgrade()).map(StaleWhenDropped));
        }
        let turn = self.turn.clone().lock_owned().await;
        let outcome = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            catch_unwind(AssertUnwindSafe(|| {
                listener.progress(0.0);
                job(&listener)
            }))
        });
        match outcome.await? {
            Ok(outcome) => Ok(outcome?),
            Err(cause) if cause.is::<Stale>() => {
                Err(Failure::new(StatusCode::CONFLICT, "A newer change took its place."))
            }
            Err(_) => Err(Failure::new(
                StatusCode::INTERNAL_SERVER_ERROR,
                "simterra failed at that, by a fault of its own. Your work is safe: undo the last change.",
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use axum::response::IntoResponse;

    use super::*;

    #[tokio::test]
    async fn a_newer_job_stops_the_running_one_and_the_waiting_one_never_starts() {
        let queue = Queue::default();
        let (started, has_started) = tokio::sync::oneshot::channel();
        let tab = |name: &str| Some(name.to_owned());
        let endless = queue.run::<()>(tab("a"), |listener| {
            started.send(()).unwrap();
            loop {
                listener.progress(0.5);
            }
        });
        let later = async {
            has_started.await.unwrap();
            tokio::join!(
                queue.run(tab("a"), |_| Ok("stale")),
                queue.run(tab("b"), |_| Ok("another tab's")),
                queue.run(tab("a"), |_| Ok("newest")),
            )
        };
        let (endless, (stale, other, newest)) = tokio::join!(endless, later);
        for stopped in [endless.unwrap_err(), stale.unwrap_err()] {
            assert_eq!(stopped.into_response().status(), StatusCode::CONFLICT);
        }
        assert_eq!((other.unwrap(), newest.unwrap()), ("another tab's", "newest"));
    }
}
