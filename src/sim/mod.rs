//! A simulator that is running on this computer: its settings, its remote administration, and backups.

mod access;
mod backups;
mod exchange;
mod fault;
mod history;
mod ini;
mod installation;
mod live_region;
mod private_file;
mod remote;
mod setup;
mod surface;
mod xmlrpc;

pub(crate) use access::Method;
pub(crate) use backups::{Backup, Backups, Occasion};
pub(crate) use exchange::Exchange;
pub(crate) use fault::Fault;
pub(crate) use history::History;
pub(crate) use installation::{Installation, Overrides};
pub(crate) use live_region::LiveRegion;
pub(crate) use setup::set_up;
pub(crate) use surface::Surface;

/// A path in a message. The quotes keep it apart from the sentence, whatever it holds.
pub(crate) fn quoted(path: &std::path::Path) -> String {
    format!("\"{}\"", path.display())
}
