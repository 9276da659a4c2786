//! A road: level across, within its grade if that can be, and on the ground at both ends.

use super::{
    Cut, Sculptor, Survey,
    claims::Kind,
    curve, notes,
    profile::Profile,
    tiles::{self, Place, SAMPLES, Segment, Tile, Track, Values},
};
use crate::{
    Error, Result, Stroke,
    base::{
        grid::{self, Grid},
        math::{length, lerp, vectorised},
    },
    land::geometry::{
        bank::Bank,
        line::{self, Point},
        meander::curvatures,
    },
};

/// Metres between the points of its course.
const STEP: f32 = 2.5;
/// About 31°, which with the road's own grade an avatar still walks up.
const BANK: Bank = Bank { slope: 0.6, shoulder: 1.2, run: 32.0 };
/// A way that is found runs along steep hillsides, which gentler banks would reshape from top to bottom.
const BANK_OF_A_WAY: Bank = Bank { slope: 0.85, shoulder: 1.0, run: 5.0 };
/// Metres above the water at which it crosses it.
const CAUSEWAY: f32 = 0.8;
/// The share of the grade that is used, so that the samples between its points keep it too.
const MARGIN: f32 = 0.98;
/// The inside of a bend is shorter and so steeper. A hairpin keeps at least this share of the grade.
const LEAST_IN_A_BEND: f32 = 0.35;
/// Between two stretches, the banks' level blends over this share of the distance from the road.
const BLEND: f32 = 0.35;
/// Metres that are added to that, and so the whole blend on the road itself.
const LEAST_BLEND: f32 = 0.02;
/// A road that meets itself blends over this share of its width instead, up to these metres, so its junctions have no creases.
const JUNCTION_BLEND: (f32, f32) = (0.4, 5.0);
/// That blend takes in stretches that are further off by this share of the distance.
const JUNCTION_SLACK: f32 = 0.5;
/// The shares of the way along a segment between which its slope runs on.
const RUN_ON: [f32; 2] = [-0.5, 1.5];
/// Metres by which two stretches that touch may differ in height.
const MOST_STEP: f32 = 0.3;

/// Metres above a stream at which it crosses that.
const OVER_A_STREAM: f32 = 0.5;
/// A way is sought at these shares of the grade in turn, since its bends then lose some of its length.
const TRIES_FOR_A_WAY: [f32; 3] = [0.85, 0.65, 0.45];

pub(super) struct LaidRoad {
    pub(super) tiles: Vec<Tile>,
    pub(super) track: Track,
    /// One for each point of the track.
    pub(super) levels: Vec<f32>,
}

/// A course with its heights.
struct Graded {
    track: Track,
    places: Vec<Place>,
    ground: Vec<f32>,
    levels: Vec<f32>,
    /// How many times as steep as it should be it has to be.
    steepening: f32,
    meets_itself: bool,
}

/// The height that a road would have over some `ground`.
pub(super) fn dry(ground: f32, water: f32) -> f32 {
    if ground > water { ground } else { water + CAUSEWAY }
}

pub(super) fn course_of(points: &[Point]) -> Track {
    curve::through(points, STEP)
}

