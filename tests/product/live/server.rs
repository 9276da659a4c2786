//! A scratch copy of an installed OpenSim, driven through its console. The installation itself is only read.

use std::{
    collections::BTreeMap,
    fs::{self, File},
    io::{Read, Write},
    net::TcpListener,
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use crate::{
    double::element,
    support::{Desk, Run},
};

/// It names OpenSim's `bin` folder.
const VARIABLE: &str = "SIMTERRA_TEST_OPENSIM";
/// Under today's Mono, old versions say this and then never end.
const LAST_WORDS: &str = "Shutdown processing on main thread complete";
const PATIENCE: Duration = Duration::from_secs(180);
/// What belongs to the installation's owner, by its name or its ending.
const LEFT_BEHIND: [&str; 8] =
    ["OpenSim.ini", "Regions", "config", "assetcache", "ScriptEngines", "maptiles", ".db", ".log"];

pub(super) const REGIONS: [(&str, &str); 2] = [("Home", "1000,1000"), ("Île d'Été", "1001,1000")];

fn copy(from: &Path, to: &Path, left_behind: &[&str]) {
    fs::create_dir_all(to).unwrap();
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        let name = entry.file_name().to_string_lossy().into_owned();
        if left_behind
            .iter()
            .any(|left| name == *left || left.starts_with('.') && name.ends_with(left))
        {
            continue;
        }
        match entry.path().is_dir() {
            true => copy(&entry.path(), &to.join(name), &[]),
            false => drop(fs::copy(entry.path(), to.join(name)).unwrap()),
        }
    }
}

pub(super) fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

/// A whole `OpenSim.ini`, for a simulator that starts without questions. `startup` goes into that section.
pub(super) fn settings(startup: &str) -> String {
    let port = free_port();
    format!(
        "[Const]\nBaseHostname = 127.0.0.1\nBaseURL = http://127.0.0.1\nPublicPort = {port}\nPrivatePort = {port}\nPrivURL = http://127.0.0.1\n\
         [Startup]\nphysics = basicphysics\nmeshing = ZeroMesher\n{startup}\n\
         [Network]\nhttp_listener_port = {port}\n\
         [Estates]\nDefaultEstateName = Test\nDefaultEstateOwnerName = Test Owner\nDefaultEstateOwnerUUID = 00000000-0000-0000-0000-000000000000\n\
         DefaultEstateOwnerEMail = owner@example.invalid\nDefaultEstateOwnerPassword = {port}\n\
         [Architecture]\nInclude-Architecture = config-include/Standalone.ini\n"
    )
}

pub(super) fn section(name: &str, at: &str) -> String {
    format!(
        "[{name}]\nRegionUUID = 00000000-0000-4000-8000-0000{}\nLocation = {at}\nInternalAddress = 127.0.0.1\nInternalPort = {}\n\
         AllowAlternatePorts = False\nExternalHostName = 127.0.0.1\nTargetEstate = Test\n",
        at.replace(',', ""),
        free_port()
    )
}

/// Each file in an archive, by its path.
pub(super) fn unpacked(archive: impl Read) -> BTreeMap<String, Vec<u8>> {
    let mut archive = tar::Archive::new(flate2::read::GzDecoder::new(archive));
    let files = archive.entries().unwrap().map(Result::unwrap).filter(|entry| entry.size() > 0);
    files
        .map(|mut entry| {
            let mut content = Vec::new();
            entry.read_to_end(&mut content).unwrap();
            (entry.path().unwrap().to_string_lossy().into_owned(), content)
        })
        .collect()
}

/// A region as OpenSim itself saves it, read with none of simterra's code.
#[derive(PartialEq)]
pub(super) struct Saved {
    pub(super) heights: Vec<f32>,
    pub(super) settings: String,
    /// Each holds the object's name, its position and its UUID.
    pub(super) objects: Vec<String>,
    /// Those of them that simterra placed.
    pub(super) ours: Vec<String>,
    /// Each parcel's kind of landing, and its landing point.
    pub(super) landings: Vec<String>,
    /// Each parcel's file.
    pub(super) parcels: Vec<String>,
    /// From 0.9.3 on.
    pub(super) materials: Vec<String>,
}

pub(super) fn heights_of(r32: &[u8]) -> Vec<f32> {
    r32.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect()
}

impl Saved {
    pub(super) fn setting(&self, tag: &str) -> Option<&str> {
        self.settings.split_once(&format!("<{tag}>"))?.1.split('<').next()
    }

    pub(super) fn furthest_from(&self, heights: &[f32]) -> f32 {
        assert_eq!(self.heights.len(), heights.len());
        self.heights.iter().zip(heights).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
    }
}

pub(super) struct Installed {
    pub(super) desk: Desk,
    pub(super) bin: PathBuf,
}

impl Installed {
    /// `None`, and the test is skipped, if no OpenSim is named.
    pub(super) fn with(startup: &str) -> Option<Self> {
        let Some(original) = std::env::var_os(VARIABLE) else {
            eprintln!("Skipped: {VARIABLE} names no OpenSim.");
            return None;
        };
        let desk = Desk::new();
        let bin = desk.path("Open Sim/bin");
        copy(Path::new(&original), &bin, &LEFT_BEHIND);
        // The examples keep everything in SQLite files, inside the copy.
        for name in ["StandaloneCommon.ini", "FlotsamCache.ini"] {
            let file = bin.join("config-include").join(name);
            fs::copy(file.with_extension("ini.example"), file).unwrap();
        }
        let installed = Self { desk, bin };
        installed.put("OpenSim.ini", &settings(startup));
        installed.put("Regions/Regions.ini", &REGIONS.map(|(name, at)| section(name, at)).concat());
        Some(installed)
    }

