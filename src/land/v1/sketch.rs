//! Reading a drawing as a plan: black is water, and brighter is higher.

use super::{coast::Shore, relief};
use crate::{
    Coast, Error, Heightmap, Relief, Result, Span,
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep},
    },
    heightmap::resample,
    land::geometry::canvas::Canvas,
};

/// Anything darker than this share of the way from the darkest to the brightest shade is water.
const WATERLINE: f32 = 0.12;
/// So many of a picture's 256 shades count as black.
const BLACKS: usize = 8;
/// A dark ground fills more than this share of a picture.
const LEAST_GROUND: f32 = 0.15;

/// Shades from 0, the darkest in the drawing, to 1, the brightest.
pub(crate) struct Sketch(Grid);

fn count_shades(picture: &Heightmap) -> [usize; 256] {
    let mut counts = [0; 256];
    for (x, y) in grid::survey(picture.heights()) {
        counts[usize::from(
            (picture.heights()[[y, x]] / Span::OPENSIM.max() * 255.0).round() as u8
        )] += 1;
    }
    counts
}

/// Whether a picture was painted, not exported: it has a few flat shades far apart, or runs from a
/// black ground to nearly white.
pub(crate) fn looks_like_a_sketch(picture: &Heightmap) -> bool {
    /// The darkest shade that is nearly white.
    const NEARLY_WHITE: usize = 230;
    /// The most main shades, and the share of the picture that each must pass.
    const MAIN_SHADES: usize = 5;
    const LEAST_MAIN: f32 = 0.01;
    /// In a flat picture they fill more than this share.
    const FLAT: f32 = 0.85;
    /// Shades that differ by more than this are far apart.
    const FAR_APART: usize = 40;

    let counts = count_shades(picture);
    let total = counts.iter().sum::<usize>() as f32;
    let on_black = counts[..BLACKS].iter().sum::<usize>() as f32 > LEAST_GROUND * total
        && counts[NEARLY_WHITE..].iter().any(|&count| count > 0);
    let mut shades: Vec<usize> = (0..256).collect();
    shades.sort_by_key(|&shade| std::cmp::Reverse(counts[shade]));
    let main: Vec<usize> = shades
        .into_iter()
        .take(MAIN_SHADES)
        .filter(|&shade| counts[shade] as f32 > LEAST_MAIN * total)
        .collect();
    let is_flat = main.iter().map(|&shade| counts[shade]).sum::<usize>() as f32 > FLAT * total;
    on_black || (is_flat && main.iter().any(|&shade| shade.abs_diff(main[0]) > FAR_APART))
}

/// The same, where JPEG or a soft brush has spread the shades: a dark ground and one far brighter shade fill most of it.
pub(crate) fn looks_like_a_smudged_sketch(picture: &Heightmap) -> bool {
    /// The shades that one shade is spread over, and the least step from the ground's to the land's.
    const SPREAD: usize = 20;
    const STEP: usize = 48;
    /// The shares of the picture that the land's shade must pass: alone, and with the ground's.
    const LEAST_LAND: f32 = 0.03;
    const LEAST_TOGETHER: f32 = 0.8;
    /// The share of all but the ground that it must pass.
    const LEAST_OF_THE_REST: f32 = 0.4;

    let counts = count_shades(picture);
    let total = counts.iter().sum::<usize>() as f32;
    let fullest = |shades: &[usize]| {
        shades.windows(SPREAD).map(|run| run.iter().sum::<usize>()).max().unwrap_or(0) as f32
            / total
    };
    let (ground, land) = (fullest(&counts[..SPREAD + BLACKS]), fullest(&counts[SPREAD + STEP..]));
    ground > LEAST_GROUND
        && land > LEAST_LAND
        && ground + land > LEAST_TOGETHER
        && land > LEAST_OF_THE_REST * (1.0 - ground)
}

