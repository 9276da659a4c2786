//! Drawings in which brightness does not say where the land is: coloured maps, and ink.

use crate::base::grid::{self, Grid};

/// Red, green, blue and opacity, each from 0 to 1.
pub(super) type Colour = [f32; 4];

/// How a picture's pixels become heights.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Seeing {
    /// By their brightness, as OpenSim does. It ignores transparency.
    #[default]
    Heights,
    /// The same, but clear is black.
    Sketch,
    Map,
    Ink,
}

/// Water is bluer than this. JPEG's stains on grey are not.
const LEAST_BLUE: f32 = 0.09;
/// Brown is this much redder than it is green, and no brighter than the second.
const BROWN: (f32, f32) = (0.08, 0.8);
/// The shade of green land, where brown hills are white.
const LOWLAND: f32 = 0.45;
/// Below this brightness a colour is black: water in a sketch, and lost as ink on a clear ground.
const BLACK: f32 = 0.2;
/// The least share of a picture that counts as a part of it.
const A_PART: f32 = 0.02;
/// Ink is a pen's outline if what it encloses is this many times as large as itself.
const OUTLINE: usize = 4;

fn is_clear(colour: Colour) -> bool {
    colour[3] < 0.5
}

fn brightness([red, green, blue, _]: Colour) -> f32 {
    (red.max(green).max(blue) + red.min(green).min(blue)) / 2.0
}

/// From turquoise to indigo, however pale.
fn is_blue([red, green, blue, _]: Colour) -> bool {
    blue - red - 2.0 * (green - blue).max(0.0) > LEAST_BLUE
}

pub(super) fn is_coloured([red, green, blue, _]: Colour) -> bool {
    red.max(green).max(blue) - red.min(green).min(blue) > 0.05
}

/// What a picture is by its colours, if brightness would mislead.
pub(super) fn detect(colours: &[Colour]) -> Option<Seeing> {
    let share = |test: &dyn Fn(Colour) -> bool| {
        colours.iter().filter(|&&colour| test(colour)).count() as f32 / colours.len() as f32
    };
    let solid = |test: &dyn Fn(Colour) -> bool| share(&|colour| !is_clear(colour) && test(colour));
    let drawn = solid(&|_| true);
    // A heightmap may have a clear margin too, but it has many shades.
    let mut counts = [0usize; 17];
    colours
        .iter()
        .filter(|&&colour| !is_clear(colour))
        .for_each(|&colour| counts[(16.0 * brightness(colour)) as usize % 17] += 1);
    counts.sort_unstable();
    let is_flat = 10 * counts[14..].iter().sum::<usize>() > 9 * counts.iter().sum::<usize>();
    if drawn < 1.0 - A_PART && is_flat && solid(&|colour| brightness(colour) < BLACK) > 0.5 * drawn
    {
        return Some(Seeing::Ink);
    }
    // Blue on black is a sketch of blue land.
    let (blue, pitch) = (solid(&is_blue), solid(&|colour| brightness(colour) < 0.1 * BLACK));
    (blue > A_PART && drawn - blue - pitch > A_PART && pitch < blue).then_some(Seeing::Map)
}

/// 0 for water, and brighter for brown than for other land.
pub(super) fn map_shade(colour: Colour) -> f32 {
    match colour {
        _ if is_clear(colour) || is_blue(colour) => 0.0,
        [red, green, ..] if red - green > BROWN.0 && red < BROWN.1 => 1.0,
        _ => LOWLAND,
    }
}

/// How far each colour is from the background, which is clear if any of the picture is, and otherwise white.
pub(super) fn inkiness(colours: &[Colour]) -> fn(Colour) -> f32 {
    if colours.iter().filter(|&&colour| is_clear(colour)).count() as f32
        > A_PART * colours.len() as f32
    {
        |colour| colour[3]
    } else {
        |[red, green, blue, _]| 1.0 - red.min(green).min(blue)
    }
}

/// Makes land of whatever is nearer to the ink than to the paper. Says whether it also filled an outline.
pub(super) fn part_ink_from_paper(inkiness: &mut Grid, closes_gaps: bool) -> bool {
    let (paper, ink) = grid::extremes(inkiness);
    let mut middle = (paper + ink) / 2.0;
    // Each round moves the line half-way between the means of its two sides, so smudges and shadows count for little.
    for _ in 0..4 {
        let mut sides = [(0.0, 0.0); 2];
        for &value in inkiness.iter() {
            let side = &mut sides[usize::from(value > middle)];
            *side = (side.0 + f64::from(value), side.1 + 1.0);
        }
        middle = sides.iter().map(|(sum, count)| (sum / f64::max(*count, 1.0)) as f32).sum::<f32>()
            / 2.0;
    }
    grid::update(inkiness, |_, _, value| f32::from(value > middle));
    fill_outlines(inkiness, OUTLINE) || closes_gaps && fill_open_outlines(inkiness)
}

/// A pen seldom ends just where it began. The line is widened until its ends meet, filled, and narrowed again.
fn fill_open_outlines(land: &mut Grid) -> bool {
    /// Half of the widest gap, as a share of the page's shorter side.
    const REACH: f32 = 0.025;

    let reach = REACH * land.ncols().min(land.nrows()) as f32;
    let inside = |shape: &Grid| grid::signed_distance(&grid::map(shape, |ink| ink - 0.5));
    let mut widened = grid::map(&inside(land), |pixels| f32::from(pixels > -reach));
    if !fill_outlines(&mut widened, 1) {
        return false;
    }
    let mut filled = grid::map(&inside(&widened), |pixels| f32::from(pixels > reach));
    grid::combine(&mut filled, land, f32::max);
    let area = |shape: &Grid| shape.iter().filter(|&&ink| ink > 0.0).count();
    let is_an_outline = area(&filled) > (1 + OUTLINE) * area(land);
    if is_an_outline {
        *land = filled;
    }
    is_an_outline
}

/// Fills what the ink encloses, if that is so many `times` as large as the ink.
fn fill_outlines(land: &mut Grid, times: usize) -> bool {
    let (rows, columns) = land.dim();
    let mut is_open_water = ndarray::Array2::from_elem((rows, columns), false);
    let rim = (0..columns)
        .flat_map(|x| [[0, x], [rows - 1, x]])
        .chain((0..rows).flat_map(|y| [[y, 0], [y, columns - 1]]));
    let mut waiting: std::collections::VecDeque<[usize; 2]> = rim.collect();
    while let Some(at @ [y, x]) = waiting.pop_front() {
        if land.get(at) == Some(&0.0) && !std::mem::replace(&mut is_open_water[at], true) {
            waiting.extend([
                [y.wrapping_sub(1), x],
                [y + 1, x],
                [y, x.wrapping_sub(1)],
                [y, x + 1],
            ]);
        }
    }
    let (ink, open) = (
        land.iter().filter(|&&value| value > 0.0).count(),
        is_open_water.iter().filter(|&&open| open).count(),
    );
    let is_an_outline = open > 0 && land.len() - ink - open > times * ink;
    if is_an_outline {
        grid::update(land, |x, y, _| f32::from(!is_open_water[[y, x]]));
    }
    is_an_outline
}
