//! The ground to be shaped.

use ndarray::{Array2, s};

use crate::{
    base::grid,
    opensim::{MAX_REGION, REGION_UNIT},
};

/// A rectangle of samples.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Window {
    pub(crate) west: usize,
    pub(crate) south: usize,
    pub(crate) width: usize,
    pub(crate) height: usize,
}

impl Window {
    pub(crate) fn over((width, height): (usize, usize)) -> Self {
        Self { west: 0, south: 0, width, height }
    }

    /// A copy of its part of the `land`.
    pub(crate) fn of(self, land: &grid::Grid) -> grid::Grid {
        let Self { west, south, width, height } = self;
        let rows: Vec<_> = (south..south + height)
            .map(|y| &grid::row(land, y as isize)[west..][..width])
            .collect();
        grid::from_vec(width, height, rows.concat())
    }

    /// Puts such a copy back.
    pub(crate) fn put(self, part: &grid::Grid, land: &mut grid::Grid) {
        let Self { west, south, width, height } = self;
        land.slice_mut(s![south..south + height, west..west + width]).assign(part);
    }

    /// With a margin around it, as far as land of this size has one.
    pub(crate) fn widened(self, margin: usize, (width, height): (usize, usize)) -> Self {
        let (west, south) = (self.west.saturating_sub(margin), self.south.saturating_sub(margin));
        let east = (self.west + self.width + margin).min(width);
        let north = (self.south + self.height + margin).min(height);
        Self { west, south, width: east - west, height: north - south }
    }
}

/// Which 256 m squares of a rectangle belong to the landscape, indexed `[[y, x]]`.
#[derive(Clone, PartialEq)]
pub(crate) struct Footprint(pub(crate) Array2<bool>);

impl Footprint {
    pub(crate) fn square(side: usize) -> Self {
        Self::rectangle(side, side)
    }

    pub(crate) fn rectangle(width: usize, height: usize) -> Self {
        Self(Array2::from_elem((height / REGION_UNIT, width / REGION_UNIT), true))
    }

    /// Width and height in metres.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.0.ncols() * REGION_UNIT, self.0.nrows() * REGION_UNIT)
    }

    pub(crate) fn covers(&self, x: isize, y: isize) -> bool {
        x >= 0
            && y >= 0
            && self.0.get([y as usize / REGION_UNIT, x as usize / REGION_UNIT]) == Some(&true)
    }

    /// Metres between the nodes on which the large forms are planned.
    pub(crate) fn plan_cell(&self) -> usize {
        let (width, height) = self.size();
        Self::plan_cell_for((width * height).isqrt())
    }

    pub(crate) fn plan_cell_for(breadth: usize) -> usize {
        match breadth {
            ..=512 => 2,
            513..=2048 => 4,
            _ => 8,
        }
    }

    /// Metres between the nodes of the finest grid that erosion runs on.
    pub(in crate::land) fn finest_cell(&self) -> usize {
        let (width, height) = self.size();
        if width * height <= MAX_REGION * MAX_REGION { 1 } else { 2 }
    }

    /// For each square, the side in squares of the largest solid block that it lies in.
    pub(in crate::land) fn thickness(&self) -> Array2<usize> {
        let (rows, columns) = self.0.dim();
        // The largest block whose north-east square is at one less than the index.
        let mut block = Array2::<usize>::zeros((rows + 1, columns + 1));
        let mut thickness = Array2::<usize>::zeros((rows, columns));
        for ((y, x), _) in self.0.indexed_iter().filter(|(_, covered)| **covered) {
            let side = 1 + block[[y, x]].min(block[[y + 1, x]]).min(block[[y, x + 1]]);
            block[[y + 1, x + 1]] = side;
            thickness
                .slice_mut(s![y + 1 - side..=y, x + 1 - side..=x])
                .mapv_inplace(|known| known.max(side));
        }
        thickness
    }

    /// The samples along the outline, as (x, y).
    pub(in crate::land) fn rim(&self) -> impl Iterator<Item = (usize, usize)> {
        let squares = self
            .0
            .indexed_iter()
            .filter(|(_, covered)| **covered)
            .map(|((y, x), _)| (x * REGION_UNIT, y * REGION_UNIT));
        let last = REGION_UNIT - 1;
        squares
            .flat_map(move |(x, y)| {
                (0..REGION_UNIT).flat_map(move |at| {
                    [(x + at, y), (x + at, y + last), (x, y + at), (x + last, y + at)]
                })
            })
            .filter(|&(x, y)| {
                grid::NEIGHBOURS
                    .iter()
                    .any(|(east, north)| !self.covers(x as isize + east, y as isize + north))
            })
    }
}
