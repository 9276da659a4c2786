//! Settings for reading and writing.

use std::{path::PathBuf, sync::Arc};

use super::{Format, RawChannels, Seeing};
use crate::{
    Span,
    base::choice::choice,
    opensim::{DEFAULT_WATER, Scenery, TextureHeights},
};

choice! {
    /// The order of the bytes in each sample.
    ByteOrder {
        /// Low byte first, as on Windows
        Little = "little",
        /// High byte first, as on old Macs
        Big = "big",
    }
}

choice! {
    /// What a file's heights are measured in.
    HeightUnit {
        /// Metres
        Metres = "metres",
        /// Feet of 0.3048 m
        Feet = "feet",
        /// US survey feet, which are two millionths longer
        SurveyFeet = "survey-feet",
    }
}

impl HeightUnit {
    /// Its length in metres.
    pub fn in_metres(self) -> f64 {
        match self {
            Self::Metres => 1.0,
            Self::Feet => 0.3048,
            Self::SurveyFeet => 1200.0 / 3937.0,
        }
    }
}

choice! {
    /// How the second byte of Linden RAW is chosen.
    RawMultiplier {
        /// For each sample, the pair nearest its height
        Nearest = "nearest",
        /// One multiplier throughout, for Second Life
        Constant = "constant",
    }
}

choice! {
    /// Bits in each sample of a PNG.
    PngDepth {
        /// 65,536 shades, for editors and game engines
        Sixteen = "16",
        /// 256 shades, for programs that take no more
        Eight = "8",
    }
}

/// Which release's way of reading and repairing a file is used. Saved recipes and work keep theirs, faults and all.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rules {
    First = 1,
    Second,
    #[default]
    Third,
}

impl Rules {
    /// By their number, which is that of the recipe version that they came with.
    pub(crate) fn numbered(number: u32) -> Option<Self> {
        [Self::First, Self::Second, Self::Third].into_iter().find(|&rules| rules as u32 == number)
    }
}

/// Settles what a file cannot say for itself. The default leaves everything to the file.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, whatever the name and content suggest.
    pub format: Option<Format>,
    /// The width and height of a file with no header.
    pub size: Option<(usize, usize)>,
    /// The heights of black and white, or of the values 0 and 1.
    pub range: Option<Span>,
    /// The byte order of a file with no header.
    pub byte_order: Option<ByteOrder>,
    /// The unit of the heights, whatever the file says.
    pub unit: Option<HeightUnit>,
    /// Which region of an archive, or which terrain of a ZIP, by name or by its number in the list.
    pub region: Option<String>,
    /// Keep what a cut-off file holds and fill in the rest, at the likeliest size if none is given.
    pub salvage: bool,
    /// More tiles of the same ground, to be joined with the file. Only [`super::read`] takes them.
    pub other_tiles: Vec<PathBuf>,
    pub(crate) seeing: Seeing,
    pub(crate) rules: Rules,
    /// Surveys of a coast often leave the sea without data.
    pub(crate) holes_may_be_sea: bool,
}

/// What some formats hold besides heights, and how they store them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The water level in RAW and OAR. `None` means 20 m, or what `raw_channels` holds.
    pub water: Option<f32>,
    /// The heights of black and white in PNG and R16. `None` means 0..128 m, or wider if need be.
    pub range: Option<Span>,
    /// Bits in each sample of a PNG.
    pub png_depth: PngDepth,
    /// How Linden RAW stores each height.
    pub raw_multiplier: RawMultiplier,
    /// The other channels of a RAW file that was read, to keep them. They are used if the size is the same.
    pub raw_channels: Option<RawChannels>,
    /// The texture heights in an OAR. `None` fits them to the terrain.
    pub textures: Option<TextureHeights>,
    /// Ground below 0 m, which Linden RAW cannot hold, is written as 0 m and not refused.
    pub(crate) raises_raw_floor: bool,
    /// What dresses the land in an OAR.
    pub(crate) scenery: Option<Arc<Scenery>>,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            water: None,
            range: None,
            png_depth: PngDepth::Sixteen,
            raw_multiplier: RawMultiplier::Nearest,
            raw_channels: None,
            textures: None,
            raises_raw_floor: false,
            scenery: None,
        }
    }
}

impl WriteOptions {
    pub(super) fn water_level(&self) -> f32 {
        self.water.unwrap_or(DEFAULT_WATER)
    }
}
