//! Saved work: one JSON file for each piece, with its undo steps.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::PathBuf,
    time::SystemTime,
};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::ids::{is_id, new_id};
use crate::base::json::milliseconds;

/// A later format must still read this one. `fixtures/studio/` holds examples.
const VERSION: u32 = 1;
const EXTENSION: &str = "json";

/// Each step is a [`super::work::Work`]. They are kept as they came, so that even an impossible setting is not lost.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct History {
    pub(super) past: Vec<Value>,
    pub(super) present: Value,
    pub(super) future: Vec<Value>,
    /// The edits of the past and the future, each once. A step names its own by `edit_runs`: pairs of a start and a length.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) edits: Vec<Value>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Saved {
    version: u32,
    /// Counts the saves, to notice when two tabs have gone separate ways.
    pub(super) revision: u64,
    /// Milliseconds since 1970.
    pub(super) saved_at: u64,
    #[serde(flatten)]
    pub(super) history: History,
}

pub(super) struct SavedWorks(PathBuf);

impl SavedWorks {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self(folder)
    }

    fn path_of(&self, id: &str) -> Result<PathBuf> {
        ensure!(is_id(id), "there is no such saved work");
        Ok(self.0.join(id).with_extension(EXTENSION))
    }

    fn ids(&self) -> io::Result<Vec<String>> {
        let id = |entry: fs::DirEntry| {
            let name = entry.file_name();
            let id = name.to_str()?.strip_suffix(EXTENSION)?.strip_suffix('.')?;
            is_id(id).then(|| id.to_owned())
        };
        self.0.read_dir()?.filter_map(|entry| entry.map(id).transpose()).collect()
    }

    pub(super) fn load(&self, id: &str) -> Result<Saved> {
        let bytes = crate::base::text::read_settings_bytes(&self.path_of(id)?)
            .context("cannot read that saved work")?;
        let damaged = "that saved work is damaged";
        let saved: Value = serde_json::from_str(&crate::base::text::decode(&bytes, None).content)
            .context(damaged)?;
        let is_newer = saved["version"].as_u64().is_some_and(|version| version > VERSION.into());
        ensure!(!is_newer, "that work was saved by a newer simterra. Update this one");
        serde_json::from_value(saved).context(damaged)
    }

    /// The latest first. What cannot be read is left out, and left alone.
    pub(super) fn list(&self) -> Result<Vec<(String, Saved)>> {
        let readable =
            self.ids()?.into_iter().filter_map(|id| self.load(&id).ok().map(|saved| (id, saved)));
        let mut works: Vec<_> = readable.collect();
        works.sort_by_key(|(_, saved)| std::cmp::Reverse(saved.saved_at));
        Ok(works)
    }

    /// Every file's text, whether it can be understood or not.
    pub(super) fn all_text(&self) -> Result<String> {
        let text = |id: &String| {
            Ok(crate::base::text::decode(&fs::read(self.path_of(id)?)?, None).content)
        };
        self.ids()?.iter().map(text).collect()
    }

    /// Saves over the work that `base` names by its id and revision. If someone else has saved that
    /// since, this becomes a new piece. Gives its id and revision.
    pub(super) fn save(
        &self,
        base: Option<(String, u64)>,
        history: History,
    ) -> Result<(String, u64)> {
        let lock = self.lock()?;
        let is_current = |(id, revision): &(String, u64)| {
            self.load(id).is_ok_and(|saved| saved.revision == *revision)
        };
        let (id, revision) = base.filter(is_current).unwrap_or_else(|| (new_id(), 0));
        let saved_at = milliseconds(SystemTime::now());
        let saved =
            Saved { version: VERSION, revision: revision.wrapping_add(1), saved_at, history };
        let write = || {
            let _step = crate::base::temporary::whole_step();
            let mut file = tempfile::NamedTempFile::new_in(&self.0)?;
            file.write_all(&serde_json::to_vec(&saved)?)?;
            // On disk before it takes the old one's place, so that a power cut leaves one or the other.
            file.as_file().sync_all()?;
            file.persist(self.path_of(&id)?).map_err(|failure| failure.error)?;
            anyhow::Ok(())
        };
        write().context("cannot save your work")?;
        drop(lock);
        Ok((id, saved.revision))
    }

    pub(super) fn delete(&self, id: &str) -> Result<()> {
        fs::remove_file(self.path_of(id)?).context("cannot delete that saved work")
    }

    /// Keeps out other tabs, and other runs of the program that share the folder.
    fn lock(&self) -> Result<File> {
        let file = File::create(self.0.join(".lock")).context("cannot save your work")?;
        fs4::FileExt::lock(&file).context("cannot save your work")?;
        Ok(file)
    }
}
