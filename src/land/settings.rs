//! The parts of a recipe that the steps read. Only the pipeline and the reading of files see a whole recipe.

use crate::{Coast, Engine, Erosion, Recipe, Relief, Rock};

/// The kind of land. The slow steps read no other settings, so the water and the heights can change without them.
#[derive(Clone, PartialEq)]
pub(super) struct Shaping {
    pub(super) seed: u64,
    pub(super) engine: Engine,
    pub(super) coast: Coast,
    pub(super) relief: Relief,
    pub(super) erosion: Erosion,
    pub(super) rock: Rock,
    pub(super) terraces: u32,
    pub(super) smooth: f32,
}

/// The water level, and the lowest and highest ground if those are asked for.
#[derive(Clone, Copy)]
pub(super) struct Levels {
    pub(super) water: f32,
    pub(super) min_height: Option<f32>,
    pub(super) max_height: Option<f32>,
}

impl Recipe {
    pub(super) fn shaping(&self) -> Shaping {
        let Self { seed, engine, coast, relief, erosion, rock, terraces, smooth, .. } =
            self.without_edits();
        Shaping { seed, engine, coast, relief, erosion, rock, terraces, smooth }
    }

    pub(super) fn levels(&self) -> Levels {
        Levels { water: self.water, min_height: self.min_height, max_height: self.max_height }
    }
}
