//! Reading the archive whose builds are kept.

use std::sync::Arc;

use crate::{InputFile, KeptBuilds, Recipe, Result, format, opensim::BuiltRegion};

impl KeptBuilds {
    pub(crate) fn contents(&self) -> Result<Arc<BuiltRegion>> {
        if let Some(contents) = self.contents.get() {
            return Ok(contents.clone());
        }
        let contents =
            format::read_built_region(&self.archive.path, self.archive.options.region.as_deref())?;
        self.archive.check_unchanged()?;
        Ok(self.contents.get_or_init(|| Arc::new(contents)).clone())
    }
}

impl Recipe {
    /// Keeps the ground under the builds in `archive`. This reads it, and takes its size and its water level.
    pub fn keep_builds_of(&mut self, archive: InputFile) -> Result<()> {
        self.kept_builds = Some(KeptBuilds::new(archive));
        self.suit_the_archive()
    }

    /// Takes the size and the water level from the archive of any kept builds.
    pub(crate) fn suit_the_archive(&mut self) -> Result<()> {
        if let Some(region) = self.kept_builds.as_ref().map(KeptBuilds::contents).transpose()? {
            (self.size, self.water) = (region.ground.width(), region.water);
        }
        Ok(())
    }
}
