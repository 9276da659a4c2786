//! The `.hdr` and `.prj` that go with a grid.

use simterra::format::{self, ReadOptions, TerrainFile};

use super::{open, tells};
use crate::support::*;

fn desk() -> Desk {
    let desk = Desk::new();
    let names = [
        "envi.bil",
        "envi.hdr",
        "gridfloat.flt",
        "gridfloat.hdr",
        "state-plane.asc",
        "state-plane.prj",
    ];
    desk.put_fixtures("downloads", &names);
    desk
}

fn read_on(desk: &Desk, name: &str) -> simterra::Result<TerrainFile> {
    format::read(desk.path(name), &ReadOptions::default())
}

#[test]
fn other_encodings_line_ends_and_decimal_commas_give_the_same_ground() {
    let desk = desk();
    let envi =
        desk.text("envi.hdr").replace("5, 5, 32", "2.5, 2.5, 32").replace("-9999", "-9999.0");
    let esri = desk.text("gridfloat.hdr").replace("cellsize 5", "cellsize 2.5");
    let map = desk.text("state-plane.prj");
    let arc_info = "Projection    STATEPLANE\nFipszone 403\nUnits         FEET\n".to_owned();
    let cases = [
        (
            "envi.bil",
            "envi.hdr",
            2.5,
            vec![envi.replace('.', ","), envi.replace(", ", ",\n "), envi.to_uppercase(), envi],
        ),
        (
            "gridfloat.flt",
            "gridfloat.hdr",
            2.5,
            vec![
                esri.replace('.', ","),
                esri.replace(' ', "\t"),
                esri.replace(' ', ";").replace('.', ","),
                esri.replace(' ', ","),
                esri,
            ],
        ),
        (
            "state-plane.asc",
            "state-plane.prj",
            3.048006,
            vec![
                map.replace('.', ","),
                map.replace(',', ";").replace('.', ","),
                map.replace("],", "],\n  "),
                map,
                arc_info,
            ],
        ),
    ];
    for (grid, companion, cell, texts) in cases {
        let truth = open(&format!("downloads/{grid}")).heightmap;
        for text in texts {
            for bytes in as_people_save_it(&text) {
                desk.put(companion, bytes);
                let file = read_on(&desk, grid).unwrap_or_else(|error| panic!("{text}: {error}"));
                assert!(file.heightmap == truth && file.cell_size == Some((cell, cell)), "{text}");
            }
        }
    }
}

#[test]
fn a_header_that_is_missing_or_wrong_is_named() {
    let desk = desk();
    let header = desk.text("gridfloat.hdr");
    for (old, new, words) in [
        ("ncols 96", "ncols 48", "describes 48 x 80"),
        ("ncols 96", "ncols 1,096", "1,096"),
        ("ncols 96", "", "no line for ncols"),
        ("ncols 96", "ncols 99999", "16384"),
        ("nrows 80", "nrows 81", "--salvage"),
        ("cellsize", "celsize", "cellsize"),
        ("cellsize 5", "cellsize 5\ncellsize 6", "twice"),
        ("LSBFIRST", "VMS", "byteorder"),
    ] {
        desk.put("gridfloat.hdr", header.replace(old, new));
        desk.fails("convert gridfloat.flt --size 256 -o a.r32", 1, &[words]);
    }
    std::fs::remove_file(desk.path("envi.hdr")).unwrap();
    desk.fails("convert envi.bil --size 256 -o a.r32", 1, &["envi.hdr"]);
    desk.put("alone.hdr", header);
    desk.fails("convert alone.hdr --size 256 -o a.r32", 1, &["alone.bil"]);
    for damaged in ["PROJCS[", ""] {
        desk.put("state-plane.prj", damaged);
        assert!(tells(&read_on(&desk, "state-plane.asc").unwrap(), ".prj beside it is damaged"));
    }
}

#[test]
fn a_byte_order_that_the_header_leaves_out_is_told_by_the_heights() {
    let desk = desk();
    let truth = desk.terrain("gridfloat.flt");
    desk.put("gridfloat.hdr", desk.text("gridfloat.hdr").replace("byteorder LSBFIRST", ""));
    for order in ["big-endian", "little-endian"] {
        let mut bytes = desk.bytes("gridfloat.flt");
        bytes.chunks_mut(4).for_each(<[u8]>::reverse);
        desk.put("gridfloat.flt", bytes);
        let file = read_on(&desk, "gridfloat.flt").unwrap();
        assert!(file.heightmap == truth && tells(&file, order), "{:?}", file.notes);
    }
}

#[test]
fn a_grid_and_its_companions_are_read_from_a_zip_in_any_letter_case() {
    let desk = desk();
    for (grid, companion) in [("envi.bil", "envi.hdr"), ("state-plane.asc", "state-plane.prj")] {
        let names = [format!("data/{grid}"), format!("data/{}", companion.to_uppercase())];
        let packed = zip(&[(&names[0], &desk.bytes(grid)), (&names[1], &desk.bytes(companion))]);
        let (file, loose) = (decode(&packed, "a.zip").unwrap(), read_on(&desk, grid).unwrap());
        assert_eq!((file.heightmap, file.cell_size), (loose.heightmap, loose.cell_size));
    }
    // Only a path leads to the files beside one.
    let name = desk.path("envi.bil");
    assert!(decode(&desk.bytes("envi.bil"), name.to_str().unwrap()).is_err());
}

#[test]
fn a_recipes_checksum_covers_them() {
    for (grid, companion, old, new) in [
        ("envi.bil", "envi.hdr", "5, 5", "6, 6"),
        ("state-plane.asc", "state-plane.prj", "Foot_US\",0.3048006096012192", "Meter\",1"),
    ] {
        let desk = desk();
        desk.ok(&format!("generate --from {grid} -o a.r32 --save-recipe a.toml"));
        desk.ok("generate --recipe a.toml -o b.r32");
        assert!(desk.bytes("a.r32") == desk.bytes("b.r32"));
        desk.put(companion, desk.text(companion).replace(old, new));
        desk.fails("generate --recipe a.toml -o c.r32", 1, &["has changed", "header"]);
        std::fs::remove_file(desk.path(companion)).unwrap();
        assert_ne!(desk.run("generate --recipe a.toml -o c.r32").code, 0);
    }
}
