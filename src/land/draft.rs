//! A quick, coarse look at large land, to show while the real thing is made.

use super::{Plot, source};
use crate::{
    Erosion, Heightmap, Recipe, Result,
    grid::Grid,
    heightmap::resample,
    shape::{self, Footprint, Progress},
};

/// Up to this area, the finished land comes about as soon as a draft would.
const MOST_WITHOUT_A_DRAFT: usize = 1280 * 1280;

/// The coast and the large valleys are the finished land's. Gullies and the finer steps are missing.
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
        let edges = super::read_edges(recipe, &mut Vec::new())?;
        let recipe = &self.recipe_beside(&edges, source.as_ref());
        let mut land = super::shape_land(recipe, footprint, source, &edges, spacing, progress)?;
        shape::sketch_pads(&mut land, &recipe.pads, spacing as f32, recipe.water);
        Ok(Some(Draft { heightmap: Heightmap::from_grid(land), spacing }))
    }
}

/// The bare engine's land. A draft of it has no valleys.
pub(super) fn bare(
    recipe: &Recipe,
    footprint: &Footprint,
    spacing: usize,
    progress: Progress,
) -> Result<Grid> {
    if spacing == 1 {
        return shape::bare(recipe, footprint, progress);
    }
    let erosion = Erosion { amount: 0.0, ..recipe.erosion.clone() };
    let land =
        shape::bare(&Recipe { erosion, smooth: 0.0, ..recipe.clone() }, footprint, progress)?;
    Ok(resample(&land, land.ncols() / spacing, land.nrows() / spacing))
}
