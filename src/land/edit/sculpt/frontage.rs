//! Where a street's plots lie. They are upright rectangles on the parcels' grid, so along a slanting street they are staggered.

use super::{
    Hold, Sculptor,
    claims::{Kind, NOBODY},
    notes::SPOILT,
    road::LaidRoad,
    tiles::{Place, SAMPLES},
};
use crate::{
    StreetSides,
    base::{
        grid::{self, Grid},
        math::{extremes, length, widest},
    },
    land::geometry::line::{self, Point},
    opensim::PARCEL_GRID,
};

const GRID: f32 = PARCEL_GRID as f32;
/// Metres between two plots. They have different levels, and cannot share the samples of an edge.
const GAP: f32 = GRID;
/// The least metres from a plot to its own street, and to anything else.
const VERGE: f32 = 0.95;
const CLEARANCE: f32 = 3.0;
/// Metres by which a frontage may pass the end of its street.
const OVERHANG: f32 = 2.5;
/// The most that a plot may cut or fill: metres, or this share of its longer side.
const MOST_EARTHWORK: (f32, f32) = (7.0, 0.25);

/// Its south-west and north-east corners.
pub(super) type Rectangle = [Point; 2];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unfit {
    Border,
    Build,
    Wet,
    Steep,
}

pub(super) struct Frontage {
    pub(super) rectangle: Rectangle,
    /// The point of the street's course from which it is entered, at that point's level.
    pub(super) gate: usize,
    pub(super) unfit: Option<Unfit>,
}

#[inline(always)]
pub(super) fn distance_to([low, high]: Rectangle, [x, y]: Point) -> f32 {
    length((low[0] - x).max(x - high[0]).max(0.0), (low[1] - y).max(y - high[1]).max(0.0))
}

fn are_within(gap: f32, [low, high]: Rectangle, other: Rectangle) -> bool {
    (0..2).all(|axis| low[axis] < other[1][axis] + gap && other[0][axis] < high[axis] + gap)
}

/// A street that is being lined.
pub(super) struct Lining<'a> {
    pub(super) sculptor: &'a Sculptor,
    pub(super) land: &'a Grid,
    pub(super) road: &'a LaidRoad,
    pub(super) half: f32,
    /// Frontage and depth.
    pub(super) size: [f32; 2],
    /// The courses of later roads, each with half its width.
    pub(super) crossings: Vec<(Vec<Point>, f32)>,
}

