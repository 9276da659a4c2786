//! A river that winds between two opposite edges.

use std::f32::consts::{FRAC_PI_2, TAU};

use crate::{
    base::{
        grid::{self, Grid},
        math::length,
        random::Dice,
    },
    engine::Perlin,
    land::geometry::canvas::Canvas,
};

/// The radius in nodes of the pen that draws the course.
const PEN: f32 = 1.5;

/// Lowest along the course, and rising at a rate that makes the river widen and narrow.
pub(super) fn potential(canvas: &Canvas, ruggedness: f32) -> Grid {
    /// Metres from one narrows to the next on a 256 m region, and their growth with the land.
    const NARROWS: (f32, f32) = (60.0, 0.75);
    /// The share by which a unit of noise changes the rate of rise, at full ruggedness.
    const UNEVENNESS: f32 = 1.6;
    /// That rate where the river is widest, and where it is narrowest.
    const RATES: [f32; 2] = [0.6, 1.35];

    let mut potential = distance_to_course(canvas);
    let widths = canvas.noise("river width", canvas.scaled(NARROWS.0, NARROWS.1), 3);
    grid::combine(&mut potential, &widths, |metres, noise| {
        metres * (1.0 + UNEVENNESS * ruggedness * noise).clamp(RATES[0], RATES[1])
    });
    potential
}

/// Metres to the middle of the river.
fn distance_to_course(canvas: &Canvas) -> Grid {
    let (columns, rows) = canvas.nodes();
    let mut drawn = Grid::from_elem((rows, columns), -PEN);
    for (x, y) in course(canvas) {
        let near = |centre: f32, count: usize| {
            (centre - 2.0 * PEN).max(0.0) as usize
                ..((centre + 2.0 * PEN + 1.0).max(0.0) as usize).min(count)
        };
        for (column, row) in
            near(y, rows).flat_map(|row| near(x, columns).map(move |column| (column, row)))
        {
            drawn[[row, column]] =
                drawn[[row, column]].max(PEN - length(column as f32 - x, row as f32 - y));
        }
    }
    grid::map(&canvas.distance(&drawn), |metres| (PEN * canvas.cell as f32 - metres).max(0.0))
}

/// Points half a node apart. As in real meanders, it is the heading that swings like a sine
/// (Langbein and Leopold's sine-generated curve).
fn course(canvas: &Canvas) -> Vec<(f32, f32)> {
    /// Nodes from one point to the next.
    const STEP: f32 = 0.5;
    /// The most radians by which it runs askew, on square land.
    const SLANT: f32 = 0.35;
    /// It runs this share of the longer side each way from the middle, so that both ends are off the map.
    const REACH: f32 = 0.75;
    /// The least and most metres of river in a meander on a 256 m region, and their growth with the land.
    const WAVELENGTH: ([f32; 2], f32) = ([170.0, 220.0], 0.75);
    /// Radians by which the heading swings to either side: usually, and the least and the most.
    const USUAL_SWING: f32 = 1.15;
    const SWINGS: [f32; 2] = [0.4, 1.6];
    /// The wavelength of the whims that make each meander differ, as a share of a meander's.
    const WHIM_LENGTH: f32 = 0.9;
    /// What a unit of whim adds: a share of the pace of the swinging, and radians of swing and of heading.
    const PACE_WHIM: f32 = 1.1;
    const SWING_WHIM: f32 = 1.2;
    const HEADING_WHIM: f32 = 0.6;
    /// The last two are read this many meanders aside in the noise, so that the three are unrelated.
    const SWING_LANE: f32 = 5.0;
    const HEADING_LANE: f32 = 9.0;
    /// Radians that it turns back for straying by the land's whole width, and the most that it does.
    const HOMING: f32 = 2.2;
    const MOST_HOMING: f32 = 0.6;

    let mut dice = Dice::new(canvas.seed, "river");
    let (columns, rows) = (canvas.nodes().0 as f32, canvas.nodes().1 as f32);
    let runs_east = if columns == rows { dice.below(2) == 0 } else { columns > rows };
    let slant = dice.between(-SLANT, SLANT) * columns.min(rows) / columns.max(rows);
    let (sine, cosine) = libm::sincosf(slant + if runs_east { 0.0 } else { FRAC_PI_2 });
    let wavelength = canvas.scaled(dice.between(WAVELENGTH.0[0], WAVELENGTH.0[1]), WAVELENGTH.1)
        / canvas.cell as f32;
    let whims = Perlin::new(canvas.seed, "meanders", WHIM_LENGTH * wavelength, 2, 0.5);
    let (reach, mut phase) = (REACH * columns.max(rows), dice.angle());
    let (mut along, mut across, mut points) = (-reach, 0.0, Vec::new());
    while along < reach {
        let travelled = points.len() as f32 * STEP;
        phase += TAU * STEP / wavelength * (1.0 + PACE_WHIM * whims.at(travelled, 0.0));
        let swing = (USUAL_SWING + SWING_WHIM * whims.at(travelled, SWING_LANE * wavelength))
            .clamp(SWINGS[0], SWINGS[1]);
        // The pull back to the middle keeps the river off the other two edges.
        let homing = (HOMING * across / columns.min(rows)).clamp(-MOST_HOMING, MOST_HOMING);
        let (aside, ahead) = libm::sincosf(
            swing * libm::sinf(phase)
                + HEADING_WHIM * whims.at(travelled, HEADING_LANE * wavelength)
                - homing,
        );
        (along, across) = (along + STEP * ahead, across + STEP * aside);
        points.push((
            columns / 2.0 + along * cosine - across * sine,
            rows / 2.0 + along * sine + across * cosine,
        ));
    }
    points
}
