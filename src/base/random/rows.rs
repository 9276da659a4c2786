//! A random number for every sample of an endless grid.

use multiversion::target::target_cfg_f;
use rand::Rng;

use super::{
    leap::{self, DRAWS},
    seeds::{mix, stream},
};
use crate::base::math::vectorised;

/// Samples that share one PCG stream. Each draw gives four.
const RUN: isize = 4 * DRAWS as isize;
/// Runs start this far west of round columns, so that a tile's halo does not need a run of its own.
const RUN_LEAD: isize = 8;

/// Random 16-bit numbers that depend only on a seed and their position, whatever the order of work.
pub(crate) struct RowNoise {
    seed: u64,
    runs: Vec<[u64; DRAWS]>,
}

impl RowNoise {
    pub(crate) fn new(seed: u64) -> Self {
        Self { seed, runs: Vec::new() }
    }

    /// The numbers of `count` samples of row `y`, from column `x`.
    #[inline(always)]
    pub(crate) fn row(&mut self, x: isize, y: isize, count: usize) -> &[i16] {
        let first_run = (x + RUN_LEAD).div_euclid(RUN);
        let skipped = (x + RUN_LEAD).rem_euclid(RUN) as usize;
        self.runs.resize((skipped + count).div_ceil(RUN as usize), [0; DRAWS]);
        draw_runs(mix(self.seed, y as u64), first_run, &mut self.runs);
        &bytemuck::cast_slice(&self.runs)[skipped..skipped + count]
    }
}

vectorised! {
    fn draw_runs(row_seed: u64, first_run: isize, runs: &mut [[u64; DRAWS]]) {
        for (run, draws) in (first_run..).zip(&mut *runs) {
            let seed = mix(row_seed, run as u64);
            if target_cfg_f!(target_feature = "avx2") {
                leap::first_draws(seed, draws);
            } else {
                let mut stream = stream(seed);
                draws.fill_with(|| stream.next_u64());
            }
        }
        if cfg!(target_endian = "big") {
            // A draw's lowest number comes first.
            bytemuck::cast_slice_mut::<_, [i16; 4]>(runs).iter_mut().for_each(|numbers| numbers.reverse());
        }
    }
}

/// Spreads a random number evenly, and symmetrically about zero, within `bound`.
#[inline(always)]
pub(crate) fn offset(number: i16, bound: f32) -> f32 {
    (f32::from(number) + 0.5) * (bound / 32768.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_depends_only_on_its_position() {
        let whole = RowNoise::new(5).row(-100, -3, 400).to_vec();
        for start in [0, 1, 27, 92, 157] {
            assert_eq!(
                RowNoise::new(5).row(start as isize - 100, -3, 99),
                &whole[start..start + 99]
            );
        }
    }

    #[test]
    fn offsets_are_uniform_and_symmetric() {
        assert_eq!(offset(i16::MIN, 3.0), -offset(i16::MAX, 3.0));
        let mut tenths = [0; 10];
        let mut noise = RowNoise::new(0);
        for y in 0..400 {
            for &number in noise.row(0, y, 250) {
                tenths[(offset(number, 5.0) + 5.0) as usize] += 1;
            }
        }
        // Four standard deviations of a binomial count.
        assert!(tenths.iter().all(|count| (9620..10380).contains(count)), "{tenths:?}");
    }
}