impl Lining<'_> {
    /// In their order along the street.
    pub(super) fn frontages(&self, sides: StreetSides) -> Vec<Frontage> {
        let ways: &[f32] = match sides {
            StreetSides::Both => &[1.0, -1.0],
            StreetSides::Left => &[1.0],
            StreetSides::Right => &[-1.0],
        };
        let mut found: Vec<Frontage> = Vec::new();
        for (start, &leftward) in
            (0..self.road.track.0.len()).flat_map(|at| ways.iter().map(move |way| (at, way)))
        {
            let Some((rectangle, gate)) = self.beside(start, leftward) else { continue };
            if !found.iter().rev().any(|other| are_within(GAP, rectangle, other.rectangle))
                && self.is_free(rectangle, self.road.levels[gate])
            {
                found.push(Frontage {
                    rectangle,
                    gate,
                    unfit: self.flaw_of(rectangle, self.road.levels[gate]),
                });
            }
        }
        found
    }

    /// The rectangle whose frontage begins at a point of the course, and its gate.
    fn beside(&self, start: usize, leftward: f32) -> Option<(Rectangle, usize)> {
        let (course, [frontage, depth]) = (&self.road.track.0, self.size);
        let steps = (frontage / line::distance(course[0], course[1])).ceil() as usize;
        let (from, to) = (course[start], course[(start + steps).min(course.len() - 1)]);
        let along = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
        let (across, onward) = (1 - along, (to[along] - from[along]).signum());
        let outward = leftward * onward * if along == 0 { 1.0 } else { -1.0 };
        // These count onward and outward, so that one rule serves every direction.
        let seen = |point: Point| [onward * point[along], outward * point[across]];
        let first = GRID * (seen(from)[0] / GRID).round();
        let stretch = start.saturating_sub(steps)..(start + 3 * steps).min(course.len());
        let reach = self.half + VERGE;
        let needed = stretch.clone().filter_map(|at| {
            let [on, out] = seen(course[at]);
            let past = (first - on).max(on - first - frontage).max(0.0);
            (past < reach).then(|| out + (reach * reach - past * past).sqrt())
        });
        let front = GRID * (needed.reduce(f32::max)? / GRID).ceil();
        stretch
            .clone()
            .find(|&at| at >= start && seen(course[at])[0] >= first + frontage - OVERHANG)?;
        let corners = [[first, front], [first + frontage, front + depth]].map(|[on, out]| {
            let [on, out] = [onward * on + 0.0, outward * out + 0.0];
            if along == 0 { [on, out] } else { [out, on] }
        });
        let rectangle = line::bounds(&corners);
        let remoteness = |&at: &usize| {
            distance_to(rectangle, course[at])
                + 0.1 * (seen(course[at])[0] - first - 0.5 * frontage).abs()
        };
        Some((rectangle, stretch.min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))?))
    }

    /// Whether no road and no earlier edit is in the way. A site that was levelled to its height is not.
    fn is_free(&self, rectangle: Rectangle, level: f32) -> bool {
        let is_clear_of = |course: &[Point], metres: f32| {
            course.iter().all(|&point| distance_to(rectangle, point) >= metres)
        };
        let claims = &self.sculptor.claims;
        let gives_way = |owner: u32| match claims.get(owner).kind {
            Kind::Level(height) => (height - level).abs() <= SPOILT,
            Kind::Border => true,
            _ => false,
        };
        let is_unclaimed = |place: Place| {
            claims.owners_in(place).is_none_or(|owners| {
                (0..SAMPLES).all(|index| {
                    owners[index] == NOBODY
                        || gives_way(owners[index])
                        || distance_to(rectangle, place.point(index)) >= CLEARANCE
                })
            })
        };
        is_clear_of(&self.road.track.0, self.half + VERGE - 0.01)
            && self.crossings.iter().all(|(course, half)| is_clear_of(course, half + CLEARANCE))
            && Place::all_within(rectangle, CLEARANCE, self.land).into_iter().all(is_unclaimed)
    }

    fn flaw_of(&self, [low, high]: Rectangle, level: f32) -> Option<Unfit> {
        let (Sculptor { rules, hold, borders, .. }, land) = (self.sculptor, self.land);
        let holds_it = |region: &Rectangle| {
            (0..2).all(|axis| region[0][axis] <= low[axis] && high[axis] <= region[1][axis])
        };
        if !rules.regions.iter().any(holds_it) {
            return Some(Unfit::Border);
        }
        let [across, up] = [(0, land.ncols()), (1, land.nrows())]
            .map(|(axis, samples)| low[axis] as usize..(high[axis] as usize + 1).min(samples));
        let mut shared = borders.iter().flat_map(|border| &border.samples);
        if shared.any(|([y, x], _)| across.contains(x) && up.contains(y)) {
            return Some(Unfit::Border);
        }
        let mut samples = up.clone().flat_map(|y| across.clone().map(move |x| (x, y)));
        let is_held = |hold: &Hold| {
            samples
                .any(|(x, y)| hold.is_kept(x, y) || hold.limit(x, y, level, land[[y, x]]) != level)
        };
        let (lowest, highest) = up
            .map(|y| extremes(&grid::row(land, y as isize)[across.clone()]))
            .fold((level, level), widest);
        let most = MOST_EARTHWORK.0.max(MOST_EARTHWORK.1 * self.size[0].max(self.size[1]));
        match hold.as_ref().is_some_and(is_held) {
            true => Some(Unfit::Build),
            false if lowest <= rules.water => Some(Unfit::Wet),
            false => ((level - lowest).max(highest - level) > most).then_some(Unfit::Steep),
        }
    }
}
