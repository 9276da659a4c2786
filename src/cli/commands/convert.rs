//! `simterra convert`: another format, size or height.

use std::path::PathBuf;

use crate::{
    Choice, Edits, Flip, Span,
    analysis::Figures,
    format::{self, Format},
    jobs::load_steps::{LoadSteps, RegionSetup},
    opensim::{DEFAULT_WATER, Location, check_region_size, is_region_size, nearest_region_size},
};
use anyhow::{Result, bail};
use serde_json::json;

use crate::cli::{
    args::{ReadArgs, WriteArgs, claim_terrains, list, metres, write_terrains},
    load_steps::advice,
    report::{self, Report},
    staging::Staging,
};

const EXAMPLES: &str = "\
Examples:
  simterra convert home.r32 -o home.raw
  simterra convert old.png -o new.r32 --deterrace --size 512
  simterra convert survey.tif -o valley.r32 --size 1024 --true-slopes";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// The terrain to read
    file: PathBuf,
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
    /// Level single spikes and pits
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
    #[arg(long)]
    true_slopes: bool,
    /// Stretch the heights to fill this range
    #[arg(long, value_name = "MIN..MAX", allow_hyphen_values = true)]
    fit: Option<Span>,
    /// Raise the ground, or lower it with a negative number
    #[arg(long, value_name = "METRES", value_parser = metres)]
    shift: Option<f32>,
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
    fn edits(self, water: f32) -> Edits {
        let mut edits = Edits::default();
        (edits.despike, edits.deterrace, edits.crop, edits.flips) =
            (self.despike, self.deterrace, self.crop, self.flip);
        (edits.quarter_turns, edits.size) =
            (self.rotate.unwrap_or(0), self.size.map(|side| (side, side)));
        (edits.keep_size, edits.stretch, edits.true_slopes) =
            (self.keep_size, self.stretch, self.true_slopes);
        (edits.water, edits.fit, edits.shift) = (water, self.fit, self.shift.unwrap_or(0.0));
        edits
    }
}

pub(crate) fn run(args: Args, mut files: Staging, report: &mut Report) -> Result<()> {
    args.changes.size.map_or(Ok(()), check_region_size)?;
    claim_terrains(&args.output, &mut files, report)?;
    let mut reading = args.reading.options();
    reading.salvage = args.salvage;
    let mut file = format::read(&args.file, &reading)?;
    report.notes(file.notes.drain(..));
    let (source_format, water) = (file.format, args.water.or(file.water).unwrap_or(DEFAULT_WATER));
    let mut options = args.writing.options(args.water.or(file.water));
    options.raw_channels = file.raw_channels.take();

    let known_water = args.water.or(file.known_water());
    let edits = args.changes.edits(water);
    let edited = edits.apply(file)?;
    let (terrain, size) =
        (&edited.heightmap, (edited.heightmap.width(), edited.heightmap.height()));
    let is_region = is_region_size(size.0, size.1);
    if !is_region && !edits.keep_size {
        bail!(
            "{} x {} is not a region's size. Add --size {} to resample it, --crop to cut a region out, or --keep-size if it is for another program",
            size.0,
            size.1,
            nearest_region_size(size.0.min(size.1))
        );
    }
    report.notes(edited.notes.iter().cloned());
    let outputs = write_terrains(terrain, &args.output, &options, &mut files)?;
    let written = files.commit()?;
    report.notes(outputs.iter().flat_map(|output| output.written.notes.clone()));
    let is_turned = !edits.flips.is_empty() || edits.quarter_turns % 4 != 0;
    if is_turned
        && options.raw_channels.is_some()
        && outputs.iter().any(|output| output.format == Format::LindenRaw)
    {
        report.notes([
            "Only the heights were turned or flipped. The RAW's parcels stay where they were."
                .into(),
        ]);
    }

    let figures = Figures::of(terrain, water);
    // A true model is set at the water, so it is made for that level.
    let known_water = known_water.or(edits.true_slopes.then_some(water));
    let setup = RegionSetup { water: known_water, textures: None, at: args.at };
    if args.at.is_some() && known_water.is_none() {
        report.notes(["The file does not tell its water level, so the region's is left alone. --water gives one.".into()]);
    }
    let steps = LoadSteps::new(&outputs, size.0, setup).filter(|_| is_region);
    let steps = advice(steps, args.at.is_some(), report);
    let text = format!(
        "Converted {} to {} x {} m.\n{}",
        args.file.display(),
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
