//! What the user sees: results on standard output; notes, warnings and progress on standard error.

use std::{
    io::{self, Write},
    path::PathBuf,
    sync::{Mutex, MutexGuard, PoisonError},
};

use anyhow::{Context, Result};
use serde_json::{Value, json};

use super::progress::Progress;
pub(super) use crate::base::json::number;
use crate::{
    analysis::Figures,
    base::note::{Note, texts},
    jobs::Observer,
    jobs::plots::ListedPlot,
};

pub(super) struct Report {
    json: bool,
    quiet: bool,
    notes: Mutex<Vec<String>>,
    progress: Progress,
}

impl Observer for Report {
    /// Tells each one once.
    fn notes(&self, notes: Vec<Note>) {
        let mut told = self.told();
        for note in texts(&notes) {
            if !told.contains(&note) {
                if !self.quiet {
                    self.tell("note", &note);
                }
                told.push(note);
            }
        }
    }

    fn warn(&self, warning: Note) {
        let warning = warning.to_string();
        self.tell("warning", &warning);
        self.told().push(warning);
    }

    fn progress(&self, share: f32) {
        self.progress.set(share);
    }

    fn stage(&self, doing: &str) {
        self.progress.describe(doing);
    }

    #[cfg(feature = "sim")]
    fn is_stopping(&self) -> bool {
        super::interrupt::is_asked()
    }
}

impl Report {
    pub(super) fn new(json: bool, quiet: bool) -> Self {
        Self { json, quiet, notes: Mutex::default(), progress: Progress::start(quiet) }
    }

    fn told(&self) -> MutexGuard<'_, Vec<String>> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Prints the result, as `text` or as `document`. An object also gets the notes.
    pub(super) fn finish(&self, text: &str, mut document: Value) -> Result<()> {
        self.progress.end();
        if !self.json {
            return if self.quiet { Ok(()) } else { print(text) };
        }
        if let Some(fields) = document.as_object_mut() {
            fields.entry("notes").or_insert(json!(*self.told()));
        }
        print(&format!("{document:#}\n"))
    }

    /// Prints one line of JSON, or `text`, for a command that then runs on. Nobody could do without it, so
    /// it is never kept quiet.
    pub(super) fn announce(&self, text: &str, document: &Value) -> Result<()> {
        self.progress.end();
        print(&if self.json { format!("{document}\n") } else { text.into() })
    }

    pub(super) fn fail(&self, problem: &str) {
        self.progress.end();
        self.tell("error", problem);
        if self.json {
            // The error has been told, and there is nowhere to tell of a second.
            let _ = print(&format!("{:#}\n", json!({ "error": problem })));
        }
    }

    fn tell(&self, kind: &str, message: &str) {
        // If standard error is closed, nobody is listening.
        self.progress.pause(|| drop(writeln!(io::stderr(), "{kind}: {message}")));
    }
}

/// Unlike `print!`, this does not panic when the reader has gone, as `head` does.
pub(super) fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot print the result"),
    }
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

pub(super) fn landing_json(landing: crate::opensim::Arrival) -> Option<Value> {
    let [x, y, z] = landing.at.map(number);
    (landing.routing == crate::opensim::Arrival::AT_THE_POINT)
        .then(|| json!({ "x": x, "y": y, "z": z, "facing": number(landing.facing()) }))
}

pub(super) fn files_json(files: &[PathBuf]) -> Value {
    files.iter().map(|file| file.to_string_lossy()).collect()
}

pub(super) fn plots_text(plots: &[ListedPlot]) -> String {
    let area: usize = plots.iter().map(|plot| plot.area).sum();
    if plots.is_empty() {
        String::new()
    } else {
        format!("  Plots    {}, with {area} square metres in all\n", plots.len())
    }
}

pub(super) fn plots_json(plots: &[ListedPlot]) -> Value {
    let fields = |ListedPlot {
                      number: count,
                      name,
                      region,
                      area,
                      middle: [x, y],
                      bounds: [[west, south], [east, north]],
                      level,
                  }: &ListedPlot| {
        json!({
            "number": count, "name": name, "region": region, "area": area, "x": number(*x), "y": number(*y), "height": number(*level),
            "west": west, "south": south, "east": east, "north": north,
        })
    };
    plots.iter().map(fields).collect()
}
