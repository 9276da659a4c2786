//! The chart for sailors.

use proptest::prelude::*;
use serde_json::json;
use simterra::{Heightmap, Preset};

use crate::support::*;

fn pixel(desk: &Desk, x: usize, row: usize) -> [u8; 3] {
    let mut reader =
        png::Decoder::new(std::io::Cursor::new(desk.bytes("a.png"))).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut bytes).unwrap().width as usize;
    bytes.as_chunks().0[row * width + x]
}

/// The area of each stretch at or below the `floor`, by flooding from side to side.
fn flooded(terrain: &Heightmap, floor: f32) -> Vec<usize> {
    let mut open = terrain.heights().mapv(|height| height <= floor);
    let flood = |first| {
        let (mut area, mut waiting) = (0, vec![first]);
        while let Some((y, x)) = waiting.pop() {
            if open.get_mut((y, x)).is_some_and(std::mem::take) {
                area += 1;
                waiting.extend([
                    (y + 1, x),
                    (usize::wrapping_sub(y, 1), x),
                    (y, x + 1),
                    (y, usize::wrapping_sub(x, 1)),
                ]);
            }
        }
        area
    };
    simterra::ndarray::indices((256, 256)).into_iter().map(flood).collect()
}

/// Two basins 6 m deep, joined over a bar that has 1.5 m of water.
fn basins(width: usize, height: usize) -> Heightmap {
    let ground = |x: usize, y: usize| match (x, y) {
        (20..100 | 130..240, 20..200) => 14.0,
        (100..130, 90..110) => 18.5,
        _ => 25.0,
    };
    Heightmap::from_fn(width, height, ground).unwrap()
}

#[test]
fn a_keel_parts_the_waters_that_a_bar_joins() {
    let desk = Desk::new();
    desk.put_terrain("a.r32", &basins(256, 256));
    let waters = |keel: f32| {
        desk.json(&format!("preview a.r32 --style depth --keel {keel} -o a.png --force"))["waters"]
            .take()
    };
    let colours = || [(40, 130), (200, 130)].map(|(x, y)| pixel(&desk, x, y));
    assert_eq!(waters(1.5), json!([190 * 180 + 30 * 20]));
    let [west, east] = colours();
    assert!(west == east && west[2] > west[0]);
    assert_eq!(waters(1.6), json!([110 * 180, 80 * 180]));
    assert!(colours()[0] != west && colours()[1] == east);
    assert_eq!(waters(7.0), json!([]));
    desk.fails("preview a.r32 --style depth --keel 0 -o b.png", 2, &["--keel"]);
    assert!(desk.ok("preview a.r32 --keel 2 -o b.png").err.contains("--keel"));
}

#[test]
fn only_a_corner_of_four_regions_is_marked() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("e")).unwrap();
    for (x, y, size) in
        [(0, 0, 512), (2, 0, 256), (2, 1, 256), (3, 0, 256), (3, 1, 256), (1, 2, 256), (2, 2, 256)]
    {
        desk.put_terrain(&format!("e/region-{x}-{y}.r32"), &basins(size, size));
    }
    let corners = |flags: &str| {
        desk.json(&format!("preview {flags} --style depth -o a.png --force"))["corners"].take()
    };
    assert_eq!(corners("e"), json!([[512, 512], [768, 256]]));
    let [red, green, _] = pixel(&desk, 768, 512);
    assert!(red > 180 && green < 60);
    assert_eq!(corners("e/region-0-0.r32"), json!([[256, 256]]));
    assert_eq!(corners("e/region-0-0.r32 --region-size 512"), json!([]));
    desk.fails("preview e/region-0-0.r32 --style depth --region-size 768 -o b.png", 1, &["768"]);
}

proptest! {
    #![proptest_config(cases(4))]

    #[test]
    fn the_waters_are_those_that_a_flood_fill_finds(seed in 1..500u64, keel in 0.2..3.0f32) {
        let (desk, terrain) = (Desk::new(), land(Preset::Classic, seed, |recipe| recipe.coast.land = Some(0.55)));
        desk.put_terrain("a.r32", &terrain);
        let mut areas = flooded(&terrain, 20.0 - keel);
        areas.retain(|&area| area >= 100);
        areas.sort_by(|a, b| b.cmp(a));
        prop_assert_eq!(desk.json(&format!("preview a.r32 --style depth --keel {keel} -o a.png"))["waters"].take(), json!(areas));
    }
}
