//! Backups of one OpenSim's regions: a dated `.r32`, with a record of the water and the textures, and a list of our objects.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    thread,
    time::{Duration, SystemTime},
};

use anyhow::{Context, Result, bail, ensure};
use fs4::{FileExt, TryLockError};
use serde::{Deserialize, Serialize};

use uuid::Uuid;

use super::{
    Installation, LiveRegion, Planting, Surface,
    ini::matching,
    planting::{self, StoredLanding, StoredPlot},
    quoted,
};
use crate::{
    base::{json::milliseconds, text},
    opensim::{Arrival, PlotParcel, Prim, TextureHeights},
};

/// Of the record and of the history. A field that is added must be optional: `fixtures/backups/` holds examples.
pub(super) const VERSION: u32 = 1;
const LONGEST_NAME: usize = 32;
const OBJECTS_ENDING: &str = "objects.json";
/// Holds what each load left, apart from the backups of what it replaced.
const SENT_FOLDER: &str = "sent";
/// A run that only looks whether the lock is held has it for a moment.
const WAIT_FOR_A_LOOKER: Duration = Duration::from_millis(50);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Occasion {
    BeforeLoad,
    BeforeUndo,
    /// New land, as the region held it after its load.
    Sent,
    /// The same, where the land came from a backup.
    Restored,
}

impl Occasion {
    const ALL: [Self; 4] = [Self::BeforeLoad, Self::BeforeUndo, Self::Sent, Self::Restored];

    /// It ends the file's name.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::BeforeLoad => "before-load",
            Self::BeforeUndo => "before-undo",
            Self::Sent => "sent",
            Self::Restored => "restored",
        }
    }

    pub(crate) fn is_before_a_change(self) -> bool {
        matches!(self, Self::BeforeLoad | Self::BeforeUndo)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Backup {
    pub(crate) file: PathBuf,
    /// `None` if only the terrain was to change.
    pub(crate) surface: Option<Surface>,
    record: Record,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
struct Record {
    version: u32,
    region: String,
    location: String,
    crc32: u32,
    water: Option<f32>,
    /// Low and high, at the south-west, north-west, south-east and north-east.
    texture_heights: Option<[[f32; 2]; 4]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    uuid: Option<String>,
    /// Milliseconds since 1970. The clock in a file's name goes back an hour each autumn.
    #[serde(default)]
    saved_at: u64,
    /// What the land was called when it was sent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    title: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    textures: Option<[Uuid; 4]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    materials: Option<[Uuid; 4]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    landing: Option<StoredLanding>,
    /// Of the list of our objects, if the region had any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    objects_crc32: Option<u32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    plots: Vec<StoredPlot>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    own_parcel: Option<String>,
}

/// Reads JSON of our own, even after an editor has saved it.
pub(super) fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    let content = text::decode(&text::read_settings_bytes(path)?, None).content;
    let json: serde_json::Value = serde_json::from_str(&content)?;
    ensure!(json["version"] == VERSION, "it is from a newer simterra");
    Ok(serde_json::from_value(json)?)
}

impl Backup {
    /// Reads a backup's record alone.
    pub(super) fn listed(file: &Path) -> Result<Self> {
        let record: Record =
            read_json(&file.with_extension("json")).context("its .json cannot be read")?;
        let corners = record
            .texture_heights
            .map(|corners| corners.map(|[low, high]| TextureHeights::new(low, high)));
        let Record { textures, materials, .. } = record;
        let surface = record.water.zip(corners).map(|(water, corners)| Surface {
            water,
            corners,
            textures,
            materials,
        });
        Ok(Self { file: file.into(), surface, record })
    }

    /// Reads a backup, and checks its terrain against its record.
    pub(crate) fn open(file: &Path) -> Result<Self> {
        let read = || {
            let backup = Self::listed(file)?;
            let is_whole = crc32fast::hash(&fs::read(file)?) == backup.record.crc32;
            ensure!(is_whole, "it has changed since it was saved");
            Ok(backup)
        };
        read().with_context(|| format!("the backup {} cannot be used", quoted(file)))
    }

    fn stem(&self) -> &str {
        self.file.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
    }

    /// As [`now`] gave it.
    pub(crate) fn time(&self) -> String {
        let mut parts = self.stem().split('_');
        let [date, time] = [(); 2].map(|()| parts.next().unwrap_or_default());
        format!("{date} {}", time.replace('-', ":"))
    }

    pub(crate) fn occasion(&self) -> Occasion {
        let name = self.stem().split('_').nth(2);
        let found = Occasion::ALL.into_iter().find(|occasion| Some(occasion.name()) == name);
        found.unwrap_or(Occasion::BeforeLoad)
    }

    pub(crate) fn title(&self) -> Option<&str> {
        self.record.title.as_deref()
    }

    /// Of its terrain.
    pub(crate) fn crc32(&self) -> u32 {
        self.record.crc32
    }

    pub(crate) fn landing(&self) -> Option<Arrival> {
        self.record.landing.map(Into::into)
    }

    /// Those of our plots that the region had.
    pub(crate) fn plots(&self) -> Vec<PlotParcel> {
        self.record.plots.iter().filter_map(StoredPlot::parcel).collect()
    }

    /// The file of the region's own parcel, if plots were about to take all of that.
    pub(crate) fn own_parcel(&self) -> Option<String> {
        self.record.own_parcel.clone()
    }

    pub(crate) fn has_prims(&self) -> bool {
        self.record.objects_crc32.is_some()
    }

    /// Those of our objects that stood in the region.
    pub(crate) fn prims(&self) -> Result<Vec<Prim>> {
        let Some(crc32) = self.record.objects_crc32 else { return Ok(Vec::new()) };
        let file = self.file.with_extension(OBJECTS_ENDING);
        let read = || {
            let json = fs::read(&file)?;
            ensure!(crc32fast::hash(&json) == crc32, "it has changed since it was saved");
            planting::from_json(&json)
        };
        read().with_context(|| {
            format!("the list of plants and rocks {} cannot be used", quoted(&file))
        })
    }

    /// The region that this is of, though it may have been renamed or moved since.
    pub(super) fn region_in<'a>(&self, opensim: &'a Installation) -> Option<&'a LiveRegion> {
        let likeness = |region: &LiveRegion| {
            let has_its_uuid = self.record.uuid.as_deref().zip(region.uuid()).map(|(a, b)| a == b);
            let has_its_name = self.record.region == region.name();
            let has_its_place = self.record.location == region.at().to_string();
            let is_likely = match has_its_uuid {
                Some(has_its_uuid) => has_its_uuid || has_its_name && has_its_place,
                None => has_its_name || has_its_place,
            };
            let is_on = !region.is_turned_off();
            is_likely.then_some((has_its_uuid == Some(true), has_its_name, has_its_place, is_on))
        };
        let likely = opensim.regions.iter().filter(|region| likeness(region).is_some());
        likely.max_by_key(|region| likeness(region))
    }

    /// Whether it holds nothing that an `earlier` one does not.
    fn repeats(&self, earlier: &Self) -> bool {
        let is_alike = |own: Surface, other: Surface| {
            (own.water, own.corners) == (other.water, other.corners) && own.has_textures_of(&other)
        };
        self.record.crc32 == earlier.record.crc32
            && self.surface.is_none_or(|own| {
                earlier.surface.is_some_and(|other| is_alike(own, other))
                    && self.record.objects_crc32 == earlier.record.objects_crc32
                    && self.record.plots == earlier.record.plots
            })
    }
}

