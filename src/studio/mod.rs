//! The studio: a page in the browser, and the local server behind it.
//!
//! Requests become the settings of a job, and outcomes become replies. The routes are private to the
//! page, and change with it.

mod benches;
mod delivery;
mod failure;
mod folder;
mod guard;
mod help;
mod page;
mod queue;
mod routes;
mod saved;
mod sim_job;
mod wording;

use std::{
    io,
    net::{Ipv4Addr, TcpListener},
    path::PathBuf,
    sync::{Arc, Mutex},
    time::Duration,
};

use anyhow::{Context, Result};
use axum::serve::ListenerExt;
use tokio::sync::Notify;

use benches::Benches;
use folder::Folder;
use guard::Guard;
use queue::Queue;
pub(crate) use sim_job::SimJobs;

/// With the same port each time, the browser keeps the page's settings.
const USUAL_PORT: u16 = 7256;
/// After a quit, replies that are on their way get this long to leave.
const FAREWELL: Duration = Duration::from_millis(300);

pub(crate) struct Settings {
    /// Where work is kept. `None` is the user's data folder.
    pub(crate) folder: Option<PathBuf>,
    /// `None` is the usual one, or any if that is busy.
    pub(crate) port: Option<u16>,
    /// A file for the first page to open.
    pub(crate) file: Option<PathBuf>,
}

/// What every request may use.
struct App {
    guard: Guard,
    folder: Folder,
    queue: Queue,
    /// For the small pictures of cards, so that no other job waits for one.
    card_queue: Queue,
    benches: Benches,
    sim_jobs: Arc<SimJobs>,
    /// Uploads that the first page is to open.
    opening: Mutex<Vec<String>>,
    quit: Notify,
}

/// A studio that is listening, and has yet to answer.
pub(crate) struct Studio {
    listener: TcpListener,
    app: App,
}

impl Studio {
    pub(crate) fn listen(settings: &Settings) -> Result<Self> {
        let listener = bind(settings.port)?;
        let folder = Folder::open(settings.folder.as_deref())?;
        let opening =
            settings.file.as_deref().map(|file| folder.uploads.import(file)).transpose()?;
        let app = App {
            guard: Guard::new(listener.local_addr()?),
            folder,
            queue: Queue::default(),
            card_queue: Queue::default(),
            benches: Benches::default(),
            sim_jobs: Arc::default(),
            opening: Mutex::new(opening.unwrap_or_default()),
            quit: Notify::new(),
        };
        Ok(Self { listener, app })
    }

    /// The page's address, with this run's token.
    pub(crate) fn url(&self) -> String {
        self.app.guard.url()
    }

    pub(crate) fn folder(&self) -> &std::path::Path {
        self.app.folder.path()
    }

    pub(crate) fn sim_jobs(&self) -> Arc<SimJobs> {
        self.app.sim_jobs.clone()
    }

    pub(crate) fn open_in_browser(&self) -> io::Result<()> {
        open::that_detached(self.url())
    }

    /// Answers until the page says to quit.
    pub(crate) fn serve(self) -> Result<()> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let app = Arc::new(self.app);
        self.listener.set_nonblocking(true)?;
        let served = runtime.block_on(async {
            // Otherwise the last packet of a reply can wait 40 ms for an acknowledgement.
            let listener = tokio::net::TcpListener::from_std(self.listener)?
                .tap_io(|stream| drop(stream.set_nodelay(true)));
            tokio::select! {
                served = axum::serve(listener, routes::router(app.clone())) => served,
                () = async { app.quit.notified().await; tokio::time::sleep(FAREWELL).await } => Ok(()),
            }
        });
        runtime.shutdown_timeout(FAREWELL);
        Ok(served?)
    }
}

fn bind(port: Option<u16>) -> Result<TcpListener> {
    let on = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    match port {
        Some(port) => on(port).with_context(|| format!("cannot listen on port {port}")),
        None => on(USUAL_PORT).or_else(|_| on(0)).context("cannot listen on any port"),
    }
}
