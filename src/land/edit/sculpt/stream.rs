//! A stream: a shallow bed that only ever runs downhill, in steps where the ground is steep.

use std::sync::Arc;

use super::{
    Cut, Sculptor, Shaped, Survey,
    claims::{Claim, Kind, NOBODY},
    curve,
    downhill::way_down,
    laid::{Stream, Water},
    notes,
    stream_bed::{BANK_TOP, Bed},
    tiles::{self, Place, Track},
};
use crate::{
    Result, Stroke,
    base::{
        grid::{self, Grid},
        math::lerp,
    },
    land::geometry::line::{self, Point},
};

/// Metres between the points of its course, and the fewest points that it has.
const STEP: f32 = 1.0;
const SHORTEST: usize = 5;
/// Metres by which its water lies below the ground beside it, and below a pond that it leaves.
const SUNK: f32 = 0.2;
const BELOW_ITS_POND: f32 = 0.04;
/// Metres by which it stays above the water that it ends in, until it dips under that. Two surfaces at one level flicker.
const ABOVE_ITS_MOUTH: f32 = 0.12;
/// The most metres of rising ground that it cuts through.
const DEEPEST_CUT: f32 = 3.0;
/// Metres from the land's edge at which it ends.
const SHORT_OF_THE_EDGE: f32 = 4.0;
/// Ground that drops this much for each metre, over so many steps, makes a fall.
const STEEP: (f32, usize) = (0.28, 4);
/// One fall gathers the drop of at most so many metres, or so many steps.
const ONE_FALL: (f32, usize) = (3.5, 10);

/// The levels of some water, with each steep run gathered into falls and the pools beneath them.
fn in_steps(levels: &mut [f32], first: usize) {
    let (mut top, last) = (first, levels.len() - 1);
    while top + STEEP.1 <= last {
        if levels[top] - levels[top + STEEP.1] < STEEP.0 * STEEP.1 as f32 * STEP {
            top += 1;
            continue;
        }
        let is_the_foot = |&at: &usize| {
            at == last
                || levels[top] - levels[at] >= ONE_FALL.0
                || levels[at] - levels[at + 1] < 0.1
        };
        let foot = (top + 3..top + ONE_FALL.1).find(is_the_foot).unwrap_or(top + ONE_FALL.1);
        let pool = levels[foot];
        levels[top + 1] = levels[top + 1].min(lerp(levels[top], pool, 0.45));
        levels[top + 2..foot].fill(pool);
        top = foot + 1;
    }
}

impl Sculptor {
    /// The pond or the stream that lies over a point, and its level.
    fn water_at(&self, point: Point) -> Option<(&Arc<Water>, f32)> {
        let Kind::Water(water) = &self.claims.near(point)?.kind else { return None };
        Some((water, water.level_at(point)?))
    }

    /// The level of the water that a stream ends in at this point, if any.
    fn mouth_at(
        &self,
        land: &Grid,
        point @ [x, y]: Point,
        source: Option<&Arc<Water>>,
    ) -> Option<f32> {
        let other = self
            .water_at(point)
            .filter(|(water, _)| !source.is_some_and(|source| Arc::ptr_eq(source, water)));
        let sea = self.rules.water;
        other
            .map(|(_, level)| level)
            .or((grid::sample_linear(land, x, y) < sea - 0.05).then_some(sea))
    }

