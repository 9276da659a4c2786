//! The named values of a `.hdr`.

use std::collections::HashMap;

use crate::{Error, Result, base::choice::closest};

/// Letters of the header that a message repeats.
const LONGEST_QUOTE: usize = 40;

pub(super) struct Fields<'a>(HashMap<String, &'a str>);

pub(super) fn wrong(fault: &str) -> Error {
    Error::Unreadable(format!("its header (.hdr) {fault}. Download or export the two files again"))
}

/// With a decimal point or a decimal comma.
pub(super) fn number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok()
}

impl<'a> Fields<'a> {
    /// A name that is nearly one of the `known` ones is refused, since leaving it out would misread the grid.
    pub(super) fn new(
        pairs: impl Iterator<Item = (&'a str, &'a str)>,
        known: &[&str],
    ) -> Result<Self> {
        let mut fields = HashMap::new();
        for (name, value) in pairs {
            let name = name.trim_matches('"').split_whitespace().collect::<Vec<_>>().join(" ");
            let value =
                value.trim_matches(|letter: char| letter.is_whitespace() || "\";".contains(letter));
            let is_known = known.contains(&&*name);
            let meant = closest(&name, known.iter().copied()).filter(|meant| {
                !is_known && name != "zdim" && strsim::osa_distance(&name, meant) == 1
            });
            if let Some(meant) = meant {
                return Err(wrong(&format!(
                    "has a line {name:?}, which may be meant as {meant:?}"
                )));
            }
            if fields.insert(name.clone(), value).is_some_and(|other| other != value) && is_known {
                return Err(wrong(&format!("gives {name} twice")));
            }
        }
        Ok(Self(fields))
    }

    pub(super) fn text(&self, name: &str) -> Option<&'a str> {
        self.0.get(name).copied()
    }

    pub(super) fn cannot_be(&self, name: &str) -> Error {
        let typed: String =
            self.text(name).unwrap_or_default().chars().take(LONGEST_QUOTE).collect();
        wrong(&format!("gives {name} as {typed:?}, which simterra cannot use"))
    }

    pub(super) fn number(&self, name: &str) -> Result<Option<f64>> {
        self.text(name).map(|text| number(text).ok_or_else(|| self.cannot_be(name))).transpose()
    }

    pub(super) fn whole(&self, name: &str) -> Result<Option<usize>> {
        // In "1,000" and "1.000" the mark may be for thousands.
        let whole = |text: &str| text.trim_end_matches(".0").trim_end_matches(",0").parse().ok();
        self.text(name).map(|text| whole(text).ok_or_else(|| self.cannot_be(name))).transpose()
    }

    pub(super) fn needed(&self, name: &str) -> Result<usize> {
        self.whole(name)?.ok_or_else(|| wrong(&format!("has no line for {name}")))
    }
}
