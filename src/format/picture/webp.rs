//! WebP, in which map services send their elevation tiles.

use image::metadata::Orientation;
use image_webp::WebPDecoder;

use super::{Pixels, check_claim};
use crate::{
    Result,
    format::{Format, Input, ReadOptions, TerrainFile, damaged, ends_too_soon},
    heightmap::check_size,
};

/// A lossless tile of one colour takes some 40 bytes, whatever its size. Up to this side that is believed.
const LARGEST_TILE: u32 = 2048;
const LARGEST_METADATA: usize = 1 << 20;

pub(in crate::format) fn read(input: &mut Input, options: &ReadOptions) -> Result<TerrainFile> {
    let failed = |error: image_webp::DecodingError| damaged(Format::WebP, &error);
    let mut start = [0; 8];
    input.bytes.read_exact(&mut start)?;
    if start.starts_with(b"RIFF")
        && u64::from(u32::from_le_bytes([start[4], start[5], start[6], start[7]])) + 8
            > input.length
    {
        return Err(ends_too_soon(Format::WebP));
    }
    input.bytes.rewind()?;
    let mut decoder = WebPDecoder::new(&mut *input.bytes).map_err(failed)?;
    decoder.set_memory_limit(LARGEST_METADATA);
    let (width, height) = decoder.dimensions();
    let size = (width as usize, height as usize);
    if width.max(height) > LARGEST_TILE {
        check_claim(Format::WebP, (width, height), input.length)?;
    }
    check_size(size.0, size.1)?;
    let exif = decoder.exif_metadata().ok().flatten().unwrap_or_default();
    let turn = Orientation::from_exif_chunk(exif.strip_prefix(b"Exif\0\0").unwrap_or(&exif));
    let channels = if decoder.has_alpha() { 4 } else { 3 };
    let mut values = vec![0; size.0 * size.1 * channels];
    decoder.read_image(&mut values).map_err(failed)?;
    Pixels { values: &values, channels, size, white: 255.0, turn, is_lossy: decoder.is_lossy() }
        .into_terrain(Format::WebP, None, options)
}
