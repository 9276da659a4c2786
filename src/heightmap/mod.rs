//! A terrain as a grid of heights, and the edits that apply to any terrain.

mod holes;
mod resample;
pub(crate) mod slope_cap;
mod span;
mod spikes;
mod terraces;

pub(crate) use holes::fill_holes;
pub(crate) use resample::resample;
pub(crate) use slope_cap::{MAX_SLOPES, cap_slopes};
pub use span::Span;

use ndarray::{Array2, ArrayView2, s};

use crate::{
    Error, Result,
    base::{
        choice::choice,
        error::check_range,
        grid::{self, Grid},
    },
};

/// The most samples a side that simterra reads or makes: 64 regions of 256 m.
pub const MAX_SIDE: usize = 16384;
/// The largest terrain as a `.r32`. Nothing larger is unpacked or uploaded.
pub(crate) const MAX_BYTES: u64 = 4 * (MAX_SIDE * MAX_SIDE) as u64;
pub(crate) const MAX_GB: u64 = MAX_BYTES >> 30;

/// tan 35°: the steepest ground that an avatar walks up.
pub(crate) const WALKABLE_GRADIENT: f32 = 0.700_207_5;
/// tan 8°: the steepest ground that a house sits on without stilts.
pub(crate) const BUILDABLE_GRADIENT: f32 = 0.140_540_8;
/// Metres above the water that building ground must lie.
pub(crate) const BUILDABLE_FREEBOARD: f32 = 0.5;

/// No height in metres lies further from zero. Files use such values to mean "no data".
pub(crate) const MAX_HEIGHT: f32 = 1e9;

choice! {
    /// A way to mirror a terrain.
    Flip {
        /// Swap north and south
        NorthSouth = "north-south",
        /// Swap east and west
        EastWest = "east-west",
    }
}

choice! {
    /// A side of a terrain.
    Side {
        /// The south side
        South = "south",
        /// The west side
        West = "west",
        /// The north side
        North = "north",
        /// The east side
        East = "east",
    }
}

/// Finite heights in metres, one per square metre. `x` runs east and `y` north, so row 0 is the south edge.
#[derive(Debug, Clone, PartialEq)]
pub struct Heightmap(Grid);

/// Refuses a size that is empty or past [`MAX_SIDE`], before anything is allocated for it.
pub(crate) fn check_size(width: usize, height: usize) -> Result<()> {
    if width.max(height) > MAX_SIDE {
        return Err(Error::TooLarge(format!(
            "{width} x {height} samples is too large: the limit is {MAX_SIDE} a side"
        )));
    }
    if width.min(height) < 2 {
        return Err(Error::Unreadable(format!(
            "{width} x {height} samples is too small: a terrain needs at least 2 x 2"
        )));
    }
    Ok(())
}

impl Heightmap {
    /// Wraps heights indexed `[[y, x]]`. Each side must be 2 to [`MAX_SIDE`], and every height finite.
    pub fn new(heights: Array2<f32>) -> Result<Self> {
        check_size(heights.ncols(), heights.nrows())?;
        if let Some(((y, x), value)) = heights.indexed_iter().find(|(_, value)| is_hole(**value)) {
            return Err(Error::Unreadable(format!(
                "the height at {x},{y} is {value}, which is no height in metres"
            )));
        }
        Ok(Self::copy_of(heights.view()))
    }

    /// A terrain of `height_at(x, y)`.
    pub fn from_fn(
        width: usize,
        height: usize,
        mut height_at: impl FnMut(usize, usize) -> f32,
    ) -> Result<Self> {
        check_size(width, height)?;
        Self::new(Array2::from_shape_fn((height, width), |(y, x)| height_at(x, y)))
    }

    /// For grids that are finite by construction.
    pub(crate) fn from_grid(grid: Grid) -> Self {
        debug_assert!(grid.iter().all(|value| value.is_finite()));
        Self(grid)
    }

    fn copy_of(view: ArrayView2<f32>) -> Self {
        let mut copy = grid::zeros(view.ncols(), view.nrows());
        copy.assign(&view);
        Self(copy)
    }

    /// Samples from west to east.
    pub fn width(&self) -> usize {
        self.0.ncols()
    }

    /// Samples from south to north.
    pub fn height(&self) -> usize {
        self.0.nrows()
    }

    /// The heights, indexed `[[y, x]]`.
    pub fn heights(&self) -> &Array2<f32> {
        &self.0
    }

    /// For changes that keep every height finite.
    pub(crate) fn heights_mut(&mut self) -> &mut Grid {
        &mut self.0
    }

    /// Gives up the heights, indexed `[[y, x]]`.
    pub fn into_heights(self) -> Array2<f32> {
        self.0
    }

    /// The lowest and the highest height.
    pub fn extremes(&self) -> (f32, f32) {
        grid::extremes(&self.0)
    }

    /// The part whose south-west corner is at `x`, `y`.
    pub fn cropped(&self, x: usize, y: usize, width: usize, height: usize) -> Result<Self> {
        if x.saturating_add(width) > self.width()
            || y.saturating_add(height) > self.height()
            || width.min(height) < 2
        {
            let (all_x, all_y) = (self.width(), self.height());
            let problem = format!(
                "of {width} x {height} at {x},{y} must be 2 x 2 or more and lie inside the terrain's {all_x} x {all_y}"
            );
            return Err(Error::setting("crop", problem));
        }
        Ok(Self::copy_of(self.0.slice(s![y..y + height, x..x + width])))
    }

    /// The mirror image.
    pub fn flipped(&self, flip: Flip) -> Self {
        Self::copy_of(match flip {
            Flip::NorthSouth => self.0.slice(s![..;-1, ..]),
            Flip::EastWest => self.0.slice(s![.., ..;-1]),
        })
    }

    /// The terrain turned clockwise, as seen from above.
    pub fn rotated(&self, quarter_turns: i32) -> Self {
        Self::copy_of(match quarter_turns.rem_euclid(4) {
            0 => self.0.view(),
            1 => self.0.slice(s![.., ..;-1]).reversed_axes(),
            2 => self.0.slice(s![..;-1, ..;-1]),
            _ => self.0.slice(s![..;-1, ..]).reversed_axes(),
        })
    }

    /// The same ground on another number of samples. Heights stay within their old range.
    pub fn resampled(&self, width: usize, height: usize) -> Result<Self> {
        check_size(width, height)?;
        Ok(Self(resample(&self.0, width, height)))
    }

    /// Raises all ground by `metres`, or lowers it if that is negative.
    pub fn shift(&mut self, metres: f32) -> Result<()> {
        check_range("shift", metres, -MAX_HEIGHT..=MAX_HEIGHT)?;
        grid::update(&mut self.0, |_, _, height| (height + metres).clamp(-MAX_HEIGHT, MAX_HEIGHT));
        Ok(())
    }

    /// Stretches the heights to fill `span`. Level ground goes to the bottom of it.
    pub fn fit(&mut self, span: Span) {
        let extremes = self.extremes();
        grid::stretch(&mut self.0, extremes, (span.min(), span.max()));
    }
}

#[inline(always)]
pub(crate) fn is_hole(value: f32) -> bool {
    value.is_nan() | (value.abs() > MAX_HEIGHT)
}
