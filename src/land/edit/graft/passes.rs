//! Giving every valley near the border a way out. The quilt knows nothing of drainage, and may close one with a ridge.

use super::{
    cheapest::Ways,
    regrow::Regrowth,
    stepped,
    target::{OWN_LAND, Target},
};
use crate::{
    base::{
        grid::{self, Grid, NEIGHBOURS, Rows},
        math::{length, lerp, smoothstep, soft_min},
    },
    engine::Perlin,
    land::{
        drainage::fill_hollows,
        geometry::line::{self, Point},
    },
};

/// The least metres between the nodes on which passes are found.
const CELL: usize = 4;
/// A hollow that is less than so many metres deep is not noticed, and stays.
const SLIGHT: f32 = 2.5;
/// A pass's floor is no lower than this, which is just above the sand.
const FLOOR: f32 = 1.3;
/// What each metre of a cut's depth costs, beside the way itself.
const DIGGING: f32 = 3.0;
/// It costs so many times more at the border, and that fades over these metres. A trench would draw the border.
const BORDER_TOLL: (f32, f32) = (4.0, 50.0);
/// The wavelength in metres of the noise that makes a way wind, and how much that weighs.
const WINDING: (f32, f32) = (45.0, 2.6);
/// The least and the most metres that a cut reaches to each side.
const SIDES: [f32; 2] = [22.0, 110.0];
/// Its sides are about as steep as this share of the land is at the most, and no steeper than the second. In gentle land, a
/// narrower cut would look dug.
const STEEPNESS: (f32, f32) = (0.7, 0.38);
/// In land that is gentler than this, any cut shows more than a hollow does.
const GENTLE: f32 = 0.1;
/// Metres over which its floor is rounded. A sharp one would show the nodes.
const FLOOR_WIDTH: f32 = 5.0;
/// It fades towards the border over so many metres for each of its depth, and over these at the least.
const FADES: (f32, f32) = (2.0, 8.0);
const MOST_PASSES: usize = 64;

/// On nodes `cell` metres apart, in metres above the water.
struct Basins {
    cell: usize,
    heights: Grid,
    /// The level at which water there would spill.
    spills: Grid,
    /// Metres to kept ground, or NaN where there is neither that nor new land.
    out: Grid,
    /// That of a cut's sides.
    slope: f32,
}

/// A grid of `heights`, with every dry hollow full.
fn spills(heights: &Grid, out: &Grid) -> Grid {
    let mut spills =
        grid::from_cells([heights, out], |[height, out]| if out.is_nan() { 0.0 } else { height });
    fill_hollows(&mut spills);
    spills
}

impl Basins {
    /// The lowest first.
    fn pits(&self, counts: impl Fn([usize; 2]) -> bool) -> Vec<[usize; 2]> {
        let is_a_pit = |&at: &[usize; 2]| {
            let is_no_lower = |&step: &(isize, isize)| {
                let beside = stepped(at, step);
                self.out.get(beside).is_none_or(|&out| out == 0.0)
                    || self.heights[beside] >= self.heights[at]
            };
            self.is_closed(at)
                && self.out[at] > 0.0
                && counts(at)
                && NEIGHBOURS.iter().all(is_no_lower)
        };
        let all = ndarray::indices(self.out.dim()).into_iter().map(|(y, x)| [y, x]);
        let mut pits: Vec<_> = all.filter(is_a_pit).collect();
        pits.sort_by(|a, b| self.heights[*a].total_cmp(&self.heights[*b]));
        pits
    }

    fn is_closed(&self, at: [usize; 2]) -> bool {
        self.spills[at] > self.heights[at].max(FLOOR) + SLIGHT
    }

