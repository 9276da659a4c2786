//! Taking in the owner's files, and telling the page what they are.

use std::{path::Path, sync::Arc};

use anyhow::Context;
use axum::{
    Json,
    body::Body,
    extract::{Query, State},
};
use futures_util::StreamExt;
use serde::Deserialize;
use serde_json::Value;
use tokio::io::AsyncWriteExt;

use super::table::{replies, requests};
use crate::{
    Choice, InputFile, Recipe,
    analysis::{self, mend::Mend},
    format::{Format, is_a_companion, may_be_a_tile},
    jobs::{
        repair::BroughtFile,
        sim::backup_behind,
        work::{Opened, Reading, recipe_json},
    },
    opensim::is_region_file,
    sim::Backup,
    studio::{App, failure::Reply, guard, wording::of_note},
};

#[derive(Deserialize)]
pub(super) struct FileName {
    name: String,
}

requests! {
    pub(super) struct InspectRequest {
        opened: Opened,
        water: Option<f64>,
    }
}

replies! {
    #[serde(tag = "kind")]
    pub(super) enum Identity {
        Regions,
        /// Its file names come back as text, and are never followed.
        Recipe {
            #[cfg_attr(test, ts(type = "Record<string, any>"))]
            recipe: Value,
        },
        /// A ZIP with a recipe in it. Its `files` are uploads of their own now.
        Bundle { files: Vec<String> },
        Terrain { checksum: Option<String>, backup: Option<Surface> },
    }

    /// Several uploads as one, with the checksum that a recipe has for them.
    pub(super) struct Gathered {
        file: String,
        checksum: String,
    }

    pub(super) struct Surface {
        water: f32,
        corners: [[f32; 2]; 4],
    }

    pub(super) struct Inspection {
        /// `None` if the file cannot be read.
        format: Option<&'static str>,
        size: Option<[usize; 2]>,
        /// Metres on the ground between its samples.
        cell: Option<(f32, f32)>,
        /// It is real elevation data.
        is_survey: bool,
        /// Nothing in it says which edge comes first.
        may_be_mirrored: bool,
        /// For an archive: how many builds it holds.
        objects: Option<usize>,
        /// For a plain picture: the kind of source that it looks like.
        seems: Option<&'static str>,
        findings: Vec<Finding>,
        question: Option<Question>,
    }

    struct Finding {
        code: &'static str,
        message: String,
        mends: Option<Vec<Mend>>,
        does: String,
        places: Vec<(usize, usize)>,
    }

    struct Question {
        asks: String,
        /// Each with its label.
        answers: Vec<(String, Reading)>,
    }
}

/// The body is the file. It goes straight to disk, and its id is the reply.
pub(super) async fn upload(
    State(app): State<Arc<App>>,
    Query(FileName { name }): Query<FileName>,
    body: Body,
) -> Reply<Json<String>> {
    let scratch = app.folder.scratch()?;
    let arriving = scratch.path().join("upload");
    let mut file = tokio::fs::File::create(&arriving).await?;
    let (mut pieces, mut length) = (body.into_data_stream(), 0);
    while let Some(piece) = pieces.next().await {
        let piece = piece.context("the file did not arrive whole")?;
        length += piece.len() as u64;
        guard::check_upload(length)?;
        file.write_all(&piece).await.context("cannot keep a copy of the file")?;
    }
    file.flush().await.context("cannot keep a copy of the file")?;
    file.sync_all().await?;
    drop(file);
    let (upload, path) = app.folder.uploads.reserve(&name)?;
    tokio::fs::rename(arriving, path).await?;
    Ok(Json(upload))
}

pub(super) async fn identify(app: Arc<App>, upload: String) -> Reply<Json<Identity>> {
    let (path, shared) = (app.folder.uploads.path_of(&upload)?, app.clone());
    let told = app.queue.run(None, move |_| {
        // Notepad adds `.txt` to a name.
        let name = upload.to_lowercase();
        let ending =
            Path::new(name.trim_end_matches(".txt")).extension().and_then(|ending| ending.to_str());
        Ok(match (ending, shared.folder.uploads.unpack_recipe(&path)?) {
            (_, Some(files)) => Identity::Bundle { files },
            (Some("ini" | "xml"), _) => Identity::Regions,
            (Some("toml"), _) => {
                Identity::Recipe { recipe: recipe_json::write(&Recipe::load(&path, None)?)? }
            }
            // A header counts only with its grid.
            _ if is_a_companion(&path) => Identity::Terrain { checksum: None, backup: None },
            _ => {
                let checksum = InputFile::new(&path)?.checksum;
                let backup =
                    checksum.and_then(|crc32| backup_surface(&path, crc32, shared.folder.path()));
                Identity::Terrain { checksum: checksum.map(|sum| format!("{sum:08x}")), backup }
            }
        })
    });
    Ok(Json(told.await?))
}

