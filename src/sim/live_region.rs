//! One region of a running simulator. OpenSim reports success where it failed, so whatever it saves is read here.

use std::{
    fmt, fs,
    path::Path,
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail};
use tempfile::TempPath;

use crate::passing::Passing;

use super::{
    Exchange, Fault, Method, Surface, quoted,
    remote::{Remote, USUAL_WAIT},
};
use crate::{
    format::{self, ReadOptions},
    opensim::{Location, Region, is_region_size},
};

/// A call gets this much longer for each square kilometre.
const WAIT_FOR_AREA: Duration = Duration::from_secs(10);
/// An archive takes 5 s at the least, and longer with many objects.
const WAIT_FOR_AN_ARCHIVE: Duration = Duration::from_secs(40);
/// OpenSim stops waiting for its own archive after 5 s, so the file may still be growing when it replies.
const STILLNESS: Duration = Duration::from_secs(2);
const BETWEEN_LOOKS: Duration = Duration::from_millis(250);

pub(crate) struct LiveRegion {
    region: Region,
    /// `None` while remote administration is off.
    remote: Option<Arc<Remote>>,
}

impl fmt::Display for LiveRegion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.region.fmt(formatter)
    }
}

fn as_text(path: &Path) -> Result<&str> {
    path.to_str().with_context(|| {
        format!("OpenSim cannot be told the path {}, which is not Unicode", quoted(path))
    })
}

impl LiveRegion {
    pub(super) fn new(region: Region, remote: Option<Arc<Remote>>) -> Self {
        Self { region, remote }
    }

    pub(crate) fn name(&self) -> &str {
        self.region.name().unwrap_or_default()
    }

    pub(crate) fn console_name(&self) -> &str {
        self.region.console_name().unwrap_or_default()
    }

    pub(crate) fn at(&self) -> Location {
        self.region.at()
    }

    pub(crate) fn size(&self) -> usize {
        self.region.size()
    }

    /// Regions with the same port are in the same simulator.
    pub(crate) fn port(&self) -> Option<u16> {
        self.remote.as_ref().map(|remote| remote.access.port)
    }

    pub(super) fn remote(&self) -> Result<&Remote, Fault> {
        self.remote.as_deref().ok_or(Fault::NotSetUp)
    }

    /// Checks the settings, so that no load starts that could not be finished or taken back.
    pub(crate) fn allows(&self, methods: &[Method]) -> Result<(), Fault> {
        methods.iter().try_for_each(|&method| self.remote()?.access.allows(method))
    }

    fn usual_wait(&self, method: Method) -> Duration {
        let square_kilometres = (self.size() * self.size() / 1_000_000) as u32;
        let archive =
            if method == Method::SaveArchive { WAIT_FOR_AN_ARCHIVE } else { Duration::ZERO };
        USUAL_WAIT + WAIT_FOR_AREA * square_kilometres + archive
    }

    fn call(&self, method: Method, more: &[(&str, &str)]) -> Result<(), Fault> {
        let members = [&[("region_name", self.console_name())], more].concat();
        self.remote()?.call(method, &members, self.usual_wait(method)).map(drop)
    }

    /// Has OpenSim save the terrain as a `.r32`, and checks that the file is whole.
    pub(crate) fn save_terrain(&self, exchange: &Exchange) -> Result<Passing<TempPath>> {
        let path = exchange.fresh("r32")?;
        self.call(Method::SaveTerrain, &[("filename", as_text(&path)?)])?;
        let length = path.metadata().map_err(|_| exchange.unwritten())?.len() as usize;
        let side = (length / 4).isqrt();
        match self.size() {
            size if length == 4 * size * size => Ok(path),
            size if length == 4 * side * side && is_region_size(side, side) => bail!(
                "{:?} is running at {side} m, while its region file says {size} m. Restart OpenSim. If that does not help, its version has no regions over 256 m",
                self.name()
            ),
            _ => bail!(
                "OpenSim saved only part of the terrain of {:?}. Check that the disk is not full",
                self.name()
            ),
        }
    }

    /// The bytes of the terrain's `.r32`.
    pub(crate) fn terrain(&self, exchange: &Exchange) -> Result<Vec<u8>> {
        let path = self.save_terrain(exchange)?;
        fs::read(&path)
            .with_context(|| format!("cannot read what OpenSim saved in {}", quoted(&path)))
    }

    /// Has OpenSim save an archive without assets. That is the only way to learn the water and the textures.
    pub(crate) fn save_archive(&self, exchange: &Exchange) -> Result<(Passing<TempPath>, Surface)> {
        let path = exchange.fresh("oar")?;
        let deadline = Instant::now() + self.remote()?.wait(self.usual_wait(Method::SaveArchive));
        self.call(Method::SaveArchive, &[("filename", as_text(&path)?), ("noassets", "true")])?;
        let (mut length, mut grew_at) = (0, Instant::now());
        loop {
            let now = path.metadata().map_err(|_| exchange.unwritten())?.len();
            if now != length {
                (length, grew_at) = (now, Instant::now());
            }
            match format::read(&path, &ReadOptions::default()) {
                Ok(file) => {
                    let surface = file
                        .water
                        .zip(file.corners)
                        .map(|(water, corners)| Surface { water, corners });
                    let problem = || {
                        format!(
                            "OpenSim's archive of {:?} does not tell its water and textures",
                            self.name()
                        )
                    };
                    return Ok((path, surface.with_context(problem)?));
                }
                Err(_) if grew_at.elapsed() < STILLNESS && Instant::now() < deadline => {
                    thread::sleep(BETWEEN_LOOKS)
                }
                Err(_) => bail!(
                    "OpenSim saved only part of the archive of {:?}. Check that the disk is not full",
                    self.name()
                ),
            }
        }
    }

    pub(crate) fn load_terrain(&self, r32: &Path) -> Result<()> {
        Ok(self.call(Method::LoadTerrain, &[("filename", as_text(r32)?)])?)
    }

    /// The reply is the same whatever came of the line.
    pub(crate) fn type_in_console(&self, line: &str) -> Result<(), Fault> {
        self.remote()?.call(Method::Console, &[("command", line)], USUAL_WAIT).map(drop)
    }

    pub(crate) fn refresh_map(&self) -> Result<(), Fault> {
        self.call(Method::RefreshMap, &[])
    }
}
