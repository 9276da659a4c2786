//! The preset's or the file's own land, before anything is painted, kept or levelled.

use super::{source::Source, store::Store};
use crate::{
    Erosion, Outline, Recipe, Result,
    grid::Grid,
    heightmap::resample,
    shape::{self, Canvas, Edge, Footprint, Progress},
};

#[derive(Clone, Copy)]
pub(super) struct Base<'a> {
    pub(super) recipe: &'a Recipe,
    pub(super) footprint: &'a Footprint,
    pub(super) edges: &'a [Edge],
    /// Metres between the samples.
    pub(super) spacing: usize,
}

impl Base<'_> {
    pub(super) fn make(
        self,
        source: Option<Source>,
        store: &mut Store,
        progress: Progress,
    ) -> Result<Grid> {
        let Self { recipe, footprint, edges, spacing } = self;
        let (sketch, terrain) = match source {
            Some(Source::Sketch(sketch)) => (Some(sketch), None),
            Some(Source::Terrain(heights)) => (None, Some(heights)),
            None => (None, None),
        };
        let mut land = match terrain {
            Some(mut heights) => {
                if spacing == 1 && recipe.erosion.amount > 0.0 {
                    // A file's rivers end at the water.
                    heights = self.eroded(recipe.water, store, |recipe| {
                        shape::cut_valleys(recipe, footprint, heights, progress)
                    });
                }
                shape::refit(recipe, footprint, heights, spacing)
            }
            None if sketch.is_none() && recipe.coast.outline == Outline::None => {
                self.bare(store, progress)?
            }
            None if recipe.coast.outline.evolves() => {
                let canvas = Canvas::new(footprint, &recipe.engine, recipe.seed);
                // The water decides where a neighbour is dry.
                let water = if edges.is_empty() { 0.0 } else { recipe.water };
                let mut land = self.eroded(water, store, |recipe| {
                    shape::evolve(&canvas, recipe, sketch.as_ref(), edges, spacing, progress)
                });
                shape::settle_evolved(&mut land, recipe, &canvas, spacing);
                return Ok(land);
            }
            None => {
                let mut land = self.eroded(0.0, store, |recipe| {
                    shape::grow(recipe, footprint, sketch.as_ref(), spacing, progress)
                });
                shape::settle_grown(&mut land, recipe, footprint, spacing);
                land
            }
        };
        shape::add_features(&mut land, recipe, footprint, spacing, progress);
        Ok(land)
    }

    /// The slow step, from the store if it is there. The step never sees the settings that act after it, so what is
    /// stored cannot depend on them.
    fn eroded(self, water: f32, store: &mut Store, step: impl FnOnce(&Recipe) -> Grid) -> Grid {
        let early_settings = Recipe {
            water,
            min_height: None,
            max_height: None,
            max_slope: None,
            pads: Vec::new(),
            edits: Vec::new(),
            kept_builds: None,
            ..self.recipe.clone()
        };
        store.land_for(early_settings, self.footprint, self.spacing, step)
    }

    /// The bare engine's land. A draft of it has no valleys.
    fn bare(self, store: &mut Store, progress: Progress) -> Result<Grid> {
        let Self { recipe, footprint, spacing, .. } = self;
        if spacing == 1 {
            return shape::bare(recipe, footprint, store.spare(), progress);
        }
        let erosion = Erosion { amount: 0.0, ..recipe.erosion.clone() };
        let plain = Recipe { erosion, smooth: 0.0, ..recipe.clone() };
        let land = shape::bare(&plain, footprint, store.spare(), progress)?;
        let draft = resample(&land, land.ncols() / spacing, land.nrows() / spacing);
        store.recycle(land);
        Ok(draft)
    }
}
