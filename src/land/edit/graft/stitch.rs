//! Making new land leave kept ground at its height and its slope.

use super::{
    KeptGround, STEPS, cells_out,
    fairing::{curvature, fair},
    flats::Flats,
};
use crate::{
    base::{
        grid::{self, Grid, NEIGHBOURS},
        math::{length, lerp, smoothstep},
    },
    engine::Perlin,
    land::{
        geometry::footprint::{Footprint, Window},
        settings::Levels,
    },
};

/// A step is spread over the first of these metres, and the second more for each metre of its height.
const REACH: (f32, f32) = (22.0, 5.0);
/// How much that reach varies, and over what wavelength in metres. An even one would draw a line along the border.
const UNEVEN: (f32, f32) = (1.1, 60.0);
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
/// Between these metres of depth, it loses its forms.
const SUNK: [f32; 2] = [2.5, 4.5];
/// Metres of blur on what is spread, and those from the border at which it has all of that.
const UNCREASED: (f32, f32) = (4.0, 12.0);
/// The new land's own slope is measured over so many metres.
const SLOPE_BASE: isize = 4;
/// The steepest slope that is carried on.
const STEEPEST: f32 = 1.5;
/// The slopes between which a fall stops being gentle, and the rise that new land may keep after one.
const GENTLE_FALL: [f32; 2] = [-0.08, -0.16];
const LEAST_RISE: f32 = 0.02;
/// The share of the last step on kept ground that the first step onto new land takes.
const CARRIED: f32 = 0.95;
/// Between these metres out, a kink or a slight step stops moving shores. It would flood a plain, or dam a river.
const SHORE_SPARED: [f32; 2] = [1.0, 10.0];
/// The share of its depth, or of its height above the sand, by which ground may then move.
const SHORE_ROOM: f32 = 0.5;
/// The metres between which a step becomes too high for that.
const SLIGHT_STEP: [f32; 2] = [3.0, 8.0];
/// Between these metres of depth, water comes to be spared by a high step too. A kept cliff would dam a river below it.
const RIVER: [f32; 2] = [-1.5, 1.0];
/// Metres above the water at which sand ends.
const BEACH: f32 = 1.1;

/// A new sample beside kept ground.
struct Seam {
    x: usize,
    y: usize,
    height: f32,
    /// The step away from the kept ground, and the rise that it should have. A corner has none.
    onward: Option<((isize, isize), f32)>,
}

/// The gentler of two steps in a row. A kink at the very border is no slope to follow.
fn steady(last: f32, before: f32) -> f32 {
    let slope = if last.abs() < before.abs() { last } else { before };
    if last * before > 0.0 { slope.clamp(-STEEPEST, STEEPEST) } else { 0.0 }
}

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

impl KeptGround {
    fn seam_at(&self, x: usize, y: usize) -> Option<Seam> {
        let back = |(east, north): (isize, isize), steps: isize| {
            self.at(x as isize - steps * east, y as isize - steps * north)
        };
        let from = |way| {
            let edge = back(way, 1)?;
            let inside = back(way, 2).unwrap_or(edge);
            let slope = steady(edge - inside, inside - back(way, 3).unwrap_or(inside));
            Some((way, edge + CARRIED * slope, slope))
        };
        let mut found: Vec<_> = STEPS.into_iter().filter_map(from).collect();
        let onward = match found[..] {
            [(way, _, slope)] => Some((way, slope)),
            _ => None,
        };
        if found.is_empty() {
            found.extend(NEIGHBOURS.into_iter().filter_map(from));
        }
        let height = found.iter().map(|(_, height, _)| height).sum::<f32>() / found.len() as f32;
        (!found.is_empty()).then_some(Seam { x, y, height, onward })
    }

    /// The sample so many `steps` on from a seam, if that is new, and the slope that the seam should have.
    fn beyond(&self, seam: &Seam, steps: isize) -> Option<([usize; 2], f32)> {
        let ((east, north), slope) = seam.onward?;
        let (x, y) = (seam.x as isize + steps * east, seam.y as isize + steps * north);
        self.at(x, y).is_none().then_some(([y as usize, x as usize], slope))
    }

