//! A drawing on a page: whether it is in pen, and the part of the page that becomes the land.

use crate::{
    Heightmap, MAX_SIDE, Span,
    base::{grid, note::Note},
};

/// Whether a picture is bright, even paper with some thin, dark lines.
pub(super) fn looks_like_a_pen_on_paper(picture: &Heightmap) -> bool {
    /// As shares of white: the dullest paper. As shares of the paper: its shadows, and the palest ink.
    const DULLEST_PAPER: f32 = 0.55;
    const SHADOW: f32 = 0.82;
    const INK: f32 = 0.7;
    /// The least share of the page that is paper.
    const MOSTLY: f32 = 0.8;
    /// A line is narrower than twice one part in so many of the page.
    const PARTS: usize = 30;

    let shades = picture.heights();
    let paper = grid::quantile(shades, 0.5, |_, _| true);
    let papers = shades.iter().filter(|&&shade| shade > SHADOW * paper).count();
    if paper < DULLEST_PAPER * Span::OPENSIM.max() || (papers as f32) < MOSTLY * shades.len() as f32
    {
        return false;
    }
    let reach = (picture.width().min(picture.height()) / PARTS).max(2) as isize;
    let is_dark = |y: usize, x: usize, (east, north): (isize, isize)| {
        let at = [y.wrapping_add_signed(reach * north), x.wrapping_add_signed(reach * east)];
        shades.get(at).is_none_or(|&shade| shade < SHADOW * paper)
    };
    let (mut ink, mut thick) = (0, 0);
    for ((y, x), _) in shades.indexed_iter().filter(|(_, shade)| **shade < INK * paper) {
        ink += 1;
        thick +=
            usize::from(grid::NEIGHBOURS.iter().filter(|&&step| is_dark(y, x, step)).count() > 5);
    }
    ink > picture.width().min(picture.height()) / 2 && 20 * thick < ink
}

/// Gives a drawing the proportions of `size` without stretching it: blank page is cut off, and water is added.
pub(super) fn frame(drawing: &mut Heightmap, size: (usize, usize)) -> Option<Note> {
    /// The share of the land's width that is left as water on each side.
    const MARGIN: f32 = 0.12;
    /// Land is brighter than this share of the way from the darkest shade to the brightest.
    const LAND: f32 = 0.12;

    let (page, wanted) = ([drawing.width(), drawing.height()], <[usize; 2]>::from(size));
    if page[0] * wanted[1] == page[1] * wanted[0] {
        return None;
    }
    let (shades, (water, brightest)) = (drawing.heights(), drawing.extremes());
    let (mut low, mut high) = (page, [0; 2]);
    for ((y, x), _) in
        shades.indexed_iter().filter(|(_, shade)| **shade > water + LAND * (brightest - water))
    {
        (low, high) = ([low[0].min(x), low[1].min(y)], [high[0].max(x + 1), high[1].max(y + 1)]);
    }
    // Pixels for each of the land's samples: with the page cut to its shorter side, and with all of the drawn land.
    let zooms = [0, 1].map(|axis| page[axis] as f32 / wanted[axis] as f32);
    let (short, long) = if zooms[0] < zooms[1] { (0, 1) } else { (1, 0) };
    let drawn = high[long].saturating_sub(low[long]) as f32;
    let whole = (drawn * (1.0 + 2.0 * MARGIN)).min(page[long] as f32) / wanted[long] as f32;
    // Land that runs off the page would end in a straight coast where water was added.
    let runs_off = low[short] == 0 || high[short] == page[short];
    let zoom = if runs_off { zooms[short] } else { zooms[short].max(whole) };
    let sides = wanted.map(|samples| ((samples as f32 * zoom).round() as usize).clamp(2, MAX_SIDE));
    let corner = [0, 1].map(|axis| {
        let (spare, centred) = (
            page[axis] as isize - sides[axis] as isize,
            ((low[axis] + high[axis]) as isize - sides[axis] as isize) / 2,
        );
        centred.clamp(spare.min(0), spare.max(0))
    });
    let framed = grid::from_fn(sides[0], sides[1], |x, y| {
        *shades
            .get([y.wrapping_add_signed(corner[1]), x.wrapping_add_signed(corner[0])])
            .unwrap_or(&water)
    });
    *drawing = Heightmap::from_grid(framed);
    (drawn > sides[long] as f32).then(|| {
        "The drawing runs off its page, so its two ends were cut off to keep its shape.".into()
    })
}
