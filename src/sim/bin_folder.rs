//! Finding OpenSim's `bin` from whichever folder the owner gave.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::{ini::matching, quoted};
use crate::opensim::console::without_verbatim_prefix;

/// The two files that OpenSim starts from, in its order.
pub(super) const FIRST_FILES: [&str; 2] = ["OpenSimDefaults.ini", "OpenSim.ini"];
/// Where `bin` may lie: in OpenSim's folder, a Sim on a Stick's, or DreamGrid's.
const WAYS_DOWN: [&[&str]; 4] =
    [&[], &["bin"], &["*", "bin"], &["OutworldzFiles", "Opensim", "bin"]];
/// DreamGrid's region files are in `bin/Regions/GROUP/Region`.
const MOST_STEPS_UP: usize = 3;

fn is_bin(folder: &Path) -> bool {
    // A DreamGrid group's folder has an Opensim.ini too.
    let is_a_group = || !matching(folder, "Region").is_empty();
    let [has_defaults, has_settings] = FIRST_FILES.map(|name| !matching(folder, name).is_empty());
    has_defaults || has_settings && !is_a_group()
}

pub(super) fn find(folder: &Path) -> Result<PathBuf> {
    let Ok(whole) = folder.canonicalize() else {
        bail!("there is no folder {}. Give the one that OpenSim is in", quoted(folder));
    };
    let whole = whole.to_str().map_or(whole.clone(), |path| without_verbatim_prefix(path).into());
    let start = whole.parent().filter(|_| whole.is_file()).unwrap_or(&whole);
    for way in WAYS_DOWN {
        let step = |folders: Vec<PathBuf>, name: &&str| {
            folders.iter().flat_map(|folder| matching(folder, name)).collect()
        };
        let mut found: Vec<PathBuf> = way.iter().fold(vec![start.into()], step);
        found.retain(|bin| is_bin(bin));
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
    match start.ancestors().skip(1).take(MOST_STEPS_UP).find(|above| is_bin(above)) {
        Some(bin) => Ok(bin.into()),
        None => bail!(
            "{} is not OpenSim's folder: neither it nor a bin in it has an OpenSim.ini",
            quoted(folder)
        ),
    }
}
