//! Jobs on a running simulator.

mod change;
mod dividing;
mod dressing_goals;
mod estate_folder;
mod fetch;
mod forecast;
mod goal;
mod journal;
mod load;
mod news;
mod order;
mod plant;
mod replanting;
mod rollback;
mod survey;
mod undo;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

pub(crate) use dressing_goals::EarlierDressing;
pub(crate) use forecast::Forecast;
pub(crate) use load::{Load, NewLand};
pub(crate) use order::{Changed, Order};
pub(crate) use undo::Undo;

use super::Observer;
use crate::{
    base::text,
    sim::{Backup, Backups, Exchange, Installation, Overrides, mend_settings, quoted},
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

/// The backup in this `data_folder` that a file with this checksum is a copy of.
pub(crate) fn backup_behind(copy: &Path, crc32: u32, data_folder: &Path) -> Option<Backup> {
    Backups::original_of(copy, crc32, &data_folder.join(BACKUPS_FOLDER))
}

/// Windows's "Copy as path" puts quotes round a path.
pub(crate) fn typed_folder(text: &str) -> PathBuf {
    text.trim().trim_matches('"').into()
}

impl Site {
    /// `data_folder` is simterra's own, and absolute.
    pub(crate) fn open(
        folder: &Path,
        data_folder: &Path,
        overrides: Overrides,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let mut opensim = Installation::open(folder, overrides)?;
        if let Some(file) = mend_settings(&opensim)? {
            observer.warn(note!(
                "Mended {}, which kept this version of OpenSim from starting. Start OpenSim again.",
                quoted(&file)
            ));
            opensim = Installation::open(folder, overrides)?;
        }
        observer.notes(std::mem::take(&mut opensim.notes));
        let all_backups = data_folder.join(BACKUPS_FOLDER);
        let exchange = Exchange::open(&all_backups)?;
        Ok(Self { backups: Backups::of(&opensim.bin, &all_backups), opensim, exchange })
    }

    /// Makes this the OpenSim that is offered when none is named.
    pub(crate) fn remember(&self, data_folder: &Path) -> Result<()> {
        let (file, bin) = (data_folder.join(MEMORY_FILE), &self.opensim.bin);
        if remembered(data_folder).as_ref() == Some(bin) {
            return Ok(());
        }
        crate::base::replacing::write(&file, format!("{}\n", bin.display()).as_bytes())
            .with_context(|| format!("cannot write {}", quoted(&file)))
    }
}
