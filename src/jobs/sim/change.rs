//! Changing regions all or not at all: back up, change, read back, and put the old land back if any of that fails.

use std::{collections::HashSet, fs, ops::Deref, path::Path, thread, time::Duration};

use anyhow::{Error, Result, anyhow, bail, ensure};

use super::Site;
use crate::{
    jobs::Observer,
    sim::{Backup, Fault, LiveRegion, Method, Occasion, Surface, quoted},
};

/// Some versions hold heights in whole centimetres.
const SAME_HEIGHT: f32 = 0.011;
/// One dropped connection must not strand a region.
const TRIES_TO_RESTORE: usize = 2;
const BETWEEN_TRIES: Duration = Duration::from_millis(300);
/// The share of the progress that backing up takes.
const BACKING_UP: f32 = 0.45;

/// What a region is to become.
pub(super) struct Goal<'a> {
    pub(super) region: &'a LiveRegion,
    /// A `.r32`. If it is temporary, it goes before any restoring starts, so a load that OpenSim gets to late finds nothing.
    pub(super) terrain: Box<dyn AsRef<Path>>,
    /// `None` leaves the water and the textures alone.
    pub(super) surface: Option<Surface>,
}

/// A region that was changed, or was to be.
pub(crate) struct Changed<'a> {
    pub(crate) region: &'a LiveRegion,
    /// What it was before.
    pub(crate) backup: Backup,
    pub(crate) surface: Option<Surface>,
}

/// A change that did not happen.
pub(super) struct Failure {
    /// The cause, and the state of the regions.
    pub(super) error: Error,
    /// The old land was read back everywhere, and no call is still under way.
    pub(super) is_settled: bool,
}

pub(super) fn nothing_changed(error: Error) -> Error {
    // A mistake in the request is worded by each front door, and goes without saying.
    if matches!(error.downcast_ref(), Some(crate::Error::Setting { .. })) {
        return error;
    }
    anyhow!("{}", sentences(&error, "Nothing was changed"))
}

fn sentences(error: &Error, more: &str) -> String {
    let first = format!("{error:#}");
    format!("{first}{} {more}", if first.ends_with('?') { "" } else { "." })
}

fn go_on(observer: &dyn Observer) -> Result<()> {
    ensure!(!observer.is_stopping(), "stopped, as you asked");
    Ok(())
}

fn is_same_land(held: &[u8], file: &Path) -> Result<bool> {
    let wanted = fs::read(file)?;
    let is_near = |(a, b): (&[u8; 4], &[u8; 4])| {
        a == b || (f32::from_le_bytes(*a) - f32::from_le_bytes(*b)).abs() <= SAME_HEIGHT
    };
    Ok(held.len() == wanted.len()
        && held.as_chunks().0.iter().zip(wanted.as_chunks().0).all(is_near))
}

fn has_hung(error: &Error) -> bool {
    matches!(error.downcast_ref(), Some(Fault::Hung(_)))
}

impl Site {
    /// Backs up every region. The flag tells whether its water and textures are to be saved too.
    pub(super) fn back_up(
        &self,
        regions: &[(&LiveRegion, bool)],
        occasion: Occasion,
        observer: &dyn Observer,
    ) -> Result<Vec<Backup>> {
        let without_surface = |error: Error| match error.downcast_ref() {
            Some(Fault::MethodOff { .. } | Fault::MethodMissing(_)) => {
                anyhow!(
                    "{error}. The terrain alone can be loaded without it; --terrain-only does that"
                )
            }
            _ => error,
        };
        for &(region, with_surface) in regions {
            region.allows(&[Method::SaveTerrain, Method::LoadTerrain])?;
            if with_surface {
                region
                    .allows(&[Method::SaveArchive, Method::Console])
                    .map_err(|fault| without_surface(fault.into()))?;
            }
        }
        let back_up = |(done, &(region, with_surface)): (usize, &(&LiveRegion, bool))| {
            observer.stage(&format!("Backing up {:?}", region.name()));
            observer.progress(BACKING_UP * done as f32 / regions.len() as f32);
            go_on(observer)?;
            // The archive is slow, so it comes first: the terrain is then saved at the last moment.
            let archive = with_surface
                .then(|| region.save_archive(&self.exchange).map_err(without_surface))
                .transpose()?;
            go_on(observer)?;
            self.backups.keep(
                region,
                &region.terrain(&self.exchange)?,
                archive.map(|(_, surface)| surface),
                occasion,
            )
        };
        let backups = regions.iter().enumerate().map(back_up).collect::<Result<_>>()?;
        go_on(observer).map(|()| backups)
    }

