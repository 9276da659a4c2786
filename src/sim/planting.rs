//! Our objects and the landing point, as a backup keeps them.

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::{
    Choice,
    opensim::{Arrival, Look, Prim, Species, Vector},
};

#[derive(Debug, Clone, Default)]
pub(crate) struct Planting {
    pub(crate) prims: Vec<Prim>,
    /// Only if the change moves it.
    pub(crate) landing: Option<Arrival>,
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

/// A species, or a rock's `MESH/TEXTURE`. Then its position, turn and scale.
type StoredPrim = (String, Vector, Vector, Vector);

pub(super) fn to_json(prims: &[Prim]) -> Result<Vec<u8>> {
    let stored = |&Prim { look, at, turn, scale }: &Prim| -> StoredPrim {
        let look = match look {
            Look::Plant(species) => species.to_string(),
            Look::Rock { mesh, texture } => format!("{mesh}/{texture}"),
        };
        (look, at, turn, scale)
    };
    Ok(serde_json::to_vec(&prims.iter().map(stored).collect::<Vec<_>>())?)
}

pub(super) fn from_json(json: &[u8]) -> Result<Vec<Prim>> {
    let prim = |(look, at, turn, scale): StoredPrim| {
        let look = match look.split_once('/') {
            Some((mesh, texture)) => Look::Rock { mesh: mesh.parse()?, texture: texture.parse()? },
            None => Look::Plant(Species::from_name(&look).context("it is from a newer simterra")?),
        };
        Ok(Prim { look, at, turn, scale })
    };
    serde_json::from_slice::<Vec<StoredPrim>>(json)?.into_iter().map(prim).collect()
}
