//! The kept land's rivers, valleys and slopes run on.

use std::fs;

use simterra::{
    Heightmap,
    ndarray::{Array1, ArrayView1, ArrayView2, s},
};

use crate::{
    measure::{deepest_hollow, on_rim, patches},
    support::*,
};

/// Four regions, and two more that are added east of them. The border is at 512 m.
fn with_two_more(flags: &str, seed: u64) -> Heightmap {
    let (desk, estate) = (Desk::new(), format!("estate --at 1000,1000 {flags}"));
    desk.ok(&format!("{estate} --layout 2x2 --seed {seed} --dir all"));
    desk.ok(&format!("{estate} --layout 3x2 --seed {} --keep all --dir all --force", seed + 500));
    desk.ok("estate --join all -o whole.r32");
    let whole = desk.bytes("whole.r32");
    let height = |x: usize, y: usize| {
        f32::from_le_bytes(whole[4 * (768 * y + x)..][..4].try_into().unwrap())
    };
    Heightmap::from_fn(768, 512, height).unwrap()
}

/// A region of that `size`, with a kept one of 256 m in its middle.
fn enlarged(preset: &str, seed: u64, size: usize) -> Heightmap {
    let (desk, line, at) = (Desk::new(), format!("generate --preset {preset}"), size / 2 - 128);
    desk.ok(&format!("{line} --seed {seed} -o old.r32"));
    desk.ok(&format!(
        "{line} --seed {} --size {size} --keep-land old.r32 --keep-at {at},{at} -o new.r32",
        seed + 500
    ));
    desk.terrain("new.r32")
}

#[test]
fn a_river_runs_on_through_new_land() {
    let desk = Desk::new();
    fs::create_dir(desk.path("old")).unwrap();
    let valley = |_, y: usize| 18.0 + (0.25 * (y as f32 - 120.0).abs()).min(14.0);
    desk.put_terrain("old/region-1000-1000.r32", &Heightmap::from_fn(256, 256, valley).unwrap());
    for preset in ["hills", "highlands", "valley"] {
        desk.ok(&format!("estate --layout 2x1 --at 1000,1000 --keep old --preset {preset} --seed 4 --dir {preset}"));
        let waters = patches(&desk.terrain(&format!("{preset}/region-1001-1000.r32")), |height| {
            height < 20.0
        });
        let river = waters.iter().find(|cells| cells.contains(&(120, 0))).unwrap();
        assert!(river.iter().any(|&(y, x)| x > 130 || x > 60 && y.abs_diff(120) > 100), "{preset}");
    }
}

#[test]
fn a_presets_river_is_not_dammed_where_it_meets_new_land() {
    let mut crossings = 0;
    for (preset, seed) in ["river", "valley", "canyon"]
        .iter()
        .flat_map(|preset| (4..10).map(move |seed| (preset, seed)))
        // One runs along the foot of a kept cliff, and one is nearest to a creek.
        .chain([(&"canyon", 112), (&"river", 48441)])
    {
        let waters =
            patches(&with_two_more(&format!("--preset {preset}"), seed), |height| height < 19.7);
        let has = |water: &&Vec<(usize, usize)>, column| water.iter().any(|&(_, x)| x == column);
        for river in waters.iter().filter(|water| has(water, 0) && has(water, 511)) {
            crossings += 1;
            let leaves = river.iter().any(|&(y, x)| x == 767 || x > 540 && (y == 0 || y == 511));
            assert!(leaves, "{preset} {seed}");
        }
    }
    assert!(crossings >= 6);
}

#[test]
fn a_kept_lake_is_closed_with_a_shore_and_not_led_on_as_a_river() {
    for (preset, seed) in [("plains", 89791), ("plains", 74754), ("mountains", 903)] {
        let land = with_two_more(&format!("--preset {preset}"), seed);
        let waters = patches(&land, |height| height < 20.0);
        let lake = waters.iter().find(|water| water.iter().any(|&(_, x)| x == 511)).unwrap();
        assert!(lake.iter().all(|&(_, x)| x < 600), "{preset} {seed}");
    }
}

