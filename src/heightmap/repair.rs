//! Finding and mending stair-steps and spikes.

use rayon::prelude::*;

use super::Heightmap;
use crate::base::{
    grid::{self, Grid, NEIGHBOURS},
    math::{length, lerp, smoothstep},
};

/// Lower steps than this are lost in the ground texture.
const VISIBLE_STEP: f32 = 0.2;
/// With fewer levels the terrain is a few platforms, built on purpose.
const FEWEST_LEVELS: usize = 5;
/// Whole metres over the tallest mountain. Smooth ground passes this within a few rows.
const MOST_LEVELS: usize = 9000;
/// A sample must stand at least this many metres clear of its neighbours to be a spike.
const LOWEST_SPIKE: f32 = 3.0;

impl Heightmap {
    /// The step between heights, if they take only a few evenly spaced values, as 8-bit images give.
    pub(crate) fn level_step(&self) -> Option<f32> {
        let mut seen = std::collections::HashSet::new();
        for run in grid::cells(&self.0).chunk_by(|a, b| a == b) {
            if seen.insert((run[0] + 0.0).to_bits()) && seen.len() > MOST_LEVELS {
                return None;
            }
        }
        let mut levels: Vec<f32> = seen.into_iter().map(f32::from_bits).collect();
        levels.sort_by(f32::total_cmp);
        let mut gaps: Vec<f32> = levels.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let step = crate::base::math::quantile(&mut gaps, 0.4);
        let even = gaps.iter().filter(|gap| (**gap - step).abs() < 0.1 * step).count();
        (levels.len() >= FEWEST_LEVELS && 2 * even >= gaps.len()).then_some(step)
    }

    /// The height of the stair-steps, if there are any that a visitor would see.
    pub(crate) fn terrace_step(&self) -> Option<f32> {
        self.level_step().filter(|&step| {
            // A steep, even ramp also has few levels, but no treads.
            let treads = grid::cells(&self.0).windows(2).filter(|pair| pair[0] == pair[1]).count();
            step >= VISIBLE_STEP && treads > self.0.len() / 50
        })
    }

    /// Smooths away the stair-steps of 8-bit or whole-metre heights. No sample moves by more than half
    /// a step, so cliffs stay. Returns the height of the steps, or `None` if there were none.
    pub fn deterrace(&mut self) -> Option<f32> {
        let step = self.level_step()?;
        let (stepped, (low, high)) = (&self.0, self.extremes());
        let steps_per_sample = grid::from_fn(self.width(), self.height(), |x, y| {
            let (east, north) = grid::gradient(stepped, x, y);
            length(east, north) / step
        });
        // Each place takes the narrowest blur that spans its treads. A wider one would flatten its curves.
        let mut smooth = grid::blur(stepped, 12.0);
        for sigma in [7.0, 4.0, 2.4, 1.4, 0.8] {
            let (blurred, density) =
                (grid::blur(stepped, sigma), grid::blur(&steps_per_sample, 1.5 * sigma));
            grid::update(&mut smooth, |x, y, wider| {
                lerp(wider, blurred[[y, x]], smoothstep(0.35, 0.7, sigma * density[[y, x]]))
            });
        }
        // A second pass removes the creases that clamping leaves.
        for sigma in [0.0, 0.7] {
            smooth = grid::blur(&smooth, sigma);
            grid::combine(&mut smooth, stepped, |smooth, level| {
                smooth.clamp(level - step / 2.0, level + step / 2.0).clamp(low, high)
            });
        }
        self.0 = smooth;
        Some(step)
    }

    /// Each spike or pit as (x, y, the height that its neighbours suggest).
    pub(crate) fn spikes(&self) -> Vec<(usize, usize, f32)> {
        let in_row =
            |y| (0..self.width()).filter_map(move |x| Some((x, y, spike_at(&self.0, x, y)?)));
        (0..self.height()).into_par_iter().flat_map_iter(in_row).collect()
    }

    /// Levels spikes and pits of one or two samples with the ground around them. Returns how many.
    pub fn despike(&mut self) -> usize {
        let mut total = 0;
        // Removing a tall spike can reveal a lower one beside it.
        for _ in 0..16 {
            let spikes = self.spikes();
            if spikes.is_empty() {
                break;
            }
            total += spikes.len();
            spikes.into_iter().for_each(|(x, y, height)| self.0[[y, x]] = height);
        }
        total
    }
}

fn spike_at(heights: &Grid, x: usize, y: usize) -> Option<f32> {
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
