//! One region of a running simulator. OpenSim reports success where it failed, so whatever it saves is read here.

use std::{fmt, fs, path::Path, sync::Arc, time::Duration};

use anyhow::{Context, Result, bail};
use tempfile::TempPath;

use super::{
    Exchange, Fault, Method, quoted,
    remote::{Remote, USUAL_WAIT},
};
use crate::{
    base::temporary::Temporary,
    opensim::{DefinedRegion, Location, REGION_UNIT, Region, is_region_size},
};

/// A call gets this much longer for each square kilometre.
const WAIT_FOR_AREA: Duration = Duration::from_secs(10);
/// An archive of many objects takes this much longer than other calls.
const WAIT_FOR_OBJECTS: Duration = Duration::from_secs(40);

pub(crate) struct LiveRegion {
    pub(super) defined: DefinedRegion,
    /// Its simulator, or why the settings give no way to that.
    link: Result<Arc<Remote>, Fault>,
}

impl fmt::Display for LiveRegion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.region().fmt(formatter)
    }
}

fn as_text(path: &Path) -> Result<&str> {
    path.to_str().with_context(|| {
        format!("OpenSim cannot be told the path {}, which is not Unicode", quoted(path))
    })
}

impl LiveRegion {
    pub(super) fn new(defined: DefinedRegion, link: Result<Arc<Remote>, Fault>) -> Self {
        Self { defined, link }
    }

    pub(crate) fn uuid(&self) -> Option<&str> {
        self.defined.uuid.as_deref()
    }

    pub(crate) fn region(&self) -> &Region {
        &self.defined.region
    }

    pub(crate) fn name(&self) -> &str {
        self.region().name().unwrap_or_default()
    }

    pub(crate) fn console_name(&self) -> &str {
        self.region().console_name().unwrap_or_default()
    }

    pub(crate) fn at(&self) -> Location {
        self.region().at()
    }

    pub(crate) fn size(&self) -> usize {
        self.region().size()
    }

    /// The south-west corner, in metres.
    pub(crate) fn corner(&self) -> [i64; 2] {
        [self.at().x(), self.at().y()].map(|units| i64::from(units) * REGION_UNIT as i64)
    }

    /// A number that is the same for the regions of one simulator. DreamGrid gives an old port to another.
    pub(crate) fn simulator(&self) -> Option<usize> {
        self.link.as_ref().ok().map(|remote| Arc::as_ptr(remote).addr())
    }

    pub(crate) fn is_turned_off(&self) -> bool {
        matches!(self.link, Err(Fault::TurnedOff))
    }

    /// Whether its objects may belong to another region, as they do in a megaregion.
    pub(crate) fn may_be_combined(&self) -> bool {
        self.remote().is_ok_and(|remote| remote.combines_regions)
    }

    pub(super) fn remote(&self) -> Result<&Remote, Fault> {
        self.link.as_deref().map_err(Fault::clone)
    }

    /// Checks that its simulator answers. Old versions cannot tell which they are.
    pub(crate) fn version(&self) -> Result<Option<String>, Fault> {
        self.remote()?.version()
    }

    /// Checks the settings, so that no load starts that could not be finished or taken back.
    pub(crate) fn allows(&self, methods: &[Method]) -> Result<(), Fault> {
        methods.iter().try_for_each(|&method| self.remote()?.access.allows(method))
    }

    fn usual_wait(&self) -> Duration {
        USUAL_WAIT + WAIT_FOR_AREA * (self.size() * self.size() / 1_000_000) as u32
    }

    pub(super) fn wait_for_an_archive(&self) -> Duration {
        self.usual_wait() + WAIT_FOR_OBJECTS
    }

    fn call(&self, method: Method, more: &[(&str, &str)]) -> Result<(), Fault> {
        let members = [&[("region_name", self.console_name())], more].concat();
        let is_slow = method == Method::SaveArchive;
        let wait = if is_slow { self.wait_for_an_archive() } else { self.usual_wait() };
        self.remote()?.call(method, &members, wait).map(drop)
    }

    /// Has OpenSim save the terrain as a `.r32`, and checks that the file is whole.
    pub(crate) fn save_terrain(&self, exchange: &Exchange) -> Result<Temporary<TempPath>> {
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

    pub(super) fn save_archive_by_name(&self, oar: &Path) -> Result<()> {
        Ok(self.call(Method::SaveArchive, &[("filename", as_text(oar)?), ("noassets", "true")])?)
    }

    pub(crate) fn load_terrain(&self, r32: &Path) -> Result<()> {
        Ok(self.call(Method::LoadTerrain, &[("filename", as_text(r32)?)])?)
    }

    /// The reply is the same whatever came of the line.
    pub(crate) fn type_in_console(&self, line: &str) -> Result<(), Fault> {
        self.remote()?.call(Method::Console, &[("command", line)], USUAL_WAIT).map(drop)
    }

    /// For a line whose work grows with the number of objects.
    pub(crate) fn type_slow_line(&self, line: &str) -> Result<(), Fault> {
        self.remote()?
            .call(Method::Console, &[("command", line)], self.wait_for_an_archive())
            .map(drop)
    }

    pub(crate) fn refresh_map(&self) -> Result<(), Fault> {
        self.call(Method::RefreshMap, &[])
    }
}
