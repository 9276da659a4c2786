//! `simterra scene`: a landscape picture.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;

use crate::{
    Side,
    cli::{
        args::{ReadArgs, apply_flags, choice, interval, square_or_dimensions},
        idle::given,
        report::{self, Report},
    },
    jobs::{Staging, generate::random_seed, pictures::DrawScene},
    render::{
        Colour,
        scene::{Scene, SceneStyle},
    },
};

const EXAMPLES: &str = "\
Examples:
  simterra scene --style forest -o wall.png
  simterra scene --style ridges home.r32 --view-from west -o postcard.png
  simterra scene --style plot --seed 5 --perspective -o islands.svg";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// A terrain to show [default: a landscape made up from the seed]
    file: Option<PathBuf>,
    /// The picture to write, as .svg, .png or .jpg. Repeatable
    #[arg(short, long, value_name = "PICTURE", required = true)]
    output: Vec<PathBuf>,
    /// The kind of picture
    #[arg(long, value_parser = choice::<SceneStyle>(), ignore_case = true, default_value = "ridges")]
    style: SceneStyle,
    /// The same number gives the same picture [default: a new one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Its size in pixels [default: 1600x1000]
    #[arg(long, value_name = "WxH", value_parser = square_or_dimensions)]
    size: Option<(usize, usize)>,
    /// Where the terrain is seen from [default: south]
    #[arg(long, value_name = "SIDE", value_parser = choice::<Side>(), ignore_case = true, requires = "file")]
    view_from: Option<Side>,
    /// The terrain's water level [default: the file's, or 20]
    #[arg(long, value_name = "METRES", requires = "file", hide_short_help = true)]
    water: Option<f32>,
    /// The colour of the furthest hills, such as c0c0c0
    #[arg(long, value_name = "COLOUR", alias = "far-color")]
    far_colour: Option<Colour>,
    /// The colour of the nearest land, or of the pen, such as 10a440
    #[arg(long, value_name = "COLOUR", alias = "near-color")]
    near_colour: Option<Colour>,
    /// Draw the hills of a terrain or a plot this much taller [default: 1]
    #[arg(long, value_name = "TIMES", hide_short_help = true)]
    exaggeration: Option<f32>,
    /// No tree stands below this share of the land's height [default: forest 0.04, plot 0.15]
    #[arg(long, value_name = "SHARE", hide_short_help = true)]
    tree_line: Option<f32>,
    /// Write a looping animation of this many scenes
    #[arg(long, value_name = "N", default_value_t = 1, hide_default_value = true)]
    frames: usize,
    /// How long each scene stays [default: 5]
    #[arg(long, value_name = "SECONDS")]
    every: Option<f32>,
    #[command(flatten)]
    ridges: RidgesArgs,
    #[command(flatten)]
    forest: ForestArgs,
    #[command(flatten)]
    plot: PlotArgs,
    #[command(flatten)]
    reading: ReadArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Ridges")]
