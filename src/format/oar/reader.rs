//! Finding a region's terrain in an archive. Nothing is extracted to disk.

use std::{
    collections::HashMap,
    io::{self, Read},
};

use flate2::bufread::MultiGzDecoder;
use uuid::Uuid;

use crate::{
    Error, MAX_SIDE, Result,
    base::{grid, text},
    format::{ByteOrder, Dressing, Format, Input, ReadOptions, TerrainFile, ends_too_soon, r32},
    heightmap::{MAX_BYTES, check_size},
    opensim::{CORNER_NAMES, Corners, MAX_REGION, TextureHeights},
};

/// Everything in an archive, with its objects and textures.
const MAX_UNPACKED: u64 = 4 << 30;
/// The first terrain is kept as it passes, if it is no larger than a region's. That spares most archives a second pass.
const MAX_TERRAIN_IN_PASSING: u64 = 4 * (MAX_REGION * MAX_REGION) as u64;
/// The manifest, the settings and the names of the terrains, together.
const MAX_KEPT: u64 = 16 << 20;

/// Calls `visit` with the path, length and content of each entry.
pub(super) fn walk(
    input: &mut Input,
    mut visit: impl FnMut(String, u64, &mut dyn Read) -> Result<()>,
) -> Result<()> {
    input.bytes.rewind()?;
    let too_large = || {
        Error::TooLarge("the archive unpacks to more than the limit of 4 GB. Save it again with `save oar --noassets`".into())
    };
    let mut archive = tar::Archive::new(MultiGzDecoder::new(&mut *input.bytes).take(MAX_UNPACKED));
    let mut long_name = None;
    // Raw entries, because the tar crate would read a long name of any length into memory.
    for entry in archive.entries()?.raw(true) {
        let mut entry = entry?;
        if entry.raw_file_position().saturating_add(entry.size()) > MAX_UNPACKED {
            return Err(too_large());
        }
        if entry.header().entry_type().is_gnu_longname() {
            let mut name = Vec::new();
            entry.by_ref().take(4096).read_to_end(&mut name)?;
            long_name = Some(name);
            continue;
        }
        let name = long_name.take().unwrap_or_else(|| entry.path_bytes().into_owned());
        let path = String::from_utf8_lossy(&name)
            .trim_end_matches('\0')
            .trim_start_matches("./")
            .replace('\\', "/");
        if entry.header().entry_type().is_file() {
            visit(path, entry.size(), &mut entry)?;
        }
    }
    // The checksum of the whole archive is at its very end.
    let mut rest = archive.into_inner();
    io::copy(&mut rest, &mut io::sink())?;
    if rest.limit() == 0 { Err(too_large()) } else { Ok(()) }
}

/// Splits `FOLDER/kind/NAME.extension` into the folder, which is empty in an archive of one region, and the name.
/// OpenSim puts the names of regions and objects into the path as they are, so both may hold a `/`.
pub(super) fn split<'a>(path: &'a str, kind: &str, extension: &str) -> Option<(&'a str, &'a str)> {
    const KINDS: [&str; 5] = ["terrains", "settings", "objects", "landdata", "assets"];
    let (stem, _) =
        path.rsplit_once('.').filter(|(_, ending)| ending.eq_ignore_ascii_case(extension))?;
    let starts = [0].into_iter().chain(stem.match_indices('/').map(|(at, _)| at + 1));
    let mut parts = starts.filter_map(|at| Some((at, stem[at..].split_once('/')?)));
    let (at, (found, name)) = parts.find(|(_, (part, _))| KINDS.contains(part))?;
    (found == kind).then(|| (stem[..at].trim_end_matches('/'), name))
}

struct Region {
    path: String,
    folder: String,
    name: String,
    length: u64,
}

/// What an archive holds, short of its objects and assets.
#[derive(Default)]
pub(super) struct Contents {
    manifest: String,
    regions: Vec<Region>,
    settings_by_folder: HashMap<String, String>,
    objects_by_folder: HashMap<String, usize>,
    first_terrain: Option<Vec<u8>>,
    kept: u64,
}

