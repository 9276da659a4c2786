use std::fs;

use simterra::{
    Flip, Heightmap, Preset,
    format::{self, Format, HeightUnit, ReadOptions},
};

use super::{desk_with, open, png, tells};
use crate::support::{decode, fixture, land, largest_difference, marker};

#[test]
fn every_type_tiling_and_compression_reads_as_gdal_reads_it() {
    let answers = fs::read_to_string(fixture("geotiff/gdal.txt")).unwrap();
    assert!(answers.lines().count() > 105);
    for (checksum, name) in answers.lines().map(|line| line.split_once(' ').unwrap()) {
        let north_first = open(&format!("geotiff/{name}")).heightmap.flipped(Flip::NorthSouth);
        let bytes: Vec<u8> =
            north_first.heights().iter().flat_map(|height| height.to_le_bytes()).collect();
        assert_eq!(format!("{:08x}", crc32fast::hash(&bytes)), checksum, "{name}");
    }
}

#[test]
fn one_ground_reads_the_same_however_it_was_saved() {
    let truth = open("brought/zstd.tif").heightmap;
    for (name, precision, cell, words) in [
        ("terrain-rgb.png", 0.051, None, "Terrain-RGB"),
        ("terrarium.png", 0.005, None, "Terrarium"),
        ("feet.tif", 1e-4, Some(3.048), "feet"),
        ("feet-on-metres.tif", 1e-4, Some(10.0), "feet"),
        ("scaled.tif", 0.051, Some(10.0), "scale"),
        ("masked.tif", 0.51, Some(10.0), "Filled 4096"),
        ("alpha.tif", 0.51, Some(10.0), "Filled 4096"),
        ("undeclared-nodata.tif", 0.51, Some(10.0), "Filled 4096"),
        ("sparse.tif", 0.51, Some(10.0), "Filled 4096"),
    ] {
        let file = open(&format!("brought/{name}"));
        assert!(tells(&file, words), "{name}: {:?}", file.notes);
        assert_eq!(file.cell_size.map(|cell| (cell.0 * 1000.0).round() / 1000.0), cell, "{name}");
        for ((y, x), height) in file.heightmap.heights().indexed_iter() {
            let is_hole = words.starts_with("Filled") && x < 64 && y >= 192;
            let is_right = if is_hole {
                (100.0..=300.0).contains(height)
            } else {
                (height - truth.heights()[[y, x]]).abs() < precision
            };
            assert!(is_right, "{name} has {height} at {x},{y}");
        }
    }
}

#[test]
fn a_geotiff_may_tell_its_unit_its_place_and_its_hole_in_many_ways() {
    let truth = open("other-tools/bumps.asc").heightmap;
    for (name, cell) in [
        ("survey-feet", (3.048, 3.048)),
        ("feet", (3.048, 3.048)),
        ("unnamed-degrees", (78.847, 111.132)),
        // At 60 degrees north, Mercator's metre is half of one.
        ("mercator", (10.0, 10.0)),
    ]
    .into_iter()
    .chain(
        ["scaled", "undeclared", "bands", "white-is-zero", "masked", "alpha", "overviews"]
            .map(|name| (name, (10.0, 10.0))),
    ) {
        let file = open(&format!("other-tools/survey-{name}.tif"));
        let found = file.cell_size.unwrap();
        assert!(
            (found.0 - cell.0).abs() < 0.01 && (found.1 - cell.1).abs() < 0.01,
            "{name}: {found:?}"
        );
        assert!(
            largest_difference(&file.heightmap, &truth) < 0.002 && tells(&file, "Filled 1 "),
            "{name}: {:?}",
            file.notes
        );
    }
}

#[test]
fn a_unit_that_is_not_recorded_is_told_of_and_can_be_given() {
    let assumed = open("other-tools/feet.tif");
    assert!(
        tells(&assumed, "--in-unit feet") && !tells(&open("other-tools/degrees.tif"), "--in-unit")
    );
    let mut options = ReadOptions::default();
    options.unit = Some(HeightUnit::Feet);
    for name in ["other-tools/feet.tif", "other-tools/bumps.asc"] {
        let told = format::read(fixture(name), &options).unwrap();
        assert!(
            (told.heightmap.extremes().1 - 0.3048 * open(name).heightmap.extremes().1).abs() < 1e-4
                && !tells(&told, "--in-unit")
        );
    }
}

