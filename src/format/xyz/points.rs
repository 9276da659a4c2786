//! The lines of a point list, in any encoding, with any separator and either decimal mark.

use std::io::Read;

use rayon::prelude::*;

use crate::{
    Error, Result,
    base::text,
    format::{Format, Input, ends_too_soon},
};

const BLOCK_BYTES: u64 = 1 << 18;
/// Blocks that are parsed side by side.
const BATCH: usize = 8;
/// Lines that may come before the first point.
const MOST_HEADINGS: usize = 30;
#[rustfmt::skip]
const COLUMN_NAMES: [&[&str]; 3] = [
    &["x", "e", "east", "easting", "lon", "long", "longitude", "rechtswert", "ost", "ostwert"],
    &["y", "n", "north", "northing", "lat", "latitude", "hochwert", "nord", "nordwert"],
    &["z", "h", "height", "elev", "elevation", "alt", "altitude", "hoehe", "höhe"],
];

/// How a file writes its points. Its first point tells.
struct Dialect {
    line_end: char,
    /// Otherwise a comma is a decimal mark.
    commas_part: bool,
    fields: usize,
    /// The fields that hold east, north and the height.
    columns: [usize; 3],
    /// The lines before the first point. They come again where files were joined.
    headings: Vec<String>,
}

fn fields(line: &str, commas_part: bool) -> impl Iterator<Item = &[u8]> {
    let is_a_gap = move |&byte: &u8| {
        byte <= b' ' || matches!(byte, b';' | b'|' | b'"') || byte == b',' && commas_part
    };
    line.as_bytes()
        .split(is_a_gap)
        .map(|field| field.strip_suffix(b",").unwrap_or(field))
        .filter(|field| !field.is_empty())
}

fn number(field: &[u8]) -> Option<f64> {
    /// Up to this many digits, the digits and the power of ten are both exact, and so is their quotient.
    const EXACT_DIGITS: usize = 15;

    let (sign, digits) = field.strip_prefix(b"-").map_or((1.0, field), |digits| (-1.0, digits));
    let (mut whole, mut divisor, mut growth) = (0u64, 1u64, 1);
    for (index, &byte) in digits.iter().enumerate() {
        match byte {
            b'0'..=b'9' if index < EXACT_DIGITS => {
                (whole, divisor) = (10 * whole + u64::from(byte - b'0'), growth * divisor)
            }
            b'.' | b',' if growth == 1 && digits.len() > 1 => growth = 10,
            _ => return str::from_utf8(field).ok()?.replace(',', ".").parse().ok(),
        }
    }
    (!digits.is_empty()).then(|| sign * whole as f64 / divisor as f64)
}

fn is_a_comment(line: &str) -> bool {
    line.trim_start().starts_with(['#', '/', '%'])
}

impl Dialect {
    fn of(start: &str) -> Result<Self> {
        let line_end = if start.contains('\n') { '\n' } else { '\r' };
        let mut headings: Vec<String> = Vec::new();
        for (line, at) in start.split(line_end).zip(1..=MOST_HEADINGS) {
            let commas_part = fields(line, false).count() < 3;
            if fields(line, commas_part).count() < 2
                || !fields(line, commas_part).take(2).all(|field| number(field).is_some())
            {
                headings.extend(Some(line.trim().to_owned()).filter(|line| !line.is_empty()));
                continue;
            }
            let count = fields(line, commas_part).count();
            let names = headings.last().map(|names| names.to_lowercase()).unwrap_or_default();
            let names: Vec<_> = fields(names.trim_start_matches(['#', '/', '%']), true)
                .map(String::from_utf8_lossy)
                .collect();
            let column = |known: &[&str]| {
                let is_known = |name: &str| {
                    known.contains(&name.split(['(', '[', '_']).next().unwrap_or_default())
                };
                names.iter().position(|name| is_known(name)).filter(|_| names.len() == count)
            };
            let columns = match (COLUMN_NAMES.map(column), count) {
                ([Some(east), Some(north), Some(up)], _) => [east, north, up],
                ([Some(east), Some(north), None], 3) => [east, north, 3 - east - north],
                (_, 3) => [0, 1, 2],
                _ => {
                    return Err(Error::line(
                        at,
                        format!(
                            "there are {count} numbers, and a point has three: east, north and height. Write them with no thousands separators, or name the columns x, y and z in a first line"
                        ),
                    ));
                }
            };
            return Ok(Self { line_end, commas_part, fields: count, columns, headings });
        }
        Err(Error::Unreadable("this list holds no points. Each line must give east, north and height, apart by spaces, commas or semicolons".into()))
    }

