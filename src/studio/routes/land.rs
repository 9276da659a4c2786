//! The land, for the page to draw.

use std::sync::Arc;

use anyhow::Result;
use axum::{Json, body::Bytes, extract::State, http::header, response::IntoResponse};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Shared, edits, floats};
use crate::{
    Choice, Heightmap,
    analysis::Figures,
    base::json::number,
    jobs::{command_line, estate::landscapes_of, view::View, workbench::Workbench},
    opensim::{Layout, MAX_REGION, REGION_UNIT, versions::Needs},
    render::{PictureFormat, PreviewStyle},
    studio::{
        failure::{Asked, Reply},
        recipe_json,
        work::{Task, Work},
    },
};

const MOST_MAP_PIXELS: usize = 2048;

#[derive(Deserialize)]
pub(super) struct HeightsRequest {
    work: Work,
    /// Names the main view that asks. Only its newest request is answered.
    tab: Option<String>,
    /// Large land may come back as a draft.
    #[serde(default)]
    draft: bool,
    /// The most samples a side that the page can draw.
    most: Option<usize>,
    /// Of the land that the page has. If that is the one, its heights are not sent again.
    revision: Option<u32>,
}

/// Lends the heights to the reply, which saves a copy of up to 64 MB.
struct Samples(Arc<Heightmap>);

impl AsRef<[u8]> for Samples {
    fn as_ref(&self) -> &[u8] {
        bytemuck::cast_slice(crate::base::grid::cells(self.0.heights()))
    }
}

/// The floats are the heights, row by row from the south-west.
pub(super) async fn heights(
    State(app): Shared,
    Asked(asked): Asked<HeightsRequest>,
) -> Reply<impl IntoResponse> {
    let shared = app.clone();
    let bench = asked.tab.as_deref().map(|tab| app.benches.of(tab)).unwrap_or_default();
    let made = app.queue.run(asked.tab, move |listener| {
        let task = asked.work.task(&shared.folder.uploads, listener)?;
        let (bench, store) = &mut *bench.lock();
        let mut view = task.origin()?.view_on(bench, store, asked.draft, listener)?;
        let mut about = describe(&task, &view)?;
        view.shrink_to(asked.most.unwrap_or(MAX_REGION).clamp(REGION_UNIT, MAX_REGION))?;
        about["columns"] = view.terrain.width().into();
        about["rows"] = view.terrain.height().into();
        about["spacing"] = view.spacing.into();
        about["notes"] = listener.heard().into();
        let finished = bench.as_ref().filter(|_| !view.is_draft);
        about["outcomes"] = finished.map_or(json!([]), |bench| edits::outcomes(bench, 0));
        // Tiles can only be patched into land that has every sample.
        let revision = finished.filter(|_| view.spacing == 1.0).map(Workbench::revision);
        about["revision"] = json!(revision);
        if !view.is_draft && revision.is_none() {
            *bench = None;
        }
        let has_them = revision.is_some() && revision == asked.revision;
        Ok(floats::reply(
            &about,
            if has_them { Bytes::new() } else { Bytes::from_owner(Samples(view.terrain)) },
        ))
    });
    made.await
}

fn describe(task: &Task, view: &View) -> Result<Value> {
    let Figures { min, max, land, walkable, buildable, .. } = view.figures;
    let stem = task.stem();
    let mut about = json!({
        "stem": stem,
        "extent": view.extent(),
        "draft": view.is_draft,
        "water": number(view.water),
        "knowsWater": view.known_water.is_some(),
        "textures": [view.textures.low, view.textures.range],
        "grass": view.grass,
        "figures": { "min": min, "max": max, "land": land, "walkable": walkable, "buildable": buildable },
        "landing": view.landing,
        "offset": [0, 0],
        "kept": view.builds.as_ref().map(|kept| json!({ "found": kept.found, "standing": kept.standing, "area": kept.area() })),
        "versionNote": Needs { size: view.extent().0, ..Needs::default() }.note(),
        "archiveNote": Needs { archive: true, ..Needs::default() }.note(),
    });
    if let Task::Region(recipe) | Task::Estate { recipe, .. } = task {
        about["controls"] = recipe_json::controls(recipe);
        about["sea"] = recipe.sea().to_string().into();
    }
    let command = match task {
        Task::Region(recipe) => {
            command_line::generate(&recipe_json::beside_its_files(recipe), &stem)
        }
        Task::Estate { recipe, layout, files, .. } => {
            let part = view.landscape.as_ref().unwrap_or(layout);
            let ((west, south), (x, y)) = (layout.origin(), part.origin());
            let largest =
                layout.regions().iter().map(|region| region.size()).max().unwrap_or_default();
            about["regions"] = regions(part);
            about["offset"] =
                json!([x - west, y - south].map(|units| units as usize * REGION_UNIT));
            about["landscapes"] = landscapes_of(recipe, layout)?.iter().map(regions).collect();
            about["versionNote"] = json!(Needs { size: largest, ..Needs::default() }.note());
            command_line::estate(&recipe_json::beside_its_files(recipe), layout, files, &stem)
        }
        Task::File { brought, mends } => {
            brought.command(mends.as_deref().unwrap_or_default(), &stem)
        }
    };
    about["command"] = json!({ "line": command.line, "needs": command.needs });
    Ok(about)
}

fn regions(layout: &Layout) -> Value {
    let placed = layout.placed().map(|(region, x, y)| {
        let (east, north) = region.location();
        json!({ "name": region.name(), "at": format!("{east},{north}"), "x": x, "y": y, "size": region.size() })
    });
    placed.collect()
}

#[derive(Deserialize)]
pub(super) struct MapRequest {
    work: Work,
    pixels: usize,
    style: Option<String>,
    /// Large land may be drawn from a draft.
    #[serde(default)]
    draft: bool,
}

/// A picture from above: for cards and choices, and in place of the 3D view.
pub(super) async fn map(
    State(app): Shared,
    Asked(asked): Asked<MapRequest>,
) -> Reply<impl IntoResponse> {
    let shared = app.clone();
    let picture = app.queue.run(None, move |listener| {
        let view = asked
            .work
            .task(&shared.folder.uploads, listener)?
            .origin()?
            .view(asked.draft, listener)?;
        let style = asked.style.as_deref().and_then(Choice::from_name).unwrap_or(PreviewStyle::Map);
        let mut png = Vec::new();
        view.map(style, Some(asked.pixels.clamp(32, MOST_MAP_PIXELS)))?
            .write(PictureFormat::Png, &mut png)?;
        Ok(png)
    });
    Ok(([(header::CONTENT_TYPE, "image/png")], picture.await?))
}

/// The controls alone, for work whose land cannot be made until one of them is changed.
pub(super) async fn controls(Asked(preset): Asked<String>) -> Json<Value> {
    let preset = Choice::from_name(&preset).unwrap_or(crate::Preset::Island);
    Json(recipe_json::controls(&crate::Recipe::new(preset, 1)))
}
