//! Decoded pixels as heights.

use image::metadata::Orientation;

use super::{
    colour_codes,
    drawing::{self, Colour, Seeing},
};
use crate::{
    Choice, Error, Flip, Result, Span,
    base::{
        grid::{self, Grid},
        random::mix,
    },
    format::{
        Format, ReadOptions, Rules, TerrainFile,
        samples::{self, FirstRow},
    },
};

/// The pixels that are looked at, to tell what a picture is.
const PROBES: u64 = 16_384;

/// Top row first: grey or red, green and blue, then perhaps alpha.
pub(in crate::format) struct Pixels<'a, T> {
    pub(in crate::format) values: &'a [T],
    pub(in crate::format) channels: usize,
    pub(in crate::format) size: (usize, usize),
    pub(in crate::format) white: f32,
    /// How a viewer turns it.
    pub(in crate::format) turn: Option<Orientation>,
    pub(in crate::format) is_lossy: bool,
}

impl<T: Copy + Sync + Into<f32>> Pixels<'_, T> {
    fn colour(&self, pixel: &[T]) -> Colour {
        let share =
            |channel: usize| pixel.get(channel).map_or(1.0, |&shade| shade.into() / self.white);
        if self.channels >= 3 { [0, 1, 2, 3].map(share) } else { [0, 0, 0, 1].map(share) }
    }

    /// Black if it is clear.
    fn bytes(&self, pixel: &[T]) -> [u8; 3] {
        let [red, green, blue, alpha] = self.colour(pixel).map(|share| (255.0 * share + 0.5) as u8);
        if alpha == 0 { [0; 3] } else { [red, green, blue] }
    }

    /// Scattered pixels, each with the one to its right.
    fn probes(&self) -> impl Iterator<Item = [&[T]; 2]> {
        let (width, height) = self.size;
        (0..PROBES).map(move |probe| {
            let (x, y) = (mix(0, probe) as usize % width, mix(1, probe) as usize % height);
            [x, (x + 1).min(width - 1)]
                .map(|x| &self.values[(y * width + x) * self.channels..][..self.channels])
        })
    }

    fn grid(&self, value: impl Fn(&[T]) -> f32 + Sync) -> Grid {
        samples::decode(self.values, self.channels, self.size, FirstRow::North, value)
    }

    /// `recorded` is the span that the file gives for its shades.
    pub(in crate::format) fn into_terrain(
        self,
        format: Format,
        recorded: Option<Span>,
        options: &ReadOptions,
    ) -> Result<TerrainFile> {
        let mut file = match self.colour_code(options)? {
            Some(code) => self.unpacked(code, options)?,
            None => self.shaded(format, recorded, options)?,
        };
        let turn = self
            .turn
            .filter(|&turn| turn != Orientation::NoTransforms && options.rules > Rules::First);
        // OpenSim loads a PNG as it is stored.
        if let Some(turn) =
            turn.filter(|_| format != Format::Png || options.seeing != Seeing::Heights)
        {
            let (quarter_turns, is_mirrored) = match turn {
                Orientation::NoTransforms => (0, false),
                Orientation::Rotate90 => (1, false),
                Orientation::Rotate180 => (2, false),
                Orientation::Rotate270 => (3, false),
                Orientation::FlipHorizontal => (0, true),
                Orientation::Rotate90FlipH => (1, true),
                Orientation::FlipVertical => (2, true),
                Orientation::Rotate270FlipH => (3, true),
            };
            let turned = file.heightmap.rotated(quarter_turns);
            file.heightmap = if is_mirrored { turned.flipped(Flip::EastWest) } else { turned };
            file.typed_notes.push("Turned the picture the way that its camera recorded, as a picture viewer shows it.".into());
        }
        Ok(file)
    }

    fn colour_code(&self, options: &ReadOptions) -> Result<Option<Format>> {
        let is_fit = self.channels >= 3 && !self.is_lossy;
        match options.format {
            Some(code @ (Format::TerrainRgb | Format::Terrarium)) if is_fit => Ok(Some(code)),
            Some(code @ (Format::TerrainRgb | Format::Terrarium)) => {
                Err(Error::Unreadable(format!(
                    "{} needs exact colours, and this picture is {}. Download it again as a PNG",
                    code.summary(),
                    if self.is_lossy { "saved with loss" } else { "grey" }
                )))
            }
            None if is_fit
                && options.rules > Rules::First
                && !matches!(options.seeing, Seeing::Map | Seeing::Ink) =>
            {
                Ok(colour_codes::detect(
                    &self
                        .probes()
                        .map(|pair| pair.map(|pixel| self.bytes(pixel)))
                        .collect::<Vec<_>>(),
                ))
            }
            _ => Ok(None),
        }
    }

    fn unpacked(&self, code: Format, options: &ReadOptions) -> Result<TerrainFile> {
        let mut file = TerrainFile::new(
            code,
            self.grid(|pixel| colour_codes::metres(code, self.bytes(pixel))),
            0,
        )?;
        if options.format.is_none() {
            file.typed_notes.push(
                note!("Its colours hold heights, so read it as {}", code.summary())
                    + by_flag!("; --in-format png takes it as an ordinary picture."),
            );
        }
        Ok(file)
    }

    /// A pixel's brightness is the mean of its strongest and weakest colour.
    fn shaded(
        &self,
        format: Format,
        recorded: Option<Span>,
        options: &ReadOptions,
    ) -> Result<TerrainFile> {
        let span = options.range.or(recorded).unwrap_or(Span::OPENSIM);
        let (colours, mut notes) = (if self.channels >= 3 { 3 } else { 1 }, Vec::new());
        let seen: Vec<Colour> = self.probes().map(|[pixel, _]| self.colour(pixel)).collect();
        let mut is_an_outline = false;
        let heights = match options.seeing {
            Seeing::Map => self.grid(|pixel| span.at(drawing::map_shade(self.colour(pixel)))),
            Seeing::Ink => {
                let inkiness = drawing::inkiness(&seen);
                let mut land = self.grid(|pixel| inkiness(self.colour(pixel)));
                is_an_outline =
                    drawing::part_ink_from_paper(&mut land, options.rules == Rules::Third);
                if is_an_outline {
                    notes.push("The ink is an outline, so what it encloses is land too.".into());
                }
                grid::map(&land, |share| span.at(share))
            }
            Seeing::Heights | Seeing::Sketch => self.grid(|pixel| {
                let shades = pixel[..colours].iter().map(|&shade| shade.into());
                let brightness = (shades.clone().fold(0.0, f32::max)
                    + shades.fold(self.white, f32::min))
                    / (2.0 * self.white);
                let alpha = pixel.get(colours).filter(|_| options.seeing == Seeing::Sketch);
                span.at(alpha.map_or(brightness, |&alpha| brightness * alpha.into() / self.white))
            }),
        };
        let is_coloured =
            2 * seen.iter().filter(|&&colour| drawing::is_coloured(colour)).count() > seen.len();
        if is_coloured && options.seeing == Seeing::Heights && options.format.is_none() {
            let cure = if self.is_lossy {
                note!(" Elevation that was packed into colours does not survive this format.")
            } else {
                by_flag!(" If its colours hold packed elevation, add --in-format terrain-rgb or terrarium.").into()
            };
            notes.push(
                note!("The picture is in colour, and only its brightness was taken as height.")
                    + cure,
            );
        }
        let mut file = TerrainFile::new(format, heights, 0)?;
        file.typed_notes.extend(notes);
        file.origin.spanned = true;
        file.origin.is_an_outline = is_an_outline;
        file.origin.plain_picture = options.range.or(recorded).is_none();
        file.origin.drawing = drawing::detect(&seen);
        file.origin.is_see_through = self.channels.is_multiple_of(2)
            && self
                .values
                .iter()
                .skip(colours)
                .step_by(self.channels)
                .any(|&alpha| alpha.into() < self.white);
        Ok(file)
    }
}
