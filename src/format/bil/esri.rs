//! ESRI's header: a name and a value on each line.

use super::{
    Header,
    fields::{self, Fields},
};
use crate::{
    Result,
    base::text,
    format::{
        ByteOrder, Input,
        companions::ending_of,
        numbers::Number,
        survey::{Placement, System},
    },
};

#[rustfmt::skip]
const NAMES: [&str; 22] = [
    "ncols", "nrows", "nbands", "nbits", "pixeltype", "byteorder", "layout", "skipbytes", "totalrowbytes", "bandrowbytes",
    "bandgapbytes", "nodata", "nodata_value", "ulxmap", "ulymap", "xdim", "ydim", "cellsize", "xllcorner", "yllcorner", "xllcenter", "yllcenter",
];

pub(super) fn header(text: &str, input: &Input) -> Result<Header> {
    let is_a_gap = |letter: char| letter.is_whitespace() || "=:;,\"".contains(letter);
    let pairs = text.lines().filter_map(|line| {
        let (name, value) = line.trim_start_matches(is_a_gap).split_once(is_a_gap)?;
        let value = value.trim_matches(is_a_gap);
        // Only a comment may follow the value. More digits are a part of it.
        let comment = value.split_once(char::is_whitespace).filter(|(_, rest)| {
            !rest.trim_start().starts_with(|first: char| first.is_ascii_digit())
        });
        Some((name, comment.map_or(value, |(value, _)| value)))
    });
    let fields = Fields::new(pairs, &NAMES)?;
    let size = (fields.needed("ncols")?, fields.needed("nrows")?);
    let (bands, start) =
        (fields.whole("nbands")?.unwrap_or(1), fields.whole("skipbytes")?.unwrap_or(0) as u64);
    let no_data = fields.number("nodata")?.or(fields.number("nodata_value")?);
    let ending = ending_of(input.name);
    let by_length = input.length.saturating_sub(start) as usize
        / size.0.saturating_mul(size.1).saturating_mul(bands).max(1);
    let bits =
        fields.whole("nbits")?.unwrap_or(if ending == "flt" { 32 } else { 8 * by_length.max(1) });
    let kind = fields.text("pixeltype").or((ending == "flt").then_some("float"));
    let numbers = match (kind.map(|kind| kind.chars().next()), bits) {
        (Some(Some('u')) | None, 8) => vec![Number::U8],
        (Some(Some('s')), 8) => vec![Number::I8],
        (Some(Some('u')), 16) => vec![Number::U16],
        (Some(Some('s')), 16) => vec![Number::I16],
        // The format says unsigned, but surveys with ground below the sea leave the line out too.
        (None, 16) if no_data.is_some_and(|value| value > i16::MAX.into()) => vec![Number::U16],
        (None, 16) => vec![Number::I16, Number::U16],
        (Some(Some('u')), 32) => vec![Number::U32],
        (Some(Some('s')), 32) => vec![Number::I32],
        (Some(Some('f')), 32) => vec![Number::F32],
        (None, 32) => vec![Number::I32, Number::F32],
        (Some(Some('f')) | None, 64) => vec![Number::F64],
        (Some(_), 8 | 16 | 32 | 64) => return Err(fields.cannot_be("pixeltype")),
        _ => {
            return Err(fields::wrong(&format!(
                "gives samples of {bits} bits, which simterra cannot read"
            )));
        }
    };
    let usual_layout = if ["bsq", "bip"].contains(&&*ending) { &ending } else { "bil" };
    let layout = fields.text("layout").unwrap_or(usual_layout);
    let mut header = Header { no_data, ..Header::new(size, bands, numbers, layout, start)? };
    let padded = fields.whole("totalrowbytes")?.filter(|&bytes| {
        layout != "bsq" && (header.row_bytes..2 * header.row_bytes + 64).contains(&bytes)
    });
    if let Some(bytes) =
        padded.filter(|&bytes| start.saturating_add((bytes * size.1) as u64) <= input.length)
    {
        (header.row_bytes, header.length) = (bytes, start + (bytes * size.1) as u64);
    }
    header.order = match fields.text("byteorder") {
        None => None,
        Some("i" | "lsbfirst" | "intel" | "little") => Some(ByteOrder::Little),
        Some("m" | "msbfirst" | "motorola" | "big") => Some(ByteOrder::Big),
        Some(_) => return Err(fields.cannot_be("byteorder")),
    };
    place(&mut header, &fields, input).map(|()| header)
}

fn place(header: &mut Header, fields: &Fields, input: &Input) -> Result<()> {
    // A world file gives the step east, two turns, the step north, and the north-west sample's place.
    let world = input.beside.world_file.as_ref().and_then(|bytes| {
        let numbers: Option<Vec<f64>> =
            text::decode(bytes, None).content.split_whitespace().map(fields::number).collect();
        <[f64; 6]>::try_from(numbers?).ok()
    });
    let cell = fields.number("cellsize")?;
    let east_step = fields.number("xdim")?.or(cell).or(world.map(|world| world[0]));
    let north_step = fields.number("ydim")?.or(cell).or(world.map(|world| world[3]));
    let Some(step) = east_step.zip(north_step.map(f64::abs)) else { return Ok(()) };
    let from_corner =
        |name, step: f64| Ok::<_, crate::Error>(fields.number(name)?.map(|edge| edge + step / 2.0));
    let from_top = |north: f64| north - step.1 * (header.size.1 - 1) as f64;
    let east = fields
        .number("ulxmap")?
        .or(fields.number("xllcenter")?)
        .or(from_corner("xllcorner", step.0)?);
    let north = fields
        .number("ulymap")?
        .map(from_top)
        .or(fields.number("yllcenter")?)
        .or(from_corner("yllcorner", step.1)?);
    let first = east.zip(north).or(world.map(|world| (world[4], from_top(world[5]))));
    header.is_placed = first.is_some();
    // GDAL writes this place for a grid that has none.
    if step != (1.0, 1.0) || first.is_some_and(|first| first != (0.5, 0.5) && first != (0.0, 0.0)) {
        let (first, system) =
            (first.unwrap_or_default().into(), System::beside(input, System::unstated()));
        header.placement = Some(Placement { size: header.size, first, step, system });
    }
    Ok(())
}
