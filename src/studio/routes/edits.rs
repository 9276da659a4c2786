//! Sculpting, and the builds that it must spare.

use std::sync::Arc;

use axum::{Json, http::StatusCode};
use tokio::task::spawn_blocking;

use super::{
    floats::WithFloats,
    table::{replies, requests},
};
use crate::{
    jobs::{
        work::{Edit, KeptArchive, recipe_json},
        workbench::{self, Workbench},
    },
    land::edit::{sculpt::TILE_SIDE, sites::stands},
    opensim::Part,
    studio::{
        App,
        failure::{Failure, Reply},
        wording,
    },
};

/// The page draws the largest parts, up to this many.
const MOST_BOXES: usize = 20_000;
/// A road's course is drawn by about this many points.
const COURSE_POINTS: usize = 100;

requests! {
    pub(super) struct SculptRequest {
        tab: String,
        /// Of the land that the page has.
        revision: u32,
        /// So many of its sculpted edits stay.
        kept: usize,
        /// Those that follow them, each with its number among all the edits.
        more: Vec<(usize, Edit)>,
    }
}

replies! {
    /// What came of a road or a river.
    pub(super) struct Outcome {
        /// Its place among the sculpted edits.
        index: usize,
        survey: Option<Survey>,
        /// Why it was left out.
        fault: Option<String>,
    }

    struct Survey {
        course: Vec<[f32; 2]>,
        width: f32,
        grade: f32,
        cut: f32,
        fill: f32,
    }

    /// The squares of land that some sculpting changed.
    pub(super) struct Tiles {
        revision: u32,
        side: usize,
        places: Vec<[usize; 2]>,
        outcomes: Vec<Outcome>,
    }

    pub(super) struct Build {
        id: String,
        name: String,
        stands: bool,
        /// For each part, its centre and its three arms.
        boxes: Vec<f32>,
    }
}

/// The roads and the rivers among the sculpted edits, from the `first` on.
pub(super) fn outcomes(bench: &Workbench, first: usize) -> Vec<Outcome> {
    let [east, north] = bench.offset();
    let describe =
        |(index, workbench::Outcome { stroke, survey, fault }): (usize, workbench::Outcome)| {
            let fault = fault.and_then(|error| wording::of_note(&error.note()));
            let survey = survey.map(|survey| {
                let every = survey.course.len().div_ceil(COURSE_POINTS);
                let course = survey.course.iter().step_by(every).chain(survey.course.last());
                let course = course
                    .map(|point| [point[0] + east, point[1] + north].map(centimetres))
                    .collect();
                Survey {
                    course,
                    width: stroke.width,
                    grade: survey.grade,
                    cut: survey.cut,
                    fill: survey.fill,
                }
            });
            stroke.tool.follows_a_curve().then_some(Outcome { index, survey, fault })
        };
    bench.outcomes().enumerate().skip(first).filter_map(describe).collect()
}

fn centimetres(metres: f32) -> f32 {
    (metres * 100.0).round() / 100.0
}

/// The floats are the changed tiles, each row by row. This does not wait in the queue, as it takes no time.
pub(super) async fn sculpt(app: Arc<App>, asked: SculptRequest) -> Reply<WithFloats<Tiles>> {
    let sculpted = spawn_blocking(move || {
        let (numbers, edits): (Vec<usize>, Vec<Edit>) = asked.more.into_iter().unzip();
        let mut more = recipe_json::strokes(&edits, &app.folder.uploads)?;
        more.iter_mut().zip(numbers).for_each(|(stroke, number)| stroke.written.number = number);
        let bench = app.benches.of(&asked.tab);
        let (bench, _) = &mut *bench.lock();
        let Some(bench) = bench.as_mut().filter(|bench| bench.revision() == asked.revision) else {
            return Err(Failure::new(StatusCode::CONFLICT, "That land is no longer at hand."));
        };
        let tiles = bench.change(asked.kept, more);
        let about = Tiles {
            revision: bench.revision(),
            side: TILE_SIDE,
            places: tiles.iter().map(|tile| [tile.place.x, tile.place.y]).collect(),
            outcomes: outcomes(bench, asked.kept),
        };
        let heights = tiles.iter().flat_map(|tile| bytemuck::cast_slice::<f32, u8>(&tile.heights));
        Ok(WithFloats(about, vec![heights.copied().collect()]))
    });
    sculpted.await?
}

pub(super) async fn builds(app: Arc<App>, archive: KeptArchive) -> Reply<Json<Vec<Build>>> {
    let listed = spawn_blocking(move || {
        let region = archive.builds(&app.folder.uploads)?.contents()?;
        let bulk = |part: &Part| {
            part.reach([1.0, 0.0, 0.0]) + part.reach([0.0, 1.0, 0.0]) + part.reach([0.0, 0.0, 1.0])
        };
        let numbered = region.builds.iter().enumerate();
        let mut parts: Vec<_> = numbered
            .flat_map(|(index, build)| build.parts.iter().map(move |part| (index, part)))
            .collect();
        parts.sort_by(|a, b| bulk(b.1).total_cmp(&bulk(a.1)));
        parts.truncate(MOST_BOXES);
        parts.sort_by_key(|(index, _)| *index);
        let describe = |parts: &[(usize, &Part)]| {
            let build = &region.builds[parts[0].0];
            let numbers = parts
                .iter()
                .flat_map(|(_, part)| [part.centre].into_iter().chain(part.arms).flatten());
            let (id, name) = (build.id.clone(), build.name.clone());
            Build {
                id,
                name,
                stands: stands(&region, build),
                boxes: numbers.map(centimetres).collect(),
            }
        };
        anyhow::Ok(parts.chunk_by(|a, b| a.0 == b.0).map(describe).collect())
    });
    Ok(Json(listed.await??))
}
