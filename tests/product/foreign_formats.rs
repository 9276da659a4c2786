//! Files from other tools.

use std::{fs, io::Cursor};

use simterra::{
    Choice, Heightmap, Preset,
    format::{self, Format, ReadOptions},
};

use crate::support::*;

fn bumps(x: usize, y: usize) -> f32 {
    let (x, y) = (x as f32, y as f32);
    30.0 + x / 2.0 + y / 4.0 + 4.0 * (x / 3.0).sin() * (y / 2.0).cos()
}

fn swapped(bytes: &[u8], size: usize) -> Vec<u8> {
    bytes.chunks(size).flat_map(|sample| sample.iter().rev().copied()).collect()
}

#[test]
fn every_kind_of_picture_means_what_it_means_to_opensim() {
    let pictures = fixture("other-tools").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pictures: Vec<_> = pictures
        .filter(|path| path.file_name().unwrap().to_str().unwrap().starts_with("blocks"))
        .collect();
    assert_eq!(pictures.len(), 10);
    for path in pictures {
        let terrain = read(&path);
        for (at, expected) in [([20, 3], 128.0), ([3, 28], 64.0), ([3, 3], 25.6)] {
            assert!(
                (terrain.heights()[at] - expected).abs() < 0.6,
                "{}: {}",
                path.display(),
                terrain.heights()[at]
            );
        }
    }
}

#[test]
fn elevation_data_keeps_its_metres_its_cell_size_and_its_way_up() {
    // A thousandth of a degree at 45 degrees north, and ten survey feet.
    for (name, cell, precision) in [
        ("bumps.asc", (1.0, 1.0), 0.006),
        ("degrees.tif", (78.847, 111.132), 0.006),
        ("feet.tif", (3.048, 3.048), 0.51),
    ] {
        let file =
            format::read(fixture(&format!("other-tools/{name}")), &ReadOptions::default()).unwrap();
        let found = file.cell_size.unwrap();
        assert!(
            (found.0 - cell.0).abs() < 0.01 && (found.1 - cell.1).abs() < 0.01,
            "{name}: {found:?}"
        );
        assert!(file.notes[0].starts_with("Filled 1 "));
        for ((y, x), height) in file.heightmap.heights().indexed_iter() {
            assert!(
                (height - bumps(x, y)).abs() < if (x, y) == (3, 4) { 0.7 } else { precision },
                "{name} at {x},{y}"
            );
        }
    }
}

#[test]
fn an_srtm_tile_takes_its_latitude_from_its_name() {
    let metres = |index: i16| if index == 500 { i16::MIN } else { 1000 - index / 121 };
    let file = decode(
        &(0..121 * 121).flat_map(|index| metres(index).to_be_bytes()).collect::<Vec<_>>(),
        "s60w010.HGT",
    )
    .unwrap();
    assert_eq!(
        (file.heightmap.heights()[[120, 0]], file.heightmap.extremes()),
        (1000.0, (880.0, 1000.0))
    );
    let (east, north) = file.cell_size.unwrap();
    assert!((east / north - 59.5f32.to_radians().cos()).abs() < 0.002);
}

#[test]
fn an_asc_reads_the_same_however_it_was_saved() {
    let text = fs::read_to_string(fixture("other-tools/bumps.asc")).unwrap();
    let mut variants = as_people_save_it(&text);
    let retyped = [
        text.to_uppercase(),
        text.replace(' ', "\t"),
        text.replace('.', ","),
        text.replace(' ', "   ").replace('\n', " \n\n"),
        text.trim_end().into(),
    ];
    variants.extend(retyped.map(String::into_bytes));
    for bytes in variants {
        assert_eq!(
            decode(&bytes, "grid.txt").unwrap().heightmap,
            read(fixture("other-tools/bumps.asc"))
        );
    }
    let error =
        decode(text.replacen("-9999.00", "oops", 1).as_bytes(), "a.asc").unwrap_err().to_string();
    assert!(error.starts_with("line 32: \"oops\""), "{error}");
}

