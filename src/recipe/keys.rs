//! The keys of a recipe file. The reader and the writer both walk this one list.

use super::{
    InputFile, Pad, Recipe, SourceKind,
    value::{Checksum, OrAuto, Value},
};
use crate::{
    Span,
    format::{ByteOrder, Format},
};

/// A changed algorithm needs a new version, and the code of the old one must stay.
pub(super) const VERSION: u32 = 1;
pub(super) const PAD_SECTION: &str = "pad";
pub(super) const SOURCE_SECTION: &str = "source";

pub(super) trait Visitor {
    fn section(&mut self, name: &'static str);
    fn key(&mut self, name: &'static str, value: &mut dyn Value, help: &str);

    fn key_or_auto<T: Value + Clone>(
        &mut self,
        name: &'static str,
        setting: &mut Option<T>,
        blank: T,
        help: &str,
    ) {
        self.key(name, &mut OrAuto { setting, blank }, help);
    }
}

/// The settings that every recipe has.
#[rustfmt::skip]
pub(super) fn settings(recipe: &mut Recipe, to: &mut impl Visitor) {
    to.key("preset", &mut recipe.preset, "only supplies the keys that are missing below");
    to.key("seed", &mut recipe.seed, "another number gives other land of the same kind");
    to.key("size", &mut recipe.size, "metres: 256, 512, 768 ... 4096");
    to.key("water", &mut recipe.water, "water level in metres");
    to.key_or_auto("min_height", &mut recipe.min_height, 0.0, "deepest point in metres");
    to.key_or_auto("max_height", &mut recipe.max_height, 0.0, "highest point in metres");
    to.key("smooth", &mut recipe.smooth, "smooths away bumps of this many metres");
    to.key("terraces", &mut recipe.terraces, "number of level steps, or 0");
    to.key("blend", &mut recipe.blend, "metres over which a neighbour's ground fades out");

    to.section("engine");
    let engine = &mut recipe.engine;
    to.key("kind", &mut engine.kind, "diamond-square, midpoint, noise or ridged");
    to.key("interpolation", &mut engine.interpolation, "diamond-square: cubic or linear");
    to.key("roughness", &mut engine.roughness, "diamond-square: 0.4 smooth, 0.7 craggy");
    to.key("octaves", &mut engine.octaves, "noise, ridged: layers of detail");
    to.key("falloff", &mut engine.falloff, "noise, ridged: 0.4 smooth, 0.7 craggy");
    to.key_or_auto("feature_size", &mut engine.feature_size, 0.0, "width of the largest features in metres");
    to.key("warp", &mut engine.warp, "0 to 1: bends the ground into folds");

    to.section("coast");
    let coast = &mut recipe.coast;
    to.key("outline", &mut coast.outline, "island, islands, ring, lakes, river or none");
    to.key_or_auto("land", &mut coast.land, 0.0, "share above water");
    to.key("ruggedness", &mut coast.ruggedness, "0 smooth shore, 1 deep bays");
    to.key("beach", &mut coast.beach, "width in metres");
    to.key("shelf", &mut coast.shelf, "width of the shallows in metres");

    to.section("relief");
    let relief = &mut recipe.relief;
    to.key("form", &mut relief.form, "hills or cone");
    to.key("steepness", &mut relief.steepness, "0.1 plains, 1 hills, 2 mountains");
    to.key("lowland", &mut relief.lowland, "share of the land that stays gentle");
    to.key("inland", &mut relief.inland, "0 hills anywhere, 1 hills far from water");
    to.key("plateau", &mut relief.plateau, "share of the land cut off level at the top");

    to.section("rivers");
    let erosion = &mut recipe.erosion;
    to.key("erosion", &mut erosion.amount, "0 raw fractal, 1 deep valleys");
    to.key("slope_limit", &mut erosion.slope_limit, "steepest hillside in degrees");
    to.key("valley_floor", &mut erosion.valley_floor, "0 V-shaped, 1 broad and flat");
    to.key("rounding", &mut erosion.rounding, "0 sharp ridges, 1 rolling hills");
}

pub(super) fn pad(pad: &mut Pad, to: &mut impl Visitor) {
    to.key("x", &mut pad.x, "metres east");
    to.key("y", &mut pad.y, "metres north");
    to.key("radius", &mut pad.radius, "metres");
    to.key_or_auto("height", &mut pad.height, 0.0, "metres");
}

pub(super) fn source_kind(kind: &mut Option<SourceKind>, to: &mut impl Visitor) {
    to.key_or_auto("from_as", kind, SourceKind::Sketch, "sketch or terrain");
}

pub(super) fn input_file(file: &mut InputFile, to: &mut impl Visitor) {
    to.key("file", &mut file.path, "from this recipe's folder");
    let mut checksum = file.checksum.map(Checksum);
    to.key_or_auto(
        "checksum",
        &mut checksum,
        Checksum(0),
        "delete this line to accept a changed file",
    );
    file.checksum = checksum.map(|checksum| checksum.0);
    let options = &mut file.options;
    to.key_or_auto("in_format", &mut options.format, Format::R32, "what the file holds");
    to.key_or_auto("in_size", &mut options.size, (0, 0), "WIDTHxHEIGHT, if it has no header");
    to.key_or_auto("in_range", &mut options.range, Span::OPENSIM, "heights of black and white");
    to.key_or_auto("byte_order", &mut options.byte_order, ByteOrder::Little, "little or big");
    to.key_or_auto(
        "region",
        &mut options.region,
        String::new(),
        "which one, in an archive of several",
    );
}
