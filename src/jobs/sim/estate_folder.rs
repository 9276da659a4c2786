//! What an estate's folder says each of its regions should get.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};

use crate::{
    base::text,
    format::Format,
    jobs::{
        Observer,
        paths::{LOAD_SCRIPT, region_files},
    },
    opensim::{Location, TextureHeights},
    sim::quoted,
};

pub(super) struct Part {
    pub(super) at: Location,
    pub(super) file: PathBuf,
    pub(super) water: Option<f32>,
    pub(super) textures: Option<TextureHeights>,
}

/// The numbers of the lines that start with `command` and end in a location. No line is ever run.
fn values<const N: usize>(script: &str, command: &[&str]) -> HashMap<(u32, u32), [f32; N]> {
    let entry = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().collect();
        let [numbers @ .., x, y] = words.strip_prefix(command)? else { return None };
        let numbers: Option<Vec<f32>> = numbers
            .iter()
            .map(|word| word.parse().ok().filter(|number: &f32| number.is_finite()))
            .collect();
        Some(((x.parse().ok()?, y.parse().ok()?), numbers?.try_into().ok()?))
    };
    script.lines().filter_map(entry).collect()
}

/// From south-west to north-east.
pub(super) fn read(folder: &Path, observer: &dyn Observer) -> Result<Vec<Part>> {
    let mut files = region_files(folder)?;
    files.retain(|file| file.format == Format::R32);
    files.sort_by_key(|file| (file.location.1, file.location.0));
    files.dedup_by_key(|file| file.location);
    ensure!(
        !files.is_empty(),
        "{} is no estate: it has no file such as region-1000-1000.r32",
        quoted(folder)
    );

    let path = folder.join(LOAD_SCRIPT);
    let bytes = if path.exists() {
        text::read_settings_bytes(&path).map_err(|error| error.in_file(&path))?
    } else {
        Vec::new()
    };
    let script = text::decode(&bytes, None).content;
    let water = values(&script, &["set", "water", "height"]);
    let textures = values(&script, &["set", "terrain", "heights", "-1"]);
    let mut parts = Vec::new();
    for file in files {
        let at = Location::new(file.location.0, file.location.1)?;
        let water = water.get(&file.location).map(|&[metres]| metres);
        let textures =
            textures.get(&file.location).map(|&[low, range]| TextureHeights::new(low, range));
        let name = file.path.file_name().unwrap_or_default().to_string_lossy();
        if !script.is_empty() && !script.contains(&*name) {
            observer.warn(note!(
                "{LOAD_SCRIPT} does not name {name}, so it is left out, as no part of this estate."
            ));
            continue;
        }
        if water.is_none() || textures.is_none() {
            observer.note("Where the estate's load.txt does not give the water or the textures, they stay as they are.");
        }
        parts.push(Part { at, file: file.path, water, textures });
    }
    ensure!(!parts.is_empty(), "{} names none of the terrains beside it", quoted(&path));
    Ok(parts)
}
