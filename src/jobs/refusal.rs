//! Why a job will not run. Each front door words the cure.

use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("{} already exists", .0.display())]
    Exists(PathBuf),
    #[error("{} is named for two outputs", .0.display())]
    NamedTwice(PathBuf),
    /// An output's extension names no format that can be written.
    #[error("{0}")]
    Misnamed(crate::Error),
    #[error("{width} x {height} is not a region's size")]
    NotARegion { width: usize, height: usize, nearest: usize },
    #[error("the sheet would be over {} pixels wide", crate::MAX_SIDE)]
    SheetTooWide,
}
