//! Whole tasks, from typed settings to a typed outcome. Nothing here prints, or knows which front door called.

pub(crate) mod command_line;
pub(crate) mod console_backup;
pub(crate) mod convert;
mod dress;
pub(crate) mod dressing_files;
pub(crate) mod estate;
mod failure;
pub(crate) mod gallery;
pub(crate) mod generate;
pub(crate) mod load_steps;
mod observer;
pub(crate) mod paths;
pub(crate) mod pictures;
pub(crate) mod plots;
mod refusal;
pub(crate) mod repair;
#[cfg(feature = "sim")]
pub(crate) mod sim;
mod staging;
mod terrain_files;
pub(crate) mod view;
#[cfg(feature = "studio")]
pub(crate) mod work;
pub(crate) mod workbench;

pub(crate) use failure::note_of;
pub(crate) use observer::Observer;
pub(crate) use refusal::Refusal;
pub(crate) use staging::Staging;
