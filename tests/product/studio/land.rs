//! The studio's land and files are the command line's.

use std::io::{Cursor, Read};

use serde_json::{Value, json};
use simterra::{Choice, Preset};

use super::client::*;
use crate::{
    console::{Console, ini},
    support::*,
};

#[test]
fn the_view_and_each_download_are_the_command_lines_bit_for_bit() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let settings =
        json!({ "water": 22.3, "land": 0.61, "pads": [{ "x": 90, "y": 99.5, "radius": 12 }] });
    let work = work("island", u64::MAX, settings);
    let flags = format!("--seed {} --water 22.3 --land 0.61 --pad 90,99.5,12", u64::MAX);
    let made = desk.json(&format!("generate {flags} -o a.r32 -o a.raw -o a.oar -o a.png --preview a.map.png --save-recipe a.recipe"));
    desk.ok(&format!("scene a.r32 --style forest --water 22.3 --seed {} -o scene.png", u64::MAX));

    let (about, heights) = studio.land(json!({ "work": work, "draft": true }));
    assert_eq!((heights, &about["water"]), (desk.terrain("a.r32"), &made["water"]));
    assert_eq!(about["landing"][0].as_f64(), made["landing_point"]["x"].as_f64());
    for kind in ["r32", "raw", "oar", "png", "recipe"] {
        assert!(studio.download(&work, kind) == desk.bytes(&format!("a.{kind}")), "{kind}");
    }
    assert!(studio.download(&work, "map") == desk.bytes("a.map.png"));
    assert!(studio.download(&work, json!({ "scene": "forest" })) == desk.bytes("scene.png"));
}

/// Runs the command that the page shows, as its note says to.
pub(super) fn run_the_command(desk: &Desk, studio: &Studio, work: &Value) -> String {
    let (about, _) = studio.land(json!({ "work": work }));
    let stem = about["stem"].as_str().unwrap();
    if let Some(recipe) = about["commandNeeds"][0].as_str().filter(|name| name.ends_with(".toml")) {
        desk.put(recipe, studio.download(work, "recipe"));
    }
    desk.ok(&(about["command"].as_str().unwrap().replacen("simterra ", "", 1) + " --force"));
    stem.into()
}

/// The values to try: a slider's ends, or each choice.
fn values_of(control: &Value) -> Vec<Value> {
    let names = control["choices"].as_array().unwrap().iter().map(|choice| choice["name"].clone());
    match control["slider"].as_array() {
        Some(ends) => ends.clone(),
        None if control["name"] == "sea" => vec![json!("none"), json!("east,north")],
        None if control["isSwitch"] == true => vec![json!(true), json!(false)],
        None => names.collect(),
    }
}

/// Those after the preset, the seed and the size.
fn controls_of(studio: &Studio, work: &Value) -> Vec<Value> {
    studio.land(json!({ "work": work })).0["controls"].as_array().unwrap()[3..].into()
}

#[test]
fn every_command_line_that_is_shown_gives_the_same_land() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let controls = controls_of(&studio, &work("island", 5, json!({})));
    assert_eq!(controls.iter().filter(|control| !control["rank"].is_null()).count(), 5);
    let estate = json!({ "across": 1, "up": 1, "at": "7,7" });
    for control in &controls {
        for (value, estate) in
            values_of(control).into_iter().zip([&estate, &Value::Null].into_iter().cycle())
        {
            let work = work(
                "island",
                5,
                json!({ control["name"].as_str().unwrap(): value, "estate": estate }),
            );
            let ending = if estate.is_null() { ".r32" } else { "/region-7-7.r32" };
            let made = desk.terrain(&(run_the_command(&desk, &studio, &work) + ending));
            assert!(made == studio.heights(&work), "{work}");
        }
    }
}

