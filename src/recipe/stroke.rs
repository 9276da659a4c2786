//! Edits: strokes that paint a plan, sculpt the ground, lay a road or a river, or plant.

use std::{path::Path, sync::Arc};

use super::key::{Key, key};
use crate::{
    Choice, Error, MAX_SIDE, Result,
    base::{choice::choice, math::length},
    opensim::{GROUND_RANGE, Species},
};

/// Hours of sculpting come to a few hundred.
const MOST_STROKES: usize = 10_000;
pub(crate) const MOST_POINTS_IN_A_STROKE: usize = 2_000;
const MOST_POINTS: usize = 500_000;
/// Square kilometres that all the sculpting may sweep: sixty times the largest region.
const MOST_SWEPT: f32 = 1000.0;
/// Metres of banks that a stroke is reckoned to sweep beside its own width.
const BANKS: f32 = 32.0;
/// One dab of this width covers the largest estate.
const WIDEST_PLAN: f32 = 50_000.0;
const WIDEST_BRUSH: f32 = 1024.0;
const WIDEST_CURVE: f32 = 256.0;

choice! {
    /// What a [`Stroke`] does.
    Tool {
        /// Paint new land, with a natural shore
        Land = "land",
        /// Paint a bay, a lake or a channel
        Sea = "sea",
        /// Paint a range of hills, cut by valleys
        Hills = "hills",
        /// Paint gentle ground to build on
        Lowland = "lowland",
        /// Lift the ground
        Raise = "raise",
        /// Press the ground down
        Lower = "lower",
        /// Make it exactly level, with banks around it
        Flatten = "flatten",
        /// Smooth bumps away
        Smooth = "smooth",
        /// Add bumps
        Roughen = "roughen",
        /// Cut gullies down the slope
        Erode = "erode",
        /// Bring back the unsculpted ground
        Restore = "restore",
        /// A road through the points, level across and never too steep
        Road = "road",
        /// A river through the points, wet all along
        River = "river",
        /// Plant trees
        Woods = "woods",
        /// Take the plants and the rocks away
        Clearing = "clearing",
        /// Strew rocks
        Boulders = "boulders",
    }
}

impl Tool {
    /// Whether it paints the plan. Those strokes act first, wherever they stand among the others.
    pub fn paints_the_plan(self) -> bool {
        matches!(self, Self::Land | Self::Sea | Self::Hills | Self::Lowland)
    }

    /// Whether it changes only what stands on the land. Those strokes act last, and move no height.
    pub fn dresses(self) -> bool {
        matches!(self, Self::Woods | Self::Clearing | Self::Boulders)
    }

    /// Whether it follows a smooth curve through its points.
    pub fn follows_a_curve(self) -> bool {
        matches!(self, Self::Road | Self::River)
    }

    pub(crate) fn width_key(self) -> Key {
        let (least, most) = match self {
            Self::Road | Self::River => (2.0, WIDEST_CURVE),
            _ if self.paints_the_plan() => (1.0, WIDEST_PLAN),
            _ => (1.0, WIDEST_BRUSH),
        };
        key("width", "Width", "metres across").metres(least..=most)
    }

    /// Its one key of its own, and that key's value if it is left out.
    pub(crate) fn own_key(self) -> (Key, Option<f32>) {
        let amount = |usual| (key("amount", "Strength", "0 to 1").share(0.0..=1.0), Some(usual));
        match self {
            Self::Land | Self::Sea | Self::Lowland | Self::Restore | Self::Clearing => amount(1.0),
            Self::Hills | Self::Smooth | Self::Woods => amount(0.8),
            Self::Roughen | Self::Erode | Self::Boulders => amount(0.6),
            Self::Raise | Self::Lower => (
                key("amount", "Strength", "metres, at its middle")
                    .metres(0.0..=1000.0)
                    .usually(0.1..=20.0),
                Some(2.0),
            ),
            Self::Flatten => (key("height", "Level", "metres").metres(GROUND_RANGE), None),
            Self::Road => (
                key("grade", "Steepest grade", "the most rise for each metre")
                    .share(0.01..=1.0)
                    .usually(0.02..=0.5),
                Some(0.12),
            ),
            Self::River => (
                key("depth", "Depth", "metres below the water")
                    .metres(0.2..=100.0)
                    .usually(0.5..=10.0),
                Some(2.0),
            ),
        }
    }
}

