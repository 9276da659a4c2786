//! Finding a road's way within its grade, by an A* search that carries the road's own height along.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{Sculptor, claims::Kind};
use crate::{
    Stroke,
    base::{
        grid::{self, Grid},
        math::length,
    },
    land::geometry::line::{self, Point},
};

/// The most nodes along a side of the lattice, and the least metres between them.
const MOST_NODES: f32 = 150.0;
const LEAST_SPACING: f32 = 4.0;
/// A step reaches up to this many nodes each way, which gives 32 directions.
const STRIDE: i32 = 3;
/// What a metre costs besides its length: for each square metre of cut or fill, over water, and through a plot or a build.
const EARTHWORK: f32 = 0.5;
const WET: f32 = 8.0;
const BLOCKED: f32 = 200.0;
/// What a right angle costs, in node spacings. No bend is sharper, so a hairpin takes two.
const BEND: f32 = 4.0;
/// What it costs for each metre by which the road misses the height of its end.
const MISSING_THE_END: f32 = 400.0;
/// A last step that doubles back counts as missing it by these metres.
const DOUBLING_BACK: f32 = 4.0;

#[derive(Clone, Copy)]
struct Node {
    ground: f32,
    /// The cost of a metre here, besides earthwork.
    toll: f32,
}

/// The cheapest known way to a node.
#[derive(Clone, Copy)]
struct Arrival {
    cost: f32,
    /// With what it will cost to get back to the ground. Or a road that tunnels straight uphill would claim every node.
    burden: f32,
    level: f32,
    heading: Point,
    from: usize,
    is_settled: bool,
}

struct Lattice {
    corner: Point,
    spacing: f32,
    columns: usize,
    nodes: Vec<Node>,
}

fn steps() -> Vec<[i32; 2]> {
    let all =
        (-STRIDE..=STRIDE).flat_map(|north| (-STRIDE..=STRIDE).map(move |east| [east, north]));
    all.filter(|step| (2..=STRIDE).all(|factor| step.iter().any(|nodes| nodes % factor != 0)))
        .collect()
}

impl Lattice {
    fn point(&self, node: usize) -> Point {
        line::shifted(
            self.corner,
            [(node % self.columns) as f32, (node / self.columns) as f32],
            self.spacing,
        )
    }

    /// The points from the `start` node to the `end`, whose height is `end_level`.
    fn search(&self, start: usize, end: Point, end_level: f32, grade: f32) -> Vec<Point> {
        let (columns, rows, steps) =
            (self.columns as i32, (self.nodes.len() / self.columns) as i32, steps());
        let unknown = Arrival {
            cost: f32::MAX,
            burden: f32::MAX,
            level: 0.0,
            heading: [0.0; 2],
            from: start,
            is_settled: false,
        };
        let mut arrivals = vec![unknown; self.nodes.len()];
        arrivals[start] =
            Arrival { cost: 0.0, burden: 0.0, level: self.nodes[start].ground, ..unknown };
        // The bits of a number that is not below zero sort as the number does.
        let (mut open, mut best) = (BinaryHeap::from([Reverse((0u32, start))]), (f32::MAX, start));
        while let Some(Reverse((_, node))) =
            open.pop().filter(|Reverse((least, _))| f32::from_bits(*least) < best.0)
        {
            if std::mem::replace(&mut arrivals[node].is_settled, true) {
                continue;
            }
            let (here, point) = (arrivals[node], self.point(node));
            // The cosine of the bend, its cost, and the rise that is left for the step after it.
            let bend = |way: Point, metres: f32| {
                let cosine = if node == start {
                    1.0
                } else {
                    (way[0] * here.heading[0] + way[1] * here.heading[1]) / metres
                };
                (
                    cosine,
                    BEND * self.spacing * (1.0 - cosine),
                    grade * (metres - self.spacing * (1.0 - cosine)).max(0.0),
                )
            };
            let left = line::distance(point, end).max(1e-3);
            if left <= STRIDE as f32 * self.spacing {
                let (cosine, turning, rise) = bend([end[0] - point[0], end[1] - point[1]], left);
                let missed = ((end_level - here.level).abs() - rise).max(0.0)
                    + if cosine < -0.01 { DOUBLING_BACK } else { 0.0 };
                let cost = here.cost + left + turning + MISSING_THE_END * missed;
                best = if cost < best.0 { (cost, node) } else { best };
            }
            let [x, y] = [node as i32 % columns, node as i32 / columns];
            for &[east, north] in &steps {
                if !(0..columns).contains(&(x + east)) || !(0..rows).contains(&(y + north)) {
                    continue;
                }
                let on_the_way = |thirds: i32| {
                    ((y + (north * thirds * 2 + 3).div_euclid(6)) * columns
                        + x
                        + (east * thirds * 2 + 3).div_euclid(6)) as usize
                };
                let (next, way) =
                    (on_the_way(3), [east as f32 * self.spacing, north as f32 * self.spacing]);
                let metres = length(way[0], way[1]);
                let (cosine, turning, rise) = bend(way, metres);
                if arrivals[next].is_settled || cosine < -0.01 {
                    continue;
                }
                let level = self.nodes[next].ground.clamp(here.level - rise, here.level + rise);
                let toll = |thirds: i32| {
                    let Node { ground, toll } = self.nodes[on_the_way(thirds)];
                    let off = here.level + (level - here.level) * thirds as f32 / 3.0 - ground;
                    toll + EARTHWORK * off * off
                };
                let cost = here.cost + turning + metres * (toll(1) + toll(2) + toll(3)) / 3.0;
                let off = (level - self.nodes[next].ground).abs();
                let burden = cost + off / grade * (1.0 + EARTHWORK * off * off);
                if burden < arrivals[next].burden {
                    arrivals[next] = Arrival {
                        cost,
                        burden,
                        level,
                        heading: way.map(|part| part / metres),
                        from: node,
                        is_settled: false,
                    };
                    let least_left = line::distance(self.point(next), end)
                        .max((end_level - level).abs() / grade);
                    open.push(Reverse(((burden + least_left).to_bits(), next)));
                }
            }
        }
        let back = std::iter::successors(Some(best.1), |&node| {
            (node != start).then(|| arrivals[node].from)
        });
        let mut way: Vec<Point> =
            [end].into_iter().chain(back.map(|node| self.point(node))).collect();
        way.reverse();
        way
    }
}

