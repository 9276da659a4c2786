//! Engines fill a grid with fractal ground. [`crate::generate`] turns that into land.

mod crew;
mod extremes;
mod noise;
mod refine;
mod settings;
mod subdivision;
#[cfg(test)]
mod tests;
mod warp;

pub(crate) use noise::Perlin;
pub use settings::{Engine, EngineKind, Interpolation};

use ndarray::Array2;

use crate::{
    Heightmap, MAX_SIDE, Result, Span,
    base::{
        error::check_range,
        grid::{self, Grid},
    },
    heightmap::check_size,
};
use subdivision::Subdivision;

impl Engine {
    /// The bare grid of `2^exponent + 1` points a side, neither cropped nor fitted to any heights.
    ///
    /// ```
    /// let lattice = simterra::Engine::default().lattice(7, 8)?;
    /// assert_eq!(lattice.dim(), (257, 257));
    /// # Ok::<(), simterra::Error>(())
    /// ```
    pub fn lattice(&self, seed: u64, exponent: u32) -> Result<Array2<f32>> {
        self.validate()?;
        check_range("exponent", exponent, 1..=MAX_SIDE.ilog2())?;
        let side = 1 << exponent;
        Ok(self.field(seed, side + 1, side + 1, self.bare_feature_size(side)))
    }

    /// A window of the lattice, from its south-west corner, fitted to `span`.
    pub fn heightmap(
        &self,
        seed: u64,
        width: usize,
        height: usize,
        span: Span,
    ) -> Result<Heightmap> {
        self.validate()?;
        check_size(width, height)?;
        Ok(Heightmap::from_grid(self.fitted(seed, grid::zeros(width, height), span)))
    }

    /// Like [`Self::heightmap`], in place of the heights of `terrain`. Fresh memory can take the system as long
    /// as the filling does, so this suits a program that tries one seed after another.
    ///
    /// ```
    /// use simterra::{Engine, Span};
    ///
    /// let engine = Engine::default();
    /// let mut terrain = engine.heightmap(1, 512, 512, Span::OPENSIM)?;
    /// engine.refill(2, &mut terrain, Span::OPENSIM)?;
    /// assert_eq!(terrain, engine.heightmap(2, 512, 512, Span::OPENSIM)?);
    /// # Ok::<(), simterra::Error>(())
    /// ```
    pub fn refill(&self, seed: u64, terrain: &mut Heightmap, span: Span) -> Result<()> {
        self.validate()?;
        *terrain.heights_mut() = self.fitted(seed, std::mem::take(terrain.heights_mut()), span);
        Ok(())
    }

    /// The field on a `grid` of any values, whose memory it keeps if it can.
    pub(crate) fn fitted(&self, seed: u64, mut grid: Grid, span: Span) -> Grid {
        let ((height, width), to) = (grid.dim(), (span.min(), span.max()));
        let feature = self.bare_feature_size(width.max(height));
        if self.warp == 0.0 && matches!(self.kind, EngineKind::DiamondSquare | EngineKind::Midpoint)
        {
            Subdivision::new(self, seed, feature).fill_fitted(&mut grid, to);
            return grid;
        }
        drop(grid);
        let mut field = self.field(seed, width, height, feature);
        let from = grid::extremes(&field);
        grid::stretch(&mut field, from, to);
        field
    }

    fn bare_feature_size(&self, side: usize) -> f32 {
        self.feature_size.unwrap_or(match self.kind {
            EngineKind::DiamondSquare | EngineKind::Midpoint => side as f32,
            // One Perlin cell alone is little more than a slope.
            EngineKind::Noise | EngineKind::Ridged => side as f32 / 2.0,
        })
    }

    /// A field whose largest features are `feature` cells wide. Its values have no fixed range.
    pub(crate) fn field(&self, seed: u64, width: usize, height: usize, feature: f32) -> Grid {
        let plain = |width, height| match self.kind {
            EngineKind::DiamondSquare | EngineKind::Midpoint => {
                Subdivision::new(self, seed, feature).fill(width, height)
            }
            EngineKind::Noise | EngineKind::Ridged => {
                noise::fill(self, seed, width, height, feature)
            }
        };
        if self.warp > 0.0 {
            warp::warped(plain, seed, (width, height), feature, self.warp)
        } else {
            plain(width, height)
        }
    }
}
