//! Ctrl-C or a closed terminal, while files are half written.

use std::{
    os::unix::process::ExitStatusExt,
    process::{Command, Stdio},
};

use crate::support::*;

const ESTATE: &str =
    "estate --preset classic --layout 24x24 --at 1000,1000 --format r32,raw,png --force";

/// Sends a signal once the estate has some temporary files in `folder`, and checks that it dies of it.
fn interrupt(desk: &Desk, folder: &str, signal: i32) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_simterra"));
    command.args(ESTATE.split(' ')).args(["--dir", folder]).current_dir(desk.path(""));
    let mut program = command.stdout(Stdio::null()).spawn().unwrap();
    let temporaries = || desk.names_in(folder).iter().filter(|name| name.ends_with(".tmp")).count();
    while !desk.path(folder).exists() || temporaries() < 3 {
        assert_eq!(program.try_wait().unwrap(), None, "it ended too soon");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", program.id())]).status().unwrap();
    assert_eq!(program.wait().unwrap().signal(), Some(signal));
}

#[test]
fn the_folder_is_left_as_it_was() {
    let (hang_up, ctrl_c, terminate) = (1, 2, 15);
    for signal in [hang_up, ctrl_c, terminate] {
        let desk = Desk::new();
        desk.put("region-1000-1000.r32", "old");
        for folder in [".", "new/inner"] {
            interrupt(&desk, folder, signal);
            assert_eq!(desk.names_in(""), ["region-1000-1000.r32"]);
            assert_eq!(desk.text("region-1000-1000.r32"), "old");
        }
    }
}