#[test]
fn what_cannot_be_decoded_is_refused_by_its_name() {
    let desk = desk_with(&["lerc.tif"]);
    desk.fails("convert lerc.tif -o a.r32", 1, &["LERC", "gdal_translate"]);
    assert!(!desk.run("inspect lerc.tif").out.contains("damaged"));
}

#[test]
fn packed_colours_are_told_by_the_evidence_at_any_height_and_steepness() {
    let truth = open("other-tools/bumps.asc").heightmap;
    for (name, format) in [("terrain-rgb", Format::TerrainRgb), ("terrarium", Format::Terrarium)] {
        for extension in ["png", "webp"] {
            let file = open(&format!("other-tools/bumps-{name}.{extension}"));
            assert!(
                file.format == format && largest_difference(&file.heightmap, &truth) < 0.06,
                "{name}.{extension}"
            );
        }
        let ground = land(Preset::Mountains, 3, |_| ());
        for (base, times) in
            [(-20.0, 0.2), (-60.0, 3.0), (900.0, 1.0), (2800.0, 20.0), (-1500.0, 120.0)]
        {
            let metres = |x, y: usize| base + times * f64::from(ground.heights()[[255 - y, x]]);
            let code = |metres: f64| {
                (if format == Format::Terrarium {
                    (metres + 32768.0) * 256.0
                } else {
                    (metres + 10000.0) * 10.0
                })
                .round() as u32
            };
            let file =
                decode(&png(256, |x, y| (code(metres(x, y)) << 8 | 255).to_be_bytes()), "tile.png")
                    .unwrap();
            assert_eq!(file.format, format, "{base} {times}");
            assert!((f64::from(file.heightmap.heights()[[255, 7]]) - metres(7, 0)).abs() < 0.06);
        }
    }
    assert_eq!(open("other-tools/lossy.webp").format, Format::WebP);
    let desk = desk_with(&["terrarium.png"]);
    assert!(desk.json("inspect terrarium.png --in-format png")["max"].as_f64().unwrap() <= 128.0);
    desk.fails(
        &format!(
            "convert '{}' --in-format terrarium -o a.r32",
            fixture("other-tools/lossy.webp").display()
        ),
        1,
        &["exact colours"],
    );
}

#[test]
fn ordinary_pictures_are_not_taken_for_packed_colours() {
    let desk = desk_with(&["blue-green.png", "pure-blue-green.png"]);
    desk.ok("generate --preset hills --seed 1 -o a.r32 --preview map.png");
    desk.ok("preview a.r32 --style slope -o slope.png");
    let ground = desk.terrain("a.r32");
    let shade = |x, y| (3.0 * ground.heights()[[y, x]]) as u8;
    desk.put(
        "grey.png",
        png(256, |x, y| [shade(x, y) + 40, shade(x, y) + 40, shade(x, y) + 40, 255]),
    );
    desk.put("tinted.png", png(256, |x, y| [100 + shade(x, y) / 4, shade(x, y), 50, 255]));
    desk.put("green.png", png(256, |x, y| [0, shade(x, y), 0, 255]));
    for name in ["blue-green", "pure-blue-green", "map", "slope", "grey", "tinted", "green"] {
        assert_eq!(desk.json(&format!("inspect {name}.png"))["format"], "png", "{name}");
    }
}

#[test]
fn opensims_own_tiff_is_told_from_other_floats() {
    let saved = |terrain: &Heightmap, value: &dyn Fn(f32) -> f32| {
        let mut bytes = std::io::Cursor::new(Vec::new());
        let values: Vec<f32> = terrain.heights().iter().map(|&height| value(height)).collect();
        tiff::encoder::TiffEncoder::new(&mut bytes)
            .unwrap()
            .write_image::<tiff::encoder::colortype::Gray32Float>(256, 256, &values)
            .unwrap();
        decode(bytes.get_ref(), "a.tif").unwrap()
    };
    let own = saved(&marker(), &|height| (height + 256.0) / 4096.0);
    assert!(
        own.format == Format::OpenSimTiff && largest_difference(&own.heightmap, &marker()) < 1e-3
    );
    assert_eq!(saved(&marker(), &|height| (height - 10.0) / 70.0).format, Format::Tiff);
    assert_eq!(saved(&marker(), &|height| height).heightmap, marker().flipped(Flip::NorthSouth));
}
