//! What a change would do to the regions as they are right now: to their builds, and to work done in the viewer.

use std::{collections::HashSet, path::Path};

use anyhow::Result;
use serde::Serialize;

use super::{
    Load, Site, Undo,
    fetch::heightmap_of,
    goal::{Goal, heights_in, read_r32},
    order::go_on,
    replanting::{Plan, Replanting},
};
use crate::{
    Heightmap,
    base::grid,
    format,
    jobs::Observer,
    land::edit::sites::{ground_held_by, stands},
    opensim::{Arrival, Build, BuiltRegion},
    sim::{Fault, History, LiveRegion, Occasion},
};

/// Less than this many metres is no change. OpenSim 0.8 loses up to two centimetres at a restart.
const NOTICEABLE: f32 = 0.1;

/// Ground that was terraformed since simterra last saw it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Terraformed {
    /// Otherwise it is since the latest load.
    is_since_opening: bool,
    square_metres: usize,
    /// In metres, up or down.
    most: f32,
    #[serde(skip)]
    cubic_metres: f64,
}

/// A build whose ground would move.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Disturbed {
    name: String,
    /// The most metres by which the ground rises over it. Below zero, it falls away.
    rise: f32,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Builds {
    /// How many stand on the ground, or near it.
    standing: usize,
    /// The worst first.
    disturbed: Vec<Disturbed>,
    /// The names of those that stand there now, and did not when the region was opened.
    new: Vec<String>,
    /// How many objects could not be read.
    unread: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Forecast {
    key: String,
    name: String,
    /// Of its terrain, for [`super::Order::seen`].
    crc32: u32,
    terraformed: Option<Terraformed>,
    /// `None` if OpenSim would not tell.
    builds: Option<Builds>,
    /// What becomes of our objects and the landing point.
    dressing: Vec<String>,
    /// What is left out of that, and why.
    left_out: Vec<String>,
}

fn differences(
    now: &Heightmap,
    then: impl Iterator<Item = f32>,
    is_since_opening: bool,
) -> Option<Terraformed> {
    let gaps = now.heights().iter().zip(then).map(|(now, then)| (now - then).abs());
    let mut found =
        Terraformed { is_since_opening, square_metres: 0, most: 0.0, cubic_metres: 0.0 };
    for gap in gaps.filter(|&gap| gap > NOTICEABLE) {
        found.square_metres += 1;
        found.most = found.most.max(gap);
        found.cubic_metres += f64::from(gap);
    }
    (found.square_metres > 0).then_some(found)
}

fn disturbance(build: &Build, region: &BuiltRegion, new: &Heightmap) -> Option<Disturbed> {
    let (old, new) = (region.ground.heights(), new.heights());
    let moves = ground_held_by(region, build).map(|(x, y)| new[[y, x]] - old[[y, x]]);
    // A skybox holds no ground, but a mountain can still reach it.
    let floating = if stands(region, build) { &[] } else { &build.parts[..] };
    let swallowed = floating.iter().map(|part| {
        (grid::sample_linear(new, part.centre[0], part.centre[1]) - part.bottom()).max(0.0)
    });
    let rise = moves.chain(swallowed).max_by(|a, b| a.abs().total_cmp(&b.abs()))?;
    (rise.abs() > NOTICEABLE).then(|| Disturbed { name: build.name.clone(), rise })
}

fn builds_under(new: &Heightmap, now: &BuiltRegion, opened: Option<&BuiltRegion>) -> Builds {
    let standing: Vec<&Build> =
        now.builds.iter().filter(|build| ground_held_by(now, build).next().is_some()).collect();
    let known: Option<HashSet<&String>> =
        opened.map(|opened| opened.builds.iter().map(|build| &build.id).collect());
    let is_new = |build: &&&Build| known.as_ref().is_some_and(|known| !known.contains(&build.id));
    let mut disturbed: Vec<_> =
        now.builds.iter().filter_map(|build| disturbance(build, now, new)).collect();
    disturbed.sort_by(|a, b| b.rise.abs().total_cmp(&a.rise.abs()));
    Builds {
        standing: standing.len(),
        disturbed,
        new: standing.iter().filter(is_new).map(|build| build.name.clone()).collect(),
        unread: now.damaged.len(),
    }
}

fn in_words(plan: Plan) -> (Vec<String>, Vec<String>) {
    let counted = |objects| plan.counted(objects);
    let objects = match (plan.added.len(), plan.removed.len()) {
        (0, 0) => None,
        (added, 0) => Some(format!("It gets {}.", counted(added))),
        (0, removed) => Some(format!(
            "It loses {} from an earlier send. Any that you have changed will stay.",
            counted(removed)
        )),
        (added, removed) => Some(format!(
            "It gets {}, in place of {removed} from an earlier send. Any that you have changed will stay.",
            counted(added)
        )),
    };
    let parcels = plan.parcels.as_ref();
    let plots = parcels.and_then(|parcels| {
        let counted = |count: usize| if count == 1 { "1 plot".into() } else { format!("{count} plots") };
        Some(match (parcels.division.plots.len(), parcels.old_plots?) {
            (0, old) => format!("It becomes one parcel again, in place of {}.", counted(old)),
            (new, 0) => format!("It gets a parcel for each plot, {new} in all. The rest stays its own parcel."),
            (new, old) => format!("It gets a parcel for each plot, {new} in all, in place of {} from an earlier send.", counted(old)),
        })
    });
    let landing = parcels
        .and_then(|parcels| Some((parcels.old_landing, parcels.division.arrival?)))
        .map(|(old, to)| {
            let place = |arrival: Arrival| {
                (arrival.routing == Arrival::AT_THE_POINT)
                    .then(|| format!("{:.0}, {:.0}", arrival.at[0], arrival.at[1]))
            };
            match (old.and_then(place), place(to)) {
                (Some(old), Some(new)) if old != new => {
                    format!("Its landing point moves from {old} to {new}.")
                }
                (_, Some(new)) => format!("Visitors will arrive at {new}."),
                (_, None) => "It will have no landing point, as before.".into(),
            }
        });
    (objects.into_iter().chain(plots).chain(landing).collect(), plan.notes)
}

impl Load {
    /// `opened` is the archive of a single region from when the owner opened it.
    pub(crate) fn forecast(
        &self,
        site: &Site,
        opened: Option<&Path>,
        observer: &dyn Observer,
    ) -> Result<Vec<Forecast>> {
        let opened = opened.map(|archive| format::read_built_region(archive, None)).transpose()?;
        site.forecast(&self.goals(site, observer)?, opened.as_ref(), observer)
    }
}

impl Undo<'_> {
    /// With the time of the load that would be taken back.
    pub(crate) fn forecast(
        self,
        site: &Site,
        observer: &dyn Observer,
    ) -> Result<(String, Vec<Forecast>)> {
        let history = History::read(&site.backups)?;
        let (index, goals) = self.goals(site, &history, observer)?;
        Ok((history.loads[index].time.clone(), site.forecast(&goals, None, observer)?))
    }
}

