//! The studio's own folder. It writes nowhere else, but for the settings file that sets OpenSim up.

use std::{
    fs,
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Context, Result};
use tempfile::TempDir;

use super::saved::SavedWorks;
use crate::{
    base::temporary::{self, Temporary},
    jobs::{
        paths::{DEFAULT_FOLDER, data_folder},
        work::{
            ids::{UPLOADS_FOLDER, is_id, new_id},
            uploads::Uploads,
        },
    },
};

const SCRATCH_FOLDER: &str = "scratch";
/// Younger leftovers may belong to another run that is still at work.
const LEFTOVER_AGE: Duration = Duration::from_secs(7 * 24 * 60 * 60);

pub(super) struct Folder {
    path: PathBuf,
    pub(super) works: SavedWorks,
    pub(super) uploads: Uploads,
}

impl Folder {
    pub(super) fn open(chosen: Option<&Path>) -> Result<Self> {
        let path = data_folder(chosen)?;
        let inner = |name: &str| {
            let folder = path.join(name);
            let made = fs::create_dir_all(&folder).and_then(|()| tempfile::tempfile_in(&folder));
            match made {
                // On a full disk, saved work can still be opened.
                Err(error)
                    if error.kind() != std::io::ErrorKind::StorageFull || !folder.is_dir() =>
                {
                    Err(error).with_context(|| format!("cannot keep work in {}", path.display()))
                }
                _ => Ok(folder),
            }
        };
        inner(SCRATCH_FOLDER)?;
        let (works, uploads) =
            (SavedWorks::new(inner("work")?), Uploads::new(inner(UPLOADS_FOLDER)?));
        let folder = Self { path, works, uploads };
        folder.clear_leftovers();
        Ok(folder)
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// Where finished files are saved.
    pub(super) fn terrains(&self) -> PathBuf {
        self.path.join(DEFAULT_FOLDER)
    }

    /// A folder under [`Self::terrains`] that nothing has yet, so that no backup is ever written over.
    pub(super) fn unused(&self, stem: &str) -> PathBuf {
        let names =
            [stem.to_owned()].into_iter().chain((2..).map(|number| format!("{stem}-{number}")));
        let mut folders = names.map(|name| self.terrains().join(name));
        folders.find(|folder| !folder.exists()).expect("some number is free")
    }

    /// For files on their way to the browser.
    pub(super) fn scratch(&self) -> Result<Temporary<TempDir>> {
        let scratch = self.path.join(SCRATCH_FOLDER);
        let _step = temporary::whole_step();
        // The owner may have deleted it since the start.
        fs::create_dir_all(&scratch)?;
        Ok(Temporary::folder(
            tempfile::Builder::new().prefix(&new_id()).rand_bytes(0).tempdir_in(scratch)?,
        ))
    }

    /// Removes old scratch folders, and old uploads that no saved work mentions. The owner may have
    /// chosen a folder with things of their own in it, so only names of our making are touched.
    fn clear_leftovers(&self) {
        let is_old = |entry: &fs::DirEntry| {
            let age =
                entry.metadata().and_then(|found| found.modified()).map(|time| time.elapsed());
            matches!(age, Ok(Ok(age)) if age > LEFTOVER_AGE)
        };
        for folder in [SCRATCH_FOLDER, UPLOADS_FOLDER].map(|name| self.path.join(name)) {
            let old = folder.read_dir().into_iter().flatten().flatten().filter(is_old);
            let names = old.filter_map(|entry| entry.file_name().into_string().ok());
            let unused = self.works.unmentioned(names.filter(|name| is_id(name)).collect());
            for name in unused.unwrap_or_default() {
                // It is tried again at the next start.
                let _ = fs::remove_dir_all(folder.join(name));
            }
        }
    }
}
