//! Making the land near kept ground again, so that its hills, rivers and shores continue the kept ones.

use super::{
    KeptGround, blurred,
    overlap::Overlap,
    quilt::{Quilt, Source},
    target::{OWN_LAND, Target},
    waterline::deepened,
};
use crate::{
    Outline,
    base::{
        Progress,
        grid::{self, Grid},
        math::{lerp, smoothstep},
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
const PATCH: (f32, f32) = (45.0, 0.45);
const LARGEST_PATCH: f32 = 96.0;
/// Pieces come from the kept ground within so many metres of the new land.
const BORROWED_WITHIN: usize = 512;
/// Metres of depth from which two lands may meet as they are, and by which they may then differ.
const DEEP: f32 = 3.0;
/// Metres of blur on a patched sea floor, and the depth from which it has all of that.
const SILT: (f32, f32) = (5.0, 2.0);
/// In reaches: the blur on the difference between the plan and land that is only lifted.
const LIFT_BLUR: f32 = 0.04;

pub(super) struct Regrowth<'a> {
    pub(super) kept: &'a KeptGround,
    pub(super) overlap: &'a Overlap,
    pub(super) canvas: &'a Canvas<'a>,
    /// The preset's own land.
    pub(super) land: &'a Grid,
    pub(super) water: f32,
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
            kept.max(own) < water - DEEP && (kept - own).abs() < DEEP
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
        let mut own =
            canvas.grid(|x, y| overlap.nearest_own(land, x * canvas.cell, y * canvas.cell) - water);
        let table = (shaping.relief.plateau > 0.0).then(|| grid::extremes(&own).1);
        let ceiling = table.or(levels.max_height.map(|top| top - water)).unwrap_or(f32::MAX);
        let Some(mut target) = self.target(canvas, overlap.corner, &own, water, ceiling, reach)
        else {
            return;
        };

        let lowest = grid::extremes(land).0.min(heights::sea_floor(water, heights::SEA_DEPTH));
        let (Window { west, south, .. }, cell) = (overlap.new, canvas.cell as f32);
        let is_new = |x: usize, y: usize| {
            overlap.is_new(x.saturating_mul(canvas.cell), y.saturating_mul(canvas.cell))
        };
        grid::combine(&mut own, &target.deepening, deepened);
        let is_bare = shaping.coast.outline == Outline::None;
        let silt = if is_bare { None } else { target.close_backwaters(canvas, &own, &is_new) };
        let silted = |height, x, y| silt.as_ref().map_or(height, |silt| silt.over(height, x, y));
        for heights in [&mut own, &mut target.ground] {
            grid::update(heights, |x, y, height| silted(height, x as f32, y as f32));
        }
        grid::update(land, |x, y, height| {
            let (x, y, above) =
                ((west + x) as f32 / cell, (south + y) as f32 / cell, height - water);
            let times =
                if above < 0.0 { grid::sample_linear(&target.deepening, x, y) } else { 1.0 };
            water + silted(deepened(above, times), x, y)
        });

        let regrowth = Regrowth { kept: self, overlap, canvas, land, water };
        let whole = if is_bare {
            regrowth.joined_fractal(&target, &own, reach)
        } else if target.is_open_sea(&own) {
            regrowth.lifted_at_sea(&target, &own, reach)
        } else {
            let beds = target.lead_rivers_on(canvas, &own, is_new);
            let radius = (PATCH.0 * libm::powf(scale.max(1.0), PATCH.1)).min(LARGEST_PATCH);
            let mut draft = regrowth.draft(&target, &own, &beds);
            if let Some(table) = table {
                // A piece that is lifted above the tableland would stand on it as a hump.
                let table = table.max(target.kept_top);
                grid::update(&mut draft.bounds[1], |_, _, highest| highest.min(table));
            }
            let quilt = Quilt::new(draft, regrowth.sources(window), radius);
            let mut whole = quilt.fill(shaping.seed, progress);
            regrowth.smooth_the_floor(&mut whole, &target);
            regrowth.match_roughness(&mut whole, &target, table.is_some());
            // A pass would blur a tableland's steps.
            if table.is_none() {
                regrowth.open_passes(&mut whole, &target, &own);
            }
            whole
        };
        grid::update(land, |x, y, _| (water + whole[[south + y, west + x]]).max(lowest));
        progress(1.0);
    }
}

/// What these give covers the overlap, and is in metres above the water.
impl Regrowth<'_> {
    pub(super) fn fine(&self, values: &Grid) -> Grid {
        grid::at_cell_size(values, self.canvas.cell, 1).into_owned()
    }

    /// The preset's own land with all its detail, raised by the `lifts` on the canvas.
    pub(super) fn lifted(&self, lifts: &Grid, reach: f32) -> Grid {
        let mut whole = self.fine(&self.canvas.blur(lifts, LIFT_BLUR * reach));
        grid::update(&mut whole, |x, y, lift| {
            self.overlap.nearest_own(self.land, x, y) - self.water + lift
        });
        whole
    }

    /// The same, bent to a target that has only sea near the border.
    fn lifted_at_sea(&self, Target { ground, share, .. }: &Target, own: &Grid, reach: f32) -> Grid {
        let lifts = grid::from_cells([ground, own, share], |[ground, own, share]| {
            (ground - own) * smoothstep(0.0, OWN_LAND[1], share)
        });
        self.lifted(&lifts, reach)
    }

    /// Smooths the edges of patches away under water, where they would show as lines.
    fn smooth_the_floor(&self, whole: &mut Grid, Target { ground, share, .. }: &Target) {
        let is_deep = |height| smoothstep(0.0, -SILT.1, height);
        let silt = grid::from_cells([ground, share], |[ground, share]| {
            is_deep(ground) * smoothstep(0.0, OWN_LAND[0], share)
        });
        if grid::extremes(&silt).1 > 0.0 {
            // A step at the border is left whole for the stitch. Half of one would become a trench.
            let is_new = grid::from_fn(whole.ncols(), whole.nrows(), |x, y| {
                f32::from(self.overlap.kept_at(self.kept, x, y).is_none())
            });
            let smooth = blurred(whole, &is_new, SILT.0);
            grid::combine_all(whole, [&smooth, &self.fine(&silt)], |height, [smooth, silt]| {
                lerp(height, smooth, silt.clamp(0.0, 1.0) * is_deep(height.max(smooth)))
            });
        }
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