#[test]
fn a_coast_that_is_added_on_two_sides_has_its_sea_on_one() {
    for seed in 1..4 {
        let (desk, estate) = (Desk::new(), "estate --at 1000,1000 --preset coast");
        desk.ok(&format!("{estate} --layout 2x2 --seed {seed} --dir old"));
        desk.ok(&format!("{estate} --layout 3x3 --seed {} --keep old --dir new", seed + 500));
        for column in [1000, 1001] {
            let inland = desk.terrain(&format!("new/region-{column}-1002.r32"));
            assert!(inland.extremes().0 > 20.0, "seed {seed}");
        }
    }
}

#[test]
fn a_narrow_gorge_runs_on_at_both_ends_when_its_region_is_enlarged() {
    for seed in [3, 11, 13] {
        let waters = patches(&enlarged("canyon", seed, 768), |height| height < 20.0);
        let is_kept = |&&(y, x): &&(usize, usize)| y / 256 == 1 && x / 256 == 1;
        let river = waters.iter().max_by_key(|water| water.iter().filter(is_kept).count()).unwrap();
        let ends: Vec<_> = river.iter().filter(|&&cell| on_rim(cell, (768, 768))).collect();
        let apart =
            |a: &(usize, usize), b: &(usize, usize)| a.0.abs_diff(b.0).max(a.1.abs_diff(b.1));
        assert!(ends.iter().any(|end| apart(end, ends[0]) > 200), "seed {seed}");
    }
}

#[test]
fn a_bay_that_lies_mostly_under_kept_land_leaves_no_stray_ponds() {
    for seed in 10..13 {
        let (desk, estate) = (Desk::new(), "estate --at 1000,1000 --preset bay --dir all --force");
        desk.ok(&format!("{estate} --layout 2x2 --seed {seed}"));
        desk.ok(&format!("{estate} --layout 3x3 --seed {} --keep all", seed + 500));
        desk.ok("estate --join all -o whole.r32");
        let is_new_and_inland =
            |&cell: &(usize, usize)| cell.0.max(cell.1) >= 512 && !on_rim(cell, (768, 768));
        let waters = patches(&desk.terrain("whole.r32"), |height| height < 20.0);
        let is_stray = |water: &&Vec<_>| {
            (30..2500).contains(&water.len()) && water.iter().all(is_new_and_inland)
        };
        assert_eq!(waters.iter().filter(is_stray).count(), 0, "seed {seed}");
    }
}

#[test]
fn no_deep_valley_is_closed() {
    for seed in 3..9 {
        let metres = deepest_hollow(&with_two_more("--preset mountains", seed));
        assert!(metres < 5.0, "seed {seed}: {metres} m");
    }
}

#[test]
fn the_land_is_hardly_more_creased_along_the_border_than_along_other_lines() {
    let lands: Vec<_> = ["coast", "hills", "valley"]
        .iter()
        .flat_map(|preset| {
            (1..7).map(move |seed| with_two_more(&format!("--preset {preset}"), seed))
        })
        .collect();
    // A crease turns the slope the same way for a long stretch.
    let creases = |x: usize| -> f32 {
        let turn = |land: &Heightmap, y: usize| {
            let mean = |x| land.heights().slice(s![y..y + 64, x]).sum() / 64.0;
            mean(x) - 2.0 * mean(x + 4) + mean(x + 8)
        };
        lands.iter().flat_map(|land| (0..8).map(|part| turn(land, 64 * part).powi(2))).sum()
    };
    let usual = (300..460).step_by(8).map(creases).sum::<f32>() / 20.0;
    let times = (creases(512) / usual).sqrt();
    assert!(times < 1.35, "{times}");
}

