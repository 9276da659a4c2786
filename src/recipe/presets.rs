//! The presets. Each is only a set of values for the shared steps.
//!
//! A recipe file that leaves out a key gets these values, so they are part of recipe version 1.

use super::{Coast, Erosion, Form, Neighbours, Outline, Recipe, Relief};
use crate::{
    Engine,
    choice::choice,
    opensim::{DEFAULT_WATER, REGION_UNIT},
};

choice! {
    /// A kind of land.
    Preset {
        /// Bays, beaches, a lowland, and hills cut by valleys
        Island = "island",
        /// Three or more islands, with channels for a boat
        Archipelago = "archipelago",
        /// A broken ring of low land round a lagoon
        Atoll = "atoll",
        /// A gullied cone with a crater, on an apron
        Volcano = "volcano",
        /// Rolling mainland with a few lakes
        Hills = "hills",
        /// Sharp ridges over flat valley floors
        Mountains = "mountains",
        /// A winding river from edge to edge, between hills
        Valley = "valley",
        /// Mesas with stepped walls
        Canyon = "canyon",
        /// Gentle ground for a town
        Plains = "plains",
        /// The bare engine, with no shaping
        Classic = "classic",
    }
}

const fn coast(outline: Outline, land: f32, ruggedness: f32, beach: f32, shelf: f32) -> Coast {
    Coast { outline, land: Some(land), ruggedness, beach, shelf }
}

const fn hills(steepness: f32, lowland: f32, inland: f32) -> Relief {
    Relief { form: Form::Hills, steepness, lowland, inland, plateau: 0.0 }
}

const fn erosion(amount: f32, slope_limit: f32, valley_floor: f32, rounding: f32) -> Erosion {
    Erosion { amount, slope_limit, valley_floor, rounding }
}

impl Recipe {
    /// The settings of a preset, for a 256 m region.
    pub fn new(preset: Preset, seed: u64) -> Self {
        use Outline::{Island, Islands, Lakes, Ring, River};
        #[rustfmt::skip]
        let (coast, relief, erosion) = match preset {
            //                                    land  rugged beach shelf      steep  low  inland    amount limit floor round
            Preset::Island      => (coast(Island,  0.43, 0.60, 9.0, 36.0), hills(1.55, 0.38, 0.40), erosion(0.88, 34.0, 1.0, 0.0)),
            Preset::Archipelago => (coast(Islands, 0.28, 0.55, 9.0, 30.0), hills(1.15, 0.48, 0.25), erosion(0.75, 33.5, 0.4, 0.0)),
            Preset::Atoll       => (coast(Ring,    0.17, 0.50, 9.0, 24.0), hills(0.14, 0.30, 0.50), erosion(0.7, 20.0, 0.3, 0.5)),
            Preset::Volcano     => (coast(Island,  0.47, 0.36, 6.0, 30.0), hills(0.95, 0.60, 0.35), erosion(0.7, 52.0, 0.0, 0.0)),
            Preset::Hills       => (coast(Lakes,   0.95, 0.50, 6.0, 24.0), hills(0.55, 0.16, 0.35), erosion(0.97, 30.0, 0.4, 0.7)),
            Preset::Mountains   => (coast(Lakes,   0.97, 0.50, 4.0, 20.0), hills(1.85, 0.17, 0.30), erosion(0.7, 38.5, 0.7, 0.0)),
            Preset::Valley      => (coast(River,   0.93, 0.40, 5.0, 16.0), hills(1.05, 0.27, 0.50), erosion(0.7, 34.5, 0.5, 0.1)),
            Preset::Canyon      => (coast(River,   0.95, 0.40, 3.0, 12.0), hills(2.60, 0.05, 0.35), erosion(0.85, 52.0, 0.7, 0.3)),
            Preset::Plains      => (coast(Lakes,   0.97, 0.40, 7.0, 30.0), hills(0.17, 0.35, 0.20), erosion(0.5, 12.0, 0.5, 1.0)),
            Preset::Classic     => (coast(Outline::None, 0.5, 0.5, 9.0, 36.0), hills(1.0, 0.2, 0.5), erosion(0.0, 40.0, 0.5, 0.1)),
        };
        let mut recipe = Self {
            preset,
            seed,
            size: REGION_UNIT,
            water: DEFAULT_WATER,
            min_height: None,
            max_height: None,
            engine: Engine::default(),
            coast,
            relief,
            erosion,
            smooth: 0.0,
            terraces: 0,
            pads: Vec::new(),
            source: None,
            source_kind: None,
            neighbours: Neighbours::default(),
            blend: 64.0,
        };
        match preset {
            Preset::Volcano => recipe.relief.form = Form::Cone,
            Preset::Canyon => (recipe.relief.plateau, recipe.terraces) = (0.4, 3),
            Preset::Plains => recipe.smooth = 2.0,
            Preset::Classic => recipe.coast.land = None,
            _ => {}
        }
        recipe
    }
}
