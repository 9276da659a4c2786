//! Putting our assets, objects, parcels and landing point into a running region, and checking that they arrived.

use std::{collections::HashSet, fs::File, io::Write, time::Instant};

use anyhow::{Context, Result, ensure};
use tempfile::TempPath;
use uuid::Uuid;

use super::{
    Site,
    replanting::{Plan, Replanting},
};
use crate::{
    base::{note::Cure, temporary::Temporary},
    dressing::assets_of,
    format,
    opensim::{
        BuiltRegion,
        console::{self, quoted_path},
    },
    sim::{LiveRegion, Planting, quoted},
};

/// The objects in the first call, and the seconds that each later call is meant to take.
const FIRST_BATCH: usize = 50;
const SECONDS_A_BATCH: f32 = 3.0;

/// What became of a region's objects.
pub(crate) struct Planted {
    pub(crate) added: usize,
    pub(crate) removed: usize,
    pub(crate) now: Planting,
    pub(super) notes: Vec<String>,
}

impl Site {
    /// A file for OpenSim to read. It goes when this does, so a line that OpenSim gets to late finds nothing.
    fn pass<T>(
        &self,
        extension: &str,
        content: impl FnOnce(File) -> crate::Result<T>,
    ) -> Result<(Temporary<TempPath>, T)> {
        let path = self.exchange.fresh(extension)?;
        let written = File::create_new(&path).map_err(Into::into).and_then(content);
        let written = written.with_context(|| format!("cannot write {}", quoted(&path)))?;
        Ok((path, written))
    }

    /// They come first, since a viewer that once finds a texture missing does not ask for it again.
    pub(super) fn put_assets(
        &self,
        region: &LiveRegion,
        textures: Option<[Uuid; 4]>,
        replanting: Option<&Replanting>,
    ) -> Result<()> {
        let (prims, meshes) =
            replanting.map(|own| (&own.coming[..], &own.meshes[..])).unwrap_or_default();
        let assets = assets_of(textures, prims, meshes);
        if assets.is_empty() {
            return Ok(());
        }
        let (archive, ()) = self.pass("oar", |file| format::write_assets(&assets, file))?;
        Ok(region.type_slow_line(&console::load_assets(&quoted_path(&archive)?))?)
    }

    /// `replanting` is asked at the last moment, so an object that the owner has just changed is safe.
    pub(super) fn replant<R: std::borrow::Borrow<Replanting>>(
        &self,
        region: &LiveRegion,
        replanting: impl FnOnce(&BuiltRegion) -> R,
    ) -> Result<Planted> {
        self.opensim.with_selected(region, &self.exchange, |select, save| {
            let look = || Ok::<_, anyhow::Error>(format::read_built_region(&save()?.path, None)?);
            let mut held = look()?;
            let plan = replanting(&held).borrow().plan(&held, region)?;
            if !plan.is_idle() {
                let added = self.carry_out(&plan, select, region)?;
                held = look()?;
                check(&plan, &added, &held, region)?;
            }
            let now = Planting {
                prims: held.our_prims(),
                landing: plan.parcels.and_then(|parcels| parcels.division.arrival),
                plots: held.our_plots(),
                own_parcel: None,
            };
            Ok(Planted {
                added: plan.added.len(),
                removed: plan.removed.len(),
                now,
                notes: plan.notes,
            })
        })
    }

    /// Gives the ids of the new objects.
    fn carry_out(&self, plan: &Plan, select: &str, region: &LiveRegion) -> Result<Vec<Uuid>> {
        let run = |lines: Vec<String>| {
            // The owner may have selected another region since the last look.
            let text = format!("{select}\n{}\n", lines.join("\n"));
            let (script, ()) = self.pass("txt", |mut file| Ok(file.write_all(text.as_bytes())?))?;
            anyhow::Ok(region.type_slow_line(&console::run_script(&quoted_path(&script)?))?)
        };
        if let Some(parcels) = &plan.parcels {
            let (archive, ()) = self.pass("oar", |file| {
                format::write_parcels(&parcels.division, region.size(), file)
            })?;
            run(vec![console::load_parcels(&quoted_path(&archive)?)])?;
        }
        in_batches(&plan.removed, |ids| {
            run(ids.iter().copied().map(console::delete_object).collect())
        })?;
        let mut added = Vec::new();
        in_batches(&plan.added, |prims| {
            let (objects, ids) =
                self.pass("xml", |file| format::write_objects(prims, plan.owner, file))?;
            added.extend(ids);
            run(vec![console::load_objects(&quoted_path(&objects)?), console::STORE_OBJECTS.into()])
        })?;
        Ok(added)
    }
}

/// OpenSim 0.8 may take a tenth of a second for each object, and one long call would be mistaken for a hang.
fn in_batches<T>(mut all: &[T], mut call: impl FnMut(&[T]) -> Result<()>) -> Result<()> {
    let mut count = FIRST_BATCH;
    while !all.is_empty() {
        let ((batch, rest), start) = (all.split_at(count.min(all.len())), Instant::now());
        call(batch)?;
        let affordable = count as f32 * SECONDS_A_BATCH / start.elapsed().as_secs_f32();
        (all, count) = (rest, (affordable as usize).clamp(1, 4 * count));
    }
    Ok(())
}

fn check(plan: &Plan, added: &[Uuid], held: &BuiltRegion, region: &LiveRegion) -> Result<()> {
    let (name, standing): (_, HashSet<&Uuid>) =
        (region.name(), held.ours.iter().map(|(id, _)| id).collect());
    let way_round = |problem: String| {
        note!("{problem}. The terrain alone can still be loaded") + Cure::TerrainOnly
    };
    let missing = added.iter().filter(|id| !standing.contains(id)).count();
    ensure!(missing == 0, way_round(format!("{name:?} did not take {}", plan.counted(missing))));
    let left = plan.removed.iter().filter(|id| standing.contains(id)).count();
    ensure!(
        left == 0,
        way_round(format!("{name:?} did not remove {} from an earlier send", plan.counted(left)))
    );
    let Some(division) = plan.parcels.as_ref().map(|parcels| &parcels.division) else {
        return Ok(());
    };
    let area: usize = held.parcels.iter().flatten().map(|parcel| parcel.squares.area()).sum();
    let has_its_parcels = held.our_plots() == division.plots && area == region.size().pow(2);
    ensure!(has_its_parcels, way_round(format!("{name:?} did not take its parcels")));
    let has_its_landing =
        division.arrival.is_none_or(|to| held.arrival().is_some_and(|now| now.is_same_as(&to)));
    ensure!(has_its_landing, way_round(format!("{name:?} did not take its landing point")));
    Ok(())
}
