//! Giving a simulator more regions. Each gets a file of its own, so none of the owner's is changed.

use std::{fs::File, io::Write, net::UdpSocket, path::PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::{Installation, LiveRegion, quoted};
use crate::opensim::{FIRST_PORT, Layout, Region, is_a_plain_name, region_section};

pub(crate) struct NewRegion {
    pub(crate) region: Region,
    pub(crate) port: u16,
    /// `None` in DreamGrid, whose launcher makes the files.
    pub(crate) file: Option<PathBuf>,
    /// It joins the estate of the region beside it, with no question in the console.
    pub(crate) has_an_estate: bool,
    section: String,
}

impl Installation {
    /// What each of the `wanted` regions would get. One that is there already is left out.
    pub(crate) fn plan_regions(&self, wanted: &Layout) -> Result<Vec<NewRegion>> {
        let taken = self.regions.iter().filter_map(|region| region.defined.port).max();
        let first = taken.map_or(FIRST_PORT as u16, |port| port.saturating_add(1));
        // Another program, or a simulator whose files we do not see, may hold one.
        let mut ports =
            (first..u16::MAX).filter(|&port| UdpSocket::bind(("127.0.0.1", port)).is_ok());
        let mut names: Vec<String> =
            self.regions.iter().map(|region| region.name().to_lowercase()).collect();
        let mut planned = Vec::new();
        for region in wanted.regions() {
            let name = region.name_or_usual();
            let overlaps = |other: &&LiveRegion| {
                Layout::new(vec![other.region().clone(), region.clone()]).is_err()
            };
            match self.regions.iter().find(overlaps) {
                Some(other) if (other.at(), other.size()) == (region.at(), region.size()) => {
                    continue;
                }
                Some(other) => {
                    bail!("the new region {region} would overlap {other}. Put it somewhere else")
                }
                None => {}
            }
            ensure!(
                is_a_plain_name(&name),
                "a new region cannot be called {name:?}. Give it another name"
            );
            ensure!(
                !names.contains(&name.to_lowercase()),
                "there is a region called {name:?} already. Give the new one another name"
            );
            names.push(name.to_lowercase());
            let ((x, y), port) = (region.location(), ports.next().context("no port is free")?);
            let distance = |other: &&LiveRegion| {
                other.at().x().abs_diff(x).saturating_add(other.at().y().abs_diff(y))
            };
            let beside = &self
                .regions
                .iter()
                .min_by_key(distance)
                .context("this OpenSim has no region yet. Start it once, to make its first")?
                .defined;
            planned.push(NewRegion {
                region: region.clone(),
                port,
                file: (!self.is_dreamgrid)
                    .then(|| beside.file.with_file_name(format!("simterra-{x}-{y}.ini"))),
                has_an_estate: beside.hosting.estate.is_some(),
                section: region_section(region, rand::random(), port.into(), &beside.hosting),
            });
        }
        Ok(planned)
    }
}

impl NewRegion {
    /// OpenSim reads it at its next start.
    pub(crate) fn write(&self) -> Result<()> {
        let path = self
            .file
            .as_ref()
            .context("DreamGrid makes its own regions. Add this one in its launcher")?;
        let text = format!(
            "; simterra added this region. To take it away, delete this file and restart OpenSim.\n{}",
            self.section
        );
        let _step = crate::base::temporary::whole_step();
        let mut file =
            File::create_new(path).with_context(|| format!("cannot write {}", quoted(path)))?;
        // Half a section would stop OpenSim from starting.
        let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
        drop(file);
        written
            .inspect_err(|_| drop(std::fs::remove_file(path)))
            .with_context(|| format!("cannot write {}", quoted(path)))
    }
}
