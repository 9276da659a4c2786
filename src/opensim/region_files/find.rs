//! Which files in a folder define regions.

use std::path::{Path, PathBuf};

use crate::{Result, base::note::Note};

/// DreamGrid starts one simulator for each group, and points it at this folder inside the group's.
const DREAMGRID_FOLDER: &str = "Region";
/// The simulator's own settings, which DreamGrid keeps beside that folder.
const DREAMGRID_SETTINGS: &str = "Opensim.ini";
/// `GROUP/Region/NAME.ini`.
const DEEPEST: usize = 3;

pub(super) fn has_extension(file: &Path, extension: &str) -> bool {
    file.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn is_named(path: &Path, name: &str) -> bool {
    path.file_name().is_some_and(|found| found.eq_ignore_ascii_case(name))
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths =
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// Whether the file at this path inside a folder of regions is one to read. OpenSim looks into no
/// other folder, and owners rely on that to park old files in one.
pub(crate) fn is_region_file(inside: &Path) -> bool {
    let is_placed = match inside.components().count() {
        1 => !is_named(inside, DREAMGRID_SETTINGS),
        2..=DEEPEST => inside.parent().is_some_and(|folder| is_named(folder, DREAMGRID_FOLDER)),
        _ => false,
    };
    is_placed && (has_extension(inside, "ini") || has_extension(inside, "xml"))
}

pub(super) fn region_files(folder: &Path, notes: &mut Vec<Note>) -> Result<Vec<PathBuf>> {
    let (mut files, mut level) = (Vec::new(), entries(folder)?);
    for _ in 0..DEEPEST {
        let (folders, found): (Vec<_>, Vec<_>) = level.into_iter().partition(|path| path.is_dir());
        for file in found {
            let inside = file.strip_prefix(folder).unwrap_or(&file);
            if is_region_file(inside) {
                files.push(file);
            } else if has_extension(inside, "txt") && is_region_file(&inside.with_extension("")) {
                notes.push(note!(
                    "OpenSim ignores {}, as its name ends in .txt, so it was left out.",
                    file.display()
                ));
            }
        }
        // A folder that is closed to us is no group of ours.
        level = folders.iter().flat_map(|inner| entries(inner).unwrap_or_default()).collect();
    }
    Ok(files)
}
