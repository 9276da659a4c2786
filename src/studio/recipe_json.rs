//! A recipe as the page holds it: the keys and sections of its TOML form, as JSON.
//!
//! Both ways go through that form, so a new key needs nothing here.

use std::path::Path;

use anyhow::Result;
use serde_json::{Value, json};

use super::uploads::Uploads;
use crate::{
    Recipe,
    base::json::number,
    recipe::{Key, Setting, Unit, VERSION},
};

/// Each file that it names must be an upload.
pub(super) fn read(json: &Value, uploads: &Uploads) -> Result<Recipe> {
    let text = toml::to_string(json).map_err(|_| anyhow::anyhow!("this is no recipe"))?;
    let mut recipe = Recipe::from_made_up_toml(&text)?;
    for file in recipe.files_mut() {
        file.path = uploads.path_of(&file.path.to_string_lossy())?;
    }
    recipe.kept_builds.iter_mut().for_each(|kept| uploads.remember(kept));
    recipe.suit_the_archive()?;
    Ok(recipe)
}

/// Its files keep only their names.
pub(super) fn write(recipe: &Recipe) -> Result<Value> {
    let mut json: Value = toml::from_str(&beside_its_files(recipe).to_toml(Path::new("")))?;
    // JavaScript's numbers end at 2^53.
    json["seed"] = recipe.seed.to_string().into();
    // The page may add files, which are to be read by today's rules. Those that are there keep their own.
    if std::mem::replace(&mut json["version"], VERSION.into()) == 1 {
        let sections = json.as_object_mut().into_iter().flat_map(|keys| keys.values_mut());
        sections
            .filter(|section| section.get("file").is_some())
            .for_each(|section| section["reader"] = 1.into());
    }
    Ok(json)
}

/// The recipe for a folder that also holds its files, under their own names.
pub(super) fn beside_its_files(recipe: &Recipe) -> Recipe {
    let mut recipe = recipe.clone();
    for file in recipe.files_mut() {
        file.path = super::uploads::harmless(&file.path.to_string_lossy()).into();
    }
    recipe
}

/// What the page builds its controls from.
pub(super) fn controls(recipe: &Recipe) -> Value {
    recipe.settings().iter().map(control).collect()
}

pub(super) fn unit(key: &Key) -> &'static str {
    match key.unit {
        Unit::None => "",
        Unit::Metres => "m",
        Unit::Degrees => "°",
        Unit::Share => "%",
    }
}

/// The two ends of its slider, if it has one.
pub(super) fn slider(key: &Key) -> Value {
    json!(
        key.usual
            .as_ref()
            .or(key.range.as_ref())
            .map(|range| [*range.start(), *range.end()].map(number))
    )
}

fn control(Setting { section, key, takes, value }: &Setting) -> Value {
    let choices =
        takes.choices.iter().map(|(name, summary)| json!({ "name": name, "summary": summary }));
    json!({
        "section": section,
        "name": key.name,
        "label": key.label,
        "help": key.help,
        "unit": unit(key),
        "slider": slider(key),
        "rank": key.rank,
        "kept": key.is_the_regions,
        "idle": key.idle.is_some(),
        "whole": takes.is_whole,
        "auto": takes.may_be_auto,
        "choices": choices.collect::<Value>(),
        "value": value,
    })
}
