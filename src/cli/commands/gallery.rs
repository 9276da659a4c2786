//! `simterra gallery`: many seeds on one sheet.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;

use super::preview::LookArgs;
use crate::{
    cli::{
        args::RecipeArgs,
        report::{self, Report},
    },
    jobs::{Staging, gallery::Gallery},
};

const EXAMPLES: &str = "\
Examples:
  simterra gallery -o islands.png
  simterra gallery --preset valley --seed 100 --count 20 -o valleys.png";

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

pub(crate) fn run(args: Args, files: Staging, report: &Report) -> Result<()> {
    let recipe = args.recipe.resolve(report)?;
    let mut look = Gallery::usual_look(&recipe);
    args.look.apply(&mut look, false, report)?;
    let job = Gallery { recipe, count: args.count, look, picture: args.output };
    let written = job.run(files, report)?;

    let (recipe, seeds) = (&job.recipe, job.seeds());
    let (preset, first, listed) = (recipe.preset, seeds[0], report::files_text(&written));
    let text = format!(
        "Drew {preset} with seeds {first} to {}.\n{listed}\nTo make the one you like, give `simterra generate` the same flags and its --seed.\n",
        seeds[seeds.len() - 1]
    );
    report.finish(&text, json!({ "preset": preset.to_string(), "size": recipe.size, "seeds": seeds, "files": report::files_json(&written) }))
}
