//! The command line: arguments, messages, progress and safe file writes.

mod args;
mod commands;
mod load_steps;

mod progress;
mod report;
mod staging;

use std::process::ExitCode;

use crate::jobs::paths;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use commands::{convert, estate, gallery, generate, inspect, preview, scene};
use report::Report;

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

/// A mistake in how the command was typed, as opposed to a failure in carrying it out.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Usage(String);

fn usage(problem: impl ToString) -> anyhow::Error {
    Usage(problem.to_string()).into()
}

/// Runs the command that the program was started with.
pub fn run() -> ExitCode {
    // Windows shells leave `*.r32` for the program to expand.
    let Cli { command, common } = Cli::parse_from(wild::args_os());
    let mut report = Report::new(common.json, common.quiet);
    dispatch(command, &common, &mut report).unwrap_or_else(|error| {
        // A setting of the library is a flag of the same name here.
        let error = match error.downcast_ref() {
            Some(crate::Error::Setting { name, problem, .. }) => {
                usage(format!("--{} {problem}", name.replace('_', "-")))
            }
            _ => error,
        };
        report.fail(&format!("{error:#}"));
        ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
    })
}

fn dispatch(command: Command, common: &Common, report: &mut Report) -> Result<ExitCode> {
    if let Some(threads) = common.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    let files = staging::Staging::new(common.force);
    match command {
        Command::Generate(args) => generate::run(*args, files, report),
        Command::Gallery(args) => gallery::run(*args, files, report),
        Command::Preview(args) => preview::run(args, files, report),
        Command::Inspect(args) => return inspect::run(args, report),
        Command::Convert(args) => convert::run(args, files, report),
        Command::Estate(args) => return estate::run(*args, files, report),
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
