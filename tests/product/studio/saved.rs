//! Work that is saved as it goes.

use std::{
    fs,
    time::{Duration, SystemTime},
};

use serde_json::{Value, json};
use simterra::format::Format;

use super::client::*;
use crate::support::*;

fn save(studio: &Studio, base: &Value, seed: u64) -> Value {
    let history = json!({ "past": [work("hills", 1, json!({}))], "present": work("hills", seed, json!({})), "future": [] });
    studio.post("works/save", json!({ "base": base, "history": history })).json()["base"].take()
}

fn seeds(studio: &Studio) -> Vec<String> {
    let works = studio.get("works/list")["works"].take();
    let seed = |entry: &Value| entry["work"]["design"]["seed"].as_str().unwrap().to_owned();
    let mut seeds: Vec<_> = works.as_array().unwrap().iter().map(seed).collect();
    seeds.sort();
    seeds
}

#[test]
fn work_outlives_a_crash_with_its_undo_steps() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let base = save(&studio, &save(&studio, &Value::Null, 2), 3);
    drop(studio);
    let studio = Studio::start(&desk);
    let saved = studio.post("works/load", base[0].clone()).json();
    assert_eq!((&saved["past"][0]["design"]["seed"], &saved["revision"]), (&json!("1"), &base[1]));
    assert_eq!(seeds(&studio), ["3"]);
}

#[test]
fn tabs_that_save_at_once_never_overwrite_each_other() {
    let desk = Desk::new();
    let runs = [Studio::start(&desk), Studio::start(&desk)];
    let base = save(&runs[0], &Value::Null, 1);
    std::thread::scope(|scope| {
        for seed in 2..8 {
            let (studio, base) = (&runs[seed as usize % 2], &base);
            scope.spawn(move || save(studio, base, seed));
        }
    });
    assert_eq!(seeds(&runs[1]), ["2", "3", "4", "5", "6", "7"]);
}

#[test]
fn what_cannot_be_read_is_named_and_left_alone() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let no_work = r#"{"version": 1, "revision": 7, "saved_at": 9999999999999, "past": [], "present": {}, "future": []}"#;
    let files = [
        ("00000000000000aa", "{\"version\": 1, \"pa", "damaged"),
        ("00000000000000bb", "{\"version\": 3}", "newer"),
        ("00000000000000cc", no_work, "damaged"),
    ];
    for (id, content, words) in files {
        desk.put(&format!("studio/work/{id}.json"), content);
        let refusal = studio.post("works/load", json!(id)).refusal();
        assert!(refusal.contains(words) && refusal.contains(id), "{refusal}");
        assert!(studio.get("works/list")["unreadable"].to_string().contains(id));
        assert_ne!(save(&studio, &json!([id, 0]), 4)[0], id);
        assert_eq!(desk.text(&format!("studio/work/{id}.json")), content);
    }
    assert_eq!(seeds(&studio), ["4", "4", "4"]);
    let history = json!({ "past": [], "present": work("hills", 1, json!({})), "future": [] });
    let stored =
        studio.post("works/save", json!({ "base": [files[0].0, 1], "history": history })).json();
    let why = stored["parted"].as_str().unwrap();
    assert!(why.contains("damaged") && !why.contains("tab"), "{why}");
}

#[test]
fn work_at_the_limit_of_points_is_saved_with_its_undo_steps() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let points: Vec<_> = (0..2000).map(|step| [1000.25 + f64::from(step % 2), 4000.75]).collect();
    let edits = vec![json!({ "tool": "raise", "points": points, "width": 2 }); 250];
    let mut earlier = work("hills", 1, json!({ "size": 4096 }));
    earlier["edit_runs"] = json!([[0, 250]]);
    let present = work("hills", 2, json!({ "size": 4096, "edits": edits }));
    let history = json!({ "past": [earlier], "present": present, "future": [], "edits": edits });
    let id = studio.post("works/save", json!({ "history": history })).json()["base"][0].take();
    let saved = studio.post("works/load", id).json();
    assert!(
        saved["present"] == present
            && saved["past"][0] == earlier
            && saved["edits"] == history["edits"]
    );
}

