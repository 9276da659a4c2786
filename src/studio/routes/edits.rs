//! Sculpting, and the builds that it must spare.

use anyhow::{Context, ensure};
use axum::{Json, extract::State, http::StatusCode, response::IntoResponse};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::task::spawn_blocking;

use super::{Shared, floats};
use crate::{
    Choice, Recipe, Tool,
    base::json::number,
    format::WriteOptions,
    jobs::{
        Staging,
        convert::Convert,
        workbench::{Outcome, Workbench},
    },
    land::edit::{sculpt::TILE_SIDE, sites::stands},
    opensim::{Part, is_region_size},
    recipe::{self, Key},
    studio::{
        failure::{Asked, Failure, Reply},
        recipe_json, wording,
        work::Opened,
    },
};

/// The page draws the largest parts, up to this many.
const MOST_BOXES: usize = 20_000;
/// A road's course is drawn by about this many points.
const COURSE_POINTS: usize = 100;

/// What the page builds its tools from.
pub(super) fn tools() -> Value {
    let describe = |tool: Tool| {
        let kind = match tool {
            _ if tool.paints_the_plan() => "plan",
            _ if tool.follows_a_curve() => "curve",
            _ => "brush",
        };
        let (key, usual) = tool.own_key();
        let slider = |key: &Key| json!({ "name": key.name, "label": key.label, "unit": recipe_json::unit(key), "slider": recipe_json::slider(key) });
        json!({
            "name": tool.name(),
            "summary": tool.summary(),
            "kind": kind,
            "width": slider(&tool.width_key()),
            "strength": usual.map(|_| slider(&key)),
            "usual": usual.map(number),
        })
    };
    Tool::ALL.iter().copied().map(describe).collect()
}

/// The roads, the rivers and the faults among the sculpted edits, from the `first` on.
pub(super) fn outcomes(bench: &Workbench, first: usize) -> Value {
    let [east, north] = bench.offset();
    let describe = |(index, Outcome { stroke, survey, fault }): (usize, Outcome)| {
        let fault = fault.and_then(|error| wording::of_note(&error.note()));
        let survey = survey.map(|survey| {
            let every = survey.course.len().div_ceil(COURSE_POINTS);
            let course = survey.course.iter().step_by(every).chain(survey.course.last());
            let course: Value = course.map(|point| json!([point[0] + east, point[1] + north].map(centimetres))).collect();
            json!({ "course": course, "width": number(stroke.width), "grade": number(survey.grade), "cut": number(survey.cut), "fill": number(survey.fill) })
        });
        stroke
            .tool
            .follows_a_curve()
            .then(|| json!({ "index": index, "survey": survey, "fault": fault }))
    };
    bench.outcomes().enumerate().skip(first).filter_map(describe).collect()
}

fn centimetres(metres: f32) -> f64 {
    (f64::from(metres) * 100.0).round() / 100.0
}

#[derive(Deserialize)]
pub(super) struct SculptRequest {
    tab: String,
    /// Of the land that the page has.
    revision: u32,
    /// So many of its sculpted edits stay.
    kept: usize,
    /// Those that follow them, each with its number among all the edits.
    more: Vec<(usize, Value)>,
}

