//! Pictures: what their pixels mean, and the BMP, GIF, JPEG and WebP readers.

mod colour_codes;
mod drawing;
mod pixels;
pub(super) mod webp;

use std::io::{BufRead, Read};

use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};

pub(crate) use drawing::Seeing;
pub(super) use pixels::Pixels;

use super::{Format, Input, ReadOptions, TerrainFile, damaged, ends_too_soon};
use crate::{Result, heightmap::check_size};

/// None of the formats packs more pixels into a byte. One-bit PNG comes nearest, at about 8,250.
const MOST_PIXELS_PER_BYTE: u64 = 10_000;

/// Refuses a header that claims more than the limit, or more than the file could hold.
pub(super) fn check_claim(
    format: Format,
    (width, height): (u32, u32),
    length: u64,
) -> Result<(usize, usize)> {
    check_size(width as usize, height as usize)?;
    if u64::from(width) * u64::from(height) > length * MOST_PIXELS_PER_BYTE {
        return Err(ends_too_soon(format));
    }
    Ok((width as usize, height as usize))
}

pub(super) fn read(
    input: &mut Input,
    format: Format,
    options: &ReadOptions,
) -> Result<TerrainFile> {
    let failed = |error: image::ImageError| damaged(format, &error);
    let codec = match format {
        Format::Bmp => ImageFormat::Bmp,
        Format::Gif => ImageFormat::Gif,
        _ => ImageFormat::Jpeg,
    };
    let is_whole = format != Format::Jpeg || jpeg_has_its_end(&mut *input.bytes)?;
    input.bytes.rewind()?;
    let mut reader = ImageReader::with_format(&mut *input.bytes, codec);
    let mut limits = image::Limits::no_limits();
    // A GIF's frame can claim more than its header does.
    limits.max_alloc =
        Some(4 * (input.length * MOST_PIXELS_PER_BYTE).min(crate::MAX_SIDE.pow(2) as u64));
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(failed)?;
    let size = check_claim(format, decoder.dimensions(), input.length)?;
    if !is_whole {
        return Err(ends_too_soon(format));
    }
    let turn = decoder.orientation().ok();
    // These three decode to 8 bits a channel.
    let image = DynamicImage::from_decoder(decoder).map_err(failed)?;
    Pixels {
        values: image.as_bytes(),
        channels: image.color().channel_count().into(),
        size,
        white: 255.0,
        turn,
        is_lossy: format == Format::Jpeg,
    }
    .into_terrain(format, None, options)
}

/// The decoder would paint a missing end grey. In a whole file, an end marker follows the last scan.
fn jpeg_has_its_end(bytes: impl BufRead) -> Result<bool> {
    let (mut previous, mut has_ended) = (0, false);
    for byte in Read::bytes(bytes) {
        let byte = byte?;
        match (previous, byte) {
            (0xFF, 0xDA) => has_ended = false,
            (0xFF, 0xD9) => has_ended = true,
            _ => {}
        }
        previous = byte;
    }
    Ok(has_ended)
}
