//! A quick, coarse look at large land, to show while the real thing is made.

use super::{
    Plot,
    source::{self, Source},
};
use crate::{
    Erosion, Heightmap, Outline, Recipe, Result,
    grid::Grid,
    heightmap::resample,
    shape::{self, Progress},
};

/// Up to this area, the finished land comes about as soon as a draft would.
const MOST_WITHOUT_A_DRAFT: usize = 1280 * 1280;

/// The coast and the large valleys are the finished land's. Gullies, banks and neighbours are missing.
pub(crate) struct Draft {
    pub(crate) heightmap: Heightmap,
    /// Metres between its samples.
    pub(crate) spacing: usize,
}

impl Plot {
    /// `None` if the land is too small to need one.
    pub(crate) fn draft(&self, progress: Progress) -> Result<Option<Draft>> {
        let Self { recipe, footprint } = self;
        let ((width, height), spacing) = (footprint.size(), footprint.plan_cell());
        if width * height <= MOST_WITHOUT_A_DRAFT {
            return Ok(None);
        }
        let coarse = (width / spacing, height / spacing);
        let source = source::read(recipe, coarse, spacing, &mut Vec::new())?;
        let mut land = rayon::scope(|_| match source {
            Some(Source::Sketch(sketch)) => {
                Ok(shape::grow(recipe, footprint, Some(&sketch), spacing, progress))
            }
            Some(Source::Terrain(heights)) => Ok(shape::refit(recipe, footprint, heights, spacing)),
            None if recipe.coast.outline == Outline::None => {
                let erosion = Erosion { amount: 0.0, ..recipe.erosion.clone() };
                let plain = Recipe { erosion, smooth: 0.0, ..recipe.clone() };
                shape::bare(&plain, footprint, progress)
                    .map(|land: Grid| resample(&land, coarse.0, coarse.1))
            }
            None => Ok(shape::grow(recipe, footprint, None, spacing, progress)),
        })?;
        shape::sketch_pads(&mut land, &recipe.pads, spacing as f32, recipe.water);
        Ok(Some(Draft { heightmap: Heightmap::from_grid(land), spacing }))
    }
}
