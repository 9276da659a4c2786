//! The small files that describe a grid, and bear its name. Nothing in a file ever names another.

use std::{
    io::Read,
    path::{Path, PathBuf},
};

use super::Format;
use crate::{Error, Result, base::error::open};

/// ENVI's longest headers, with a name for each of hundreds of bands, are far shorter.
const LONGEST: u64 = 1 << 20;
const HEADER: &str = "hdr";
const PROJECTION: &str = "prj";
const WORLD_FILE: &str = "blw";
/// What else a grid with a `.hdr` may end in.
const OTHER_GRID_ENDINGS: [&str; 4] = ["dat", "img", "bin", ""];

#[derive(Default)]
pub(super) struct Companions {
    pub(super) header: Option<Vec<u8>>,
    pub(super) projection: Option<Vec<u8>>,
    pub(super) world_file: Option<Vec<u8>>,
}

pub(super) fn ending_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether a name is that of a file that only describes another.
pub(crate) fn is_a_companion(path: &Path) -> bool {
    [HEADER, PROJECTION, WORLD_FILE].contains(&&*ending_of(path))
}

pub(super) fn without_gz(path: &Path) -> PathBuf {
    if ending_of(path) == "gz" { path.with_extension("") } else { path.into() }
}

/// The names that a companion of the `grid` may have.
fn names(grid: &Path, ending: &str) -> Vec<PathBuf> {
    use Format::{Asc, Bil, Bt, LindenRaw, UsgsDem, Xyz};
    let grid = without_gz(grid);
    let may_have_it = match Format::of_path(&grid) {
        None => ending_of(&grid) != "zip" && !is_a_companion(&grid),
        Some(Bil | UsgsDem) => true,
        Some(Asc | Bt | Xyz) => ending == PROJECTION,
        Some(LindenRaw) => ending == HEADER,
        Some(_) => false,
    };
    let named = |ending: String| {
        let mut longer = grid.clone().into_os_string();
        longer.push(format!(".{ending}"));
        [grid.with_extension(ending), longer.into()]
    };
    [ending.into(), ending.to_uppercase()]
        .into_iter()
        .filter(|_| may_have_it)
        .flat_map(named)
        .collect()
}

/// Whether a file is a grid only because a header that `exists` says so.
pub(super) fn has_a_header(path: &Path, exists: impl Fn(&Path) -> bool) -> bool {
    OTHER_GRID_ENDINGS.contains(&&*ending_of(path))
        && names(path, HEADER).iter().any(|name| exists(name))
}

/// The files on disk that describe the `grid`.
pub(super) fn paths_beside(grid: &Path) -> impl Iterator<Item = PathBuf> {
    let found = |ending| names(grid, ending).into_iter().find(|name| name.is_file());
    [HEADER, PROJECTION, WORLD_FILE].into_iter().filter_map(found)
}

pub(super) fn read_small(file: impl Read, name: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if file.take(LONGEST + 1).read_to_end(&mut bytes)? as u64 > LONGEST {
        let name = name.file_name().unwrap_or_default();
        return Err(Error::TooLarge(format!("{name:?} is over 1 MB, too large to be a header")));
    }
    Ok(bytes)
}

impl Companions {
    /// `load` gives the file of a name, if there is one.
    pub(super) fn find(
        grid: &Path,
        mut load: impl FnMut(&Path) -> Option<Result<Vec<u8>>>,
    ) -> Result<Self> {
        let [header, projection, world_file] = [HEADER, PROJECTION, WORLD_FILE]
            .map(|ending| names(grid, ending).iter().find_map(|name| load(name)).transpose());
        Ok(Self { header: header?, projection: projection?, world_file: world_file? })
    }

    pub(super) fn on_disk(grid: &Path) -> Result<Self> {
        Self::find(grid, |name| name.is_file().then(|| read_small(open(name)?, name)))
    }
}
