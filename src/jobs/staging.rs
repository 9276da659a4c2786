//! Writing a command's files all or not at all.
//!
//! Each goes to a temporary file beside its place. Only when all are whole are they renamed, and if a
//! rename fails, the old files are put back.

use std::{
    collections::HashSet,
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};
use tempfile::TempPath;

use super::{Refusal, paths::folder_of};
use crate::base::temporary::{self, Temporary};

pub(crate) struct Staging {
    force: bool,
    claimed: HashSet<PathBuf>,
    /// Files that not even `force` replaces.
    spared: Vec<PathBuf>,
    writable_folders: HashSet<PathBuf>,
    /// Folders that were made for this command, the outermost first.
    new_folders: Vec<Temporary<PathBuf>>,
    staged: Vec<(Temporary<TempPath>, PathBuf)>,
}

fn temporary_beside(path: &Path) -> io::Result<(File, Temporary<TempPath>)> {
    let _step = temporary::whole_step();
    // Created like any other file, so that it gets the usual permissions and not private ones.
    let (file, temporary) = tempfile::Builder::new()
        .prefix(".simterra-")
        .suffix(".tmp")
        .make_in(folder_of(path), |path| File::create_new(path))?
        .into_parts();
    Ok((file, Temporary::file(temporary)))
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

impl Staging {
    pub(crate) fn new(force: bool) -> Self {
        Self {
            force,
            claimed: HashSet::new(),
            spared: Vec::new(),
            writable_folders: HashSet::new(),
            new_folders: Vec::new(),
            staged: Vec::new(),
        }
    }

    /// Makes a folder, which goes again if the command fails.
    pub(crate) fn make_folder(&mut self, folder: &Path) -> Result<()> {
        let missing: Vec<&Path> = folder
            .ancestors()
            .take_while(|folder| !folder.as_os_str().is_empty() && !folder.exists())
            .collect();
        let _step = temporary::whole_step();
        self.new_folders
            .extend(missing.into_iter().rev().map(|new| Temporary::empty_folder(new.into())));
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot make the folder {}", folder.display()))
    }

    /// Has any later claim of these files refused, since they hold what the owner keeps.
    pub(crate) fn spare(&mut self, paths: impl Iterator<Item = PathBuf>) {
        self.spared.extend(paths);
    }

    fn is_spared(&self, path: &Path) -> bool {
        // Windows tells no letter case apart, and only files of one name are worth resolving.
        let has_its_name = |other: &&PathBuf| {
            other.file_name().zip(path.file_name()).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
        };
        let is_it = |other: &PathBuf| {
            other.canonicalize().is_ok_and(|real| path.canonicalize().ok() == Some(real))
        };
        self.spared.iter().filter(has_its_name).any(is_it)
    }

    /// Checks, before the slow work, that `path` can be written.
    pub(crate) fn claim(&mut self, path: &Path) -> Result<()> {
        if self.is_spared(path) {
            bail!(
                "{}: it holds land or builds that are kept, so it is only ever read. Write to another name or folder",
                cannot_write(path)
            );
        }
        self.check_free(path)?;
        let Ok(folder) = folder_of(path).canonicalize() else {
            bail!(
                "{}: the folder {} does not exist. Make it first",
                cannot_write(path),
                folder_of(path).display()
            );
        };
        if !self.claimed.insert(folder.join(path.file_name().unwrap_or_default())) {
            return Err(Refusal::NamedTwice(path.into()).into());
        }
        if self.writable_folders.insert(folder) {
            temporary_beside(path).with_context(|| cannot_write(path))?;
        }
        Ok(())
    }

    fn check_free(&self, path: &Path) -> Result<()> {
        if path.is_dir() {
            bail!("{}: it is a folder. Choose another name", cannot_write(path));
        }
        if !self.force && path.symlink_metadata().is_ok() {
            return Err(Refusal::Exists(path.into()).into());
        }
        Ok(())
    }

    /// Writes the content of a claimed `path`, to be put in place by [`Self::commit`].
    pub(crate) fn write<T>(
        &mut self,
        path: &Path,
        content: impl FnOnce(&mut File) -> crate::Result<T>,
    ) -> Result<T> {
        let (mut file, temporary) = temporary_beside(path).with_context(|| cannot_write(path))?;
        let result = content(&mut file).with_context(|| cannot_write(path))?;
        self.staged.push((temporary, path.into()));
        Ok(result)
    }

    pub(crate) fn write_text(&mut self, path: &Path, text: &str) -> Result<()> {
        self.write(path, |file| Ok(io::Write::write_all(file, text.as_bytes())?))
    }

    /// Puts every file in place, and lists them.
    pub(crate) fn commit(mut self) -> Result<Vec<PathBuf>> {
        let _step = temporary::whole_step();
        // Each file that is in place, and the old one that it replaced.
        let mut placed: Vec<(PathBuf, Option<TempPath>)> = Vec::new();
        for (temporary, path) in std::mem::take(&mut self.staged) {
            let outcome = self.check_free(&path).and_then(|()| {
                placed.push((path.clone(), set_aside(&path)?));
                Ok(temporary.keep().persist(&path).map_err(|failure| failure.error)?)
            });
            if let Err(error) = outcome {
                let stranded: String = placed
                    .into_iter()
                    .rev()
                    .filter_map(|(path, old)| put_back(&path, old))
                    .collect();
                return Err(error.context(format!(
                    "{}, so no file was replaced{stranded}",
                    cannot_write(&path)
                )));
            }
        }
        self.new_folders.clear();
        Ok(placed.into_iter().map(|(path, _)| path).collect())
    }
}

/// Moves an existing file to a temporary name, which is deleted when it is dropped.
fn set_aside(path: &Path) -> io::Result<Option<TempPath>> {
    if path.symlink_metadata().is_err() {
        return Ok(None);
    }
    let aside = temporary_beside(path)?.1.keep();
    fs::remove_file(&aside)?;
    fs::rename(path, &aside)?;
    Ok(Some(aside))
}

/// Undoes one placement. If the old file cannot go back, it is kept, and this says where.
fn put_back(path: &Path, old: Option<TempPath>) -> Option<String> {
    let Some(old) = old else {
        // It may never have been placed.
        let _ = fs::remove_file(path);
        return None;
    };
    let kept = old.persist(path).err()?.path.keep().ok()?;
    Some(format!(", but the old {} is now {}", path.display(), kept.display()))
}

impl Drop for Staging {
    fn drop(&mut self) {
        self.staged.clear();
        // This only removes folders that are empty.
        self.new_folders.iter().rev().for_each(|folder| drop(fs::remove_dir(&**folder)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contents(folder: &Path) -> Vec<String> {
        let mut files: Vec<PathBuf> =
            folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
        files.sort();
        files.iter().map(|file| fs::read_to_string(file).unwrap_or("folder".into())).collect()
    }

    #[test]
    fn a_failure_while_renaming_puts_the_old_files_back() {
        let folder = tempfile::tempdir().unwrap();
        let [a, b, c] = ["a", "b", "c"].map(|name| folder.path().join(name));
        fs::write(&a, "old").unwrap();
        let mut files = Staging::new(true);
        [&a, &b, &c].into_iter().for_each(|path| files.write_text(path, "new").unwrap());
        fs::create_dir(&c).unwrap();
        assert!(files.commit().is_err());
        assert_eq!(contents(folder.path()), ["old", "folder"]);
    }

    #[test]
    fn a_full_disk_leaves_the_old_files() {
        let folder = tempfile::tempdir().unwrap();
        let [a, b] = ["a", "b"].map(|name| folder.path().join(name));
        [&a, &b].into_iter().for_each(|path| fs::write(path, "old").unwrap());
        let mut files = Staging::new(true);
        files.write_text(&a, "new").unwrap();
        assert!(
            files
                .write::<()>(&b, |_| Err(io::Error::from(io::ErrorKind::StorageFull).into()))
                .is_err()
        );
        drop(files);
        assert_eq!(contents(folder.path()), ["old", "old"]);
    }
}
