//! The list of shapes that every style makes.

use crate::render::Colour;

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
}
