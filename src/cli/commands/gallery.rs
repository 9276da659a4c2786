//! `simterra gallery`: many seeds on one sheet.

use std::path::PathBuf;

use crate::{
    MAX_SIDE,
    render::{PictureFormat, Preview, contact_sheet},
};
use anyhow::Result;
use serde_json::json;

use super::preview::LookArgs;
use crate::cli::{
    args::RecipeArgs,
    report::{self, Report},
    staging::Staging,
    usage,
};

const EXAMPLES: &str = "\
Examples:
  simterra gallery -o islands.png
  simterra gallery --preset valley --seed 100 --count 20 -o valleys.png";

/// Larger regions are shrunk to this many pixels, unless a scale is given.
const LARGEST_TILE: f32 = 384.0;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The sheet to write, as .png or .jpg
    #[arg(short, long, value_name = "PICTURE")]
    output: PathBuf,
    /// How many seeds, counting up from --seed
    #[arg(long, value_name = "N", default_value_t = 12, value_parser = clap::value_parser!(u16).range(1..=400))]
    count: u16,
    #[command(flatten)]
    recipe: RecipeArgs,
    #[command(flatten)]
    look: LookArgs,
}

pub(crate) fn run(args: Args, mut files: Staging, report: &mut Report) -> Result<()> {
    let mut recipe = args.recipe.resolve(report)?;
    let mut preview = Preview::default();
    (preview.water, preview.scale) = (recipe.water, (LARGEST_TILE / recipe.size as f32).min(1.0));
    args.look.apply(&mut preview)?;
    if (f32::from(args.count).sqrt() * 1.5).ceil() * preview.scale * recipe.size as f32
        > MAX_SIDE as f32
    {
        return Err(usage(format!(
            "the sheet would be over {MAX_SIDE} pixels wide. Lower --scale or --count"
        )));
    }
    let format = PictureFormat::for_output(&args.output).map_err(usage)?;
    files.claim(&args.output)?;

    let seeds: Vec<u64> =
        (0..args.count).map(|step| recipe.seed.wrapping_add(step.into())).collect();
    let mut tiles = Vec::new();
    for (done, &seed) in seeds.iter().enumerate() {
        recipe.seed = seed;
        let land = crate::generate_with_progress(&recipe, &|share| {
            report.progress.set((done as f32 + share) / seeds.len() as f32)
        })?;
        tiles.push((format!("seed {seed}"), preview.draw(&land.heightmap)?));
        report.notes(land.notes);
    }
    files.write(&args.output, |file| contact_sheet(&tiles)?.write(format, file))?;
    let written = files.commit()?;

    let (preset, first, listed) = (recipe.preset, seeds[0], report::files_text(&written));
    let text = format!(
        "Drew {preset} with seeds {first} to {}.\n{listed}\nTo make the one you like, give `simterra generate` the same flags and its --seed.\n",
        recipe.seed
    );
    report.finish(&text, json!({ "preset": preset.to_string(), "size": recipe.size, "seeds": seeds, "files": report::files_json(&written) }))
}
