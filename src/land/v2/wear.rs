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
        grid::{self, Grid, RowBuffer, Rows},
        math::{gradient_of, lerp, smoothstep, soft_min},
        random::{RowNoise, mix, offset, seed_for},
    },
    land::{
        drainage::{Network, STEP_LENGTH, STRIP, first_cell, rows_of, sway},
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
    let start = grid::from_cells([&uplift.surface, &uplift.inland], |[surface, inland]| {
        surface.min(FIRST_SLOPES[1] * inland.max(0.0)) + FIRST_SLOPES[0] * inland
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

struct Level {
    hilliness: Grid,
    smoothness: Grid,
    /// Each cell's old surface, hilliness, smoothness and structure, side by side for the walk upstream.
    ground: Vec<[f32; 4]>,
    is_outlet: Vec<bool>,
    jitter: Vec<u16>,
    network: Network,
    area: Vec<u32>,
    /// Each cell's balanced height, and the metres of valley floor that are left beyond it.
    balanced: Vec<[f32; 2]>,
    spare: Grid,
    law: Law,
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
    /// How much steeper than usual the softest and the hardest beds stand.
    bed_slopes: [f32; 2],
}

impl Law {
    /// What [`Level::balanced`] holds for a cell, given the same for its receiver.
    #[inline(always)]
    fn climb(&self, pile: &Pile, cell: [f32; 7], [below, floor_left]: [f32; 2]) -> [f32; 2] {
        let [surface, hilliness, smoothness, structure, area, step, jitter] = cell;
        // Rivers are steep in land that is little worn, and in rock that can stand in walls.
        let vigour =
            (self.steepest / USUAL_HILLSIDE).max(1.0) / lerp(1.0 / UNWORN, 1.0, self.amount);
        let smooth = smoothness.clamp(0.0, 1.0);
        let hillsides = area * self.cell * self.cell
            / (self.hillside * lerp(1.0, SMOOTH_HILLSIDE, smooth * smooth));
        // Slope falls with the root of the area, as in real rivers.
        let gentling = 1.0 / (1.0 + hillsides).sqrt();
        let steepness = vigour
            * lerp(self.steepness[0], self.steepness[1], hilliness.max(0.0).sqrt())
            * lerp(1.0, SMOOTH_RIVERS, smooth);
        let slope = (steepness * gentling).min(self.steepest * lerp(1.0, SMOOTH_SLOPES, smooth));
        let metres = self.cell * step;
        // Metres above its receiver, in rock of usual hardness.
        let rise = metres * slope.max(LEAST_SLOPE);
        let on_floor = (floor_left / metres).clamp(0.0, 1.0);
        let rise = lerp(rise, rise.min(FLOOR_SLOPE * metres), on_floor);
        let climbed = below
            + rise * lerp(self.bed_slopes[0], self.bed_slopes[1], pile.hardness(below + structure));

        let cut = lerp(
            self.deepest_cut[0],
            self.deepest_cut[1],
            smoothstep(0.0, CUT_AS_HILLS, hilliness),
        );
        let ceiling = surface * (1.0 - self.amount * cut * (1.0 - gentling.sqrt()));
        // Water must still run. On an even cone, the streams of a plain would run straight, side by side.
        let least = metres
            * LEAST_SLOPE
            * lerp(LEAST_SLOPE_SHARES[0], LEAST_SLOPE_SHARES[1], gentling)
            * jitter
            / 128.0;
        // Metres to each side that its own river has planed level.
        let catchment = area.sqrt() * self.cell;
        let floor =
            self.floors * ((catchment * self.floored_catchment).sqrt() - self.floored_catchment);
        [soft_min(climbed, ceiling, rise).max(below + least), floor.max(floor_left - metres)]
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
        let mut is_outlet: Vec<bool> =
            grid::cells(&inland).iter().map(|&metres| metres <= shore).collect();
        if is_outlet.iter().all(|&outlet| outlet) {
            // There is no water at all, so the lowest place on the map takes it.
            is_outlet.fill(grid::extremes(&inland).0 <= 0.0);
        }
        let (hilliness, smoothness) = (here(&uplift.hilliness), here(&uplift.smoothness));
        let [surface, structure] = [&uplift.surface, &rock.structure]
            .map(|values| Rows::at_cell_size(values, canvas.cell, cell));
        let mut ground = grid::zeroed(rows * columns);
        grid::numbered_rows(&mut ground, columns).for_each_init(
            <[RowBuffer; 2]>::default,
            |[one, other], (y, ground): (usize, &mut [[f32; 4]])| {
                let [hilliness, smoothness] =
                    [&hilliness, &smoothness].map(|values| grid::row(values, y as isize));
                let rows = [surface.row(y, one), hilliness, smoothness, structure.row(y, other)];
                let [a, b, c, d] = rows.map(|row| &row[..ground.len()]);
                (0..ground.len()).for_each(|x| ground[x] = [a[x], b[x], c[x], d[x]]);
            },
        );
        // On a coarse grid one cell spans many beds.
        let strata = shaping.rock.strata
            * smoothstep(BEDS_A_CELL[0], BEDS_A_CELL[1], cell as f32 / rock.pile.bed_metres());
        let vastness = canvas.vastness();
        let drowned_rivers = lerp(1.0, DROWNED_RIVERS, uplift.drowning);
        Self {
            hilliness,
            smoothness,
            ground,
            is_outlet,
            jitter,
            network: Network::new(columns, rows),
            area: grid::zeroed(rows * columns),
            balanced: grid::zeroed(rows * columns),
            spare: inland,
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
                bed_slopes: BED_SLOPES.map(|factor| lerp(1.0, factor, strata)),
            },
        }
    }

    fn add_bumps(&self, heights: &mut Grid) {
        let cell = self.law.cell;
        grid::rows_beside(heights, [&Rows::of(&self.hilliness)], |y, row, [hilliness]| {
            let jitter = &self.jitter[y * row.len()..];
            for ((height, hilliness), jitter) in row.iter_mut().zip(hilliness).zip(jitter) {
                *height += offset(
                    jitter.swap_bytes() as i16,
                    SEED_BUMPS * cell * (LOWLAND_BUMPS + hilliness),
                );
            }
        });
    }

    /// One round: moves `heights` towards those that would carry their own flow.
    fn improve(&mut self, heights: &mut Grid, pile: &Pile) {
        self.network.route(heights, rows_of(&self.is_outlet, &self.jitter), &mut self.area);
        let (law, pile, width) = (self.law, pile.clone(), heights.ncols());
        let (ground, area, jitter) = (&self.ground[..], &self.area[..], &self.jitter[..]);
        self.network.climb_from_zero(
            &mut self.balanced,
            #[inline(always)]
            move |cell, direction| {
                // The walk jumps about within a strip of rows, and then moves south. The processor cannot foresee that.
                grid::prefetch(&ground[cell.saturating_sub(STRIP * width)]);
                let [surface, hilliness, smoothness, structure] = ground[cell];
                let (area, jitter) = (area[cell] as i32 as f32, f32::from(jitter[cell] as u8));
                [
                    surface,
                    hilliness,
                    smoothness,
                    structure,
                    area,
                    STEP_LENGTH[usize::from(direction & 7)],
                    jitter,
                ]
            },
            #[inline(always)]
            move |cell, below| law.climb(&pile, cell, below),
        );
        grid::rows_beside(&mut self.spare, [&Rows::of(heights)], |y, row, [old]| {
            for ((new, &old), [balanced, _]) in
                row.iter_mut().zip(old).zip(&self.balanced[y * width..])
            {
                *new = lerp(old, *balanced, UPDATE);
            }
        });
        grid::blur_3x3(&self.spare, CREEP, heights);
        self.restrain(heights);
    }

    /// Holds the outlets at the water, and the rim above the ground inside it, or rivers would run along it.
    fn restrain(&self, heights: &mut Grid) {
        let (rows, width) = heights.dim();
        for (rim, inside) in grid::rim_and_inside(width, rows) {
            heights[rim] = heights[rim].max(heights[inside] + LEAST_SLOPE * self.law.cell);
        }
        grid::rows_mut(heights).for_each(|(y, row)| {
            for (height, &is_outlet) in row.iter_mut().zip(&self.is_outlet[y * width..]) {
                *height = if is_outlet { 0.0 } else { *height };
            }
        });
    }
}
