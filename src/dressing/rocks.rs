//! Which rock lies at a spot.

use std::f32::consts::{PI, TAU};

use super::{
    brushes::Brushed,
    habitat::{Habitat, Rolls, Spot},
    rock_shapes::{RockKind, RockShape},
    scatter::{Candidate, draw},
};
use crate::{
    base::math::{lerp, smoothstep},
    opensim::{Look, Prim},
};

/// How soon rocks are given up where the budget is reached. Trees have 1.
const WEIGHT: f32 = 1.5;
/// Metres of height.
const BETWEEN_BEDS: f32 = 11.0;

impl Habitat<'_> {
    /// `amount` is the setting for rocks.
    pub(super) fn rock(
        &self,
        spot: &Spot,
        amount: f32,
        brushed: Brushed,
        rolls: &mut Rolls,
    ) -> Option<Candidate> {
        let (roll, [x, y], terrain) = (rolls.next(), spot.at, &self.terrain);
        let plenty = 2.0 * amount * self.biome.stoniness * brushed.natural;
        let cliff = smoothstep(0.7, 1.2, spot.slope) * f32::from(spot.above_water > -1.0);
        let is_in_the_surf = (-4.5..1.2).contains(&spot.above_water);
        if roll > plenty * (0.7 * cliff + 0.25) + brushed.boulders {
            return None;
        }
        let outcrop = smoothstep(-0.05, 0.35, self.outcrops.at(x, y));
        // A steep, exposed shore is rocky, and a gentle one is a beach.
        let headland = if is_in_the_surf && outcrop > 0.0 {
            let highest = terrain.ring(spot.at, 12.0).into_iter().fold(f32::MIN, f32::max);
            smoothstep(2.0, 6.0, highest - terrain.water)
                * smoothstep(0.15, 0.55, terrain.wet_share(spot.at, 30.0))
        } else {
            0.0
        };
        // Ledges lie in beds, so that they join up along a cliff.
        let bed = smoothstep(-0.3, 0.5, libm::sinf(TAU * spot.height / BETWEEN_BEDS));
        let dry = f32::from(spot.above_water > 0.0);
        let sloping = smoothstep(0.12, 0.3, spot.slope);
        let crag = smoothstep(0.08, 0.25, -spot.hollow) * smoothstep(0.3, 0.8, spot.altitude);
        let scree = smoothstep(0.07, 0.2, spot.hollow) * smoothstep(0.25, 0.5, spot.slope);
        let chances = [
            (0.6 * brushed.boulders, RockKind::Boulder),
            (plenty * cliff * bed * 0.7 * smoothstep(0.0, 0.5, outcrop), RockKind::Ledge),
            (
                plenty * headland * outcrop * 0.2 * f32::from(spot.above_water > -1.8),
                RockKind::Boulder,
            ),
            (
                plenty * headland * outcrop * 0.07 * f32::from(spot.above_water < -1.0),
                RockKind::Stack,
            ),
            (
                plenty
                    * dry
                    * outcrop
                    * (0.1 * crag + 0.07 * scree + 0.016 * sloping + 0.003 + 0.03 * spot.welcome),
                RockKind::Boulder,
            ),
        ];
        let (index, rank) = draw(roll, chances.map(|(chance, _)| chance))?;
        let kind = if index == 0 && cliff > 0.3 { RockKind::Ledge } else { chances[index].1 };
        let prim = self.sunk(RockShape::one_of(kind, rolls.next()), spot, rolls);
        Some(Candidate {
            prim,
            rank: rank * if index == 0 { 0.1 } else { WEIGHT },
            is_asked_for: index == 0,
        })
    }

    /// No part of its underside shows.
    fn sunk(&self, shape: &RockShape, spot: &Spot, rolls: &mut Rolls) -> Prim {
        let size = rolls.next();
        let longest = match shape.kind {
            RockKind::Boulder => lerp(1.3, 4.6, size * size),
            RockKind::Ledge => lerp(5.5, 11.0, size),
            RockKind::Stack => lerp(5.0, 11.0, size) - spot.above_water,
        };
        let scale = shape.proportions.map(|share| longest * share * rolls.between(0.85, 1.15));
        let [east, north] = spot.uphill;
        let (bearing, at, lift) = if shape.kind == RockKind::Ledge {
            // It runs along the cliff, with its back inside.
            let inward = 0.12 * scale[1] / spot.slope;
            let at = [spot.at[0] + inward * east, spot.at[1] + inward * north];
            (libm::atan2f(-east, north) + rolls.between(-0.2, 0.2), at, 0.0)
        } else {
            (rolls.between(-PI, PI), spot.at, if shape.kind == RockKind::Stack { 0.4 } else { 0.2 })
        };
        let bed = self.terrain.lowest_around(at, 0.3 * scale[0].min(scale[1]));
        let centre = (spot.height + lift * scale[2]).min(bed + 0.36 * scale[2]);
        let (sine, cosine) = libm::sincosf(0.5 * bearing);
        let look = Look::Rock { mesh: shape.id, texture: self.biome.stone.id };
        Prim::new(look, [at[0], at[1], centre], [0.0, 0.0, sine, cosine], scale)
    }
}
