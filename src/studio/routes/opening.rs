//! Taking in the owner's files, and telling the page what they are.

use std::path::Path;

use anyhow::Context;
use axum::{
    Json,
    body::Body,
    extract::{Query, State},
};
use futures_util::StreamExt;
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::io::AsyncWriteExt;

use super::Shared;
use crate::{
    Choice, InputFile, Recipe,
    analysis::Finding,
    base::json::number,
    format::Format,
    jobs::{repair::BroughtFile, sim::backup_behind},
    opensim::is_region_file,
    sim::Backup,
    studio::{
        failure::{Asked, Reply},
        recipe_json, uploads,
        wording::of_note,
        work::{Opened, Reading},
    },
};

#[derive(Deserialize)]
pub(super) struct Named {
    name: String,
}

/// The body is the file. It goes straight to disk, and its id is the reply.
pub(super) async fn upload(
    State(app): Shared,
    Query(Named { name }): Query<Named>,
    body: Body,
) -> Reply<Json<String>> {
    let scratch = app.folder.scratch()?;
    let arriving = scratch.path().join("upload");
    let mut file = tokio::fs::File::create(&arriving).await?;
    let (mut pieces, mut length) = (body.into_data_stream(), 0);
    while let Some(piece) = pieces.next().await {
        let piece = piece.context("the file did not arrive whole")?;
        length += piece.len() as u64;
        uploads::check_length(length)?;
        file.write_all(&piece).await.context("cannot keep a copy of the file")?;
    }
    file.flush().await.context("cannot keep a copy of the file")?;
    file.sync_all().await?;
    drop(file);
    let (upload, path) = app.folder.uploads.reserve(&name)?;
    tokio::fs::rename(arriving, path).await?;
    Ok(Json(upload))
}

/// Whether an upload is a recipe, region settings or a terrain.
pub(super) async fn identify(
    State(app): Shared,
    Asked(upload): Asked<String>,
) -> Reply<Json<Value>> {
    let path = app.folder.uploads.path_of(&upload)?;
    let data_folder = app.folder.path().to_owned();
    let told = app.queue.run(None, move |_| {
        // Notepad adds `.txt` to a name.
        let name = upload.to_lowercase();
        Ok(match Path::new(name.trim_end_matches(".txt")).extension().and_then(|ending| ending.to_str()) {
            Some("ini" | "xml") => json!({ "kind": "regions" }),
            // Its file names come back as text, and are never followed.
            Some("toml") => json!({ "kind": "recipe", "recipe": recipe_json::write(&Recipe::load(&path, None)?)? }),
            _ => {
                let checksum = InputFile::new(&path)?.checksum;
                let backup = checksum.and_then(|crc32| backup_surface(&path, crc32, &data_folder));
                json!({ "kind": "terrain", "checksum": checksum.map(|sum| format!("{sum:08x}")), "backup": backup })
            }
        })
    });
    Ok(Json(told.await?))
}

/// The water and the textures of an upload that is a backup. A browser sends the terrain alone, so its record is
/// copied in beside it, where a load looks.
fn backup_surface(upload: &Path, crc32: u32, data_folder: &Path) -> Option<Value> {
    let backup = Backup::open(upload).ok().or_else(|| {
        let original = backup_behind(upload, crc32, data_folder)?;
        std::fs::copy(original.file.with_extension("json"), upload.with_extension("json")).ok()?;
        Some(original)
    });
    let surface = backup?.surface?;
    let corners = surface.corners.map(|corner| [corner.low, corner.range].map(number));
    Some(json!({ "water": number(surface.water), "corners": corners }))
}

/// Which of the names in a folder that the owner picked are worth uploading. They are only text here.
pub(super) async fn pick_regions(Asked(names): Asked<Vec<String>>) -> Json<Vec<bool>> {
    Json(names.iter().map(|name| is_region_file(Path::new(name))).collect())
}

#[derive(Deserialize)]
pub(super) struct InspectRequest {
    opened: Opened,
}

pub(super) async fn inspect(
    State(app): Shared,
    Asked(asked): Asked<InspectRequest>,
) -> Reply<Json<Value>> {
    let brought = asked.opened.brought(&app.folder.uploads)?;
    Ok(Json(app.queue.run(None, move |_| Ok(report(&brought))).await?))
}

fn report(brought: &BroughtFile) -> Value {
    let inspection = brought.inspect();
    let question = brought.question(&inspection).map(|question| {
        let answers = question
            .answers
            .iter()
            .map(|(label, reading)| json!({ "label": label, "reading": Reading::of(reading) }));
        json!({ "asks": question.asks, "answers": answers.collect::<Value>() })
    });
    let finding = |found: &Finding| {
        json!({
            "code": found.code,
            "message": of_note(&found.typed_message),
            "mends": found.repair.as_ref().map(|_| &found.mends),
            "does": found.cure(),
            "places": found.places,
        })
    };
    json!({
        "format": inspection.measured.as_ref().map(|measured| measured.format.summary()),
        "size": inspection.measured.as_ref().map(|measured| [measured.width, measured.height]),
        "cell": inspection.measured.as_ref().and_then(|measured| measured.cell_size),
        "isSurvey": inspection.measured.as_ref().is_some_and(|measured| measured.cell_size.is_some() || matches!(measured.format, Format::TerrainRgb | Format::Terrarium)),
        "mayBeMirrored": inspection.measured.as_ref().is_some_and(|measured| measured.format.is_headerless() && measured.format != Format::LindenRaw),
        "objects": inspection.measured.as_ref().and_then(|measured| measured.objects),
        "seems": inspection.measured.as_ref().and_then(|_| brought.seems()).map(Choice::name),
        "findings": inspection.findings.iter().map(finding).collect::<Value>(),
        "question": question,
    })
}
