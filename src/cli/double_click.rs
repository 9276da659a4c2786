//! A double-click on the program, or files dropped on it. Both open the studio.

use std::{
    ffi::OsString,
    io::{IsTerminal, stdin, stdout},
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Result, ensure};

use super::{commands, failure, interrupt, report::Report};
use crate::studio::{Settings, Studio};

/// The dropped files, if the program was started without a command.
pub(super) fn files_in(
    arguments: &[OsString],
    is_a_command: impl Fn(&OsString) -> bool,
) -> Option<Vec<PathBuf>> {
    let dropped = arguments.get(1..).unwrap_or_default();
    let has_a_window = stdin().is_terminal() && stdout().is_terminal();
    let is_implied = match dropped {
        [first, ..] if is_a_command(first) => false,
        [only] if Path::new(only).is_file() => true,
        _ => has_a_window && dropped.iter().all(|path| Path::new(path).exists()),
    };
    is_implied.then(|| dropped.iter().map(PathBuf::from).collect())
}

pub(super) fn open_the_studio(files: Vec<PathBuf>) -> ExitCode {
    interrupt::watch();
    let report = Report::new(false, false);
    // A panic has printed its own message.
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| serve(files, &report))) {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(error)) => report.fail(&failure::explain(&error).0),
        Err(_) => {}
    }
    // Windows closes the window as soon as the program ends.
    if cfg!(windows) && stdin().is_terminal() {
        eprintln!("Press Enter to close this window.");
        let _ = stdin().read_line(&mut String::new());
    }
    ExitCode::FAILURE
}

fn serve(mut files: Vec<PathBuf>, report: &Report) -> Result<()> {
    ensure!(
        files.len() <= 1 && files.iter().all(|path| path.is_file()),
        "drop one file on simterra. For several, double-click it, and drop them on the page that opens"
    );
    let studio = Studio::listen(&Settings { folder: None, port: None, file: files.pop() })?;
    // With the address, it fits the 120 columns of a new Windows console.
    let line = format!("Leave this window open: it runs the simterra studio at {}\n", studio.url());
    report.announce(&line, &serde_json::Value::Null)?;
    commands::studio::serve(studio, true, report)
}
