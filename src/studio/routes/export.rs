//! Finished files: as downloads, or saved in the studio's folder with the lines that load them.

use std::{fs, path::PathBuf};

use anyhow::{Context, Result};
use axum::{Json, body::Body, extract::State, http::header, response::IntoResponse};
use futures_util::StreamExt;
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::task::spawn_blocking;
use tokio_util::io::ReaderStream;

use super::Shared;
use crate::{
    base::json::milliseconds,
    jobs::{console_backup::ConsoleBackup, estate::backup_check::BackupCheck},
    studio::{
        App,
        delivery::{self, Kind},
        failure::{Asked, Reply},
        work::Work,
    },
};

#[derive(Deserialize)]
pub(super) struct DownloadRequest {
    work: Work,
    kind: Kind,
    /// For an estate: where the owner will unpack it. This goes into its scripts, and is never opened.
    folder: Option<String>,
}

/// The file's name, and what was noted in writing it, come as JSON in a header of their own.
pub(super) async fn download(
    State(app): Shared,
    Asked(asked): Asked<DownloadRequest>,
) -> Reply<impl IntoResponse> {
    let shared = app.clone();
    let made = app.queue.run(None, move |listener| {
        let task = asked.work.task(&shared.folder.uploads, listener)?;
        let scratch = shared.folder.scratch()?;
        let path = delivery::one_file(
            &task,
            asked.kind,
            asked.folder.as_deref(),
            scratch.path(),
            listener,
        )?;
        Ok((scratch, path, listener.heard()))
    });
    let (scratch, path, notes) = made.await?;
    let about =
        json!({ "name": path.file_name().unwrap_or_default().to_string_lossy(), "notes": notes });
    let file = tokio::fs::File::open(&path).await?;
    let headers = [
        (header::CONTENT_TYPE.as_str(), "application/octet-stream".into()),
        (header::CONTENT_LENGTH.as_str(), file.metadata().await?.len().to_string()),
        ("x-simterra-about", in_ascii(&about)),
    ];
    // The scratch folder goes when the last piece has left.
    let pieces = ReaderStream::with_capacity(file, 1 << 20).inspect(move |_| _ = &scratch);
    Ok((headers, Body::from_stream(pieces)))
}

/// JSON that a header can carry.
fn in_ascii(json: &Value) -> String {
    let escape = |unit: u16| match u8::try_from(unit) {
        Ok(plain @ b' '..=b'~') => char::from(plain).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    json.to_string().encode_utf16().map(escape).collect()
}

pub(super) async fn save(State(app): Shared, Asked(work): Asked<Work>) -> Reply<Json<Value>> {
    let shared = app.clone();
    let saved = app.queue.run(None, move |listener| {
        let task = work.task(&shared.folder.uploads, listener)?;
        let folder = shared.folder.unused(&task.stem());
        let steps = delivery::for_the_console(&task, work.location()?, &folder, listener)?;
        Ok(json!({
            "name": folder.file_name().unwrap_or_default().to_string_lossy(),
            "folder": folder.to_string_lossy(),
            "backup": steps.backup_line,
            "lines": steps.lines,
            "versionNote": steps.version_note,
            "notes": listener.heard(),
        }))
    });
    Ok(Json(saved.await?))
}

/// The backups that the console has saved into the folders that [`save`] made, the newest first, each with the line
/// that loads it.
pub(super) async fn console_backups(State(app): Shared) -> Reply<Json<Value>> {
    let listed = spawn_blocking(move || {
        let folders = app.folder.terrains().read_dir().into_iter().flatten().flatten();
        let mut found: Vec<_> =
            folders.filter_map(|folder| ConsoleBackup::in_folder(&folder.path())).collect();
        found.sort_by_key(|backup| std::cmp::Reverse(backup.saved_at));
        let entry = |backup: &ConsoleBackup| {
            let saved_at = milliseconds(backup.saved_at);
            json!({ "name": backup.folder_name, "savedAt": saved_at, "line": backup.line, "isEstate": backup.is_estate })
        };
        found.iter().map(entry).collect()
    });
    Ok(Json(listed.await?))
}

/// A folder that [`save`] made, by the name that it gave.
fn saved_folder(app: &App, name: &str) -> Result<PathBuf> {
    let is_it = |entry: &fs::DirEntry| entry.file_name() == name && entry.path().is_dir();
    let found = app.folder.terrains().read_dir().into_iter().flatten().flatten().find(is_it);
    found.map(|entry| entry.path()).context("that folder is gone. Save the land again")
}

pub(super) async fn check_backup(
    State(app): Shared,
    Asked(name): Asked<String>,
) -> Reply<Json<Value>> {
    let folder = saved_folder(&app, &name)?;
    let check = app.queue.run(None, move |_| BackupCheck::of(&folder)).await?;
    let doubts = check.doubts().map(|((x, y), doubt)| format!("{x},{y}: {}", doubt.message()));
    Ok(Json(json!({ "verdict": check.verdict(), "doubts": doubts.collect::<Value>() })))
}

pub(super) async fn show_folder(State(app): Shared, Asked(name): Asked<String>) -> Reply<()> {
    Ok(open::that_detached(saved_folder(&app, &name)?).context("cannot open the folder")?)
}
