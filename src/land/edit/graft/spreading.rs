//! Spreading the step and the kink at the border away into the new land.

use super::{
    KeptGround,
    fairing::curvature,
    stitch::{STEEPEST, Seam},
};
use crate::{
    base::{
        grid::{self, Grid},
        math::{length, lerp, smoothstep},
    },
    land::geometry::footprint::Window,
};

/// A step is spread over the first of these metres, and the second more for each metre of its height.
const REACH: (f32, f32) = (22.0, 5.0);
/// Metres over which a slight kink and a sharp one die away. Any sooner, a slight one would leave a crease along the border.
/// Carried further, a sharp one would build a wall.
const SLOPE_REACH: [f32; 2] = [110.0, 40.0];
/// The differences of slope between which a kink becomes sharp.
const SHARP: [f32; 2] = [0.3, 1.1];
/// Metres by which that may raise the highest ground. More would put humps on a tableland.
const HEADROOM: f32 = 1.5;
/// Metres of the band in which the last creases are taken out.
const FAIRED: f32 = 14.0;
/// Within these metres of the border, its curvature is partly that of the step.
const STEPPED: [f32; 2] = [0.4, 3.0];
/// Metres of blur on what is spread, and those from the border at which it has all of that.
const UNCREASED: (f32, f32) = (4.0, 12.0);
/// The new land's own slope is measured over so many metres.
const SLOPE_BASE: isize = 4;
/// The slopes between which a fall stops being gentle, and the rise that new land may keep after one.
const GENTLE_FALL: [f32; 2] = [-0.08, -0.16];
const LEAST_RISE: f32 = 0.02;
/// Between these metres out, a kink or a slight step stops moving shores. It would flood a plain, or dam a river.
const SHORE_SPARED: [f32; 2] = [1.0, 10.0];
/// The share of its depth, or of its height above the sand, by which ground may then move.
const SHORE_ROOM: f32 = 0.5;
/// The metres between which a step becomes too high for that.
const SLIGHT_STEP: [f32; 2] = [3.0, 8.0];
/// Between these metres of depth, a river's bank becomes its bed.
const RIVER: [f32; 2] = [-1.5, 1.0];
/// Within about these metres, the shares of water between which a river becomes open water.
const NARROW: (f32, [f32; 2]) = (35.0, [0.36, 0.48]);
/// Metres above the water at which sand ends.
const BEACH: f32 = 1.1;

/// The slope to go on with. A gentle fall is not carried into land that rises: on a low flat, even a slight ditch would
/// show as a strip of sand along the border.
fn with_no_ditch(kept: f32, own: f32) -> f32 {
    lerp(kept, kept.max(own.min(LEAST_RISE)), smoothstep(GENTLE_FALL[1], GENTLE_FALL[0], kept))
}

/// As much of a `change`, so many metres `out`, as leaves ground at this `height` above the water on its own side of the beach.
#[inline(always)]
fn sparing_the_shore(change: f32, height: f32, out: f32) -> f32 {
    let (depth, above_the_sand) = ((-height).max(0.0), (height - BEACH).max(0.0));
    let room =
        if change > 0.0 { SHORE_ROOM * depth } else { SHORE_ROOM * (depth + above_the_sand) };
    let is_free = f32::from(change > 0.0) * smoothstep(0.0, BEACH, height);
    let spared = lerp(change * room / length(change, room).max(1e-6), change, is_free);
    lerp(change, spared, smoothstep(SHORE_SPARED[0], SHORE_SPARED[1], out))
}

/// Its grids cover the window.
pub(super) struct Stitch<'a> {
    pub(super) kept: &'a KeptGround,
    pub(super) window: Window,
    pub(super) seams: Vec<Seam>,
    /// Metres from the first new sample, or -1 on kept ground.
    pub(super) out: Grid,
    /// What each reach is multiplied by.
    pub(super) stretches: Grid,
    pub(super) water: f32,
    /// The least height.
    pub(super) floor: f32,
}

