//! Fractal Perlin noise, at single points or over a whole grid.

use std::sync::LazyLock;

use rayon::prelude::*;

use super::{Engine, EngineKind};
use crate::base::{
    grid::{self, Grid},
    math::{lerp, vectorised},
    random::{Dice, mix, seed_for},
};

/// A little under 2, so that the octaves' lattices never line up.
const LACUNARITY: f32 = 1.97;
/// Finer octaves than this many cells would only alias.
const FINEST_WAVELENGTH: f32 = 1.5;
/// Rows and columns of one tile. Its column tables stay in the first two caches.
const TILE: (usize, usize) = (128, 512);

/// Gradients in all directions: the usual eight leave streaks along the axes and diagonals.
static GRADIENTS: LazyLock<[[f32; 2]; 256]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let (sine, cosine) = libm::sincosf((index as f32 + 0.5) * std::f32::consts::TAU / 256.0);
        // This length makes an octave reach -1 and 1.
        [cosine * std::f32::consts::SQRT_2, sine * std::f32::consts::SQRT_2]
    })
});

#[inline(always)]
fn fade(t: f32) -> f32 {
    t * t * t * (t * (t * 6.0 - 15.0) + 10.0)
}

#[derive(Clone)]
struct Octave {
    seed: u64,
    frequency: f32,
    amplitude: f32,
    shift: [f32; 2],
}

impl Octave {
    #[inline(always)]
    fn gradient(&self, x: i32, y: i32) -> [f32; 2] {
        GRADIENTS[(mix(self.seed, (x as u64) << 32 ^ u64::from(y as u32)) >> 56) as usize]
    }

    /// The lattice line at or before `position`, and the share of the way to the next.
    #[inline(always)]
    fn locate(&self, position: f32, axis: usize) -> (i32, f32) {
        let scaled = position * self.frequency + self.shift[axis];
        let line = scaled as i32 - i32::from(scaled < 0.0);
        (line, scaled - line as f32)
    }

    fn at(&self, x: f32, y: f32) -> f32 {
        let ((column, across), (line, up)) = (self.locate(x, 0), self.locate(y, 1));
        let along = |line, up: f32| {
            let (west, east) = (self.gradient(column, line), self.gradient(column + 1, line));
            let (value, rise) = on_line(west, east, across);
            value + rise * up
        };
        lerp(along(line, up), along(line + 1, up - 1.0), fade(up))
    }
}

/// The noise on a lattice line between two gradients, and its rise away from that line.
#[inline(always)]
fn on_line(west: [f32; 2], east: [f32; 2], across: f32) -> (f32, f32) {
    let weight = fade(across);
    (lerp(west[0] * across, east[0] * (across - 1.0), weight), lerp(west[1], east[1], weight))
}

/// Fractal noise within -1 to 1.
pub(crate) struct Perlin(Vec<Octave>);

impl Perlin {
    pub(crate) fn new(
        seed: u64,
        purpose: &str,
        wavelength: f32,
        octaves: u32,
        falloff: f32,
    ) -> Self {
        let mut dice = Dice::new(seed, purpose);
        let (mut frequency, mut amplitude) = (1.0 / wavelength, 1.0);
        let mut layers = Vec::new();
        for index in 0..octaves {
            let shift = [dice.between(0.0, 1.0), dice.between(0.0, 1.0)];
            layers.push(Octave {
                seed: mix(seed_for(seed, purpose), index.into()),
                frequency,
                amplitude,
                shift,
            });
            (frequency, amplitude) = (frequency * LACUNARITY, amplitude * falloff);
        }
        let total: f32 = layers.iter().map(|octave| octave.amplitude).sum();
        layers.iter_mut().for_each(|octave| octave.amplitude /= total);
        Self(layers)
    }

    pub(crate) fn at(&self, x: f32, y: f32) -> f32 {
        self.0.iter().fold(0.0, |sum, octave| sum + octave.amplitude * octave.at(x, y))
    }

    /// The noise at every whole position: the values of [`Self::at`], many times faster.
    pub(crate) fn grid(&self, width: usize, height: usize) -> Grid {
        self.fill(width, height, false)
    }

    fn fill(&self, width: usize, height: usize, ridged: bool) -> Grid {
        let visible = self
            .0
            .iter()
            .skip(1)
            .take_while(|octave| octave.frequency * FINEST_WAVELENGTH <= 1.0)
            .count()
            + 1;
        let mut grid = grid::zeros(width, height);
        grid::cells_mut(&mut grid).par_chunks_mut(width * TILE.0).enumerate().for_each(
            |(band, rows)| {
                for x in (0..width).step_by(TILE.1) {
                    fill_tile(&self.0[..visible], ridged, x, band * TILE.0, width, rows);
                }
            },
        );
        grid
    }
}

