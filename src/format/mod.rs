//! Terrain files. Each format has one module, and row order is decided there and nowhere else.

mod asc;
mod bil;
mod bt;
mod companions;
mod exr;
mod file_set;
mod geo;
mod headerless;
mod hf2;
mod hgt;
mod input;
mod kind;
mod linden;
mod numbers;
mod oar;
mod options;
mod packed;
mod picture;
mod png;
mod r16;
mod r32;
mod samples;
mod sniff;
mod survey;
mod terragen;
mod terrain_file;
mod tiff;
mod usgs_dem;
mod voids;
mod xyz;

pub(crate) use file_set::{files_read_for, terrains_in_folder};
pub use kind::Format;
pub(crate) use linden::RAW_TOP;
pub use linden::RawChannels;
pub(crate) use oar::{write_assets, write_objects, write_parcels};
pub(crate) use options::Rules;
pub use options::{ByteOrder, HeightUnit, PngDepth, RawMultiplier, ReadOptions, WriteOptions};
pub(crate) use picture::Seeing;
pub(crate) use terrain_file::Dressing;
pub use terrain_file::TerrainFile;
#[cfg(feature = "studio")]
pub(crate) use {companions::is_a_companion, file_set::may_be_a_tile};

use std::{
    collections::HashSet,
    io::{self, BufReader, Read, Seek, Write},
    path::Path,
};

use crate::{
    Error, Heightmap, Result,
    base::{
        error::open,
        note::{Note, texts},
    },
    opensim::{Asset, BuiltRegion, Prim},
};
use companions::Companions;
use input::{Input, damaged, ends_too_soon};
use packed::MOST_WRAPPINGS;
use survey::{Decoded, Placement, mosaic::Mosaic};

const WRITABLE: &str = ".r32, .f32, .raw, .png, .ter, .r16 or .oar";

impl Format {
    /// The format to write to `path`. Refuses an extension that names none that can be written.
    pub fn for_output(path: &Path) -> Result<Self> {
        Self::of_path(path)
            .filter(|format| format.writer().is_some())
            .ok_or_else(|| cannot_write().in_file(path))
    }

    fn writer(self) -> Option<Writer> {
        match self {
            Self::R32 => Some(r32::write),
            Self::LindenRaw => Some(linden::write),
            Self::R16 => Some(r16::write),
            Self::Terragen => Some(terragen::write),
            Self::Oar => Some(oar::write),
            Self::Png => Some(png::write),
            _ => None,
        }
    }

    fn decode(self, input: &mut Input, options: &ReadOptions) -> Result<Decoded> {
        use headerless::Samples;
        let mut bare = |samples| headerless::read(input, samples, options);
        let file = match self {
            Self::R32 => bare(Some(Samples::Float)),
            Self::LindenRaw => bare(options.format.map(|_| Samples::Linden)),
            Self::R16 => bare(Some(Samples::Whole)),
            Self::Grey8 => bare(Some(Samples::Grey)),
            Self::Rgb8 => bare(Some(Samples::Rgb)),
            Self::LindenPlanar => bare(Some(Samples::Planar)),
            Self::Terragen => terragen::read(input, options),
            Self::Oar => oar::read(input, options),
            Self::Png => png::read(input, options),
            Self::Bmp | Self::Gif | Self::Jpeg => picture::read(input, self, options),
            Self::WebP => picture::webp::read(input, options),
            Self::Exr => exr::read(input),
            Self::TerrainRgb | Self::Terrarium => return read_coded_picture(input, options),
            Self::Tiff | Self::OpenSimTiff => return tiff::read(input, options),
            Self::Bil => return bil::read(input, options),
            Self::Hgt => return hgt::read(input, options).map(Decoded::Survey),
            Self::Asc => return asc::read(input, options).map(Decoded::Survey),
            Self::Hf2 => return hf2::read(input).map(Decoded::Survey),
            Self::Bt => return bt::read(input).map(Decoded::Survey),
            Self::Xyz => return xyz::read(input).map(Decoded::Survey),
            Self::UsgsDem => return usgs_dem::read(input).map(Decoded::Survey),
        };
        file.map(Decoded::from)
    }

