//! What an estate's folder says each of its regions should get.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::{
    Recipe,
    format::Format,
    jobs::{
        Observer,
        estate::load_script::LoadScript,
        paths::{ESTATE_RECIPE, LOAD_SCRIPT, region_files},
    },
    opensim::{Location, TextureHeights},
    recipe::Fate,
    sim::quoted,
};

pub(super) struct Part {
    pub(super) at: Location,
    pub(super) file: PathBuf,
    pub(super) water: Option<f32>,
    pub(super) textures: Option<TextureHeights>,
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
    let LoadScript { text: script, water, textures } = LoadScript::in_folder(folder)?;
    // An estate that grew in its own folder has its kept regions there too.
    let kept = Recipe::load(folder.join(ESTATE_RECIPE), None).map(|recipe| recipe.existing.regions);
    let is_kept = |at| {
        kept.iter().flatten().any(|each| each.fate == Fate::Kept && each.region.location() == at)
    };
    files.retain(|file| !is_kept(file.location));
    let mut parts = Vec::new();
    for file in files {
        let at = Location::new(file.location.0, file.location.1)?;
        let water = water.get(&file.location).copied();
        let textures = textures.get(&file.location).copied();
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
