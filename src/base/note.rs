//! A message whose cures and file are data, so that each front door can word them in its own way.

use std::{
    fmt,
    ops::Add,
    path::{Path, PathBuf},
};

/// A [`Note`] of plain text, written like `format!`. Add cures and more text to it with `+`.
macro_rules! note {
    ($($text:tt)+) => { $crate::base::note::Note::from(format!($($text)+)) };
}

/// A [`Cure::OnlyByFlag`], written like `format!`.
macro_rules! by_flag {
    ($($text:tt)+) => { $crate::base::note::Cure::OnlyByFlag(format!($($text)+)) };
}

/// What the user can do about a problem. It displays in the command line's words, which begin with the
/// punctuation that joins them to the text before. So the text is still whole without them.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub(crate) enum Cure {
    /// A flag or a command of ours that the studio has no need to put into words.
    #[error("{0}")]
    OnlyByFlag(String),
    /// The name of a setting, as a word in a sentence.
    #[error("--{}", .0.replace('_', "-"))]
    Setting(&'static str),
    #[error("; if the land is mirrored, `convert --flip north-south` mends that.")]
    FlipNorthSouth,
    #[error("; --from-as ink makes dark ink the land.")]
    TakeAsInk,
    #[error(
        ". Write .r32 instead, or bring it into range: --min-height and --max-height when generating, --floor 0 and --ceiling 508 when converting, which keep the coast"
    )]
    HeightsForRaw,
    #[error(". Change --water, or write .r32 or .oar")]
    WaterForRaw,
    /// The lowest and highest ground of one PNG.
    #[error(". After loading it, type: terrain rescale {0:.2} {1:.2}")]
    Rescale(f32, f32),
    #[error("; --terrain-only does that")]
    TerrainOnly,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Part {
    Text(String),
    Cure(Cure),
    /// The file that the rest is about.
    File(PathBuf),
    /// Anything else that the rest is about.
    Subject(String),
}

/// Something for the user to hear. It displays in the command line's words.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Note(pub(crate) Vec<Part>);

impl Note {
    pub(crate) fn about_file(self, path: &Path) -> Self {
        Self(vec![Part::File(path.into())]) + self
    }

    pub(crate) fn about(self, subject: String) -> Self {
        Self(vec![Part::Subject(subject)]) + self
    }

    pub(crate) fn capitalised(mut self) -> Self {
        if let Some(Part::Text(text)) = self.0.first_mut() {
            text.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        }
        self
    }

    /// For a record that either front door may show later.
    pub(crate) fn without_cures(mut self) -> String {
        self.0.retain(|part| !matches!(part, Part::Cure(_)));
        self.to_string()
    }
}

/// The notes as the library's users get them.
pub(crate) fn texts(notes: &[Note]) -> Vec<String> {
    notes.iter().map(Note::to_string).collect()
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|part| match part {
            Part::Text(text) => write!(out, "{text}"),
            Part::Cure(cure) => write!(out, "{cure}"),
            Part::File(path) => write!(out, "{}: ", path.display()),
            Part::Subject(subject) => write!(out, "{subject}: "),
        })
    }
}

impl std::error::Error for Note {}

impl From<String> for Note {
    fn from(text: String) -> Self {
        Self(if text.is_empty() { Vec::new() } else { vec![Part::Text(text)] })
    }
}

impl From<&str> for Note {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Cure> for Note {
    fn from(cure: Cure) -> Self {
        Self(vec![Part::Cure(cure)])
    }
}

impl<T: Into<Note>> Add<T> for Note {
    type Output = Self;

    fn add(mut self, more: T) -> Self {
        self.0.extend(more.into().0);
        self
    }
}
