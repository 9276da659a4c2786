//! When a setting has no effect, and why. `keys` says which rules each setting follows.

use super::{Erosion, Generator, Outline, Recipe, key::IdleRule};
use crate::EngineKind;

pub(super) struct IdleRules {
    pub(super) file: IdleRule,
    pub(super) bare: IdleRule,
    pub(super) landform: IdleRule,
    pub(super) alone: IdleRule,
    pub(super) not_diamond_square: IdleRule,
    pub(super) not_noise: IdleRule,
    pub(super) uneroded: IdleRule,
    pub(super) keeps_its_slopes: IdleRule,
    pub(super) no_beds: IdleRule,
}

impl IdleRules {
    #[rustfmt::skip]
    pub(super) fn of(recipe: &Recipe) -> Self {
        let Recipe { coast, erosion, engine, .. } = recipe;
        let is_a_file = recipe.reworks_a_file();
        let is_bare = recipe.source.is_none() && coast.outline == Outline::None;
        let is_landform = matches!(coast.outline.generator(), Generator::V2(_));
        let limit_is_unused = erosion.amount == 0.0 || erosion.slope_limit <= Erosion::LEAST_REWORKED_SLOPE;
        Self {
            file: (is_a_file, "on a file's own heights"),
            bare: (is_bare, "on the bare fractal, which has no outline"),
            landform: (is_landform, "on this kind of land"),
            alone: (recipe.neighbours.iter().next().is_none(), "without a neighbour"),
            not_diamond_square: (engine.kind != EngineKind::DiamondSquare, "unless the fractal is diamond-square"),
            not_noise: (!matches!(engine.kind, EngineKind::Noise | EngineKind::Ridged), "unless the fractal is noise or ridged"),
            uneroded: (erosion.amount == 0.0, "without valleys"),
            keeps_its_slopes: ((is_a_file || is_bare) && limit_is_unused, "on land that has its shape already"),
            no_beds: (recipe.rock.strata == 0.0, "without rock beds"),
        }
    }
}
