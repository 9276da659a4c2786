//! What an installed OpenSim's remote administration offers. It is read from the program's own file, since an
//! old version cannot tell which it is, and one that we have set up wrongly does not start.

use std::path::Path;

use super::{Method, ini::matching};
use crate::base::text;

const FILE: &str = "OpenSim.ApplicationPlugins.RemoteController.dll";
/// It came in 0.8, the first release to read `config/` after all included files.
const FIRST_IN_0_8: &str = "admin_reset_land";

/// The file's bytes, if it was found.
pub(super) struct Plugin(Option<Vec<u8>>);

/// .NET keeps a program's strings as UTF-16.
fn holds(program: &[u8], string: &str) -> bool {
    let wanted: Vec<u8> = string.encode_utf16().flat_map(u16::to_le_bytes).collect();
    program.windows(wanted.len()).any(|found| found == wanted)
}

impl Plugin {
    pub(super) fn of(bin: &Path) -> Self {
        let bytes =
            matching(bin, FILE).pop().and_then(|file| text::read_settings_bytes(&file).ok());
        Self(bytes.filter(|bytes| holds(bytes, Method::LoadTerrain.name())))
    }

    /// Whether it is known to lack a method. Such a name in `enabled_methods` stops OpenSim from starting.
    pub(super) fn lacks(&self, name: &str) -> bool {
        self.0.as_ref().is_some_and(|bytes| !name.is_empty() && !holds(bytes, name))
    }

    /// Whether the method is safe to name. Of an unknown version, only those of 0.7.1 are.
    pub(super) fn surely_has(&self, method: Method) -> bool {
        match self.0 {
            Some(_) => !self.lacks(method.name()),
            None => !matches!(method, Method::Version | Method::RefreshMap),
        }
    }

    pub(super) fn reads_includes_last(&self) -> bool {
        self.lacks(FIRST_IN_0_8)
    }
}
