//! Writing the sections of a `Regions.ini`.

use super::{Layout, Region};
use crate::base::random::mix;

/// The port of a standalone's first region.
pub(crate) const FIRST_PORT: usize = 9000;

/// The keys that a new region shares with the others of its simulator.
#[derive(Debug, Clone)]
pub(crate) struct Hosting {
    internal: String,
    external: String,
    /// Without one, OpenSim may ask in its console which estate the region joins.
    pub(crate) estate: Option<String>,
}

impl Default for Hosting {
    fn default() -> Self {
        Self::from_keys(|_| None)
    }
}

impl Hosting {
    pub(super) fn from_keys<'a>(value_of: impl Fn(&str) -> Option<&'a str>) -> Self {
        let plain = |name| {
            value_of(name).filter(|text| !text.is_empty() && !text.contains(char::is_control))
        };
        Self {
            internal: plain("InternalAddress").unwrap_or("0.0.0.0").into(),
            external: plain("ExternalHostName").unwrap_or("SYSTEMIP").into(),
            estate: plain("TargetEstate").map(Into::into),
        }
    }
}

/// Its UUID follows from its location and the `seed`, so that making the same estate again keeps it.
pub(crate) fn region_section(region: &Region, seed: u64, port: usize, hosting: &Hosting) -> String {
    let name = region.console_name().map_or_else(|| region.usual_name(), Into::into);
    let ((x, y), size, Hosting { internal, external, estate }) =
        (region.location(), region.size(), hosting);
    let estate = estate.as_ref().map_or(String::new(), |name| format!("TargetEstate = {name}\n"));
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
    format!(
        "\n[{name}]\nRegionUUID = {id}\nLocation = {x},{y}\nSizeX = {size}\nSizeY = {size}\nInternalAddress = {internal}\nInternalPort = {port}\nAllowAlternatePorts = False\nExternalHostName = {external}\n{estate}"
    )
}

/// Whether a name can stand as a section's heading, and be typed into the console.
pub(crate) fn is_a_plain_name(name: &str) -> bool {
    let is_risky = |letter: char| letter.is_control() || "[]\";#$\\/".contains(letter);
    (1..=64).contains(&name.chars().count())
        && name.trim() == name
        && !name.contains(is_risky)
        && !name.eq_ignore_ascii_case("root")
}

/// A `Regions.ini` for a new simulator. Regions are named after their location, and their UUIDs
/// follow from it and the `seed`, so that making the same estate again keeps them.
pub fn regions_ini(layout: &Layout, seed: u64) -> String {
    let heading = "; Copy this into the bin/Regions folder of a NEW simulator. Rename the regions as you like.\n";
    let section = |(region, port): (&Region, usize)| {
        region_section(&region.unnamed(), seed, port, &Hosting::default())
    };
    heading.to_owned() + &layout.regions().iter().zip(FIRST_PORT..).map(section).collect::<String>()
}

/// The name and the text of a file for regions that are `added` to so many `others`. It must not take the place of
/// the owner's `Regions.ini`, or of an earlier addition's.
pub(crate) fn added_regions_ini(added: &Layout, others: usize, seed: u64) -> (String, String) {
    let heading = "; Copy this into OpenSim's bin/Regions folder, beside the files that are there, and restart OpenSim.\n; No other region may have one of these ports.\n";
    let section = |(region, port)| region_section(region, seed, port, &Hosting::default());
    let sections: String = added.regions().iter().zip(FIRST_PORT + others..).map(section).collect();
    let (x, y) = added.regions()[0].location();
    (format!("Regions-{x}-{y}.ini"), heading.to_owned() + &sections)
}