    pub(super) fn put(&self, name: &str, content: &str) {
        fs::create_dir_all(self.bin.join(name).parent().unwrap()).unwrap();
        fs::write(self.bin.join(name), content).unwrap();
    }

    #[track_caller]
    pub(super) fn sim(&self, line: &str) -> Run {
        self.desk.ok(&format!("sim {line} --opensim 'Open Sim' --dir 'mes données'"))
    }

    /// Returns when its console takes commands.
    pub(super) fn start(&self, arguments: &[&str]) -> Server<'_> {
        let mut command =
            match (self.bin.join("OpenSim.runtimeconfig.json").exists(), cfg!(windows)) {
                (_, true) => Command::new(self.bin.join("OpenSim.exe")),
                (true, _) => Command::new("dotnet"),
                (false, _) => Command::new("mono"),
            };
        let program =
            ["OpenSim.dll", "OpenSim.exe"].into_iter().find(|name| self.bin.join(name).exists());
        command.args(program.filter(|_| !cfg!(windows))).arg("-console=basic").args(arguments);
        let output =
            File::options().create(true).append(true).open(self.desk.path("output.txt")).unwrap();
        command.current_dir(&self.bin).env("LC_ALL", "C.UTF-8").stdin(Stdio::piped());
        let process = command.stderr(output.try_clone().unwrap()).stdout(output).spawn().unwrap();
        let mut server = Server { installed: self, process };
        server.run(&[]);
        server
    }
}

pub(super) struct Server<'a> {
    installed: &'a Installed,
    process: Child,
}

impl Server<'_> {
    fn type_in(&mut self, line: &str) {
        writeln!(self.process.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    pub(super) fn wait_until(&mut self, is_done: impl Fn() -> bool) {
        let start = Instant::now();
        while !is_done() {
            let has_ended = self.process.try_wait().unwrap().is_some() && !is_done();
            if has_ended || start.elapsed() > PATIENCE {
                let output =
                    String::from_utf8_lossy(&self.installed.desk.bytes("output.txt")).into_owned();
                panic!(
                    "OpenSim's last lines, backwards: {:#?}",
                    output.lines().rev().take(30).collect::<Vec<_>>()
                );
            }
            thread::sleep(Duration::from_millis(20));
        }
    }

    /// Returns when the lines have run.
    pub(super) fn run(&mut self, lines: &[&str]) {
        let mark = self.installed.desk.path(&format!("mark-{}.r32", free_port()));
        let _ = fs::remove_file(&mark);
        lines.iter().for_each(|line| self.type_in(line));
        self.type_in(&format!("terrain save \"{}\"", mark.display()));
        self.wait_until(|| mark.exists());
    }

    /// What the console has selected, after the `lines`.
    pub(super) fn saved_after(&mut self, lines: &[&str]) -> Saved {
        let file = self.installed.desk.path("saved.oar");
        self.run(&[lines, &[&format!("save oar --noassets \"{}\"", file.display())]].concat());
        let files = unpacked(File::open(&file).unwrap());
        fs::remove_file(file).unwrap();
        let inside =
            |folder: &'static str| files.iter().filter(move |(path, _)| path.starts_with(folder));
        let settings = String::from_utf8_lossy(inside("settings").next().unwrap().1);
        // OpenSim 0.9.3 fills empty ones in by itself when it starts.
        let (materials, settings): (Vec<&str>, Vec<&str>) =
            settings.lines().partition(|line| line.contains("<PBR"));
        let text = |xml: &[u8], tag: &str| element(&String::from_utf8_lossy(xml), tag).to_owned();
        let ours =
            inside("objects").filter(|(_, xml)| text(xml, "Description").contains("simterra"));
        Saved {
            ours: ours.map(|(path, _)| path.clone()).collect(),
            landings: inside("landdata")
                .map(|(_, xml)| text(xml, "LandingType") + &text(xml, "UserLocation"))
                .collect(),
            parcels: inside("landdata")
                .map(|(_, xml)| String::from_utf8_lossy(xml).into())
                .collect(),
            materials: materials.into_iter().map(Into::into).collect(),
            heights: heights_of(inside("terrains").next().unwrap().1),
            settings: settings.concat(),
            objects: inside("objects").map(|(path, _)| path.clone()).collect(),
        }
    }

    pub(super) fn regions(&mut self) -> [Saved; 2] {
        REGIONS.map(|(name, _)| self.saved_after(&[&format!("change region \"{name}\"")]))
    }

    pub(super) fn shut_down(mut self) {
        let output = self.installed.desk.path("output.txt");
        let endings =
            || String::from_utf8_lossy(&fs::read(&output).unwrap()).matches(LAST_WORDS).count();
        let before = endings();
        self.type_in("shutdown");
        self.wait_until(|| endings() > before);
    }
}

impl Drop for Server<'_> {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill();
        self.process.wait().unwrap();
    }
}
