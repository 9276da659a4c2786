//! Rivers cutting down into raised rock, solved from coarse grids to fine.
//!
//! Water leaves only at the shore, so every valley joins another and the trunks are long. Walking
//! upstream, the ground climbs at the slope that its river and its bed of rock allow, until it meets
//! the old surface. So valleys are young and steep, and the tops keep their old, round form. The larger
//! rivers also plane a floor, which widens downstream.

use rayon::prelude::*;

use super::{creep, uplift::Uplift};
use crate::{
    base::{
        Progress,
        grid::{self, Grid},
        math::{gradient_of, lerp, smoothstep, soft_min, vectorised},
        random::{RowNoise, mix, offset, seed_for},
    },
    land::{
        drainage::{Network, first_cell, rows_of, step_length, sway},
        finish::rock::{Pile, Strata},
        geometry::canvas::Canvas,
        settings::Shaping,
    },
};

/// The area in m² at which a hillside turns into a gully on a 256 m region, and its growth with the land.
const HILLSIDE: (f32, f32) = (34.0, 0.45);
/// How many times as large that is where the ground is smoothest.
const SMOOTH_HILLSIDE: f32 = 7.0;
/// A river's slope before its area is reckoned: on the lowland and in the hills, each on a 256 m region and on vast
/// land.
const STEEPNESS: [[f32; 2]; 2] = [[0.22, 0.7], [1.95, 1.4]];
/// On vast land, rivers that are to be drowned are this much steeper, so that the arms of the water taper.
const DROWNED_RIVERS: f32 = 1.45;
/// The most of the old surface's height that a river wears away, however gentle the slope below it. For the lowland
/// and for the hills, each on a 256 m region and on vast land.
const DEEPEST_CUT: [[f32; 2]; 2] = [[0.6, 0.0], [0.6, 0.35]];
/// The hilliness from which ground is cut as the hills are.
const CUT_AS_HILLS: f32 = 0.4;
/// A river planes a floor once the side of its catchment is this many metres on a 256 m region, and that side's growth.
const FLOORED_CATCHMENT: (f32, f32) = (21.0, 0.58);
/// The most that such a floor rises for each metre.
const FLOOR_SLOPE: f32 = 0.03;
/// How much steeper than usual the softest and the hardest beds stand, where the beds show in full.
const BED_SLOPES: [f32; 2] = [0.72, 1.55];
/// Beds do not show where a cell spans the first number of them, and show in full where it spans the second.
const BEDS_A_CELL: [f32; 2] = [1.6, 0.6];
/// Water seldom takes the very steepest way, so its path climbs at about this share of the hillside's slope.
const ALONG_THE_FLOW: f32 = 0.85;
/// The steepest slope where the ground is smoothest, as a share of the usual.
const SMOOTH_SLOPES: f32 = 0.8;
/// The same for its rivers.
const SMOOTH_RIVERS: f32 = 0.62;
/// The slope of a hillside that an avatar can just climb, along the flow.
const USUAL_HILLSIDE: f32 = 0.55;
/// How many times as steep the rivers are with no erosion at all.
const UNWORN: f32 = 4.0;
/// The rise per metre that keeps water running.
const LEAST_SLOPE: f32 = 0.008;
/// The multiple of that which a step climbs at the least, on average: along a great river, and on a divide.
const LEAST_SLOPE_SHARES: [f32; 2] = [0.15, 3.0];
/// The least and the most slope from the shore in the first guess, which sets the course of the trunks.
const FIRST_SLOPES: [f32; 2] = [0.02, 0.35];
/// Rounds of solving on the finest grid, on the next, and on each coarser one.
const ROUNDS: [i32; 3] = [3, 5, 7];
/// The share of each new solution that is taken. More makes the valleys jump about.
const UPDATE: f32 = 0.5;
/// The share of a cell's height that creeps to each side in a round.
const CREEP: f32 = 0.1;
/// The bumps that seed new gullies on a finer grid, as a share of one cell's rise.
const SEED_BUMPS: f32 = 0.1;
/// The lowland has this share of those bumps, and higher ground adds its hilliness to the share.
const LOWLAND_BUMPS: f32 = 0.2;

/// The heights above the ancient water, on nodes `last` metres apart. The finished land has them `finest` apart.
pub(super) fn erode(
    canvas: &Canvas,
    shaping: &Shaping,
    uplift: &Uplift,
    rock: &Strata,
    (finest, last): (usize, usize),
    progress: Progress,
) -> Grid {
    let mut cell = first_cell(canvas.breadth);
    let start = canvas.grid(|x, y| {
        uplift.surface[[y, x]].min(FIRST_SLOPES[1] * uplift.inland[[y, x]].max(0.0))
            + FIRST_SLOPES[0] * uplift.inland[[y, x]]
    });
    let mut heights = grid::at_cell_size(&start, canvas.cell, cell).into_owned();
    loop {
        let seed = mix(seed_for(canvas.seed, "wear"), cell as u64);
        if cell > finest {
            sway(&mut heights, None, seed);
        }
        let mut level = Level::new(canvas, shaping, uplift, rock, cell, seed);
        level.add_bumps(&mut heights);
        let rounds = match cell / finest {
            1 => ROUNDS[0],
            2 => ROUNDS[1],
            _ => ROUNDS[2],
        };
        for round in 1..=rounds {
            level.improve(&mut heights, &rock.pile);
            progress(
                (last * last) as f32 / (cell * cell) as f32
                    * lerp(0.25, 1.0, round as f32 / rounds as f32),
            );
        }
        if cell <= last {
            creep::soften(canvas, &mut heights, &level.hilliness, &level.smoothness, cell);
            return heights;
        }
        (heights, cell) = (grid::double(&heights), cell / 2);
    }
}