/// One edit of a recipe. Each tool takes one of the four optional settings.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// What it does.
    pub tool: Tool,
    /// Metres east and north of the south-west corner. One point is a dab.
    pub points: Vec<[f32; 2]>,
    /// Metres across.
    pub width: f32,
    /// For `raise` and `lower`, metres at the stroke's middle. For the plan and the other brushes, 0 to 1.
    pub amount: Option<f32>,
    /// For `flatten`: the level in metres, or `None` for the ground's height at the first point.
    pub height: Option<f32>,
    /// For `road`: the most rise for each metre, or `None` for 0.12.
    pub grade: Option<f32>,
    /// For `river`: metres below the water, or `None` for 2.
    pub depth: Option<f32>,
    /// For `flatten`: with no `height`, the level is at least a metre above the water.
    pub dry: bool,
    /// For `woods`: what it plants, or `None` for what the climate has there.
    pub species: Option<Species>,
    pub(crate) written: Written,
}

/// Where a stroke stands in its recipe, for messages. It is no part of the stroke's value.
#[derive(Debug, Clone, Default)]
pub(crate) struct Written {
    pub(super) file: Option<Arc<Path>>,
    pub(super) line: Option<usize>,
    /// From 1.
    pub(crate) number: usize,
}

impl PartialEq for Written {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Stroke {
    /// A stroke with the tool's usual strength.
    pub fn new(tool: Tool, points: impl Into<Vec<[f32; 2]>>, width: f32) -> Self {
        let (points, written) = (points.into(), Written::default());
        Self {
            tool,
            points,
            width,
            amount: None,
            height: None,
            grade: None,
            depth: None,
            dry: false,
            species: None,
            written,
        }
    }

    pub(super) fn optional_keys(&mut self) -> [(&'static str, &mut Option<f32>); 4] {
        let Self { amount, height, grade, depth, .. } = self;
        [("amount", amount), ("height", height), ("grade", grade), ("depth", depth)]
    }

    /// The value of the tool's own key. For `flatten` it may be NaN: use `height`.
    pub(crate) fn strength(&self) -> f32 {
        let given = self.amount.or(self.grade).or(self.depth);
        given.or(self.tool.own_key().1).unwrap_or(f32::NAN)
    }

    pub(super) fn validate(&self) -> Result<()> {
        let check = |key: Key, value: f32| {
            key.range
                .map_or(Ok(()), |range| crate::base::error::check_range(key.name, value, range))
        };
        let (own, least) = (self.tool.own_key().0, 1 + usize::from(self.tool.follows_a_curve()));
        check(self.tool.width_key(), self.width)?;
        let given = [
            ("amount", self.amount),
            ("height", self.height),
            ("grade", self.grade),
            ("depth", self.depth),
        ];
        for (name, value) in given.into_iter().filter_map(|(name, value)| Some((name, value?))) {
            if name != own.name {
                return Err(Error::setting(
                    name,
                    format!("is no key of {}, which takes {}", self.tool, own.name),
                ));
            }
            check(own.clone(), value)?;
        }
        if self.dry && self.tool != Tool::Flatten {
            return Err(Error::setting(
                "dry",
                format!("is a key of flatten, and not of {}", self.tool),
            ));
        }
        if self.species.is_some() && self.tool != Tool::Woods {
            return Err(Error::setting(
                "species",
                format!("is a key of woods, and not of {}", self.tool),
            ));
        }
        let is_nowhere = |point: &&[f32; 2]| {
            !point.iter().all(|metres| (0.0..=MAX_SIDE as f32).contains(metres))
        };
        let problem = match self.points.iter().find(is_nowhere) {
            _ if self.points.len() > MOST_POINTS_IN_A_STROKE => {
                format!(
                    "has {} points, and the limit is {MOST_POINTS_IN_A_STROKE}. Split the edit",
                    self.points.len()
                )
            }
            Some(&point) => format!("has {}", outside(point)),
            None if least == 2 && self.length() < 1.0 => {
                format!("must hold two points or more, a metre apart, for a {}", self.tool)
            }
            None if self.points.is_empty() => "must hold at least one point".into(),
            None => return Ok(()),
        };
        Err(Error::setting("points", problem))
    }

    fn length(&self) -> f32 {
        self.points
            .windows(2)
            .map(|pair| length(pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]))
            .sum()
    }

