//! A range of heights.

use std::{fmt, str::FromStr};

use super::is_hole;
use crate::{Error, Result};

/// A range of heights in metres, written `MIN..MAX`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    min: f32,
    max: f32,
}

impl Span {
    /// What black and white in an image mean to OpenSim.
    pub const OPENSIM: Self = Self { min: 0.0, max: 128.0 };

    /// The range from `min` up to `max`, which must be higher.
    pub fn new(min: f32, max: f32) -> Result<Self> {
        if is_hole(min) || is_hole(max) || min >= max {
            return Err(Error::setting(
                "range",
                format!("must run from low to high, such as 0..128, not {min}..{max}"),
            ));
        }
        Ok(Self { min, max })
    }

    /// OpenSim's 0..128 m, widened to whole metres if these heights need more.
    pub fn for_image((lowest, highest): (f32, f32)) -> Result<Self> {
        Self::new(lowest.floor().min(Self::OPENSIM.min), highest.ceil().max(Self::OPENSIM.max))
    }

    /// The bottom of the range.
    pub fn min(self) -> f32 {
        self.min
    }

    /// The top of the range.
    pub fn max(self) -> f32 {
        self.max
    }

    /// The height that lies `share` of the way up.
    #[inline]
    pub(crate) fn at(self, share: f32) -> f32 {
        crate::base::math::lerp(self.min, self.max, share)
    }
}

impl FromStr for Span {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let ends = text
            .split_once("..")
            .and_then(|(min, max)| min.trim().parse().ok().zip(max.trim().parse().ok()));
        let (min, max) = ends
            .ok_or_else(|| Error::setting("range", "must be written MIN..MAX, such as 0..128"))?;
        Self::new(min, max)
    }
}

impl fmt::Display for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}..{}", self.min, self.max)
    }
}