/// The water and the textures of an upload that is a backup. A browser sends the terrain alone, so its record is
/// copied in beside it, where a load looks.
fn backup_surface(upload: &Path, crc32: u32, data_folder: &Path) -> Option<Surface> {
    let backup = Backup::open(upload).ok().or_else(|| {
        let original = backup_behind(upload, crc32, data_folder)?;
        std::fs::copy(original.file.with_extension("json"), upload.with_extension("json")).ok()?;
        Some(original)
    });
    let surface = backup?.surface?;
    Some(Surface {
        water: surface.water,
        corners: surface.corners.map(|corner| [corner.low, corner.range]),
    })
}

/// Which of the names in a folder that the owner picked are worth uploading. They are only text here.
pub(super) async fn pick_regions(_: Arc<App>, names: Vec<String>) -> Reply<Json<Vec<bool>>> {
    Ok(Json(names.iter().map(|name| is_region_file(Path::new(name))).collect()))
}

/// The same for tiles of elevation data, and their headers.
pub(super) async fn pick_tiles(_: Arc<App>, names: Vec<String>) -> Reply<Json<Vec<bool>>> {
    let is_wanted = |name: &Path| may_be_a_tile(name) || is_a_companion(name);
    Ok(Json(names.iter().map(|name| is_wanted(Path::new(name))).collect()))
}

pub(super) async fn gather(app: Arc<App>, uploads: Vec<String>) -> Reply<Json<Option<Gathered>>> {
    let shared = app.clone();
    let gathered = app.queue.run(None, move |_| shared.folder.uploads.gather(&uploads)).await?;
    Ok(Json(gathered.map(|(file, sum)| Gathered { file, checksum: format!("{sum:08x}") })))
}

pub(super) async fn inspect(app: Arc<App>, asked: InspectRequest) -> Reply<Json<Inspection>> {
    let brought = asked.opened.brought(asked.water, &app.folder.uploads)?;
    Ok(Json(app.queue.run(None, move |_| Ok(report(&brought, asked.opened.mends()))).await?))
}

fn report(brought: &BroughtFile, mends: &[Mend]) -> Inspection {
    let inspection = brought.inspect(mends);
    let question = brought.question(&inspection).map(|question| Question {
        asks: question.asks,
        answers: question
            .answers
            .into_iter()
            .map(|(label, reading)| (label, Reading::of(&reading)))
            .collect(),
    });
    let finding = |found: &analysis::Finding| Finding {
        code: found.code,
        message: of_note(&found.typed_message).unwrap_or_default(),
        mends: found.repair.as_ref().map(|_| found.mends.clone()),
        does: found.cure(),
        places: found.places.clone(),
    };
    let mut findings = inspection.findings.clone();
    if mends.iter().any(|mend| matches!(mend, Mend::Crop(_))) {
        // The part that was chosen is made a model, which settles its size, its heights and its steps.
        findings.retain(|found| ["spikes", "cut-off"].contains(&found.code));
        for found in &mut findings {
            found.mends.retain(|mend| matches!(mend, Mend::Despike | Mend::Salvage));
        }
    }
    let measured = inspection.measured.as_ref();
    let (format, cell) = (measured.map(|it| it.format), measured.and_then(|it| it.cell_size));
    Inspection {
        format: format.map(Choice::summary),
        size: measured.map(|it| [it.width, it.height]),
        cell,
        is_survey: cell.is_some() || matches!(format, Some(Format::TerrainRgb | Format::Terrarium)),
        may_be_mirrored: format
            .is_some_and(|format| format.is_headerless() && format != Format::LindenRaw),
        objects: measured.and_then(|it| it.objects),
        seems: measured.and_then(|_| brought.seems()).map(Choice::name),
        findings: findings.iter().map(finding).collect(),
        question,
    }
}
