use std::{
    fs,
    net::TcpListener,
    process::{Child, Command, Stdio},
    thread,
};

use super::{Grid, dressing::without_ids};
use crate::double::{Double, Mishap, PASSWORD};

const LOAD: &str = "load new.r32 --region Home --water 18";
/// That load's calls, by their numbers.
const CALLS: [&str; 9] = [
    "save oar",
    "save_heightmap",
    "load_heightmap",
    "save_heightmap",
    "set water",
    "set terrain",
    "save oar",
    "save_heightmap",
    "refresh_map",
];
const TERRAIN_CALL: usize = 2;
const LAST_CHECK: usize = 7;
const FOR_GOOD: usize = 1000;

impl Grid {
    /// The mishap befalls so many calls, counting from the next one.
    fn arrange(&self, from: usize, count: usize, mishap: Mishap) {
        let mut state = self.double.state();
        (state.calls, state.mishaps) = (Vec::new(), vec![(from..from + count, mishap)]);
    }

    fn calls(&self) -> usize {
        self.double.state().calls.len()
    }

    /// Starts a load, and holds it at one call.
    fn paused_at(&self, call: usize) -> Child {
        self.arrange(call, 1, Mishap::Pause);
        let mut command = Command::new(env!("CARGO_BIN_EXE_simterra"));
        command.args(shlex::split(&Self::line(LOAD)).unwrap()).current_dir(self.desk.path(""));
        let child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        self.wait_until_paused();
        child
    }
}

/// An earlier load stands below, to show that neither the failure nor its undo takes that back.
fn break_every_step(grid: &Grid, line: &str) {
    grid.desk.put_terrain("earlier.r32", &crate::support::rolling(256, 256));
    grid.desk.ok("generate --seed 2 --climate winter --prims 20 -o earlier.oar");
    let earlier = if line.contains(".oar") { "earlier.oar" } else { "earlier.r32" };
    grid.ok(&format!("load {earlier} --region Home"));
    let before = grid.regions();
    grid.arrange(0, 0, Mishap::DropBefore);
    grid.ok(line);
    // The map is redrawn when all else is done, and a failure there is only noted.
    let steps = grid.take_calls().iter().position(|call| call == "refresh_map").unwrap();
    grid.ok("undo --last");
    let mut stranded = 0;
    for step in 0..steps {
        for (count, mishap) in
            [(1, Mishap::DropBefore), (1, Mishap::DropAfter), (FOR_GOOD, Mishap::DropAfter)]
        {
            let case = format!("{mishap:?} at {count} calls from {step}");
            grid.arrange(step, count, mishap);
            let run = grid.run(line);
            let is_harmless = count == 1 && grid.take_calls()[step] == "change region";
            assert!(
                run.code == 1 && run.err.contains("dropped") || run.code == 0 && is_harmless,
                "{case}: {}",
                run.err
            );
            grid.arrange(0, 0, Mishap::DropBefore);
            if run.code == 0 {
                grid.ok("undo --last");
            } else if run.err.contains("may be partly changed") {
                assert_eq!(count, FOR_GOOD, "{case}");
                stranded += usize::from(grid.regions() != before);
                grid.ok("undo --last");
            }
            assert!(
                without_ids(grid.regions()) == without_ids(before.clone()),
                "{case}: {}",
                run.err
            );
        }
    }
    assert!(stranded >= steps / 3);
    grid.ok("undo --region Home");
    assert!(grid.is_as_it_was());
}

#[test]
fn a_connection_that_breaks_at_any_step_of_a_load_loses_nothing() {
    break_every_step(&Grid::pair(), LOAD);
}

#[test]
fn a_connection_that_breaks_at_any_step_of_a_dressing_leaves_no_stray_object() {
    let grid = Grid::pair();
    grid.desk.ok("generate --seed 1 --climate desert --prims 20 -o dressed.oar");
    break_every_step(&grid, "load dressed.oar --region Home");
}

#[test]
fn a_connection_that_breaks_at_any_step_of_an_estate_loses_nothing() {
    let grid = Grid::pair();
    grid.desk.ok("estate --layout 2x1 --at 1000,1000 --seed 1 --dir estate");
    break_every_step(&grid, "load estate");
}

#[test]
fn an_undo_that_breaks_at_any_step_can_be_run_again() {
    let grid = Grid::pair();
    grid.ok(LOAD);
    for step in 0.. {
        grid.arrange(step, 1, Mishap::DropAfter);
        let loaded = grid.regions();
        let run = grid.run("undo --region Home");
        if run.code == 0 {
            assert!(step > 8);
            break;
        }
        assert!(run.err.contains("Nothing was"), "{step}: {}", run.err);
        assert!(grid.regions() == loaded, "{step}");
    }
    assert!(grid.is_as_it_was());
}

