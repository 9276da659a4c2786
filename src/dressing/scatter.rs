//! Visiting every cell of a region, each of which holds one object at most, and keeping to the budget.

use rayon::prelude::*;

use super::{
    Square,
    brushes::{self, Brushed, Sweep},
    habitat::{Habitat, Rolls, Spot},
    plants::DEEPEST,
};
use crate::{
    Dressing,
    base::{math::smoothstep, random::mix},
    opensim::{Footing, Look, Prim, REGION_UNIT},
};

/// Metres across a cell, the cells across a patch, and the metres across that. A patch is one parallel task.
pub(super) const CELL: f32 = 4.0;
pub(super) const CELLS: usize = 16;
pub(super) const PATCH: f32 = CELL * CELLS as f32;
/// Lower things do not block a view.
const EYE_HEIGHT: f32 = 1.7;

pub(super) struct Candidate {
    pub(super) prim: Prim,
    /// Where the budget is reached, those of the highest rank go.
    pub(super) rank: f32,
    /// A brush put it there.
    pub(super) is_asked_for: bool,
}

/// Which of some `chances` a `roll` falls in, and how far into that one, from 0 to 1.
pub(super) fn draw<const N: usize>(mut roll: f32, chances: [f32; N]) -> Option<(usize, f32)> {
    chances.into_iter().enumerate().find_map(|(index, chance)| {
        let drawn = (roll < chance).then(|| (index, roll / chance));
        roll -= chance;
        drawn
    })
}

pub(super) struct Scatter<'a> {
    pub(super) habitat: &'a Habitat<'a>,
    pub(super) dressing: &'a Dressing,
    pub(super) seed: u64,
    pub(super) region: Square,
    pub(super) sweeps: &'a [Sweep<'a>],
    /// Nothing stands on these, and nothing tall on the `sightline`.
    pub(super) footings: &'a [Footing],
    pub(super) sightline: Option<Footing>,
    /// In each 256 x 256 m.
    pub(super) budget: usize,
}

impl Scatter<'_> {
    /// The region's objects, and whether the budget left any out.
    pub(super) fn run(&self) -> (Vec<Prim>, bool) {
        let (across, [west, south]) = (self.region.size / REGION_UNIT, self.region.corner);
        let corner = |index: usize| {
            [
                west + (index % across * REGION_UNIT) as f32,
                south + (index / across * REGION_UNIT) as f32,
            ]
        };
        let blocks: Vec<_> =
            (0..across * across).into_par_iter().map(|index| self.block(corner(index))).collect();
        let is_thinned = blocks.iter().any(|(_, is_thinned)| *is_thinned);
        (blocks.into_iter().flat_map(|(prims, _)| prims).collect(), is_thinned)
    }

    fn block(&self, corner: [f32; 2]) -> (Vec<Prim>, bool) {
        let (side, across) = (REGION_UNIT as f32, REGION_UNIT / PATCH as usize);
        let (sweeps, footings) =
            (Sweep::near(self.sweeps, corner, side), Footing::near(self.footings, corner, side));
        let patch = |index: usize| {
            let corner = [
                corner[0] + (index % across) as f32 * PATCH,
                corner[1] + (index / across) as f32 * PATCH,
            ];
            let footings = Footing::near(&footings, corner, PATCH);
            let cells = brushes::brush(&sweeps, corner).into_iter().enumerate();
            let found = cells.filter_map(|(index, brushed)| {
                self.cell(
                    [
                        corner[0] + (index % CELLS) as f32 * CELL,
                        corner[1] + (index / CELLS) as f32 * CELL,
                    ],
                    brushed,
                )
            });
            found.filter(|candidate| self.has_room_for(candidate, &footings)).collect::<Vec<_>>()
        };
        let mut found: Vec<Candidate> =
            (0..across * across).into_par_iter().flat_map_iter(patch).collect();
        let is_thinned = found.len() > self.budget;
        if is_thinned {
            let mut ranks: Vec<f32> = found.iter().map(|candidate| candidate.rank).collect();
            let first_to_go = *ranks.select_nth_unstable_by(self.budget, f32::total_cmp).1;
            found.retain(|candidate| candidate.rank < first_to_go);
        }
        let in_the_region = |Candidate { prim, .. }: &Candidate| {
            Prim::new(prim.look, self.region.local(prim.at), prim.quaternion(), prim.scale)
        };
        (found.iter().map(in_the_region).collect(), is_thinned)
    }

    fn cell(&self, [west, south]: [f32; 2], brushed: Brushed) -> Option<Candidate> {
        let (habitat, key) = (self.habitat, mix(self.seed, (west as u64) << 32 | south as u64));
        let mut rolls = Rolls(key);
        let at = [west, south].map(|metres| metres + CELL * rolls.between(0.1, 0.9));
        if habitat.terrain.near(at[0], at[1]) < habitat.terrain.water - DEEPEST
            && brushed.boulders == 0.0
        {
            return None;
        }
        let welcome =
            self.sightline.map_or(0.0, |line| 1.0 - smoothstep(3.0, 14.0, line.distance_to(at)));
        let spot = Spot { welcome, ..habitat.spot(at, habitat.terrain.at(at)) };
        // Each has its own rolls, so that the setting for the one does not shuffle the other.
        let rock = habitat.rock(&spot, self.dressing.rocks, brushed, &mut Rolls(!key));
        rock.or_else(|| habitat.plant(&spot, self.dressing.trees, brushed, &mut rolls))
    }

    fn has_room_for(
        &self,
        Candidate { prim, is_asked_for, .. }: &Candidate,
        footings: &[Footing],
    ) -> bool {
        let ([x, y, _], [height, width]) = (self.region.local(prim.at), prim.size());
        // A rock must not reach into the next region, which may be somebody else's.
        let margin = if matches!(prim.look, Look::Rock { .. }) { 0.5 * width } else { 1.0 };
        let is_inside =
            [x, y].iter().all(|metres| (margin..self.region.size as f32 - margin).contains(metres));
        let sightline = self.sightline.iter().filter(|_| height > EYE_HEIGHT && !is_asked_for);
        is_inside && !footings.iter().chain(sightline).any(|footing| footing.is_in_the_way_of(prim))
    }
}
