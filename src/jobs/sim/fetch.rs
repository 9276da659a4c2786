//! Bringing a running region's land out.

use std::{
    fs::File,
    io,
    path::{Path, PathBuf},
};

use anyhow::Result;
use ndarray::{Axis, s};

use super::Site;
use crate::{
    Heightmap, Side,
    format::{Format, WriteOptions},
    grid,
    jobs::{
        Observer, Staging,
        terrain_files::{claim_terrains, notes_of, write_terrains},
    },
    opensim::REGION_UNIT,
    sim::LiveRegion,
};

/// The south-west corner, in metres.
fn corner(region: &LiveRegion) -> [i64; 2] {
    [region.at().x(), region.at().y()].map(|units| i64::from(units) * REGION_UNIT as i64)
}

impl Site {
    fn heights(&self, region: &LiveRegion) -> Result<Heightmap> {
        let bytes = region.terrain(&self.exchange)?;
        let heights = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        Ok(Heightmap::new(grid::from_vec(region.size(), region.size(), heights))?)
    }

    /// Writes the region's land in each path's format. An OAR is OpenSim's own, with the builds.
    pub(crate) fn save(
        &self,
        region: &LiveRegion,
        paths: &[PathBuf],
        mut files: Staging,
        observer: &dyn Observer,
    ) -> Result<Vec<PathBuf>> {
        claim_terrains(paths, &mut files, observer)?;
        observer.stage(&format!("Saving {:?}", region.name()));
        let is = |path: &Path, format| Format::of_path(path) == Some(format);
        let (archives, others): (Vec<_>, Vec<_>) =
            paths.iter().cloned().partition(|path| is(path, Format::Oar));
        let mut options = WriteOptions::default();
        if !archives.is_empty() || others.iter().any(|path| is(path, Format::LindenRaw)) {
            let (saved, surface) = region.save_archive(&self.exchange)?;
            options.water = Some(surface.water);
            for path in &archives {
                files.write(path, |file| Ok(io::copy(&mut File::open(&saved)?, file)?))?;
            }
        }
        if !others.is_empty() {
            observer.notes(notes_of(&write_terrains(
                &self.heights(region)?,
                &others,
                &options,
                &mut files,
            )?));
        }
        anyhow::ensure!(!observer.is_stopping(), "stopped, as you asked. No file was written");
        files.commit()
    }

    /// The square of the region's own size that lies on one `side`, if a running region borders it there.
    /// Where none does, the region's own `ground` is mirrored, so that stretch of its edge stays as it is.
    pub(crate) fn beside(
        &self,
        region: &LiveRegion,
        ground: &Heightmap,
        side: Side,
        observer: &dyn Observer,
    ) -> Result<Option<Heightmap>> {
        let (axis, step) = match side {
            Side::East => (0, 1),
            Side::West => (0, -1),
            Side::North => (1, 1),
            Side::South => (1, -1),
        };
        let (size, mut origin) = (region.size() as i64, corner(region));
        let border = origin[axis] + size * step.max(0);
        origin[axis] += step * size;
        let mut mirrored = ground.heights().view();
        mirrored.invert_axis(Axis(1 - axis));
        let (mut square, mut is_met) = (mirrored.as_standard_layout().into_owned(), false);
        for other in &self.opensim.regions {
            let (at, length) = (corner(other), other.size() as i64);
            let [across, up] = [0, 1].map(|axis| {
                at[axis].max(origin[axis])..(at[axis] + length).min(origin[axis] + size)
            });
            if across.is_empty() || up.is_empty() || at[axis] - length * step.min(0) != border {
                continue;
            }
            observer.stage(&format!("Reading {:?}", other.name()));
            let window = |[x, y]: [i64; 2]| {
                s![
                    (up.start - y) as usize..(up.end - y) as usize,
                    (across.start - x) as usize..(across.end - x) as usize
                ]
            };
            match self.heights(other) {
                Ok(theirs) => {
                    square.slice_mut(window(origin)).assign(&theirs.heights().slice(window(at)));
                    is_met = true;
                }
                Err(_) => observer.warn(format!(
                    "The neighbour {:?} did not answer, so new land will not be fitted to it.",
                    other.name()
                )),
            }
        }
        Ok(is_met.then(|| Heightmap::new(square)).transpose()?)
    }
}
