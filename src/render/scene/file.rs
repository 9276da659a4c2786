//! Writing drawings as files.

use std::{
    io::{self, Write},
    path::Path,
};

use super::{drawing::Drawing, raster, svg};
use crate::{
    Error, Result,
    base::choice::choice,
    render::{Picture, PictureFormat},
};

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
