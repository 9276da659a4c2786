//! OpenSim's folder: its settings, and the regions that they define.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use anyhow::{Result, bail};

use super::{
    Fault, LiveRegion,
    access::{Access, boolean},
    bin_folder,
    ini::{Settings, matching},
    launches::Launches,
    pace::Pace,
    plugin::Plugin,
    quoted,
    remote::Remote,
};
use crate::{
    base::{choice::closest, note::Note},
    opensim::{DefinedRegion, Location, read_each_region},
};

const MOST_NAMED: usize = 12;

/// For a set-up that the settings do not tell.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Overrides {
    pub(crate) port: Option<u16>,
    /// For every call.
    pub(crate) timeout: Option<Duration>,
}

pub(crate) struct Installation {
    pub(crate) bin: PathBuf,
    pub(crate) regions: Vec<LiveRegion>,
    /// Region files that were left out. No note quotes one.
    pub(crate) notes: Vec<Note>,
    pub(super) launches: Launches,
    pub(super) plugin: Plugin,
    /// The simulators whose remote administration is on. DreamGrid has one for each group of regions.
    pub(super) remotes: Vec<Arc<Remote>>,
    /// Every region belongs to a DreamGrid group, so nothing reads `bin/config`.
    pub(super) is_dreamgrid: bool,
}

/// DreamGrid points each simulator at the folder above its `Region`, in place of `bin/config`.
fn group_of<'a>(file: &'a Path, regions: &Path) -> Option<&'a Path> {
    file.parent()?.parent().filter(|group| group.starts_with(regions) && *group != regions)
}

fn regions_folder(settings: &Settings, bin: &Path) -> Result<PathBuf> {
    let named = settings
        .get("Startup", "regionload_regionsdir", |text| Some(text.trim().replace('\\', "/")))?;
    Ok(match named.filter(|named| !named.is_empty()) {
        Some(named) => bin.join(named),
        None => matching(bin, "Regions").pop().unwrap_or_default(),
    })
}

/// `None` if remote administration is off.
fn remote_for(settings: &Settings, overrides: Overrides) -> Result<Option<Remote>> {
    let Some(mut access) = Access::of(settings)? else { return Ok(None) };
    if let Some(port) = overrides.port {
        (access.port, access.bound_elsewhere_by) = (port, None);
    }
    let is_combined = settings.get("Startup", "CombineContiguousRegions", boolean);
    Ok(Some(Remote {
        access,
        timeout: overrides.timeout,
        pace: Pace::of(settings),
        combines_regions: matches!(is_combined, Ok(Some(true))),
        may_sleep: false,
        owners_selection: Default::default(),
    }))
}

impl Installation {
    /// `folder` is OpenSim's own, its `bin`, or one in that.
    pub(crate) fn open(folder: &Path, overrides: Overrides) -> Result<Self> {
        let bin = bin_folder::find(folder)?;
        let plugin = Plugin::of(&bin);
        let launches = Launches::of(&bin, plugin.reads_includes_last())?;
        let (regions, notes, remotes) = Default::default();
        let mut opened =
            Self { bin, regions, notes, launches, plugin, remotes, is_dreamgrid: false };
        let (mut folders, mut in_groups) = (HashSet::new(), 0);
        for launch in opened.launches.all.clone() {
            let settings = opened.launches.settings(&launch)?;
            let folder = regions_folder(&settings, &opened.bin)?;
            if !folders.insert(folder.canonicalize().unwrap_or_default()) {
                continue;
            }
            let link = opened.keep(remote_for(&settings, overrides)?).ok_or(Fault::NotSetUp);
            let mut groups: HashMap<PathBuf, Vec<DefinedRegion>> = HashMap::new();
            for defined in read_each_region(&folder, &mut opened.notes) {
                match group_of(&defined.file, &folder) {
                    Some(group) => groups.entry(group.into()).or_default().push(defined),
                    None => opened.regions.push(LiveRegion::new(defined, link.clone())),
                }
            }
            for (group, members) in groups {
                in_groups += members.len();
                opened.add_group(&group, members, overrides)?;
            }
        }
        opened.regions.sort_by_key(|region| (region.name().to_lowercase(), region.is_turned_off()));
        opened.is_dreamgrid = in_groups > 0 && in_groups == opened.regions.len();
        Ok(opened)
    }

    fn keep(&mut self, remote: Option<Remote>) -> Option<Arc<Remote>> {
        let remote = Arc::new(remote?);
        self.remotes.push(remote.clone());
        Some(remote)
    }

    /// Where DreamGrid's owner changes what its launcher writes into each group's settings.
    pub(super) fn dreamgrid_settings(&self) -> PathBuf {
        self.bin.ancestors().nth(2).unwrap_or(&self.bin).join("Settings.ini")
    }

