//! Files that are nothing but samples. Their kind, byte order and size come from their length and values.

mod evidence;

use super::{
    ByteOrder, Format, Input, ReadOptions, Rules, TerrainFile, ends_too_soon, linden,
    picture::Pixels, r16, r32, samples,
};
use crate::{
    Choice, Error, MAX_SIDE, Result,
    base::{grid, note::Cure},
    heightmap::check_size,
    opensim::{REGION_UNIT, is_region_size},
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Samples {
    Float,
    Whole,
    Linden,
    /// Linden RAW, a channel at a time.
    Planar,
    Grey,
    Rgb,
}

impl Samples {
    fn bytes(self) -> usize {
        match self {
            Self::Float => 4,
            Self::Whole => 2,
            Self::Linden | Self::Planar => linden::CHANNELS,
            Self::Grey => 1,
            Self::Rgb => 3,
        }
    }

    /// The sample at `index`, in whatever unit the format has.
    fn value(self, bytes: &[u8], order: ByteOrder, index: usize) -> f32 {
        let record = &bytes[index * self.bytes()..];
        match self {
            Self::Float => r32::value(record, order),
            Self::Whole => r16::value(record, order).into(),
            Self::Linden | Self::Planar => linden::height(record),
            Self::Grey => record[0].into(),
            Self::Rgb => record[1].into(),
        }
    }
}

/// Reads the file as `kind`, or as what it turns out to hold.
pub(super) fn read(
    input: &mut Input,
    kind: Option<Samples>,
    options: &ReadOptions,
) -> Result<TerrainFile> {
    options.size.map_or(Ok(()), |(width, height)| check_size(width, height))?;
    check_length(input.length, kind)?;
    // Held as floats, so that the commonest format needs no second copy.
    let length = input.length as usize;
    let mut buffer: Vec<f32> = grid::zeroed(length.div_ceil(4));
    let bytes = &mut bytemuck::cast_slice_mut(&mut buffer)[..length];
    input.read_whole(bytes)?;

    let newer_kind = || {
        (options.rules > Rules::First)
            .then(|| evidence::eight_bit_kind(bytes, options.size))
            .flatten()
    };
    let found = kind.or_else(newer_kind).unwrap_or_else(|| evidence::kind(bytes, options.size));
    if found == Samples::Planar {
        if !length.is_multiple_of(linden::CHANNELS) {
            return Err(Error::Unreadable(
                "its length is not that of 13 channels. Save it again".into(),
            ));
        }
        linden::interleave(bytes);
    }
    let order = options.byte_order.map_or_else(|| evidence::byte_order(bytes, found), Ok)?;
    let present = length / found.bytes();
    let size = options.size.map_or_else(|| find_size(bytes, found, order, options), Ok)?;
    check_size(size.0, size.1)?;
    if length > size.0 * size.1 * found.bytes() {
        let problem =
            format!("{}x{} is too small: the file holds {present} samples", size.0, size.1);
        return Err(Error::setting("in_size", problem));
    }
    let missing = samples::missing(present, size, options)?;
    let mut file = match found {
        Samples::Float => r32::decode(buffer, size, order, missing),
        Samples::Whole => r16::decode(bytes, size, order, missing, options.range),
        Samples::Linden => linden::decode(bytes, size, missing),
        Samples::Planar => linden::decode(bytes, size, missing)
            .map(|file| TerrainFile { format: Format::LindenPlanar, ..file }),
        Samples::Grey | Samples::Rgb => shades(bytes, found, size, missing, options),
    }?;
    file.origin.byte_order = matches!(found, Samples::Float | Samples::Whole).then_some(order);
    if kind.is_none() && found != Samples::Linden {
        file.typed_notes
            .push(note!("This .raw is not Linden RAW. Read it as {}.", file.format.summary()));
    }
    if order == ByteOrder::Big && options.byte_order.is_none() {
        file.typed_notes
            .push("The values make sense only high byte first, so read them as big-endian.".into());
    }
    if options.size.is_none() && size.0 != size.1 {
        file.typed_notes.push(
            note!("Took the size to be {} x {}", size.0, size.1)
                + by_flag!("; --in-size sets another."),
        );
    }
    let is_named_r32 = Format::of_path(input.name) == Some(Format::R32);
    let edges = match found {
        Samples::Float if !is_named_r32 => {
            Some(("south", "as in OpenSim's files, though most other tools start in the north"))
        }
        Samples::Whole | Samples::Grey | Samples::Rgb => Some(("north", "as in a picture")),
        _ => None,
    };
    file.typed_notes.extend(edges.map(|(edge, why)| {
        note!("The file does not say which edge its first row is. Took it as the {edge}, {why}")
            + Cure::FlipNorthSouth
    }));
    Ok(file)
}

/// An image editor's export.
fn shades(
    bytes: &[u8],
    kind: Samples,
    size: (usize, usize),
    missing: usize,
    options: &ReadOptions,
) -> Result<TerrainFile> {
    let (format, channels) =
        (if kind == Samples::Grey { Format::Grey8 } else { Format::Rgb8 }, kind.bytes());
    if missing > 0 {
        return Err(ends_too_soon(format));
    }
    Pixels { values: bytes, channels, size, white: 255.0, turn: None, is_lossy: false }
        .into_terrain(format, None, options)
}

/// Refuses what must be past the limit, before it is read.
fn check_length(length: u64, kind: Option<Samples>) -> Result<()> {
    let candidates = kind
        .map_or(vec![Samples::Float, Samples::Whole, Samples::Linden, Samples::Rgb], |kind| {
            vec![kind]
        });
    let sides = || {
        candidates
            .iter()
            .map(|kind| kind.bytes() as u64)
            .map(|bytes| ((length / bytes).isqrt(), bytes))
    };
    let side = sides()
        .find(|(side, bytes)| side * side * bytes == length)
        .or(sides().min())
        .map_or(0, |(side, _)| side);
    if side > MAX_SIDE as u64 {
        return Err(Error::TooLarge(format!(
            "{length} bytes is too large: the limit is {MAX_SIDE} samples a side"
        )));
    }
    Ok(())
}

/// The size of a square file. For any other it is an error that suggests one, unless salvage allows a guess.
fn find_size(
    bytes: &[u8],
    kind: Samples,
    order: ByteOrder,
    options: &ReadOptions,
) -> Result<(usize, usize)> {
    let count = bytes.len() / kind.bytes();
    let value = |index| kind.value(bytes, order, index);
    let whole_rows = |width: usize| bytes.len().is_multiple_of(width * kind.bytes());
    let side = count.isqrt();
    let is_square = side * side * kind.bytes() == bytes.len();
    let strip = || {
        (is_square && options.rules == Rules::Third).then(|| evidence::strip_width(side, &value))?
    };
    let seen_width = evidence::row_length(count, is_square.then_some(side), &value).or_else(strip);
    if is_square && seen_width.is_none() {
        return Ok((side, side));
    }
    let mosaic = || {
        (1..=MAX_SIDE / REGION_UNIT)
            .map(|units| units * REGION_UNIT)
            .find(|&width| width >= side && whole_rows(width * REGION_UNIT))
    };
    let width = seen_width.or_else(mosaic).unwrap_or((side + 1).next_multiple_of(REGION_UNIT));
    let rows = count.div_ceil(width);
    let like_a_region = |side: usize| {
        is_region_size(side, side) || is_region_size(side.max(1) - 1, side.max(1) - 1)
    };
    let is_cut_off =
        !whole_rows(width) || (rows < width && like_a_region(width) && !like_a_region(rows));
    let size = (width, if is_cut_off { rows.next_multiple_of(width) } else { rows });
    if options.salvage {
        return Ok(size);
    }
    let length = bytes.len();
    Err(if is_cut_off {
        Error::curable(
            Error::CutOff,
            note!(
                "its {length} bytes look like the start of a {width} x {} terrain. Save or download it again",
                size.1
            ) + by_flag!(
                ", or add --salvage to keep what is there. If it is whole but not square, give --in-size WIDTHxHEIGHT"
            ),
        )
    } else {
        Error::curable(
            Error::Ambiguous,
            note!(
                "the file has no header and is not square, so its size is uncertain. It looks like {width} x {rows}"
            ) + by_flag!(": if so, add --in-size {width}x{rows}"),
        )
    })
}
