//! Making the land near kept ground again, so that its hills, rivers and shores continue the kept ones.

use super::{
    KeptGround,
    overlap::Overlap,
    quilt::{Draft, Quilt, Source},
    target::Target,
};
use crate::{
    Outline,
    base::{
        Progress,
        grid::{self, Grid},
        math::{lerp, smoothstep, soft_min},
    },
    land::{
        finish::heights,
        geometry::{canvas::Canvas, footprint::Window},
        settings::{Levels, Shaping},
    },
    opensim::REGION_UNIT,
};

/// Metres over which kept ground gives way to new on a 256 m region, and that reach's growth with the land.
const REACH: (f32, f32) = (95.0, 0.55);
const LEAST_REACH: f32 = 36.0;
/// The most of the new land's narrower side that this takes.
const MOST_OF_A_SIDE: f32 = 0.5;
/// A patch's radius in metres on a 256 m region, and its growth with the land. The largest still fits in one region.
const PATCH: (f32, f32) = (35.0, 0.45);
const LARGEST_PATCH: f32 = 96.0;
/// Pieces come from the kept ground within so many metres of the new land.
const BORROWED_WITHIN: usize = 512;
/// The kept ground's shares between which the preset's own land ends.
const OWN_LAND: [f32; 2] = [0.25, 0.3];
/// That land is raised towards the plan: the blur in metres on both, the metres that are added to both so that low ground
/// stays as it is, and the most times as high that it gets. Small land has low hills, and would leave the kept ones a wall.
const RAISED: (f32, f32, f32) = (25.0, 3.0, 1.7);
/// The share from which planned water is no longer mixed with that land.
const ALL_PLANNED: f32 = 0.9;
/// The preset's own water stays where the target has it too, if it is a channel: land lies within about the first of
/// these metres, and it is as deep as the second.
const CHANNEL: (f32, f32) = (25.0, 0.8);
/// So does deep water that the target has in place of that land: the blur on its floor, and the depths over which it comes
/// to count. With no piece of open water to lay, patches would bring a shore up to the border.
const OFFING: (f32, [f32; 2]) = (10.0, [3.0, 7.0]);
/// Metres above finished water from which a patch may wholly cover its bank.
const BANK: f32 = 2.5;
/// A share from 0 to 1 is off by less than this after it is enlarged.
const RINGING: f32 = 0.1;
/// In reaches: the blur on the difference between the plan and land that is only lifted.
const LIFT_BLUR: f32 = 0.04;

struct Regrowth<'a> {
    kept: &'a KeptGround,
    overlap: &'a Overlap,
    canvas: &'a Canvas<'a>,
    /// The preset's own land.
    land: &'a Grid,
    water: f32,
}

impl KeptGround {
    /// Whether both lands have about the same deep water all along the border. Islands then need no change.
    fn is_met_at_sea(&self, overlap: &Overlap, window: Window, land: &Grid, water: f32) -> bool {
        let around = window.widened(1, (self.0.ncols(), self.0.nrows()));
        let on_the_overlap = |x: isize, y: isize| {
            ((x - overlap.corner[0]).max(0) as usize, (y - overlap.corner[1]).max(0) as usize)
        };
        let is_new = |x, y| {
            let (x, y) = on_the_overlap(x, y);
            overlap.own_at(land, x, y).is_some()
        };
        self.rim(around, is_new).into_iter().all(|([y, x], kept)| {
            let (x, y) = on_the_overlap(x as isize, y as isize);
            let own = overlap.nearest_own(land, x, y);
            kept.max(own) < water - OFFING.1[0] && (kept - own).abs() < OFFING.1[0]
        })
    }

    /// The new `land` lies in that `window` of the kept ground, which belongs to an estate of this `breadth`.
    pub(in crate::land) fn regrow(
        &self,
        (shaping, levels): (&Shaping, Levels),
        window: Window,
        breadth: usize,
        land: &mut Grid,
        progress: Progress,
    ) {
        let (overlap, water) = (&Overlap::around(window, self), levels.water);
        if self.is_met_at_sea(overlap, window, land, water) {
            return progress(1.0);
        }
        let narrower = window.width.min(window.height);
        let canvas = &Canvas::part_of(
            &overlap.footprint,
            &shaping.engine,
            shaping.seed,
            breadth.max(narrower),
        );
        let scale = breadth.max(self.breadth()) as f32 / REGION_UNIT as f32;
        let reach = (REACH.0 * libm::powf(scale, REACH.1))
            .clamp(LEAST_REACH, MOST_OF_A_SIDE * narrower as f32);
        let own =
            canvas.grid(|x, y| overlap.nearest_own(land, x * canvas.cell, y * canvas.cell) - water);
        let Some(mut target) = self.target(canvas, overlap.corner, &own, water, reach) else {
            return;
        };

        let regrowth = Regrowth { kept: self, overlap, canvas, land, water };
        // The bare fractal has no forms to copy, and neither has open sea.
        let whole = if shaping.coast.outline == Outline::None || target.is_open_sea(&own) {
            regrowth.lifted(&target, &own, reach)
        } else {
            let beds = target.lead_rivers_on(canvas, |x, y| {
                overlap.is_new(x.saturating_mul(canvas.cell), y.saturating_mul(canvas.cell))
            });
            let radius = (PATCH.0 * libm::powf(scale.max(1.0), PATCH.1)).min(LARGEST_PATCH);
            let draft = regrowth.draft(&target, &own, &beds);
            Quilt::new(draft, regrowth.sources(window), radius).fill(shaping.seed, progress)
        };
        let lowest = grid::extremes(land).0.min(heights::sea_floor(water, heights::SEA_DEPTH));
        let Window { west, south, .. } = overlap.new;
        grid::update(land, |x, y, _| (water + whole[[south + y, west + x]]).max(lowest));
        progress(1.0);
    }
}

