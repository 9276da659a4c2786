//! Bringing a running region's land out.

use std::{
    fs::File,
    io,
    path::{Path, PathBuf},
};

use anyhow::Result;
use ndarray::{Axis, s};

use super::{Site, goal::heights_in};
use crate::{
    Heightmap, Side,
    base::grid,
    format::{self, Format, WriteOptions},
    jobs::{
        Observer, Staging,
        terrain_files::{claim_terrains, notes_of, write_terrains},
    },
    sim::{Archive, Fault, LiveRegion},
};

pub(super) fn heightmap_of(r32: &[u8], region: &LiveRegion) -> Result<Heightmap> {
    Ok(Heightmap::new(grid::from_vec(region.size(), region.size(), heights_in(r32).collect()))?)
}

impl Site {
    fn heights(&self, region: &LiveRegion) -> Result<Heightmap> {
        heightmap_of(&region.terrain(&self.exchange)?, region)
    }

    /// The checksum of the terrain that a region holds right now.
    pub(crate) fn crc32_of(&self, region: &LiveRegion) -> Result<u32> {
        Ok(crc32fast::hash(&region.terrain(&self.exchange)?))
    }

    /// The region's archive, with every build that stands on it. In a megaregion, they all belong to the region
    /// in its south-west corner, so the other regions' own archives show none.
    pub(super) fn save_with_builds(
        &self,
        region: &LiveRegion,
        observer: &dyn Observer,
    ) -> Result<Archive> {
        let mut archive = self.opensim.save_archive(region, &self.exchange)?;
        let offset_from = |other: &LiveRegion| {
            [0, 1].map(|axis| (region.corner()[axis] - other.corner()[axis]) as f32)
        };
        let may_hold_its_builds = |other: &&LiveRegion| {
            let [east, north] = offset_from(other);
            region.may_be_combined() && east.min(north) >= 0.0 && east + north > 0.0
        };
        let mut others = Vec::new();
        for other in self.opensim.with_the_simulator_of(region).filter(may_hold_its_builds) {
            observer.stage(&format!("Looking for the megaregion's builds in {:?}", other.name()));
            match self.opensim.save_archive(other, &self.exchange) {
                Err(error) if matches!(error.downcast_ref(), Some(Fault::NoSuchRegion(_))) => {}
                theirs => others.push((theirs?.path, offset_from(other))),
            }
        }
        if !others.is_empty() {
            let (gathered, others) = (self.exchange.fresh("oar")?, others.iter());
            let others: Vec<_> = others.map(|(path, offset)| (path.as_ref(), *offset)).collect();
            format::gather_objects(
                &archive.path,
                region.size(),
                &others,
                File::create_new(&gathered)?,
            )?;
            archive.path = gathered;
        }
        Ok(archive)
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
            let Archive { path: saved, surface, .. } = self.save_with_builds(region, observer)?;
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
        let (size, mut origin) = (region.size() as i64, region.corner());
        let border = origin[axis] + size * step.max(0);
        origin[axis] += step * size;
        let mut mirrored = ground.heights().view();
        mirrored.invert_axis(Axis(1 - axis));
        let (mut square, mut is_met) = (mirrored.as_standard_layout().into_owned(), false);
        for other in self.opensim.regions.iter().filter(|other| !other.is_turned_off()) {
            let (at, length) = (other.corner(), other.size() as i64);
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
                Err(_) => observer.warn(note!(
                    "The neighbour {:?} did not answer, so new land will not be fitted to it.",
                    other.name()
                )),
            }
        }
        Ok(is_met.then(|| Heightmap::new(square)).transpose()?)
    }
}