#[test]
fn a_sunken_bank_leaves_no_pit_in_the_sea_floor() {
    for seed in [5, 806] {
        let land = with_two_more("--preset coast", seed);
        for row in land.heights().slice(s![.., 511..520]).rows() {
            let depth_of = |x: usize| row[x - 1] + row[x + 1] - 2.0 * row[x];
            assert!((1..8).all(|x| row[x] > 15.0 || depth_of(x) < 1.0), "seed {seed}: {row}");
        }
    }
}

#[test]
fn new_land_stays_under_the_height_that_was_asked_for() {
    for (preset, seed) in [("hills", 807), ("mountains", 2), ("coast", 1)] {
        let top = with_two_more(&format!("--preset {preset} --max-height 50"), seed).extremes().1;
        assert!((49.9..50.3).contains(&top), "{preset}: {top}");
    }
}

#[test]
fn the_bare_fractal_is_as_rough_on_both_sides_of_the_border() {
    for seed in 1..6 {
        let land = with_two_more("--preset classic", seed);
        let roughness = |west: usize| {
            let columns = |from: usize| land.heights().slice(s![.., from..from + 40]).to_owned();
            (columns(west) + columns(west + 2) - 2.0 * columns(west + 1)).mapv(f32::abs).sum()
        };
        let times = roughness(516) / roughness(466);
        assert!((0.88..1.14).contains(&times), "seed {seed}: {times}");
    }
}

#[test]
fn the_bare_fractal_has_no_ring_of_scarps_around_kept_ground() {
    for seed in 1..6 {
        let land = enlarged("classic", seed, 768);
        let steepest = |from: usize, to: usize| {
            let part = land.heights().slice(s![from..to, from..to]);
            let rise = |part: ArrayView2<f32>| {
                (&part.slice(s![32.., ..]) - &part.slice(s![..-32, ..]))
                    .fold(0.0, |most, rise| rise.abs().max(most))
            };
            rise(part).max(rise(part.t()))
        };
        let times = steepest(0, 768) / steepest(256, 512);
        assert!(times < 1.8, "seed {seed}: {times}");
    }
}

#[test]
fn new_islands_do_not_line_up_along_the_border() {
    let mut offshore = Vec::new();
    for seed in 1..7 {
        let land = with_two_more("--preset archipelago", seed);
        for south in (0..512).step_by(128) {
            let band = land.heights().slice(s![south..south + 128, 512..]);
            let is_dry = |column: ArrayView1<f32>| column.iter().any(|&height| height > 20.0);
            offshore.extend(band.columns().into_iter().position(is_dry).map(|x| x as f32));
        }
    }
    let spread = Array1::from(offshore).std(0.0);
    assert!(spread > 14.0, "{spread} m");
}

#[test]
fn an_island_in_the_middle_of_a_larger_region_gets_hills_around_it() {
    for seed in 1..4 {
        let land = enlarged("island", seed, 512);
        let is_new = |y: usize, x: usize| !(128..384).contains(&y) || !(128..384).contains(&x);
        let hills = land
            .heights()
            .indexed_iter()
            .filter(|&((y, x), &height)| is_new(y, x) && height > 24.0);
        assert!(hills.count() > 10_000, "seed {seed}");
    }
}

#[test]
fn the_rills_of_a_kept_hillside_run_on_across_the_border() {
    let lands: Vec<_> = (1..7).map(|seed| with_two_more("--preset coast", seed)).collect();
    let rills = |west: usize| -> f32 {
        let strips = lands.iter().map(|land| land.heights().slice(s![.., west..west + 10]));
        let of_one = |strip: ArrayView2<f32>| -> f32 {
            let on_hills = strip.windows((3, 1)).into_iter().filter(|run| run[[1, 0]] > 23.0);
            on_hills.map(|run| (run[[0, 0]] + run[[2, 0]] - 2.0 * run[[1, 0]]).abs()).sum()
        };
        strips.map(of_one).sum()
    };
    let times = rills(514) / rills(500);
    assert!((0.8..1.2).contains(&times), "{times}");
}
