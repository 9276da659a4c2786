//! A broken ring of land on a reef, round a shallow lagoon.

use super::{
    RIM_WIDTH, SEA_DEPTH,
    forms::{bays, mound, roughen},
};
use crate::{
    grid::{self, Grid},
    math::{length, lerp, smoothstep},
    random::Dice,
    shape::canvas::Canvas,
};

/// A channel across the reef.
struct Pass {
    /// In nodes.
    at: (f32, f32),
    /// The way into the lagoon.
    inward: (f32, f32),
    /// Metres to either side.
    width: f32,
}

/// The potential, and the greatest depth of the water.
pub(super) fn potential(canvas: &Canvas, ruggedness: f32) -> (Grid, Option<Grid>) {
    let mut inside = roughen(
        mound(canvas),
        &canvas.blur(&canvas.field("reef", canvas.girth / 4.0), 0.04 * canvas.girth),
        0.5 * ruggedness,
    );
    let reef_level = canvas.quantile(&inside, 0.64);
    grid::update(&mut inside, |_, _, value| value - reef_level);
    let from_reef = canvas.distance(&inside);

    let (bays, width) = (bays(canvas, canvas.girth / 8.0), 0.045 * canvas.girth);
    let passes = passes(canvas, &from_reef, width);
    let potential = canvas.grid(|x, y| {
        // The ocean side is swept smooth, and the lagoon side grows spits.
        let (across, bay) = (from_reef[[y, x]] / width, bays[[y, x]]);
        let spits = ruggedness * (0.6 + 0.9 * smoothstep(-1.0, 1.0, across)) * bay
            / (1.0 + 0.25 * bay.abs());
        let rim = 0.4 * width / (canvas.room[[y, x]] - RIM_WIDTH).max(0.01);
        spits - (across * across + 0.1).sqrt() - 3.2 * passes[[y, x]] - rim * rim
    });
    let depth_limit = canvas.grid(|x, y| {
        let (across, bay) = (from_reef[[y, x]] / width, bays[[y, x]]);
        let lagoon = lerp(2.4, (4.4 - 0.9 * bay).max(1.5), smoothstep(1.0, 4.5, across));
        lerp(lagoon, 2.0 * SEA_DEPTH, smoothstep(-1.2, -4.5, across + 0.2 * bay))
    });
    (potential, Some(depth_limit))
}

/// From 0 to 1 in the channels that cut across the reef, which is `reef_width` metres to either side.
fn passes(canvas: &Canvas, from_reef: &Grid, reef_width: f32) -> Grid {
    let (mut dice, cell) = (Dice::new(canvas.seed, "passes"), canvas.cell as f32);
    let reef: Vec<(usize, usize)> = from_reef
        .indexed_iter()
        .filter(|(_, metres)| metres.abs() < cell)
        .map(|((y, x), _)| (x, y))
        .collect();
    let smooth = canvas.blur(from_reef, reef_width);
    let mut passes: Vec<Pass> = Vec::new();
    for _ in 0..canvas.scaled(dice.between(3.0, 5.5), 0.4) as usize {
        let width = canvas.scaled(dice.between(9.0, 18.0), 0.75);
        let gap = |&(x, y): &(usize, usize)| {
            passes
                .iter()
                .map(|Pass { at, .. }| length(at.0 - x as f32, at.1 - y as f32))
                .fold(f32::MAX, f32::min)
        };
        let furthest = (0..4)
            .filter_map(|_| reef.get(dice.below(reef.len())))
            .max_by(|a, b| gap(a).total_cmp(&gap(b)));
        passes.extend(furthest.map(|&(x, y)| {
            let (east, north) = grid::gradient(&smooth, x, y);
            let steepness = length(east, north).max(1e-6);
            Pass { at: (x as f32, y as f32), inward: (east / steepness, north / steepness), width }
        }));
    }
    canvas.bent("passes", 3.0 * reef_width, 1.2 * reef_width, |x, y| {
        let depth = |&Pass { at, inward, width }: &Pass| {
            let (east, north) = ((x - at.0) * cell, (y - at.1) * cell);
            let (along, beside) =
                (east * inward.0 + north * inward.1, east * inward.1 - north * inward.0);
            smoothstep(2.0 * width, 0.0, length(beside, (along.abs() - 3.0 * reef_width).max(0.0)))
        };
        passes.iter().map(depth).fold(0.0, f32::max)
    })
}
