//! `sim setup` and `sim regions`: what this OpenSim is, and whether it answers.

use anyhow::Result;
use serde_json::{Value, json};

use crate::{
    cli::report::Report,
    jobs::{Observer, sim::Site},
    sim::{self, LiveRegion},
};

pub(super) fn region_json(region: &LiveRegion) -> Value {
    json!({ "name": region.name(), "x": region.at().x(), "y": region.at().y(), "size": region.size() })
}

pub(super) fn setup(site: &Site, port: Option<u16>, force: bool, report: &Report) -> Result<()> {
    let done = sim::set_up(&site.opensim, port, force)?;
    done.warnings.into_iter().for_each(|warning| report.warn(warning));
    let (file, port) = (done.file.display(), done.port);
    let mut text = match (done.was_written, done.is_ours) {
        (true, _) => format!(
            "Wrote {file}\nIt opens port {port} to programs on this computer that have its password.\n\nRestart OpenSim now. Then `simterra sim regions` should list your regions.\n"
        ),
        (_, true) => format!("This OpenSim is set up already, by {file}\n"),
        _ => format!(
            "Remote administration is on already, by {file}\nsimterra uses those settings, and wrote nothing.\n"
        ),
    };
    if done.is_ours {
        text += "To turn it off, delete that file and restart OpenSim.\n";
    }
    if let Some(Err(fault)) = (!done.was_written).then(|| site.opensim.version()) {
        report.warn(format!("{fault}."));
    }
    report.finish(
        &text,
        json!({ "file": done.file.to_string_lossy(), "port": port, "written": done.was_written }),
    )
}

pub(super) fn regions(site: &Site, report: &Report) -> Result<()> {
    let found = site.survey();
    if found.is_empty() {
        site.opensim.region(None)?;
    }
    let is_running = found.iter().any(|(_, problem)| problem.is_none());
    let version = is_running.then(|| site.opensim.version().ok().flatten()).flatten();
    let label = |region: &LiveRegion| region.name().replace(char::is_control, "?");
    let width =
        found.iter().map(|(region, _)| label(region).chars().count()).max().unwrap_or_default();
    let mut text = format!(
        "{} in {}\n\n",
        version.as_deref().unwrap_or("OpenSim"),
        site.opensim.bin.display()
    );
    let (mut listed, mut told) = (Vec::new(), Vec::new());
    for (region, problem) in &found {
        let state = if problem.is_none() { "answers" } else { "does not answer" };
        text += &format!(
            "  {:width$}  {:>11}  {:>4} m  {state}\n",
            label(region),
            region.at().to_string(),
            region.size()
        );
        if let Some(problem) = problem.as_ref().filter(|problem| !told.contains(problem)) {
            report.warn(format!("{problem}."));
            told.push(problem);
        }
        let mut fields = region_json(region);
        (fields["answers"], fields["problem"]) = (problem.is_none().into(), json!(problem));
        listed.push(fields);
    }
    let backups = &site.backups.folder;
    text += &format!("\nBackups go to {}\n", backups.display());
    let (opensim, backups) = (site.opensim.bin.to_string_lossy(), backups.to_string_lossy());
    report.finish(
        &text,
        json!({ "opensim": opensim, "version": version, "backups": backups, "regions": listed }),
    )
}