/// The floats are the changed tiles, each row by row. This does not wait in the queue, as it takes no time.
pub(super) async fn sculpt(
    State(app): Shared,
    Asked(asked): Asked<SculptRequest>,
) -> Reply<impl IntoResponse> {
    let sculpted = spawn_blocking(move || {
        let (numbers, edits): (Vec<usize>, Vec<Value>) = asked.more.into_iter().unzip();
        let alone = json!({ "version": recipe::VERSION, "edit": edits });
        let Recipe { edits: mut more, .. } = recipe_json::read(&alone, &app.folder.uploads)?;
        more.iter_mut().zip(numbers).for_each(|(stroke, number)| stroke.written.number = number);
        let bench = app.benches.of(&asked.tab);
        let (bench, _) = &mut *bench.lock();
        let Some(bench) = bench.as_mut().filter(|bench| bench.revision() == asked.revision) else {
            return Err(Failure::new(StatusCode::CONFLICT, "That land is no longer at hand."));
        };
        let tiles = bench.change(asked.kept, more);
        let about = json!({
            "revision": bench.revision(),
            "side": TILE_SIDE,
            "places": tiles.iter().map(|tile| json!([tile.place.x, tile.place.y])).collect::<Value>(),
            "outcomes": outcomes(bench, asked.kept),
        });
        let heights: Vec<u8> = tiles
            .iter()
            .flat_map(|tile| bytemuck::cast_slice::<f32, u8>(&tile.heights))
            .copied()
            .collect();
        Ok(floats::reply(&about, heights.into()))
    });
    sculpted.await?
}

/// The builds of an archive, which is given as a recipe's section. Each part is its centre and its three arms.
pub(super) async fn builds(State(app): Shared, Asked(section): Asked<Value>) -> Reply<Json<Value>> {
    let shared = app.clone();
    let listed = app.queue.run(None, move |_| {
        let alone = json!({ "version": recipe::VERSION, "keep_builds": section });
        let kept = recipe_json::read(&alone, &shared.folder.uploads)?.kept_builds.context("that is no archive")?;
        let region = kept.contents()?;
        let bulk = |part: &Part| part.reach([1.0, 0.0, 0.0]) + part.reach([0.0, 1.0, 0.0]) + part.reach([0.0, 0.0, 1.0]);
        let mut parts: Vec<_> = region.builds.iter().enumerate().flat_map(|(index, build)| build.parts.iter().map(move |part| (index, part))).collect();
        parts.sort_by(|a, b| bulk(b.1).total_cmp(&bulk(a.1)));
        parts.truncate(MOST_BOXES);
        parts.sort_by_key(|(index, _)| *index);
        let describe = |parts: &[(usize, &Part)]| {
            let build = &region.builds[parts[0].0];
            let numbers = parts.iter().flat_map(|(_, part)| [part.centre].into_iter().chain(part.arms).flatten());
            json!({ "id": build.id, "name": build.name, "stands": stands(&region, build), "boxes": numbers.map(centimetres).collect::<Value>() })
        };
        Ok(json!({
            "size": region.ground.width(),
            "water": number(region.water),
            "builds": parts.chunk_by(|a, b| a.0 == b.0).map(describe).collect::<Value>(),
        }))
    });
    Ok(Json(listed.await?))
}

/// Makes an opened file fit to be a recipe's source that gives the very heights on show. With repairs, that is a new upload.
pub(super) async fn adopt(State(app): Shared, Asked(opened): Asked<Opened>) -> Reply<Json<Value>> {
    let shared = app.clone();
    let adopted = app.queue.run(None, move |listener| {
        let uploads = &shared.folder.uploads;
        let (brought, mends) = (opened.brought(uploads)?, opened.mends());
        let (change, measured) = (brought.change(mends)?, brought.inspect().measured);
        let is_plain = mends.is_empty() && measured.as_ref().is_some_and(|measured| measured.cell_size.is_none());
        if let Some(measured) = measured.filter(|_| is_plain) {
            ensure!(is_region_size(measured.width, measured.height), "this file has no region's size, so it cannot be sculpted yet. Repair its size first");
            return Ok(json!({ "size": measured.width, "water": number(measured.water) }));
        }
        let stem = brought.file.file_stem().unwrap_or_default().to_string_lossy();
        let (file, path) = uploads.reserve(&format!("{stem}-fixed.r32"))?;
        let job = Convert { change, terrains: vec![path], writing: WriteOptions::default(), at: None };
        let made = job.run(Staging::new(false), listener)?;
        Ok(json!({ "file": file, "size": made.size.0, "water": number(made.water) }))
    });
    Ok(Json(adopted.await?))
}
