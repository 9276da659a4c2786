//! The choice of engine, and its settings.

use std::ops::RangeInclusive;

use crate::{
    Result,
    base::{choice::choice, error::check_range},
};

choice! {
    /// A way to fill a grid with fractal ground.
    EngineKind {
        /// The classic fractal: rough, even hills
        DiamondSquare = "diamond-square",
        /// Its simpler cousin, with more angular ground
        Midpoint = "midpoint",
        /// Fractal Perlin noise: round, soft hills
        Noise = "noise",
        /// Folded Perlin noise: long, sharp ridges
        Ridged = "ridged",
    }
}

choice! {
    /// How diamond-square finds a new point from the old ones.
    Interpolation {
        /// Curved, so that the coarse grid leaves no creases
        Cubic = "cubic",
        /// The textbook mean of four points
        Linear = "linear",
    }
}

/// An engine and its settings.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Engine {
    /// Which engine runs.
    pub kind: EngineKind,
    /// For diamond-square: curved or textbook means.
    pub interpolation: Interpolation,
    /// For diamond-square: what the offsets shrink by at each level. 0.4 is smooth and 0.7 craggy.
    pub roughness: f32,
    /// For noise and ridged: how many layers of ever finer detail there are.
    pub octaves: u32,
    /// For noise and ridged: each layer's strength as a share of the last. Higher is craggier.
    pub falloff: f32,
    /// The width of the largest features in metres, or `None` to suit the size of the land.
    /// Diamond-square and midpoint round it up to a power of two.
    pub feature_size: Option<f32>,
    /// How far the ground is bent sideways into folds and swirls, from 0 to 1.
    pub warp: f32,
}

impl Default for Engine {
    fn default() -> Self {
        Self {
            kind: EngineKind::DiamondSquare,
            interpolation: Interpolation::Cubic,
            roughness: 0.55,
            octaves: 8,
            falloff: 0.5,
            feature_size: None,
            warp: 0.0,
        }
    }
}

impl Engine {
    pub(crate) const OCTAVES: RangeInclusive<f32> = 1.0..=16.0;
    pub(crate) const FEATURE_SIZE: RangeInclusive<f32> = 8.0..=16384.0;

    pub(crate) fn validate(&self) -> Result<()> {
        check_range("roughness", self.roughness, 0.0..=1.0)?;
        check_range("octaves", self.octaves as f32, Self::OCTAVES)?;
        check_range("falloff", self.falloff, 0.0..=1.0)?;
        self.feature_size
            .map_or(Ok(()), |size| check_range("feature_size", size, Self::FEATURE_SIZE))?;
        check_range("warp", self.warp, 0.0..=1.0)
    }
}
