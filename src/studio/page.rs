//! The page's files, which are built into the program.

use axum::{
    http::{StatusCode, Uri, header},
    response::{IntoResponse, Response},
};
use include_dir::{Dir, include_dir};

use super::failure::Failure;

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/studio/web");

pub(super) async fn file(uri: Uri) -> Response {
    let name = Some(uri.path().trim_start_matches('/')).filter(|name| !name.is_empty());
    let name = name.unwrap_or("index.html");
    let kind = match name.rsplit_once('.').unwrap_or_default().1 {
        "html" => Some("text/html; charset=utf-8"),
        "css" => Some("text/css; charset=utf-8"),
        "js" => Some("text/javascript; charset=utf-8"),
        "glsl" => Some("text/plain; charset=utf-8"),
        "jpg" => Some("image/jpeg"),
        "svg" => Some("image/svg+xml"),
        _ => None,
    };
    match kind.zip(FILES.get_file(name)) {
        Some((kind, file)) => ([(header::CONTENT_TYPE, kind)], file.contents()).into_response(),
        None => not_found(),
    }
}

pub(super) fn not_found() -> Response {
    Failure::new(StatusCode::NOT_FOUND, "There is no such page.").into_response()
}
