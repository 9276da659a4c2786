//! A file that other accounts cannot read, where that is safe: OpenSim does not start if it cannot read its settings.

use std::{
    io::{self, Write},
    path::Path,
};

use crate::base::{replacing, temporary};

/// Puts `text` at `path`, closing the file to others before anything is in it. Returns whether it was closed.
/// `bin` is the OpenSim that must read it.
pub(super) fn write(path: &Path, text: &str, bin: &Path) -> io::Result<bool> {
    let folder = path.parent().unwrap_or(path);
    let _step = temporary::whole_step();
    replacing::clear_leftovers(folder);
    let mut file = replacing::unfinished().tempfile_in(folder)?;
    let is_private = close_to_others(file.path(), bin)?;
    file.write_all(text.as_bytes())?;
    replacing::sync(file.as_file())?;
    file.persist(path)?;
    replacing::sync_folder(folder);
    Ok(is_private)
}

/// A temporary file starts private. It is given to the account that writes OpenSim's log, or else left open.
#[cfg(unix)]
fn close_to_others(path: &Path, bin: &Path) -> io::Result<bool> {
    use std::{
        fs,
        os::unix::fs::{MetadataExt, PermissionsExt, chown},
    };
    let account = bin.join("OpenSim.log").metadata().or_else(|_| bin.metadata())?.uid();
    if path.metadata()?.uid() != account && chown(path, Some(account), None).is_err() {
        // A disk that has no permissions may refuse this, and then the file is open already.
        let _ = fs::set_permissions(path, fs::Permissions::from_mode(0o644));
    }
    Ok(path.metadata()?.mode() & 0o077 == 0)
}

/// Windows's own tool leaves the file to the user, the administrators and the accounts of services. Any disk
/// but the system's may be taken to another computer, which would not know the user.
#[cfg(not(unix))]
fn close_to_others(path: &Path, _bin: &Path) -> io::Result<bool> {
    const SYSTEM_ACCOUNTS: [&str; 4] =
        ["*S-1-5-18:F", "*S-1-5-19:R", "*S-1-5-20:R", "*S-1-5-32-544:F"];
    let [Ok(system), Ok(domain), Ok(user)] =
        ["SystemRoot", "USERDOMAIN", "USERNAME"].map(std::env::var)
    else {
        return Ok(false);
    };
    let drive = |path: &Path| path.iter().next().map(|drive| drive.to_ascii_uppercase());
    if drive(path) != drive(Path::new(&system)) {
        return Ok(false);
    }
    let mut icacls = std::process::Command::new(Path::new(&system).join(r"System32\icacls.exe"));
    icacls.arg(path).args(["/inheritance:r", "/grant:r", &format!(r"{domain}\{user}:F")]);
    Ok(icacls.args(SYSTEM_ACCOUNTS).output().is_ok_and(|output| output.status.success()))
}
