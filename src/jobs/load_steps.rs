//! Working out how to get a written file into one region.

use std::path::{Path, PathBuf};

use super::paths::{has_upper_case_extension, unused_beside};
use crate::{
    Result,
    format::{Format, Written},
    opensim::{Location, TextureHeights, console, versions::Needs},
};

/// It follows the new land's name in that of the backup that is made by hand.
pub(crate) const BACKUP_SUFFIX: &str = "before";

/// From the most exact to the least.
const PREFERENCE: [Format; 5] =
    [Format::R32, Format::Oar, Format::Terragen, Format::LindenRaw, Format::Png];

/// A terrain file that was written.
pub(crate) struct Output {
    pub(crate) path: PathBuf,
    pub(crate) format: Format,
    pub(crate) written: Written,
}

/// What a region should be set to, to suit its new land. What is not known is left alone.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct RegionSetup {
    pub(crate) water: Option<f32>,
    pub(crate) textures: Option<TextureHeights>,
    pub(crate) at: Option<Location>,
}

impl RegionSetup {
    /// The console lines. There are none without a location.
    pub(crate) fn lines(&self) -> Vec<String> {
        let Some(at) = self.at else { return Vec::new() };
        let water = self.water.map(|metres| console::set_water_at(metres, at));
        let textures = self.textures.map(|textures| console::set_textures_at(textures, at));
        water.into_iter().chain(textures).collect()
    }

    pub(crate) fn needs(&self) -> Needs {
        Needs {
            water_line: self.at.and(self.water).is_some(),
            texture_line: self.at.and(self.textures).is_some(),
            ..Needs::default()
        }
    }
}

/// The ways to load a set of files.
pub(crate) struct LoadSteps {
    /// To paste with the region selected: a backup, the load, and the setup. A path may be one that
    /// the console cannot take.
    pub(crate) lines: Result<Vec<String>>,
    /// The line that loads the backup which the first of those saves.
    pub(crate) way_back: Option<String>,
    /// Those lines load an OAR, as no other file will do.
    pub(crate) merges: bool,
    /// The line for an OAR, if the other lines load another file.
    pub(crate) archive_line: Option<String>,
    /// The file for the viewer's upload.
    pub(crate) raw: Option<PathBuf>,
    pub(crate) setup: RegionSetup,
    pub(crate) version_note: Option<&'static str>,
}

impl LoadSteps {
    /// The steps for the best of `outputs`, of `size` metres a side, or `None` if OpenSim loads none.
    pub(crate) fn new(outputs: &[Output], size: usize, setup: RegionSetup) -> Option<Self> {
        let find = |format: &Format| {
            outputs
                .iter()
                .find(|output| output.format == *format && !has_upper_case_extension(&output.path))
        };
        let best = PREFERENCE.iter().find_map(find)?;
        let archive = find(&Format::Oar);
        let backup = unused_beside(&best.path, BACKUP_SUFFIX);
        Some(Self {
            lines: console_lines(best, &backup, &setup),
            way_back: load_terrain(&backup).ok(),
            merges: best.format == Format::Oar,
            archive_line: archive
                .filter(|_| best.format != Format::Oar)
                .and_then(|archive| load_line(archive).ok()),
            raw: find(&Format::LindenRaw).map(|raw| raw.path.clone()),
            setup,
            version_note: Needs { size, archive: archive.is_some(), ..setup.needs() }.note(),
        })
    }
}

/// The command that loads an OAR's terrain and keeps the region's objects.
pub(crate) const LOAD_ARCHIVE: &str = "load oar --merge --force-terrain";

/// The load goes by the selection even where the location is known. It then always lands in the region
/// that the line before it saved.
fn load_line(output: &Output) -> Result<String> {
    match output.format {
        Format::Oar => Ok(format!("{LOAD_ARCHIVE} {}", console::quoted_path(&output.path)?)),
        _ => load_terrain(&output.path),
    }
}

pub(crate) fn load_terrain(file: &Path) -> Result<String> {
    Ok(format!("terrain load {}", console::quoted_path(file)?))
}

fn console_lines(output: &Output, backup: &Path, setup: &RegionSetup) -> Result<Vec<String>> {
    let mut lines =
        vec![format!("terrain save {}", console::quoted_path(backup)?), load_line(output)?];
    lines.extend(
        output.written.rescale.map(|(low, high)| format!("terrain rescale {low:.2} {high:.2}")),
    );
    lines.extend(setup.lines());
    Ok(lines)
}
