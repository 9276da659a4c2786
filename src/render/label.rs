//! Text on pictures, in a built-in font, so that no font need be installed.

use embedded_graphics::{
    mono_font::{
        MonoFont, MonoTextStyle, iso_8859_1, iso_8859_2, iso_8859_5, iso_8859_7, iso_8859_9,
    },
    pixelcolor::BinaryColor,
    prelude::*,
    text::{Baseline, Text},
};

use super::Picture;

pub(super) const LETTER: (usize, usize) = (8, 13);
pub(super) const SMALL_LETTER: (usize, usize) = (6, 10);
pub(super) const PADDING: usize = 3;
/// Western, Central European, Cyrillic, Greek and Turkish letters.
const FONTS: [&MonoFont; 5] = [
    &iso_8859_1::FONT_8X13_BOLD,
    &iso_8859_2::FONT_8X13_BOLD,
    &iso_8859_5::FONT_8X13_BOLD,
    &iso_8859_7::FONT_8X13_BOLD,
    &iso_8859_9::FONT_8X13_BOLD,
];

struct Ink<'a>(&'a mut Picture, [u8; 3]);

impl OriginDimensions for Ink<'_> {
    fn size(&self) -> Size {
        Size::new(self.0.width() as u32, self.0.height() as u32)
    }
}

impl DrawTarget for Ink<'_> {
    type Color = BinaryColor;
    type Error = std::convert::Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Self::Error> {
        pixels
            .into_iter()
            .for_each(|Pixel(at, _)| self.0.paint(at.x as usize, at.y as usize, |_| self.1));
        Ok(())
    }
}

/// Writes white `text` on a dark strip from its top left corner, cut short to fit `room` pixels.
pub(super) fn label(picture: &mut Picture, (left, top): (usize, usize), room: usize, text: &str) {
    let letters: Vec<char> = text
        .chars()
        .filter(|letter| !letter.is_control())
        .take(room.saturating_sub(2 * PADDING) / LETTER.0)
        .collect();
    for y in top..top + LETTER.1 + 2 * PADDING {
        (left..left + letters.len() * LETTER.0 + 2 * PADDING)
            .for_each(|x| picture.paint(x, y, |pixel| pixel.map(|channel| channel / 3)));
    }
    for (index, letter) in letters.into_iter().enumerate() {
        let font = FONTS
            .into_iter()
            .find(|font| font.glyph_mapping.index(letter) != font.glyph_mapping.index('?'))
            .unwrap_or(FONTS[0]);
        let at = Point::new((left + PADDING + index * LETTER.0) as i32, (top + PADDING) as i32);
        let Ok(_) = Text::with_baseline(
            &letter.to_string(),
            at,
            MonoTextStyle::new(font, BinaryColor::On),
            Baseline::Top,
        )
        .draw(&mut Ink(picture, [255; 3]));
    }
}

/// Writes figures straight on the picture, from their top left corner.
pub(super) fn write_small(
    picture: &mut Picture,
    (left, top): (usize, usize),
    text: &str,
    colour: [u8; 3],
) {
    let (at, style) = (
        Point::new(left as i32, top as i32),
        MonoTextStyle::new(&iso_8859_1::FONT_6X10, BinaryColor::On),
    );
    let Ok(_) = Text::with_baseline(text, at, style, Baseline::Top).draw(&mut Ink(picture, colour));
}
