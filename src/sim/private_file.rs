//! A file that other accounts cannot read.

use std::{
    io::{self, Write},
    path::Path,
};

/// Puts `text` at `path`, closing the file to others before anything is in it. Returns whether the
/// disk could do that: a USB stick often cannot.
pub(super) fn write(path: &Path, text: &str) -> io::Result<bool> {
    let _step = crate::passing::whole_step();
    let mut file =
        tempfile::Builder::new().suffix(".tmp").tempfile_in(path.parent().unwrap_or(path))?;
    let is_private = close_to_others(file.path());
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(is_private)
}

/// A temporary file is made private, so this only checks that it took.
#[cfg(unix)]
fn close_to_others(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|found| found.permissions().mode() & 0o077 == 0)
}

/// Windows's own tool replaces the inherited permissions with the user's alone.
#[cfg(not(unix))]
fn close_to_others(path: &Path) -> bool {
    let [Ok(system), Ok(domain), Ok(user)] =
        ["SystemRoot", "USERDOMAIN", "USERNAME"].map(std::env::var)
    else {
        return false;
    };
    let mut icacls = std::process::Command::new(Path::new(&system).join(r"System32\icacls.exe"));
    icacls.arg(path).args(["/inheritance:r", "/grant:r", &format!(r"{domain}\{user}:F")]);
    icacls.output().is_ok_and(|output| output.status.success())
}
