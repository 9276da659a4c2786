//! The archive whose builds keep their ground.

use std::sync::{Arc, OnceLock};

use super::InputFile;
use crate::opensim::BuiltRegion;

/// An OAR of the region as it is. The ground under its builds stays. See [`crate::Recipe::keep_builds_of`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct KeptBuilds {
    /// The ids of builds whose ground may change after all.
    pub released: Vec<String>,
    /// The recipe's water level may differ from the archive's.
    pub own_water: bool,
    pub(crate) archive: InputFile,
    /// Clones share it, so that an archive is read once however many seeds are tried.
    pub(crate) contents: Arc<OnceLock<Arc<BuiltRegion>>>,
}

impl PartialEq for KeptBuilds {
    fn eq(&self, other: &Self) -> bool {
        (&self.archive, &self.released, self.own_water)
            == (&other.archive, &other.released, other.own_water)
    }
}

impl KeptBuilds {
    /// Keeps every build in `archive`, which is not read yet.
    pub fn new(archive: InputFile) -> Self {
        Self { released: Vec::new(), own_water: false, archive, contents: Arc::default() }
    }

    /// The archive.
    pub fn archive(&self) -> &InputFile {
        &self.archive
    }

    /// Spares a second reading, if `other` is the same archive.
    pub(crate) fn share_contents(&mut self, other: &Self) {
        if self.archive == other.archive {
            self.contents = other.contents.clone();
        }
    }
}
