//! Where water flows: each cell's one receiver, and how many cells drain through it.

mod hollows;
mod network;
mod queue;
mod receivers;
mod refining;
mod steps;
#[cfg(test)]
mod tests;

pub(in crate::land) use hollows::fill_hollows;
pub(in crate::land) use network::Network;
pub(in crate::land) use queue::cells_in;
pub(in crate::land) use refining::{first_cell, sway};
pub(in crate::land) use steps::{OUTLET, STEP_LENGTH, step_length};

use crate::base::grid::{self, Grid};

/// A network that is routed once, and walked in an order that is the same on any number of threads.
pub(in crate::land) struct Drainage {
    network: Network,
    /// Cells that drain through each cell, itself included.
    pub(in crate::land) area: Vec<u32>,
}

impl Drainage {
    /// `jitter` holds one random number for each cell. With no outlet, the lowest cell becomes one.
    pub(in crate::land) fn of(heights: &Grid, is_outlet: &[bool], jitter: &[u16]) -> Self {
        let mut network = Network::new(heights.ncols(), heights.nrows());
        let mut area = grid::zeroed(heights.len());
        network.route_in(1, heights, rows_of(is_outlet, jitter), &mut area);
        area.iter_mut().for_each(|area| *area = cells_in(*area));
        Self { network, area }
    }

    /// The length in cells of the step to a cell's receiver.
    pub(in crate::land) fn step_length(&self, cell: usize) -> f32 {
        step_length(self.network.direction()[cell])
    }

    /// Calls `visit(cell, receiver)` for every cell that is no outlet, each after its receiver.
    pub(in crate::land) fn walk_upstream(&self, mut visit: impl FnMut(usize, usize)) {
        self.network.downstream().rev().for_each(|(cell, receiver)| visit(cell, receiver));
    }

    /// The same, but each before its receiver.
    pub(in crate::land) fn walk_downstream(&self, mut visit: impl FnMut(usize, usize)) {
        self.network.downstream().for_each(|(cell, receiver)| visit(cell, receiver));
    }
}

/// For outlets and jitter that are known for the whole grid.
pub(in crate::land) fn rows_of(is_outlet: &[bool], jitter: &[u16]) -> impl receivers::RowFacts {
    move |y: usize, own_outlets: &mut [bool], own_luck: &mut [u16]| {
        let span = y * own_luck.len()..(y + 1) * own_luck.len();
        own_outlets.copy_from_slice(&is_outlet[span.clone()]);
        own_luck.copy_from_slice(&jitter[span]);
    }
}
