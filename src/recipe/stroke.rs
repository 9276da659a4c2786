//! Edits: strokes that paint a plan, sculpt the ground, lay a road or a river, or plant.

use std::{path::Path, sync::Arc};

use super::{RoadSurface, StreetSides, Tool, key::Key, tool::WIDEST_BRUSH};
use crate::{
    Choice, Error, MAX_SIDE, Result,
    base::{error::check_range, math::length},
    opensim::Species,
};

/// Hours of sculpting come to a few hundred.
const MOST_STROKES: usize = 10_000;
pub(crate) const MOST_POINTS_IN_A_STROKE: usize = 2_000;
const MOST_POINTS: usize = 500_000;
/// Square kilometres that all the sculpting may sweep: sixty times the largest region.
const MOST_SWEPT: f32 = 1000.0;
/// Metres of banks that a stroke is reckoned to sweep beside its own width.
const BANKS: f32 = 32.0;
/// Each takes a search of the land.
const MOST_WAYS_TO_FIND: usize = 200;
/// A viewer's About Land takes no more bytes, and a street adds a number.
const LONGEST_NAME: usize = 58;

/// One edit of a recipe. Each tool takes only its own optional settings.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// What it does.
    pub tool: Tool,
    /// Metres east and north of the south-west corner. One point is a dab. For `plot`: two opposite corners, or a polygon's corners.
    pub points: Vec<[f32; 2]>,
    /// Metres across. That of a `plot` is 0.
    pub width: f32,
    /// For `raise` and `lower`, metres at the stroke's middle. For the plan and the other brushes, 0 to 1.
    pub amount: Option<f32>,
    /// For `flatten`: the level in metres, or `None` for the ground's height at the first point.
    /// For `plot` and `pond`: the level of the ground or of the water, or `None` to suit the land.
    pub height: Option<f32>,
    /// For `road` and `street`: the most rise for each metre, or `None` for 0.12.
    pub grade: Option<f32>,
    /// For `river` and `channel`: metres below the water, or `None` for 2 and for 3.
    pub depth: Option<f32>,
    /// For `flatten`: with no `height`, the level is at least a metre above the water.
    pub dry: bool,
    /// For `woods`: what it plants, or `None` for what the climate has there.
    pub species: Option<Species>,
    /// For `flatten` and `plot`: the bank's degrees, up to 90 for a wall, or `None` for 24 and for 30.
    pub bank: Option<f32>,
    /// For `plot`: its parcel's name, or `None` for "Plot" and its number. A `street` numbers its plots after its name.
    pub name: Option<String>,
    /// For `road`, `street` and `plot`. With `None`, a street is paved and the others are bare.
    pub surface: Option<RoadSurface>,
    /// For `street`: each plot's frontage and depth in metres, or `None` for 24 by 24.
    pub plots: Option<[f32; 2]>,
    /// For `street`, or `None` for both.
    pub sides: Option<StreetSides>,
    /// For `road`: it winds from each point to the next as it must, to keep its grade.
    pub find_way: bool,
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
    /// A stroke with the tool's usual settings. A plot takes no `width`.
    pub fn new(tool: Tool, points: impl Into<Vec<[f32; 2]>>, width: f32) -> Self {
        let (points, written) = (points.into(), Written::default());
        Self {
            tool,
            points,
            width: if tool == Tool::Plot { 0.0 } else { width },
            amount: None,
            height: None,
            grade: None,
            depth: None,
            dry: false,
            species: None,
            bank: None,
            name: None,
            surface: None,
            plots: None,
            sides: None,
            find_way: false,
            written,
        }
    }

    pub(super) fn numbers_mut(&mut self) -> [(&'static str, &mut Option<f32>); 5] {
        let Self { amount, height, grade, depth, bank, .. } = self;
        [("amount", amount), ("height", height), ("grade", grade), ("depth", depth), ("bank", bank)]
    }

    /// Its amount, grade or depth, whichever the tool has.
    pub(crate) fn strength(&self) -> f32 {
        let usual = || self.tool.numbers().first()?.1;
        self.amount.or(self.grade).or(self.depth).or_else(usual).unwrap_or(f32::NAN)
    }

    pub(crate) fn road_surface(&self) -> RoadSurface {
        let usual = if self.tool == Tool::Street { RoadSurface::Paved } else { RoadSurface::None };
        self.surface.unwrap_or(usual)
    }

    /// Whether it brings a road surface or water.
    pub(crate) fn has_objects(&self) -> bool {
        matches!(self.tool, Tool::Pond | Tool::Stream) || self.road_surface() != RoadSurface::None
    }

    /// The earliest recipe version that can hold it.
    pub(crate) fn since(&self) -> u32 {
        let has_later_keys =
            self.dry || self.find_way || self.bank.is_some() || self.surface.is_some();
        self.tool.since().max(if has_later_keys { 3 } else { 1 })
    }

    fn check_keys(&self) -> Result<()> {
        let (tool, numbers) = (self.tool, self.tool.numbers());
        let check = |key: &Key, value| {
            key.range.clone().map_or(Ok(()), |range| check_range(key.name, value, range))
        };
        let foreign = |name| {
            let own =
                numbers.iter().map(|(key, _)| key.name).chain(tool.other_keys().iter().copied());
            let own = Some(own.collect::<Vec<_>>().join(", ")).filter(|own| !own.is_empty());
            let own = own.unwrap_or("only a width".into());
            Err(Error::setting(name, format!("is no key of {tool}, which takes {own}")))
        };
        match tool.width_key() {
            Some(key) => check(&key, self.width)?,
            None if self.width != 0.0 => return foreign("width"),
            None => {}
        }
        let Self { amount, height, grade, depth, bank, .. } = *self;
        let given = [
            ("amount", amount),
            ("height", height),
            ("grade", grade),
            ("depth", depth),
            ("bank", bank),
        ];
        for (name, value) in given.into_iter().filter_map(|(name, value)| Some((name, value?))) {
            let own = numbers.iter().find(|(key, _)| key.name == name);
            own.map_or_else(|| foreign(name), |(key, _)| check(key, value))?;
        }
        let others = [
            ("dry", self.dry),
            ("species", self.species.is_some()),
            ("name", self.name.is_some()),
            ("surface", self.surface.is_some()),
            ("plots", self.plots.is_some()),
            ("sides", self.sides.is_some()),
            ("find_way", self.find_way),
        ];
        others
            .into_iter()
            .filter(|(name, is_given)| *is_given && !tool.other_keys().contains(name))
            .try_for_each(|(name, _)| foreign(name))?;
        self.plots
            .into_iter()
            .flatten()
            .try_for_each(|side| check_range("plots", side, 8.0..=128.0))?;
        self.name.as_deref().map_or(Ok(()), check_name)
    }

    pub(super) fn validate(&self) -> Result<()> {
        self.check_keys()?;
        let needs_two =
            self.tool == Tool::Plot || self.tool.follows_a_curve() && self.tool != Tool::Stream;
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
            None if needs_two && self.length() < 1.0 => {
                format!("must hold two points or more, a metre apart, for a {}", self.tool)
            }
            None if self.length() > self.tool.longest() => {
                format!(
                    "run for {:.0} m, and the limit for a {} is {} m. Split the edit",
                    self.length(),
                    self.tool,
                    self.tool.longest()
                )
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

fn check_name(name: &str) -> Result<()> {
    let problem = match name {
        _ if name.trim().is_empty() => "cannot be blank. Leave it out for a numbered one".into(),
        _ if name.len() > LONGEST_NAME => {
            format!(
                "is too long for a parcel. Keep it to {LONGEST_NAME} letters, or fewer if they are not English ones"
            )
        }
        // XML can hold none of these.
        _ if name.contains(|letter: char| {
            letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}')
        }) =>
        {
            "must be one line of ordinary text".into()
        }
        _ => return Ok(()),
    };
    Err(Error::setting("name", problem))
}

fn outside([x, y]: [f32; 2]) -> String {
    format!(
        "the point {x},{y}, which lies outside the land. Points are metres east and north of the south-west corner"
    )
}

/// The square metres of the upright rectangle that holds some points.
fn area_around(points: &[[f32; 2]]) -> f32 {
    let span = |axis: usize| {
        let all = points.iter().map(|point| point[axis]);
        all.clone().fold(f32::MIN, f32::max) - all.fold(f32::MAX, f32::min)
    };
    span(0) * span(1)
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
    let (mut points, mut swept, mut ways) = (0, 0.0, 0);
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
        let plots = stroke.plots.map_or(0.0, |[_, depth]| 2.0 * depth);
        let area = if stroke.tool == Tool::Plot { area_around(&stroke.points) } else { 0.0 };
        swept += ((stroke.length() + across) * (across + plots) + area) / 1e6;
        ways += if stroke.find_way {
            stroke.points.len() - 1
        } else {
            usize::from(stroke.tool == Tool::Stream)
        };
        if ways > MOST_WAYS_TO_FIND {
            return Err(fault(format!(
                "with this one, there are more than {MOST_WAYS_TO_FIND} streams and stretches of road that must find their way. Take some out"
            )));
        }
        if points > MOST_POINTS || swept > MOST_SWEPT {
            return Err(fault(format!(
                "with this one, the edits pass the limit of {MOST_POINTS} points or {MOST_SWEPT} square kilometres in all. Save the land as a .r32, and go on from that file"
            )));
        }
    }
    Ok(())
}
