//! The presets. Each is only a set of values for the shared steps.
//!
//! A recipe file that leaves out a key gets these values, so they are part of its version.

use super::{Beds, Coast, Dressing, Erosion, Form, Neighbours, Outline, Recipe, Relief, Rock};
use crate::{
    Engine,
    base::choice::choice,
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
        /// One main island with a character of its own, skerries and open water
        Isles = "isles",
        /// Beaches between cliffed headlands, with hills behind
        Coast = "coast",
        /// A sheltered harbour, with a site for a town at its head
        Bay = "bay",
        /// A ridge that runs out to a point, with coves on both sides
        Peninsula = "peninsula",
        /// A long, branching inlet under steep walls, with a delta
        Fjord = "fjord",
        /// A river that opens through flats, bars and creeks
        Estuary = "estuary",
        /// Drowned valleys with arms, and an islet
        Lake = "lake",
        /// A wandering river with tributaries, a floodplain and bluffs
        River = "river",
        /// Caprock tables and buttes, over scree and washes
        Mesas = "mesas",
        /// Long ridges with a grain, over broad valleys
        Highlands = "highlands",
    }
}

const fn coast(outline: Outline, land: f32, ruggedness: f32, beach: f32, shelf: f32) -> Coast {
    Coast { outline, land: Some(land), ruggedness, beach, shelf, sea: None, cliffs: 0.0 }
}

const fn hills(steepness: f32, lowland: f32, inland: f32) -> Relief {
    Relief { form: Form::Hills, steepness, lowland, inland, plateau: 0.0 }
}

const fn erosion(amount: f32, slope_limit: f32, valley_floor: f32, rounding: f32) -> Erosion {
    Erosion { amount, slope_limit, valley_floor, rounding, streams: 0.0 }
}

/// The seed chooses its share of land.
const fn shore(outline: Outline, ruggedness: f32, beach: f32, shelf: f32, cliffs: f32) -> Coast {
    Coast { outline, land: None, ruggedness, beach, shelf, sea: None, cliffs }
}

const fn rivers(
    amount: f32,
    slope_limit: f32,
    valley_floor: f32,
    rounding: f32,
    streams: f32,
) -> Erosion {
    Erosion { amount, slope_limit, valley_floor, rounding, streams }
}

impl Preset {
    /// Every preset, with those that make the best first sight first.
    pub(crate) const BEST_FIRST: [Self; 20] = {
        use Preset::*;
        [
            Isles,
            Bay,
            Coast,
            Peninsula,
            Fjord,
            Lake,
            River,
            Estuary,
            Highlands,
            Mesas,
            Island,
            Archipelago,
            Atoll,
            Volcano,
            Mountains,
            Valley,
            Hills,
            Canyon,
            Plains,
            Classic,
        ]
    };

    /// The recipe version that it came with.
    pub(super) fn since(self) -> u32 {
        use Preset::*;
        match self {
            Island | Archipelago | Atoll | Volcano | Plains | Hills | Mountains | Valley
            | Canyon | Classic => 1,
            Isles | Coast | Bay | Peninsula | Fjord | Estuary | Lake | River | Mesas
            | Highlands => 2,
        }
    }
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
            //                                               rugged beach shelf cliffs       steep  low  inland      amount limit floor round streams
            Preset::Isles       => (shore(Outline::Isles,     0.55, 7.0, 30.0, 0.22), hills(1.00, 0.27, 0.35), rivers(0.8, 28.5, 0.7, 0.45, 0.0)),
            Preset::Coast       => (shore(Outline::Coast,     0.6, 9.0, 34.0, 0.50), hills(1.25, 0.30, 0.25), rivers(0.8, 33.0, 0.7, 0.50, 0.25)),
            Preset::Bay         => (shore(Outline::Bay,       0.5, 7.0, 30.0, 0.30), hills(1.25, 0.35, 0.15), rivers(0.8, 31.0, 0.7, 0.50, 0.25)),
            Preset::Peninsula   => (shore(Outline::Peninsula, 0.55, 6.0, 28.0, 0.22), hills(1.00, 0.27, 0.25), rivers(0.8, 28.0, 0.7, 0.45, 0.0)),
            Preset::Fjord       => (shore(Outline::Fjord,     0.4, 2.5, 10.0, 0.30), hills(1.90, 0.17, 0.20), rivers(0.6, 50.0, 0.3, 0.55, 0.3)),
            Preset::Estuary     => (shore(Outline::Estuary,   0.4, 7.0, 60.0, 0.00), hills(0.45, 0.58, 0.45), rivers(0.7, 22.0, 0.8, 0.75, 0.7)),
            Preset::Lake        => (shore(Outline::Lake,      0.6, 3.0, 18.0, 0.00), hills(1.15, 0.38, 0.00), rivers(0.9, 31.0, 1.0, 0.45, 0.2)),
            Preset::River       => (shore(Outline::Meander,   0.4, 3.0, 14.0, 0.00), hills(1.00, 0.41, 0.10), rivers(0.7, 35.0, 0.9, 0.50, 0.45)),
            Preset::Mesas       => (shore(Outline::Upland,    0.5, 4.0, 20.0, 0.00), hills(1.20, 0.29, 0.00), rivers(0.4, 33.0, 0.3, 0.25, 0.05)),
            Preset::Highlands   => (shore(Outline::Upland,    0.5, 3.0, 20.0, 0.00), hills(1.90, 0.19, 0.05), rivers(0.8, 30.5, 0.8, 0.45, 0.2)),
        };
        let (strata, beds) = match preset {
            Preset::Highlands => (0.5, Beds::Folded),
            Preset::Mesas => (0.75, Beds::Level),
            Preset::Fjord | Preset::Lake | Preset::River => (0.5, Beds::Tilted),
            Preset::Estuary => (0.15, Beds::Tilted),
            _ if preset.since() > 1 => (0.25, Beds::Tilted),
            _ => (0.0, Beds::Tilted),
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
            rock: Rock { strata, beds },
            max_slope: None,
            strict_slope: false,
            smooth: 0.0,
            terraces: 0,
            pads: Vec::new(),
            source: None,
            source_kind: None,
            source_as_it_is: false,
            source_is_own_ground: false,
            source_is_a_real_place: false,
            source_exaggeration: 1.0,
            source_keeps_its_shape: false,
            neighbours: Neighbours::default(),
            blend: 64.0,
            edits: Vec::new(),
            kept_builds: None,
            protect: false,
            dressing: Dressing::default(),
            refuses_steep_roads: false,
            existing: Default::default(),
        };
        match preset {
            Preset::Volcano => recipe.relief.form = Form::Cone,
            Preset::Canyon => (recipe.relief.plateau, recipe.terraces) = (0.4, 3),
            Preset::Mesas => recipe.relief.plateau = 0.17,
            Preset::Plains => recipe.smooth = 2.0,
            Preset::Classic => recipe.coast.land = None,
            _ => {}
        }
        recipe
    }
}