/// What the walk upstream needs to know of a cell.
#[derive(Clone, Copy, Default)]
struct Step {
    /// Metres that it stands above its receiver, in rock of usual hardness.
    rise: f32,
    /// The least that it does, so that water still runs.
    least: f32,
    ceiling: f32,
    /// The length of the step.
    metres: f32,
    /// Metres to each side that its own river has planed level.
    floor: f32,
}

struct Level {
    surface: Grid,
    hilliness: Grid,
    smoothness: Grid,
    structure: Grid,
    is_outlet: Vec<bool>,
    jitter: Vec<u16>,
    network: Network,
    area: Vec<u32>,
    steps: Vec<Step>,
    balanced: Grid,
    /// Metres of valley floor that are left beyond each cell.
    floor_left: Vec<f32>,
    law: Law,
    strata: f32,
}

/// What is the same in every cell of a grid.
#[derive(Clone, Copy)]
struct Law {
    cell: f32,
    floors: f32,
    floored_catchment: f32,
    hillside: f32,
    steepest: f32,
    amount: f32,
    /// Both are for the lowland and for the hills.
    steepness: [f32; 2],
    deepest_cut: [f32; 2],
}

vectorised! {
    /// `ground` is a row's old surface, hilliness and smoothness.
    fn plan_steps(law: &Law, ground: [&[f32]; 3], area: &[u32], direction: &[u8], jitter: &[u16], steps: &mut [Step]) {
        let (law, width) = (*law, steps.len());
        let (surface, hilliness, smoothness) = (&ground[0][..width], &ground[1][..width], &ground[2][..width]);
        let (area, direction, jitter) = (&area[..width], &direction[..width], &jitter[..width]);
        // Rivers are steep in land that is little worn, and in rock that can stand in walls.
        let vigour = (law.steepest / USUAL_HILLSIDE).max(1.0) / lerp(1.0 / UNWORN, 1.0, law.amount);
        for x in 0..width {
            let (smooth, area) = (smoothness[x].clamp(0.0, 1.0), area[x] as i32 as f32);
            let hillsides = area * law.cell * law.cell / (law.hillside * lerp(1.0, SMOOTH_HILLSIDE, smooth * smooth));
            // Slope falls with the root of the area, as in real rivers.
            let gentling = 1.0 / (1.0 + hillsides).sqrt();
            let steepness = vigour
                * lerp(law.steepness[0], law.steepness[1], hilliness[x].max(0.0).sqrt())
                * lerp(1.0, SMOOTH_RIVERS, smooth);
            let slope = (steepness * gentling).min(law.steepest * lerp(1.0, SMOOTH_SLOPES, smooth));
            let metres = law.cell * step_length(direction[x]);
            let catchment = area.sqrt() * law.cell;
            let cut = lerp(law.deepest_cut[0], law.deepest_cut[1], smoothstep(0.0, CUT_AS_HILLS, hilliness[x]));
            steps[x] = Step {
                metres,
                floor: law.floors * ((catchment * law.floored_catchment).sqrt() - law.floored_catchment),
                rise: metres * slope.max(LEAST_SLOPE),
                // On an even cone, the streams of a plain would run straight, side by side.
                least: metres * LEAST_SLOPE
                    * lerp(LEAST_SLOPE_SHARES[0], LEAST_SLOPE_SHARES[1], gentling)
                    * f32::from(jitter[x] as u8) / 128.0,
                ceiling: surface[x] * (1.0 - law.amount * cut * (1.0 - gentling.sqrt())),
            };
        }
    }
}