pub(super) fn fill(engine: &Engine, seed: u64, width: usize, height: usize, feature: f32) -> Grid {
    Perlin::new(seed, "noise", feature, engine.octaves, engine.falloff).fill(
        width,
        height,
        engine.kind == EngineKind::Ridged,
    )
}

/// [`on_line`] for each column of a tile.
struct LineTable {
    value: [f32; TILE.1],
    rise: [f32; TILE.1],
}

/// One octave moving north through a tile. Between two lattice lines, a sample takes four table
/// look-ups and no hashing.
struct Sweep<'a> {
    octave: &'a Octave,
    first_column: i32,
    /// Samples in a row of this tile.
    count: usize,
    /// Each sample's lattice column, counted from the first.
    column: [u16; TILE.1],
    across: [f32; TILE.1],
    line: i32,
    /// The even and the odd lattice line beside the present row.
    tables: [LineTable; 2],
    gradients: Vec<[f32; 2]>,
    /// The gradients west and east of each sample.
    ends: Vec<[[f32; 2]; 2]>,
}

impl<'a> Sweep<'a> {
    #[inline(always)]
    fn new(octave: &'a Octave, x: usize, y: usize, count: usize) -> Self {
        let first_column = octave.locate(x as f32, 0).0;
        let mut sweep = Self {
            octave,
            first_column,
            count,
            column: [0; TILE.1],
            across: [0.0; TILE.1],
            line: octave.locate(y as f32, 1).0,
            tables: [(); 2].map(|()| LineTable { value: [0.0; TILE.1], rise: [0.0; TILE.1] }),
            gradients: Vec::new(),
            ends: vec![[[0.0; 2]; 2]; count],
        };
        for i in 0..count {
            let (column, across) = octave.locate((x + i) as f32, 0);
            (sweep.column[i], sweep.across[i]) = ((column - first_column) as u16, across);
        }
        sweep.load(sweep.line);
        sweep.load(sweep.line + 1);
        sweep
    }

    #[inline(always)]
    fn load(&mut self, line: i32) {
        let columns =
            self.first_column..self.first_column + i32::from(self.column[self.count - 1]) + 2;
        self.gradients.clear();
        self.gradients.extend(columns.map(|column| self.octave.gradient(column, line)));
        for (ends, &column) in self.ends.iter_mut().zip(&self.column) {
            ends.copy_from_slice(&self.gradients[usize::from(column)..][..2]);
        }
        let table = &mut self.tables[(line & 1) as usize];
        for (i, [west, east]) in self.ends[..self.count.min(TILE.1)].iter().enumerate() {
            (table.value[i], table.rise[i]) = on_line(*west, *east, self.across[i]);
        }
    }

    /// The tables south and north of row `y`, and the share of the way between them.
    #[inline(always)]
    fn reach(&mut self, y: usize) -> (&LineTable, &LineTable, f32) {
        let (line, up) = self.octave.locate(y as f32, 1);
        while self.line < line {
            self.line += 1;
            self.load(self.line + 1);
        }
        (&self.tables[(line & 1) as usize], &self.tables[((line + 1) & 1) as usize], up)
    }
}

vectorised! {
    fn fill_tile(octaves: &[Octave], ridged: bool, x: usize, y: usize, width: usize, rows: &mut [f32]) {
        let (mut sweeps, count) = (Vec::with_capacity(octaves.len()), (width - x).min(TILE.1));
        for octave in octaves {
            sweeps.push(Sweep::new(octave, x, y, count));
        }
        let (mut sum, mut gain) = ([0.0; TILE.1], [1.0f32; TILE.1]);
        for (y, row) in (y..).zip(rows.chunks_exact_mut(width)) {
            sum[..count].fill(0.0);
            if ridged {
                gain[..count].fill(1.0);
            }
            for sweep in &mut sweeps {
                let amplitude = sweep.octave.amplitude;
                let (south, north, up) = sweep.reach(y);
                let weight = fade(up);
                let noise = |i: usize| lerp(south.value[i] + south.rise[i] * up, north.value[i] + north.rise[i] * (up - 1.0), weight);
                if ridged {
                    // Detail gathers on the crests of the coarser octaves and leaves the valleys smooth.
                    for i in 0..count {
                        let fold = 1.0 - noise(i).abs();
                        let crest = fold * fold * gain[i];
                        sum[i] += amplitude * crest;
                        gain[i] = (1.6 * crest).min(1.0);
                    }
                } else {
                    sum[..count].iter_mut().enumerate().for_each(|(i, sum)| *sum += amplitude * noise(i));
                }
            }
            row[x..x + count].copy_from_slice(&sum[..count]);
        }
    }
}
