//! The list of shapes that every style makes.

use std::{
    io::{self, Write},
    path::Path,
};

use super::{raster, svg};
use crate::{
    Error, Result,
    choice::choice,
    render::{Colour, Picture, PictureFormat},
};

/// From the left, and down from the top.
pub(super) type Point = [f32; 2];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Paint {
    Fill(Colour),
    /// Fades from the first colour to the second, between two heights on the page.
    Fade([(f32, Colour); 2]),
    /// Open lines of this width.
    Pen(Colour, f32),
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Shape {
    pub(super) paths: Vec<Vec<Point>>,
    pub(super) paint: Paint,
}

/// A finished scene, as shapes from back to front.
#[derive(Debug, Clone, PartialEq)]
pub struct Drawing {
    /// The size when painted.
    pub(super) pixels: (usize, usize),
    /// The size in the shapes' own unit.
    pub(super) page: Point,
    pub(super) in_millimetres: bool,
    pub(super) shapes: Vec<Shape>,
}

choice! {
    /// A kind of file for a scene.
    SceneFormat {
        /// Shapes, which print at any size
        Svg = "svg",
        /// Pixels
        Png = "png",
        /// Pixels, in a smaller file that cannot be animated
        Jpeg = "jpg",
    }
}

impl SceneFormat {
    /// The format that a file's extension names, in any letter case.
    pub fn for_output(path: &Path) -> Result<Self> {
        match PictureFormat::for_output(path) {
            Ok(PictureFormat::Png) => Ok(Self::Png),
            Ok(PictureFormat::Jpeg) => Ok(Self::Jpeg),
            Err(_)
                if path
                    .extension()
                    .is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) =>
            {
                Ok(Self::Svg)
            }
            Err(_) => {
                Err(Error::Mismatch("a scene's name must end with .svg, .png or .jpg".into())
                    .in_file(path))
            }
        }
    }
}

impl Drawing {
    /// An empty page, measured in pixels.
    pub(super) fn new(pixels: (usize, usize)) -> Self {
        Self {
            pixels,
            page: [pixels.0 as f32, pixels.1 as f32],
            in_millimetres: false,
            shapes: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, paths: Vec<Vec<Point>>, paint: Paint) {
        if !paths.is_empty() {
            self.shapes.push(Shape { paths, paint });
        }
    }

    /// Fills everything under a line that crosses the page.
    pub(super) fn fill_below(&mut self, mut skyline: Vec<Point>, paint: Paint) {
        let [width, height] = self.page;
        // A little past the edges, so that no renderer leaves a pale seam along them.
        let (left, right, bottom) = (skyline[0][1], skyline[skyline.len() - 1][1], 1.5 * height);
        skyline.extend([[width + 2.0, right], [width + 2.0, bottom], [-2.0, bottom], [-2.0, left]]);
        self.add(vec![skyline], paint);
    }

    /// Fills the page from the height `top` down, fading between two colours.
    pub(super) fn wash(&mut self, top: f32, fade: [(f32, Colour); 2]) {
        self.fill_below(vec![[0.0, top], [self.page[0], top]], Paint::Fade(fade));
    }

    pub(super) fn disc(&mut self, [x, y]: Point, radius: f32, colour: Colour) {
        let rim =
            (0..96u8).map(|step| libm::sincosf(f32::from(step) * std::f32::consts::TAU / 96.0));
        self.add(
            vec![rim.map(|(sine, cosine)| [x + radius * cosine, y + radius * sine]).collect()],
            Paint::Fill(colour),
        );
    }

    /// Paints the shapes on white, with smooth edges.
    pub fn to_picture(&self) -> Result<Picture> {
        raster::paint(self)
    }

    /// Writes the scene as a file.
    pub fn write(&self, format: SceneFormat, out: impl Write) -> Result<()> {
        write_frames(std::slice::from_ref(self), 0.0, format, out)
    }
}

/// Writes one drawing as a still, or several as a loop that changes `every` so many seconds.
pub(super) fn write_frames(
    frames: &[Drawing],
    every: f32,
    format: SceneFormat,
    mut out: impl Write,
) -> Result<()> {
    match (format, frames) {
        (SceneFormat::Svg, _) => Ok(out.write_all(svg::document(frames, every).as_bytes())?),
        (SceneFormat::Png, [still]) => still.to_picture()?.write(PictureFormat::Png, out),
        (SceneFormat::Jpeg, [still]) => still.to_picture()?.write(PictureFormat::Jpeg, out),
        (SceneFormat::Jpeg, _) => {
            Err(Error::setting("frames", "needs a .svg or .png file: a JPEG cannot be animated"))
        }
        (SceneFormat::Png, _) => {
            let first = frames[0].to_picture()?;
            let mut encoder = first.png_encoder(out);
            encoder.set_animated(frames.len() as u32, 0).map_err(io::Error::from)?;
            encoder
                .set_frame_delay((every * 100.0).round() as u16, 100)
                .map_err(io::Error::from)?;
            let mut writer = encoder.write_header().map_err(io::Error::from)?;
            writer.write_image_data(&first.bytes).map_err(io::Error::from)?;
            for frame in &frames[1..] {
                writer.write_image_data(&frame.to_picture()?.bytes).map_err(io::Error::from)?;
            }
            Ok(writer.finish().map_err(io::Error::from)?)
        }
    }
}
