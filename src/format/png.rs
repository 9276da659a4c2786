//! PNG. Ours are grey, and record the heights of black and white in a text chunk.

use std::io::{self, Write};

use png::{BitDepth, ColorType, Transformations};

use super::{
    Format, Input, PngDepth, ReadOptions, TerrainFile, WriteOptions, Written, damaged,
    picture::{Pixels, check_claim},
    samples::{self, FirstRow, Steps},
};
use crate::{
    Heightmap, Result, Span,
    base::{fast_png, grid, note::Cure},
};

const SPAN_KEYWORD: &str = "simterra:range";

pub(super) fn read(input: &mut Input, options: &ReadOptions) -> Result<TerrainFile> {
    let failed = |error: png::DecodingError| damaged(Format::Png, &error);
    let mut decoder = png::Decoder::new(&mut *input.bytes);
    decoder.set_transformations(Transformations::EXPAND);
    let size =
        check_claim(Format::Png, decoder.read_header_info().map_err(failed)?.size(), input.length)?;
    let mut reader = decoder.read_info().map_err(failed)?;
    let mut bytes = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut bytes).map_err(failed)?;
    // Editors may move the text behind the pixels.
    reader.finish().map_err(failed)?;
    let texts = &reader.info().uncompressed_latin1_text;
    let recorded = texts
        .iter()
        .find(|chunk| chunk.keyword == SPAN_KEYWORD)
        .and_then(|chunk| chunk.text.parse().ok());
    let turn = reader
        .info()
        .exif_metadata
        .as_deref()
        .and_then(image::metadata::Orientation::from_exif_chunk);
    let channels = frame.color_type.samples();
    if frame.bit_depth == BitDepth::Sixteen {
        let values: Vec<u16> =
            bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect();
        return Pixels { values: &values, channels, size, white: 65535.0, turn, is_lossy: false }
            .into_terrain(Format::Png, recorded, options);
    }
    Pixels { values: &bytes, channels, size, white: 255.0, turn, is_lossy: false }.into_terrain(
        Format::Png,
        recorded,
        options,
    )
}

pub(super) fn write(
    terrain: &Heightmap,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<Written> {
    let (depth, top) = match options.png_depth {
        PngDepth::Sixteen => (BitDepth::Sixteen, u16::MAX),
        PngDepth::Eight => (BitDepth::Eight, u8::MAX.into()),
    };
    let steps = Steps::new(terrain, options.range, top)?;
    let pixel_bytes = depth as usize / 8;
    let mut pixels = grid::zeroed(terrain.heights().len() * pixel_bytes);
    match options.png_depth {
        PngDepth::Sixteen => {
            samples::encode(terrain, FirstRow::North, &mut &mut pixels[..], |_, height| {
                steps.of(height).to_be_bytes()
            })
        }
        PngDepth::Eight => {
            samples::encode(terrain, FirstRow::North, &mut &mut pixels[..], |_, height| {
                [steps.of(height) as u8]
            })
        }
    }?;
    let mut encoder = png::Encoder::new(out, terrain.width() as u32, terrain.height() as u32);
    encoder.set_color(ColorType::Grayscale);
    encoder.set_depth(depth);

    encoder.add_text_chunk(SPAN_KEYWORD.into(), steps.span.to_string()).map_err(io::Error::from)?;
    fast_png::write(encoder, &pixels, terrain.width() * pixel_bytes, pixel_bytes)?;

    let step = (steps.span.max() - steps.span.min()) / 255.0;
    let mut notes = vec![note!(
        "OpenSim reads PNG at 8 bits, here in steps of {step:.1} m. For smooth ground, load a .r32."
    )];
    let rescale = (steps.span != Span::OPENSIM).then_some(steps.extremes);
    if let Some((low, high)) = rescale {
        let spans =
            note!("The PNG spans {} m, but OpenSim loads it as {} m", steps.span, Span::OPENSIM);
        notes.push(spans + Cure::Rescale(low, high));
    }
    Ok(Written::new(notes, rescale))
}
