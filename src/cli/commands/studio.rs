//! `simterra studio`: starts the studio, and says where it is.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;

use crate::{
    cli::{interrupt, report::Report},
    jobs::Observer,
    studio::{Settings, Studio},
};

const EXAMPLES: &str = "\
Examples:
  simterra studio
  simterra studio old.raw --dir my-work";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A terrain, a drawing, a recipe or a Regions.ini to open
    file: Option<PathBuf>,
    /// Where work is saved [default: simterra, in your data folder]
    #[arg(long, value_name = "FOLDER")]
    dir: Option<PathBuf>,
    /// The port on 127.0.0.1, or 0 for any [default: 7256, or any if that is busy]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and open no browser
    #[arg(long)]
    no_open: bool,
}

pub(crate) fn run(args: Args, report: &Report) -> Result<()> {
    let studio = Studio::listen(&Settings { folder: args.dir, port: args.port, file: args.file })?;
    let (url, folder) = (studio.url(), studio.folder());
    let text = format!(
        "The simterra studio is at {url}\nWork is saved in {}\nLeave this window open while you work. To stop, press Quit in the page.\n",
        folder.display()
    );
    report.announce(&text, &json!({ "url": url, "dir": folder.to_string_lossy() }))?;
    serve(studio, !args.no_open, report)
}

pub(crate) fn serve(studio: Studio, in_a_browser: bool, report: &Report) -> Result<()> {
    if in_a_browser && studio.open_in_browser().is_err() {
        report.warn("Could not open a browser. Copy the address into one.".into());
    }
    let jobs = studio.sim_jobs();
    interrupt::brake_first(
        Box::new(move || jobs.close().map(|wait| Box::new(wait) as _)),
        interrupt::PUTTING_BACK,
        "Left at once, so the land may be partly changed. Start simterra again, and it will tell you.",
    );
    studio.serve()
}
