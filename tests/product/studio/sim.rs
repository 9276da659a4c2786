use serde_json::{Value, json};

use super::client::{Reply, Studio, work};
use crate::{
    double::PASSWORD,
    sim::{Grid, ODD_NAME},
    support::decode,
};

/// A studio that has connected to the grid's OpenSim.
pub(super) struct Connected {
    pub(super) studio: Studio,
    opensim: Value,
}

impl Connected {
    pub(super) fn to(grid: &Grid) -> Self {
        let studio = Studio::start(&grid.desk);
        let typed = format!(" \"{}\" ", grid.desk.path("Open Sim é").display());
        let listing =
            studio.post("sim/regions", json!({ "opensim": typed, "connect": true })).json();
        assert!(!listing.to_string().contains(&PASSWORD[..6]));
        Self { studio, opensim: listing["folder"].clone() }
    }

    pub(super) fn post(&self, route: &str, mut request: Value) -> Reply {
        request["opensim"] = self.opensim.clone();
        self.studio.post(&format!("sim/{route}"), request)
    }

    pub(super) fn change(&self, errand: &Value) -> Reply {
        self.post("change", json!({ "errand": errand }))
    }

    pub(super) fn forecast(&self, errand: &Value) -> Value {
        self.post("forecast", json!({ "errand": errand })).json()["regions"][0].take()
    }

    fn listing(&self) -> Value {
        self.post("regions", json!({})).json()
    }
}

pub(super) fn send_home(work: &Value) -> Value {
    json!({ "kind": "send", "work": work, "region": "Home" })
}

