//! The library's settings and tools, described so that the page can build their controls.

use std::sync::Arc;

use axum::Json;

use super::table::replies;
use crate::{
    Choice, Recipe, Tool,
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

    enum ToolKind {
        Plan,
        Brush,
        Curve,
        Plant,
    }

    pub(super) struct ToolControls {
        #[serde(flatten)]
        named: Named,
        kind: ToolKind,
        widest: f32,
        strength: Option<Dial>,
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
            _ if tool.paints_the_plan() => ToolKind::Plan,
            _ if tool.dresses() => ToolKind::Plant,
            _ if tool.follows_a_curve() => ToolKind::Curve,
            _ => ToolKind::Brush,
        };
        let (key, usual) = tool.own_key();
        let widest = Dial::of(&tool.width_key()).slider.map_or(0.0, |[_, most]| most);
        Self {
            named: Named::of(tool),
            kind,
            widest,
            strength: usual.map(|_| Dial::of(&key)),
            usual,
        }
    }
}

/// The controls alone, for work whose land cannot be made until one of them is changed.
pub(super) async fn controls(_: Arc<App>, work: Work) -> Reply<Json<Vec<Control>>> {
    Ok(Json(Control::all_of(&work.recipe_for_controls())))
}
