//! Replacing a file so that its name always holds a whole one, even after a kill or a power cut.

use std::{fs, io, path::Path, time::Duration};

/// Earlier releases gave originals that they set aside the name `.simterra-XXXXXX.tmp`, which this must never match.
const PREFIX: &str = ".simterra-new-";
const SUFFIX: &str = ".tmp";
/// A younger file may belong to another run that is still at work.
const LEFTOVER_AGE: Duration = Duration::from_secs(24 * 60 * 60);

/// Names a file that has yet to take its place. Nothing is lost if such a file is removed.
pub(crate) fn unfinished() -> tempfile::Builder<'static, 'static> {
    let mut names = tempfile::Builder::new();
    names.prefix(PREFIX).suffix(SUFFIX);
    names
}

/// Removes the unfinished files that killed runs left. Any that stay are tried again the next time.
pub(crate) fn clear_leftovers(folder: &Path) {
    let is_ours = |name: &str| name.starts_with(PREFIX) && name.ends_with(SUFFIX);
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if entry.file_name().to_str().is_some_and(is_ours) && age() > Some(LEFTOVER_AGE) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// Waits until a file's content is on its disk. Some network disks cannot promise that, and are still of use.
pub(crate) fn sync(file: &fs::File) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    file.sync_all().or_else(|error| match error.kind() {
        InvalidInput | Unsupported => Ok(()),
        _ => Err(error),
    })
}

/// The same for the names in a folder. Windows and some disks refuse, and there each name still holds a whole file.
pub(crate) fn sync_folder(folder: &Path) {
    let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
}

/// Puts `content` at `path`, for this account alone to read. Its folder is made if it is missing.
#[cfg(feature = "sim")]
pub(crate) fn write(path: &Path, content: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    let _step = super::temporary::whole_step();
    fs::create_dir_all(folder)?;
    clear_leftovers(folder);
    let mut file = unfinished().tempfile_in(folder)?;
    io::Write::write_all(file.as_file_mut(), content)?;
    sync(file.as_file())?;
    file.persist(path)?;
    sync_folder(folder);
    Ok(())
}