    /// Brings each region from its backup to its goal.
    pub(super) fn change<'a>(
        &self,
        goals: Vec<Goal<'a>>,
        backups: Vec<Backup>,
        observer: &dyn Observer,
    ) -> Result<Vec<Changed<'a>>, Failure> {
        let (count, mut changed) = (goals.len(), Vec::new());
        for (goal, backup) in goals.into_iter().zip(backups) {
            observer
                .progress(BACKING_UP + (1.0 - BACKING_UP) * changed.len() as f32 / count as f32);
            let Goal { region, terrain, surface } = goal;
            let next = Changed { region, backup, surface };
            let outcome = self.put(&next, terrain.deref().as_ref(), observer);
            drop(terrain);
            changed.push(next);
            if let Err(cause) = outcome {
                return Err(self.restore_all(&changed, &cause, observer));
            }
        }
        Ok(changed)
    }

    fn put(&self, change: &Changed, terrain: &Path, observer: &dyn Observer) -> Result<()> {
        let (region, lines) = (change.region, change.lines());
        observer.stage(&format!("Loading {:?}", region.name()));
        go_on(observer)?;
        region.load_terrain(terrain)?;
        for line in &lines {
            go_on(observer)?;
            region.type_in_console(line)?;
        }
        match region.refresh_map() {
            Err(Fault::MethodOff { .. } | Fault::MethodMissing(_) | Fault::Refused(_)) => {
                observer.warn("This OpenSim would not redraw its map, so the map may show the old land for now.".into());
            }
            other => other?,
        }
        observer.stage(&format!("Checking {:?}", region.name()));
        go_on(observer)?;
        ensure!(
            is_same_land(&region.terrain(&self.exchange)?, terrain)?,
            "the land that {:?} holds after the load is not the land that was sent",
            region.name()
        );
        if let Some(wanted) = change.surface.filter(|_| !lines.is_empty()) {
            go_on(observer)?;
            let (_, held) = region.save_archive(&self.exchange)?;
            let (what, version) = match (held.has_water_of(&wanted), held.has_textures_of(&wanted))
            {
                (true, true) => return Ok(()),
                (false, _) => ("water level", "0.7.6"),
                (_, false) => ("texture heights", "0.7.4"),
            };
            bail!(
                "{:?} did not take its {what}. That needs OpenSim {version} or later, and the region to be running at {}, as its file says. The terrain alone can still be loaded; --terrain-only does that",
                region.name(),
                region.at()
            );
        }
        Ok(())
    }

    fn restore_all(&self, changed: &[Changed], cause: &Error, observer: &dyn Observer) -> Failure {
        let (mut stranded, mut silent_ports) = (Vec::new(), HashSet::new());
        for change in changed.iter().rev() {
            observer.stage(&format!("Putting the old land back in {:?}", change.region.name()));
            let mut is_back = false;
            for attempt in 0..TRIES_TO_RESTORE {
                if is_back || silent_ports.contains(&change.region.port()) {
                    break;
                }
                thread::sleep(BETWEEN_TRIES * attempt as u32);
                match self.restore(change) {
                    Ok(()) => is_back = true,
                    Err(error)
                        if has_hung(&error)
                            || attempt > 0
                                && error.downcast_ref().is_some_and(Fault::is_general) =>
                    {
                        silent_ports.insert(change.region.port());
                    }
                    Err(_) => {}
                }
            }
            if !is_back {
                stranded.push(change);
            }
        }
        let again = "undo; `simterra sim undo --last` does that";
        let state = match (&stranded[..], changed) {
            ([], _) if has_hung(cause) => format!(
                "The old land is in place, and was read back. If OpenSim catches up later and changes it, {again}"
            ),
            ([], [only]) => {
                format!("{:?} has its old land, which was read back", only.region.name())
            }
            ([], _) => "Every region has its old land, which was read back".into(),
            _ => {
                let names: Vec<String> = stranded
                    .iter()
                    .rev()
                    .map(|change| format!("{:?}", change.region.name()))
                    .collect();
                let place = if let [only] = stranded[..] {
                    &only.backup.file
                } else {
                    &self.backups.folder
                };
                format!(
                    "{} may be partly changed, as the old land could not be put back. It is safe in {}. When OpenSim answers again, {again}",
                    names.join(", "),
                    quoted(place)
                )
            }
        };
        Failure {
            error: anyhow!("{}", sentences(cause, &state)),
            is_settled: stranded.is_empty() && !has_hung(cause),
        }
    }

    /// Sends only what differs, since a step that failed may fail again though it changed nothing.
    fn restore(&self, change: &Changed) -> Result<()> {
        let Changed { region, backup, .. } = change;
        let has_old_terrain = || is_same_land(&region.terrain(&self.exchange)?, &backup.file);
        if !has_old_terrain()? {
            region.load_terrain(&backup.file)?;
            ensure!(has_old_terrain()?, "the terrain differs");
        }
        if let Some(old) = backup.surface.filter(|_| !change.lines().is_empty()) {
            let lines_left =
                || anyhow::Ok(old.lines_from(&region.save_archive(&self.exchange)?.1, region.at()));
            let lines = lines_left()?;
            lines.iter().try_for_each(|line| region.type_in_console(line))?;
            ensure!(
                lines.is_empty() || lines_left()?.is_empty(),
                "the water or the textures differ"
            );
        }
        // The land is back, whatever the map shows.
        let _ = region.refresh_map();
        Ok(())
    }
}

impl Changed<'_> {
    fn lines(&self) -> Vec<String> {
        let surfaces = self.surface.zip(self.backup.surface);
        surfaces.map(|(new, old)| new.lines_from(&old, self.region.at())).unwrap_or_default()
    }
}
