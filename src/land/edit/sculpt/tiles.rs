//! The land in small squares, so that a stroke costs only the ground that it touches.

use std::collections::HashSet;

use rayon::prelude::*;

use crate::{
    base::{
        grid::{self, Grid},
        math::vectorised,
    },
    land::geometry::{
        footprint,
        line::{self, Point},
        polygon::Polygon,
    },
};

/// Samples along a tile's side. Every land's sides are multiples of it.
pub(crate) const SIDE: usize = 16;
pub(super) const SAMPLES: usize = SIDE * SIDE;
/// Metres from a tile's middle to its furthest sample, and a little more.
pub(super) const TILE_RADIUS: f32 = 10.7;
/// Tiles in one parallel task.
const TASK_TILES: usize = 12;

/// A value for each sample of a tile, row by row from the south-west.
pub(super) type Values = [f32; SAMPLES];
pub(super) type Mask = [bool; SAMPLES];

/// The south-west sample of a tile.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    pub(crate) y: usize,
    pub(crate) x: usize,
}

#[derive(Clone)]
pub(crate) struct Tile {
    pub(crate) place: Place,
    pub(crate) heights: Values,
}

impl Place {
    /// The x and y of its `index`th sample.
    #[inline(always)]
    pub(in crate::land) fn sample(self, index: usize) -> (usize, usize) {
        (self.x + index % SIDE, self.y + index / SIDE)
    }

    /// The tile that holds a sample, and the sample's index in it.
    pub(super) fn holding(x: usize, y: usize) -> (Self, usize) {
        (Self { x: x - x % SIDE, y: y - y % SIDE }, y % SIDE * SIDE + x % SIDE)
    }

    /// The tiles of the `land` that reach into a rectangle, or within a `margin` of it.
    pub(super) fn all_within([low, high]: [Point; 2], margin: f32, land: &Grid) -> Vec<Self> {
        let [across, up] = [(0, land.ncols()), (1, land.nrows())].map(|(axis, samples)| {
            let first = (low[axis] - margin) as usize / SIDE * SIDE;
            (first..((high[axis] + margin + 1.0) as usize).min(samples)).step_by(SIDE)
        });
        up.flat_map(|y| across.clone().map(move |x| Self { x, y })).collect()
    }

    #[inline(always)]
    pub(super) fn point(self, index: usize) -> Point {
        let (x, y) = self.sample(index);
        [x as f32, y as f32]
    }

    pub(super) fn middle(self) -> Point {
        [self.x, self.y].map(|corner| corner as f32 + 0.5 * (SIDE - 1) as f32)
    }
}

impl Tile {
    pub(crate) fn of(land: &Grid, place: Place) -> Self {
        let mut heights = [0.0; SAMPLES];
        for (y, row) in (place.y..).zip(heights.chunks_exact_mut(SIDE)) {
            row.copy_from_slice(&grid::row(land, y as isize)[place.x..][..SIDE]);
        }
        Self { place, heights }
    }

    /// Puts its heights into the land, and takes those that were there.
    pub(crate) fn swap_with(&mut self, land: &mut Grid) {
        let (width, cells) = (land.ncols(), grid::cells_mut(land));
        for (y, row) in (self.place.y..).zip(self.heights.chunks_exact_mut(SIDE)) {
            row.swap_with_slice(&mut cells[y * width + self.place.x..][..SIDE]);
        }
    }
}

/// The tiles at `places` in which `change` moves something.
pub(super) fn changed(
    land: &Grid,
    places: &[Place],
    change: &(impl Fn(Place, &mut Values) + Sync),
) -> Vec<Tile> {
    let one = |&place: &Place| {
        let before = Tile::of(land, place);
        let mut after = before.clone();
        change(place, &mut after.heights);
        (after.heights != before.heights).then_some(after)
    };
    places.par_iter().with_min_len(TASK_TILES).filter_map(one).collect()
}

