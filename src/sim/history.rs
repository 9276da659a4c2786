//! The loads that can be undone. Each is entered before it changes anything, so even a killed run leaves its way back.

use std::{
    collections::BTreeMap,
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::{
    Backup, Backups, LiveRegion,
    backups::{VERSION, now, read_json},
    quoted,
};

const FILE: &str = "history.json";

#[derive(Serialize, Deserialize)]
pub(crate) struct Load {
    pub(crate) time: String,
    /// The name of each region's folder, and of its backup there.
    backups: BTreeMap<String, String>,
}

impl Load {
    pub(crate) fn changed(&self, region: &LiveRegion) -> bool {
        self.backups.contains_key(&Backups::name_for(region))
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct History {
    version: u32,
    /// The oldest first.
    loads: Vec<Load>,
    #[serde(skip)]
    folder: PathBuf,
}

impl History {
    pub(crate) fn read(backups: &Backups) -> Result<Self> {
        let (folder, path) = (backups.folder.clone(), backups.folder.join(FILE));
        if !path.exists() {
            return Ok(Self { version: VERSION, loads: Vec::new(), folder });
        }
        let read = read_json(&path).map_err(|error| {
            anyhow::anyhow!("{} cannot be read: {error:#}. Move it away to start afresh. The backups beside it can be loaded like any terrain", quoted(&path))
        })?;
        Ok(Self { folder, ..read })
    }

    /// The latest load into any of `regions`.
    pub(crate) fn latest<'a>(
        &self,
        regions: impl IntoIterator<Item = &'a LiveRegion> + Clone,
    ) -> Option<&Load> {
        self.loads
            .iter()
            .rfind(|load| regions.clone().into_iter().any(|region| load.changed(region)))
    }

    /// The backup that the region's latest load left.
    pub(crate) fn way_back(&self, region: &LiveRegion) -> Option<PathBuf> {
        let name = Backups::name_for(region);
        let file = Path::new(&self.latest([region])?.backups[&name]).file_name()?;
        Some(self.folder.join(name).join(file))
    }

    pub(crate) fn add<'a>(
        &mut self,
        backups: impl Iterator<Item = (&'a LiveRegion, &'a Backup)>,
    ) -> Result<()> {
        let entry = |(region, backup): (_, &Backup)| {
            (
                Backups::name_for(region),
                backup.file.file_name().unwrap_or_default().to_string_lossy().into(),
            )
        };
        self.loads.push(Load { time: now(), backups: backups.map(entry).collect() });
        self.write()
    }

    /// Strikes out each region's latest load. Its backup stays.
    pub(crate) fn step_back<'a>(
        &mut self,
        regions: impl Iterator<Item = &'a LiveRegion>,
    ) -> Result<()> {
        for region in regions {
            if let Some(load) = self.loads.iter_mut().rfind(|load| load.changed(region)) {
                load.backups.remove(&Backups::name_for(region));
            }
        }
        self.loads.retain(|load| !load.backups.is_empty());
        self.write()
    }

    fn write(&self) -> Result<()> {
        let path = self.folder.join(FILE);
        let write = || {
            let _step = crate::passing::whole_step();
            let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
            file.write_all(&serde_json::to_vec_pretty(self)?)?;
            file.as_file().sync_all()?;
            anyhow::Ok(file.persist(&path)?)
        };
        write().map(drop).with_context(|| format!("cannot write {}", quoted(&path)))
    }
}
