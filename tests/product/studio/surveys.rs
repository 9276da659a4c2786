//! Real elevation data in the studio.

use std::fs;

use serde_json::{Value, json};

use super::client::*;
use crate::support::*;

fn upload(studio: &Studio, name: &str) -> String {
    studio.upload(name, fs::read(fixture("downloads").join(name)).unwrap())
}

fn opened(file: &Value, mends: Value) -> Value {
    work("island", 1, json!({ "opened": { "file": file, "mends": mends } }))
}

#[test]
fn repairing_all_of_a_real_coast_keeps_that_coast() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let file = json!(upload(&studio, "real-coast.asc.gz"));
    let findings =
        studio.post("inspect", json!({ "opened": { "file": file } })).json()["findings"].take();
    let mends = findings
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|found| found["mends"].as_array().unwrap().clone());
    // Before its repair, too, the sea is shown at the real sea's level.
    for mends in [Value::Null, mends.collect()] {
        let (about, land) = studio.land(json!({ "work": opened(&file, mends) }));
        let water = about["water"].as_f64().unwrap() as f32;
        let dry = land.heights().mapv(|height| f32::from(height > water)).mean().unwrap();
        assert!((dry - 0.36).abs() < 0.01, "{dry}");
    }
}

#[test]
fn a_grid_is_read_with_the_header_that_came_with_it_and_with_no_local_file() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    desk.put_fixtures("downloads", &["envi.bil", "envi.hdr"]);
    let files = ["envi.bil", "envi.hdr"].map(|name| upload(&studio, name));
    let both = studio.post("gather", json!(files)).json()["file"].take();
    assert!(studio.heights(&opened(&both, Value::Null)) == desk.terrain("envi.bil"));

    let alone = studio.post("land", json!({ "work": opened(&json!(files[0]), Value::Null) }));
    assert!(alone.refusal().contains("envi.hdr"));
    let local = desk.path("envi.bil");
    let header = studio
        .upload("envi.hdr", format!("{}data file = {}\n", desk.text("envi.hdr"), local.display()));
    let pointed = studio.post("land", json!({ "work": opened(&json!(header), Value::Null) }));
    assert!(pointed.refusal().contains("holds no heights"));
    let source = json!({ "file": both, "other_tiles": [local] });
    let said = studio
        .post("land", json!({ "work": work("island", 1, json!({ "source": source })) }))
        .refusal();
    assert!(!said.contains("joined"), "{said}");
}

/// The checksums are those of the land that the studio of commit b01508b showed.
#[test]
fn work_that_was_saved_in_version_1_keeps_its_old_repairs_and_kept_ground() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    fs::create_dir(desk.path("studio/files/00000000000000aa")).unwrap();
    for name in ["real-coast.asc.gz", "garden.oar", "pen-circle.png"] {
        fs::copy(
            fixture("downloads").join(name),
            desk.path("studio/files/00000000000000aa").join(name),
        )
        .unwrap();
    }
    fs::copy(
        fixture("studio/version-1-misread.json"),
        desk.path("studio/work/0000000000000001.json"),
    )
    .unwrap();
    let saved = studio.post("works/load", json!("0000000000000001")).json();
    for (work, checksum, words) in [
        (&saved["past"][0], 3181316972, "now repairs such a file better"),
        (&saved["past"][1], 1908357511, "grass now keeps no ground"),
        (&saved["present"], 554314285, "now reads this file better"),
    ] {
        let about = studio.land(json!({ "work": work })).0.to_string();
        assert!(about.contains(words), "{about}");
        assert_eq!(crc32fast::hash(&studio.download(work, "r32")), checksum, "{words}");
    }
}
