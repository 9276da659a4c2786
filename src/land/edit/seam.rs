//! Meeting a neighbour without mirroring it, for the outlines that evolve.
//!
//! The neighbour's edge is first carried into the plan, so that our own rivers cut its ridges and
//! valleys onward. What is left of the step is then spread inward, further where it is higher, and
//! never to one distance: that would draw a line along the border.

use super::mirror::{add_along_edges, meet_exactly};
use crate::{
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep},
        random::mix,
    },
    engine::Perlin,
    land::geometry::{
        border::{Edge, place},
        canvas::{Canvas, SHORTEST_WAVE},
    },
};

/// Metres inward for each metre of height that has to be lost or gained.
const RUN: f32 = 3.2;
/// How fast a ridge or a valley widens, and wanders, with its distance from the border.
const SPREAD: f32 = 0.22;
const WANDER: f32 = 0.9;
/// How much the reach varies along the border, and over what wavelength in metres.
const UNEVEN: (f32, f32) = (0.8, 70.0);
/// No neighbour reaches over more of the region than this.
const MOST_REACH: f32 = 0.7;
/// Shares of the breadth inland that each metre of a neighbour's height stands for, and the least and most of them.
const DRYNESS_A_METRE: f32 = 0.06;
const DRYNESSES: [f32; 2] = [-0.2, 0.4];
/// The least metres above the water that a neighbour's ground is carried in at. Its water comes with the shore.
const LOWEST_CARRIED: f32 = 1.0;

impl Edge {
    /// Carries a `profile` along the border inward, on nodes `cell` metres apart. Indexed `[[inward, along]]`,
    /// this gives its value and how much of it holds. `rise` is the height in metres that a value stands for.
    fn carried(
        &self,
        profile: &[f32],
        rise: impl Fn(f32) -> f32 + Sync,
        cell: usize,
        seed: u64,
    ) -> (Grid, Grid) {
        let (length, metres) = (profile.len(), cell as f32);
        let blend = self.ground.nrows() as f32;
        let reach_of =
            |value: f32| (blend + RUN * rise(value).abs()).min(MOST_REACH * length as f32 * metres);
        let longest = profile.iter().fold(0.0, |most: f32, &value| most.max(reach_of(value)));
        let depth = ((longest * (1.0 + 0.5 * UNEVEN.0) / metres) as usize + 2).min(length);
        let [wander, uneven] = ["seam wander", "seam reach"].map(|purpose| {
            Perlin::new(
                mix(seed, self.side as u64),
                purpose,
                (UNEVEN.1 / metres).max(SHORTEST_WAVE),
                3,
                0.5,
            )
            .grid(length, depth)
        });
        let profile = grid::from_vec(length, 1, profile.into());
        let mut values = grid::zeros(length, depth);
        for (inward, mut row) in values.rows_mut().into_iter().enumerate() {
            let spread = grid::blur(&profile, SPREAD * inward as f32);
            let sway = WANDER * inward as f32 / (1.0 + inward as f32 * metres / UNEVEN.1);
            row.iter_mut().enumerate().for_each(|(along, value)| {
                *value = grid::sample_linear(
                    &spread,
                    along as f32 + sway * wander[[inward, along]],
                    0.0,
                );
            });
        }
        let holds = grid::from_fn(length, depth, |along, inward| {
            let reach = reach_of(values[[inward, along]])
                * (1.0 + UNEVEN.0 * uneven[[inward, along]].clamp(-0.5, 0.5));
            let share = (1.0 - inward as f32 * metres / reach).max(0.0);
            lerp(share * share, smoothstep(0.0, 1.0, share), 0.5)
        });
        (values, holds)
    }

    /// Blends the canvas's `values` towards what `wanted` makes of the neighbour's height above the water.
    fn extend(&self, values: &mut Grid, canvas: &Canvas, wanted: impl Fn(f32) -> f32) {
        let last = values.ncols() - 1;
        let border = |node: usize| {
            self.ground[[0, (node * canvas.cell).min(self.ground.ncols() - 1)]] - self.water
        };
        let (heights, holds) = self.carried(
            &(0..=last).map(border).collect::<Vec<_>>(),
            |height| height,
            canvas.cell,
            canvas.seed,
        );
        for ((inward, along), &height) in heights.indexed_iter() {
            let at = place(self.side, last, along, inward);
            values[at] = lerp(values[at], wanted(height), holds[[inward, along]]);
        }
    }

    /// `dryness` is in shares of the breadth, and positive on land.
    pub(in crate::land) fn extend_shore(&self, dryness: &mut Grid, canvas: &Canvas) {
        self.extend(dryness, canvas, |height| {
            (DRYNESS_A_METRE * height).clamp(DRYNESSES[0], DRYNESSES[1])
        });
    }

    pub(in crate::land) fn extend_heights(&self, surface: &mut Grid, canvas: &Canvas) {
        self.extend(surface, canvas, |height| height.max(LOWEST_CARRIED));
    }
}

/// Bends the square `land` to meet each edge.
pub(crate) fn join_neighbours(land: &mut Grid, edges: &[Edge], seed: u64) {
    let lowest = super::mirror::lowest_allowed(land, edges);
    let spread = |edge: &Edge| {
        let steps: Vec<f32> = (0..land.ncols())
            .map(|along| edge.ground[[0, along]] - edge.own(land, along, 0))
            .collect();
        let (mut changes, holds) = edge.carried(&steps, |step| step, 1, seed);
        grid::combine(&mut changes, &holds, |step, holds| step * holds);
        changes
    };
    let changes: Vec<Grid> = edges.iter().map(spread).collect();
    add_along_edges(land, edges, &changes);
    meet_exactly(land, edges, lowest);
}
