//! Drawing many seeds on one sheet.

use std::path::PathBuf;

use anyhow::Result;

use super::{Observer, Refusal, Staging};
use crate::{
    Dressing, MAX_SIDE, Recipe,
    dressing::Undressed,
    render::{PictureFormat, Preview, contact_sheet, draw_footprints},
};

/// Larger regions are shrunk to this many pixels, unless a scale is given.
const LARGEST_TILE: f32 = 384.0;

pub(crate) struct Gallery {
    /// With the first seed.
    pub(crate) recipe: Recipe,
    pub(crate) count: u16,
    pub(crate) look: Preview,
    pub(crate) picture: PathBuf,
}

impl Gallery {
    /// How a recipe's tiles look unless something else is asked for.
    pub(crate) fn usual_look(recipe: &Recipe) -> Preview {
        let scale = (LARGEST_TILE / recipe.size as f32).min(1.0);
        Preview { water: recipe.water, scale, ..Preview::default() }
    }

    pub(crate) fn seeds(&self) -> Vec<u64> {
        (0..self.count).map(|step| self.recipe.seed.wrapping_add(step.into())).collect()
    }

    /// Gives the file that was written.
    pub(crate) fn run(&self, mut files: Staging, observer: &dyn Observer) -> Result<Vec<PathBuf>> {
        let columns = (f32::from(self.count).sqrt() * 1.5).ceil();
        if columns * self.look.scale * self.recipe.size as f32 > MAX_SIDE as f32 {
            return Err(Refusal::SheetTooWide.into());
        }
        let format = PictureFormat::for_output(&self.picture).map_err(Refusal::Misnamed)?;
        files.claim(&self.picture)?;

        let mut tiles = Vec::new();
        for (done, seed) in self.seeds().into_iter().enumerate() {
            let recipe = Recipe { seed, ..self.recipe.clone() };
            let land = crate::generate_with_progress(&recipe, &|share| {
                observer.progress((done as f32 + share) / f32::from(self.count))
            })?;
            let mut map = self.look.draw(&land.heightmap)?;
            land.builds.iter().for_each(|builds| draw_footprints(&builds.is_kept, &mut map));
            // One landing point cannot suit every seed.
            let recipe = Recipe {
                dressing: Dressing { landing_gives_way: true, ..recipe.dressing.clone() },
                ..recipe
            };
            if let Some(dressed) =
                Undressed::region(&land.heightmap, &land.groundwork).dress(&recipe)?
            {
                dressed.draw(&land.heightmap, recipe.water, &mut map);
            }
            tiles.push((format!("seed {seed}"), map));
            observer.notes(land.remarks.notes);
            land.remarks
                .warnings
                .into_iter()
                .filter(|_| done == 0)
                .for_each(|warning| observer.warn(warning));
        }
        files.write(&self.picture, |file| contact_sheet(&tiles)?.write(format, file))?;
        files.commit()
    }
}
