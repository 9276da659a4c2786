//! Having OpenSim save a region's archive, which is the only way to learn its water, textures and builds.
//!
//! The console does that in a tenth of a second, on every version. But it saves whichever region is selected,
//! and selecting can fail without a word. So an archive counts only if it names the region that was wanted.
//! The owner's own selection is put back, since their next command would otherwise go to another region.

use std::{
    fs,
    path::Path,
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Error, Result, anyhow, bail};
use tempfile::TempPath;

use super::{Exchange, Fault, Installation, LiveRegion, Surface, remote::Selection};
use crate::{
    base::{grid, temporary::Temporary},
    format::{self, ReadOptions, TerrainFile},
    opensim::console::{change_region, quoted_path},
};

/// OpenSim may reply while the file is still growing.
const STILLNESS: Duration = Duration::from_secs(2);
const BETWEEN_LOOKS: Duration = Duration::from_millis(100);
const SELECT_THE_ROOT: &str = "change region root";

/// A whole archive without assets. Its file goes when this does.
pub(crate) struct Archive {
    pub(crate) path: Temporary<TempPath>,
    pub(crate) surface: Surface,
    /// The console saved it, so the console can reach this region's objects.
    pub(crate) is_from_the_console: bool,
    contents: TerrainFile,
}

impl Archive {
    /// Reads the file that OpenSim was asked for, as soon as it is whole.
    fn read(path: Temporary<TempPath>, region: &LiveRegion, exchange: &Exchange) -> Result<Self> {
        let deadline = Instant::now() + region.remote()?.wait(region.wait_for_an_archive());
        let (mut length, mut grew_at) = (0, Instant::now());
        let contents = loop {
            let now = path.metadata().map_err(|_| exchange.unwritten())?.len();
            if now != length {
                (length, grew_at) = (now, Instant::now());
            }
            match format::read(&path, &ReadOptions::default()) {
                Ok(contents) => break contents,
                Err(_) if grew_at.elapsed() < STILLNESS && Instant::now() < deadline => {
                    thread::sleep(BETWEEN_LOOKS)
                }
                Err(_) => bail!(
                    "OpenSim saved only part of the archive of {:?}. Check that the disk is not full",
                    region.name()
                ),
            }
        };
        let (water, corners) = contents.water.zip(contents.corners).with_context(|| {
            format!("OpenSim's archive of {:?} does not tell its water and textures", region.name())
        })?;
        let (textures, materials) = (contents.origin.textures, contents.origin.materials);
        Ok(Self {
            path,
            surface: Surface { water, corners, textures, materials },
            is_from_the_console: false,
            contents,
        })
    }

    fn has_the_terrain_in(&self, r32: &Path) -> bool {
        let own: &[u8] = bytemuck::cast_slice(grid::cells(self.contents.heightmap.heights()));
        fs::read(r32).is_ok_and(|other| other == own)
    }
}

/// A region's name as an archive's paths hold it.
fn in_ascii(name: &str) -> String {
    let letter = |letter: char| match letter {
        '\\' => '/',
        _ if letter.is_ascii() => letter,
        _ => '?',
    };
    name.chars().map(letter).collect()
}

fn only<T>(mut all: impl Iterator<Item = T>) -> Option<T> {
    all.next().filter(|_| all.next().is_none())
}

fn save_what_is_selected(region: &LiveRegion, exchange: &Exchange) -> Result<Archive> {
    let path = exchange.fresh("oar")?;
    region.type_slow_line(&format!("save oar --noassets {}", quoted_path(&path)?))?;
    Ok(Archive { is_from_the_console: true, ..Archive::read(path, region, exchange)? })
}

/// With the root selected, `save oar` takes the first region and `terrain save` leaves the last one's land.
/// If those two are alike, the first region is selected afterwards: a command then reaches less, and never more.
fn selection_of(saved: &LiveRegion, archive: &Archive, exchange: &Exchange) -> Result<Selection> {
    let terrain = exchange.fresh("r32")?;
    saved.type_in_console(&format!("terrain save {}", quoted_path(&terrain)?))?;
    let is_the_root = terrain.exists() && !archive.has_the_terrain_in(&terrain);
    let line = change_region(saved.console_name()).filter(|_| !is_the_root);
    Ok(Selection(Some(line.unwrap_or(SELECT_THE_ROOT.into()))))
}

