//! Writing a command's files all or not at all.
//!
//! Each goes to a temporary file beside its place. Only when all are whole is each renamed over its old file, so
//! that no name is ever empty. If a rename fails, the old files are put back from second names that they were given.

use std::{
    collections::HashSet,
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};
use tempfile::TempPath;

use super::{Refusal, paths::folder_of};
use crate::base::{
    replacing,
    temporary::{self, Temporary},
};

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
    let (file, temporary) = replacing::unfinished()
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
            replacing::clear_leftovers(folder_of(path));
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
        // Only a file that replaces another can lose anything in a power cut, so only that waits for the disk.
        if path.symlink_metadata().is_ok() {
            replacing::sync(&file).with_context(|| cannot_write(path))?;
        }
        self.staged.push((temporary, path.into()));
        Ok(result)
    }

    pub(crate) fn write_text(&mut self, path: &Path, text: &str) -> Result<()> {
        self.write(path, |file| Ok(io::Write::write_all(file, text.as_bytes())?))
    }

    /// Puts every file in place, and lists them.
    pub(crate) fn commit(mut self) -> Result<Vec<PathBuf>> {
        let failed = |path: &Path, stranded: &str| {
            format!("{}, so no file was replaced{stranded}", cannot_write(path))
        };
        let _step = temporary::whole_step();
        let mut olds = Vec::new();
        for (index, (_, path)) in self.staged.iter().enumerate() {
            // Nothing can fail after the last file, so its old one is never needed again.
            let is_last = index + 1 == self.staged.len();
            let old = self.check_free(path).and_then(|()| Ok(Old::at(path, !is_last)?));
            olds.push(old.with_context(|| failed(path, ""))?);
        }
        let mut placed: Vec<(PathBuf, Old)> = Vec::new();
        for ((new, path), old) in std::mem::take(&mut self.staged).into_iter().zip(olds) {
            if let Err(error) = rename(new.keep(), &path) {
                let stranded: String = placed
                    .into_iter()
                    .rev()
                    .filter_map(|(path, old)| old.put_back(&path))
                    .collect();
                return Err(error.0).context(failed(&path, &stranded));
            }
            placed.push((path, old));
        }
        let replaced = placed.iter().filter(|(_, old)| !matches!(old, Old::Absent));
        let folders: HashSet<_> = replaced.map(|(path, _)| folder_of(path)).collect();
        folders.into_iter().for_each(replacing::sync_folder);
        self.new_folders.clear();
        Ok(placed.into_iter().map(|(path, _)| path).collect())
    }
}

/// Unlike [`TempPath::persist`], this can replace a file that a Windows virus scanner is reading.
fn rename(mut from: TempPath, to: &Path) -> Result<(), (io::Error, TempPath)> {
    match fs::rename(&from, to) {
        Ok(()) => {
            from.disable_cleanup(true);
            Ok(())
        }
        Err(error) => Err((error, from)),
    }
}

/// What a name held before its new file.
enum Old {
    Absent,
    NotKept,
    /// Its second name, which is deleted when it is dropped. If a kill leaves one, no later run clears it away.
    Kept(TempPath),
}

impl Old {
    fn at(path: &Path, may_go_back: bool) -> io::Result<Self> {
        if path.symlink_metadata().is_err() {
            return Ok(Self::Absent);
        } else if !may_go_back {
            return Ok(Self::NotKept);
        }
        // A file that another program holds open cannot be replaced, and its second name could not be deleted.
        #[cfg(windows)]
        {
            use std::os::windows::fs::OpenOptionsExt;
            const DELETE: u32 = 0x0001_0000;
            File::options().access_mode(DELETE).open(path)?;
        }
        Ok(Self::Kept(second_name(path, |path, second| fs::hard_link(path, second))?))
    }

    /// Undoes one placement. If the old file cannot go back, it is kept, and this says where.
    fn put_back(self, path: &Path) -> Option<String> {
        let Self::Kept(old) = self else {
            let _ = fs::remove_file(path);
            return None;
        };
        let kept = rename(old, path).err()?.1.keep().ok()?;
        Some(format!(", but the old {} is now {}", path.display(), kept.display()))
    }
}

/// A link to the file, or a copy of it on a disk that has no links, such as a memory stick.
fn second_name(path: &Path, link: fn(&Path, &Path) -> io::Result<()>) -> io::Result<TempPath> {
    let mut names = tempfile::Builder::new();
    names.prefix(".simterra-").suffix(".old");
    if let Ok(linked) = names.make_in(folder_of(path), |second| link(path, second)) {
        return Ok(linked.into_temp_path());
    }
    let (mut old, mut copy) =
        (File::open(path)?, names.make_in(folder_of(path), |second| File::create_new(second))?);
    io::copy(&mut old, copy.as_file_mut())?;
    replacing::sync(copy.as_file())?;
    // Such a disk may have no permissions either.
    let _ = copy.as_file().set_permissions(old.metadata()?.permissions());
    Ok(copy.into_temp_path())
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
    fn a_failure_at_any_rename_puts_the_old_files_back() {
        for failing in 0..4 {
            let folder = tempfile::tempdir().unwrap();
            let paths = ["a", "b", "c", "d"].map(|name| folder.path().join(name));
            [0, 2, 3].into_iter().for_each(|index| fs::write(&paths[index], "old").unwrap());
            let mut files = Staging::new(true);
            paths.iter().for_each(|path| files.write_text(path, "new").unwrap());
            fs::remove_file(&files.staged[failing].0).unwrap();
            assert!(files.commit().is_err());
            assert_eq!(contents(folder.path()), ["old"; 3]);
            assert!(!paths[1].exists());
        }
    }

    #[test]
    fn a_name_that_a_folder_has_taken_meanwhile_leaves_the_old_files() {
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
    fn on_a_disk_without_links_the_old_file_stays_and_comes_back_from_a_copy() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        fs::write(&path, "old").unwrap();
        let copy = second_name(&path, |_, _| Err(io::ErrorKind::Unsupported.into())).unwrap();
        assert_eq!(contents(folder.path()), ["old"; 2]);
        fs::write(&path, "new").unwrap();
        assert_eq!(Old::Kept(copy).put_back(&path), None);
        assert_eq!(contents(folder.path()), ["old"]);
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
