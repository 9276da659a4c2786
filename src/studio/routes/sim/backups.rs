//! The land that a region has had. The page knows each backup by a name from the list, and by no path.

use std::{sync::Arc, time::Duration};

use anyhow::{Context, Result};
use axum::Json;
use tokio::task::spawn_blocking;

use super::{OneRegion, site};
use crate::{
    format::ReadOptions,
    jobs::{
        repair::BroughtFile,
        sim::{Site, typed_folder},
        view::Origin,
    },
    render::{PictureFormat, PreviewStyle},
    sim::{Backup, Overrides},
    studio::{
        App,
        failure::Reply,
        queue::Listener,
        routes::table::{Png, replies, requests},
    },
};

const MAP_PIXELS: usize = 256;
/// The list is of use even while OpenSim does not answer.
const WAIT_FOR_THE_PRESENT: Duration = Duration::from_secs(2);

requests! {
    pub(in crate::studio::routes) struct BackupMapRequest {
        opensim: String,
        region: String,
        backup: String,
        /// For a backup that does not hold its own level.
        water: Option<f32>,
    }
}

replies! {
    pub(in crate::studio::routes) struct ListedBackup {
        id: String,
        time: String,
        occasion: &'static str,
        title: Option<String>,
        is_there_now: bool,
        water: Option<f32>,
    }
}

fn id_of(backup: &Backup, site: &Site) -> String {
    backup.file.strip_prefix(&site.backups.folder).unwrap_or(&backup.file).to_string_lossy().into()
}

fn all_of(site: &Site, region: &str) -> Result<Vec<Backup>> {
    Ok(site.backups.list(site.opensim.region(Some(region))?, &site.opensim))
}

pub(super) fn find(site: &Site, region: &str, id: &str) -> Result<Backup> {
    let listed = all_of(site, region)?.into_iter().find(|backup| id_of(backup, site) == id);
    Backup::open(&listed.context("that backup is no longer there")?.file)
}

/// The newest first.
pub(in crate::studio::routes) async fn list(
    app: Arc<App>,
    asked: OneRegion,
) -> Reply<Json<Vec<ListedBackup>>> {
    let listed = spawn_blocking(move || {
        let hurried = Overrides { timeout: Some(WAIT_FOR_THE_PRESENT), ..Overrides::default() };
        let folder = typed_folder(&asked.opensim);
        let site = Site::open(&folder, app.folder.path(), hurried, &Listener::default())?;
        let present = site.crc32_of(site.opensim.region(Some(&asked.region))?).ok();
        let entry = |backup: &Backup| ListedBackup {
            id: id_of(backup, &site),
            time: backup.time(),
            occasion: backup.occasion().name(),
            title: backup.title().map(String::from),
            is_there_now: present == Some(backup.crc32()),
            water: backup.surface.map(|surface| surface.water),
        };
        anyhow::Ok(all_of(&site, &asked.region)?.iter().rev().map(entry).collect())
    });
    Ok(Json(listed.await??))
}

pub(in crate::studio::routes) async fn map(app: Arc<App>, asked: BackupMapRequest) -> Reply<Png> {
    let shared = app.clone();
    let picture = app.queue.run(None, move |listener| {
        let backup = find(&site(&shared, &asked.opensim, listener)?, &asked.region, &asked.backup)?;
        let water = backup.surface.map(|surface| surface.water).or(asked.water);
        let file = BroughtFile { file: backup.file, reading: ReadOptions::default(), water };
        let mut png = Vec::new();
        let view = Origin::File(file.unrepaired()).view(true, listener)?;
        view.map(PreviewStyle::Map, None, Some(MAP_PIXELS))?.write(PictureFormat::Png, &mut png)?;
        Ok(Png(png))
    });
    picture.await
}

pub(in crate::studio::routes) async fn show_folder(app: Arc<App>, opensim: String) -> Reply<()> {
    let site = spawn_blocking(move || site(&app, &opensim, &Listener::default())).await??;
    let folder = Some(site.backups.folder).filter(|folder| folder.is_dir());
    Ok(open::that_detached(folder.context("there are no backups yet")?)
        .context("cannot open the folder")?)
}
