//! Level places to build, blended into the ground around them.

use std::f32::consts::TAU;

use crate::{
    Error, Pad, Result,
    base::{
        grid::{self, Grid},
        math::{length, lerp, smoothstep},
    },
};

/// Metres of bank for each metre that it climbs. On level ground its steepest part is then about 25°.
const BANK_WIDTH: f32 = 3.2;
const NARROWEST_BANK: f32 = 6.0;
/// A pad or a dry site at the ground's own height stands at least this far above the water.
pub(super) const FREEBOARD: f32 = 1.0;
/// That height is rounded to so many steps in a metre.
const STEPS_IN_A_METRE: f64 = 10.0;
/// The places round a pad's edge at which the climb of its bank is measured.
const EDGE_POINTS: u8 = 64;

fn gap_between(a: &Pad, b: &Pad) -> f32 {
    length(a.x - b.x, a.y - b.y) - a.radius - b.radius
}

/// Gives touching pads the same number, since they must share one height.
fn clusters(pads: &[Pad]) -> Vec<usize> {
    let mut cluster: Vec<usize> = (0..pads.len()).collect();
    for (a, b) in (0..pads.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if gap_between(&pads[a], &pads[b]) <= 0.0 {
            let (from, to) = (cluster[a], cluster[b]);
            cluster.iter_mut().filter(|number| **number == from).for_each(|number| *number = to);
        }
    }
    cluster
}

/// Refuses the pads that lie `outside` the land, by their indices, and pads that cannot all be level.
pub(crate) fn check_pads(pads: &[Pad], outside: &[usize]) -> Result<()> {
    let cluster = clusters(pads);
    for (index, pad) in pads.iter().enumerate() {
        if outside.contains(&index) {
            return Err(Error::setting(
                "pad",
                format!(
                    "at {},{} lies outside the region. X and Y are metres from the south-west corner",
                    pad.x, pad.y
                ),
            ));
        }
        let clashes = |&other: &usize| {
            cluster[other] == cluster[index]
                && pad.height.zip(pads[other].height).is_some_and(|(a, b)| a != b)
        };
        if let Some(other) = (0..index).find(clashes).map(|other| pads[other]) {
            let problem = format!(
                "at {},{} joins the one at {},{}, at another height. Move them apart, or give them the same height",
                pad.x, pad.y, other.x, other.y
            );
            return Err(Error::setting("pad", problem));
        }
    }
    Ok(())
}

/// The samples within `reach` of a pad's centre, with their distance from it.
fn around(
    pad: Pad,
    reach: f32,
    (rows, columns): (usize, usize),
) -> impl Iterator<Item = ([usize; 2], f32)> {
    let span = move |centre: f32, count: usize| {
        (centre - reach).max(0.0) as usize..((centre + reach) as usize + 1).min(count)
    };
    let samples = span(pad.y, rows).flat_map(move |y| {
        span(pad.x, columns).map(move |x| ([y, x], length(x as f32 - pad.x, y as f32 - pad.y)))
    });
    samples.filter(move |(_, distance)| *distance <= reach)
}

pub(crate) fn level_pads(land: &mut Grid, pads: &[Pad], water: f32) {
    let cluster = clusters(pads);
    let height_of = |index: usize| {
        let members = || {
            pads.iter()
                .zip(&cluster)
                .filter(|(_, number)| **number == cluster[index])
                .map(|(pad, _)| *pad)
        };
        members().find_map(|pad| pad.height).unwrap_or_else(|| {
            let ground = members()
                .flat_map(|pad| around(pad, pad.radius, land.dim()))
                .map(|(at, _)| f64::from(land[at]));
            let (sum, count) =
                ground.fold((0.0, 0.0), |(sum, count), height| (sum + height, count + 1.0));
            // A round number is easier to type into a build tool.
            (((sum / count * STEPS_IN_A_METRE).round() / STEPS_IN_A_METRE) as f32)
                .max(water + FREEBOARD)
        })
    };
    let heights: Vec<f32> = (0..pads.len()).map(height_of).collect();
    for (index, (&pad, &height)) in pads.iter().zip(&heights).enumerate() {
        let on_edge = |step: u8| {
            let (sine, cosine) = libm::sincosf(f32::from(step) * TAU / f32::from(EDGE_POINTS));
            grid::sample_linear(land, pad.x + pad.radius * cosine, pad.y + pad.radius * sine)
        };
        let bank = NARROWEST_BANK
            + BANK_WIDTH
                * (0..EDGE_POINTS).map(|step| (on_edge(step) - height).abs()).fold(0.0, f32::max);
        let meets_rim =
            pad.x.min(pad.y).min(land.ncols() as f32 - pad.x).min(land.nrows() as f32 - pad.y)
                < pad.radius + NARROWEST_BANK;
        for (at, distance) in around(pad, pad.radius + bank, land.dim()) {
            let outside = distance - pad.radius;
            // The bank gives way to pads that are already level, and to the rim, which must meet its neighbours.
            let to_rim =
                at[0].min(at[1]).min(land.nrows() - 1 - at[0]).min(land.ncols() - 1 - at[1]) as f32;
            let to_earlier = pads[..index]
                .iter()
                .map(|other| length(at[1] as f32 - other.x, at[0] as f32 - other.y) - other.radius);
            let to_fixed =
                to_earlier.fold(if meets_rim { f32::MAX } else { to_rim }, f32::min).max(0.0);
            let pull = smoothstep(bank.min(outside + to_fixed), 0.0, outside);
            land[at] = if outside <= 0.0 { height } else { lerp(land[at], height, pull) };
        }
    }
}

/// The height at which a pad has been levelled.
pub(crate) fn height_in(land: &Grid, pad: &Pad) -> f32 {
    let nearest = |metres: f32, count: usize| (metres.round() as usize).min(count - 1);
    land[[nearest(pad.y, land.nrows()), nearest(pad.x, land.ncols())]]
}

pub(crate) fn warning_if_wet(land: &Grid, pad: &Pad, name: &str, water: f32) -> Option<String> {
    let height = height_in(land, pad);
    (height < water).then(|| format!("At {height:.1} m, {name} lies under the water at {water} m. Give it a greater height, or none."))
}

/// Levels the pads with no banks, on a draft whose samples are `spacing` metres apart.
pub(crate) fn sketch_pads(land: &mut Grid, pads: &[Pad], spacing: f32, water: f32) {
    for pad in pads {
        let pad =
            Pad { x: pad.x / spacing, y: pad.y / spacing, radius: pad.radius / spacing, ..*pad };
        let ground = grid::sample_linear(land, pad.x, pad.y).max(water + FREEBOARD);
        around(pad, pad.radius, land.dim())
            .for_each(|(at, _)| land[at] = pad.height.unwrap_or(ground));
    }
}
