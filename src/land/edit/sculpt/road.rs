//! A road: level across, within its grade, and on the ground at both ends.

use super::{
    Survey, curve,
    tiles::{self, Place, SAMPLES, Segment, Tile, Values},
};
use crate::{
    Result, Stroke,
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
/// Metres above the water at which it crosses it.
const CAUSEWAY: f32 = 0.8;
/// The share of the grade that is used, so that the samples between its points keep it too.
const MARGIN: f32 = 0.98;
/// The inside of a bend is shorter and so steeper. A hairpin keeps at least this share of the grade.
const LEAST_IN_A_BEND: f32 = 0.35;
/// Passes that smooth the ground which it follows, and then its crests and dips.
const SMOOTHING: [usize; 2] = [8, 4];
/// Between two stretches, the banks' level blends over this share of the distance from the road.
const BLEND: f32 = 0.35;
/// Metres that are added to that, and so the whole blend on the road itself.
const LEAST_BLEND: f32 = 0.02;
/// The shares of the way along a segment between which its slope runs on.
const RUN_ON: [f32; 2] = [-0.5, 1.5];
/// Metres by which two stretches that touch may differ in height.
const MOST_STEP: f32 = 0.3;

pub(super) fn lay(land: &Grid, stroke: &Stroke, water: f32) -> Result<(Vec<Tile>, Survey)> {
    let (track, half) = (curve::through(&stroke.points, STEP), 0.5 * stroke.width);
    let course = &track.0;
    let ground: Vec<f32> = course.iter().map(|&[x, y]| grid::sample_linear(land, x, y)).collect();
    let dry: Vec<f32> = ground
        .iter()
        .map(|&height| if height > water { height } else { water + CAUSEWAY })
        .collect();
    let rises = allowed_rises(course, half, MARGIN * stroke.strength());
    let (climb, most) = ((dry[dry.len() - 1] - dry[0]).abs(), rises.iter().sum::<f32>());
    if climb > most {
        let (metres, grade) = (line::length_of(course), stroke.strength());
        let needed = (100.0 * grade * climb / most).ceil() / 100.0;
        return Err(stroke.fault(format!(
            "its ends differ by {climb:.1} m in height, and its {metres:.0} m at a grade of {grade} ({:.0}%) climb only {most:.1} m. Make it about {:.0} m long with bends, or allow a grade of {needed:.2} ({:.0}%)",
            100.0 * grade,
            metres * climb / most + 0.5,
            100.0 * needed,
        )));
    }
    let levels = profile(&dry, &rises);
    if let Some([x, y]) = clash(course, &levels, stroke) {
        return Err(stroke.fault(format!(
            "it meets itself at another height near {x:.0},{y:.0}, so it cannot keep its grade there. Move those points further apart"
        )));
    }
    let tiles = tiles::changed_outward(land, track.places(land, half + 1.0), &|place, heights| {
        let segments = track.segments_near(place, f32::MAX, 1.0 + BLEND);
        let metres = tiles::nearest_of(course, &segments, place);
        let beside = levels_beside(course, &levels, &segments, place, &metres, half);
        for ((height, metres), level) in heights.iter_mut().zip(metres).zip(beside) {
            *height = BANK.between(level, *height, metres - half);
        }
    });
    let most_of = |sign: f32| {
        ground
            .iter()
            .zip(&levels)
            .map(|(ground, level)| sign * (ground - level))
            .fold(0.0, f32::max)
    };
    let grades = levels
        .windows(2)
        .zip(course.windows(2))
        .map(|(z, at)| (z[1] - z[0]).abs() / line::distance(at[0], at[1]).max(1e-3));
    let (grade, cut, fill) = (grades.fold(0.0, f32::max), most_of(1.0), most_of(-1.0));
    Ok((tiles, Survey { course: track.0, grade, cut, fill }))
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

/// The heights that keep the `rises` and the two ends, and share the cutting and the filling evenly.
fn profile(ground: &[f32], rises: &[f32]) -> Vec<f32> {
    let last = ground.len() - 1;
    let smooth = |levels: &mut Vec<f32>, passes: usize| {
        for _ in 0..passes {
            let before = levels.clone();
            (1..last).for_each(|at| {
                levels[at] = 0.5 * before[at] + 0.25 * (before[at - 1] + before[at + 1])
            });
        }
    };
    // The highest line under the values that keeps the rises. With a sign of -1, the lowest one over them.
    let under = |values: &[f32], sign: f32| {
        let mut line: Vec<f32> = values.iter().map(|value| sign * value).collect();
        (0..last).for_each(|at| line[at + 1] = line[at + 1].min(line[at] + rises[at]));
        (0..last).rev().for_each(|at| line[at] = line[at].min(line[at + 1] + rises[at]));
        line.into_iter().map(move |value| sign * value)
    };
    let within_grade = |values: &[f32]| -> Vec<f32> {
        let from_the_ends = |sign: f32| {
            let ends: Vec<f32> = (0..=last)
                .map(|at| if at % last == 0 { ground[at] } else { sign * f32::MAX })
                .collect();
            under(&ends, sign).collect::<Vec<_>>()
        };
        let means =
            under(values, 1.0).zip(under(values, -1.0)).map(|(low, high)| 0.5 * (low + high));
        let limits = from_the_ends(-1.0).into_iter().zip(from_the_ends(1.0));
        means.zip(limits).map(|(mean, (lowest, highest))| mean.max(lowest).min(highest)).collect()
    };
    SMOOTHING.into_iter().fold(ground.to_vec(), |mut levels, passes| {
        smooth(&mut levels, passes);
        within_grade(&levels)
    })
}

/// A place where the road overlaps itself at another height.
fn clash(course: &[Point], levels: &[f32], stroke: &Stroke) -> Option<Point> {
    let mut by_east: Vec<usize> = (0..course.len()).collect();
    by_east.sort_by(|&a, &b| course[a][0].total_cmp(&course[b][0]));
    by_east.iter().enumerate().find_map(|(rank, &one)| {
        let mut beside = by_east[rank + 1..]
            .iter()
            .take_while(|&&other| course[other][0] - course[one][0] < stroke.width);
        let clashes = |&other: &usize| {
            let apart = line::distance(course[one], course[other]);
            apart < stroke.width
                && (levels[one] - levels[other]).abs() > stroke.strength() * apart + MOST_STEP
        };
        beside.any(clashes).then_some(course[one])
    })
}

vectorised! {
    /// The road's height beside each sample. That of the nearest point alone would jump between two stretches.
    fn levels_beside(course: &[Point], levels: &[f32], segments: &[usize], place: Place, nearest: &Values, half: f32) -> Values {
        let sharpness = nearest.map(|metres| 1.0 / (LEAST_BLEND + BLEND * (metres - half).max(0.0)));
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