impl Site {
    fn forecast(
        &self,
        goals: &[Goal],
        opened: Option<&BuiltRegion>,
        observer: &dyn Observer,
    ) -> Result<Vec<Forecast>> {
        let history = History::read(&self.backups)?;
        let forecast = |(done, goal): (usize, &Goal)| {
            let region = goal.region;
            observer.stage(&format!("Looking at {:?}", region.name()));
            observer.progress(done as f32 / goals.len() as f32);
            go_on(observer)?;
            let terrain = region.terrain(&self.exchange)?;
            let mut is_selectable = false;
            let built = match self.save_with_builds(region, observer) {
                Ok(archive) => {
                    is_selectable = archive.is_from_the_console;
                    Some(format::read_built_region(&archive.path, None)?)
                }
                Err(error) if Fault::is_a_hang(&error) => return Err(error),
                // The terrain alone can still be sent.
                Err(_) => None,
            };
            let opened = opened.filter(|opened| opened.ground.width() == region.size());
            let new = heightmap_of(&read_r32(goal.file())?, region)?;
            let replanting = goal
                .planting
                .as_ref()
                .zip(built.as_ref())
                .map(|(wanted, built)| (wanted.in_place_of(built, &new), built));
            let (dressing, left_out) = match replanting
                .filter(|(replanting, _)| !replanting.is_idle())
            {
                Some((replanting, built)) => match Replanting::obstacle(region, is_selectable) {
                    Some(obstacle) => (Vec::new(), vec![obstacle]),
                    None => in_words(replanting.plan(built, region)?),
                },
                None => Default::default(),
            };
            Ok(Forecast {
                dressing,
                left_out,
                key: self.opensim.key_of(region).into(),
                name: region.name().into(),
                crc32: crc32fast::hash(&terrain),
                terraformed: self.terraformed(
                    region,
                    &heightmap_of(&terrain, region)?,
                    opened,
                    &history,
                ),
                builds: built.map(|built| builds_under(&new, &built, opened)),
            })
        };
        let forecasts = goals.iter().enumerate().map(forecast).collect::<Result<_>>()?;
        go_on(observer).map(|()| forecasts)
    }

    /// `None` if the ground is as it was `opened`, or as the latest load left it.
    fn terraformed(
        &self,
        region: &LiveRegion,
        now: &Heightmap,
        opened: Option<&BuiltRegion>,
        history: &History,
    ) -> Option<Terraformed> {
        let load = history.latest_into(region, &self.opensim);
        let sent = load.and_then(|index| history.sent(index, region, &self.opensim));
        // A backup that was brought back holds the owner's own work, which the opened land may lack.
        let sent = sent.filter(|sent| opened.is_none() || sent.occasion() == Occasion::Sent);
        let sent = sent.and_then(|sent| read_r32(&sent.file).ok());
        let since_opening =
            opened.map(|opened| differences(now, opened.ground.heights().iter().copied(), true));
        let since_the_load = sent.map(|sent| differences(now, heights_in(&sent), false));
        let all: Option<Vec<Terraformed>> =
            since_opening.into_iter().chain(since_the_load).collect();
        // The ground that it is nearer to is the one that the owner worked on.
        all?.into_iter().min_by(|a, b| a.cubic_metres.total_cmp(&b.cubic_metres))
    }
}
