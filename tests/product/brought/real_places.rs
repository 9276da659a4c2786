//! From real elevation data to a region.

use simterra::Heightmap;

use super::text_grid;
use crate::{measure::*, support::*};

fn desk_with_the_coast() -> Desk {
    let desk = Desk::new();
    desk.put_fixtures("downloads", &["real-coast.asc.gz"]);
    desk
}

/// Writes `ground` with cells of 30 m, and gives the region that these flags make of it.
fn model(ground: &Heightmap, flags: &str) -> Heightmap {
    let desk = Desk::new();
    desk.put("a.asc", text_grid(ground, [1000.0, 1000.0], 30.0));
    desk.ok(&format!("convert a.asc {flags} -o a.r32"));
    desk.terrain("a.r32")
}

#[test]
fn a_sea_at_zero_keeps_its_coast_and_gets_a_bed() {
    let desk = desk_with_the_coast();
    let real = desk.terrain("real-coast.asc.gz");
    let repair = desk.json("inspect real-coast.asc.gz")["fix_all"].take();
    let repair = repair.as_str().unwrap().split(" -o ").nth(1).unwrap().split_once(' ').unwrap().1;
    for (line, water) in [
        ("generate --seed 1 --from real-coast.asc.gz".into(), 20.0),
        ("generate --seed 2 --real-place --from real-coast.asc.gz".into(), 20.0),
        (format!("convert real-coast.asc.gz {repair}"), 20.0),
        ("convert real-coast.asc.gz --deterrace --true-slopes --water 35".into(), 35.0),
        ("convert real-coast.asc.gz --deterrace".into(), 0.0),
    ] {
        desk.ok(&format!("{line} --force -o a.r32"));
        let land = desk.terrain("a.r32");
        let pairs = land.heights().iter().zip(real.heights());
        let moved = pairs.filter(|(new, old)| (**new > water) != (**old > 0.0)).count();
        assert!(moved < 200, "{line}: {moved}");
        assert!(water == 0.0 || height_at(&land, [8.0, 128.0]) < water - 3.0, "{line}");
    }
}

#[test]
fn a_coarse_shore_is_no_staircase_and_low_land_stays_dry() {
    let from_the_shore = |x: f32, y: f32| (x - 16.0 + 0.3 * (y - 16.0)) / 1.09f32.sqrt();
    let real = Heightmap::from_fn(32, 32, |x, y| {
        f32::from(from_the_shore(x as f32 + 0.5, y as f32 + 0.5) > 0.0)
    });
    let land = model(&real.unwrap(), "--real-place --size 256");
    let shore: Vec<usize> = (land.heights().rows().into_iter())
        .map(|row| row.iter().take_while(|&&height| height <= 20.0).count())
        .collect();
    // Each of the file's steps is 8 m deep, and a staircase takes it within a row or two.
    assert!(shore.windows(3).filter(|rows| rows[0].abs_diff(rows[2]) > 3).count() < 3, "{shore:?}");
    for ((y, x), &height) in land.heights().indexed_iter() {
        let metres = 8.0 * from_the_shore((x as f32 + 0.5) / 8.0, (y as f32 + 0.5) / 8.0);
        assert!(
            (metres < 12.0 || height > 20.6) && (metres > -20.0 || height < 16.0),
            "{x} {y}: {height}"
        );
    }
}

#[test]
fn inland_ground_stands_at_the_water_and_its_height_can_be_exaggerated() {
    let real = Heightmap::new(rolling(128, 128).heights() * 4.0 + 900.0).unwrap();
    let (low, high) = real.extremes();
    for times in [1.0, 3.0] {
        let (foot, top) =
            model(&real, &format!("--real-place --size 256 --exaggerate {times}")).extremes();
        let rise = (top - foot) / ((high - low) / 15.0 * times);
        assert!((20.3..21.5).contains(&foot) && (0.95..1.05).contains(&rise), "{foot} {rise}");
    }
    // A survey may give 0 m for the ground that it lacks.
    let clipped =
        Heightmap::from_fn(128, 128, |x, y| if x + y < 30 { 0.0 } else { real.heights()[[y, x]] });
    assert!(model(&clipped.unwrap(), "--real-place --size 256").extremes().1 < 35.0);
}

#[test]
fn a_level_lake_becomes_the_water() {
    let real = Heightmap::new(
        rolling(128, 128).heights().mapv(|height| (4.0 * height).max(100.0) + 272.0),
    )
    .unwrap();
    let share = |terrain: &Heightmap, level| {
        terrain.heights().mapv(|height| f32::from(height <= level)).mean().unwrap()
    };
    let land = model(&real, "--real-place --size 256");
    assert!(share(&real, 372.0) > 0.1 && (share(&land, 20.0) - share(&real, 372.0)).abs() < 0.01);
    assert!(land.extremes().0 < 17.0);
}

#[test]
fn coarse_slopes_gain_valleys_that_run_down_them_and_level_ground_stays_level() {
    let real = Heightmap::from_fn(32, 32, |x, _| {
        300.0 + 12.3 * (x as f32 - 12.0).max(0.0) + 0.01 * x as f32
    })
    .unwrap();
    let (land, plain) =
        (model(&real, "--real-place --size 256"), model(&real, "--true-slopes --size 256"));
    let detail = land.heights() - plain.heights();
    let mean_step = |west: usize, (east, north): (usize, usize)| {
        let cells = (west..west + 60).flat_map(|x| (20..220).map(move |y| (x, y)));
        cells.map(|(x, y)| (detail[[y + north, x + east]] - detail[[y, x]]).abs()).sum::<f32>()
            / 12_000.0
    };
    let (across, down) = (mean_step(150, (0, 2)), mean_step(150, (2, 0)));
    assert!(across > 0.1 && across > 1.5 * down, "{across} {down}");
    assert!(mean_step(5, (0, 2)) < 0.002 && largest_difference(&land, &plain) < 3.0);
}

#[test]
fn its_flags_are_refused_where_they_cannot_work() {
    let desk = desk_with_the_coast();
    desk.fails("generate --real-place", 2, &["--from"]);
    desk.fails("generate --from real-coast.asc.gz --exaggerate 2", 2, &["--real-place"]);
    desk.fails("generate --from real-coast.asc.gz --real-place --from-as sketch", 2, &["drawing"]);
    desk.fails(
        "convert real-coast.asc.gz --real-place --exaggerate 0 -o a.r32",
        2,
        &["--exaggerate", "0.1"],
    );
}
