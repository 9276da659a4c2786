//! One landscape over many regions: making it, checking its backup, and joining it up again.

pub(crate) mod backup_check;
pub(crate) mod join;
mod landscapes;
mod make;

pub(crate) use make::{MadeEstate, MakeEstate, landscapes_of, stem_of};
