//! The owner's running simulator. Each request names OpenSim's folder, so that no other tab or command can
//! redirect it. No reply holds any text of OpenSim's files but the names of regions and builds.

pub(super) mod backups;
pub(super) mod changes;
pub(super) mod estate;

use std::{collections::BTreeMap, fs::File, sync::Arc};

use anyhow::Result;
use axum::Json;
use tokio::task::spawn_blocking;

use super::table::{replies, requests};
use crate::{
    Choice, Side,
    base::note::Note,
    format::{self, Format, ReadOptions, WriteOptions},
    jobs::{
        Observer, Staging,
        sim::{Site, typed_folder},
        work::{Origin, RunningRegion},
    },
    sim::{self, ChangeKind, LoadEntry, Outcome, Overrides, Step},
    studio::{App, failure::Reply, queue::Listener, sim_job::Progress, wording::of_note},
};

requests! {
    pub(super) struct OneRegion {
        opensim: String,
        region: String,
    }

    pub(super) struct RegionsRequest {
        opensim: String,
        /// The owner is connecting: find out which regions answer, and offer this OpenSim the next time.
        connect: Option<bool>,
    }
}

replies! {
    /// The OpenSim on this computer.
    pub(super) struct Listing {
        folder: String,
        is_set_up: bool,
        /// What setting it up again would put right.
        flaw: Option<String>,
        regions: Vec<LiveRegion>,
        /// Each region's latest, the newest first.
        loads: Vec<Load>,
        latest: Option<Attempt>,
        notes: Vec<String>,
    }

    struct LiveRegion {
        id: String,
        name: String,
        at: String,
        size: usize,
        problem: Option<String>,
    }

    struct Load {
        time: String,
        title: Option<String>,
        regions: Vec<String>,
        is_finished: bool,
        half_done: Option<HalfDone>,
    }

    /// The names of the regions in each state.
    struct HalfDone {
        is_undo: bool,
        replaced: Vec<String>,
        changing: Vec<String>,
        untouched: Vec<String>,
    }

    /// A change that has ended.
    struct Attempt {
        kind: ChangeKind,
        names: Vec<String>,
        tag: Option<String>,
        failure: Option<String>,
        notes: Vec<String>,
    }

    pub(super) struct SetUp {
        file: String,
        notes: Vec<String>,
    }

    pub(super) struct BroughtRegion {
        region: RunningRegion,
        notes: Vec<String>,
    }
}

fn site(app: &App, opensim: &str, observer: &dyn Observer) -> Result<Site> {
    Site::open(&typed_folder(opensim), app.folder.path(), Overrides::default(), observer)
}

impl From<sim::Attempt> for Attempt {
    fn from(attempt: sim::Attempt) -> Self {
        let failure = match attempt.outcome {
            Outcome::Failed(why) => of_note(&why.into()),
            Outcome::Done | Outcome::UnderWay => None,
        };
        let notes = attempt.notes.into_iter().filter_map(|note| of_note(&note.into())).collect();
        Self { kind: attempt.kind, names: attempt.regions, tag: attempt.tag, failure, notes }
    }
}

pub(super) async fn regions(app: Arc<App>, asked: RegionsRequest) -> Reply<Json<Listing>> {
    let listed = spawn_blocking(move || {
        let listener = Listener::default();
        let site = site(&app, &asked.opensim, &listener)?;
        let found = if asked.connect == Some(true) {
            site.remember(app.folder.path())?;
            site.survey()
        } else {
            site.opensim.regions.iter().map(|region| (region, None)).collect()
        };
        let region = |(region, problem): &(&sim::LiveRegion, Option<Note>)| LiveRegion {
            id: site.opensim.key_of(region).into(),
            name: region.name().into(),
            at: region.at().to_string(),
            size: region.size(),
            problem: problem.as_ref().and_then(of_note),
        };
        let load = |(load, regions): (LoadEntry, Vec<&sim::LiveRegion>)| Load {
            half_done: load.left_half_done().map(|left| {
                let names_at = |step| left.names_at(step).into_iter().map(String::from).collect();
                HalfDone {
                    is_undo: left.is_undo,
                    replaced: names_at(Step::Replaced),
                    changing: names_at(Step::Changing),
                    untouched: names_at(Step::Untouched),
                }
            }),
            is_finished: load.unfinished.is_none(),
            time: load.time,
            title: load.title,
            regions: regions.iter().map(|region| site.opensim.key_of(region).into()).collect(),
        };
        let news = site.news().inspect_err(|error| listener.warn(note!("{error}")));
        let (loads, latest) = news.map(|news| (news.loads, news.latest)).unwrap_or_default();
        anyhow::Ok(Listing {
            folder: site.opensim.bin.to_string_lossy().into(),
            is_set_up: site.opensim.is_set_up(),
            flaw: site.opensim.flaw_in_setup().as_ref().and_then(of_note),
            regions: found.iter().map(region).collect(),
            loads: loads.into_iter().map(load).collect(),
            latest: latest.map(Attempt::from),
            notes: listener.heard(),
        })
    });
    Ok(Json(listed.await??))
}

pub(super) async fn set_up(app: Arc<App>, opensim: String) -> Reply<Json<SetUp>> {
    let shared = app.clone();
    let done = app.sim_jobs.run(None, move |job| {
        let done = sim::set_up(&site(&shared, &opensim, job)?.opensim, None, false)?;
        done.warnings.into_iter().for_each(|warning| job.warn(warning));
        Ok(SetUp { file: done.file.to_string_lossy().into(), notes: job.heard() })
    });
    Ok(Json(done.await?))
}

/// Brings in a region's archive and its neighbours' ground, as uploads.
pub(super) async fn open(app: Arc<App>, asked: OneRegion) -> Reply<Json<BroughtRegion>> {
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
        let mut neighbours = BTreeMap::new();
        for &side in Side::ALL {
            if let Some(ground) = site.beside(region, &archive.heightmap, side, job)? {
                let (upload, path) = uploads.reserve(&format!("{side} of {stem}.r32"))?;
                format::write(&ground, Format::R32, &WriteOptions::default(), File::create(path)?)?;
                neighbours.insert(side.name().into(), upload);
            }
        }
        let origin = Origin {
            opensim: asked.opensim,
            region: asked.region,
            name: region.name().into(),
            file,
        };
        let region = RunningRegion { origin, at: region.at().to_string(), neighbours };
        Ok(BroughtRegion { region, notes: job.heard() })
    });
    Ok(Json(opened.await?))
}

pub(super) async fn accept(app: Arc<App>, asked: OneRegion) -> Reply<()> {
    let accepted = spawn_blocking(move || {
        let site = site(&app, &asked.opensim, &Listener::default())?;
        site.accept_as_it_is(site.opensim.region(Some(&asked.region))?)
    });
    Ok(accepted.await??)
}

pub(super) async fn progress(app: Arc<App>, (): ()) -> Reply<Json<Progress>> {
    Ok(Json(app.sim_jobs.progress()))
}

pub(super) async fn stop(app: Arc<App>, (): ()) -> Reply<()> {
    app.sim_jobs.stop();
    Ok(())
}
