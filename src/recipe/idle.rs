//! When a setting has no effect, and why. `keys` says which rules each setting follows.

use super::{Erosion, Generator, Outline, Recipe, Sides, key::IdleRule};
use crate::{EngineKind, opensim::REGION_UNIT};

/// Rock crops out only on slopes that are steeper than this.
const FLAT_STEEPNESS: f32 = 0.2;

pub(super) struct IdleRules {
    pub(super) file: IdleRule,
    pub(super) bare: IdleRule,
    pub(super) landform: IdleRule,
    pub(super) alone: IdleRule,
    pub(super) any_slope: IdleRule,
    pub(super) not_diamond_square: IdleRule,
    pub(super) not_noise: IdleRule,
    pub(super) uneroded: IdleRule,
    pub(super) keeps_its_slopes: IdleRule,
    pub(super) no_beds: IdleRule,
    pub(super) narrow_valleys: IdleRule,
    pub(super) only_a_river: IdleRule,
    pub(super) upland: IdleRule,
    pub(super) too_flat: IdleRule,
    pub(super) low_ring: IdleRule,
    pub(super) undressed: IdleRule,
    pub(super) own_textures: IdleRule,
}

impl IdleRules {
    #[rustfmt::skip]
    pub(super) fn of(recipe: &Recipe) -> Self {
        let Recipe { coast, erosion, engine, .. } = recipe;
        let is_a_file = recipe.reworks_a_file();
        let is_bare = recipe.source.is_none() && coast.outline == Outline::None;
        let is_landform = matches!(coast.outline.generator(), Generator::V2(_));
        let limit_is_unused = erosion.amount == 0.0 || erosion.slope_limit <= Erosion::LEAST_REWORKED_SLOPE;
        let is = |outlines: &[Outline]| recipe.source.is_none() && outlines.contains(&coast.outline);
        let is_small = recipe.size == REGION_UNIT;
        let has_no_sea = recipe.sea() == Sides::NONE;
        let is_flat = !is_a_file && recipe.relief.steepness < FLAT_STEEPNESS && recipe.max_height.is_none();
        Self {
            file: (is_a_file, "no effect on a file's own heights"),
            bare: (is_bare, "no effect on the bare fractal, which has no outline"),
            landform: (is_landform, "no effect on this kind of land"),
            alone: (recipe.neighbours.iter().next().is_none(), "no effect without a neighbour"),
            any_slope: (recipe.max_slope.is_none(), "no effect without a steepest slope"),
            not_diamond_square: (engine.kind != EngineKind::DiamondSquare, "no effect unless the fractal is diamond-square"),
            not_noise: (!matches!(engine.kind, EngineKind::Noise | EngineKind::Ridged), "no effect unless the fractal is noise or ridged"),
            uneroded: (erosion.amount == 0.0, "no effect without valleys"),
            keeps_its_slopes: ((is_a_file || is_bare) && limit_is_unused, "no effect on land that has its shape already"),
            no_beds: (recipe.rock.strata == 0.0, "no effect without rock beds"),
            narrow_valleys: (
                is_small && is(&[Outline::Isles, Outline::Bay, Outline::Peninsula, Outline::Fjord, Outline::Lake]),
                "little or no effect on this kind of land at 256 m, where the valleys are too narrow",
            ),
            only_a_river: (is(&[Outline::Meander]) && has_no_sea, "no effect on a river with no sea side"),
            upland: (is(&[Outline::Upland]) && has_no_sea, "little or no effect on upland with no sea side"),
            undressed: (!recipe.dressing.is_on(), "no effect without a climate"),
            own_textures: (recipe.dressing.own_textures, "no effect while the region keeps its own textures"),
            too_flat: (is_flat, "little or no effect on land as flat as this"),
            low_ring: (is_flat && is(&[Outline::Ring]), "little or no effect on a ring of land as low as this"),
        }
    }
}
