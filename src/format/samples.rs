//! What the formats share: row order, short files, and heights stored as shares of a span.

use std::io::Write;

use rayon::prelude::*;

use super::ReadOptions;
use crate::{
    Error, Heightmap, Result, Span,
    base::{
        grid::{self, Grid},
        note::Cure,
    },
};

/// The edge that a file's first row lies along.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FirstRow {
    South,
    North,
}

impl FirstRow {
    /// Turns a row's number in the file into its `y`, and back.
    fn flip(self, row: usize, rows: usize) -> usize {
        if self == Self::North { rows - 1 - row } else { row }
    }
}

/// Heights from records of `stride` values each. Samples past the end of `values` become holes.
pub(super) fn decode<T: Sync>(
    values: &[T],
    stride: usize,
    (width, height): (usize, usize),
    first_row: FirstRow,
    height_of: impl Fn(&[T]) -> f32 + Sync,
) -> Grid {
    let mut heights = grid::zeros(width, height);
    grid::rows_mut(&mut heights).for_each(|(y, row)| {
        let records = values
            .get(first_row.flip(y, height) * width * stride..)
            .unwrap_or_default()
            .chunks_exact(stride);
        row[records.len().min(width)..].fill(f32::NAN);
        row.iter_mut().zip(records).for_each(|(value, record)| *value = height_of(record));
    });
    heights
}

/// Writes `N` bytes for each sample. `record` gets the sample's place in the file, and its height.
pub(super) fn encode<const N: usize>(
    terrain: &Heightmap,
    first_row: FirstRow,
    out: &mut dyn Write,
    record: impl Fn(usize, f32) -> [u8; N] + Sync,
) -> std::io::Result<()> {
    let (width, height) = (terrain.width(), terrain.height());
    let band = ((1 << 19) / width).min(height);
    let mut buffer = vec![[0; N]; band * width];
    for first in (0..height).step_by(band) {
        let records = &mut buffer[..band.min(height - first) * width];
        grid::numbered_rows(records, width).for_each(|(row, records)| {
            let heights =
                grid::row(terrain.heights(), first_row.flip(first + row, height) as isize);
            for (x, (slot, &height)) in records.iter_mut().zip(heights).enumerate() {
                *slot = record((first + row) * width + x, height);
            }
        });
        out.write_all(records.as_flattened())?;
    }
    Ok(())
}

/// Salvaging less than this share would be invention, and would let a tiny file claim a huge grid.
const LEAST_SALVAGE: usize = 64;

/// How many samples a file lacks. Any at all are an error unless it is being salvaged.
pub(super) fn missing(
    present: usize,
    (width, height): (usize, usize),
    options: &ReadOptions,
) -> Result<usize> {
    let missing = (width * height).saturating_sub(present);
    let can_salvage = present * LEAST_SALVAGE >= width * height;
    if missing == 0 || (options.salvage && can_salvage) {
        return Ok(missing);
    }
    let mut problem = note!(
        "it holds {present} of the {} samples of a {width} x {height} terrain. Save or download it again",
        width * height
    );
    if can_salvage {
        problem = problem + by_flag!(", or add --salvage to keep what is there");
    }
    Err(Error::curable(Error::CutOff, problem))
}

/// Stores heights as whole steps from 0 to `top`.
pub(super) struct Steps {
    pub(super) span: Span,
    pub(super) extremes: (f32, f32),
    per_metre: f32,
}

impl Steps {
    /// Spans what was `asked`, or else OpenSim's 0..128 m, widened if the terrain needs it.
    pub(super) fn new(terrain: &Heightmap, asked: Option<Span>, top: u16) -> Result<Self> {
        let (low, high) = terrain.extremes();
        let span = asked.map_or_else(|| Span::for_image((low, high)), Ok)?;
        if low < span.min() || high > span.max() {
            return Err(Error::curable(
                Error::Mismatch,
                note!("the terrain runs from {low} to {high} m, which ")
                    + Cure::Setting("range")
                    + note!(" {span} would clip. Widen the range or leave it out"),
            ));
        }
        Ok(Self {
            span,
            extremes: (low, high),
            per_metre: f32::from(top) / (span.max() - span.min()),
        })
    }

    #[inline]
    pub(super) fn of(&self, height: f32) -> u16 {
        ((height - self.span.min()) * self.per_metre + 0.5) as u16
    }
}

/// Sets `count` columns from `west` on. `fill` gives the part of one of them that begins at a row.
pub(super) fn turn_into_rows(
    heights: &mut Grid,
    west: usize,
    count: usize,
    fill: impl Fn(usize, usize, &mut [f32]) + Sync,
) {
    /// A square of this side stays in the cache while it is turned.
    const SIDE: usize = 32;

    let width = heights.ncols();
    grid::cells_mut(heights).par_chunks_mut(SIDE * width).enumerate().for_each(|(strip, rows)| {
        let mut square = [[0.0; SIDE]; SIDE];
        for first in (0..count).step_by(SIDE) {
            let columns = &mut square[..SIDE.min(count - first)];
            for (index, column) in columns.iter_mut().enumerate() {
                fill(first + index, strip * SIDE, &mut column[..rows.len() / width]);
            }
            for (y, row) in rows.chunks_mut(width).enumerate() {
                row[west + first..]
                    .iter_mut()
                    .zip(&*columns)
                    .for_each(|(to, column)| *to = column[y]);
            }
        }
    });
}