/// Like [`changed`], but it goes on outward for as long as something moves. Banks are as wide as they need to be.
pub(super) fn changed_outward(
    land: &Grid,
    mut places: Vec<Place>,
    change: &(impl Fn(Place, &mut Values) + Sync),
) -> Vec<Tile> {
    let (mut seen, mut tiles): (HashSet<Place>, _) = (places.iter().copied().collect(), Vec::new());
    while !places.is_empty() {
        let wave = changed(land, &places, change);
        let beside = |tile: &Tile| {
            let Place { x, y } = tile.place;
            grid::NEIGHBOURS.map(|(east, north)| Place {
                x: x.wrapping_add_signed(east * SIDE as isize),
                y: y.wrapping_add_signed(north * SIDE as isize),
            })
        };
        let is_new =
            |place: &Place| place.x < land.ncols() && place.y < land.nrows() && seen.insert(*place);
        places = wave.iter().flat_map(beside).filter(is_new).collect();
        tiles.extend(wave);
    }
    tiles
}

/// A copy of the land round some tiles.
pub(super) struct Window {
    pub(super) corner: Place,
    pub(super) heights: Grid,
}

impl Window {
    pub(super) fn round(land: &Grid, places: &[Place], halo: usize) -> Self {
        let span = |of: fn(&Place) -> usize, samples: usize| {
            let (low, high) = places
                .iter()
                .map(of)
                .fold((usize::MAX, 0), |(low, high), at| (low.min(at), high.max(at)));
            low.saturating_sub(halo)..(high + SIDE + halo).min(samples)
        };
        let (across, up) =
            (span(|place| place.x, land.ncols()), span(|place| place.y, land.nrows()));
        let corner = Place { x: across.start, y: up.start };
        let part = footprint::Window {
            west: corner.x,
            south: corner.y,
            width: across.len(),
            height: up.len(),
        };
        Self { corner, heights: part.of(land) }
    }
}

/// The line that a stroke follows. It has at least two points, which may be the same.
pub(in crate::land) struct Track(pub(super) Vec<Point>);

impl Track {
    /// Points that crowd closer than `least` metres add nothing but work.
    pub(in crate::land) fn through(points: &[Point], least: f32) -> Self {
        Self(line::thinned(points, least))
    }

    /// Every tile of `land` that has a sample within `reach` metres, and a few more.
    pub(in crate::land) fn places(&self, land: &Grid, reach: f32) -> Vec<Place> {
        let step = (0.5 * reach).max(0.5 * SIDE as f32);
        let (radius, mut places) = (reach + 0.5 * step + TILE_RADIUS, Vec::new());
        let mut cover = |centre: Point| {
            let span = |axis: usize, samples: usize| {
                let [first, last] =
                    [-1.0, 1.0].map(|way| (centre[axis] + way * radius) as usize / SIDE * SIDE);
                (first..=last.min(samples - SIDE)).step_by(SIDE)
            };
            let square = span(1, land.nrows())
                .flat_map(|y| span(0, land.ncols()).map(move |x| Place { x, y }));
            places.extend(square.filter(|place| line::distance(place.middle(), centre) <= radius));
        };
        let mut to_walk = 0.0;
        for pair in self.0.windows(2) {
            let span = line::distance(pair[0], pair[1]);
            while to_walk < span {
                cover(line::between(pair[0], pair[1], to_walk / span));
                to_walk += step;
            }
            to_walk -= span;
        }
        cover(self.0[self.0.len() - 1]);
        places.sort_unstable();
        places.dedup();
        places
    }

    /// The segments that may be within `slack` times the nearest one's distance of a sample of the tile.
    /// There are none if the whole tile is beyond `reach`.
    pub(super) fn segments_near(&self, place: Place, reach: f32, slack: f32) -> Vec<usize> {
        let middle = place.middle();
        let metres = |pair: &[Point]| line::to_segment(middle, pair[0], pair[1]).0;
        let nearest = self.0.windows(2).map(metres).fold(f32::MAX, f32::min);
        let furthest = (slack * (nearest + TILE_RADIUS)).min(reach) + TILE_RADIUS;
        (0..self.0.len() - 1).filter(|&at| metres(&self.0[at..at + 2]) <= furthest).collect()
    }

