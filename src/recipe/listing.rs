//! A recipe's settings as a plain list, to check, show or change them by name.

use toml::de::DeValue;

use super::{
    Recipe,
    key::{Key, Visitor},
    keys,
    value::{Takes, Value},
};
use crate::{Error, Result};

/// One setting of one recipe.
#[derive(Debug, Clone)]
pub(crate) struct Setting {
    /// Empty at the top of the file.
    pub(crate) section: &'static str,
    pub(crate) key: Key,
    pub(crate) takes: Takes,
    /// As it is typed, without quotes, or `None` if it is left to simterra.
    pub(crate) value: Option<String>,
}

#[derive(Default)]
struct Listing {
    section: &'static str,
    settings: Vec<Setting>,
}

impl Visitor for Listing {
    fn section(&mut self, name: &'static str) {
        self.section = name;
    }

    fn key(&mut self, value: &mut dyn Value, key: Key) {
        self.settings.push(Setting {
            section: self.section,
            key,
            takes: value.takes(),
            value: value.typed(),
        });
    }
}

/// Gives one setting a value, as it would be typed.
struct Assignment<'a> {
    name: &'a str,
    text: &'a str,
    outcome: std::result::Result<(), String>,
}

impl Visitor for Assignment<'_> {
    fn section(&mut self, _: &'static str) {}

    fn key(&mut self, value: &mut dyn Value, key: Key) {
        if key.name == self.name {
            self.outcome = value.read(&DeValue::String(self.text.into()));
        }
    }
}

impl Setting {
    pub(super) fn check_range(&self) -> Result<()> {
        let Some((range, value)) = self.key.range.as_ref().zip(self.value.as_ref()) else {
            return Ok(());
        };
        if value.parse().is_ok_and(|number: f32| range.contains(&number)) {
            return Ok(());
        }
        let problem = format!("must be from {} to {}, not {value}", range.start(), range.end());
        Err(Error::setting(self.key.name, problem))
    }
}

impl Recipe {
    /// Every setting but the pads, the edits and the files, in the order of a recipe file.
    pub(crate) fn settings(&self) -> Vec<Setting> {
        let mut listing = Listing::default();
        keys::settings(&mut self.without_edits(), &mut listing);
        listing.settings
    }

    /// Gives one of its [`Self::settings`] a value. A failure says what was expected, worded to follow "must be".
    pub(crate) fn set(&mut self, name: &str, text: &str) -> std::result::Result<(), String> {
        let mut assignment = Assignment { name, text, outcome: Err("a known setting".into()) };
        keys::settings(self, &mut assignment);
        assignment.outcome
    }
}
