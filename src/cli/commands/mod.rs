//! One module for each subcommand.

pub(super) mod convert;
pub(super) mod estate;
pub(super) mod gallery;
pub(super) mod generate;
pub(super) mod inspect;
pub(super) mod preview;
pub(super) mod scene;
#[cfg(feature = "sim")]
pub(super) mod sim;
#[cfg(feature = "studio")]
pub(super) mod studio;