struct RidgesArgs {
    /// How many silhouettes [default: 5]
    #[arg(long, value_name = "N", hide_short_help = true)]
    layers: Option<usize>,
    /// How often a skyline is broken; more gives finer crags [default: 3..6]
    #[arg(long, value_name = "MIN..MAX", value_parser = interval::<u32>, hide_short_help = true)]
    rounds: Option<(u32, u32)>,
    /// How far along a segment it breaks [default: 0.4..0.6]
    #[arg(long, value_name = "MIN..MAX", value_parser = interval::<f32>, hide_short_help = true)]
    break_at: Option<(f32, f32)>,
    /// How far a break moves, as a share of the segment [default: 0.125]
    #[arg(long, value_name = "SHARE", hide_short_help = true)]
    displacement: Option<f32>,
    /// The most that a skyline slopes as a whole [default: 0.1]
    #[arg(long, value_name = "RISE", hide_short_help = true)]
    tilt: Option<f32>,
    /// From 0, flat colours, to 1, thick mist [default: 0.6]
    #[arg(long, value_name = "AMOUNT", hide_short_help = true)]
    mist: Option<f32>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Forest")]
struct ForestArgs {
    /// How far down the page the far skyline lies [default: 0.2..0.4]
    #[arg(long, value_name = "MIN..MAX", value_parser = interval::<f32>, hide_short_help = true)]
    far_range: Option<(f32, f32)>,
    /// How far down the page the near skyline lies [default: 0.25..0.5]
    #[arg(long, value_name = "MIN..MAX", value_parser = interval::<f32>, hide_short_help = true)]
    near_range: Option<(f32, f32)>,
    /// About how many peaks the near range has [default: 4]
    #[arg(long, value_name = "N", hide_short_help = true)]
    peaks: Option<f32>,
    /// The far range's frequency, as a share of the near one's [default: 0.8]
    #[arg(long, value_name = "SHARE", hide_short_help = true)]
    far_frequency: Option<f32>,
    /// How far down the page the far trees stand [default: 0.62]
    #[arg(long, value_name = "SHARE", hide_short_help = true)]
    woods_at: Option<f32>,
    /// Far trees across the page; on a terrain, how thick the woods are [default: 90]
    #[arg(long, value_name = "N", hide_short_help = true)]
    far_trees: Option<usize>,
    /// Near trees from each side [default: 7]
    #[arg(long, value_name = "N", hide_short_help = true)]
    near_trees: Option<usize>,
    /// Different tree outlines [default: 6]
    #[arg(long, value_name = "N", hide_short_help = true)]
    tree_kinds: Option<usize>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Plot")]
struct PlotArgs {
    /// The paper's width [default: 297]
    #[arg(long, value_name = "MM", hide_short_help = true)]
    paper: Option<f32>,
    /// The pen's width [default: 0.3]
    #[arg(long, value_name = "MM", hide_short_help = true)]
    pen: Option<f32>,
    /// How many rows [default: 80]
    #[arg(long, value_name = "N", hide_short_help = true)]
    rows: Option<usize>,
    /// Layers of detail in made-up islands [default: 4]
    #[arg(long, value_name = "N", hide_short_help = true)]
    octaves: Option<u32>,
    /// Each layer's share of the last one's strength [default: 0.5]
    #[arg(long, value_name = "SHARE", hide_short_help = true)]
    falloff: Option<f32>,
    /// How much of made-up ground is sea [default: 0.6]
    #[arg(long, value_name = "SHARE", hide_short_help = true)]
    sea: Option<f32>,
    /// The waves' height, as a share of the space between rows [default: 0.22]
    #[arg(long, value_name = "SHARE", hide_short_help = true)]
    wave_height: Option<f32>,
    /// Waves along a row [default: 48]
    #[arg(long, value_name = "N", hide_short_help = true)]
    waves: Option<f32>,
    /// What the space between rows shrinks to [default: a third]
    #[arg(long, value_name = "SHARE", hide_short_help = true)]
    squeeze: Option<f32>,
    /// Heights shrink as 1 / (depth + this), with depth from 0 to 1 [default: 1]
    #[arg(long, value_name = "OFFSET", hide_short_help = true)]
    depth_offset: Option<f32>,
    /// Narrow the far rows as well
    #[arg(long, hide_short_help = true)]
    perspective: bool,
    /// About how many trees [default: 700]
    #[arg(long, value_name = "N", hide_short_help = true)]
    trees: Option<usize>,
}

impl Args {
    fn scene(&self) -> Scene {
        let mut scene = Scene::new(self.style, self.seed.unwrap_or_else(random_seed));
        let (ridges, forest, plot) = (&self.ridges, &self.forest, &self.plot);
        apply_flags! {
            self.size => scene.size,
            self.view_from => scene.view_from,
            self.water => scene.water,
            self.far_colour => scene.far_colour,
            self.near_colour => scene.near_colour,
            self.exaggeration => scene.exaggeration,
            self.tree_line => scene.tree_line,
            ridges.layers => scene.ridges.layers,
            ridges.rounds => scene.ridges.rounds,
            ridges.break_at => scene.ridges.break_at,
            ridges.displacement => scene.ridges.displacement,
            ridges.tilt => scene.ridges.tilt,
            ridges.mist => scene.ridges.mist,
            forest.far_range => scene.forest.far_range,
            forest.near_range => scene.forest.near_range,
            forest.peaks => scene.forest.peaks,
            forest.far_frequency => scene.forest.far_frequency,
            forest.woods_at => scene.forest.woods_at,
            forest.far_trees => scene.forest.far_trees,
            forest.near_trees => scene.forest.near_trees,
            forest.tree_kinds => scene.forest.tree_kinds,
            plot.paper => scene.plot.paper,
            plot.pen => scene.plot.pen,
            plot.rows => scene.plot.rows,
            plot.octaves => scene.plot.octaves,
            plot.falloff => scene.plot.falloff,
            plot.sea => scene.plot.sea,
            plot.wave_height => scene.plot.wave_height,
            plot.waves => scene.plot.waves,
            plot.squeeze => scene.plot.squeeze,
            plot.depth_offset => scene.plot.depth_offset,
            plot.trees => scene.plot.trees,
        }
        scene.plot.perspective = plot.perspective;
        scene
    }

