//! Files and folders that last only while a job runs.
//!
//! Ctrl-C ends the program without dropping anything, so they are listed here, to be cleared away first.

use std::{
    collections::BTreeMap,
    fs, io,
    ops::Deref,
    path::{Path, PathBuf},
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

/// Windows may list a removed file until its writer has closed it, and until then its folder cannot go.
const WAIT_FOR_WRITERS: Duration = Duration::from_secs(if cfg!(windows) { 5 } else { 0 });
const BETWEEN_TRIES: Duration = Duration::from_millis(10);

type Remove = fn(PathBuf) -> io::Result<()>;

struct List {
    /// By the order of their making.
    paths: BTreeMap<u64, (PathBuf, Remove)>,
    ever_listed: u64,
    steps_under_way: usize,
}

static LIST: Mutex<List> =
    Mutex::new(List { paths: BTreeMap::new(), ever_listed: 0, steps_under_way: 0 });
static STEP_ENDED: Condvar = Condvar::new();

fn list() -> MutexGuard<'static, List> {
    LIST.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The owner of a path that is removed if the program is interrupted. Any other removal is the owner's own business.
pub(crate) struct Temporary<T> {
    owner: T,
    // After the owner, so that the path is gone before it leaves the list.
    _entry: Entry,
}

struct Entry(u64);

impl<T: AsRef<Path>> Temporary<T> {
    pub(crate) fn file(owner: T) -> Self {
        Self::new(owner, fs::remove_file)
    }

    /// A folder that goes with all that is in it.
    pub(crate) fn folder(owner: T) -> Self {
        Self::new(owner, fs::remove_dir_all)
    }

    /// A folder that stays if anyone has put something in it.
    pub(crate) fn empty_folder(owner: T) -> Self {
        Self::new(owner, fs::remove_dir)
    }

    fn new(owner: T, remove: Remove) -> Self {
        let mut list = list();
        let number = list.ever_listed;
        list.ever_listed += 1;
        list.paths.insert(number, (owner.as_ref().into(), remove));
        Self { owner, _entry: Entry(number) }
    }

    /// Takes the path off the list.
    pub(crate) fn keep(self) -> T {
        self.owner
    }
}

impl<T> Deref for Temporary<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.owner
    }
}

impl<T: AsRef<Path>> AsRef<Path> for Temporary<T> {
    fn as_ref(&self) -> &Path {
        self.owner.as_ref()
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        list().paths.remove(&self.0);
    }
}

/// An interruption waits until this is dropped.
pub(crate) struct WholeStep(());

/// Begins a short step that must not be left half done, such as putting a set of files in place.
pub(crate) fn whole_step() -> WholeStep {
    list().steps_under_way += 1;
    WholeStep(())
}

impl Drop for WholeStep {
    fn drop(&mut self) {
        list().steps_under_way -= 1;
        STEP_ENDED.notify_all();
    }
}

/// Waits for the steps that are under way, and removes every listed path. Nothing new is made before `end` returns.
pub(crate) fn clear_away_and(end: impl FnOnce()) {
    let list = STEP_ENDED.wait_while(list(), |list| list.steps_under_way > 0);
    let list = list.unwrap_or_else(PoisonError::into_inner);
    let deadline = Instant::now() + WAIT_FOR_WRITERS;
    let is_not_empty = |error: io::Error| error.kind() == io::ErrorKind::DirectoryNotEmpty;
    for (path, remove) in list.paths.values().rev() {
        // After any other error, the path was never made, or nothing can be done.
        while remove(path.clone()).is_err_and(is_not_empty) && Instant::now() < deadline {
            thread::sleep(BETWEEN_TRIES);
        }
    }
    end();
}
