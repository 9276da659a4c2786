//! A plan that was painted over existing land.

use std::collections::BTreeMap;

use super::levels;
use crate::{
    Stroke, Tool,
    base::{
        grid::{self, Grid},
        math::{length, lerp, smoothstep},
    },
    land::geometry::{
        canvas::Canvas,
        line::{self, Point},
    },
};

/// Metres by which a shore strays from its stroke at full ruggedness on a 256 m region, and that leeway's growth.
const LEEWAY: (f32, f32) = (26.0, 0.85);
/// It strays by no more than this share of the stroke's radius.
const MOST_STRAY: f32 = 0.5;
/// Coves and peaks lie at least this many radii apart.
const COVES: f32 = 1.5;
/// How much higher a peak, and lower a saddle, is than the rest of a painted range.
const PEAKS: f32 = 0.5;
/// The ancient shore lies this share of the leeway further out, and the flood takes that back up the valleys.
const FLOODED: f32 = 0.2;
/// The flood leaves this share of a stroke's radius dry.
const FIRM: f32 = 0.35;
/// `hills` and `lowland` make land within this share of their radius, so that they can be painted along a shore.
const SLOPES_MAKE_LAND: f32 = 0.7;
/// They fade out between these shares of it.
const SLOPES_FADE: [f32; 2] = [0.15, 1.25];
/// New `land` has this share of the preset's hills.
const GENTLE: f32 = 0.4;

/// All on the canvas. The fields that are signed are positive inside, and about metres near their zero.
pub(in crate::land) struct Painted {
    /// The ancient land.
    pub(super) ancient: Grid,
    /// The land that the flood must leave dry.
    pub(super) firm: Grid,
    /// Where the paint changes something.
    pub(in crate::land) touched: Grid,
    /// The existing land, in metres above the water.
    ground: Grid,
    /// How much there is of the existing land, of the preset's own hills, and of painted hills. The rest is plain.
    shares: [Grid; 3],
}

/// A node, as a stroke sees it.
struct Spot {
    /// To the stroke's line.
    metres: f32,
    /// Noise from -1 to 1.
    cove: f32,
    peak: f32,
}

impl Painted {
    /// `ground` is in metres above the water. Shores are drawn as if their strokes were `narrowing` times as wide.
    pub(in crate::land) fn new(
        canvas: &Canvas,
        ruggedness: f32,
        ground: Grid,
        strokes: &[Stroke],
        narrowing: f32,
    ) -> Self {
        /// The share of the leeway that is left with no ruggedness.
        const LEAST_LEEWAY: f32 = 0.3;
        /// Metres to each side of the existing shore over which its land gives way to new.
        const OLD_SHORE_BLEND: f32 = 4.0;
        /// The flood is kept this many metres off the existing shore.
        const FIRM_OFFSHORE: f32 = 2.0;
        /// A stroke is felt for so many radii from its line, and so many cells beyond that.
        const REACH: (f32, f32) = (1.9, 3.0);
        /// Coves and peaks spread no further apart once the radius is this many times the leeway.
        const MOST_COVE_RADIUS: f32 = 3.0;
        /// Their noise is multiplied by this before it is eased into -1 to 1.
        const NOISE_GAIN: f32 = 4.0;

        let inland = canvas.distance(&ground);
        let leeway = canvas.scaled(LEEWAY.0, LEEWAY.1) * lerp(LEAST_LEEWAY, 1.0, ruggedness);
        let mut noises = BTreeMap::new();
        let old =
            grid::map(&inland, |metres| smoothstep(-OLD_SHORE_BLEND, OLD_SHORE_BLEND, metres));
        let mut painted = Self {
            firm: grid::map(&inland, |metres| metres + FIRM_OFFSHORE),
            touched: canvas.grid(|_, _| -canvas.breadth),
            shares: [
                old.clone(),
                grid::map(&old, |old| GENTLE * (1.0 - old)),
                canvas.grid(|_, _| 0.0),
            ],
            ancient: inland,
            ground,
        };
        for stroke in strokes.iter().filter(|stroke| stroke.strength() > 0.0) {
            let radius = 0.5 * stroke.width;
            let reach = REACH.0 * radius + REACH.1 * canvas.cell as f32;
            let wavelength =
                ((COVES * radius.min(MOST_COVE_RADIUS * leeway)) as usize).next_power_of_two();
            let [coves, peaks] = &*noises.entry(wavelength).or_insert_with(|| {
                ["painted coves", "painted peaks"]
                    .map(|purpose| canvas.noise(purpose, wavelength as f32, 4))
            });
            for_each_node_near(canvas, &stroke.points, radius, reach, |at, metres| {
                // The noise is mostly within a third either way.
                let [cove, peak] = [coves, peaks]
                    .map(|noise| NOISE_GAIN * noise[at] / length(1.0, NOISE_GAIN * noise[at]));
                painted.dab(at, stroke, Spot { metres, cove, peak }, leeway, narrowing);
            });
        }
        painted.ancient = canvas.distance(&painted.ancient);
        // Only its sign counts, and a leap in it would ring when it is enlarged.
        painted.firm = grid::map(&painted.firm, |metres| metres.clamp(-1.0, 1.0));
        painted
    }

