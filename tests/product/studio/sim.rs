use serde_json::{Value, json};

use super::client::{Studio, work};
use crate::{
    double::{Mishap, PASSWORD},
    sim::Grid,
    support::decode,
};

fn connected(grid: &Grid) -> (Studio, Value) {
    let studio = Studio::start(&grid.desk);
    let folder = format!(" \"{}\" ", grid.desk.path("Open Sim é").display());
    let listing = studio.post("sim/regions", json!({ "folder": folder, "ask": true })).json();
    assert!(!listing.to_string().contains(&PASSWORD[..6]));
    (studio, listing)
}

#[test]
fn new_land_meets_neighbours_of_any_size_and_keeps_the_builds() {
    let grid = Grid::of(&[
        ("Home", [1000, 1000], 512),
        ("Small", [1002, 1001], 256),
        ("Large", [999, 997], 768),
        ("Corner", [999, 1002], 256),
        ("Beyond", [1003, 1000], 256),
    ]);
    grid.double.state().regions[0].is_built = true;
    let (studio, _) = connected(&grid);
    let opened = studio.post("sim/open", json!("Home")).json();
    let sides = opened["neighbours"].as_object().unwrap();
    assert_eq!(sides.keys().collect::<Vec<_>>(), ["east", "south"]);
    let settings = json!({
        "version": 2, "size": opened["size"], "water": opened["water"], "keep_builds": { "file": opened["file"] },
        "east": { "file": sides["east"] }, "south": { "file": sides["south"] },
    });
    let work = work("highlands", 3, settings);
    studio.post("sim/send", json!({ "work": work, "region": "Home" })).ok();

    let regions = grid.regions();
    assert!(
        regions[0].terrain == studio.download(&work, "r32") && regions[1..] == grid.original[1..]
    );
    let ground = |terrain: &[u8]| decode(terrain, "a.r32").unwrap().heightmap.into_heights();
    let [new, small, large, old] = [&regions[0], &regions[1], &regions[2], &grid.original[0]]
        .map(|region| ground(&region.terrain));
    for along in 0..256 {
        assert!(
            (new[[256 + along, 511]] - small[[along, 0]]).abs() < 0.3,
            "the small neighbour, {along}"
        );
        assert!(
            (new[[along, 511]] - old[[along, 511]]).abs() < 0.3,
            "the edge with no neighbour, {along}"
        );
        assert!(
            (new[[0, 2 * along]] - large[[767, 256 + 2 * along]]).abs() < 0.3,
            "the large neighbour, {along}"
        );
    }
    assert_eq!(new[[70, 190]], old[[70, 190]], "under the tower");
    assert_ne!(new[[300, 300]], old[[300, 300]]);
}

#[test]
fn an_estate_is_sent_and_undone_whole_and_a_send_can_be_stopped() {
    let grid = Grid::pair();
    let (studio, _) = connected(&grid);
    let mut work = work("island", 1, json!({}));
    work["estate"] = json!({ "across": 2, "up": 1, "at": "1000,1000" });
    studio.post("sim/send", json!({ "work": work })).ok();
    assert!(grid.regions().iter().all(|region| region.water == 20.0));
    let latest = studio.post("sim/regions", json!({})).json()["latest"]["regions"].clone();
    studio.post("sim/undo", latest).ok();
    assert!(grid.is_as_it_was());

    let second_load = grid.double.state().calls.len() + 10;
    grid.double.state().mishaps = vec![(second_load..second_load + 1, Mishap::Pause)];
    std::thread::scope(|scope| {
        let sending = scope.spawn(|| studio.post("sim/send", json!({ "work": work })).refusal());
        while !grid.double.state().is_paused && !sending.is_finished() {
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        assert!(
            studio.get("sim/progress").json()["doing"]
                .as_str()
                .unwrap()
                .starts_with("Loading \"Île")
        );
        assert!(studio.post("quit", json!(null)).refusal().contains("still at work"));
        studio.post("sim/stop", json!(null)).ok();
        grid.double.state().is_paused = false;
        assert!(sending.join().unwrap().contains("Every region has its old land"));
    });
    assert!(grid.is_as_it_was());
}

#[test]
fn faults_are_worded_for_the_page() {
    let grid = Grid::pair();
    let (studio, _) = connected(&grid);
    let send = |settings| {
        studio
            .post("sim/send", json!({ "work": work("island", 1, settings), "region": "Home" }))
            .refusal()
    };
    assert!(send(json!({ "size": 512 })).contains("Make land of that size. Nothing was changed."));
    grid.double.state().password = "another".into();
    assert!(send(json!({})).contains("password"));
    let listing = studio.post("sim/regions", json!({ "ask": true })).json();
    assert!(listing["regions"][1]["problem"].as_str().unwrap().contains("password"));
    assert!(
        studio
            .post("sim/regions", json!({ "folder": "studio" }))
            .refusal()
            .contains("not OpenSim's folder")
    );
}
