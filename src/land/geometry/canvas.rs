//! The coarse grid on which the large forms of the land are planned.

use super::footprint::Footprint;
use crate::{
    Engine,
    base::{
        grid::{self, Bend, Grid},
        random::seed_for,
    },
    engine::Perlin,
    opensim::REGION_UNIT,
};

/// The power of its size by which land stops being small.
const VASTNESS: f32 = -0.8;
/// The width in metres of the largest hill groups on a 256 m region, and its growth with the land.
const FEATURE_SIZE: (f32, f32) = (64.0, 0.7);
/// The fewest cells in a wave of noise. The nodes cannot show a shorter one.
pub(in crate::land) const SHORTEST_WAVE: f32 = 2.0;

/// The sea around kept ground, as metres from each node. They are below zero inside.
#[derive(Clone, PartialEq)]
pub(in crate::land) struct Offing {
    /// The sea floor is at its deepest there, as it is along the outline.
    pub(in crate::land) to_kept: Grid,
    /// No land is planned there.
    pub(in crate::land) to_open_water: Grid,
}

/// The planning grid. Its nodes run from edge to edge, `cell` metres apart.
pub(crate) struct Canvas<'a> {
    pub(in crate::land) seed: u64,
    engine: &'a Engine,
    pub(in crate::land) footprint: &'a Footprint,
    pub(in crate::land) cell: usize,
    /// Metres to the footprint's outline; negative outside it.
    pub(in crate::land) room: Grid,
    /// The width in metres of the broadest part: a square region's side.
    pub(in crate::land) breadth: f32,
    /// No arm of the footprint is taken to be broader than so many metres.
    pub(in crate::land) broadest_arm: f32,
}

/// The width in metres of the broadest part of this `room`.
pub(in crate::land) fn breadth_of(room: &Grid) -> f32 {
    (2.0 * grid::extremes(room).1).round()
}

impl<'a> Canvas<'a> {
    pub(crate) fn new(footprint: &'a Footprint, engine: &'a Engine, seed: u64) -> Self {
        Self::on_cells(footprint, engine, seed, footprint.plan_cell())
    }

    /// For a part of land of this `breadth`, whose forms are to have that land's scale.
    pub(in crate::land) fn part_of(
        footprint: &'a Footprint,
        engine: &'a Engine,
        seed: u64,
        breadth: usize,
    ) -> Self {
        let cell = Footprint::plan_cell_for(breadth).max(footprint.plan_cell());
        Self { breadth: breadth as f32, ..Self::on_cells(footprint, engine, seed, cell) }
    }

