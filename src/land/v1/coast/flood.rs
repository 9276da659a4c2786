//! Coasts that follow the land: real bays are drowned valleys, and real headlands the ridges between them.

use crate::{
    Erosion,
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep},
        random::seed_for,
    },
    land::{
        geometry::canvas::Canvas,
        v1::erosion::{Ground, Schedule, erode},
    },
};

/// The rise per metre of the ancient land's hillsides, and what a unit of hardness adds to it.
const STEEPNESS: f32 = 0.6;
const HARD_ROCK: f32 = 0.7;
/// The hardness of the softest rock, which still has some slope.
const SOFTEST: f32 = -0.6;
/// The rise per metre from the shore, before the rivers cut it.
const FIRST_SLOPE: f32 = 0.3;
/// Metres between the nodes that the rivers run on, on a 256 m region, and their growth with the land.
const FINEST_CELL: (f32, f32) = (2.0, 0.5);
/// Metres inland over which the hills rise out of the shore.
const SHORE_FADE: f32 = 3.0;
/// The rise per metre that all ground gains towards the interior, so that the water climbs a level valley by degrees.
const TILT: f32 = 0.02;
/// Metres of blur on a swept shore on a 256 m region, and their growth with the land.
const SWEEP: (f32, f32) = (4.5, 0.7);
/// Metres from one swept stretch to the next, in the same way.
const STRETCHES: (f32, f32) = (110.0, 0.7);
/// The exposure at which a shore begins to be swept, and at which it wholly is.
const SWEPT: [f32; 2] = [-0.1, 0.25];
/// Metres from crag to crag on the other shores on a 256 m region, and their growth with the land.
const CRAGS: (f32, f32) = (12.0, 0.5);
/// The share of its height that ground gains for a unit of their noise.
const CRAG_HEIGHT: f32 = 0.5;

/// The heights of land that rivers have cut behind the shore at `distance`. Raising the water on
/// them drowns the valleys first.
pub(super) fn ancient_land(canvas: &Canvas, distance: Grid) -> Grid {
    let rock = canvas.noise("ancient rock", canvas.feature_size(), 3);
    let steepness = grid::map(&rock, |hardness| STEEPNESS + HARD_ROCK * hardness.max(SOFTEST));
    let start = grid::map(&distance, |metres| FIRST_SLOPE * metres.max(0.0));
    let ground = Ground {
        cell: canvas.cell,
        shore: distance,
        steepness,
        start,
        bounds: None,
        open_rim: 0.0,
    };
    let finest = ((canvas.scaled(FINEST_CELL.0, FINEST_CELL.1) as usize).next_power_of_two())
        .max(canvas.cell);
    let schedule = Schedule {
        breadth: canvas.breadth,
        finest,
        last: finest,
        seed: seed_for(canvas.seed, "ancient rivers"),
    };
    let rivers =
        Erosion { amount: 0.8, slope_limit: 45.0, valley_floor: 0.0, rounding: 0.0, streams: 0.0 };
    let mut heights = grid::at_cell_size(
        &erode(&ground, &rivers, &schedule, &|_| ()).heights,
        finest,
        canvas.cell,
    )
    .into_owned();
    grid::combine(&mut heights, &ground.shore, |height, inland| {
        height.max(0.0) * smoothstep(0.0, SHORE_FADE, inland) + TILT * inland
    });
    // Along some stretches the waves have swept the shore into long curves.
    let (swept, exposure) = (
        canvas.blur(&heights, canvas.scaled(SWEEP.0, SWEEP.1)),
        canvas.noise("exposure", canvas.scaled(STRETCHES.0, STRETCHES.1), 1),
    );
    let crags = canvas.noise("crags", canvas.scaled(CRAGS.0, CRAGS.1), 4);
    grid::update(&mut heights, |x, y, height| {
        lerp(
            height * (1.0 + CRAG_HEIGHT * crags[[y, x]]),
            swept[[y, x]],
            smoothstep(SWEPT[0], SWEPT[1], exposure[[y, x]]),
        )
    });
    heights
}

/// Turns bodies of water with fewer than `least_nodes` into land. The largest always stays.
pub(super) fn fill_ponds(potential: &mut Grid, least_nodes: usize) {
    let (width, values) = (potential.ncols(), grid::cells_mut(potential));
    let mut unvisited: Vec<bool> = values.iter().map(|&value| value <= 0.0).collect();
    let mut bodies: Vec<Vec<usize>> = Vec::new();
    for first in 0..values.len() {
        if !std::mem::take(&mut unvisited[first]) {
            continue;
        }
        let (mut body, mut next) = (vec![first], 0);
        while let Some(&node) = body.get(next) {
            let (west, east) = (
                node - usize::from(node % width > 0),
                node + usize::from(node % width + 1 < width),
            );
            for beside in [west, east, node.wrapping_sub(width), node + width] {
                if unvisited.get_mut(beside).is_some_and(std::mem::take) {
                    body.push(beside);
                }
            }
            next += 1;
        }
        bodies.push(body);
    }
    let least_nodes = bodies.iter().map(Vec::len).max().unwrap_or(0).min(least_nodes);
    bodies
        .iter()
        .filter(|body| body.len() < least_nodes)
        .flatten()
        .for_each(|&node| values[node] = f32::MIN_POSITIVE - values[node]);
}