    fn dab(&mut self, at: [usize; 2], stroke: &Stroke, spot: Spot, leeway: f32, narrowing: f32) {
        /// Metres out from its shore over which `sea` wipes away the land that was there.
        const SEA_BLEND: f32 = 4.0;
        /// The flood may run inland of that shore by this many times as far as the shore strays.
        const FLOOD_REACH: f32 = 1.5;
        /// The share of their distance from the line by which coves move the edges of `hills` and `lowland`.
        const SLOPES_STRAY: f32 = 0.35;
        /// `lowland` weighs this many times as much as `hills`, up to the whole, so that its floor is wide.
        const LOWLAND_GAIN: f32 = 2.0;
        /// New `land` changes the land that it joins for this many metres behind the shore.
        const TOUCHED_INLAND: f32 = 4.0;

        let (Spot { metres, cove, peak }, radius) = (spot, 0.5 * stroke.width);
        let (amount, is_a_slope) =
            (stroke.strength(), matches!(stroke.tool, Tool::Hills | Tool::Lowland));
        let shore = radius * if is_a_slope { SLOPES_MAKE_LAND } else { narrowing * amount.sqrt() };
        let stray = leeway.min(MOST_STRAY * shore);
        let (inside, seaward) = (shore - metres, stray * (cove + FLOODED));
        let mut mix_in = |shares: [f32; 3], weight: f32| {
            self.shares
                .iter_mut()
                .zip(shares)
                .for_each(|(own, share)| own[at] = lerp(own[at], share, weight));
        };
        let touched = if stroke.tool == Tool::Sea {
            // Land that is painted here later starts afresh.
            mix_in([0.0, GENTLE, 0.0], smoothstep(0.0, SEA_BLEND, inside - seaward));
            self.ancient[at] = self.ancient[at].min(seaward - inside);
            self.firm[at] = self.firm[at].min(-inside - FLOOD_REACH * stray);
            inside + stray
        } else {
            let [full, none] = SLOPES_FADE.map(|share| share * radius);
            let weight = smoothstep(none, full, metres * (1.0 - SLOPES_STRAY * cove));
            match stroke.tool {
                Tool::Hills => mix_in([0.0, 0.0, amount * (1.0 + PEAKS * peak)], weight),
                Tool::Lowland => mix_in([0.0; 3], amount * (LOWLAND_GAIN * weight).min(1.0)),
                _ => {}
            }
            let was_water = TOUCHED_INLAND - self.ancient[at];
            self.ancient[at] = self.ancient[at].max(inside + seaward);
            self.firm[at] =
                self.firm[at].max((inside + seaward - stray).max(FIRM * shore - metres));
            if is_a_slope { radius - metres } else { (inside + seaward).min(was_water) }
        };
        self.touched[at] = self.touched[at].max(touched);
    }

    /// The raised surface at a node. `plain` is its height as lowland, `natural` the preset's hilliness there, and
    /// `reliefs` the metres of the preset's hills and of painted ones.
    pub(super) fn surface(
        &self,
        at: [usize; 2],
        plain: f32,
        natural: f32,
        reliefs: [f32; 2],
    ) -> f32 {
        /// Existing land is raised to this many metres, or to the plain if that is lower.
        const LEAST_GROUND: f32 = 1.0;
        /// The height of painted hills as a share of their relief, over the preset's lowland and over its tops.
        const HILL_HEIGHTS: [f32; 2] = [0.8, 1.1];

        let [old, own, hills] = [0, 1, 2].map(|which| self.shares[which][at]);
        // The berm will lift it again.
        let ground = self.ground[at] - levels::lift_of(self.ground[at]);
        lerp(plain, ground.max(plain.min(LEAST_GROUND)), old)
            + own * natural * reliefs[0]
            + hills * lerp(HILL_HEIGHTS[0], HILL_HEIGHTS[1], natural) * reliefs[1]
    }
}

/// Calls `visit` with each node within `reach` metres of the line, and its distance.
fn for_each_node_near(
    canvas: &Canvas,
    points: &[Point],
    radius: f32,
    reach: f32,
    mut visit: impl FnMut([usize; 2], f32),
) {
    /// Points of the line that are closer than this share of the radius are left out.
    const LEAST_STEP: f32 = 0.2;

    let (columns, rows) = canvas.nodes();
    let span = |axis: usize, nodes: usize| {
        let (low, high) = crate::base::math::extremes(
            &points.iter().map(|point| point[axis]).collect::<Vec<_>>(),
        );
        let node = |metres: f32| ((metres / canvas.cell as f32) as usize).min(nodes);
        (node(low - reach), node(high + reach + canvas.cell as f32))
    };
    let ((west, east), (south, north)) = (span(0, columns), span(1, rows));
    if west == east || south == north {
        return;
    }
    let corner = [west, south].map(|node| (node * canvas.cell) as f32);
    let shifted: Vec<Point> =
        points.iter().map(|point| [point[0] - corner[0], point[1] - corner[1]]).collect();
    let mut distances = grid::from_fn(east - west, north - south, |_, _| reach);
    line::lower_along(
        &mut distances,
        canvas.cell,
        &line::thinned(&shifted, LEAST_STEP * radius),
        reach,
        |_| move |metres, _| metres,
    );
    for ((y, x), &metres) in distances.indexed_iter().filter(|(_, metres)| **metres < reach) {
        visit([south + y, west + x], metres);
    }
}