impl Level {
    fn new(
        canvas: &Canvas,
        shaping: &Shaping,
        uplift: &Uplift,
        rock: &Strata,
        cell: usize,
        seed: u64,
    ) -> Self {
        let here = |values| grid::at_cell_size(values, canvas.cell, cell).into_owned();
        let inland = here(&uplift.inland);
        let (rows, columns) = inland.dim();
        // A channel narrower than a coarse cell must still drain it.
        let shore =
            (0.5 * (cell as f32 - canvas.cell as f32)).max(grid::extremes(&inland).0).max(0.0);
        let mut jitter = vec![0; rows * columns];
        grid::numbered_rows(&mut jitter, columns).for_each_init(
            || RowNoise::new(seed),
            |noise, (y, row)| {
                row.copy_from_slice(bytemuck::cast_slice(noise.row(0, y as isize, columns)))
            },
        );
        let mut is_outlet: Vec<bool> = inland.iter().map(|&metres| metres <= shore).collect();
        if is_outlet.iter().all(|&outlet| outlet) {
            // There is no water at all, so the lowest place on the map takes it.
            is_outlet.fill(grid::extremes(&inland).0 <= 0.0);
        }
        let vastness = canvas.vastness();
        let drowned_rivers = lerp(1.0, DROWNED_RIVERS, uplift.drowning);
        Self {
            surface: here(&uplift.surface),
            hilliness: here(&uplift.hilliness),
            smoothness: here(&uplift.smoothness),
            structure: here(&rock.structure),
            is_outlet,
            jitter,
            network: Network::new(columns, rows),
            area: grid::zeroed(rows * columns),
            steps: vec![Step::default(); rows * columns],
            balanced: inland,
            floor_left: vec![0.0; rows * columns],
            law: Law {
                cell: cell as f32,
                floors: vastness * uplift.floors,
                floored_catchment: canvas.scaled(FLOORED_CATCHMENT.0, FLOORED_CATCHMENT.1),
                hillside: canvas.scaled(HILLSIDE.0, HILLSIDE.1),
                steepest: ALONG_THE_FLOW * gradient_of(shaping.erosion.slope_limit),
                amount: shaping.erosion.amount,
                steepness: STEEPNESS
                    .map(|[small, vast]| lerp(small, vast * drowned_rivers, vastness)),
                deepest_cut: DEEPEST_CUT.map(|[small, vast]| lerp(small, vast, vastness)),
            },
            // On a coarse grid one cell spans many beds.
            strata: shaping.rock.strata
                * smoothstep(BEDS_A_CELL[0], BEDS_A_CELL[1], cell as f32 / rock.pile.bed_metres()),
        }
    }

    fn add_bumps(&self, heights: &mut Grid) {
        let width = heights.ncols();
        grid::update(heights, |x, y, height| {
            let rise = SEED_BUMPS * self.law.cell * (LOWLAND_BUMPS + self.hilliness[[y, x]]);
            height + offset(self.jitter[y * width + x].swap_bytes() as i16, rise)
        });
    }

    /// One round: moves `heights` towards those that would carry their own flow.
    fn improve(&mut self, heights: &mut Grid, pile: &Pile) {
        self.network.route(heights, rows_of(&self.is_outlet, &self.jitter), &mut self.area);
        let (width, network) = (heights.ncols(), &self.network);
        let grids = [&self.surface, &self.hilliness, &self.smoothness];
        grid::numbered_rows(&mut self.steps, width).for_each(|(y, steps)| {
            let (from, ground) = (y * width, grids.map(|values| grid::row(values, y as isize)));
            plan_steps(
                &self.law,
                ground,
                &self.area[from..],
                &network.direction()[from..],
                &self.jitter[from..],
                steps,
            );
        });
        let structure = grid::cells(&self.structure);
        self.balanced.fill(0.0);
        let (balanced, steps) = (grid::cells_mut(&mut self.balanced), &self.steps);
        let [soft, hard] = BED_SLOPES.map(|factor| lerp(1.0, factor, self.strata));
        let (floor_left, has_floors) = (&mut self.floor_left, self.law.floors != 0.0);
        if has_floors {
            floor_left.fill(0.0);
            network.climb(floor_left, |cell, _, _, below| {
                steps[cell].floor.max(below - steps[cell].metres)
            });
        }
        network.climb(balanced, |cell, receiver, _, below| {
            let Step { rise, least, ceiling, metres, .. } = steps[cell];
            let rise = if has_floors {
                let on_floor = (floor_left[receiver] / metres).clamp(0.0, 1.0);
                lerp(rise, rise.min(FLOOR_SLOPE * metres), on_floor)
            } else {
                rise
            };
            let climbed = below + rise * lerp(soft, hard, pile.hardness(below + structure[cell]));
            soft_min(climbed, ceiling, rise).max(below + least)
        });
        grid::combine(&mut self.balanced, heights, |balanced, old| lerp(old, balanced, UPDATE));
        grid::blur_3x3(&self.balanced, CREEP, heights);
        self.restrain(heights);
    }

    /// Holds the outlets at the water, and the rim above the ground inside it, or rivers would run along it.
    fn restrain(&self, heights: &mut Grid) {
        let (rows, width) = heights.dim();
        for (rim, inside) in grid::rim_and_inside(width, rows) {
            heights[rim] = heights[rim].max(heights[inside] + LEAST_SLOPE * self.law.cell);
        }
        for (height, &is_outlet) in grid::cells_mut(heights).iter_mut().zip(&self.is_outlet) {
            *height = if is_outlet { 0.0 } else { *height };
        }
    }
}
