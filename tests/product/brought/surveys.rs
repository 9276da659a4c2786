//! The formats of surveys and terrain editors.

use std::{env, fs, path::PathBuf};

use simterra::{
    Flip, Heightmap,
    format::{self, Format, ReadOptions},
};

use super::{open, tells};
use crate::support::*;

/// For a longer pass, give `SURVEYS` a folder that `scripts/make-surveys.sh` has filled.
#[test]
fn every_size_type_and_byte_order_reads_as_gdal_or_openexr_reads_it() {
    let folder = env::var_os("SURVEYS").map_or_else(|| fixture("surveys"), PathBuf::from);
    let answers = fs::read_to_string(folder.join("answers.txt")).unwrap();
    assert!(answers.lines().count() > 60);
    let fault = |line: &str| {
        let name = line.rsplit(' ').next().unwrap();
        let found = format::read(folder.join(name), &ReadOptions::default()).map(|file| {
            let bytes = encode(&file.heightmap.flipped(Flip::NorthSouth), Format::R32);
            let (east, north) = file.cell_size.unwrap_or_default();
            let (low, high) = file.heightmap.extremes();
            assert!((east - north).abs() < 1e-3 && low < high, "{name}");
            format!("{:08x} {} {name}", crc32fast::hash(&bytes), east.round())
        });
        (found.as_deref().ok() != Some(line)).then(|| format!("{line}: {found:?}\n"))
    };
    let faults: String = answers.lines().filter_map(fault).collect();
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn one_ground_reads_the_same_from_every_kind_of_download() {
    let truth = open("downloads/gridfloat.flt").heightmap;
    let (low, high) = truth.extremes();
    let summit = truth.heights().indexed_iter().find(|(_, height)| **height == high).unwrap().0;
    assert!((low, high) == (99.19, 164.51), "as GDAL has them: {low} {high}");
    assert!(summit.0 > 40 && summit.1 < 48, "the summit is in the north-west");
    for (name, precision, cell) in [
        ("gridfloat.hdr", 0.0, Some(5.0)),
        ("envi.bil", 1.5, Some(5.0)),
        ("points.xyz.gz", 0.006, Some(1.0)),
        ("four-tiles.zip", 0.006, Some(5.0)),
        ("usgs-dem.zip", 0.51, Some(30.0)),
        ("l3dt.hfz", 0.011, Some(5.0)),
        ("height.exr", 0.0, None),
    ] {
        let file = open(&format!("downloads/{name}"));
        let difference = largest_difference(&file.heightmap, &truth);
        assert!(difference <= precision, "{name}: {difference}");
        assert_eq!(file.cell_size, cell.map(|metres| (metres, metres)), "{name}");
        assert_eq!(tells(&file, "Filled 36"), name == "envi.bil", "{name}");
    }
}

#[test]
fn a_map_in_feet_gives_the_size_in_metres_and_a_doubt_about_the_heights() {
    let desk = Desk::new();
    desk.put_fixtures("downloads", &["state-plane.asc", "state-plane.prj"]);
    let said = desk.ok("convert state-plane.asc --keep-size -o a.r32").err;
    assert!(said.contains("293 x 244 m") && said.contains("--in-unit feet"), "{said}");
    let said = desk.ok("convert state-plane.asc --keep-size --in-unit survey-feet -o b.ter").err;
    let truth = open("downloads/gridfloat.flt").heightmap;
    assert!(
        !said.contains("does not say") && largest_difference(&desk.terrain("b.ter"), &truth) < 0.02
    );
}

/// A sheet's corners are not on its grid, so its profiles start at several rows. Fields touch, too.
#[test]
fn a_usgs_sheet_in_feet_has_ragged_profiles_and_either_length_of_header() {
    let real = |number: f64| format!("{:>24}", format!("{number:.15E}").replace('E', "D+"));
    let mut header = format!("{:150}{:6}{:6}{:6}{:360}{:6}{:6}{:6}", "", 1, 1, 10, "", 2, 1, 4);
    let corners = [(1005, 2010), (995, 2145), (1085, 2155), (1095, 2020)];
    header.extend(corners.map(|(east, north)| real(east.into()) + &real(north.into())));
    header += &format!(
        "{:72}{:6}{:>12}{:>12}{:>12}{:6}{:6}",
        "", 0, "3.0E+01", "3.0E+01", "1.0E+00", 1, 3
    );
    let profiles = [
        (2040, vec![100, 110, 120]),
        (2010, vec![90, -32767, 110, 120, 130]),
        (2070, vec![110, 120]),
    ];
    let profile = |(column, (south, heights)): (usize, &(i32, Vec<i32>))| {
        let place =
            [1020.0 + 30.0 * column as f64, f64::from(*south), 0.0, 0.0, 0.0].map(real).concat();
        let numbers: String = heights.iter().map(|height| format!("{height:6}")).collect();
        format!(
            "{:1024}",
            format!("{:6}{:6}{:6}{:6}{place}{numbers}", 1, column + 1, heights.len(), 1)
        )
    };
    let body: String = profiles.iter().enumerate().map(profile).collect();
    for head in [
        header.clone(),
        format!("{:1024}", header.clone() + "                     0 1 1 1   1"),
        header + "\r\n",
    ] {
        let file = decode((head + &body).as_bytes(), "sheet.dem").unwrap();
        let feet = |x: usize, y: usize| (file.heightmap.heights()[[y, x]] / 0.3048).round();
        assert_eq!([feet(0, 1), feet(1, 0), feet(1, 4), feet(2, 3)], [100.0, 90.0, 130.0, 120.0]);
        assert!(feet(1, 1) > 89.0 && tells(&file, "feet") && file.cell_size == Some((30.0, 30.0)));
    }
}

#[test]
fn a_tile_that_fails_its_checksum_is_refused_even_where_it_overhangs_the_picture() {
    let whole = fs::read(fixture("geotiff/Float32-DEFLATE-1.tif")).unwrap();
    let truth = decode(&whole, "a.tif").unwrap().heightmap;
    let mut refused = 0;
    // The tiles lie after the directory.
    for at in whole.len() / 2..whole.len() {
        let mut bytes = whole.clone();
        bytes[at] ^= 0x10;
        match decode(&bytes, "a.tif") {
            Ok(file) => assert!(file.heightmap == truth, "byte {at}"),
            Err(error) => refused += usize::from(error.to_string().contains("checksum")),
        }
    }
    assert!(refused > whole.len() / 3);
}

#[test]
fn land_beyond_opensims_heights_is_written_with_a_warning() {
    let desk = Desk::new();
    desk.put_terrain("a.r32", &Heightmap::new(rolling(256, 256).heights() * 1500.0).unwrap());
    for line in ["convert a.r32 -o b.r32", "generate --from a.r32 -o c.r32"] {
        assert!(desk.ok(&format!("{line} --quiet")).err.contains("physics stops"), "{line}");
    }
}

#[test]
fn a_folder_is_inspected_with_its_downloads_and_a_joined_estate_is_drawn() {
    let desk = Desk::new();
    desk.put_fixtures("downloads", &["usgs-dem.zip", "points.xyz.gz", "envi.bil", "envi.hdr"]);
    let reports = desk.json("inspect .");
    assert!(
        reports.as_array().unwrap().iter().map(|report| &report["width"]).eq(&[96; 3]),
        "{reports}"
    );
    for layout in ["3x2", "1x4", "4x1", "2x1", "2x2"] {
        desk.ok(&format!("estate --layout {layout} --at 9,9 --seed 1 --dir {layout}"));
        desk.ok(&format!("estate --join {layout} -o joined.r32 --force"));
        desk.ok("preview joined.r32 -o joined.png --force");
        let picture = desk.terrain("joined.png");
        assert_eq!(format!("{}x{}", picture.width() / 256, picture.height() / 256), layout);
    }
}
