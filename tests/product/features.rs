//! The settings of recipe version 2, which work on land of any kind.

use proptest::{prelude::*, sample::select};
use simterra::{Choice, Heightmap, Pad, Preset, Preset::*, Recipe, Side, Sides};

use crate::{measure::*, support::*};

fn shaped() -> Vec<Preset> {
    Preset::ALL.iter().copied().filter(|&preset| preset != Classic).collect()
}

fn steepest_land(terrain: &Heightmap) -> f32 {
    slopes(terrain)
        .filter(|(height, _)| *height > 20.0)
        .map(|(_, degrees)| degrees)
        .fold(0.0, f32::max)
}

proptest! {
    #![proptest_config(cases(120))]

    #[test]
    fn sea_sides_are_open_water_and_the_land_runs_on_to_the_others(preset in select(shaped()), open: [bool; 4], seed: u64) {
        let sea: Sides = Side::ALL.iter().zip(open).filter(|(_, is_open)| *is_open).map(|(side, _)| *side).collect();
        let names: Vec<_> = sea.iter().map(Side::name).collect();
        check_sea(&land(preset, seed, |recipe| recipe.open_to_sea(sea)), &names.join(" "), &format!("{preset} {seed} {sea}"));
    }
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn no_land_is_steeper_than_asked_and_pads_stay_level(preset in select(Preset::ALL), degrees in 5.0..60.0f32, seed: u64) {
        let terrain = land(preset, seed, |recipe| (recipe.max_slope, recipe.pads) = (Some(degrees), vec![Pad::new(120.0, 140.0, 9.0)]));
        prop_assert!(steepest_land(&terrain) <= degrees + 1.0, "{}", steepest_land(&terrain));
        prop_assert_eq!(terrain.heights()[[140, 112]], terrain.heights()[[146, 124]]);
    }
}

#[test]
fn easing_a_file_touches_only_what_is_too_steep() {
    let desk = Desk::new();
    let block = |x, y| (100..140).contains(&x) && (100..130).contains(&y);
    let before = Heightmap::from_fn(256, 256, |x, y| {
        30.0 + x as f32 / 16.0 + if block(x, y) { 12.0 } else { 0.0 }
    })
    .unwrap();
    desk.put_terrain("a.r32", &before);
    assert!(desk.ok("convert a.r32 --max-slope 30 -o b.r32").err.contains("Eased"));
    desk.ok("generate --from a.r32 --erosion 0 --max-slope 30 -o c.r32");
    for after in ["b.r32", "c.r32"].map(|name| desk.terrain(name)) {
        // Each side of a step must move by half of it, and none by more.
        assert!(steepest_land(&after) <= 31.0 && largest_difference(&before, &after) <= 6.0);
        let far = |terrain: &Heightmap| terrain.cropped(0, 0, 256, 70).unwrap();
        assert!(largest_difference(&far(&before), &far(&after)) < 1e-4);
    }
    desk.ok("convert b.r32 --max-slope 35 -o d.r32");
    assert_eq!(desk.bytes("d.r32"), desk.bytes("b.r32"));
}

#[test]
fn creeks_run_inland_from_the_water_and_more_are_cut_for_more() {
    for preset in [Island, Hills, Coast, Estuary] {
        let [none, some, many] =
            [0.0, 0.5, 1.0].map(|amount| land(preset, 3, |recipe| recipe.erosion.streams = amount));
        let joined_water = |terrain: &Heightmap| {
            let waters = patches(terrain, |height| height < 20.0).into_iter();
            waters
                .filter(|water| water.iter().any(|&cell| none.heights()[cell] < 20.0))
                .map(|water| water.len())
                .sum::<usize>()
        };
        let all_water = many.heights().iter().filter(|&&height| height < 20.0).count();
        let [none, some, many] = [&none, &some, &many].map(joined_water);
        assert!(
            none < some && some < many && all_water - many < (many - none) / 20,
            "{preset}: {none} {some} {many} {all_water}"
        );
    }
}

