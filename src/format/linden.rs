//! Linden RAW: 13 bytes a sample, north row first. The height is `byte0 * byte1 / 128`.

use std::{io::Write, sync::LazyLock};

use super::{
    Format, RawMultiplier, TerrainFile, WriteOptions, Written,
    samples::{self, FirstRow},
};
use crate::{Error, Heightmap, Result, base::note::Cure};

pub(super) const CHANNELS: usize = 13;
const WATER_CHANNEL: usize = 2;
const BAKED_CHANNEL: usize = 11;
const TOP_PRODUCT: usize = 255 * 255;
/// The greatest height that a pair of bytes can hold.
pub(crate) const RAW_TOP: f32 = TOP_PRODUCT as f32 / 128.0;

/// The eleven channels of a Linden RAW file besides the height: water, parcels, flags and the baked terrain.
#[derive(Debug, Clone)]
pub struct RawChannels {
    size: (usize, usize),
    bytes: Vec<u8>,
}

pub(super) fn height(record: &[u8]) -> f32 {
    f32::from(record[0]) * f32::from(record[1]) / 128.0
}

pub(super) fn decode(bytes: &[u8], size: (usize, usize), missing: usize) -> Result<TerrainFile> {
    let mut file = TerrainFile::new(
        Format::LindenRaw,
        samples::decode(bytes, CHANNELS, size, FirstRow::North, height),
        missing,
    )?;
    // Some tools leave the channel empty, which says nothing about the water.
    file.water = Some(f32::from(bytes[WATER_CHANNEL])).filter(|water| *water > 0.0);
    file.raw_channels = Some(RawChannels { size, bytes: bytes.to_vec() });
    Ok(file)
}

/// Puts each sample's bytes together, from a file that holds one whole channel after another.
pub(super) fn interleave(bytes: &mut [u8]) {
    let (planes, count) = (bytes.to_vec(), bytes.len() / CHANNELS);
    for (index, record) in bytes.chunks_exact_mut(CHANNELS).enumerate() {
        record
            .iter_mut()
            .enumerate()
            .for_each(|(channel, byte)| *byte = planes[channel * count + index]);
    }
}

/// The nearest pair for each 1/256 m. Products are whole numbers, so the choice can only change at those steps.
static NEAREST_PAIRS: LazyLock<Vec<[u8; 2]>> = LazyLock::new(|| {
    let mut exact = vec![None; TOP_PRODUCT + 1];
    // Small multipliers come last and win, which keeps the first channel close to a picture of the land.
    for (multiplier, value) in
        (1..=255u8).rev().flat_map(|multiplier| (0..=255u8).map(move |value| (multiplier, value)))
    {
        exact[usize::from(value) * usize::from(multiplier)] = Some([value, multiplier]);
    }
    let products: Vec<(usize, [u8; 2])> = exact
        .into_iter()
        .enumerate()
        .filter_map(|(product, pair)| Some((product, pair?)))
        .collect();
    let mut table = Vec::with_capacity(2 * TOP_PRODUCT + 1);
    for neighbours in products.windows(2) {
        table.resize(neighbours[0].0 + neighbours[1].0, neighbours[0].1);
    }
    table.resize(2 * TOP_PRODUCT + 1, [255, 255]);
    table
});

pub(super) fn write(
    terrain: &Heightmap,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<Written> {
    let (low, high) = terrain.extremes();
    if (low < 0.0 && !options.raises_raw_floor) || high > RAW_TOP {
        return Err(Error::curable(
            Error::Mismatch,
            note!(
                "Linden RAW holds heights from 0 to 508 m, and this terrain runs from {low:.2} to {high:.2} m"
            ) + Cure::HeightsForRaw,
        ));
    }
    let water = options.water_level();
    if !(0.0..=255.0).contains(&water) {
        return Err(Error::curable(
            Error::Mismatch,
            note!("Linden RAW holds a water level from 0 to 255 m, not {water}")
                + Cure::WaterForRaw,
        ));
    }
    let mut notes = Vec::new();
    if low < 0.0 {
        notes.push(note!(
            "Some sea floor still lay as low as {low:.2} m, and was raised to 0 m in the RAW file."
        ));
    }
    if water.fract() != 0.0 {
        notes.push(note!(
            "RAW holds the water level in whole metres, so {water} became {}.",
            water.round()
        ));
    }
    let kept = options
        .raw_channels
        .as_ref()
        .filter(|kept| kept.size == (terrain.width(), terrain.height()));
    if options.raw_channels.is_some() && kept.is_none() {
        notes.push("The size has changed, so the RAW's other channels, which may hold parcels, were reset.".into());
    }
    let constant = (high * 128.0 / 255.0).ceil().clamp(1.0, 255.0);
    if options.raw_multiplier == RawMultiplier::Constant {
        notes.push(note!(
            "With one multiplier throughout, the RAW's heights move in steps of {:.2} m.",
            constant / 128.0
        ));
    }
    let (nearest, water) = (&*NEAREST_PAIRS, water.round() as u8);
    let has_new_water =
        options.water.is_some() && kept.is_none_or(|kept| kept.bytes[WATER_CHANNEL] != water);
    let first_kept = WATER_CHANNEL + usize::from(has_new_water);
    samples::encode(terrain, FirstRow::North, out, |index, height| {
        let height = height.max(0.0);
        let [value, multiplier] = match options.raw_multiplier {
            RawMultiplier::Nearest => nearest[(height * 256.0) as usize],
            RawMultiplier::Constant => [(height * 128.0 / constant + 0.5) as u8, constant as u8],
        };
        let mut record =
            [value, multiplier, water, 0, 0, 0, 0, 255, 255, 255, 255, value, multiplier];
        if let Some(old) = kept.and_then(|kept| kept.bytes.as_chunks::<CHANNELS>().0.get(index)) {
            // The viewer's Revert brings back the baked ground, so that follows wherever the ground has moved.
            let end =
                if self::height(old) == self::height(&record) { CHANNELS } else { BAKED_CHANNEL };
            record[first_kept..end].copy_from_slice(&old[first_kept..end]);
        }
        record
    })?;
    Ok(Written::new(notes, None))
}
