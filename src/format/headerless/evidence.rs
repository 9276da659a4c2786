//! What the values of a headerless file reveal. Ground is smooth, so the right reading is the smoothest.

use super::Samples;
use crate::{Error, MAX_SIDE, Result, base::random::mix, format::ByteOrder, opensim::REGION_UNIT};

const PROBES: u64 = 4096;

/// Scattered positions below `count`. A regular stride could fall in step with the rows.
fn probes(count: usize) -> impl Iterator<Item = usize> {
    (0..if count == 0 { 0 } else { PROBES })
        .map(move |probe| (mix(0, probe) % count as u64) as usize)
}

/// The mean difference between values that lie `lag` apart.
fn roughness(count: usize, lag: usize, value: &impl Fn(usize) -> f32) -> f64 {
    let steps = probes(count.saturating_sub(lag))
        .map(|index| f64::from(value(index) - value(index + lag)).abs());
    // Holes and wild values must not drown out the ground.
    steps.filter(|step| *step < 1e5).sum::<f64>() / PROBES as f64
}

/// The share of samples that are believable heights when read as floats.
fn believable_floats(bytes: &[u8], order: ByteOrder) -> f32 {
    let values = probes(bytes.len() / 4).map(|index| Samples::Float.value(bytes, order, index));
    let known: Vec<f32> = values.filter(|value| value.is_finite() && value.abs() < 3e38).collect();
    let believable =
        known.iter().filter(|value| **value == 0.0 || (1e-7..1e5).contains(&value.abs()));
    if known.is_empty() { 1.0 } else { believable.count() as f32 / known.len() as f32 }
}

/// Whether `bytes` are exactly so many samples of this `kind`, or with no `size`, a square of them.
fn has_the_length_of(kind: Samples, bytes: &[u8], size: Option<(usize, usize)>) -> bool {
    let square = (bytes.len() / kind.bytes()).isqrt().pow(2);
    size.map_or(square, |(width, height)| width * height) * kind.bytes() == bytes.len()
}

/// The kinds in which a byte is like the very next one, or like the third. In all others it is unlike them.
pub(super) fn eight_bit_kind(bytes: &[u8], size: Option<(usize, usize)>) -> Option<Samples> {
    /// The mean step from byte to byte is larger than this in noise, and in the low bytes of wider numbers.
    const ROUGHEST: f64 = 24.0;
    let fits = |kind| has_the_length_of(kind, bytes, size);
    let apart = |lag| roughness(bytes.len(), lag, &|index| bytes[index].into());
    let repeats = |times: usize| {
        bytes.len().is_multiple_of(times)
            && bytes.chunks_exact(times).all(|run| run.iter().all(|byte| *byte == run[0]))
    };
    let [next, second, third, fourth, record] = [1, 2, 3, 4, 13].map(apart);
    let plane = bytes.len() / 13;
    let is_level = |index: usize| {
        bytes[index * plane..][..plane].iter().all(|byte| *byte == bytes[index * plane])
    };
    // The third channel is the water, which is one level throughout.
    let has_planes = bytes.len().is_multiple_of(13)
        && plane > 0
        && (fits(Samples::Linden) && is_level(2)
            || (2..11).filter(|&index| is_level(index)).count() > 4);
    if has_planes && next <= 1.15 * record + 0.02 && apart(plane) > next {
        return Some(Samples::Planar);
    }
    if bytes.iter().all(|byte| *byte == bytes[0])
        || size.is_some() && !fits(Samples::Grey) && !fits(Samples::Rgb)
    {
        return None;
    }
    let is_rgb = repeats(3) && !fits(Samples::Grey)
        || fits(Samples::Rgb) && third < 0.7 * next.min(second).min(fourth);
    // Shades that were widened to 16 bits have each byte twice.
    let is_grey = next < ROUGHEST
        && next <= 1.05 * second
        && next <= 1.05 * fourth
        && (fits(Samples::Grey) || !repeats(2) && !fits(Samples::Whole));
    if is_rgb {
        Some(Samples::Rgb)
    } else {
        (is_grey && !fits(Samples::Linden) && !(repeats(2) && fits(Samples::Whole)))
            .then_some(Samples::Grey)
    }
}

/// What any other `.raw` holds.
pub(super) fn kind(bytes: &[u8], size: Option<(usize, usize)>) -> Samples {
    let fits = |kind| has_the_length_of(kind, bytes, size);
    let byte_roughness = |lag| roughness(bytes.len(), lag, &|index| bytes[index].into());
    if fits(Samples::Linden)
        || byte_roughness(Samples::Linden.bytes()) < 0.5 * byte_roughness(2).min(byte_roughness(4))
    {
        return Samples::Linden;
    }
    // The two halves of a float are unlike, so as 16-bit samples they zigzag.
    let word_roughness = |order, lag| {
        roughness(bytes.len() / 2, lag, &|index| Samples::Whole.value(bytes, order, index))
    };
    let orders = [ByteOrder::Little, ByteOrder::Big];
    let zigzags =
        orders.into_iter().any(|order| word_roughness(order, 1) > 1.3 * word_roughness(order, 2));
    let is_level = word_roughness(ByteOrder::Little, 1) == 0.0;
    let believable = orders.into_iter().any(|order| believable_floats(bytes, order) > 0.9);
    let by_values = believable && (zigzags || (is_level && fits(Samples::Float)));
    let is_float = if size.is_some() && (fits(Samples::Float) || fits(Samples::Whole)) {
        fits(Samples::Float)
    } else {
        by_values
    };
    if is_float { Samples::Float } else { Samples::Whole }
}

