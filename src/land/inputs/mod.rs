//! Reading the files that a recipe names. No other step knows of files.

mod archive;
pub(super) mod neighbours;
mod readings;
pub(super) mod source;

pub(crate) use readings::Readings;

/// What the user should hear about a recipe's files.
#[derive(Default)]
pub(super) struct Remarks {
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
}
