//! Noise that is made once, and then only looked up.

use std::sync::OnceLock;

use crate::{
    base::grid::{self, Grid},
    engine::Perlin,
};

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
        self.0[[mirrored(y), mirrored(x)]]
    }

    /// So many columns and rows of samples that are `step` apart.
    pub(super) fn window(
        &self,
        corner: (usize, usize),
        step: usize,
        columns: usize,
        rows: usize,
    ) -> Grid {
        let across: Vec<usize> = (0..columns).map(|x| mirrored(corner.0 + step * x)).collect();
        let mut values = Vec::with_capacity(columns * rows);
        for y in 0..rows {
            let row = grid::row(&self.0, mirrored(corner.1 + step * y) as isize);
            values.extend(across.iter().map(|&x| row[x]));
        }
        grid::from_vec(columns, rows, values)
    }
}

#[inline(always)]
fn mirrored(at: usize) -> usize {
    (at % (2 * SIDE)).min(2 * SIDE - 1 - at % (2 * SIDE))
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
