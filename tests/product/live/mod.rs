//! Against a real OpenSim, if `SIMTERRA_TEST_OPENSIM` names its `bin` folder. It is judged by the files that it saves.

mod dressing;
mod growing;
mod layout;
mod server;

use std::fs::{self, File};

use server::{Installed, Saved, Server, free_port, heights_of, section, settings, unpacked};

use crate::support::{archive, fixture, read};

/// OpenSim 0.8 holds whole centimetres.
const A_CENTIMETRE: f32 = 0.0101;
/// It also loses up to two each time that it reads its database.
const A_RESTART: f32 = 0.0201;
const BENCH: &str = "cd618585-a6f4-4ac7-a660-2dd1b765403a";

/// Loads the village into Home, with its bench as the telehub, and its tower moved to `tower_east`.
fn build_the_village(installed: &Installed, server: &mut Server, tower_east: u32) {
    let mut files = unpacked(File::open(fixture("opensim/village.oar")).unwrap());
    let telehub = format!(
        "<Telehub>\n<TelehubObject>{BENCH}</TelehubObject>\n<SpawnPoint>0,0,3</SpawnPoint>\n</Telehub>"
    );
    for (_, content) in files.iter_mut().filter(|(path, _)| path.ends_with(".xml")) {
        let xml = String::from_utf8_lossy(content).replace("<Telehub />", &telehub);
        *content = xml.replace("<X>190</X>", &format!("<X>{tower_east}</X>")).into();
    }
    let entries: Vec<_> =
        files.iter().map(|(path, content)| (path.as_str(), &content[..])).collect();
    installed.desk.put("village.oar", archive(&entries));
    let load = format!("load oar \"{}\"", installed.desk.path("village.oar").display());
    let home = server.saved_after(&[
        "change region Home",
        &load,
        "set water height 21.5 1000 1000",
        "set terrain heights 2 12 47 1000 1000",
        "backup",
    ]);
    assert!(home.objects.len() == 4 && home.setting("TelehubObject").is_some());
}

fn restarted<'a>(installed: &'a Installed, server: Server) -> Server<'a> {
    server.shut_down();
    installed.start(&[])
}

#[track_caller]
fn assert_alike(now: &[Saved; 2], then: &[Saved; 2], within: f32) {
    for (now, then) in now.iter().zip(then) {
        assert!(now.furthest_from(&then.heights) <= within, "{}", now.furthest_from(&then.heights));
        assert_eq!((&now.settings, &now.objects), (&then.settings, &then.objects));
    }
}

#[test]
fn a_load_and_its_undo_survive_a_restart_and_spare_the_builds_and_the_telehub() {
    let Some(installed) = Installed::with("") else { return };
    let desk = &installed.desk;
    installed.sim("setup");
    let mut server = installed.start(&[]);
    build_the_village(&installed, &mut server, 190);
    let original = server.regions();
    assert!(installed.sim("regions").err.is_empty());

    installed.sim("save -o home.oar --region Home");
    desk.ok("generate --preset highlands --seed 3 --keep-builds home.oar -o new.r32");
    installed.sim("load new.r32 --region Home --water 19.25");
    let mut server = restarted(&installed, server);
    let [home, other] = server.regions();
    assert!(home.furthest_from(&heights_of(&desk.bytes("new.r32"))) <= A_CENTIMETRE + A_RESTART);
    assert!(home.furthest_from(&original[0].heights) > 5.0);
    assert_eq!(home.setting("WaterHeight"), Some("19.25"));
    assert_ne!(home.setting("ElevationHighSE"), Some("47"));
    assert_eq!(home.objects, original[0].objects);
    for tag in ["TelehubObject", "SpawnPoint"] {
        assert_eq!(home.setting(tag), original[0].setting(tag));
    }
    assert!(
        other.furthest_from(&original[1].heights) <= A_RESTART
            && other.settings == original[1].settings
    );

    installed.sim("undo --region Home");
    let mut server = restarted(&installed, server);
    assert_alike(&server.regions(), &original, 2.0 * A_RESTART);
}

