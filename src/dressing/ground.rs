//! Choosing a land's four ground textures, and their heights.
//!
//! A viewer gives each texture an equal band of heights, and blends across the whole of it. So a beach needs narrow
//! bands, and rock on high tops needs wide ones.

use uuid::Uuid;

use super::{
    climates::{Biome, GroundSet},
    has_a_beach,
};
use crate::{Choice, Climate, Dressing, Recipe, analysis::Rise, opensim::TextureHeights};

/// With a smaller share of it under water, land has no shore to speak of.
const LEAST_WET: f32 = 0.01;
/// Metres in a band. In a narrower one the viewer's noise makes blotches, and in a wider one the sand climbs the hills.
const BANDS_BY_A_BEACH: [f32; 2] = [5.0, 8.0];
const LEAST_BAND_INLAND: f32 = 11.0;
/// Metres of relief.
const TALL: f32 = 40.0;
const SNOW_CAPPED: f32 = 60.0;

pub(super) struct Ground {
    pub(super) textures: GroundSet,
    pub(super) heights: TextureHeights,
}

/// The four with these `ids`, if they all belong to the climate.
fn set_of(biome: &Biome, ids: [Uuid; 4]) -> Option<GroundSet> {
    let own = [biome.coastal, biome.inland].into_iter().chain(biome.summits).flatten();
    let own = own.chain([biome.rocky_ground]);
    let found = ids.map(|id| own.clone().find(|texture| texture.id == id));
    found.into_iter().collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// The climate that gave a region these ground textures, if one did.
pub(crate) fn climate_of(ids: [Uuid; 4]) -> Option<Climate> {
    let gave_them =
        |climate: &Climate| Biome::of(*climate).is_some_and(|biome| set_of(biome, ids).is_some());
    Climate::ALL.iter().copied().find(gave_them)
}

impl Ground {
    /// The kept regions' own, if they have this climate and the owner has moved no line.
    pub(super) fn of_kept_regions(biome: &Biome, recipe: &Recipe) -> Option<Self> {
        let (kept, Dressing { sand_line, rock_line, .. }) =
            (recipe.existing.textures?, &recipe.dressing);
        let textures = set_of(biome, kept.ids?).filter(|_| sand_line.or(*rock_line).is_none())?;
        Some(Self { textures, heights: kept.heights })
    }

    pub(super) fn for_recipe(biome: &Biome, recipe: &Recipe, rise: Rise) -> Self {
        let choose =
            || Self::choose(biome, &recipe.dressing, rise, recipe.water, has_a_beach(recipe));
        Self::of_kept_regions(biome, recipe).unwrap_or_else(choose)
    }

    fn choose(
        biome: &Biome,
        dressing: &Dressing,
        rise: Rise,
        water: f32,
        has_a_beach: bool,
    ) -> Self {
        let relief = rise.relief();
        let has_a_shore = rise.wet > LEAST_WET || has_a_beach && rise.wet > 0.0;
        let (mut textures, first_line, band) = match biome.summits {
            Some(_) if has_a_shore && relief > TALL && !has_a_beach => {
                (biome.coastal, water - 0.1 * relief, 0.42 * relief)
            }
            _ if has_a_shore => {
                let [sand, second, third, fourth] = biome.coastal;
                // Or the last texture would cover nearly all of it.
                let is_one_too_many = relief > TALL && fourth.id != biome.stone.id;
                let textures = [sand, second, third, if is_one_too_many { third } else { fourth }];
                (
                    textures,
                    water + biome.beach_top,
                    (relief / 3.0).clamp(BANDS_BY_A_BEACH[0], BANDS_BY_A_BEACH[1]),
                )
            }
            summits => {
                let band = (relief / 3.0).max(LEAST_BAND_INLAND);
                let textures = summits.filter(|_| relief > SNOW_CAPPED).unwrap_or(biome.inland);
                (textures, rise.foot + 0.5 * band, band)
            }
        };
        if dressing.sand_line.is_some() && !has_a_shore {
            textures = [biome.coastal[0], textures[0], textures[1], textures[3]];
        }
        if dressing.rock_line.is_some() {
            textures[3] = biome.rocky_ground;
        }
        let sand = dressing
            .sand_line
            .unwrap_or(dressing.rock_line.map_or(first_line, |rock| first_line.min(rock - 2.0)));
        let band = dressing.rock_line.map_or(band, |rock| 0.5 * (rock - sand));
        // The viewer's panel shows tenths.
        let [low, range] =
            [sand - 0.5 * band, 4.0 * band].map(|metres| (metres * 10.0).round() / 10.0);
        Self { textures, heights: TextureHeights::new(low, range) }
    }

    /// Where the first texture gives way to the second, and the third to the last.
    pub(super) fn lines(&self) -> [f32; 2] {
        [0.5, 2.5].map(|number| self.heights.low + number * self.heights.range / 4.0)
    }
}