    /// Puts the kept heights back, and bends the new land in the `window` to meet them. Land that `is_a_file` is
    /// the owner's own, and is not levelled beside a kept flat.
    pub(in crate::land) fn stitch(
        &self,
        land: &mut Grid,
        window: Window,
        footprint: &Footprint,
        Levels { water, max_height, .. }: Levels,
        seed: u64,
        is_a_file: bool,
    ) {
        self.put_back(land);
        let (Window { west, south, width, height }, floor) =
            (window, grid::extremes(land).0.min(0.0));
        let is_kept = |x: usize, y: usize| self.0[[south + y, west + x]].is_finite();
        let out = grid::map(&cells_out(width, height, is_kept), |metres| metres - 1.0);
        // A gap between regions has no ground to meet.
        let is_near = |((y, x), out): &((usize, usize), &f32)| {
            (0.0..2.0).contains(*out) && footprint.covers((west + x) as isize, (south + y) as isize)
        };
        let near = out.indexed_iter().filter(is_near);
        let seams: Vec<Seam> =
            near.filter_map(|((y, x), _)| self.seam_at(west + x, south + y)).collect();
        if seams.is_empty() {
            return;
        }
        let on_flats = seams.iter().filter_map(|seam| {
            let (_, slope) = seam.onward?;
            Some(([seam.x - west, seam.y - south], seam.height - CARRIED * slope, slope))
        });
        if !is_a_file && let Some(flats) = Flats::of(on_flats, (width, height), water, seed) {
            flats.carry_on(land, window, &out);
        }
        let mut stretches = Perlin::new(seed, "stitch reach", UNEVEN.1, 2, 0.5).grid(width, height);
        grid::update(&mut stretches, |_, _, noise| 1.0 + UNEVEN.0 * noise.clamp(-0.5, 0.5));
        let stitch = Stitch { kept: self, window, seams, out, stretches, water, floor };
        // The band is to keep the forms that it has now.
        let mut band = stitch.band(land);
        stitch.spread_steps(land, !is_a_file);
        stitch.spread_kinks(land);
        // A bank that the step has taken down with it would be a pit in the sea floor.
        for (at, curvature) in &mut band {
            *curvature *= smoothstep(SUNK[1], SUNK[0], water - land[*at]);
        }
        // Kept ground that is higher than the owner asked for must still be met.
        let highest_seam = stitch.seams.iter().fold(floor, |top, seam| top.max(seam.height));
        let ceiling = max_height.map_or(f32::MAX, |top| top.max(highest_seam));
        if max_height.is_some() {
            stitch.lower_summits(land, ceiling);
        }
        fair(land, &band);
        band.iter().for_each(|(at, _)| land[*at] = land[*at].min(ceiling).max(floor));
        for seam in &stitch.seams {
            let (own, next) =
                (land[[seam.y, seam.x]], self.beyond(seam, 1).and_then(|(next, _)| land.get(next)));
            let eased = seam
                .onward
                .zip(next)
                .map(|((way, _), &next)| self.with_no_step(seam, way, own, next));
            land[[seam.y, seam.x]] = eased.unwrap_or(seam.height).max(floor);
        }
    }

    /// The height nearest to its `own` at which the step onto the seam is no larger than the one before or after it.
    fn with_no_step(&self, seam: &Seam, (east, north): (isize, isize), own: f32, next: f32) -> f32 {
        let back = |steps| self.at(seam.x as isize - steps * east, seam.y as isize - steps * north);
        let edge = back(1).unwrap_or(own);
        let before = back(2).map_or(0.0, |inside| (edge - inside).abs());
        let (step, half) = (own - edge, 0.5 * (next - edge));
        let allowed =
            [step.clamp(-before, before), if half < 0.0 { step.max(half) } else { step.min(half) }];
        edge + if (allowed[0] - step).abs() < (allowed[1] - step).abs() {
            allowed[0]
        } else {
            allowed[1]
        }
    }
}

/// Its grids cover the window.
struct Stitch<'a> {
    kept: &'a KeptGround,
    window: Window,
    seams: Vec<Seam>,
    /// Metres from the first new sample, or -1 on kept ground.
    out: Grid,
    /// What each reach is multiplied by.
    stretches: Grid,
    water: f32,
    /// The least height.
    floor: f32,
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
    fn band(&self, land: &Grid) -> Vec<([usize; 2], f32)> {
        let in_the_band = |((y, x), &out): ((usize, usize), &f32)| {
            let at = [self.window.south + y, self.window.west + x];
            (0.0..FAIRED * self.stretches[[y, x]])
                .contains(&out)
                .then(|| (at, smoothstep(STEPPED[0], STEPPED[1], out) * curvature(land, at)))
        };
        self.out.indexed_iter().filter_map(in_the_band).collect()
    }

    /// Presses the new land's summits down until none is above the `ceiling`.
    fn lower_summits(&self, land: &mut Grid, ceiling: f32) {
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

    fn spread_steps(&self, land: &mut Grid, spares_rivers: bool) {
        let steps = self.spread(|seam| Some(seam.height - land[[seam.y, seam.x]]));
        self.add(
            land,
            &steps,
            #[inline(always)]
            |height, [step, out, stretch]| {
                let share = (1.0 - out / ((REACH.0 + REACH.1 * step.abs()) * stretch)).max(0.0);
                let change = step * lerp(share * share, smoothstep(0.0, 1.0, share), 0.6);
                let is_slight = smoothstep(SLIGHT_STEP[1], SLIGHT_STEP[0], step.abs());
                let is_a_river = smoothstep(RIVER[0], RIVER[1], -height)
                    * f32::from(spares_rivers && step > 0.0);
                lerp(change, sparing_the_shore(change, height, out), is_slight.max(is_a_river))
            },
        );
    }

    fn spread_kinks(&self, land: &mut Grid) {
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
