//! Lines to type in OpenSim's console, and scripts for its `command-script`.

mod backup;
mod dress;
pub(crate) mod enlarge;
mod load;
mod quoting;

pub(crate) use backup::backup_scripts_in;
pub use backup::{BackupScripts, backup_scripts};
pub(crate) use dress::*;
#[allow(deprecated)]
pub use load::set_textures;
pub use load::{load_commands, load_script, set_textures_at, set_water_at};
pub(crate) use load::{load_commands_in, set_corners_at};
pub use quoting::quoted_path;
pub(crate) use quoting::{ScriptFolder, change_region, without_verbatim_prefix};
