//! Saved work: one JSON file for each piece, with its undo steps.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::PathBuf,
    time::SystemTime,
};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize, de::IgnoredAny};
use serde_json::{Map, Value};

use super::{guard::MOST_REQUEST_BYTES, routes::table::replies};
use crate::{
    base::{error::open, json::milliseconds, replacing, text},
    jobs::work::{
        ids::{is_id, new_id},
        released,
    },
};

/// A later format must still read this one, and version 1. `fixtures/studio/` holds examples.
const VERSION: u32 = 2;
const EXTENSION: &str = "json";
const DAMAGED: &str = "it is damaged";

/// The id and the revision of the work that a tab last saw.
pub(super) type Base = (String, u64);

/// Each step is a [`crate::jobs::work::Work`], kept as it came.
#[derive(Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "PackedHistory"))]
pub(super) struct History {
    #[cfg_attr(test, ts(type = "(Work & { edit_runs?: [number, number][] })[]"))]
    past: Vec<Value>,
    #[cfg_attr(test, ts(type = "Work"))]
    present: Value,
    #[cfg_attr(test, ts(type = "(Work & { edit_runs?: [number, number][] })[]"))]
    future: Vec<Value>,
    /// The edits of the past and the future, each once. A step names its own by `edit_runs`: pairs of a start and a length.
    #[serde(default)]
    #[cfg_attr(test, ts(type = "Edit[]"))]
    edits: Vec<Value>,
}

#[derive(Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Saved {
    version: u32,
    /// Counts the saves, to notice when two tabs have gone separate ways.
    revision: u64,
    /// Milliseconds since 1970.
    saved_at: u64,
    #[serde(flatten)]
    history: History,
}

/// As much of a file as it takes to tell whether it may be written over.
#[derive(Deserialize)]
struct Heading {
    version: u64,
    #[serde(default)]
    revision: u64,
}

/// As much of a file as it takes to list it. Edits and undo steps are nearly all of a long work, and as [`Value`]s
/// they would take many times their size on the disk.
#[derive(Deserialize)]
struct Summary {
    saved_at: u64,
    present: BareStep,
}

#[derive(Serialize, Deserialize)]
struct BareStep {
    #[serde(skip_serializing_if = "Option::is_none")]
    design: Option<WithoutEdits>,
    /// Version 1 has this in place of a design.
    #[serde(skip_serializing_if = "Option::is_none")]
    recipe: Option<WithoutEdits>,
    #[serde(rename = "behind", default, skip_serializing)]
    _behind: IgnoredAny,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

#[derive(Serialize, Deserialize)]
struct WithoutEdits {
    #[serde(rename = "edits", alias = "edit", default, skip_serializing)]
    _edits: IgnoredAny,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

replies! {
    pub(super) struct Listed {
        /// The latest first.
        works: Vec<Entry>,
        /// For each file that cannot be read, its path and the reason.
        unreadable: Vec<String>,
    }

    struct Entry {
        id: String,
        saved_at: u64,
        /// Enough to name it by. It lacks its edits.
        #[cfg_attr(test, ts(type = "Work"))]
        work: Value,
    }

    pub(super) struct Stored {
        base: Base,
        /// Why it became a new piece of work, if it did.
        parted: Option<String>,
    }
}

impl History {
    fn migrated(self) -> Result<Self> {
        let Self { past, present, future, edits } = self;
        let all = |steps: Vec<Value>| -> Result<Vec<Value>> {
            steps.into_iter().map(|step| released::migrate(step, &edits)).collect()
        };
        Ok(Self {
            past: all(past)?,
            present: released::migrate(present, &edits)?,
            future: all(future)?,
            edits,
        })
    }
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
        match self.0.read_dir() {
            // The next save makes it again.
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
            entries => entries?.filter_map(|entry| entry.map(id).transpose()).collect(),
        }
    }

    /// A file's text, and its revision.
    fn read(&self, id: &str) -> Result<(String, u64)> {
        let (file, mut bytes) = (open(&self.path_of(id)?)?, Vec::new());
        // A migration may have made it larger than the request that it came in.
        let most = 2 * MOST_REQUEST_BYTES as u64;
        ensure!(file.metadata()?.len() <= most, DAMAGED);
        file.take(most).read_to_end(&mut bytes)?;
        let text = text::decode(&bytes, None).content;
        let heading: Heading = serde_json::from_str(&text).ok().context(DAMAGED)?;
        ensure!(
            heading.version <= VERSION.into(),
            "it was saved by a newer simterra. Update this one"
        );
        Ok((text, heading.revision))
    }

