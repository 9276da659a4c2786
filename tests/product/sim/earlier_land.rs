//! Each region's list of the land that it has had.

use std::{fs, path::PathBuf};

use serde_json::Value;

use super::Grid;
use crate::support::{fixture, rolling};

fn listed(grid: &Grid, region: &str) -> Vec<Value> {
    grid.json(&format!("backups --region {region}"))["backups"].as_array().unwrap().clone()
}

fn occasions(backups: &[Value]) -> Vec<&str> {
    backups.iter().map(|backup| backup["occasion"].as_str().unwrap()).collect()
}

#[test]
fn any_land_that_a_region_has_had_can_be_brought_back() {
    let grid = Grid::pair();
    grid.desk.put_terrain("second.r32", &rolling(256, 256));
    let mut states = vec![grid.regions()];
    grid.ok("load new.r32 --region Home --water 18");
    states.push(grid.regions());
    grid.double.state().regions[0].terraform();
    states.push(grid.regions());
    grid.ok("load second.r32 --region Home --water 25");
    states.push(grid.regions());
    grid.ok("undo --region Home");
    assert!(listed(&grid, "1001,1000").is_empty());

    let backups = listed(&grid, "Home");
    assert_eq!(occasions(&backups), ["sent", "before-load", "sent", "before-load"]);
    assert_eq!((&backups[0]["title"], &backups[0]["water"]), (&"second.r32".into(), &25.into()));
    for (backup, state) in backups.iter().zip(states.iter().rev()) {
        grid.ok(&format!("load '{}' --region Home", backup["file"].as_str().unwrap()));
        assert!(grid.regions() == *state, "{backup}");
    }
}

#[test]
fn a_region_keeps_its_backups_when_it_is_renamed_or_moved_and_no_other_takes_them() {
    let grid = Grid::of(&[("Home", [1000, 1000], 256), ("Away", [1001, 1000], 256)]);
    grid.ok("load new.r32 --region Home --water 18");
    {
        let regions = &mut grid.double.state().regions;
        (regions[0].name, regions[0].at) = ("Away".into(), [1001, 1000]);
        (regions[1].name, regions[1].at) = ("Home".into(), [1000, 1000]);
    }
    grid.double.install(&grid.desk.path("Open Sim é"));
    assert!(listed(&grid, "Home").is_empty());
    assert_eq!(occasions(&listed(&grid, "Away")), ["sent", "before-load"]);
    grid.fails("undo --region Home", &["no load left"]);
    grid.ok("undo --region Away");
    let renamed = grid.regions().remove(0);
    assert!(renamed.terrain == grid.original[0].terrain && renamed.water == 21.5);
}

#[test]
fn a_backup_that_names_no_uuid_follows_a_renamed_region_by_its_location() {
    let grid = Grid::of(&[("Renamed", [1000, 1000], 256), ("Other", [1001, 1000], 256)]);
    let folder = PathBuf::from(grid.json("regions")["backups"].as_str().unwrap());
    let backup = folder.join("Home-1000-1000/2026-12-21_09-30-00_before-load");
    fs::create_dir_all(backup.parent().unwrap()).unwrap();
    fs::copy(fixture("backups/history-1.json"), folder.join("history.json")).unwrap();
    fs::copy(fixture("backups/record-1.json"), backup.with_extension("json")).unwrap();
    fs::copy(fixture("opensim/marker.r32"), backup.with_extension("r32")).unwrap();
    assert_eq!(listed(&grid, "Renamed")[0]["time"], "2026-12-21 09:30:00");
    assert!(listed(&grid, "Other").is_empty());

    // The same load, as it is written with all that the list may hold besides.
    fs::copy(fixture("backups/history-1-unfinished.json"), folder.join("history.json")).unwrap();
    assert!(grid.ok("regions").err.contains("\"Home\" got the new land. \"Dock\" did not change."));
    grid.ok("undo --region Renamed");
    assert!(grid.regions()[0].terrain == fs::read(fixture("opensim/marker.r32")).unwrap());
}
