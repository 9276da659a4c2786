//! Turning remote administration on, with a file of our own that can never keep OpenSim from starting.

use std::{
    fs,
    net::{Ipv4Addr, TcpListener},
    ops::Range,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail, ensure};

use super::{
    Fault, Installation, Method,
    access::{Access, OUR_FILE, SECTION, main_port},
    ini::{Settings, matching},
    launches::Launch,
    private_file, quoted,
};
use crate::base::{note::Note, text};

/// Above the ports that OpenSim's regions take, and below those that systems hand out by themselves.
const PORTS: Range<u16> = 20_000..32_000;
const PORTS_TO_TRY: usize = 200;
/// Each simulator then answers on the port that it has already.
const MAIN_PORT: u16 = 0;
const LINE_END: &str = if cfg!(windows) { "\r\n" } else { "\n" };
const KEYS: [&str; 6] = [
    "enabled",
    "port",
    "bind_ip_address",
    "access_ip_addresses",
    "access_password",
    "enabled_methods",
];

pub(crate) struct SetUp {
    /// The file that turns remote administration on.
    pub(crate) file: PathBuf,
    pub(crate) port: u16,
    pub(crate) is_ours: bool,
    pub(crate) was_written: bool,
    pub(crate) warnings: Vec<Note>,
}

fn is_free(port: u16) -> bool {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).is_ok()
}

fn settings_text(port: u16, opensim: &Installation) -> String {
    let methods = Method::ALL.into_iter().filter(|&method| opensim.plugin.surely_has(method));
    let methods: Vec<&str> = methods.map(Method::name).collect();
    let lines = [
        "; Lets simterra save and load terrain, from this computer only. Keep the password to yourself.",
        "; To turn that off, or if OpenSim no longer starts, delete this file and start OpenSim again.",
        &format!("[{SECTION}]"),
        "enabled = true",
        &format!("port = {port}"),
        "bind_ip_address = 127.0.0.1",
        "access_ip_addresses = 127.0.0.1",
        &format!("access_password = {:032x}", rand::random::<u128>()),
        &format!("enabled_methods = {}", methods.join("|")),
        "",
    ];
    lines.join(LINE_END)
}

/// Takes the methods that this version lacks out of our file, and changes nothing else. Gives the file, if it did.
pub(crate) fn mend_settings(opensim: &Installation) -> Result<Option<PathBuf>> {
    let file = our_file(opensim.launches.plain());
    let Ok(bytes) = text::read_settings_bytes(&file) else { return Ok(None) };
    let mut is_mended = false;
    let mend = |line: &str| {
        let list = line.split_once('=').filter(|(key, _)| key.trim() == "enabled_methods");
        let Some((_, list)) = list else { return line.to_owned() };
        let names = list.split(';').next().unwrap_or_default().trim().trim_matches('"').split('|');
        let (lacking, offered): (Vec<&str>, _) =
            names.partition(|name| name.starts_with("admin_") && opensim.plugin.lacks(name));
        is_mended |= !lacking.is_empty();
        format!("enabled_methods = {}", offered.join("|"))
    };
    let lines: Vec<String> = text::decode_as_utf8(&bytes).lines().map(mend).collect();
    if is_mended {
        private_file::write(&file, &(lines.join(LINE_END) + LINE_END), &opensim.bin).with_context(|| {
            format!("{} keeps this version of OpenSim from starting, and cannot be changed. Delete it", quoted(&file))
        })?;
    }
    Ok(is_mended.then_some(file))
}

fn our_file(launch: &Launch) -> PathBuf {
    launch.config_folder.join(OUR_FILE)
}

fn as_it_is(access: &Access) -> SetUp {
    let needed = [Method::SaveTerrain, Method::LoadTerrain, Method::Console];
    let faults = needed.into_iter().filter_map(|method| access.allows(method).err());
    SetUp {
        file: access.file.clone(),
        port: access.port,
        is_ours: access.is_ours(),
        was_written: false,
        warnings: faults.map(|fault| fault.note() + ".").collect(),
    }
}

impl Installation {
    /// What is wrong with a file of ours that `setup` would put right.
    pub(crate) fn flaw_in_setup(&self) -> Option<Note> {
        let access = |launch| Access::of(&self.launches.settings(launch).ok()?).ok().flatten();
        let all: Vec<_> = self.launches.all.iter().map(access).collect();
        let ours = all.iter().flatten().find(|access| access.is_ours())?;
        let flaw = if self.launches.is_shared() && ours.port != ours.main_port {
            "gives one port to all the simulators that run from this folder, so only the first of them can start"
        } else if all.iter().any(Option::is_none) {
            "is not read in every way that this OpenSim is started"
        } else {
            return None;
        };
        let flaw = note!("{} {flaw}. Set it up again", quoted(&ours.file));
        Some(flaw + by_flag!("; `simterra sim setup` does that"))
    }

    fn settings_without_ours(&self, launch: &Launch) -> Result<Settings> {
        let mut others = matching(&launch.config_folder, "*.ini");
        others.retain(|other| *other != our_file(launch));
        self.launches.settings_with(launch, others)
    }

