//! What must hold in any layout.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use simterra::{Choice, Preset, Recipe, RoadSurface, StreetSides, Stroke, Tool};

use super::{Place, SEA, WATER, edit};
use crate::measure::distance_to_line;

const LAYOUTS: u64 = 40;

fn random_edit(tool: Tool, dice: &mut Pcg64) -> Stroke {
    let first = [(); 2].map(|()| dice.random_range(20.0..236.0f32));
    let (count, reach, widths) = match tool {
        Tool::Plot => (dice.random_range(2..5), 50.0, 0.0..=0.0),
        Tool::Pond => (1, 0.0, 8.0..=40.0),
        Tool::Stream => (dice.random_range(1..3), 40.0, 2.0..=7.0),
        Tool::Road | Tool::Street => (dice.random_range(2..4), 160.0, 2.0..=9.0),
        _ => (2, 70.0, 8.0..=40.0),
    };
    let mut points = vec![first];
    points.extend((1..count).map(|_| {
        first.map(|metres| (metres + dice.random_range(-reach..reach)).clamp(0.0, 256.0))
    }));
    edit(tool, &points, dice.random_range(widths), |stroke| match tool {
        Tool::Plot => stroke.bank = Some(dice.random_range(15.0..120.0f32).min(90.0)),
        Tool::Street => {
            stroke.plots = Some([(); 2].map(|()| 4.0 * dice.random_range(2..8) as f32));
            stroke.sides = Some(StreetSides::ALL[dice.random_range(0..3)]);
        }
        Tool::Road => {
            (stroke.surface, stroke.find_way) =
                (Some(RoadSurface::ALL[dice.random_range(0..4)]), dice.random())
        }
        Tool::Channel => stroke.depth = Some(dice.random_range(0.5..8.0)),
        Tool::Raise | Tool::Lower => stroke.amount = Some(9.0),
        _ => {}
    })
}

/// These tools in a random order, less the edits that the land refuses. The refusal must name the edit.
fn random_place(seed: u64, tools: &[Tool], count: usize) -> (Recipe, Place) {
    let mut dice = Pcg64::seed_from_u64(seed);
    let mut recipe = Recipe::new(Preset::ALL[dice.random_range(0..Preset::ALL.len())], seed);
    recipe.protect = dice.random();
    recipe.edits = (0..count)
        .map(|_| random_edit(tools[dice.random_range(0..tools.len())], &mut dice))
        .collect();
    loop {
        match Place::of(&recipe).map_err(|error| error.to_string()) {
            Ok(place) => return (recipe, place),
            Err(message) => {
                let number: usize = message
                    .strip_prefix("edit ")
                    .and_then(|rest| rest.split(' ').next()?.parse().ok())
                    .expect(&message);
                recipe.edits.remove(number - 1);
            }
        }
    }
}

#[test]
fn plots_are_level_and_parcels_cover_the_region_once_whatever_follows() {
    use Tool::*;
    let mut plots = 0;
    for seed in 0..LAYOUTS {
        println!("seed {seed}");
        let tools = [
            Plot, Plot, Plot, Street, Street, Road, Raise, Lower, Flatten, Restore, Erode, River,
            Channel, Beach, Pond, Stream,
        ];
        let (_, place) = random_place(seed, &tools, 10);
        // Two plots that touch may have a step between them, and are told so.
        for plot in place.delivered.plots().filter(|_| !place.notes.contains("is a step")) {
            assert!(place.level_of(plot) > SEA);
            plots += 1;
        }
        if place.delivered.plots().next().is_some() {
            place.delivered.assert_covered_once(256);
        }
    }
    assert!(plots > 3 * LAYOUTS, "{plots}");
}

#[test]
fn no_stream_climbs_and_no_water_hangs_whatever_follows() {
    use Tool::*;
    let mut counts = [0; 3];
    for seed in 0..LAYOUTS {
        println!("seed {seed}");
        let tools = [
            Pond, Pond, Pond, Stream, Stream, Stream, Road, Street, Plot, Lower, Flatten, Restore,
            Channel, Beach,
        ];
        let (_, place) = random_place(100 + seed, &tools, 9);
        place.assert_no_stream_climbs();
        place.assert_no_water_hangs();
        for (count, name) in counts.iter_mut().zip(WATER) {
            *count += u64::from(place.delivered.meshes.iter().any(|mesh| mesh.name == *name));
        }
    }
    assert!(counts.iter().all(|&count| count > LAYOUTS / 4), "{counts:?}");
}

#[test]
fn a_ponds_edge_lies_inside_its_banks_at_its_own_level() {
    let mut ponds = 0;
    for seed in 0..LAYOUTS {
        let (recipe, mut place) = random_place(200 + seed, &[Tool::Pond], 1);
        let Some(&[x, y]) = recipe.edits.first().map(|pond| &pond.points[0]) else { continue };
        let mut later = recipe.clone();
        later.edits.push(edit(Tool::Lower, &[[x, y]], 120.0, |stroke| stroke.amount = Some(12.0)));
        for _ in 0..2 {
            let all: Vec<_> = place.delivered.named(WATER).collect();
            let level = all[0].vertices[0][2];
            assert!(
                all.iter()
                    .flat_map(|mesh| &mesh.vertices)
                    .all(|vertex| (vertex[2] - level).abs() < 0.001),
                "seed {seed}"
            );
            assert!(level > SEA && place.ground([x, y]) < level - 0.5);
            place.assert_no_water_hangs();
            place = Place::of(&later).unwrap();
        }
        ponds += 1;
    }
    assert!(ponds > LAYOUTS / 4, "{ponds}");
}

#[test]
fn a_channel_has_its_depth_across_its_whole_width_and_only_digs() {
    for seed in 0..LAYOUTS {
        let (mut recipe, place) = random_place(300 + seed, &[Tool::Channel], 1);
        let channel = recipe.edits.remove(0);
        let before = simterra::generate(&recipe).unwrap().heightmap;
        for ((y, x), &height) in place.land.heights().indexed_iter() {
            assert!(height <= before.heights()[[y, x]]);
            let between = [x as f32 + 0.5, y as f32 + 0.5];
            if distance_to_line(between, &channel.points) <= 0.5 * channel.width {
                assert!(
                    place.ground(between) <= SEA - channel.depth.unwrap() + 1e-4,
                    "seed {seed} at {x},{y}"
                );
            }
        }
    }
}

#[test]
fn a_layout_has_the_same_archive_on_any_number_of_threads() {
    let tools = Tool::ALL.strip_suffix(&[Tool::Lock]).unwrap();
    let (mut recipe, _) = random_place(7, &tools[tools.len() - 6..], 14);
    recipe.dressing.climate = recipe.preset.climate();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Place::of(&recipe).unwrap().archive)
    };
    assert!(recipe.edits.len() > 6 && on(1) == on(2) && on(1) == on(5));
}
