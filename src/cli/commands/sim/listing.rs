//! `sim setup`, `sim regions` and `sim backups`: what this OpenSim is, whether it answers, and what land it has had.

use anyhow::Result;
use serde_json::{Value, json};

use crate::{
    base::note::Note,
    cli::report::{Report, number},
    jobs::{Observer, sim::Site},
    sim::{self, Backup, LiveRegion, Occasion, Step},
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
            "Wrote {file}\nPrograms on this computer that have its password can reach OpenSim on port {port}.\n\nRestart OpenSim now. Then `simterra sim regions` should list your regions.\n"
        ),
        (_, true) => format!("This OpenSim is set up already, by {file}\n"),
        _ => format!(
            "Remote administration is on already, by {file}\nsimterra uses those settings, and wrote nothing.\n"
        ),
    };
    if done.is_ours {
        text += "To turn it off, or if OpenSim no longer starts, delete that file and start OpenSim again.\n";
    }
    let region = site.opensim.regions.iter().find(|region| region.simulator().is_some());
    if let Some(Err(fault)) = region.filter(|_| !done.was_written).map(LiveRegion::version) {
        report.warn(fault.note() + ".");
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
    site.opensim.flaw_in_setup().into_iter().for_each(|flaw| report.warn(flaw + "."));
    warn_of_unfinished_loads(site, report);
    let running = found.iter().find(|(_, problem)| problem.is_none());
    let version = running.and_then(|(region, _)| region.version().ok().flatten());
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
            report.warn(note!("{problem}."));
            told.push(problem);
        }
        let mut fields = region_json(region);
        (fields["answers"], fields["problem"]) =
            (problem.is_none().into(), json!(problem.as_ref().map(Note::to_string)));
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

fn warn_of_unfinished_loads(site: &Site, report: &Report) {
    // A history that cannot be read is reported by the commands that need it.
    for (load, regions) in site.news().map(|news| news.loads).unwrap_or_default() {
        let Some(left) = load.left_half_done() else { continue };
        let (what, land) = if left.is_undo { ("undo of the load", "old") } else { ("load", "new") };
        let states = [
            (Step::Replaced, format!("got the {land} land")),
            (Step::Changing, "may have either land".into()),
            (Step::Untouched, "did not change".into()),
        ];
        let sentence = |(step, state): (Step, String)| {
            let names: Vec<String> =
                left.names_at(step).iter().map(|name| format!("{name:?}")).collect();
            (!names.is_empty()).then(|| format!(" {} {state}.", names.join(", ")))
        };
        let flags: Vec<String> =
            regions.iter().map(|region| format!("`--region {}`", region.at())).collect();
        report.warn(note!(
            "The {what} of {} was not finished.{} To get the old land back, run `simterra sim undo` with {}.",
            load.time,
            states.into_iter().filter_map(sentence).collect::<String>(),
            flags.join(", then ")
        ));
    }
}

pub(super) fn backups(site: &Site, region: Option<&str>, report: &Report) -> Result<()> {
    let region = site.opensim.region(region)?;
    warn_of_unfinished_loads(site, report);
    let mut backups = site.backups.list(region, &site.opensim);
    backups.reverse();
    let line = |backup: &Backup| {
        let title = backup.title().map(|title| format!(" {title:?}")).unwrap_or_default();
        let what = match backup.occasion() {
            Occasion::BeforeLoad => "Before a load",
            Occasion::BeforeUndo => "Before an undo",
            Occasion::Sent => "Loaded",
            Occasion::Restored => "Brought back",
        };
        format!("  {}  {what}{title}\n    {}\n", backup.time(), backup.file.display())
    };
    let text = match backups.iter().map(line).collect::<String>() {
        none if none.is_empty() => format!("{region} has no backups yet.\n"),
        lines => format!(
            "The land of {region}, the newest first\n\n{lines}\nTo go back to one: simterra sim load FILE --region {}\n",
            region.at()
        ),
    };
    let fields = |backup: &Backup| {
        json!({
            "file": backup.file.to_string_lossy(),
            "time": backup.time(),
            "occasion": backup.occasion().name(),
            "title": backup.title(),
            "water": backup.surface.map(|surface| number(surface.water)),
        })
    };
    let listed: Value = backups.iter().map(fields).collect();
    report.finish(&text, json!({ "region": region_json(region), "backups": listed }))
}
