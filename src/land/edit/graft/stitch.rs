//! Making new land leave kept ground at its height and its slope.

use super::{KeptGround, STEPS, cells_out, fairing::fair, flats::Flats, spreading::Stitch};
use crate::{
    base::{
        grid::{self, Grid, NEIGHBOURS},
        math::smoothstep,
    },
    engine::Perlin,
    land::{
        geometry::footprint::{Footprint, Window},
        settings::Levels,
    },
};

/// How much each reach varies, and over what wavelength in metres. An even one would draw a line along the border.
const UNEVEN: (f32, f32) = (1.1, 60.0);
/// Between these metres of depth, the faired band loses its forms.
const SUNK: [f32; 2] = [2.5, 4.5];
/// The steepest slope that is carried on.
pub(super) const STEEPEST: f32 = 1.5;
/// The share of the last step on kept ground that the first step onto new land takes.
const CARRIED: f32 = 0.95;

/// Where the new land comes from.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::land) enum Origin {
    Grown,
    /// Painted water may lie right under kept hills. It gives way to them, though it is as narrow as a river.
    Painted,
    /// The owner's own ground, which is not levelled beside a kept flat either.
    File,
}

/// A new sample beside kept ground.
pub(super) struct Seam {
    pub(super) x: usize,
    pub(super) y: usize,
    pub(super) height: f32,
    /// The step away from the kept ground, and the rise that it should have. A corner has none.
    onward: Option<((isize, isize), f32)>,
}

/// The gentler of two steps in a row. A kink at the very border is no slope to follow.
fn steady(last: f32, before: f32) -> f32 {
    let slope = if last.abs() < before.abs() { last } else { before };
    if last * before > 0.0 { slope.clamp(-STEEPEST, STEEPEST) } else { 0.0 }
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
    pub(super) fn beyond(&self, seam: &Seam, steps: isize) -> Option<([usize; 2], f32)> {
        let ((east, north), slope) = seam.onward?;
        let (x, y) = (seam.x as isize + steps * east, seam.y as isize + steps * north);
        self.at(x, y).is_none().then_some(([y as usize, x as usize], slope))
    }

    /// Puts the kept heights back, and bends the new land in the `window` to meet them.
    pub(in crate::land) fn stitch(
        &self,
        land: &mut Grid,
        window: Window,
        footprint: &Footprint,
        Levels { water, max_height, .. }: Levels,
        seed: u64,
        origin: Origin,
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
        if origin != Origin::File
            && let Some(flats) = Flats::of(on_flats, (width, height), water, seed)
        {
            flats.carry_on(land, window, &out);
        }
        let mut stretches = Perlin::new(seed, "stitch reach", UNEVEN.1, 2, 0.5).grid(width, height);
        grid::update(&mut stretches, |_, _, noise| 1.0 + UNEVEN.0 * noise.clamp(-0.5, 0.5));
        let stitch = Stitch { kept: self, window, seams, out, stretches, water, floor };
        // The band is to keep the forms that it has now.
        let mut band = stitch.band(land);
        stitch.spread_steps(land, origin == Origin::Grown);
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
        if origin != Origin::File {
            for border in self.borders(window, footprint) {
                stitch.carry_rills_on(land, &border, ceiling, seed);
            }
        }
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
