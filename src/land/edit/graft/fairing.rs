//! Bending a band of land like a thin plate, so that it meets the ground beside it with no crease.

use super::{STEPS, stepped};
use crate::base::grid::Grid;

/// Rounds of conjugate gradients. They take the short ripples out first, and those are what the eye finds.
const ROUNDS: usize = 40;

type Sample = [usize; 2];

/// One sample's curvature, and how it follows the band.
struct Bend {
    /// The places in the band of the sample itself and of the four beside it. The band's length stands for none.
    around: [u32; 5],
    /// How much it should still change.
    wanted: f32,
}

/// The sample and those beside it. At the land's edge it stands for the missing one.
fn around(land: &Grid, [y, x]: Sample) -> [Sample; 5] {
    let [a, b, c, d] = STEPS.map(|step| {
        let beside = stepped([y, x], step);
        if land.get(beside).is_some() { beside } else { [y, x] }
    });
    [[y, x], a, b, c, d]
}

const WEIGHTS: [f32; 5] = [-4.0, 1.0, 1.0, 1.0, 1.0];

fn weighed(values: [f32; 5]) -> f32 {
    values[1] + values[2] + values[3] + values[4] + WEIGHTS[0] * values[0]
}

pub(super) fn curvature(land: &Grid, at: Sample) -> f32 {
    weighed(around(land, at).map(|at| land[at]))
}

fn squares(values: &[f32]) -> f64 {
    // In several lanes, so that no addition waits for the one before.
    let mut lanes = [0.0; 8];
    for run in values.chunks(lanes.len()) {
        lanes.iter_mut().zip(run).for_each(|(sum, &value)| *sum += f64::from(value * value));
    }
    lanes.iter().sum()
}

/// Moves the samples of the `band` so that, by least squares, each has the curvature that comes with it. The ground
/// around the band stays, and is given none along its edge.
pub(super) fn fair(land: &mut Grid, band: &[(Sample, f32)]) {
    // One more than each sample's place in the band. The system hands over only the pages that are touched.
    let (mut numbers, width) = (vec![0; land.len()], land.ncols());
    band.iter().zip(1u32..).for_each(|(([y, x], _), number)| numbers[y * width + x] = number);
    let place_of = |[y, x]: Sample| numbers[y * width + x].checked_sub(1);
    let mut edge: Vec<Sample> = band.iter().flat_map(|(at, _)| around(land, *at)).collect();
    edge.retain(|at| place_of(*at).is_none());
    edge.sort_unstable();
    edge.dedup();
    let bend = |(at, wanted): (Sample, f32)| Bend {
        around: around(land, at).map(|at| place_of(at).unwrap_or(band.len() as u32)),
        wanted: wanted - curvature(land, at),
    };
    let mut bends: Vec<Bend> =
        band.iter().copied().chain(edge.into_iter().map(|at| (at, 0.0))).map(bend).collect();
    let downhill = |bends: &[Bend]| {
        let mut pulls = vec![0.0; band.len() + 1];
        for Bend { around, wanted } in bends {
            (0..5).for_each(|side| pulls[around[side] as usize] += WEIGHTS[side] * wanted);
        }
        pulls[band.len()] = 0.0;
        pulls
    };
    let (mut lifts, mut way) = (vec![0.0; band.len()], downhill(&bends));
    let mut pull = squares(&way);
    for _ in 0..ROUNDS {
        let bent: Vec<f32> = bends
            .iter()
            .map(|bend| weighed(bend.around.map(|place| way[place as usize])))
            .collect();
        let stride = (pull / squares(&bent)) as f32;
        if !stride.is_normal() {
            break;
        }
        lifts.iter_mut().zip(&way).for_each(|(lift, way)| *lift += stride * way);
        bends.iter_mut().zip(bent).for_each(|(bend, bent)| bend.wanted -= stride * bent);
        let pulls = downhill(&bends);
        let before = std::mem::replace(&mut pull, squares(&pulls));
        way.iter_mut().zip(pulls).for_each(|(way, own)| *way = own + (pull / before) as f32 * *way);
    }
    band.iter().zip(lifts).for_each(|((at, _), lift)| land[*at] += lift);
}
