//! The land that each tab is sculpting.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{jobs::workbench::Workbench, land::Store};

/// Each holds a whole land, and that again as it was before its heights were set. Another tab's is made again when it is next needed.
const MOST_TABS: usize = 2;

#[derive(Clone, Default)]
pub(super) struct Bench(Arc<Mutex<(Option<Workbench>, Store)>>);

impl Bench {
    /// A job that is stopped unwinds through this lock, but only before it has changed anything.
    pub(super) fn lock(&self) -> MutexGuard<'_, (Option<Workbench>, Store)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The one that was used last comes last.
#[derive(Default)]
pub(super) struct Benches(Mutex<Vec<(String, Bench)>>);

impl Benches {
    pub(super) fn of(&self, tab: &str) -> Bench {
        let mut benches = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let own = benches.iter().position(|(name, _)| name == tab).map(|at| benches.remove(at).1);
        let (own, excess) =
            (own.unwrap_or_default(), (benches.len() + 1).saturating_sub(MOST_TABS));
        benches.drain(..excess);
        benches.push((tab.into(), own.clone()));
        own
    }
}
