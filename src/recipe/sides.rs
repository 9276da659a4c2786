//! A set of a region's sides.

use std::str::FromStr;

use crate::{Choice, Error, Result, Side};

/// Some of the four sides, written `north,east`, `all` or `none`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sides([bool; 4]);

impl Sides {
    /// Every side.
    pub const ALL: Self = Self([true; 4]);
    /// No side.
    pub const NONE: Self = Self([false; 4]);

    /// Whether `side` is one of them.
    pub fn contains(self, side: Side) -> bool {
        self.0[side as usize]
    }

    /// Each of them.
    pub fn iter(self) -> impl Iterator<Item = Side> {
        Side::ALL.iter().copied().filter(move |&side| self.contains(side))
    }

    pub(crate) fn others(self) -> Self {
        Self(self.0.map(|is_in| !is_in))
    }
}

impl FromIterator<Side> for Sides {
    fn from_iter<I: IntoIterator<Item = Side>>(sides: I) -> Self {
        let mut set = Self::NONE;
        sides.into_iter().for_each(|side| set.0[side as usize] = true);
        set
    }
}

impl FromStr for Sides {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "all" => Ok(Self::ALL),
            "none" => Ok(Self::NONE),
            names => {
                names.split(',').map(Side::from_name).collect::<Option<_>>().ok_or_else(|| {
                    Error::setting(
                        "sea",
                        format!("must be all, none, or sides such as north,east, not {text:?}"),
                    )
                })
            }
        }
    }
}

impl std::fmt::Display for Sides {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::ALL => formatter.pad("all"),
            Self::NONE => formatter.pad("none"),
            some => formatter.pad(&some.iter().map(Side::name).collect::<Vec<_>>().join(",")),
        }
    }
}
