//! Reading a step of saved work, whichever release wrote it.
//!
//! In version 1 a step was a recipe, and perhaps an opened file that hid it. A step is told by its shape, as a
//! page of that release may have left unsaved steps in the browser, with no version.

use anyhow::Result;
use serde::Deserialize;
use serde_json::Value;

use super::{Design, Estate, KeptArchive, Opened, Origin, Place, Work};

/// A step names its edits by runs in a list that all steps share: pairs of a start and a length.
const EDIT_RUNS: &str = "edit_runs";
/// The rules by which version 1 read and repaired files.
const READER: Option<u32> = Some(2);

#[derive(Deserialize)]
struct FirstStep {
    recipe: Value,
    opened: Option<FirstOpened>,
    estate: Option<Estate>,
    #[serde(default)]
    at: String,
    opensim: Option<String>,
    region: Option<String>,
    origin: Option<Origin>,
    #[serde(default)]
    edit_runs: Vec<(usize, usize)>,
}

#[derive(Deserialize)]
struct FirstOpened {
    water: Option<f64>,
    #[serde(flatten)]
    opened: Opened,
}

/// The `step` in today's form. Its edit runs, if it has any, point into `shared_edits`.
pub(crate) fn migrate(step: Value, shared_edits: &[Value]) -> Result<Value> {
    if step.get("recipe").is_none() {
        Work::deserialize(&step)?;
        return Ok(step);
    }
    let FirstStep { mut recipe, opened, estate, at, opensim, region, origin, edit_runs } =
        serde_json::from_value(step)?;
    let runs =
        edit_runs.iter().map(|&(start, length)| shared_edits.iter().skip(start).take(length));
    if let Some(keys) = recipe.as_object_mut().filter(|_| !edit_runs.is_empty()) {
        keys.insert("edit".into(), runs.flatten().cloned().collect());
    }
    let mut work = Work::of_recipe(recipe)?;
    let name = origin.as_ref().map(|origin| origin.name.clone());
    work.place = Place { name, estate, at, opensim, region, origin, ..work.place };
    let is_a_road = |edit: &super::Edit| edit.0.get("tool").is_some_and(|tool| tool == "road");
    work.design.leaves_out_steep_roads = work.design.edits.iter().any(is_a_road);
    if let Some(FirstOpened { water, opened }) = opened {
        return Ok(serde_json::to_value(showing(opened, water, work))?);
    }
    if edit_runs.is_empty() {
        return Ok(serde_json::to_value(work)?);
    }
    work.design.edits.clear();
    let mut step = serde_json::to_value(work)?;
    step[EDIT_RUNS] = serde_json::to_value(edit_runs)?;
    Ok(step)
}

/// The work in which a file was open, and `hidden` waited.
fn showing(mut opened: Opened, water: Option<f64>, hidden: Work) -> Work {
    let Place { origin, builds, at, opensim, region, .. } = hidden.place.clone();
    let is_its_place = origin.is_some_and(|origin| origin.file == opened.file)
        || builds.is_some_and(|builds| builds.file == opened.file);
    let mut place = hidden.place.clone();
    if !is_its_place {
        let builds = opened
            .file
            .to_lowercase()
            .ends_with(".oar")
            .then(|| KeptArchive { reader: READER, ..KeptArchive::of(&opened) });
        place = Place { builds, at, opensim, region, ..Place::default() };
    }
    (place.water, place.estate) = (water, None);
    opened.repairs_ignore_the_place = !opened.mends().is_empty();
    // Any other file reads as it did, and so can have today's repairs.
    let may_read_otherwise =
        [".zip", ".tif", ".tiff"].iter().any(|ending| opened.file.to_lowercase().ends_with(ending));
    opened.reading.reader =
        READER.filter(|_| may_read_otherwise || opened.repairs_ignore_the_place);
    let design = Design { opened: Some(opened), ..hidden.design.anew() };
    let was_blank = hidden.design == hidden.design.anew()
        && (is_its_place || Place { at: place.at.clone(), ..Place::default() } == hidden.place);
    Work { place, design, behind: (!was_blank).then(|| hidden.into()) }
}
