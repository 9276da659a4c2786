//! The loads that can be undone, and how far each change has come. A region is entered before it is changed,
//! so even a killed run leaves its way back, and the truth about what it did.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::{
    Backup, Backups, Installation, LiveRegion,
    backups::{VERSION, now, read_json},
    quoted,
};

const FILE: &str = "history.json";

/// How far a change has come in one region.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Step {
    Untouched,
    Changing,
    Replaced,
}

/// A load or its undo that has begun, and has neither ended well nor been put back.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Unfinished {
    pub(crate) is_undo: bool,
    /// By each region's name.
    pub(crate) regions: Vec<(String, Step)>,
    /// The owner knows, and wants the regions left as they are.
    #[serde(default)]
    pub(crate) is_accepted: bool,
}

impl Unfinished {
    pub(crate) fn names_at(&self, wanted: Step) -> Vec<&str> {
        self.regions
            .iter()
            .filter(|(_, step)| *step == wanted)
            .map(|(name, _)| name.as_str())
            .collect()
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct LoadEntry {
    pub(crate) time: String,
    /// The name of each region's folder, and of its backup there.
    backups: BTreeMap<String, String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) title: Option<String>,
    /// Each region's land as it was sent, by the same names, from the backups' folder.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    sent: BTreeMap<String, PathBuf>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) unfinished: Option<Unfinished>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Outcome {
    /// If no run holds the lock, it was cut off.
    UnderWay,
    Done,
    Failed(String),
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ChangeKind {
    Load,
    /// A load of a backup.
    Restore,
    Undo,
}

/// The latest load or undo that was begun, whatever came of it.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Attempt {
    pub(crate) kind: ChangeKind,
    pub(crate) regions: Vec<String>,
    /// Whoever asked for it knows it by this.
    pub(crate) tag: Option<String>,
    pub(crate) outcome: Outcome,
    pub(crate) notes: Vec<String>,
}

/// The part of a load that has been neither undone nor loaded over.
pub(crate) struct Standing<'a> {
    /// Its place among the loads.
    pub(crate) index: usize,
    pub(crate) regions: Vec<&'a LiveRegion>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct History {
    version: u32,
    /// The oldest first.
    pub(crate) loads: Vec<LoadEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) latest: Option<Attempt>,
    #[serde(skip)]
    folder: PathBuf,
}

fn last_part(path: &str) -> &Path {
    Path::new(Path::new(path).file_name().unwrap_or_default())
}

fn folder_name(backup: &Backup) -> String {
    backup.file.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy().into()
}

impl LoadEntry {
    pub(crate) fn new(title: Option<String>) -> Self {
        let (backups, sent) = Default::default();
        Self { time: now(), backups, title, sent, unfinished: None }
    }

    /// How it stands, if it or its undo has left regions changed, and the owner must still be told.
    pub(crate) fn left_half_done(&self) -> Option<&Unfinished> {
        let has_changed =
            |left: &Unfinished| left.regions.iter().any(|(_, step)| *step != Step::Untouched);
        self.unfinished.as_ref().filter(|left| !left.is_accepted && has_changed(left))
    }

    pub(crate) fn add_backup(&mut self, backup: &Backup) {
        let name = backup.file.file_name().unwrap_or_default().to_string_lossy();
        self.backups.insert(folder_name(backup), name.into());
    }
}

impl History {
    pub(crate) fn read(backups: &Backups) -> Result<Self> {
        let (folder, path) = (backups.folder.clone(), backups.folder.join(FILE));
        if !path.exists() {
            return Ok(Self { version: VERSION, loads: Vec::new(), latest: None, folder });
        }
        let read = read_json(&path).map_err(|error| {
            anyhow::anyhow!("{} cannot be read: {error:#}. Move it away to start afresh. The backups beside it can be loaded like any terrain", quoted(&path))
        })?;
        Ok(Self { folder, ..read })
    }

