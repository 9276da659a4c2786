//! Values that stand for "no data", whether a file says so or not.

use rayon::prelude::*;

use crate::{
    base::{
        grid::{self, Grid},
        note::Note,
    },
    heightmap::is_hole,
};

/// What surveys put in their holes.
const WELL_KNOWN: [f32; 12] = [
    -32767.0,
    -32768.0,
    -9999.0,
    -99999.0,
    -999_999.0,
    -9_999_999.0,
    -10000.0,
    -999.0,
    9999.0,
    32767.0,
    65535.0,
    99999.0,
];
/// Real ground that reaches such a value passes through those near it. A hole's lies further than this from all others.
const LEAST_GAP: f32 = 500.0;

pub(super) fn strike_out(values: &mut Grid, no_data: f32) {
    grid::update(values, |_, _, value| if value == no_data { f32::NAN } else { value });
}

/// The lowest and highest value that is no hole, and not `left_out`.
fn extremes(values: &Grid, left_out: f32) -> (f32, f32) {
    let widen = |(low, high): (f32, f32), &value: &f32| {
        let counts = !is_hole(value) & (value != left_out);
        (
            if counts & (value < low) { value } else { low },
            if counts & (value > high) { value } else { high },
        )
    };
    let blocks = grid::cells(values).par_chunks(grid::TASK_CELLS);
    blocks
        .map(|block| block.iter().fold(crate::base::math::NO_EXTREMES, widen))
        .reduce(|| crate::base::math::NO_EXTREMES, crate::base::math::widest)
}

/// Makes holes of the well-known values that stand apart from the ground, and gives a note on each.
pub(super) fn strike_out_undeclared(values: &mut Grid) -> Vec<Note> {
    let mut notes = Vec::new();
    // Most files have none, which the quicker search shows.
    if !<[f32; 2]>::from(grid::extremes(values))
        .iter()
        .any(|end| is_hole(*end) || WELL_KNOWN.contains(end))
    {
        return notes;
    }
    loop {
        let stands_apart = |&value: &f32| {
            let (low, high) = extremes(values, value);
            low <= high && (value < low - LEAST_GAP || value > high + LEAST_GAP)
        };
        let ends = <[f32; 2]>::from(extremes(values, f32::NAN));
        let Some(no_data) =
            ends.into_iter().filter(|end| WELL_KNOWN.contains(end)).find(stands_apart)
        else {
            return notes;
        };
        strike_out(values, no_data);
        notes.push(note!("Took {no_data} to mean no data, though the file does not say so."));
    }
}

/// Makes sea of the holes, if they reach the rim and the ground around them lies at sea level.
pub(super) fn flood_if_coastal(values: &mut Grid) -> Option<Note> {
    /// Half of a shore lies within this many metres of the sea's level.
    const SHORE: f32 = 3.0;

    let (rows, width) = values.dim();
    grid::rim_and_inside(width, rows).find(|(rim, _)| is_hole(values[*rim]))?;
    let pairs = |y: usize| {
        let (row, above) = (grid::row(values, y as isize), grid::row(values, y as isize + 1));
        row.iter().zip(&row[1..]).chain(row.iter().zip(above))
    };
    let shores = (0..rows).flat_map(pairs).filter(|(a, b)| is_hole(**a) != is_hole(**b));
    let mut shore: Vec<f32> = shores.map(|(&a, &b)| if is_hole(a) { b } else { a }.abs()).collect();
    (!shore.is_empty() && crate::base::math::quantile(&mut shore, 0.5) < SHORE).then(|| {
        grid::update(values, |_, _, value| if is_hole(value) { 0.0 } else { value });
        "The data ends at the shore, so the samples that held no height were taken as sea.".into()
    })
}