    /// Where a file lies on its map, without reading its heights.
    fn placement(self, input: &mut Input) -> Result<Option<Placement>> {
        match self {
            Self::Tiff => tiff::placement(input),
            Self::Hgt => hgt::placement(input),
            Self::Asc => asc::placement(input),
            Self::Bil => bil::placement(input),
            Self::Hf2 => hf2::placement(input),
            Self::Bt => bt::placement(input).map(Some),
            Self::Xyz => xyz::placement(input).map(Some),
            Self::UsgsDem => usgs_dem::placement(input).map(Some),
            _ => Ok(None),
        }
    }

    /// A failure to read, as a fault of a file of this format.
    fn word(self, error: Error) -> Error {
        match error {
            Error::Io(error) => damaged(self, &error),
            other => other,
        }
    }
}

type Writer = fn(&Heightmap, &WriteOptions, &mut dyn Write) -> Result<Written>;

/// The options name the code, and the content tells the kind of picture.
fn read_coded_picture(input: &mut Input, options: &ReadOptions) -> Result<Decoded> {
    use Format::{Bmp, Jpeg, Png, Tiff, WebP};
    match sniff::format_of(input, options.rules)? {
        kind @ (Png | WebP | Tiff | Bmp | Jpeg) => kind.decode(input, options),
        _ => Err(Error::Unreadable(
            "elevation is packed into the colours of a PNG or a WebP, and this is neither".into(),
        )),
    }
}

fn cannot_write() -> Error {
    Error::Mismatch(format!(
        "simterra cannot write terrain in this format. End the name with {WRITABLE}"
    ))
}

/// What the user should know about a file that was written.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Written {
    /// Sentences for the user.
    pub notes: Vec<String>,
    /// The heights for `terrain rescale`, if OpenSim will load the file at others.
    pub rescale: Option<(f32, f32)>,
    pub(crate) typed_notes: Vec<Note>,
}

impl Written {
    fn new(typed_notes: Vec<Note>, rescale: Option<(f32, f32)>) -> Self {
        Self { notes: texts(&typed_notes), rescale, typed_notes }
    }
}

/// Reads a terrain file of any [`Format`], going by its content as well as its name. A `.hdr` or a `.prj` beside
/// it is read too. The neighbouring tiles in a folder or a ZIP are joined into one ground.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<TerrainFile> {
    let path = path.as_ref();
    let read = || match &file_set::tiles(path, options)?[..] {
        [only] => {
            on_disk(only, options.rules, |input| packed::read(input, options, MOST_WRAPPINGS))
        }
        tiles => {
            let each_tile = &mut |visit: &mut dyn FnMut(&mut Input) -> _| {
                tiles.iter().try_for_each(|tile| {
                    open(tile).map_err(|error| error.in_file(tile))?;
                    on_disk(tile, options.rules, |input| {
                        packed::each_tile(input, MOST_WRAPPINGS, visit)
                    })
                })
            };
            Mosaic::plan(each_tile, options)?.read(each_tile, options)
        }
    };
    read().and_then(|file| finish(file, options)).map_err(|error| error.in_file(path))
}

/// Like [`read`], from any source. `name` only helps to tell the format.
pub fn read_from(
    source: impl Read + Seek,
    name: impl AsRef<Path>,
    options: &ReadOptions,
) -> Result<TerrainFile> {
    let read = |input: &mut Input| packed::read(input, options, MOST_WRAPPINGS);
    let file = Input::over(source, None, name.as_ref(), &Companions::default(), read);
    file.and_then(|file| finish(file, options)).map_err(Error::public)
}

