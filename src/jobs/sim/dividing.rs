//! Deciding whether a region's parcels can be replaced. Loading a parcel is never lossless, and a merge must cover the
//! whole region, so they change all together or not at all.

use uuid::Uuid;

use crate::{
    opensim::{Arrival, BuiltRegion, Division, Parcel, PlotParcel, Provenance},
    sim::{Fault, LiveRegion},
};

/// All the plots that a region is to have.
#[derive(Clone, Default)]
pub(super) struct WantedPlots {
    pub(super) plots: Vec<PlotParcel>,
    /// The file of its own parcel, in case earlier plots have taken all of that.
    pub(super) own_parcel: Option<String>,
}

/// New parcels that lose nothing.
pub(super) struct Redivision {
    pub(super) division: Division,
    /// The landing point and the count of plots that it has now, each only if it changes.
    pub(super) old_landing: Option<Arrival>,
    pub(super) old_plots: Option<usize>,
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

/// The person who has the most of a region's land.
pub(super) fn main_owner(parcels: &[&Parcel]) -> Option<Uuid> {
    let mut areas = std::collections::BTreeMap::new();
    for parcel in parcels.iter().filter(|parcel| !parcel.is_the_groups) {
        *areas.entry(parcel.owner).or_insert(0) += parcel.squares.area();
    }
    areas.into_iter().max_by_key(|&(_, area)| area).map(|(owner, _)| owner)
}

/// The plots that we laid out, and that are no longer ours.
pub(super) fn sold_or_changed(now: &BuiltRegion) -> impl Iterator<Item = &Parcel> {
    let all = Vec::from_iter(now.parcels.iter().flatten());
    let owner = now.own_parcel().map(|own| own.owner).or_else(|| main_owner(&all));
    all.into_iter().filter(move |parcel| match parcel.provenance {
        Provenance::Foreign => false,
        Provenance::OurPlot => Some(parcel.owner) != owner,
        Provenance::ChangedPlot => true,
    })
}

/// Why loading its parcels again could lose something.
fn obstacle(now: &BuiltRegion, loses_plots: bool) -> Option<String> {
    let (all, own) = (Vec::from_iter(now.parcels.iter().flatten()), now.own_parcel());
    let is_all_plots = !all.is_empty()
        && all.len() == now.parcels.len()
        && all.iter().all(|parcel| parcel.provenance != Provenance::Foreign);
    match (sold_or_changed(now).next(), own) {
        (Some(plot), _) => Some(format!("the plot {:?} has been sold or changed", plot.name)),
        (_, None) if !is_all_plots => Some("it is divided into parcels".into()),
        _ if now.has_a_telehub => Some("loading a parcel would erase its telehub".into()),
        (_, Some(Parcel { at_risk: Some(risk), .. })) => Some(format!("its parcel {risk}, and that could be lost")),
        (_, Some(own)) if own.returns_objects && loses_plots => {
            Some("its parcel returns other people's objects, and would return those that stand on a plot".into())
        }
        _ => None,
    }
}

/// What can be done about a `landing` point and some `plots`. The `notes` gain the reasons for what cannot.
pub(super) fn redivide(
    now: &BuiltRegion,
    region: &LiveRegion,
    landing: Option<Arrival>,
    plots: Option<&WantedPlots>,
    notes: &mut Vec<String>,
) -> Result<Option<Redivision>, Fault> {
    let (name, present) = (region.name(), now.our_plots());
    let landing = landing.filter(|to| !now.arrival().is_some_and(|now| now.is_same_as(to)));
    let wanted = plots.filter(|wanted| wanted.plots != present);
    if landing.is_none() && wanted.is_none() {
        return Ok(None);
    }
    let plots = wanted.map_or(&present, |wanted| &wanted.plots);
    let mut reason = obstacle(now, present.iter().any(|plot| !plots.contains(plot)));
    if reason.is_none() && !takes_parcels(region)? {
        reason = Some("that needs OpenSim 0.9 or later".into());
    }
    let is_all_plots =
        plots.iter().map(|plot| plot.squares.area()).sum::<usize>() == region.size().pow(2);
    let no_landing =
        reason.as_deref().or(is_all_plots.then_some("the plots take all of the region"));
    if let Some((to, reason)) = landing.zip(no_landing) {
        let by_hand = match to {
            Arrival { routing: Arrival::AT_THE_POINT, at: [x, y, _], .. } => format!(
                " To set it yourself, stand at {x:.0}, {y:.0} and use About Land, on its Options tab."
            ),
            _ => String::new(),
        };
        notes.push(format!(
            "The landing point of {name:?} stays as it is, because {reason}.{by_hand}"
        ));
    }
    if let Some((wanted, reason)) = wanted.zip(reason.as_ref()) {
        let by_hand = if wanted.plots.is_empty() {
            ""
        } else {
            " To cut the plots yourself, use Subdivide in the viewer's land tools, with the list of plots."
        };
        notes.push(format!("The parcels of {name:?} stay as they are, because {reason}.{by_hand}"));
    }
    let arrival = landing.filter(|_| no_landing.is_none());
    let own = now.own_parcel();
    Ok((reason.is_none() && (arrival.is_some() || wanted.is_some())).then(|| Redivision {
        division: Division {
            own: own.map(|own| own.xml.clone()).or_else(|| wanted?.own_parcel.clone()),
            arrival,
            plots: plots.clone(),
            owner: own
                .or(now.parcels.iter().flatten().next())
                .map(|parcel| parcel.owner)
                .unwrap_or_default(),
        },
        old_landing: arrival.and(now.arrival()),
        old_plots: wanted.map(|_| present.len()),
    }))
}
