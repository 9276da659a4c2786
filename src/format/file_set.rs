//! The files on disk that make up one terrain: a file, a folder of tiles, or a list of them.

use std::path::{Path, PathBuf};

use super::{
    Format, ReadOptions, Rules,
    companions::{self, ending_of, is_a_companion, without_gz},
    packed,
};
use crate::{Error, Result, base::error::open};

/// Surveys ship these beside each tile, to tell how good it is.
const QUALITY_LAYERS: [&str; 3] = ["_num", "_msk", "_stk"];

/// The format that a name tells, also through `.gz`. Hidden files have none.
pub(super) fn named_format(path: &Path) -> Option<Format> {
    let is_hidden = path.file_name()?.as_encoded_bytes().starts_with(b".");
    Format::of_path(&without_gz(path)).filter(|_| !is_hidden)
}

/// Whether a name may be that of a tile, or of a ZIP of tiles.
pub(crate) fn may_be_a_tile(path: &Path) -> bool {
    let stem = without_gz(path).with_extension("").to_string_lossy().to_lowercase();
    (named_format(path).is_some_and(Format::may_be_placed) || ending_of(path) == "zip")
        && !QUALITY_LAYERS.iter().any(|layer| stem.ends_with(layer))
}

/// The files in a `folder` that may hold terrain, in order.
pub(crate) fn terrains_in_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    let holds_terrain = |path: &PathBuf| match &*ending_of(path) {
        _ if path.is_dir() => false,
        "gz" => true,
        // A damaged one must be reported too.
        "zip" => !open(path).and_then(packed::names_in).is_ok_and(|names| names.is_empty()),
        _ => Format::of_path(path).is_some() || companions::has_a_header(path, Path::is_file),
    };
    let entries = folder.read_dir()?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<Result<Vec<_>>>()?;
    paths.retain(holds_terrain);
    paths.sort();
    Ok(paths)
}

fn tiles_at(path: &Path) -> Result<Vec<PathBuf>> {
    if is_a_companion(path) && path.is_file() {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let mut grids = terrains_in_folder(folder.unwrap_or(Path::new(".")))?.into_iter();
        let is_its = |own: PathBuf| {
            own.file_name().zip(path.file_name()).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
        };
        let grid = grids.find(|grid| companions::paths_beside(grid).any(is_its));
        return Ok(vec![grid.ok_or_else(|| Error::Unreadable(format!(
            "this file holds no heights. It describes a grid of the same name, such as {:?}. Open the two together",
            path.with_extension(if ending_of(path) == "prj" { "asc" } else { "bil" }).file_name().unwrap_or_default()
        )))?]);
    }
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut tiles = terrains_in_folder(path)?;
    tiles.retain(|tile| may_be_a_tile(tile) || companions::has_a_header(tile, Path::is_file));
    if tiles.is_empty() {
        return Err(Error::Unreadable(
            "this is a folder, and it holds no tiles of elevation data; name a file in it".into(),
        ));
    }
    Ok(tiles)
}

/// The files that hold the heights.
pub(super) fn tiles(path: &Path, options: &ReadOptions) -> Result<Vec<PathBuf>> {
    if options.rules < Rules::Third {
        return Ok(vec![path.into()]);
    }
    let mut tiles = tiles_at(path)?;
    for other in &options.other_tiles {
        tiles.extend(tiles_at(other).map_err(|error| error.in_file(other))?);
    }
    // A pattern such as `tile.*` names a grid once more by its header.
    let whole = |tile: &PathBuf| std::path::absolute(tile).unwrap_or_else(|_| tile.clone());
    tiles.sort_by_cached_key(whole);
    tiles.dedup_by_key(|tile| whole(tile));
    Ok(tiles)
}

/// Every file that decides what is read.
pub(crate) fn files_read_for(path: &Path, options: &ReadOptions) -> Result<Vec<PathBuf>> {
    let mut files = tiles(path, options)?;
    if options.rules == Rules::Third {
        files.extend(files.clone().iter().flat_map(|tile| companions::paths_beside(tile)));
    }
    Ok(files)
}
