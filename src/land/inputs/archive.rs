//! Reading the archive whose builds are kept.

use std::sync::Arc;

use crate::{
    InputFile, KeptBuilds, Recipe, Result,
    format::{self, Rules},
    opensim::{BuiltRegion, Needs},
};

impl KeptBuilds {
    pub(crate) fn contents(&self) -> Result<Arc<BuiltRegion>> {
        if let Some(contents) = self.contents.get() {
            return Ok(contents.clone());
        }
        let InputFile { path, options, .. } = &self.archive;
        let mut contents = format::read_built_region(path, options.region.as_deref())?;
        if options.rules < Rules::Third {
            contents.builds.iter_mut().for_each(|build| build.needs = Needs::GroundUnderIt);
        }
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

    /// Takes the size from the archive of any kept builds, and the water level unless the recipe has its own.
    pub(crate) fn suit_the_archive(&mut self) -> Result<()> {
        if let Some(kept) = &self.kept_builds {
            let region = kept.contents()?;
            self.size = region.ground.width();
            if !kept.own_water {
                self.water = region.water;
            }
        }
        Ok(())
    }
}
