//! Reading a region's present terrain or archive.

use std::sync::Arc;

use crate::{
    Error, InputFile, Result,
    format::{self, ByteOrder, Format, Seeing},
    opensim::{BuiltRegion, DEFAULT_WATER, Region, is_region_size},
    recipe::{Holdings, PresentLand},
};

/// A `.r32` is read as OpenSim reads it, with no guessing. Flat ground gives little to guess from.
fn as_opensim_reads(file: &InputFile) -> InputFile {
    let mut file = file.clone();
    let bytes = file.path.metadata().map_or(0, |about| about.len() as usize);
    let (side, options) = ((bytes / size_of::<f32>()).isqrt(), &mut file.options);
    let is_plain = Format::of_path(&file.path) == Some(Format::R32) && options.format.is_none();
    if is_plain && is_region_size(side, side) && bytes == side * side * size_of::<f32>() {
        options.format = Some(Format::R32);
        options.size = options.size.or(Some((side, side)));
        options.byte_order = options.byte_order.or(Some(ByteOrder::Little));
    }
    file
}

impl PresentLand {
    pub(crate) fn contents(&self) -> Result<&Holdings> {
        if let Some(contents) = self.contents.get() {
            return Ok(contents);
        }
        let InputFile { path, options, .. } = &self.file;
        let is_an_archive = format::is_an_archive(path);
        let (region, water) = if is_an_archive {
            let region = format::read_built_region(path, options.region.as_deref())?;
            self.file.check_unchanged()?;
            let water = region.water;
            (region, Some(water))
        } else {
            let file = as_opensim_reads(&self.file).read(Seeing::Heights)?;
            let water = file.known_water();
            (BuiltRegion::bare(file.heightmap, water.unwrap_or(DEFAULT_WATER)), water)
        };
        let (width, height) = (region.ground.width(), region.ground.height());
        if !is_region_size(width, height) {
            let problem = format!(
                "this terrain is {width} x {height} m, and a region is square and a multiple of 256 m. Save it from the region again"
            );
            return Err(Error::Mismatch(problem).in_file(path));
        }
        Ok(self.contents.get_or_init(|| Holdings {
            region: Arc::new(region),
            is_an_archive,
            water,
        }))
    }

    /// Its contents, if they have the size of that `region`.
    pub(crate) fn contents_for(&self, region: &Region) -> Result<&Holdings> {
        let contents = self.contents()?;
        self.check_side(contents.region.ground.width(), region).map(|()| contents)
    }

    pub(crate) fn check_side(&self, side: usize, region: &Region) -> Result<()> {
        if side == region.size() {
            return Ok(());
        }
        let problem = format!(
            "this terrain is {side} x {side} m, which does not fit the region {region}. Correct the layout, or save that region again"
        );
        Err(Error::Mismatch(problem).in_file(&self.file.path))
    }
}