#[test]
fn on_every_preset_a_control_changes_the_land_or_says_why_not() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let mut wrong = Vec::new();
    for (preset, seed) in Preset::ALL.iter().map(|preset| preset.name()).zip(11..) {
        let land = |seed, settings| studio.heights(&work(preset, seed, settings));
        let usual = land(seed, json!({}));
        for control in controls_of(&studio, &work(preset, seed, json!({}))) {
            let (name, mut values) = (control["name"].as_str().unwrap(), values_of(&control));
            let change =
                |value: &Value| largest_difference(&land(seed, json!({ name: value })), &usual);
            let is_right = match control["idle"].as_str() {
                Some(why) => {
                    // From 60 degrees on this one is no longer idle, but a greyed slider cannot get there.
                    values.retain(|value| name != "slope_limit" || value.as_f64() < Some(60.0));
                    let most = if why.contains("little") { 1.5 } else { 0.0 };
                    values.iter().take(2).all(|value| change(value) <= most)
                }
                // It is about edits, and there are none.
                None if name == "protect" => true,
                None if name == "climate" => change(&values[1]) == 0.0,
                // Where one seed is unmoved, the page says so.
                None => {
                    values.iter().rev().any(|value| change(value) > 0.0)
                        || (1..3).any(|seed| {
                            let usual = land(seed, json!({}));
                            values.iter().any(|value| land(seed, json!({ name: value })) != usual)
                        })
                }
            };
            if !is_right {
                wrong.push(format!("{name} on {preset}: {}", control["idle"]));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn no_outline_is_the_bare_fractal_on_any_preset_and_a_sea_side_keeps_the_share_of_land() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let (about, _) = studio
        .land(json!({ "work": work("bay", 1, json!({ "outline": "none", "sea": "north" })) }));
    let cliffs =
        about["controls"].as_array().unwrap().iter().find(|control| control["name"] == "cliffs");
    assert!(cliffs.unwrap()["idle"].as_str().unwrap().contains("no outline"));

    for (asked, got) in [(0.4, 0.4), (0.97, 0.95)] {
        let work = studio.act(
            &work("bay", 1, json!({ "land": asked })),
            json!({ "kind": "toggleSea", "side": "east" }),
        );
        let (about, _) = studio.land(json!({ "work": work }));
        assert_eq!(
            (&about["sea"], &work["design"]["settings"]["land"]),
            (&json!("south,east"), &json!(got))
        );
    }
}

#[test]
fn a_draft_is_the_same_place_as_the_finished_land() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    for (preset, seed) in Preset::ALL.iter().zip(1..) {
        // A creek is routed on each grid's own cells, so it wanders elsewhere in a draft.
        let work = work(preset.name(), seed, json!({ "size": 1536, "streams": 0 }));
        let (about, draft) = studio.land(json!({ "work": work, "draft": true }));
        assert_eq!(
            (&about["draft"], &about["extent"], draft.width()),
            (&json!(true), &json!([1536, 1536]), 384)
        );
        let full =
            land(*preset, seed, |recipe| (recipe.size, recipe.erosion.streams) = (1536, 0.0));
        let pairs = || {
            draft
                .heights()
                .indexed_iter()
                .map(|((y, x), &height)| (height, full.heights()[[4 * y, 4 * x]]))
        };
        let (low, high) = full.extremes();
        let error = pairs().map(|(draft, full)| (draft - full).abs()).sum::<f32>()
            / draft.heights().len() as f32;
        let wrong_side = pairs().filter(|(draft, full)| (*draft > 20.0) != (*full > 20.0)).count();
        assert!(
            error < 0.08 * (high - low) && wrong_side < draft.heights().len() / 50,
            "{preset}: {error} m, {wrong_side}"
        );
    }
}

#[test]
fn an_impossible_setting_is_named_as_the_page_names_it() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let refusal =
        |settings| studio.post("land", json!({ "work": work("island", 1, settings) })).refusal();
    for (settings, words) in [
        (json!({ "water": 9000 }), "Water level must be from -100 to 4000"),
        (json!({ "smooth": "much" }), "Smoothing cannot be"),
        (json!({ "land": 1.5 }), "Land must be from 1% to 100%, not 150%."),
        (json!({ "seed": "-1" }), "Seed cannot be"),
        (json!({ "size": 8192 }), "The largest is 4096"),
        (json!({ "erosion": 1e300 }), "Valleys must be"),
        (json!({ "min_height": 50, "max_height": 30 }), "Sea floor must be below"),
        (json!({ "pads": [{ "x": 900, "y": 1, "radius": 5 }] }), "The pad at 900,1 lies outside"),
        (json!({ "land": null }), "no recipe"),
    ] {
        let message = refusal(settings);
        assert!(message.contains(words), "{message}");
    }
    let deep = work("island", 1, json!({ "min_height": -5 }));
    assert!(
        studio
            .post("download", json!({ "work": deep, "kind": "raw" }))
            .refusal()
            .starts_with("Linden RAW holds")
    );
    for estate in [
        json!({ "across": 0, "up": 1, "at": "1,1" }),
        json!({ "across": u64::MAX, "up": 9, "at": "1,1" }),
        json!({ "files": [] }),
        json!(7),
    ] {
        studio
            .post("land", json!({ "work": work("island", 1, json!({ "estate": estate })) }))
            .refusal();
    }
    studio.send("POST /api/land", &[], b"{\"work\": [[[").refusal();
    studio.land(json!({ "work": deep }));
}

