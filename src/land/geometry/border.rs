//! A neighbour's ground along one border of the land.

use crate::{
    Side,
    base::{
        grid::{self, Grid},
        math::smoothstep,
    },
};

/// The strip of a neighbour that lies along the new region.
#[derive(Clone, PartialEq)]
pub(crate) struct Edge {
    pub(crate) side: Side,
    /// Indexed `[[metres from the border, metres along it]]`.
    pub(in crate::land) ground: Grid,
    /// The new region's water level, which decides where the neighbour is dry.
    pub(in crate::land) water: f32,
    /// The metres along the border that the neighbour really lies beside.
    shared: std::ops::Range<isize>,
}

/// Along and inward from one side of a square, as `[y, x]`.
pub(in crate::land) fn place(side: Side, last: usize, along: usize, inward: usize) -> [usize; 2] {
    match side {
        Side::South => [inward, along],
        Side::North => [last - inward, along],
        Side::West => [along, inward],
        Side::East => [along, last - inward],
    }
}

impl Edge {
    /// The facing `blend` metres of the `neighbour` that lies on `side` of a square of this `size`, and begins
    /// `offset` metres along it. Past its own ends, its ground is mirrored.
    pub(crate) fn new(
        side: Side,
        neighbour: &Grid,
        size: usize,
        offset: isize,
        blend: f32,
        water: f32,
    ) -> Self {
        let (rows, columns) = neighbour.dim();
        let (length, depth) = if matches!(side, Side::North | Side::South) {
            (columns, rows)
        } else {
            (rows, columns)
        };
        let folded = |place: isize, count: usize| {
            let place = place.rem_euclid(2 * count as isize) as usize;
            place.min(2 * count - 1 - place)
        };
        let ground = grid::from_fn(size, (blend as usize).min(size - 1), |along, away| {
            let (along, away) =
                (folded(along as isize - offset, length), folded(away as isize, depth));
            neighbour[place(side, depth - 1, along, depth - 1 - away)]
        });
        Self { side, ground, water, shared: offset..offset + length as isize }
    }

    /// Whether the neighbour really lies beside this metre of the border.
    pub(in crate::land) fn is_shared(&self, along: usize) -> bool {
        self.shared.contains(&(along as isize))
    }

    /// 1 where the two regions meet, fading to 0 beyond the neighbour's ends.
    pub(in crate::land) fn hold_at(&self, along: usize) -> f32 {
        let beyond = (self.shared.start - along as isize).max(along as isize + 1 - self.shared.end);
        if beyond <= 0 { 1.0 } else { smoothstep(self.ground.nrows() as f32, 0.0, beyond as f32) }
    }

    pub(in crate::land) fn own(&self, land: &Grid, along: usize, inward: usize) -> f32 {
        land[place(self.side, land.ncols() - 1, along, inward)]
    }

    /// The share of its border that is above the water.
    pub(crate) fn dry_share(&self) -> f32 {
        self.ground.row(0).iter().filter(|&&height| height > self.water).count() as f32
            / self.ground.ncols() as f32
    }
}
