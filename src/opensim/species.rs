//! The plants that every viewer can draw by itself.

use crate::{Choice, base::choice::choice};

choice! {
    /// A Linden tree or grass.
    Species {
        /// Pine 1
        Pine = "pine",
        /// Oak
        Oak = "oak",
        /// Tropical Bush 1
        TropicalBush = "tropical-bush",
        /// Palm 1
        Palm = "palm",
        /// Dogwood
        Dogwood = "dogwood",
        /// Tropical Bush 2
        TropicalBush2 = "tropical-bush-2",
        /// Palm 2
        Palm2 = "palm-2",
        /// Cypress 1
        Cypress = "cypress",
        /// Cypress 2
        Cypress2 = "cypress-2",
        /// Pine 2
        Pine2 = "pine-2",
        /// Plumeria
        Plumeria = "plumeria",
        /// Winter Pine 1
        WinterPine = "winter-pine",
        /// Winter Aspen
        WinterAspen = "winter-aspen",
        /// Winter Pine 2
        WinterPine2 = "winter-pine-2",
        /// Eucalyptus
        Eucalyptus = "eucalyptus",
        /// Fern
        Fern = "fern",
        /// Eelgrass
        Eelgrass = "eelgrass",
        /// Sea Sword
        SeaSword = "sea-sword",
        /// Kelp 1
        Kelp = "kelp",
        /// Beach Grass 1
        BeachGrass = "beach-grass",
        /// Kelp 2
        Kelp2 = "kelp-2",
        /// Grass 0
        Grass = "grass",
        /// Grass 1
        Grass1 = "grass-1",
        /// Grass 2
        Grass2 = "grass-2",
        /// Grass 3
        Grass3 = "grass-3",
        /// Grass 4
        Grass4 = "grass-4",
        /// Undergrowth
        Undergrowth = "undergrowth",
    }
}

/// Height and width in metres, in the same order: of a tree at [`TREE_SCALE`], and of one tuft of a grass.
#[rustfmt::skip]
const SIZES: [[f32; 2]; 27] = [
    [31.0, 30.0], [7.6, 10.0], [3.7, 6.3], [12.6, 7.5], [7.6, 7.9], [3.0, 5.1], [12.2, 5.6],
    [18.0, 21.0], [20.5, 21.0], [27.0, 20.0], [8.4, 15.5], [9.9, 8.6], [9.7, 9.3], [6.3, 3.8],
    [21.0, 28.0], [1.9, 3.4], [2.5, 3.7], [1.3, 2.1], [4.3, 2.1], [2.7, 4.2], [6.5, 2.3],
    [0.675, 0.675], [0.33, 0.5], [0.9, 0.9], [0.5, 0.5], [1.125, 1.125], [1.0, 1.0],
];
pub(crate) const TREE_SCALE: f32 = 10.0;

impl Species {
    /// A grass is a patch of tufts that follows the ground. Its scale spreads them, and does not make them taller.
    pub(crate) fn is_a_grass(self) -> bool {
        self as u8 >= Self::Grass as u8
    }

    pub(crate) fn size(self) -> [f32; 2] {
        SIZES[self as usize]
    }

    /// Its `PCode` and `State`. The species stand above in the viewer's order.
    pub(crate) fn codes(self) -> [u8; 2] {
        if self.is_a_grass() { [95, self as u8 - Self::Grass as u8] } else { [255, self as u8] }
    }

    pub(crate) fn with_codes(codes: [u8; 2]) -> Option<Self> {
        Self::ALL.iter().copied().find(|species| species.codes() == codes)
    }
}
