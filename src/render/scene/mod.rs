//! Landscape pictures, from a seed alone or of a terrain.
//!
//! Each style makes a [`Drawing`], a short list of shapes, which is then written as SVG or painted.

mod drawing;
mod file;
mod forest;
mod pen;
mod plot;
mod raster;
mod ridges;
mod settings;
mod svg;
#[cfg(test)]
mod tests;
mod trees;
mod view;

pub use drawing::Drawing;
pub use file::SceneFormat;
pub use settings::{Forest, Plot, Ridges, Scene, SceneStyle};

use std::io::Write;

use crate::{Heightmap, Result, base::error::check_range, opensim::Prim};
use view::View;

/// The most scenes in one animation.
const MAX_FRAMES: usize = 100;

impl Scene {
    /// Shows the trees among these, and makes none up.
    pub(crate) fn plant<'a>(&mut self, prims: impl IntoIterator<Item = &'a Prim>) {
        let trees = prims.into_iter().filter(|prim| prim.is_a_tree());
        self.standing
            .get_or_insert_default()
            .extend(trees.map(|tree| [tree.at[0], tree.at[1], tree.size()[0]]));
    }

    /// Draws `terrain`, or else a landscape made up from the seed.
    pub fn draw(&self, terrain: Option<&Heightmap>) -> Result<Drawing> {
        self.validate()?;
        let view = terrain.map(|terrain| View::new(terrain, self));
        Ok(match self.style {
            SceneStyle::Ridges => ridges::draw(self, view.as_ref()),
            SceneStyle::Forest => forest::draw(self, view.as_ref()),
            SceneStyle::Plot => plot::draw(self, view.as_ref()),
        })
    }

    /// Writes a looping animation that moves on to the next seed `every` so many seconds.
    pub fn animate(
        &self,
        terrain: Option<&Heightmap>,
        frames: usize,
        every: f32,
        format: SceneFormat,
        out: impl Write,
    ) -> Result<()> {
        check_range("frames", frames, 1..=MAX_FRAMES)?;
        check_range("every", every, 0.05..=600.0)?;
        let draw = |frame: usize| {
            Self { seed: self.seed.wrapping_add(frame as u64), ..self.clone() }.draw(terrain)
        };
        let drawings = (0..frames).map(draw).collect::<Result<Vec<_>>>()?;
        file::write_frames(&drawings, every, format, out)
    }
}
