//! Settings that take one of a few names.

/// A setting that takes one of a few names, in a recipe or on a command line.
pub trait Choice: Copy + PartialEq + 'static {
    /// Every value, in the order to list them.
    const ALL: &'static [Self];

    /// The name that users type.
    fn name(self) -> &'static str;

    /// One line on what the user will see.
    fn summary(self) -> &'static str;

    /// The value with this name, in any letter case.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.name().eq_ignore_ascii_case(name.trim()))
    }
}

/// Declares an enum that is a [`Choice`]. Each variant's one doc line is its summary.
macro_rules! choice {
    ($(#[$meta:meta])* $type:ident { $(#[doc = $summary:literal] $variant:ident = $name:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[allow(unreachable_pub, reason = "some are for the crate alone")]
        pub enum $type {
            $(#[doc = $summary] $variant,)+
        }

        impl $crate::Choice for $type {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }

            fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary.trim(),)+ }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad($crate::Choice::name(*self))
            }
        }
    };
}
pub(crate) use choice;

/// The known word that `typed` most likely misspells.
pub(crate) fn closest<'a>(
    typed: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    known
        .into_iter()
        .map(|word| (strsim::jaro_winkler(&typed, word), word))
        .filter(|(likeness, _)| *likeness > 0.8)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, word)| word)
}
