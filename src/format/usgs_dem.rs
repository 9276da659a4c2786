//! The USGS's `.dem`, and Canada's CDED: text in fixed columns. After the header come profiles from the west, each from the south.

use std::{
    io::{self, BufRead, BufReader, Read, SeekFrom},
    ops::RangeInclusive,
};

use super::{
    Format, HeightUnit, Input, ends_too_soon,
    samples::turn_into_rows,
    survey::{MapUnit, Placement, Survey, System},
};
use crate::{Error, Result, base::grid, heightmap::check_size};

const BLOCK: usize = 1024;
/// The header's fields up to the number of profiles. The oldest files have no more.
const SHORTEST_HEADER: usize = 864;
const VOID: i32 = -32767;
const ARC_SECONDS: f64 = 3600.0;
/// Profiles that are turned into rows together.
const BAND: usize = 128;

struct Header {
    placement: Placement,
    /// The file's units of ground in one of the placement's.
    per_map_unit: f64,
    height_step: f64,
    height_unit: HeightUnit,
    first_profile: u64,
}

fn broken(what: &str) -> Error {
    Error::Unreadable(format!("this USGS elevation model is damaged: {what}. Download it again"))
}

/// A field of the header. Fortran writes `D` for an exponent.
fn field(head: &[u8], at: usize, length: usize) -> Option<f64> {
    let text = str::from_utf8(head.get(at..at + length)?).ok()?;
    text.trim().replace(['D', 'd'], "E").parse().ok().filter(|number: &f64| number.is_finite())
}

pub(super) fn begins_a_model(head: &[u8]) -> bool {
    field(head, 150, 6) == Some(1.0)
        && field(head, 816, 12).is_some()
        && field(head, 858, 6).is_some()
}

/// Numbers that may touch, as in `-32767-32767`.
struct Numbers<R>(BufReader<R>);

impl<R: Read> Numbers<R> {
    #[inline(always)]
    fn peek(&mut self) -> io::Result<u8> {
        match self.0.buffer().first() {
            Some(&byte) => Ok(byte),
            None => Ok(self.0.fill_buf()?.first().copied().unwrap_or(0)),
        }
    }

    #[inline(always)]
    fn take_if(&mut self, is_wanted: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        let byte = Some(self.peek()?).filter(|&byte| is_wanted(byte));
        self.0.consume(usize::from(byte.is_some()));
        Ok(byte)
    }

    fn no_number(&mut self) -> Error {
        match self.peek() {
            Ok(0) | Err(_) => ends_too_soon(Format::UsgsDem),
            Ok(_) => broken("a profile holds something that is no number"),
        }
    }

    #[inline(always)]
    fn whole(&mut self) -> Result<i32> {
        // Nearly every one fills its six columns within the buffer.
        if let Some(([columns @ .., next], _)) = self.0.buffer().split_first_chunk::<7>()
            && !next.is_ascii_digit()
            && let Some(number) = whole_in(columns.trim_ascii_start())
        {
            self.0.consume(6);
            return Ok(number);
        }
        while self.take_if(|byte| byte.is_ascii_whitespace())?.is_some() {}
        let mut text: Vec<u8> = self.take_if(|byte| byte == b'-')?.into_iter().collect();
        // Whole numbers of six digits touch too, so no more than their columns are taken.
        while let Some(digit) = self.take_if(|byte| byte.is_ascii_digit() && text.len() < 6)? {
            text.push(digit);
        }
        whole_in(&text).ok_or_else(|| self.no_number())
    }

    fn real(&mut self) -> Result<f64> {
        while self.take_if(|byte| byte.is_ascii_whitespace())?.is_some() {}
        let mut text = Vec::new();
        while let Some(byte) = self.take_if(|byte| {
            let may_be_signed = text.last().is_none_or(|last: &u8| last.is_ascii_alphabetic());
            text.len() < 24
                && (b"0123456789.DdEe".contains(&byte) || b"+-".contains(&byte) && may_be_signed)
        })? {
            text.push(byte);
        }
        field(&text, 0, text.len()).ok_or_else(|| self.no_number())
    }

    /// The start of a profile: its number of heights, the place of the first, and the height that they count from.
    fn profile(&mut self) -> Result<(usize, [f64; 2], f64)> {
        let [_row, _column, count, _] =
            [self.whole()?, self.whole()?, self.whole()?, self.whole()?];
        let [east, north, datum, _lowest, _highest] =
            [self.real()?, self.real()?, self.real()?, self.real()?, self.real()?];
        Ok((count.max(0) as usize, [east, north], datum))
    }
}

#[inline(always)]
fn whole_in(text: &[u8]) -> Option<i32> {
    let (sign, digits) = text.strip_prefix(b"-").map_or((1, text), |digits| (-1, digits));
    let add = |number: i32, byte: &u8| {
        byte.is_ascii_digit().then(|| 10 * number + i32::from(byte - b'0'))
    };
    digits.iter().try_fold(0, add).filter(|_| !digits.is_empty()).map(|number| sign * number)
}

