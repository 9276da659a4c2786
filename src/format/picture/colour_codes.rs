//! Elevation that map services pack into the three bytes of a colour.

use crate::format::Format;

/// Metres. Terrain-RGB is taken only for land, as any picture with no red would pass for deep sea.
const ON_LAND: std::ops::RangeInclusive<f32> = -500.0..=9000.0;
const ANYWHERE: std::ops::RangeInclusive<f32> = -11_100.0..=9000.0;
/// A drawing has fewer colours than this.
const LEAST_LEVELS: usize = 24;
/// Where red steps by one, green wraps round in at least this share of the places, however steep the ground.
const LEAST_CARRIED: f32 = 0.15;

type Colour = [u8; 3];

/// NaN for black, which both use for no data.
pub(super) fn metres(format: Format, [red, green, blue]: Colour) -> f32 {
    let code = f64::from(u32::from_be_bytes([0, red, green, blue]));
    match format {
        _ if code == 0.0 => f32::NAN,
        Format::TerrainRgb => ((code - 100_000.0) / 10.0) as f32,
        _ => (code / 256.0 - 32768.0) as f32,
    }
}

/// The code that a picture is in, by `pairs` of pixels that lie side by side.
pub(super) fn detect(pairs: &[[Colour; 2]]) -> Option<Format> {
    let known: Vec<_> = pairs.iter().filter(|pair| !pair.contains(&[0; 3])).collect();
    let most = |test: &dyn Fn(Colour) -> bool| {
        100 * known.iter().filter(|pair| test(pair[0])).count() > 99 * known.len()
    };
    // In an ordinary picture the three colours change together. In a number, a step in one byte comes with a wrap in the next.
    let steps: Vec<_> = known.iter().filter(|[a, b]| a[0] != b[0]).collect();
    let carried = steps.iter().filter(|[a, b]| {
        let change = |channel: usize| i32::from(a[channel]) - i32::from(b[channel]);
        change(0).abs() == 1 && (256 * change(0) + change(1)).abs() < 128
    });
    let carries = carried.count() as f32 >= LEAST_CARRIED * steps.len() as f32;
    let mut levels: Vec<Colour> = known.iter().map(|pair| pair[0]).collect();
    levels.sort_unstable();
    levels.dedup();
    // With no step at all, red must be the same everywhere.
    let is_coded = carries
        && (!steps.is_empty()
            || levels.first().map(|first| first[0]) == levels.last().map(|last| last[0]));
    let is_all_sea = |format| {
        levels.iter().any(|&level| metres(format, level) == 0.0)
            && most(&|colour| metres(format, colour).abs() < 5.0)
    };
    let fits = |&format: &Format| {
        let range =
            if format == Format::TerrainRgb && steps.is_empty() { ON_LAND } else { ANYWHERE };
        let is_ground = is_coded
            && levels.len() >= LEAST_LEVELS
            && most(&|colour| range.contains(&metres(format, colour)));
        is_ground || format == Format::TerrainRgb && is_all_sea(format)
    };
    [Format::TerrainRgb, Format::Terrarium].into_iter().find(fits)
}
