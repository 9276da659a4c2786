//! Walking upstream, where each cell's value follows from its receiver's.

use rayon::prelude::*;

use super::{
    Network,
    queue::BATCH,
    steps::{OUTLET, Steps},
};
use crate::base::{grid::TASK_CELLS, math::vectorised};

/// The most cells that are worked out side by side.
const RUN: usize = 8 * BATCH;

impl Network {
    /// Going upstream from the outlets, replaces each value by `step(cell, own value, receiver's value)`.
    pub(in crate::land) fn climb(
        &self,
        values: &mut [f32],
        step: impl Fn(usize, f32, f32) -> f32 + Sync,
    ) {
        let steps = Steps::new(self.width());
        self.each_queue(values, |first, queue, values| {
            let direction = &self.direction()[first..][..values.len()];
            let with_receiver =
                |cell: u32| (cell as usize, steps.ahead(cell as usize, direction[cell as usize]));
            let (rest, batches) = queue.as_rchunks::<BATCH>();
            for batch in batches.iter().rev() {
                let mut pairs = [(0, 0); BATCH];
                (0..BATCH).for_each(|lane| pairs[lane] = with_receiver(batch[lane]));
                for &(cell, receiver) in pairs.iter().rev() {
                    values[cell] = step(first + cell, values[cell], values[receiver]);
                }
            }
            for (cell, receiver) in rest.iter().rev().map(|&cell| with_receiver(cell)) {
                values[cell] = step(first + cell, values[cell], values[receiver]);
            }
        });
    }

    /// For a step with much arithmetic, which vector instructions can share if it is `#[inline(always)]`. The outlets
    /// get zeros, and each other cell `step(facts(cell, direction), receiver's values)`.
    pub(in crate::land) fn climb_from_zero<const FACTS: usize>(
        &self,
        values: &mut [[f32; 2]],
        facts: impl Fn(usize, u8) -> [f32; FACTS] + Sync,
        step: impl Fn([f32; FACTS], [f32; 2]) -> [f32; 2] + Sync,
    ) {
        // Not a number stands for not yet known.
        let blocks = values.par_chunks_mut(TASK_CELLS).zip(self.direction().par_chunks(TASK_CELLS));
        blocks.for_each(|(values, direction)| {
            for (values, &to) in values.iter_mut().zip(direction) {
                *values = [if to == OUTLET { 0.0 } else { f32::NAN }; 2];
            }
        });
        self.each_queue(values, |first, queue, values| {
            climb_in_runs(self, first, queue, values, &facts, &step)
        });
    }
}

vectorised! {
    /// A run ends before the first cell whose receiver is in it.
    fn climb_in_runs<const FACTS: usize, F: Fn(usize, u8) -> [f32; FACTS], S: Fn([f32; FACTS], [f32; 2]) -> [f32; 2]>(
        network: &Network, first: usize, mut queue: &[u32], values: &mut [[f32; 2]], facts: &F, step: &S,
    ) {
        let (steps, direction) = (Steps::new(network.width()), &network.direction()[first..][..values.len()]);
        let (mut known, mut found) = ([[1.0; RUN]; FACTS], [[0.0; RUN]; 2]);
        while !queue.is_empty() {
            let mut count = 0;
            for (lane, &cell) in (0..RUN).zip(queue.iter().rev()) {
                let to = direction[cell as usize];
                let below = values[steps.ahead(cell as usize, to)];
                if below[0].is_nan() && lane > 0 {
                    break;
                }
                let own = facts(first + cell as usize, to);
                for fact in 0..FACTS {
                    known[fact][lane] = own[fact];
                }
                ([found[0][lane], found[1][lane]], count) = (below, lane + 1);
            }
            for lane in 0..count.next_multiple_of(BATCH).min(RUN) {
                let mut own = [0.0; FACTS];
                for fact in 0..FACTS {
                    own[fact] = known[fact][lane];
                }
                [found[0][lane], found[1][lane]] = step(own, [found[0][lane], found[1][lane]]);
            }
            let (rest, run) = queue.split_at(queue.len() - count);
            for (lane, &cell) in (0..RUN).zip(run.iter().rev()) {
                values[cell as usize] = [found[0][lane], found[1][lane]];
            }
            queue = rest;
        }
    }
}