#[test]
fn an_undo_that_is_stranded_says_so_until_it_is_finished() {
    let grid = Grid::pair();
    grid.ok(LOAD);
    grid.arrange(TERRAIN_CALL, FOR_GOOD, Mishap::DropAfter);
    let run = grid.run("undo --region Home");
    assert!(run.err.contains("The undo was not finished") && !run.err.contains("undo this load"));
    grid.arrange(0, 0, Mishap::DropAfter);
    assert!(grid.ok("regions").err.contains("\"Home\" may have either land"));
    grid.ok("undo --region Home");
    assert!(grid.is_as_it_was() && grid.ok("regions").err.is_empty());
}

#[test]
fn a_hang_at_any_step_is_given_up_on_and_loses_nothing() {
    let hang_at = |step, count| {
        let grid = Grid::pair();
        grid.arrange(step, count, Mishap::Hang);
        let run = grid.run(&format!("{LOAD} --timeout 3"));
        assert!(
            run.code == 1 && run.err.contains("did not answer within 3 s"),
            "{step}: {}",
            run.err
        );
        if count == FOR_GOOD {
            assert_eq!(grid.calls(), step + 2, "it waits only once more");
            grid.arrange(0, 0, Mishap::Hang);
            grid.ok("undo --region Home");
        }
        assert!(grid.is_as_it_was(), "{step}");
    };
    thread::scope(|scope| {
        for step in 0..=LAST_CHECK {
            scope.spawn(move || hang_at(step, 1));
        }
        hang_at(4, FOR_GOOD);
    });
}

#[test]
fn a_false_success_is_found_out() {
    let grid = Grid::pair();
    grid.ok(LOAD);
    assert_eq!(grid.take_calls(), CALLS);
    grid.ok("undo --last");
    // Otherwise an archive that did not come is asked for in the other way.
    grid.double.state().missing_methods = vec!["admin_save_oar"];
    for (step, words) in [
        (0, ["none came", "Nothing was changed"]),
        (1, ["none came", "Nothing was changed"]),
        (2, ["not the land that was sent", "has its old land"]),
        (3, ["none came", "has its old land"]),
        (4, ["water level", "has its old land"]),
        (5, ["texture heights", "has its old land"]),
        (6, ["none came", "has its old land"]),
        (7, ["none came", "has its old land"]),
    ] {
        grid.arrange(step, 1, Mishap::Lie);
        grid.fails(LOAD, &words);
    }
}

#[test]
fn an_old_version_says_what_it_lacks_and_can_take_the_terrain_alone() {
    let grid = Grid::pair();
    for method in ["admin_save_heightmap", "admin_load_heightmap", "admin_console_command"] {
        grid.double.state().missing_methods = vec![method];
        grid.fails(LOAD, &[method, "too old"]);
    }
    grid.double.state().missing_methods = vec!["admin_refresh_map", "admin_get_opensim_version"];
    grid.double.state().ignored_lines = vec!["set "];
    grid.fails(LOAD, &["0.7.6", "--terrain-only"]);
    assert!(grid.ok("load new.r32 --region Home --terrain-only").err.contains("map"));
    assert_eq!(grid.json("regions")["regions"][0]["answers"], true);
    grid.ok("undo --region Home");
    assert!(grid.is_as_it_was());
}

#[test]
fn each_mistake_has_its_own_message() {
    let grid = Grid::of(&[("Home", [1000, 1000], 256), ("Big Bay", [1001, 1000], 512)]);
    grid.fails("load new.r32", &["--region", "\"Big Bay\""]);
    grid.fails("load new.r32 --region home", &["Did you mean \"Home\"?"]);
    grid.fails("load new.r32 --region 'Bigbay'", &["Did you mean \"Big Bay\"?"]);
    grid.fails("load new.r32 --region 'Big Bay'", &["--size 512"]);
    grid.fails("load none.r32 --region Home", &["no such file"]);
    grid.fails("load new.r32 --region Home --water 9999", &["--water"]);
    assert_eq!(grid.calls(), 0);

    grid.put(
        "config/more.ini",
        "[RemoteAdmin]\nenabled_methods = admin_save_heightmap|admin_load_heightmap|admin_save_oar",
    );
    grid.fails(LOAD, &["admin_console_command is turned off", "more.ini"]);
    grid.put("config/more.ini", "[RemoteAdmin]\nport = 1\nbind_ip_address = 192.0.2.1");
    grid.fails(LOAD, &["127.0.0.1", "more.ini"]);
    grid.put("config/more.ini", "[RemoteAdmin]\nenabled = false");
    grid.fails(LOAD, &["sim setup"]);
    assert_eq!(grid.calls(), 0);
    grid.put("config/more.ini", "[RemoteAdmin]\naccess_password = other");
    grid.fails(LOAD, &["password", "more.ini"]);

    let closed = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    grid.put("config/more.ini", format!("[RemoteAdmin]\nport = {closed}"));
    grid.fails(LOAD, &["restart it"]);
    grid.put(
        "config/more.ini",
        format!("[Network]\nhttp_listener_port = {closed}\n[RemoteAdmin]\nport = 0"),
    );
    grid.fails(LOAD, &["not running"]);
    grid.ok(&format!("regions --port {}", grid.double.port));
    grid.put("config/more.ini", "");

    grid.put(
        "Regions/Regions.ini",
        "[Home]\nLocation = 1000,1000\n[Big Bay]\nLocation = 1001,1000\n[New]\nLocation = 9,9",
    );
    grid.fails("load new.r32 --region New", &["not running a region \"New\""]);
    grid.fails("load new.r32 --region 'Big Bay'", &["running at 512 m"]);

    let backups = std::path::PathBuf::from(grid.json("regions")["backups"].as_str().unwrap());
    fs::write(backups, "in the way").unwrap();
    grid.fails(LOAD, &["cannot write a backup", "Nothing was changed"]);
}