    /// Metres from each sample to the line, or `None` if all are beyond `reach`.
    pub(in crate::land) fn distances(&self, place: Place, reach: f32) -> Option<Values> {
        let segments = self.segments_near(place, reach, 1.0);
        (!segments.is_empty()).then(|| nearest_of(&self.0, &segments, place))
    }
}

/// A polygon, as its edges and what lies inside them.
pub(super) struct Outline<'a> {
    polygon: &'a Polygon,
    edges: Track,
}

impl<'a> Outline<'a> {
    pub(super) fn of(polygon: &'a Polygon) -> Self {
        Self { polygon, edges: Track([&polygon.0[..], &polygon.0[..1]].concat()) }
    }

    /// Metres from each sample to the edge, below zero inside it.
    pub(super) fn distances(&self, place: Place) -> Values {
        let mut metres = self.edges.distances(place, f32::MAX).expect("some edge is the nearest");
        for (y, row) in (place.y..).zip(metres.chunks_exact_mut(SIDE)) {
            let crossings = self.polygon.crossings(y as f32);
            for (x, metres) in (place.x..).zip(row) {
                if crossings.partition_point(|&east| east < x as f32) % 2 == 1 {
                    *metres = -*metres;
                }
            }
        }
        metres
    }
}

/// A segment as seen from a tile.
pub(super) struct Segment {
    start: Point,
    way: Point,
    inverse: f32,
}

impl Segment {
    #[inline(always)]
    pub(super) fn new(points: &[Point], at: usize, place: Place) -> Self {
        let (from, to) = (points[at], points[at + 1]);
        let way = [to[0] - from[0], to[1] - from[1]];
        let inverse = 1.0 / (way[0] * way[0] + way[1] * way[1]).max(1e-12);
        Self { start: [from[0] - place.x as f32, from[1] - place.y as f32], way, inverse }
    }

    /// The offset of the `index`th sample from its nearest point, and the share of the way along the segment's own
    /// endless line at which that sample lies.
    #[inline(always)]
    pub(super) fn seen_from(&self, index: usize) -> (Point, f32) {
        let [x, y] = [
            (index as i32 & 15) as f32 - self.start[0],
            (index as i32 >> 4) as f32 - self.start[1],
        ];
        let share = (x * self.way[0] + y * self.way[1]) * self.inverse;
        let held = share.clamp(0.0, 1.0);
        ([x - held * self.way[0], y - held * self.way[1]], share)
    }
}

vectorised! {
    pub(super) fn nearest_of(points: &[Point], segments: &[usize], place: Place) -> Values {
        let mut nearest = [f32::MAX; SAMPLES];
        for &at in segments {
            let segment = Segment::new(points, at, place);
            for (index, least) in nearest.iter_mut().enumerate() {
                let ([east, north], _) = segment.seen_from(index);
                let squared = east * east + north * north;
                *least = if squared < *least { squared } else { *least };
            }
        }
        nearest.iter_mut().for_each(|squared| *squared = squared.sqrt());
        nearest
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::cases(40))]

        #[test]
        fn tiles_find_every_sample_in_reach_at_its_true_distance(points in prop::collection::vec([-20.0..150.0f32, -20.0..150.0f32], 1..6), reach in 0.5..50.0f32) {
            let (land, track) = (grid::zeros(128, 96), Track::through(&points, 0.0));
            let mut found = grid::map(&land, |_| f32::MAX);
            for place in track.places(&land, reach) {
                track.distances(place, reach).iter().for_each(|&heights| Tile { place, heights }.swap_with(&mut found));
            }
            for ((y, x), &metres) in found.indexed_iter() {
                let truth = track.0.windows(2).map(|pair| line::to_segment([x as f32, y as f32], pair[0], pair[1]).0).fold(f32::MAX, f32::min);
                prop_assert!((metres - truth).abs() < 1e-3 || truth.min(metres) > reach - 1e-3);
            }
        }
    }
}
