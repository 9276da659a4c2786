//! Silting up the new land's waters where the kept land cuts them off. A broad river would end there in a wall, and the
//! tips of a bay's arms would be left as stray ponds.

use super::{
    cheapest::Ways,
    crossings::HALF_WIDTHS,
    stepped,
    target::{OWN_LAND, Target},
};
use crate::{
    analysis::waters::Waters,
    base::{
        grid::{self, Grid, NEIGHBOURS},
        math::{lerp, smoothstep, soft_min},
    },
    land::geometry::canvas::Canvas,
};

/// Each bank comes in by a metre for every so many along the water.
const TAPER: f32 = 8.0;
/// Half the width in metres of the widest water that is taken for a river.
const WIDEST: f32 = HALF_WIDTHS[1];
/// A remnant of less than so many square metres is filled, if it is also less than this share of the water that it was.
const STRAY: (usize, f32) = (2500, 0.3);
/// The height of the silt, which is above the sand, and the slope of its shore.
const SILT: (f32, f32) = (1.6, 0.45);
/// Metres of the old beach that it covers.
const BEACH: f32 = 12.0;
/// It is whole where the banks have come in by so many metres.
const WHOLE: f32 = 2.5;

/// Both on the canvas, in metres.
pub(super) struct Silt {
    /// How far the banks come in.
    narrowing: Grid,
    /// From the old shore: inland, or below zero in the water.
    ashore: Grid,
}

/// What the plan leaves of one of the new land's waters.
#[derive(Clone, Default)]
struct Remnant {
    nodes: Vec<[usize; 2]>,
    /// Those beside which it has lost water.
    cuts: Vec<[usize; 2]>,
    joins_kept_water: bool,
    reaches_the_far_side: bool,
}

impl Target {
    /// Those that are cut, and that join no kept water.
    fn remnants(&self, own: &Grid, is_new: &impl Fn(usize, usize) -> bool) -> Vec<Remnant> {
        let planned = grid::from_cells([own, &self.ground, &self.share], |[own, ground, share]| {
            if share < OWN_LAND[0] { own } else { ground.max(own) }
        });
        let waters = Waters::of(&planned, 0.0, |x, y| is_new(x, y) && self.out[[y, x]] > 0.0);
        let is_lost =
            |at: [usize; 2]| own.get(at).is_some_and(|&own| own < 0.0 && planned[at] > 0.0);
        let mut remnants = vec![Remnant::default(); waters.bodies.len()];
        for ((y, x), _) in planned.indexed_iter().filter(|(_, height)| **height <= 0.0) {
            let Some(remnant) = waters.at(x, y).map(|body| &mut remnants[body]) else { continue };
            let beside = NEIGHBOURS.map(|step| stepped([y, x], step));
            remnant.nodes.push([y, x]);
            remnant.cuts.extend(beside.into_iter().any(is_lost).then_some([y, x]));
            remnant.joins_kept_water |=
                beside.iter().any(|&at| self.out.get(at) == Some(&0.0) && self.ground[at] < 0.0);
            remnant.reaches_the_far_side |= self.is_at_the_far_side([y, x], is_new);
        }
        remnants.retain(|remnant| !remnant.cuts.is_empty() && !remnant.joins_kept_water);
        remnants
    }

    /// Leaves stray remnants of the `own` land's waters to the quilt, and gives the silt for rivers that are cut off, if there are
    /// any. `is_new` tells the nodes that lie on that land.
    pub(super) fn close_backwaters(
        &mut self,
        canvas: &Canvas,
        own: &Grid,
        is_new: &impl Fn(usize, usize) -> bool,
    ) -> Option<Silt> {
        let (rivers, mut ponds): (Vec<_>, Vec<_>) = self
            .remnants(own, is_new)
            .into_iter()
            .partition(|remnant| remnant.reaches_the_far_side);
        ponds.retain(|pond| pond.nodes.len() * canvas.cell * canvas.cell < STRAY.0);
        if !ponds.is_empty() {
            let wholes = Waters::of(own, 0.0, is_new);
            ponds.retain(|Remnant { nodes, .. }| {
                let whole =
                    wholes.at(nodes[0][1], nodes[0][0]).map_or(0, |body| wholes.bodies[body].area);
                (nodes.len() as f32) < STRAY.1 * whole as f32
            });
        }
        if !ponds.is_empty() {
            let apart = metres_from(canvas, &ponds);
            grid::combine(&mut self.share, &apart, |share, metres| {
                share.max(0.99 * smoothstep(3.0 * BEACH, BEACH, metres))
            });
            grid::combine(&mut self.ground, &apart, |ground, metres| {
                lerp(ground, ground.max(SILT.0), smoothstep(BEACH, 0.5 * BEACH, metres))
            });
        }
        Silt::in_rivers(canvas, rivers, own)
    }
}

fn metres_from(canvas: &Canvas, remnants: &[Remnant]) -> Grid {
    let mut sides = canvas.grid(|_, _| 1.0);
    remnants.iter().flat_map(|remnant| &remnant.nodes).for_each(|&at| sides[at] = -1.0);
    canvas.distance(&sides)
}

impl Silt {
    fn in_rivers(canvas: &Canvas, mut rivers: Vec<Remnant>, own: &Grid) -> Option<Self> {
        rivers.first()?;
        // Unblurred, its crease down the middle of a river would leave a string of puddles.
        let ashore = grid::blur(&canvas.distance(own), 1.0);
        rivers.retain(|river| river.nodes.iter().all(|&at| -ashore[at] < WIDEST));
        rivers.first()?;
        // A way's cost is how far the banks stay short of coming in by the widest.
        let mut costs = canvas.grid(|_, _| f32::INFINITY);
        rivers.iter().flat_map(|river| &river.cuts).for_each(|&at| costs[at] = WIDEST + ashore[at]);
        let apart = metres_from(canvas, &rivers);
        let toll = |at| (apart[at] < 2.0 * BEACH).then_some(canvas.cell as f32 / TAPER);
        let narrowing =
            grid::from_cells([&Ways::from(costs, toll).costs, &apart], |[cost, apart]| {
                (WIDEST - cost).max(0.0) * smoothstep(2.0 * BEACH, BEACH, apart)
            });
        Some(Self { narrowing: grid::blur(&narrowing, 1.0), ashore })
    }

    /// A `height` above the water at a place in nodes, with the silt on it.
    pub(super) fn over(&self, height: f32, x: f32, y: f32) -> f32 {
        if height > 2.0 * SILT.0 {
            return height;
        }
        let [narrowing, ashore] =
            [&self.narrowing, &self.ashore].map(|values| grid::sample_linear(values, x, y));
        let silt = soft_min(SILT.1 * (narrowing + ashore), SILT.0, 0.5);
        lerp(height, -soft_min(-height, -silt, 0.5), smoothstep(0.0, WHOLE, narrowing))
    }
}
