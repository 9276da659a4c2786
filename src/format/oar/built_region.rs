//! A region's ground, water, builds and parcels, from one pass over its archive. Assets only stream by.

use std::{
    collections::{HashMap, HashSet},
    io::Read,
};

use rayon::prelude::*;
use uuid::Uuid;

use super::{
    objects::{self, LARGEST_OBJECT},
    parcels::{self, LARGEST_PARCEL},
    prims,
    reader::{Contents, split, walk},
};
use crate::{
    Error, Result,
    format::Input,
    opensim::{Build, BuiltRegion, DEFAULT_WATER, MAX_REGION, Parcel, Prim, is_region_size},
};

/// Ten times what the busiest regions hold.
const MOST_PARTS: usize = 500_000;
/// Objects are parsed together once this many bytes of them wait.
const BATCH_BYTES: usize = 2 << 20;
/// Parcels beyond this many bytes are left unread.
const MOST_PARCEL_BYTES: usize = 64 << 20;

struct Unparsed {
    folder: String,
    name: String,
    bytes: Vec<u8>,
}

#[derive(Default)]
struct Found {
    builds: Vec<Build>,
    /// Each is a build too, until the telehub is known.
    ours: Vec<(Uuid, Prim)>,
    damaged: Vec<String>,
    parcels: Vec<Option<Parcel>>,
}

/// The objects of every region in the archive, by folder: the manifest may come after them.
#[derive(Default)]
struct Objects {
    waiting: Vec<Unparsed>,
    waiting_bytes: usize,
    read: HashMap<String, Found>,
    parts: usize,
    parcel_bytes: usize,
}

impl Objects {
    fn add(&mut self, folder: &str, name: &str, length: u64, entry: &mut dyn Read) -> Result<()> {
        let mut bytes = Vec::new();
        if length <= LARGEST_OBJECT {
            bytes.reserve((length as usize).min(BATCH_BYTES));
            entry.read_to_end(&mut bytes)?;
        }
        self.waiting_bytes += bytes.len() + 512;
        self.waiting.push(Unparsed {
            folder: folder.into(),
            name: name.chars().take(120).collect(),
            bytes,
        });
        if self.waiting_bytes < BATCH_BYTES { Ok(()) } else { self.parse_waiting() }
    }

    fn add_parcel(&mut self, folder: &str, entry: &mut dyn Read) -> Result<()> {
        let mut bytes = Vec::new();
        entry.take(LARGEST_PARCEL).read_to_end(&mut bytes)?;
        let parcel =
            (self.parcel_bytes < MOST_PARCEL_BYTES).then(|| parcels::parse(&bytes)).flatten();
        // Our plots keep little, and a large region's many must all be read.
        let kept = |parcel: &Parcel| {
            parcel.xml.len() + size_of_val(&parcel.squares.0[..]) + bytes.len() / 16
        };
        self.parcel_bytes += parcel.as_ref().map_or(bytes.len(), kept) + 512;
        let parcels = &mut self.read.entry(folder.into()).or_default().parcels;
        // One that is unread is enough to say that there is more.
        if parcel.is_some() || !matches!(parcels.last(), Some(None)) {
            parcels.push(parcel);
        }
        Ok(())
    }

    fn parse_waiting(&mut self) -> Result<()> {
        let parsed: Vec<_> = self
            .waiting
            .par_iter()
            .map(|Unparsed { bytes, name, .. }| {
                (objects::parse(bytes, name), str::from_utf8(bytes).ok().and_then(prims::recognise))
            })
            .collect();
        for (Unparsed { folder, name, .. }, (build, our_own)) in self.waiting.drain(..).zip(parsed)
        {
            self.parts += build.as_ref().map_or(1, |build| build.parts.len());
            let Found { builds, ours, damaged, .. } = self.read.entry(folder).or_default();
            ours.extend(our_own);
            match build {
                Some(build) => builds.push(build),
                None => damaged.push(name),
            }
        }
        self.waiting_bytes = 0;
        if self.parts > MOST_PARTS {
            return Err(Error::TooLarge(format!(
                "this archive holds more than the limit of {MOST_PARTS} parts. Save one region alone"
            )));
        }
        Ok(())
    }
}

pub(in crate::format) fn read(input: &mut Input, region: Option<&str>) -> Result<BuiltRegion> {
    let (mut contents, mut objects) = (Contents::default(), Objects::default());
    walk(input, |path, length, entry| match split(&path, "objects", "xml") {
        Some((folder, name)) => objects.add(folder, name, length, entry),
        None => match split(&path, "landdata", "xml") {
            Some((folder, _)) => objects.add_parcel(folder, entry),
            None => contents.note(&path, length, entry),
        },
    })?;
    objects.parse_waiting()?;
    let (file, folder) = contents.into_terrain(input, region)?;
    let (width, height) = (file.heightmap.width(), file.heightmap.height());
    if !is_region_size(width, height) {
        return Err(Error::Mismatch(format!(
            "its terrain is {width} x {height} m, and a region is square, a multiple of 256 m and at most {MAX_REGION}"
        )));
    }
    let Found { mut builds, mut ours, damaged, parcels } =
        objects.read.remove(&folder).unwrap_or_default();
    ours.retain(|(id, _)| Some(*id) != file.origin.telehub);
    let our_ids: HashSet<Uuid> = ours.iter().map(|(id, _)| *id).collect();
    builds.retain(|build| !build.id.parse().is_ok_and(|id| our_ids.contains(&id)));
    Ok(BuiltRegion {
        megaregion: file.megaregion_note(),
        textures: file.origin.textures.zip(file.corners),
        ground: file.heightmap,
        water: file.water.unwrap_or(DEFAULT_WATER),
        builds,
        damaged,
        ours,
        parcels,
        has_a_telehub: file.origin.telehub.is_some(),
    })
}