    fn point(&self, line: &str) -> Option<[f64; 3]> {
        let (mut point, mut count) = ([0.0; 3], 0);
        for field in fields(line, self.commas_part) {
            if let Some(axis) = self.columns.iter().position(|&column| column == count) {
                point[axis] = number(field)?;
            }
            count += 1;
        }
        (count == self.fields && point[0].is_finite() && point[1].is_finite()).then_some(point)
    }

    /// The points of whole lines, or else the first line that is wrong, with its index.
    fn points<'a>(&self, block: &'a str) -> Result<Vec<[f64; 3]>, (usize, &'a str)> {
        let mut points = Vec::new();
        for (index, line) in block.split(self.line_end).enumerate() {
            let is_idle = || {
                fields(line, true).next().is_none()
                    || is_a_comment(line)
                    || self.headings.iter().any(|known| known == line.trim())
            };
            match self.point(line) {
                Some(point) => points.push(point),
                None if is_idle() => {}
                None => return Err((index, line)),
            }
        }
        Ok(points)
    }
}

pub(in crate::format) fn begins_a_list(start: &str) -> bool {
    Dialect::of(start).is_ok_and(|dialect| {
        let whole_lines = start.rsplit_once(dialect.line_end).map_or(start, |(lines, _)| lines);
        dialect.points(whole_lines).is_ok_and(|points| points.len() > 3)
    })
}

/// The text of a file, in blocks of whole lines.
struct Blocks<R> {
    bytes: R,
    decoder: encoding_rs::Decoder,
    rest: String,
}

impl<R: Read> Blocks<R> {
    fn next(&mut self) -> Result<Option<String>> {
        let mut bytes = Vec::with_capacity(BLOCK_BYTES as usize);
        let is_last =
            (self.bytes.by_ref().take(BLOCK_BYTES).read_to_end(&mut bytes)? as u64) < BLOCK_BYTES;
        let mut block = std::mem::take(&mut self.rest);
        block.reserve(3 * bytes.len() + 16);
        // The capacity suffices for the whole block, and a bad byte becomes a letter that no number has.
        let _ = self.decoder.decode_to_string(&bytes, &mut block, false);
        if !block.is_ascii() {
            block = block.replace('\u{2212}', "-").replace('\u{a0}', " ").replace('\u{feff}', "");
        }
        if !is_last {
            let end = block.rfind('\n').or_else(|| block.rfind('\r'));
            self.rest = block.split_off(
                1 + end.ok_or_else(|| {
                    Error::Unreadable(
                        "this list has no line ends. Each point needs a line of its own".into(),
                    )
                })?,
            );
        }
        Ok(Some(block).filter(|block| !block.is_empty()))
    }
}

/// `digest` runs on many blocks of points at once, and `take` gets each result in the file's order. Says whether the last line has its end.
pub(super) fn read<T: Send>(
    input: &mut Input,
    digest: impl Fn(Vec<[f64; 3]>) -> T + Sync,
    mut take: impl FnMut(T) -> Result<()>,
) -> Result<bool> {
    input.bytes.rewind()?;
    let encoding = text::marked_encoding(input.bytes.fill_buf()?)
        .map_or(encoding_rs::UTF_8, |(encoding, _)| encoding);
    let mut blocks =
        Blocks { bytes: &mut *input.bytes, decoder: encoding.new_decoder(), rest: String::new() };
    let mut batch: Vec<String> = blocks.next()?.into_iter().collect();
    let dialect = Dialect::of(batch.first().map_or("", |block| block))?;
    let (mut lines, mut ends_a_line) = (1, true);
    while !batch.is_empty() {
        let parse = |block: &'_ String| {
            let points = dialect.points(block).map_err(|(index, line)| (index, line.to_owned()));
            (
                points.map(&digest),
                block.bytes().filter(|&byte| byte == dialect.line_end as u8).count(),
            )
        };
        for ((parsed, count), block) in
            batch.par_iter().map(parse).collect::<Vec<_>>().into_iter().zip(&batch)
        {
            ends_a_line = block.ends_with(['\n', '\r']);
            take(parsed.map_err(|(index, line)| match index == count && !ends_a_line {
                true => ends_too_soon(Format::Xyz),
                false => Error::line(
                    lines + index,
                    format!(
                        "{:?} is not a point like the first one: east, north and height",
                        line.trim().chars().take(60).collect::<String>()
                    ),
                ),
            })?)?;
            lines += count;
        }
        batch =
            std::iter::from_fn(|| blocks.next().transpose()).take(BATCH).collect::<Result<_>>()?;
    }
    Ok(ends_a_line)
}
