//! What exists already, and new land must respect: an estate's regions, kept land, and the ground under locks.

use std::{
    path::PathBuf,
    sync::{Arc, OnceLock},
};

use uuid::Uuid;

use super::{InputFile, Recipe, Tool};
use crate::{
    Error, Result,
    base::choice::choice,
    opensim::{BuiltRegion, Corners, Layout, REGION_UNIT, Region, TextureHeights, is_a_plain_name},
};

choice! {
    /// What becomes of one region of an estate.
    Fate {
        /// It stays exactly as it is
        Kept = "kept",
        /// It gets new land, around any builds
        Remade = "remade",
        /// It does not exist yet
        Added = "added",
    }
}

/// A terrain or an archive of a region as it is.
#[derive(Debug, Clone, Default)]
pub(crate) struct PresentLand {
    pub(crate) file: InputFile,
    /// The ids of builds whose ground may change.
    pub(crate) released: Vec<String>,
    /// Clones share it, so that the file is read once however many seeds are tried.
    pub(crate) contents: Arc<OnceLock<Holdings>>,
}

/// What was read from a [`PresentLand`].
#[derive(Debug, Clone)]
pub(crate) struct Holdings {
    pub(crate) region: Arc<BuiltRegion>,
    /// Only an archive tells its builds and its textures.
    pub(crate) is_an_archive: bool,
    pub(crate) water: Option<f32>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct EstateRegion {
    pub(crate) region: Region,
    pub(crate) fate: Fate,
    pub(crate) present: Option<PresentLand>,
}

/// A smaller region's land, inside a larger one.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct KeptLand {
    pub(crate) present: PresentLand,
    /// Metres east and north to its corner.
    pub(crate) at: [u32; 2],
}

/// The kept regions' ground textures. New regions take them too, or the border would show.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct KeptTextures {
    pub(crate) heights: TextureHeights,
    pub(crate) ids: Option<[Uuid; 4]>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Existing {
    /// The whole layout of an estate that keeps something, from south-west to north-east. Other estates have none.
    pub(crate) regions: Vec<EstateRegion>,
    pub(crate) land: Option<KeptLand>,
    /// The ground that `lock` strokes hold in one region.
    pub(crate) locked: Option<PresentLand>,
    pub(crate) textures: Option<KeptTextures>,
}

impl PartialEq for PresentLand {
    fn eq(&self, other: &Self) -> bool {
        (&self.file, &self.released) == (&other.file, &other.released)
    }
}

impl From<InputFile> for PresentLand {
    fn from(file: InputFile) -> Self {
        Self { file, ..Self::default() }
    }
}

impl KeptTextures {
    /// From a region's own. Where its corners differ, this is their mean.
    pub(crate) fn of((ids, corners): ([Uuid; 4], Corners)) -> Self {
        let mean = |of: fn(&TextureHeights) -> f32| corners.iter().map(of).sum::<f32>() / 4.0;
        let heights = TextureHeights::new(mean(|corner| corner.low), mean(|corner| corner.range));
        Self { heights, ids: Some(ids) }
    }
}

impl Existing {
    pub(crate) fn is_nothing(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn layout(&self) -> Result<Option<Layout>> {
        let regions: Vec<Region> = self.regions.iter().map(|each| each.region.clone()).collect();
        (!regions.is_empty()).then(|| Layout::new(regions)).transpose()
    }

    pub(crate) fn about(&self, region: &Region) -> Option<&EstateRegion> {
        let found = self.regions.binary_search_by_key(&order(region), |each| order(&each.region));
        found.ok().map(|at| &self.regions[at])
    }

    pub(crate) fn set_regions(&mut self, mut regions: Vec<EstateRegion>) {
        regions.sort_by_key(|each| order(&each.region));
        self.regions = regions;
    }

    pub(crate) fn keeps(&self, region: &Region) -> bool {
        self.about(region).is_some_and(|each| each.fate == Fate::Kept)
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = PathBuf> {
        let of_regions = self.regions.iter().flat_map(|each| &each.present);
        let all = of_regions.chain(self.land.iter().map(|kept| &kept.present)).chain(&self.locked);
        all.map(|present| present.file.path.clone())
    }

    pub(crate) fn presents_mut(&mut self) -> impl Iterator<Item = &mut PresentLand> {
        let of_regions = self.regions.iter_mut().flat_map(|each| &mut each.present);
        of_regions.chain(self.land.iter_mut().map(|kept| &mut kept.present)).chain(&mut self.locked)
    }
}

fn order(region: &Region) -> (u32, u32) {
    (region.location().1, region.location().0)
}

impl Recipe {
    /// Gives the estate these regions. If that moves its south-west corner, the pads and the edits stay where they were.
    pub(crate) fn set_regions(&mut self, regions: Vec<EstateRegion>) -> Result<()> {
        let before = self.existing.layout()?;
        self.existing.set_regions(regions);
        if let Some((old, new)) = before.zip(self.existing.layout()?) {
            let ((old_x, old_y), (x, y)) = (old.origin(), new.origin());
            let corner = [(old_x, x), (old_y, y)]
                .map(|(from, to)| (i64::from(to) - i64::from(from)) as f32 * REGION_UNIT as f32);
            self.edits.iter_mut().for_each(|stroke| *stroke = stroke.seen_from(corner));
            for pad in &mut self.pads {
                (pad.x, pad.y) = (pad.x - corner[0], pad.y - corner[1]);
            }
            self.dressing.landing =
                self.dressing.landing.map(|[x, y]| [x - corner[0], y - corner[1]]);
        }
        Ok(())
    }

    pub(crate) fn has_locks(&self) -> bool {
        self.edits.iter().any(|stroke| stroke.tool == Tool::Lock)
    }

    pub(super) fn check_existing(&self) -> Result<()> {
        let Existing { regions, land, locked, .. } = &self.existing;
        self.existing.layout()?;
        if !regions.is_empty() && (land.is_some() || locked.is_some()) {
            return Err(Error::Mismatch("[keep_land] and [locked_ground] are for one region, and this recipe lists an estate's regions. Give each [[region]] its own file".into()));
        }
        let added = regions.iter().filter(|each| each.fate == Fate::Added);
        if let Some(name) =
            added.filter_map(|each| each.region.console_name()).find(|name| !is_a_plain_name(name))
        {
            return Err(Error::Mismatch(format!(
                "a new region cannot be called {name:?}. Give it a name of up to 64 letters, without brackets, quotes, slashes, ; # or $"
            )));
        }
        let has_ground = locked.is_some() || regions.iter().any(|each| each.present.is_some());
        match self.edits.iter().find(|stroke| stroke.tool == Tool::Lock && !has_ground) {
            Some(lock) => Err(lock.fault(
                "there is no ground for it to hold. Name the region's present terrain in a [locked_ground] section, with a line file = 'NAME'",
            )),
            None => Ok(()),
        }
    }
}
