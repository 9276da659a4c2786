//! The forms that outlines are made from.

use std::collections::BTreeSet;

use super::RIM_WIDTH;
use crate::{
    base::{
        grid::{self, Grid},
        math::{shoulder, smoothstep},
    },
    land::geometry::canvas::Canvas,
    opensim::REGION_UNIT,
};

/// The shares of its breadth from the rim between which a mound's middle rises.
const MIDDLE: [f32; 2] = [0.1, 0.5];
/// The share of its breadth over which that middle is spread out.
const SPREAD: f32 = 0.17;
/// The share of its height that a mound keeps, however far from its middle.
const LEAST_MOUND: f32 = 0.02;
/// The share of its breadth over which it falls to nothing at the rim.
const SKIRT: f32 = 0.14;
/// Coves in the width of a bay, and their depth as a share of a bay's.
const COVES_IN_A_BAY: f32 = 4.0;
const COVE_DEPTH: f32 = 0.2;
/// The reach of the bends in the bays, as a share of their width.
const BAY_BENDS: f32 = 0.55;
/// Holds headlands back: none stands out further than one over this many times the usual.
const HEADLAND_DAMPING: f32 = 0.35;

/// A smooth mound over the footprint, 1 at the top and 0 along the rim. Each narrow arm of an estate
/// has a mound of its own, or it would be all sea.
pub(super) fn mound(canvas: &Canvas) -> Grid {
    let thickness = canvas.footprint.thickness();
    let (rows, columns) = thickness.dim();
    let square = |node: usize, squares: usize| (node * canvas.cell / REGION_UNIT).min(squares - 1);
    let of_thickness = |&squares: &usize| {
        let breadth = ((squares * REGION_UNIT) as f32).min(canvas.broadest_arm);
        // Spreading out the middle gives a round mound where the distance to the rim would give a square one.
        let middle = canvas.grid(|x, y| {
            let middle = smoothstep(MIDDLE[0], MIDDLE[1], canvas.room[[y, x]] / breadth);
            if thickness[[square(y, rows), square(x, columns)]] == squares {
                middle * middle
            } else {
                0.0
            }
        });
        let mut mound = canvas.blur(&middle, SPREAD * breadth);
        let top = grid::extremes(&mound).1.max(1e-6);
        grid::combine(&mut mound, &canvas.room, |broad, room| {
            (broad / top).max(LEAST_MOUND) * shoulder((room - RIM_WIDTH) / (SKIRT * breadth))
        });
        mound
    };
    let highest = |mut first: Grid, second: Grid| {
        grid::combine(&mut first, &second, f32::max);
        first
    };
    let thicknesses: BTreeSet<usize> =
        thickness.iter().copied().filter(|&squares| squares > 0).collect();
    thicknesses.iter().map(of_thickness).reduce(highest).expect("a footprint covers a square")
}

/// Bays and headlands of `feature` metres, with coves on them, bent out of the engine's grid.
pub(super) fn bays(canvas: &Canvas, feature: f32) -> Grid {
    let mut field = canvas.field("bays", feature);
    grid::combine(&mut field, &canvas.field("coves", feature / COVES_IN_A_BAY), |bay, cove| {
        bay + COVE_DEPTH * cove
    });
    canvas.bend("bays", feature, BAY_BENDS * feature).cubic(&field)
}

/// Scales `body` by the bays. Where it is zero it stays zero, so no land reaches a rim or closes a channel.
pub(super) fn roughen(mut body: Grid, bays: &Grid, strength: f32) -> Grid {
    grid::combine(&mut body, bays, |body, bay| {
        // Land gains less than the sea does, so headlands stay clear of the rim.
        body * libm::expf(
            strength * if bay > 0.0 { bay / (1.0 + HEADLAND_DAMPING * bay) } else { bay },
        )
    });
    body
}