#[test]
fn a_raw_is_told_by_its_length_and_values() {
    for terrain in [
        marker(),
        land(Preset::Island, 1, |_| ()),
        land(Preset::Plains, 1, |_| ()),
        rolling(257, 257),
        rolling(512, 512),
    ] {
        let (floats, words) = (encode(&terrain, Format::R32), encode(&terrain, Format::R16));
        let variants = [
            (swapped(&floats, 4), Format::R32),
            (floats, Format::R32),
            (swapped(&words, 2), Format::R16),
            (words, Format::R16),
        ];
        for (bytes, format) in
            variants.into_iter().chain([(encode(&terrain, Format::LindenRaw), Format::LindenRaw)])
        {
            let file = decode(&bytes, "LAND.RAW").unwrap();
            assert!(
                file.format == format && largest_difference(&file.heightmap, &terrain) < 0.05,
                "{format}"
            );
            assert_eq!(
                file.notes.is_empty(),
                format == Format::LindenRaw,
                "a guess is never silent"
            );
        }
    }
}

#[test]
fn content_wins_over_the_name() {
    for format in [Format::Png, Format::Terragen, Format::Oar] {
        for name in ["a.raw", "a.r32", "a.jpg", "a"] {
            assert_eq!(decode(&encode(&marker(), format), name).unwrap().format, format);
        }
    }
    // This first height begins with the three bytes that mark gzip.
    let lookalike =
        Heightmap::from_fn(256, 256, |_, _| f32::from_le_bytes([0x1F, 0x8B, 8, 0x42])).unwrap();
    assert_eq!(decode(&encode(&lookalike, Format::R32), "a.r32").unwrap().heightmap, lookalike);
}

#[test]
fn an_ambiguous_file_names_the_flag_that_settles_it() {
    // The second holds as many samples as a square, and the last as many bytes as square floats.
    for (width, height, name, format) in [
        (512, 256, "a.r32", Format::R32),
        (1024, 256, "a.r32", Format::R32),
        (300, 200, "a.raw", Format::LindenRaw),
        (512, 256, "a.raw", Format::R16),
    ] {
        let (terrain, mut options) = (rolling(width, height), ReadOptions::default());
        let bytes = encode(&terrain, format);
        let error = decode(&bytes, name).unwrap_err().to_string();
        assert!(
            error.contains(&format!("--in-size {width}x{height}")),
            "{}: {error}",
            format.name()
        );
        options.size = Some((width, height));
        assert!(
            largest_difference(
                &format::read_from(Cursor::new(bytes), name, &options).unwrap().heightmap,
                &terrain
            ) < 0.05
        );
    }
    assert!(
        decode(&[0x34, 0x12].repeat(65536), "level.r16")
            .unwrap_err()
            .to_string()
            .contains("--byte-order")
    );
}

#[test]
fn an_archive_of_several_regions_lists_them_and_lets_one_be_picked() {
    let (desk, long_name) = (Desk::new(), "Long ".repeat(30));
    let long_path = format!("regions/2_1_L/terrains/{long_name}.r32");
    desk.put("two.oar", archive(&[
        (&long_path, &encode(&rolling(512, 512), Format::R32)),
        ("assets/x.jp2", b"texture"),
        ("regions/1_1_Home/terrains/Home.r32", &encode(&marker(), Format::R32)),
        ("regions/1_1_Home/settings/Home.xml", b"<RegionSettings><Terrain><WaterHeight>17</WaterHeight></Terrain></RegionSettings>"),
        ("archive.xml", b"<archive major_version=\"1\" minor_version=\"0\"/>"),
    ]));
    desk.fails("convert two.oar -o a.r32", 1, &["Home", &long_name, "--region"]);
    desk.fails("convert two.oar --region Away -o a.r32", 2, &["Away", "Home"]);
    assert_eq!(desk.json("convert two.oar --region home -o a.r32")["water"], 17);
    desk.ok("convert two.oar --region 2 -o b.r32");
    assert_eq!((desk.terrain("a.r32"), desk.terrain("b.r32")), (marker(), rolling(512, 512)));
}

#[test]
fn a_square_that_is_level_but_for_one_edge_is_still_a_square() {
    for (rows, turns) in
        [1, 2, 3, 9, 40].into_iter().flat_map(|rows| (0..4).map(move |turns| (rows, turns)))
    {
        let shelf = Heightmap::from_fn(256, 256, |x, y| {
            8.0 + (y + rows).saturating_sub(255) as f32 * (1.0 + x as f32 / 900.0)
        })
        .unwrap()
        .rotated(turns);
        assert_eq!(decode(&encode(&shelf, Format::R32), "a.r32").unwrap().heightmap, shelf);
    }
}
