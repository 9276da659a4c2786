//! All of a simulator's regions: opening them, and adding more.

use std::sync::Arc;

use axum::Json;
use tokio::task::spawn_blocking;

use super::site;
use crate::{
    jobs::{Observer, Staging, note_of, work::MappedRegion},
    recipe::Fate,
    studio::{
        App,
        failure::Reply,
        queue::Listener,
        routes::table::{replies, requests},
    },
};

requests! {
    pub(in crate::studio::routes) struct OpenRegions {
        opensim: String,
        /// The ids of those that answered just now. Waiting for the others again would take long.
        running: Vec<String>,
    }

    pub(in crate::studio::routes) struct AddRegions {
        opensim: String,
        regions: Vec<MappedRegion>,
        /// Otherwise it only tells what it would do.
        writes: bool,
    }
}

replies! {
    pub(in crate::studio::routes) struct BroughtRegions {
        regions: Vec<MappedRegion>,
        notes: Vec<String>,
    }

    /// One that the simulator does not have yet.
    pub(in crate::studio::routes) struct NewRegion {
        name: String,
        at: String,
        size: usize,
        port: u16,
        /// `None` in DreamGrid.
        file: Option<String>,
        has_an_estate: bool,
    }
}

/// Brings in each region's archive, as an upload. All are kept.
pub(in crate::studio::routes) async fn open(
    app: Arc<App>,
    asked: OpenRegions,
) -> Reply<Json<BroughtRegions>> {
    let shared = app.clone();
    let opened = app.sim_jobs.run(None, move |job| {
        let (site, uploads) = (site(&shared, &asked.opensim, job)?, &shared.folder.uploads);
        let all: Vec<_> =
            site.opensim.regions.iter().filter(|region| !region.is_turned_off()).collect();
        let mut regions: Vec<_> =
            all.iter().map(|live| MappedRegion::of(live.region(), Fate::Kept, None)).collect();
        MappedRegion::layout_of(&regions)?;
        for (done, (live, region)) in all.iter().zip(&mut regions).enumerate() {
            anyhow::ensure!(!job.is_stopping(), "stopped, as you asked");
            job.progress(done as f32 / all.len() as f32);
            let bring = || {
                anyhow::ensure!(
                    asked.running.iter().any(|id| id == site.opensim.key_of(live)),
                    "it does not answer"
                );
                let (upload, path) =
                    uploads.reserve(&format!("{}.oar", live.name().replace(['/', '\\'], " ")))?;
                site.save(live, &[path], Staging::new(false), job).map(|_| upload)
            };
            match bring() {
                Ok(upload) => region.file = Some(upload),
                Err(error) => job.warn(
                    note!(
                        "{:?} is left as it is, and new land cannot be fitted to it: ",
                        live.name()
                    ) + note_of(&error),
                ),
            }
        }
        anyhow::ensure!(
            regions.iter().any(|region| region.file.is_some()),
            "no region could be read. {}",
            job.heard().first().map_or("", String::as_str)
        );
        Ok(BroughtRegions { regions, notes: job.heard() })
    });
    Ok(Json(opened.await?))
}

pub(in crate::studio::routes) async fn add(
    app: Arc<App>,
    asked: AddRegions,
) -> Reply<Json<Vec<NewRegion>>> {
    let added = spawn_blocking(move || {
        let site = site(&app, &asked.opensim, &Listener::default())?;
        let planned = site.opensim.plan_regions(&MappedRegion::layout_of(&asked.regions)?)?;
        let tell = |new: &crate::sim::NewRegion| {
            if asked.writes {
                new.write()?;
            }
            anyhow::Ok(NewRegion {
                name: new.region.name_or_usual(),
                at: new.region.at().to_string(),
                size: new.region.size(),
                port: new.port,
                file: new.file.as_ref().map(|file| file.to_string_lossy().into()),
                has_an_estate: new.has_an_estate,
            })
        };
        planned.iter().map(tell).collect::<anyhow::Result<Vec<_>>>()
    });
    Ok(Json(added.await??))
}
