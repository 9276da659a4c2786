//! Whole tasks, from typed settings to a typed outcome. Nothing here prints.

pub(crate) mod backup_check;
pub(crate) mod load_steps;
pub(crate) mod paths;
