//! Backups of one OpenSim's regions: a dated `.r32`, and a record of the water and the textures beside it.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail, ensure};
use fs4::{FileExt, TryLockError};
use serde::{Deserialize, Serialize};

use super::{LiveRegion, Surface, quoted};
use crate::{opensim::TextureHeights, text};

/// Of the record and of the history. A later format must still read this one: `fixtures/backups/` holds an example.
pub(super) const VERSION: u32 = 1;
const LONGEST_NAME: usize = 32;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Occasion {
    Load,
    Undo,
}

#[derive(Debug, Clone)]
pub(crate) struct Backup {
    pub(crate) file: PathBuf,
    /// `None` if only the terrain was to change.
    pub(crate) surface: Option<Surface>,
}

#[derive(Serialize, Deserialize)]
struct Record {
    version: u32,
    region: String,
    location: String,
    crc32: u32,
    water: Option<f32>,
    /// Low and high, at the south-west, north-west, south-east and north-east.
    texture_heights: Option<[[f32; 2]; 4]>,
}

/// Reads JSON of our own, even after an editor has saved it.
pub(super) fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    let content = text::decode(&text::read_settings_bytes(path)?, None).content;
    let json: serde_json::Value = serde_json::from_str(&content)?;
    ensure!(json["version"] == VERSION, "it is from a newer simterra");
    Ok(serde_json::from_value(json)?)
}

impl Backup {
    /// Reads a backup, and checks its terrain against its record.
    pub(crate) fn open(file: &Path) -> Result<Self> {
        let read = || {
            let record: Record =
                read_json(&file.with_extension("json")).context("its .json cannot be read")?;
            ensure!(
                crc32fast::hash(&fs::read(file)?) == record.crc32,
                "it has changed since it was saved"
            );
            let corners = record
                .texture_heights
                .map(|corners| corners.map(|[low, high]| TextureHeights::new(low, high)));
            let surface =
                record.water.zip(corners).map(|(water, corners)| Surface { water, corners });
            Ok(Self { file: file.into(), surface })
        };
        read().with_context(|| format!("the backup {} cannot be used", quoted(file)))
    }
}

/// Only what every system takes in a folder's name.
fn plain_name(name: &str) -> String {
    let words: Vec<&str> = name
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    words.join("-").chars().take(LONGEST_NAME).collect()
}

fn write_new(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = File::create_new(path)?;
    let written = file.write_all(content).and_then(|()| file.sync_all());
    drop(file);
    // Half a backup must not pass for one.
    written.inspect_err(|_| drop(fs::remove_file(path)))
}

pub(crate) struct Backups {
    pub(crate) folder: PathBuf,
    /// Tells this OpenSim from a copy of it, which has the same regions.
    key: String,
}

impl Backups {
    pub(crate) fn of(bin: &Path, all_backups: &Path) -> Self {
        let key = format!("{:08x}", crc32fast::hash(bin.as_os_str().as_encoded_bytes()));
        let name = bin.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        Self { folder: all_backups.join(format!("{}-{key}", plain_name(&name))), key }
    }

    /// The name of a region's own folder.
    pub(crate) fn name_for(region: &LiveRegion) -> String {
        format!("{}-{}-{}", plain_name(region.name()), region.at().x(), region.at().y())
    }

    /// Keeps every other run from changing this OpenSim until the file is dropped, wherever that run keeps its backups.
    pub(crate) fn lock(&self) -> Result<File> {
        let path = std::env::temp_dir().join(format!("simterra-{}.lock", self.key));
        let file = File::create_new(&path).or_else(|_| File::open(&path));
        let cannot = || format!("cannot use the lock file {}", quoted(&path));
        let file = file.with_context(cannot)?;
        match FileExt::try_lock(&file) {
            Ok(()) => Ok(file),
            Err(TryLockError::WouldBlock) => bail!(
                "another simterra is changing this OpenSim's land right now. Wait until it has finished"
            ),
            Err(TryLockError::Error(error)) => Err(error).with_context(cannot),
        }
    }

    /// Writes a new backup, and reads it again.
    pub(crate) fn keep(
        &self,
        region: &LiveRegion,
        terrain: &[u8],
        surface: Option<Surface>,
        occasion: Occasion,
    ) -> Result<Backup> {
        let folder = self.folder.join(Self::name_for(region));
        let occasion = match occasion {
            Occasion::Load => "before-load",
            Occasion::Undo => "before-undo",
        };
        let stem = format!("{}_{occasion}", now().replace(' ', "_").replace(':', "-"));
        let names = [format!("{stem}.r32")]
            .into_iter()
            .chain((2..).map(|number| format!("{stem}_{number}.r32")));
        let is_free = |file: &PathBuf| !file.exists() && !file.with_extension("json").exists();
        let file = names.map(|name| folder.join(name)).find(is_free).expect("some number is free");
        let record = serde_json::to_vec_pretty(&Record {
            version: VERSION,
            region: region.name().into(),
            location: region.at().to_string(),
            crc32: crc32fast::hash(terrain),
            water: surface.map(|surface| surface.water),
            texture_heights: surface
                .map(|surface| surface.corners.map(|corner| [corner.low, corner.range])),
        })?;
        let _step = crate::passing::whole_step();
        fs::create_dir_all(&folder)
            .and_then(|()| write_new(&file, terrain))
            .and_then(|()| write_new(&file.with_extension("json"), &record))
            .with_context(|| format!("cannot write a backup in {}", quoted(&folder)))?;
        Backup::open(&file)
    }
}

/// The date and the time on the owner's own clock.
pub(super) fn now() -> String {
    jiff::ZonedDateTime::now().strftime("%Y-%m-%d %H:%M:%S").to_string()
}
