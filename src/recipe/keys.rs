//! The keys of a recipe, with their ranges and help. This is the one list of them.

use super::{
    Fate, InputFile, KeptBuilds, KeptTextures, Pad, PresentLand, Recipe, RoadSurface, Sides,
    SourceKind, StreetSides, Stroke,
    idle::IdleRules,
    key::{Key, Visitor, key},
    value::{Checksum, Value},
};
use crate::{
    Engine, Span,
    format::{ByteOrder, Format, HeightUnit},
    heightmap::MAX_SLOPES,
    opensim::{GROUND_RANGE, REGION_UNIT, Species},
};

/// The newest. A changed algorithm needs a new version, and the code of the old one must stay.
pub(crate) const VERSION: u32 = 3;
pub(super) const PAD_SECTION: &str = "pad";
pub(super) const EDIT_SECTION: &str = "edit";
pub(super) const KEPT_BUILDS_SECTION: &str = "keep_builds";
pub(super) const REGION_SECTION: &str = "region";
pub(super) const KEPT_LAND_SECTION: &str = "keep_land";
pub(super) const LOCKED_SECTION: &str = "locked_ground";
pub(super) const KEPT_TEXTURES_SECTION: &str = "kept_textures";
pub(crate) const DRESSING_SECTION: &str = "dressing";
pub(super) const SOURCE_SECTION: &str = "source";
const READER_HELP: &str = "reads the file as that recipe version did, faults and all";

