//! `simterra estate --join`: region files back into one heightmap.

use anyhow::Result;
use serde_json::json;

use crate::{
    cli::report::{self, Report},
    jobs::{
        Staging,
        estate::join::{Join, Joined},
    },
};

pub(super) fn run(job: &Join, files: Staging, report: &Report) -> Result<()> {
    let Joined { layout, water, figures, files } = job.run(files, report)?;
    let ((x, y), (width, height)) = (layout.origin(), layout.extent());
    let text = format!(
        "Joined {} regions into {width} x {height} m, from the south-west corner at {x},{y}.\n",
        layout.regions().len()
    );
    let fields = json!({ "origin": [x, y], "files": report::files_json(&files) });
    report.finish(
        &(text + &report::files_text(&files)),
        report::with_figures(fields, (width, height), &figures, water),
    )
}
