//! A river that comes from beyond the region: its channel, and the floodplain that its bends have swept.

use super::{frame::Frame, levels};
use crate::{
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep},
    },
    engine::Perlin,
    land::geometry::{
        canvas::Canvas,
        line::{self, Point},
        meander::{Meanders, curvatures},
    },
};

/// Its width in metres on a 256 m region, and its growth with the land.
const WIDTH: (f32, f32) = (15.5, 0.76);
/// On land over this many metres, the second number takes the place of that growth.
const LARGE_LAND: (f32, f32) = (1024.0, -0.1);
/// Narrower than this many metres, there is no river.
const LEAST_WIDTH: f32 = 3.0;
/// Its width where it enters and where it leaves, as shares of that.
const WIDENING: [f32; 2] = [0.8, 1.15];
/// How much wider it is in a bend whose radius is its width, and how much pools and narrows change it.
const IN_BENDS: f32 = 0.7;
const POOLS: f32 = 1.15;
/// It is never narrower than the first share of its width. Wider than the second, it parts round a bar.
const NARROWS: f32 = 0.5;
const BARS: f32 = 1.22;
/// Rounds of wandering on a 256 m region, and their growth with the land.
const ROUNDS: (f32, f32) = (26.0, 0.3);
/// About how much longer its bends make it.
const SINUOSITY: f32 = 1.35;
/// In widths: how far the first course strays, over what wavelength, and how far it runs on past each edge.
const STRAY: (f32, f32) = (3.6, 4.5);
const OVERRUN: f32 = 7.0;
/// In widths: the banks stiffen from the first of these distances from the valley's line to the second.
const BELT: [f32; 2] = [3.5, 7.5];
/// The share of its courses that are recent enough to have left low, scarred ground.
const RECENT: f32 = 0.55;
/// A cut-off loop keeps this share of the river's width.
const OXBOW: f32 = 0.6;

pub(super) struct River {
    meanders: Meanders,
    pub(super) width: f32,
    /// Metres outside the floodplain, on the canvas.
    pub(super) floodplain: Grid,
    /// The same for the part that it has swept lately.
    pub(super) lately: Grid,
    seed: u64,
}

impl River {
    /// `valley` runs upstream on the page. The river covers at most `most` of the land.
    pub(super) fn new(
        canvas: &Canvas,
        frame: &Frame,
        valley: &[Point],
        most: f32,
        seed: u64,
    ) -> Option<Self> {
        /// The share of the breadth that is added to the overrun.
        const CORNER_OVERRUN: f32 = 0.25;
        /// Passes that round the corners off the first course.
        const SMOOTHINGS: usize = 6;
        /// In widths: the wavelength of the soft and the firm stretches of bank.
        const BANK_WAVELENGTH: f32 = 7.0;
        /// From 0 to 1: how readily a bank in the belt gives way, as a rule and at the least.
        const USUAL_SOFTNESS: f32 = 0.8;
        const LEAST_SOFTNESS: f32 = 0.2;
        /// The belt reaches no further from the valley's line than this share of the breadth.
        const WIDEST_BELT: f32 = 0.24;
        /// In widths: the floodplain that each course leaves to either side of its line.
        const SWEEP: f32 = 0.62;

        let mut axis: Vec<Point> = valley.iter().rev().map(|&point| frame.on_land(point)).collect();
        let (across, up) = canvas.footprint.size();
        let share_a_metre = SINUOSITY * line::length_of(&axis) / (across * up) as f32;
        let width = (canvas.scaled(WIDTH.0, WIDTH.1)
            * libm::powf((canvas.breadth / LARGE_LAND.0).max(1.0), LARGE_LAND.1 - WIDTH.1))
        .min(most / share_a_metre);
        if width < LEAST_WIDTH {
            return None;
        }
        // A diagonal valley needs more to reach the corners.
        let overrun = OVERRUN * width + CORNER_OVERRUN * canvas.breadth;
        let [upstream, downstream] = [frame.on_land([0.0, 1.0]), frame.on_land([0.0, 0.0])];
        let on = |point: Point, way: f32| {
            let step = way * overrun / line::distance(upstream, downstream);
            [0, 1].map(|axis| point[axis] + step * (downstream[axis] - upstream[axis]))
        };
        axis.insert(0, on(axis[0], -1.0));
        axis.push(on(axis[axis.len() - 1], 1.0));
        let mut first = line::evened(&axis, width);
        line::smooth(&mut first, SMOOTHINGS);
        let strays =
            ["river east", "river north"].map(|way| Perlin::new(seed, way, STRAY.1, 2, 0.5));
        for (index, point) in first.iter_mut().enumerate() {
            (0..2)
                .for_each(|way| point[way] += STRAY.0 * width * strays[way].at(index as f32, 0.5));
        }
        let banks = Perlin::new(seed, "banks", BANK_WAVELENGTH * width, 1, 0.5);
        let softness = |point: Point| {
            let aside = axis
                .windows(2)
                .map(|pair| line::to_segment(point, pair[0], pair[1]).0)
                .fold(f32::MAX, f32::min);
            let stiff = (BELT[1] * width).min(WIDEST_BELT * canvas.breadth);
            smoothstep(stiff, stiff * BELT[0] / BELT[1], aside)
                * (USUAL_SOFTNESS + banks.at(point[0], point[1])).clamp(LEAST_SOFTNESS, 1.0)
        };
        let meanders =
            Meanders::grow(&first, width, canvas.scaled(ROUNDS.0, ROUNDS.1) as usize, softness);
        let swept = |courses: &[Vec<Point>]| {
            let mut outside = canvas.grid(|_, _| canvas.cell as f32);
            let half = SWEEP * width;
            for course in courses {
                line::lower_along(
                    &mut outside,
                    canvas.cell,
                    course,
                    half + canvas.cell as f32,
                    |_| move |metres, _| metres - half,
                );
            }
            canvas.distance(&outside)
        };
        let recent = ((1.0 - RECENT) * meanders.courses.len() as f32) as usize;
        let (floodplain, lately) =
            rayon::join(|| swept(&meanders.courses), || swept(&meanders.courses[recent..]));
        Some(Self { meanders, width, floodplain, lately, seed })
    }