/// The settings that every recipe has.
#[rustfmt::skip]
pub(super) fn settings(recipe: &mut Recipe, to: &mut impl Visitor) {
    let idle = IdleRules::of(recipe);
    // Sliders reach from the water to well above what land of this size has by itself.
    let water = if GROUND_RANGE.contains(&recipe.water) { recipe.water.round() } else { 0.0 };
    let tall = (120.0 * (recipe.size as f32 / REGION_UNIT as f32).sqrt()).round();

    to.key(&mut recipe.preset, key("preset", "Preset", "only supplies the keys that are missing below").of_the_region()
        .flag("NAME", "The kind of land [default: island]").common());
    to.key(&mut recipe.seed, key("seed", "Seed", "another number gives other land of the same kind").of_the_region()
        .flag("N", "The same number gives the same land [default: a new one]").common());
    to.key(&mut recipe.size, key("size", "Size", "metres: 256, 512, 768 ... 4096").of_the_region()
        .flag("METRES", "A region's side: 256, 512, 768 ... 4096 [default: 256]").common());
    to.key(&mut recipe.water, key("water", "Water level", "water level in metres").metres(GROUND_RANGE).usually(0.0..=100.0).rank(5).of_the_region()
        .flag("METRES", "The water level [default: 20]"));
    to.key_or_auto(&mut recipe.min_height, 0.0, key("min_height", "Sea floor", "deepest point in metres").metres(GROUND_RANGE).usually((water - 30.0).min(0.0)..=water - 1.0)
        .flag("METRES", "The deepest point [default: up to 12 m under the water]"));
    to.key_or_auto(&mut recipe.max_height, 0.0, key("max_height", "Height", "highest point in metres").metres(GROUND_RANGE).usually(water + 2.0..=water + tall).rank(2)
        .flag("METRES", "The highest point [default: what the slopes reach]").common());
    to.key(&mut recipe.smooth, key("smooth", "Smoothing", "smooths away bumps of this many metres").metres(0.0..=100.0).usually(0.0..=20.0)
        .flag("METRES", "Smooth away bumps of about this size"));
    to.key(&mut recipe.terraces, key("terraces", "Terraces", "number of level steps, or 0").within(0.0..=100.0).usually(0.0..=20.0)
        .flag("N", "Make the land climb in this many level steps"));
    to.key(&mut recipe.blend, key("blend", "Blend with neighbours", "metres over which a neighbour's ground fades out").metres(4.0..=4096.0).usually(4.0..=256.0).of_the_region().idle(&[idle.alone])
        .flag("METRES", "How far a neighbour's ground reaches into the new region [default: 64]"));
    to.key_or_auto(&mut recipe.max_slope, 0.0, key("max_slope", "Steepest slope", "no land is steeper, in degrees").degrees(MAX_SLOPES).since(2).of_the_region()
        .flag("DEGREES", "Ease any land that is steeper than this"));
    to.key(&mut recipe.strict_slope, key("strict_slope", "Strict steepest slope", "corrects easing that misses the steepest slope, or leaves spikes").since(3).of_the_region().idle(&[idle.any_slope])
        .flag("BOOL", "Correct easing that misses the steepest slope, or leaves spikes [default: on with --max-slope]"));
    to.key(&mut recipe.protect, key("protect", "Protect sites and borders", "pads, levelled sites, roads and borders resist later edits").since(3).of_the_region()
        .flag("BOOL", "Make pads, levelled sites, roads and borders resist a recipe's later edits"));

    to.section("engine");
    let engine = &mut recipe.engine;
    to.key(&mut engine.kind, key("kind", "Fractal", "diamond-square, midpoint, noise or ridged").idle(&[idle.file])
        .flag("NAME", "The fractal that the land is made from [default: diamond-square]").named("engine"));
    to.key(&mut engine.interpolation, key("interpolation", "Interpolation", "diamond-square: cubic or linear").idle(&[idle.file, idle.not_diamond_square])
        .flag("HOW", "For diamond-square [default: cubic]"));
    to.key(&mut engine.roughness, key("roughness", "Roughness", "diamond-square: 0.4 smooth, 0.7 craggy").amount().idle(&[idle.file, idle.not_diamond_square])
        .flag("R", "For diamond-square: 0.4 is smooth and 0.7 craggy [default: 0.55]"));
    to.key(&mut engine.octaves, key("octaves", "Octaves", "noise, ridged: layers of detail").within(Engine::OCTAVES).idle(&[idle.file, idle.not_noise])
        .flag("N", "For noise and ridged: layers of ever finer detail [default: 8]"));
    to.key(&mut engine.falloff, key("falloff", "Falloff", "noise, ridged: 0.4 smooth, 0.7 craggy").amount().idle(&[idle.file, idle.not_noise])
        .flag("SHARE", "For noise and ridged: each layer's share of the last one's strength [default: 0.5]"));
    to.key_or_auto(&mut engine.feature_size, 0.0, key("feature_size", "Feature width", "width of the largest features in metres").metres(Engine::FEATURE_SIZE).usually(8.0..=recipe.size as f32).idle(&[idle.file])
        .flag("METRES", "The width of the largest features [default: to suit the size]"));
    to.key(&mut engine.warp, key("warp", "Warp", "0 to 1: bends the ground into folds").amount().idle(&[idle.file])
        .flag("AMOUNT", "Bend the ground into folds, from 0 to 1 [default: 0]"));

    to.section("coast");
    let coast = &mut recipe.coast;
    let most_land = coast.most_land();
    to.key(&mut coast.outline, key("outline", "Outline", "the plan of land and water, or none").idle(&[idle.file]));
    to.key_or_auto(&mut coast.land, 0.0, key("land", "Land", "share above water").share(0.01..=1.0).usually(0.05..=most_land).rank(1)
        .flag("SHARE", "How much of the area is above water, such as 0.6").common());
    to.key(&mut coast.ruggedness, key("ruggedness", "Ruggedness", "0 smooth shore, 1 deep bays").amount().rank(3).idle(&[idle.file, idle.bare, idle.only_a_river]));
    to.key(&mut coast.beach, key("beach", "Beaches", "width in metres").metres(1.0..=100.0).usually(1.0..=40.0).idle(&[idle.file, idle.bare]));
    to.key(&mut coast.shelf, key("shelf", "Shallows", "width of the shallows in metres").metres(4.0..=500.0).usually(4.0..=120.0).idle(&[idle.file, idle.bare]));
    to.key_or_auto(&mut coast.sea, Sides::NONE, key("sea", "Sea", "open water: all, none, or sides such as north,east").since(2).idle(&[idle.bare])
        .flag("SIDES", "The sides that are open water, such as north,east; or all, or none").common());
    to.key(&mut coast.cliffs, key("cliffs", "Cliffs", "0 beaches, 1 cliffs on every exposed shore").amount().since(2).idle(&[idle.bare, idle.upland])
        .flag("AMOUNT", "From 0 to 1: cliffs on exposed shores"));

    to.section("relief");
    let relief = &mut recipe.relief;
    to.key(&mut relief.form, key("form", "Form", "hills or cone").idle(&[idle.file, idle.bare, idle.landform]));
    to.key(&mut relief.steepness, key("steepness", "Steepness", "0.1 plains, 1 hills, 2 mountains").within(0.01..=4.0).idle(&[idle.file, idle.bare]));
    to.key(&mut relief.lowland, key("lowland", "Lowland", "share of the land that stays gentle").share(0.0..=0.95).idle(&[idle.file, idle.bare]));
    to.key(&mut relief.inland, key("inland", "Hills inland", "0 hills anywhere, 1 hills far from water").amount().idle(&[idle.file, idle.bare]));
    to.key(&mut relief.plateau, key("plateau", "Plateau", "share of the land cut off level at the top").share(0.0..=0.9).idle(&[idle.file, idle.bare]));

    to.section("rivers");
    let erosion = &mut recipe.erosion;
    to.key(&mut erosion.amount, key("erosion", "Valleys", "0 raw fractal, 1 deep valleys").amount().rank(4)
        .flag("AMOUNT", "From 0, raw fractal ground, to 1, deep valleys"));
    to.key(&mut erosion.slope_limit, key("slope_limit", "Slope limit", "steepest hillside in degrees").degrees(5.0..=80.0).idle(&[idle.keeps_its_slopes]).or_try("max_slope")
        .flag("DEGREES", "The steepest hillside that erosion leaves"));
    to.key(&mut erosion.valley_floor, key("valley_floor", "Flat floors", "0 V-shaped, 1 broad and flat").amount().idle(&[idle.file, idle.bare, idle.uneroded, idle.narrow_valleys]));
    to.key(&mut erosion.rounding, key("rounding", "Rounding", "0 sharp ridges, 1 rolling hills").amount().idle(&[idle.uneroded]));
    to.key(&mut erosion.streams, key("streams", "Creeks", "0 none, 1 many that run far inland").amount().since(2).idle(&[idle.bare, idle.low_ring])
        .flag("AMOUNT", "From 0 to 1: creeks that run inland"));

    to.section("rock");
    let rock = &mut recipe.rock;
    to.key(&mut rock.strata, key("strata", "Rock beds", "0 none, 1 bold ledges").amount().since(2).idle(&[idle.bare, idle.too_flat])
        .flag("AMOUNT", "From 0 to 1: how strongly beds of rock show"));
    to.key(&mut rock.beds, key("beds", "Beds lie", "level, tilted or folded").since(2).idle(&[idle.bare, idle.too_flat, idle.no_beds]));

    to.section(DRESSING_SECTION);
    let dressing = &mut recipe.dressing;
    to.key(&mut dressing.climate, key("climate", "Climate", "tropical, temperate, alpine, desert, winter or none").since(3).of_the_region()
        .flag("NAME", "Add ground textures, plants, rocks and a landing point [default: none]").common());
    to.key(&mut dressing.trees, key("trees", "Trees", "0 none, 1 forest").amount().since(3).of_the_region().idle(&[idle.undressed])
        .flag("AMOUNT", "From 0 to 1: how much grows [default: 0.5]"));
    to.key(&mut dressing.rocks, key("rocks", "Rocks", "0 none, 1 many").amount().since(3).of_the_region().idle(&[idle.undressed])
        .flag("AMOUNT", "From 0 to 1: how many rocks there are [default: 0.5]"));
    to.key_or_auto(&mut dressing.prims, 0, key("prims", "Prim budget", "the most objects in each 256 x 256 m").within(0.0..=1e6).usually(0.0..=3000.0).since(3).of_the_region().idle(&[idle.undressed])
        .flag("N", "The most objects in each 256 x 256 m [default: 1500, or fewer above 1280 m]"));
    to.key_or_auto(&mut dressing.landing, [0.0; 2], key("landing", "Landing point", "metres east and north").since(3).idle(&[idle.undressed])
        .flag("X,Y", "Where visitors arrive [default: the best place]"));
    to.key_or_auto(&mut dressing.facing, 0.0, key("facing", "Visitors face", "degrees clockwise from north").degrees(0.0..=360.0).since(3).idle(&[idle.undressed])
        .flag("DEGREES", "The way that they face, clockwise from north [default: the best view]"));
    to.key_or_auto(&mut dressing.sand_line, 0.0, key("sand_line", "Sand line", "height at which the shore gives way to grass").metres(GROUND_RANGE).usually(water - 4.0..=water + 10.0).since(3).idle(&[idle.undressed, idle.own_textures])
        .flag("METRES", "The height at which the shore gives way to grass [default: to suit the land]"));
    to.key_or_auto(&mut dressing.rock_line, 0.0, key("rock_line", "Rock line", "height at which rocky ground takes over").metres(GROUND_RANGE).usually(water + 12.0..=water + tall).since(3).idle(&[idle.undressed, idle.own_textures])
        .flag("METRES", "The height at which rocky ground takes over [default: to suit the land]"));
    to.key(&mut dressing.own_textures, key("own_textures", "Keep my ground textures", "the region keeps the four that it has").since(3).of_the_region().idle(&[idle.undressed])
        .flag("BOOL", "Leave the region's ground textures as they are"));
}