fn on_disk<T>(path: &Path, rules: Rules, read: impl FnOnce(&mut Input) -> Result<T>) -> Result<T> {
    let file = open(path)?;
    let beside =
        if rules == Rules::Third { Companions::on_disk(path)? } else { Companions::default() };
    Input::over(&file, Some(&file), path, &beside, read)
}

/// The names of the regions in an OAR, or of the terrains in a ZIP, in the order of their numbers.
pub(crate) fn regions_in_archive(path: &Path) -> Result<Vec<String>> {
    in_archive(path, oar::region_names).or_else(|_| packed::names_in(open(path)?))
}

/// Why the tiles in a ZIP are not joined, if it holds several.
pub(crate) fn why_unjoined(path: &Path) -> Option<Note> {
    let tiles = packed::names_in(open(path).ok()?)
        .ok()?
        .into_iter()
        .filter(|name| file_set::may_be_a_tile(name.as_ref()));
    let each_tile = &mut |visit: &mut dyn FnMut(&mut Input) -> _| {
        on_disk(path, Rules::default(), |input| packed::each_tile(input, MOST_WRAPPINGS, visit))
    };
    (tiles.count() > 1)
        .then(|| Mosaic::plan(each_tile, &ReadOptions::default()).err())?
        .map(|cause| cause.note())
}

/// Whether a file's content is an OAR, whatever its name.
pub(crate) fn is_an_archive(path: &Path) -> bool {
    in_archive(path, |_| Ok(())).is_ok()
}

/// A region's name, and the 256 m squares east and north from its archive's corner, if that tells those.
pub(crate) type PlaceInArchive = (String, Option<(u32, u32)>);

pub(crate) fn places_in_archive(path: &Path) -> Result<Vec<PlaceInArchive>> {
    in_archive(path, oar::region_places).map_err(|error| error.in_file(path))
}

/// A region of an OAR with its builds. `region` is as in [`ReadOptions`].
pub(crate) fn read_built_region(path: &Path, region: Option<&str>) -> Result<BuiltRegion> {
    in_archive(path, |input| oar::read_built_region(input, region))
        .map_err(|error| error.in_file(path))
}

/// The meshes of those `prims` that were made for the land in an archive of ours.
pub(crate) fn read_meshes(path: &Path, prims: &[Prim]) -> Result<Vec<Asset>> {
    let sheets = prims.iter().filter(|prim| prim.is_a_sheet());
    let wanted: HashSet<_> = sheets.filter_map(|prim| prim.assets().next()).collect();
    if wanted.is_empty() {
        return Ok(Vec::new());
    }
    in_archive(path, |input| oar::read_meshes(input, wanted)).map_err(|error| error.in_file(path))
}

/// Writes a region's `own` archive again, with the objects of `others` that stand on its `size` metres. Each of
/// those comes with the metres east and north from its corner to the region's.
pub(crate) fn gather_objects(
    own: &Path,
    size: usize,
    others: &[(&Path, [f32; 2])],
    out: impl Write,
) -> Result<()> {
    let mut archive = in_archive(own, |input| oar::GatheredArchive::copy_of(input, out))?;
    for &(other, offset) in others {
        in_archive(other, |input| archive.add_objects(input, offset, size as f32))?;
    }
    archive.finish()
}

fn in_archive<T>(path: &Path, read: impl FnOnce(&mut Input) -> Result<T>) -> Result<T> {
    let file = open(path)?;
    let length = file.metadata()?.len();
    let bytes = &mut BufReader::with_capacity(1 << 16, file);
    let mut input = Input { bytes, length, name: path, file: None, beside: &Companions::default() };
    if sniff::format_of(&mut input, Rules::default()).ok() != Some(Format::Oar) {
        return Err(Error::Unreadable(
            "this is no OpenSim archive, so it holds no builds. Save one with `save oar --noassets`".into(),
        ));
    }
    read(&mut input).map_err(|error| Format::Oar.word(error))
}

