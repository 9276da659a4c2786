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
        .route("/api/console-backups", get(export::console_backups))
        .route("/api/show-folder", post(export::show_folder))
        .route("/api/sim/regions", post(sim::regions))
        .route("/api/sim/setup", post(sim::set_up))
        .route("/api/sim/open", post(sim::open))
        .route("/api/sim/forecast", post(sim::changes::forecast))
        .route("/api/sim/change", post(sim::changes::change))
        .route("/api/sim/backups", post(sim::backups::list))
        .route("/api/sim/backup-map", post(sim::backups::map))
        .route("/api/sim/accept", post(sim::accept))
        .route("/api/sim/progress", get(sim::progress))
        .route("/api/sim/stop", post(sim::stop))
        .route("/api/sim/show-backups", post(sim::backups::show_folder))
        .fallback_service(get(page::file))
        .layer(DefaultBodyLimit::max(guard::MOST_REQUEST_BYTES))
        .layer(middleware::from_fn_with_state(app.clone(), guard::check))
        .with_state(app)
}
