//! Deciding which of our objects go and come, and whether the landing point moves. Whatever would lose something is left out.

use std::collections::HashMap;

use uuid::Uuid;

use crate::{
    Heightmap,
    base::grid,
    opensim::{Arrival, BuiltRegion, Footing, Look, NOBODY, Parcel, Prim},
    sim::{Fault, LiveRegion},
};

/// A plant floats or sinks once its ground has moved by this many metres.
const UNSETTLING: f32 = 0.15;
/// Builds are looked up in squares of this many metres.
const SQUARE: f32 = 32.0;

/// What a change wants of our objects and the landing point.
#[derive(Default)]
pub(super) struct WantedPlanting {
    pub(super) going: Going,
    pub(super) coming: Vec<Prim>,
    pub(super) landing: Option<WantedLanding>,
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
#[derive(Default)]
pub(super) struct Replanting {
    going: Vec<Prim>,
    pub(super) coming: Vec<Prim>,
    pub(super) landing: Option<Arrival>,
    /// They were there a moment ago, so nothing is checked.
    is_a_rollback: bool,
}

/// What can be done to a region as it is right now.
#[derive(Default)]
pub(super) struct Plan {
    pub(super) removed: Vec<Uuid>,
    pub(super) added: Vec<Prim>,
    pub(super) owner: Uuid,
    pub(super) landing: Option<(Parcel, Arrival)>,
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

pub(super) fn counted(objects: usize) -> String {
    if objects == 1 { "1 plant or rock".into() } else { format!("{objects} plants and rocks") }
}

impl WantedPlanting {
    /// `land` is what the region is about to get.
    pub(super) fn in_place_of(&self, old: &BuiltRegion, land: &Heightmap) -> Replanting {
        let present = old.our_prims();
        let is_unsettled = |[x, y, _]: [f32; 3]| {
            (grid::sample_linear(land.heights(), x, y)
                - grid::sample_linear(old.ground.heights(), x, y))
            .abs()
                > UNSETTLING
        };
        let going = match &self.going {
            Going::All => present.clone(),
            Going::WhereTheGroundMoves => {
                present.iter().copied().filter(|prim| is_unsettled(prim.at)).collect()
            }
            Going::These(prims) => prims.clone(),
        };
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
        Replanting { going, coming, landing, is_a_rollback: false }
    }
}

/// The person who has the most of a region's land.
fn main_owner(parcels: &[&Parcel]) -> Option<Uuid> {
    let mut areas = std::collections::BTreeMap::new();
    for parcel in parcels.iter().filter(|parcel| !parcel.is_the_groups) {
        *areas.entry(parcel.owner).or_insert(0) += parcel.area();
    }
    areas.into_iter().max_by_key(|&(_, area)| area).map(|(owner, _)| owner)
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

/// From 0.9 on, a merge can replace a parcel.
fn takes_parcels(region: &LiveRegion) -> Result<bool, Fault> {
    let number = |word: &str| {
        let mut parts = word.split('.').map(str::parse::<u32>);
        parts.next()?.ok().zip(parts.next()?.ok())
    };
    let number = region.version()?.and_then(|version| version.split_whitespace().find_map(number));
    Ok(number.is_some_and(|number| number >= (0, 9)))
}

/// The parcel that can be loaded again without loss, or the reason why there is none.
fn parcel_to_load(now: &BuiltRegion, takes_parcels: bool) -> Result<&Parcel, String> {
    let [Some(parcel)] = &now.parcels[..] else { return Err("it is divided into parcels".into()) };
    match parcel.at_risk {
        _ if now.has_a_telehub => Err("setting one would erase its telehub".into()),
        Some(risk) => Err(format!("its parcel {risk}, and that could be lost")),
        None if !takes_parcels => Err("that needs OpenSim 0.9 or later".into()),
        None => Ok(parcel),
    }
}

impl Replanting {
    pub(super) fn is_idle(&self) -> bool {
        self.going.is_empty() && self.coming.is_empty() && self.landing.is_none()
    }

    /// What brings a region from how it is `now` back to these `prims` and this `landing`.
    pub(super) fn back_to(prims: &[Prim], landing: Option<Arrival>, now: &BuiltRegion) -> Self {
        let present = now.our_prims();
        Self {
            going: without(&present, prims),
            coming: without(prims, &present),
            landing,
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
            "No plants, rocks or landing point change in {:?}, because {reason}.",
            region.name()
        ))
    }

    pub(super) fn plan(&self, now: &BuiltRegion, region: &LiveRegion) -> Result<Plan, Fault> {
        let (name, size, mut going, mut notes) =
            (region.name(), region.size(), Tally::of(&self.going), Vec::new());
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
                now.parcels.is_empty() || own.iter().any(|parcel| parcel.covers(prim.at, size))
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
                        counted(left_out)
                    )
                }));
            }
        }

        let wanted = self.landing.filter(|to| !now.arrival().is_some_and(|now| now.is_same_as(to)));
        let takes_parcels = wanted.is_some() && takes_parcels(region)?;
        let landing = wanted.and_then(|to| match parcel_to_load(now, takes_parcels) {
            Ok(parcel) => Some((parcel.clone(), to)),
            Err(reason) => {
                let by_hand = match to {
                    Arrival { routing: Arrival::AT_THE_POINT, at: [x, y, _], .. } => format!(" To set it yourself, stand at {x:.0}, {y:.0} and use About Land, on its Options tab."),
                    _ => String::new(),
                };
                notes.push(format!("The landing point of {name:?} stays as it is, because {reason}.{by_hand}"));
                None
            }
        });
        Ok(Plan {
            removed,
            added,
            owner: owner.filter(|owner| !owner.is_nil()).unwrap_or(NOBODY),
            landing,
            notes,
        })
    }
}

impl Plan {
    pub(super) fn is_idle(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty() && self.landing.is_none()
    }
}
