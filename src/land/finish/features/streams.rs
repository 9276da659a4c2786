//! Creeks. OpenSim has one water level, so a stream is wet only where its bed is cut below that.

use super::{on_canvas, stream_ends};
use crate::{
    base::{
        grid::{self, Grid, Rows},
        math::{lerp, smoothstep, soft_min},
    },
    engine::Perlin,
    land::{
        drainage::Drainage,
        geometry::{
            canvas::Canvas,
            line::{self, Point},
            meander::Meanders,
        },
    },
};

/// The least area in m² that feeds a creek on a 256 m region, at a setting of 0 and of 1, and its growth with the land.
const LEAST_AREA: ([f32; 2], f32) = ([3200.0, 520.0], 1.25);
/// Metres of ground above the water that a creek is cut through, at a setting of 0 and of 1, and its growth with the land.
const DEEPEST_CUT: ([f32; 2], f32) = ([5.0, 8.0], 0.28);
/// The width in metres of a creek that drains a hectare. It grows with the root of the area.
const WIDTH: f32 = 3.6;
const WIDTHS: [f32; 2] = [2.4, 16.0];
/// In m².
const HECTARE: f32 = 1e4;
/// Metres of water in mid-stream, for each metre of width, and the most.
const DEPTH: (f32, f32) = (0.25, 2.0);
/// The slope of the banks on a 256 m region, about 29°, which an avatar can climb; and its fall as the land grows.
const BANK: (f32, f32) = (0.55, -0.2);
/// A creek's head keeps clear of the others by this share of the side of its least area.
const CROWDING: f32 = 0.75;
/// By the same measure: a side stream is left dry if the water that it would join is further off than this.
const FURTHEST_JOINT: f32 = 0.6;
/// Water cannot leave by the map's edge, and gathers along it. A creek ends once it has run within the first of
/// these many metres of the edge for the second.
const ALONG_THE_EDGE: (usize, usize) = (8, 12);
/// The slope at which the bed climbs out of the water at its head, and the most of its length that this takes.
const HEAD: (f32, f32) = (0.15, 0.5);
/// It is followed up until it drains only this share of the least area.
const SOURCE: f32 = 0.12;
/// Metres by which a valley's cut shallows for each metre uphill: on a bare hillside, and up the largest gully.
const FADES: [f32; 2] = [0.8, 0.09];
/// The share of the least area that makes a gully.
const GULLY: f32 = 0.03;
/// A valley takes at most this share of the ground's height.
const DEEPEST_VALLEY: f32 = 0.85;
/// Metres of depth over which it eases into that limit.
const VALLEY_EASING: f32 = 0.3;
/// Cells of blur on the valleys.
const VALLEY_BLUR: f32 = 1.1;
const ROUNDS_OF_WANDERING: usize = 10;

/// A stream from its head down to the water, or to the stream that it joins.
struct Course {
    points: Vec<Point>,
    /// The area in m² that drains through each point.
    areas: Vec<f32>,
}

struct Creek {
    channel: Vec<Point>,
    /// Half its width at each point.
    halves: Vec<f32>,
    /// Along this many points at its head the bed is dry, and climbs to `top` metres.
    dry: f32,
    top: f32,
}

pub(super) fn cut(canvas: &Canvas, amount: f32, land: &mut Grid, spacing: usize) {
    let coarse = on_canvas(canvas, land, spacing);
    let deepest = canvas.scaled(lerp(DEEPEST_CUT.0[0], DEEPEST_CUT.0[1], amount), DEEPEST_CUT.1);
    let least_area = canvas.scaled(
        LEAST_AREA.0[0] * libm::powf(LEAST_AREA.0[1] / LEAST_AREA.0[0], amount),
        LEAST_AREA.1,
    );
    let creeks = lay_out(canvas, &coarse, least_area, deepest);
    if creeks.is_empty() {
        return;
    }
    let (bank, mut trenched) = (canvas.scaled(BANK.0, BANK.1), coarse.clone());
    creeks.iter().for_each(|creek| creek.cut(&mut trenched, canvas.cell, bank, deepest));
    let depths = valleys(canvas, &coarse, &trenched, least_area);
    let depths = Rows::at_cell_size(&depths, canvas.cell, spacing);
    // Dry ground stays dry, until the channels are cut.
    grid::update_beside(land, [&depths], |height, [depth]| {
        let most = DEEPEST_VALLEY * height.max(0.0);
        height - soft_min(depth, most, VALLEY_EASING).max(0.0)
    });
    creeks.iter().for_each(|creek| creek.cut(land, spacing, BANK.0, 0.5 * deepest));
}

