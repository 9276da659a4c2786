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
mod picture;
mod png;
mod r16;
mod r32;
mod samples;
mod sniff;
mod terragen;
mod terrain_file;
mod tiff;

pub use kind::Format;
pub(crate) use linden::RAW_TOP;
pub use linden::RawChannels;
pub(crate) use oar::{Build, BuiltRegion, Part};
pub use options::{ByteOrder, PngDepth, RawMultiplier, ReadOptions, WriteOptions};
pub use terrain_file::TerrainFile;

use std::{
    fs::File,
    io::{self, BufReader, Read, Seek, Write},
    path::Path,
};

use crate::{Error, Heightmap, Result, error::open};
use input::{Input, damaged, ends_too_soon};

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
            Self::Bmp | Self::Gif | Self::Jpeg | Self::Tiff | Self::Hgt | Self::Asc => None,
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
            Self::Tiff => tiff::read,
            Self::Hgt => hgt::read,
            Self::Asc => asc::read,
        }
    }
}

type Reader = fn(&mut Input, &ReadOptions) -> Result<TerrainFile>;
type Writer = fn(&Heightmap, &WriteOptions, &mut dyn Write) -> Result<Written>;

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
}

/// Reads a terrain file of any [`Format`], going by its content as well as its name.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<TerrainFile> {
    let path = path.as_ref();
    open(path)
        .and_then(|file| read_source(&file, Some(&file), path, options))
        .map_err(|error| error.in_file(path))
}

/// Like [`read`], from any source. `name` only helps to tell the format.
pub fn read_from(
    source: impl Read + Seek,
    name: impl AsRef<Path>,
    options: &ReadOptions,
) -> Result<TerrainFile> {
    read_source(source, None, name.as_ref(), options)
}

/// The names of the regions in an OAR, in the order of their numbers.
pub(crate) fn regions_in_archive(path: &Path) -> Result<Vec<String>> {
    in_archive(path, oar::region_names)
}

/// A region of an OAR with its builds. `region` is as in [`ReadOptions`].
pub(crate) fn read_built_region(path: &Path, region: Option<&str>) -> Result<BuiltRegion> {
    in_archive(path, |input| oar::read_built_region(input, region))
        .map_err(|error| error.in_file(path))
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
) -> Result<TerrainFile> {
    let mut bytes = BufReader::with_capacity(1 << 16, source);
    let length = bytes.seek(io::SeekFrom::End(0))?;
    bytes.rewind()?;
    if length == 0 {
        return Err(Error::CutOff("it is empty. Save or download it again".into()));
    }
    let mut input = Input { bytes: &mut bytes, length, name, file };
    let format = options.format.map_or_else(|| sniff::format_of(&mut input), Ok)?;
    let mut file = format.reader()(&mut input, options).map_err(|error| match error {
        Error::Io(error) => damaged(format, &error),
        other => other,
    })?;
    if let Some(span) = options.range.filter(|_| !file.origin.spanned) {
        let (low, high) = file.heightmap.extremes();
        if low < -0.01 || high > 1.01 {
            let problem = format!(
                "is for images, 16-bit files and heights stored as 0..1, but this file holds metres ({low}..{high}). To change those, use `convert --fit`"
            );
            return Err(Error::setting("in_range", problem));
        }
        file.heightmap =
            Heightmap::new(crate::grid::map(file.heightmap.heights(), |share| span.at(share)))?;
    }
    Ok(file)
}

/// Writes a terrain. Heights that the format cannot hold are an error, and are never clipped.
pub fn write(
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
