//! The folder through which files pass to and from the simulator.

use std::{
    fs,
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Context, Result, anyhow};
use tempfile::TempPath;

use super::quoted;
use crate::base::temporary::Temporary;

const PREFIX: &str = "passing-";
/// A younger file may belong to another run that is still at work.
const LEFTOVER_AGE: Duration = Duration::from_secs(24 * 60 * 60);

pub(crate) struct Exchange(PathBuf);

impl Exchange {
    /// `folder` is absolute. What a killed run or a late reply left there is cleared away.
    pub(crate) fn open(folder: &Path) -> Result<Self> {
        fs::create_dir_all(folder)
            .and_then(|()| tempfile::tempfile_in(folder))
            .with_context(|| format!("cannot write in the backup folder {}", quoted(folder)))?;
        for entry in folder.read_dir()?.flatten() {
            let age =
                entry.metadata().and_then(|found| found.modified()).map(|time| time.elapsed());
            if entry.file_name().to_string_lossy().starts_with(PREFIX)
                && matches!(age, Ok(Ok(age)) if age > LEFTOVER_AGE)
            {
                // It is tried again the next time.
                let _ = fs::remove_file(entry.path());
            }
        }
        Ok(Self(folder.into()))
    }

    /// A name that no file has, so that an old one is never taken for OpenSim's answer. The file goes when this does.
    pub(crate) fn fresh(&self, extension: &str) -> Result<Temporary<TempPath>> {
        Ok(Temporary::file(TempPath::try_from_path(
            self.0.join(format!("{PREFIX}{:016x}.{extension}", rand::random::<u64>())),
        )?))
    }

    pub(super) fn unwritten(&self) -> anyhow::Error {
        let problem = note!(
            "OpenSim said that it saved a file, but none came. It must run on this computer, and be allowed to write in {}",
            quoted(&self.0)
        );
        anyhow!(problem + by_flag!("; --dir chooses another folder"))
    }
}