    fn on_cells(footprint: &'a Footprint, engine: &'a Engine, seed: u64, cell: usize) -> Self {
        let (width, height) = footprint.size();
        // Nodes on the outline touch both covered and open ground, and get zero.
        let inside = grid::from_fn(width / cell + 1, height / cell + 1, |x, y| {
            if !(x * cell).is_multiple_of(REGION_UNIT) && !(y * cell).is_multiple_of(REGION_UNIT) {
                return if footprint.covers((x * cell) as isize, (y * cell) as isize) {
                    1.0
                } else {
                    -1.0
                };
            }
            let touching = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(west, south)| {
                footprint.covers((x * cell) as isize - west, (y * cell) as isize - south)
            });
            f32::from(touching == [true; 4]) - f32::from(touching == [false; 4])
        });
        let room = grid::map(&grid::signed_distance(&inside), |cells| cells * cell as f32);
        let breadth = breadth_of(&room);
        Self { seed, engine, footprint, cell, room, breadth, broadest_arm: f32::MAX }
    }

    /// With only the room that is left beside a place. That lies so many `metres` from each node.
    pub(in crate::land) fn short_of(&self, metres: &Grid) -> Self {
        Self {
            room: grid::from_cells([&self.room, metres], |[room, metres]| room.min(metres)),
            ..*self
        }
    }

    /// The same, with forms that are small enough for that room.
    pub(in crate::land) fn around(&self, metres: &Grid) -> Self {
        let left = self.short_of(metres);
        let breadth = breadth_of(&left.room).max(REGION_UNIT as f32);
        Self { breadth, broadest_arm: breadth, ..left }
    }

    /// Columns and rows of nodes.
    pub(in crate::land) fn nodes(&self) -> (usize, usize) {
        (self.room.ncols(), self.room.nrows())
    }

    /// A grid of `value(x, y)`, in nodes.
    pub(in crate::land) fn grid(&self, value: impl Fn(usize, usize) -> f32 + Sync) -> Grid {
        grid::from_fn(self.room.ncols(), self.room.nrows(), value)
    }

    /// `metres` at 256 m, grown with the land by `power`.
    pub(in crate::land) fn scaled(&self, metres: f32, power: f32) -> f32 {
        metres * libm::powf(self.breadth / REGION_UNIT as f32, power)
    }

    /// From 0 on a 256 m region, which has no room for terraces and valley floors, towards 1 on vast land.
    pub(in crate::land) fn vastness(&self) -> f32 {
        1.0 - self.scaled(1.0, VASTNESS)
    }

    /// The width in metres of the largest hill groups.
    pub(in crate::land) fn feature_size(&self) -> f32 {
        self.engine.feature_size.unwrap_or(self.scaled(FEATURE_SIZE.0, FEATURE_SIZE.1))
    }

    /// The engine's field, centred on 0 with a spread of about 1.
    pub(in crate::land) fn field(&self, purpose: &str, feature_metres: f32) -> Grid {
        self.field_at(self.cell, purpose, feature_metres)
    }

    pub(in crate::land) fn field_at(
        &self,
        cell: usize,
        purpose: &str,
        feature_metres: f32,
    ) -> Grid {
        let (width, height) = self.footprint.size();
        let mut field = self.engine.field(
            seed_for(self.seed, purpose),
            width / cell + 1,
            height / cell + 1,
            (feature_metres / cell as f32).max(SHORTEST_WAVE),
        );
        let mut samples: Vec<f64> = Vec::new();
        grid::survey(&field).for_each(|(x, y)| samples.push(field[[y, x]].into()));
        let mean = samples.iter().sum::<f64>() / samples.len() as f64;
        let variance = samples.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>()
            / samples.len() as f64;
        let (mean, scale) = (mean as f32, 1.0 / (variance.sqrt() as f32).max(1e-6));
        grid::update(&mut field, move |_, _, value| (value - mean) * scale);
        field
    }

    /// Soft noise, mostly within -0.5 to 0.5.
    pub(in crate::land) fn noise(
        &self,
        purpose: &str,
        wavelength_metres: f32,
        octaves: u32,
    ) -> Grid {
        let (columns, rows) = self.nodes();
        Perlin::new(
            self.seed,
            purpose,
            (wavelength_metres / self.cell as f32).max(SHORTEST_WAVE),
            octaves,
            0.5,
        )
        .grid(columns, rows)
    }

    /// Noise that pushes the nodes aside by up to about half of `reach` metres.
    pub(in crate::land) fn bend(&self, purpose: &str, wavelength: f32, reach: f32) -> Bend {
        let [east, north] =
            ["east", "north"].map(|axis| self.noise(&format!("{purpose} {axis}"), wavelength, 3));
        Bend { east, north, reach: reach / self.cell as f32 }
    }

    /// A grid of `value(x, y)` at nodes that [`Self::bend`] has pushed aside.
    pub(in crate::land) fn bent(
        &self,
        purpose: &str,
        wavelength: f32,
        reach: f32,
        value: impl Fn(f32, f32) -> f32 + Sync,
    ) -> Grid {
        let bend = self.bend(purpose, wavelength, reach);
        self.grid(|x, y| {
            let (x, y) = bend.place(x, y);
            value(x, y)
        })
    }

    pub(in crate::land) fn blur(&self, values: &Grid, metres: f32) -> Grid {
        grid::blur(values, metres / self.cell as f32)
    }

    /// Metres to where `values` cross zero, with their sign.
    pub(in crate::land) fn distance(&self, values: &Grid) -> Grid {
        grid::signed_metres(values, self.cell)
    }

    /// The value that `share` of the footprint lies below.
    pub(in crate::land) fn quantile(&self, values: &Grid, share: f32) -> f32 {
        grid::quantile(values, share, |x, y| self.room[[y, x]] >= 0.0)
    }
}
