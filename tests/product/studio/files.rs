//! Files that an owner opens.

use serde_json::{Value, json};
use simterra::{Heightmap, format::Format};

use super::client::*;
use crate::support::*;

fn inspect(studio: &Studio, file: &str, reading: &Value) -> Value {
    let report =
        studio.post("inspect", json!({ "opened": { "file": file, "reading": reading } })).json();
    assert!(!report.to_string().contains("--"), "{report}");
    report
}

fn opened(file: &str, reading: &Value, mends: Value) -> Value {
    work("island", 1, json!({ "opened": { "file": file, "reading": reading, "mends": mends } }))
}

#[test]
fn each_repair_gives_what_the_command_lines_gives() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let ground = rolling(257, 257);
    let spiked = Heightmap::from_fn(257, 257, |x, y| {
        if (x, y) == (40, 200) { 900.0 } else { ground.heights()[[y, x]].round() - 60.0 }
    });
    let unit = Heightmap::from_fn(300, 300, |x, y| (x + y) as f32 / 600.0);
    for (name, bytes) in [
        ("spiked.r32", encode(&spiked.unwrap(), Format::R32)),
        ("unit.r32", encode(&unit.unwrap(), Format::R32)),
        ("cut.raw", encode(&rolling(256, 256), Format::LindenRaw)[..600_000].to_vec()),
        ("survey.tif", std::fs::read(fixture("other-tools/degrees.tif")).unwrap()),
    ] {
        desk.put(name, &bytes);
        let file = studio.upload(name, bytes);
        let (ours, theirs) =
            (inspect(&studio, &file, &json!({})), desk.json(&format!("inspect {name}")));
        let (findings, fixes) =
            (ours["findings"].as_array().unwrap(), theirs["findings"].as_array().unwrap());
        assert!(!findings.is_empty() && findings.len() == fixes.len(), "{name}");
        let all: Value = findings
            .iter()
            .flat_map(|finding| finding["mends"].as_array().unwrap().clone())
            .collect();
        let each = findings
            .iter()
            .zip(fixes)
            .map(|(finding, fix)| (finding["mends"].clone(), &fix["fix"]));
        for (mends, command) in each.chain([(all, &theirs["fix_all"])]) {
            let written = desk.json(&command.as_str().unwrap().replacen("simterra ", "", 1));
            let (work, written) =
                (opened(&file, &json!({}), mends), written["files"][0].as_str().unwrap());
            assert!(studio.download(&work, "r32") == desk.bytes(written), "{command}");
            assert!(studio.land(json!({ "work": work })).1 == desk.terrain(written), "{command}");
            std::fs::remove_file(desk.path(written)).unwrap();
        }
        let (before, _) = studio.land(json!({ "work": opened(&file, &json!({}), Value::Null) }));
        assert_eq!((&before["columns"], &before["rows"]), (&theirs["width"], &theirs["height"]));
        assert!(!before["notes"].to_string().contains("--"));
        if name == "spiked.r32" {
            let spikes = findings.iter().find(|finding| finding["code"] == "spikes").unwrap();
            assert_eq!(spikes["places"], json!([[40, 200]]));
        }
    }
}

#[test]
fn an_ambiguous_file_gets_a_question_with_the_right_answer_among_its_choices() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let (square, wide) = (rolling(256, 256), rolling(512, 256));
    let (first, second) = (encode(&marker(), Format::R32), encode(&square, Format::R32));
    let several = archive(&[
        ("regions/a/terrains/Twin.r32", &first),
        ("regions/b/terrains/Twin.r32", &second),
    ]);
    for (name, bytes, meant) in [
        ("wide.r32", encode(&wide, Format::R32), &wide),
        ("several.oar", several, &square),
        ("heights.bin", second.clone(), &square),
    ] {
        let file = studio.upload(name, bytes);
        let report = inspect(&studio, &file, &json!({}));
        let answers = report["question"]["answers"].as_array().unwrap();
        let is_meant = |answer: &&Value| {
            assert!(inspect(&studio, &file, &answer[1])["question"].is_null());
            let work = opened(&file, &answer[1], Value::Null);
            assert!(
                studio
                    .post("map", json!({ "work": work, "pixels": 64 }))
                    .ok()
                    .starts_with(b"\x89PNG")
            );
            studio.land(json!({ "work": work })).1 == *meant
        };
        assert_eq!(answers.iter().filter(is_meant).count(), 1, "{name}");
    }
}

