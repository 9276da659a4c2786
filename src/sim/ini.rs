//! OpenSim's settings, gathered as it gathers them: later files override earlier ones.

use std::{
    collections::{HashMap, hash_map::Entry},
    path::{Component, Path, PathBuf},
};

use anyhow::{Result, anyhow, ensure};
use glob::Pattern;

use super::quoted;
use crate::base::text;

/// OpenSim ships with about ten.
const MOST_FILES: usize = 256;
/// `bin` alone has some hundreds of entries.
const MOST_MATCHES: usize = 10_000;
/// Values refer to others two or three times. A circle of them ends here.
const MOST_REFERENCES: usize = 32;
const LONGEST_VALUE: usize = 4096;

#[derive(Clone)]
struct Value {
    text: String,
    file: PathBuf,
}

/// It has no `Debug`, as it holds passwords.
#[derive(Clone, Default)]
pub(super) struct Settings {
    values: HashMap<(String, String), Value>,
    files: Vec<PathBuf>,
}

/// The entries of `folder` whose names fit `pattern`, which may hold `*` and `?`. Letter case is ignored, as on Windows.
pub(super) fn matching(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    // Brackets mean nothing to OpenSim, and two stars no more than one.
    let mut pattern = pattern.to_lowercase().replace('[', "[[]");
    while pattern.contains("**") {
        pattern = pattern.replace("**", "*");
    }
    let pattern = Pattern::new(&pattern).unwrap_or_default();
    let fits = |path: &PathBuf| {
        pattern.matches(&path.file_name().unwrap_or_default().to_string_lossy().to_lowercase())
    };
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(fits).collect();
    paths.sort_by_key(|path| path.as_os_str().to_ascii_lowercase());
    paths
}

/// The files that a path from `bin` names. Any of its folders may be a pattern too.
pub(super) fn files_at(bin: &Path, pattern: &str) -> Vec<PathBuf> {
    let step = |found: Vec<PathBuf>, part: Component| {
        let inside = |folder: &PathBuf| match part {
            Component::Normal(name) if !folder.join(name).exists() => {
                matching(folder, &name.to_string_lossy())
            }
            _ => vec![folder.join(part)],
        };
        found.iter().flat_map(inside).take(MOST_MATCHES).collect()
    };
    Path::new(&pattern.replace('\\', "/")).components().fold(vec![bin.into()], step)
}

impl Settings {
    /// Lays `files` over what is here, and then the files that they include. Those count from `bin`.
    pub(super) fn overlaid(&self, mut files: Vec<PathBuf>, bin: &Path) -> Result<Self> {
        let (mut settings, mut next) = (self.clone(), 0);
        while let Some(file) = files.get(next).cloned() {
            next += 1;
            if settings.files.contains(&file) || !file.is_file() {
                continue;
            }
            ensure!(
                settings.files.len() < MOST_FILES,
                "OpenSim's settings include over {MOST_FILES} files"
            );
            let bytes = text::read_settings_bytes(&file).map_err(|error| error.in_file(&file))?;
            for (section, key, text) in parse(&text::decode_as_utf8(&bytes)) {
                if key.starts_with("Include-") {
                    files.extend(files_at(
                        bin,
                        &settings.expand(&section, &text).unwrap_or_default(),
                    ));
                } else {
                    settings.values.insert((section, key), Value { text, file: file.clone() });
                }
            }
            settings.files.push(file);
        }
        Ok(settings)
    }

    fn raw(&self, section: &str, key: &str) -> Option<&Value> {
        self.values.get(&(section.into(), key.into()))
    }

    pub(super) fn has_read(&self, file: &Path) -> bool {
        self.files.iter().any(|read| read == file)
    }

    /// The file that has the last word on a key.
    pub(super) fn file_of(&self, section: &str, key: &str) -> Option<&Path> {
        self.raw(section, key).map(|value| value.file.as_path())
    }

    /// Fills in each `${Section|Key}` and `${Key}`. The section `Environment` holds the environment's variables.
    fn expand(&self, section: &str, text: &str) -> Option<String> {
        let mut text = text.to_owned();
        for _ in 0..MOST_REFERENCES {
            let Some((before, rest)) = text.split_once("${") else { return Some(text) };
            let Some((name, after)) = rest.split_once('}') else { return Some(text) };
            let (section, key) = name.split_once('|').unwrap_or((section, name));
            let inherited = std::env::var(key).ok().filter(|_| section == "Environment");
            let value = inherited.or_else(|| Some(self.raw(section, key)?.text.clone()));
            let value = value.filter(|value| value.len() <= LONGEST_VALUE)?;
            text = format!("{before}{value}{after}");
        }
        None
    }

    /// A key's value, if it is set. No error quotes it.
    pub(super) fn get<T>(
        &self,
        section: &str,
        key: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        let understand = |value: &Value| {
            self.expand(section, &value.text).as_deref().and_then(read).ok_or_else(|| {
                anyhow!("simterra cannot work out {key} under [{section}] in {}. Write a plain value there", quoted(&value.file))
            })
        };
        self.raw(section, key).map(understand).transpose()
    }
}

/// Each section, key and value. Within a file, a key's first value counts, and a section's last copy.
fn parse(text: &str) -> Vec<(String, String, String)> {
    let mut sections: HashMap<&str, HashMap<&str, (usize, &str)>> = HashMap::new();
    let mut section = "";
    for (number, line) in text.lines().map(str::trim).enumerate() {
        if let Some((name, _)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            section = name.trim();
            sections.remove(section);
        } else if let Some((key, value)) =
            line.split_once('=').filter(|(key, _)| !key.contains(';'))
        {
            let value = match value.trim_start().strip_prefix('"') {
                Some(quoted) => quoted.split('"').next(),
                None => value.split([';', '"']).next().map(str::trim),
            };
            if let Entry::Vacant(entry) = sections.entry(section).or_default().entry(key.trim()) {
                entry.insert((number, value.unwrap_or_default()));
            }
        }
    }
    let mut keys: Vec<_> = sections
        .iter()
        .flat_map(|(&section, keys)| {
            keys.iter().map(move |(&key, &(number, value))| (number, section, key, value))
        })
        .collect();
    keys.sort_unstable();
    keys.into_iter()
        .map(|(_, section, key, value)| (section.into(), key.into(), value.into()))
        .collect()
}