pub(super) fn pad(pad: &mut Pad, to: &mut impl Visitor) {
    to.key(&mut pad.x, key("x", "East", "metres east"));
    to.key(&mut pad.y, key("y", "North", "metres north"));
    to.key(&mut pad.radius, key("radius", "Radius", "metres"));
    to.key_or_auto(&mut pad.height, 0.0, key("height", "Height", "metres"));
}

/// An edit's keys. With `only_given`, those that it leaves out are skipped.
#[rustfmt::skip]
pub(super) fn stroke(stroke: &mut Stroke, only_given: bool, to: &mut impl Visitor) {
    fn optional<T: Value + Clone>(setting: &mut Option<T>, blank: T, key: Key, only_given: bool, to: &mut impl Visitor) {
        if setting.is_some() || !only_given {
            to.key_or_auto(setting, blank, key);
        }
    }
    to.key(&mut stroke.tool, key("tool", "Tool", ""));
    to.key(&mut stroke.points, key("points", "Points", ""));
    let (width, numbers) = (stroke.tool.width_key(), stroke.tool.numbers());
    if !only_given {
        stroke.width = stroke.tool.usual_width().unwrap_or(stroke.width);
    }
    if width.is_some() || !only_given {
        to.key(&mut stroke.width, width.unwrap_or(key("width", "", "")));
    }
    for (name, number) in stroke.numbers_mut() {
        let help = numbers.iter().find(|(key, _)| key.name == name).map_or("", |(key, _)| key.help);
        optional(number, 0.0, key(name, "", help), only_given, to);
    }
    optional(&mut stroke.species, Species::Oak, key("species", "Species", "what it plants"), only_given, to);
    optional(&mut stroke.surface, RoadSurface::None, key("surface", "Surface", "none, path, gravel or paved"), only_given, to);
    optional(&mut stroke.plots, [0.0; 2], key("plots", "Plots", "frontage and depth, in metres"), only_given, to);
    optional(&mut stroke.sides, StreetSides::Both, key("sides", "Sides", "both, left or right"), only_given, to);
    // A plot may be called "auto".
    if stroke.name.is_some() || !only_given {
        to.key(&mut stroke.name, key("name", "Name", ""));
    }
    let switches = [
        (&mut stroke.dry, key("dry", "Dry", "stays above the water, unless it has a height")),
        (&mut stroke.find_way, key("find_way", "Find a way", "winds between its points to keep its grade")),
    ];
    switches.into_iter().filter(|(is_on, _)| **is_on || !only_given).for_each(|(is_on, key)| to.key(is_on, key));
}

