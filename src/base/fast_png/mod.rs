//! Writing PNG on every core.
//!
//! The png crate's fast mode uses one core and one fixed Huffman code, which left 16-bit terrain up to
//! 1.28 times the size of GDAL's files. Here each band of rows is filtered and coded on its own.

mod deflate;

use std::io::{self, Write};

use rayon::prelude::*;
use zlib_rs::adler32::{adler32, adler32_combine};

use crate::base::math::vectorised;

/// Small enough for the L2 cache, and large enough to pay for its own code table.
const BAND_BYTES: usize = 1 << 18;
const PAETH_FILTER: u8 = 4;
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];

/// Writes a whole file: the header that `encoder` describes, and `pixels`, top row first.
pub(crate) fn write<W: Write>(
    encoder: png::Encoder<W>,
    pixels: &[u8],
    row_bytes: usize,
    pixel_bytes: usize,
) -> io::Result<()> {
    let (rows, band_rows) = (pixels.len() / row_bytes, BAND_BYTES.div_ceil(row_bytes));
    let blank = vec![0; row_bytes];
    let compress = |(filtered, scratch): &mut (Vec<u8>, Vec<u8>), first: usize| {
        filtered.resize(band_rows.min(rows - first) * (row_bytes + 1), 0);
        for (y, out) in (first..).zip(filtered.chunks_exact_mut(row_bytes + 1)) {
            let row = |y: usize| &pixels[y * row_bytes..][..row_bytes];
            out[0] = PAETH_FILTER;
            paeth(row(y), y.checked_sub(1).map_or(&blank, row), pixel_bytes, &mut out[1..]);
        }
        (deflate::block(filtered, scratch), adler32(1, filtered), filtered.len())
    };
    let bands: Vec<_> =
        (0..rows).into_par_iter().step_by(band_rows).map_init(Default::default, compress).collect();

    let mut writer = encoder.write_header()?;
    writer.write_chunk(png::chunk::IDAT, &ZLIB_HEADER)?;
    let mut checksum = 1;
    for (block, own_checksum, length) in bands {
        writer.write_chunk(png::chunk::IDAT, &block)?;
        checksum = adler32_combine(checksum, own_checksum, length as u64);
    }
    writer.write_chunk(
        png::chunk::IDAT,
        &[&deflate::LAST_BLOCK[..], &checksum.to_be_bytes()].concat(),
    )?;
    Ok(writer.finish()?)
}

vectorised! {
    /// Each byte less the neighbour (left, above or between them) that best predicts it.
    fn paeth(row: &[u8], above: &[u8], pixel_bytes: usize, out: &mut [u8]) {
        (0..pixel_bytes).for_each(|at| out[at] = row[at].wrapping_sub(above[at]));
        let count = row.len() - pixel_bytes;
        let (here, ups, out) = (&row[pixel_bytes..][..count], &above[pixel_bytes..][..count], &mut out[pixel_bytes..][..count]);
        let (lefts, corners) = (&row[..count], &above[..count]);
        for at in 0..count {
            let (left, up, corner) = (i16::from(lefts[at]), i16::from(ups[at]), i16::from(corners[at]));
            let (off_left, off_up, off_corner) = ((up - corner).abs(), (left - corner).abs(), (left + up - 2 * corner).abs());
            let other = if off_up <= off_corner { up } else { corner };
            out[at] = here[at].wrapping_sub(if off_left <= off_up.min(off_corner) { left } else { other } as u8);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::base::random::mix;

    proptest! {
        #![proptest_config(crate::testing::cases(48))]

        /// Runs of every length, between stretches of noise that range from even to very skewed.
        #[test]
        fn the_png_crate_reads_back_every_byte(seed: u64, width in 1..900u32, height in 1..300u32, run in 1..3000u64, skew in 0..24u64) {
            let byte = |at: u64| if mix(seed, at / run).is_multiple_of(2) { 7 } else { (mix(seed, at) as u8) >> (mix(!seed, at) % (skew + 1)).min(7) };
            let pixels: Vec<u8> = (0..u64::from(3 * width * height)).map(byte).collect();
            let mut file = Vec::new();
            let mut encoder = png::Encoder::new(&mut file, width, height);
            encoder.set_color(png::ColorType::Rgb);
            super::write(encoder, &pixels, 3 * width as usize, 3).unwrap();

            let mut options = png::DecodeOptions::default();
            options.set_ignore_adler32(false);
            let mut reader = png::Decoder::new_with_options(std::io::Cursor::new(file), options).read_info().unwrap();
            let mut decoded = vec![0; pixels.len()];
            reader.next_frame(&mut decoded).unwrap();
            prop_assert!(decoded == pixels && reader.finish().is_ok());
        }
    }
}