    /// The drawn line, and then the water's own way. With it comes the count of the drawn points.
    fn stream_course(
        &self,
        land: &Grid,
        stroke: &Stroke,
        source: Option<&Arc<Water>>,
    ) -> (Vec<Point>, usize) {
        let is_at_the_edge = |[x, y]: Point| {
            let reach = SHORT_OF_THE_EDGE + 0.5 * stroke.width;
            [[x - reach, y], [x + reach, y], [x, y - reach], [x, y + reach]]
                .into_iter()
                .any(|point| !self.rules.is_on_the_land(point))
        };
        let is_a_mouth = |point: Point| self.mouth_at(land, point, source).is_some();
        let mut course = curve::through(&stroke.points, STEP).0;
        course.dedup();
        let drawn = course.len();
        if !course.iter().copied().any(is_a_mouth) {
            let height = |point @ [x, y]: Point| {
                let is_in_the_way = self
                    .claims
                    .near(point)
                    .is_some_and(|claim| matches!(claim.kind, Kind::Plot(_) | Kind::Level(_)));
                // Bumps that are too slight to see make it wander.
                let wander = 0.8 * self.textures.fine().at(x as usize, y as usize);
                let own_pond = self.water_at(point).map(|(_, level)| level);
                own_pond.unwrap_or(grid::sample_linear(land, x, y) + wander)
                    + if is_in_the_way { 20.0 } else { 0.0 }
            };
            let onward = way_down(course[drawn - 1], height, |point| {
                is_a_mouth(point) || is_at_the_edge(point)
            });
            if let Some(way) = onward.filter(|way| way.len() > 1) {
                course.extend(&line::evened(&way, STEP)[1..]);
                line::smooth(&mut course[drawn.saturating_sub(4)..], 14);
            }
        }
        let mouth = course.iter().position(|&point| is_a_mouth(point));
        course.truncate(mouth.map_or(course.len(), |at| at + 1));
        let last_in_its_pond = source
            .and_then(|pond| course.iter().rposition(|&point| pond.level_at(point).is_some()));
        let skipped = last_in_its_pond.unwrap_or_default().saturating_sub(1);
        let drawn = line::length_of(
            &course[skipped.min(drawn - 1).min(course.len() - 1)..drawn.min(course.len())],
        ) / STEP;
        let course = &course[skipped..];
        (if course.len() > 1 { line::evened(course, STEP) } else { course.into() }, drawn as usize)
    }

    fn plan_stream(&self, land: &Grid, stroke: &Stroke, cut: &mut Cut) -> Result<Stream> {
        let source =
            self.water_at(stroke.points[0]).filter(|(water, _)| matches!(***water, Water::Pond(_)));
        let (pond, half) = (source.map(|(pond, _)| pond), 0.5 * stroke.width);
        let (mut course, drawn) = self.stream_course(land, stroke, pond);
        if course.len() < SHORTEST {
            return Err(stroke.fault("it starts in the water or at the land's edge, so it would have to run uphill. Start it at a spring on higher ground, or in a pond"));
        }
        let noise = self.textures.fine();
        let mut halves: Vec<f32> = course
            .iter()
            .map(|&[x, y]| (half * (1.0 + 0.6 * noise.at(x as usize, y as usize))).max(1.0))
            .collect();
        let mouth = self.mouth_at(land, course[course.len() - 1], pond);
        let (mut levels, mut level) =
            (Vec::new(), source.map_or(f32::MAX, |(_, level)| level - BELOW_ITS_POND));
        // The pond's rim is to be cut through, and not crossed.
        let in_the_rim = |&point: &Point| {
            self.claims.near(point).is_some_and(|claim| matches!(&claim.kind, Kind::Water(water) if pond.is_some_and(|pond| Arc::ptr_eq(pond, water))))
        };
        let outlet = course.iter().take_while(|point| in_the_rim(point)).count();
        for at in 0..course.len() {
            let across = [-1.0, 0.0, 1.0]
                .map(|way| line::shifted(course[at], line::left_of(&course, at), way * halves[at]));
            let brim = across
                .map(|[x, y]| grid::sample_linear(land, x, y))
                .into_iter()
                .fold(f32::MAX, f32::min)
                - SUNK;
            if at >= outlet {
                level = level.min(brim.max(mouth.unwrap_or(self.rules.water) + ABOVE_ITS_MOUTH));
            }
            let is_under_a_road =
                self.claims.near(course[at]).is_some_and(|claim| claim.kind.is_a_road());
            if level - brim > DEEPEST_CUT && at >= outlet && at + SHORTEST < course.len() {
                return Err(stroke.fault("it would have to run uphill to the water that it ends in. Draw it downhill from its spring"));
            }
            if brim - level > DEEPEST_CUT && !is_under_a_road {
                let lowest =
                    levels.iter().position(|&earlier| earlier == level).unwrap_or_default();
                let [x, y] = course[lowest];
                if at <= drawn || lowest < SHORTEST {
                    return Err(stroke.fault(format!(
                        "it would have to run uphill from {x:.0},{y:.0}, by more than {DEEPEST_CUT} m. Draw it downhill from its spring, or click the spring alone and let it find its way"
                    )));
                }
                levels.truncate(lowest + 1);
                break;
            }
            levels.push(level);
        }
        let is_cut_short = levels.len() < course.len();
        course.truncate(levels.len());
        halves.truncate(levels.len());
        if is_cut_short || mouth.is_none() {
            let ([x, y], reason) = (
                course[course.len() - 1],
                if is_cut_short { "in a hollow" } else { "short of the sea" },
            );
            cut.notes.push(format!(
                "{} ends {reason}, near {x:.0},{y:.0}. A pond there would take its water.",
                notes::subject(stroke)
            ));
        }
        in_steps(&mut levels, outlet);
        if let Some((last, mouth)) = levels.last_mut().zip(mouth.filter(|_| !is_cut_short)) {
            *last = last.min(mouth - BELOW_ITS_POND);
        }
        Ok(Stream { course, levels, halves })
    }