#[test]
fn an_estate_is_stored_whole_and_undone_exactly_and_the_consoles_selection_stays() {
    let Some(installed) = Installed::with("") else { return };
    installed.sim("setup");
    let mut server = installed.start(&[]);
    build_the_village(&installed, &mut server, 190);
    let original = server.regions();
    installed.desk.ok("estate --layout 2x1 --at 1000,1000 --seed 1 --water 23 --dir estate");

    installed.sim("load estate");
    installed.sim("undo --last");
    assert!(server.saved_after(&[]) == original[1], "the second region is still selected");
    assert_alike(&server.regions(), &original, 0.0);

    server.run(&["change region root"]);
    installed.sim("load estate");
    let mut server = restarted(&installed, server);
    for (saved, x) in server.regions().iter().zip([1000, 1001]) {
        let sent = heights_of(&installed.desk.bytes(&format!("estate/region-{x}-1000.r32")));
        assert!(
            saved.furthest_from(&sent) <= A_CENTIMETRE + A_RESTART
                && saved.setting("WaterHeight") == Some("23")
        );
    }
}

#[test]
fn it_starts_with_the_file_of_the_first_setup_once_simterra_has_seen_that() {
    let Some(installed) = Installed::with("") else { return };
    let first = fs::read_to_string(fixture("backups/simterra-1.ini")).unwrap();
    installed.put("config/simterra.ini", &first.replace("23456", &free_port().to_string()));
    assert!(installed.sim("regions").err.contains("not running"));
    let _server = installed.start(&[]);
    installed.sim("save -o second.oar --region 1001,1000");
    assert_eq!(installed.desk.json("inspect second.oar")["water"], 20);
}

#[test]
fn two_simulators_that_share_the_folder_both_start_and_answer() {
    let Some(installed) = Installed::with("") else { return };
    installed.put("second.ini", &settings("regionload_regionsdir = Farms"));
    installed.put("Farms/Regions.ini", &section("Farm", "1005,1005"));
    installed.sim("setup");
    let _servers = [installed.start(&[]), installed.start(&["-inifile=second.ini"])];
    let listed = installed.sim("regions");
    assert!(listed.out.matches("answers").count() == 3 && listed.err.is_empty(), "{}", listed.err);
}

#[test]
fn a_megaregions_builds_are_kept_in_the_region_that_they_stand_on() {
    let Some(installed) = Installed::with("CombineContiguousRegions = true") else { return };
    if !installed.bin.join("OpenSim.Region.RegionCombinerModule.dll").exists() {
        return eprintln!("Skipped: this version has no megaregions.");
    }
    installed.sim("setup");
    let mut server = installed.start(&[]);
    build_the_village(&installed, &mut server, 384);
    assert!(server.regions()[1].objects.is_empty());
    installed.sim("save -o east.oar --region 1001,1000");
    installed.desk.ok("generate --preset highlands --seed 1 --keep-builds east.oar -o around.r32");
    let (old, new) = (read(installed.desk.path("east.oar")), installed.desk.terrain("around.r32"));
    let is_kept = |x: usize, y: usize| old.heights()[[y, x]] == new.heights()[[y, x]];
    assert!(is_kept(128, 70) && !is_kept(190, 70));
}

#[test]
fn the_printed_lines_load_and_bring_back_and_only_a_merge_erases_the_telehub() {
    let Some(installed) = Installed::with("") else { return };
    let mut server = installed.start(&[]);
    build_the_village(&installed, &mut server, 190);
    let original = server.saved_after(&[]);
    let printed = installed.desk.ok("generate --seed 1 --at 1000,1000 -o new.r32 -o new.oar").out;
    let is_a_line =
        |line: &&str| ["terrain ", "set ", "load oar"].iter().any(|start| line.starts_with(start));
    let lines: Vec<&str> =
        printed.lines().filter_map(|line| line.strip_prefix("  ")).filter(is_a_line).collect();
    let [load @ .., way_back, merge] = &lines[..] else { panic!("{printed}") };

    let loaded = server.saved_after(load);
    assert!(loaded.furthest_from(&heights_of(&installed.desk.bytes("new.r32"))) <= A_CENTIMETRE);
    assert_eq!(loaded.setting("WaterHeight"), Some("20"));
    let back = server.saved_after(&[way_back]);
    assert!(back.furthest_from(&original.heights) <= A_CENTIMETRE);
    assert_eq!(back.setting("TelehubObject"), original.setting("TelehubObject"));

    assert!(printed.contains("ERASES"));
    let merged = server.saved_after(&[merge]);
    assert_eq!(merged.objects, original.objects);
    // OpenSim 0.7 does not know the line's switch, and does nothing.
    let has_loaded = merged.furthest_from(&original.heights) > 1.0;
    assert_eq!(merged.setting("TelehubObject").is_none(), has_loaded);
}