pub(super) fn byte_order(bytes: &[u8], kind: Samples) -> Result<ByteOrder> {
    match kind {
        Samples::Linden | Samples::Planar | Samples::Grey | Samples::Rgb => Ok(ByteOrder::Little),
        Samples::Float => float_order(bytes),
        Samples::Whole => whole_order(bytes),
    }
}

fn float_order(bytes: &[u8]) -> Result<ByteOrder> {
    let (little, big) =
        (believable_floats(bytes, ByteOrder::Little), believable_floats(bytes, ByteOrder::Big));
    if little.max(big) < 0.6 {
        return Err(Error::curable(
            Error::Unreadable,
            note!("read as 32-bit floats, these values are no heights in metres")
                + by_flag!(
                    ". If they are another kind, add --in-format r16 or --in-format linden-raw; if they are right, add --byte-order little"
                ),
        ));
    }
    // The format is little-endian, so that wins a tie.
    Ok(if big > little && big > 0.99 { ByteOrder::Big } else { ByteOrder::Little })
}

fn whole_order(bytes: &[u8]) -> Result<ByteOrder> {
    if bytes.as_chunks::<2>().0.iter().all(|[first, second]| first == second) {
        return Ok(ByteOrder::Little);
    }
    let count = bytes.len() / 2;
    let [little, big] = [ByteOrder::Little, ByteOrder::Big].map(|order| {
        let value = |index| Samples::Whole.value(bytes, order, index);
        // Against the whole relief, since swapping bytes also changes the scale.
        roughness(count, 1, &value)
            / roughness(count, count * 3 / 8 + count.isqrt() * 3 / 8, &value)
    });
    match () {
        () if little * 1.5 < big => Ok(ByteOrder::Little),
        () if big * 1.5 < little => Ok(ByteOrder::Big),
        () => Err(Error::curable(
            Error::Ambiguous,
            note!("these 16-bit values look alike in either byte order")
                + by_flag!(
                    ". Add --byte-order little (usual on Windows, and what simterra writes) or --byte-order big"
                ),
        )),
    }
}

/// The row length at which rows clearly continue each other. If the file could be `square`, only a
/// length that does far better than that one.
pub(super) fn row_length(
    count: usize,
    square: Option<usize>,
    value: &impl Fn(usize) -> f32,
) -> Option<usize> {
    let along = roughness(count, 1, value);
    if square.is_some_and(|side| roughness(count, side, value) <= 6.0 * along) {
        return None;
    }
    let is_usual =
        |width: usize| width % 256 <= 1 || width.is_power_of_two() || (width - 1).is_power_of_two();
    let widths = (32..=MAX_SIDE.min(count / 4))
        .filter(|&width| count.is_multiple_of(width) || (square.is_none() && is_usual(width)));
    let (across, width) = widths
        .map(|width| (roughness(count, width, value), width))
        .min_by(|a, b| a.0.total_cmp(&b.0))?;
    let beats_square = square.is_none_or(|side| {
        // Place by place, since a few odd rows of an otherwise level file can sway a mean.
        let step = |index: usize, lag: usize| (value(index) - value(index + lag)).abs();
        let uneven: Vec<usize> =
            probes(count - width.max(side)).filter(|&index| step(index, side) > 0.0).collect();
        let wins =
            uneven.iter().filter(|&&index| 2.0 * step(index, width) < step(index, side)).count();
        wins > (uneven.len() * 2 / 3).max(PROBES as usize / 16)
    });
    (across <= 3.0 * along && along > 0.0 && beats_square).then_some(width)
}

/// The width of a strip of regions, if a file that could be a square of this `side` is one. As a square, each
/// row would hold several of the strip's, and so would differ that many times as much from the next.
pub(super) fn strip_width(side: usize, value: &impl Fn(usize) -> f32) -> Option<usize> {
    let step = |index: usize, lag: usize| (value(index) - value(index + lag)).abs();
    let mut widths =
        (REGION_UNIT..side).step_by(REGION_UNIT).filter(|&width| side.is_multiple_of(width));
    widths.find(|&width| {
        let uneven = probes(side * side - side).filter(|&index| step(index, side) > 0.0);
        let shares: Vec<f32> = uneven
            .map(|index| step(index, width) / step(index, side) * (side / width) as f32)
            .collect();
        let fitting = shares.iter().filter(|share| (0.5..1.5).contains(*share)).count();
        fitting > (shares.len() * 2 / 3).max(PROBES as usize / 16)
    })
}
