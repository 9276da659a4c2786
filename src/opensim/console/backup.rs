//! Scripts that save the present terrain, and bring it back.
//!
//! An exact save can only go by name, and a `change region` that misses keeps the selection and lets
//! the script run on. No selection makes the save fail: with the root selected, it writes some other
//! region's land. So the script makes every miss show. It visits the regions in a ring, starting from
//! the last, and a miss then leaves a file that is the twin of the one before it.

use std::{collections::HashMap, path::Path};

use super::{ScriptFolder, load::load_tile, quoting::change_region};
use crate::{
    Result,
    opensim::{Layout, Region},
};

const BACKUP_HEADING: &str = "\
# Saves the present terrain. Run this once, BEFORE load.txt: run again, it replaces the backup.
# If a name is not found, its file gets the land of the region before it. So check the backup
# before you load: there must be a file for each region, and no two may be the same.
change region root
";
const RESTORE_HEADING: &str = "\
# Brings back the terrain that backup.txt saved. Water and texture heights stay as they are.
change region root
";

/// Scripts that save the present terrain, and bring it back.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BackupScripts {
    /// Saves each region into the backup folder. A name that OpenSim does not find leaves two files alike.
    pub backup: String,
    /// Loads those files again.
    pub restore: String,
    /// The regions that cannot be selected safely by name, and so are in neither script.
    pub left_out: Vec<Region>,
}

/// The backup scripts for `folder`. Saving needs a region's name, as it cannot go by location.
pub fn backup_scripts(layout: &Layout, folder: &Path) -> Result<BackupScripts> {
    Ok(backup_scripts_in(layout, &ScriptFolder::here(folder)?))
}

pub(crate) fn backup_scripts_in(layout: &Layout, folder: &ScriptFolder) -> BackupScripts {
    let name = |region: &Region| region.console_name().unwrap_or_default().to_owned();
    let mut holders = HashMap::<String, usize>::new();
    for region in layout.regions() {
        *holders.entry(name(region).to_lowercase()).or_default() += 1;
    }
    let selects_only_it = |region: &&Region| {
        holders[&name(region).to_lowercase()] == 1 && change_region(&name(region)).is_some()
    };
    let (saved, left_out): (Vec<&Region>, Vec<&Region>) =
        layout.regions().iter().partition(selects_only_it);

    let select = |region: &Region| change_region(&name(region)).unwrap_or_default() + "\n";
    let (mut backup, mut restore) = (BACKUP_HEADING.to_owned(), RESTORE_HEADING.to_owned());
    if let [_, .., last] = saved[..] {
        backup += &select(last);
    }
    for region in saved {
        backup += &format!("{}terrain save {}\n", select(region), folder.terrain_of(region));
        restore += &load_tile(folder, region);
    }
    backup += "change region root\n";
    BackupScripts { backup, restore, left_out: left_out.into_iter().cloned().collect() }
}
