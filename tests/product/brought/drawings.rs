use simterra::Heightmap;

use super::{desk_with, png};
use crate::support::Desk;

/// The share of the region on which the two agree about land and water.
fn agreement(land: &Heightmap, is_land: impl Fn(usize, usize) -> bool) -> f32 {
    land.heights()
        .indexed_iter()
        .filter(|&((y, x), &height)| (height > 20.0) == is_land(x, y))
        .count() as f32
        / 65536.0
}

fn grown(desk: &Desk, from: &str) -> (Heightmap, String) {
    let said = desk.ok(&format!("generate --seed 1 --force -o out.r32 --from {from}")).err;
    (desk.terrain("out.r32"), said)
}

#[test]
fn five_drawings_of_one_crescent_give_that_crescent() {
    let desk = desk_with(&[
        "blue-green.png",
        "pure-blue-green.png",
        "black-on-clear.png",
        "black-on-white.png",
        "exif-turned.jpg",
    ]);
    let page = desk.terrain("black-on-white.png");
    let is_ink = |x, y| page.heights()[[y, x]] < 64.0;
    for from in [
        "blue-green.png",
        "pure-blue-green.png",
        "black-on-clear.png",
        "black-on-white.png --from-as ink",
        "exif-turned.jpg",
    ] {
        assert!(agreement(&grown(&desk, from).0, is_ink) > 0.94, "{from}");
    }
    let (inverse, said) = grown(&desk, "black-on-white.png");
    assert!(agreement(&inverse, is_ink) < 0.1 && said.contains("--from-as ink"));
}

#[test]
fn other_colours_and_soft_or_smudged_edges_give_the_same_land() {
    let desk = Desk::new();
    // Metres inside an L, counted from the top left.
    let inside = |x: usize, y: usize| {
        let (x, y) = (x as f32, y as f32);
        (x - 40.0).min(220.0 - y).min((120.0 - x).min(y - 30.0).max((215.0 - x).min(y - 150.0)))
    };
    let (white, clear) = ([255u8; 4], [255, 255, 255, 0]);
    for (water, land, flags) in [
        ([0, 162, 232, 255], [185u8, 122, 87, 255], ""),
        ([170, 211, 223, 255], [242, 239, 233, 255], ""),
        ([10, 20, 90, 255], [0, 70, 20, 255], ""),
        (clear, [20, 10, 40, 255], ""),
        ([4, 4, 4, 255], [120, 120, 120, 255], ""),
        ([200, 195, 180, 255], [60, 60, 70, 255], "--from-as ink"),
        (white, [30, 60, 200, 255], "--from-as ink"),
        (white, [181, 230, 29, 255], "--from-as ink"),
    ] {
        let colour = |x: usize, y: usize| {
            let share = (0.5 + inside(x, y) / 5.0).clamp(0.0, 1.0);
            let stain = |channel| {
                if channel < 3 {
                    ((x / 4 * 7 + y / 4 * 13 + channel * 3) % 11) as f32 - 5.0
                } else {
                    0.0
                }
            };
            std::array::from_fn(|channel| {
                (f32::from(water[channel]) * (1.0 - share)
                    + f32::from(land[channel]) * share
                    + stain(channel)) as u8
            })
        };
        desk.put("a.png", png(256, colour));
        let (grown, said) = grown(&desk, &format!("a.png {flags}"));
        assert!(
            agreement(&grown, |x, y| inside(x, 255 - y) > 0.0) > 0.93,
            "{land:?} on {water:?}: {said}"
        );
    }
    desk.put(
        "outline.png",
        png(256, |x, y| if inside(x, y).abs() < 1.5 { [0, 0, 0, 255] } else { white }),
    );
    assert!(
        agreement(&grown(&desk, "outline.png --from-as ink").0, |x, y| inside(x, 255 - y) > 0.0)
            > 0.93
    );
}

#[test]
fn every_turn_that_a_camera_records_is_followed_as_the_image_crate_follows_it() {
    let desk = desk_with(&["exif-turned.jpg"]);
    let mut bytes = desk.bytes("exif-turned.jpg");
    let tag = bytes.windows(8).position(|entry| entry == b"\x01\x12\0\x03\0\0\0\x01").unwrap();
    for code in 1..=8 {
        bytes[tag + 9] = code;
        let mut shown = image::load_from_memory(&bytes).unwrap();
        shown.apply_orientation(image::metadata::Orientation::from_exif(code).unwrap());
        let (shown, ours) =
            (shown.into_luma8(), crate::support::decode(&bytes, "a.jpg").unwrap().heightmap);
        let is_same = |((y, x), height): ((usize, usize), &f32)| {
            (height * 255.0 / 128.0 - f32::from(shown[(x as u32, 255 - y as u32)][0])).abs() < 0.1
        };
        assert!(ours.heights().indexed_iter().all(is_same), "{code}");
    }
}

/// How many times as wide as it is long the land is.
fn proportions(land: &Heightmap) -> f32 {
    let spanned = |axis| {
        land.heights()
            .axis_iter(ndarray::Axis(axis))
            .filter(|line| line.iter().any(|&height| height > 20.0))
            .count()
    };
    spanned(1) as f32 / spanned(0) as f32
}

#[test]
fn a_pen_outline_on_a_wide_page_gives_a_round_island() {
    let desk = Desk::new();
    desk.put_fixtures("downloads", &["pen-circle.png"]);
    for from in ["pen-circle.png", "pen-circle.png --from-as ink --keep-shape"] {
        let (land, said) = grown(&desk, from);
        assert!((proportions(&land) - 1.0).abs() < 0.1 && !said.contains("stretched"), "{from}");
        assert!(land.heights()[[128, 128]] > 20.0 && land.extremes().1 < 60.0);
    }
    let (squeezed, said) = grown(&desk, "pen-circle.png --from-as ink");
    assert!(proportions(&squeezed) < 0.7 && said.contains("--keep-shape"));
}
