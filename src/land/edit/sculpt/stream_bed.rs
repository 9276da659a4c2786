//! The ground under a stream and beside it.

use super::{
    laid::Stream,
    tiles::{Place, SAMPLES, Segment, Track, Values},
};
use crate::base::math::{length, lerp, soft_min};

/// Metres of bank beside the water that stand above it, even on a hillside. Later strokes leave them alone.
pub(super) const BANK_TOP: f32 = 1.8;
/// The rise of the first metre of that.
const LIP: f32 = 0.42;
/// Further out, the rise or fall for each metre, and for each metre squared.
const BANK: (f32, f32) = (0.6, 0.06);
/// Ground that is less than these metres above the sea gets no bank.
const AWASH: f32 = 0.2;
/// Metres within which those banks have met any ground.
const REACH: f32 = 24.0;

pub(super) struct Bed<'a> {
    pub(super) stream: &'a Stream,
    pub(super) track: &'a Track,
    pub(super) depth: f32,
    pub(super) sea: f32,
}

impl Bed<'_> {
    /// Metres from each sample to the water's edge, below zero in the water.
    pub(super) fn outside(&self, place: Place) -> Values {
        self.limits(place)[0]
    }

    /// For each sample: that distance, the height of the bed, and the lowest and highest that a bank may be.
    fn limits(&self, place: Place) -> [Values; 4] {
        let Stream { course, levels, halves } = self.stream;
        let [mut outside, mut bed, mut floor, mut ceiling] =
            [f32::MAX, 0.0, f32::MIN, f32::MAX].map(|value| [value; SAMPLES]);
        let mut nearest = [f32::MAX; SAMPLES];
        for at in self.track.segments_near(place, REACH, 2.0) {
            let segment = Segment::new(course, at, place);
            // Under a fall the samples must lie deeper, to stay behind its face.
            let depth = self.depth
                + 0.5
                    * (levels[at.saturating_sub(1)] - levels[(at + 2).min(levels.len() - 1)])
                        .min(2.0);
            let steepening = LIP * depth / self.depth;
            for index in 0..SAMPLES {
                let ([east, north], share) = segment.seen_from(index);
                let (metres, share) = (length(east, north), share.clamp(0.0, 1.0));
                let (level, half) = (
                    lerp(levels[at], levels[at + 1], share),
                    lerp(halves[at], halves[at + 1], share),
                );
                let out = (metres - half).max(0.0);
                let rise = |from: f32| (out - from).max(0.0) * (BANK.0 + BANK.1 * (out - from));
                ceiling[index] = ceiling[index].min(level + LIP * out.min(1.0) + rise(1.0));
                floor[index] = floor[index].max(level + LIP * out.min(1.0) - 1.5 * rise(BANK_TOP));
                // It leaves the waterline at the bank's own slope, or the samples would show there as teeth.
                let (is_nearer, shallow) = (
                    metres < nearest[index],
                    (1.0 - (half - metres) * steepening / (2.0 * depth)).max(0.0),
                );
                bed[index] =
                    if is_nearer { level - depth * (1.0 - shallow * shallow) } else { bed[index] };
                outside[index] = if is_nearer { metres - half } else { outside[index] };
                nearest[index] = nearest[index].min(metres);
            }
        }
        [outside, bed, floor, ceiling]
    }

    pub(super) fn shape(&self, place: Place, ground: &Values) -> Values {
        let [outside, bed, floor, ceiling] = self.limits(place);
        std::array::from_fn(|index| {
            let (ground, rounding) =
                (ground[index], (0.3 * (outside[index] - 1.0)).clamp(1e-6, 1.0));
            // At the mouth, banks would run out into the sea, and close it.
            let floor = if ground < self.sea + AWASH && floor[index] < self.sea + 1.0 {
                f32::MIN
            } else {
                floor[index]
            };
            match outside[index] {
                ..=0.0 => ground.min(bed[index]),
                _ if ground <= ceiling[index] - rounding => ground.max(floor),
                _ => soft_min(ground, ceiling[index], rounding).max(floor),
            }
        })
    }
}
