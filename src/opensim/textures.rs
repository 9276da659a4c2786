//! Where OpenSim puts its four ground textures.

use crate::{
    Heightmap,
    base::{grid, math::length},
    heightmap::{BUILDABLE_FREEBOARD, BUILDABLE_GRADIENT},
};

/// The two numbers that place the ground textures.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct TextureHeights {
    /// The height in metres up to which the first texture stands alone.
    pub low: f32,
    /// The metres above `low` that the four textures share. The viewer calls this "high".
    pub range: f32,
}

/// A region's texture heights, in the order in which the console numbers its corners.
pub(crate) type Corners = [TextureHeights; 4];
/// As an archive names them.
pub(crate) const CORNER_NAMES: [&str; 4] = ["SW", "NW", "SE", "NE"];

/// The spread in metres of the noise that the viewer adds to each height.
const NOISE: f32 = 3.0;
/// The texture numbers between which the ground reads as the second texture, which is grass.
const GRASS: [f32; 2] = [0.5, 1.5];
/// The texture number wanted on the highest top.
const AT_TOP: f32 = 3.0;
/// Metres above the water that stand for the shore, and at which grass takes over if nothing more is known.
const SHORE: f32 = 0.25;
const GRASS_LINE: f32 = 1.0;
/// With less range than this, the noise would blotch the lawns with rock.
const LEAST_RANGE: f32 = 40.0;
/// The map renderer clamps both numbers to this.
const MOST: f32 = 255.0;
/// A fit is judged by its share of grass, and then by these: the weight and the share that is enough.
const SAND_ON_THE_SHORE: (f32, f32) = (0.45, 0.8);
const ROCK_ON_THE_TOP: (f32, f32) = (0.12, 1.0);
/// Most of the shore must be sand, whatever that costs in grass.
const LEAST_SAND: f32 = 0.54;

impl Default for TextureHeights {
    /// What a new region has.
    fn default() -> Self {
        Self::new(10.0, 60.0)
    }
}

impl TextureHeights {
    /// The numbers as they would be typed.
    pub fn new(low: f32, range: f32) -> Self {
        Self { low, range }
    }

    /// Puts the first texture on the shore, grass just above it, and rock on the tops of land with
    /// these `extremes`. [`TextureHeights::for_land`] does better, as it sees where people will build.
    pub fn fit((lowest, highest): (f32, f32), water: f32) -> Self {
        let grass_line = water.max(lowest - NOISE) + GRASS_LINE;
        Self::with_grass_from(
            grass_line,
            (4.0 * (highest - grass_line) / (AT_TOP - GRASS[0])).max(LEAST_RANGE),
        )
    }

    fn with_grass_from(height: f32, range: f32) -> Self {
        let low = (height - GRASS[0] * range.min(MOST) / 4.0).clamp(0.0, MOST).round();
        // `low` is a whole number, so the range takes up the difference.
        Self { low, range: (4.0 * (height - low) / GRASS[0]).clamp(LEAST_RANGE, MOST).round() }
    }

    /// Makes as much as it can of the buildable land read as grass in the viewer, and the shore as sand.
    pub fn for_land(terrain: &Heightmap, water: f32) -> Self {
        BuildingLand::of(terrain, water, 1.0).best_textures()
    }

    /// The texture at `height` before noise, from 0 to 3. Between whole numbers, two are blended.
    pub fn texture_at(self, height: f32) -> f32 {
        (4.0 * (height - self.low) / self.range).clamp(0.0, 3.0)
    }

    /// The chance that ground at `height` shows a texture below this `number`.
    fn chance_below(self, number: f32, height: f32) -> f32 {
        let margin = self.low + number * self.range / 4.0 - height;
        0.5 + 0.5 * libm::erff(margin / (NOISE * std::f32::consts::SQRT_2))
    }
}

/// The heights at which a terrain can be built on.
pub(crate) struct BuildingLand {
    /// Each stands for an equal share of it.
    heights: Vec<f32>,
    extremes: (f32, f32),
    water: f32,
}

impl BuildingLand {
    const SHARES: usize = 40;

    /// Its samples are `spacing` metres apart.
    pub(crate) fn of(terrain: &Heightmap, water: f32, spacing: f32) -> Self {
        Self::with_extremes(terrain, water, spacing, terrain.extremes())
    }

    /// The same, without the pass over the terrain that finds those.
    pub(crate) fn with_extremes(
        terrain: &Heightmap,
        water: f32,
        spacing: f32,
        extremes: (f32, f32),
    ) -> Self {
        let ground = terrain.heights();
        let is_buildable = |&(x, y): &(usize, usize)| {
            let (east, north) = grid::gradient(ground, x, y);
            ground[[y, x]] > water + BUILDABLE_FREEBOARD
                && length(east, north) <= BUILDABLE_GRADIENT * spacing
        };
        let mut all: Vec<f32> = grid::survey(ground)
            .step_by(3)
            .filter(is_buildable)
            .map(|(x, y)| ground[[y, x]])
            .collect();
        all.sort_unstable_by(f32::total_cmp);
        let middles = (0..Self::SHARES)
            .filter_map(|share| all.get((2 * share + 1) * all.len() / (2 * Self::SHARES)));
        Self { heights: middles.copied().collect(), extremes, water }
    }

    /// The share of it that reads as grass, by the viewer's rule.
    pub(crate) fn grass(&self, textures: TextureHeights) -> f32 {
        let chance = |&height: &f32| {
            textures.chance_below(GRASS[1], height) - textures.chance_below(GRASS[0], height)
        };
        self.heights.iter().map(chance).sum::<f32>() / Self::SHARES as f32
    }

    pub(crate) fn best_textures(&self) -> TextureHeights {
        let ((lowest, highest), usual) =
            (self.extremes, TextureHeights::fit(self.extremes, self.water));
        let score = |textures: TextureHeights| {
            let sand = if lowest <= self.water {
                textures.chance_below(GRASS[0], self.water + SHORE)
            } else {
                1.0
            };
            let rock = textures.texture_at(highest) / AT_TOP;
            let worth = |share: f32, (weight, enough): (f32, f32)| weight * share.min(enough);
            self.grass(textures)
                + worth(sand, SAND_ON_THE_SHORE)
                + worth(rock, ROCK_ON_THE_TOP)
                + 10.0 * (sand - LEAST_SAND).min(0.0)
        };
        let foot = self.water.max(lowest - 2.0 * NOISE);
        let grass_lines = [0.6, 0.9, 1.3, 1.8, 2.4, 3.0].map(|metres| foot + metres);
        let ranges =
            [1.0, 1.25, 1.6, 2.0, 2.5, 3.2, 4.0, 5.0, 6.4].map(|times| times * LEAST_RANGE);
        let tried = grass_lines
            .into_iter()
            .flat_map(|line| ranges.map(|range| TextureHeights::with_grass_from(line, range)));
        let scored = tried.chain([usual]).map(|textures| (score(textures), textures));
        let best = scored.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| !self.heights.is_empty());
        best.map_or(usual, |(_, textures)| textures)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shore_gets_the_first_texture_the_lowland_grass_and_the_top_rock() {
        for top in [45.0, 80.0, 200.0, 400.0] {
            let fitted = TextureHeights::fit((8.0, top), 20.0);
            let [shore, lowland, top] = [20.0, 24.0, top].map(|height| fitted.texture_at(height));
            assert!(shore < 0.5 && (0.5..1.5).contains(&lowland) && top > 2.5, "{fitted:?}");
        }
    }
}
