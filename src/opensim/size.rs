//! The sizes and heights that a region can have.

use crate::{Error, Result};

/// Metres in one unit of a region's location, and the smallest region.
pub const REGION_UNIT: usize = 256;
/// The largest region, in metres a side.
pub const MAX_REGION: usize = 4096;
/// The water level of a new region, in metres.
pub const DEFAULT_WATER: f32 = 20.0;
/// The heights that OpenSim's physics supports.
pub(crate) const GROUND_RANGE: std::ops::RangeInclusive<f32> = -100.0..=4000.0;

/// Whether a terrain of this size fills a region exactly.
pub fn is_region_size(width: usize, height: usize) -> bool {
    width == height
        && width.is_multiple_of(REGION_UNIT)
        && (REGION_UNIT..=MAX_REGION).contains(&width)
}

/// Whether this is a region's size plus the extra row and column that 2^k + 1 tools write.
pub(crate) fn has_extra_row(width: usize, height: usize) -> bool {
    is_region_size(width.saturating_sub(1), height.saturating_sub(1))
}

/// The region size nearest to `side`.
pub fn nearest_region_size(side: usize) -> usize {
    ((side.min(MAX_REGION) + REGION_UNIT / 2) / REGION_UNIT).max(1) * REGION_UNIT
}

/// Refuses a size that no region has, naming the nearest that one can.
pub fn check_region_size(side: usize) -> Result<()> {
    if is_region_size(side, side) {
        return Ok(());
    }
    let below = side / REGION_UNIT * REGION_UNIT;
    let cure = match side {
        ..REGION_UNIT => format!("The smallest is {REGION_UNIT}"),
        MAX_REGION.. => {
            format!("The largest is {MAX_REGION}; for more land, make an estate")
        }
        _ => format!("The nearest are {below} and {}", below + REGION_UNIT),
    };
    Err(Error::setting(
        "size",
        format!("must be a region size, a multiple of {REGION_UNIT} m, not {side}. {cure}"),
    ))
}
