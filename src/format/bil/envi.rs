//! ENVI's header: lines of `name = value`, where a value in braces may run over several.

use super::{
    Header,
    fields::{self, Fields},
};
use crate::{
    Result,
    format::{
        ByteOrder, Input,
        numbers::Number,
        samples::FirstRow,
        survey::{MapUnit, Placement, System},
    },
};

#[rustfmt::skip]
const NAMES: [&str; 12] = [
    "samples", "lines", "bands", "header offset", "data type", "interleave", "byte order", "map info",
    "coordinate system string", "data ignore value", "data gain values", "data offset values",
];

pub(super) fn is_its_header(text: &str) -> bool {
    text.trim_start().trim_start_matches('"').starts_with("envi") || text.contains("data type")
}

fn pairs(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        loop {
            let line = text.split_inclusive('\n').next()?;
            let Some((name, value)) =
                line.split_once('=').filter(|_| !line.trim_start().starts_with(';'))
            else {
                text = &text[line.len()..];
                continue;
            };
            let rest = text[name.len() + 1..].trim_start();
            let (value, rest) = match rest.strip_prefix('{') {
                Some(braced) => braced.split_once('}').unwrap_or((braced, "")),
                None => (value, &text[line.len()..]),
            };
            text = rest;
            return Some((name, value));
        }
    })
}

/// The items of a list. A comma with a space after it parts them, and then a bare one between digits is a decimal comma.
fn items(list: &str) -> Vec<String> {
    let letters: Vec<char> = list.chars().collect();
    let is_between_digits = |at: usize| {
        at > 0
            && letters[at - 1].is_ascii_digit()
            && letters.get(at + 1).is_some_and(char::is_ascii_digit)
    };
    let is_spaced = letters.windows(3).any(|three| {
        three[1] == ';' || three[0].is_ascii_digit() && three[1] == ',' && three[2].is_whitespace()
    });
    let has_decimal_commas = is_spaced && !letters.contains(&'.');
    let pointed = letters.iter().enumerate().map(|(at, &letter)| {
        if letter == ',' && has_decimal_commas && is_between_digits(at) { '.' } else { letter }
    });
    pointed.collect::<String>().split([',', ';']).map(|item| item.trim().into()).collect()
}

pub(super) fn header(text: &str, input: &Input) -> Result<Header> {
    let fields = Fields::new(pairs(text), &NAMES)?;
    let number = match fields.needed("data type")? {
        1 => Number::U8,
        2 => Number::I16,
        3 => Number::I32,
        4 => Number::F32,
        5 => Number::F64,
        12 => Number::U16,
        13 => Number::U32,
        14 => Number::I64,
        15 => Number::U64,
        _ => return Err(fields.cannot_be("data type")),
    };
    let size = (fields.needed("samples")?, fields.needed("lines")?);
    let (bands, start) =
        (fields.whole("bands")?.unwrap_or(1), fields.whole("header offset")?.unwrap_or(0));
    let mut header = Header::new(
        size,
        bands,
        vec![number],
        fields.text("interleave").unwrap_or("bsq"),
        start as u64,
    )?;
    header.order = match fields.whole("byte order")? {
        None => None,
        Some(0) => Some(ByteOrder::Little),
        Some(1) => Some(ByteOrder::Big),
        Some(_) => return Err(fields.cannot_be("byte order")),
    };
    header.no_data = fields.number("data ignore value")?;
    let of_the_first_band = |name, usual: f64| {
        let Some(list) = fields.text(name) else { return Ok(usual) };
        let first = if bands == 1 { fields::number(list) } else { fields::number(&items(list)[0]) };
        first.filter(|number| number.is_finite()).ok_or_else(|| fields.cannot_be(name))
    };
    header.scale_and_offset = (
        of_the_first_band("data gain values", 1.0)?,
        of_the_first_band("data offset values", 0.0)?,
    );
    place(&mut header, &fields, input).map(|()| header)
}

/// `map info` gives a projection, a sample counted from 1, its place, the two steps, a zone, and then words.
fn place(header: &mut Header, fields: &Fields, input: &Input) -> Result<()> {
    let Some(list) = fields.text("map info") else { return Ok(()) };
    let items = items(list);
    let numbers: Vec<f64> = items[1..].iter().map_while(|item| item.parse().ok()).collect();
    let is_in_degrees = items[0].starts_with("geographic");
    let (&[column, row, east, north, east_step, south_step], zone) =
        match numbers.split_first_chunk() {
            Some((six, zone)) if zone.len() <= usize::from(!is_in_degrees) => (six, zone),
            _ => return Err(fields.cannot_be("map info")),
        };
    let named = |name: &str| {
        items
            .iter()
            .find_map(|item| Some(item.strip_prefix(name)?.trim_start().strip_prefix('=')?.trim()))
    };
    let turn = named("rotation")
        .map_or(Some(0.0), fields::number)
        .ok_or_else(|| fields.cannot_be("map info"))?;
    // GDAL marks a grid whose south row comes first with half a turn.
    let is_half_turned = turn.abs() == 180.0;
    header.is_placed = turn == 0.0 || is_half_turned;
    if !header.is_placed && turn.abs() >= 1.0 {
        header.notes.push(note!("The file's rows are turned {:.0} degrees from the compass, and were taken as they lie.", turn.abs()));
    }
    let south_step = if is_half_turned { -south_step } else { south_step };
    let first_north = north - (1.5 - row) * south_step;
    let south = first_north - south_step.max(0.0) * (header.size.1 - 1) as f64;
    if south_step < 0.0 {
        header.first_row = FirstRow::South;
    }
    let unit = match named("units").and_then(MapUnit::metres_in) {
        _ if is_in_degrees || named("units") == Some("degrees") => MapUnit::Degrees,
        None if items[0] == "arbitrary" => MapUnit::Unstated,
        metres => MapUnit::projected(metres.unwrap_or(1.0), &items[0]),
    };
    let hemisphere = items.iter().find(|item| ["north", "south"].contains(&item.as_str()));
    let own = System::new(unit, Some(format!("{} {zone:?} {hemisphere:?}", items[0])));
    let stated = fields.text("coordinate system string").and_then(System::of_text);
    let system = stated.unwrap_or_else(|| System::beside(input, own));
    let (first, step) = ([east + (1.5 - column) * east_step, south], (east_step, south_step.abs()));
    header.placement = Some(Placement { size: header.size, first, step, system });
    Ok(())
}