    pub(super) fn run_stream(&self, land: &Grid, stroke: &Stroke, cut: &mut Cut) -> Result<Shaped> {
        let stream = self.plan_stream(land, stroke, cut)?;
        let (track, aim) = (Track(stream.course.clone()), self.aim_of(stroke));
        let bed = Bed {
            stream: &stream,
            track: &track,
            depth: 0.35 + 0.04 * stroke.width,
            sea: self.rules.water,
        };
        let places = track.places(land, stroke.width + BANK_TOP);
        let owner_of = |place: Place, index: usize| {
            self.claims.owners_in(place).map_or(NOBODY, |owners| owners[index])
        };
        let is_water =
            |owner: u32| owner != NOBODY && matches!(self.claims.get(owner).kind, Kind::Water(_));
        let tiles = tiles::changed_outward(land, places.clone(), &|place, heights| {
            let shaped = bed.shape(place, heights);
            for (index, height) in heights.iter_mut().enumerate() {
                *height = if is_water(owner_of(place, index)) {
                    height.min(shaped[index])
                } else {
                    shaped[index]
                };
            }
        });
        let mut covers = None;
        let mut mark = |place: Place| {
            let outside = bed.outside(place);
            let takes = |index: usize| match owner_of(place, index) {
                owner if is_water(owner) => outside[index] <= 0.0,
                owner if self.claims.resists(owner, aim) => {
                    if outside[index] <= 0.0 && !self.claims.get(owner).kind.is_a_road() {
                        covers = covers.or(Some(owner));
                    }
                    false
                }
                _ => outside[index] <= BANK_TOP,
            };
            (place, std::array::from_fn(takes))
        };
        let marked = places.into_iter().map(&mut mark).collect();
        cut.notes.extend(covers.map(|owner| {
            format!(
                "{} runs out of sight under {}. Move one of them.",
                notes::subject(stroke),
                self.claims.get(owner).name
            )
        }));
        let cuts = stream
            .course
            .iter()
            .zip(&stream.levels)
            .map(|(&[x, y], level)| grid::sample_linear(land, x, y) - level + bed.depth);
        cut.laid.survey = Some(Survey {
            course: track.0.clone(),
            grade: 0.0,
            cut: cuts.fold(0.0, f32::max),
            fill: 0.0,
        });
        let water = cut.laid.water.insert(Arc::new(Water::Stream(stream))).clone();
        let claim =
            Claim::new(Kind::Water(water), format!("the stream of edit {}", stroke.written.number));
        Ok(Shaped { exact: vec![(claim, marked)], ..tiles.into() })
    }
}
