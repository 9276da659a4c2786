//! Outlines on the land, and the parcel squares that they hold.

use super::line::{self, Point};
use crate::opensim::{PARCEL_GRID, Squares};

/// Metres within which a point counts as on an edge.
pub(in crate::land) const ON_THE_EDGE: f32 = 0.005;

/// Its corners in order. The last joins the first.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Polygon(pub(crate) Vec<Point>);

/// Above zero if `point` lies to the left of the way `from` one point `to` another.
fn side_of(point: Point, from: Point, to: Point) -> f32 {
    (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0])
}

fn meet([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let touches = |point, from, to| line::to_segment(point, from, to).0 < ON_THE_EDGE;
    side_of(a, c, d) * side_of(b, c, d) < 0.0 && side_of(c, a, b) * side_of(d, a, b) < 0.0
        || touches(a, c, d)
        || touches(b, c, d)
        || touches(c, a, b)
        || touches(d, a, b)
}

fn east_at([from, to]: [Point; 2], north: f32) -> f32 {
    from[0] + (north - from[1]) / (to[1] - from[1]) * (to[0] - from[0])
}

impl Polygon {
    pub(in crate::land) fn rectangle([[west, south], [east, north]]: [Point; 2]) -> Self {
        Self(vec![[west, south], [east, south], [east, north], [west, north]])
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = [Point; 2]> + Clone {
        self.0.iter().zip(self.0.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
    }

    /// A place where two edges that are not neighbours meet.
    pub(in crate::land) fn crossing(&self) -> Option<Point> {
        let edges: Vec<_> = self.edges().collect();
        let pairs =
            (0..edges.len()).flat_map(|one| (one + 2..edges.len()).map(move |other| (one, other)));
        let (one, other) = pairs
            .filter(|&(one, other)| other - one != edges.len() - 1)
            .find(|&(one, other)| meet(edges[one], edges[other]))?;
        let [before, after] =
            edges[one].map(|end| side_of(end, edges[other][0], edges[other][1]).abs());
        Some(line::between(edges[one][0], edges[one][1], before / (before + after).max(1e-6)))
    }

    /// Where the line so far `north` goes in and out, from the west.
    pub(in crate::land) fn crossings(&self, north: f32) -> Vec<f32> {
        let crossed = self.edges().filter(|[from, to]| (from[1] <= north) != (to[1] <= north));
        let mut places: Vec<f32> = crossed.map(|edge| east_at(edge, north)).collect();
        places.sort_by(f32::total_cmp);
        places
    }

    /// Metres to its edge, below zero inside it.
    pub(crate) fn distance_to(&self, point: Point) -> f32 {
        let metres = self.edges().map(|[from, to]| line::to_segment(point, from, to).0);
        let is_inside = self.crossings(point[1]).partition_point(|&east| east < point[0]) % 2 == 1;
        metres.fold(f32::MAX, f32::min) * if is_inside { -1.0 } else { 1.0 }
    }

    /// Whether every edge runs along a row or a column of samples.
    pub(in crate::land) fn follows_the_samples(&self) -> bool {
        self.edges().all(|[from, to]| {
            (from[0] == to[0] || from[1] == to[1])
                && from.iter().all(|metres| metres.fract() == 0.0)
        })
    }

    /// The parcel squares that lie wholly inside it.
    pub(in crate::land) fn squares(&self) -> Squares {
        let (side, [low, high]) = (PARCEL_GRID as f32, line::bounds(&self.0));
        let [columns, rows] =
            [0, 1].map(|axis| (low[axis] / side) as usize..(high[axis] / side).ceil() as usize);
        let mut squares = Squares::default();
        for row in rows {
            let (south, north) =
                (row as f32 * side + ON_THE_EDGE, (row + 1) as f32 * side - ON_THE_EDGE);
            let span_in_the_row = |edge @ [from, to]: [Point; 2]| {
                let ends = [from, to].map(|end| match end[1].clamp(south, north) {
                    held if held == end[1] => end[0],
                    held => east_at(edge, held),
                });
                [ends[0].min(ends[1]), ends[0].max(ends[1])]
            };
            let in_the_row =
                |[from, to]: &[Point; 2]| from[1].max(to[1]) > south && from[1].min(to[1]) < north;
            let cut: Vec<[f32; 2]> = self.edges().filter(in_the_row).map(span_in_the_row).collect();
            let crossings = self.crossings(0.5 * (south + north));
            let is_whole = |&column: &usize| {
                let (west, east) =
                    (column as f32 * side + ON_THE_EDGE, (column + 1) as f32 * side - ON_THE_EDGE);
                crossings.partition_point(|&crossing| crossing < west) % 2 == 1
                    && cut.iter().all(|span| span[1] < west || span[0] > east)
            };
            columns.clone().filter(is_whole).for_each(|column| squares.push(column, row));
        }
        squares
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triangle_holds_the_squares_under_its_long_side() {
        // Rows of 15, 14 ... 1 whole squares.
        assert_eq!(Polygon(vec![[0.0, 0.0], [64.0, 0.0], [0.0, 64.0]]).squares().area(), 16 * 120);
        assert_eq!(Polygon::rectangle([[4.0, 8.0], [36.0, 20.0]]).squares().area(), 32 * 12);
    }

    #[test]
    fn a_bow_tie_crosses_at_its_knot_and_an_l_does_not() {
        let bow_tie = Polygon(vec![[0.0, 0.0], [20.0, 20.0], [20.0, 0.0], [0.0, 20.0]]);
        assert_eq!(bow_tie.crossing(), Some([10.0, 10.0]));
        let corners = [[0, 0], [8, 0], [8, 4], [4, 4], [4, 8], [0, 8]];
        assert_eq!(
            Polygon(corners.map(|corner| corner.map(|metres| metres as f32)).into()).crossing(),
            None
        );
    }
}
