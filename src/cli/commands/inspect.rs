//! `simterra inspect`: what files hold, and how to repair them.

use std::{
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use crate::{
    Choice,
    analysis::{Finding, Inspection, inspect},
    cli::{
        args::{ReadArgs, metres},
        report::{self, Report},
    },
    format::terrains_in_folder,
    jobs::{Observer, command_line, paths::unused_beside},
};

const EXAMPLES: &str = "\
Examples:
  simterra inspect old.raw
  simterra inspect --json a.r32 b.png";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// Terrain files, or folders of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The water level [default: the file's, or 20]
    #[arg(long, value_name = "METRES", value_parser = metres)]
    water: Option<f32>,
    #[command(flatten)]
    reading: ReadArgs,
}

/// Fails if a file could not be read at all. Findings in a readable file are a result, not a failure.
pub(crate) fn run(args: Args, report: &Report) -> Result<ExitCode> {
    let (mut texts, mut documents, mut code) = (Vec::new(), Vec::new(), ExitCode::SUCCESS);
    let paths = args.files.iter().map(|path| files_at(path)).collect::<Result<Vec<_>>>()?.concat();
    for path in &paths {
        report.progress(texts.len() as f32 / paths.len() as f32);
        let case = Case {
            path,
            reading: &args.reading,
            inspection: inspect(path, &args.reading.options(), args.water),
        };
        if case.inspection.measured.is_none() {
            report.warn(note!(
                "cannot read {}: {}",
                path.display(),
                case.inspection.findings[0].message
            ));
            code = ExitCode::FAILURE;
        }
        texts.push(case.text());
        documents.push(case.document());
    }
    let is_one_file = matches!(&args.files[..], [only] if !only.is_dir());
    report.finish(
        &texts.join("\n"),
        if is_one_file { documents.remove(0) } else { documents.into() },
    )?;
    Ok(code)
}

/// The file itself, or a folder's terrain files.
fn files_at(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let found = terrains_in_folder(path).map_err(|error| error.in_file(path))?;
    ensure!(!found.is_empty(), "the folder {} holds no terrain files", path.display());
    Ok(found)
}

struct Case<'a> {
    path: &'a Path,
    reading: &'a ReadArgs,
    inspection: Inspection,
}

impl Case<'_> {
    /// The whole command, which writes a new file beside the old one.
    fn command(&self, flags: &[String], suffix: &str) -> String {
        command_line::convert(
            self.path,
            &unused_beside(self.path, suffix),
            &self.reading.options(),
            flags,
        )
    }

    fn fix(&self, finding: &Finding) -> Option<String> {
        let suffix = if self.inspection.findings.len() == 1 {
            "fixed".into()
        } else {
            format!("fixed-{}", finding.code)
        };
        finding.repair.as_ref().map(|flags| self.command(flags, &suffix))
    }

    fn fix_all(&self) -> Option<String> {
        self.inspection.full_repair().map(|flags| self.command(&flags, "fixed"))
    }

    fn text(&self) -> String {
        let mut text = format!("{}\n", self.path.display());
        if let Some(measured) = &self.inspection.measured {
            text += &format!(
                "  Format   {}, {} x {}",
                measured.format.summary(),
                measured.width,
                measured.height
            );
            text.extend(
                measured
                    .cell_size
                    .map(|(east, north)| format!(", in cells of {east:.2} x {north:.2} m")),
            );
            text += &format!("\n{}", report::figures_text(&measured.figures, measured.water));
            text.extend(measured.objects.map(|count| format!("  Objects  {count}\n")));
        }
        text.extend(self.inspection.notes.iter().map(|note| format!("  Note     {note}\n")));
        for finding in &self.inspection.findings {
            text += &format!("  Problem  {} ({})\n", finding.message, finding.code);
            text.extend(self.fix(finding).map(|command| format!("    Fix    {command}\n")));
        }
        match self.inspection.findings.len() {
            0 => text += "  Nothing is wrong with it.\n",
            1 => {}
            _ => text.extend(self.fix_all().map(|command| format!("  Fix all  {command}\n"))),
        }
        text
    }

    fn document(&self) -> Value {
        let findings = self.inspection.findings.iter().map(|finding| json!({ "code": finding.code, "message": finding.message, "fix": self.fix(finding) }));
        let mut fields = json!({
            "file": self.path.to_string_lossy(),
            "findings": findings.collect::<Value>(),
            "fix_all": self.fix_all(),
            "notes": self.inspection.notes,
        });
        let Some(measured) = &self.inspection.measured else {
            for name in [
                "format",
                "cell_size",
                "objects",
                "width",
                "height",
                "min",
                "max",
                "mean",
                "land",
                "walkable",
                "buildable",
                "water",
            ] {
                fields[name] = Value::Null;
            }
            fields["error"] = json!(self.inspection.findings[0].message);
            return fields;
        };
        fields["format"] = json!(measured.format.name());
        fields["objects"] = json!(measured.objects);
        fields["cell_size"] =
            json!(measured.cell_size.map(|(east, north)| [east, north].map(report::number)));
        report::with_figures(
            fields,
            (measured.width, measured.height),
            &measured.figures,
            measured.water,
        )
    }
}
