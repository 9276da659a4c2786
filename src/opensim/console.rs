//! Lines to type in OpenSim's console, and scripts for its `command-script`.

use std::path::Path;

use super::{Layout, Region, TextureHeights};
use crate::{Error, Result};

/// The console cannot escape a quote, and a line break would start a new command.
fn is_unsafe(letter: char) -> bool {
    letter == '"' || letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}' | '\u{fffd}')
}

/// A path as the console needs it: absolute, since its own folder is OpenSim's `bin`, and in quotes.
pub fn quoted_path(path: &Path) -> Result<String> {
    let absolute = std::path::absolute(path)?;
    let text = absolute.to_string_lossy();
    if text.contains(is_unsafe) {
        return Err(Error::Mismatch(format!(
            "OpenSim's console cannot take the path {text:?}: it has a quote or a control character. Choose another name"
        )));
    }
    Ok(format!("\"{}\"", without_verbatim_prefix(&text)))
}

/// OpenSim does not understand the `\\?\` that Windows may put before a path.
fn without_verbatim_prefix(path: &str) -> String {
    match path.strip_prefix(r"\\?\") {
        Some(rest) => rest.strip_prefix(r"UNC\").map_or(rest.into(), |share| format!(r"\\{share}")),
        None => path.into(),
    }
}

/// The line that sets all four corners' texture heights in the selected region.
pub fn set_textures(textures: TextureHeights) -> String {
    format!("set terrain heights -1 {} {}", textures.low, textures.range)
}

/// Loading by location cannot touch any other region, as a mistyped name can.
fn load_tile(file: &Path, region: &Region) -> Result<String> {
    let (x, y) = region.location();
    Ok(format!("terrain load-tile {} 1 1 {x} {y}\n", quoted_path(file)?))
}

/// The part of a load script for one landscape, whose `.r32` files are in `folder`.
pub fn load_commands(
    landscape: &Layout,
    folder: &Path,
    water: f32,
    textures: TextureHeights,
) -> Result<String> {
    let commands = |region: &Region| {
        let (x, y) = region.location();
        let load = load_tile(&folder.join(region.file_stem() + ".r32"), region)?;
        Ok(format!("{load}set water height {water} {x} {y}\n{} {x} {y}\n", set_textures(textures)))
    };
    landscape.regions().iter().map(commands).collect()
}

/// A whole load script, from the [`load_commands`] of each landscape.
pub fn load_script(commands: &str) -> String {
    format!(
        "# Loads the estate. This cannot be undone, so save the old terrain first.\nchange region root\n{commands}"
    )
}

/// Scripts that save the present terrain, and bring it back.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BackupScripts {
    /// Saves each region into the backup folder.
    pub backup: String,
    /// Loads those files again.
    pub restore: String,
    /// The regions that cannot be selected safely by name, and so are in neither script.
    pub left_out: Vec<Region>,
}

/// The backup scripts for `folder`. Saving needs a region's name, as it cannot go by location.
pub fn backup_scripts(layout: &Layout, folder: &Path) -> Result<BackupScripts> {
    let mut scripts = BackupScripts {
        backup: "# Saves the present terrain. Run this once, BEFORE load.txt: run again, it replaces the backup.\n".into(),
        restore: "# Brings back the terrain that backup.txt saved. Water and texture heights stay as they are.\nchange region root\n".into(),
        left_out: Vec::new(),
    };
    let names: Vec<String> = layout
        .regions()
        .iter()
        .map(|region| region.name().unwrap_or_default().to_lowercase())
        .collect();
    for (region, lower) in layout.regions().iter().zip(&names) {
        let selects_only_it = !["", "root", "..", "/"].contains(&lower.as_str())
            && names.iter().filter(|other| *other == lower).count() == 1;
        let Some(name) = region.name().filter(|name| selects_only_it && !name.contains(is_unsafe))
        else {
            scripts.left_out.push(region.clone());
            continue;
        };
        let file = folder.join(region.file_stem() + ".r32");
        scripts.backup +=
            &format!("change region \"{name}\"\nterrain save {}\n", quoted_path(&file)?);
        scripts.restore += &load_tile(&file, region)?;
    }
    scripts.backup += "change region root\n";
    Ok(scripts)
}

#[cfg(test)]
mod tests {
    use super::without_verbatim_prefix;

    #[test]
    fn windows_paths_lose_their_verbatim_prefix() {
        assert_eq!(without_verbatim_prefix(r"\\?\C:\land\a.r32"), r"C:\land\a.r32");
        assert_eq!(without_verbatim_prefix(r"\\?\UNC\server\a.r32"), r"\\server\a.r32");
    }
}
