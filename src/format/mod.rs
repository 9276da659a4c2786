//! Terrain files. Each format has one module, and row order is decided there and nowhere else.

mod asc;
mod geo;
mod headerless;
mod hgt;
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
mod tiff;

pub(crate) use linden::RAW_TOP;
pub use linden::RawChannels;
pub use options::{ByteOrder, PngDepth, RawMultiplier, ReadOptions, WriteOptions};

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read, Seek, Write},
    path::Path,
};

use crate::{
    Error, Heightmap, Result, choice::choice, error::open, grid::Grid, heightmap::fill_holes,
};

choice! {
    /// A kind of terrain file.
    Format {
        /// 32-bit floats (.r32, .f32)
        R32 = "r32",
        /// Linden RAW, 13 channels (.raw)
        LindenRaw = "linden-raw",
        /// 16-bit whole numbers (.r16)
        R16 = "r16",
        /// Terragen (.ter)
        Terragen = "terragen",
        /// OpenSim archive (.oar)
        Oar = "oar",
        /// PNG image
        Png = "png",
        /// BMP image
        Bmp = "bmp",
        /// GIF image
        Gif = "gif",
        /// JPEG image
        Jpeg = "jpeg",
        /// TIFF image or GeoTIFF
        Tiff = "tiff",
        /// SRTM elevation tile (.hgt)
        Hgt = "hgt",
        /// ESRI text grid (.asc)
        Asc = "asc",
    }
}

const WRITABLE: &str = ".r32, .f32, .raw, .png, .ter, .r16 or .oar";

impl Format {
    /// The extensions of this format, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::R32 => &["r32", "f32"],
            Self::LindenRaw => &["raw"],
            Self::R16 => &["r16"],
            Self::Terragen => &["ter"],
            Self::Oar => &["oar"],
            Self::Png => &["png"],
            Self::Bmp => &["bmp"],
            Self::Gif => &["gif"],
            Self::Jpeg => &["jpg", "jpeg"],
            Self::Tiff => &["tif", "tiff"],
            Self::Hgt => &["hgt"],
            Self::Asc => &["asc"],
        }
    }

    /// The format that a file's extension names, in any letter case.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        <Self as crate::Choice>::ALL
            .iter()
            .copied()
            .find(|format| format.extensions().contains(&extension.as_str()))
    }

    /// The format to write to `path`. Refuses an extension that names none that can be written.
    pub fn for_output(path: &Path) -> Result<Self> {
        Self::of_path(path)
            .filter(|format| format.writer().is_some())
            .ok_or_else(|| cannot_write().in_file(path))
    }

    /// Whether OpenSim 0.9.2.2 loads files of this format.
    pub fn loads_in_opensim(self) -> bool {
        matches!(
            self,
            Self::R32
                | Self::LindenRaw
                | Self::Terragen
                | Self::Oar
                | Self::Png
                | Self::Bmp
                | Self::Gif
        )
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

/// A terrain, and what else its file told.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TerrainFile {
    /// The heights, one for each sample in the file.
    pub heightmap: Heightmap,
    /// What the file really is, whatever its name.
    pub format: Format,
    /// The water level, in formats that hold one.
    pub water: Option<f32>,
    /// For real elevation data: the metres between samples, to the east and to the north.
    pub cell_size: Option<(f32, f32)>,
    /// For Linden RAW: the channels besides the height.
    pub raw_channels: Option<RawChannels>,
    /// What was assumed or mended in reading, for the user to hear.
    pub notes: Vec<String>,
    pub(crate) origin: Origin,
}

/// How the heights came out of the file, which shapes the advice about it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Origin {
    /// Samples that held no height.
    pub(crate) holes: usize,
    pub(crate) big_endian_floats: bool,
    /// The samples were shades from black to white, with no record of what those mean.
    pub(crate) plain_picture: bool,
    /// The samples were shares of a span, so `ReadOptions::range` has been applied.
    pub(crate) spanned: bool,
}

impl TerrainFile {
    /// Takes heights that may have holes, of which `missing` are the lost end of the file.
    fn new(format: Format, mut heights: Grid, missing: usize) -> Result<Self> {
        let holes = fill_holes(&mut heights)? - missing;
        let mut notes = Vec::new();
        if holes > 0 {
            notes.push(format!("Filled {holes} samples that held no height (NaN, infinity or no-data) from the ground around them."));
        }
        if missing > 0 {
            notes.push(format!("The file is cut off. Filled the missing {missing} of {} samples from the ground beside them.", heights.len()));
        }
        let (heightmap, origin) =
            (Heightmap::from_grid(heights), Origin { holes, ..Origin::default() });
        Ok(Self {
            heightmap,
            format,
            water: None,
            cell_size: None,
            raw_channels: None,
            notes,
            origin,
        })
    }

    /// The terrain on square cells, and their size in metres. Only real elevation data has any other.
    pub fn on_square_cells(self) -> Result<(Heightmap, f32)> {
        let Some((east, north)) = self.cell_size else { return Ok((self.heightmap, 1.0)) };
        let (across, along) =
            (self.heightmap.width() as f32 * east, self.heightmap.height() as f32 * north);
        // Near the poles cells are slivers, and their width would ask for a huge grid.
        let cell = east
            .min(north)
            .max(east.max(north) / 4.0)
            .max(across.max(along) / crate::MAX_SIDE as f32);
        let count = |metres: f32| ((metres / cell).round() as usize).max(2);
        Ok((self.heightmap.resampled(count(across), count(along))?, cell))
    }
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

trait Source: BufRead + Seek {}
impl<T: BufRead + Seek> Source for T {}

/// A file that is being read.
struct Input<'a> {
    bytes: &'a mut dyn Source,
    length: u64,
    name: &'a Path,
    /// The same bytes, if they are a file on disk.
    #[cfg_attr(not(unix), allow(dead_code))]
    file: Option<&'a File>,
}

impl Input<'_> {
    /// Fills `out` from the start. One thread alone spends longer on this than on all that follows.
    fn read_whole(&mut self, out: &mut [u8]) -> io::Result<()> {
        #[cfg(unix)]
        if let Some(file) = self.file {
            use rayon::prelude::*;
            const PIECE: usize = 2 << 20;
            let read = |(index, piece): (usize, &mut [u8])| {
                std::os::unix::fs::FileExt::read_exact_at(file, piece, (index * PIECE) as u64)
            };
            return out.par_chunks_mut(PIECE).enumerate().try_for_each(read);
        }
        self.bytes.read_exact(out)
    }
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

/// Words a decoder's complaint for the user.
fn damaged(format: Format, error: &(dyn std::error::Error + 'static)) -> Error {
    let kind = crate::Choice::summary(format);
    let ends_early = std::iter::successors(Some(error), |error| error.source()).any(|error| {
        let words = error.to_string().to_lowercase();
        error
            .downcast_ref::<io::Error>()
            .is_some_and(|error| error.kind() == io::ErrorKind::UnexpectedEof)
            || ["end of file", "eof", "truncated", "fill whole buffer", "incomplete"]
                .iter()
                .any(|sign| words.contains(sign))
    });
    if ends_early {
        return ends_too_soon(format);
    }
    Error::Unreadable(format!(
        "this {kind} is damaged, or of a kind that simterra cannot read ({error}). Save it again"
    ))
}

fn ends_too_soon(format: Format) -> Error {
    Error::CutOff(format!(
        "this {} ends too soon. Save or download it again",
        crate::Choice::summary(format)
    ))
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