/// Every backup in one OpenSim's `folder` whose record can be read, the oldest first.
fn all_in(folder: &Path) -> Vec<Backup> {
    let regions = [matching(folder, "*"), matching(&folder.join(SENT_FOLDER), "*")].concat();
    let files = regions.iter().flat_map(|region| matching(region, "*.r32"));
    let mut all: Vec<Backup> = files.filter_map(|file| Backup::listed(&file).ok()).collect();
    all.sort_by_cached_key(|backup| (backup.record.saved_at, backup.stem().to_owned()));
    all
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

    /// The backup that a `copy` was made from, going by its name and its checksum. It may be of any OpenSim.
    pub(crate) fn original_of(copy: &Path, crc32: u32, all_backups: &Path) -> Option<Backup> {
        let name = copy.file_name()?.to_string_lossy();
        // Every backup's name begins with its year, so most files need no search.
        name.get(..4)?.parse::<u16>().ok()?;
        let all = matching(all_backups, "*").into_iter().flat_map(|folder| all_in(&folder));
        let mut likely =
            all.filter(|backup| backup.record.crc32 == crc32 && name.starts_with(backup.stem()));
        // New regions all have the same land, and an estate's are backed up within one second.
        likely.next().filter(|first| likely.all(|other| other.surface == first.surface))
    }

    /// The name of the folder that a region's new backups go to.
    pub(crate) fn name_for(region: &LiveRegion) -> String {
        format!("{}-{}-{}", plain_name(region.name()), region.at().x(), region.at().y())
    }

    /// The oldest first.
    pub(crate) fn all_of(&self, region: &LiveRegion, opensim: &Installation) -> Vec<Backup> {
        let mut all = all_in(&self.folder);
        all.retain(|backup| {
            backup.region_in(opensim).is_some_and(|owner| std::ptr::eq(owner, region))
        });
        all
    }

    /// Every land that a region has had, the oldest first. A backup of land that is listed already is left out.
    pub(crate) fn list(&self, region: &LiveRegion, opensim: &Installation) -> Vec<Backup> {
        let mut listed: Vec<Backup> = Vec::new();
        for backup in self.all_of(region, opensim) {
            let is_listed = || listed.iter().any(|earlier| backup.repeats(earlier));
            if backup.occasion() == Occasion::Sent || !is_listed() {
                listed.push(backup);
            }
        }
        listed
    }

    /// `None` if another run holds it.
    fn try_lock(&self) -> Result<Option<File>> {
        let path = std::env::temp_dir().join(format!("simterra-{}.lock", self.key));
        let file = File::create_new(&path).or_else(|_| File::open(&path));
        let cannot = || format!("cannot use the lock file {}", quoted(&path));
        let file = file.with_context(cannot)?;
        match FileExt::try_lock(&file) {
            Ok(()) => Ok(Some(file)),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(error).with_context(cannot),
        }
    }

    /// Keeps every other run from changing this OpenSim until the file is dropped, wherever that run keeps its backups.
    pub(crate) fn lock(&self) -> Result<File> {
        for _ in 0..3 {
            match self.try_lock()? {
                Some(file) => return Ok(file),
                None => thread::sleep(WAIT_FOR_A_LOOKER),
            }
        }
        bail!(
            "another simterra is changing this OpenSim's land right now. Wait until it has finished"
        )
    }

    /// Whether some run is changing this OpenSim right now.
    pub(crate) fn is_locked(&self) -> bool {
        matches!(self.try_lock(), Ok(None))
    }

    /// Writes a new backup, and reads it again.
    pub(crate) fn keep(
        &self,
        region: &LiveRegion,
        terrain: &[u8],
        surface: Option<Surface>,
        planting: &Planting,
        occasion: Occasion,
        title: Option<&str>,
    ) -> Result<Backup> {
        let kind = if occasion.is_before_a_change() { "" } else { SENT_FOLDER };
        let folder = self.folder.join(kind).join(Self::name_for(region));
        let stem = format!("{}_{}", now().replace(' ', "_").replace(':', "-"), occasion.name());
        let names = [format!("{stem}.r32")]
            .into_iter()
            .chain((2..).map(|number| format!("{stem}_{number}.r32")));
        let is_free = |file: &PathBuf| !file.exists() && !file.with_extension("json").exists();
        let file = names.map(|name| folder.join(name)).find(is_free).expect("some number is free");
        let objects =
            (!planting.prims.is_empty()).then(|| planting::to_json(&planting.prims)).transpose()?;
        let record = serde_json::to_vec_pretty(&Record {
            version: VERSION,
            region: region.name().into(),
            location: region.at().to_string(),
            crc32: crc32fast::hash(terrain),
            water: surface.map(|surface| surface.water),
            texture_heights: surface
                .map(|surface| surface.corners.map(|corner| [corner.low, corner.range])),
            uuid: region.uuid().map(Into::into),
            saved_at: milliseconds(SystemTime::now()),
            title: title.map(Into::into),
            textures: surface.and_then(|surface| surface.textures),
            materials: surface.and_then(|surface| surface.materials),
            landing: planting.landing.map(Into::into),
            objects_crc32: objects.as_deref().map(crc32fast::hash),
            plots: planting.plots.iter().map(Into::into).collect(),
            own_parcel: planting.own_parcel.clone(),
        })?;
        let _step = crate::base::temporary::whole_step();
        fs::create_dir_all(&folder)
            .and_then(|()| write_new(&file, terrain))
            .and_then(|()| {
                objects
                    .iter()
                    .try_for_each(|json| write_new(&file.with_extension(OBJECTS_ENDING), json))
            })
            .and_then(|()| write_new(&file.with_extension("json"), &record))
            .with_context(|| format!("cannot write a backup in {}", quoted(&folder)))?;
        Backup::open(&file)
    }
}

/// The date and the time on the owner's own clock.
pub(super) fn now() -> String {
    jiff::ZonedDateTime::now().strftime("%Y-%m-%d %H:%M:%S").to_string()
}
