//! Seeds from seeds, and the stream that each begins.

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
pub(super) fn stream(seed: u64) -> Pcg64Mcg {
    Pcg64Mcg::new(u128::from(seed) << 64 | u128::from(seed.rotate_left(32)))
}
