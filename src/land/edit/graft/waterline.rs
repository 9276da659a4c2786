//! Letting the new land keep its own waterline, wherever that continues the kept one.
//!
//! Kept water that is carried far spreads into a lake, and kept land that is carried far dams the new land's rivers and
//! inlets. So either is carried only from a stretch of border on which the two lands disagree, and about as far as that is long.

use std::collections::HashSet;

use super::{border_band, cells_out, is_on_the_border};
use crate::{
    analysis::waters::Waters,
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep},
    },
    land::geometry::canvas::Canvas,
};

/// The lands disagree where one lies this many metres above the water, and the other as far below it.
const CLEARLY: f32 = 0.2;
/// Metres of blur on such stretches. A long one still shows after much of it, and so reaches further.
const DISPUTE_BLURS: [f32; 5] = [3.0, 7.0, 16.0, 38.0, 90.0];
/// Between these shares of what an endless stretch would leave, a place comes under its sway.
const DISPUTED: [f32; 2] = [0.2, 0.55];
/// Closed water becomes ground of this height, which rises so much for each metre out. It begins to over these metres.
const FILLED: (f32, f32, f32) = (1.2, 0.03, 10.0);
/// Metres of depth from which the new land's water fills nothing.
const SHALLOWS: f32 = 3.0;
/// Metres of blur on the outline of the carried water.
const FLOODED_BLUR: f32 = 8.0;
/// The blurred values between which a place lies in it: at the border, where a kept bank must go on, and away from it.
const FLOODED: [[f32; 2]; 2] = [[0.76, 1.0], [0.2, 0.7]];
/// Metres from the border that count as away from it.
const AWAY: f32 = 50.0;
/// Metres of the new land's banks that stay, and those over which they give way: at the border, and away from it.
const BANKS: [[f32; 2]; 2] = [[0.0, 8.0], [8.0, 32.0]];
/// Floors are compared with these metres added, so that shallows count for little.
const FLOOR: f32 = 1.0;
/// Metres of blur on them: at the border, and away from it.
const FLOOR_BLURS: [f32; 2] = [4.0, 14.0];
/// The least and the most times as deep that water is made.
const DEEPENING: [f32; 2] = [0.6, 5.0];

/// All on the canvas. Heights are metres above the water.
pub(super) struct Waterline<'a> {
    canvas: &'a Canvas<'a>,
    own: &'a Grid,
    /// Metres to kept ground, or 0 on it.
    out: &'a Grid,
    /// From 0 to 1: how clear each node is of any disagreement.
    agreed: Grid,
    /// From 0 to 1: the new land's waters that join kept ones, their banks, and what carried water would flood.
    pub(super) joined: Grid,
}

impl<'a> Waterline<'a> {
    pub(super) fn new(canvas: &'a Canvas, own: &'a Grid, carried: &Grid, out: &'a Grid) -> Self {
        let band = border_band(canvas);
        let border = out.indexed_iter().filter(|(_, out)| is_on_the_border(canvas, **out));
        let border: Vec<[usize; 2]> = border.map(|((y, x), _)| [y, x]).collect();
        let is_disputed = |at: &&[usize; 2]| {
            carried[**at].min(own[**at]) < -CLEARLY && carried[**at].max(own[**at]) > CLEARLY
        };
        let agreed = clear_of(canvas, border.iter().filter(is_disputed), band);
        let waters = Waters::of(own, 0.0, |x, y| out[[y, x]] > 0.0);
        let mouths = border.iter().filter(|at| carried[**at] < -CLEARLY);
        let bodies: HashSet<usize> = mouths.filter_map(|&[y, x]| waters.at(x, y)).collect();
        let joined = if bodies.is_empty() {
            canvas.grid(|_, _| 0.0)
        } else {
            let is_joined = |x, y| match out[[y, x]] > 0.0 {
                true => waters.at(x, y).is_some_and(|body| bodies.contains(&body)),
                false => carried[[y, x]] < 0.0,
            };
            let (ashore, cell) =
                (cells_out(own.ncols(), own.nrows(), is_joined), canvas.cell as f32);
            let flooded =
                canvas.blur(&grid::map(carried, |height| f32::from(height < 0.0)), FLOODED_BLUR);
            grid::from_cells([&ashore, &flooded, out, &agreed], |[ashore, flooded, out, agreed]| {
                let away = smoothstep(0.0, AWAY, out);
                let [whole, giving] = [0, 1].map(|part| lerp(BANKS[0][part], BANKS[1][part], away));
                let is_a_bank = smoothstep(whole + giving, whole, ashore * cell);
                let [least, whole] = [0, 1].map(|end| lerp(FLOODED[0][end], FLOODED[1][end], away));
                agreed * is_a_bank.max(smoothstep(least, whole, flooded))
            })
        };
        Self { canvas, own, out, agreed, joined }
    }

    /// Fills the `carried` water where the new land has none.
    pub(super) fn close_water(&self, carried: &mut Grid) {
        let Self { own, out, agreed, .. } = self;
        grid::combine_all(carried, [own, out, agreed], |carried, [own, out, agreed]| {
            let filled = carried.max(own.min(FILLED.0 + FILLED.1 * out));
            let share = agreed * smoothstep(0.0, FILLED.2, out) * smoothstep(-SHALLOWS, 0.0, own);
            lerp(carried, filled, share)
        });
    }

    /// How many times as deep the joined water must be to follow the `carried` floor by this `share`.
    pub(super) fn deepening(&self, carried: &Grid, share: &Grid) -> Grid {
        let Self { canvas, own, out, joined, .. } = self;
        let [wanted, found] = [carried, own].map(|heights| {
            canvas.blur(&grid::map(heights, |height| (-height).max(0.0) + FLOOR), FLOOR_BLURS[0])
        });
        let times =
            grid::from_cells([&wanted, &found, share, out], |[wanted, found, share, out]| {
                // Further out, shallow carried water is only that near a carried shore.
                let least = lerp(DEEPENING[0], 1.0, smoothstep(0.0, AWAY, out));
                lerp(1.0, (wanted / found).clamp(least, DEEPENING[1]), share)
            });
        let soft = canvas.blur(&times, FLOOR_BLURS[1]);
        grid::from_cells([&times, &soft, joined, out], |[times, soft, joined, out]| {
            lerp(1.0, lerp(times, soft, smoothstep(0.0, AWAY, out)), joined)
        })
    }
}

/// From 0 to 1: how clear each node is of the `stretches`, which lie in a `band` of so many metres along the border.
fn clear_of<'a>(
    canvas: &Canvas,
    stretches: impl Iterator<Item = &'a [usize; 2]>,
    band: f32,
) -> Grid {
    let (mut clear, mut marked, mut is_any) =
        (canvas.grid(|_, _| 1.0), canvas.grid(|_, _| 0.0), false);
    stretches.for_each(|&at| (marked[at], is_any) = (1.0, true));
    for metres in DISPUTE_BLURS.into_iter().filter(|_| is_any) {
        let endless = band / (metres * std::f32::consts::TAU.sqrt()).max(band);
        grid::combine(&mut clear, &canvas.blur(&marked, metres), |clear, left| {
            clear * smoothstep(DISPUTED[1], DISPUTED[0], left / endless)
        });
    }
    clear
}

/// A `height` above the water, with any depth made so many `times` as great.
#[inline(always)]
pub(super) fn deepened(height: f32, times: f32) -> f32 {
    height.max(0.0) + times * height.min(0.0)
}
