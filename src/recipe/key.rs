//! What there is to know about one setting, and how a list of them is walked.

use std::ops::RangeInclusive;

use super::value::{OrAuto, Value};

/// One setting. The file's reader and writer, the range check, the flags and the studio's controls all go by this.
#[derive(Debug, Clone, Default)]
pub(crate) struct Key {
    /// As a recipe spells it.
    pub(crate) name: &'static str,
    /// As a control is labelled.
    pub(crate) label: &'static str,
    pub(crate) help: &'static str,
    pub(crate) unit: Unit,
    /// The values that are allowed.
    pub(crate) range: Option<RangeInclusive<f32>>,
    /// The part of the range that is worth a slider, if that is less.
    pub(crate) usual: Option<RangeInclusive<f32>>,
    pub(crate) flag: Option<Flag>,
    /// The recipe version that it came with.
    pub(crate) since: u32,
    /// Its place among the few settings that everyone is shown.
    pub(crate) rank: Option<u8>,
    /// It describes the owner's region and not the kind of land, so it outlives a change of preset.
    pub(crate) is_the_regions: bool,
    /// Why the recipe's other settings leave it idle, worded to follow "has".
    pub(crate) idle: Option<&'static str>,
    /// The name of the setting to try while this one is idle.
    pub(crate) alternative: Option<&'static str>,
}

/// A setting on the command line.
#[derive(Debug, Clone)]
pub(crate) struct Flag {
    /// Without its dashes.
    pub(crate) name: String,
    pub(crate) placeholder: &'static str,
    pub(crate) help: &'static str,
    /// The short help lists it too.
    pub(crate) is_common: bool,
}

/// Whether settings that follow this rule are idle, and why.
pub(super) type IdleRule = (bool, &'static str);

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Unit {
    #[default]
    None,
    Metres,
    Degrees,
    /// A part of a whole, from 0 to 1.
    Share,
}

pub(super) fn key(name: &'static str, label: &'static str, help: &'static str) -> Key {
    Key { name, label, help, since: 1, ..Key::default() }
}

impl Key {
    pub(super) fn within(self, range: RangeInclusive<f32>) -> Self {
        Self { range: Some(range), ..self }
    }

    pub(super) fn metres(self, range: RangeInclusive<f32>) -> Self {
        Self { unit: Unit::Metres, ..self.within(range) }
    }

    pub(super) fn degrees(self, range: RangeInclusive<f32>) -> Self {
        Self { unit: Unit::Degrees, ..self.within(range) }
    }

    pub(super) fn share(self, range: RangeInclusive<f32>) -> Self {
        Self { unit: Unit::Share, ..self.within(range) }
    }

    pub(super) fn amount(self) -> Self {
        self.within(0.0..=1.0)
    }

    pub(super) fn usually(self, usual: RangeInclusive<f32>) -> Self {
        Self { usual: Some(usual), ..self }
    }

    /// It has a flag of its own name.
    pub(super) fn flag(self, placeholder: &'static str, help: &'static str) -> Self {
        let flag = Flag { name: self.name.replace('_', "-"), placeholder, help, is_common: false };
        Self { flag: Some(flag), ..self }
    }

    pub(super) fn named(self, name: &str) -> Self {
        Self { flag: self.flag.map(|flag| Flag { name: name.into(), ..flag }), ..self }
    }

    pub(super) fn common(self) -> Self {
        Self { flag: self.flag.map(|flag| Flag { is_common: true, ..flag }), ..self }
    }

    pub(super) fn since(self, since: u32) -> Self {
        Self { since, ..self }
    }

    pub(super) fn rank(self, rank: u8) -> Self {
        Self { rank: Some(rank), ..self }
    }

    pub(super) fn of_the_region(self) -> Self {
        Self { is_the_regions: true, ..self }
    }

    /// The first rule that holds gives the reason.
    pub(super) fn idle(self, rules: &[IdleRule]) -> Self {
        Self { idle: rules.iter().find(|(holds, _)| *holds).map(|(_, why)| *why), ..self }
    }

    pub(super) fn or_try(self, alternative: &'static str) -> Self {
        Self { alternative: Some(alternative), ..self }
    }
}

pub(super) trait Visitor {
    fn section(&mut self, name: &'static str);
    fn key(&mut self, value: &mut dyn Value, key: Key);

    /// `blank` is any value of the setting's type.
    fn key_or_auto<T: Value + Clone>(&mut self, setting: &mut Option<T>, blank: T, key: Key) {
        self.key(&mut OrAuto { setting, blank }, key);
    }
}