#[test]
#[cfg(unix)]
fn only_old_uploads_that_no_work_mentions_are_cleared_away() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let [used, unused, recent] = ["a", "b", "c"].map(|name| studio.upload(name, "x"));
    let history = json!({ "past": [work("hills", 1, json!({ "opened": { "file": used } }))], "present": work("hills", 1, json!({})), "future": [] });
    studio.post("works/save", json!({ "base": null, "history": history })).ok();
    fs::create_dir(desk.path("studio/files/the owner's")).unwrap();
    for folder in [&used[..16], &unused[..16], "the owner's"] {
        let long_ago = SystemTime::now() - Duration::from_secs(30 * 24 * 60 * 60);
        fs::File::open(desk.path(&format!("studio/files/{folder}")))
            .unwrap()
            .set_modified(long_ago)
            .unwrap();
    }
    drop(Studio::start(&desk));
    let mut kept = [&used[..16], &recent[..16], "the owner's"];
    kept.sort();
    assert_eq!(desk.names_in("studio/files"), kept);
}

#[test]
fn work_that_was_saved_in_version_1_gives_the_same_land() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    fs::create_dir(desk.path("studio/files/00000000000000aa")).unwrap();
    for (from, name) in
        [("opensim/marker.png", "marker.png"), ("regions/spaced-name.ini", "Regions.ini")]
    {
        desk.put(name, fs::read(fixture(from)).unwrap());
        desk.put(&format!("studio/files/00000000000000aa/{name}"), desk.bytes(name));
    }
    desk.put(
        "studio/work/0000000000000001.json",
        fs::read(fixture("studio/version-1.json")).unwrap(),
    );
    let saved = studio.post("works/load", json!("0000000000000001")).json();
    let steps = [
        &saved["past"][0],
        &saved["past"][1],
        &saved["past"][2],
        &saved["present"],
        &saved["future"][0],
    ];
    let commands = [
        (
            "generate --preset valley --seed 12 --size 512 --water 23.5 --erosion 0.6 --pad 100,120,14",
            "-o a.r32",
        ),
        (
            "generate --preset hills --seed 12 --from marker.png --from-as terrain --north marker.png",
            "-o a.r32",
        ),
        (
            "convert marker.png --water 25 --despike --deterrace --size 512 --fit 8..60 --shift=-2",
            "-o a.r32",
        ),
        ("estate --layout 2x1 --at 1000,1000 --seed 12", "--dir out"),
        ("estate --regions Regions.ini --preset atoll --seed 12", "--dir out"),
    ];
    for (work, (command, output)) in steps.into_iter().zip(commands) {
        desk.ok(&format!("{command} {output} --force"));
        let file = if command.starts_with("estate") { "a.oar" } else { "a.r32" };
        if command.starts_with("estate") {
            desk.ok("estate --join out -o a.oar --force");
        }
        assert!(studio.land(json!({ "work": work })).1 == desk.terrain(file), "{command}");
    }
}

#[test]
fn the_steps_of_version_1_keep_the_edits_that_they_share() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let file = fs::read(fixture("studio/version-1-edits.json")).unwrap();
    desk.put("studio/work/0000000000000001.json", &file);
    let saved = studio.post("works/load", json!("0000000000000001")).json();
    let released: Value = serde_json::from_slice(&file).unwrap();
    assert_eq!(saved["edits"], released["edits"]);
    assert_eq!(saved["present"]["design"]["edits"], released["present"]["recipe"]["edit"]);
    for (list, step) in [("past", 0), ("past", 1), ("future", 0)] {
        assert_eq!(saved[list][step]["edit_runs"], released[list][step]["edit_runs"]);
    }
}

