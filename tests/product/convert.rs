use simterra::{Heightmap, format::Format};

use crate::support::*;

#[test]
fn each_change_moves_the_marker_block_as_it_says() {
    let desk = Desk::new();
    desk.put_terrain("a.r32", &marker());
    let top = marker().heights()[[215, 30]];
    for (flags, [x, y], height) in [
        ("", [30, 215], top),
        ("--flip north-south", [30, 40], top),
        ("--flip x", [225, 215], top),
        ("--rotate 90", [215, 225], top),
        ("--rotate 180", [225, 40], top),
        ("--rotate -90", [40, 30], top),
        ("--shift -5", [30, 215], top - 5.0),
        ("--fit -10..10", [0, 0], -10.0),
        ("--size 512", [60, 430], top),
        ("--crop 10,190,64,64 --keep-size", [20, 25], top),
    ] {
        desk.ok(&format!("convert a.r32 -o b.r32 --force {flags}"));
        assert!((desk.terrain("b.r32").heights()[[y, x]] - height).abs() < 0.03, "{flags}");
    }
}

#[test]
fn only_an_extra_row_is_cropped_unasked() {
    let desk = Desk::new();
    desk.put_terrain("a.r32", &rolling(513, 513));
    assert!(desk.ok("convert a.r32 -o b.r32").err.contains("Cropped 513 x 513"));
    assert_eq!(desk.terrain("b.r32"), rolling(512, 512));
    desk.put_terrain("c.r32", &rolling(300, 300));
    desk.fails("convert c.r32 -o d.r32", 1, &["300 x 300", "--size 256"]);
    desk.fails("convert c.r32 -o d.r32 --size 300", 2, &["256 and 512"]);
    desk.fails("convert c.r32 -o d.r32 --crop 100,0,256,256", 2, &["--crop", "300 x 300"]);
}

#[test]
fn raw_to_raw_keeps_the_water_and_the_parcels() {
    let desk = Desk::new();
    let mut bytes = encode(&marker(), Format::LindenRaw);
    bytes
        .iter_mut()
        .enumerate()
        .filter(|(at, _)| at % 13 >= 2)
        .for_each(|(at, byte)| *byte = (at % 251) as u8);
    desk.put("a.raw", &bytes);
    desk.ok("convert a.raw -o b.raw --shift 3");
    assert!(
        desk.bytes("b.raw")
            .chunks(13)
            .zip(bytes.chunks(13))
            .all(|(new, old)| new[2..11] == old[2..11] && new[..2] != old[..2])
    );
    desk.ok("convert a.raw -o c.raw --water 30");
    assert!(
        desk.bytes("c.raw")
            .chunks(13)
            .zip(bytes.chunks(13))
            .all(|(new, old)| new[2] == 30 && new[3..] == old[3..])
    );
    assert!(desk.ok("convert a.raw -o d.raw --size 512").err.contains("parcels"));
}

#[test]
fn a_range_gives_meaning_to_shades_and_shares_but_not_to_metres() {
    let desk = Desk::new();
    desk.put_terrain(
        "a.png",
        &Heightmap::from_fn(256, 256, |x, _| x as f32 * 128.0 / 255.0).unwrap(),
    );
    desk.put_terrain("b.r32", &Heightmap::from_fn(256, 256, |x, _| x as f32 / 255.0).unwrap());
    for name in ["a.png", "b.r32"] {
        desk.ok(&format!("convert {name} --in-range -20..80 -o c.r32 --force"));
        assert_eq!(desk.terrain("c.r32").extremes(), (-20.0, 80.0));
    }
    desk.fails("convert c.r32 --in-range 0..50 -o d.r32", 2, &["--in-range", "--fit"]);
}

#[test]
fn a_round_hill_on_oblong_cells_stays_round_and_can_keep_its_slope() {
    let desk = Desk::new();
    let cone = |x: usize, y: usize| {
        900.0 - 0.4 * (10.0 * (x as f32 - 49.5)).hypot(20.0 * (y as f32 - 49.5))
    };
    let rows: String = (0..10_000).map(|at| format!("{} ", cone(at % 100, at / 100))).collect();
    desk.put(
        "a.asc",
        format!("ncols 100\nnrows 100\nxllcorner 0\nyllcorner 0\ndx 10\ndy 20\n{rows}"),
    );
    assert!(desk.ok("convert a.asc -o kept.r32 --size 256").err.contains("--true-slopes"));
    assert!((desk.terrain("kept.r32").extremes().1 - 896.0).abs() < 2.0);
    desk.ok("convert a.asc -o true.r32 --size 256 --true-slopes");
    let model = desk.terrain("true.r32");
    let z = model.heights();
    for slope in [(z[[128, 160]] - z[[128, 220]]) / 60.0, (z[[160, 128]] - z[[220, 128]]) / 60.0] {
        assert!((slope - 0.4).abs() < 0.015, "{slope}");
    }
    assert_eq!(model.extremes().0, 21.0);
}
