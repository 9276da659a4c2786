//! A river's bends, grown by letting its channel migrate.
//!
//! A bank wears at a rate set by the curvature just upstream of it, not by its own (Howard and
//! Knutson's model). That lag makes bends lopsided and moves them down the valley, until a loop
//! meets itself and is cut off.

use super::line::{self, Point};
use crate::base::math::length;

// Lengths are in channel widths.
const STEP: f32 = 0.6;
/// The stretch upstream that a bank feels. Bends come out about eight times as long.
const LAG: f32 = 1.1;
/// The model's weights for the curvature here and upstream. They add up to 1.5.
const HERE: f32 = -1.0;
const UPSTREAM: f32 = 2.5;
/// How far the fastest bank moves in one round.
const PACE: f32 = 0.11;
/// The rate of wear that moves a bank so far is the fastest bank's, kept within these radians for each width.
const FULL_PACE_RATES: [f32; 2] = [0.05, 0.5];
const NARROWEST_NECK: f32 = 1.5;
/// A shorter stretch is a bend, and no loop.
const SHORTEST_LOOP: f32 = 7.0;
/// Loops are looked for up to this many times as long.
const LOOP_SEARCH: usize = 10;
/// The ends are held, and the hold fades over this length.
const HELD: f32 = 2.5;
const ROUNDS_BETWEEN_RECORDS: usize = 3;

pub(in crate::land) struct Meanders {
    /// The channel's courses, from the first to today's. Each runs downstream.
    pub(in crate::land) courses: Vec<Vec<Point>>,
    pub(in crate::land) cut_off: Vec<Vec<Point>>,
}

impl Meanders {
    /// Lets a channel `width` metres wide wander for so many `rounds`. `softness`, from 0 to 1, is how
    /// readily the bank gives way at a place.
    pub(in crate::land) fn grow(
        first: &[Point],
        width: f32,
        rounds: usize,
        softness: impl Fn(Point) -> f32,
    ) -> Self {
        let mut course = line::evened(first, STEP * width);
        let (mut courses, mut cut_off) = (Vec::new(), Vec::new());
        for round in 0..rounds {
            if round % ROUNDS_BETWEEN_RECORDS == 0 {
                cut_off.extend(cut_a_loop(&mut course, width));
                course = line::evened(&course, STEP * width);
                courses.push(course.clone());
            }
            migrate(&mut course, width, &softness);
        }
        line::smooth(&mut course, 1);
        courses.push(course);
        Self { courses, cut_off }
    }

    pub(in crate::land) fn today(&self) -> &[Point] {
        &self.courses[self.courses.len() - 1]
    }
}

/// For each point, the angle that the line turns left there, in radians for each metre. 0 at the ends.
pub(in crate::land) fn curvatures(course: &[Point]) -> Vec<f32> {
    let turn = |three: &[Point]| {
        let [a, b] =
            [0, 1].map(|at| [three[at + 1][0] - three[at][0], three[at + 1][1] - three[at][1]]);
        let sides = length(a[0], a[1]) * length(b[0], b[1]) * line::distance(three[0], three[2]);
        2.0 * (a[0] * b[1] - a[1] * b[0]) / sides.max(1e-9)
    };
    [0.0].into_iter().chain(course.windows(3).map(turn)).chain([0.0]).collect()
}

fn migrate(course: &mut [Point], width: f32, softness: &impl Fn(Point) -> f32) {
    let kept = libm::expf(-STEP / LAG);
    let mut felt = 0.0;
    let mut rate = |&curvature: &f32| {
        felt = kept * felt + (1.0 - kept) * curvature;
        width * (HERE * curvature + UPSTREAM * felt)
    };
    let rates: Vec<f32> = curvatures(course).iter().map(&mut rate).collect();
    // Time runs faster while the channel is nearly straight, or most rounds would show nothing.
    let fastest = rates
        .iter()
        .fold(FULL_PACE_RATES[0], |most: f32, rate| most.max(rate.abs()))
        .min(FULL_PACE_RATES[1]);
    let (old, last) = (course.to_vec(), course.len() - 1);
    for index in 1..last {
        let way = [old[index + 1][0] - old[index - 1][0], old[index + 1][1] - old[index - 1][1]];
        let freedom =
            (index.min(last - index) as f32 * STEP / HELD).min(1.0) * softness(old[index]);
        let shift = (rates[index] / fastest).clamp(-1.0, 1.0) * PACE * width * freedom
            / length(way[0], way[1]).max(1e-6);
        course[index] = [old[index][0] + shift * way[1], old[index][1] - shift * way[0]];
    }
}

/// Takes the first loop whose neck has closed out of the course.
fn cut_a_loop(course: &mut Vec<Point>, width: f32) -> Option<Vec<Point>> {
    let least = (SHORTEST_LOOP / STEP) as usize;
    let mut pairs = (0..course.len()).flat_map(|from| {
        (from + least..course.len().min(from + LOOP_SEARCH * least)).map(move |to| (from, to))
    });
    let (from, to) = pairs
        .find(|&(from, to)| line::distance(course[from], course[to]) < NARROWEST_NECK * width)?;
    Some(course.drain(from + 1..to).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_circle_has_the_curvature_of_its_radius() {
        let arc: Vec<Point> = (0..9)
            .map(|step| libm::sincosf(step as f32 / 5.0))
            .map(|(sine, cosine)| [40.0 * cosine, 40.0 * sine])
            .collect();
        assert!(curvatures(&arc)[1..8].iter().all(|curvature| (curvature - 0.025).abs() < 1e-5));
    }

    #[test]
    fn a_straight_channel_stays_and_a_bend_grows_and_moves_downstream() {
        let wave = |height: f32| {
            (0..=400)
                .map(|x| {
                    [
                        x as f32 * 3.0,
                        height * libm::sinf(x as f32 * 3.0 * std::f32::consts::TAU / 120.0),
                    ]
                })
                .collect::<Vec<Point>>()
        };
        assert!(
            Meanders::grow(&wave(0.0), 10.0, 20, |_| 1.0)
                .today()
                .iter()
                .all(|point| point[1] == 0.0)
        );
        let grown = Meanders::grow(&wave(4.0), 10.0, 12, |_| 1.0);
        let bend = grown.today().iter().filter(|point| (600.0..720.0).contains(&point[0]));
        let apex = bend.max_by(|a, b| a[1].total_cmp(&b[1])).unwrap();
        assert!(apex[1] > 5.0 && apex[0] > 635.0, "the apex began at 630, 4 and is at {apex:?}");
    }
}
