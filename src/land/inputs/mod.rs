//! Reading the files that a recipe names. No other step knows of files.

mod archive;
mod drawing;
pub(super) mod neighbours;
pub(super) mod old_land;
mod present;
mod readings;
pub(super) mod source;

pub(crate) use readings::Readings;

use crate::base::note::Note;

/// What the user should hear about a recipe's files and its land.
#[derive(Debug, Clone, Default)]
pub(crate) struct Remarks {
    pub(crate) notes: Vec<Note>,
    pub(crate) warnings: Vec<Note>,
}
