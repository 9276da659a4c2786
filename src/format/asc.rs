//! ESRI `.asc`: a few header lines, then heights as text, north row first.

use std::{
    collections::HashMap,
    io::{BufRead, Read},
};

use super::{
    Format, Input, ReadOptions,
    samples::{self, FirstRow},
    survey::{Placement, Survey, System},
};
use crate::{
    Error, Result,
    base::{choice::closest, text},
    heightmap::check_size,
};

const KEYS: [&str; 10] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
];
/// What the format means by no data when the header does not say.
const USUAL_NO_DATA: f64 = -9999.0;
/// Longer than any number, even -3.4e38 written out in full.
const LONGEST_WORD: usize = 400;

pub(super) fn begins_a_grid(text: &str) -> bool {
    let first = text.split(is_separator).find(|word| !word.is_empty());
    first.is_some_and(|word| KEYS.contains(&word.to_ascii_lowercase().as_str()) && word.len() > 2)
}

fn is_separator(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, ';' | '"' | '\u{feff}' | '\u{1a}' | '\0')
}

/// Splits a file of any size and encoding into words, without holding it in memory.
struct Words<R> {
    bytes: R,
    decoder: encoding_rs::Decoder,
    text: String,
    position: usize,
    line: usize,
    previous: char,
    word: String,
}

impl<R: BufRead> Words<R> {
    fn new(mut bytes: R) -> Result<Self> {
        let encoding = text::marked_encoding(bytes.fill_buf()?)
            .map_or(encoding_rs::UTF_8, |(encoding, _)| encoding);
        Ok(Self {
            bytes,
            decoder: encoding.new_decoder(),
            text: String::new(),
            position: 0,
            line: 1,
            previous: ' ',
            word: String::new(),
        })
    }

    fn peek(&mut self) -> Result<Option<char>> {
        while self.position == self.text.len() {
            let mut block = Vec::new();
            if (&mut self.bytes).take(1 << 16).read_to_end(&mut block)? == 0 {
                return Ok(None);
            }
            (self.text, self.position) = (String::with_capacity(4 * block.len() + 16), 0);
            // The capacity suffices for the whole block, and a bad byte becomes a letter that no number has.
            let _ = self.decoder.decode_to_string(&block, &mut self.text, false);
        }
        Ok(self.text[self.position..].chars().next())
    }

    /// Moves to the next word, and says whether there is one. Commas become points.
    fn advance(&mut self) -> Result<bool> {
        self.word.clear();
        while let Some(letter) = self.peek()? {
            match letter {
                _ if is_separator(letter) && !self.word.is_empty() => break,
                _ if self.word.len() > LONGEST_WORD => break,
                '\r' => self.line += 1,
                '\n' => self.line += usize::from(self.previous != '\r'),
                ',' => self.word.push('.'),
                '\u{2212}' => self.word.push('-'),
                _ if !is_separator(letter) => self.word.push(letter.to_ascii_lowercase()),
                _ => {}
            }
            (self.position, self.previous) = (self.position + letter.len_utf8(), letter);
        }
        Ok(!self.word.is_empty())
    }

    fn number(&self) -> Result<f64> {
        self.word.parse().map_err(|_| {
            let shown: String = self.word.chars().take(30).collect();
            let hint = closest(&shown, KEYS).map_or(
                "Numbers must be apart by spaces or tabs, with no thousands separators".into(),
                |key| format!("Did you mean {key}?"),
            );
            Error::line(self.line, format!("{shown:?} is not a number. {hint}"))
        })
    }
}

struct Header {
    size: (usize, usize),
    cell: (f64, f64),
    numbers: HashMap<&'static str, f64>,
}

impl Header {
    /// Leaves the `words` at the first height.
    fn read(words: &mut Words<impl BufRead>) -> Result<Self> {
        let mut numbers = HashMap::new();
        while words.advance()? {
            let Some(key) = KEYS.into_iter().find(|key| *key == words.word) else { break };
            if !words.advance()? {
                break;
            }
            numbers.insert(key, words.number()?);
        }
        if words.word.is_empty() {
            return Err(Error::CutOff(
                "it ends before the first height. Save or download it again".into(),
            ));
        }
        words.number()?;
        let needed = |keys: &[&str]| {
            let found = keys.iter().find_map(|key| numbers.get(key).copied());
            found.ok_or_else(|| {
                Error::Unreadable(format!(
                    "this ESRI grid has no {} line in its header. Export it again",
                    keys[0]
                ))
            })
        };
        let size = (needed(&["ncols"])? as usize, needed(&["nrows"])? as usize);
        check_size(size.0, size.1)?;
        let cell = (needed(&["cellsize", "dx"])?, needed(&["cellsize", "dy"])?);
        Ok(Self { size, cell, numbers })
    }

    fn get(&self, key: &str) -> Option<f64> {
        self.numbers.get(key).copied()
    }
}

pub(super) fn placement(input: &mut Input) -> Result<Option<Placement>> {
    let header = Header::read(&mut Words::new(&mut *input.bytes)?)?;
    let (size, step) = (header.size, header.cell);
    let middle = |corner, centre, step: f64| {
        header.get(corner).map(|edge| edge + step / 2.0).or(header.get(centre))
    };
    let first =
        middle("xllcorner", "xllcenter", step.0).zip(middle("yllcorner", "yllcenter", step.1));
    let system = System::beside(input, System::unstated());
    Ok(first.map(|first| Placement { size, first: first.into(), step, system }))
}

pub(super) fn read(input: &mut Input, options: &ReadOptions) -> Result<Survey> {
    let system = System::beside(input, System::unstated());
    let mut words = Words::new(&mut *input.bytes)?;
    let header = Header::read(&mut words)?;
    let (size, cell) = (header.size, header.cell);
    let no_data = header.get("nodata_value").unwrap_or(USUAL_NO_DATA) as f32;

    let mut values = Vec::new();
    while !words.word.is_empty() {
        let value = words.number()? as f32;
        if values.len() == size.0 * size.1 {
            return Err(Error::line(
                words.line,
                format!(
                    "there are more heights than the {} x {} that ncols and nrows give",
                    size.0, size.1
                ),
            ));
        }
        values.push(if value == no_data { f32::NAN } else { value });
        words.advance()?;
    }
    let missing = samples::missing(values.len(), size, options)?;
    let heights = samples::decode(&values, 1, size, FirstRow::North, |value| value[0]);
    let south = header.get("yllcorner").or(header.get("yllcenter"));
    let middle = south.map_or(f64::NAN, |south| south + cell.1 * size.1 as f64 / 2.0);
    Survey { missing, ..Survey::new(Format::Asc, heights) }.on_map(&system, cell, middle)
}
