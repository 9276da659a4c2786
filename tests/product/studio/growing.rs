use serde_json::{Value, json};

use super::{
    client::{Studio, work},
    sim::Connected,
};
use crate::{sim::Grid, support::*};

/// With all its regions opened.
fn opened(grid: &Grid) -> (Connected, Value) {
    let page = Connected::to(grid);
    let running: Vec<_> = grid.regions().into_iter().map(|region| region.uuid).collect();
    let regions = page.post("open-all", json!({ "running": running })).json()["regions"].take();
    let open = json!({ "kind": "openRegions", "opensim": grid.desk.path("Open Sim é/bin"), "regions": regions });
    let work = page.studio.act(&work("hills", 3, json!({})), open);
    (page, work)
}

fn added(at: [u32; 2], size: usize) -> Value {
    json!({ "kind": "setRegion", "at": at, "region": { "at": at, "size": size, "land": "added" } })
}

#[test]
fn a_region_is_added_beside_others_and_only_it_is_sent() {
    let grid = Grid::pair();
    let (page, all_kept) = opened(&grid);
    let send = |work: &Value| json!({ "kind": "send", "work": work });
    assert!(page.change(&send(&all_kept)).refusal().contains("nothing is new"));
    let work = page.studio.act(&all_kept, added([1002, 1000], 256));
    let new = |work: &Value, writes: bool| {
        page.post(
            "add",
            json!({ "regions": [work["place"]["estate"]["regions"][2]], "writes": writes }),
        )
    };
    let mut twin = work.clone();
    twin["place"]["estate"]["regions"][2]["name"] = "home".into();
    assert!(new(&twin, true).refusal().contains("already"));

    // Whichever port comes first, it must be passed over once something holds it.
    let first = new(&work, false).json()[0]["port"].as_u64().unwrap();
    let _held = std::net::UdpSocket::bind(("127.0.0.1", first as u16));
    assert_eq!(grid.desk.names_in("Open Sim é/bin/Regions"), ["Regions.ini"]);
    let port = new(&work, true).json()[0]["port"].as_u64().unwrap();
    let file = grid.desk.text("Open Sim é/bin/Regions/simterra-1002-1000.ini");
    assert!(port != first && file.contains(&format!("InternalPort = {port}\n")), "{file}");
    assert_eq!(new(&work, true).json(), json!([]));
    assert!(page.change(&send(&work)).refusal().contains("restart OpenSim"));

    grid.double.start_added_regions(&grid.desk.path("Open Sim é"));
    page.change(&send(&work)).ok();
    let regions = grid.regions();
    assert!(regions[..2] == grid.original && regions[2].water == 21.5);
    let shown = page.studio.heights(&work).cropped(512, 0, 256, 256).unwrap();
    assert!(regions[2].terrain == encode(&shown, simterra::format::Format::R32));
}

#[test]
fn edits_stay_in_their_place_as_the_map_changes() {
    let grid = Grid::pair();
    let (Connected { studio, .. }, all_kept) = opened(&grid);
    let mut work = studio.act(&all_kept, added([1002, 1000], 256));
    work["design"]["edits"] =
        json!([{ "tool": "flatten", "points": [[640.5, 128]], "width": 20, "height": 44 }]);
    let wider = studio.act(&work, added([999, 999], 256));
    assert_eq!(studio.heights(&wider).heights()[[256 + 128, 256 + 640]], 44.0);
    let without = |at: [u32; 2]| json!({ "kind": "setRegion", "at": at, "region": null });
    assert_eq!(studio.act(&wider, without([1002, 1000]))["design"]["edits"], json!([]));
    for (action, words) in [(without([1000, 1000]), "exists"), (added([999, 1000], 512), "overlap")]
    {
        assert!(
            studio.post("act", json!({ "work": work, "action": action })).refusal().contains(words)
        );
    }
}

#[test]
fn a_lock_outlasts_every_way_to_new_land() {
    let (desk, old) = (Desk::new(), rolling(256, 256));
    let studio = Studio::start(&desk);
    let mut locked = studio.open("mine.r32", encode(&old, simterra::format::Format::R32));
    locked["design"]["edits"] = json!([{ "tool": "lock", "points": [[100, 100]], "width": 40 }]);
    assert_eq!(studio.heights(&locked), old);
    let other = studio.upload("other.r32", encode(&marker(), simterra::format::Format::R32));
    let sea = json!({ "tool": "sea", "points": [[0, 0]], "width": 50000 });
    for action in [
        json!({ "kind": "choosePreset", "preset": "fjord" }),
        json!({ "kind": "growFromOpened", "takenAs": "terrain" }),
        json!({ "kind": "openFile", "opened": { "file": other }, "keepsPlace": true }),
        json!({ "kind": "growFromDrawing", "file": other, "reading": {}, "takenAs": "terrain" }),
        json!({ "kind": "openRecipe", "recipe": { "version": 1, "preset": "atoll", "seed": "4" }, "keepsPlace": true }),
    ] {
        let once = studio.act(&locked, action.clone());
        let twice = studio
            .act(&once, json!({ "kind": "startFromOpenSea", "sea": sea, "keepsEdits": false }));
        for new in [once, twice].map(|work| studio.heights(&work)) {
            assert!(
                new != old
                    && new.cropped(87, 87, 26, 26).unwrap() == old.cropped(87, 87, 26, 26).unwrap(),
                "{action}"
            );
        }
    }
}

#[test]
fn the_changes_tell_the_earth_that_was_moved() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let flat = simterra::Heightmap::from_fn(256, 256, |_, _| 30.0).unwrap();
    let mut work = studio.open("flat.r32", encode(&flat, simterra::format::Format::R32));
    let key = |work: &Value| {
        studio.post("chart", json!({ "work": work, "tab": "a", "showsChanges": true })).json()["key"].to_string()
    };
    assert!(key(&work).contains("No ground that was there has changed"));
    work["design"]["edits"] =
        json!([{ "tool": "plot", "points": [[40, 40], [80, 60]], "height": 33, "bank": 90 }]);
    assert!(
        key(&work).contains("Filled by up to 3.0 m, 2,583 m³") && !key(&work).contains("Cut"),
        "{}",
        key(&work)
    );
}
