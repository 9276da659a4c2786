//! The routes. They are private to the page: no other program should rely on them.

mod edits;
mod export;
mod floats;
mod land;
mod opening;
mod session;
mod sim;

use std::sync::Arc;

use axum::{
    Router,
    extract::{DefaultBodyLimit, State},
    middleware,
    routing::{get, post},
};

use super::{App, guard, page};

type Shared = State<Arc<App>>;

pub(super) fn router(app: Arc<App>) -> Router {
    Router::new()
        .route("/api/start", post(session::start))
        .route("/api/alive", get(async || ()))
        .route("/api/quit", post(session::quit))
        .route("/api/works", get(session::list).post(session::save))
        .route("/api/works/{id}", get(session::load).delete(session::delete))
        .route("/api/land", post(land::heights))
        .route("/api/sculpt", post(edits::sculpt))
        .route("/api/builds", post(edits::builds))
        .route("/api/adopt", post(edits::adopt))
        .route("/api/map", post(land::map))
        .route("/api/controls", post(land::controls))
        .route(guard::UPLOAD_ROUTE, post(opening::upload))
        .route("/api/identify", post(opening::identify))
        .route("/api/pick-regions", post(opening::pick_regions))
        .route("/api/inspect", post(opening::inspect))
        .route("/api/download", post(export::download))
        .route("/api/save", post(export::save))
        .route("/api/check-backup", post(export::check_backup))
        .route("/api/show-folder", post(export::show_folder))
        .route("/api/sim/regions", post(sim::regions))
        .route("/api/sim/setup", post(sim::set_up))
        .route("/api/sim/open", post(sim::open))
        .route("/api/sim/send", post(sim::send))
        .route("/api/sim/undo", post(sim::undo))
        .route("/api/sim/progress", get(sim::progress))
        .route("/api/sim/stop", post(sim::stop))
        .route("/api/sim/show-backups", post(sim::show_backups))
        .fallback_service(get(page::file))
        .layer(DefaultBodyLimit::max(guard::MOST_REQUEST_BYTES))
        .layer(middleware::from_fn_with_state(app.clone(), guard::check))
        .with_state(app)
}
