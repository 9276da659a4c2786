//! A parcel, as an archive holds it.

use uuid::Uuid;

use super::{Arrival, Vector};

/// Parcels are made of squares of this many metres.
pub(crate) const PARCEL_GRID: usize = 4;

#[derive(Debug, Clone)]
pub(crate) struct Parcel {
    /// The whole of its file, so that loading it again changes only what is meant.
    pub(crate) xml: String,
    pub(crate) owner: Uuid,
    pub(crate) is_the_groups: bool,
    /// A bit for each square, in rows from the south-west, lowest bit first.
    pub(crate) squares: Vec<u8>,
    pub(crate) arrival: Arrival,
    /// What loading it again could lose, worded to follow "the parcel".
    pub(crate) at_risk: Option<&'static str>,
}

impl Parcel {
    pub(crate) fn area(&self) -> u32 {
        self.squares.iter().map(|byte| byte.count_ones()).sum()
    }

    /// In a region of this `size`.
    pub(crate) fn covers(&self, [x, y, _]: Vector, size: usize) -> bool {
        let square = y as usize / PARCEL_GRID * (size / PARCEL_GRID) + x as usize / PARCEL_GRID;
        self.squares.get(square / 8).is_some_and(|byte| byte >> (square % 8) & 1 == 1)
    }
}
