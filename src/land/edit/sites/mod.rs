//! The ground under builds that are kept: which it is, how new land grows round it, and how it is held.

mod fit;
mod hold;

use ndarray::Array2;

use crate::{
    base::{
        grid::{self, Grid},
        math::length,
    },
    opensim::{Build, BuiltRegion, Needs, Part},
};
pub(crate) use fit::{fit_round, missing_land};
pub(crate) use hold::Hold;

/// Metres of ground that are kept round every part.
const MARGIN: f32 = 2.0;
/// The same round a tree's trunk.
const TRUNK_MARGIN: f32 = 1.0;
/// A part stands on the ground or the water, or near it, within this many metres. Upper floors are seldom linked.
const NEAR: f32 = 20.0;
/// The same for the other parts of a build that has such a part, such as the roof of a tall hall.
const NEAR_IF_LINKED: f32 = 100.0;
/// Metres of air that are left under a part that floats.
const HEADROOM: f32 = 3.0;

pub(crate) struct BuildSites<'a> {
    /// The archive's ground.
    ground: &'a Grid,
    /// That of the new land, which need not be the archive's.
    pub(super) water: f32,
    /// Indexed `[[y, x]]`.
    pub(crate) is_kept: Array2<bool>,
    /// Parts that hold no ground, and that new land must still not swallow.
    floating: Vec<Part>,
    /// How many builds hold ground.
    pub(crate) standing: usize,
    /// How many of those the new water reaches, where the archive's did not.
    pub(super) flooded: usize,
}

impl<'a> BuildSites<'a> {
    /// With `may_hold`, no other ground is kept.
    pub(crate) fn of(
        region: &'a BuiltRegion,
        released: &[String],
        may_hold: Option<&Array2<bool>>,
        water: f32,
    ) -> Self {
        let ground = region.ground.heights();
        let released: std::collections::HashSet<_> = released.iter().collect();
        let is_kept = Array2::from_elem(ground.dim(), false);
        let mut sites =
            Self { ground, water, is_kept, floating: Vec::new(), standing: 0, flooded: 0 };
        for build in region.builds.iter().filter(|build| !released.contains(&build.id)) {
            let highest = highest_that_holds(region, build);
            let mut holds_ground = false;
            for part in build.parts.iter().filter(|_| build.needs != Needs::Nothing) {
                if clearance(region, part) > highest {
                    sites.floating.push(*part);
                    continue;
                }
                for (y, columns) in ground_of(region, build, part) {
                    for x in columns.filter(|&x| may_hold.is_none_or(|may_hold| may_hold[[y, x]])) {
                        (holds_ground, sites.is_kept[[y, x]]) = (true, true);
                    }
                }
            }
            sites.standing += usize::from(holds_ground);
            sites.flooded += usize::from(holds_ground && is_flooded(region, build, water));
        }
        sites
    }

    /// The archive's height at a sample, if it is kept.
    pub(in crate::land) fn kept_at(&self, x: usize, y: usize) -> Option<f32> {
        self.is_kept[[y, x]].then(|| self.ground[[y, x]])
    }
}

/// The samples whose ground is kept for a build, as x and y. One may come more than once.
pub(crate) fn ground_held_by<'a>(
    region: &'a BuiltRegion,
    build: &'a Build,
) -> impl Iterator<Item = (usize, usize)> + 'a {
    let highest = highest_that_holds(region, build);
    let holds =
        move |part: &&Part| build.needs != Needs::Nothing && clearance(region, part) <= highest;
    let rows = build.parts.iter().filter(holds).flat_map(|part| ground_of(region, build, part));
    rows.flat_map(|(y, columns)| columns.map(move |x| (x, y)))
}

