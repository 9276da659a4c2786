//! The settings that change a preset's land.

use proptest::{prelude::*, sample::select};
use simterra::{
    Choice, EngineKind, Form, Heightmap, Outline, Pad, Preset, Recipe, analysis::landing_point,
    format::Format,
};

use crate::{measure::*, support::*};

fn mean_bend(terrain: &Heightmap) -> f32 {
    let threes = terrain.heights().windows((1, 3)).into_iter();
    threes.map(|row| (row[[0, 0]] - 2.0 * row[[0, 1]] + row[[0, 2]]).abs()).sum::<f32>()
        / terrain.heights().len() as f32
}

#[test]
fn erosion_smoothing_and_terraces_each_do_their_job() {
    let with_erosion = |amount| {
        hollows_and_concavity(&land(Preset::Mountains, 1, |recipe| recipe.erosion.amount = amount))
    };
    let (raw, eroded) = (with_erosion(0.0), with_erosion(1.0));
    assert!(raw.0 > 2.0 * eroded.0 && eroded.1 > raw.1 + 0.1, "{raw:?} {eroded:?}");
    for preset in [Preset::Mountains, Preset::Classic] {
        let plain = land(preset, 1, |_| ());
        assert!(
            mean_bend(&land(preset, 1, |recipe| recipe.smooth = 3.0)) < 0.5 * mean_bend(&plain)
        );
        assert!(
            shares(&land(preset, 1, |recipe| recipe.terraces = 4))[2] > shares(&plain)[2] + 0.1
        );
    }
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn pads_are_exactly_level_and_leave_no_step(seed: u64, x in 70.0..110.0f32, y in 70.0..180.0f32, radius in 3.0..25.0f32, height in prop::option::of(22.0..40.0f32)) {
        let mut pad = Pad::new(x, y, radius);
        pad.height = height;
        let pads = vec![pad, Pad::new(x + radius + 45.0, y, 10.0)];
        let (natural, built) = (land(Preset::Hills, seed, |_| ()), land(Preset::Hills, seed, |recipe| recipe.pads.clone_from(&pads)));
        let z = built.heights();
        for pad in pads {
            let level = pad.height.unwrap_or(z[[pad.y as usize, pad.x as usize]]);
            prop_assert!(level >= 21.0);
            prop_assert!(z.indexed_iter().all(|((v, u), &ground)| (u as f32 - pad.x).hypot(v as f32 - pad.y) > pad.radius || ground == level));
        }
        prop_assert!(z.rows().into_iter().all(|row| row.windows(2).into_iter().all(|pair| (pair[0] - pair[1]).abs() < 1.6)));
        prop_assert!(z.indexed_iter().all(|(cell, &ground)| !on_rim(cell, z.dim()) || ground == natural.heights()[cell]));
    }
}

proptest! {
    #![proptest_config(cases(150))]

    /// Each setting is at one of its limits two times in three.
    #[test]
    fn any_valid_recipe_gives_finite_land(
        seed: u64, outline in select(Outline::ALL), kind in select(EngineKind::ALL), form in select(Form::ALL),
        dials in prop::collection::vec(prop_oneof![Just(0.0f32), Just(1.0), 0.0..1.0f32], 19),
        min in prop::option::of(-100.0..60.0f32), max in prop::option::of(60.0..4000.0f32),
    ) {
        let mut dials = dials.into_iter();
        let mut dial = |low: f32, high: f32| (low + (high - low) * dials.next().unwrap()).min(high);
        let mut recipe = Recipe::new(Preset::Island, seed);
        (recipe.coast.outline, recipe.engine.kind, recipe.relief.form, recipe.min_height, recipe.max_height) = (outline, kind, form, min, max);
        (recipe.water, recipe.smooth, recipe.terraces) = (dial(-100.0, 4000.0), dial(0.0, 100.0), dial(0.0, 100.0) as u32);
        (recipe.engine.roughness, recipe.engine.warp, recipe.engine.feature_size) = (dial(0.0, 1.0), dial(0.0, 1.0), Some(dial(8.0, 16384.0)));
        (recipe.coast.land, recipe.coast.ruggedness) = (Some(dial(0.01, 0.9)), dial(0.0, 1.0));
        (recipe.coast.beach, recipe.coast.shelf) = (dial(1.0, 100.0), dial(4.0, 500.0));
        (recipe.relief.steepness, recipe.relief.lowland) = (dial(0.01, 4.0), dial(0.0, 0.95));
        (recipe.relief.inland, recipe.relief.plateau) = (dial(0.0, 1.0), dial(0.0, 0.9));
        (recipe.erosion.amount, recipe.erosion.slope_limit) = (dial(0.0, 1.0), dial(5.0, 80.0));
        (recipe.erosion.valley_floor, recipe.erosion.rounding, recipe.engine.falloff) = (dial(0.0, 1.0), dial(0.0, 1.0), dial(0.0, 1.0));
        let within = min.unwrap_or(-5000.0)..=max.unwrap_or(5000.0);
        prop_assert!(simterra::generate(&recipe).unwrap().heightmap.heights().iter().all(|height| within.contains(height)));
    }
}

