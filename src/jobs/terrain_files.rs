//! A job's terrain files: claimed before the slow work, and written after it.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use anyhow::Result;

use super::{Observer, Refusal, Staging, load_steps::Output, paths::has_upper_case_extension};
use crate::{
    Heightmap,
    analysis::Figures,
    base::note::Note,
    format::{self, Format, WriteOptions},
    opensim::GROUND_RANGE,
};

/// Checks that each path names a format and can be written.
pub(super) fn claim_terrains(
    paths: &[PathBuf],
    files: &mut Staging,
    observer: &dyn Observer,
) -> Result<()> {
    for path in paths {
        let format = Format::for_output(path).map_err(Refusal::Misnamed)?;
        files.claim(path)?;
        if format.loads_in_opensim() && has_upper_case_extension(path) {
            observer.warn(note!(
                "OpenSim will not load {}: it takes only lower-case extensions.",
                path.display()
            ));
        }
    }
    Ok(())
}

pub(super) fn write_terrain(
    terrain: &Heightmap,
    path: &Path,
    options: &WriteOptions,
    files: &mut Staging,
) -> Result<Output> {
    let format = Format::for_output(path)?;
    let written = files.write(path, |file| {
        if format == Format::R32 {
            reserve(file, terrain.heights().len() * size_of::<f32>());
        }
        format::write_curably(terrain, format, options, file)
    })?;
    Ok(Output { path: path.into(), format, written })
}

/// Has the disk set room aside in one go. On ext4, that takes a quarter off the time to write a large file.
#[cfg(target_os = "linux")]
fn reserve(file: &File, bytes: usize) {
    // If it cannot, the writing will find the room, or say why not.
    let _ = rustix::fs::fallocate(file, rustix::fs::FallocateFlags::KEEP_SIZE, 0, bytes as u64);
}

#[cfg(not(target_os = "linux"))]
fn reserve(_: &File, _: usize) {}

pub(super) fn write_terrains(
    terrain: &Heightmap,
    paths: &[PathBuf],
    options: &WriteOptions,
    files: &mut Staging,
) -> Result<Vec<Output>> {
    paths.iter().map(|path| write_terrain(terrain, path, options, files)).collect()
}

pub(super) fn notes_of(outputs: &[Output]) -> Vec<Note> {
    outputs.iter().flat_map(|output| output.written.typed_notes.clone()).collect()
}

/// Such heights mostly come of a misread file.
pub(crate) fn warn_if_beyond_opensim(figures: &Figures, observer: &dyn Observer) {
    let Figures { min, max, .. } = figures;
    if !GROUND_RANGE.contains(min) || !GROUND_RANGE.contains(max) {
        observer.warn(
            note!("The heights run from {min:.0} to {max:.0} m, and OpenSim's physics stops at -100 and 4000 m. The file may hold spikes, or heights that are not in metres.")
                + by_flag!(" `simterra inspect` gives a repair."),
        );
    }
}
