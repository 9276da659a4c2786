//! Looking over a file that an owner brings: how it might be read, and how to repair it.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{
    command_line::{self, Command},
    convert::Change,
};
use crate::{
    Choice, Edits, InputFile, SourceKind,
    analysis::{
        Inspection, inspect_framed,
        mend::{self, Mend},
    },
    format::{self, ByteOrder, Format, HeightUnit, ReadOptions},
    land::read_source,
    opensim::REGION_UNIT,
};

/// The most sizes to offer for a file with no header.
const MOST_SIZES: usize = 4;

#[derive(Debug, Clone)]
pub(crate) struct BroughtFile {
    pub(crate) file: PathBuf,
    pub(crate) reading: ReadOptions,
    /// Overrides the file's own.
    pub(crate) water: Option<f32>,
}

/// What a file does not say for itself, and the answers that would fit.
pub(crate) struct Question {
    pub(crate) asks: String,
    /// Each with a label.
    pub(crate) answers: Vec<(String, ReadOptions)>,
}

impl BroughtFile {
    /// Of the part of it that the `mends` keep, and the way up that they turn it.
    pub(crate) fn inspect(&self, mends: &[Mend]) -> Inspection {
        inspect_framed(&self.file, &self.reading, self.water, mends)
    }

    /// The conversion that takes these steps.
    pub(crate) fn change(&self, mends: &[Mend]) -> Result<Change> {
        let (mut reading, mut edits) = (self.reading.clone(), Edits::default());
        mends.iter().try_for_each(|step| step.add_to(&mut reading, &mut edits))?;
        Ok(Change { file: self.file.clone(), reading, edits, water: self.water })
    }

    /// The file as it stands, even if it is cut off or of no region's size.
    pub(crate) fn unrepaired(&self) -> Change {
        let reading = ReadOptions { salvage: true, ..self.reading.clone() };
        let edits = Edits { keep_size: true, ..Edits::default() };
        Change { file: self.file.clone(), reading, edits, water: self.water }
    }

    /// The command that takes these steps, run beside the owner's own file.
    pub(crate) fn command(&self, mends: &[Mend], stem: &str) -> Command {
        let name = Path::new(self.file.file_name().unwrap_or_default());
        let mut flags = mend::flags(mends);
        flags.extend(self.water.map(|metres| format!("--water={metres}")));
        let line =
            command_line::convert(name, Path::new(&format!("{stem}.r32")), &self.reading, &flags);
        Command { line, needs: vec![name.to_string_lossy().into()] }
    }

    /// For a plain picture, which could be either: whether it looks like a drawing or like heights.
    pub(crate) fn seems(&self) -> Option<SourceKind> {
        let input =
            InputFile { path: self.file.clone(), checksum: None, options: self.reading.clone() };
        let (file, kind) = read_source(&input, None).ok()?;
        file.origin.plain_picture.then_some(kind)
    }

    pub(crate) fn question(&self, inspection: &Inspection) -> Option<Question> {
        let with = |label: String, change: &dyn Fn(&mut ReadOptions)| {
            let mut reading = self.reading.clone();
            change(&mut reading);
            (label, reading)
        };
        let regions = || format::regions_in_archive(&self.file).unwrap_or_default();
        if inspection.measured.as_ref().is_some_and(|measured| measured.unit_in_doubt) {
            let answer = |unit: HeightUnit| {
                with(format!("Heights in {unit}"), &|reading| reading.unit = Some(unit))
            };
            let asks = "This file's cells are in feet, but it does not say what its heights are in. The place that you got it from should tell.";
            return Some(Question {
                asks: asks.into(),
                answers: [HeightUnit::Feet, HeightUnit::Metres].map(answer).into(),
            });
        }
        let first = inspection.findings.first()?;
        let unjoined =
            (first.code == "ambiguous").then(|| format::why_unjoined(&self.file)).flatten();
        let (asks, answers): (_, Vec<_>) = match first.code {
            "unknown-size" => {
                let measured = inspection.measured.as_ref()?;
                let sizes = likely_sizes((measured.width, measured.height)).into_iter();
                let answer = |size: (usize, usize)| {
                    with(format!("{} x {}", size.0, size.1), &|reading| reading.size = Some(size))
                };
                (
                    "This file does not record its size. Which one looks like your land?",
                    sizes.map(answer).collect(),
                )
            }
            "ambiguous" => match regions() {
                names if names.is_empty() => {
                    let answer = |&order: &ByteOrder| {
                        with(order.summary().into(), &|reading| reading.byte_order = Some(order))
                    };
                    (
                        "This file can be read in two ways. Which one looks like your land?",
                        ByteOrder::ALL.iter().map(answer).collect(),
                    )
                }
                names => {
                    let answer = |(name, number): (String, usize)| {
                        with(name, &|reading| reading.region = Some(number.to_string()))
                    };
                    (
                        "This archive holds several terrains. Which one do you want?",
                        names.into_iter().zip(1..).map(answer).collect(),
                    )
                }
            },
            "unreadable" if self.reading.format.is_none() => {
                let answer = |kind: Format| {
                    with(kind.summary().into(), &|reading| reading.format = Some(kind))
                };
                let answers = [Format::R32, Format::R16, Format::LindenRaw, Format::Grey8]
                    .map(answer)
                    .into_iter();
                let readable =
                    answers.filter(|(_, reading)| format::read(&self.file, reading).is_ok());
                (
                    "This file's name does not say what it holds. Does one of these look like your land?",
                    readable.collect(),
                )
            }
            _ => return None,
        };
        (!answers.is_empty()).then(|| Question {
            asks: unjoined.map(|why| why.capitalised().without_cures() + ". ").unwrap_or_default()
                + asks,
            answers,
        })
    }
}

/// The `guess`, then the same turned on its side, then the squarest others that regions could make up.
fn likely_sizes(guess: (usize, usize)) -> Vec<(usize, usize)> {
    let samples = guess.0 * guess.1;
    let widths = (REGION_UNIT..=crate::MAX_SIDE).step_by(REGION_UNIT);
    let mut others: Vec<_> = widths
        .filter(|width| samples.is_multiple_of(width * REGION_UNIT))
        .map(|width| (width, samples / width))
        .collect();
    others.sort_by_key(|(width, height)| width.abs_diff(*height));
    let mut sizes = Vec::new();
    for size in [guess, (guess.1, guess.0)].into_iter().chain(others) {
        if !sizes.contains(&size) && sizes.len() < MOST_SIZES {
            sizes.push(size);
        }
    }
    sizes
}
