//! Engines fill a grid with fractal ground. [`crate::generate`] turns that into land.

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
    error::check_range,
    grid::{self, Grid},
    heightmap::check_size,
};
use subdivision::Subdivision;

/// An engine's values, which have no fixed range.
pub(crate) struct Field {
    pub(crate) grid: Grid,
    extremes: (f32, f32),
}

impl From<Grid> for Field {
    fn from(grid: Grid) -> Self {
        Self { extremes: grid::extremes(&grid), grid }
    }
}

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
        Ok(self.field(seed, side + 1, side + 1, self.bare_feature_size(side)).grid)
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
        let mut field = self.field(seed, width, height, self.bare_feature_size(width.max(height)));
        grid::stretch(&mut field.grid, field.extremes, (span.min(), span.max()));
        Ok(Heightmap::from_grid(field.grid))
    }

    fn bare_feature_size(&self, side: usize) -> f32 {
        self.feature_size.unwrap_or(match self.kind {
            EngineKind::DiamondSquare | EngineKind::Midpoint => side as f32,
            // One Perlin cell alone is little more than a slope.
            EngineKind::Noise | EngineKind::Ridged => side as f32 / 2.0,
        })
    }

    /// A field whose largest features are `feature` cells wide.
    pub(crate) fn field(&self, seed: u64, width: usize, height: usize, feature: f32) -> Field {
        let plain = |width, height| match self.kind {
            EngineKind::DiamondSquare | EngineKind::Midpoint => {
                Subdivision::new(self, seed, feature).fill(width, height)
            }
            EngineKind::Noise | EngineKind::Ridged => {
                noise::fill(self, seed, width, height, feature).into()
            }
        };
        if self.warp > 0.0 {
            warp::warped(
                |width, height| plain(width, height).grid,
                seed,
                (width, height),
                feature,
                self.warp,
            )
            .into()
        } else {
            plain(width, height)
        }
    }
}
