//! A river that winds between two opposite edges.

use std::f32::consts::{FRAC_PI_2, TAU};

use crate::{
    engine::Perlin,
    grid::{self, Grid},
    math::length,
    random::Dice,
    shape::canvas::Canvas,
};

/// The radius in nodes of the pen that draws the course.
const PEN: f32 = 1.5;

/// Lowest along the course, and rising at a rate that makes the river widen and narrow.
pub(super) fn potential(canvas: &Canvas, ruggedness: f32) -> Grid {
    let mut potential = distance_to_course(canvas);
    let widths = canvas.noise("river width", canvas.scaled(60.0, 0.75), 3);
    grid::combine(&mut potential, &widths, |metres, noise| {
        metres * (1.0 + 1.6 * ruggedness * noise).clamp(0.6, 1.35)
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
    const STEP: f32 = 0.5;
    let mut dice = Dice::new(canvas.seed, "river");
    let (columns, rows) = (canvas.nodes().0 as f32, canvas.nodes().1 as f32);
    let runs_east = if columns == rows { dice.below(2) == 0 } else { columns > rows };
    let slant = dice.between(-0.35, 0.35) * columns.min(rows) / columns.max(rows);
    let (sine, cosine) = libm::sincosf(slant + if runs_east { 0.0 } else { FRAC_PI_2 });
    let wavelength = canvas.scaled(dice.between(170.0, 220.0), 0.75) / canvas.cell as f32;
    let whims = Perlin::new(canvas.seed, "meanders", 0.9 * wavelength, 2, 0.5);
    let (reach, mut phase) = (0.75 * columns.max(rows), dice.angle());
    let (mut along, mut across, mut points) = (-reach, 0.0, Vec::new());
    while along < reach {
        let travelled = points.len() as f32 * STEP;
        phase += TAU * STEP / wavelength * (1.0 + 1.1 * whims.at(travelled, 0.0));
        let swing = (1.15 + 1.2 * whims.at(travelled, 5.0 * wavelength)).clamp(0.4, 1.6);
        // The pull back to the middle keeps the river off the other two edges.
        let homing = (2.2 * across / columns.min(rows)).clamp(-0.6, 0.6);
        let (aside, ahead) = libm::sincosf(
            swing * libm::sinf(phase) + 0.6 * whims.at(travelled, 9.0 * wavelength) - homing,
        );
        (along, across) = (along + STEP * ahead, across + STEP * aside);
        points.push((
            columns / 2.0 + along * cosine - across * sine,
            rows / 2.0 + along * sine + across * cosine,
        ));
    }
    points
}
