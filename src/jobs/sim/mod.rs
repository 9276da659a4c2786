//! Jobs on a running simulator.

mod change;
mod estate_folder;
mod fetch;
mod load;
mod survey;
mod undo;

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

pub(crate) use change::Changed;
pub(crate) use load::{Load, NewLand};

use super::Observer;
use crate::{
    sim::{Backups, Exchange, Installation, Overrides, quoted},
    text,
};

const BACKUPS_FOLDER: &str = "backups";
const MEMORY_FILE: &str = "opensim-folder.txt";

/// One OpenSim, and where its backups go.
pub(crate) struct Site {
    pub(crate) opensim: Installation,
    pub(crate) backups: Backups,
    exchange: Exchange,
}

/// The OpenSim that was last used with this `data_folder`.
pub(crate) fn remembered(data_folder: &Path) -> Option<PathBuf> {
    let bytes = text::read_settings_bytes(&data_folder.join(MEMORY_FILE)).ok()?;
    Some(typed_folder(&text::decode(&bytes, None).content))
        .filter(|folder| !folder.as_os_str().is_empty())
}

/// Windows's "Copy as path" puts quotes round a path.
pub(crate) fn typed_folder(text: &str) -> PathBuf {
    text.trim().trim_matches('"').into()
}

impl Site {
    /// With no `folder`, it is the last one. `data_folder` is simterra's own, and absolute.
    pub(crate) fn open(
        folder: Option<&Path>,
        data_folder: &Path,
        overrides: Overrides,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let last = remembered(data_folder);
        let unknown =
            || crate::Error::setting("opensim", "must name OpenSim's folder, the first time");
        let mut opensim =
            Installation::open(folder.or(last.as_deref()).ok_or_else(unknown)?, overrides)?;
        observer.notes(std::mem::take(&mut opensim.notes));
        let all_backups = data_folder.join(BACKUPS_FOLDER);
        let exchange = Exchange::open(&all_backups)?;
        if last.as_ref() != Some(&opensim.bin) {
            let file = data_folder.join(MEMORY_FILE);
            fs::write(&file, format!("{}\n", opensim.bin.display()))
                .with_context(|| format!("cannot write {}", quoted(&file)))?;
        }
        Ok(Self { backups: Backups::of(&opensim.bin, &all_backups), opensim, exchange })
    }
}
