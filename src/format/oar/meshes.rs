//! Reading back the meshes that were made for one land.

use std::{collections::HashSet, io::Read};

use uuid::Uuid;

use super::reader::{split, walk};
use crate::{
    Error, Result,
    format::Input,
    opensim::{Asset, AssetKind, Content},
};

/// Far more than one of ours, and than all of a region's.
const LARGEST_MESH: u64 = 4 << 20;
const MOST_BYTES: usize = 512 << 20;

/// Every one that is `wanted` must be there.
pub(in crate::format) fn read(input: &mut Input, mut wanted: HashSet<Uuid>) -> Result<Vec<Asset>> {
    let (mut meshes, mut total) = (Vec::new(), 0);
    walk(input, |path, length, entry| {
        let id =
            split(&path, "assets", "llmesh").and_then(|(_, name)| name.get(..36)?.parse().ok());
        if let Some(id) =
            id.filter(|id| length <= LARGEST_MESH && total < MOST_BYTES && wanted.remove(id))
        {
            let mut bytes = Vec::new();
            total += entry.take(LARGEST_MESH).read_to_end(&mut bytes)?;
            meshes.push(Asset { id, kind: AssetKind::Mesh, content: Content::Read(bytes.into()) });
        }
        Ok(())
    })?;
    match wanted.len() {
        0 => Ok(meshes),
        missing => Err(Error::Unreadable(format!(
            "it lacks {missing} of the meshes of its roads and water. Make the archive again"
        ))),
    }
}