impl Sketch {
    pub(crate) fn new(mut shades: Grid) -> Result<Self> {
        let extremes = grid::extremes(&shades);
        if extremes.0 == extremes.1 {
            return Err(Error::Mismatch(
                "this sketch is all one shade. Paint the land white or grey, on black".into(),
            ));
        }
        grid::stretch(&mut shades, extremes, (0.0, 1.0));
        Ok(Self(shades))
    }

    /// Whether most of the border is land, as when someone draws in black on a white page.
    pub(crate) fn has_bright_border(&self) -> bool {
        /// The border is one part in so many of each side.
        const PARTS: usize = 20;
        /// The share of a bright border that may be dark.
        const MOST_DARK: f32 = 0.2;

        let (rows, columns) = self.0.dim();
        grid::quantile(&self.0, MOST_DARK, |x, y| {
            x < columns / PARTS
                || y < rows / PARTS
                || x >= columns - columns / PARTS
                || y >= rows - rows / PARTS
        }) > 0.5
    }

    /// The drawn shore, with natural detail, and the hilliness that the shades ask for.
    pub(in crate::land) fn trace(
        &self,
        canvas: &Canvas,
        coast: &Coast,
        relief: &Relief,
    ) -> (Shore, Grid) {
        /// The shades between which water turns to land, as multiples of the waterline's.
        const SHORE_SHADES: [f32; 2] = [0.5, 1.5];
        /// Pixels of blur on the drawn shore.
        const SHORE_BLUR: f32 = 0.7;
        /// The share of the breadth over which the shades are blurred.
        const SHADE_BLUR: f32 = 0.02;
        /// The lowland's shade is the one that this share of the land is darker than.
        const DARKEST_SHARE: f32 = 0.15;
        /// Where that shade is above the first of these the drawn hills are ignored, and below the second wholly used.
        const TRUSTED: [f32; 2] = [0.92, 0.7];
        /// The share of its natural hilliness that the darkest land keeps.
        const DARK_HILLS: f32 = 0.14;
        /// The hilliness of the brightest land, where it would be lowland and where it would be hills.
        const BRIGHT_HILLS: [f32; 2] = [0.85, 1.15];

        let (columns, rows) = canvas.nodes();
        let mask = grid::map(&self.0, |shade| {
            smoothstep(SHORE_SHADES[0] * WATERLINE, SHORE_SHADES[1] * WATERLINE, shade)
        });
        // One pixel of the drawing, in metres. Blurring by that hides its corners.
        let pixel =
            ((columns * canvas.cell) as f32 / self.0.ncols() as f32).max(canvas.cell as f32);
        let mask = canvas.blur(&resample(&mask, columns, rows), SHORE_BLUR * pixel);
        let shore = Shore::from_drawing(canvas, coast, &grid::map(&mask, |land| land - 0.5));

        // Dividing by the blurred mask carries the land's shade out to the shore, undimmed by the sea.
        let spread = SHADE_BLUR * canvas.breadth;
        let mut shade = canvas.blur(&resample(&self.0, columns, rows), spread);
        grid::combine(&mut shade, &canvas.blur(&mask, spread), |shade, land| {
            (shade / land.max(0.05)).min(1.0)
        });
        let darkest = grid::quantile(&shade, DARKEST_SHARE, |x, y| shore.distance[[y, x]] > spread);
        // A blob of one shade says nothing about hills, so the engine places them.
        let trust = smoothstep(TRUSTED[0], TRUSTED[1], darkest);
        let mut hilliness = relief::hilliness(canvas, relief, &shore);
        grid::combine(&mut hilliness, &shade, |natural, shade| {
            let drawn = ((shade - darkest) / (1.0 - darkest).max(0.01)).clamp(0.0, 1.0);
            lerp(
                natural,
                lerp(DARK_HILLS * natural, lerp(BRIGHT_HILLS[0], BRIGHT_HILLS[1], natural), drawn),
                trust,
            )
        });
        (shore, hilliness)
    }
}