#[test]
fn a_damaged_file_gets_a_plain_message_and_the_studio_goes_on() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    for name in ["marker.png", "marker.oar", "marker.ter", "marker.tif", "marker.gif", "marker.r32"]
    {
        let whole = std::fs::read(fixture(&format!("opensim/{name}"))).unwrap();
        for bytes in [&whole[..0], &whole[..37], b"<html>Not found, sorry about that</html>"] {
            let file = studio.upload(name, bytes);
            let report = inspect(&studio, &file, &json!({}));
            assert!(report["findings"][0]["message"].is_string(), "{name}: {report}");
            let work = opened(&file, &json!({}), json!([]));
            studio.post("download", json!({ "work": work, "kind": "r32" })).refusal();
        }
    }
    let recipe = studio.upload("a.toml", "version = 1\nwater = deep");
    assert!(studio.post("identify", json!(recipe)).refusal().starts_with("a.toml: line 2"));
    studio.land(json!({ "work": work("island", 1, json!({})) }));
}

#[test]
fn a_recipe_comes_back_whole_with_its_files() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    for entry in fixture("recipes").read_dir().unwrap().map(Result::unwrap) {
        let path = entry.path();
        let name = entry.file_name().into_string().unwrap();
        if !["from-", "every-", "neighbours"].iter().any(|start| name.starts_with(start)) {
            continue;
        }
        let saved = simterra::Recipe::load(&path, None).unwrap();
        let uploaded = studio.upload(&name, std::fs::read(&path).unwrap());
        let mut recipe = studio.post("identify", json!(uploaded)).json()["recipe"].take();
        let sides = saved.neighbours.iter().map(|(side, file)| (side.to_string(), file));
        for (section, file) in sides.chain(saved.source.iter().map(|file| ("source".into(), file)))
        {
            let name = recipe[&section]["file"].as_str().unwrap();
            recipe[&section]["file"] =
                studio.upload(name, std::fs::read(&file.path).unwrap()).into();
        }
        let action = json!({ "kind": "openRecipe", "recipe": recipe, "keepsPlace": false });
        assert!(
            studio.heights(&studio.act(&work("island", 1, json!({})), action))
                == simterra::generate(&saved).unwrap().heightmap,
            "{name}"
        );
    }
}

#[test]
fn the_note_on_an_archive_keeps_opensims_own_command() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let reply =
        studio.post("download", json!({ "work": work("island", 1, json!({})), "kind": "oar" }));
    let about = reply.header("x-simterra-about").unwrap();
    assert!(about.contains("load oar --merge --force-terrain"), "{about}");

    let no_archive = studio.upload("a.r32", encode(&marker(), Format::R32));
    let work = work("island", 1, json!({ "builds": { "file": no_archive } }));
    let refusal = studio.post("land", json!({ "work": work })).refusal();
    assert!(refusal.starts_with("a.r32: ") && refusal.contains("save oar --noassets"), "{refusal}");
}

#[test]
fn land_that_is_too_high_for_a_viewer_is_cured_by_a_control() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let work = work("island", 1, json!({ "max_height": 600 }));
    let refusal = studio.post("download", json!({ "work": work, "kind": "raw" })).refusal();
    assert!(refusal.starts_with("Linden RAW holds") && refusal.contains("“Height”"), "{refusal}");
    assert!(!refusal.contains(".r32"), "{refusal}");
}

#[test]
fn a_note_names_a_button_where_the_command_line_names_a_flag() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let bytes = encode(&rolling(256, 256), Format::R16);
    desk.put("a.r16", &bytes);
    let theirs = desk.json("convert a.r16 -o a.r32")["notes"].to_string();
    assert!(theirs.contains("; --in-range sets") && theirs.contains("--flip"), "{theirs}");

    let work = opened(&studio.upload("a.r16", bytes), &json!({}), json!([]));
    let ours = studio.land(json!({ "work": work })).0["notes"].to_string();
    assert!(ours.contains("as 0..128 m.") && ours.contains("“Swap north and south”"), "{ours}");
    assert!(!ours.contains("--"), "{ours}");
}

#[test]
fn findings_follow_the_part_that_was_chosen_and_a_flip() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let mut ground = rolling(512, 512).into_heights();
    (ground[[300, 310]], ground[[20, 30]]) = (400.0, 400.0);
    let file = studio.upload("a.r32", encode(&Heightmap::new(ground).unwrap(), Format::R32));
    let findings = |mends: Value| {
        studio.post("inspect", json!({ "opened": { "file": file, "mends": mends } })).json()["findings"].take()
    };
    let corner = json!({ "crop": [256, 256, 256, 256] });
    assert_eq!(findings(json!([corner]))[0]["places"], json!([[54, 44]]));
    let flipped = findings(json!([corner, "flip-north-south"]));
    assert_eq!(flipped[0]["places"], json!([[54, 211]]));
    assert!(flipped[0]["message"].as_str().unwrap().contains("54,211"));
    assert_eq!(findings(json!([{ "crop": [256, 0, 256, 256] }])), json!([]));
}

