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
    land::{
        edit::{
            sculpt::{
                TILE_SIDE,
                laid::{self, LaidPlot, Water},
            },
            sites::stands,
        },
        geometry::line,
    },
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
    pub(super) struct BuildsRequest {
        archive: KeptArchive,
        /// How many archives the page shows at once.
        among: usize,
    }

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
    /// What came of an edit that is more than a brush's stroke. Its places are a recipe's.
    pub(super) struct Outcome {
        /// Its place among the sculpted edits.
        index: usize,
        survey: Option<Survey>,
        plots: Vec<Plot>,
        pond: Option<Pond>,
        /// How many waterfalls a stream has.
        falls: usize,
        notes: Vec<String>,
        /// Why it was left out.
        fault: Option<String>,
    }

    struct Survey {
        course: Vec<[f32; 2]>,
        length: f32,
        grade: f32,
        cut: f32,
        fill: f32,
    }

    struct Plot {
        number: usize,
        name: String,
        outline: Vec<[f32; 2]>,
        middle: [f32; 2],
        area: usize,
        level: f32,
    }

    struct Pond {
        shore: Vec<[f32; 2]>,
        level: f32,
    }

    /// The squares of land that some sculpting changed.
    pub(super) struct Tiles {
        revision: u32,
        side: usize,
        places: Vec<[usize; 2]>,
        /// So many edits stayed as they were. The outcomes are of the rest.
        kept: usize,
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

/// Those of the sculpted edits, from the `first` on.
pub(super) fn outcomes(bench: &Workbench, first: usize) -> Vec<Outcome> {
    let [east, north] = bench.offset();
    let place = |point: &[f32; 2]| [point[0] + east, point[1] + north].map(centimetres);
    let sketched = |line: &[[f32; 2]]| {
        line.iter()
            .step_by(line.len().div_ceil(COURSE_POINTS))
            .chain(line.last())
            .map(place)
            .collect()
    };
    let plot = |plot: &Arc<LaidPlot>| Plot {
        number: plot.number,
        name: plot.name.clone(),
        outline: plot.outline.0.iter().map(place).collect(),
        middle: place(&plot.squares.middle()),
        area: plot.squares.area(),
        level: plot.level,
    };
    let describe = |(index, workbench::Outcome { stroke, laid, notes, fault }): (
        usize,
        workbench::Outcome,
    )| {
        let survey = laid.and_then(|laid| laid.survey.as_ref()).map(
            |laid::Survey { course, grade, cut, fill }| Survey {
                course: sketched(course),
                length: line::length_of(course),
                grade: *grade,
                cut: *cut,
                fill: *fill,
            },
        );
        let (pond, falls) = match laid.and_then(|laid| laid.water.as_deref()) {
            Some(Water::Pond(pond)) => {
                (Some(Pond { shore: sketched(&pond.shore.0), level: pond.level }), 0)
            }
            Some(Water::Stream(stream)) => (None, stream.brinks().count()),
            None => (None, 0),
        };
        (stroke.tool.follows_a_curve() || stroke.tool.can_fail() || !notes.is_empty()).then(|| {
            Outcome {
                index,
                survey,
                plots: laid.iter().flat_map(|laid| &laid.plots).map(plot).collect(),
                pond,
                falls,
                notes: notes.into(),
                fault: fault.and_then(|error| wording::of_note(&error.note())),
            }
        })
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
        let (kept, tiles) = bench.change(asked.kept, more);
        let about = Tiles {
            revision: bench.revision(),
            side: TILE_SIDE,
            places: tiles.iter().map(|tile| [tile.place.x, tile.place.y]).collect(),
            outcomes: outcomes(bench, kept),
            kept,
        };
        let heights = tiles.iter().flat_map(|tile| bytemuck::cast_slice::<f32, u8>(&tile.heights));
        Ok(WithFloats(about, vec![heights.copied().collect()]))
    });
    sculpted.await?
}

pub(super) async fn builds(
    app: Arc<App>,
    BuildsRequest { archive, among }: BuildsRequest,
) -> Reply<Json<Vec<Build>>> {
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
        parts.truncate(MOST_BOXES / among.max(1));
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
