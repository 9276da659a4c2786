//! Finding and smoothing stair-steps.

use rayon::prelude::*;

use super::Heightmap;
use crate::base::{
    grid,
    math::{length, lerp, smoothstep},
};

/// Lower steps than this are lost in the ground texture.
const VISIBLE_STEP: f32 = 0.2;
/// With fewer levels the terrain is a few platforms, built on purpose.
const FEWEST_LEVELS: usize = 5;
/// Whole metres over the tallest mountain. Smooth ground passes this within a few rows.
const MOST_LEVELS: usize = 9000;
/// Samples. Fewer at one level are a tread like any other.
const SMALLEST_SEA: usize = 16;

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

    /// Whether it has a sea that is stored as a level floor at this height, as most surveys store theirs.
    pub(crate) fn has_a_level_sea(&self, level: f32) -> bool {
        let count = |y: usize| {
            let (row, above) = (grid::row(&self.0, y as isize), grid::row(&self.0, y as isize + 1));
            // These sums use vector instructions, and spare most rows the slower search.
            let tally = |(at, below): (u32, u32), &height: &f32| {
                (at + u32::from(height == level), below + u32::from(height < level))
            };
            let (at_the_level, deeper) = row.iter().fold((0, 0), tally);
            let squares = row.windows(2).zip(above.windows(2)).take_while(|_| at_the_level > 0);
            let flat = squares.filter(|(a, b)| [a[0], a[1], b[0], b[1]] == [level; 4]).count();
            (flat, deeper as usize)
        };
        let (flat, deeper) = (0..self.height())
            .into_par_iter()
            .map(count)
            .reduce(|| (0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
        flat >= SMALLEST_SEA.max(deeper) && self.extremes().1 > level
    }

    /// [`Self::deterrace`], but all that lies at or below the level of the `sea` stays, and the rest stays above it.
    pub(crate) fn deterrace_above(&mut self, sea: f32) -> Option<f32> {
        let stepped = self.0.clone();
        let step = self.deterrace()?;
        grid::combine(&mut self.0, &stepped, |smooth, old| {
            if old <= sea { old } else { smooth.max(sea + 0.5 * (old - sea).min(step)) }
        });
        Some(step)
    }
}