fn format_of(input: &mut Input, options: &ReadOptions) -> Result<Format> {
    options.format.map_or_else(|| sniff::format_of(input, options.rules), Ok)
}

fn decode(input: &mut Input, options: &ReadOptions) -> Result<Decoded> {
    let format = format_of(input, options)?;
    format.decode(input, options).map_err(|error| format.word(error))
}

fn placement_of(input: &mut Input, options: &ReadOptions) -> Result<Option<(Format, Placement)>> {
    let format = format_of(input, options)?;
    Ok(Some(format).zip(format.placement(input).map_err(|error| format.word(error))?))
}

/// Reads a file that is not packed.
fn read_bare(input: &mut Input, options: &ReadOptions) -> Result<TerrainFile> {
    let mut file = match decode(input, options)? {
        Decoded::Survey(survey) => survey.into_terrain(options)?,
        Decoded::Terrain(file) => *file,
    };
    if input.beside.header.is_some() && options.format.is_some() && file.format != Format::Bil {
        file.typed_notes.push(
            note!("The .hdr beside the file was not used, so the land may be mirrored or keep its holes")
                + by_flag!("; --in-format bil reads the file by its header."),
        );
    }
    if options.region.is_some() && file.format != Format::Oar {
        let idle = by_flag!("--region has no effect, as the file holds only one terrain.");
        file.typed_notes.push(idle.into());
    }
    Ok(file)
}

/// Applies the options that hold for every format.
fn finish(mut file: TerrainFile, options: &ReadOptions) -> Result<TerrainFile> {
    file.origin.rules = options.rules;
    if let Some(span) = options.range.filter(|_| !file.origin.spanned) {
        let (low, high) = file.heightmap.extremes();
        if low < -0.01 || high > 1.01 {
            let problem = note!(
                "is for images, 16-bit files and heights stored as 0..1, but this file holds metres ({low}..{high})"
            ) + by_flag!(". To change those, use `convert --fit`");
            return Err(Error::setting("in_range", problem));
        }
        file.heightmap =
            Heightmap::new(crate::base::grid::map(file.heightmap.heights(), |share| {
                span.at(share)
            }))?;
    }
    if let Some(unit) = options.unit.filter(|_| !file.origin.has_its_unit) {
        let metres = |height| (f64::from(height) * unit.in_metres()) as f32;
        file.heightmap = Heightmap::new(crate::base::grid::map(file.heightmap.heights(), metres))?;
    }
    file.typed_notes.extend(idle_options(&file, options));
    Ok(TerrainFile { notes: texts(&file.typed_notes), ..file })
}

/// Tells of each answer to a question that the file did not ask.
fn idle_options(file: &TerrainFile, options: &ReadOptions) -> Vec<Note> {
    let flags = [
        (
            options.size.is_some() && !file.format.is_headerless(),
            "--in-size has no effect, as the file records its own size.",
        ),
        (
            options.byte_order.is_some() && file.origin.byte_order.is_none(),
            "--byte-order has no effect on this format.",
        ),
    ];
    flags
        .into_iter()
        .filter(|(is_idle, _)| *is_idle)
        .map(|(_, note)| by_flag!("{note}").into())
        .collect()
}

/// Writes a terrain. Heights that the format cannot hold are an error, and are never clipped.
pub fn write(
    terrain: &Heightmap,
    format: Format,
    options: &WriteOptions,
    out: impl Write,
) -> Result<Written> {
    write_curably(terrain, format, options, out).map_err(Error::public)
}

/// Like [`write`], but its errors keep their cures as data.
pub(crate) fn write_curably(
    terrain: &Heightmap,
    format: Format,
    options: &WriteOptions,
    out: impl Write,
) -> Result<Written> {
    let mut out = io::BufWriter::with_capacity(1 << 18, out);
    let written = format.writer().ok_or_else(cannot_write)?(terrain, options, &mut out)?;
    out.flush()?;
    Ok(written)
}
