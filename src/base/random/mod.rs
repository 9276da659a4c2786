//! Seeded randomness. Only raw PCG output is used: `rand`'s distributions may change between versions.

mod leap;
mod rows;
mod seeds;

use rand::Rng;
use rand_pcg::Pcg64Mcg;

pub(crate) use rows::{RowNoise, offset};
use seeds::stream;
pub(crate) use seeds::{mix, seed_for};

/// A sequence of random choices.
pub(crate) struct Dice(Pcg64Mcg);

impl Dice {
    pub(crate) fn new(seed: u64, purpose: &str) -> Self {
        Self(stream(seed_for(seed, purpose)))
    }

    pub(crate) fn between(&mut self, low: f32, high: f32) -> f32 {
        // 24 bits are all that an f32 holds exactly.
        low + (high - low) * ((self.0.next_u64() >> 40) as f32 / (1 << 24) as f32)
    }

    pub(crate) fn below(&mut self, limit: usize) -> usize {
        (((self.0.next_u64() >> 32) * limit as u64) >> 32) as usize
    }

    pub(crate) fn angle(&mut self) -> f32 {
        self.between(0.0, std::f32::consts::TAU)
    }
}
