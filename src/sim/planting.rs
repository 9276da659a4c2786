//! Our objects, our plots and the landing point, as a backup keeps them.

use anyhow::{Context, Result};
use base64::{Engine, engine::general_purpose::STANDARD as BASE64};
use serde::{Deserialize, Serialize};

use crate::{
    Choice,
    opensim::{Arrival, Look, PlotParcel, Prim, SheetKind, Species, Squares, Vector},
};

#[derive(Debug, Clone, Default)]
pub(crate) struct Planting {
    pub(crate) prims: Vec<Prim>,
    /// Only if the change moves it.
    pub(crate) landing: Option<Arrival>,
    pub(crate) plots: Vec<PlotParcel>,
    /// The file of the region's own parcel, if the change leaves none of that.
    pub(crate) own_parcel: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct StoredPlot {
    name: String,
    /// In base 64: for each run its row, its first column and the one after its last, as little-endian 16-bit numbers.
    squares: String,
}

impl From<&PlotParcel> for StoredPlot {
    fn from(PlotParcel { squares, name }: &PlotParcel) -> Self {
        let bytes: Vec<u8> =
            squares.0.iter().flatten().flat_map(|count| count.to_le_bytes()).collect();
        Self { name: name.clone(), squares: BASE64.encode(bytes) }
    }
}

impl StoredPlot {
    pub(super) fn parcel(&self) -> Option<PlotParcel> {
        let bytes = BASE64.decode(&self.squares).ok()?;
        let runs = bytes
            .as_chunks::<6>()
            .0
            .iter()
            .map(|run| [0, 2, 4].map(|at| u16::from_le_bytes([run[at], run[at + 1]])));
        let squares = Squares(runs.filter(|[_, first, end]| first < end).collect());
        Some(PlotParcel { squares, name: self.name.clone() })
    }
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct StoredLanding {
    routing: u8,
    at: Vector,
    looking: Vector,
}

impl From<Arrival> for StoredLanding {
    fn from(Arrival { routing, at, looking }: Arrival) -> Self {
        Self { routing, at, looking }
    }
}

impl From<StoredLanding> for Arrival {
    fn from(StoredLanding { routing, at, looking }: StoredLanding) -> Self {
        Self { routing, at, looking }
    }
}

/// A species, a rock's `MESH/TEXTURE`, or a sheet's `MESH/TEXTURE/KIND`. Then its position, turn and scale.
type StoredPrim = (String, Vector, Vector, Vector);

pub(super) fn to_json(prims: &[Prim]) -> Result<Vec<u8>> {
    let stored = |&Prim { look, at, turn, scale }: &Prim| -> StoredPrim {
        let look = match look {
            Look::Plant(species) => species.to_string(),
            Look::Rock { mesh, texture } => format!("{mesh}/{texture}"),
            Look::Sheet { kind, mesh, texture } => format!("{mesh}/{texture}/{}", kind.name()),
        };
        (look, at, turn, scale)
    };
    Ok(serde_json::to_vec(&prims.iter().map(stored).collect::<Vec<_>>())?)
}

pub(super) fn from_json(json: &[u8]) -> Result<Vec<Prim>> {
    let prim = |(look, at, turn, scale): StoredPrim| {
        let look = match look.split('/').collect::<Vec<_>>()[..] {
            [mesh, texture] => Some(Look::Rock { mesh: mesh.parse()?, texture: texture.parse()? }),
            [mesh, texture, kind] => {
                let (mesh, texture) = (mesh.parse()?, texture.parse()?);
                SheetKind::named(kind).map(|kind| Look::Sheet { kind, mesh, texture })
            }
            _ => Species::from_name(&look).map(Look::Plant),
        };
        Ok(Prim { look: look.context("it is from a newer simterra")?, at, turn, scale })
    };
    serde_json::from_slice::<Vec<StoredPrim>>(json)?.into_iter().map(prim).collect()
}
