//! Erosion on one grid.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{Bounds, Ground, LOWLAND_STEEPNESS, law::Law};
use crate::{
    grid::{self, Grid},
    math::lerp,
    random::{RowNoise, offset},
    shape::drainage::{Drainage, OUTLET, STEP_LENGTH},
};

/// The share of each new solution that is taken. More makes the valleys jump about.
const UPDATE: f32 = 0.4;
/// The bumps that seed new gullies after doubling, as a share of one cell's rise.
const SEED_BUMPS: f32 = 0.12;
/// How far the rim stands above the ground inside it, as a share of one cell's rise.
const RIM_RISE: f32 = 0.03;

pub(super) struct Level<'a> {
    law: &'a Law,
    cell: f32,
    pub(super) steepness: Grid,
    bounds: Option<Bounds<Cow<'a, Grid>>>,
    is_outlet: Vec<bool>,
    /// Fixed for the whole level, so that the valleys can settle.
    luck: Vec<u16>,
    drainage: Drainage,
    /// The heights that balance the present flow.
    balanced: Grid,
}

impl<'a> Level<'a> {
    pub(super) fn new(
        ground: &'a Ground,
        law: &'a Law,
        cell: usize,
        heights: &Grid,
        steepness: Grid,
        seed: u64,
    ) -> Self {
        let here = |values| grid::at_cell_size(values, ground.cell, cell);
        let shore = here(&ground.shore);
        let (height, width) = shore.dim();
        let (mut is_outlet, mut luck) =
            (grid::zeroed(width * height), grid::zeroed(width * height));
        grid::numbered_rows(&mut is_outlet, width).for_each(|(y, row)| {
            row.iter_mut()
                .zip(grid::row(&shore, y as isize))
                .for_each(|(outlet, &metres)| *outlet = metres <= 0.0);
            let stride = if y == 0 || y == height - 1 { 1 } else { width - 1 };
            for (x, outlet) in row.iter_mut().enumerate().step_by(stride) {
                // Opening a gentle spot that lies high up would leave a shaft there.
                let is_low = heights[[y, x]] < 3.0 * ground.open_rim * cell as f32;
                *outlet |= is_low
                    && ground.steepness[[y * cell / ground.cell, x * cell / ground.cell]]
                        < ground.open_rim;
            }
        });
        let draw = |noise: &mut RowNoise, (y, row): (usize, &mut [u16])| {
            row.copy_from_slice(bytemuck::cast_slice(noise.row(0, y as isize, width)))
        };
        grid::numbered_rows(&mut luck, width).for_each_init(|| RowNoise::new(seed), draw);
        Self {
            law,
            cell: cell as f32,
            steepness,
            bounds: ground.bounds.as_ref().map(|bounds| Bounds {
                floor: here(&bounds.floor),
                ceiling: here(&bounds.ceiling),
            }),
            is_outlet,
            luck,
            drainage: Drainage::new(width, height),
            // The shore's memory is free for reuse.
            balanced: shore.into_owned(),
        }
    }

    pub(super) fn add_bumps(&self, heights: &mut Grid) {
        let width = heights.ncols();
        grid::rows_mut(heights).for_each(|(y, row)| {
            for ((height, &luck), steepness) in row
                .iter_mut()
                .zip(&self.luck[y * width..])
                .zip(grid::row(&self.steepness, y as isize))
            {
                // The low byte, which the choice of receiver hardly depends on.
                *height +=
                    offset(luck.swap_bytes() as i16, SEED_BUMPS * self.cell * steepness.min(1.0));
            }
        });
        self.restrain(heights);
    }

    /// One round: moves `heights` towards the balance of their own flow.
    pub(super) fn improve(&mut self, heights: &mut Grid) {
        self.balance(heights);
        grid::combine(&mut self.balanced, heights, |balanced, old| lerp(old, balanced, UPDATE));
        grid::blur_3x3(&self.balanced, self.law.creep(self.cell), heights);
        self.restrain(heights);
    }