/// Lets each stream wander, and leaves out those that would be short, crowded or cut off.
fn lay_out(canvas: &Canvas, coarse: &Grid, least_area: f32, deepest: f32) -> Vec<Creek> {
    /// A creek's bends suit its width at this share of the way down it, or this many times the least width.
    const GAUGED_AT: f32 = 0.7;
    const LEAST_GAUGE: f32 = 1.5;
    /// The shortest creek, as a share of the spacing of creeks.
    const SHORTEST: f32 = 0.8;
    /// Passes that take the grid's corners out of its course.
    const SMOOTHING: usize = 2;
    /// The wavelength and the reach of the wobble that its bends grow from, in widths.
    const WOBBLE: (f32, f32) = (7.0, 1.1);
    /// It cannot wander in ground above the first of these shares of the deepest cut, and is free below the second.
    const SOFT_GROUND: [f32; 2] = [1.1, 0.5];

    let ground_at = |point: Point| {
        grid::sample_linear(coarse, point[0] / canvas.cell as f32, point[1] / canvas.cell as f32)
    };
    let wobble =
        ["creek east", "creek north"].map(|way| Perlin::new(canvas.seed, way, 1.0, 1, 0.5));
    let spacing_of_creeks = CROWDING * least_area.sqrt();
    let (columns, rows) = canvas.footprint.size();
    let far_corner = [columns, rows].map(|samples| (samples - 1) as f32);
    let mut creeks: Vec<Creek> = Vec::new();
    for Course { mut points, areas } in courses(canvas, coarse, least_area, deepest) {
        let width_at = |share: f32| {
            let area = areas[((share * areas.len() as f32) as usize).min(areas.len() - 1)];
            (WIDTH * (area / HECTARE).sqrt()).clamp(WIDTHS[0], WIDTHS[1])
        };
        let width = width_at(GAUGED_AT).max(LEAST_GAUGE * WIDTHS[0]);
        // The stream that it joins has wandered since, so it is led to where that now runs.
        let mouth = points[points.len() - 1];
        if ground_at(mouth) > 0.0 {
            let nearest = creeks
                .iter()
                .flat_map(Creek::wet_part)
                .min_by(|a, b| line::distance(**a, mouth).total_cmp(&line::distance(**b, mouth)));
            let Some(&joint) = nearest.filter(|&&point| {
                line::distance(point, mouth) < FURTHEST_JOINT * spacing_of_creeks
            }) else {
                continue;
            };
            points.push(joint);
        }
        let source = points[0];
        let is_crowded = creeks
            .iter()
            .flat_map(Creek::wet_part)
            .any(|&point| line::distance(point, source) < spacing_of_creeks);
        if is_crowded || line::length_of(&points) < SHORTEST * spacing_of_creeks {
            continue;
        }
        let mut points = line::evened(&points, width);
        line::smooth(&mut points, SMOOTHING);
        let last = points.len() - 1;
        for point in &mut points[1..last] {
            let at = point.map(|metres| metres / (WOBBLE.0 * width));
            (0..2).for_each(|way| point[way] += WOBBLE.1 * width * wobble[way].at(at[0], at[1]));
        }
        let softness = |point| {
            smoothstep(SOFT_GROUND[0] * deepest, SOFT_GROUND[1] * deepest, ground_at(point))
        };
        // A bend that left the map would cut the creek in two.
        let channel: Vec<Point> = Meanders::grow(&points, width, ROUNDS_OF_WANDERING, softness)
            .today()
            .iter()
            .map(|point| [0, 1].map(|way| point[way].clamp(0.0, far_corner[way])))
            .collect();

        let halves = (0..channel.len()).map(|at| 0.5 * width_at(at as f32 / channel.len() as f32));
        let (top, length) = (ground_at(source), line::length_of(&channel));
        let dry = (top / HEAD.0 / length).min(HEAD.1) * channel.len() as f32;
        creeks.push(Creek { halves: halves.collect(), channel, dry, top });
    }
    creeks
}

