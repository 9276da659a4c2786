//! Which files in a folder define regions.

use std::path::{Path, PathBuf};

use crate::Result;

/// DreamGrid starts one simulator for each group, and points it at this folder inside the group's.
const DREAMGRID_FOLDER: &str = "Region";
/// The simulator's own settings, which DreamGrid keeps beside that folder.
const DREAMGRID_SETTINGS: &str = "Opensim.ini";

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

/// OpenSim looks into no other folder, and owners rely on that to park old files in one.
pub(super) fn region_files(folder: &Path, notes: &mut Vec<String>) -> Result<Vec<PathBuf>> {
    let mut folders = vec![folder.to_owned()];
    for inner in entries(folder)?.into_iter().filter(|path| path.is_dir()) {
        // A folder that is closed to us is no group of ours.
        let candidates = entries(&inner).unwrap_or_default().into_iter().chain([inner]);
        folders.extend(candidates.filter(|path| is_named(path, DREAMGRID_FOLDER) && path.is_dir()));
    }
    let is_group = folders.iter().any(|inner| inner.parent() == Some(folder));
    let mut files = Vec::new();
    for file in folders.iter().map(|folder| entries(folder)).collect::<Result<Vec<_>>>()?.concat() {
        if !file.is_file() || (is_group && is_named(&file, DREAMGRID_SETTINGS)) {
            continue;
        }
        if has_extension(&file, "ini") || has_extension(&file, "xml") {
            files.push(file);
        } else if has_extension(&file, "txt") && has_extension(&file.with_extension(""), "ini") {
            notes.push(format!(
                "OpenSim ignores {}, as its name ends in .txt, so it was left out.",
                file.display()
            ));
        }
    }
    Ok(files)
}
