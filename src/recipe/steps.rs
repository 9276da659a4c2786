//! The settings of the steps that turn an engine's field into land.

use std::str::FromStr;

use crate::{
    Error, MAX_SIDE, Result, Side, Sides,
    base::{choice::choice, error::check_range},
    opensim::GROUND_RANGE,
};

choice! {
    /// The plan of land and water.
    Outline {
        /// One island, with sea along the whole rim
        Island = "island",
        /// Several islands, with channels between them
        Islands = "islands",
        /// A broken ring round a lagoon
        Ring = "ring",
        /// Mainland with lakes
        Lakes = "lakes",
        /// Mainland with a river from edge to edge
        River = "river",
        /// No shaping: the engine's field is the land
        None = "none",
        /// One main island, with skerries
        Isles = "isles",
        /// A shore of headlands and beaches
        Coast = "coast",
        /// A harbour with a narrow mouth
        Bay = "bay",
        /// A ridge that runs out to sea
        Peninsula = "peninsula",
        /// A long, branching inlet
        Fjord = "fjord",
        /// A river that widens into the sea
        Estuary = "estuary",
        /// Drowned valleys inland
        Lake = "lake",
        /// Mainland with a wandering river and its floodplain
        Meander = "meander",
        /// Mainland that drains by one or two valleys
        Upland = "upland",
    }
}

impl Outline {
    /// Whether the whole rim lies at one depth, so that any two such regions meet without a step.
    pub(crate) fn has_sea_rim(self) -> bool {
        matches!(self, Self::Island | Self::Islands | Self::Ring)
    }

    /// The sides that are open water, unless a recipe says otherwise.
    pub(crate) fn usual_sea(self) -> Sides {
        match self {
            Self::Island | Self::Islands | Self::Ring | Self::Isles => Sides::ALL,
            Self::Coast | Self::Bay | Self::Fjord | Self::Estuary => {
                [Side::South].into_iter().collect()
            }
            Self::Peninsula => [Side::East, Side::South, Side::West].into_iter().collect(),
            Self::Lakes | Self::River | Self::None | Self::Lake | Self::Meander | Self::Upland => {
                Sides::NONE
            }
        }
    }
}

/// The least share of a 256 m region that each sea side takes.
const WATER_FOR_A_SEA_SIDE: f64 = 0.025;

/// Where land meets water.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Coast {
    /// The plan of land and water.
    pub outline: Outline,
    /// The share of the region above water, or `None` to leave that to the source or the bare engine.
    pub land: Option<f32>,
    /// From 0, a smooth shore, to 1, deep bays and long headlands.
    pub ruggedness: f32,
    /// The usual width of a beach in metres.
    pub beach: f32,
    /// The usual width of the shallows in metres, at 256 m. It grows with the land.
    pub shelf: f32,
    /// The sides that are open water, or `None` for the outline's own. See [`crate::Recipe::open_to_sea`].
    pub sea: Option<Sides>,
    /// From 0, no cliffs, to 1, cliffs on every exposed shore.
    pub cliffs: f32,
}

impl Coast {
    pub(crate) fn sea(&self) -> Sides {
        self.sea.unwrap_or(self.outline.usual_sea())
    }

    /// The most land that leaves room for the sea.
    pub(crate) fn most_land(&self) -> f32 {
        (1.0 - WATER_FOR_A_SEA_SIDE * self.sea().iter().count() as f64) as f32
    }

    pub(super) fn validate(&self) -> Result<()> {
        let most = self.most_land();
        let Some(land) = self.land.filter(|&land| land > most) else { return Ok(()) };
        let problem = match self.sea {
            None if self.outline.has_sea_rim() => format!(
                "can be at most {most} with sea along the rim, not {land}. For more, take a mainland preset such as hills"
            ),
            _ => format!(
                "can be at most {most} with these sides open to the sea ({}), not {land}. Ask for less land, or for fewer sea sides",
                self.sea()
            ),
        };
        Err(Error::setting("land", problem))
    }
}

choice! {
    /// The large form of the land.
    Form {
        /// Hills wherever the engine's field is high
        Hills = "hills",
        /// One cone with a crater
        Cone = "cone",
    }
}

/// Where the land is steep, and where it is flat.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Relief {
    /// The large form of the land.
    pub form: Form,
    /// The rise per metre of the steepest hillsides, before the slope limit.
    pub steepness: f32,
    /// The share of the land that is gentle lowland.
    pub lowland: f32,
    /// From 0, hills anywhere, to 1, hills far from the water.
    pub inland: f32,
    /// The share of the land that is cut off level at the top.
    pub plateau: f32,
}

/// How rivers cut the land.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Erosion {
    /// From 0, raw fractal ground, to 1, deep valleys.
    pub amount: f32,
    /// The steepest hillside that erosion leaves, in degrees.
    pub slope_limit: f32,
    /// From 0, V-shaped valleys, to 1, broad flat floors.
    pub valley_floor: f32,
    /// From 0, sharp ridges and fine gullies, to 1, round, rolling hills.
    pub rounding: f32,
    /// From 0, no creeks, to 1, many that run far inland.
    pub streams: f32,
}

impl Erosion {
    /// Degrees. A slope limit below a terrain's own slopes would only sink it all to the floor.
    pub(crate) const LEAST_REWORKED_SLOPE: f32 = 60.0;
}

choice! {
    /// How the beds of rock lie.
    Beds {
        /// Nearly level, for ledges that follow the contours
        Level = "level",
        /// Dipping one way, for lopsided ridges
        Tilted = "tilted",
        /// Steep and bent, for long ridges with a grain
        Folded = "folded",
    }
}

/// The rock under the land.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Rock {
    /// From 0, rock that is all alike, to 1, bold ledges and ridges.
    pub strata: f32,
    /// How the beds lie.
    pub beds: Beds,
}

/// A round, exactly level place to build, written `X,Y,RADIUS[,HEIGHT]`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Pad {
    /// Metres east of the south-west corner.
    pub x: f32,
    /// Metres north of the south-west corner.
    pub y: f32,
    /// The radius of the level part in metres.
    pub radius: f32,
    /// Its height in metres, or `None` for the mean of the ground there, kept clear of the water.
    pub height: Option<f32>,
}

impl Pad {
    /// A pad at the height of the ground.
    pub fn new(x: f32, y: f32, radius: f32) -> Self {
        Self { x, y, radius, height: None }
    }

    pub(super) fn validate(&self) -> Result<()> {
        check_range("x", self.x, 0.0..=f32::MAX)
            .map_err(|_| Error::setting("x", "must be 0 or more"))?;
        check_range("y", self.y, 0.0..=f32::MAX)
            .map_err(|_| Error::setting("y", "must be 0 or more"))?;
        check_range("radius", self.radius, 1.0..=MAX_SIDE as f32)?;
        self.height.map_or(Ok(()), |metres| check_range("height", metres, GROUND_RANGE))
    }
}

impl FromStr for Pad {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers: Option<Vec<f32>> =
            text.split(',').map(|number| number.trim().parse().ok()).collect();
        let pad = match numbers.as_deref() {
            Some(&[x, y, radius]) => Self::new(x, y, radius),
            Some(&[x, y, radius, height]) => Self { x, y, radius, height: Some(height) },
            _ => {
                return Err(Error::setting(
                    "pad",
                    "must be X,Y,RADIUS or X,Y,RADIUS,HEIGHT in metres, such as 128,128,20",
                ));
            }
        };
        pad.validate().map(|()| pad)
    }
}