impl Creek {
    fn wet_part(&self) -> &[Point] {
        &self.channel[self.dry.ceil() as usize..]
    }

    /// Lowers `heights` to the bed, and to banks that rise at a slope of `bank` to about `top` metres.
    fn cut(&self, heights: &mut Grid, spacing: usize, bank: f32, top: f32) {
        /// The cut reaches this many times as far as its banks need to climb to the top.
        const BANK_REACH: f32 = 1.4;
        /// Past this share of that reach a bank rears up, by so many tops times the cube of the share beyond.
        const REARS_FROM: f32 = 0.6;
        const REARING: f32 = 30.0;

        let reach = 2.0 * self.halves[self.halves.len() - 1] + BANK_REACH * top / bank;
        let (head, dry) = (self.top, self.dry.max(1e-3));
        line::lower_along(heights, spacing, &self.channel, reach, |segment| {
            let (start, halves) =
                (segment as f32, [self.halves[segment], self.halves[segment + 1]]);
            move |metres: f32, share: f32| {
                let place = start + share;
                let half = if place < start + 1.0 { halves[0] } else { halves[1] };
                let bed =
                    (DEPTH.0 * 2.0 * half).min(DEPTH.1) * ((metres / half) * (metres / half) - 1.0);
                let out = (metres - half).max(0.0);
                // Far out the bank rears up, so that it meets any hillside within its reach.
                let beyond = (metres / reach - REARS_FROM).max(0.0);
                let climb = (head + DEPTH.0 * 2.0 * half) * (1.0 - place / dry).max(0.0);
                climb + bed.min(0.0) + bank * out + REARING * top * beyond * beyond * beyond
            }
        });
    }
}

/// Metres to take off each node. A trench works its way up every gully that feeds it, and furthest up the largest.
fn valleys(canvas: &Canvas, uncut: &Grid, trenched: &Grid, least_area: f32) -> Grid {
    let (drainage, cell) =
        (Drainage::of(trenched, stream_ends(canvas, trenched)), canvas.cell as f32);
    let mut cut =
        grid::from_cells([uncut, trenched], |[before, after]| before.max(0.0) - after.max(0.0));
    let (side, gully) = (canvas.scaled(FADES[0], BANK.1), GULLY * least_area);
    drainage.carry_upstream(&mut cut, move |area, step| {
        (side / (1.0 + area * cell * cell / gully).sqrt()).max(FADES[1]) * (cell * step)
    });
    grid::blur(&cut, VALLEY_BLUR)
}

/// The streams that drain at least `least_area` m² and lie no higher than `highest`. Each comes after the one that it joins.
fn courses(canvas: &Canvas, heights: &Grid, least_area: f32, highest: f32) -> Vec<Course> {
    let (columns, ground) = (heights.ncols(), grid::cells(heights));
    let drainage = Drainage::in_fixed_order(heights, stream_ends(canvas, heights));
    let area = |at: usize| drainage.area[at] as f32 * (canvas.cell * canvas.cell) as f32;

    // Each stream cell's donors that are streams too.
    let mut donors = std::collections::BTreeMap::<usize, Vec<usize>>::new();
    drainage.walk_upstream(|at, receiver| {
        if area(at) >= SOURCE * least_area && ground[at] <= highest {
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
        .filter(|(at, _)| ground[**at] <= 0.0)
        .flat_map(|(&at, donors)| starts(at, donors))
        .collect();
    let is_near_the_edge =
        |at: usize| canvas.room[[at / columns, at % columns]] <= ALONG_THE_EDGE.0 as f32;
    let mut courses = Vec::new();
    while let Some((mouth, first)) = waiting.pop_front() {
        let mut cells = vec![mouth, first];
        let mut along_the_edge = 0;
        while let Some(above) = donors.get(&cells[cells.len() - 1]) {
            along_the_edge += canvas.cell * usize::from(is_near_the_edge(cells[cells.len() - 1]));
            if along_the_edge > ALONG_THE_EDGE.1 {
                break;
            }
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
