//! What there is to say about a stroke that was held back, or that spoilt earlier work.

use std::collections::BTreeMap;

use super::{
    claims::{Claims, Kind, NOBODY, Undo},
    protection::Protection,
    tiles::{SAMPLES, Tile, Track},
};
use crate::{Stroke, Tool, base::grid::Grid};

/// Metres by which a site's ground must move to count as spoilt.
pub(super) const SPOILT: f32 = 0.25;
/// Only so many spoilt sites are named. The rest are counted.
const MOST_NAMED: usize = 10;
/// Metres by which a road's middle, and levelled ground, may be held back without a word.
const ROAD_SLACK: f32 = 0.5;
const LEVEL_SLACK: f32 = 0.1;
/// Metres from a road's or a river's line within which a sample is on its middle.
const MIDDLE: f32 = 0.75;
/// A brush has not done its job if less than this share of its effect is left.
const LEAST_EFFECT: f32 = 0.5;

/// "Edit 3 (road)".
pub(super) fn subject(stroke: &Stroke) -> String {
    let mut title = stroke.title();
    title[..1].make_ascii_uppercase();
    title
}

pub(super) fn on_a_wet_site(stroke: &Stroke, level: f32, water: f32) -> String {
    format!(
        "{} is level at {level:.1} m, under the water at {water} m. For a dry site, give it a greater height.",
        subject(stroke)
    )
}

/// A stroke's tiles before and after protection, in the same order.
pub(super) struct HeldBack<'a> {
    pub(super) stroke: &'a Stroke,
    pub(super) wanted: &'a [Tile],
    pub(super) allowed: &'a [Tile],
}

impl HeldBack<'_> {
    /// In each tile, the sample that is held back the most, among those within `reach` of the track that `fail`.
    fn failures(
        &self,
        track: &Track,
        reach: f32,
        fail: impl Fn(f32, f32) -> bool,
    ) -> Vec<(usize, usize)> {
        let worst = |(wanted, allowed): (&Tile, &Tile)| {
            let metres = track.distances(wanted.place, reach)?;
            let gap = |at: &usize| (wanted.heights[*at] - allowed.heights[*at]).abs();
            let failing = (0..SAMPLES)
                .filter(|&at| metres[at] <= reach && fail(gap(&at), allowed.heights[at]));
            failing.max_by(|a, b| gap(a).total_cmp(&gap(b))).map(|at| wanted.place.sample(at))
        };
        let pairs = self.wanted.iter().zip(self.allowed);
        pairs
            .filter(|(wanted, allowed)| wanted.heights != allowed.heights)
            .filter_map(worst)
            .collect()
    }

    /// A note, if the stroke along this `track` can no longer do its job on the `land`.
    pub(super) fn note(
        &self,
        track: &Track,
        land: &Grid,
        water: f32,
        protection: &Protection,
    ) -> Option<String> {
        let effect = |tiles: &[Tile]| {
            let moves = tiles
                .iter()
                .flat_map(|tile| tile.heights.into_iter().zip(Tile::of(land, tile.place).heights));
            moves.map(|(to, from)| (to - from).abs()).fold(0.0, f32::max)
        };
        let half = 0.5 * self.stroke.width;
        let (failures, outcome) = match self.stroke.tool {
            Tool::River => (
                self.failures(track, MIDDLE, |gap, bed| gap > 0.0 && bed >= water),
                "is dammed there",
            ),
            Tool::Channel => {
                (self.failures(track, half, |gap, _| gap > LEVEL_SLACK), "is shallower there")
            }
            Tool::Plot | Tool::Pond | Tool::Stream | Tool::Beach => return None,
            Tool::Road | Tool::Street => {
                (self.failures(track, MIDDLE, |gap, _| gap > ROAD_SLACK), "is uneven there")
            }
            Tool::Flatten => {
                (self.failures(track, half, |gap, _| gap > LEVEL_SLACK), "is not level there")
            }
            _ if effect(self.allowed) < LEAST_EFFECT * effect(self.wanted) => {
                (self.failures(track, half, |gap, _| gap > LEVEL_SLACK), "has little effect")
            }
            _ => return None,
        };
        let holders: Vec<_> = failures
            .into_iter()
            .filter_map(|(x, y)| protection.nearest([x as f32, y as f32]))
            .collect();
        let cure = match holders.iter().any(|claim| claim.kind.is_firm()) {
            true => "Move one of them",
            false => "To let it through, stop protecting sites and borders",
        };
        let mut names: Vec<&str> = holders.iter().map(|claim| claim.name.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        let holders = match names[..] {
            [] => return None,
            [only] => format!("{only}, which is"),
            [one, other] => format!("{one} and {other}, which are"),
            [one, ..] => format!("{one} and {} other places, which are", names.len() - 1),
        };
        Some(format!(
            "{} gives way to {holders} protected, so it {outcome}. {cure}.",
            subject(self.stroke)
        ))
    }
}

/// Marks the sites whose ground the `tiles` are about to move, and tells of those that were whole until now.
pub(super) fn on_spoilt_sites(
    stroke: &Stroke,
    target: u32,
    tiles: &[Tile],
    land: &Grid,
    claims: &mut Claims,
    undo: &mut Undo,
) -> Vec<String> {
    let mut moved = BTreeMap::<u32, f32>::new();
    for tile in tiles {
        for (index, &owner) in claims.owners_in(tile.place).into_iter().flatten().enumerate() {
            if owner == NOBODY {
                continue;
            }
            let ((x, y), height) = (tile.place.sample(index), tile.heights[index]);
            let metres = match claims.get(owner).kind {
                // Only a stream that leaves it or a road that crosses it can touch it.
                Kind::Water(_) => 0.0,
                Kind::Channel(bed) => height - land[[y, x]].max(bed),
                _ => (height - land[[y, x]]).abs(),
            };
            if metres > SPOILT {
                moved.entry(owner).and_modify(|most| *most = most.max(metres)).or_insert(metres);
            }
        }
    }
    let note = |(owner, metres): (u32, f32)| {
        let is_told = claims.mark_spoilt(owner, undo) && claims.count_spoilt() <= MOST_NAMED;
        let (edit, site) = (subject(stroke), &claims.get(owner).name);
        is_told.then(|| if matches!(claims.get(owner).kind, Kind::Channel(_)) {
            format!("{edit} fills {site} by up to {metres:.1} m. Move it, or draw the channel again after it.")
        } else if stroke.tool == Tool::Plot {
            format!("{edit} moves the ground of {site} by up to {metres:.1} m. Move the plot, or give it another height.")
        } else if claims.are_one_site(owner, target) {
            format!("{edit} starts on {site}, and moves its ground by up to {metres:.1} m.")
        } else {
            format!("{edit} spoils {site}, whose ground it moves by up to {metres:.1} m. To prevent that, protect sites and borders.")
        })
    };
    moved.into_iter().filter_map(note).collect()
}

pub(super) fn on_unnamed_sites(claims: &Claims) -> Option<String> {
    let count = claims.count_spoilt();
    (count > MOST_NAMED).then(|| {
        format!("In all, later edits move the ground of {count} pads, roads and levelled sites.")
    })
}
