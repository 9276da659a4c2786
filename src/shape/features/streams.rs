//! Creeks. OpenSim has one water level, so a stream is wet only where its bed is cut below that.

use super::thinned;
use crate::{
    engine::Perlin,
    grid::{self, Grid},
    math::{lerp, smoothstep},
    random::{mix, seed_for},
    shape::{
        canvas::Canvas,
        drainage::Drainage,
        line::{self, Point},
        meander::Meanders,
    },
};

/// The least area in m² that feeds a creek on a 256 m region, at a setting of 0 and of 1, and its growth with the land.
const LEAST_AREA: ([f32; 2], f32) = ([3200.0, 520.0], 1.25);
/// Metres of ground above the water that a creek is cut through, at a setting of 0 and of 1, and its growth with the land.
const DEEPEST_CUT: ([f32; 2], f32) = ([5.0, 8.0], 0.28);
/// The width in metres of a creek that drains a hectare. It grows with the root of the area.
const WIDTH: f32 = 3.6;
const WIDTHS: [f32; 2] = [2.4, 16.0];
/// Metres of water in mid-stream, for each metre of width, and the most.
const DEPTH: (f32, f32) = (0.25, 2.0);
/// The slope of the banks on a 256 m region, about 29°, which an avatar can climb; and its fall as the land grows.
const BANK: (f32, f32) = (0.55, -0.2);
/// A creek's head keeps clear of the others by this share of the side of its least area.
const CROWDING: f32 = 0.75;
/// By the same measure: a side stream is left dry if the water that it would join is further off than this.
const FURTHEST_JOINT: f32 = 0.6;
/// The bed climbs out of the water over this many times its depth of cut, or this share of its length.
const HEAD: (f32, f32) = (6.0, 0.25);
const ROUNDS_OF_WANDERING: usize = 10;

/// A stream from its head down to the water, or to the stream that it joins.
struct Course {
    points: Vec<Point>,
    /// The area in m² that drains through each point.
    areas: Vec<f32>,
}

pub(super) fn cut(canvas: &Canvas, amount: f32, land: &mut Grid, spacing: usize) {
    let coarse = thinned(land, canvas.cell / spacing);
    let deepest = canvas.scaled(lerp(DEEPEST_CUT.0[0], DEEPEST_CUT.0[1], amount), DEEPEST_CUT.1);
    let least_area = canvas.scaled(
        LEAST_AREA.0[0] * libm::powf(LEAST_AREA.0[1] / LEAST_AREA.0[0], amount),
        LEAST_AREA.1,
    );
    let ground_at = |point: Point| {
        grid::sample_linear(&coarse, point[0] / canvas.cell as f32, point[1] / canvas.cell as f32)
    };
    let wobble =
        ["creek east", "creek north"].map(|way| Perlin::new(canvas.seed, way, 1.0, 1, 0.5));
    let spacing_of_creeks = CROWDING * least_area.sqrt();
    let bank = canvas.scaled(BANK.0, BANK.1);
    let far_corner = [land.ncols(), land.nrows()].map(|nodes| ((nodes - 1) * spacing) as f32);
    let mut channels: Vec<Vec<Point>> = Vec::new();
    for Course { mut points, areas } in courses(canvas, &coarse, least_area, deepest) {
        let width_at = |share: f32| {
            let area = areas[((share * areas.len() as f32) as usize).min(areas.len() - 1)];
            (WIDTH * (area / 1e4).sqrt()).clamp(WIDTHS[0], WIDTHS[1])
        };
        let width = width_at(0.7).max(1.5 * WIDTHS[0]);
        // The stream that it joins has wandered since, so it is led to where that now runs.
        let mouth = points[points.len() - 1];
        if ground_at(mouth) > 0.0 {
            let nearest = channels
                .iter()
                .flatten()
                .min_by(|a, b| line::distance(**a, mouth).total_cmp(&line::distance(**b, mouth)));
            let Some(&joint) = nearest.filter(|&&point| {
                line::distance(point, mouth) < FURTHEST_JOINT * spacing_of_creeks
            }) else {
                continue;
            };
            points.push(joint);
        }
        let source = points[0];
        let is_crowded = channels
            .iter()
            .flatten()
            .any(|&point| line::distance(point, source) < spacing_of_creeks);
        if is_crowded || line::length_of(&points) < 0.8 * spacing_of_creeks {
            continue;
        }
        let mut points = line::evened(&points, width);
        line::smooth(&mut points, 2);
        let last = points.len() - 1;
        for point in &mut points[1..last] {
            let at = point.map(|metres| metres / (7.0 * width));
            (0..2).for_each(|way| point[way] += 1.1 * width * wobble[way].at(at[0], at[1]));
        }
        let softness = |point| smoothstep(1.1 * deepest, 0.5 * deepest, ground_at(point));
        // A bend that left the map would cut the creek in two.
        let channel: Vec<Point> = Meanders::grow(&points, width, ROUNDS_OF_WANDERING, softness)
            .today()
            .iter()
            .map(|point| [0, 1].map(|way| point[way].clamp(0.0, far_corner[way])))
            .collect();

        let count = channel.len() as f32;
        let head = count * (HEAD.0 * deepest / line::length_of(&channel)).min(HEAD.1);
        let reach = width_at(1.0) + 1.4 * deepest / bank;
        line::lower_along(land, spacing, &channel, reach, |metres, place| {
            let share = place / count;
            let half = 0.5 * width_at(share);
            // At its head the bed climbs out of the water, and the creek goes on as a dry gully.
            let climb = deepest * smoothstep(head, 0.0, place);
            let bed =
                (DEPTH.0 * 2.0 * half).min(DEPTH.1) * ((metres / half) * (metres / half) - 1.0);
            let out = (metres - half).max(0.0);
            // Far out the bank rears up, so that it meets any hillside within its reach.
            let beyond = (metres / reach - 0.6).max(0.0);
            climb + bed.min(0.0) + bank * out + 30.0 * deepest * beyond * beyond * beyond
        });
        channels.push(channel[head.ceil() as usize..].to_vec());
    }
}