    fn choose_port(&self, wanted: Option<u16>, present: Option<&Access>) -> Result<u16> {
        if self.launches.is_shared() {
            ensure!(
                wanted.is_none(),
                note!(
                    "several simulators seem to run from this folder, and only one of them could have that port"
                ) + by_flag!(". Leave out --port")
            );
            return Ok(MAIN_PORT);
        }
        let main_port = main_port(&self.settings_without_ours(self.launches.plain())?)?;
        let is_usable = |&port: &u16| {
            port != main_port && (present.is_some_and(|ours| ours.port == port) || is_free(port))
        };
        match wanted {
            Some(port) => Some(port)
                .filter(is_usable)
                .with_context(|| format!("port {port} is in use. Choose another")),
            None => (0..PORTS_TO_TRY)
                .map(|_| rand::random_range(PORTS))
                .find(is_usable)
                .context("found no free port"),
        }
    }

    /// The file whose `[RemoteAdmin]` section OpenSim reads after ours.
    fn overrider(&self, launch: &Launch) -> Result<Option<PathBuf>> {
        let settings = self.launches.settings(launch)?;
        let mut files = KEYS.iter().filter_map(|key| settings.file_of(SECTION, key));
        Ok(files.find(|other| *other != our_file(launch)).map(Path::to_owned))
    }
}

/// `replace` lets an earlier file of ours be written anew. Settings that another program relies on are never overridden.
pub(crate) fn set_up(opensim: &Installation, port: Option<u16>, replace: bool) -> Result<SetUp> {
    if let Some(theirs) = opensim.remotes.iter().find(|remote| !remote.access.is_ours()) {
        return Ok(as_it_is(&theirs.access));
    }
    if opensim.is_dreamgrid {
        let fault = opensim.regions.iter().find_map(|region| region.remote().err());
        return Err(fault.unwrap_or(Fault::NeverStarted).into());
    }
    ensure!(
        !opensim.plugin.lacks(Method::SaveTerrain.name()),
        "this OpenSim is older than 0.7.1, so simterra could not back its land up. Load the land on its console instead"
    );
    let launches = &opensim.launches.all;
    for launch in launches.iter().filter(|launch| our_file(launch).exists()) {
        if let Some(hidden) = Access::of(&opensim.settings_without_ours(launch)?)? {
            bail!(
                "{} now turns remote administration on too, and {} overrides it. Delete the second, and restart OpenSim",
                quoted(&hidden.file),
                quoted(&our_file(launch))
            );
        }
    }
    let (file, settings) = (our_file(&launches[0]), opensim.launches.settings(&launches[0])?);
    let present = Access::of(&settings)?;
    match &present {
        _ if replace || opensim.flaw_in_setup().is_some() => {}
        Some(ours) if port.is_none_or(|port| port == ours.port) => return Ok(as_it_is(ours)),
        _ => ensure!(
            !file.exists(),
            note!("{} exists, with other settings. Delete it", quoted(&file))
                + by_flag!(", or add --force")
        ),
    }
    let port = opensim.choose_port(port, present.as_ref())?;
    let warnings = write_everywhere(opensim, port)?;
    let port = if port == MAIN_PORT { main_port(&settings)? } else { port };
    Ok(SetUp { file, port, is_ours: true, was_written: true, warnings })
}

/// Writes our file into each config folder that OpenSim is started with, or into none. Gives the warnings.
fn write_everywhere(opensim: &Installation, port: u16) -> Result<Vec<Note>> {
    let (launches, text) = (&opensim.launches.all, settings_text(port, opensim));
    let (mut files, mut warnings) = (Vec::new(), Vec::new());
    let mut write = |launch: &Launch| {
        let file = our_file(launch);
        if !files.contains(&file) {
            let is_private = fs::create_dir_all(&launch.config_folder)
                .and_then(|()| private_file::write(&file, &text, &opensim.bin))
                .with_context(|| format!("cannot write {}", quoted(&file)))?;
            if !files.is_empty() {
                warnings.push(note!("OpenSim can be started with another config folder, so the same settings are in {}. If you delete one, delete both.", quoted(&file)));
            }
            if !is_private {
                warnings.push(note!("{} is not closed to other accounts, so anyone who can read that disk can read its password.", quoted(&file)));
            }
            files.push(file);
        }
        match opensim.overrider(launch)? {
            Some(other) => bail!(
                "{} has a [{SECTION}] section that would override simterra's. Take it out, or turn remote administration on there",
                quoted(&other)
            ),
            None => Ok(()),
        }
    };
    if let Err(error) = launches.iter().try_for_each(&mut write) {
        files.iter().try_for_each(fs::remove_file)?;
        return Err(error);
    }
    if port == MAIN_PORT {
        warnings.push("Several simulators seem to run from this folder, and they cannot share a new port. So each takes remote administration on the port that viewers use, from this computer only.".into());
    }
    Ok(warnings)
}
