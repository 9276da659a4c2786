//! What grows at a spot.

use super::{
    brushes::Brushed,
    climates::Community,
    habitat::{Habitat, Rolls, Spot},
    scatter::{Candidate, draw},
};
use crate::{
    base::math::{lerp, smoothstep},
    opensim::{Look, Prim, Species, TREE_SCALE},
};

/// The chance of a tree in each cell at the heart of a wood.
const IN_A_WOOD: f32 = 0.4;
/// No seaweed grows deeper, in metres.
pub(super) const DEEPEST: f32 = 7.0;
/// The rise for each metre above which no tree stands.
const TOO_STEEP: f32 = 1.15;
/// How soon each kind is given up where the budget is reached.
const TREES: f32 = 1.0;
const LOW_PLANTS: f32 = 3.0;
/// A patch of grass has a `Scale` between these.
const GRASS_SCALES: [f32; 2] = [8.0, 13.0];

impl Habitat<'_> {
    /// `amount` is the setting for trees.
    pub(super) fn plant(
        &self,
        spot: &Spot,
        amount: f32,
        brushed: Brushed,
        rolls: &mut Rolls,
    ) -> Option<Candidate> {
        let (biome, [x, y], roll) = (self.biome, spot.at, rolls.next());
        let vigour = (2.0 * amount).min(0.75 + 0.5 * amount) * brushed.natural;
        if roll > 0.75 * vigour + brushed.woods || spot.slope > TOO_STEEP {
            return None;
        }
        let patchiness = self.glades.at(x, y);
        let patch = smoothstep(0.05, 0.35, patchiness);
        if spot.above_water < 0.45 {
            return self.water_plant(spot, vigour * patch, roll, rolls);
        }
        // Level ground is for building, so woods keep to the slopes and the hollows.
        let site =
            0.34 * smoothstep(0.08, 0.3, spot.slope) + 0.9 * spot.hollow.clamp(-0.12, 0.12) - 0.3;
        let beyond_the_line =
            smoothstep(-0.3, 0.12, spot.altitude + 0.15 * patchiness - biome.tree_line);
        let is_by_water = spot.above_water < 4.0
            && [6.0, 14.0].into_iter().any(|metres| self.terrain.wet_share(spot.at, metres) > 0.0);
        let on_the_beach = 1.0 - smoothstep(1.0, 2.4, spot.above_water);
        let woodland = self.groves.at(x, y) + site + biome.cover + 0.75 * (amount - 0.5)
            - 0.3 * smoothstep(0.25, 0.5, patchiness);
        let room = (1.0 - beyond_the_line) * (1.0 - smoothstep(0.8, TOO_STEEP, spot.slope));
        let wood = smoothstep(-0.03, 0.1, woodland) * room * (1.0 - on_the_beach);
        let edge = smoothstep(-0.12, -0.02, woodland)
            * (1.0 - wood)
            * (1.0 - on_the_beach)
            * (1.0 - 0.7 * beyond_the_line);
        let open =
            (1.0 - wood) * (1.0 - beyond_the_line) * (1.0 - smoothstep(0.5, 0.8, spot.slope));
        let bank = if is_by_water { smoothstep(0.7, 1.3, spot.above_water) * room } else { 0.0 };
        let has_palms = biome.waterside_trees[0].0 == Species::Palm;

        let trees = match spot.altitude + 0.25 * patchiness {
            _ if is_by_water => biome.waterside_trees,
            altitude if altitude > 0.42 * biome.tree_line => biome.upland_trees,
            _ => biome.lowland_trees,
        };
        let chances = [
            (IN_A_WOOD * 1.3 * brushed.woods, trees, TREES * 0.1),
            (vigour * IN_A_WOOD * biome.density * wood, trees, TREES),
            (
                vigour * bank * if has_palms { 0.09 + 0.26 * patch } else { 0.08 * patch },
                biome.waterside_trees,
                TREES,
            ),
            (
                vigour * (0.009 + 0.05 * spot.welcome) * open * (1.0 - on_the_beach),
                biome.lone_trees,
                TREES,
            ),
            (
                vigour
                    * (0.14 * edge
                        + (0.012 * patch + 0.06 * spot.welcome) * open * (1.0 - on_the_beach)),
                biome.bushes,
                LOW_PLANTS,
            ),
            (
                vigour * (0.16 * wood + 0.08 * spot.welcome * (1.0 - on_the_beach))
                    + 0.12 * brushed.woods * f32::from(brushed.species.is_none()),
                biome.undergrowth,
                LOW_PLANTS,
            ),
            (
                vigour
                    * biome.sward
                    * open
                    * (1.0 - on_the_beach)
                    * (0.03 + 0.17 * patch + 0.3 * spot.welcome),
                biome.grasses,
                LOW_PLANTS,
            ),
            (vigour * f32::from(is_by_water) * on_the_beach * 0.2 * patch, biome.reeds, LOW_PLANTS),
        ];
        let (index, rank) = draw(roll, chances.map(|(chance, ..)| chance))?;
        let (_, community, weight) = chances[index];
        // The old trees are at the heart of a wood, and they are stunted towards the tree line.
        let heart = if index == 1 { smoothstep(0.0, 0.25, woodland) } else { 0.7 };
        let age = (0.65 * rolls.next() + 0.35 * heart) * (1.0 - 0.8 * beyond_the_line);
        let (species, height) = match brushed.species.filter(|_| index == 0) {
            Some(species) => (species, species.size()[0].min(14.0) * lerp(0.6, 1.15, age)),
            None => self.one_of(community, spot, age, rolls),
        };
        Some(Candidate {
            prim: standing(species, height, spot, rolls),
            rank: rank * weight,
            is_asked_for: index == 0,
        })
    }

    /// Reeds stand in sheltered shallows, and seaweed stays under the surface.
    fn water_plant(
        &self,
        spot: &Spot,
        vigour: f32,
        roll: f32,
        rolls: &mut Rolls,
    ) -> Option<Candidate> {
        let depth = -spot.above_water;
        let (chance, community) = match depth {
            ..0.5 if spot.slope < 0.35 => {
                (0.55 * (1.0 - 1.4 * self.terrain.wet_share(spot.at, 30.0)), self.biome.reeds)
            }
            1.6.. => (0.07 * (1.0 - smoothstep(4.0, DEEPEST, depth)), self.biome.seaweed),
            _ => return None,
        };
        let (_, rank) = draw(roll, [vigour * chance.max(0.0)])?;
        let (species, height) = self.one_of(community, spot, rolls.next(), rolls);
        let height = if depth > 1.0 { height.min(depth - 0.3) } else { height };
        Some(Candidate {
            prim: standing(species, height, spot, rolls),
            rank: rank * 2.0 * LOW_PLANTS,
            is_asked_for: false,
        })
    }

    fn one_of(
        &self,
        community: Community,
        spot: &Spot,
        age: f32,
        rolls: &mut Rolls,
    ) -> (Species, f32) {
        let share = 0.5 + 1.1 * self.stands.at(spot.at[0], spot.at[1]) + rolls.between(-0.3, 0.3);
        let (species, least, most) =
            community[((share * community.len() as f32) as usize).min(community.len() - 1)];
        (species, lerp(least, most, age))
    }
}

fn standing(species: Species, height: f32, spot: &Spot, rolls: &mut Rolls) -> Prim {
    let [x, y] = spot.at;
    let (scale, sunk) = if species.is_a_grass() {
        (rolls.between(GRASS_SCALES[0], GRASS_SCALES[1]), 0.0)
    } else {
        // Viewers simplify the ground, and no trunk may end above it.
        (
            TREE_SCALE * height / species.size()[0],
            (0.05 + 0.015 * height) * (1.0 + 2.0 * spot.slope),
        )
    };
    let (sine, cosine) = libm::sincosf(rolls.between(-1.5, 1.5));
    Prim::new(
        Look::Plant(species),
        [x, y, spot.height - sunk],
        [0.0, 0.0, sine, cosine],
        [scale; 3],
    )
}
