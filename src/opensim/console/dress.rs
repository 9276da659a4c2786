//! The lines that bring textures and objects into a region, and take the objects out again.
//!
//! Each has been run on OpenSim 0.8.1 and 0.9.3.0. All but the `set` lines go to the selected region.

use uuid::Uuid;

use super::load::set;
use crate::opensim::Location;

/// OpenSim would otherwise store new objects only after a minute or more, or when it is shut down.
pub(crate) const STORE_OBJECTS: &str = "backup";

/// The archive names no region, so the merge touches none and spares the telehub.
pub(crate) fn load_assets(quoted_archive: &str) -> String {
    format!("load oar --merge {quoted_archive}")
}

/// It keeps the objects' ids and spares the telehub. `load xml2` adds nothing on 0.8.1.
pub(crate) fn load_objects(quoted_file: &str) -> String {
    format!("load xml {quoted_file}")
}

/// For 0.9 and later. It erases the telehub, and the parcels must cover the whole region.
pub(crate) fn load_parcels(quoted_archive: &str) -> String {
    format!("load oar --merge --force-parcels {quoted_archive}")
}

/// No other form of this command runs without a question.
pub(crate) fn delete_object(id: Uuid) -> String {
    format!("delete object id {id}")
}

pub(crate) fn run_script(quoted_file: &str) -> String {
    format!("command-script {quoted_file}")
}

/// The `slot` counts from 0.
pub(crate) fn set_texture_at(slot: usize, id: Uuid, at: Location) -> String {
    set(format_args!("terrain texture {slot} {id}"), at)
}

/// From 0.9.3 on, a current viewer is sent these slots alone. They take a plain texture too.
pub(crate) fn set_material_at(slot: usize, id: Uuid, at: Location) -> String {
    set(format_args!("terrain pbr {slot} {id}"), at)
}
