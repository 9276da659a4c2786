//! What OpenSim 0.7 and 0.8 do otherwise.

use std::fs;

use super::{Grid, ODD_NAME, PAIR};
use crate::{
    double::Version,
    support::{decode, fixture, largest_difference, marker},
};

const ALL: [Version; 3] = [Version::V0_7, Version::V0_8, Version::V0_9];

impl Grid {
    pub(super) fn our_settings(&self) -> String {
        fs::read_to_string(self.in_bin("config/simterra.ini")).unwrap()
    }
}

#[test]
fn every_version_starts_after_setup_and_takes_a_load_and_an_exact_undo() {
    for version in ALL {
        let grid = Grid::running(version, &PAIR);
        grid.turn_off();
        grid.ok("setup");
        grid.double.start_with(&grid.our_settings()).unwrap();
        let run = grid.ok("load new.r32 --region 1001,1000 --water 18");
        assert_eq!(run.err.contains("world map"), version != Version::V0_9);
        let odd = grid.regions().remove(1);
        let held = decode(&odd.terrain, "held.r32").unwrap().heightmap;
        assert!(largest_difference(&held, &marker()) <= 0.00501 && odd.water == 18.0);
        grid.ok("undo --last");
        assert!(grid.is_as_it_was(), "{version:?}");
    }
}

#[test]
fn setup_names_only_the_oldest_methods_when_it_cannot_tell_the_version() {
    let grid = Grid::running(Version::V0_7, &PAIR);
    fs::remove_file(grid.in_bin("OpenSim.ApplicationPlugins.RemoteController.dll")).unwrap();
    grid.turn_off();
    grid.ok("setup");
    grid.double.start_with(&grid.our_settings()).unwrap();
}

#[test]
fn the_first_setups_file_is_mended_only_where_it_stops_opensim() {
    for version in ALL {
        let grid = Grid::running(version, &PAIR);
        grid.turn_off();
        let first = fs::read_to_string(fixture("backups/simterra-1.ini")).unwrap();
        let first = first.replace("port = 23456", "port = 0");
        grid.put("config/simterra.ini", &first);
        let is_harmless = grid.double.start_with(&first).is_ok();
        assert_eq!(is_harmless, version == Version::V0_9);
        assert_eq!(grid.ok("regions").err.contains("Mended"), !is_harmless);
        let mended = grid.our_settings();
        let differing = first.lines().zip(mended.lines()).filter(|(old, new)| old != new);
        assert_eq!(differing.count(), usize::from(!is_harmless));
        grid.double.start_with(&mended).unwrap();
        assert!(!grid.ok("load new.r32 --region Home").err.contains("Mended"));
    }
}

#[test]
fn an_included_file_overrides_ours_only_in_0_7() {
    for version in ALL {
        let grid = Grid::running(version, &PAIR);
        grid.put(
            "OpenSim.ini",
            grid.turn_off() + "[Architecture]\nInclude-Mine = config-include/MyWorld.ini",
        );
        grid.put("config-include/MyWorld.ini", "[RemoteAdmin]\nenabled = false");
        let run = grid.run("setup");
        assert_eq!(run.err.contains("MyWorld.ini"), version == Version::V0_7);
        assert_eq!(grid.in_bin("config/simterra.ini").exists(), version != Version::V0_7);
    }
}

#[test]
fn the_owners_selection_on_the_console_is_left_as_it_was() {
    let grid = Grid::running(Version::V0_8, &[PAIR[0], PAIR[1], ("Third", [1002, 1000], 256)]);
    for selected in [None, Some(0), Some(1), Some(2)] {
        for region in ["Home", "Third"] {
            grid.double.state().selected = selected;
            grid.ok(&format!("load new.r32 --water 18 --region {region}"));
            grid.ok("undo --last");
            assert_eq!(grid.double.state().selected, selected, "{region}");
        }
    }
}

#[test]
fn another_regions_archive_is_never_taken_for_the_one_that_could_not_be_selected() {
    // Archives spell the last two alike, so only a UUID tells them apart.
    let regions = [PAIR[0], PAIR[1], ("Дом", [1002, 1000], 256), ("Сад", [1003, 1000], 256)];
    for version in ALL {
        let grid = Grid::running(version, &regions);
        for (number, region) in grid.double.state().regions.iter_mut().enumerate() {
            region.water = 30.0 + number as f64;
        }
        let check = |name: &str, water: f64| {
            let line = format!("save -o it.oar --force --region \"{name}\"");
            if version == Version::V0_9 {
                grid.ok(&line);
                assert_eq!(grid.desk.json("inspect it.oar")["water"], water);
            } else {
                grid.fails(&line, &["would not select"]);
            }
        };
        grid.double.state().selected = Some(2);
        grid.ok("save -o it.oar --region Сад");
        assert_eq!(grid.desk.json("inspect it.oar")["water"], 33.0);
        grid.double.state().ignored_lines = vec!["change region"];
        check(ODD_NAME, 31.0);
        check("Сад", 33.0);
        let sections: String = grid.original.iter().map(|region| region.section()).collect();
        grid.put("Regions/Regions.ini", sections.replace("RegionUUID", "; RegionUUID"));
        check("Сад", 33.0);
    }
}

#[test]
fn a_megaregions_builds_are_found_in_the_region_that_they_stand_on() {
    let grid = Grid::running(Version::V0_8, &PAIR);
    {
        let root = &mut grid.double.state().regions[0];
        (root.is_built, root.builds_moved_by) = (true, 156.0);
    }
    grid.put("config/mega.ini", "[Startup]\nCombineContiguousRegions = true");
    grid.ok("save -o east.oar --region 1001,1000");
    assert_eq!(grid.desk.json("inspect east.oar")["objects"], 3, "all but the house");
    grid.desk.ok("generate --preset highlands --seed 1 --keep-builds east.oar -o around.r32");
    let (old, new) =
        (crate::support::read(grid.desk.path("east.oar")), grid.desk.terrain("around.r32"));
    let is_kept = |x: usize, y: usize| old.heights()[[y, x]] == new.heights()[[y, x]];
    assert!(
        is_kept(90, 70) && !is_kept(190, 70),
        "the tower stands at 346 m from the root's corner"
    );
}
