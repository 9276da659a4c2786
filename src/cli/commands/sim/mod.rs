//! `simterra sim`: works on a simulator that is running on this computer.

mod changes;
mod listing;

use std::{path::PathBuf, time::Duration};

use anyhow::Result;
use clap::value_parser;

use crate::{
    cli::{interrupt, report::Report},
    jobs::{
        Staging,
        paths::data_folder,
        sim::{Site, remembered},
    },
    sim::Overrides,
};

const EXAMPLES: &str = r#"Examples:
  simterra sim setup --opensim "C:\OpenSim"    once, and then restart OpenSim
  simterra sim load island.r32 --region Home
  simterra sim undo --region Home"#;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, disable_help_subcommand = true)]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Action,
    /// OpenSim's folder, or its bin [default: the last one]
    #[arg(long, global = true, value_name = "FOLDER")]
    opensim: Option<PathBuf>,
    /// Where backups are kept [default: simterra, in your data folder]
    #[arg(long, global = true, value_name = "FOLDER", hide_short_help = true)]
    dir: Option<PathBuf>,
    /// The port on 127.0.0.1 [default: as in OpenSim's settings; for setup, a free one]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..), hide_short_help = true)]
    port: Option<u16>,
    /// How long to wait for each answer [default: 20, and more for an archive or a large region]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = value_parser!(u64).range(1..=3600), hide_short_help = true)]
    timeout: Option<u64>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Turn on OpenSim's remote administration, for this computer only
    Setup,
    /// List the regions, and which of them answer
    Regions,
    /// Save a region's terrain to a file
    Save(changes::SaveArgs),
    /// Back up a region, load new land into it, and check the result
    Load(Box<changes::LoadArgs>),
    /// Take back a region's latest load
    Undo(changes::UndoArgs),
    /// List the land that a region has had. `sim load` brings any of it back
    Backups {
        /// The region's name or location [default: the only one]
        #[arg(long, value_name = "NAME")]
        region: Option<String>,
    },
}

pub(crate) fn run(args: Args, force: bool, report: &Report) -> Result<()> {
    let overrides = Overrides { port: args.port, timeout: args.timeout.map(Duration::from_secs) };
    let data_folder = data_folder(args.dir.as_deref())?;
    let unknown = || crate::Error::setting("opensim", "must name OpenSim's folder, the first time");
    let folder = args.opensim.or_else(|| remembered(&data_folder)).ok_or_else(unknown)?;
    if matches!(args.action, Action::Load(_) | Action::Undo(_)) {
        interrupt::ask_first(
            interrupt::PUTTING_BACK,
            "Left at once, so the land may be partly changed. If it is, run `simterra sim undo --last`.",
        );
    }
    let site = Site::open(&folder, &data_folder, overrides, report)?;
    site.remember(&data_folder)?;
    match args.action {
        Action::Setup => listing::setup(&site, args.port, force, report),
        Action::Regions => listing::regions(&site, report),
        Action::Backups { region } => listing::backups(&site, region.as_deref(), report),
        Action::Save(args) => changes::save(args, &site, Staging::new(force), report),
        Action::Load(load) => changes::load(*load, &site, args.dir.as_deref(), report),
        Action::Undo(args) => changes::undo(args, &site, report),
    }
}
