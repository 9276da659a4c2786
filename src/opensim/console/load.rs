//! The lines that load land and set a region up for it.

use std::path::Path;

use super::ScriptFolder;
use crate::{
    Result,
    opensim::{Corners, Layout, Location, Region, TextureHeights},
};

/// The line that sets all four corners' texture heights in **every** region, whichever is selected.
#[deprecated(note = "OpenSim applies this line to every region; use `set_textures_at`")]
pub fn set_textures(textures: TextureHeights) -> String {
    format!("set terrain heights -1 {} {}", textures.low, textures.range)
}

/// The line that sets all four corners' texture heights in the region `at` one location.
pub fn set_textures_at(textures: TextureHeights, at: Location) -> String {
    set(format_args!("terrain heights -1 {} {}", textures.low, textures.range), at)
}

/// The lines that give each corner its own texture heights.
pub(crate) fn set_corners_at(corners: Corners, at: Location) -> Vec<String> {
    if corners == [corners[0]; 4] {
        return vec![set_textures_at(corners[0], at)];
    }
    let line = |(number, heights): (usize, &TextureHeights)| {
        set(format_args!("terrain heights {number} {} {}", heights.low, heights.range), at)
    };
    corners.iter().enumerate().map(line).collect()
}

/// The line that sets the water level of the region `at` one location.
pub fn set_water_at(metres: f32, at: Location) -> String {
    set(format_args!("water height {metres}"), at)
}

/// Every `set` line is made here. Without a location, one would reach every region.
pub(super) fn set(what: std::fmt::Arguments, at: Location) -> String {
    format!("set {what} {} {}", at.x(), at.y())
}

/// Loading by location cannot touch any other region, as a mistyped name can.
pub(super) fn load_tile(folder: &ScriptFolder, region: &Region) -> String {
    let (x, y) = region.location();
    format!("terrain load-tile {} 1 1 {x} {y}\n", folder.terrain_of(region))
}

/// The part of a load script for one landscape, whose `.r32` files are in `folder`.
pub fn load_commands(
    landscape: &Layout,
    folder: &Path,
    water: f32,
    textures: TextureHeights,
) -> Result<String> {
    Ok(load_commands_in(landscape, &ScriptFolder::here(folder)?, water, Some(textures)))
}

pub(crate) fn load_commands_in(
    landscape: &Layout,
    folder: &ScriptFolder,
    water: f32,
    textures: Option<TextureHeights>,
) -> String {
    let commands = |region: &Region| {
        let textures = textures.map(|textures| set_textures_at(textures, region.at()) + "\n");
        format!(
            "{}{}\n{}",
            load_tile(folder, region),
            set_water_at(water, region.at()),
            textures.unwrap_or_default()
        )
    };
    landscape.regions().iter().map(commands).collect()
}

/// A whole load script, from the [`load_commands`] of each landscape.
pub fn load_script(commands: &str) -> String {
    format!(
        "# Loads the estate. This cannot be undone, so save the old terrain first.\nchange region root\n{commands}"
    )
}
