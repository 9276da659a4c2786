//! Writing a `Regions.ini` for a new estate.

use super::Layout;
use crate::base::random::mix;

/// The port of a standalone's first region.
const FIRST_PORT: usize = 9000;

/// A `Regions.ini` for a new simulator. Regions are named after their location, and their UUIDs
/// follow from it and the `seed`, so that making the same estate again keeps them.
pub fn regions_ini(layout: &Layout, seed: u64) -> String {
    let mut text = String::from(
        "; Copy this into the bin/Regions folder of a NEW simulator. Rename the regions as you like.\n",
    );
    for (region, port) in layout.regions().iter().zip(FIRST_PORT..) {
        let (name, (x, y), size) = (region.usual_name(), region.location(), region.size());
        let high = mix(seed, u64::from(x) << 32 | u64::from(y));
        let digits = format!("{high:016x}{:016x}", mix(high, 0));
        let id = format!(
            "{}-{}-4{}-8{}-{}",
            &digits[..8],
            &digits[8..12],
            &digits[13..16],
            &digits[17..20],
            &digits[20..]
        );
        text += &format!(
            "\n[{name}]\nRegionUUID = {id}\nLocation = {x},{y}\nSizeX = {size}\nSizeY = {size}\nInternalAddress = 0.0.0.0\nInternalPort = {port}\nAllowAlternatePorts = False\nExternalHostName = SYSTEMIP\n"
        );
    }
    text
}
