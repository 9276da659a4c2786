//! Sculpting land that the studio holds.

use serde_json::{Value, json};

use super::client::*;
use crate::support::*;

fn raise(x: usize) -> Value {
    json!({ "tool": "raise", "points": [[x, 100], [x + 40, 130]], "width": 20, "amount": 3 })
}

#[test]
fn patches_add_up_to_the_land_of_the_recipe_and_hold_only_the_stroke() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let with = |edits: &[Value]| work("hills", 4, json!({ "size": 1024, "edits": edits }));
    let (about, land) = studio.land(json!({ "work": with(&[raise(50)]), "tab": "a" }));
    let (mut heights, mut revision) = (land.into_heights(), about["revision"].clone());
    let road =
        json!({ "tool": "road", "points": [[60, 60], [200, 140]], "width": 6, "grade": 0.5 });
    for edits in [vec![raise(50), raise(60), road.clone()], vec![raise(50), road], vec![raise(50)]]
    {
        let more: Vec<Value> =
            edits.iter().zip(1..).skip(1).map(|(edit, number)| json!([number, edit])).collect();
        let (patch, floats) = studio
            .post("sculpt", json!({ "tab": "a", "revision": revision, "kept": 1, "more": more }))
            .floats();
        assert!(floats.len() < heights.len() / 20);
        for (place, tile) in patch["places"].as_array().unwrap().iter().zip(floats.chunks(256)) {
            let [x, y] = [0, 1].map(|axis| place[axis].as_u64().unwrap() as usize);
            (0..256).for_each(|at| heights[[y + at / 16, x + at % 16]] = tile[at]);
        }
        assert_eq!(
            decode(&studio.download(&with(&edits), "r32"), "a.r32").unwrap().heightmap.heights(),
            heights
        );
        revision = patch["revision"].clone();
    }
    let (_, floats) = studio
        .post("land", json!({ "work": with(&[raise(50)]), "tab": "a", "revision": revision }))
        .floats();
    assert!(floats.is_empty(), "the page has them already");
    let stale = json!({ "tab": "a", "revision": about["revision"], "kept": 0, "more": [] });
    assert_eq!(studio.post("sculpt", stale).status, 409);
}

#[test]
fn a_steep_road_stays_out_of_released_work_and_its_files_until_it_is_accepted() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let source =
        json!({ "file": studio.upload("a.r32", encode(&marker(), simterra::format::Format::R32)) });
    let road = json!({ "tool": "road", "points": [[30, 210], [60, 210]], "width": 6 });
    let roughen = json!({ "tool": "roughen", "points": [[150, 100]], "width": 40 });
    let recipe = json!({ "version": 2, "preset": "classic", "seed": "1", "source": source, "edit": [road, roughen] });
    let history = json!({ "past": [], "present": { "recipe": recipe }, "future": [] });
    let id = studio.post("works/save", json!({ "history": history })).json()["base"][0].take();
    let work = studio.post("works/load", id).json()["present"].take();

    let (about, land) = studio.land(json!({ "work": work }));
    assert!(about["outcomes"][0]["fault"].as_str().unwrap().starts_with("Edit 1 (road)"));
    assert_eq!(land.heights()[[210, 42]], marker().heights()[[210, 42]]);
    assert!(decode(&studio.download(&work, "r32"), "a.r32").unwrap().heightmap == land);

    let (about, land) =
        studio.land(json!({ "work": studio.act(&work, json!({ "kind": "laySteepRoads" })) }));
    assert!(
        about["outcomes"][0]["fault"].is_null() && about["notes"].to_string().contains("grade")
    );
    assert!(land.heights()[[210, 42]] > marker().heights()[[210, 42]] + 10.0);
}

#[test]
fn builds_come_only_from_an_upload() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let path = fixture("opensim/village.oar");
    assert!(
        studio
            .post("builds", json!({ "archive": { "file": path }, "among": 1 }))
            .refusal()
            .contains("no copy")
    );
    let local = work("hills", 1, json!({ "builds": { "file": path } }));
    assert!(studio.post("land", json!({ "work": local })).refusal().contains("no copy"));
    let file = studio.upload("village.oar", std::fs::read(path).unwrap());
    let archive = studio.post("builds", json!({ "archive": { "file": file }, "among": 1 })).json();
    let named = |name: &str| {
        archive.as_array().unwrap().iter().find(|build| build["name"] == name).unwrap()
    };
    assert_eq!([&named("Sky platform")["stands"], &named("Tower")["stands"]], [false, true]);
    assert_eq!(named("House floor")["boxes"].as_array().unwrap().len(), 3 * 12);
}
