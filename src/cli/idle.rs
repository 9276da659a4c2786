//! Flags that would do nothing. Scripts may pass them, so they get a warning and not a refusal.

use super::report::Report;
use crate::jobs::Observer;

/// The names of those flags that were given: `given!(args; first, second)`. A field must be named as its flag is.
macro_rules! given {
    ($args:expr; $($field:ident),+ $(,)?) => {
        [$($crate::cli::idle::Flag::is_given(&$args.$field).then(|| stringify!($field).replace('_', "-"))),+]
            .into_iter()
            .flatten()
            .collect::<Vec<String>>()
    };
}
pub(super) use given;

pub(super) trait Flag {
    fn is_given(&self) -> bool;
}

impl<T> Flag for Option<T> {
    fn is_given(&self) -> bool {
        self.is_some()
    }
}

impl<T> Flag for Vec<T> {
    fn is_given(&self) -> bool {
        !self.is_empty()
    }
}

impl Flag for bool {
    fn is_given(&self) -> bool {
        *self
    }
}

impl Report {
    /// If `is_idle`, says that each of `flags` has no effect, and `why`.
    pub(super) fn warn_if_idle(&self, is_idle: bool, flags: Vec<String>, why: &str) {
        for flag in flags.into_iter().filter(|_| is_idle) {
            self.warn(note!("--{flag} has no effect {why}."));
        }
    }
}