impl Sculptor {
    fn grade_road(&self, land: &Grid, stroke: &Stroke, points: &[Point]) -> Result<Graded> {
        let (track, half) = (course_of(points), 0.5 * stroke.width);
        let (course, places, water) = (&track.0, track.places(land, half + 1.0), self.rules.water);
        let ground: Vec<f32> =
            course.iter().map(|&[x, y]| grid::sample_linear(land, x, y)).collect();
        let dry: Vec<f32> = ground.iter().map(|&height| dry(height, water)).collect();
        let grade = stroke.strength();
        let rises = allowed_rises(course, half, MARGIN * grade);
        let (climb, most) = ((dry[dry.len() - 1] - dry[0]).abs(), rises.iter().sum::<f32>());
        // Only a plain road was ever refused.
        let refuses = self.rules.refuses_steep_roads && stroke.since() < 3;
        if climb > most && refuses {
            return Err(too_steep(stroke, line::length_of(course), climb, most));
        }
        let protection = self.protection(&places, self.aim_of(stroke), land);
        let mut profile = Profile::new(&dry, rises, |at| {
            let [floor, ceiling] = match &protection {
                Some(protection) => protection.limits_at(course[at], dry[at], half),
                None => [f32::MIN, f32::MAX],
            };
            let stream = self.claims.near(course[at]).and_then(|claim| match &claim.kind {
                Kind::Water(water) if claim.kind.is_a_stream() => water.level_at(course[at]),
                _ => None,
            });
            [stream.map_or(floor, |level| floor.max((level + OVER_A_STREAM).min(ceiling))), ceiling]
        });
        let is_free = climb <= most && protection.is_none();
        let mut steepening = if is_free { 1.0 } else { profile.least_steepening() };
        let mut levels = profile.levels(&dry, steepening);
        let clash = clash(course, &levels, stroke.width, steepening * grade);
        if let Some([x, y]) = clash {
            if refuses {
                return Err(stroke.fault(format!(
                    "it meets itself at another height near {x:.0},{y:.0}, so it cannot keep its grade there. Move those points further apart"
                )));
            }
            profile.join_stretches(course, stroke.width, grade, BANK.slope);
            steepening = profile.least_steepening();
            levels = profile.levels(&dry, steepening);
        }
        Ok(Graded { track, places, ground, levels, steepening, meets_itself: clash.is_some() })
    }

    /// The first way that keeps the grade, or else the gentlest.
    fn grade_a_found_way(&self, land: &Grid, stroke: &Stroke) -> Result<Graded> {
        let mut best: Option<Graded> = None;
        for share in TRIES_FOR_A_WAY {
            let tried = self.grade_road(
                land,
                stroke,
                &self.find_way(land, stroke, share * stroke.strength()),
            )?;
            if tried.steepening <= 1.0 {
                return Ok(tried);
            }
            best = best.filter(|best| best.steepening <= tried.steepening).or(Some(tried));
        }
        Ok(best.expect("there is a try"))
    }

    /// The `cut` gains the road's survey, and a note if it is steeper than it should be.
    pub(super) fn lay_road(&self, land: &Grid, stroke: &Stroke, cut: &mut Cut) -> Result<LaidRoad> {
        let Graded { track, places, ground, levels, steepening, meets_itself } =
            match stroke.find_way {
                true => self.grade_a_found_way(land, stroke)?,
                false => self.grade_road(land, stroke, &stroke.points)?,
            };
        let (course, half, grade) = (&track.0, 0.5 * stroke.width, stroke.strength());
        let (least_blend, slack) = match meets_itself {
            true => (
                (JUNCTION_BLEND.0 * stroke.width).min(JUNCTION_BLEND.1),
                1.0 + BLEND + JUNCTION_SLACK,
            ),
            false => (LEAST_BLEND, 1.0 + BLEND),
        };
        let bank = if stroke.find_way { BANK_OF_A_WAY } else { BANK };
        let tiles = tiles::changed_outward(land, places, &|place, heights| {
            let segments = track.segments_near(place, f32::MAX, slack);
            let metres = tiles::nearest_of(course, &segments, place);
            let beside =
                levels_beside(course, &levels, &segments, place, &metres, half, least_blend);
            for ((height, metres), level) in heights.iter_mut().zip(metres).zip(beside) {
                *height = bank.between(level, *height, metres - half);
            }
        });
        let survey = survey(track.0.clone(), &ground, &levels);
        let [asked, taken] = [grade, survey.grade].map(|grade| 100.0 * grade);
        if steepening > 1.0 && taken > asked + 0.05 {
            cut.notes.push(format!(
                "{} cannot keep a grade of {}%, so it takes {taken:.1}%, the least that it can. For a gentler road, make it longer, with wide bends.",
                notes::subject(stroke),
                (10.0 * asked).round() / 10.0,
            ));
        }
        cut.laid.survey = Some(survey);
        Ok(LaidRoad { tiles, track, levels })
    }
}

