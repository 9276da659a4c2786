//! Seeded randomness. Only raw PCG output is used: `rand`'s distributions may change between versions.

use rand::Rng;
use rand_pcg::Pcg64Mcg;

/// A new seed that depends on `seed` and `salt` alone (SplitMix64's mixing function).
#[inline(always)]
pub(crate) fn mix(seed: u64, salt: u64) -> u64 {
    let mut bits = seed ^ salt.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}

/// The seed of one named use, so that no two uses share their numbers.
pub(crate) fn seed_for(seed: u64, purpose: &str) -> u64 {
    purpose.bytes().fold(seed, |seed, byte| mix(seed, byte.into()))
}

#[inline(always)]
fn stream(seed: u64) -> Pcg64Mcg {
    Pcg64Mcg::new(u128::from(seed) << 64 | u128::from(seed.rotate_left(32)))
}

/// A sequence of random choices.
pub(crate) struct Dice(Pcg64Mcg);

impl Dice {
    pub(crate) fn new(seed: u64, purpose: &str) -> Self {
        Self(stream(seed_for(seed, purpose)))
    }

    pub(crate) fn between(&mut self, low: f32, high: f32) -> f32 {
        // 24 bits are all that an f32 holds exactly.
        low + (high - low) * ((self.0.next_u64() >> 40) as f32 / (1 << 24) as f32)
    }

    pub(crate) fn below(&mut self, limit: usize) -> usize {
        (((self.0.next_u64() >> 32) * limit as u64) >> 32) as usize
    }

    pub(crate) fn angle(&mut self) -> f32 {
        self.between(0.0, std::f32::consts::TAU)
    }
}

/// Samples that share one PCG stream.
const RUN: isize = 64;
/// The 64-bit draws that make a run.
const DRAWS: usize = RUN as usize / 4;
/// Runs start this far west of round columns, so that a tile's halo does not need a run of its own.
const RUN_LEAD: isize = 8;

/// Random 16-bit numbers that depend only on a seed and their position, whatever the order of work.
pub(crate) struct RowNoise {
    seed: u64,
    draws: Vec<u64>,
}

impl RowNoise {
    pub(crate) fn new(seed: u64) -> Self {
        Self { seed, draws: Vec::new() }
    }

    /// The numbers of `count` samples of row `y`, from column `x`.
    #[inline(always)]
    pub(crate) fn row(&mut self, x: isize, y: isize, count: usize) -> &[i16] {
        let first_run = (x + RUN_LEAD).div_euclid(RUN);
        let skipped = (x + RUN_LEAD).rem_euclid(RUN) as usize;
        self.draws.resize((skipped + count).div_ceil(4), 0);
        let row_seed = mix(self.seed, y as u64);
        // Each draw waits for the one before, so two streams are drawn from in turn.
        let (pairs, rest) = self.draws.as_chunks_mut::<{ 2 * DRAWS }>();
        for (run, draws) in (first_run..).step_by(2).zip(&mut *pairs) {
            let (mut west, mut east) =
                (stream(mix(row_seed, run as u64)), stream(mix(row_seed, (run + 1) as u64)));
            for at in 0..DRAWS {
                (draws[at], draws[DRAWS + at]) = (west.next_u64().to_le(), east.next_u64().to_le());
            }
        }
        for (run, draws) in (first_run + 2 * pairs.len() as isize..).zip(rest.chunks_mut(DRAWS)) {
            let mut stream = stream(mix(row_seed, run as u64));
            draws.fill_with(|| stream.next_u64().to_le());
        }
        let numbers: &mut [i16] = bytemuck::cast_slice_mut(&mut self.draws);
        numbers.iter_mut().for_each(|number| *number = i16::from_le(*number));
        &numbers[skipped..skipped + count]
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