/// Whether OpenSim could not do the work in that way, though it is running and answers.
fn is_unable(error: &Error) -> bool {
    matches!(
        error.downcast_ref(),
        None | Some(Fault::MethodOff { .. } | Fault::MethodMissing(_) | Fault::Refused(_))
    )
}

impl Installation {
    pub(crate) fn save_archive(&self, region: &LiveRegion, exchange: &Exchange) -> Result<Archive> {
        let failure = match self.archive_by_console(region, exchange) {
            Err(failure) if is_unable(&failure) => failure,
            done => return done,
        };
        // A region that is not running cannot be selected either, and that is the better thing to say.
        region.save_terrain(exchange)?;
        // This way needs no selection. It takes 5 s, and fails in every version before 0.9.2.
        let path = exchange.fresh("oar")?;
        let by_name =
            region.save_archive_by_name(&path).and_then(|()| Archive::read(path, region, exchange));
        by_name.map_err(|error| if is_unable(&error) { failure } else { error })
    }

    fn archive_by_console(&self, region: &LiveRegion, exchange: &Exchange) -> Result<Archive> {
        if region.remote()?.owners_selection.get().is_none() {
            let archive = save_what_is_selected(region, exchange)?;
            if self.is_of(&archive, region) {
                return Ok(archive);
            }
            self.note_selection(&archive, region, exchange)?;
        }
        self.with_selected(region, exchange, |_, save| save())
    }

    fn is_of(&self, archive: &Archive, region: &LiveRegion) -> bool {
        self.source_of(archive, region).is_some_and(|source| std::ptr::eq(source, region))
    }

    /// Learns the owner's selection from the `archive` that it gave.
    fn note_selection<'a>(
        &self,
        archive: &Archive,
        region: &'a LiveRegion,
        exchange: &Exchange,
    ) -> Result<&'a Selection> {
        let selection = match self.source_of(archive, region) {
            Some(saved) => selection_of(saved, archive, exchange)?,
            None => Selection(None),
        };
        Ok(region.remote()?.owners_selection.get_or_init(|| selection))
    }

    /// Selects a region for some `work`. That gets the line that selects it, and a way to save its archive, which
    /// fails if another region is selected. Only such an archive shows that it is safe to go on.
    pub(crate) fn with_selected<T>(
        &self,
        region: &LiveRegion,
        exchange: &Exchange,
        work: impl FnOnce(&str, &dyn Fn() -> Result<Archive>) -> Result<T>,
    ) -> Result<T> {
        let Selection(way_back) = match region.remote()?.owners_selection.get() {
            Some(selection) => selection,
            None => {
                self.note_selection(&save_what_is_selected(region, exchange)?, region, exchange)?
            }
        };
        let unselectable = || {
            anyhow!(
                "OpenSim's console would not select {:?}, so its water, textures and builds cannot be read. Give it a name that no other region has, without quotes",
                region.name()
            )
        };
        let select = change_region(region.console_name()).ok_or_else(unselectable)?;
        let save = || {
            Some(save_what_is_selected(region, exchange)?)
                .filter(|archive| self.is_of(archive, region))
                .ok_or_else(unselectable)
        };
        let done = region
            .type_in_console(&select)
            .map_err(Error::from)
            .and_then(|()| work(&select, &save));
        let has_hung = done.as_ref().is_err_and(Fault::is_a_hang);
        let put_back = way_back.as_ref().filter(|_| !has_hung).map(|line| {
            region.type_in_console(line).or_else(|fault| match fault {
                Fault::Dropped => region.type_in_console(line),
                other => Err(other),
            })
        });
        let done = done?;
        put_back.transpose()?;
        Ok(done)
    }

    /// The region that an archive was saved from, in the simulator that runs `beside`.
    fn source_of<'a>(
        &'a self,
        archive: &Archive,
        beside: &'a LiveRegion,
    ) -> Option<&'a LiveRegion> {
        let (origin, regions) = (&archive.contents.origin, self.with_the_simulator_of(beside));
        let has_its_uuid = |region: &&LiveRegion| {
            region.uuid().is_some() && region.uuid() == origin.region_uuid.as_deref()
        };
        let has_its_name = |region: &&LiveRegion| {
            origin.region_name.as_deref().map(in_ascii) == Some(in_ascii(region.console_name()))
        };
        only(regions.clone().filter(has_its_uuid)).or_else(|| only(regions.filter(has_its_name)))
    }
}
