//! The detail that a coarse survey cannot hold: valleys that run down its slopes, and branch.
//!
//! Each layer is stripes that lie along the fall line. The next, finer layer follows the sides of those.

use crate::base::{
    grid::{self, Grid},
    math::{length, lerp, smoothstep},
    random::{mix, seed_for},
};

/// Samples from one valley to the next in the finest layer, and at most in the coarsest.
const SPACINGS: (f32, f32) = (7.0, 90.0);
/// The coarsest layer's spacing, in cells of the survey. It cannot hold valleys this narrow.
const CELLS_APART: f32 = 3.6;
/// A valley's depth as a share of its spacing, on a slope of 45°. Each finer layer has a part of that.
const DEPTH: f32 = 0.115;
const FADING: f32 = 0.58;
/// Bumps as a share of their width, on such a slope.
const BUMPS: f32 = 0.06;
/// The rise per sample below which ground stays smooth, for building on, and above which it has all its valleys.
const GENTLE: [f32; 2] = [0.02, 0.2];

/// From -1 to 1, the same on every run.
fn random(seed: u64, x: i64, y: i64) -> [f32; 2] {
    let bits = mix(mix(seed, x as u64), y as u64);
    [bits as u16, (bits >> 16) as u16].map(|part| f32::from(part) / 32768.0 - 1.0)
}

/// Adds bumps of this `width`, and finer ones. `height_at` gives their height for a sample's index.
pub(super) fn add_noise(
    field: &mut Grid,
    mut width: f32,
    height_at: impl Fn([usize; 2]) -> f32 + Sync,
) {
    let mut strength = 1.0;
    while width >= 3.0 {
        let seed = seed_for(width.to_bits().into(), "bumps");
        let count = |samples: usize| (samples as f32 / width) as usize + 4;
        let nodes = grid::from_fn(count(field.ncols()), count(field.nrows()), |x, y| {
            random(seed, x as i64, y as i64)[0]
        });
        grid::update(field, |x, y, value| {
            value
                + strength
                    * height_at([y, x])
                    * grid::sample_cubic(&nodes, 1.3 + x as f32 / width, 1.3 + y as f32 / width)
        });
        (width, strength) = (0.47 * width, 0.55 * strength);
    }
}

/// A cosine of whole turns, near enough, that is the same on every machine.
#[inline(always)]
fn wave(turns: f32) -> f32 {
    let from_the_crest = 2.0 * (turns - (turns + 0.5).floor()).abs();
    1.0 - 2.0 * from_the_crest * from_the_crest * (3.0 - 2.0 * from_the_crest)
}

/// From -1 in a valley to 1 on a spur, at a place in spacings. Stripes start from scattered `pivots`, and are blended.
#[inline(always)]
fn stripes(pivots: &[Grid; 2], [x, y]: [f32; 2], across: (f32, f32)) -> f32 {
    /// A pivot reaches this many spacings.
    const REACH: f32 = 1.25;

    let (mut cosine, mut sine, mut total) = (0.0, 0.0, 1e-6);
    let [column, row] = [x, y].map(|spacings| (spacings + 0.5) as usize);
    for at in (row..row + 3).flat_map(|y| (column..column + 3).map(move |x| [y, x])) {
        let (east, north) = (x - pivots[0][at], y - pivots[1][at]);
        let nearness = (1.0 - (east * east + north * north) / (REACH * REACH)).max(0.0);
        let (weight, turns) = (nearness * nearness, east * across.0 + north * across.1);
        (cosine, sine, total) =
            (cosine + weight * wave(turns), sine + weight * wave(turns - 0.25), total + weight);
    }
    // Stripes that are out of step cancel. Scaling them up again joins them in a fork.
    let level = cosine / length(cosine, sine).max(0.6 * total);
    // Water cuts a sharp floor, and leaves a round spur.
    lerp(level, 2.0 * (0.51 + 0.5 * level).max(0.0).sqrt() - 1.3, 0.7)
}

/// `land` has `zoom` samples for each of the survey's, and its heights are in samples too.
pub(super) fn add_detail(land: &mut Grid, zoom: f32) {
    let mut spacing = (CELLS_APART * zoom).min(SPACINGS.1);
    if spacing < SPACINGS.0 {
        return;
    }
    // The curves between the survey's samples are level at each, which shows as a quilt.
    *land = grid::blur(land, 0.3 * zoom);
    let (rows, columns) = land.dim();
    let steepness = grid::from_fn(columns, rows, |x, y| {
        let (east, north) = grid::gradient(land, x, y);
        let slope = length(east, north);
        slope.min(1.0) * smoothstep(GENTLE[0], GENTLE[1], slope)
    });
    let steepness = grid::blur(&steepness, 0.15 * spacing);
    add_noise(land, 0.5 * spacing, |at| BUMPS * 0.5 * spacing * steepness[at]);
    let mut depth = DEPTH;
    while spacing >= SPACINGS.0 {
        let (smooth, seed) =
            (grid::blur(land, 0.24 * spacing), seed_for(spacing.to_bits().into(), "gullies"));
        let count = |samples: usize| (samples as f32 / spacing) as usize + 5;
        let pivots = [0, 1].map(|axis| {
            grid::from_fn(count(columns), count(rows), |x, y| {
                [x, y][axis] as f32 - 1.0 + 0.25 * random(seed, x as i64, y as i64)[axis]
            })
        });
        grid::update(land, |x, y, height| {
            let (east, north) = grid::gradient(&smooth, x, y);
            let (slope, steep) = (length(east, north).max(1e-6), steepness[[y, x]]);
            // On a top or a floor the fall line spins, so the stripes fade there.
            let strength = steep * smoothstep(0.2 * steep, 0.95 * steep + 1e-6, slope);
            let place = [x, y].map(|samples| samples as f32 / spacing);
            height
                + depth
                    * spacing
                    * strength
                    * stripes(&pivots, place, (-north / slope, east / slope))
        });
        (spacing, depth) = (0.5 * spacing, FADING * depth);
    }
}