impl Stitch<'_> {
    /// A field that follows the `gap` at the nearest seams.
    fn spread(&self, gap: impl Fn(&Seam) -> Option<f32>) -> Grid {
        let Window { west, south, width, height } = self.window;
        let mut gaps = grid::from_fn(width, height, |_, _| f32::NAN);
        for seam in &self.seams {
            gaps[[seam.y - south, seam.x - west]] = gap(seam).unwrap_or(f32::NAN);
        }
        let mut field =
            grid::spread(width, height, |x, y| Some(gaps[[y, x]]).filter(|gap| gap.is_finite()));
        // Its squares would show in a hillshade.
        let soft = grid::blur(&field, UNCREASED.0);
        grid::combine_all(&mut field, [&soft, &self.out], |sharp, [soft, out]| {
            lerp(sharp, soft, smoothstep(0.0, UNCREASED.1, out))
        });
        field
    }

    /// Adds `change(height above the water, [gap, metres out, stretch])` to the new land.
    fn add(&self, land: &mut Grid, gaps: &Grid, change: impl Fn(f32, [f32; 3]) -> f32 + Sync) {
        let (&Self { window, water, floor, .. }, mut heights) = (self, self.window.of(land));
        grid::combine_all(
            &mut heights,
            [gaps, &self.out, &self.stretches],
            #[inline(always)]
            |own, facts @ [_, out, _]| {
                let changed = (own + change(own - water, facts)).max(floor);
                if out >= 0.0 { changed } else { own }
            },
        );
        window.put(&heights, land);
    }

    /// The samples that are to be faired, each with its curvature.
    pub(super) fn band(&self, land: &Grid) -> Vec<([usize; 2], f32)> {
        let in_the_band = |((y, x), &out): ((usize, usize), &f32)| {
            let at = [self.window.south + y, self.window.west + x];
            (0.0..FAIRED * self.stretches[[y, x]])
                .contains(&out)
                .then(|| (at, smoothstep(STEPPED[0], STEPPED[1], out) * curvature(land, at)))
        };
        self.out.indexed_iter().filter_map(in_the_band).collect()
    }

    /// Presses the new land's summits down until none is above the `ceiling`.
    pub(super) fn lower_summits(&self, land: &mut Grid, ceiling: f32) {
        let mut heights = self.window.of(land);
        let new =
            grid::from_cells(
                [&heights, &self.out],
                |[height, out]| if out >= 0.0 { height } else { ceiling },
            );
        let excess = grid::extremes(&new).1 - ceiling;
        if excess > 0.0 {
            let knee = (ceiling - 2.0 * excess).max(0.5 * (self.water + ceiling));
            let squeeze = excess / (ceiling + excess - knee);
            grid::combine_all(
                &mut heights,
                [&self.out, &self.stretches],
                |height, [out, stretch]| {
                    let lowered = height
                        - squeeze
                            * (height - knee).max(0.0)
                            * smoothstep(0.0, REACH.0 * stretch, out);
                    if out >= 0.0 { lowered.min(ceiling) } else { height }
                },
            );
            self.window.put(&heights, land);
        }
    }

    pub(super) fn spread_steps(&self, land: &mut Grid, spares_rivers: bool) {
        let steps = self.spread(|seam| Some(seam.height - land[[seam.y, seam.x]]));
        let may_dam = spares_rivers
            && grid::extremes(&steps).1 > SLIGHT_STEP[0]
            && self.seams.iter().any(|seam| seam.height < self.water);
        let before = may_dam.then(|| self.window.of(land));
        self.add(
            land,
            &steps,
            #[inline(always)]
            |height, [step, out, stretch]| {
                let share = (1.0 - out / ((REACH.0 + REACH.1 * step.abs()) * stretch)).max(0.0);
                let change = step * lerp(share * share, smoothstep(0.0, 1.0, share), 0.6);
                let is_slight = smoothstep(SLIGHT_STEP[1], SLIGHT_STEP[0], step.abs());
                lerp(change, sparing_the_shore(change, height, out), is_slight)
            },
        );
        before.iter().for_each(|before| self.reopen_rivers(land, before));
    }

    /// The step from a kept cliff would dam a river below it. Open water gives way, or the cliff would become a wall.
    fn reopen_rivers(&self, land: &mut Grid, before: &Grid) {
        let (water, mut heights) = (self.water, self.window.of(land));
        let wet_shares =
            grid::blur(&grid::map(before, |height| f32::from(height < water)), NARROW.0);
        grid::combine_all(
            &mut heights,
            [before, &wet_shares, &self.out],
            |raised, [before, wet_share, out]| {
                let is_a_river = smoothstep(RIVER[0], RIVER[1], water - before)
                    * smoothstep(NARROW.1[1], NARROW.1[0], wet_share);
                let spared = before + sparing_the_shore(raised - before, before - water, out);
                if raised > before { lerp(raised, spared, is_a_river) } else { raised }
            },
        );
        self.window.put(&heights, land);
    }

    pub(super) fn spread_kinks(&self, land: &mut Grid) {
        let top = grid::extremes(land).1 - self.water;
        let kinks = self.spread(|seam| {
            let (next, slope) = self.kept.beyond(seam, SLOPE_BASE)?;
            let own = (land.get(next)? - land[[seam.y, seam.x]]) / SLOPE_BASE as f32;
            Some((with_no_ditch(slope, own) - own).clamp(-STEEPEST, STEEPEST))
        });
        self.add(
            land,
            &kinks,
            #[inline(always)]
            |height, [kink, out, stretch]| {
                let reach = lerp(
                    SLOPE_REACH[0],
                    SLOPE_REACH[1],
                    smoothstep(SHARP[0], SHARP[1], kink.abs()),
                );
                let share = (1.0 - out / (reach * stretch)).max(0.0);
                let bend = kink * out * share * share * share * (2.0 - share);
                let room = (top - height).max(0.0) + HEADROOM;
                sparing_the_shore(bend * room / length(bend.max(0.0), room), height, out)
            },
        );
    }
}
