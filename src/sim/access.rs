//! How to reach one simulator's remote administration, by its own settings.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{Fault, ini::Settings};

pub(super) const SECTION: &str = "RemoteAdmin";
/// The file in `bin/config` that `setup` writes.
pub(super) const OUR_FILE: &str = "simterra.ini";
const USUAL_MAIN_PORT: u16 = 9000;
/// With no password set, OpenSim takes any but an empty one.
const ANY_PASSWORD: &str = "no-password-is-set";

/// The methods that simterra calls.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    Version,
    SaveTerrain,
    LoadTerrain,
    SaveArchive,
    Console,
    RefreshMap,
}

impl Method {
    pub(super) const ALL: [Self; 6] = [
        Self::Version,
        Self::SaveTerrain,
        Self::LoadTerrain,
        Self::SaveArchive,
        Self::Console,
        Self::RefreshMap,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Version => "admin_get_opensim_version",
            Self::SaveTerrain => "admin_save_heightmap",
            Self::LoadTerrain => "admin_load_heightmap",
            Self::SaveArchive => "admin_save_oar",
            Self::Console => "admin_console_command",
            Self::RefreshMap => "admin_refresh_map",
        }
    }
}

/// It has no `Debug`, as it holds the password.
#[derive(Clone, PartialEq)]
pub(super) struct Access {
    pub(super) port: u16,
    pub(super) password: String,
    /// The port that viewers use. It tells whether OpenSim is running at all.
    pub(super) main_port: u16,
    /// The file that turns remote administration on.
    pub(super) file: PathBuf,
    pub(super) password_file: PathBuf,
    /// The methods that are on, if not all are, and the file that lists them.
    methods: Option<(Vec<String>, PathBuf)>,
    /// The file that binds the port to some other address of this computer.
    pub(super) bound_elsewhere_by: Option<PathBuf>,
}

pub(super) fn boolean(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "true" | "on" | "yes" | "1" => Some(true),
        "false" | "off" | "no" | "0" | "" => Some(false),
        _ => None,
    }
}

pub(super) fn main_port(settings: &Settings) -> Result<u16> {
    Ok(settings
        .get("Network", "http_listener_port", |text| text.parse().ok())?
        .unwrap_or(USUAL_MAIN_PORT))
}

impl Access {
    /// `None` if remote administration is off.
    pub(super) fn of(settings: &Settings) -> Result<Option<Self>> {
        if settings.get(SECTION, "enabled", boolean)? != Some(true) {
            return Ok(None);
        }
        let text = |key| settings.get(SECTION, key, |text| Some(text.to_owned()));
        let file_of = |key| {
            let file = settings.file_of(SECTION, key).or(settings.file_of(SECTION, "enabled"));
            file.map(Path::to_owned).unwrap_or_default()
        };
        let own_port =
            settings.get(SECTION, "port", |text| text.parse().ok())?.filter(|&port| port != 0);
        // With a port of its own, the main one only tells how OpenSim is doing.
        let main_port = main_port(settings).or_else(|error| own_port.ok_or(error))?;
        let has_its_own_server = own_port.is_some_and(|port| port != main_port);
        let address = text("bind_ip_address")?.filter(|_| has_its_own_server).unwrap_or_default();
        let methods = text("enabled_methods")?.filter(|list| !list.eq_ignore_ascii_case("all"));
        let names = |list: String| match list.as_str() {
            "" => Method::ALL
                .into_iter()
                .filter(|&method| method != Method::Console)
                .map(|method| method.name().into())
                .collect(),
            _ => list.split('|').map(|name| name.trim().to_owned()).collect(),
        };
        let password = text("access_password")?.filter(|password| !password.is_empty());
        Ok(Some(Self {
            port: own_port.unwrap_or(main_port),
            password: password.unwrap_or(ANY_PASSWORD.into()),
            main_port,
            file: file_of("enabled"),
            password_file: file_of("access_password"),
            methods: methods.map(|list| (names(list), file_of("enabled_methods"))),
            bound_elsewhere_by: (!["", "0.0.0.0", "127.0.0.1"].contains(&address.as_str()))
                .then(|| file_of("bind_ip_address")),
        }))
    }

    /// DreamGrid writes a group's settings anew at each start, so its owner must change them in another file.
    pub(super) fn changed_only_in(mut self, file: &Path) -> Self {
        let named = self.methods.iter_mut().map(|(_, named)| named);
        named.chain(&mut self.bound_elsewhere_by).for_each(|named| *named = file.into());
        self
    }

    pub(super) fn is_ours(&self) -> bool {
        self.file.ends_with(OUR_FILE)
    }

    pub(super) fn allows(&self, method: Method) -> Result<(), Fault> {
        match &self.methods {
            Some((names, file)) if !names.iter().any(|name| name == method.name()) => {
                Err(Fault::MethodOff { method: method.name(), file: file.clone() })
            }
            _ => Ok(()),
        }
    }
}
