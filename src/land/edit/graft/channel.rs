//! The bed and the valley of a kept river that is led on through new land.

use super::{crossings::Crossing, target::Target};
use crate::{
    base::{
        grid::{self, Grid},
        math::{length, lerp, smoothstep, soft_min},
    },
    land::geometry::{
        canvas::Canvas,
        line::{self, Point},
    },
};

/// A river goes on with at least this half width and this depth, which the canvas can still show.
pub(super) const LEAST_CHANNEL: (f32, f32) = (4.0, 1.5);
/// It comes back to its usual width over so many of its half widths at the border.
const NARROWING: f32 = 4.0;
/// Metres over which the course is rounded.
const ROUNDING: f32 = 14.0;
/// The length and the swing of its meanders, in half widths.
const MEANDERS: (f32, f32) = (19.0, 2.6);
/// The slope of its valley's sides, and the metres of them that are grown again.
const VALLEY: (f32, f32) = (0.3, 70.0);
/// How much steeper they may be at the border, and the metres over which that fades. If a kept gorge's walls were cut
/// away there, closing that step would dam the river.
const GORGE: (f32, f32) = (1.5, 45.0);
/// The shares of its depth that its bed has in the middle and at the sides.
const BOWL: [f32; 2] = [1.15, 0.5];
/// Metres from the water over which its planned banks give way to patches.
const BANKS: [f32; 2] = [4.0, 14.0];

impl Target {
    /// Plans a river along the nodes of the `way`, from one crossing and perhaps to one that is `met`, and adds it to the `beds`.
    pub(super) fn dig(
        &mut self,
        canvas: &Canvas,
        way: &[[usize; 2]],
        &Crossing { half, upstream, depth, .. }: &Crossing,
        met: Option<&Crossing>,
        beds: &mut Grid,
    ) {
        let cell = canvas.cell as f32;
        // A pool at the border is no measure of the river.
        let [first, half] = [half, half.min(upstream)].map(|half| half.max(LEAST_CHANNEL.0));
        let last = met.map_or(half, |met| met.half.max(LEAST_CHANNEL.0));
        let (depth, reach) = (depth.max(LEAST_CHANNEL.1), half + VALLEY.1);
        let course: Vec<Point> =
            way.iter().map(|&[y, x]| [x as f32 * cell, y as f32 * cell]).collect();
        let course = meandering(&rounded(&course, ((ROUNDING + half) / cell) as usize), half, cell);
        let mut aside: Grid = canvas.grid(|_, _| reach);
        line::lower_along(&mut aside, canvas.cell, &course, reach, |segment| {
            let wider = (last - half) * segment as f32 / course.len() as f32
                + (first - half) * smoothstep(NARROWING * first, 0.0, segment as f32 * cell);
            move |metres, _| metres - wider
        });
        grid::combine_all(&mut self.ground, [&aside, &self.out], |own, [metres, out]| {
            let bed = depth * lerp(BOWL[0], BOWL[1], smoothstep(0.0, half, metres));
            let walls = GORGE.0 * smoothstep(GORGE.1, 0.0, out) * (metres - half).max(0.0);
            let valley = (VALLEY.0 * (metres - half)).max(-bed) + walls;
            let share = smoothstep(reach, 0.5 * reach, metres) * smoothstep(0.0, 6.0, out);
            lerp(own, soft_min(own, valley, 1.0), share)
        });
        grid::combine(&mut self.share, &aside, |share, metres| {
            share.max(0.99 * smoothstep(reach, half, metres))
        });
        grid::combine(beds, &aside, |bed, metres| {
            bed.max(smoothstep(BANKS[1], BANKS[0], metres - half))
        });
    }
}

/// Each point is the mean of so many to each side. The ends stay.
fn rounded(course: &[Point], most: usize) -> Vec<Point> {
    let mean = |at: usize| {
        let side = most.min(at).min(course.len() - 1 - at);
        let around = &course[at - side..=at + side];
        [0, 1].map(|axis| around.iter().map(|point| point[axis]).sum::<f32>() / around.len() as f32)
    };
    (0..course.len()).map(mean).collect()
}

/// The points of the `course` lie about `step` metres apart.
fn meandering(course: &[Point], half: f32, step: f32) -> Vec<Point> {
    let (last, wavelength) = (course.len() - 1, MEANDERS.0 * half);
    let swung = |at: usize| {
        let ([x, y], behind, ahead) =
            (course[at], course[at.saturating_sub(2)], course[(at + 2).min(last)]);
        let (east, north) = (ahead[0] - behind[0], ahead[1] - behind[1]);
        // Its bends come unevenly, and it leaves the border straight.
        let turns = std::f32::consts::TAU * at as f32 * step / wavelength;
        let wave = libm::sinf(turns + 0.9 * libm::sinf(0.37 * turns));
        let free = smoothstep(0.0, 0.4 * wavelength, at.min(last - at) as f32 * step);
        let aside = MEANDERS.1 * half * free * wave / length(east, north).max(1e-3);
        [x - aside * north, y + aside * east]
    };
    (0..=last).map(swung).collect()
}
