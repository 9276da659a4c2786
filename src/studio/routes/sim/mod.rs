//! The owner's running simulator. Each request names OpenSim's folder, so that no other tab or command can
//! redirect it. No reply holds any text of OpenSim's files but the names of regions and builds.

pub(super) mod backups;
pub(super) mod changes;

use std::fs::File;

use anyhow::Result;
use axum::{Json, extract::State};
use serde::Deserialize;
use serde_json::{Map, Value, json};
use tokio::task::spawn_blocking;

use super::Shared;
use crate::{
    Choice, Side,
    base::{json::number, note::Note},
    format::{self, Format, ReadOptions, WriteOptions},
    jobs::{
        Observer, Staging,
        sim::{Site, typed_folder},
    },
    sim::{self, Attempt, LiveRegion, LoadEntry, Outcome, Overrides, Step},
    studio::{
        App,
        failure::{Asked, Reply},
        queue::Listener,
        wording::of_note,
    },
};

fn site(app: &App, opensim: &str, observer: &dyn Observer) -> Result<Site> {
    Site::open(&typed_folder(opensim), app.folder.path(), Overrides::default(), observer)
}

#[derive(Deserialize)]
pub(super) struct OneRegion {
    opensim: String,
    region: String,
}

#[derive(Deserialize)]
pub(super) struct RegionsRequest {
    opensim: String,
    /// The owner is connecting: find out which regions answer, and offer this OpenSim the next time.
    #[serde(default)]
    connect: bool,
}

fn attempt_json(attempt: Attempt) -> Value {
    let failure = match attempt.outcome {
        Outcome::Failed(why) => of_note(&why.into()),
        Outcome::Done | Outcome::UnderWay => None,
    };
    let notes: Value = attempt.notes.into_iter().filter_map(|note| of_note(&note.into())).collect();
    json!({ "kind": attempt.kind, "names": attempt.regions, "tag": attempt.tag, "failure": failure, "notes": notes })
}

pub(super) async fn regions(
    State(app): Shared,
    Asked(asked): Asked<RegionsRequest>,
) -> Reply<Json<Value>> {
    let listed = spawn_blocking(move || {
        let listener = Listener::default();
        let site = site(&app, &asked.opensim, &listener)?;
        let found = if asked.connect {
            site.remember(app.folder.path())?;
            site.survey()
        } else {
            site.opensim.regions.iter().map(|region| (region, None)).collect()
        };
        let region_json = |(region, problem): &(&LiveRegion, Option<Note>)| {
            json!({
                "id": site.opensim.key_of(region),
                "name": region.name(),
                "at": region.at().to_string(),
                "size": region.size(),
                "problem": problem.as_ref().and_then(of_note),
            })
        };
        let load_json = |(load, regions): (LoadEntry, Vec<&LiveRegion>)| {
            json!({
                "time": load.time,
                "title": load.title,
                "regions": regions.iter().map(|region| site.opensim.key_of(region)).collect::<Value>(),
                "isFinished": load.unfinished.is_none(),
                "halfDone": load.left_half_done().map(|left| json!({
                    "isUndo": left.is_undo,
                    "replaced": left.names_at(Step::Replaced),
                    "changing": left.names_at(Step::Changing),
                    "untouched": left.names_at(Step::Untouched),
                })),
            })
        };
        let news = site.news().inspect_err(|error| listener.warn(note!("{error}")));
        let (loads, latest) = news.map(|news| (news.loads, news.latest)).unwrap_or_default();
        anyhow::Ok(json!({
            "folder": site.opensim.bin.to_string_lossy(),
            "isSetUp": site.opensim.is_set_up(),
            "flaw": site.opensim.flaw_in_setup().as_ref().and_then(of_note),
            "regions": found.iter().map(region_json).collect::<Value>(),
            "loads": loads.into_iter().map(load_json).collect::<Value>(),
            "latest": latest.map(attempt_json),
            "notes": listener.heard(),
        }))
    });
    Ok(Json(listed.await??))
}

pub(super) async fn set_up(
    State(app): Shared,
    Asked(opensim): Asked<String>,
) -> Reply<Json<Value>> {
    let shared = app.clone();
    let done = app.sim_jobs.run(None, move |job| {
        let done = sim::set_up(&site(&shared, &opensim, job)?.opensim, None, false)?;
        done.warnings.into_iter().for_each(|warning| job.warn(warning));
        Ok(json!({ "file": done.file.to_string_lossy(), "notes": job.heard() }))
    });
    Ok(Json(done.await?))
}

/// Brings in a region's archive and its neighbours' ground, as uploads.
pub(super) async fn open(State(app): Shared, Asked(asked): Asked<OneRegion>) -> Reply<Json<Value>> {
    let shared = app.clone();
    let opened = app.sim_jobs.run(None, move |job| {
        let (site, uploads) = (site(&shared, &asked.opensim, job)?, &shared.folder.uploads);
        let region = site.opensim.region(Some(&asked.region))?;
        let stem = region.name().replace(['/', '\\'], " ");
        let (file, path) = uploads.reserve(&format!("{stem}.oar"))?;
        site.save(region, std::slice::from_ref(&path), Staging::new(false), job)?;
        let archive = format::read(&path, &ReadOptions::default())?;
        anyhow::ensure!(
            archive.heightmap.width() == region.size(),
            "{region} is running at another size. Restart OpenSim"
        );
        let mut neighbours = Map::new();
        for &side in Side::ALL {
            if let Some(ground) = site.beside(region, &archive.heightmap, side, job)? {
                let (upload, path) = uploads.reserve(&format!("{side} of {stem}.r32"))?;
                format::write(&ground, Format::R32, &WriteOptions::default(), File::create(path)?)?;
                neighbours.insert(side.name().into(), upload.into());
            }
        }
        Ok(json!({
            "file": file,
            "size": region.size(),
            "water": archive.water.map(number),
            "objects": archive.objects,
            "neighbours": neighbours,
            "notes": job.heard(),
        }))
    });
    Ok(Json(opened.await?))
}

pub(super) async fn accept(State(app): Shared, Asked(asked): Asked<OneRegion>) -> Reply<()> {
    let accepted = spawn_blocking(move || {
        let site = site(&app, &asked.opensim, &Listener::default())?;
        site.accept_as_it_is(site.opensim.region(Some(&asked.region))?)
    });
    Ok(accepted.await??)
}

pub(super) async fn progress(State(app): Shared) -> Json<Value> {
    Json(app.sim_jobs.progress())
}

pub(super) async fn stop(State(app): Shared) {
    app.sim_jobs.stop();
}