pub(super) fn source(recipe: &mut Recipe, to: &mut impl Visitor) {
    let help = "sketch, map, ink or terrain";
    to.key_or_auto(&mut recipe.source_kind, SourceKind::Sketch, key("from_as", "Taken as", help));
    let help = "takes the heights exactly as read";
    to.key(&mut recipe.source_as_it_is, key("as_it_is", "As it is", help).since(3));
    let help = "it is the region's present ground, so its borders stay";
    to.key(&mut recipe.source_is_own_ground, key("own_ground", "Own ground", help).since(3));
    let help = "makes a scale model, with a sea bed and fine detail";
    to.key(&mut recipe.source_is_a_real_place, key("real_place", "Real place", help).since(3));
    let help = "a real place's hills are so many times as tall";
    to.key(&mut recipe.source_exaggeration, key("exaggerate", "Height", help).since(3));
    let help = "a wide drawing is not squeezed";
    to.key(&mut recipe.source_keeps_its_shape, key("keep_shape", "Keep its shape", help).since(3));
}

pub(super) fn kept_builds(kept: &mut KeptBuilds, to: &mut impl Visitor) {
    file_and_checksum(&mut kept.archive, to);
    region(&mut kept.archive, to);
    to.key(
        &mut kept.released,
        key("release", "Released", "the ids of builds whose ground may change"),
    );
    let help = "the water level may differ from the archive's";
    to.key(&mut kept.own_water, key("own_water", "Own water", help).since(3));
    to.key(&mut kept.archive.options.rules, key("reader", "Reader", READER_HELP).since(3));
}

