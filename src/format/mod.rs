//! Terrain files. Each format has one module, and row order is decided there and nowhere else.

mod asc;
mod geo;
mod headerless;
mod hgt;
mod input;
mod kind;
mod linden;
mod oar;
mod options;
mod packed;
mod picture;
mod png;
mod r16;
mod r32;
mod samples;
mod sniff;
mod terragen;
mod terrain_file;
mod tiff;
mod voids;

pub use kind::Format;
pub(crate) use linden::RAW_TOP;
pub use linden::RawChannels;
pub(crate) use oar::{write_assets, write_objects, write_parcels};
pub use options::{ByteOrder, HeightUnit, PngDepth, RawMultiplier, ReadOptions, WriteOptions};
pub(crate) use picture::Seeing;
pub(crate) use terrain_file::Dressing;
pub use terrain_file::TerrainFile;

use std::{
    collections::HashSet,
    fs::File,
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
use input::{Input, damaged, ends_too_soon};

/// A `.gz` in a `.zip`.
const MOST_WRAPPINGS: usize = 2;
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

    fn reader(self) -> Reader {
        match self {
            Self::R32 => {
                |input, options| headerless::read(input, Some(headerless::Samples::Float), options)
            }
            Self::LindenRaw => |input, options| {
                headerless::read(
                    input,
                    options.format.map(|_| headerless::Samples::Linden),
                    options,
                )
            },
            Self::R16 => {
                |input, options| headerless::read(input, Some(headerless::Samples::Whole), options)
            }
            Self::Terragen => terragen::read,
            Self::Oar => oar::read,
            Self::Png => png::read,
            Self::Bmp => |input, options| picture::read(input, Self::Bmp, options),
            Self::Gif => |input, options| picture::read(input, Self::Gif, options),
            Self::Jpeg => |input, options| picture::read(input, Self::Jpeg, options),
            Self::WebP => picture::webp::read,
            Self::TerrainRgb | Self::Terrarium => read_coded_picture,
            Self::Grey8 => {
                |input, options| headerless::read(input, Some(headerless::Samples::Grey), options)
            }
            Self::Rgb8 => {
                |input, options| headerless::read(input, Some(headerless::Samples::Rgb), options)
            }
            Self::LindenPlanar => {
                |input, options| headerless::read(input, Some(headerless::Samples::Planar), options)
            }
            Self::Tiff | Self::OpenSimTiff => tiff::read,
            Self::Hgt => hgt::read,
            Self::Asc => asc::read,
        }
    }
}

type Reader = fn(&mut Input, &ReadOptions) -> Result<TerrainFile>;
type Writer = fn(&Heightmap, &WriteOptions, &mut dyn Write) -> Result<Written>;

/// The options name the code, and the content tells the kind of picture.
fn read_coded_picture(input: &mut Input, options: &ReadOptions) -> Result<TerrainFile> {
    use Format::{Bmp, Jpeg, Png, Tiff, WebP};
    match sniff::format_of(input)? {
        kind @ (Png | WebP | Tiff | Bmp | Jpeg) => kind.reader()(input, options),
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

/// Reads a terrain file of any [`Format`], going by its content as well as its name.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<TerrainFile> {
    let path = path.as_ref();
    open(path)
        .and_then(|file| read_source(&file, Some(&file), path, options, MOST_WRAPPINGS))
        .map_err(|error| error.in_file(path))
}

/// Like [`read`], from any source. `name` only helps to tell the format.
pub fn read_from(
    source: impl Read + Seek,
    name: impl AsRef<Path>,
    options: &ReadOptions,
) -> Result<TerrainFile> {
    read_source(source, None, name.as_ref(), options, MOST_WRAPPINGS).map_err(Error::public)
}

/// The names of the regions in an OAR, or of the terrains in a ZIP, in the order of their numbers.
pub(crate) fn regions_in_archive(path: &Path) -> Result<Vec<String>> {
    in_archive(path, oar::region_names).or_else(|_| packed::names_in(BufReader::new(open(path)?)))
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
    let mut input = Input { bytes, length, name: path, file: None };
    if sniff::format_of(&mut input).ok() != Some(Format::Oar) {
        return Err(Error::Unreadable(
            "this is no OpenSim archive, so it holds no builds. Save one with `save oar --noassets`".into(),
        ));
    }
    read(&mut input).map_err(|error| match error {
        Error::Io(error) => damaged(Format::Oar, &error),
        other => other,
    })
}

fn read_source(
    source: impl Read + Seek,
    file: Option<&File>,
    name: &Path,
    options: &ReadOptions,
    wrappings: usize,
) -> Result<TerrainFile> {
    let mut bytes = BufReader::with_capacity(1 << 16, source);
    let length = bytes.seek(io::SeekFrom::End(0))?;
    bytes.rewind()?;
    if length == 0 {
        return Err(Error::CutOff("it is empty. Save or download it again".into()));
    }
    let mut input = Input { bytes: &mut bytes, length, name, file };
    if wrappings > 0
        && !options.by_first_rules
        && let Some(inside) = packed::unpack(&mut input, options.region.as_deref())?
    {
        let options = ReadOptions {
            region: options.region.clone().filter(|_| !inside.was_picked),
            ..options.clone()
        };
        let mut file = read_source(inside.bytes, None, &inside.name, &options, wrappings - 1)?;
        let name = inside.name.file_name().unwrap_or_default().to_string_lossy();
        file.typed_notes.insert(0, note!("Unpacked {name:?} from it."));
        return Ok(TerrainFile { notes: texts(&file.typed_notes), ..file });
    }
    let format = options.format.map_or_else(|| sniff::format_of(&mut input), Ok)?;
    let mut file = format.reader()(&mut input, options).map_err(|error| match error {
        Error::Io(error) => damaged(format, &error),
        other => other,
    })?;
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
        (
            options.region.is_some() && file.format != Format::Oar,
            "--region has no effect, as the file holds only one terrain.",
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
