//! Starting and quitting.

use std::sync::{Arc, PoisonError};

use axum::Json;

use super::{
    controls::{Named, ToolControls},
    table::replies,
};
use crate::{
    Choice, Preset, Side, Tool,
    heightmap::{BUILDABLE_FREEBOARD, BUILDABLE_GRADIENT, MAX_BYTES, WALKABLE_GRADIENT},
    jobs::{load_steps::LOAD_ARCHIVE, sim, work::uploads},
    opensim::{MAX_REGION, REGION_UNIT},
    recipe::MOST_POINTS_IN_A_STROKE,
    render::scene::SceneStyle,
    studio::{App, failure::Reply},
};

replies! {
    /// What the page must know of the library and of this computer.
    pub(super) struct Library {
        presets: Vec<Named>,
        scenes: Vec<Named>,
        tools: Vec<ToolControls>,
        /// In one edit.
        most_points: usize,
        sides: Vec<&'static str>,
        sizes: Vec<usize>,
        slopes: Slopes,
        largest_upload: u64,
        too_large: String,
        load_archive: &'static str,
        /// The user's download folder, with its last separator.
        downloads: String,
        /// Uploads that the program was started with.
        opening: Vec<String>,
        /// The folder of the OpenSim that was last used.
        opensim: Option<String>,
    }

    struct Slopes {
        walk: f32,
        build: f32,
        freeboard: f32,
    }
}

pub(super) async fn start(app: Arc<App>, (): ()) -> Reply<Json<Library>> {
    let downloads =
        dirs::download_dir().or(dirs::home_dir()).unwrap_or_else(|| app.folder.terrains());
    Ok(Json(Library {
        presets: Preset::BEST_FIRST.iter().map(Named::of).collect(),
        scenes: SceneStyle::ALL.iter().map(Named::of).collect(),
        tools: Tool::ALL.iter().map(ToolControls::of).collect(),
        most_points: MOST_POINTS_IN_A_STROKE,
        sides: Side::ALL.iter().map(|side| side.name()).collect(),
        sizes: (REGION_UNIT..=MAX_REGION).step_by(REGION_UNIT).collect(),
        slopes: Slopes {
            walk: WALKABLE_GRADIENT,
            build: BUILDABLE_GRADIENT,
            freeboard: BUILDABLE_FREEBOARD,
        },
        largest_upload: MAX_BYTES,
        too_large: uploads::too_large(),
        load_archive: LOAD_ARCHIVE,
        downloads: downloads.join("").to_string_lossy().into(),
        opening: std::mem::take(&mut *app.opening.lock().unwrap_or_else(PoisonError::into_inner)),
        opensim: sim::remembered(app.folder.path()).map(|folder| folder.to_string_lossy().into()),
    }))
}

pub(super) async fn quit(app: Arc<App>, (): ()) -> Reply<()> {
    app.sim_jobs.check_idle()?;
    app.quit.notify_one();
    Ok(())
}
