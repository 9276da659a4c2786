//! OpenSim's folder: its settings, and the regions that they define.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use anyhow::{Result, bail};

use super::{
    Fault, LiveRegion,
    access::Access,
    ini::{Settings, matching},
    quoted,
    remote::Remote,
};
use crate::{
    choice::closest,
    opensim::{Location, console::without_verbatim_prefix, read_each_region},
};

/// The two files that OpenSim starts from, in its order.
const FIRST_FILES: [&str; 2] = ["OpenSimDefaults.ini", "OpenSim.ini"];
/// Where `bin` may lie: in OpenSim's folder, a Sim on a Stick's, or DreamGrid's.
const WAYS_TO_BIN: [&[&str]; 4] =
    [&[], &["bin"], &["*", "bin"], &["OutworldzFiles", "Opensim", "bin"]];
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
    pub(crate) notes: Vec<String>,
    /// The settings before any in `bin/config`.
    pub(super) base: Settings,
    /// The simulators whose remote administration is on. DreamGrid has one for each group of regions.
    pub(super) remotes: Vec<Arc<Remote>>,
}

fn find_bin(folder: &Path) -> Result<PathBuf> {
    let Ok(whole) = folder.canonicalize() else {
        bail!("there is no folder {}. Give the one that OpenSim is in", quoted(folder));
    };
    let whole = whole.to_str().map_or(whole.clone(), |path| without_verbatim_prefix(path).into());
    let start = whole.parent().filter(|_| whole.is_file()).unwrap_or(&whole);
    for way in WAYS_TO_BIN {
        let step = |folders: Vec<PathBuf>, name: &&str| {
            folders.iter().flat_map(|folder| matching(folder, name)).collect()
        };
        let mut found: Vec<PathBuf> = way.iter().fold(vec![start.into()], step);
        found.retain(|bin| FIRST_FILES.iter().any(|name| !matching(bin, name).is_empty()));
        match &found[..] {
            [] => {}
            [only] => return Ok(only.clone()),
            [first, ..] => bail!(
                "{} holds more than one OpenSim. Give one of them, such as {}",
                quoted(folder),
                quoted(first)
            ),
        }
    }
    bail!(
        "{} is not OpenSim's folder: neither it nor a bin in it has an OpenSim.ini",
        quoted(folder)
    )
}

/// DreamGrid points each simulator at the folder above its `Region`, in place of `bin/config`.
fn group_of(file: &Path, regions: &Path) -> Option<PathBuf> {
    let group =
        file.parent()?.parent().filter(|group| group.starts_with(regions) && *group != regions)?;
    (!matching(group, "*.ini").is_empty()).then(|| group.into())
}

impl Installation {
    /// `folder` is OpenSim's own, or its `bin`.
    pub(crate) fn open(folder: &Path, overrides: Overrides) -> Result<Self> {
        let bin = find_bin(folder)?;
        let first = FIRST_FILES.iter().flat_map(|name| matching(&bin, name)).collect();
        let base = Settings::default().overlaid(first, &bin)?;
        let mut opened =
            Self { bin, regions: Vec::new(), notes: Vec::new(), base, remotes: Vec::new() };
        let main = opened.settings_with(&opened.config_folder())?;
        let main_remote = opened.remote_for(&main, overrides)?;

        let named = main
            .get("Startup", "regionload_regionsdir", |text| Some(text.trim().replace('\\', "/")))?;
        let folder = match named.filter(|named| !named.is_empty()) {
            Some(named) => opened.bin.join(named),
            None => matching(&opened.bin, "Regions").pop().unwrap_or_default(),
        };
        let mut groups = HashMap::from([(None, main_remote)]);
        for (file, region) in read_each_region(&folder, &mut opened.notes) {
            let group = group_of(&file, &folder);
            if let Some(folder) = group.as_ref().filter(|_| !groups.contains_key(&group)) {
                let remote = opened.remote_for(&opened.settings_with(folder)?, overrides)?;
                groups.insert(group.clone(), remote);
            }
            opened.regions.push(LiveRegion::new(region, groups[&group].clone()));
        }
        Ok(opened)
    }

    pub(super) fn config_folder(&self) -> PathBuf {
        self.bin.join("config")
    }

    pub(super) fn settings_with(&self, folder: &Path) -> Result<Settings> {
        self.base.overlaid(matching(folder, "*.ini"), &self.bin)
    }

    fn remote_for(
        &mut self,
        settings: &Settings,
        overrides: Overrides,
    ) -> Result<Option<Arc<Remote>>> {
        let Some(mut access) = Access::of(settings)? else { return Ok(None) };
        if let Some(port) = overrides.port {
            (access.port, access.bound_elsewhere_by) = (port, None);
        }
        let remote = Arc::new(Remote { access, timeout: overrides.timeout });
        self.remotes.push(remote.clone());
        Ok(Some(remote))
    }

    pub(crate) fn is_set_up(&self) -> bool {
        !self.remotes.is_empty()
    }

    /// Asks the first simulator that has a region for its version.
    pub(crate) fn version(&self) -> Result<Option<String>, Fault> {
        let remote = self.regions.iter().find_map(|region| region.remote().ok());
        remote.or(self.remotes.first().map(Arc::as_ref)).ok_or(Fault::NotSetUp)?.version()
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

    /// The region with exactly this name or location, or the only one. A near miss is never taken.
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
        let tests: [&dyn Fn(&&LiveRegion) -> bool; 3] = [
            &|region| region.console_name() == wanted,
            &|region| region.name() == wanted,
            &|region| wanted.parse::<Location>().is_ok_and(|at| at == region.at()),
        ];
        for test in tests {
            match self.regions.iter().filter(test).collect::<Vec<_>>()[..] {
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
                && other.port() == region.port()
        };
        match self.regions.iter().find(is_twin) {
            Some(twin) => bail!("{region} and {twin} have the same name. Rename one"),
            None => Ok(region),
        }
    }
}