    fn add_group(
        &mut self,
        group: &Path,
        members: Vec<DefinedRegion>,
        overrides: Overrides,
    ) -> Result<()> {
        let files = matching(group, "*.ini");
        let link = if files.is_empty() {
            Err(Fault::NeverStarted)
        } else {
            let settings = self.launches.settings_with(self.launches.plain(), files)?;
            let owners_file = self.dreamgrid_settings();
            let remote = remote_for(&settings, overrides)?.map(|remote| Remote {
                access: remote.access.changed_only_in(&owners_file),
                may_sleep: members.iter().any(|member| member.is_enabled && member.may_sleep),
                ..remote
            });
            self.keep(remote).ok_or(Fault::OffInDreamGrid(owners_file))
        };
        for member in members {
            let link = if member.is_enabled { link.clone() } else { Err(Fault::TurnedOff) };
            self.regions.push(LiveRegion::new(member, link));
        }
        Ok(())
    }

    /// Whether there is nothing for `setup` to turn on.
    pub(crate) fn is_set_up(&self) -> bool {
        self.is_dreamgrid || !self.remotes.is_empty()
    }

    /// The regions that run in the same simulator as this one, itself among them.
    pub(crate) fn with_the_simulator_of<'a>(
        &'a self,
        region: &'a LiveRegion,
    ) -> impl Iterator<Item = &'a LiveRegion> + Clone {
        self.regions.iter().filter(|other| other.simulator() == region.simulator())
    }

    /// What a program calls a region: its UUID, which outlasts a new name, if that is its alone.
    pub(crate) fn key_of<'a>(&self, region: &'a LiveRegion) -> &'a str {
        let is_its_alone = |uuid: &&str| {
            self.regions.iter().filter(|other| other.uuid() == Some(uuid)).count() == 1
        };
        region.uuid().filter(is_its_alone).unwrap_or(region.console_name())
    }

    fn names(&self) -> String {
        let mut names: Vec<String> = self
            .regions
            .iter()
            .take(MOST_NAMED)
            .map(|region| format!("{:?}", region.name()))
            .collect();
        if self.regions.len() > MOST_NAMED {
            names.push(format!("and {} more", self.regions.len() - MOST_NAMED));
        }
        names.join(", ")
    }

    /// The region with exactly this name, location or UUID, or the only one. A near miss is never taken.
    pub(crate) fn region(&self, wanted: Option<&str>) -> Result<&LiveRegion> {
        let wanted = match (wanted, &self.regions[..]) {
            (_, []) => bail!(
                "OpenSim in {} has no region files. Start it once, to make its first region",
                quoted(&self.bin)
            ),
            (None, [only]) => return Ok(only),
            (None, _) => {
                let problem = format!("must say which region is meant: {}", self.names());
                return Err(crate::Error::setting("region", problem).into());
            }
            (Some(wanted), _) => wanted,
        };
        let tests: [&dyn Fn(&&LiveRegion) -> bool; 4] = [
            &|region| region.console_name() == wanted,
            &|region| region.name() == wanted,
            &|region| wanted.parse::<Location>().is_ok_and(|at| at == region.at()),
            &|region| region.uuid() == Some(wanted),
        ];
        for test in tests {
            let mut found: Vec<_> = self.regions.iter().filter(test).collect();
            if found.iter().any(|region| !region.is_turned_off()) {
                found.retain(|region| !region.is_turned_off());
            }
            match found[..] {
                [] => {}
                [only] => return self.unmistakable(only),
                [first, second, ..] => bail!(
                    "both {first} and {second} answer to {wanted:?}. Take one out of OpenSim's region files"
                ),
            }
        }
        let lowered: Vec<String> =
            self.regions.iter().map(|region| region.name().to_lowercase()).collect();
        let nearest = closest(wanted, lowered.iter().map(String::as_str));
        match lowered.iter().position(|name| Some(name.as_str()) == nearest) {
            Some(index) => bail!(
                "there is no region {wanted:?}. Did you mean {:?}?",
                self.regions[index].name()
            ),
            None => bail!("there is no region {wanted:?}. This OpenSim has {}", self.names()),
        }
    }

    /// Terrain goes by name and water by location, so a twin name would split one load over two regions.
    fn unmistakable<'a>(&self, region: &'a LiveRegion) -> Result<&'a LiveRegion> {
        let is_twin = |other: &&LiveRegion| {
            other.at() != region.at()
                && other.console_name() == region.console_name()
                && other.simulator() == region.simulator()
        };
        match self.regions.iter().find(is_twin) {
            Some(twin) => bail!("{region} and {twin} have the same name. Rename one"),
            None => Ok(region),
        }
    }
}
