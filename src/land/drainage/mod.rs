//! Where water flows: each cell's one receiver, and how many cells drain through it.

mod climbing;
mod hollows;
mod network;
mod queue;
mod receivers;
mod refining;
mod steps;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub(in crate::land) use hollows::fill_hollows;
pub(in crate::land) use network::{Network, STRIP};
pub(in crate::land) use queue::cells_in;
pub(in crate::land) use receivers::RowFacts;
pub(in crate::land) use refining::{first_cell, sway};
pub(in crate::land) use steps::{OUTLET, STEP_LENGTH, step_length};

use crate::base::{
    grid::{self, Grid},
    math::vectorised,
    random::mix,
};

/// A network that is routed once.
pub(in crate::land) struct Drainage {
    network: Network,
    /// Cells that drain through each cell, itself included.
    pub(in crate::land) area: Vec<u32>,
}

impl Drainage {
    /// With no outlet, the lowest cell becomes one. The order of its walks depends on the number of threads.
    pub(in crate::land) fn of(heights: &Grid, facts: impl RowFacts) -> Self {
        Self::in_bands(network::bands_for(heights), heights, facts)
    }

    /// Slower, but walked in an order that is the same on any number of threads.
    pub(in crate::land) fn in_fixed_order(heights: &Grid, facts: impl RowFacts) -> Self {
        Self::in_bands(1, heights, facts)
    }

    fn in_bands(bands: usize, heights: &Grid, facts: impl RowFacts) -> Self {
        let mut network = Network::new(heights.ncols(), heights.nrows());
        let mut area = grid::zeroed(heights.len());
        network.route_in(bands, heights, facts, &mut area);
        area.iter_mut().for_each(|area| *area = cells_in(*area));
        Self { network, area }
    }

    /// A grid of `value(area in cells, length in cells of the step to the receiver)`.
    pub(in crate::land) fn map(&self, value: impl Fn(f32, f32) -> f32 + Sync) -> Grid {
        vectorised! {
            fn map_run<F: Fn(f32, f32) -> f32>(out: &mut [f32], area: &[u32], direction: &[u8], value: &F) {
                for ((out, &area), &direction) in out.iter_mut().zip(area).zip(direction) {
                    *out = value(area as i32 as f32, step_length(direction));
                }
            }
        }
        let (width, direction) = (self.network.width(), self.network.direction());
        let mut values = grid::zeros(width, direction.len() / width);
        grid::rows_mut(&mut values).for_each(|(y, out)| {
            map_run(out, &self.area[y * width..], &direction[y * width..], &value)
        });
        values
    }

    /// Going upstream, replaces each value but an outlet's by `step(cell, own value, receiver's value)`.
    pub(in crate::land) fn climb(
        &self,
        values: &mut Grid,
        step: impl Fn(usize, f32, f32) -> f32 + Sync,
    ) {
        self.network.climb(grid::cells_mut(values), step);
    }

    /// Lets each cut work its way upstream. At each step it loses `fade(area, length)`, as [`Self::map`] has those.
    pub(in crate::land) fn carry_upstream(
        &self,
        depths: &mut Grid,
        fade: impl Fn(f32, f32) -> f32 + Sync,
    ) {
        let fades = self.map(fade);
        let fades = grid::cells(&fades);
        self.climb(depths, |at, own, below| own.max(below - fades[at]));
    }

    pub(in crate::land) fn zero_outlets(&self, values: &mut Grid) {
        for (value, &to) in grid::cells_mut(values).iter_mut().zip(self.network.direction()) {
            *value = if to == OUTLET { 0.0 } else { *value };
        }
    }

    /// The cells that drain at least so many and are no outlets, row by row, each with its receiver.
    pub(in crate::land) fn streams(&self, least_area: f32) -> impl Iterator<Item = (usize, usize)> {
        let (steps, direction) =
            (steps::Steps::new(self.network.width()), self.network.direction());
        let least = least_area.ceil() as u32;
        (self.area.iter().zip(direction).enumerate())
            .filter(move |&(_, (&area, &to))| (area >= least) & (to != OUTLET))
            .map(move |(cell, (_, &to))| (cell, steps.ahead(cell, to)))
    }

    /// Calls `visit(cell, receiver)` for every cell that is no outlet, each after its receiver.
    pub(in crate::land) fn walk_upstream(&self, mut visit: impl FnMut(usize, usize)) {
        self.network.downstream().rev().for_each(|(cell, receiver)| visit(cell, receiver));
    }
}

/// For outlets and jitter that are known for the whole grid.
pub(in crate::land) fn rows_of(is_outlet: &[bool], jitter: &[u16]) -> impl RowFacts {
    move |y: usize, own_outlets: &mut [bool], own_luck: &mut [u16]| {
        let span = y * own_luck.len()..(y + 1) * own_luck.len();
        own_outlets.copy_from_slice(&is_outlet[span.clone()]);
        own_luck.copy_from_slice(&jitter[span]);
    }
}

/// For water that leaves wherever `ends` is zero or less.
pub(in crate::land) fn down_to_zero(ends: &Grid, seed: u64) -> impl RowFacts {
    vectorised! {
        fn of_row(ends: &[f32], seed: u64, first: u64, is_outlet: &mut [bool], jitter: &mut [u16]) {
            is_outlet.iter_mut().zip(ends).for_each(|(is_outlet, &end)| *is_outlet = end <= 0.0);
            (first..).zip(jitter).for_each(|(cell, jitter)| *jitter = mix(seed, cell) as u16);
        }
    }
    move |y: usize, is_outlet: &mut [bool], jitter: &mut [u16]| {
        of_row(grid::row(ends, y as isize), seed, (y * jitter.len()) as u64, is_outlet, jitter)
    }
}
