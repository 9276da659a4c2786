//! The library's settings and tools, described so that the page can build their controls.

use std::{collections::BTreeMap, sync::Arc};

use axum::Json;

use super::table::replies;
use crate::{
    Choice, Recipe, RoadSurface, StreetSides, Tool,
    jobs::work::Work,
    recipe::{Key, Setting, Unit},
    studio::{App, failure::Reply},
};

replies! {
    pub(super) struct Named {
        name: &'static str,
        summary: &'static str,
    }

    pub(super) struct Dial {
        name: &'static str,
        label: &'static str,
        unit: &'static str,
        /// The two ends of its slider, if it has one.
        slider: Option<[f32; 2]>,
    }

    pub(super) struct Control {
        #[serde(flatten)]
        dial: Dial,
        section: &'static str,
        help: &'static str,
        /// Its place among the main sliders.
        rank: Option<u8>,
        /// Why it has no effect, as a sentence.
        idle: Option<String>,
        whole: bool,
        auto: bool,
        is_switch: bool,
        choices: Vec<Named>,
        value: Option<String>,
    }

    /// How the pointer uses it.
    enum ToolKind {
        Plan,
        Brush,
        Plant,
        Curve,
        Plot,
        /// It is put down with a click.
        Spot,
    }

    pub(super) struct ToolControls {
        #[serde(flatten)]
        named: Named,
        kind: ToolKind,
        /// A plot has none.
        width: Option<Number>,
        numbers: Vec<Number>,
        /// Its other keys, each with the names that it takes, if it is a choice.
        keys: BTreeMap<&'static str, Vec<Named>>,
    }

    struct Number {
        #[serde(flatten)]
        dial: Dial,
        allowed: [f32; 2],
        usual: Option<f32>,
    }
}

impl Named {
    pub(super) fn of(choice: &impl Choice) -> Self {
        Self { name: choice.name(), summary: choice.summary() }
    }
}

impl Dial {
    fn of(key: &Key) -> Self {
        let unit = match key.unit {
            Unit::None => "",
            Unit::Metres => "m",
            Unit::Degrees => "°",
            Unit::Share => "%",
        };
        let slider =
            key.usual.as_ref().or(key.range.as_ref()).map(|range| [*range.start(), *range.end()]);
        Self { name: key.name, label: key.label, unit, slider }
    }
}

impl Control {
    pub(super) fn all_of(recipe: &Recipe) -> Vec<Self> {
        let settings = recipe.settings();
        let label_of = |name| {
            settings.iter().find(|other| other.key.name == name).map(|other| other.key.label)
        };
        let describe = |Setting { section, key, takes, value }: &Setting| {
            let cure = key.alternative.and_then(label_of).map(|label| format!(" Try {label}."));
            Self {
                dial: Dial::of(key),
                section,
                help: key.help,
                rank: key.rank,
                idle: key.idle.map(|why| format!("This has {why}.{}", cure.unwrap_or_default())),
                whole: takes.is_whole,
                auto: takes.may_be_auto,
                is_switch: matches!(value.as_deref(), Some("true" | "false")),
                choices: takes
                    .choices
                    .iter()
                    .map(|&(name, summary)| Named { name, summary })
                    .collect(),
                value: value.clone(),
            }
        };
        settings.iter().map(describe).collect()
    }
}

impl ToolControls {
    pub(super) fn of(tool: &Tool) -> Self {
        let kind = match tool {
            _ if tool.acts_first() => ToolKind::Plan,
            _ if tool.dresses() => ToolKind::Plant,
            _ if tool.follows_a_curve() => ToolKind::Curve,
            Tool::Plot => ToolKind::Plot,
            Tool::Pond => ToolKind::Spot,
            _ => ToolKind::Brush,
        };
        let number = |(key, usual): (Key, Option<f32>)| {
            let allowed = key
                .range
                .as_ref()
                .map_or([f32::MIN, f32::MAX], |range| [*range.start(), *range.end()]);
            Number { dial: Dial::of(&key), allowed, usual }
        };
        let choices = |key: &str| match key {
            "surface" => RoadSurface::ALL.iter().map(Named::of).collect(),
            "sides" => StreetSides::ALL.iter().map(Named::of).collect(),
            _ => Vec::new(),
        };
        Self {
            named: Named::of(tool),
            kind,
            width: tool.width_key().map(|key| number((key, tool.usual_width()))),
            numbers: tool.numbers().into_iter().map(number).collect(),
            keys: tool.other_keys().iter().map(|&key| (key, choices(key))).collect(),
        }
    }
}

/// The controls alone, for work whose land cannot be made until one of them is changed.
pub(super) async fn controls(_: Arc<App>, work: Work) -> Reply<Json<Vec<Control>>> {
    Ok(Json(Control::all_of(&work.recipe_for_controls())))
}