    /// Holds the heights within their bounds, or else the outlets at the water.
    fn restrain(&self, heights: &mut Grid) {
        if let Some(bounds) = &self.bounds {
            grid::combine(heights, &bounds.floor, f32::max);
            grid::combine(heights, &bounds.ceiling, f32::min);
            return;
        }
        // The rim stays above the ground inside it, or rivers would run dead straight along it.
        let (rows, width) = heights.dim();
        let pairs = (0..width)
            .flat_map(|x| [([0, x], [1, x]), ([rows - 1, x], [rows - 2, x])])
            .chain((0..rows).flat_map(|y| [([y, 0], [y, 1]), ([y, width - 1], [y, width - 2])]));
        for (rim, inside) in pairs {
            heights[rim] = heights[rim]
                .max(heights[inside] + RIM_RISE * self.cell * self.steepness[rim].min(1.0));
        }
        grid::rows_mut(heights).for_each(|(y, row)| {
            row.iter_mut()
                .zip(&self.is_outlet[y * width..])
                .for_each(|(height, &outlet)| *height = if outlet { 0.0 } else { *height });
        });
    }

    /// Routes water over `heights`, and finds the heights that would carry just that flow.
    pub(super) fn balance(&mut self, heights: &Grid) -> &Grid {
        self.drainage.route(heights, &self.is_outlet, &self.luck);
        let (law, cell_area, width) = (self.law, self.cell * self.cell, heights.ncols());
        let (drainage, steepness) = (&self.drainage, grid::cells(&self.steepness));
        let area = |cell: usize| drainage.area[cell] as f32 * cell_area;
        let lengths = STEP_LENGTH.map(|cells| cells * self.cell);
        let length = |cell: usize| lengths[usize::from(drainage.direction[cell] & 7)];
        let Some(bounds) = &self.bounds else {
            // Each cell's own rise is found in parallel, which leaves only a sum for the walk upstream.
            grid::rows_mut(&mut self.balanced).for_each(|(y, rises)| {
                let flows = drainage.direction[y * width..].iter().zip(&drainage.area[y * width..]);
                for ((rise, (&direction, &cells)), &steepness) in
                    rises.iter_mut().zip(flows).zip(&steepness[y * width..])
                {
                    *rise = if direction == OUTLET {
                        0.0
                    } else {
                        lengths[usize::from(direction & 7)]
                            * law.slope(steepness, cells as f32 * cell_area)
                    };
                }
            });
            let balanced = grid::cells_mut(&mut self.balanced);
            drainage.walk_upstream(|cell, receiver| balanced[cell] += balanced[receiver]);
            return &self.balanced;
        };
        // A larger river cuts nearer to the floor, and valley sides climb from it until they meet the ceiling.
        let (floor, ceiling) = (grid::cells(&bounds.floor), grid::cells(&bounds.ceiling));
        grid::update(&mut self.balanced, |x, y, _| {
            let cell = y * width + x;
            lerp(floor[cell], ceiling[cell], law.gentling(area(cell)).sqrt())
        });
        let balanced = grid::cells_mut(&mut self.balanced);
        drainage.walk_upstream(|cell, receiver| {
            let climbed = balanced[receiver] + length(cell) * law.slope(steepness[cell], 1.0);
            balanced[cell] = balanced[cell].min(climbed).max(floor[cell]);
        });
        &self.balanced
    }

    /// Takes `natural` as the steepness, flattened beside the present rivers. Going through the
    /// steepness, and not straight to the heights, leaves no walls between two valleys.
    pub(super) fn lay_floors(&mut self, natural: &Grid) {
        let (drainage, steepness) = (&self.drainage, grid::cells(natural));
        // Metres of floor still to cross, walking away from the river.
        let mut floor = grid::zeros(natural.ncols(), natural.nrows());
        let left = grid::cells_mut(&mut floor);
        drainage.walk_upstream(|cell, receiver| {
            let own = self
                .law
                .floor_width(steepness[cell], drainage.area[cell] as f32 * self.cell * self.cell);
            left[cell] = own.max(
                left[receiver] - self.cell * STEP_LENGTH[usize::from(drainage.direction[cell] & 7)],
            );
        });
        grid::update(&mut floor, |_, _, metres| (1.5 * metres / self.cell).min(1.0));
        self.steepness = grid::blur(&floor, 0.8);
        grid::combine(&mut self.steepness, natural, |floor, natural| {
            lerp(natural, natural.min(LOWLAND_STEEPNESS), (1.3 * floor).min(1.0))
        });
    }
}
