//! Reading a drawing as a plan: black is water, and brighter is higher.

use super::{canvas::Canvas, coast::Shore, relief};
use crate::{
    Error, Heightmap, Recipe, Result, Span,
    grid::{self, Grid},
    heightmap::resample,
    math::{lerp, smoothstep},
};

/// Anything darker than this share of the way from the darkest to the brightest shade is water.
const WATERLINE: f32 = 0.12;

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
    let counts = count_shades(picture);
    let total = counts.iter().sum::<usize>() as f32;
    let on_black = counts[..8].iter().sum::<usize>() as f32 > 0.15 * total
        && counts[230..].iter().any(|&count| count > 0);
    let mut shades: Vec<usize> = (0..256).collect();
    shades.sort_by_key(|&shade| std::cmp::Reverse(counts[shade]));
    let main: Vec<usize> =
        shades.into_iter().take(5).filter(|&shade| counts[shade] as f32 > 0.01 * total).collect();
    let is_flat = main.iter().map(|&shade| counts[shade]).sum::<usize>() as f32 > 0.85 * total;
    on_black || (is_flat && main.iter().any(|&shade| shade.abs_diff(main[0]) > 40))
}

/// The same, where JPEG or a soft brush has spread the shades: a dark ground and one far brighter shade fill most of it.
pub(crate) fn looks_like_a_smudged_sketch(picture: &Heightmap) -> bool {
    /// The shades that one shade is spread over, and the least step from the ground's to the land's.
    const SPREAD: usize = 20;
    const STEP: usize = 48;
    let counts = count_shades(picture);
    let total = counts.iter().sum::<usize>() as f32;
    let fullest = |shades: &[usize]| {
        shades.windows(SPREAD).map(|run| run.iter().sum::<usize>()).max().unwrap_or(0) as f32
            / total
    };
    let (ground, land) = (fullest(&counts[..SPREAD + 8]), fullest(&counts[SPREAD + STEP..]));
    ground > 0.15 && land > 0.03 && ground + land > 0.8 && land > 0.4 * (1.0 - ground)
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
        let (rows, columns) = self.0.dim();
        grid::quantile(&self.0, 0.2, |x, y| {
            x < columns / 20
                || y < rows / 20
                || x >= columns - columns / 20
                || y >= rows - rows / 20
        }) > 0.5
    }

    /// The drawn shore, with natural detail, and the hilliness that the shades ask for.
    pub(super) fn trace(&self, canvas: &Canvas, recipe: &Recipe) -> (Shore, Grid) {
        let (columns, rows) = canvas.nodes();
        let mask = grid::map(&self.0, |shade| smoothstep(0.5 * WATERLINE, 1.5 * WATERLINE, shade));
        // One pixel of the drawing, in metres. Blurring by that hides its corners.
        let pixel =
            ((columns * canvas.cell) as f32 / self.0.ncols() as f32).max(canvas.cell as f32);
        let mask = canvas.blur(&resample(&mask, columns, rows), 0.7 * pixel);
        let shore =
            Shore::from_drawing(canvas, &recipe.coast, &grid::map(&mask, |land| land - 0.5));

        // Dividing by the blurred mask carries the land's shade out to the shore, undimmed by the sea.
        let spread = 0.02 * canvas.girth;
        let mut shade = canvas.blur(&resample(&self.0, columns, rows), spread);
        grid::combine(&mut shade, &canvas.blur(&mask, spread), |shade, land| {
            (shade / land.max(0.05)).min(1.0)
        });
        let darkest = grid::quantile(&shade, 0.15, |x, y| shore.distance[[y, x]] > spread);
        // A blob of one shade says nothing about hills, so the engine places them.
        let trust = smoothstep(0.92, 0.7, darkest);
        let mut hilliness = relief::hilliness(canvas, &recipe.relief, &shore);
        grid::combine(&mut hilliness, &shade, |natural, shade| {
            let drawn = ((shade - darkest) / (1.0 - darkest).max(0.01)).clamp(0.0, 1.0);
            lerp(natural, lerp(0.14 * natural, lerp(0.85, 1.15, natural), drawn), trust)
        });
        (shore, hilliness)
    }
}
