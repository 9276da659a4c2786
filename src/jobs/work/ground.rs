//! One region's own ground: what locks hold, what changes are measured from, and what a larger region keeps.

use anyhow::{Context, Result};

use super::{
    Design, Edit, Enlarged, NamedFile, OwnGround, Place, Work, recipe_json, uploads::Uploads,
};
use crate::{Choice, Tool, jobs::Observer, opensim::is_region_size, recipe::PresentLand};

impl Edit {
    pub(super) fn is_a_lock(&self) -> bool {
        self.0.get("tool").is_some_and(|tool| tool == Tool::Lock.name())
    }
}

impl Design {
    pub(super) fn has_locks(&self) -> bool {
        self.edits.iter().any(Edit::is_a_lock)
    }
}

impl Work {
    /// The opened file without its repairs, unless it needs those to be a region's terrain.
    pub(super) fn own_ground(
        &self,
        uploads: &Uploads,
        observer: &dyn Observer,
    ) -> Option<OwnGround> {
        let Self { place, design, .. } = self;
        let of_the_file = || {
            let opened = design.opened.as_ref().filter(|opened| !opened.is_fitted)?;
            let unrepaired = super::Opened { mends: None, ..opened.clone() }.as_source(
                place.water,
                uploads,
                observer,
            );
            let (file, size) =
                unrepaired.or_else(|_| opened.as_source(place.water, uploads, observer)).ok()?;
            is_region_size(size, size).then(|| OwnGround { file: file.without("from_as"), size })
        };
        let of_the_archive = || {
            let archive = place.builds.as_ref()?;
            let size = archive.builds(uploads).ok()?.contents().ok()?.ground.width();
            let file = NamedFile::new(&archive.file, &Default::default());
            Some(OwnGround {
                file: file.with("region", archive.region.as_deref().unwrap_or("auto")),
                size,
            })
        };
        place
            .ground
            .clone()
            .or_else(of_the_file)
            .or_else(of_the_archive)
            .filter(|_| place.estate.is_none())
    }

    /// That ground, if it has this `size`. It is not read yet.
    pub(crate) fn ground_of_size(
        &self,
        size: usize,
        uploads: &Uploads,
        observer: &dyn Observer,
    ) -> Option<PresentLand> {
        let ground = self.own_ground(uploads, observer).filter(|ground| ground.size == size)?;
        recipe_json::present_land(&ground.file, uploads).ok()
    }

    /// The region's land and builds stay, `at` that place in one of this `size`. Doing it again only moves them.
    pub(super) fn enlarge(
        &mut self,
        size: usize,
        at: [u32; 2],
        uploads: &Uploads,
        observer: &dyn Observer,
    ) -> Result<()> {
        let file = match self.place.enlarged.take() {
            Some(Enlarged { file, .. }) => file,
            None => {
                // An archive tells where the builds stand too.
                self.place.ground.take_if(|_| self.place.builds.is_some());
                self.design.opened.take_if(|_| self.place.builds.is_some());
                let ground =
                    self.own_ground(uploads, observer).context("open your region first")?;
                let preset = self.design.shaping_preset();
                self.design = Design { preset, takes_presets_climate: true, ..self.design.anew() };
                self.design.settings.insert("own_textures".into(), true.into());
                ground.file
            }
        };
        if !self.place.neighbours.is_empty() {
            observer.note(
                "The larger region has other borders, so it is not fitted to the old neighbours.",
            );
        }
        let Place { name, water, at: location, opensim, region, .. } =
            std::mem::take(&mut self.place);
        let (size, enlarged) = (Some(size), Some(Enlarged { file, at }));
        self.place = Place {
            name,
            size,
            water,
            enlarged,
            at: location,
            opensim,
            region,
            ..Place::default()
        };
        crate::land::Tract::region(&self.recipe(uploads, observer)?)?;
        Ok(())
    }
}