    /// Refuses a point that is not on the land.
    pub(crate) fn check_points(&self, is_on_land: impl Fn(f32, f32) -> bool) -> Result<()> {
        // The far edge counts, though the last sample is a metre short of it.
        let is_off = |&&[x, y]: &&[f32; 2]| {
            !is_on_land(x, y) && !is_on_land((x - 0.5).max(0.0), (y - 0.5).max(0.0))
        };
        self.points
            .iter()
            .find(is_off)
            .map_or(Ok(()), |&point| Err(self.fault(format!("it has {}", outside(point)))))
    }

    /// The same stroke, with its points counted from another corner.
    pub(crate) fn seen_from(&self, [east, north]: [f32; 2]) -> Self {
        Self {
            points: self.points.iter().map(|[x, y]| [x - east, y - north]).collect(),
            ..self.clone()
        }
    }

    /// "edit 3 (road)".
    pub(crate) fn title(&self) -> String {
        format!("edit {} ({})", self.written.number, self.tool.name())
    }

    /// An error that leads to this stroke, by its line if it has one.
    pub(crate) fn fault(&self, problem: impl std::fmt::Display) -> Error {
        let problem = format!("{}: {problem}", self.title());
        let error = match self.written.line {
            Some(line) => Error::line(line, problem),
            None => Error::Mismatch(problem),
        };
        match &self.written.file {
            Some(file) => error.in_file(file),
            None => error,
        }
    }
}

fn outside([x, y]: [f32; 2]) -> String {
    format!(
        "the point {x},{y}, which lies outside the land. Points are metres east and north of the south-west corner"
    )
}

pub(super) fn check_count(count: usize) -> Result<()> {
    if count > MOST_STROKES {
        return Err(Error::TooLarge(format!(
            "there are {count} edits, and the limit is {MOST_STROKES}. Save the land as a .r32, and go on from that file"
        )));
    }
    Ok(())
}

/// Checks each stroke, and the limits on them all.
pub(super) fn validate_all(strokes: &[Stroke]) -> Result<()> {
    check_count(strokes.len())?;
    let (mut points, mut swept) = (0, 0.0);
    for (stroke, number) in strokes.iter().zip(1..) {
        let fault = |problem: String| {
            Stroke {
                written: Written { number, ..stroke.written.clone() },
                ..Stroke::new(stroke.tool, [], 0.0)
            }
            .fault(problem)
        };
        stroke.validate().map_err(|error| fault(error.to_string()))?;
        points += stroke.points.len();
        let across = stroke.width.min(WIDEST_BRUSH) + BANKS;
        swept += (stroke.length() + across) * across / 1e6;
        if points > MOST_POINTS || swept > MOST_SWEPT {
            return Err(fault(format!(
                "with this one, the edits pass the limit of {MOST_POINTS} points or {MOST_SWEPT} square kilometres in all. Save the land as a .r32, and go on from that file"
            )));
        }
    }
    Ok(())
}