impl Contents {
    pub(super) fn note(&mut self, path: &str, length: u64, entry: &mut dyn Read) -> Result<()> {
        let terrain = split(path, "terrains", "r32");
        let settings = split(path, "settings", "xml");
        let objects = split(path, "objects", "xml").map(|(folder, _)| folder);
        if let Some(count) = objects.and_then(|folder| self.objects_by_folder.get_mut(folder)) {
            *count += 1;
            return Ok(());
        }
        let is_text = settings.is_some() || path == "archive.xml";
        if !is_text && terrain.is_none() && objects.is_none() {
            return Ok(());
        }
        self.kept += path.len() as u64 + if is_text { length } else { 512 };
        if self.kept > MAX_KEPT || (terrain.is_some() && length > MAX_BYTES) {
            return Err(Error::TooLarge(format!(
                "{path:?} in the archive is too large: the limit is {MAX_SIDE} samples a side, and 16 MB of settings"
            )));
        }
        let mut bytes = Vec::new();
        if let Some(folder) = objects {
            self.objects_by_folder.insert(folder.into(), 1);
        } else if let Some((folder, name)) = terrain {
            if self.regions.is_empty() && length <= MAX_TERRAIN_IN_PASSING {
                entry.read_to_end(&mut bytes)?;
                self.first_terrain = Some(bytes);
            }
            let at = self.regions.partition_point(|region| region.path.as_str() <= path);
            self.regions.insert(
                at,
                Region { folder: folder.into(), name: name.into(), length, path: path.into() },
            );
        } else {
            entry.read_to_end(&mut bytes)?;
            // OpenSim declares UTF-16 and writes UTF-8, so the bytes decide.
            let xml = text::decode(&bytes, None).content;
            match settings {
                Some((folder, _)) => drop(self.settings_by_folder.insert(folder.into(), xml)),
                None => self.manifest = xml,
            }
        }
        Ok(())
    }

    /// The terrain of the `wanted` region, and that region's folder.
    pub(super) fn into_terrain(
        self,
        input: &mut Input,
        wanted: Option<&str>,
    ) -> Result<(TerrainFile, String)> {
        let region = choose(&self.regions, wanted)?;
        let declared = declared_size(&self.manifest, &region.folder);
        declared.map_or(Ok(()), |(width, height)| check_size(width, height))?;
        let side = (region.length / 4).isqrt() as usize;
        let fits = |&(width, height): &(usize, usize)| 4 * (width * height) as u64 == region.length;
        let size = declared
            .filter(fits)
            .or(Some((side, side)).filter(fits))
            .ok_or_else(|| ends_too_soon(Format::Oar))?;
        check_size(size.0, size.1)?;
        let mut values: Vec<f32> = grid::zeroed(size.0 * size.1);
        let mut fill = |from: &mut dyn Read| from.read_exact(bytemuck::cast_slice_mut(&mut values));
        match self.first_terrain.filter(|_| self.regions.len() == 1) {
            Some(bytes) => fill(&mut &bytes[..])?,
            None => walk(
                input,
                |path, _, entry| if path == region.path { Ok(fill(entry)?) } else { Ok(()) },
            )?,
        }
        let settings = self.settings_by_folder.get(&region.folder);
        let settings = settings.and_then(|xml| roxmltree::Document::parse(xml).ok());
        let mut file = TerrainFile {
            format: Format::Oar,
            water: settings.as_ref().and_then(|settings| metres(settings, "WaterHeight")),
            corners: settings.as_ref().and_then(corners),
            ..r32::decode(values, size, ByteOrder::Little, 0)?
        };
        file.objects = Some(self.objects_by_folder.get(&region.folder).copied().unwrap_or(0));
        file.origin.megaregion = declared.filter(|&(east, north)| east > size.0 || north > size.1);
        file.origin.region_name = Some(region.name.clone());
        let manifest = roxmltree::Document::parse(&self.manifest).ok();
        let in_manifest = |tag| text_of(manifest.as_ref()?.root(), tag);
        file.origin.region_uuid = in_manifest("id").map(str::to_lowercase);

        let dressing = in_manifest(super::NO_CLIMATE_TAG)
            .map_or(Dressing::WithAClimate, |_| Dressing::LaidOut);
        file.origin.dressing = in_manifest(super::DRESSED_TAG).map(|_| dressing);
        let id = |tag: &str| text_of(settings.as_ref()?.root(), tag)?.parse::<Uuid>().ok();
        [file.origin.textures, file.origin.materials] = ["Texture", "PBR"].map(|kind| {
            let slots = (1..=4).map(|number| id(&format!("{kind}{number}")));
            slots.collect::<Option<Vec<_>>>()?.try_into().ok()
        });
        file.origin.telehub = id("TelehubObject").filter(|id| !id.is_nil());
        Ok((file, region.folder.clone()))
    }
}

