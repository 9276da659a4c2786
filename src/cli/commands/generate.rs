//! `simterra generate`: land for one region.

use std::path::{Path, PathBuf};

use crate::{
    InputFile, Recipe, Side,
    analysis::{Figures, landing_point},
    jobs::load_steps::{LoadSteps, RegionSetup},
    opensim::{Location, TextureHeights},
    render::{PictureFormat, Preview},
};
use anyhow::Result;
use serde_json::json;

use crate::cli::{
    args::{RecipeArgs, WriteArgs, apply_flags, claim_terrains, write_terrains},
    load_steps::{advice, textures_json},
    paths::{DEFAULT_FOLDER, folder_of},
    report::{self, Report},
    staging::Staging,
    usage,
};

const EXAMPLES: &str = "\
Examples:
  simterra generate
  simterra generate --preset mountains --size 1024 --seed 7
  simterra generate --pad 128,128,20 -o home.raw --preview home-map.png";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Write only this: .r32 .raw .png .ter .r16 .oar [default: a set in terrains/]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Draw a map of the land, as .png or .jpg
    #[arg(long, value_name = "FILE")]
    preview: Option<PathBuf>,
    /// The region's location, for the lines that set its water and textures
    #[arg(long, value_name = "X,Y")]
    at: Option<Location>,
    /// Save every setting, to edit or to make the same land again
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    save_recipe: Option<PathBuf>,
    #[command(flatten)]
    recipe: RecipeArgs,
    #[command(flatten)]
    neighbours: NeighbourArgs,
    #[command(flatten)]
    writing: WriteArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Fitting to neighbours")]
struct NeighbourArgs {
    /// Continue the ground of the region to the north
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    north: Option<PathBuf>,
    /// ... to the east
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    east: Option<PathBuf>,
    /// ... to the south
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    south: Option<PathBuf>,
    /// ... to the west
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    west: Option<PathBuf>,
    /// How far a neighbour's ground reaches into the new region [default: 64]
    #[arg(long, value_name = "METRES", hide_short_help = true)]
    blend: Option<f32>,
}

impl NeighbourArgs {
    fn apply(&self, recipe: &mut Recipe) -> Result<()> {
        for (side, path) in [
            (Side::North, &self.north),
            (Side::East, &self.east),
            (Side::South, &self.south),
            (Side::West, &self.west),
        ] {
            apply_flags!(path.as_ref().map(InputFile::new).transpose()? => recipe.neighbours[side]);
        }
        apply_flags!(self.blend => recipe.blend);
        Ok(recipe.validate()?)
    }
}

impl Args {
    /// Names the usual set of files after the preset and the seed.
    fn name_default_files(&mut self, recipe: &Recipe) {
        let named = |ending: &str| {
            Path::new(DEFAULT_FOLDER).join(format!("{}-{}{ending}", recipe.preset, recipe.seed))
        };
        self.output = [".r32", ".raw", ".png"].map(named).into();
        self.preview.get_or_insert(named("-preview.png"));
        // A recipe that someone has edited keeps its comments.
        let holds_this_recipe = self.recipe.recipe.is_some()
            && Recipe::load(named(".toml"), None).is_ok_and(|saved| saved == *recipe);
        if !holds_this_recipe {
            self.save_recipe.get_or_insert(named(".toml"));
        }
    }
}

pub(crate) fn run(mut args: Args, mut files: Staging, report: &mut Report) -> Result<()> {
    let mut recipe = args.recipe.resolve(report)?;
    args.neighbours.apply(&mut recipe)?;
    let is_default_set = args.output.is_empty();
    if is_default_set {
        args.name_default_files(&recipe);
        files.make_folder(Path::new(DEFAULT_FOLDER))?;
    }
    claim_terrains(&args.output, &mut files, report)?;
    let picture_format =
        args.preview.as_deref().map(PictureFormat::for_output).transpose().map_err(usage)?;
    args.preview.iter().chain(&args.save_recipe).try_for_each(|path| files.claim(path))?;

    let land = crate::generate_with_progress(&recipe, &|share| report.progress.set(share))?;
    report.notes(land.notes);
    let (terrain, water, options) =
        (land.heightmap, recipe.water, args.writing.options(Some(recipe.water)));
    let write = || {
        let mut outputs = Vec::new();
        for path in args.output.chunks(1) {
            match write_terrains(&terrain, path, &options, &mut files) {
                // Nobody asked for this RAW by name, so the other files are still worth having.
                Err(error)
                    if is_default_set
                        && path[0].extension() == Some("raw".as_ref())
                        && matches!(error.downcast_ref(), Some(crate::Error::Mismatch(_))) =>
                {
                    report.warn(format!("{error:#}."));
                }
                written => outputs.extend(written?),
            }
        }
        anyhow::Ok(outputs)
    };
    // Writing waits on the system, so the figures are measured meanwhile.
    let (outputs, (figures, landing)) =
        rayon::join(write, || (Figures::of(&terrain, water), landing_point(&terrain, water)));
    let outputs = outputs?;
    if let Some((path, format)) = args.preview.as_ref().zip(picture_format) {
        let mut preview = Preview::default();
        preview.water = water;
        files.write(path, |file| preview.draw(&terrain)?.write(format, file))?;
    }
    if let Some(path) = &args.save_recipe {
        files.write_text(path, &recipe.to_toml(folder_of(path)))?;
    }
    let written = files.commit()?;

    report.notes(outputs.iter().flat_map(|output| output.written.notes.clone()));
    let textures = Some(TextureHeights::fit((figures.min, figures.max), water));
    let setup = RegionSetup { water: Some(water), textures, at: args.at };
    let steps = advice(LoadSteps::new(&outputs, recipe.size, setup), args.at.is_some(), report);
    let mut text =
        format!("Made {0} with seed {1}, {2} x {2} m.\n", recipe.preset, recipe.seed, recipe.size)
            + &report::figures_text(&figures, water);
    text.extend(landing.map(|(x, y, height)| {
        format!("  Landing  a good point is {x}, {y}, {:.0}\n", height.ceil() + 1.0)
    }));
    let fields = json!({
        "preset": recipe.preset.to_string(),
        "seed": recipe.seed,
        "size": recipe.size,
        "landing_point": landing.map(|(x, y, height)| json!({ "x": x, "y": y, "z": report::number(height) })),
        "files": report::files_json(&written),
        "texture_heights": textures_json(&setup),
        "console": steps.lines,
    });
    report.finish(
        &(text + &report::files_text(&written) + &steps.text),
        report::with_figures(fields, (recipe.size, recipe.size), &figures, water),
    )
}
