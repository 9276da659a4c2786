//! Words for what to do next to get a file into OpenSim.

use serde_json::{Value, json};

use super::report::{self, Report};
use crate::jobs::{
    Observer,
    dressing_files::DressingLines,
    load_steps::{LoadSteps, RegionSetup},
};
use crate::{Recipe, opensim::console::enlarge};

pub(super) const STORING: &str =
    "\nWait ten seconds before you shut OpenSim down. It takes a moment to store new land.\n";

/// Advice for the user, and the console lines within it.
#[derive(Default)]
pub(super) struct Advice {
    pub(super) text: String,
    pub(super) lines: Vec<String>,
}

pub(super) fn indented(lines: &[String]) -> String {
    lines.iter().map(|line| format!("  {line}\n")).collect()
}

/// `was_located` tells that the user gave `--at`.
pub(super) fn advice(steps: Option<LoadSteps>, was_located: bool, report: &Report) -> Advice {
    let mut advice = Advice::default();
    let Some(steps) = steps else {
        if was_located {
            report.warn("--at has no effect: no file was written that a region can load.".into());
        }
        return advice;
    };
    match steps.lines {
        Ok(lines) => {
            advice.text += "\nIn the OpenSim console, type `change region NAME` and check that the prompt shows that name:\n";
            advice.text += "with root selected, a load goes into EVERY region. Then paste these lines, only once. The first\nsaves the present terrain, since a load cannot be undone.\n\n";
            advice.text += &indented(&lines);
            if steps.merges {
                advice.text += "\nThat merge ERASES the region's telehub, if it has one. A .r32 spares it: write one with -o NAME.r32.\n";
            }
            advice.text += STORING;
            advice.text.extend(steps.way_back.map(|line| {
                format!("This line brings the old terrain back, but not the water or the texture heights:\n\n  {line}\n")
            }));
            advice.lines = lines;
        }
        Err(error) => report.warn(note!("{error}")),
    }
    advice
        .text
        .extend(steps.archive_line.map(|line| format!("\nTo load the OAR instead, which ERASES the region's telehub if it has one:\n\n  {line}\n")));
    advice.text += &by_hand(&steps.setup);
    advice.text.extend(steps.raw.map(|raw| {
        format!(
            "\nNo console? Upload {} in your viewer's Region/Estate panel, on its Terrain tab.\n",
            raw.display()
        )
    }));
    advice.text.extend(steps.version_note.map(|note| format!("\n{note}\n")));
    advice
}

/// What to do before new land is loaded into a region that is enlarged to `size`, with its old land `at` that place.
pub(super) fn enlarging(size: usize, at: [u32; 2]) -> Advice {
    let mut text = format!(
        "\nFirst enlarge the region. Save it with `save oar`, shut OpenSim down, and put these lines into the region's\nsection of Regions.ini. It grows to the north and the east, so no other region may lie there.\n\n  SizeX = {size}\n  SizeY = {size}\n\nStart OpenSim again. The builds and the parcels are still in the south-west corner.\n"
    );
    let moves = enlarge::move_builds(at);
    text.extend(moves.as_ref().map(|[there, back]| {
        format!("Type `change region NAME`, and check the prompt: with root selected, the builds of EVERY region move. Then\npaste this line, only once. `{back}` moves them back.\n\n  {there}\n\nParcels and their landing points do not move with them.\n")
    }));
    text += &format!(
        "The new land lies in no parcel. `{}` makes one parcel of the whole region, and deletes the old ones.\n",
        enlarge::RESET_PARCELS
    );
    Advice { text, lines: moves.map(|[there, _]| there).into_iter().collect() }
}

/// `how` tells which region the scripts go to.
pub(super) fn dressing_advice(
    DressingLines { folder, dress, undress }: &DressingLines,
    how: &str,
    recipe: &Recipe,
) -> String {
    let (added, by_viewer) = match recipe.dressing.is_on() {
        true => (
            "textures and the objects",
            format!(
                "\nA viewer can upload the textures in {}, but no objects.\n",
                folder.display()
            ),
        ),
        false => ("road surfaces and the water", String::new()),
    };
    let parcels = if recipe.has_plots() { "\nThese lines make no parcels.\n" } else { "" };
    format!(
        "\nThen add the {added}. {how}\n\n  {dress}\n\nThis line takes the objects out again:\n\n  {undress}\n{by_viewer}{parcels}"
    )
}

/// The values to set in the viewer, where there is no location to make lines of them.
pub(super) fn by_hand(setup: &RegionSetup) -> String {
    let water = setup.water.map(|metres| format!("Water height     {metres} m"));
    let textures = setup.textures.map(|textures| {
        format!(
            "Texture heights  low {} and high {}, at all four corners",
            textures.low, textures.range
        )
    });
    let values: Vec<String> = water.into_iter().chain(textures).collect();
    if values.is_empty() || setup.at.is_some() {
        return String::new();
    }
    format!(
        "\nTo suit this land, enter these in your viewer's Region/Estate panel, on its Terrain tab:\n\n{}\nOr add --at X,Y, the location that `show regions` tells, to get the console lines for them.\n",
        indented(&values)
    )
}

pub(super) fn textures_json(setup: &RegionSetup) -> Value {
    json!(setup.textures.map(|textures| {
        json!({ "low": report::number(textures.low), "high": report::number(textures.range) })
    }))
}
