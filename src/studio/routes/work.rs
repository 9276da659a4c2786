//! Acting on a work, and keeping it.

use std::sync::Arc;

use axum::Json;
use tokio::task::spawn_blocking;

use super::table::{replies, requests};
use crate::{
    jobs::work::{Action, Work},
    studio::{
        App,
        failure::Reply,
        queue::Listener,
        saved::{Base, History, Listed, Saved, Stored},
    },
};

requests! {
    pub(super) struct ActRequest {
        work: Work,
        action: Action,
    }

    pub(super) struct SaveRequest {
        base: Option<Base>,
        history: History,
    }
}

replies! {
    pub(super) struct Acted {
        work: Work,
        notes: Vec<String>,
    }

    /// How many lie outside the land.
    pub(super) struct Outside {
        pads: usize,
        edits: usize,
    }
}

/// This does not wait in the queue, where land may be in the making that the action is to replace.
pub(super) async fn act(app: Arc<App>, asked: ActRequest) -> Reply<Json<Acted>> {
    let acted = spawn_blocking(move || {
        let listener = Listener::default();
        let work = asked.work.after(asked.action, &app.folder.uploads, &listener)?;
        anyhow::Ok(Acted { work, notes: listener.heard() })
    });
    Ok(Json(acted.await??))
}

pub(super) async fn outside(app: Arc<App>, work: Work) -> Reply<Json<Outside>> {
    let (pads, edits) =
        spawn_blocking(move || work.outside(&app.folder.uploads, &Listener::default())).await??;
    Ok(Json(Outside { pads: pads.len(), edits: edits.len() }))
}

pub(super) async fn list(app: Arc<App>, (): ()) -> Reply<Json<Listed>> {
    Ok(Json(spawn_blocking(move || app.folder.works.list()).await??))
}

pub(super) async fn load(app: Arc<App>, id: String) -> Reply<Json<Saved>> {
    Ok(Json(spawn_blocking(move || app.folder.works.load(&id)).await??))
}

pub(super) async fn save(app: Arc<App>, asked: SaveRequest) -> Reply<Json<Stored>> {
    Ok(Json(spawn_blocking(move || app.folder.works.save(asked.base, asked.history)).await??))
}

pub(super) async fn delete(app: Arc<App>, id: String) -> Reply<()> {
    Ok(spawn_blocking(move || app.folder.works.delete(&id)).await??)
}