    /// Cuts the way out of a `pit` that moves least earth, and adds that to the `cuts`.
    fn open(&mut self, pit: [usize; 2], winding: &Grid, cuts: &mut Grid) {
        let level = self.heights[pit].max(FLOOR);
        let is_an_end =
            |at: [usize; 2]| self.out[at].is_nan() || self.spills[at] <= level + 0.5 * SLIGHT;
        let toll = |at: [usize; 2]| {
            let (depth, out) = ((self.heights[at] - level).max(0.0), self.out[at]);
            let digging =
                DIGGING * depth * (1.0 + BORDER_TOLL.0 * smoothstep(BORDER_TOLL.1, 0.0, out));
            let luck = libm::expf(WINDING.1 * winding[at]);
            match out > 0.0 {
                true => (FADES.0 * depth < out).then_some((1.0 + digging) * luck),
                false => is_an_end(at).then_some(1.0),
            }
        };
        let way = Ways::between(self.out.dim(), pit, is_an_end, toll);
        let depths: Vec<f32> = way.iter().map(|&at| (self.heights[at] - level).max(0.0)).collect();
        let mut course: Vec<Point> =
            way.iter().map(|&[y, x]| [x, y].map(|node| (node * self.cell) as f32)).collect();
        if course.len() < 2 {
            return;
        }
        line::smooth(&mut course, 4);
        let slope = self.slope;
        let side = move |depth: f32| (SIDES[0] + depth / slope).min(SIDES[1]);
        let reach = FLOOR_WIDTH + side(depths.iter().copied().fold(0.0, f32::max));
        // From -1 on the way, or from its depth below zero, to 0 at the sides.
        let [shares, notch] = [0.0, 1.0].map(|is_deep| {
            let mut values = grid::zeros(cuts.ncols(), cuts.nrows());
            line::lower_along(&mut values, self.cell, &course, reach, |segment| {
                let ends = [depths[segment], depths[segment + 1]];
                move |metres, along| {
                    let depth = lerp(ends[0], ends[1], along);
                    let share =
                        (1.0 - (length(metres, FLOOR_WIDTH) - FLOOR_WIDTH) / side(depth)).max(0.0);
                    -0.5 * share * (1.0 + share) * lerp(1.0, depth, is_deep)
                }
            });
            values
        });
        // Ground beside a deep cut keeps some of its height, or the valley would become a flat.
        grid::combine_all(cuts, [&shares, &notch, &self.heights], |cut, [share, notch, height]| {
            cut.max((-notch).min(share * share * (height - level)))
        });
        way.into_iter().for_each(|at| self.spills[at] = self.spills[at].min(level));
    }
}

impl Regrowth<'_> {
    pub(super) fn open_passes(
        &self,
        whole: &mut Grid,
        Target { share, out, .. }: &Target,
        own: &Grid,
    ) {
        let cell = self.canvas.cell.max(CELL);
        let on_canvas = |[y, x]: [usize; 2]| [y, x].map(|node| node * cell / self.canvas.cell);
        let heights = grid::thinned(whole, cell);
        let out =
            grid::from_fn(heights.ncols(), heights.nrows(), |x, y| match out[on_canvas([y, x])] {
                metres if metres > 0.0 && !self.overlap.is_new(x * cell, y * cell) => f32::NAN,
                metres => metres,
            });
        let is_new_land = |x: usize, y: usize| out[[y, x]] > 0.0 && heights[[y, x]] > 0.0;
        let rise = grid::quantile(&grid::slopes(&heights), STEEPNESS.0, is_new_land);
        let slope = (rise / cell as f32).min(STEEPNESS.1);
        if slope < GENTLE {
            return;
        }
        let mut basins = Basins { cell, spills: spills(&heights, &out), heights, out, slope };
        let own =
            grid::from_fn(basins.out.ncols(), basins.out.nrows(), |x, y| own[on_canvas([y, x])]);
        // The preset's own hollows, such as a crater, are meant.
        let own_spills = spills(&own, &basins.out);
        let pits = basins
            .pits(|at| share[on_canvas(at)] > OWN_LAND[0] || own_spills[at] < own[at] + SLIGHT);
        if pits.is_empty() {
            return;
        }
        let mut cuts = grid::zeros(basins.out.ncols(), basins.out.nrows());
        let winding =
            Perlin::new(self.canvas.seed, "graft passes", WINDING.0 / cell as f32, 2, 0.5)
                .grid(cuts.ncols(), cuts.nrows());
        pits.into_iter().take(MOST_PASSES).for_each(|pit| basins.open(pit, &winding, &mut cuts));
        let mut cuts = grid::blur(&cuts, 0.7);
        grid::combine(&mut cuts, &basins.out, |cut, out| match out.is_nan() {
            true => cut,
            false => cut * smoothstep(0.0, (FADES.0 * cut).max(FADES.1), out - cell as f32),
        });
        grid::update_beside(whole, [&Rows::at_cell_size(&cuts, cell, 1)], |height, [cut]| {
            height - soft_min(cut, (height - FLOOR).max(0.0), 0.3).max(0.0)
        });
    }
}
