//! A finished picture, and its files.

use std::{
    io::{self, Write},
    path::Path,
};

use crate::{
    Error, MAX_SIDE, Result,
    base::{choice::choice, fast_png, grid},
};

choice! {
    /// A kind of picture file.
    PictureFormat {
        /// PNG
        Png = "png",
        /// JPEG, which is smaller
        Jpeg = "jpg",
    }
}

impl PictureFormat {
    /// The format that a file's extension names, in any letter case.
    pub fn for_output(path: &Path) -> Result<Self> {
        match crate::format::Format::of_path(path) {
            Some(crate::format::Format::Png) => Ok(Self::Png),
            Some(crate::format::Format::Jpeg) => Ok(Self::Jpeg),
            _ => Err(Error::Mismatch("this picture's name must end with .png or .jpg".into())
                .in_file(path)),
        }
    }
}

const JPEG_QUALITY: u8 = 85;

/// Grey or RGB pixels, top row first.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Picture {
    width: usize,
    channels: usize,
    pub(super) bytes: Vec<u8>,
}

impl Picture {
    /// A black picture. Refuses a size past the limit.
    pub(super) fn new(width: usize, height: usize, channels: usize) -> Result<Self> {
        if width.max(height) > MAX_SIDE {
            return Err(Error::TooLarge(format!(
                "the picture would be {width} x {height} pixels, and the limit is {MAX_SIDE} a side. Ask for a smaller one"
            )));
        }
        Ok(Self { width, channels, bytes: grid::zeroed(width * height * channels) })
    }

    /// Pixels from left to right.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Pixels from top to bottom.
    pub fn height(&self) -> usize {
        self.bytes.len() / (self.width * self.channels)
    }

    /// The red, green and blue of the pixel `x` from the left and `y` from the top.
    ///
    /// # Panics
    /// If that is outside the picture.
    pub fn pixel(&self, x: usize, y: usize) -> [u8; 3] {
        let pixel = &self.bytes[y * self.width * self.channels..][..self.width * self.channels]
            [x * self.channels..];
        [0, 1, 2].map(|channel| pixel[channel % self.channels])
    }

    /// What [`Self::pixel`] gives along a row.
    pub(super) fn pixels_in(&self, y: usize) -> impl Iterator<Item = [u8; 3]> {
        let row = &self.bytes[y * self.width * self.channels..][..self.width * self.channels];
        let channels = [0, 1, 2].map(|channel| channel % self.channels);
        row.chunks_exact(self.channels).map(move |pixel| channels.map(|channel| pixel[channel]))
    }

    /// Changes a pixel of an RGB picture. Places outside it are ignored.
    pub(super) fn paint(&mut self, x: usize, y: usize, change: impl Fn([u8; 3]) -> [u8; 3]) {
        if x < self.width && y < self.height() {
            let pixel = &mut self.bytes.as_chunks_mut::<3>().0[y * self.width + x];
            *pixel = change(*pixel);
        }
    }

    /// Writes the picture as a file.
    pub fn write(&self, format: PictureFormat, out: impl Write) -> Result<()> {
        let mut out = io::BufWriter::with_capacity(1 << 18, out);
        match format {
            PictureFormat::Png => fast_png::write(
                self.png_encoder(&mut out),
                &self.bytes,
                self.width * self.channels,
                self.channels,
            )?,
            PictureFormat::Jpeg => {
                let colour = if self.channels == 1 {
                    image::ExtendedColorType::L8
                } else {
                    image::ExtendedColorType::Rgb8
                };
                let mut encoder =
                    image::codecs::jpeg::JpegEncoder::new_with_quality(&mut out, JPEG_QUALITY);
                encoder
                    .encode(&self.bytes, self.width as u32, self.height() as u32, colour)
                    .map_err(io::Error::other)?;
            }
        }
        Ok(out.flush()?)
    }

    pub(super) fn png_encoder<W: Write>(&self, out: W) -> png::Encoder<'static, W> {
        let mut encoder = png::Encoder::new(out, self.width as u32, self.height() as u32);
        encoder.set_color(if self.channels == 1 {
            png::ColorType::Grayscale
        } else {
            png::ColorType::Rgb
        });
        encoder.set_compression(png::Compression::Fast);
        encoder
    }
}
