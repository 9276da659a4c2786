//! One landscape over many regions: making it, checking its backup, and joining it up again.

pub(crate) mod backup_check;
pub(crate) mod join;
pub(crate) mod keeping;
mod landscapes;
pub(crate) mod load_script;
mod make;
mod parts;

pub(crate) use make::{MadeEstate, MakeEstate, stem_of};
pub(crate) use parts::landscapes_of;
