//! `simterra preview`: a terrain file from above.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;

use crate::{
    cli::{
        args::{ReadArgs, apply_flags, choice, list, metres},
        idle::given,
        load_steps::{by_hand, indented, textures_json},
        report::{self, Report},
        usage,
    },
    jobs::{
        Staging,
        pictures::{DrawMap, DrawnMap},
    },
    opensim::{Location, TextureHeights},
    render::{Preview, PreviewStyle},
};

const EXAMPLES: &str = "\
Examples:
  simterra preview home.r32 -o map.png --contours 5
  simterra preview home.r32 -o slopes.png --style slope --scale 3
  simterra preview my-estate -o chart.png --style depth --keel 2";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// The terrain, an estate's folder, or a folder of tiles
    file: PathBuf,
    /// The picture to write, as .png or .jpg
    #[arg(short, long, value_name = "PICTURE")]
    output: PathBuf,
    /// The water level [default: the file's, or 20]
    #[arg(long, value_name = "METRES")]
    water: Option<f32>,
    /// The region's location, for the lines that set its water and textures
    #[arg(long, value_name = "X,Y")]
    at: Option<Location>,
    /// For --style depth: the side of each region in the file, to mark where four meet [default: 256]
    #[arg(long, value_name = "METRES", hide_short_help = true)]
    region_size: Option<usize>,
    #[command(flatten)]
    look: LookArgs,
    #[command(flatten)]
    reading: ReadArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The picture")]
pub(super) struct LookArgs {
    /// What it shows [default: map]
    #[arg(long, value_parser = choice::<PreviewStyle>(), ignore_case = true)]
    style: Option<PreviewStyle>,
    /// Pixels for each metre
    #[arg(long, value_name = "PIXELS")]
    scale: Option<f32>,
    /// Draw contour lines this far apart [default with no number: 5]
    #[arg(long, value_name = "METRES", num_args = 0..=1, default_missing_value = "5")]
    contours: Option<f32>,
    /// For --style depth: show which waters join up for a boat that needs this depth
    #[arg(long, value_name = "METRES", hide_short_help = true)]
    keel: Option<f32>,
    /// Where the sun stands, clockwise from north [default: 315]
    #[arg(long, value_name = "DEGREES", hide_short_help = true)]
    sun_azimuth: Option<f32>,
    /// How high the sun stands [default: 45]
    #[arg(long, value_name = "DEGREES", hide_short_help = true)]
    sun_altitude: Option<f32>,
    /// For --style textures: the viewer's low and high [default: fitted to the land]
    #[arg(long, value_name = "LOW,HIGH", value_parser = texture_heights, hide_short_help = true)]
    texture_heights: Option<TextureHeights>,
}

fn texture_heights(text: &str) -> Result<TextureHeights, String> {
    let [low, range]: [String; 2] = list(text, ",", "10,60")?;
    Ok(TextureHeights::new(metres(&low)?, metres(&range)?))
}

impl LookArgs {
    /// Overrides `preview` with these flags, and checks it. A region that `is_located` gets lines for its textures.
    pub(super) fn apply(
        &self,
        preview: &mut Preview,
        is_located: bool,
        report: &Report,
    ) -> Result<()> {
        apply_flags! {
            self.style => preview.style,
            self.scale => preview.scale,
            self.contours => preview.contours,
            self.keel => preview.keel,
            self.sun_azimuth => preview.sun_azimuth,
            self.sun_altitude => preview.sun_altitude,
            self.texture_heights => preview.textures,
        }
        if preview.contours.is_some() && preview.style == PreviewStyle::Hillshade {
            return Err(usage("--contours needs a coloured style, such as --style map"));
        }
        let is_a_chart = preview.style == PreviewStyle::Depth;
        report.warn_if_idle(!is_a_chart, given!(self; keel), "without --style depth");
        report.warn_if_idle(
            is_a_chart,
            given!(self; contours),
            "on a chart, which has depth bands",
        );
        report.warn_if_idle(
            preview.style != PreviewStyle::Textures && !is_located,
            given!(self; texture_heights),
            "without --style textures",
        );
        Ok(preview.validate()?)
    }
}

fn chart_key(keel: Option<f32>, waters: &[f32], corners: usize) -> String {
    let mut key =
        String::from("The figures are metres of water. The blue pales at 1, 2, 3, 5 and 10 m.\n");
    key.extend(keel.map(|keel| match waters {
        [] => format!("No water is deep enough for a keel of {keel} m.\n"),
        [_] => format!("For a keel of {keel} m, all the water joins up. Hatched water is too shallow.\n"),
        several => format!("For a keel of {keel} m, there are {} separate waters, lettered from the largest. Hatched water is too shallow.\n", several.len()),
    }));
    key.extend((corners > 0).then_some(
        "A crossed ring marks each corner where four regions meet. Sail wide of those.\n",
    ));
    key
}

pub(crate) fn run(args: Args, files: Staging, report: &Report) -> Result<()> {
    let mut look = Preview::default();
    apply_flags!(args.water => look.water);
    args.look.apply(&mut look, args.at.is_some(), report)?;
    let has_no_use = look.style != PreviewStyle::Depth || args.file.is_dir();
    report.warn_if_idle(
        has_no_use,
        given!(args; region_size),
        "unless one file is drawn with --style depth",
    );
    let (style, keel, subject) =
        (look.style, look.keel, args.reading.subject(args.file, args.water));
    let job =
        DrawMap { subject, look, picture: args.output, at: args.at, region_size: args.region_size };
    let DrawnMap { pixels: (width, height), files: written, setup, waters, corners } =
        job.run(files, report)?;

    let key = match style {
        PreviewStyle::Slope => {
            "Green ground is buildable (8 degrees or less), yellow is walkable (35 or less), and red is neither.\n"
        }
        PreviewStyle::Textures => "Brown, green, grey and white are textures 1 to 4.\n",
        _ => "",
    };
    let key =
        if style == PreviewStyle::Depth { &chart_key(keel, &waters, corners.len()) } else { key };
    let mut text =
        format!("Drew {width} x {height} pixels, north up.\n{key}{}", report::files_text(&written));
    let lines = setup.lines();
    if let Some(note) = setup.needs().note() {
        text += &format!(
            "\nTo suit this land, paste into the OpenSim console:\n\n{}\n{note}\n",
            indented(&lines)
        );
    }
    let fields = json!({
        "style": style.to_string(),
        "width": width,
        "height": height,
        "files": report::files_json(&written),
        "texture_heights": textures_json(&setup),
        "console": lines,
        "waters": keel.map(|_| waters.iter().map(|&area| area as u64).collect::<Vec<_>>()),
        "corners": corners,
    });
    report.finish(&(text + &by_hand(&setup)), fields)
}
