//! Where water flows: each cell's one receiver, and how many cells drain through it.

mod hollows;
mod network;
mod queue;
mod receivers;
mod steps;
#[cfg(test)]
mod tests;

pub(super) use hollows::fill_hollows;
pub(super) use network::Network;
pub(super) use queue::cells_in;
pub(super) use steps::{OUTLET, STEP_LENGTH, step_length};

use crate::grid::{self, Grid};

/// A network that is routed once, and walked in an order that is the same on any number of threads.
pub(super) struct Drainage {
    network: Network,
    /// Cells that drain through each cell, itself included.
    pub(super) area: Vec<u32>,
}

impl Drainage {
    /// `luck` holds one random number for each cell. With no outlet, the lowest cell becomes one.
    pub(super) fn of(heights: &Grid, is_outlet: &[bool], luck: &[u16]) -> Self {
        let mut network = Network::new(heights.ncols(), heights.nrows());
        let mut area = grid::zeroed(heights.len());
        network.route_in(1, heights, rows_of(is_outlet, luck), &mut area);
        area.iter_mut().for_each(|area| *area = cells_in(*area));
        Self { network, area }
    }

    /// The length in cells of the step to a cell's receiver.
    pub(super) fn step_length(&self, cell: usize) -> f32 {
        step_length(self.network.direction()[cell])
    }

    /// Calls `visit(cell, receiver)` for every cell that is no outlet, each after its receiver.
    pub(super) fn walk_upstream(&self, mut visit: impl FnMut(usize, usize)) {
        self.network.downstream().rev().for_each(|(cell, receiver)| visit(cell, receiver));
    }

    /// The same, but each before its receiver.
    pub(super) fn walk_downstream(&self, mut visit: impl FnMut(usize, usize)) {
        self.network.downstream().for_each(|(cell, receiver)| visit(cell, receiver));
    }
}

/// For outlets and luck that are known for the whole grid.
pub(super) fn rows_of(is_outlet: &[bool], luck: &[u16]) -> impl receivers::RowFacts {
    move |y: usize, own_outlets: &mut [bool], own_luck: &mut [u16]| {
        let span = y * own_luck.len()..(y + 1) * own_luck.len();
        own_outlets.copy_from_slice(&is_outlet[span.clone()]);
        own_luck.copy_from_slice(&luck[span]);
    }
}