fn send_an_estate() -> Value {
    let mut work = work("island", 1, json!({}));
    work["place"]["estate"] = json!({ "across": 2, "up": 1, "at": "1000,1000" });
    json!({ "kind": "send", "work": work })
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
    let page = Connected::to(&grid);
    let opened = page.post("open", json!({ "region": "Home" })).json();
    let sides = opened["region"]["neighbours"].as_object().unwrap();
    assert_eq!(sides.keys().collect::<Vec<_>>(), ["east", "south"]);
    let work = page.studio.act(
        &work("island", 3, json!({})),
        json!({ "kind": "openRegion", "region": opened["region"] }),
    );
    let work = page.studio.act(&work, json!({ "kind": "choosePreset", "preset": "highlands" }));
    let builds = page.forecast(&send_home(&work))["builds"].take();
    assert_eq!(builds, json!({ "standing": 3, "disturbed": [], "new": [], "unread": 0 }));
    page.change(&send_home(&work)).ok();

    let regions = grid.regions();
    assert!(
        regions[0].terrain == page.studio.download(&work, "r32")
            && regions[1..] == grid.original[1..]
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
fn a_forecast_tells_how_far_each_builds_ground_would_move_and_what_was_done_in_the_viewer() {
    let grid = Grid::pair();
    let level = |metres: f32| metres.to_le_bytes().repeat(256 * 256);
    grid.double.state().regions[0].terrain = level(24.0);
    let page = Connected::to(&grid);
    let opened =
        page.post("open", json!({ "region": "Home" })).json()["region"]["origin"]["file"].take();
    let errand = |metres| {
        let mut work = work("island", 1, json!({}));
        work["design"]["opened"] =
            json!({ "file": page.studio.upload("level.r32", level(metres)) });
        let mut errand = send_home(&work);
        errand["opened"] = opened.clone();
        errand
    };
    assert_eq!(page.forecast(&errand(30.0))["terraformed"], Value::Null);
    page.change(&errand(25.0)).ok();
    assert_eq!(page.forecast(&errand(30.0))["terraformed"], Value::Null, "our own send is no news");

    grid.double.state().regions[0].is_built = true;
    let raised = page.forecast(&errand(30.0))["builds"].take();
    assert_eq!(raised["new"].as_array().unwrap().len(), 3);
    assert!(
        raised["disturbed"]
            .as_array()
            .unwrap()
            .iter()
            .map(|build| &build["rise"])
            .eq([&json!(5.0); 3])
    );
    assert_eq!(page.forecast(&errand(23.0))["builds"]["disturbed"][0]["rise"], -2.0);
    let buried = page.forecast(&errand(1010.0))["builds"]["disturbed"][3].take();
    assert_eq!(buried["name"], "Sky platform");

    let seen = page.forecast(&errand(30.0));
    grid.double.state().regions[0].terraform();
    let terraformed = json!({ "isSinceOpening": false, "squareMetres": 10, "most": 3.0 });
    assert_eq!(page.forecast(&errand(30.0))["terraformed"], terraformed);
    assert_eq!(
        page.forecast(&json!({ "kind": "undo", "region": "Home" }))["terraformed"],
        terraformed
    );
    let stale =
        json!({ "errand": errand(30.0), "seen": { seen["key"].as_str().unwrap(): seen["crc32"] } });
    assert!(page.post("change", stale).refusal().contains("has changed since you were asked"));
}

#[test]
fn an_estate_is_sent_and_undone_whole_and_a_send_can_be_stopped() {
    let grid = Grid::pair();
    let page = Connected::to(&grid);
    page.change(&send_an_estate()).ok();
    assert!(grid.regions().iter().all(|region| region.water == 20.0));
    page.change(&json!({ "kind": "undo", "region": "Home" })).ok();
    assert!(grid.is_as_it_was());

    grid.double.state().pause_at = Some(("load_heightmap".into(), 1));
    std::thread::scope(|scope| {
        let sending = scope.spawn(|| page.change(&send_an_estate()).refusal());
        grid.wait_until_paused();
        let running = page.studio.get("sim/progress")["running"].take();
        assert!(running["doing"].as_str().unwrap().starts_with("Loading \"Île"));
        assert_eq!(
            (&page.listing()["loads"], &page.listing()["latest"]),
            (&json!([]), &Value::Null)
        );
        assert!(page.studio.post("quit", json!(null)).refusal().contains("still at work"));
        page.studio.post("sim/stop", json!(null)).ok();
        grid.double.state().is_paused = false;
        assert!(sending.join().unwrap().contains("Every region has its old land"));
    });
    assert!(grid.is_as_it_was() && page.listing()["loads"] == json!([]));
}

#[test]
fn a_stop_that_comes_when_the_land_is_stored_and_checked_is_told_to_be_too_late() {
    let grid = Grid::pair();
    let page = Connected::to(&grid);
    grid.double.state().pause_at = Some(("refresh_map".into(), 0));
    std::thread::scope(|scope| {
        scope.spawn(|| page.change(&send_an_estate()).ok());
        grid.wait_until_paused();
        page.studio.post("sim/stop", json!(null)).ok();
        grid.double.state().is_paused = false;
    });
    assert!(page.listing()["latest"]["notes"].to_string().contains("too late to stop"));
}

#[test]
fn a_send_that_was_killed_before_its_first_change_is_known_to_have_changed_nothing() {
    let grid = Grid::pair();
    let page = Connected::to(&grid);
    grid.double.state().pause_at = Some(("save_heightmap".into(), 1));
    let request = json!({ "opensim": page.opensim, "errand": send_an_estate(), "tag": "1" });
    let _connection = page.studio.post_without_waiting("sim/change", &request);
    grid.wait_until_paused();
    drop(page);
    let listing = Connected::to(&grid).listing();
    assert!(listing["latest"]["failure"].as_str().unwrap().ends_with("Nothing was changed."));
    assert!(listing["loads"] == json!([]) && grid.is_as_it_was());
}

#[test]
fn a_send_that_was_cut_off_can_be_left_as_it_is_and_still_be_undone() {
    let grid = Grid::pair();
    let page = Connected::to(&grid);
    grid.double.state().pause_at = Some(("set water".into(), 0));
    let request = json!({ "opensim": page.opensim, "errand": send_an_estate() });
    let _connection = page.studio.post_without_waiting("sim/change", &request);
    grid.wait_until_paused();
    drop(page);
    let page = Connected::to(&grid);
    let states =
        json!({ "isUndo": false, "replaced": [], "changing": ["Home"], "untouched": [ODD_NAME] });
    assert_eq!(page.listing()["loads"][0]["halfDone"], states);
    page.post("accept", json!({ "region": "Home" })).ok();
    assert_eq!(
        [&page.listing()["loads"][0]["halfDone"], &page.listing()["latest"]],
        [&Value::Null; 2]
    );

    grid.double.state().regions[1].terraform();
    let untouched = grid.regions().remove(1);
    page.change(&json!({ "kind": "undo", "region": "Home" })).ok();
    assert!(grid.regions() == [grid.original[0].clone(), untouched]);
}

#[test]
fn a_backup_is_named_by_the_list_and_never_by_a_path() {
    let grid = Grid::pair();
    let page = Connected::to(&grid);
    page.change(&send_home(&work("island", 1, json!({})))).ok();
    let listed = page.post("backups", json!({ "region": "Home" })).json()[1]["id"].take();
    let path = json!(grid.desk.path("new.r32"));
    for (region, backup) in [("Home", &path), ("1001,1000", &listed)] {
        let errand = json!({ "kind": "goBack", "region": region, "backup": backup });
        assert!(page.change(&errand).refusal().contains("no longer there"));
        assert!(page.post("backup-map", errand).refusal().contains("no longer there"));
    }
    page.change(&json!({ "kind": "goBack", "region": "Home", "backup": listed })).ok();
    assert!(grid.is_as_it_was());
}

#[test]
fn faults_are_worded_for_the_page() {
    let grid = Grid::pair();
    let page = Connected::to(&grid);
    let send = |settings| page.change(&send_home(&work("island", 1, settings))).refusal();
    assert!(send(json!({ "size": 512 })).contains("Make land of that size. Nothing was changed."));
    grid.double.state().password = "another".into();
    assert!(send(json!({})).contains("password"));
    let listing = page.post("regions", json!({ "connect": true })).json();
    assert!(listing["regions"][1]["problem"].as_str().unwrap().contains("password"));
    let astray = page.studio.post("sim/regions", json!({ "opensim": "studio" }));
    assert!(astray.refusal().contains("not OpenSim's folder"));
}

#[test]
fn a_load_that_failed_on_the_command_line_is_told_without_its_flag() {
    let grid = Grid::pair();
    grid.double.state().ignored_lines = vec!["set "];
    let line = "sim load new.r32 --region Home --water 31 --opensim 'Open Sim é' --dir studio";
    assert!(grid.desk.run(line).err.contains("can still be loaded; --terrain-only does that."));
    let failure = Connected::to(&grid).listing()["latest"]["failure"].to_string();
    assert!(failure.contains("can still be loaded. ") && !failure.contains("--"), "{failure}");
}
