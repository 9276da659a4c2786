//! Paths and names as the console takes them.

use std::path::{MAIN_SEPARATOR, Path};

use crate::{Error, Result, opensim::Region};

/// The console cannot escape a quote, and a line break would start a new command.
fn breaks_a_line(letter: char) -> bool {
    letter == '"' || letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}')
}

/// The line that selects a region, if the console can select one of that name.
pub(crate) fn change_region(name: &str) -> Option<String> {
    let means_the_root = ["", "root", "..", "/"].contains(&name.to_lowercase().trim());
    (!means_the_root && !name.contains(breaks_a_line) && name == name.trim_end())
        .then(|| format!("change region \"{name}\""))
}

fn checked(path: &str) -> Result<String> {
    // U+FFFD stands for bytes that were lost, so the path would name another file.
    if path.contains(breaks_a_line) || path.contains(char::REPLACEMENT_CHARACTER) {
        return Err(Error::Mismatch(format!(
            "OpenSim's console cannot take the path {path:?}: it has a quote or a control character. Choose another name"
        )));
    }
    Ok(without_verbatim_prefix(path))
}

fn absolute(path: &Path) -> Result<String> {
    checked(&std::path::absolute(path)?.to_string_lossy())
}

/// A path as the console needs it: absolute, since its own folder is OpenSim's `bin`, and in quotes.
pub fn quoted_path(path: &Path) -> Result<String> {
    Ok(format!("\"{}\"", absolute(path)?))
}

/// OpenSim does not understand the `\\?\` that Windows may put before a path.
pub(crate) fn without_verbatim_prefix(path: &str) -> String {
    match path.strip_prefix(r"\\?\") {
        Some(rest) => rest.strip_prefix(r"UNC\").map_or(rest.into(), |share| format!(r"\\{share}")),
        None => path.into(),
    }
}

/// The folder in which the simulator will find a script's files.
#[derive(Debug, Clone)]
pub(crate) struct ScriptFolder {
    path: String,
    separator: char,
}

impl ScriptFolder {
    /// A folder on this computer.
    pub(crate) fn here(folder: &Path) -> Result<Self> {
        let path = absolute(&Path::new(".").join(folder))?;
        Ok(Self { path, separator: MAIN_SEPARATOR })
    }

    /// A folder on any system, as its owner typed it. Windows's "Copy as path" puts quotes round it.
    pub(crate) fn typed(folder: &str) -> Result<Self> {
        let path = checked(folder.trim().trim_matches('"'))?;
        match path.as_bytes() {
            [b'/', ..] => Ok(Self { path, separator: '/' }),
            [b'A'..=b'Z' | b'a'..=b'z', b':', b'\\' | b'/', ..] | [b'\\', b'\\', ..] => {
                Ok(Self { path: path.replace('/', "\\"), separator: '\\' })
            }
            _ => Err(Error::Mismatch(
                r"the scripts need the whole path of the folder that the estate will be in, such as C:\terrains\estate".into(),
            )),
        }
    }

    pub(crate) fn inner(&self, name: &str) -> Self {
        let path =
            format!("{}{}{name}", self.path.trim_end_matches(self.separator), self.separator);
        Self { path, ..*self }
    }

    /// The quoted path of a file in it.
    pub(crate) fn file(&self, name: &str) -> String {
        format!("\"{}\"", self.inner(name).path)
    }

    pub(super) fn terrain_of(&self, region: &Region) -> String {
        self.file(&(region.file_stem() + ".r32"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typed_folder_keeps_its_own_systems_separator() {
        let file =
            |typed| ScriptFolder::typed(typed).ok().map(|folder| folder.inner("b").file("c"));
        assert_eq!(file(r#" "C:/my land\" "#).unwrap(), r#""C:\my land\b\c""#);
        assert_eq!(file("/srv/").unwrap(), "\"/srv/b/c\"");
        assert_eq!([file("land"), file("/a\"b"), file("/a\nquit")], [None, None, None]);
    }

    #[test]
    fn windows_paths_lose_their_verbatim_prefix() {
        assert_eq!(without_verbatim_prefix(r"\\?\C:\land\a.r32"), r"C:\land\a.r32");
        assert_eq!(without_verbatim_prefix(r"\\?\UNC\server\a.r32"), r"\\server\a.r32");
    }
}
