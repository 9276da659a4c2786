use std::fs;

use serde_json::json;

use super::{Grid, ODD_NAME};
use crate::{double::PASSWORD, support::as_people_save_it};

impl Grid {
    pub(super) fn answers(&self) -> Vec<bool> {
        self.json("regions")["regions"]
            .as_array()
            .unwrap()
            .iter()
            .map(|region| region["answers"] == true)
            .collect()
    }

    pub(super) fn turn_off(&self) -> String {
        let plain = format!(
            "[Network]\nhttp_listener_port = {}\n[RemoteAdmin]\n;; enabled = true\nenabled = false\n",
            self.double.port
        );
        self.put("OpenSim.ini", &plain);
        plain
    }
}

#[test]
fn setup_writes_one_private_file_that_works_after_a_restart() {
    let grid = Grid::pair();
    let plain = grid.turn_off();
    let run = grid.ok("setup");
    let written = fs::read_to_string(grid.in_bin("config/simterra.ini")).unwrap();
    let value = |key: &str| {
        written.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = ")).unwrap()
    };
    assert_eq!([value("bind_ip_address"), value("access_ip_addresses")], ["127.0.0.1"; 2]);
    assert!(value("access_password").len() >= 32 && !run.out.contains(value("access_password")));
    assert!(run.out.contains("Restart OpenSim") && run.out.contains("delete that file"));
    assert_eq!(grid.desk.names_in("Open Sim é/bin/config"), ["simterra.ini"]);
    assert_eq!(fs::read_to_string(grid.in_bin("OpenSim.ini")).unwrap(), plain);
    #[cfg(unix)]
    assert_eq!(
        std::os::unix::fs::MetadataExt::mode(
            &grid.in_bin("config/simterra.ini").metadata().unwrap()
        ) & 0o777,
        0o600
    );

    grid.fails("load new.r32 --region Home", &["restart it"]);
    assert_eq!(grid.json("setup")["written"], false);
    grid.fails("setup --port 1", &["--force"]);
    grid.fails(&format!("setup --force --port {}", grid.double.port), &["in use"]);
    assert_eq!(fs::read_to_string(grid.in_bin("config/simterra.ini")).unwrap(), written);

    assert!(run.out.contains("if OpenSim no longer starts"));
    grid.double.start_with(&written).unwrap();
    grid.ok("regions");
    grid.ok("load new.r32 --region Home");
    grid.double.state().ignored_lines = vec!["save oar"];
    grid.ok("save -o by-name.oar --region Home");
    let mut used: Vec<String> =
        grid.double.state().calls.iter().map(|call| call.method.clone()).collect();
    let mut enabled: Vec<&str> = value("enabled_methods").split('|').collect();
    used.sort();
    used.dedup();
    enabled.sort();
    assert_eq!(used, enabled);

    grid.put("OpenSim.ini", grid.double.settings());
    grid.fails("setup", &["overrides it"]);
}

#[test]
fn setup_overrides_nobody_and_is_not_overridden_in_silence() {
    let grid = Grid::pair();
    assert!(grid.ok("setup --force").out.contains("wrote nothing"));
    assert!(!grid.in_bin("config").exists());
    grid.turn_off();
    grid.put("config/zz.ini", "[RemoteAdmin]\nenabled = false");
    grid.fails("setup", &["zz.ini"]);
    assert_eq!(grid.desk.names_in("Open Sim é/bin/config"), ["zz.ini"]);
}

