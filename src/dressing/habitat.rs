//! What the land is like at one spot. Only the ground nearby counts, so an edit moves only what stands near it.

use super::climates::Biome;
use crate::{
    analysis::Rise,
    base::{
        grid::{self, Grid},
        math::{length, lerp},
        random::mix,
    },
    engine::Perlin,
};

/// Low land counts as rising this many metres, so that a plain has no tree line.
const LEAST_RELIEF: f32 = 36.0;
/// Metres to the ground that tells a hollow from a ridge.
const SURROUNDINGS: f32 = 10.0;
pub(super) const COMPASS: [[f32; 2]; 8] = [
    [0.0, 1.0],
    [0.707, 0.707],
    [1.0, 0.0],
    [0.707, -0.707],
    [0.0, -1.0],
    [-0.707, -0.707],
    [-1.0, 0.0],
    [-0.707, 0.707],
];

#[derive(Clone, Copy)]
pub(super) struct Terrain<'a> {
    pub(super) heights: &'a Grid,
    pub(super) water: f32,
}

impl Terrain<'_> {
    /// At the nearest sample.
    pub(super) fn near(&self, x: f32, y: f32) -> f32 {
        let (rows, columns) = self.heights.dim();
        self.heights[[((y + 0.5) as usize).min(rows - 1), ((x + 0.5) as usize).min(columns - 1)]]
    }

    pub(super) fn at(&self, [x, y]: [f32; 2]) -> f32 {
        grid::sample_linear(self.heights, x, y)
    }

    pub(super) fn ring(&self, [x, y]: [f32; 2], radius: f32) -> [f32; 8] {
        COMPASS.map(|[east, north]| self.near(x + radius * east, y + radius * north))
    }

    /// The share of a ring that is under water.
    pub(super) fn wet_share(&self, centre: [f32; 2], radius: f32) -> f32 {
        self.ring(centre, radius).iter().filter(|&&height| height < self.water).count() as f32 / 8.0
    }

    pub(super) fn lowest_around(&self, centre: [f32; 2], radius: f32) -> f32 {
        self.ring(centre, radius).into_iter().fold(self.at(centre), f32::min)
    }
}

/// A run of random numbers that belongs to one cell of the land.
pub(super) struct Rolls(pub(super) u64);

impl Rolls {
    /// From 0 to 1.
    pub(super) fn next(&mut self) -> f32 {
        self.0 = mix(self.0, 1);
        (self.0 >> 40) as f32 / (1 << 24) as f32
    }

    pub(super) fn between(&mut self, low: f32, high: f32) -> f32 {
        lerp(low, high, self.next())
    }
}

pub(super) struct Habitat<'a> {
    pub(super) terrain: Terrain<'a>,
    pub(super) biome: &'static Biome,
    rise: Rise,
    /// Each is about -0.4 to 0.4.
    pub(super) groves: Perlin,
    pub(super) glades: Perlin,
    /// Trees of one kind stand together.
    pub(super) stands: Perlin,
    pub(super) outcrops: Perlin,
}

pub(super) struct Spot {
    pub(super) at: [f32; 2],
    pub(super) height: f32,
    /// Below zero under water.
    pub(super) above_water: f32,
    /// The rise for each metre, east and north, and along the steepest way.
    pub(super) uphill: [f32; 2],
    pub(super) slope: f32,
    /// Above zero in a sheltered, damp hollow, and below zero on a ridge. It seldom passes 0.3.
    pub(super) hollow: f32,
    /// 0 at the land's foot and 1 at its top.
    pub(super) altitude: f32,
    /// 1 beside the way that a visitor first looks, where a little more grows, and 0 far from it.
    pub(super) welcome: f32,
}

impl<'a> Habitat<'a> {
    pub(super) fn new(terrain: Terrain<'a>, biome: &'static Biome, rise: Rise, seed: u64) -> Self {
        let noise =
            |purpose, wavelength, octaves| Perlin::new(seed, purpose, wavelength, octaves, 0.5);
        Self {
            terrain,
            biome,
            rise,
            groves: noise("groves", 85.0, 2),
            glades: noise("glades", 26.0, 1),
            stands: noise("stands", 55.0, 1),
            outcrops: noise("outcrops", 30.0, 1),
        }
    }

    pub(super) fn spot(&self, at @ [x, y]: [f32; 2], height: f32) -> Spot {
        let terrain = &self.terrain;
        let cross = |metres: f32| {
            [(metres, 0.0), (-metres, 0.0), (0.0, metres), (0.0, -metres)]
                .map(|(east, north)| terrain.near(x + east, y + north))
        };
        let [east, west, north, south] = cross(2.0);
        let uphill = [(east - west) / 4.0, (north - south) / 4.0];
        Spot {
            at,
            height,
            above_water: height - terrain.water,
            uphill,
            slope: length(uphill[0], uphill[1]),
            hollow: (cross(SURROUNDINGS).iter().sum::<f32>() / 4.0 - height) / SURROUNDINGS,
            altitude: (height - self.rise.foot) / self.rise.relief().max(LEAST_RELIEF),
            welcome: 0.0,
        }
    }
}
