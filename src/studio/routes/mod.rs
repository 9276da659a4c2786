//! The routes. They are private to the page: no other program should rely on them.

mod charts;
mod controls;
mod dressing;
mod edits;
mod export;
mod floats;
mod land;
mod opening;
#[cfg(test)]
mod page_types;
mod session;
mod sim;
pub(super) mod table;
mod work;

use std::sync::Arc;

use axum::{
    Router,
    extract::DefaultBodyLimit,
    middleware,
    routing::{get, post},
};

use super::{App, guard, help, page};
use table::Table;

fn table() -> Table {
    Table::default()
        .route("start", session::start)
        .route("alive", |_, ()| async { Ok(()) })
        .route("quit", session::quit)
        .route("works/list", work::list)
        .route("works/load", work::load)
        .route("works/save", work::save)
        .route("works/delete", work::delete)
        .route("act", work::act)
        .route("outside", work::outside)
        .route("controls", controls::controls)
        .route("land", land::heights)
        .route("map", land::map)
        .route("chart", charts::chart)
        .route("region-map", charts::region)
        .route("texture", dressing::texture)
        .route("models", dressing::models)
        .route("sculpt", edits::sculpt)
        .route("builds", edits::builds)
        .route("identify", opening::identify)
        .route("pick-regions", opening::pick_regions)
        .route("pick-tiles", opening::pick_tiles)
        .route("gather", opening::gather)
        .route("inspect", opening::inspect)
        .route("download", export::download)
        .route("save", export::save)
        .route("check-backup", export::check_backup)
        .route("console-backups", export::console_backups)
        .route("show-folder", export::show_folder)
        .route("sim/regions", sim::regions)
        .route("sim/setup", sim::set_up)
        .route("sim/open", sim::open)
        .route("sim/open-all", sim::estate::open)
        .route("sim/add", sim::estate::add)
        .route("sim/forecast", sim::changes::forecast)
        .route("sim/change", sim::changes::change)
        .route("sim/backups", sim::backups::list)
        .route("sim/backup-map", sim::backups::map)
        .route("sim/accept", sim::accept)
        .route("sim/progress", sim::progress)
        .route("sim/stop", sim::stop)
        .route("sim/show-backups", sim::backups::show_folder)
}

pub(super) fn router(app: Arc<App>) -> Router {
    table()
        .router
        .route(guard::UPLOAD_ROUTE, post(opening::upload))
        .route("/help/{*name}", get(help::file))
        .fallback_service(get(page::file))
        .layer(DefaultBodyLimit::max(guard::MOST_REQUEST_BYTES))
        .layer(middleware::from_fn_with_state(app.clone(), guard::check))
        .with_state(app)
}
