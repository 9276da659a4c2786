//! A region's ground, water and builds, from one pass over its archive. Assets only stream by.

use std::{collections::HashMap, io::Read};

use rayon::prelude::*;

use super::{
    objects::{self, LARGEST_OBJECT},
    reader::{Contents, split, walk},
};
use crate::{
    Error, Result,
    format::Input,
    opensim::{Build, BuiltRegion, DEFAULT_WATER, MAX_REGION, is_region_size},
};

/// Ten times what the busiest regions hold.
const MOST_PARTS: usize = 500_000;
/// Objects are parsed together once this many bytes of them wait.
const BATCH_BYTES: usize = 2 << 20;

struct Unparsed {
    folder: String,
    name: String,
    bytes: Vec<u8>,
}

/// The objects of every region in the archive, by folder: the manifest may come after them.
#[derive(Default)]
struct Objects {
    waiting: Vec<Unparsed>,
    waiting_bytes: usize,
    read: HashMap<String, (Vec<Build>, Vec<String>)>,
    parts: usize,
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

    fn parse_waiting(&mut self) -> Result<()> {
        let parsed: Vec<_> = self
            .waiting
            .par_iter()
            .map(|object| objects::parse(&object.bytes, &object.name))
            .collect();
        for (Unparsed { folder, name, .. }, build) in self.waiting.drain(..).zip(parsed) {
            self.parts += build.as_ref().map_or(1, |build| build.parts.len());
            let (builds, damaged) = self.read.entry(folder).or_default();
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
        None => contents.note(&path, length, entry),
    })?;
    objects.parse_waiting()?;
    let (file, folder) = contents.into_terrain(input, region)?;
    let (width, height) = (file.heightmap.width(), file.heightmap.height());
    if !is_region_size(width, height) {
        return Err(Error::Mismatch(format!(
            "its terrain is {width} x {height} m, and a region is square, a multiple of 256 m and at most {MAX_REGION}"
        )));
    }
    let (builds, damaged) = objects.read.remove(&folder).unwrap_or_default();
    Ok(BuiltRegion {
        ground: file.heightmap,
        water: file.water.unwrap_or(DEFAULT_WATER),
        builds,
        damaged,
    })
}
