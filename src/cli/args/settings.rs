//! A flag for each of a recipe's settings that declares one.

use clap::{
    Arg, ArgMatches, Command,
    builder::{PossibleValue, PossibleValuesParser},
};

use crate::{
    Preset, Recipe,
    recipe::{DRESSING_SECTION, Key, Setting},
};

/// The settings that were given, each by its name in a recipe, with its value as it was typed.
pub(crate) struct SettingArgs(Vec<(Key, String)>);

fn any_recipe() -> Recipe {
    Recipe::new(Preset::Island, 0)
}

fn argument(Setting { section, key, takes, .. }: Setting) -> Option<Arg> {
    let flag = key.flag?;
    let argument = Arg::new(flag.name.clone())
        .long(flag.name)
        .value_name(flag.placeholder)
        .help(flag.help)
        .help_heading(match section {
            "engine" => "The engine",
            DRESSING_SECTION => "Dressing it",
            _ => "The land",
        })
        .hide_short_help(!flag.is_common);
    let argument = if takes.is_a_switch {
        argument
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true")
            .hide_possible_values(true)
    } else {
        argument
    };
    Some(if takes.choices.is_empty() {
        argument.value_parser(move |text: &str| match any_recipe().set(key.name, text) {
            Ok(()) => Ok(text.to_owned()),
            Err(expected) => Err(format!("it must be {expected}")),
        })
    } else {
        let names = takes.choices.iter().map(|(name, help)| PossibleValue::new(name).help(help));
        argument.value_parser(PossibleValuesParser::new(names)).ignore_case(true)
    })
}

impl clap::Args for SettingArgs {
    fn augment_args(command: Command) -> Command {
        command.args(any_recipe().settings().into_iter().filter_map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for SettingArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |Setting { key, .. }| {
            let text = matches.get_one::<String>(&key.flag.as_ref()?.name)?.clone();
            Some((key, text))
        };
        Ok(Self(any_recipe().settings().into_iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}

impl SettingArgs {
    fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(key, _)| key.name == name)
    }

    pub(super) fn apply(&self, recipe: &mut Recipe) {
        if self.has("sea") {
            // The share of land is left to suit the sea, unless it is given too.
            recipe.coast.land = None;
        }
        // A command line's wrong result is corrected, though a recipe's is kept.
        recipe.strict_slope |= self.get("max_slope", |given| given.max_slope).flatten().is_some();
        // The preset has supplied its values by now, and a recipe file's own name for it stands.
        for (key, text) in self.0.iter().filter(|(key, _)| key.name != "preset") {
            recipe.set(key.name, text).expect("clap has checked the value");
        }
    }

    /// One setting, if it was given.
    pub(crate) fn get<T>(&self, name: &str, field: fn(Recipe) -> T) -> Option<T> {
        let (mut recipe, (_, text)) =
            (any_recipe(), self.0.iter().find(|(key, _)| key.name == name)?);
        recipe.set(name, text).ok().map(|()| field(recipe))
    }

    pub(super) fn flags(&self) -> impl Iterator<Item = String> {
        self.0.iter().filter_map(|(key, _)| Some(key.flag.as_ref()?.name.clone()))
    }

    /// A warning for each given flag that has no effect on `recipe`.
    pub(super) fn idle_in(&self, recipe: &Recipe) -> Vec<String> {
        let settings = recipe.settings();
        let flag_of = |name| {
            let setting = settings.iter().find(|setting| setting.key.name == name)?;
            Some(&setting.key.flag.as_ref()?.name)
        };
        let warning = |Setting { key, .. }: &Setting| {
            let why = key.idle.filter(|_| self.has(key.name))?;
            let cure = key.alternative.and_then(flag_of).map(|other| format!(" Try --{other}."));
            Some(format!("--{} has {why}.{}", flag_of(key.name)?, cure.unwrap_or_default()))
        };
        settings.iter().filter_map(warning).collect()
    }
}
