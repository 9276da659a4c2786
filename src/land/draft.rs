//! A quick, coarse look at large land, to show while the real thing is made.

use super::{
    edit::pads::sketch_pads, inputs::Remarks, pipeline::Fixed, store::Store, tract::Tract,
};
use crate::{Heightmap, Result, base::Progress};

/// Up to this area, the finished land comes about as soon as a draft would.
const MOST_WITHOUT_A_DRAFT: usize = 1280 * 1280;

/// The coast and the large valleys are the finished land's. Gullies, sculpting, kept builds and the finer steps are missing.
pub(crate) struct Draft {
    pub(crate) heightmap: Heightmap,
    /// Metres between its samples.
    pub(crate) spacing: usize,
}

impl Tract {
    /// `None` if the land is too small to need one.
    pub(crate) fn draft(&self, store: &mut Store, progress: Progress) -> Result<Option<Draft>> {
        let ((width, height), spacing) = (self.footprint.size(), self.footprint.plan_cell());
        // A draft knows nothing of the land that is kept.
        if width * height <= MOST_WITHOUT_A_DRAFT || !self.old.is_empty() {
            return Ok(None);
        }
        let (recipe, _, mut land) =
            self.shape(spacing, Fixed::default(), &mut Remarks::default(), None, store, progress)?;
        sketch_pads(&mut land, &recipe.pads, spacing as f32, recipe.water);
        Ok(Some(Draft { heightmap: Heightmap::from_grid(land), spacing }))
    }
}
