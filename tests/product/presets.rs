use simterra::{Choice, EngineKind, Heightmap, Preset, Preset::*, analysis::Figures};

use crate::{measure::*, support::*};

/// The least and most land, and the least walkable and buildable shares.
const ROWS: [(Preset, [f32; 4]); 9] = [
    (Island, [0.35, 0.70, 0.85, 0.20]),
    (Archipelago, [0.15, 0.50, 0.85, 0.15]),
    (Atoll, [0.08, 0.35, 0.95, 0.30]),
    (Volcano, [0.35, 0.70, 0.55, 0.10]),
    (Hills, [0.85, 1.0, 0.95, 0.25]),
    (Mountains, [0.85, 1.0, 0.40, 0.08]),
    (Valley, [0.75, 0.97, 0.80, 0.20]),
    (Canyon, [0.75, 1.0, 0.55, 0.25]),
    (Plains, [0.90, 1.0, 0.99, 0.80]),
];

fn check(
    preset: Preset,
    [least_land, most_land, least_walkable, least_buildable]: [f32; 4],
    terrain: &Heightmap,
    case: &str,
) {
    let (z, side) = (terrain.heights(), terrain.width());
    let [land, walkable, buildable] = shares(terrain);
    assert!(
        (least_land..=most_land).contains(&land)
            && walkable >= least_walkable
            && buildable >= least_buildable,
        "{case}: {land} {walkable} {buildable}"
    );
    let reported = Figures::of(terrain, 20.0);
    assert!(
        [reported.land - land, reported.walkable - walkable, reported.buildable - buildable]
            .iter()
            .all(|error| error.abs() < 1e-3)
    );
    assert!(reported.min >= 0.0 && reported.max <= 400.0 && tallest_spike(terrain) < 1.0, "{case}");
    if [Island, Archipelago, Atoll, Volcano].contains(&preset) {
        assert!(
            z.indexed_iter().all(|(cell, &height)| !on_rim(cell, z.dim()) || height == 8.0),
            "{case}: rim"
        );
    }
    let waters = || patches(terrain, |height| height < 19.5);
    let holds = match preset {
        Island | Hills | Mountains => matches!(hollows_and_concavity(terrain), (..=0.02, 0.25..)),
        Archipelago => {
            patches(terrain, |height| height > 19.5)
                .iter()
                .filter(|island| island.len() > z.len() / 200)
                .count()
                >= 3
        }
        Atoll => waters()
            .iter()
            .any(|water| water.contains(&(0, 0)) && water.contains(&(side / 2, side / 2))),
        Valley => waters().iter().any(|water| {
            let touches =
                |axis: usize, at: usize| water.iter().any(|cell| [cell.0, cell.1][axis] == at);
            (0..2).any(|axis| touches(axis, 0) && touches(axis, side - 1))
        }),
        // The crater: high ground with a hole in it.
        Volcano => (60..95).step_by(3).any(|percent| {
            patches(terrain, |height| {
                height < 20.0 + (reported.max - 20.0) * percent as f32 / 100.0
            })
            .iter()
            .filter(|patch| patch.len() > 40)
            .count()
                > 1
        }),
        _ => true,
    };
    assert!(holds, "{case}");
}

#[test]
fn each_preset_meets_its_figures_on_every_engine() {
    for ((preset, row), (&kind, seed)) in ROWS
        .into_iter()
        .flat_map(|row| EngineKind::ALL.iter().cycle().zip(1..=8).map(move |case| (row, case)))
    {
        check(
            preset,
            row,
            &land(preset, seed, |recipe| recipe.engine.kind = kind),
            &format!("{preset} {kind} {seed}"),
        );
    }
}

#[test]
fn each_preset_meets_its_figures_at_1024_with_higher_hills() {
    for (preset, row) in ROWS {
        let terrain = land(preset, 9, |recipe| recipe.size = 1024);
        check(preset, row, &terrain, &format!("{preset} at 1024"));
        assert!(terrain.extremes().1 > land(preset, 9, |_| ()).extremes().1);
    }
}

#[test]
fn the_bare_engine_fails_the_test_for_rivers() {
    let (hollows, concavity) = hollows_and_concavity(&land(Classic, 1, |_| ()));
    assert!(hollows > 0.04 && concavity < 0.2);
}

#[test]
fn every_preset_follows_the_water_and_the_asked_heights() {
    for &preset in Preset::ALL {
        let usual = Figures::of(&land(preset, 2, |_| ()), 20.0).land;
        let moved = land(preset, 2, |recipe| {
            (recipe.water, recipe.min_height, recipe.max_height) = (50.0, Some(41.0), Some(130.0))
        });
        let (low, high) = moved.extremes();
        assert!(
            (41.0..41.01).contains(&low) && (129.99..=130.0).contains(&high),
            "{preset}: {low} {high}"
        );
        assert!(
            preset == Classic || (Figures::of(&moved, 50.0).land - usual).abs() < 0.001,
            "{preset}"
        );
        // Ranges that leave out the water are still kept.
        for (min, max) in [(30.0, 60.0), (2.0, 15.0)] {
            let (low, high) = land(preset, 2, |recipe| {
                (recipe.min_height, recipe.max_height) = (Some(min), Some(max))
            })
            .extremes();
            assert!(
                low >= min && high <= max && high - low > 0.9 * (max - min),
                "{preset}: {low} {high}"
            );
        }
    }
}

#[test]
fn the_share_of_land_is_as_asked() {
    for (&preset, share) in
        Preset::ALL.iter().flat_map(|preset| [0.03, 0.3, 0.6, 0.9].map(|share| (preset, share)))
    {
        // Creeks are cut afterwards, and take some more.
        let ask = |recipe: &mut simterra::Recipe| {
            (recipe.coast.land, recipe.erosion.streams) = (Some(share), 0.0)
        };
        let [found, ..] = shares(&land(preset, 4, ask));
        assert!((found - share).abs() <= 0.03, "{preset}: {found} for {share}");
    }
    for preset in [Hills, Valley, Classic] {
        assert!(
            shares(&land(preset, 4, |recipe| recipe.coast.land = Some(1.0)))[0] > 0.99,
            "{preset}"
        );
    }
}

#[test]
fn the_thread_count_changes_no_bit() {
    for &preset in Preset::ALL {
        let on = |threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| land(preset, 5, |recipe| recipe.size = 512))
        };
        let alone = on(1);
        assert!(alone == on(2) && alone == on(7), "{preset}");
    }
}

#[test]
fn rivers_that_leave_over_the_rim_cut_no_shaft_in_it() {
    for seed in 5045..5055 {
        let terrain = land(Mountains, seed, |_| ());
        let steps = terrain
            .heights()
            .windows((2, 2))
            .into_iter()
            .map(|z| (z[[0, 0]] - z[[0, 1]]).abs().max((z[[0, 0]] - z[[1, 0]]).abs()));
        assert!(steps.fold(0.0, f32::max) < 3.5, "{seed}");
    }
}
