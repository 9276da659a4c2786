//! A broken ring of land on a reef, round a shallow lagoon.

use super::{
    RIM_WIDTH,
    forms::{bays, mound, roughen},
};
use crate::{
    base::{
        grid::{self, Grid},
        math::{length, lerp, smoothstep},
        random::Dice,
    },
    land::{finish::heights::SEA_DEPTH, geometry::canvas::Canvas},
};

/// Lobes of the reef in the land's breadth, and the share of the breadth over which they are blurred.
const LOBES_ACROSS: f32 = 4.0;
const LOBE_BLUR: f32 = 0.04;
/// How strongly they scale the mound that the reef runs round, at full ruggedness.
const ROUGHNESS: f32 = 0.5;
/// The share of the footprint that lies outside the reef.
const OUTSIDE: f32 = 0.64;
/// A reef width, from its crest to either side, as a share of the breadth.
const REEF_WIDTH: f32 = 0.045;
/// Bays in the land's breadth.
const BAYS_ACROSS: f32 = 8.0;

// The potential falls by 1 for each reef width from the crest.
/// Reef widths by which a usual bay moves the ocean shore at full ruggedness, and how many more in the lagoon.
const OCEAN_SPITS: f32 = 0.6;
const LAGOON_SPITS: f32 = 0.9;
/// Holds spits and bays back: none is more than one over this many times the usual.
const SPIT_DAMPING: f32 = 0.25;
/// The square of the reef widths over which the crest is rounded.
const CREST_ROUNDING: f32 = 0.1;
/// How far the potential falls in a pass.
const PASS_DEPTH: f32 = 3.2;
/// Reef widths from the rim at which it has fallen by 1, to keep the land off it.
const RIM_CLEARANCE: f32 = 0.4;

/// Metres of water over the reef.
const REEF_DEPTH: f32 = 2.4;
/// Metres of water in the lagoon, how much a usual shoal takes off that, and the least that is left.
const LAGOON_DEPTH: f32 = 4.4;
const SHOALS: f32 = 0.9;
const LEAST_LAGOON_DEPTH: f32 = 1.5;
/// Reef widths inward from the crest between which the floor falls: to the lagoon's, and to the ocean's.
const LAGOON_SLOPE: [f32; 2] = [1.0, 4.5];
const OCEAN_SLOPE: [f32; 2] = [-1.2, -4.5];
/// Reef widths by which a usual bay moves the ocean's slope.
const OCEAN_SLOPE_WANDER: f32 = 0.2;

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
        &canvas
            .blur(&canvas.field("reef", canvas.breadth / LOBES_ACROSS), LOBE_BLUR * canvas.breadth),
        ROUGHNESS * ruggedness,
    );
    let reef_level = canvas.quantile(&inside, OUTSIDE);
    grid::update(&mut inside, |_, _, value| value - reef_level);
    let from_reef = canvas.distance(&inside);

    let (bays, width) = (bays(canvas, canvas.breadth / BAYS_ACROSS), REEF_WIDTH * canvas.breadth);
    let passes = passes(canvas, &from_reef, width);
    let potential = canvas.grid(|x, y| {
        // The ocean side is swept smooth, and the lagoon side grows spits.
        let (across, bay) = (from_reef[[y, x]] / width, bays[[y, x]]);
        let spits = ruggedness * (OCEAN_SPITS + LAGOON_SPITS * smoothstep(-1.0, 1.0, across)) * bay
            / (1.0 + SPIT_DAMPING * bay.abs());
        let rim = RIM_CLEARANCE * width / (canvas.room[[y, x]] - RIM_WIDTH).max(0.01);
        spits - (across * across + CREST_ROUNDING).sqrt() - PASS_DEPTH * passes[[y, x]] - rim * rim
    });
    let depth_limit = canvas.grid(|x, y| {
        let (across, bay) = (from_reef[[y, x]] / width, bays[[y, x]]);
        let lagoon = lerp(
            REEF_DEPTH,
            (LAGOON_DEPTH - SHOALS * bay).max(LEAST_LAGOON_DEPTH),
            smoothstep(LAGOON_SLOPE[0], LAGOON_SLOPE[1], across),
        );
        lerp(
            lagoon,
            2.0 * SEA_DEPTH,
            smoothstep(OCEAN_SLOPE[0], OCEAN_SLOPE[1], across + OCEAN_SLOPE_WANDER * bay),
        )
    });
    (potential, Some(depth_limit))
}

/// From 0 to 1 in the channels that cut across the reef, which is `reef_width` metres to either side.
fn passes(canvas: &Canvas, from_reef: &Grid, reef_width: f32) -> Grid {
    /// The range of their number on a 256 m region, and its growth with the land.
    const COUNT: ([f32; 2], f32) = ([3.0, 5.5], 0.4);
    /// The same for the metres to either side of one.
    const WIDTH: ([f32; 2], f32) = ([9.0, 18.0], 0.75);
    /// Each takes the one of so many places that is furthest from the others.
    const TRIES: usize = 4;
    /// Reef widths that a pass runs to either side of the crest.
    const REACH: f32 = 3.0;
    /// The wavelength and the reach of its bends, in reef widths.
    const BENDS: (f32, f32) = (3.0, 1.2);

    let (mut dice, cell) = (Dice::new(canvas.seed, "passes"), canvas.cell as f32);
    let reef: Vec<(usize, usize)> = from_reef
        .indexed_iter()
        .filter(|(_, metres)| metres.abs() < cell)
        .map(|((y, x), _)| (x, y))
        .collect();
    let smooth = canvas.blur(from_reef, reef_width);
    let mut passes: Vec<Pass> = Vec::new();
    for _ in 0..canvas.scaled(dice.between(COUNT.0[0], COUNT.0[1]), COUNT.1) as usize {
        let width = canvas.scaled(dice.between(WIDTH.0[0], WIDTH.0[1]), WIDTH.1);
        let gap = |&(x, y): &(usize, usize)| {
            passes
                .iter()
                .map(|Pass { at, .. }| length(at.0 - x as f32, at.1 - y as f32))
                .fold(f32::MAX, f32::min)
        };
        let furthest = (0..TRIES)
            .filter_map(|_| reef.get(dice.below(reef.len())))
            .max_by(|a, b| gap(a).total_cmp(&gap(b)));
        passes.extend(furthest.map(|&(x, y)| {
            let (east, north) = grid::gradient(&smooth, x, y);
            let steepness = length(east, north).max(1e-6);
            Pass { at: (x as f32, y as f32), inward: (east / steepness, north / steepness), width }
        }));
    }
    canvas.bent("passes", BENDS.0 * reef_width, BENDS.1 * reef_width, |x, y| {
        let depth = |&Pass { at, inward, width }: &Pass| {
            let (east, north) = ((x - at.0) * cell, (y - at.1) * cell);
            let (along, beside) =
                (east * inward.0 + north * inward.1, east * inward.1 - north * inward.0);
            smoothstep(
                2.0 * width,
                0.0,
                length(beside, (along.abs() - REACH * reef_width).max(0.0)),
            )
        };
        passes.iter().map(depth).fold(0.0, f32::max)
    })
}
