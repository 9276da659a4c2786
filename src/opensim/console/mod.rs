//! Lines to type in OpenSim's console, and scripts for its `command-script`.

mod backup;
mod load;
mod quoting;

pub(crate) use backup::backup_scripts_in;
pub use backup::{BackupScripts, backup_scripts};
pub(crate) use load::load_commands_in;
#[allow(deprecated)]
pub use load::set_textures;
pub use load::{load_commands, load_script, set_textures_at, set_water_at};
pub(crate) use quoting::ScriptFolder;
pub use quoting::quoted_path;
