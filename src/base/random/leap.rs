//! The first draws of a PCG stream, all at once.
//!
//! The nth state is the first times the multiplier to the nth power, so no draw has to wait for another. In 32-bit
//! digits, vector instructions can work out those products, about twice as fast as the stream steps through them.

pub(super) const DRAWS: usize = 16;

/// `Pcg64Mcg`'s own.
const MULTIPLIER: u128 = 0x2360_ED05_1FC6_5DA4_4385_DF64_9FCC_F645;
const DIGIT: u64 = u32::MAX as u64;

/// Four digits, from the lowest, of one number for each draw.
type Digits = [[u64; DRAWS]; 4];

static POWERS: Digits = powers_times(1);
/// For a digit that is in both the second place and the third.
static MIDDLE_POWERS: Digits = powers_times(1 << 32 | 1 << 64);

const fn powers_times(mut value: u128) -> Digits {
    let (mut digits, mut at) = ([[0; DRAWS]; 4], 0);
    while at < 4 * DRAWS {
        let (draw, place) = (at / 4, at % 4);
        if place == 0 {
            value = value.wrapping_mul(MULTIPLIER);
        }
        digits[place][draw] = (value >> (32 * place)) as u64 & DIGIT;
        at += 1;
    }
    digits
}

/// What [`super::seeds::stream`] gives first.
#[inline(always)]
pub(super) fn first_draws(seed: u64, draws: &mut [u64; DRAWS]) {
    // The digits of its state are `first`, `middle` twice, and `last`.
    let (first, middle, last) = (seed >> 32 | 1, seed & DIGIT, seed >> 32);
    for (at, draw) in draws.iter_mut().enumerate() {
        let by_first = |place: usize| first * (POWERS[place][at] & DIGIT);
        let by_middle = |place: usize| middle * (MIDDLE_POWERS[place][at] & DIGIT);
        // The second place is summed in two steps, so that neither overflows.
        let part = by_first(1) + (by_first(0) >> 32);
        let second = by_middle(1) + (part & DIGIT);
        let third = (by_first(2) + (part >> 32)).wrapping_add(by_middle(2) + (second >> 32));
        let fourth =
            by_first(3).wrapping_add(by_middle(3)).wrapping_add(last * (POWERS[0][at] & DIGIT));
        let (low, high) = (second << 32 | by_first(0) & DIGIT, third.wrapping_add(fourth << 32));
        *draw = (high ^ low).rotate_right((high >> 58) as u32);
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::base::random::seeds::{mix, stream};

    #[test]
    fn the_draws_are_those_of_the_stream() {
        let corners = [0, 1, DIGIT, DIGIT + 1, !DIGIT, u64::MAX - 1, u64::MAX];
        for seed in corners.into_iter().chain((0..10_000).map(|salt| mix(7, salt))) {
            let (mut draws, mut stream) = ([0; DRAWS], stream(seed));
            first_draws(seed, &mut draws);
            assert_eq!(draws, [(); DRAWS].map(|()| stream.next_u64()), "seed {seed}");
        }
    }
}
