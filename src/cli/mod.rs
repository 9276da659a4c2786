//! The command line: arguments, messages and progress.

mod args;
mod commands;
#[cfg(feature = "studio")]
mod double_click;
mod failure;
mod idle;
mod interrupt;
mod load_steps;
mod progress;
mod report;

use std::{ffi::OsString, process::ExitCode};

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use commands::{convert, estate, gallery, generate, inspect, preview, scene};
use failure::usage;
use report::Report;

use crate::jobs::Staging;

const EXAMPLES: &str = "\
Examples:
  simterra generate                            an island, ready to load
  simterra gallery --preset hills -o pick.png  twelve seeds to choose from
  simterra inspect old.raw                     what is wrong with a file
  simterra generate -h                         help on one command (--help for all of it)";

/// Makes, checks and converts terrain for OpenSimulator
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, max_term_width = 100, disable_help_subcommand = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Command {
    /// Open the studio, to make land in your browser
    #[cfg(feature = "studio")]
    Studio(commands::studio::Args),
    /// Make land for one region
    Generate(Box<generate::Args>),
    /// Draw many seeds on one sheet, to choose from
    Gallery(Box<gallery::Args>),
    /// Draw a terrain file from above
    Preview(preview::Args),
    /// Say what a terrain file holds, what is wrong with it, and how to repair it
    Inspect(inspect::Args),
    /// Change a terrain file's format, size or heights
    Convert(convert::Args),
    /// Make one landscape over many regions
    Estate(Box<estate::Args>),
    /// Load land into a running OpenSim, and take it back
    #[cfg(feature = "sim")]
    Sim(Box<commands::sim::Args>),
    /// Draw a landscape picture, from a seed or of a terrain
    Scene(Box<scene::Args>),
    /// Print the tab-completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(clap::Args)]
#[command(next_help_heading = "Every command", next_display_order = 900)]
struct Common {
    /// Replace files that exist
    #[arg(long, global = true)]
    force: bool,
    /// Print the result as one JSON document
    #[arg(long, global = true, hide_short_help = true)]
    json: bool,
    /// Print only warnings and errors
    #[arg(long, short, global = true, hide_short_help = true)]
    quiet: bool,
    /// How many threads to use. The result is the same [default: all cores]
    #[arg(long, global = true, hide_short_help = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
}

/// Runs the command that the program was started with.
pub fn run() -> ExitCode {
    // Windows shells leave `*.r32` for the program to expand.
    let arguments: Vec<OsString> = wild::args_os().collect();
    #[cfg(feature = "studio")]
    if let Some(files) =
        double_click::files_in(&arguments, |word| Cli::command().find_subcommand(word).is_some())
    {
        return double_click::open_the_studio(files);
    }
    let Cli { command, common } = Cli::parse_from(arguments);
    let report = Report::new(common.json, common.quiet);
    dispatch(command, &common, &report).unwrap_or_else(|error| {
        let (problem, code) = failure::explain(&error);
        report.fail(&problem);
        code
    })
}

/// The main thread is one of the workers, which spares each parallel step a hand-over.
fn start_threads(command: &Command, threads: Option<u16>) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0).into());
    let pool = match command {
        // Here it waits on the network, and its share of other threads' work would never be done.
        #[cfg(feature = "studio")]
        Command::Studio(_) => pool,
        #[cfg(feature = "sim")]
        Command::Sim(_) => pool,
        _ => pool.use_current_thread(),
    };
    Ok(pool.build_global()?)
}

fn dispatch(command: Command, common: &Common, report: &Report) -> Result<ExitCode> {
    start_threads(&command, common.threads)?;
    interrupt::watch();
    let files = Staging::new(common.force);
    match command {
        #[cfg(feature = "studio")]
        Command::Studio(args) => commands::studio::run(args, report),
        Command::Generate(args) => generate::run(*args, files, report),
        Command::Gallery(args) => gallery::run(*args, files, report),
        Command::Preview(args) => preview::run(args, files, report),
        Command::Inspect(args) => return inspect::run(args, report),
        Command::Convert(args) => convert::run(args, files, report),
        Command::Estate(args) => return estate::run(*args, files, report),
        #[cfg(feature = "sim")]
        Command::Sim(args) => commands::sim::run(*args, common.force, report),
        Command::Scene(args) => scene::run(*args, files, report),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "simterra", &mut script);
            report::print(&String::from_utf8(script)?)
        }
    }?;
    Ok(ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_arguments_are_consistent() {
        <super::Cli as clap::CommandFactory>::command().debug_assert();
    }
}
