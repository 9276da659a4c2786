//! Checking what an estate's `backup.txt` saved, before anything is loaded over it.

use std::{
    collections::HashMap,
    fs,
    hash::{DefaultHasher, Hash, Hasher},
    path::Path,
};

use anyhow::{Context, Result, ensure};

use crate::{
    format::Format,
    jobs::paths::{BACKUP_FOLDER, region_files},
};

/// What is wrong with one region's backup.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Doubt {
    Missing,
    WrongSize,
    /// It holds the estate's new land.
    SavedTooLate,
    /// It is the same as the backup of the region at this location, as after a missed name.
    Twin((u32, u32)),
}

impl Doubt {
    /// A name that never changes.
    pub(crate) fn code(self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::WrongSize => "wrong-size",
            Self::SavedTooLate => "saved-too-late",
            Self::Twin(_) => "twin",
        }
    }

    pub(crate) fn message(self) -> String {
        match self {
            Self::Missing => {
                "It has no backup. Run backup.txt, or save this region yourself.".into()
            }
            Self::WrongSize => {
                "Its backup is of another size: it is another region's land, or was cut off.".into()
            }
            Self::SavedTooLate => {
                "Its backup holds the new land, so it was saved after the load.".into()
            }
            Self::Twin((x, y)) => format!(
                "Its backup is the same as that of {x},{y}. Unless the two really have the same land, as new regions do, OpenSim did not find one of their names."
            ),
        }
    }
}

/// Each region of an estate by its location, with what is wrong with its backup.
pub(crate) struct BackupCheck(pub(crate) Vec<((u32, u32), Option<Doubt>)>);

impl BackupCheck {
    /// Checks the backup in an estate's `folder` against the new region files there.
    pub(crate) fn of(folder: &Path) -> Result<Self> {
        let mut new_files = region_files(folder)?;
        new_files.retain(|file| file.format == Format::R32);
        ensure!(
            !new_files.is_empty() && folder.join(BACKUP_FOLDER).is_dir(),
            "{} is not the folder of an estate that was made from region files",
            folder.display()
        );
        let read =
            |path: &Path| fs::read(path).with_context(|| format!("cannot read {}", path.display()));
        let (mut regions, mut first_with) = (Vec::new(), HashMap::new());
        for new in new_files {
            let saved = folder.join(BACKUP_FOLDER).join(new.path.file_name().unwrap_or_default());
            let doubt = match saved.metadata() {
                Err(_) => Some(Doubt::Missing),
                Ok(found) if found.len() != new.path.metadata()?.len() => Some(Doubt::WrongSize),
                Ok(_) => {
                    let old_land = read(&saved)?;
                    let first = *first_with.entry(fingerprint(&old_land)).or_insert(new.location);
                    if old_land == read(&new.path)? {
                        Some(Doubt::SavedTooLate)
                    } else {
                        (first != new.location).then_some(Doubt::Twin(first))
                    }
                }
            };
            regions.push((new.location, doubt));
        }
        Ok(Self(regions))
    }

    pub(crate) fn doubts(&self) -> impl Iterator<Item = ((u32, u32), Doubt)> {
        self.0.iter().filter_map(|&(location, doubt)| Some((location, doubt?)))
    }

    /// What the check shows, in a sentence or two.
    pub(crate) fn verdict(&self) -> String {
        match (self.doubts().count(), self.0.len()) {
            (0, 1) => "The backup is there, and of the right size. With only one region, a missed name leaves no sign, so look at the file to see that it is your land.".into(),
            (0, all) => format!("All {all} regions have a backup of their own. It is safe to load."),
            _ => "Do not load yet: the backup may not bring your land back. Compare the names with those that the console's \"show regions\" lists.".into(),
        }
    }
}

fn fingerprint(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    hasher.finish()
}
