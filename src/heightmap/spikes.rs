//! Finding and levelling spikes and pits.

use rayon::prelude::*;

use super::Heightmap;
use crate::base::grid::{Grid, NEIGHBOURS};

/// A sample must stand at least this many metres clear of its neighbours to be a spike.
const LOWEST_SPIKE: f32 = 3.0;
/// The most samples across a wide spike, and how many times its width it stands clear. A tower of rock is stouter.
const WIDEST: usize = 4;
const SLENDER: f32 = 4.0;

/// X, y and the height that the ground around suggests.
type Spike = (usize, usize, f32);

impl Heightmap {
    /// Wide ones are found too, if the metres in a `cell` are given.
    pub(crate) fn spikes(&self, cell: Option<f32>) -> Vec<Spike> {
        let at = move |x, y| {
            let wide = cell.and_then(|cell| wide_spike_at(&self.0, x, y, cell));
            wide.into_iter().flatten().chain(spike_at(&self.0, x, y).map(|height| (x, y, height)))
        };
        let in_row = |y| (0..self.width()).flat_map(move |x| at(x, y));
        let mut spikes: Vec<Spike> =
            (0..self.height()).into_par_iter().flat_map_iter(in_row).collect();
        spikes.sort_by_key(|&(x, y, _)| (y, x));
        spikes.dedup_by_key(|&mut (x, y, _)| (x, y));
        spikes
    }

    /// Only those that stand more than a `cell` clear. In a coarse survey, a knoll is a single sample too.
    pub(crate) fn sheer_spikes(&self, cell: f32) -> Vec<Spike> {
        let mut spikes = self.spikes(Some(cell));
        spikes.retain(|&(x, y, level)| (self.0[[y, x]] - level).abs() > cell);
        spikes
    }

    /// Levels spikes and pits of up to four samples across with the ground around them. Returns how many samples moved.
    pub fn despike(&mut self) -> usize {
        self.level(|terrain| terrain.spikes(Some(1.0)))
    }

    /// Levels all that `find` finds, and returns how many samples moved.
    pub(crate) fn level(&mut self, find: impl Fn(&Self) -> Vec<Spike>) -> usize {
        let mut total = 0;
        // Removing a tall spike can reveal a lower one beside it.
        for _ in 0..16 {
            let spikes = find(self);
            if spikes.is_empty() {
                break;
            }
            total += spikes.len();
            spikes.into_iter().for_each(|(x, y, height)| self.0[[y, x]] = height);
        }
        total
    }
}

/// Saved recipes depend on which samples this finds, through `slope_cap`.
pub(super) fn spike_at(heights: &Grid, x: usize, y: usize) -> Option<f32> {
    // Mirrored at the rim, so that a sample is never its own neighbour.
    let beside = |at: usize, step: isize, count: usize| {
        at.checked_add_signed(step)
            .filter(|&to| to < count)
            .unwrap_or(at.wrapping_add_signed(-step))
    };
    let neighbour = |(east, north)| {
        heights[[beside(y, north, heights.nrows()), beside(x, east, heights.ncols())]]
    };
    let here = heights[[y, x]];
    if [(-1, 0), (1, 0)].into_iter().all(|step| (here - neighbour(step)).abs() < LOWEST_SPIKE) {
        return None;
    }
    let mut around = NEIGHBOURS.map(neighbour);
    around.sort_by(f32::total_cmp);
    // Leaving out the highest and lowest neighbour finds a spike that has a twin.
    let (low, high) = (around[1], around[6]);
    let clearance = (here - high).max(low - here);
    (clearance > LOWEST_SPIKE.max(1.5 * (high - low))).then_some((around[3] + around[4]) / 2.0)
}

/// The samples of the sheer spike or pit whose side is at `x`, `y`.
fn wide_spike_at(heights: &Grid, x: usize, y: usize, cell: f32) -> Option<Vec<Spike>> {
    let (here, beside) = (
        heights[[y, x]],
        heights[[y, if x == 0 { WIDEST.min(heights.ncols() - 1) } else { x - 1 }]],
    );
    if (here - beside).abs() < 2.0 * SLENDER * cell {
        return None;
    }
    // With this sign, a pit is a spike too.
    let up = (here - beside).signum();
    let (mut inside, mut around) = (vec![[y, x]], Vec::new());
    for next in 0..=WIDEST * WIDEST {
        let Some(&[y, x]) = inside.get(next) else { break };
        for (east, north) in NEIGHBOURS {
            let at = [y.wrapping_add_signed(north), x.wrapping_add_signed(east)];
            let Some(height) = heights.get(at) else { continue };
            let part = if up * (height - (0.25 * here + 0.75 * beside)) > 0.0 {
                &mut inside
            } else {
                &mut around
            };
            if !part.contains(&at) {
                part.push(at);
            }
        }
    }
    let extent = |axis: usize| {
        let places = inside.iter().map(|at| at[axis]);
        places.clone().max().unwrap_or(0) - places.min().unwrap_or(0) + 1
    };
    let width = extent(0).max(extent(1));
    let lowest = |part: &[[usize; 2]], sign: f32| {
        part.iter().map(|&at| sign * heights[at]).fold(f32::MAX, f32::min)
    };
    let (top, foot) = (lowest(&inside, up), (lowest(&around, up), -lowest(&around, -up)));
    let least_clearance =
        (SLENDER * width as f32 * cell).max(2.0 * (foot.1 - foot.0)).max(2.0 * LOWEST_SPIKE);
    let level = |&[y, x]: &[usize; 2]| {
        let weight =
            |at: &[usize; 2]| 1.0 / (at[0].abs_diff(y).pow(2) + at[1].abs_diff(x).pow(2)) as f32;
        let sum: f32 = around.iter().map(|at| weight(at) * heights[*at]).sum();
        (x, y, sum / around.iter().map(weight).sum::<f32>())
    };
    // Those of one or two samples keep the height that the rule for single spikes gives.
    let is_wide = inside.len() > 2 && width <= WIDEST && !around.is_empty();
    (is_wide && top - foot.1 > least_clearance).then(|| inside.iter().map(level).collect())
}
