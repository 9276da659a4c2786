//! `--force`, stopped at each of its steps. The program is traced, so it halts at every call to the system.

use std::{
    collections::HashSet,
    fs,
    os::unix::fs::{DirEntryExt, MetadataExt},
    process::{Command, Stdio},
    time::{Duration, SystemTime},
};

use nix::{
    sys::{
        ptrace::{self, Options},
        signal::{Signal, kill},
        wait::{WaitStatus, waitpid},
    },
    unistd::Pid,
};

use crate::support::*;

const COMMAND: &str = "generate --preset classic --seed 1 -q --force -o a.r32 -o b.png -o c.r16";
const NAMES: [&str; 3] = ["a.r32", "b.png", "c.r16"];

/// The program, halted, in a folder of old files.
struct Traced {
    desk: Desk,
    process: Pid,
    /// The inodes that it has had written to the disk.
    synced: HashSet<u64>,
}

impl Traced {
    /// `before` is for the shell that starts it.
    #[expect(clippy::zombie_processes, reason = "`waitpid` waits for it")]
    fn start(before: &str) -> Self {
        let desk = Desk::new();
        NAMES.into_iter().for_each(|name| desk.put(name, "old"));
        let mut shell = Command::new("sh")
            .args(["-c", &format!("{before} read go; exec \"$0\" {COMMAND}")])
            .arg(env!("CARGO_BIN_EXE_simterra"))
            .current_dir(desk.path(""))
            .stdin(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let process = Pid::from_raw(shell.id() as i32);
        ptrace::seize(process, Options::PTRACE_O_TRACESYSGOOD).unwrap();
        ptrace::interrupt(process).unwrap();
        waitpid(process, None).unwrap();
        drop(shell.stdin.take());
        Self { desk, process, synced: HashSet::new() }
    }

    fn listing(&self) -> HashSet<(std::ffi::OsString, u64)> {
        let entries = self.desk.path("").read_dir().unwrap().map(Result::unwrap);
        entries.map(|entry| (entry.file_name(), entry.ino())).collect()
    }

    /// Runs on until a name in the folder comes, goes or is given to another file. False if the program ends first.
    fn step(&mut self) -> bool {
        let before = self.listing();
        while self.listing() == before {
            ptrace::syscall(self.process, None).unwrap();
            if let WaitStatus::Exited(_, code) = waitpid(self.process, None).unwrap() {
                assert_eq!(code, 0);
                return false;
            }
            let call = fs::read_to_string(format!("/proc/{}/syscall", self.process)).unwrap();
            if let Some(arguments) = call.strip_prefix(&format!("{} 0x", libc::SYS_fsync)) {
                let file = u32::from_str_radix(arguments.split(' ').next().unwrap(), 16).unwrap();
                let file = fs::metadata(format!("/proc/{}/fd/{file}", self.process)).unwrap();
                self.synced.insert(file.ino());
            }
        }
        true
    }

    fn end_by(&self, signal: Signal) -> WaitStatus {
        kill(self.process, signal).unwrap();
        // A kill has let it go already.
        let _ = ptrace::detach(self.process, None);
        waitpid(self.process, None).unwrap()
    }

    /// For each name, whether it holds the `new` file. Otherwise it must hold the old one.
    fn are_new(&self, new: &Desk) -> [bool; 3] {
        NAMES.map(|name| {
            let found = fs::read(self.desk.path(name)).unwrap_or_else(|_| panic!("no {name}"));
            assert!(found == b"old" || found == new.bytes(name), "{name} is not whole");
            found != b"old"
        })
    }

    fn has_synced(&self, name: &str) -> bool {
        self.synced.contains(&self.desk.path(name).metadata().unwrap().ino())
    }
}

fn new_files() -> Desk {
    let desk = Desk::new();
    desk.ok(COMMAND);
    desk
}

/// One run that is halted at its first step, another at its second, and so on.
fn halted_at_each_step() -> impl Iterator<Item = Traced> {
    (1..).map_while(|steps| {
        let mut run = Traced::start("");
        (0..steps).all(|_| run.step()).then_some(run)
    })
}

#[test]
fn after_a_kill_at_any_step_each_name_holds_a_whole_file() {
    let (new, mut counts) = (new_files(), Vec::new());
    for run in halted_at_each_step() {
        run.end_by(Signal::SIGKILL);
        counts.push(run.are_new(&new).into_iter().filter(|&is_new| is_new).count());
    }
    counts.dedup();
    assert_eq!(counts, [0, 1, 2, 3]);
}

#[test]
fn a_hang_up_or_ctrl_c_at_any_step_leaves_the_old_set_or_the_new() {
    let new = new_files();
    for signal in [Signal::SIGHUP, Signal::SIGINT] {
        for run in halted_at_each_step() {
            run.end_by(signal);
            assert!([[false; 3], [true; 3]].contains(&run.are_new(&new)), "{signal}");
            assert_eq!(run.desk.names_in(""), NAMES, "{signal}");
        }
    }
}

#[test]
fn under_nohup_a_hang_up_is_ignored() {
    let mut run = Traced::start("trap '' HUP;");
    assert!(run.step());
    assert_eq!(run.end_by(Signal::SIGHUP), WaitStatus::Exited(run.process, 0));
    assert_eq!(run.are_new(&new_files()), [true; 3]);
}

#[test]
fn a_new_file_is_on_the_disk_before_it_takes_an_old_name() {
    let (new, mut run) = (new_files(), Traced::start(""));
    while run.step() {
        for (name, is_new) in NAMES.into_iter().zip(run.are_new(&new)) {
            assert!(!is_new || run.has_synced(name), "{name}");
        }
    }
    assert!(run.has_synced("."));
}

#[test]
fn what_a_kill_leaves_is_cleared_once_it_is_old_unless_it_may_be_an_original() {
    let (new, mut run) = (new_files(), Traced::start(""));
    while !run.are_new(&new)[0] {
        assert!(run.step());
    }
    run.end_by(Signal::SIGKILL);
    let desk = run.desk;
    // As the last release named an original that it had set aside.
    desk.put(".simterra-aB3dE9.tmp", "old");
    let left = desk.names_in("");
    let originals = left.iter().filter(|name| desk.bytes(name) == b"old").map(String::as_str);
    let mut kept: Vec<_> = originals.chain(["a.r32"]).collect();
    kept.sort();
    assert_eq!((left.len(), kept.len()), (8, 6));

    desk.ok(COMMAND);
    assert_eq!(desk.names_in(""), left);
    let long_ago = SystemTime::now() - Duration::from_secs(2 * 24 * 60 * 60);
    for name in &left {
        fs::File::open(desk.path(name)).unwrap().set_modified(long_ago).unwrap();
    }
    desk.ok(COMMAND);
    assert_eq!(desk.names_in(""), kept);
}
