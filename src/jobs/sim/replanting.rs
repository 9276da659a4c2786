//! Deciding which of our objects go and come, and whether the plots and the landing point change. Whatever would lose something is left out.

use std::collections::HashMap;

use uuid::Uuid;

use super::dividing::{Redivision, WantedPlots, main_owner, redivide, sold_or_changed};
use crate::{
    Heightmap,
    base::grid,
    opensim::{Arrival, Asset, BuiltRegion, Footing, Look, NOBODY, Parcel, PlotParcel, Prim},
    sim::{Backup, Fault, LiveRegion},
};

/// A plant floats or sinks once its ground has moved by this many metres.
const UNSETTLING: f32 = 0.15;
/// A road or some water fits its ground more closely. OpenSim 0.8 loses two centimetres by itself.
const UNSETTLING_A_SHEET: f32 = 0.03;
/// Builds are looked up in squares of this many metres.
const SQUARE: f32 = 32.0;

/// What a change wants of our objects, our plots and the landing point.
#[derive(Default)]
pub(super) struct WantedPlanting {
    pub(super) going: Going,
    pub(super) coming: Vec<Prim>,
    /// For the roads and the water among those. A region that once had them still has their meshes.
    pub(super) meshes: Vec<Asset>,
    pub(super) landing: Option<WantedLanding>,
    /// `None` leaves the parcels alone.
    pub(super) plots: Option<WantedPlots>,
    /// The land is the region's own. So its roads, water and plots stay, unless they are replaced or their ground moves.
    pub(super) keeps_its_layout: bool,
}

/// Which of our objects make way.
#[derive(Default)]
pub(super) enum Going {
    #[default]
    All,
    WhereTheGroundMoves,
    These(Vec<Prim>),
}

pub(super) struct WantedLanding {
    pub(super) to: Arrival,
    /// If it is now none of these, the owner has moved it, and it stays.
    pub(super) only_from: Option<Vec<Arrival>>,
}

/// The same, for a region as it stood before its land changed.
pub(super) struct Replanting {
    going: Vec<Prim>,
    pub(super) coming: Vec<Prim>,
    pub(super) meshes: Vec<Asset>,
    pub(super) landing: Option<Arrival>,
    pub(super) plots: Option<WantedPlots>,
    /// About plots that are no longer ours, and whose ground moves.
    warnings: Vec<String>,
    /// They were there a moment ago, so nothing is checked.
    is_a_rollback: bool,
}

/// What can be done to a region as it is right now.
pub(super) struct Plan {
    pub(super) removed: Vec<Uuid>,
    pub(super) added: Vec<Prim>,
    pub(super) owner: Uuid,
    pub(super) parcels: Option<Redivision>,
    /// Some of the objects are roads or water.
    has_sheets: bool,
    /// What is left out, and why.
    pub(super) notes: Vec<String>,
}

/// Counts objects by their looks and place, since each load gives them other ids.
struct Tally(HashMap<(Look, [[i32; 3]; 3]), usize>);

impl Tally {
    fn key(prim: &Prim) -> (Look, [[i32; 3]; 3]) {
        (
            prim.look,
            [prim.at, prim.turn, prim.scale]
                .map(|vector| vector.map(|number| (number * 1000.0).round() as i32)),
        )
    }

    fn of(prims: &[Prim]) -> Self {
        let mut counts = HashMap::new();
        prims.iter().for_each(|prim| *counts.entry(Self::key(prim)).or_default() += 1);
        Self(counts)
    }

    /// Whether there was still one like it.
    fn take(&mut self, prim: &Prim) -> bool {
        self.0
            .get_mut(&Self::key(prim))
            .filter(|count| **count > 0)
            .map(|count| *count -= 1)
            .is_some()
    }
}

pub(super) fn without(prims: &[Prim], others: &[Prim]) -> Vec<Prim> {
    let mut others = Tally::of(others);
    prims.iter().copied().filter(|prim| !others.take(prim)).collect()
}

fn counted(objects: usize, has_sheets: bool) -> String {
    match (objects, has_sheets) {
        (1, false) => "1 plant or rock".into(),
        (_, false) => format!("{objects} plants and rocks"),
        (1, true) => "1 object".into(),
        (_, true) => format!("{objects} objects"),
    }
}