/// The streams that drain at least `least_area` m² and lie no higher than `highest`. Each comes after the one that it joins.
fn courses(canvas: &Canvas, heights: &Grid, least_area: f32, highest: f32) -> Vec<Course> {
    let ((rows, columns), ground) = (heights.dim(), grid::cells(heights));
    let is_outlet: Vec<bool> = ground.iter().map(|&height| height <= 0.0).collect();
    let seed = seed_for(canvas.seed, "streams");
    let luck: Vec<u16> = (0..ground.len() as u64).map(|at| mix(seed, at) as u16).collect();
    let mut drainage = Drainage::new(columns, rows);
    drainage.route(heights, &is_outlet, &luck);
    let area = |at: usize| drainage.area[at] as f32 * (canvas.cell * canvas.cell) as f32;

    // Each stream cell's donors that are streams too.
    let mut donors = std::collections::BTreeMap::<usize, Vec<usize>>::new();
    drainage.walk_upstream(|at, receiver| {
        if area(at) >= 0.25 * least_area && ground[at] <= highest {
            donors.entry(receiver).or_default().push(at);
        }
    });
    let starts = |receiver: usize, donors: &[usize]| {
        donors
            .iter()
            .filter(|&&at| area(at) >= least_area)
            .map(|&at| (receiver, at))
            .collect::<Vec<_>>()
    };
    let mut waiting: std::collections::VecDeque<_> = donors
        .iter()
        .filter(|(at, _)| is_outlet[**at])
        .flat_map(|(&at, donors)| starts(at, donors))
        .collect();
    let mut courses = Vec::new();
    while let Some((mouth, first)) = waiting.pop_front() {
        let mut cells = vec![mouth, first];
        while let Some(above) = donors.get(&cells[cells.len() - 1]) {
            let main = above
                .iter()
                .copied()
                .max_by_key(|&at| (drainage.area[at], at))
                .expect("an entry has a donor");
            waiting.extend(
                starts(cells[cells.len() - 1], above).into_iter().filter(|&(_, at)| at != main),
            );
            cells.push(main);
        }
        let place =
            |&at: &usize| [at % columns, at / columns].map(|node| (node * canvas.cell) as f32);
        courses.push(Course {
            points: cells.iter().rev().map(place).collect(),
            areas: cells[1..].iter().rev().map(|&at| area(at)).collect(),
        });
    }
    courses
}
