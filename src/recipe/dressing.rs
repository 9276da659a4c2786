//! The settings that dress the land. None of them changes a height.

use super::Preset;
use crate::{Error, Result, base::choice::choice};

/// Metres that the rock line must lie above the sand line.
const LEAST_BETWEEN_LINES: f32 = 2.0;

choice! {
    /// What grows on the land, and what its ground looks like.
    Climate {
        /// Bare land, with no textures, plants or rocks of ours
        None = "none",
        /// Palms, jungle and white sand
        Tropical = "tropical",
        /// Oaks, pines and meadows
        Temperate = "temperate",
        /// Pine forest under scree and snow
        Alpine = "alpine",
        /// Red rock and scrub, with palms by the water
        Desert = "desert",
        /// Snow, with firs and bare aspens
        Winter = "winter",
    }
}

/// Ground textures, plants, rocks and a landing point. See [`crate::dress`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Dressing {
    /// With none, the other settings do nothing.
    pub climate: Climate,
    /// How much grows, from 0 to 1.
    pub trees: f32,
    /// How many rocks there are, from 0 to 1.
    pub rocks: f32,
    /// The most objects in each 256 x 256 m, or `None` for 1500, and fewer where a region would pass 45,000.
    pub prims: Option<u32>,
    /// Metres east and north, or `None` for the best place.
    pub landing: Option<[f32; 2]>,
    /// The way that a visitor faces, in degrees clockwise from north, or `None` for the best view.
    pub facing: Option<f32>,
    /// The height at which the shore gives way to grass, or `None` to suit the land.
    pub sand_line: Option<f32>,
    /// The height at which rocky ground takes over, or `None` to suit the land.
    pub rock_line: Option<f32>,
    /// The region keeps the ground textures that it has.
    pub own_textures: bool,
    /// A landing point that cannot be used gives way to the best one, and is not refused. No recipe file holds this.
    pub(crate) landing_gives_way: bool,
}

impl Default for Dressing {
    fn default() -> Self {
        Self {
            climate: Climate::None,
            trees: 0.5,
            rocks: 0.5,
            prims: None,
            landing: None,
            facing: None,
            sand_line: None,
            rock_line: None,
            own_textures: false,
            landing_gives_way: false,
        }
    }
}

impl Dressing {
    pub(crate) fn is_on(&self) -> bool {
        self.climate != Climate::None
    }

    pub(super) fn validate(&self) -> Result<()> {
        match self.sand_line.zip(self.rock_line) {
            Some((sand, rock)) if rock < sand + LEAST_BETWEEN_LINES => Err(Error::setting(
                "rock_line",
                format!(
                    "must lie at least {LEAST_BETWEEN_LINES} m above the sand line at {sand} m, and not at {rock} m"
                ),
            )),
            _ => Ok(()),
        }
    }
}

impl Preset {
    /// The climate that suits it. A recipe has none unless it asks.
    pub fn climate(self) -> Climate {
        use Preset::*;
        match self {
            Isles | Archipelago | Atoll | Volcano => Climate::Tropical,
            Island | Coast | Bay | Peninsula | Estuary | Lake | River | Hills | Valley | Plains
            | Classic => Climate::Temperate,
            Fjord | Mountains | Highlands => Climate::Alpine,
            Canyon | Mesas => Climate::Desert,
        }
    }
}