#[test]
fn nothing_goes_to_a_proxy_or_follows_a_redirect_and_no_reply_can_show_the_password() {
    let (grid, other) = (Grid::pair(), Double::start(0, Vec::new()));
    let elsewhere = format!("http://127.0.0.1:{}/", other.port);
    grid.arrange(
        0,
        1,
        Mishap::Say(format!(
            "HTTP/1.1 307 Moved\r\nLocation: {elsewhere}\r\nContent-Length: 0\r\n\r\n"
        )),
    );
    grid.fails(LOAD, &["is not OpenSim's remote administration"]);
    let echo = format!(
        "<methodResponse><fault><value><struct><member><name>faultString</name><value>bad {}</value></member></struct></value></fault></methodResponse>",
        quick_xml::escape::escape(PASSWORD)
    );
    grid.arrange(
        0,
        FOR_GOOD,
        Mishap::Say(format!("HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{echo}", echo.len())),
    );
    grid.fails(LOAD, &["bad ***"]);
    grid.arrange(0, 0, Mishap::Hang);

    let mut command = Command::new(env!("CARGO_BIN_EXE_simterra"));
    command.args(shlex::split(&Grid::line(LOAD)).unwrap()).current_dir(grid.desk.path(""));
    command
        .envs(["ALL_PROXY", "HTTP_PROXY", "http_proxy"].map(|name| (name, &elsewhere)))
        .env("NO_PROXY", "")
        .env("no_proxy", "");
    assert!(command.output().unwrap().status.success());
    assert!(other.state().calls.is_empty());
}

#[test]
fn a_second_load_is_refused_while_one_runs_and_a_killed_one_can_be_undone() {
    let grid = Grid::pair();
    let mut first = grid.paused_at(TERRAIN_CALL + 1);
    grid.fails(LOAD, &["another simterra"]);
    grid.desk.fails(
        "sim load new.r32 --region Home --opensim 'Open Sim é' --dir data/other",
        1,
        &["another simterra"],
    );
    first.kill().unwrap();
    first.wait().unwrap();
    assert!(!grid.is_as_it_was() && grid.ok("regions").err.contains("was not finished"));
    grid.ok("undo --region Home");
    assert!(grid.is_as_it_was());
}

#[cfg(unix)]
#[test]
fn a_closed_terminal_puts_the_old_land_back_though_it_is_told_twice() {
    use std::io::{BufRead, BufReader};
    let grid = Grid::pair();
    let mut load = grid.paused_at(LAST_CHECK);
    let kill = format!("kill -HUP {}", load.id());
    let hang_up = || Command::new("sh").args(["-c", &kill]).status().unwrap();
    hang_up();
    let mut lines = BufReader::new(load.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.starts_with("Stopping")));
    drop(lines);
    hang_up();
    grid.double.state().is_paused = false;
    assert!(load.wait().unwrap().code() == Some(1) && grid.is_as_it_was());
}

#[cfg(unix)]
#[test]
fn ctrl_c_puts_the_old_land_back() {
    use std::io::{BufRead, BufReader};
    for step in [0, TERRAIN_CALL, TERRAIN_CALL + 2, LAST_CHECK] {
        let grid = Grid::pair();
        let mut load = grid.paused_at(step);
        Command::new("sh").args(["-c", &format!("kill -INT {}", load.id())]).status().unwrap();
        let mut lines = BufReader::new(load.stderr.take().unwrap()).lines().map(Result::unwrap);
        assert!(lines.any(|line| line.starts_with("Stopping")));
        grid.double.state().is_paused = false;
        assert!(lines.any(|line| line.contains("stopped, as you asked")));
        assert!(!load.wait().unwrap().success() && grid.is_as_it_was());
    }
}