/// Its byte, and the place of its first height. Headers are of several lengths, and the end of a long one can pass
/// for a profile, but for none that starts among these `norths`.
fn find_first_profile(head: &[u8], norths: RangeInclusive<f64>) -> Option<(u64, [f64; 2])> {
    let line_end = (SHORTEST_HEADER..BLOCK).find(|&at| b"\r\n".contains(&head[at]));
    line_end.into_iter().chain([BLOCK, SHORTEST_HEADER]).find_map(|at| {
        let (count, first, _) = Numbers(BufReader::new(&head[at..])).profile().ok()?;
        (count > 0 && norths.contains(&first[1])).then_some((at as u64, first))
    })
}

impl Header {
    fn read(input: &mut Input) -> Result<Self> {
        let mut head = Vec::new();
        input.bytes.take(2 * BLOCK as u64).read_to_end(&mut head)?;
        if head.len() < BLOCK {
            return Err(ends_too_soon(Format::UsgsDem));
        }
        let needed = |at, length| {
            field(&head, at, length).ok_or_else(|| broken("its header lacks a number"))
        };
        let (unit, per_map_unit) = match needed(528, 6)? {
            1.0 => (MapUnit::Length(HeightUnit::SurveyFeet.in_metres()), 1.0),
            2.0 => (MapUnit::Length(1.0), 1.0),
            3.0 => (MapUnit::Degrees, ARC_SECONDS),
            _ => return Err(broken("its ground is not in feet, metres or seconds of arc")),
        };
        let step = (needed(816, 12)?, needed(828, 12)?);
        // The corners of a sheet are not on its grid, and each profile spans only its own part.
        let [south_west, north_west, north_east, south_east] =
            [570, 618, 666, 714].map(|at| needed(at, 24));
        let (south, north) = (south_west?.min(south_east?), north_west?.max(north_east?));
        let (first_profile, first) = find_first_profile(&head, south - step.1..=north + step.1)
            .ok_or_else(|| broken("no profile follows its header"))?;
        let rows_from_the_first = |north: f64| (north - first[1]) / step.1;
        let south = (rows_from_the_first(south) + 0.01).floor();
        let north = (rows_from_the_first(north) - 0.01).ceil();
        let size = (needed(858, 6)? as usize, (north - south + 1.0) as usize);
        check_size(size.0, size.1)?;
        // A height takes six bytes, which leaves room for the empty corners of a sheet.
        if (size.0 * size.1) as u64 > input.length {
            return Err(ends_too_soon(Format::UsgsDem));
        }
        let identity =
            format!("{:?} {:?}", field(&head, 156, 6), field(&head, 162, 6).unwrap_or(0.0));
        let placement = Placement {
            size,
            first: [first[0], first[1] + south * step.1].map(|units| units / per_map_unit),
            step: (step.0 / per_map_unit, step.1 / per_map_unit),
            system: System::new(unit, Some(identity)),
        };
        let height_unit =
            if needed(534, 6)? == 1.0 { HeightUnit::Feet } else { HeightUnit::Metres };
        Ok(Self {
            placement,
            per_map_unit,
            height_step: needed(840, 12)?,
            height_unit,
            first_profile,
        })
    }
}

pub(super) fn placement(input: &mut Input) -> Result<Placement> {
    Ok(Header::read(input)?.placement)
}

pub(super) fn read(input: &mut Input) -> Result<Survey> {
    let Header { placement, per_map_unit, height_step, height_unit, first_profile } =
        Header::read(input)?;
    let (width, height) = placement.size;
    input.bytes.seek(SeekFrom::Start(first_profile))?;
    let mut numbers = Numbers(BufReader::with_capacity(1 << 18, &mut *input.bytes));
    let (mut heights, mut columns) = (grid::zeros(width, height), Vec::new());
    for west in (0..width).step_by(BAND) {
        let count = BAND.min(width - west);
        columns.clear();
        columns.resize(count * height, f32::NAN);
        for column in columns.chunks_mut(height) {
            let (count, [_, north], datum) = numbers.profile()?;
            let south = ((north / per_map_unit - placement.first[1]) / placement.step.1).round();
            let part = column.get_mut(south as usize..).and_then(|rest| rest.get_mut(..count));
            for value in part
                .filter(|_| south >= 0.0)
                .ok_or_else(|| broken("a profile lies outside its corners"))?
            {
                let steps = numbers.whole()?;
                *value = if steps <= VOID {
                    f32::NAN
                } else {
                    (f64::from(steps) * height_step + datum) as f32
                };
            }
        }
        turn_into_rows(&mut heights, west, count, |column, south, part| {
            part.copy_from_slice(&columns[column * height + south..][..part.len()])
        });
    }
    Survey { own_unit: Some(height_unit.in_metres()), ..Survey::new(Format::UsgsDem, heights) }
        .at(&placement)
}