impl WantedPlanting {
    /// `land` is what the region is about to get.
    pub(super) fn in_place_of(&self, old: &BuiltRegion, land: &Heightmap) -> Replanting {
        let present = old.our_prims();
        let moves = |[x, y]: [f32; 2]| {
            (grid::sample_linear(land.heights(), x, y)
                - grid::sample_linear(old.ground.heights(), x, y))
            .abs()
        };
        let is_unsettled = |[x, y, _]: [f32; 3]| moves([x, y]) > UNSETTLING;
        let is_replaced = |sheet: &Prim| {
            let mut sheets = self.coming.iter().filter(|other| other.is_a_sheet());
            sheets.any(|other| (0..2).all(|axis| (other.at[axis] - sheet.at[axis]).abs() <= 2.0))
        };
        let goes = |prim: &&Prim| match self.going {
            _ if prim.is_a_sheet() && self.keeps_its_layout => {
                moves([prim.at[0], prim.at[1]]) > UNSETTLING_A_SHEET || is_replaced(prim)
            }
            Going::WhereTheGroundMoves => is_unsettled(prim.at),
            _ => true,
        };
        let going = match &self.going {
            Going::These(prims) => prims.clone(),
            _ => present.iter().filter(goes).copied().collect(),
        };
        let plots = self.plots.clone().map(|mut wanted| {
            let is_taken = |at: [f32; 2]| wanted.plots.iter().any(|plot| plot.squares.covers(at));
            let stays = |plot: &PlotParcel| {
                self.keeps_its_layout
                    && plot.squares.middles().all(|at| moves(at) <= UNSETTLING && !is_taken(at))
            };
            let staying: Vec<_> = old.our_plots().into_iter().filter(stays).collect();
            wanted.plots.extend(staying);
            wanted.plots.sort();
            wanted
        });
        let plots = plots.filter(|wanted| wanted.plots != old.our_plots());
        let warning = |plot: &Parcel| {
            let most = plot.squares.middles().map(moves).fold(0.0, f32::max);
            (most > UNSETTLING).then(|| format!("The ground of the plot {:?}, which has been sold or changed, moves by up to {most:.1} m.", plot.name))
        };
        let warnings = sold_or_changed(old).filter_map(warning).collect();
        let is_to_move =
            |WantedLanding { to, only_from }: &&WantedLanding| match (old.arrival(), only_from) {
                (now, Some(ours)) => {
                    now.is_some_and(|now| ours.iter().any(|ours| ours.is_same_as(&now)))
                }
                // The owner's own may be on a floor above that ground.
                (Some(now), None) => {
                    let is_there = (now.routing, now.facing()) == (to.routing, to.facing())
                        && (0..2).all(|axis| (now.at[axis] - to.at[axis]).abs() < 0.01);
                    !is_there || is_unsettled(now.at)
                }
                (None, None) => true,
            };
        let landing = self.landing.as_ref().filter(is_to_move).map(|landing| landing.to);
        let coming = without(&self.coming, &without(&present, &going));
        Replanting {
            going,
            coming,
            meshes: self.meshes.clone(),
            landing,
            plots,
            warnings,
            is_a_rollback: false,
        }
    }
}

/// Those `prims` that no build is in the way of.
fn clear_of_builds(prims: &[Prim], now: &BuiltRegion) -> Vec<Prim> {
    let footings: Vec<Footing> = now.builds.iter().flat_map(Footing::under).collect();
    let mut squares: HashMap<[i32; 2], Vec<&Footing>> = HashMap::new();
    let is_clear = |prim: &Prim| {
        let square = [0, 1].map(|axis| (prim.at[axis] / SQUARE).floor() as i32);
        let middle = square.map(|index| (index as f32 + 0.5) * SQUARE);
        let near = squares.entry(square).or_insert_with(|| {
            footings.iter().filter(|footing| footing.distance_to(middle) < 1.5 * SQUARE).collect()
        });
        !near.iter().any(|footing| footing.is_in_the_way_of(prim))
    };
    prims.iter().copied().filter(is_clear).collect()
}

impl Replanting {
    pub(super) fn is_idle(&self) -> bool {
        self.going.is_empty()
            && self.coming.is_empty()
            && self.landing.is_none()
            && self.plots.is_none()
            && self.warnings.is_empty()
    }

    /// What brings a region from how it is `now` back to a `backup`, which had these `prims`.
    pub(super) fn back_to(backup: &Backup, prims: &[Prim], now: &BuiltRegion) -> Self {
        let present = now.our_prims();
        Self {
            going: without(&present, prims),
            coming: without(prims, &present),
            meshes: Vec::new(),
            landing: backup.landing(),
            plots: Some(WantedPlots { plots: backup.plots(), own_parcel: backup.own_parcel() }),
            warnings: Vec::new(),
            is_a_rollback: true,
        }
    }

    /// Why a region's objects are out of reach, if they are.
    pub(super) fn obstacle(region: &LiveRegion, is_selectable: bool) -> Option<String> {
        let reason = match is_selectable {
            _ if region.may_be_combined() => "it may be part of a megaregion",
            false => "OpenSim's console would not select it",
            true => return None,
        };
        Some(format!(
            "No objects, parcels or landing point change in {:?}, because {reason}.",
            region.name()
        ))
    }

    pub(super) fn plan(&self, now: &BuiltRegion, region: &LiveRegion) -> Result<Plan, Fault> {
        let (name, mut going, mut notes) =
            (region.name(), Tally::of(&self.going), self.warnings.clone());
        let has_sheets = self.going.iter().chain(&self.coming).any(Prim::is_a_sheet);
        let removed =
            now.ours.iter().filter(|(_, prim)| going.take(prim)).map(|(id, _)| *id).collect();

        let parcels: Vec<&Parcel> = now.parcels.iter().flatten().collect();
        let owner = main_owner(&parcels);
        let mut added = self.coming.clone();
        if !self.is_a_rollback {
            let own: Vec<_> = parcels
                .iter()
                .filter(|parcel| !parcel.is_the_groups && Some(parcel.owner) == owner)
                .collect();
            added.retain(|prim| {
                now.parcels.is_empty()
                    || own.iter().any(|parcel| parcel.squares.covers([prim.at[0], prim.at[1]]))
            });
            let on_own_land = added.len();
            added = clear_of_builds(&added, now);
            for (left_out, place) in [
                (self.coming.len() - on_own_land, "on land that a group or another person owns"),
                (on_own_land - added.len(), "in the way of builds"),
            ] {
                notes.extend((left_out > 0).then(|| {
                    format!(
                        "In {name:?}, simterra leaves out {} that would stand {place}.",
                        counted(left_out, has_sheets)
                    )
                }));
            }
        }

        let parcels = redivide(now, region, self.landing, self.plots.as_ref(), &mut notes)?;
        Ok(Plan {
            removed,
            added,
            owner: owner.filter(|owner| !owner.is_nil()).unwrap_or(NOBODY),
            parcels,
            has_sheets,
            notes,
        })
    }
}

impl Plan {
    pub(super) fn is_idle(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty() && self.parcels.is_none()
    }

    pub(super) fn counted(&self, objects: usize) -> String {
        counted(objects, self.has_sheets)
    }
}
