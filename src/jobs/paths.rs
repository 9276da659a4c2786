//! Naming files, and finding them.

use std::{
    cmp::Reverse,
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use crate::{Choice, format::Format, opensim::Region};
use anyhow::{Context, Result, ensure};

/// Where files go when none is named.
pub(crate) const DEFAULT_FOLDER: &str = "terrains";
/// Where an estate's old terrain is saved, inside its folder.
pub(crate) const BACKUP_FOLDER: &str = "backup";
/// The console script in an estate's folder.
pub(crate) const LOAD_SCRIPT: &str = "load.txt";
pub(crate) const ESTATE_RECIPE: &str = "recipe.toml";
/// The one that loads the backup.
pub(crate) const RESTORE_SCRIPT: &str = "restore.txt";

/// Where simterra keeps saved work and backups, unless the user has `chosen` a place.
#[cfg(feature = "sim")]
pub(crate) fn data_folder(chosen: Option<&Path>) -> Result<PathBuf> {
    let usual = || dirs::data_local_dir().map(|data| data.join("simterra"));
    let path = chosen.map(PathBuf::from).or_else(usual);
    let missing = note!("found no folder to keep work in") + by_flag!("; --dir names one");
    Ok(std::path::absolute(path.ok_or(missing)?)?)
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub(crate) fn has_upper_case_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension != extension.to_ascii_lowercase())
}

/// A name `STEM-suffix.r32` beside `path` that no file has yet.
pub(crate) fn unused_beside(path: &Path, suffix: &str) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let numbered = |number: u32| {
        if number == 1 {
            format!("{stem}-{suffix}.r32")
        } else {
            format!("{stem}-{suffix}-{number}.r32")
        }
    };
    (1..)
        .map(|number| path.with_file_name(numbered(number)))
        .find(|name| !name.exists())
        .expect("some number is free")
}

/// The files in `folder` whose names are of a terrain format, in order.
pub(crate) fn terrain_files_in(folder: &Path) -> Result<Vec<(PathBuf, Format)>> {
    let entries = folder.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let entries =
        entries.with_context(|| format!("cannot read the folder {}", folder.display()))?;
    let mut paths: Vec<PathBuf> = entries.iter().map(|entry| entry.path()).collect();
    paths.sort();
    Ok(paths
        .into_iter()
        .filter_map(|path| Format::of_path(&path).map(|format| (path, format)))
        .collect())
}

/// A terrain file that is named after its region's location.
pub(crate) struct RegionFile {
    pub(crate) location: (u32, u32),
    pub(crate) format: Format,
    pub(crate) path: PathBuf,
}

/// Each location's most exact file, which is the `.r32` where it has several.
pub(crate) fn best_region_files(folder: &Path) -> Result<BTreeMap<(u32, u32), PathBuf>> {
    let mut found = region_files(folder)?;
    found.sort_by_key(|file| Reverse(Format::ALL.iter().position(|known| *known == file.format)));
    let paths: BTreeMap<_, _> = found.into_iter().map(|file| (file.location, file.path)).collect();
    ensure!(
        !paths.is_empty(),
        "{} holds no region files. They are named by location, like region-1000-1000.r32",
        folder.display()
    );
    Ok(paths)
}

pub(crate) fn region_files(folder: &Path) -> Result<Vec<RegionFile>> {
    let located = |(path, format): (PathBuf, Format)| {
        Some(RegionFile {
            location: Region::location_of_stem(path.file_stem()?.to_str()?)?,
            format,
            path,
        })
    };
    Ok(terrain_files_in(folder)?.into_iter().filter_map(located).collect())
}