/// The samples that one part of a build holds, row by row.
fn ground_of(
    region: &BuiltRegion,
    build: &Build,
    part: &Part,
) -> impl Iterator<Item = (usize, std::ops::Range<usize>)> + use<> {
    let samples = (region.ground.width(), region.ground.height());
    if build.needs == Needs::GroundAtItsTrunk {
        // A box with no edges has only the strips along the axes, whose margin is wider by this root.
        footprint(
            Part { arms: [[0.0; 3]; 3], ..*part },
            samples,
            1,
            TRUNK_MARGIN / std::f32::consts::SQRT_2,
        )
    } else {
        footprint(*part, samples, 1, MARGIN)
    }
}

/// Whether higher `water` covers any of a build's ground, or the whole of a part such as a deck, that was dry.
fn is_flooded(region: &BuiltRegion, build: &Build, water: f32) -> bool {
    let tops = build.parts.iter().map(|part| 2.0 * part.centre[2] - part.bottom());
    let ground = ground_held_by(region, build).map(|(x, y)| region.ground.heights()[[y, x]]);
    water > region.water && tops.chain(ground).any(|height| region.water < height && height < water)
}

/// The clearance up to which a build's parts hold their ground.
fn highest_that_holds(region: &BuiltRegion, build: &Build) -> f32 {
    if stands(region, build) { NEAR_IF_LINKED } else { NEAR }
}

/// Whether a build stands on or near the ground or the water.
pub(crate) fn stands(region: &BuiltRegion, build: &Build) -> bool {
    build.parts.iter().any(|part| clearance(region, part) <= NEAR)
}

/// Metres from a part's lowest point down to the highest ground or water under its middle and its corners.
fn clearance(region: &BuiltRegion, part: &Part) -> f32 {
    let corner = |signs: usize| {
        let along = |axis: usize| {
            (0..3).map(move |arm| part.arms[arm][axis] * [-1.0, 1.0][signs >> arm & 1])
        };
        [0, 1].map(|axis| part.centre[axis] + along(axis).sum::<f32>())
    };
    let places = (0..8).map(corner).chain([[part.centre[0], part.centre[1]]]);
    let under = places.map(|[x, y]| grid::sample_linear(region.ground.heights(), x, y));
    part.bottom() - under.fold(region.water, f32::max)
}

/// The nodes under a part and its `margin`, row by row, among so many columns and rows of `nodes` that are `cell` metres apart.
///
/// From above, a box is where three strips cross, each along one of its edges.
fn footprint(
    part: Part,
    nodes: (usize, usize),
    cell: usize,
    margin: f32,
) -> impl Iterator<Item = (usize, std::ops::Range<usize>)> {
    // A little over, so that a sample on the very line is inside it.
    let margin = margin + 0.5 * (cell - 1) as f32 + 1e-3;
    // Strips along the two axes cut off the long point that the margin would make of a sharp corner.
    let square = [[1.0, 0.0], [0.0, 1.0]].map(|across| (across, margin * std::f32::consts::SQRT_2));
    let edges = part.arms.into_iter().filter(|arm| length(arm[0], arm[1]) > 1e-4);
    let strips: Vec<_> = edges
        .map(|[east, north, _]| ([-north, east].map(|part| part / length(east, north)), margin))
        .chain(square)
        .map(|([east, north], margin)| (east, north, part.reach([east, north, 0.0]) + margin))
        .collect();
    let [x, y, _] = part.centre;
    let between = move |low: f32, high: f32, nodes: usize| {
        let [first, end] = [(low / cell as f32).ceil(), (high / cell as f32).floor() + 1.0];
        first as usize..(end as usize).min(nodes)
    };
    let reach = strips[strips.len() - 1].2;
    between(y - reach, y + reach, nodes.1).filter_map(move |row| {
        let (north_of_it, mut span) = ((row * cell) as f32 - y, (f32::MIN, f32::MAX));
        for &(east, north, reach) in &strips {
            if east.abs() > 1e-6 {
                let [a, b] = [-reach, reach].map(|side| (side - north * north_of_it) / east);
                span = (span.0.max(a.min(b)), span.1.min(a.max(b)));
            } else if north_of_it.abs() > reach {
                return None;
            }
        }
        Some((row, between(x + span.0, x + span.1, nodes.0)))
            .filter(|(_, columns)| !columns.is_empty())
    })
}
