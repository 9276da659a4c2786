//! What the user sees: results on standard output; notes, warnings and progress on standard error.

use std::{
    io::{self, Write},
    path::PathBuf,
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};
use simterra::analysis::Figures;

/// Quicker work shows no bar.
const PATIENCE: Duration = Duration::from_secs(1);
const BAR_STEPS: u64 = 1000;

pub(super) struct Report {
    json: bool,
    quiet: bool,
    notes: Vec<String>,
}

impl Report {
    pub(super) fn new(json: bool, quiet: bool) -> Self {
        Self { json, quiet, notes: Vec::new() }
    }

    /// Tells each thing that was assumed or done, once.
    pub(super) fn notes(&mut self, notes: impl IntoIterator<Item = String>) {
        for note in notes {
            if !self.notes.contains(&note) {
                if !self.quiet {
                    to_stderr("note", &note);
                }
                self.notes.push(note);
            }
        }
    }

    /// Tells of something that will go wrong unless the user acts.
    pub(super) fn warn(&mut self, warning: String) {
        to_stderr("warning", &warning);
        self.notes.push(warning);
    }

    /// Prints the result, as `text` or as `document`. An object also gets the notes.
    pub(super) fn finish(&self, text: &str, mut document: Value) -> Result<()> {
        if !self.json {
            return if self.quiet { Ok(()) } else { print(text) };
        }
        if let Some(fields) = document.as_object_mut() {
            fields.entry("notes").or_insert(json!(self.notes));
        }
        print(&format!("{document:#}\n"))
    }

    pub(super) fn fail(&self, problem: &str) {
        to_stderr("error", problem);
        if self.json {
            // The error has been told, and there is nowhere to tell of a second.
            let _ = print(&format!("{:#}\n", json!({ "error": problem })));
        }
    }

    /// Runs `work`, which reports the share that it has done. A terminal shows that once it is slow.
    pub(super) fn with_progress<T>(
        &self,
        task: &'static str,
        work: impl FnOnce(simterra::Progress) -> T,
    ) -> T {
        let (start, bar) = (Instant::now(), std::sync::OnceLock::new());
        let result = work(&|share| {
            if !self.quiet && start.elapsed() > PATIENCE {
                let style = || {
                    ProgressStyle::with_template("{msg} [{bar:40}] {percent}%")
                        .expect("a valid template")
                        .progress_chars("=> ")
                };
                let bar = bar.get_or_init(|| {
                    ProgressBar::new(BAR_STEPS).with_style(style()).with_message(task)
                });
                bar.set_position(bar.position().max((share * BAR_STEPS as f32) as u64));
            }
        });
        bar.get().inspect(|bar| bar.finish_and_clear());
        result
    }
}

fn to_stderr(kind: &str, message: &str) {
    // If standard error is closed, nobody is listening.
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// Unlike `print!`, this does not panic when the reader has gone, as `head` does.
pub(super) fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot print the result"),
    }
}

/// As JSON with the digits of the `f32`, not those of the `f64` nearest to it.
pub(super) fn number(value: f32) -> Value {
    value.to_string().parse().unwrap_or(Value::Null)
}

pub(super) fn figures_text(figures: &Figures, water: f32) -> String {
    let [land, walkable, buildable] =
        [figures.land, figures.walkable, figures.buildable].map(|share| share * 100.0);
    format!(
        "  Heights  {:.1} to {:.1} m, with water at {water} m\n  Land     {land:.0}% of the area; of that, {walkable:.0}% is walkable and {buildable:.0}% buildable\n",
        figures.min, figures.max
    )
}

/// The `fields` of an object, and the figures of a terrain of this size.
pub(super) fn with_figures(
    mut fields: Value,
    (width, height): (usize, usize),
    figures: &Figures,
    water: f32,
) -> Value {
    (fields["width"], fields["height"]) = (width.into(), height.into());
    let Figures { min, max, mean, land, walkable, buildable, .. } = *figures;
    for (name, value) in [
        ("min", min),
        ("max", max),
        ("mean", mean),
        ("land", land),
        ("walkable", walkable),
        ("buildable", buildable),
        ("water", water),
    ] {
        fields[name] = number(value);
    }
    fields
}

pub(super) fn files_text(files: &[PathBuf]) -> String {
    files.iter().map(|file| format!("  Wrote    {}\n", file.display())).collect()
}

pub(super) fn files_json(files: &[PathBuf]) -> Value {
    files.iter().map(|file| file.to_string_lossy()).collect()
}
