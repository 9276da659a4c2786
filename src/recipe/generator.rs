//! Which generator makes a recipe's land, and which recipe version each thing came with. A forgotten arm does not compile.

use super::{Outline, SourceKind, Tool};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Generator {
    /// The engine's field is the land.
    Engine,
    V1(V1Shape),
    V2(Landform),
}

/// The large shapes that the generator of version 1 draws.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum V1Shape {
    Island,
    Islands,
    Ring,
    Lakes,
    River,
}

/// The large shapes that the generator of version 2 draws.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Landform {
    Isles,
    Coast,
    Bay,
    Peninsula,
    Fjord,
    Estuary,
    Lake,
    Meander,
    Upland,
}

impl Outline {
    pub(crate) fn generator(self) -> Generator {
        match self {
            Self::None => Generator::Engine,
            Self::Island => Generator::V1(V1Shape::Island),
            Self::Islands => Generator::V1(V1Shape::Islands),
            Self::Ring => Generator::V1(V1Shape::Ring),
            Self::Lakes => Generator::V1(V1Shape::Lakes),
            Self::River => Generator::V1(V1Shape::River),
            Self::Isles => Generator::V2(Landform::Isles),
            Self::Coast => Generator::V2(Landform::Coast),
            Self::Bay => Generator::V2(Landform::Bay),
            Self::Peninsula => Generator::V2(Landform::Peninsula),
            Self::Fjord => Generator::V2(Landform::Fjord),
            Self::Estuary => Generator::V2(Landform::Estuary),
            Self::Lake => Generator::V2(Landform::Lake),
            Self::Meander => Generator::V2(Landform::Meander),
            Self::Upland => Generator::V2(Landform::Upland),
        }
    }

    pub(super) fn since(self) -> u32 {
        match self {
            Self::None | Self::Island | Self::Islands | Self::Ring | Self::Lakes | Self::River => 1,
            Self::Isles
            | Self::Coast
            | Self::Bay
            | Self::Peninsula
            | Self::Fjord
            | Self::Estuary
            | Self::Lake
            | Self::Meander
            | Self::Upland => 2,
        }
    }
}

impl Tool {
    pub(super) fn since(self) -> u32 {
        use Tool::*;
        match self {
            Land | Sea | Hills | Lowland | Raise | Lower | Flatten | Smooth | Roughen | Erode
            | Restore | Road | River => 2,
            Woods | Clearing | Boulders | Plot | Street | Beach | Channel | Pond | Stream
            | Lock => 3,
        }
    }
}

impl SourceKind {
    pub(super) fn since(self) -> u32 {
        match self {
            Self::Sketch | Self::Terrain => 1,
            Self::Map | Self::Ink => 2,
        }
    }
}