#[test]
fn regions_are_listed_and_the_folder_is_remembered() {
    let grid = Grid::pair();
    grid.put("Regions/More.ini", "[Asleep]\nLocation = 1000,1000\nSizeX = 512\nSizeY = 512");
    grid.put("Regions/Broken.ini", "[Broken]\nLocation = private words");
    fs::create_dir(grid.desk.path("data")).unwrap();
    grid.desk.fails("sim regions --dir data", 2, &["--opensim"]);
    grid.desk.fails("sim regions --dir data --opensim data", 1, &["not OpenSim's folder"]);
    for folder in [
        "--opensim .",
        "--opensim 'Open Sim é/bin/Regions'",
        "--opensim 'Open Sim é/bin/OpenSim.ini'",
        "--opensim 'Open Sim é/bin'",
        "",
    ] {
        let listed = grid.desk.json(&format!("sim regions --dir data {folder}"));
        assert_eq!(
            listed["regions"][2],
            json!({ "name": ODD_NAME, "x": 1001, "y": 1000, "size": 256, "answers": true, "problem": null })
        );
        assert_eq!(
            (&listed["regions"][0]["size"], &listed["regions"][0]["answers"]),
            (&json!(512), &json!(false))
        );
        assert!(listed["version"].as_str().unwrap().starts_with("OpenSim 0.9.2.2"));
        assert!(
            listed["notes"].to_string().contains("Broken.ini")
                && !listed.to_string().contains("private words")
        );
    }
}

#[test]
fn settings_are_gathered_as_opensim_gathers_them() {
    let grid = Grid::of(&[("Home", [1000, 1000], 256)]);
    grid.put(
        "OpenSimDefaults.ini",
        "[RemoteAdmin]\nenabled = false\nport = 0\naccess_password = \"\"\nenabled_methods = all",
    );
    let main = format!(
        "[Const]\n  PublicPort = \"{}\"\n  Secret = {PASSWORD} ; été\n[Network]\nhttp_listener_port = ${{Const|PublicPort}}\n[Architecture]\nInclude-Mine = \"config-include\\*.INI\"\n",
        grid.double.port
    );
    let included = "[RemoteAdmin]\n; enabled = false\nenabled = True\nword = ${Const|Secret}\naccess_password = \"${word}\"\nInclude-Circle = OpenSim.ini\n";
    for (main, included) in as_people_save_it(&main).into_iter().zip(as_people_save_it(included)) {
        grid.put("OpenSim.ini", main);
        grid.put("config-include/MyWorld.ini", included);
        assert_eq!(grid.answers(), [true]);
    }
    grid.put(
        "config-include/MyWorld.ini",
        "[Modules]\nInclude-All = addon-modules/*/config/w?b.ini",
    );
    grid.put("addon-modules/[my] module/config/web.ini", included);
    assert_eq!(grid.answers(), [true]);
    grid.put("config/loop.ini", "[RemoteAdmin]\naccess_password = s3cret${access_password}");
    grid.fails("regions", &["cannot work out access_password", "loop.ini"]);
}

#[test]
fn odd_but_legal_settings_are_taken_as_opensim_takes_them() {
    let grid = Grid::of(&[("Home", [1000, 1000], 256)]);
    grid.put("config/more.ini", "[RemoteAdmin]\nbind_ip_address = 192.0.2.1");
    assert_eq!(grid.answers(), [true], "the address counts only for a port of its own");

    grid.put("config/more.ini", "[RemoteAdmin]\nenabled_methods = \"\"");
    grid.fails("load new.r32", &["admin_console_command is turned off", "--terrain-only"]);
    grid.ok("load new.r32 --terrain-only");
    grid.ok("save -o home.oar");

    grid.double.state().password = env!("CARGO_PKG_NAME").into();
    grid.put("config/more.ini", "[Environment]\nCARGO_PKG_NAME = \"\"\n[RemoteAdmin]\naccess_password = ${Environment|CARGO_PKG_NAME}");
    assert_eq!(grid.answers(), [true]);

    grid.double.state().password.clear();
    grid.put("config/more.ini", "[RemoteAdmin]\naccess_password = \"\"");
    assert_eq!(grid.answers(), [true]);
}

#[test]
fn a_simulator_that_is_starting_is_not_told_to_restart() {
    let grid = Grid::pair();
    grid.double.state().is_starting = true;
    let told = grid.ok("regions").err;
    assert!(told.matches("still starting").count() == 1 && !told.contains("restart"), "{told}");
    grid.fails("load new.r32 --region Home", &["still starting", "Nothing was changed"]);
    grid.turn_off();
    grid.ok("setup");
    grid.fails("load new.r32 --region Home", &["still starting"]);
}
