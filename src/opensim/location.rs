//! A region's place on the grid.

use std::str::FromStr;

use super::REGION_UNIT;
use crate::{Error, Result};

/// OpenSim holds a location in metres in a signed 32-bit number.
const MAX_LOCATION: u32 = i32::MAX as u32 / REGION_UNIT as u32;

/// A region's south-west corner in units of 256 m, as `show regions` gives it. It is written `X,Y`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Location {
    x: u32,
    y: u32,
}

impl Location {
    /// Refuses a place that is off the grid.
    pub fn new(x: u32, y: u32) -> Result<Self> {
        if x.max(y) > MAX_LOCATION {
            return Err(Error::Mismatch(format!(
                "the location {x},{y} is off the grid, which ends at {MAX_LOCATION}. Locations count regions, not metres"
            )));
        }
        Ok(Self { x, y })
    }

    /// Units east.
    pub fn x(self) -> u32 {
        self.x
    }

    /// Units north.
    pub fn y(self) -> u32 {
        self.y
    }
}

impl FromStr for Location {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (x, y) = text
            .split_once(',')
            .and_then(|(x, y)| x.trim().parse().ok().zip(y.trim().parse().ok()))
            .ok_or_else(|| {
                Error::Mismatch(format!(
                    "a location must be two whole numbers, such as 1000,1000, not {text:?}"
                ))
            })?;
        Self::new(x, y)
    }
}

impl std::fmt::Display for Location {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{},{}", self.x, self.y)
    }
}