#[test]
fn cliffs_rise_on_exposed_shores_and_not_in_shelter() {
    let desk = Desk::new();
    // A low, round island with a narrow inlet from the south.
    let inland = |x: f32, y: f32| {
        (90.0 - (x - 128.0).hypot(y - 128.0)).min((x - 128.0).hypot((y - 128.0).max(0.0)) - 5.0)
    };
    desk.put_terrain(
        "a.r32",
        &Heightmap::from_fn(256, 256, |x, y| 20.0 + 0.06 * inland(x as f32, y as f32)).unwrap(),
    );
    desk.ok("generate --from a.r32 --erosion 0 --cliffs 1 --seed 1 -o b.r32");
    let (before, after) = (desk.terrain("a.r32"), desk.terrain("b.r32"));
    let lift = |x: usize, y: usize| after.heights()[[y, x]] - before.heights()[[y, x]];
    assert!([lift(128, 209), lift(47, 128), lift(209, 128)].iter().any(|&metres| metres > 2.0));
    assert!(lift(141, 120) < 0.5 && lift(128, 141) < 0.5);
    assert_eq!(shares(&before)[0], shares(&after)[0]);
}

#[test]
fn strata_put_uneven_ledges_on_an_even_slope() {
    let desk = Desk::new();
    desk.put_terrain("a.r32", &Heightmap::from_fn(256, 256, |x, _| 30.0 + 0.6 * x as f32).unwrap());
    let spread = |amount: f32| {
        desk.ok(&format!(
            "generate --from a.r32 --erosion 0 --strata {amount} --seed 1 -o b.r32 --force"
        ));
        let degrees: Vec<f32> =
            slopes(&desk.terrain("b.r32")).map(|(_, degrees)| degrees).collect();
        degrees.iter().map(|degrees| (degrees - 31.0).abs()).sum::<f32>() / degrees.len() as f32
    };
    let [none, some, bold] = [0.0, 0.4, 1.0].map(spread);
    assert!(none < 0.1 && some > 1.0 && bold > 1.5 * some, "{none} {some} {bold}");
}

#[test]
fn settings_that_cannot_hold_together_are_refused() {
    let desk = Desk::new();
    desk.put_terrain("a.r32", &marker());
    for (flags, words) in [
        ("--sea all --land 0.99", &["--land", "0.9", "sea"][..]),
        ("--preset coast --land 1", &["--land", "south"]),
        ("--sea north,up", &["--sea", "north,east"]),
        ("--preset classic --cliffs 0.5", &["--cliffs", "classic"]),
        ("--sea west --west a.r32", &["--sea", "neighbour"]),
        ("--sea west --min-height 19", &["--min-height", "18"]),
        ("--streams 2", &["--streams", "0 to 1"]),
        ("--max-slope 0", &["--max-slope", "1 to 89"]),
    ] {
        desk.fails(&format!("generate {flags}"), 2, words);
    }
    desk.fails("convert a.r32 --max-slope 90 -o b.r32", 2, &["--max-slope"]);
}

#[test]
fn a_recipe_is_version_2_only_if_it_needs_to_be() {
    let desk = Desk::new();
    for (flags, version) in [
        ("--cliffs 0", 1),
        ("--preset bay", 2),
        ("--sea none", 2),
        ("--strata 0.2", 2),
        ("--max-slope 30", 2),
    ] {
        desk.ok(&format!("generate {flags} -o a.r32 --save-recipe a.toml --force"));
        let text = desk.text("a.toml");
        assert!(
            text.contains(&format!("\nversion = {version} "))
                && text.contains("cliffs") == (version == 2),
            "{flags}"
        );
        desk.ok("generate --recipe a.toml -o b.r32 --force");
        assert_eq!(desk.bytes("a.r32"), desk.bytes("b.r32"));
    }
    desk.put("old.toml", "version = 1\n[coast]\ncliffs = 1");
    desk.fails("generate --recipe old.toml", 1, &["line 1", "version must be 2"]);
    let short =
        Recipe::from_toml("version = 2\npreset = 'hills'\n[coast]\nsea = 'all'", "".as_ref(), None)
            .unwrap();
    assert_eq!(
        simterra::generate(&short).unwrap().heightmap,
        land(Hills, 1, |recipe| recipe.open_to_sea(Sides::ALL))
    );
}

#[test]
fn an_estate_has_sea_along_every_edge_that_faces_it() {
    let desk = Desk::new();
    desk.put("a.ini", crate::console::ini(&[("A", 1, 1, 256), ("B", 2, 1, 256), ("C", 1, 2, 256)]));
    for preset in [Hills, Coast] {
        desk.ok(&format!(
            "estate --regions a.ini --preset {preset} --sea north --seed 2 --dir out --force"
        ));
        let north = |place: &str| {
            desk.terrain(&format!("out/region-{place}.r32"))
                .cropped(0, 254, 256, 2)
                .unwrap()
                .extremes()
                .1
        };
        assert!(north("1-2") <= 18.0 && north("2-1") <= 18.0 && north("1-1") > 20.0, "{preset}");
    }
}
