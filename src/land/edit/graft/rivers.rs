//! Leading a kept river on through new land, to the nearest water there or to its far side.

use super::{
    channel::LEAST_CHANNEL,
    cheapest::Ways,
    crossings::{Crossing, LEAST_DEPTH, LEAST_LENGTH},
    target::{OWN_LAND, Target},
};
use crate::{
    analysis::waters::Waters,
    base::{
        grid::{self, Grid, NEIGHBOURS},
        math::{length, smoothstep},
    },
    land::geometry::canvas::Canvas,
};

/// A river goes twice as far to stay this many metres lower.
const CLIMB_COST: f32 = 3.0;
/// The wavelength in metres of the noise that makes it wind, and how much that weighs.
const WINDING: (f32, f32) = (70.0, 3.2);
/// The toll at the border, and the metres over which it fades. A river along the border would draw it.
const BORDER_TOLL: (f32, f32) = (12.0, 80.0);
/// Leaving by the far side costs as much as these metres, so that water is preferred.
const EXIT_COST: f32 = 500.0;
/// Patches may dam planned water that is shallower than so many metres.
const SURE_DEPTH: f32 = 1.0;
/// A river may end in water of so many square metres, or in any that reaches the far side.
const LEAST_LAKE: usize = 5000;
/// New land with less of the kept ground's share than this has kept its own water.
const OWN_WATER: f32 = 0.12;

impl Target {
    pub(super) fn is_at_the_far_side(
        &self,
        [y, x]: [usize; 2],
        is_new: &impl Fn(usize, usize) -> bool,
    ) -> bool {
        NEIGHBOURS.iter().any(|&(east, north)| {
            let (x, y) = (x.wrapping_add_signed(east), y.wrapping_add_signed(north));
            !is_new(x, y) && self.out.get([y, x]) != Some(&0.0)
        })
    }

    /// The waters of the new land, and whether a river may end in each.
    fn waters(
        &self,
        planned: &Grid,
        cell: usize,
        is_new: &impl Fn(usize, usize) -> bool,
    ) -> (Waters, Vec<bool>) {
        let waters = Waters::of(planned, 0.0, |x, y| is_new(x, y) && self.out[[y, x]] > 0.0);
        let mut is_an_outlet: Vec<_> =
            waters.bodies.iter().map(|body| body.area * cell * cell >= LEAST_LAKE).collect();
        for ((y, x), _) in planned.indexed_iter().filter(|(_, height)| **height <= 0.0) {
            if let Some(body) = waters.at(x, y).filter(|&body| !is_an_outlet[body]) {
                is_an_outlet[body] = self.is_at_the_far_side([y, x], is_new);
            }
        }
        (waters, is_an_outlet)
    }

    /// The cheapest ways over new land from the nodes with a finite `end_cost`.
    fn ways_on(
        &self,
        canvas: &Canvas,
        is_new: &impl Fn(usize, usize) -> bool,
        end_cost: impl Fn([usize; 2]) -> f32,
    ) -> Ways {
        let noise = canvas.noise("graft rivers", WINDING.0, 2);
        let toll = |at @ [y, x]: [usize; 2]| {
            let ground = (1.0 + self.ground[at].max(0.0) / CLIMB_COST)
                * (1.0 + WINDING.1 * noise[at]).max(0.15);
            let border = BORDER_TOLL.0 * smoothstep(BORDER_TOLL.1, 0.0, self.out[at]);
            (is_new(x, y) && self.out[at] > 0.0).then_some(canvas.cell as f32 * (ground + border))
        };
        Ways::from(Grid::from_shape_fn(self.out.dim(), |(y, x)| end_cost([y, x])), toll)
    }

    /// `is_new` tells the nodes that lie on the new land. The result is 1 on the rivers' beds, and 0 beyond their banks.
    pub(super) fn lead_rivers_on(
        &mut self,
        canvas: &Canvas,
        own: &Grid,
        is_new: impl Fn(usize, usize) -> bool,
    ) -> Grid {
        let (mut crossings, mut beds) = (self.crossings.clone(), canvas.grid(|_, _| 0.0));
        crossings.retain(|&Crossing { at: [y, x], .. }| is_new(x, y));
        if crossings.is_empty() {
            return beds;
        }
        let sure = grid::map(&self.ground, |ground| ground + SURE_DEPTH);
        let planned = grid::from_cells([own, &sure, &self.share], |[own, sure, share]| {
            if share < OWN_LAND[0] { own } else { sure }
        });
        let (waters, is_an_outlet) = self.waters(&planned, canvas.cell, &is_new);
        let joins = |&Crossing { at: [y, x], .. }: &Crossing| {
            waters.at(x, y).filter(|_| self.joined[[y, x]] > 0.5)
        };
        let joined: Vec<_> = crossings.iter().filter_map(joins).collect();
        let runs_on = |body: usize| {
            is_an_outlet[body] || joined.iter().filter(|&&other| other == body).count() > 1
        };
        crossings.retain(|crossing| !joins(crossing).is_some_and(runs_on));
        if crossings.is_empty() {
            return beds;
        }
        // The land around a new channel is made again, so a creek there is no way on.
        let (waters, is_an_outlet) = self.waters(&sure, canvas.cell, &is_new);
        let to_outlets = self.ways_on(canvas, &is_new, |at @ [y, x]| {
            let is_in_one = || waters.at(x, y).is_some_and(|body| is_an_outlet[body]);
            match is_new(x, y) && self.share[at] < OWN_WATER {
                true if self.ground[at] < -LEAST_CHANNEL.1 && is_in_one() => 0.0,
                true if self.is_at_the_far_side(at, &is_new) => EXIT_COST,
                _ => f32::INFINITY,
            }
        });
        for crossing @ &Crossing { at: start, half, .. } in &crossings {
            let way = if to_outlets.costs[start].is_finite() {
                to_outlets.back_from(start)
            } else if beds[start] > 0.5 {
                continue;
            } else {
                // A hole among kept regions has no outlet, so there a river runs to another, or else to deep water.
                let end_cost = |at @ [y, x]: [usize; 2]| {
                    let nodes = length(x as f32 - start[1] as f32, y as f32 - start[0] as f32);
                    let is_far = is_new(x, y) && nodes * canvas.cell as f32 > LEAST_LENGTH.0 * half;
                    match is_far && self.out[at] > 0.0 {
                        true if beds[at] == 1.0 && self.ground[at] < -LEAST_DEPTH => 0.0,
                        true if crossings.iter().any(|other| other.at == at) => 0.0,
                        true if self.ground[at] < -2.0 * LEAST_CHANNEL.1 => EXIT_COST,
                        _ => f32::INFINITY,
                    }
                };
                self.ways_on(canvas, &is_new, end_cost).back_from(start)
            };
            let met = crossings.iter().find(|other| Some(&other.at) == way.last());
            self.dig(canvas, &way, crossing, met, &mut beds);
        }
        beds
    }
}