    fn warn_of_idle_flags(&self, report: &Report) {
        let (style, has_file) = (self.style, self.file.is_some());
        let (ridges, forest, plot) = (&self.ridges, &self.forest, &self.plot);
        let in_this_style = format!("on the {style} style");
        // Each style's flags for any land, and those for made-up land alone.
        for (owner, always, made_up) in [
            (
                SceneStyle::Ridges,
                given!(ridges; layers, mist),
                given!(ridges; rounds, break_at, displacement, tilt),
            ),
            (
                SceneStyle::Forest,
                given!(forest; far_trees, tree_kinds),
                given!(forest; far_range, near_range, peaks, far_frequency, woods_at, near_trees),
            ),
            (
                SceneStyle::Plot,
                given!(plot; paper, pen, rows, wave_height, waves, squeeze, depth_offset, perspective, trees),
                given!(plot; octaves, falloff, sea),
            ),
        ] {
            report.warn_if_idle(style != owner, [always, made_up.clone()].concat(), &in_this_style);
            report.warn_if_idle(style == owner && has_file, made_up, "on a picture of a terrain");
        }
        report.warn_if_idle(style == SceneStyle::Plot, given!(self; far_colour), &in_this_style);
        report.warn_if_idle(style == SceneStyle::Ridges, given!(self; tree_line), &in_this_style);
        report.warn_if_idle(
            style != SceneStyle::Plot && !has_file,
            given!(self; exaggeration),
            "without a terrain",
        );
        report.warn_if_idle(
            style == SceneStyle::Forest && !has_file,
            given!(self; tree_line),
            "without a terrain",
        );
        report.warn_if_idle(!has_file, self.reading.given(), "without a terrain");
        report.warn_if_idle(self.frames == 1, given!(self; every), "without --frames");
    }
}

pub(crate) fn run(args: Args, files: Staging, report: &Report) -> Result<()> {
    args.warn_of_idle_flags(report);
    let job = DrawScene {
        scene: args.scene(),
        invents_trees: args.plot.trees.is_some()
            || args.forest.far_trees.is_some()
            || args.tree_line.is_some(),
        subject: args.file.map(|file| args.reading.subject(file, args.water)),
        frames: args.frames,
        every: args.every.unwrap_or(5.0),
        pictures: args.output,
    };
    let (written, scene) = (job.run(files, report)?, &job.scene);
    let text =
        format!("Drew {} with seed {}.\n{}", scene.style, scene.seed, report::files_text(&written));
    let (style, (width, height)) = (scene.style.to_string(), scene.size);
    report.finish(&text, json!({ "style": style, "seed": scene.seed, "width": width, "height": height, "files": report::files_json(&written) }))
}
