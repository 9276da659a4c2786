//! The owner's running simulator. One request may name OpenSim's folder; no reply holds any text of its files but region names.

use std::{fs::File, path::Path};

use anyhow::{Context, Result};
use axum::{Json, extract::State};
use serde::Deserialize;
use serde_json::{Map, Value, json};
use tokio::task::spawn_blocking;

use super::Shared;
use crate::{
    Choice, Side,
    format::{self, Format, ReadOptions, WriteOptions},
    jobs::{
        Observer, Staging,
        sim::{Changed, Load, Site, typed_folder},
    },
    json::number,
    sim::{self, LiveRegion, Overrides},
    studio::{
        App, delivery,
        failure::{Asked, Reply},
        queue::Listener,
        wording::plain,
        work::Work,
    },
};

fn site(app: &App, folder: Option<&Path>, observer: &dyn Observer) -> Result<Site> {
    Site::open(folder, app.folder.path(), Overrides::default(), observer)
}

#[derive(Deserialize)]
pub(super) struct RegionsRequest {
    /// As it was typed. `None` is the last one.
    folder: Option<String>,
    /// Also find out which regions answer.
    #[serde(default)]
    ask: bool,
}

pub(super) async fn regions(
    State(app): Shared,
    Asked(asked): Asked<RegionsRequest>,
) -> Reply<Json<Value>> {
    let listed = spawn_blocking(move || {
        let listener = Listener::default();
        let site = site(&app, asked.folder.as_deref().map(typed_folder).as_deref(), &listener)?;
        let mut found = if asked.ask {
            site.survey()
        } else {
            site.opensim.regions.iter().map(|region| (region, None)).collect()
        };
        found.sort_by_key(|(region, _)| region.name().to_lowercase());
        let entry = |(region, problem): &(&LiveRegion, Option<String>)| {
            json!({
                "id": region.console_name(),
                "name": region.name(),
                "at": region.at().to_string(),
                "size": region.size(),
                "problem": problem.as_deref().and_then(plain),
            })
        };
        let latest = site.latest_load().unwrap_or_else(|error| {
            listener.warn(error.to_string());
            None
        });
        let latest = latest.map(|(time, regions)| json!({ "time": time, "regions": regions.iter().map(|region| region.console_name()).collect::<Value>() }));
        anyhow::Ok(json!({
            "folder": site.opensim.bin.to_string_lossy(),
            "isSetUp": site.opensim.is_set_up(),
            "regions": found.iter().map(entry).collect::<Value>(),
            "latest": latest,
            "notes": listener.heard(),
        }))
    });
    Ok(Json(listed.await??))
}

pub(super) async fn set_up(State(app): Shared) -> Reply<Json<Value>> {
    let shared = app.clone();
    let done = app.sim_jobs.run(move |job| {
        let done = sim::set_up(&site(&shared, None, job)?.opensim, None, false)?;
        done.warnings.into_iter().for_each(|warning| job.warn(warning));
        Ok(json!({ "file": done.file.to_string_lossy(), "notes": job.heard() }))
    });
    Ok(Json(done.await?))
}

/// Brings in a region's archive and its neighbours' ground, as uploads.
pub(super) async fn open(State(app): Shared, Asked(name): Asked<String>) -> Reply<Json<Value>> {
    let shared = app.clone();
    let opened = app.sim_jobs.run(move |job| {
        let (site, uploads) = (site(&shared, None, job)?, &shared.folder.uploads);
        let region = site.opensim.region(Some(&name))?;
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

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct SendRequest {
    work: Work,
    /// An estate goes by its locations.
    region: Option<String>,
    #[serde(default)]
    terrain_only: bool,
}

fn outcome(changed: &[Changed], notes: Vec<String>) -> Value {
    json!({ "regions": changed.iter().map(|change| change.region.console_name()).collect::<Value>(), "notes": notes })
}

pub(super) async fn send(
    State(app): Shared,
    Asked(asked): Asked<SendRequest>,
) -> Reply<Json<Value>> {
    let shared = app.clone();
    let sent = app.sim_jobs.run(move |job| {
        let (site, scratch) = (site(&shared, None, job)?, shared.folder.scratch()?);
        job.stage("Making the land");
        // The page shows what is noted here already.
        let making = Listener::default();
        let task = asked.work.task(&shared.folder.uploads, &making)?;
        let land = delivery::for_the_simulator(&task, asked.region, scratch.path(), &making)?;
        let changed =
            Load { land, water: None, terrain_only: asked.terrain_only }.run(&site, job)?;
        Ok(outcome(&changed, job.heard()))
    });
    Ok(Json(sent.await?))
}

pub(super) async fn undo(
    State(app): Shared,
    Asked(mut names): Asked<Vec<String>>,
) -> Reply<Json<Value>> {
    let shared = app.clone();
    names.sort();
    names.dedup();
    let undone = app.sim_jobs.run(move |job| {
        let site = site(&shared, None, job)?;
        let regions =
            names.iter().map(|name| site.opensim.region(Some(name))).collect::<Result<Vec<_>>>()?;
        Ok(outcome(&site.undo(&regions, job)?, job.heard()))
    });
    Ok(Json(undone.await?))
}

/// Null when nothing is under way.
pub(super) async fn progress(State(app): Shared) -> Json<Value> {
    let state = app.sim_jobs.running().map(|job| job.state());
    Json(json!(state.map(|(doing, share)| json!({ "doing": doing, "share": number(share) }))))
}

pub(super) async fn stop(State(app): Shared) {
    app.sim_jobs.running().inspect(|job| job.stop());
}

pub(super) async fn show_backups(State(app): Shared) -> Reply<()> {
    let folder =
        spawn_blocking(move || site(&app, None, &Listener::default())).await??.backups.folder;
    let folder =
        Some(folder).filter(|folder| folder.is_dir()).context("there are no backups yet")?;
    Ok(open::that_detached(folder).context("cannot open the folder")?)
}