#[test]
fn work_that_was_saved_in_version_2_gives_the_same_dressed_land() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    desk.put(
        "studio/work/0000000000000002.json",
        fs::read(fixture("studio/version-2.json")).unwrap(),
    );
    let saved = studio.post("works/load", json!("0000000000000002")).json();
    assert_eq!(saved["past"].as_array().unwrap().len(), 6);
    assert_eq!(crc32fast::hash(&studio.download(&saved["present"], "r32")), 2340607775);
    let dressing = studio.land(json!({ "work": saved["present"] })).0["dressing"].take();
    assert!(dressing["prims"] == 694 && dressing["landings"][0][0] == 165.0, "{dressing}");
}

#[test]
fn the_folder_is_made_again_if_it_is_deleted() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let (base, hills) = (save(&studio, &Value::Null, 2), work("hills", 1, json!({})));
    let uses: [&dyn Fn(); 5] = [
        &|| assert!(!studio.download(&hills, "r32").is_empty()),
        &|| {
            assert!(
                studio.heights(&studio.open("a.r32", encode(&marker(), Format::R32))) == marker()
            )
        },
        &|| drop(studio.post("save", hills.clone()).ok()),
        &|| {
            assert_eq!(
                (save(&studio, &base, 3).is_array(), seeds(&studio)),
                (true, vec!["3".into()])
            )
        },
        &|| assert_eq!(seeds(&studio), [""; 0]),
    ];
    for use_it in uses {
        fs::remove_dir_all(desk.path("studio")).unwrap();
        use_it();
    }
}

#[test]
#[cfg(target_os = "linux")]
fn starting_and_listing_take_far_less_memory_than_the_saved_work_has_bytes() {
    let desk = Desk::new();
    let peak_of_a_start = |works: usize| {
        let studio = Studio::start(&desk);
        assert_eq!(seeds(&studio).len(), works);
        let status = fs::read_to_string(format!("/proc/{}/status", studio.process.id())).unwrap();
        let kilobytes = status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap();
        1024 * kilobytes.parse::<usize>().unwrap()
    };
    let with_no_work = peak_of_a_start(0);
    let edits = json!(vec![json!({ "tool": "raise", "points": vec![[100.25, 40.5]; 200] }); 100]);
    let recipe = json!({ "version": 2, "preset": "hills", "seed": "1", "edit": edits });
    let steps = [json!({ "recipe": recipe }), work("hills", 1, json!({ "edits": edits }))];
    let files = [1, 2].map(|version| {
        let present = &steps[version - 1];
        json!({ "version": version, "revision": 1, "saved_at": 1, "past": [], "present": present, "future": [], "edits": edits }).to_string()
    });
    (0..60).for_each(|id| desk.put(&format!("studio/work/{id:016x}.json"), &files[id % 2]));
    // An old upload makes the start search every work for its name.
    let upload = desk.path("studio/files/00000000000000aa");
    fs::create_dir(&upload).unwrap();
    fs::File::open(&upload).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();

    let (more, on_disk) = (peak_of_a_start(60).saturating_sub(with_no_work), 60 * files[0].len());
    assert!(more < on_disk / 3, "{more} bytes for {on_disk}");
    assert!(!upload.exists());
}

#[test]
fn released_work_keeps_its_wrong_easing_with_a_note_and_new_work_is_corrected() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let recipe = json!({ "version": 2, "preset": "fjord", "seed": "713", "max_slope": 20, "rivers": { "erosion": 1 } });
    let history = json!({ "past": [], "present": { "recipe": recipe }, "future": [] });
    let id = studio.post("works/save", json!({ "history": history })).json()["base"][0].take();
    let released = studio.post("works/load", id).json()["present"].take();
    let new = work("fjord", 713, json!({ "max_slope": 20, "erosion": 1 }));
    for (work, is_released) in [(released, true), (new, false)] {
        let (about, land) = studio.land(json!({ "work": work }));
        assert_eq!(crc32fast::hash(&encode(&land, Format::R32)) == 0xd428_2a90, is_released);
        assert_eq!(about["notes"].to_string().contains("Strict steepest slope"), is_released);
        let stem = super::land::run_the_command(&desk, &studio, &work);
        assert!(desk.terrain(&(stem + ".r32")) == land);
    }
}
