//! Noise that is made once, and then only looked up.

use std::sync::OnceLock;

use crate::{base::grid::Grid, engine::Perlin};

/// Beyond this many samples a texture goes on as its own mirror image.
const SIDE: usize = 256;
/// Wavelengths in metres: of bumps, and of spurs and pools.
const FINE: f32 = 13.0;
const BROAD: f32 = 42.0;

/// Mostly within -0.5 to 0.5.
pub(super) struct Texture(Grid);

impl Texture {
    #[inline(always)]
    pub(super) fn at(&self, x: usize, y: usize) -> f32 {
        let mirrored = |at: usize| (at % (2 * SIDE)).min(2 * SIDE - 1 - at % (2 * SIDE));
        self.0[[mirrored(y), mirrored(x)]]
    }
}

pub(super) struct Textures {
    seed: u64,
    fine: OnceLock<Texture>,
    broad: OnceLock<Texture>,
}

impl Textures {
    pub(super) fn new(seed: u64) -> Self {
        Self { seed, fine: OnceLock::new(), broad: OnceLock::new() }
    }

    pub(super) fn fine(&self) -> &Texture {
        self.fine.get_or_init(|| self.make("bumps", FINE, 3))
    }

    pub(super) fn broad(&self) -> &Texture {
        self.broad.get_or_init(|| self.make("spurs", BROAD, 3))
    }

    fn make(&self, purpose: &str, wavelength: f32, octaves: u32) -> Texture {
        Texture(Perlin::new(self.seed, purpose, wavelength, octaves, 0.5).grid(SIDE, SIDE))
    }
}