/// One `[[region]]`, as it is written.
#[derive(Default)]
pub(super) struct RegionKeys {
    pub(super) at: [u32; 2],
    pub(super) size: usize,
    pub(super) name: Option<String>,
    pub(super) fate: Option<Fate>,
    pub(super) present: Option<PresentLand>,
}

/// With `only_given`, the keys that it leaves out are skipped. There may be thousands, so few have a comment.
pub(super) fn estate_region(region: &mut RegionKeys, only_given: bool, to: &mut impl Visitor) {
    to.key(&mut region.at, key("at", "Location", ""));
    to.key(&mut region.size, key("size", "Size", ""));
    if region.name.is_some() || !only_given {
        to.key(&mut region.name, key("name", "Name", ""));
    }
    to.key_or_auto(&mut region.fate, Fate::Kept, key("land", "Land", "kept, remade or added"));
    let Some(PresentLand { file, released, .. }) = &mut region.present else { return };
    if file.checksum.is_some() || !only_given {
        file_and_checksum(file, to);
    } else {
        to.key(&mut file.path, key("file", "File", ""));
    }
    if file.options.region.is_some() || !only_given {
        self::region(file, to);
    }
    if !released.is_empty() || !only_given {
        to.key(released, key("release", "Released", "the ids of builds whose ground may change"));
    }
}

pub(super) fn kept_land(at: &mut [u32; 2], to: &mut impl Visitor) {
    to.key(at, key("keep_at", "Place", "metres east and north to its corner"));
}

#[rustfmt::skip]
pub(super) fn kept_textures(KeptTextures { heights, ids }: &mut KeptTextures, to: &mut impl Visitor) {
    to.key(&mut heights.low, key("low", "Low", "the kept regions' texture heights, which new ones take too"));
    to.key(&mut heights.range, key("high", "High", ""));
    to.key_or_auto(ids, Default::default(), key("ids", "Textures", ""));
}

#[rustfmt::skip]
pub(super) fn offset(metres: &mut Option<i32>, to: &mut impl Visitor) {
    to.key_or_auto(metres, 0, key("offset", "Offset", "metres east or north, from our corner to theirs").since(2));
}

#[rustfmt::skip]
fn file_and_checksum(file: &mut InputFile, to: &mut impl Visitor) {
    to.key(&mut file.path, key("file", "File", "from this recipe's folder"));
    let mut checksum = file.checksum.map(Checksum);
    to.key_or_auto(&mut checksum, Checksum(0), key("checksum", "Checksum", "delete this line to accept a changed file"));
    file.checksum = checksum.map(|checksum| checksum.0);
}

#[rustfmt::skip]
fn region(file: &mut InputFile, to: &mut impl Visitor) {
    to.key_or_auto(&mut file.options.region, String::new(), key("region", "Region", "which one, in an archive of several"));
}

#[rustfmt::skip]
pub(super) fn input_file(file: &mut InputFile, to: &mut impl Visitor) {
    file_and_checksum(file, to);
    let options = &mut file.options;
    to.key_or_auto(&mut options.format, Format::R32, key("in_format", "Format", "what the file holds"));
    to.key_or_auto(&mut options.size, (0, 0), key("in_size", "Size", "WIDTHxHEIGHT, if it has no header"));
    to.key_or_auto(&mut options.range, Span::OPENSIM, key("in_range", "Range", "heights of black and white"));
    to.key_or_auto(&mut options.byte_order, ByteOrder::Little, key("byte_order", "Byte order", "little or big"));
    to.key_or_auto(&mut options.unit, HeightUnit::Metres, key("in_unit", "Unit", "metres, feet or survey-feet").since(2));
    to.key(&mut options.rules, key("reader", "Reader", READER_HELP).since(2));
    to.key(&mut options.other_tiles, key("other_tiles", "Other tiles", "more files that are joined with it").since(3));
    region(file, to);
}
