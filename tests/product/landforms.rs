//! The presets of recipe version 2.

use simterra::{Choice, EngineKind, Heightmap, InputFile, Preset, Preset::*, Side};

use crate::{measure::*, support::*};

/// The least and most land, the least walkable and buildable shares, and the sea sides.
const ROWS: [(Preset, [f32; 4], &str); 10] = [
    (Isles, [0.15, 0.45, 0.80, 0.18], "north east south west"),
    (Coast, [0.50, 0.80, 0.80, 0.20], "south"),
    (Bay, [0.45, 0.80, 0.80, 0.20], "south"),
    (Peninsula, [0.30, 0.60, 0.80, 0.18], "east south west"),
    (Fjord, [0.50, 0.85, 0.35, 0.06], "south"),
    (Estuary, [0.45, 0.85, 0.95, 0.40], "south"),
    (Lake, [0.60, 0.88, 0.80, 0.20], ""),
    (River, [0.75, 0.95, 0.85, 0.30], ""),
    (Mesas, [0.85, 1.0, 0.60, 0.30], ""),
    (Highlands, [0.85, 1.0, 0.70, 0.15], ""),
];

fn check(
    (preset, [least, most, walk, build], sea): (Preset, [f32; 4], &str),
    terrain: &Heightmap,
    case: &str,
) {
    let [land, walkable, buildable] = shares(terrain);
    assert!(
        (least..=most).contains(&land) && walkable >= walk && buildable >= build,
        "{case}: {land} {walkable} {buildable}"
    );
    let ((low, high), (hollows, concavity)) = (terrain.extremes(), hollows_and_concavity(terrain));
    assert!(low >= 0.0 && high <= 400.0 && hollows <= 0.02, "{case}: {low} {high} {hollows}");
    assert!(tallest_spike(terrain) < 1.5, "{case}: {}", tallest_spike(terrain));
    check_sea(terrain, sea, case);
    let last = terrain.width() - 1;
    let holds = match preset {
        Highlands => concavity >= 0.25 && high >= 55.0,
        River => patches(terrain, |height| height < 19.5).iter().any(|water| {
            let touches =
                |axis: usize, at: usize| water.iter().any(|cell| [cell.0, cell.1][axis] == at);
            (0..2).any(|axis| touches(axis, 0) && touches(axis, last))
        }),
        Lake | Isles => patches(terrain, |height| height > 20.0).len() > 1,
        _ => true,
    };
    assert!(holds, "{case}: concavity {concavity}, top {high}");
}

#[test]
fn each_meets_its_row() {
    for row in ROWS {
        for seed in 1..=8 {
            check(row, &land(row.0, seed, |_| ()), &format!("{} {seed}", row.0));
        }
        let large = land(row.0, 9, |recipe| recipe.size = 1024);
        check(row, &large, &format!("{} at 1024", row.0));
        assert!(large.extremes().1 > land(row.0, 9, |_| ()).extremes().1);
    }
}

#[test]
fn two_seeds_differ_in_layout_and_the_engine_has_its_say() {
    for (preset, ..) in ROWS {
        let lands = [1, 2, 3].map(|seed| land(preset, seed, |_| ()));
        // By blocks of 32 m, in which detail cancels out.
        let coarse = lands.each_ref().map(|terrain| terrain.resampled(8, 8).unwrap());
        let (low, high) = lands[0].extremes();
        assert!(
            coarse
                .windows(2)
                .all(|pair| largest_difference(&pair[0], &pair[1]) > 0.15 * (high - low)),
            "{preset}"
        );
        assert_ne!(land(preset, 1, |recipe| recipe.engine.kind = EngineKind::Noise), lands[0]);
    }
}

#[test]
fn a_neighbour_is_met_and_its_hills_run_on_with_no_ridge_along_the_border() {
    let desk = Desk::new();
    // Ridges 30 m high that run east, towards us, from ground that is well above ours.
    let ridges = |y: usize| 45.0 + 15.0 * (y as f32 * std::f32::consts::TAU / 128.0).sin();
    desk.put_terrain("west.r32", &Heightmap::from_fn(256, 256, |_, y| ridges(y)).unwrap());
    for (preset, seed) in [(Coast, 1), (Estuary, 2), (Lake, 3), (Peninsula, 4)] {
        let ours = land(preset, seed, |recipe| {
            recipe.neighbours[Side::West] = Some(InputFile::new(desk.path("west.r32")).unwrap())
        });
        let z = ours.heights();
        assert!((0..256).all(|y| (z[[y, 0]] - ridges(y)).abs() < 0.01), "{preset}");
        assert!(z[[160, 16]] > z[[96, 16]].max(z[[224, 16]]) + 8.0, "{preset}: the ridge runs on");
        // A crest or a foot along the border would put most rows' sharpest bend at one distance.
        let bend = |y: usize, x: usize| (z[[y, x - 4]] + z[[y, x + 4]] - 2.0 * z[[y, x]]).abs();
        let sharpest: Vec<usize> = (0..256)
            .map(|y| (4..120).max_by(|&a, &b| bend(y, a).total_cmp(&bend(y, b))).unwrap())
            .collect();
        let most = (4..120)
            .map(|x: usize| sharpest.iter().filter(|at| at.abs_diff(x) <= 2).count())
            .max()
            .unwrap();
        assert!(most < 90, "{preset}: {most} rows");
    }
}

#[test]
fn fitted_textures_make_lawns_grass_and_shores_sand() {
    let desk = Desk::new();
    // The viewer's noise, as equally likely values of a normal spread of 3 m.
    let noise = [-1.645, -1.036, -0.674, -0.385, -0.126, 0.126, 0.385, 0.674, 1.036, 1.645]
        .map(|spread: f64| 3.0 * spread);
    for &preset in Preset::ALL {
        let made = desk.json(&format!("generate --preset {preset} --seed 6 -o a.r32 --force"));
        let [low, range] =
            ["low", "high"].map(|name| made["texture_heights"][name].as_f64().unwrap());
        let share_reading_as = |number: f64, heights: &[f32]| {
            let reads = |height: f32, noise: f64| {
                (4.0 * (f64::from(height) + noise - low) / range).clamp(0.0, 3.0).round()
            };
            let all = heights.iter().flat_map(|&height| noise.map(|noise| reads(height, noise)));
            all.filter(|&read| read == number).count() as f64 / (noise.len() * heights.len()) as f64
        };
        let terrain = desk.terrain("a.r32");
        let buildable: Vec<f32> = slopes(&terrain)
            .filter(|&(height, degrees)| degrees <= 8.0 && height > 20.5)
            .map(|(height, _)| height)
            .collect();
        let grass = share_reading_as(1.0, &buildable);
        assert!(
            grass > if ROWS.iter().any(|row| row.0 == preset) { 0.7 } else { 0.5 },
            "{preset}: {grass}"
        );
        assert!(
            (grass - made["grass"].as_f64().unwrap()).abs() < 0.06,
            "{preset}: {grass} {}",
            made["grass"]
        );
        assert!(share_reading_as(0.0, &[20.0, 20.1, 20.2, 20.3]) >= 0.5, "{preset}");
    }
}