#[test]
fn pads_that_cannot_be_built_are_refused() {
    let desk = Desk::new();
    desk.fails("generate --pad 300,10,5", 2, &["--pad", "outside"]);
    desk.fails("generate --pad 100,100,20,25 --pad 110,100,20,30", 2, &["--pad", "another height"]);
    desk.fails("generate --pad 100,100", 2, &["X,Y,RADIUS"]);
}

#[test]
fn the_landing_point_is_dry_and_level() {
    for &preset in Preset::ALL {
        let terrain = land(preset, 6, |_| ());
        let (x, y, height) = landing_point(&terrain, 20.0).unwrap();
        let z = terrain.heights();
        assert!(
            height > 20.5
                && (z[[y, x + 1]] - z[[y, x - 1]]).hypot(z[[y + 1, x]] - z[[y - 1, x]]) / 2.0
                    < 0.14,
            "{preset}"
        );
    }
    assert_eq!(landing_point(&marker(), 100.0), None);
}

/// A drawing of 8-bit greys, with no record of a span.
fn put_sketch(desk: &Desk, shade: impl Fn(f32, f32) -> u8) {
    let picture = image::GrayImage::from_fn(200, 200, |x, y| {
        [shade(x as f32 * 1.28, 255.0 - y as f32 * 1.28)].into()
    });
    picture.save(desk.path("sketch.bmp")).unwrap();
}

#[test]
fn a_sketch_gives_its_coastline_and_brighter_is_higher() {
    let desk = Desk::new();
    let is_drawn = |x: f32, y: f32| {
        (x - 128.0).hypot(y - 128.0) < 100.0 && (x - 190.0).hypot(y - 170.0) > 60.0
    };
    for (bright_x, bright_y) in [(80.0, 160.0), (140.0, 70.0)] {
        put_sketch(&desk, |x, y| {
            if (x - bright_x).hypot(y - bright_y) < 30.0 {
                255
            } else {
                110 * u8::from(is_drawn(x, y))
            }
        });
        assert!(
            desk.ok("generate --from sketch.bmp --seed 1 -o a.r32 --force")
                .err
                .contains("as a sketch")
        );
        let terrain = desk.terrain("a.r32");
        let agreeing = terrain
            .heights()
            .indexed_iter()
            .filter(|((y, x), height)| (**height > 20.0) == is_drawn(*x as f32, *y as f32))
            .count();
        assert!(agreeing > 65536 * 93 / 100, "{agreeing}");
        let ((y, x), _) =
            terrain.heights().indexed_iter().max_by(|a, b| a.1.total_cmp(b.1)).unwrap();
        assert!((x as f32 - bright_x).hypot(y as f32 - bright_y) < 30.0);
        assert!(hollows_and_concavity(&terrain).0 < 0.02 && shares(&terrain)[1] > 0.85);
    }
    put_sketch(&desk, |_, _| 0);
    desk.fails("generate --from sketch.bmp --from-as sketch -o b.r32", 1, &["one shade"]);
}

#[test]
fn a_terrain_keeps_its_shape_and_gains_valleys() {
    let desk = Desk::new();
    let dome = Heightmap::from_fn(256, 256, |x, y| {
        10.0 + 50.0 * (-((x as f32 - 100.0).hypot(y as f32 - 140.0) / 70.0).powi(2)).exp()
    })
    .unwrap();
    desk.put("dome.r32", encode(&dome, Format::R32));
    desk.ok("generate --from dome.r32 --seed 1 -o a.r32");
    let carved = desk.terrain("a.r32");
    assert!(
        carved
            .heights()
            .iter()
            .zip(dome.heights())
            .all(|(new, old)| new <= old && (*new > 20.0) == (*old > 20.0))
    );
    assert!(
        (dome.heights() - carved.heights()).mean().unwrap() < 2.0
            && largest_difference(&carved, &dome) > 2.0
    );
    assert!(mean_bend(&carved) > 3.0 * mean_bend(&dome));
    desk.ok("generate --from dome.r32 --erosion 0 -o b.r32");
    assert_eq!(desk.terrain("b.r32"), dome);
}
