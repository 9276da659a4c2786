//! Finished files: as downloads, or saved in the studio's folder with the lines that load them.

use std::{fs, path::PathBuf, sync::Arc};

use anyhow::{Context, Result};
use axum::{
    Json,
    body::Body,
    http::header,
    response::{IntoResponse, Response},
};
use futures_util::StreamExt;
use tokio::task::spawn_blocking;
use tokio_util::io::ReaderStream;

use super::table::{Answer, replies, requests};
use crate::{
    base::json::milliseconds,
    jobs::{console_backup, estate::backup_check::BackupCheck, work::Work},
    studio::{
        App,
        delivery::{self, DownloadKind},
        failure::Reply,
    },
};

requests! {
    pub(super) struct DownloadRequest {
        work: Work,
        kind: DownloadKind,
        /// For an estate: where the owner will unpack it. This goes into its scripts, and is never opened.
        folder: Option<String>,
    }
}

replies! {
    pub(super) struct AboutDownload {
        name: String,
        notes: Vec<String>,
    }

    pub(super) struct SavedFolder {
        name: String,
        folder: String,
        /// The line to run once, before the rest.
        backup: Option<String>,
        lines: Vec<String>,
        /// The line that dresses the land, and the one that takes the objects out again.
        dressing: Option<(String, String)>,
        version_note: Option<&'static str>,
        notes: Vec<String>,
    }

    /// One that the console has made in a folder of ours.
    pub(super) struct ConsoleBackup {
        name: String,
        saved_at: u64,
        line: String,
        is_estate: bool,
    }

    pub(super) struct Verdict {
        verdict: String,
        doubts: Vec<String>,
    }
}

/// The body is the file, so the JSON comes in a header of its own.
pub(super) struct Download {
    about: AboutDownload,
    length: u64,
    body: Body,
}

impl Answer for Download {
    type Json = AboutDownload;
}

impl IntoResponse for Download {
    fn into_response(self) -> Response {
        let escape = |unit: u16| match u8::try_from(unit) {
            Ok(plain @ b' '..=b'~') => char::from(plain).to_string(),
            _ => format!("\\u{unit:04x}"),
        };
        let about = serde_json::to_string(&self.about).expect("a reply is plain data");
        let headers = [
            (header::CONTENT_TYPE.as_str(), "application/octet-stream".into()),
            (header::CONTENT_LENGTH.as_str(), self.length.to_string()),
            ("x-simterra-about", about.encode_utf16().map(escape).collect()),
        ];
        (headers, self.body).into_response()
    }
}

fn name_of(path: &std::path::Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

pub(super) async fn download(app: Arc<App>, asked: DownloadRequest) -> Reply<Download> {
    let shared = app.clone();
    let made = app.queue.run(None, move |listener| {
        let task = asked.work.task_for_files(&shared.folder.uploads, listener)?;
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
    let file = tokio::fs::File::open(&path).await?;
    let length = file.metadata().await?.len();
    // The scratch folder goes when the last piece has left.
    let pieces = ReaderStream::with_capacity(file, 1 << 20).inspect(move |_| _ = &scratch);
    Ok(Download {
        about: AboutDownload { name: name_of(&path), notes },
        length,
        body: Body::from_stream(pieces),
    })
}

pub(super) async fn save(app: Arc<App>, work: Work) -> Reply<Json<SavedFolder>> {
    let shared = app.clone();
    let saved = app.queue.run(None, move |listener| {
        let task = work.task_for_files(&shared.folder.uploads, listener)?;
        let folder = shared.folder.unused(&task.stem);
        let steps = delivery::for_the_console(&task, work.location()?, &folder, listener)?;
        Ok(SavedFolder {
            name: name_of(&folder),
            folder: folder.to_string_lossy().into(),
            backup: steps.backup_line,
            lines: steps.lines,
            dressing: steps.dressing.map(|lines| (lines.dress, lines.undress)),
            version_note: steps.version_note,
            notes: listener.heard(),
        })
    });
    Ok(Json(saved.await?))
}

/// The backups that the console has saved into the folders that [`save`] made, the newest first.
pub(super) async fn console_backups(app: Arc<App>, (): ()) -> Reply<Json<Vec<ConsoleBackup>>> {
    let listed = spawn_blocking(move || {
        let folders = app.folder.terrains().read_dir().into_iter().flatten().flatten();
        let found =
            folders.filter_map(|folder| console_backup::ConsoleBackup::in_folder(&folder.path()));
        let mut backups: Vec<_> = found
            .map(|backup| ConsoleBackup {
                name: backup.folder_name,
                saved_at: milliseconds(backup.saved_at),
                line: backup.line,
                is_estate: backup.is_estate,
            })
            .collect();
        backups.sort_by_key(|backup| std::cmp::Reverse(backup.saved_at));
        backups
    });
    Ok(Json(listed.await?))
}

/// A folder that [`save`] made, by the name that it gave.
fn saved_folder(app: &App, name: &str) -> Result<PathBuf> {
    let is_it = |entry: &fs::DirEntry| entry.file_name() == name && entry.path().is_dir();
    let found = app.folder.terrains().read_dir().into_iter().flatten().flatten().find(is_it);
    found.map(|entry| entry.path()).context("that folder is gone. Save the land again")
}

pub(super) async fn check_backup(app: Arc<App>, name: String) -> Reply<Json<Verdict>> {
    let folder = saved_folder(&app, &name)?;
    let check = app.queue.run(None, move |_| BackupCheck::of(&folder)).await?;
    let doubts = check.doubts().map(|((x, y), doubt)| format!("{x},{y}: {}", doubt.message()));
    Ok(Json(Verdict { verdict: check.verdict(), doubts: doubts.collect() }))
}

pub(super) async fn show_folder(app: Arc<App>, name: String) -> Reply<()> {
    Ok(open::that_detached(saved_folder(&app, &name)?).context("cannot open the folder")?)
}