/// Its ends differ by `climb` metres, and its `metres` of length allow only the `most`.
fn too_steep(stroke: &Stroke, metres: f32, climb: f32, most: f32) -> Error {
    let grade = stroke.strength();
    let needed = (100.0 * grade * climb / most).ceil() / 100.0;
    stroke.fault(format!(
        "its ends differ by {climb:.1} m in height, and its {metres:.0} m at a grade of {grade} ({:.0}%) climb only {most:.1} m. Make it about {:.0} m long with bends, or allow a grade of {needed:.2} ({:.0}%)",
        100.0 * grade,
        metres * climb / most + 0.5,
        100.0 * needed,
    ))
}

fn survey(course: Vec<Point>, ground: &[f32], levels: &[f32]) -> Survey {
    let most_of = |sign: f32| {
        ground.iter().zip(levels).map(|(ground, level)| sign * (ground - level)).fold(0.0, f32::max)
    };
    let grades = levels
        .windows(2)
        .zip(course.windows(2))
        .map(|(z, at)| (z[1] - z[0]).abs() / line::distance(at[0], at[1]).max(1e-3));
    Survey { grade: grades.fold(0.0, f32::max), cut: most_of(1.0), fill: most_of(-1.0), course }
}

/// The most metres that it may climb from each point to the next.
fn allowed_rises(course: &[Point], half: f32, grade: f32) -> Vec<f32> {
    let bends = curvatures(course);
    let rise = |(pair, bends): (&[Point], &[f32])| {
        let inside = 1.0 - half * bends[0].abs().max(bends[1].abs());
        grade * line::distance(pair[0], pair[1]) * inside.max(LEAST_IN_A_BEND)
    };
    course.windows(2).zip(bends.windows(2)).map(rise).collect()
}

/// A place where the road overlaps itself at another height.
fn clash(course: &[Point], levels: &[f32], width: f32, grade: f32) -> Option<Point> {
    let mut by_east: Vec<usize> = (0..course.len()).collect();
    by_east.sort_by(|&a, &b| course[a][0].total_cmp(&course[b][0]));
    by_east.iter().enumerate().find_map(|(rank, &one)| {
        let mut beside = by_east[rank + 1..]
            .iter()
            .take_while(|&&other| course[other][0] - course[one][0] < width);
        let clashes = |&other: &usize| {
            let apart = line::distance(course[one], course[other]);
            apart < width && (levels[one] - levels[other]).abs() > grade * apart + MOST_STEP
        };
        beside.any(clashes).then_some(course[one])
    })
}

vectorised! {
    /// The road's height beside each sample. That of the nearest point alone would jump between two stretches.
    fn levels_beside(course: &[Point], levels: &[f32], segments: &[usize], place: Place, nearest: &Values, half: f32, least_blend: f32) -> Values {
        let sharpness = nearest.map(|metres| 1.0 / (least_blend + BLEND * (metres - half).max(0.0)));
        // Sums of small differences keep their precision at any height.
        let (base, mut sums, mut weights) = (levels[segments[0]], [0.0; SAMPLES], [0.0; SAMPLES]);
        for &at in segments {
            let (segment, from, to) = (Segment::new(course, at, place), levels[at] - base, levels[at + 1] - base);
            // A little way past its ends a segment's slope runs on, but not past the road's.
            let (first, last) = (
                if at == 0 { 0.0 } else { RUN_ON[0] },
                if at + 2 == course.len() { 1.0 } else { RUN_ON[1] },
            );
            for index in 0..SAMPLES {
                let ([east, north], share) = segment.seen_from(index);
                let weight = 1.0 - (length(east, north) - nearest[index]) * sharpness[index];
                let weight = if weight > 0.0 { weight * weight } else { 0.0 };
                sums[index] += weight * lerp(from, to, if share < first { first } else if share > last { last } else { share });
                weights[index] += weight;
            }
        }
        std::array::from_fn(|index| base + sums[index] / weights[index])
    }
}
