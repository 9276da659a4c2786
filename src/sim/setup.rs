//! Turning remote administration on, with one file of our own.

use std::{
    fs,
    net::{Ipv4Addr, TcpListener},
    ops::Range,
    path::PathBuf,
};

use anyhow::{Context, Result, bail, ensure};

use super::{
    Installation, Method,
    access::{Access, OUR_FILE, SECTION, main_port},
    ini::matching,
    private_file, quoted,
};

/// Above the ports that OpenSim's regions take, and below those that systems hand out by themselves.
const PORTS: Range<u16> = 20_000..32_000;
const PORTS_TO_TRY: usize = 200;

pub(crate) struct SetUp {
    /// The file that turns remote administration on.
    pub(crate) file: PathBuf,
    pub(crate) port: u16,
    pub(crate) is_ours: bool,
    pub(crate) was_written: bool,
    pub(crate) warnings: Vec<String>,
}

fn is_free(port: u16) -> bool {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).is_ok()
}

fn settings_text(port: u16) -> String {
    let (password, methods) = (rand::random::<u128>(), Method::ALL.map(Method::name).join("|"));
    let lines = [
        "; Lets simterra save and load terrain, from this computer only. Keep the password to yourself.",
        "; To turn that off, delete this file and restart OpenSim.",
        &format!("[{SECTION}]"),
        "enabled = true",
        &format!("port = {port}"),
        "bind_ip_address = 127.0.0.1",
        "access_ip_addresses = 127.0.0.1",
        &format!("access_password = {password:032x}"),
        &format!("enabled_methods = {methods}"),
        "",
    ];
    lines.join(if cfg!(windows) { "\r\n" } else { "\n" })
}

fn as_it_is(access: &Access) -> SetUp {
    let needed = Method::ALL.into_iter().filter(|&method| method != Method::Version);
    let warnings = needed
        .filter_map(|method| access.allows(method).err())
        .map(|fault| format!("{fault}."))
        .collect();
    SetUp {
        file: access.file.clone(),
        port: access.port,
        is_ours: access.is_ours(),
        was_written: false,
        warnings,
    }
}

/// `replace` lets an earlier file of ours be written anew. Settings that another program relies on are never overridden.
pub(crate) fn set_up(opensim: &Installation, port: Option<u16>, replace: bool) -> Result<SetUp> {
    if let Some(theirs) = opensim.remotes.iter().find(|remote| !remote.access.is_ours()) {
        return Ok(as_it_is(&theirs.access));
    }
    let (folder, file) = (opensim.config_folder(), opensim.config_folder().join(OUR_FILE));
    let others = matching(&folder, "*.ini").into_iter().filter(|other| *other != file).collect();
    let without_ours = opensim.base.overlaid(others, &opensim.bin)?;
    if let Some(hidden) = Access::of(&without_ours)?.filter(|_| opensim.is_set_up()) {
        bail!(
            "{} now turns remote administration on too, and {} overrides it. Delete the second, and restart OpenSim",
            quoted(&hidden.file),
            quoted(&file)
        );
    }
    let present = Access::of(&opensim.settings_with(&folder)?)?;
    match &present {
        _ if replace => {}
        Some(ours) if port.is_none_or(|port| port == ours.port) => return Ok(as_it_is(ours)),
        _ => ensure!(
            !file.exists(),
            "{} exists, with other settings. Delete it, or add --force",
            quoted(&file)
        ),
    }

    let main_port = main_port(&without_ours)?;
    let port = match port {
        Some(port) => {
            let is_ours = present.is_some_and(|ours| ours.port == port);
            ensure!(
                port != main_port && (is_ours || is_free(port)),
                "port {port} is in use. Choose another"
            );
            port
        }
        None => (0..PORTS_TO_TRY)
            .map(|_| rand::random_range(PORTS))
            .find(|&port| port != main_port && is_free(port))
            .context("found no free port")?,
    };
    let is_private = fs::create_dir_all(&folder)
        .and_then(|()| private_file::write(&file, &settings_text(port)))
        .with_context(|| format!("cannot write {}", quoted(&file)))?;

    let settings = opensim.settings_with(&folder)?;
    let keys = [
        "enabled",
        "port",
        "bind_ip_address",
        "access_ip_addresses",
        "access_password",
        "enabled_methods",
    ];
    if let Some(other) =
        keys.iter().filter_map(|key| settings.file_of(SECTION, key)).find(|other| *other != file)
    {
        fs::remove_file(&file)?;
        bail!(
            "{} has a [{SECTION}] section that would override simterra's. Take it out, or turn remote administration on there",
            quoted(other)
        );
    }
    let open = format!(
        "This disk cannot close {} to other accounts, so anyone who can read the disk can read its password.",
        quoted(&file)
    );
    Ok(SetUp {
        file,
        port,
        is_ours: true,
        was_written: true,
        warnings: (!is_private).then_some(open).into_iter().collect(),
    })
}