    /// Lowers `heights` below zero in the channel and its cut-off loops.
    pub(super) fn cut(&self, heights: &mut Grid, cell: usize) {
        /// In widths: the step between the points of the course.
        const STEP: f32 = 0.3;
        /// Passes that round its corners off.
        const SMOOTHINGS: usize = 2;
        /// In those steps: the wavelength of pools and narrows.
        const POOL_WAVELENGTH: f32 = 13.0;
        /// The share of its width that the river has on a straight, and the most that bends and pools make of it.
        const ON_STRAIGHTS: f32 = 0.85;
        const WIDEST: f32 = 1.65;
        /// A bend widens it no further once the width is this share of the bend's radius.
        const TIGHTEST_BEND: f32 = 0.6;
        /// The banks are sought up to one width and this many cells from the course.
        const MARGIN: f32 = 2.0;
        /// An oxbow's width at its ends, as a share of that at its middle. Below zero, it is dry.
        const PLUGGED_WIDTH: f32 = -0.6;
        /// It widens between these shares of the way from an end to the middle.
        const PLUG_FADES: [f32; 2] = [0.1, 0.7];
        /// Cells of bank that are lowered with the channel, so that the waterline falls in its place between nodes.
        const BANK_CELLS: f32 = 1.5;

        let mut course = line::evened(self.meanders.today(), STEP * self.width);
        line::smooth(&mut course, SMOOTHINGS);
        let pools = Perlin::new(self.seed, "pools", POOL_WAVELENGTH, 3, 0.5);
        let half_width = |(index, curvature): (usize, f32)| {
            let down = lerp(WIDENING[0], WIDENING[1], index as f32 / course.len() as f32);
            let bend = (curvature * self.width).abs().min(TIGHTEST_BEND);
            0.5 * self.width
                * down
                * (ON_STRAIGHTS + IN_BENDS * bend + POOLS * pools.at(index as f32, 0.5))
                    .clamp(NARROWS, WIDEST)
        };
        let halves: Vec<f32> =
            curvatures(&course).into_iter().enumerate().map(half_width).collect();
        let reach = self.width + MARGIN * cell as f32;
        // Only the sign matters, and where it changes between two nodes.
        let mut outside = grid::map(heights, |_| f32::MAX);
        let beyond_the_bank = |segment: usize, narrowing: f32| {
            let (start, end) = (halves[segment], halves[segment + 1]);
            move |metres: f32, share: f32| metres - (lerp(start, end, share) - narrowing)
        };
        let mut off_a_bar = outside.clone();
        line::lower_along(&mut outside, cell, &course, reach, |segment| {
            beyond_the_bank(segment, 0.0)
        });
        line::lower_along(&mut off_a_bar, cell, &course, 0.5 * reach, |segment| {
            beyond_the_bank(segment, 0.5 * BARS * self.width)
        });
        grid::combine(&mut outside, &{ off_a_bar }, |outside, off_a_bar| outside.max(-off_a_bar));
        for oxbow in &self.meanders.cut_off {
            // Silt has plugged both its ends.
            let (count, half) = (oxbow.len() as f32, 0.5 * OXBOW * self.width);
            line::lower_along(&mut outside, cell, oxbow, reach, |segment| {
                move |metres, share| {
                    let middle = 1.0 - (2.0 * (segment as f32 + share) / count - 1.0).abs();
                    metres
                        - half
                            * lerp(
                                PLUGGED_WIDTH,
                                1.0,
                                smoothstep(PLUG_FADES[0], PLUG_FADES[1], middle),
                            )
                }
            });
        }
        grid::combine(heights, &outside, |height, outside| {
            if outside < cell as f32 * BANK_CELLS {
                height.min(outside / cell as f32 * levels::AWASH)
            } else {
                height
            }
        });
    }
}
