//! A simulator that is running on this computer: its settings, its remote administration, and backups.

mod access;
mod archive;
mod backups;
mod bin_folder;
mod exchange;
mod fault;
mod history;
mod http;
mod ini;
mod installation;
mod launches;
mod live_region;
#[cfg(feature = "studio")]
mod new_regions;
mod pace;
mod planting;
mod plugin;
mod private_file;
mod remote;
mod setup;
mod status;
mod store;
mod surface;
mod xmlrpc;

pub(crate) use access::Method;
pub(crate) use archive::Archive;
pub(crate) use backups::{Backup, Backups, Occasion};
pub(crate) use exchange::Exchange;
pub(crate) use fault::Fault;
pub(crate) use history::{Attempt, ChangeKind, History, LoadEntry, Outcome, Step, Unfinished};
pub(crate) use installation::{Installation, Overrides};
pub(crate) use live_region::LiveRegion;
#[cfg(feature = "studio")]
pub(crate) use new_regions::NewRegion;
pub(crate) use planting::Planting;
pub(crate) use setup::{mend_settings, set_up};
pub(crate) use store::wait_until_stored;
pub(crate) use surface::Surface;

/// A path in a message. The quotes keep it apart from the sentence, whatever it holds.
pub(crate) fn quoted(path: &std::path::Path) -> String {
    format!("\"{}\"", path.display())
}
