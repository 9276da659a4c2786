//! The five climates, as data.

use super::textures::*;
use crate::{
    Climate,
    opensim::Species::{self, *},
};

/// Kinds of plant, each with its least and its greatest height in metres. One that is listed twice is twice as common.
pub(super) type Community = &'static [(Species, f32, f32)];
pub(super) type GroundSet = [&'static Texture; 4];

pub(super) struct Biome {
    /// From the lowest ground to the highest, for land with a shore, and for land with none.
    pub(super) coastal: GroundSet,
    pub(super) inland: GroundSet,
    /// For tall land with no shore. Where there is one, tall land with a shore has rocky tops and no beach.
    pub(super) summits: Option<GroundSet>,
    /// Metres above the water at which the first coastal texture gives way.
    pub(super) beach_top: f32,
    /// What lies above a rock line that the owner has set.
    pub(super) rocky_ground: &'static Texture,
    pub(super) stone: &'static Texture,
    /// How much more of the land is wooded than in a temperate climate, and how closely its trees stand.
    pub(super) cover: f32,
    pub(super) density: f32,
    /// The share of the land's rise at which the woods end.
    pub(super) tree_line: f32,
    /// How many rocks there are, and how much grass, beside a temperate climate.
    pub(super) stoniness: f32,
    pub(super) sward: f32,
    pub(super) lowland_trees: Community,
    pub(super) upland_trees: Community,
    pub(super) waterside_trees: Community,
    pub(super) lone_trees: Community,
    pub(super) bushes: Community,
    pub(super) undergrowth: Community,
    pub(super) grasses: Community,
    pub(super) reeds: Community,
    pub(super) seaweed: Community,
}

const KELP: Community = &[(Kelp, 2.0, 4.5), (Kelp2, 2.5, 6.0), (Eelgrass, 1.2, 2.2)];
const PALMS: Community = &[(Palm, 8.0, 14.0), (Palm2, 8.0, 14.0), (Palm, 7.0, 12.0)];
const REEDS: Community = &[(BeachGrass, 1.2, 2.1), (BeachGrass, 1.0, 1.7), (SeaSword, 0.9, 1.4)];
const GRASSES: Community = &[(Grass, 0.0, 0.0), (Grass2, 0.0, 0.0), (Grass3, 0.0, 0.0)];

static TROPICAL: Biome = Biome {
    coastal: [&CORAL_SAND, &LUSH_GRASS, &JUNGLE, &MOSSY_ROCK],
    inland: [&LUSH_GRASS, &JUNGLE, &JUNGLE, &MOSSY_ROCK],
    summits: None,
    beach_top: 1.2,
    rocky_ground: &MOSSY_ROCK,
    stone: &BASALT,
    cover: 0.14,
    density: 1.0,
    tree_line: 1.25,
    stoniness: 0.9,
    sward: 0.8,
    lowland_trees: &[
        (Palm, 8.0, 14.0),
        (Plumeria, 4.5, 7.5),
        (Palm2, 8.0, 14.0),
        (Eucalyptus, 8.0, 13.0),
    ],
    upland_trees: &[(Eucalyptus, 7.0, 12.0), (Plumeria, 4.0, 7.0), (Palm2, 7.0, 11.0)],
    waterside_trees: PALMS,
    lone_trees: &[(Palm, 9.0, 14.0), (Palm2, 9.0, 14.0), (Plumeria, 5.0, 7.0)],
    bushes: &[(TropicalBush, 1.8, 3.3), (TropicalBush2, 1.6, 3.0)],
    undergrowth: &[
        (Fern, 1.1, 2.0),
        (Fern, 0.9, 1.6),
        (TropicalBush2, 1.4, 2.4),
        (Undergrowth, 0.0, 0.0),
    ],
    grasses: &[(Grass, 0.0, 0.0), (Grass4, 0.0, 0.0)],
    reeds: REEDS,
    seaweed: &[(Eelgrass, 1.2, 2.4), (SeaSword, 0.9, 1.5), (Kelp, 1.8, 3.2)],
};

static TEMPERATE: Biome = Biome {
    coastal: [&SAND, &TURF, &MEADOW, &HEATH],
    inland: [&TURF, &MEADOW, &HEATH, &SCREE],
    summits: None,
    beach_top: 0.7,
    rocky_ground: &SCREE,
    stone: &GRANITE,
    cover: 0.0,
    density: 1.0,
    tree_line: 1.05,
    stoniness: 1.0,
    sward: 1.0,
    lowland_trees: &[
        (Oak, 6.0, 11.5),
        (Dogwood, 5.0, 8.5),
        (Oak, 6.0, 10.5),
        (Cypress2, 8.0, 13.0),
    ],
    upland_trees: &[(Pine2, 9.0, 16.0), (Pine, 8.0, 14.0), (Oak, 5.0, 9.0)],
    waterside_trees: &[(Dogwood, 5.0, 8.0), (Cypress, 7.0, 11.0), (Oak, 6.0, 10.0)],
    lone_trees: &[(Oak, 9.0, 13.0), (Oak, 8.0, 12.0), (Dogwood, 6.0, 9.0)],
    bushes: &[(Dogwood, 2.0, 3.4), (Oak, 1.8, 3.0)],
    undergrowth: &[(Fern, 0.8, 1.5), (Fern, 0.8, 1.3), (Undergrowth, 0.0, 0.0)],
    grasses: GRASSES,
    reeds: REEDS,
    seaweed: KELP,
};

static ALPINE: Biome = Biome {
    coastal: [&SHINGLE, &TURF, &HEATH, &SCREE],
    inland: [&TURF, &MEADOW, &HEATH, &SCREE],
    summits: Some([&TURF, &MEADOW, &SCREE, &SNOW]),
    beach_top: 0.0,
    rocky_ground: &SCREE,
    stone: &GRANITE,
    cover: 0.04,
    density: 1.1,
    tree_line: 0.62,
    stoniness: 1.2,
    sward: 0.8,
    lowland_trees: &[(Pine2, 9.0, 18.0), (Pine, 8.0, 15.0), (Pine2, 8.0, 16.0)],
    upland_trees: &[(Pine2, 7.0, 14.0), (Pine, 6.0, 11.0)],
    waterside_trees: &[(Pine2, 8.0, 15.0), (Dogwood, 5.0, 8.0)],
    lone_trees: &[(Pine2, 10.0, 17.0), (Pine, 9.0, 14.0)],
    bushes: &[(Pine2, 2.0, 3.4), (Pine, 1.6, 3.0)],
    undergrowth: &[(Fern, 0.7, 1.3), (Undergrowth, 0.0, 0.0)],
    grasses: &[(Grass1, 0.0, 0.0), (Grass3, 0.0, 0.0), (Grass, 0.0, 0.0)],
    reeds: &[(BeachGrass, 0.9, 1.5)],
    seaweed: KELP,
};

static DESERT: Biome = Biome {
    coastal: [&DUNE, &SCRUB, &RED_EARTH, &SANDSTONE],
    inland: [&DUNE, &SCRUB, &RED_EARTH, &SANDSTONE],
    summits: None,
    beach_top: 1.3,
    rocky_ground: &SANDSTONE,
    stone: &SANDSTONE,
    cover: -0.12,
    density: 0.22,
    tree_line: 0.7,
    stoniness: 1.5,
    sward: 1.3,
    lowland_trees: &[(Cypress, 3.6, 6.0), (Eucalyptus, 4.0, 7.0)],
    upland_trees: &[(Cypress, 3.0, 5.0), (Pine, 3.5, 5.5)],
    waterside_trees: PALMS,
    lone_trees: &[(Eucalyptus, 5.0, 8.0), (Cypress, 4.0, 6.5)],
    bushes: &[(Cypress, 1.2, 2.4), (BeachGrass, 0.9, 1.5)],
    undergrowth: &[(Cypress, 1.0, 1.8), (BeachGrass, 0.7, 1.3)],
    grasses: &[(BeachGrass, 0.6, 1.2), (Cypress, 0.9, 1.7), (Grass2, 0.0, 0.0)],
    reeds: REEDS,
    seaweed: &[(Eelgrass, 1.0, 2.0)],
};

static WINTER: Biome = Biome {
    coastal: [&SHINGLE, &SNOW, &SNOW, &SNOWY_ROCK],
    inland: [&FROSTED_GRASS, &SNOW, &SNOW, &SNOWY_ROCK],
    summits: None,
    beach_top: -1.5,
    rocky_ground: &SNOWY_ROCK,
    stone: &GRANITE,
    cover: 0.02,
    density: 1.15,
    tree_line: 0.8,
    stoniness: 1.0,
    sward: 0.15,
    lowland_trees: &[(WinterPine, 7.0, 13.0), (WinterAspen, 6.0, 11.0), (WinterPine2, 6.0, 12.0)],
    upland_trees: &[(WinterPine2, 5.0, 11.0), (WinterPine, 6.0, 11.0)],
    waterside_trees: &[(WinterAspen, 6.0, 11.0)],
    lone_trees: &[(WinterAspen, 8.0, 12.0), (WinterPine, 9.0, 14.0)],
    bushes: &[(WinterPine2, 1.8, 3.4), (WinterAspen, 2.0, 3.4)],
    undergrowth: &[(WinterPine2, 1.2, 2.4)],
    grasses: &[(BeachGrass, 0.6, 1.1)],
    reeds: &[(BeachGrass, 0.9, 1.6)],
    seaweed: KELP,
};

impl Biome {
    pub(super) fn of(climate: Climate) -> Option<&'static Self> {
        match climate {
            Climate::None => None,
            Climate::Tropical => Some(&TROPICAL),
            Climate::Temperate => Some(&TEMPERATE),
            Climate::Alpine => Some(&ALPINE),
            Climate::Desert => Some(&DESERT),
            Climate::Winter => Some(&WINTER),
        }
    }
}
