//! What can go wrong, in words that name the cause and the cure.

use std::{
    fs::File,
    io,
    path::{Path, PathBuf},
};

use super::note::Note;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Every failure that the library reports.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A setting has a value that cannot be used.
    #[error("{name} {problem}")]
    #[non_exhaustive]
    Setting {
        /// The setting's name, as a recipe spells it.
        name: &'static str,
        /// What is wrong with the value, worded to follow the name.
        problem: String,
        #[doc(hidden)]
        typed_problem: Note,
    },
    /// A text file has a mistake.
    #[error("line {line}: {problem}")]
    #[non_exhaustive]
    Line {
        /// Where the mistake is, counting from 1.
        line: usize,
        /// The mistake and its likely fix.
        problem: String,
    },
    /// A file is damaged, or is not what it should be.
    #[error("{0}")]
    Unreadable(String),
    /// A file ends too soon.
    #[error("the file is cut off: {0}")]
    CutOff(String),
    /// A file can be read in more than one way.
    #[error("{0}")]
    Ambiguous(String),
    /// The input is past a stated limit.
    #[error("{0}")]
    TooLarge(String),
    /// The parts of a request do not go together, such as heights that a format cannot hold.
    #[error("{0}")]
    Mismatch(String),
    /// Another error, and the file that it concerns.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    InFile {
        /// The file.
        path: PathBuf,
        /// What went wrong with it.
        cause: Box<Error>,
        #[doc(hidden)]
        typed_cause: Note,
    },
    /// Another error, and its message with the cures as data. No public function returns it.
    #[doc(hidden)]
    #[error("{0}")]
    Curable(Box<Error>, Note),
}

impl Error {
    pub(crate) fn setting(name: &'static str, problem: impl Into<Note>) -> Self {
        let typed_problem = problem.into();
        Self::Setting { name, problem: typed_problem.to_string(), typed_problem }
    }

    /// An error of this `kind`. It must pass through [`Self::in_file`] or [`Self::public`] to leave the library.
    pub(crate) fn curable(kind: fn(String) -> Self, problem: Note) -> Self {
        // A variant may put words of its own before the problem.
        let prefix = note!("{}", kind(String::new()));
        Self::Curable(Box::new(kind(problem.to_string())), prefix + problem)
    }

    /// The variant that the library's users match.
    pub(crate) fn public(self) -> Self {
        if let Self::Curable(error, _) = self { *error } else { self }
    }

    pub(crate) fn is_a_mismatch(&self) -> bool {
        matches!(self, Self::Mismatch(_))
            || matches!(self, Self::Curable(error, _) if error.is_a_mismatch())
    }

    pub(crate) fn note(&self) -> Note {
        match self {
            Self::Setting { name, typed_problem, .. } => note!("{name} ") + typed_problem.clone(),
            Self::InFile { path, typed_cause, .. } => typed_cause.clone().about_file(path),
            Self::Curable(_, note) => note.clone(),
            _ => note!("{self}"),
        }
    }

    pub(crate) fn line(line: usize, problem: impl Into<String>) -> Self {
        Self::Line { line, problem: problem.into() }
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        match self {
            // The fault is in the request, and not in the file.
            Self::Setting { .. } => self,
            _ => Self::InFile {
                path: path.to_owned(),
                typed_cause: self.note(),
                cause: Box::new(self.public()),
            },
        }
    }
}

/// Refuses a value outside `range`. NaN is outside every range.
pub(crate) fn check_range<T>(
    name: &'static str,
    value: T,
    range: std::ops::RangeInclusive<T>,
) -> Result<()>
where
    T: PartialOrd + std::fmt::Display,
{
    if range.contains(&value) {
        return Ok(());
    }
    Err(Error::setting(
        name,
        format!("must be from {} to {}, not {value}", range.start(), range.end()),
    ))
}

/// Opens a file to read, with plain words for the two usual slips.
pub(crate) fn open(path: &Path) -> Result<File> {
    if path.is_dir() {
        return Err(Error::Unreadable("this is a folder; name a file in it".into()));
    }
    File::open(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            io::Error::new(error.kind(), "there is no such file; check the name and the folder")
                .into()
        }
        _ => error.into(),
    })
}