#[test]
fn a_recipe_that_needs_files_comes_as_one_zip_that_makes_its_land_anywhere() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let mut work =
        studio.open("village.oar", std::fs::read(fixture("opensim/village.oar")).unwrap());
    work["design"]["opened"]["mends"] = json!([{ "shift": 1 }]);
    work["design"]["edits"] = json!([{ "tool": "raise", "points": [[128, 128]], "width": 30 }]);
    for (side, name, ground) in
        [("north", "terrain.r32", marker()), ("east", "Terrain.r32", rolling(256, 256))]
    {
        let neighbour = json!({ "file": studio.upload(name, encode(&ground, Format::R32)) });
        work = studio
            .act(&work, json!({ "kind": "addNeighbour", "side": side, "neighbour": neighbour }));
    }
    let (about, land) = studio.land(json!({ "work": work }));
    let (stem, zipped) = (about["stem"].as_str().unwrap(), studio.download(&work, "recipe"));
    zip::ZipArchive::new(std::io::Cursor::new(&zipped)).unwrap().extract(desk.path("")).unwrap();
    let needs = [
        &format!("{stem}-recipe.toml"),
        "village-fixed.r32",
        "terrain.r32",
        "2-Terrain.r32",
        "village.oar",
    ];
    assert_eq!(about["commandNeeds"], json!(needs));
    let command = about["command"].as_str().unwrap().replacen("simterra ", "", 1);
    desk.ok(&command);
    assert!(desk.terrain(&format!("{stem}.r32")) == land);

    let unpacked = studio.post("identify", json!(studio.upload("a.zip", zipped))).json();
    assert_eq!(unpacked["files"].as_array().unwrap().len(), needs.len());
    desk.put_terrain("terrain.r32", &rolling(256, 256));
    desk.fails(&format!("{command} --force"), 1, &["terrain.r32", "changed"]);
}

#[test]
fn a_file_is_named_for_its_region_and_differently_for_different_land() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let opened =
        studio.open("My Village (2).oar", std::fs::read(fixture("opensim/village.oar")).unwrap());
    let mut works = vec![
        opened.clone(),
        studio.act(&opened, json!({ "kind": "choosePreset", "preset": "hills" })),
    ];
    for (part, key, value) in [
        ("place", "water", json!(21)),
        ("design", "settings", json!({ "smooth": 2 })),
        ("design", "edits", json!([{ "tool": "raise", "points": [[9, 9]], "width": 9 }])),
        ("design", "pads", json!([{ "x": 30, "y": 30, "radius": 9 }])),
    ] {
        works.push(opened.clone());
        works.last_mut().unwrap()[part][key] = value;
    }
    let stem =
        |work: &Value| studio.land(json!({ "work": work })).0["stem"].as_str().unwrap().to_owned();
    let stems: std::collections::HashSet<String> = works.iter().map(stem).collect();
    assert!(
        stems.len() == works.len() && stems.iter().all(|stem| stem.starts_with("my-village-2-")),
        "{stems:?}"
    );
    let reply = studio.post("download", json!({ "work": opened, "kind": "r32" }));
    assert!(
        reply.header("x-simterra-about").unwrap().contains(&format!("\"{}.r32\"", stem(&opened)))
    );
}

#[test]
fn a_sea_floor_below_zero_is_raised_for_the_viewer_and_the_coast_stays() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let deep = Heightmap::new(rolling(256, 256).heights() * 3.0 - 60.0).unwrap();
    let pit = json!([{ "tool": "flatten", "points": [[5, 5]], "width": 8, "height": -3 }]);
    for work in [
        studio.open("deep.r32", encode(&deep, Format::R32)),
        work("bay", 2, json!({ "water": 4, "min_height": -6 })),
        work("island", 3, json!({ "min_height": -30, "edits": pit })),
    ] {
        let (about, before) = studio.land(json!({ "work": work }));
        studio.post("download", json!({ "work": work, "kind": "raw" })).refusal();
        let raised = studio.act(&work, json!({ "kind": "raiseSeaFloor" }));
        let after = decode(&studio.download(&raised, "raw"), "a.raw").unwrap().heightmap;
        let water = about["water"].as_f64().unwrap() as f32;
        for (old, new) in before.heights().iter().zip(after.heights()) {
            assert!(
                if *old > water { (old - new).abs() < 0.2 } else { *new < water + 0.05 },
                "{old} to {new}: {work}"
            );
        }
    }
}