impl Sculptor {
    fn node_at(&self, land: &Grid, point @ [x, y]: Point, half: f32) -> Node {
        let is_blocked = |point @ [x, y]: Point| {
            let is_taken = |kind: &Kind| !kind.is_a_road() && !kind.is_a_stream();
            !self.rules.is_on_the_land(point)
                || self.claims.near(point).is_some_and(|claim| is_taken(&claim.kind))
                || self.hold.as_ref().is_some_and(|hold| hold.is_kept(x as usize, y as usize))
        };
        let (ground, water, reach) =
            (grid::sample_linear(land, x, y), self.rules.water, half + 2.0);
        let around = [point, [x - reach, y], [x + reach, y], [x, y - reach], [x, y + reach]];
        let blocked = around.into_iter().filter(|&point| is_blocked(point)).count() as f32 / 5.0;
        Node {
            ground: super::road::dry(ground, water),
            toll: 1.0 + BLOCKED * blocked + if ground > water { 0.0 } else { WET },
        }
    }

    fn find_leg(
        &self,
        land: &Grid,
        [start, end]: [Point; 2],
        width: f32,
        grade: f32,
    ) -> Vec<Point> {
        let [first, last] = [start, end].map(|point| self.node_at(land, point, 0.0).ground);
        let needed = line::distance(start, end).max((last - first).abs() / grade);
        let ([low, high], margin) = (line::bounds(&[start, end]), 48.0 + 0.3 * needed);
        let low = low.map(|metres| (metres - margin).max(0.0));
        let high = [
            (high[0] + margin).min(land.ncols() as f32),
            (high[1] + margin).min(land.nrows() as f32),
        ];
        let side = (high[0] - low[0]).max(high[1] - low[1]);
        // Two legs of a switchback are at least one spacing apart.
        let spacing = (side / MOST_NODES).max(width + 2.0).max(LEAST_SPACING);
        let before = [0, 1].map(|axis| ((start[axis] - low[axis]) / spacing).floor().max(0.0));
        let corner = line::shifted(start, before, -spacing);
        let [columns, rows] = [0, 1].map(|axis| {
            (((high[axis] - corner[axis]) / spacing) as usize).max(before[axis] as usize) + 1
        });
        let mut lattice = Lattice { corner, spacing, columns, nodes: Vec::new() };
        lattice.nodes = (0..columns * rows)
            .map(|node| self.node_at(land, lattice.point(node), 0.5 * width))
            .collect();
        let way =
            lattice.search(before[1] as usize * columns + before[0] as usize, end, last, grade);
        let mut rounded = line::evened(&way, 0.5 * spacing);
        line::smooth(&mut rounded, 2);
        rounded
    }

    /// Points that lead a road through those of the `stroke`, at no more than this `grade` if that can be.
    pub(super) fn find_way(&self, land: &Grid, stroke: &Stroke, grade: f32) -> Vec<Point> {
        let legs = stroke.points.windows(2).filter(|pair| pair[0] != pair[1]);
        legs.flat_map(|pair| self.find_leg(land, [pair[0], pair[1]], stroke.width, grade)).collect()
    }
}
