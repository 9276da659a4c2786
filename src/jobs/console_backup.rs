//! Finding the backup that an owner made by pasting our lines into the console.

use std::{path::Path, time::SystemTime};

use super::{
    load_steps::{BACKUP_SUFFIX, load_terrain},
    paths::{BACKUP_FOLDER, RESTORE_SCRIPT, terrain_files_in},
};
use crate::opensim::{console::quoted_path, is_region_size};

pub(crate) struct ConsoleBackup {
    pub(crate) folder_name: String,
    pub(crate) saved_at: SystemTime,
    /// The console line that brings its terrain back.
    pub(crate) line: String,
    pub(crate) is_estate: bool,
}

/// When a `.r32` was saved, if it is whole.
fn saved_at(file: &Path) -> Option<SystemTime> {
    let found = file.metadata().ok()?;
    let side = (found.len() / 4).isqrt();
    let is_whole = found.len() == 4 * side * side && is_region_size(side as usize, side as usize);
    found.modified().ok().filter(|_| is_whole)
}

impl ConsoleBackup {
    /// `folder` holds the land of one region or one estate.
    pub(crate) fn in_folder(folder: &Path) -> Option<Self> {
        let script = folder.join(RESTORE_SCRIPT);
        let is_estate = script.exists();
        let files =
            terrain_files_in(&folder.join(if is_estate { BACKUP_FOLDER } else { "" })).ok()?;
        let ending = format!("-{BACKUP_SUFFIX}.r32");
        let mut files = files.into_iter().map(|(file, _)| file);
        let file = files.find(|file| is_estate || file.to_string_lossy().ends_with(&ending))?;
        let line = match is_estate {
            true => format!("command-script {}", quoted_path(&script).ok()?),
            false => load_terrain(&file).ok()?,
        };
        let folder_name = folder.file_name()?.to_string_lossy().into();
        Some(Self { folder_name, saved_at: saved_at(&file)?, line, is_estate })
    }
}
