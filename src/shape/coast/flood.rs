//! Coasts that follow the land: real bays are drowned valleys, and real headlands the ridges between them.

use crate::{
    Erosion,
    grid::{self, Grid},
    math::{lerp, smoothstep},
    random::seed_for,
    shape::{
        canvas::Canvas,
        erosion::{Ground, Schedule, erode},
    },
};

/// The heights of land that rivers have cut behind the shore at `distance`. Raising the water on
/// them drowns the valleys first.
pub(super) fn ancient_land(canvas: &Canvas, distance: Grid) -> Grid {
    let rock = canvas.noise("ancient rock", canvas.feature_size(), 3);
    let steepness = grid::map(&rock, |hardness| 0.6 + 0.7 * hardness.max(-0.6));
    let start = grid::map(&distance, |metres| 0.3 * metres.max(0.0));
    let ground = Ground {
        cell: canvas.cell,
        shore: distance,
        steepness,
        start,
        bounds: None,
        open_rim: 0.0,
    };
    let finest = ((canvas.scaled(2.0, 0.5) as usize).next_power_of_two()).max(canvas.cell);
    let schedule = Schedule {
        girth: canvas.girth,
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
        height.max(0.0) * smoothstep(0.0, 3.0, inland) + 0.02 * inland
    });
    // Along some stretches the waves have swept the shore into long curves.
    let (swept, exposure) = (
        canvas.blur(&heights, canvas.scaled(4.5, 0.7)),
        canvas.noise("exposure", canvas.scaled(110.0, 0.7), 1),
    );
    let crags = canvas.noise("crags", canvas.scaled(12.0, 0.5), 4);
    grid::update(&mut heights, |x, y, height| {
        lerp(
            height * (1.0 + 0.5 * crags[[y, x]]),
            swept[[y, x]],
            smoothstep(-0.1, 0.25, exposure[[y, x]]),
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
