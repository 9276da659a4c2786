//! The sections of a recipe that name files.

use std::path::Path;

use super::{Reader, one_or_many};
use crate::{
    Choice, InputFile, KeptBuilds, Recipe, Side,
    format::Rules,
    opensim::{REGION_UNIT, Region, TextureHeights},
    recipe::{
        EstateRegion, Existing, Fate, KeptLand, KeptTextures, PresentLand,
        key::Visitor,
        keys::{self, KEPT_BUILDS_SECTION, REGION_SECTION, RegionKeys, SOURCE_SECTION},
    },
};

impl Reader<'_> {
    pub(super) fn read_files(&mut self, recipe: &mut Recipe, folder: &Path, version: u32) {
        if let Some(source) = self.read_file(SOURCE_SECTION, folder, version) {
            recipe.grow_from(source);
            keys::source(recipe, self);
            if recipe.source_as_it_is {
                recipe.drop_the_presets_reworking();
            }
        }
        for &side in Side::ALL {
            recipe.neighbours[side] = self.read_file(side.name(), folder, version);
            keys::offset(&mut recipe.neighbours.offsets[side as usize], self);
        }
        self.section(KEPT_BUILDS_SECTION);
        if let Some(entry) = self.root.get(KEPT_BUILDS_SECTION) {
            self.require(entry, &["file"]);
            let mut kept = KeptBuilds::new(InputFile::default());
            kept.archive.options.rules = Rules::numbered(version.max(2)).unwrap_or_default();
            keys::kept_builds(&mut kept, self);
            kept.archive.path = folder.join(&kept.archive.path);
            recipe.kept_builds = Some(kept);
        }
        self.read_existing(&mut recipe.existing, folder, version);
    }

    fn read_file(
        &mut self,
        section: &'static str,
        folder: &Path,
        version: u32,
    ) -> Option<InputFile> {
        self.section(section);
        self.require(self.root.get(section)?, &["file"]);
        let mut file = InputFile::default();
        file.options.rules = Rules::numbered(version).unwrap_or_default();
        keys::input_file(&mut file, self);
        file.options.other_tiles.iter_mut().for_each(|tile| *tile = folder.join(&*tile));
        Some(InputFile { path: folder.join(&file.path), ..file })
    }

    fn read_existing(&mut self, existing: &mut Existing, folder: &Path, version: u32) {
        if let Some(file) = self.read_file(keys::KEPT_LAND_SECTION, folder, version) {
            let kept = existing.land.insert(KeptLand { present: file.into(), at: [0; 2] });
            keys::kept_land(&mut kept.at, self);
        }
        existing.locked = self.read_file(keys::LOCKED_SECTION, folder, version).map(Into::into);
        self.section(keys::KEPT_TEXTURES_SECTION);
        if let Some(entry) = self.root.get(keys::KEPT_TEXTURES_SECTION) {
            self.require(entry, &["low", "high"]);
            let blank = KeptTextures { heights: TextureHeights::default(), ids: None };
            keys::kept_textures(existing.textures.insert(blank), self);
        }
        existing.set_regions(self.read_regions(folder));
    }

    fn read_regions(&mut self, folder: &Path) -> Vec<EstateRegion> {
        self.known.push(("", REGION_SECTION));
        self.section = REGION_SECTION;
        let mut regions = Vec::new();
        for entry in self.root.get(REGION_SECTION).map_or(&[][..], one_or_many) {
            self.table = self.as_table(entry, "[[region]]");
            self.require(entry, &["at", "land"]);
            let present = Some(PresentLand::default());
            let mut given = RegionKeys { size: REGION_UNIT, present, ..RegionKeys::default() };
            keys::estate_region(&mut given, false, self);
            let RegionKeys { at: [x, y], size, name, fate, mut present } = given;
            present.take_if(|present| present.file.path.as_os_str().is_empty());
            present.iter_mut().for_each(|old| old.file.path = folder.join(&old.file.path));
            let fate = fate.unwrap_or(Fate::Kept);
            match Region::called(name, x, y, size) {
                Ok(region) => regions.push(EstateRegion { region, fate, present }),
                Err(error) => self.fail(entry, error.to_string()),
            }
            if self.error.is_some() {
                break;
            }
        }
        regions
    }
}