/// What these give covers the overlap, and is in metres above the water.
impl Regrowth<'_> {
    fn fine(&self, values: &Grid) -> Grid {
        grid::at_cell_size(values, self.canvas.cell, 1).into_owned()
    }

    /// The `own` land with all its detail, bent to the target.
    fn lifted(&self, Target { ground, share, .. }: &Target, own: &Grid, reach: f32) -> Grid {
        let lifts = self.canvas.grid(|x, y| {
            (ground[[y, x]] - own[[y, x]]) * smoothstep(0.0, OWN_LAND[1], share[[y, x]])
        });
        let mut whole = self.fine(&self.canvas.blur(&lifts, LIFT_BLUR * reach));
        grid::update(&mut whole, |x, y, lift| {
            self.overlap.nearest_own(self.land, x, y) - self.water + lift
        });
        whole
    }

    /// From 0 to 1 on the canvas: how far the new land is good as it is, with no patch.
    fn finished(&self, Target { ground, share, .. }: &Target, own: &Grid, beds: &Grid) -> Grid {
        let (around, floor) =
            (self.canvas.blur(own, CHANNEL.0), self.canvas.blur(ground, OFFING.0));
        self.canvas.grid(|x, y| {
            let at = [y, x];
            let is_a_channel = smoothstep(0.0, -CHANNEL.1, own[at].max(ground[at]))
                * smoothstep(-CHANNEL.1, 0.0, around[at]);
            let is_offing = smoothstep(OFFING.1[0], OFFING.1[1], -floor[at])
                * smoothstep(-OFFING.1[0], 0.0, own[at])
                * smoothstep(ALL_PLANNED - RINGING, ALL_PLANNED, share[at]);
            smoothstep(OWN_LAND[1], OWN_LAND[0], share[at])
                .max(beds[at])
                .max(is_a_channel)
                .max(is_offing)
        })
    }

    /// On the canvas: what the heights of the dry `own` land are multiplied by.
    fn gains(&self, Target { ground, share, .. }: &Target, own: &Grid) -> Grid {
        let [wanted, found] = [ground, own].map(|heights| {
            self.canvas.blur(&grid::map(heights, |height| height.max(0.0) + RAISED.1), RAISED.0)
        });
        self.canvas.grid(|x, y| {
            let gain = soft_min(wanted[[y, x]] / found[[y, x]], RAISED.2, 0.2).max(1.0);
            lerp(1.0, gain, smoothstep(0.0, 0.5 * OWN_LAND[0], share[[y, x]]))
        })
    }

    /// The kept ground, the `beds` of its rivers and the far land, with the target in the gap between them.
    fn draft(&self, target: &Target, own: &Grid, beds: &Grid) -> Draft {
        let &Self { kept, overlap, land, water, .. } = self;
        let finished = self.finished(target, own, beds);
        let [mut heights, mut known, share, mut firm, out, gains] =
            [&target.ground, &finished, &target.share, beds, &target.out, &self.gains(target, own)]
                .map(|values| self.fine(values));
        let settled = |share| smoothstep(RINGING, 1.0 - RINGING, share);
        let grounds = |x, y| (overlap.kept_at(kept, x, y), overlap.own_at(land, x, y));
        grid::update(&mut known, |x, y, known| match grounds(x, y) {
            (Some(_), _) => 1.0,
            (None, Some(_)) => settled(known),
            (None, None) => f32::NAN,
        });
        grid::update(&mut heights, |x, y, planned| match grounds(x, y) {
            (Some(kept), _) => kept - water,
            (None, Some(own)) if known[[y, x]] > 0.0 => {
                let own = own - water;
                let raised = own * lerp(1.0, gains[[y, x]], smoothstep(0.0, RAISED.1, own));
                lerp(raised, planned, smoothstep(OWN_LAND[1], ALL_PLANNED, share[[y, x]]))
            }
            _ => planned,
        });
        // A patch over finished water could dam a river.
        grid::update(&mut firm, |x, y, bed| match grounds(x, y) {
            (None, Some(_)) => {
                known[[y, x]] * smoothstep(BANK, 0.0, heights[[y, x]]).max(settled(bed))
            }
            (Some(_), _) => 1.0,
            (None, None) => 0.0,
        });
        Draft { heights, known, firm, out }
    }

    fn sources(&self, window: Window) -> [Source; 2] {
        let (kept, Overlap { corner, new, .. }) = (&self.kept.0, self.overlap);
        let near = window.widened(BORROWED_WITHIN, (kept.ncols(), kept.nrows()));
        [
            Source {
                heights: grid::map(&near.of(kept), |height| height - self.water),
                corner: [near.west as f32 - corner[0] as f32, near.south as f32 - corner[1] as f32],
            },
            Source {
                heights: grid::map(self.land, |height| height - self.water),
                corner: [new.west as f32, new.south as f32],
            },
        ]
    }
}
