//! Starting, saving and quitting.

use std::sync::PoisonError;

use axum::{
    Json,
    extract::{Path, State},
};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::task::spawn_blocking;

use super::Shared;
use crate::{
    Choice, Preset, Side,
    heightmap::{BUILDABLE_FREEBOARD, BUILDABLE_GRADIENT, WALKABLE_GRADIENT},
    jobs::{load_steps::LOAD_ARCHIVE, sim},
    opensim::{MAX_REGION, REGION_UNIT},
    recipe,
    render::scene::SceneStyle,
    studio::{
        failure::{Asked, Reply},
        saved::{History, Saved},
        uploads,
    },
};

fn names(choices: &[impl Choice]) -> Value {
    choices
        .iter()
        .map(|choice| json!({ "name": choice.name(), "summary": choice.summary() }))
        .collect()
}

/// What the page must know of the library and of this computer.
pub(super) async fn start(State(app): Shared) -> Json<Value> {
    let opening = std::mem::take(&mut *app.opening.lock().unwrap_or_else(PoisonError::into_inner));
    let downloads =
        dirs::download_dir().or(dirs::home_dir()).unwrap_or_else(|| app.folder.terrains());
    Json(json!({
        "recipeVersion": recipe::VERSION,
        "presets": names(&Preset::BEST_FIRST),
        "scenes": names(SceneStyle::ALL),
        "tools": super::edits::tools(),
        "mostPoints": recipe::MOST_POINTS_IN_A_STROKE,
        "sides": Side::ALL.iter().map(|side| side.name()).collect::<Value>(),
        "sizes": (REGION_UNIT..=MAX_REGION).step_by(REGION_UNIT).collect::<Value>(),
        "slopes": { "walk": WALKABLE_GRADIENT, "build": BUILDABLE_GRADIENT, "freeboard": BUILDABLE_FREEBOARD },
        "upload": { "most": crate::heightmap::MAX_BYTES, "refusal": uploads::too_large() },
        "loadArchive": LOAD_ARCHIVE,
        "downloads": downloads.join("").to_string_lossy(),
        "opening": opening,
        "opensim": sim::remembered(app.folder.path()).map(|folder| folder.to_string_lossy().into_owned()),
    }))
}

pub(super) async fn quit(State(app): Shared) -> Reply<()> {
    app.sim_jobs.check_idle()?;
    app.quit.notify_one();
    Ok(())
}

pub(super) async fn list(State(app): Shared) -> Reply<Json<Value>> {
    let works = spawn_blocking(move || app.folder.works.list()).await??;
    let entry = |(id, saved): (String, Saved)| json!({ "id": id, "savedAt": saved.saved_at, "work": saved.history.present });
    Ok(Json(works.into_iter().map(entry).collect()))
}

pub(super) async fn load(State(app): Shared, Path(id): Path<String>) -> Reply<Json<Saved>> {
    Ok(Json(spawn_blocking(move || app.folder.works.load(&id)).await??))
}

pub(super) async fn delete(State(app): Shared, Path(id): Path<String>) -> Reply<()> {
    Ok(spawn_blocking(move || app.folder.works.delete(&id)).await??)
}

#[derive(Deserialize)]
pub(super) struct Save {
    /// The id and the revision that the tab last saw.
    base: Option<(String, u64)>,
    history: History,
}

pub(super) async fn save(
    State(app): Shared,
    Asked(save): Asked<Save>,
) -> Reply<Json<(String, u64)>> {
    Ok(Json(spawn_blocking(move || app.folder.works.save(save.base, save.history)).await??))
}
