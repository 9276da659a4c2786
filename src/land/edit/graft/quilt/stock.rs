//! The finished land that pieces are cut from.

use crate::{
    base::{
        grid::{self, Grid},
        math::{length, smoothstep},
    },
    land::{
        edit::graft::{blurred, cells_out},
        geometry::line::Point,
    },
};

/// In nodes: the blur that leaves the broad forms, and the one over which roughness and water are averaged.
const BROAD: f32 = 5.0;
const NEARBY: f32 = 2.5;
/// The levels between which ground turns from sand to grass.
const SAND: [f32; 2] = [0.2, 0.45];
/// The share of water nearby from which a place counts as wet, so that a creek counts as a lake does.
const WET: f32 = 0.3;
/// Nodes that are left around a piece, for rounding and for the curves that it is read by.
const MARGIN: f32 = 3.0;

/// From 0 on grass to 1 on sand and in water.
pub(super) fn wetness(level: f32) -> f32 {
    smoothstep(SAND[1], SAND[0], level)
}

/// What a place is compared by. Its slope is the rise for each node, east and north.
pub(super) struct Look {
    pub(super) level: f32,
    pub(super) slope: [f32; 2],
    /// The mean steepness nearby. Without this, bland pieces would fit best.
    pub(super) roughness: f32,
    pub(super) wetness: f32,
    /// The level of the broad forms.
    pub(super) broad: f32,
}

pub(super) struct Stock {
    /// For each metre. NaN where there is nothing to copy.
    pub(super) levels: Grid,
    /// Where it lies on the quilt.
    pub(super) corner: Point,
    /// The middles of whole pieces.
    pub(super) places: Vec<Point>,
    /// The nodes in a metre. All the rest is on those.
    density: f32,
    looks: Vec<Look>,
    /// How often each has been copied, or NaN where no whole piece lies around it.
    wear: Grid,
    /// Below zero where that piece has water.
    inland: Grid,
}

fn looks(nodes: &Grid) -> Vec<Look> {
    let steepness = grid::from_fn(nodes.ncols(), nodes.nrows(), |x, y| {
        let (east, north) = grid::gradient(nodes, x, y);
        length(east, north)
    });
    let [roughness, water, broad] =
        [(&steepness, NEARBY), (&grid::map(nodes, wetness), NEARBY), (nodes, BROAD)].map(
            |(values, nodes)| {
                let is_there = grid::map(values, |value| f32::from(value.is_finite()));
                blurred(values, &is_there, nodes)
            },
        );
    let look = |((y, x), &level): ((usize, usize), &f32)| Look {
        level,
        slope: grid::gradient(nodes, x, y).into(),
        roughness: roughness[[y, x]],
        wetness: smoothstep(0.0, WET, water[[y, x]]),
        broad: broad[[y, x]],
    };
    nodes.indexed_iter().map(look).collect()
}

impl Stock {
    /// For pieces of this `radius`, which are compared on nodes `cell` metres apart.
    pub(super) fn new(levels: Grid, corner: Point, cell: usize, radius: f32) -> Self {
        let (columns, rows) = (levels.ncols().div_ceil(cell), levels.nrows().div_ceil(cell));
        let nodes = grid::from_fn(columns, rows, |x, y| levels[[y * cell, x * cell]]);
        let room = cells_out(columns, rows, |x, y| {
            nodes[[y, x]].is_nan() || x == 0 || y == 0 || x + 1 == columns || y + 1 == rows
        });
        let ashore = cells_out(columns, rows, |x, y| nodes[[y, x]] < 0.0);
        let cell = cell as f32;
        let inland = grid::map(&ashore, |nodes| nodes * cell - radius);
        let wear =
            grid::map(&room, |room| if (room - MARGIN) * cell > radius { 0.0 } else { f32::NAN });
        let whole = wear.indexed_iter().filter(|(_, wear)| wear.is_finite());
        let places = whole.map(|((y, x), _)| [x as f32 * cell, y as f32 * cell]).collect();
        Self { levels, corner, places, density: 1.0 / cell, looks: looks(&nodes), wear, inland }
    }

    #[inline(always)]
    fn node(&self, [x, y]: Point) -> [usize; 2] {
        [(y * self.density + 0.5) as u32 as usize, (x * self.density + 0.5) as u32 as usize]
    }

    /// The `place` must lie on a whole piece.
    #[inline(always)]
    pub(super) fn look(&self, place: Point) -> &Look {
        let [y, x] = self.node(place);
        &self.looks[y * self.wear.ncols() + x]
    }

    /// The piece around this `middle` must be whole.
    pub(super) fn has_a_shore(&self, middle: Point) -> bool {
        self.inland[self.node(middle)] < 0.0
    }

    /// How often the piece around this `middle` has been copied. `None` if it is not whole.
    pub(super) fn wear(&self, middle: Point) -> Option<f32> {
        self.wear.get(self.node(middle)).copied().filter(|wear| wear.is_finite())
    }

    /// Notes that the whole piece around this `middle` has been copied.
    pub(super) fn use_up(&mut self, middle: Point, radius: f32) {
        let ([y, x], reach) = (self.node(middle), (radius * self.density) as usize);
        for north in y - reach..y + reach {
            for east in x - reach..x + reach {
                let apart = length(east as f32 - x as f32, north as f32 - y as f32);
                self.wear[[north, east]] += (1.0 - apart / reach as f32).max(0.0);
            }
        }
    }
}
