//! The cheapest ways over a grid of nodes, by Dijkstra's method. Nodes are `[y, x]`.

use std::{cmp::Reverse, collections::BinaryHeap};

use ndarray::Array2;

use super::stepped;
use crate::{
    base::grid::{Grid, NEIGHBOURS},
    land::drainage::STEP_LENGTH,
};

type Node = [usize; 2];

pub(super) struct Ways {
    /// Infinite where no way leads.
    pub(super) costs: Grid,
    /// One more than the step by which each node was reached, or 0 at a start.
    steps: Array2<u8>,
}

impl Ways {
    /// From all nodes whose first `costs` are finite. None is negative. A step of one node costs the `toll` where it ends, and
    /// is barred where that is `None`.
    pub(super) fn from(costs: Grid, toll: impl Fn(Node) -> Option<f32>) -> Self {
        Self::until(costs, |_| false, toll).0
    }

    /// The nodes from the nearest that `is_an_end` back to the `start`. There are none if no way leads to one.
    pub(super) fn between(
        size: (usize, usize),
        start: Node,
        is_an_end: impl Fn(Node) -> bool,
        toll: impl Fn(Node) -> Option<f32>,
    ) -> Vec<Node> {
        let mut costs = Grid::from_elem(size, f32::INFINITY);
        costs[start] = 0.0;
        let (ways, end) = Self::until(costs, is_an_end, toll);
        end.map_or_else(Vec::new, |end| ways.back_from(end))
    }

    /// The nodes from this one to its start.
    pub(super) fn back_from(&self, node: Node) -> Vec<Node> {
        let before = |&at: &Node| {
            let (east, north) = NEIGHBOURS[usize::from(self.steps[at].checked_sub(1)?)];
            Some(stepped(at, (-east, -north)))
        };
        std::iter::successors(Some(node), before).collect()
    }

    fn until(
        costs: Grid,
        is_an_end: impl Fn(Node) -> bool,
        toll: impl Fn(Node) -> Option<f32>,
    ) -> (Self, Option<Node>) {
        // The bits of numbers that are not negative sort as the numbers do.
        let queued =
            |cost: f32, node: Node| Reverse((cost.to_bits(), node.map(|part| part as u16)));
        let starts = costs.indexed_iter().filter(|(_, cost)| cost.is_finite());
        let mut waiting: BinaryHeap<_> =
            starts.map(|((y, x), &cost)| queued(cost, [y, x])).collect();
        let mut ways = Self { steps: Array2::zeros(costs.dim()), costs };
        while let Some(Reverse((bits, node))) = waiting.pop() {
            let (node, cost) = (node.map(usize::from), f32::from_bits(bits));
            if cost > ways.costs[node] {
                continue;
            }
            if is_an_end(node) {
                return (ways, Some(node));
            }
            for (step, (way, length)) in (1..).zip(NEIGHBOURS.into_iter().zip(STEP_LENGTH)) {
                let next = stepped(node, way);
                if let Some(&best) = ways.costs.get(next).filter(|&&best| best > cost)
                    && let Some(cost) = toll(next).map(|toll| cost + length * toll)
                    && cost < best
                {
                    (ways.costs[next], ways.steps[next]) = (cost, step);
                    waiting.push(queued(cost, next));
                }
            }
        }
        (ways, None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_way_goes_round_a_wall_by_its_gap_and_there_is_none_without_one() {
        let way = |gap| {
            let toll = |[y, x]: Node| (x != 4 || y == gap).then_some(1.0);
            Ways::between((9, 9), [0, 0], |node| node == [0, 8], toll)
        };
        let diagonals: Vec<Node> = (0..9usize).rev().map(|x| [4 - x.abs_diff(4), x]).collect();
        assert_eq!(way(4), diagonals);
        assert!(way(9).is_empty());
    }
}
