//! The painted plan.

use proptest::{prelude::*, sample::select};
use simterra::{Choice, Heightmap, Preset, Preset::*, Stroke, Tool};

use crate::{measure::*, support::*};

const LINE: [[f32; 2]; 3] = [[70.0, 80.0], [128.0, 128.0], [190.0, 140.0]];

fn painted(preset: Preset, seed: u64, strokes: &[Stroke]) -> Heightmap {
    land(preset, seed, |recipe| recipe.edits = strokes.into())
}

fn open_sea() -> Stroke {
    Stroke::new(Tool::Sea, [[0.0, 0.0]], 50_000.0)
}

/// Each sample's distance from the line, its height and its slope.
fn along(terrain: &Heightmap) -> impl Iterator<Item = (f32, f32, f32)> {
    let distance = |at: usize| distance_to_line([(at % 256) as f32, (at / 256) as f32], &LINE);
    slopes(terrain).enumerate().map(move |(at, (height, degrees))| (distance(at), height, degrees))
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn land_and_sea_lie_where_they_are_painted(preset in select(Preset::ALL), seed: u64, is_land: bool, width in 30.0..70.0f32) {
        let terrain = painted(preset, seed, &[Stroke::new(if is_land { Tool::Land } else { Tool::Sea }, LINE, width)]);
        let core: Vec<bool> = along(&terrain).filter(|sample| sample.0 < 0.12 * width).map(|sample| (sample.1 > 20.0) == is_land).collect();
        // A creek may cross new land.
        let least = if is_land { 0.9 } else { 1.0 };
        prop_assert!(core.iter().filter(|&&is_right| is_right).count() as f32 >= least * core.len() as f32);
        prop_assert!(tallest_spike(&terrain) <= tallest_spike(&land(preset, seed, |_| ())).max(1.5));
    }

    #[test]
    fn an_island_painted_on_open_sea_has_a_natural_shore_and_room_to_build(preset in select(Preset::ALL), seed: u64) {
        let terrain = painted(preset, seed, &[open_sea(), Stroke::new(Tool::Land, LINE, 80.0)]);
        let shore: Vec<f32> = along(&terrain).filter(|sample| (sample.1 - 20.0).abs() < 0.2).map(|sample| sample.0).collect();
        let mean = shore.iter().sum::<f32>() / shore.len() as f32;
        let stray = (shore.iter().map(|metres| (metres - mean).powi(2)).sum::<f32>() / shore.len() as f32).sqrt();
        prop_assert!((mean - 40.0).abs() < 12.0 && stray > 3.0, "the shore lies {mean} m out, give or take {stray}");
        prop_assert!(along(&terrain).all(|(metres, height, _)| metres < 70.0 || height < 20.0));
        let [_, walkable, buildable] = shares(&terrain);
        prop_assert!(walkable > 0.75 && buildable > 0.12 && hollows_and_concavity(&terrain).0 < 0.02, "{walkable} {buildable}");
    }
}

#[test]
fn hills_rise_on_a_plain_and_lowland_opens_among_mountains() {
    for seed in 1..=4 {
        let hills = painted(Plains, seed, &[Stroke::new(Tool::Hills, LINE, 90.0)]);
        assert!(along(&hills).any(|(metres, height, _)| metres < 20.0 && height > 35.0), "{seed}");
        let lowland = painted(Mountains, seed, &[Stroke::new(Tool::Lowland, LINE, 90.0)]);
        let degrees: Vec<f32> =
            along(&lowland).filter(|sample| sample.0 < 20.0).map(|sample| sample.2).collect();
        assert!(
            2 * degrees.iter().filter(|&&degrees| degrees <= 8.0).count() > degrees.len(),
            "{seed}"
        );
    }
}

#[test]
fn paint_spares_the_land_far_from_it_and_keeps_the_asked_heights() {
    for preset in [Island, Highlands, Classic] {
        let settings =
            |recipe: &mut simterra::Recipe| (recipe.size, recipe.max_height) = (512, Some(44.0));
        let after = land(preset, 2, |recipe| {
            settings(recipe);
            recipe.edits = vec![
                Stroke::new(Tool::Hills, LINE, 120.0),
                Stroke::new(Tool::Sea, [[60.0, 200.0]], 50.0),
            ];
        });
        let far = |terrain: &Heightmap| terrain.cropped(360, 0, 152, 512).unwrap();
        assert!(
            far(&after) == far(&land(preset, 2, settings)) && after.extremes().1 <= 44.0,
            "{preset}"
        );
    }
}
