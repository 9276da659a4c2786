//! Sending land, undoing that, and going back to a backup. Each is first forecast, and then carried out.

use std::{collections::HashMap, sync::Arc};

use anyhow::Result;
use axum::Json;
use serde::Deserialize;

use super::{backups, site};
use crate::{
    jobs::{
        Observer,
        sim::{Forecast, Load, Order, Site, Undo},
        work::Work,
    },
    studio::{
        App, delivery,
        failure::Reply,
        queue::Listener,
        routes::table::{replies, requests},
    },
};

const LONGEST_TITLE: usize = 100;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Errand {
    Send {
        work: Box<Work>,
        /// An estate goes by its locations.
        region: Option<String>,
        #[serde(default)]
        terrain_only: bool,
        /// The upload of this very region, if the owner opened it.
        opened: Option<String>,
    },
    /// The region's latest load, wherever that still stands.
    Undo {
        region: String,
    },
    GoBack {
        region: String,
        backup: String,
    },
}

requests! {
    pub(in crate::studio::routes) struct ChangeRequest {
        opensim: String,
        errand: Errand,
        title: Option<String>,
        tag: Option<String>,
        seen: Option<HashMap<String, u32>>,
    }
}

replies! {
    pub(in crate::studio::routes) struct Forecasts {
        /// For an undo: the time of the load that it takes back.
        undoes: Option<String>,
        regions: Vec<Forecast>,
    }
}

impl Errand {
    /// Calls `load` or `undo`, whichever this comes to.
    fn resolve<T>(
        self,
        app: &App,
        site: &Site,
        observer: &dyn Observer,
        load: impl FnOnce(Load) -> Result<T>,
        undo: impl FnOnce(Undo) -> Result<T>,
    ) -> Result<T> {
        match self {
            Self::Send { work, region, terrain_only, .. } => {
                observer.stage("Making the land");
                // The page shows what is noted here already.
                let (making, scratch) = (Listener::default(), app.folder.scratch()?);
                let task = work.task_for_files(&app.folder.uploads, &making)?;
                let land = delivery::for_the_simulator(&task, region, scratch.path(), &making)?;
                load(Load {
                    land,
                    water: None,
                    terrain_only,
                    earlier_dressing: work.earlier_dressing(),
                })
            }
            Self::Undo { region } => undo(Undo::Around(site.opensim.region(Some(&region))?)),
            Self::GoBack { region, backup } => {
                load(Load::of_a_backup(&backups::find(site, &region, &backup)?, &region))
            }
        }
    }
}

pub(in crate::studio::routes) async fn forecast(
    app: Arc<App>,
    asked: ChangeRequest,
) -> Reply<Json<Forecasts>> {
    let shared = app.clone();
    let told = app.sim_jobs.run(None, move |job| {
        let site = site(&shared, &asked.opensim, job)?;
        let opened = match &asked.errand {
            // Without its copy, only the latest send can be compared with.
            Errand::Send { opened: Some(upload), .. } => shared.folder.uploads.path_of(upload).ok(),
            _ => None,
        };
        let (undoes, regions): (_, Vec<Forecast>) = asked.errand.resolve(
            &shared,
            &site,
            job,
            |load| Ok((None, load.forecast(&site, opened.as_deref(), job)?)),
            |undo| undo.forecast(&site, job).map(|(time, regions)| (Some(time), regions)),
        )?;
        Ok(Forecasts { undoes, regions })
    });
    Ok(Json(told.await?))
}

/// How it went is in the history, where any page can read it.
pub(in crate::studio::routes) async fn change(app: Arc<App>, asked: ChangeRequest) -> Reply<()> {
    let heading = match asked.errand {
        Errand::Send { .. } => "Sending the land",
        Errand::Undo { .. } => "Undoing",
        Errand::GoBack { .. } => "Bringing earlier land back",
    };
    let short = |text: String| text.chars().take(LONGEST_TITLE).collect();
    let order = Order {
        title: asked.title.map(short),
        tag: asked.tag.map(short),
        seen: asked.seen.unwrap_or_default(),
    };
    let shared = app.clone();
    let changed = app.sim_jobs.run(Some(heading), move |job| {
        let site = site(&shared, &asked.opensim, job)?;
        asked.errand.resolve(
            &shared,
            &site,
            job,
            |load| load.run(&site, &order, job).map(drop),
            |undo| undo.run(&site, &order, job).map(drop),
        )
    });
    changed.await
}