    /// Each region of a load, with the name under which it was entered, and its backup.
    fn entries<'a>(
        &self,
        index: usize,
        opensim: &'a Installation,
    ) -> impl Iterator<Item = (&'a LiveRegion, &String, PathBuf)> {
        self.loads[index].backups.iter().filter_map(|(name, file)| {
            let file = self.folder.join(last_part(name)).join(last_part(file));
            let region = match Backup::listed(&file) {
                Ok(backup) => backup.region_in(opensim),
                Err(_) => opensim.regions.iter().find(|region| Backups::name_for(region) == *name),
            };
            Some((region?, name, file))
        })
    }

    fn entry(
        &self,
        index: usize,
        region: &LiveRegion,
        opensim: &Installation,
    ) -> Option<(&String, PathBuf)> {
        let mut entries = self.entries(index, opensim);
        entries.find(|(owner, ..)| std::ptr::eq(*owner, region)).map(|(_, name, file)| (name, file))
    }

    /// Each region's latest load, the newest first.
    pub(crate) fn standing<'a>(&self, opensim: &'a Installation) -> Vec<Standing<'a>> {
        let mut left: Vec<&LiveRegion> = opensim.regions.iter().collect();
        let mut standing = Vec::new();
        for index in (0..self.loads.len()).rev() {
            let changed: Vec<_> = self.entries(index, opensim).map(|(region, ..)| region).collect();
            let is_changed = |region: &mut &LiveRegion| {
                changed.iter().any(|other| std::ptr::eq(*other, *region))
            };
            let regions: Vec<_> = left.extract_if(.., is_changed).collect();
            standing.extend((!regions.is_empty()).then_some(Standing { index, regions }));
            if left.is_empty() {
                break;
            }
        }
        standing
    }

    /// The place of a region's latest load.
    pub(crate) fn latest_into(&self, region: &LiveRegion, opensim: &Installation) -> Option<usize> {
        (0..self.loads.len()).rfind(|&index| self.entry(index, region, opensim).is_some())
    }

    /// The backup that a load made of a region.
    pub(crate) fn way_back(
        &self,
        index: usize,
        region: &LiveRegion,
        opensim: &Installation,
    ) -> Option<PathBuf> {
        self.entry(index, region, opensim).map(|(_, file)| file)
    }

    /// The land that a load left in a region.
    pub(crate) fn sent(
        &self,
        index: usize,
        region: &LiveRegion,
        opensim: &Installation,
    ) -> Option<Backup> {
        let (name, _) = self.entry(index, region, opensim)?;
        Backup::open(&self.folder.join(self.loads[index].sent.get(name)?)).ok()
    }

    pub(crate) fn add_sent(&mut self, index: usize, sent: &Backup) {
        let inside = sent.file.strip_prefix(&self.folder).unwrap_or(&sent.file);
        self.loads[index].sent.insert(folder_name(sent), inside.into());
    }

    /// Strikes regions out of a load, and the load itself with the last of them. Their backups stay.
    pub(crate) fn strike_out(
        &mut self,
        index: usize,
        regions: &[&LiveRegion],
        opensim: &Installation,
    ) {
        let name_of = |region: &&LiveRegion| Some(self.entry(index, region, opensim)?.0.clone());
        let names: Vec<String> = regions.iter().filter_map(name_of).collect();
        let load = &mut self.loads[index];
        load.backups.retain(|name, _| !names.contains(name));
        load.sent.retain(|name, _| !names.contains(name));
        for (name, step) in load.unfinished.iter_mut().flat_map(|left| &mut left.regions) {
            if regions.iter().any(|region| region.name() == name) {
                *step = Step::Untouched;
            }
        }
        if load.backups.is_empty() {
            self.loads.remove(index);
        }
    }

    /// A command that fails before its first change leaves no file.
    pub(crate) fn write(&self) -> Result<()> {
        let path = self.folder.join(FILE);
        let is_awaited = self.latest.as_ref().is_some_and(|latest| latest.tag.is_some());
        if self.loads.is_empty() && !is_awaited && !path.exists() {
            return Ok(());
        }
        crate::base::replacing::write(&path, &serde_json::to_vec_pretty(self)?)
            .with_context(|| format!("cannot write {}", quoted(&path)))
    }
}
