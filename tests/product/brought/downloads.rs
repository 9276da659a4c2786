use simterra::format::Format;

use super::{open, tells};
use crate::support::{Desk, archive, decode, encode, gzip, marker, rolling, zip};

#[test]
fn a_download_is_read_as_it_arrives() {
    let tile = open("brought/N45E006.hgt.gz");
    let (east, north) = tile.cell_size.unwrap();
    assert_eq!((tile.format, tile.heightmap.extremes()), (Format::Hgt, (400.0, 650.0)));
    assert!((east / north - 45.5f32.to_radians().cos()).abs() < 0.004);
    assert_eq!(open("other-tools/bumps.asc.gz").heightmap, open("other-tools/bumps.asc").heightmap);
    let zipped = open("other-tools/bumps.zip");
    assert!(
        zipped.heightmap == open("other-tools/degrees.tif").heightmap
            && tells(&zipped, "degrees.tif")
    );

    let (r32, oar) = (encode(&marker(), Format::R32), encode(&marker(), Format::Oar));
    for (name, bytes) in [
        ("a.R32.GZ", gzip(&r32)),
        ("a.oar.gz", gzip(&oar)),
        ("a.tar.gz", oar.clone()),
        (
            "a.zip",
            zip(&[
                ("__MACOSX/._a.r32", b"fork"),
                ("land/a.r32.gz", &gzip(&r32)),
                ("readme.txt", b"hello"),
            ]),
        ),
        ("a.zip", zip(&[("a.oar", &oar)])),
    ] {
        assert_eq!(decode(&bytes, name).unwrap().heightmap, marker(), "{name}");
    }
}

#[test]
fn a_zip_of_several_terrains_lists_them_and_an_empty_one_says_so() {
    let desk = Desk::new();
    desk.put(
        "two.zip",
        zip(&[
            ("x/b.r32", &encode(&rolling(256, 256), Format::R32)),
            ("a.r32", &encode(&marker(), Format::R32)),
        ]),
    );
    desk.put("none.zip", zip(&[("readme.txt", b"hello")]));
    desk.fails("convert two.zip -o a.r32", 1, &["a.r32", "x/b.r32", "--region"]);
    desk.fails("convert none.zip -o a.r32", 1, &["no terrain"]);
    assert!(!desk.ok("convert two.zip --region b.r32 -o b.r32").err.contains("no effect"));
    assert_eq!(desk.terrain("b.r32"), rolling(256, 256));
}

#[test]
fn a_far_northern_tile_has_half_as_many_columns() {
    let bytes: Vec<u8> = (0..1801 * 3601)
        .flat_map(|at: i32| ((at % 1801 - at / 1801) as i16).to_be_bytes())
        .collect();
    let tile = decode(&bytes, "N60E010.hgt").unwrap();
    let (east, north) = tile.cell_size.unwrap();
    assert_eq!(
        (tile.heightmap.heights().dim(), tile.heightmap.heights()[[3600, 1800]]),
        ((3601, 1801), 1800.0)
    );
    assert!((east / north - 2.0 * 60.5f32.to_radians().cos()).abs() < 0.005);
}

#[test]
fn a_regions_name_may_hold_a_slash() {
    let settings =
        b"<RegionSettings><Terrain><WaterHeight>17</WaterHeight></Terrain></RegionSettings>";
    for folder in ["", "regions/1_1_Sun/Moon/"] {
        let [terrain, xml] = ["terrains/Sun/Moon.r32", "settings/Sun/Moon.xml"]
            .map(|path| format!("{folder}{path}"));
        let file = decode(
            &archive(&[(&terrain, &encode(&marker(), Format::R32)), (&xml, settings)]),
            "a.oar",
        )
        .unwrap();
        assert_eq!((file.heightmap, file.water), (marker(), Some(17.0)));
    }
}
