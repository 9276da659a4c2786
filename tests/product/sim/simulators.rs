//! More than one simulator in one folder: DreamGrid's groups, and owners' own scripts.

use std::fs;

use super::Grid;
use crate::double::{Double, Region};

/// DreamGrid with the groups `Home` and `Farms`, of which the second is returned.
fn dreamgrid() -> (Grid, Double) {
    let grid = Grid::of(&[("Home", [1000, 1000], 256)]);
    let farm = Double::start(0, vec![Region::new("Farm", [1001, 1000], 256)]);
    grid.turn_off();
    fs::remove_file(grid.in_bin("Regions/Regions.ini")).unwrap();
    for (group, double) in [("Home", &grid.double), ("Farms", &farm)] {
        let network = format!("[Network]\nhttp_listener_port = {}\n", double.port);
        grid.put(&format!("Regions/{group}/Opensim.ini"), network + &double.settings());
        let section = double.state().regions[0].section() + "Enabled=True\nSmartStart=True\n";
        grid.put(&format!("Regions/{group}/Region/One.ini"), section);
    }
    (grid, farm)
}

#[test]
fn each_dreamgrid_group_is_its_own_simulator() {
    let (grid, farm) = dreamgrid();
    assert_eq!(grid.json("setup")["written"], false);
    assert_eq!(grid.answers(), [true, true]);
    grid.desk.ok("sim regions --dir data --opensim 'Open Sim é/bin/Regions/Farms/Region'");
    grid.desk.ok("estate --layout 2x1 --at 1000,1000 --seed 1 --dir estate");
    grid.ok("load estate");
    assert!(farm.state().regions[0].terrain == grid.desk.bytes("estate/region-1001-1000.r32"));
    assert!(grid.regions()[0].terrain == grid.desk.bytes("estate/region-1000-1000.r32"));
}

#[test]
fn a_dreamgrid_region_that_does_not_answer_gets_the_advice_that_suits_it() {
    let (grid, farm) = dreamgrid();
    farm.state().is_frozen = true;
    grid.fails(
        "load new.r32 --region Farm",
        &["Smart Start", "Stand in the region", "Nothing was changed"],
    );
    assert_eq!(grid.answers(), [false, true]);

    let closed = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let settings =
        format!("[Network]\nhttp_listener_port = {closed}\n[RemoteAdmin]\nenabled = true\n");
    grid.put("Regions/Farms/Opensim.ini", &settings);
    grid.fails("load new.r32 --region Farm", &["Smart Start"]);
    grid.put("Regions/Farms/Opensim.ini", settings + "enabled_methods = admin_save_heightmap");
    grid.fails("load new.r32 --region Farm", &["admin_load_heightmap", "Settings.ini"]);
    grid.put("Regions/Farms/Opensim.ini", "[RemoteAdmin]\nenabled = false");
    grid.fails("load new.r32 --region Farm", &["off in this DreamGrid", "Settings.ini"]);

    grid.put("Regions/Farms/Region/Old.ini", "[Old Home]\nLocation = 1000,1000\nEnabled=False");
    grid.fails("load new.r32 --region 'Old Home'", &["turned off"]);
    grid.ok("load new.r32 --region 1000,1000");

    for group in ["Home", "Farms"] {
        fs::remove_file(grid.in_bin(&format!("Regions/{group}/Opensim.ini"))).unwrap();
    }
    grid.fails("load new.r32 --region Farm", &["never started"]);
    grid.fails("setup", &["never started"]);
    assert!(!grid.in_bin("config").exists());
}

#[test]
fn simulators_that_share_a_bin_all_start_after_setup() {
    for script in [
        None,
        Some("rem -inifile=old.ini\r\nstart OpenSim.exe -inifile=\"sims\\two\\second.ini\"\r\n"),
    ] {
        let grid = Grid::of(&[("Home", [1000, 1000], 256)]);
        let second = Double::start(0, vec![Region::new("Farm", [1001, 1000], 256)]);
        grid.turn_off();
        (0..300).for_each(|number| grid.put(&format!("Library{number}.dll"), ""));
        grid.put("Robust.ini", "[Const]\nPublicPort = 8002\n[Network]\nport = 8003");
        grid.put("OpenSim - Copy.ini", grid.turn_off());
        grid.ok("setup");
        assert!(!grid.our_settings().contains("port = 0"), "nothing is shared yet");

        let settings = format!(
            "[Startup]\nregionload_regionsdir = Farms\n[Network]\nhttp_listener_port = {}",
            second.port
        );
        grid.put(script.map_or("second/OpenSim.ini", |_| "sims/two/second.ini"), settings);
        grid.put("Farms/Regions.ini", second.state().regions[0].section());
        script.iter().for_each(|script| grid.put("../second.bat", script));
        grid.double.start_with(&grid.our_settings()).unwrap();
        assert!(second.start_with(&grid.our_settings()).is_err());
        assert!(grid.ok("regions").err.contains("only the first of them can start"));

        grid.fails("setup --port 20001", &["several simulators"]);
        assert!(grid.ok("setup").err.contains("the port that viewers use"));
        for simulator in [&grid.double, &second] {
            simulator.start_with(&grid.our_settings()).unwrap();
        }
        assert!(grid.ok("regions").err.is_empty());
        grid.ok("load new.r32 --region Farm");
        assert!(
            second.state().regions[0].terrain == grid.desk.bytes("new.r32") && grid.is_as_it_was()
        );
    }
}

#[test]
fn setup_writes_into_the_config_folder_that_a_script_names() {
    let grid = Grid::pair();
    grid.turn_off();
    grid.put("mine/physics.ini", "[Startup]");
    grid.put("run.sh", "dotnet OpenSim.dll -inidirectory=mine");
    grid.ok("setup");
    let written = fs::read_to_string(grid.in_bin("mine/simterra.ini")).unwrap();
    grid.double.start_with(&written).unwrap();
    assert_eq!((grid.answers(), grid.our_settings()), (vec![true, true], written));
}

#[cfg(unix)]
#[test]
fn opensims_own_account_can_read_the_settings() {
    use std::os::unix::fs::{MetadataExt, chown};
    let grid = Grid::pair();
    grid.turn_off();
    grid.put("OpenSim.log", "");
    // Only root can give a file away. For anyone else, OpenSim's account is their own.
    let _ = chown(grid.in_bin("OpenSim.log"), Some(4321), None);
    grid.ok("setup");
    let [log, ours] =
        ["OpenSim.log", "config/simterra.ini"].map(|name| grid.in_bin(name).metadata().unwrap());
    assert_eq!((ours.uid(), ours.mode() & 0o777), (log.uid(), 0o600));
}