#[test]
fn saved_land_comes_with_lines_that_reach_one_region() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let mut work = work("atoll", 3, json!({ "water": 24 }));
    let lines = |saved: &Value| {
        saved["lines"]
            .as_array()
            .unwrap()
            .iter()
            .map(|line| line.as_str().unwrap().to_owned() + "\n")
            .collect::<String>()
    };
    let first = studio.post("save", work.clone()).json();
    assert!(!lines(&first).contains("set "));
    work["place"]["at"] = json!(" 2,1 ");
    let second = studio.post("save", work.clone()).json();
    assert_ne!(first["folder"], second["folder"]);

    let mut console = Console::new(&[("Other", 1, 1, 256), ("Mine", 2, 1, 256)]);
    let before = console.regions.clone();
    assert_eq!(studio.get("console-backups"), json!([]));
    console.play(&format!(
        "change region Mine\n{}\n{}",
        second["backup"].as_str().unwrap(),
        lines(&second)
    ));
    let mine = &console.regions[&(2, 1)];
    assert!(
        mine.terrain == land(Preset::Atoll, 3, |recipe| recipe.water = 24.0) && mine.water == 24.0
    );
    assert_eq!(console.regions[&(1, 1)], before[&(1, 1)]);
    console.play(studio.get("console-backups")[0]["line"].as_str().unwrap());
    assert_eq!(console.regions[&(2, 1)].terrain, before[&(2, 1)].terrain);
}

#[test]
fn an_estate_is_saved_or_zipped_with_scripts_for_where_it_lies() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let regions = [("<b>Home</b>", 10, 10, 512), ("Dock", 12, 10, 256), ("Far", 50, 50, 256)];
    desk.put("Regions.ini", ini(&regions));
    let mut work = work("island", 8, json!({}));
    work["place"]["estate"] =
        json!({ "files": [studio.upload("Regions.ini", ini(&regions))], "part": 1 });
    let stem = run_the_command(&desk, &studio, &work);
    let (about, far) = studio.land(json!({ "work": work }));
    assert_eq!(
        (far, &about["offset"]),
        (desk.terrain(&format!("{stem}/region-50-50.r32")), &json!([10240, 10240]))
    );
    assert_eq!(about["landscapes"][0][0]["name"], "<b>Home</b>");

    let zipped = studio
        .post("download", json!({ "work": work, "kind": "r32", "folder": desk.path(&stem) }))
        .ok();
    let mut zipped = zip::ZipArchive::new(Cursor::new(zipped)).unwrap();
    assert_eq!(zipped.len(), desk.names_in(&stem).len());
    for name in desk.names_in(&stem) {
        let Ok(mut entry) = zipped.by_name(&name) else {
            assert_eq!(name, "backup");
            continue;
        };
        let mut bytes = Vec::new();
        entry.read_to_end(&mut bytes).unwrap();
        assert!(bytes == desk.bytes(&format!("{stem}/{name}")), "{name}");
    }
    assert!(
        studio
            .post("download", json!({ "work": work, "kind": "r32", "folder": "here" }))
            .refusal()
            .contains("whole path")
    );

    let saved = studio.post("save", work).json();
    let script = |line: &Value| {
        std::fs::read_to_string(line.as_str().unwrap().split('"').nth(1).unwrap()).unwrap()
    };
    let doubts = || {
        studio.post("check-backup", saved["name"].clone()).json()["doubts"]
            .as_array()
            .unwrap()
            .len()
    };
    let mut console = Console::new(&regions);
    assert_eq!(doubts(), 3);
    console.play(&script(&saved["backup"]));
    assert_eq!(doubts(), 0);
    console.play(&script(&saved["lines"][0]));
    assert_eq!(
        console.regions[&(12, 10)].terrain,
        desk.terrain(&format!("{stem}/region-12-10.r32"))
    );
}