    fn cannot_open(&self, id: &str) -> String {
        format!(
            "The saved work in {} cannot be opened",
            self.0.join(id).with_extension(EXTENSION).display()
        )
    }

    pub(super) fn load(&self, id: &str) -> Result<Saved> {
        self.path_of(id)?;
        let load = || {
            let saved: Saved = serde_json::from_str(&self.read(id)?.0).ok().context(DAMAGED)?;
            anyhow::Ok(Saved { history: saved.history.migrated().ok().context(DAMAGED)?, ..saved })
        };
        load().with_context(|| self.cannot_open(id))
    }

    fn entry(&self, id: &str) -> Result<Entry> {
        let Summary { saved_at, present } =
            serde_json::from_str(&self.read(id)?.0).ok().context(DAMAGED)?;
        let work = released::migrate(serde_json::to_value(present)?, &[]).ok().context(DAMAGED)?;
        Ok(Entry { id: id.into(), saved_at, work })
    }

    /// What cannot be read is told of, and left alone.
    pub(super) fn list(&self) -> Result<Listed> {
        let (mut works, mut unreadable) = (Vec::new(), Vec::new());
        for id in self.ids()? {
            match self.entry(&id).with_context(|| self.cannot_open(&id)) {
                Ok(entry) => works.push(entry),
                Err(error) => unreadable.push(format!("{error:#}.")),
            }
        }
        works.sort_by_key(|entry| std::cmp::Reverse(entry.saved_at));
        Ok(Listed { works, unreadable })
    }

    /// Those of the `names` that are in no file's text, whether it can be understood or not.
    pub(super) fn unmentioned(&self, mut names: Vec<String>) -> Result<Vec<String>> {
        for id in self.ids()? {
            if names.is_empty() {
                break;
            }
            let text = text::decode(&fs::read(self.path_of(&id)?)?, None).content;
            names.retain(|name| !text.contains(name));
        }
        Ok(names)
    }

    /// Why the work that `base` names must not be written over.
    fn why_to_part(&self, (id, revision): &Base) -> Option<String> {
        match self.read(id) {
            Ok((_, found)) if found == *revision => None,
            Ok(_) => Some("Another tab has changed this work, so this one goes on as a copy. Both are under Recent.".into()),
            Err(_) if self.path_of(id).is_ok_and(|path| !path.exists()) => {
                Some("This work had been deleted, so it was saved again.".into())
            }
            Err(error) => Some(format!("{}: {error:#}. That file is left alone, and your work goes on in a new one.", self.cannot_open(id))),
        }
    }

    /// Saves over the work that `base` names. If that is no longer as it was, this becomes a new piece.
    pub(super) fn save(&self, base: Option<Base>, history: History) -> Result<Stored> {
        let history = history.migrated().context("cannot save your work")?;
        let lock = self.lock()?;
        let parted = base.as_ref().and_then(|base| self.why_to_part(base));
        let (id, revision) = base.filter(|_| parted.is_none()).unwrap_or_else(|| (new_id(), 0));
        let saved_at = milliseconds(SystemTime::now());
        let saved =
            Saved { version: VERSION, revision: revision.wrapping_add(1), saved_at, history };
        replacing::write(&self.path_of(&id)?, &serde_json::to_vec(&saved)?)
            .with_context(|| format!("cannot save your work in {}", self.0.display()))?;
        drop(lock);
        Ok(Stored { base: (id, saved.revision), parted })
    }

    pub(super) fn delete(&self, id: &str) -> Result<()> {
        fs::remove_file(self.path_of(id)?).context("cannot delete that saved work")
    }

    /// Keeps out other tabs, and other runs of the program that share the folder.
    fn lock(&self) -> Result<File> {
        let file = fs::create_dir_all(&self.0).and_then(|()| File::create(self.0.join(".lock")));
        let file = file.context("cannot save your work")?;
        fs4::FileExt::lock(&file).context("cannot save your work")?;
        Ok(file)
    }
}