fn list(input: &mut Input) -> Result<Contents> {
    let mut contents = Contents::default();
    walk(input, |path, length, entry| contents.note(&path, length, entry))?;
    Ok(contents)
}

/// In the order in which they are numbered.
pub(in crate::format) fn region_names(input: &mut Input) -> Result<Vec<String>> {
    Ok(list(input)?.regions.into_iter().map(|region| region.name).collect())
}

/// OpenSim names each region's folder `X_Y_NAME`, and counts from 1.
pub(in crate::format) fn region_places(
    input: &mut Input,
) -> Result<Vec<crate::format::PlaceInArchive>> {
    let place = |folder: &str| {
        let mut numbers = folder.strip_prefix("regions/")?.split('_');
        let mut next = || numbers.next()?.parse::<u32>().ok()?.checked_sub(1);
        next().zip(next())
    };
    Ok(list(input)?.regions.into_iter().map(|each| (each.name, place(&each.folder))).collect())
}

fn choose<'a>(regions: &'a [Region], wanted: Option<&str>) -> Result<&'a Region> {
    let listing = || {
        regions
            .iter()
            .zip(1..)
            .map(|(region, number)| format!("{number} {:?}", region.name))
            .collect::<Vec<_>>()
            .join(", ")
    };
    match (regions, wanted) {
        ([], _) => {
            Err(Error::Unreadable("this archive holds no terrain as OpenSim keeps it. Save one with `save oar`, or if it is a download, unpack it first".into()))
        }
        ([only], None) => Ok(only),
        (_, None) => Err(Error::curable(Error::Ambiguous, note!("this archive holds {} regions: {}",
            regions.len(),
            listing()) + by_flag!(". Pick one with --region NAME, or by its number"))),
        (_, Some(wanted)) => {
            let named: Vec<&Region> = regions
                .iter()
                .filter(|region| region.name.to_lowercase() == wanted.to_lowercase())
                .collect();
            let numbered = || regions.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let found = if let [only] = named[..] { Some(only) } else { numbered() };
            found.ok_or_else(|| {
                Error::setting(
                    "region",
                    format!(
                        "{wanted:?} does not name one region of this archive. It holds: {}",
                        listing()
                    ),
                )
            })
        }
    }
}

pub(super) fn text_of<'a>(within: roxmltree::Node<'a, '_>, tag: &str) -> Option<&'a str> {
    within.descendants().find(|node| node.has_tag_name(tag))?.text().map(str::trim)
}

fn declared_size(manifest: &str, folder: &str) -> Option<(usize, usize)> {
    let manifest = roxmltree::Document::parse(manifest).ok()?;
    let own_entry = manifest.descendants().find(|node| {
        node.has_tag_name("region") && text_of(*node, "dir") == folder.strip_prefix("regions/")
    });
    let (width, height) =
        text_of(own_entry.unwrap_or(manifest.root()), "size_in_meters")?.split_once(',')?;
    width.trim().parse().ok().zip(height.trim().parse().ok())
}

fn metres(settings: &roxmltree::Document, tag: &str) -> Option<f32> {
    let number = text_of(settings.root(), tag)?.replace(',', ".").parse().ok();
    number.filter(|metres: &f32| metres.is_finite())
}

fn corners(settings: &roxmltree::Document) -> Option<Corners> {
    let corner = |name| {
        let [low, high] =
            ["Low", "High"].map(|end| metres(settings, &format!("Elevation{end}{name}")));
        Some(TextureHeights::new(low?, high?))
    };
    CORNER_NAMES.into_iter().map(corner).collect::<Option<Vec<_>>>()?.try_into().ok()
}

pub(in crate::format) fn read(input: &mut Input, options: &ReadOptions) -> Result<TerrainFile> {
    Ok(list(input)?.into_terrain(input, options.region.as_deref())?.0)
}
