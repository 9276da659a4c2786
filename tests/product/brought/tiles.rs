//! Neighbouring tiles, joined into one ground.

use std::fs;

use proptest::prelude::*;
use simterra::{Heightmap, format::Format};

use super::{tells, text_grid};
use crate::support::*;

/// A part of the `whole`, in the format that its name tells, with any header. Cells are 5 m.
fn tile(
    whole: &Heightmap,
    name: &str,
    [x, y, width, height]: [usize; 4],
) -> Vec<(String, Vec<u8>)> {
    let part = whole.cropped(x, y, width, height).unwrap();
    let corner = [500_000.0 + 5.0 * x as f64, 5_600_000.0 + 5.0 * y as f64];
    let text = text_grid(&part, corner, 5.0);
    match name.split_once('.').unwrap() {
        (_, "asc") => vec![(name.into(), text.into())],
        (_, "asc.gz") => vec![(name.into(), gzip(text.as_bytes()))],
        (stem, "flt") => {
            let header: Vec<&str> = text.lines().take(5).chain(["byteorder LSBFIRST"]).collect();
            let floats = encode(&part.flipped(simterra::Flip::NorthSouth), Format::R32);
            vec![(name.into(), floats), (format!("{stem}.hdr"), header.join("\n").into())]
        }
        _ => {
            let middle = |axis: usize, index: usize| corner[axis] + 5.0 * index as f64 + 2.5;
            let point = |((y, x), height)| format!("{} {} {height}\n", middle(0, x), middle(1, y));
            vec![(name.into(), part.heights().indexed_iter().map(point).collect::<String>().into())]
        }
    }
}

fn zipped(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    zip(&files.iter().map(|(name, bytes)| (&**name, &**bytes)).collect::<Vec<_>>())
}

fn quarters(whole: &Heightmap) -> Vec<(String, Vec<u8>)> {
    let corners = [("d.asc", 0, 0), ("a.flt", 32, 0), ("c.xyz", 0, 32), ("b.asc.gz", 32, 32)];
    corners.into_iter().flat_map(|(name, x, y)| tile(whole, name, [x, y, 32, 32])).collect()
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn any_cut_of_a_ground_joins_into_that_ground(
        widths in prop::collection::vec(4..20usize, 2..5),
        heights in prop::collection::vec(4..20usize, 1..4),
        overlap in 0..3usize,
        endings in prop::collection::vec(prop::sample::select(&["asc", "asc.gz", "flt", "xyz"][..]), 12),
        names in Just((0..12).collect::<Vec<u8>>()).prop_shuffle(),
    ) {
        let spans = |sides: &[usize]| -> Vec<(usize, usize)> {
            (0..sides.len()).map(|at| (sides[..at].iter().sum(), sides[at] + overlap)).collect()
        };
        let whole = rolling(widths.iter().sum::<usize>() + overlap, heights.iter().sum::<usize>() + overlap);
        let (mut files, mut names) = (Vec::new(), names.iter().zip(endings));
        for (y, height) in spans(&heights) {
            for ((x, width), (stem, ending)) in spans(&widths).into_iter().zip(names.by_ref()) {
                files.extend(tile(&whole, &format!("{stem}.{ending}"), [x, y, width, height]));
            }
        }
        let file = decode(&zipped(&files), "a.zip").unwrap();
        prop_assert!(file.heightmap == whole && file.cell_size == Some((5.0, 5.0)) && !tells(&file, "gaps"));
    }
}

#[test]
fn several_files_a_folder_and_zips_give_one_ground_and_a_recipe_that_makes_it_again() {
    let (desk, files) = (Desk::new(), quarters(&rolling(64, 64)));
    fs::create_dir(desk.path("tiles")).unwrap();
    files.iter().for_each(|(name, bytes)| desk.put(&format!("tiles/{name}"), bytes));
    desk.put("tiles/readme.txt", "Four tiles");
    desk.put("south.zip", zipped(&files[..3]));
    desk.put("north.zip", zipped(&files[3..]));
    let loose = "tiles/a.flt tiles/a.hdr tiles/b.asc.gz tiles/c.xyz tiles/d.asc";
    let mut lands = Vec::new();
    for named in [loose, "tiles", "south.zip north.zip"] {
        let said = desk.ok(&format!("convert {named} --keep-size --force -o a.r32")).err;
        assert!(
            said.contains("Joined 4 tiles") && desk.terrain("a.r32") == rolling(64, 64),
            "{named}"
        );
        let from = named.replace(' ', " --from ");
        desk.ok(&format!(
            "generate --from {from} --real-place --seed 1 --force -o b.r32 --save-recipe b.toml"
        ));
        desk.ok("generate --recipe b.toml --force -o c.r32");
        lands.extend([desk.bytes("b.r32"), desk.bytes("c.r32")]);
    }
    assert!(lands.iter().all(|land| *land == lands[0]));
    desk.put("north.zip", zipped(&files[4..]));
    desk.fails("generate --recipe b.toml -o d.r32", 1, &["has changed", "tile"]);
}

#[test]
fn a_gap_is_filled_and_reported() {
    let whole = rolling(64, 64);
    let file = decode(&zipped(&quarters(&whole)[..4]), "a.zip").unwrap();
    assert!(tells(&file, "gaps of 1024 samples (25.0%)"), "{:?}", file.notes);
    let ((low, high), (least, most)) = (file.heightmap.extremes(), whole.extremes());
    assert!(low >= least && high <= most);
    assert_eq!(file.heightmap.cropped(0, 0, 64, 32).unwrap(), whole.cropped(0, 0, 64, 32).unwrap());
}

#[test]
fn tiles_that_do_not_belong_together_are_refused_with_the_cause() {
    let (desk, part) = (Desk::new(), rolling(16, 16));
    desk.put("a.asc", text_grid(&part, [1000.0, 1000.0], 5.0));
    desk.put_terrain("plain.r32", &part);
    for (corner, cell, words) in [
        ([1080.0, 1000.0], 10.0, "cells of 10 x 10"),
        ([1082.5, 1000.0], 5.0, "do not line up"),
        ([900_000.0, 1000.0], 5.0, "too far apart"),
        ([1000.0, 1000.0], 5.0, "the same ground"),
    ] {
        desk.put("b.asc", text_grid(&part, corner, cell));
        desk.fails("convert a.asc b.asc --size 256 -o a.r32", 1, &["cannot be joined", words]);
        desk.put(
            "both.zip",
            zip(&[("a.asc", &desk.bytes("a.asc")), ("b.asc", &desk.bytes("b.asc"))]),
        );
        desk.fails("convert both.zip --size 256 -o a.r32", 1, &[words, "--region"]);
    }
    let mixed = zip(&[("a.asc", &desk.bytes("a.asc")), ("b.zip", &desk.bytes("both.zip"))]);
    assert!(tells(&decode(&mixed, "mixed.zip").unwrap(), "left out. The files cannot be joined"));
    desk.fails("convert a.asc plain.r32 --size 256 -o a.r32", 1, &["plain.r32", "where it lies"]);
    desk.put("b.asc", text_grid(&part, [1080.0, 1000.0], 5.0));
    desk.put("a.prj", "Projection UTM\nZone 32\nUnits METERS\n");
    desk.put("b.prj", "Projection UTM\nZone 33\nUnits METERS\n");
    desk.fails("convert a.asc b.asc --size 256 -o a.r32", 1, &["another projection"]);
}
