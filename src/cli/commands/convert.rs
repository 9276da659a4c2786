//! `simterra convert`: another format, size or height.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;

use crate::{
    Choice, Edits, Flip, Span,
    cli::{
        args::{ReadArgs, WriteArgs, list, metres},
        idle::given,
        load_steps::advice,
        report::{self, Report},
    },
    format::ReadOptions,
    jobs::{
        Observer, Staging,
        convert::{Change, Convert, Converted},
    },
    opensim::Location,
};

const EXAMPLES: &str = "\
Examples:
  simterra convert home.r32 -o home.raw
  simterra convert old.png -o new.r32 --deterrace --size 512
  simterra convert survey.tif -o valley.r32 --size 1024 --real-place";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// The terrain to read, or neighbouring tiles to join, or a folder of those
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A file to write: .r32 .raw .png .ter .r16 .oar. Repeatable
    #[arg(short, long, value_name = "FILE", required = true)]
    output: Vec<PathBuf>,
    /// The water level to write in RAW and OAR [default: the file's, or 20]
    #[arg(long, value_name = "METRES", value_parser = metres, hide_short_help = true)]
    water: Option<f32>,
    /// The region's location, for the lines that set its water
    #[arg(long, value_name = "X,Y", hide_short_help = true)]
    at: Option<Location>,
    #[command(flatten)]
    changes: ChangeArgs,
    #[command(flatten)]
    reading: ReadArgs,
    /// Keep what a cut-off file holds, and fill in the rest
    #[arg(long, hide_short_help = true)]
    salvage: bool,
    #[command(flatten)]
    writing: WriteArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Changes, made in this order")]
struct ChangeArgs {
    /// Level spikes and pits
    #[arg(long)]
    despike: bool,
    /// Smooth away the stair-steps of 8-bit heights
    #[arg(long)]
    deterrace: bool,
    /// Keep only this part, from its south-west corner
    #[arg(long, value_name = "X,Y,W,H", value_parser = |text: &str| list::<usize, 4>(text, ",", "0,256,256,256"))]
    crop: Option<[usize; 4]>,
    /// Mirror it: north-south or east-west
    #[arg(long, value_name = "AXIS", value_parser = flip_axis)]
    flip: Vec<Flip>,
    /// Turn it clockwise by 90, 180 or 270 degrees
    #[arg(long, value_name = "DEGREES", value_parser = quarter_turns)]
    rotate: Option<i32>,
    /// Resample it to a region of this side
    #[arg(long, value_name = "METRES")]
    size: Option<usize>,
    /// Allow a size that no region has, for use in other programs
    #[arg(long, conflicts_with = "size", hide_short_help = true)]
    keep_size: bool,
    /// Stretch real elevation data to a square, where otherwise it is trimmed
    #[arg(long, requires = "size", hide_short_help = true)]
    stretch: bool,
    /// Scale real elevation data's heights as much as its ground
    #[arg(long, hide_short_help = true)]
    true_slopes: bool,
    /// Make a scale model of real elevation data, with a sea bed and fine detail
    #[arg(long)]
    real_place: bool,
    /// With --real-place: make the hills this many times as tall
    #[arg(long, value_name = "TIMES", requires = "real_place", hide_short_help = true)]
    exaggerate: Option<f32>,
    /// Stretch the heights to fill this range
    #[arg(long, value_name = "MIN..MAX", allow_hyphen_values = true)]
    fit: Option<Span>,
    /// Raise the ground, or lower it with a negative number
    #[arg(long, value_name = "METRES", value_parser = metres)]
    shift: Option<f32>,
    /// Raise any sea bed that is deeper than this height, and keep the coast
    #[arg(long, value_name = "METRES", value_parser = metres, hide_short_help = true)]
    floor: Option<f32>,
    /// Lower the hills until none is higher than this, and keep the coast
    #[arg(long, value_name = "METRES", value_parser = metres, hide_short_help = true)]
    ceiling: Option<f32>,
    /// Ease any land that is steeper than this
    #[arg(long, value_name = "DEGREES")]
    max_slope: Option<f32>,
}

/// Also takes the name of the coordinate that is reversed, and a paint program's words.
fn flip_axis(text: &str) -> Result<Flip, String> {
    match text.to_lowercase().as_str() {
        "y" | "ns" | "vertical" => Ok(Flip::NorthSouth),
        "x" | "ew" | "horizontal" => Ok(Flip::EastWest),
        name => Flip::from_name(name).ok_or_else(|| "write north-south or east-west".into()),
    }
}

fn quarter_turns(text: &str) -> Result<i32, String> {
    text.parse()
        .ok()
        .filter(|degrees| degrees % 90 == 0)
        .map(|degrees: i32| degrees / 90)
        .ok_or_else(|| "write 90, 180 or 270".into())
}

impl ChangeArgs {
    fn edits(self) -> Edits {
        Edits {
            despike: self.despike,
            deterrace: self.deterrace,
            crop: self.crop,
            keep_size: self.keep_size,
            flips: self.flip,
            quarter_turns: self.rotate.unwrap_or(0),
            size: self.size.map(|side| (side, side)),
            stretch: self.stretch,
            true_slopes: self.true_slopes,
            real_place: self.real_place,
            exaggeration: self.exaggerate.unwrap_or(1.0),
            floor: self.floor,
            ceiling: self.ceiling,
            fit: self.fit,
            shift: self.shift.unwrap_or(0.0),
            max_slope: self.max_slope,
            ..Edits::default()
        }
    }
}

pub(crate) fn run(args: Args, files: Staging, report: &Report) -> Result<()> {
    args.writing.warn_of_idle_flags(&args.output, report);
    report.warn_if_idle(
        args.changes.fit.is_some(),
        given!(args.changes; true_slopes, exaggerate),
        "on the span of the heights, as --fit then sets that",
    );
    let change = Change {
        file: args.files[0].clone(),
        reading: ReadOptions {
            salvage: args.salvage,
            other_tiles: args.files[1..].into(),
            ..args.reading.options()
        },
        edits: args.changes.edits(),
        water: args.water,
    };
    let job =
        Convert { change, terrains: args.output, writing: args.writing.options(), at: args.at };
    let Converted { source_format, size, water, figures, files: written, setup, steps } =
        job.run(files, report)?;

    if job.at.is_some() && setup.water.is_none() {
        report.note("The file does not tell its water level, so the region's is left alone. --water gives one.");
    }
    let steps = advice(steps, job.at.is_some(), report);
    let text = format!(
        "Converted {} to {} x {} m.\n{}",
        job.change.file.display(),
        size.0,
        size.1,
        report::figures_text(&figures, water)
    );
    let fields = json!({ "source_format": source_format.to_string(), "files": report::files_json(&written), "console": steps.lines });
    report.finish(
        &(text + &report::files_text(&written) + &steps.text),
        report::with_figures(fields, size, &figures, water),
    )
}
