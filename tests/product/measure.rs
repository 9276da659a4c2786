//! How natural and how usable land is, measured without the product's help.

use std::{cmp::Reverse, collections::BinaryHeap};

use simterra::{Heightmap, ndarray::Array2};

const WATER: f32 = 20.0;
type Cell = (usize, usize);

fn neighbours((y, x): Cell, (rows, columns): Cell) -> impl Iterator<Item = Cell> {
    (y.saturating_sub(1)..(y + 2).min(rows))
        .flat_map(move |v| (x.saturating_sub(1)..(x + 2).min(columns)).map(move |u| (v, u)))
        .filter(move |other| *other != (y, x))
}

pub(crate) fn on_rim((y, x): Cell, (rows, columns): Cell) -> bool {
    y == 0 || x == 0 || y + 1 == rows || x + 1 == columns
}

/// Each sample's height, and its slope in degrees.
pub(crate) fn slopes(terrain: &Heightmap) -> impl Iterator<Item = (f32, f32)> {
    let (z, last) = (terrain.heights(), terrain.width() - 1);
    z.indexed_iter().map(move |((y, x), &height)| {
        let ((west, east), (south, north)) =
            ((x.saturating_sub(1), last.min(x + 1)), (y.saturating_sub(1), last.min(y + 1)));
        let gradient = ((z[[y, east]] - z[[y, west]]) / (east - west) as f32)
            .hypot((z[[north, x]] - z[[south, x]]) / (north - south) as f32);
        (height, gradient.atan().to_degrees())
    })
}

/// The shares of land, and of the land that is walkable and buildable.
pub(crate) fn shares(terrain: &Heightmap) -> [f32; 3] {
    let mut counts = [0.0; 3];
    for (height, degrees) in slopes(terrain).filter(|(height, _)| *height > WATER) {
        counts = [
            counts[0] + 1.0,
            counts[1] + f32::from(degrees <= 35.0),
            counts[2] + f32::from(degrees <= 8.0 && height > WATER + 0.5),
        ];
    }
    [counts[0] / terrain.heights().len() as f32, counts[1] / counts[0], counts[2] / counts[0]]
}

/// The sides named in `sea` are deep all along, and a closed side opposite one is mostly dry.
#[track_caller]
pub(crate) fn check_sea(terrain: &Heightmap, sea: &str, case: &str) {
    let (z, last) = (terrain.heights(), terrain.width() - 1);
    let sides = [
        ("south", z.row(0)),
        ("west", z.column(0)),
        ("north", z.row(last)),
        ("east", z.column(last)),
    ];
    let is_all = sides.iter().all(|(name, _)| sea.contains(name));
    for (index, (name, heights)) in sides.iter().enumerate() {
        if sea.contains(name) {
            assert!(
                heights.iter().all(|&height| if is_all { height == 8.0 } else { height <= 18.0 }),
                "{case}: {name}"
            );
        } else if sea.contains(sides[(index + 2) % 4].0) {
            let dry = heights.iter().filter(|&&height| height > WATER).count();
            assert!(2 * dry >= heights.len(), "{case}: {dry} dry to the {name}");
        }
    }
}

/// By priority flood: the level in nanometres at which each cell would spill, and the cells from low to high.
fn flooded(terrain: &Heightmap) -> (Array2<i64>, Vec<Cell>) {
    let (z, size) = (terrain.heights(), terrain.heights().dim());
    let is_outlet = |cell: Cell| z[cell] <= WATER || on_rim(cell, size);
    let mut filled = z.mapv(|height| (f64::from(height) * 1e9) as i64);
    let mut seen = Array2::from_shape_fn(size, is_outlet);
    let mut queue: BinaryHeap<_> = filled
        .indexed_iter()
        .filter(|(cell, _)| seen[*cell])
        .map(|(cell, &level)| Reverse((level, cell)))
        .collect();
    let mut rising = Vec::new();
    while let Some(Reverse((level, cell))) = queue.pop() {
        rising.push(cell);
        for other in neighbours(cell, size) {
            if !std::mem::replace(&mut seen[other], true) {
                filled[other] = filled[other].max(level + 1);
                queue.push(Reverse((filled[other], other)));
            }
        }
    }
    (filled, rising)
}

pub(crate) fn deepest_hollow(terrain: &Heightmap) -> f32 {
    let depth = |(&level, height): (&i64, &f32)| (level as f64 / 1e9) as f32 - height;
    flooded(terrain).0.iter().zip(terrain.heights()).map(depth).fold(0.0, f32::max)
}

