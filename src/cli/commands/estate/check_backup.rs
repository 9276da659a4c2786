//! `simterra estate --check-backup`: whether it is safe to load.

use std::{path::Path, process::ExitCode};

use anyhow::Result;
use serde_json::{Value, json};

use crate::{
    cli::report::Report,
    jobs::{Observer, estate::backup_check::BackupCheck},
};

pub(super) fn run(folder: &Path, report: &Report) -> Result<ExitCode> {
    let check = BackupCheck::of(folder)?;
    for ((x, y), doubt) in check.doubts() {
        report.warn(note!("The region at {x},{y}: {}", doubt.message()));
    }
    let is_sound = check.doubts().next().is_none();
    let regions = check.0.iter().map(
        |&((x, y), doubt)| json!({ "x": x, "y": y, "problem": doubt.map(|doubt| doubt.code()) }),
    );
    let document = json!({ "sound": is_sound, "regions": regions.collect::<Value>() });
    report.finish(&(check.verdict() + "\n"), document)?;
    Ok(if is_sound { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
