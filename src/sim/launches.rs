//! The ways in which OpenSim is started from one `bin`. Its command line can name other settings, so that
//! several simulators share the folder. Only the owner's scripts and spare settings files tell of that.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{
    access::main_port,
    bin_folder::FIRST_FILES,
    ini::{Settings, files_at, matching},
};
use crate::base::text;

const SCRIPTS: [&str; 4] = ["*.bat", "*.cmd", "*.ps1", "*.sh"];
const SWITCHES: [&str; 3] = ["-inimaster", "-inifile", "-inidirectory"];
const USUAL_CONFIG_FOLDER: &str = "config";
/// Their files are parts of a simulator's settings, and never the start of another's.
const FOLDERS_OF_PARTS: [&str; 3] = [USUAL_CONFIG_FOLDER, "config-include", "Regions"];

#[derive(Clone, PartialEq)]
pub(super) struct Launch {
    first_files: Vec<PathBuf>,
    /// Every `.ini` in it overrides the first files.
    pub(super) config_folder: PathBuf,
}

pub(super) struct Launches {
    bin: PathBuf,
    /// As in OpenSim 0.7, where an included file overrides the config folder.
    includes_come_last: bool,
    /// The plain start is the last.
    pub(super) all: Vec<Launch>,
    /// A script takes the name of the settings from a variable, so it may start any number of simulators.
    has_unknown_ones: bool,
}

/// The value after `switch` in a script's line, as `-switch=value` or `-switch "a value"`.
fn value_of<'a>(line: &'a str, switch: &str) -> Option<&'a str> {
    let rest = &line[line.to_ascii_lowercase().find(switch)? + switch.len()..];
    let rest = rest.strip_prefix(['=', ':', ' '])?.trim_start();
    match rest.strip_prefix(['"', '\'']) {
        Some(quoted) => quoted.split(['"', '\'']).next(),
        None => rest.split([' ', '"', '\'']).next(),
    }
}

/// The lines that are no comments, of the scripts in `bin` and beside it.
fn script_lines(bin: &Path) -> Vec<String> {
    let folders = bin.ancestors().take(2);
    let scripts = folders.flat_map(|folder| SCRIPTS.map(|kind| matching(folder, kind))).flatten();
    let texts = scripts.filter_map(|script| text::read_settings_bytes(&script).ok());
    let is_a_command = |line: &&str| {
        let line = line.to_lowercase();
        let start = line.trim_start_matches([' ', '\t', '@']);
        !["#", "::", "rem "].iter().any(|mark| start.starts_with(mark)) && !line.contains("robust")
    };
    let lines = |bytes: Vec<u8>| -> Vec<String> {
        text::decode(&bytes, None).content.lines().filter(is_a_command).map(Into::into).collect()
    };
    texts.flat_map(lines).collect()
}

impl Launch {
    fn new(bin: &Path, [master, file, folder]: [Option<&str>; 3]) -> Self {
        let names = [master.unwrap_or(FIRST_FILES[0]), file.unwrap_or(FIRST_FILES[1])];
        Self {
            first_files: names.iter().flat_map(|name| files_at(bin, name)).collect(),
            config_folder: bin.join(folder.unwrap_or(USUAL_CONFIG_FOLDER).replace('\\', "/")),
        }
    }
}

impl Launches {
    pub(super) fn of(bin: &Path, includes_come_last: bool) -> Result<Self> {
        let mut found =
            Self { bin: bin.into(), includes_come_last, all: Vec::new(), has_unknown_ones: false };
        let plain = Launch::new(bin, [None; 3]);
        for line in script_lines(bin) {
            let values = SWITCHES.map(|switch| value_of(&line, switch));
            if values.iter().flatten().any(|value| value.contains(['%', '$'])) {
                found.has_unknown_ones = true;
            } else if values.iter().any(Option::is_some) {
                let launch = Launch::new(bin, values);
                let is_sound = launch.config_folder.is_dir() || values[2].is_none();
                if is_sound && launch != plain && found.port_of(&launch).is_some() {
                    found.all.push(launch);
                }
            }
        }
        let spare = found.spare_settings(&plain)?;
        found.all.extend(spare.into_iter().chain([plain]));
        Ok(found)
    }

    fn port_of(&self, launch: &Launch) -> Option<u16> {
        main_port(&self.settings(launch).ok()?).ok()
    }

    /// Settings files that no known launch reads, and that give a simulator a port of its own.
    fn spare_settings(&self, plain: &Launch) -> Result<Vec<Launch>> {
        let mut known = vec![self.settings(plain)?];
        known.extend(self.all.iter().filter_map(|launch| self.settings(launch).ok()));
        let ports: Vec<_> = known.iter().map(|settings| main_port(settings).ok()).collect();
        let is_a_part = |file: &Path| {
            let folder = file.parent().and_then(Path::file_name).unwrap_or_default();
            FOLDERS_OF_PARTS.iter().any(|name| folder.eq_ignore_ascii_case(name))
        };
        let launch_of = |file: PathBuf| {
            let first_files = [&plain.first_files[..], std::slice::from_ref(&file)].concat();
            let launch = Launch { first_files, ..plain.clone() };
            let own = Settings::default().overlaid(vec![file], &self.bin).ok()?;
            own.file_of("Network", "http_listener_port")
                .or(own.file_of("Startup", "regionload_regionsdir"))?;
            (!ports.contains(&Some(self.port_of(&launch)?))).then_some(launch)
        };
        let files = ["*.ini", "*/*.ini"].into_iter().flat_map(|place| files_at(&self.bin, place));
        let is_spare =
            |file: &PathBuf| !is_a_part(file) && !known.iter().any(|read| read.has_read(file));
        Ok(files.filter(is_spare).filter_map(launch_of).collect())
    }

    pub(super) fn plain(&self) -> &Launch {
        self.all.last().expect("there is always the plain start")
    }

    /// Whether more than one simulator may run from this `bin` at a time.
    pub(super) fn is_shared(&self) -> bool {
        let plain = self.port_of(self.plain());
        self.has_unknown_ones || self.all.iter().any(|launch| self.port_of(launch) != plain)
    }

    pub(super) fn settings(&self, launch: &Launch) -> Result<Settings> {
        self.settings_with(launch, matching(&launch.config_folder, "*.ini"))
    }

    /// The settings if these were the files of the config folder.
    pub(super) fn settings_with(&self, launch: &Launch, config: Vec<PathBuf>) -> Result<Settings> {
        let (empty, first) = (Settings::default(), launch.first_files.clone());
        if self.includes_come_last {
            empty.overlaid([first, config].concat(), &self.bin)
        } else {
            empty.overlaid(first, &self.bin)?.overlaid(config, &self.bin)
        }
    }
}