/// The share of land in closed hollows, and how fast valleys flatten downstream.
pub(crate) fn hollows_and_concavity(terrain: &Heightmap) -> (f64, f64) {
    let (z, size) = (terrain.heights(), terrain.heights().dim());
    let is_outlet = |cell: Cell| z[cell] <= WATER || on_rim(cell, size);
    let (filled, rising) = flooded(terrain);
    let threshold = 0.001 * f64::from(terrain.extremes().1 - WATER);
    let dry = || rising.iter().filter(|cell| z[**cell] > WATER);
    let hollows = dry()
        .filter(|cell| filled[**cell] as f64 / 1e9 - f64::from(z[**cell]) > threshold)
        .count() as f64
        / dry().count() as f64;

    let (mut area, mut bins) = (Array2::from_elem(size, 1.0f64), vec![(Vec::new(), Vec::new()); 8]);
    for &cell in rising.iter().rev().filter(|cell| !is_outlet(**cell)) {
        let slope_to = |other: Cell| {
            (filled[cell] - filled[other]) as f64
                / 1e9
                / if other.0 == cell.0 || other.1 == cell.1 { 1.0 } else { 2f64.sqrt() }
        };
        let receiver =
            neighbours(cell, size).max_by(|a, b| slope_to(*a).total_cmp(&slope_to(*b))).unwrap();
        area[receiver] += area[cell];
        if (20.0..2000.0).contains(&area[cell]) && slope_to(receiver) > 1e-5 {
            let (areas, slopes) = &mut bins[((area[cell] / 20.0).log10() * 4.0) as usize];
            areas.push(area[cell].ln());
            slopes.push(slope_to(receiver).ln());
        }
    }
    let median = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    let points: Vec<(f64, f64)> = bins
        .into_iter()
        .filter(|bin| bin.0.len() > 5)
        .map(|(areas, slopes)| (median(areas), median(slopes)))
        .collect();
    let centre = points.iter().map(|point| point.0).sum::<f64>() / points.len() as f64;
    let sum = |term: &dyn Fn(f64, f64) -> f64| {
        points.iter().map(|&(x, y)| term(x - centre, y)).sum::<f64>()
    };
    (hollows, -sum(&|x, y| x * y) / sum(&|x, _| x * x))
}

/// The connected patches of samples that pass `test`.
pub(crate) fn patches(terrain: &Heightmap, test: impl Fn(f32) -> bool) -> Vec<Vec<Cell>> {
    let mut open = terrain.heights().mapv(test);
    let (size, mut patches) = (open.dim(), Vec::new());
    for first in simterra::ndarray::indices(size) {
        let (mut patch, mut waiting) = (Vec::new(), vec![first]);
        while let Some(cell) = waiting.pop() {
            if std::mem::take(&mut open[cell]) {
                patch.push(cell);
                waiting.extend(neighbours(cell, size));
            }
        }
        patches.extend((!patch.is_empty()).then_some(patch));
    }
    patches
}

/// How far any sample stands above, or below, all of its neighbours.
pub(crate) fn tallest_spike(terrain: &Heightmap) -> f32 {
    let z = terrain.heights();
    let clearance = |cell: Cell, sign: f32| {
        neighbours(cell, z.dim()).map(|other| sign * (z[cell] - z[other])).fold(f32::MAX, f32::min)
    };
    z.indexed_iter()
        .map(|(cell, _)| clearance(cell, 1.0).max(clearance(cell, -1.0)))
        .fold(0.0, f32::max)
}

/// Metres from a point to a line through others.
pub(crate) fn distance_to_line([x, y]: [f32; 2], line: &[[f32; 2]]) -> f32 {
    let to_segment = |(from, to): (&[f32; 2], &[f32; 2])| {
        let (east, north, x, y) = (to[0] - from[0], to[1] - from[1], x - from[0], y - from[1]);
        let share =
            ((x * east + y * north) / (east * east + north * north).max(1e-9)).clamp(0.0, 1.0);
        (x - share * east).hypot(y - share * north)
    };
    line.iter().zip(line.iter().skip(1).chain(line.last())).map(to_segment).fold(f32::MAX, f32::min)
}

/// The height between samples, by straight lines.
pub(crate) fn height_at(terrain: &Heightmap, [x, y]: [f32; 2]) -> f32 {
    let last = terrain.width() - 1;
    let at = |east: usize, north: usize| {
        terrain.heights()[[(y as usize + north).min(last), (x as usize + east).min(last)]]
    };
    let along = |north| at(0, north) + (at(1, north) - at(0, north)) * x.fract();
    along(0) + (along(1) - along(0)) * y.fract()
}
