//! Growing the land near kept ground again, so that it has rivers and shores that continue the kept ones.

use ndarray::Array2;

use super::{KeptGround, quilt::quilt, target::Target};
use crate::{
    Outline, Side,
    base::{
        Progress,
        grid::{self, Grid},
        math::{lerp, smoothstep},
    },
    land::{
        edit::paint::style_of,
        finish::{features::on_canvas, heights},
        geometry::{
            canvas::Canvas,
            footprint::{Footprint, Window},
        },
        settings::{Levels, Shaping},
        v2::{self, Painted},
    },
    opensim::REGION_UNIT,
    recipe::Generator,
};

/// Metres over which kept ground gives way to new on a 256 m region, and that reach's growth with the land.
const REACH: (f32, f32) = (95.0, 0.55);
const LEAST_REACH: f32 = 36.0;
/// The most of the new land's narrower side that this takes.
const MOST_OF_A_SIDE: f32 = 0.5;

/// Metres above the water up to which ground is left as it grew.
const LOWLAND: f32 = 3.4;
/// In the canvas's cells.
const SHORE_BLUR: f32 = 0.6;
/// The kept ground's share from which the land is wholly grown again.
const WHOLLY_REGROWN: f32 = 0.6;
/// How many times as high the rock is raised for the rivers to cut: for landforms, and for the older presets, whose
/// valleys are deeper.
const RAISED: [f32; 2] = [1.3, 1.4];
/// In reaches: the blur over which worn hills get their height back, at the border and away from it.
const RESTORED_OVER: [f32; 2] = [0.12, 0.25];

/// In reaches from the border: where the land stops being just the carried one, and where it stops taking on the kept
/// ground's texture. Each has its beginning and its end.
const AS_CARRIED: [f32; 2] = [0.0, 0.4];
const QUILTED: [f32; 2] = [0.7, 1.3];
/// The power by which ribs and gullies grow with the land.
const FORM_GROWTH: f32 = 0.2;

impl KeptGround {
    /// A rectangle over the `window` and over some of the kept ground beside it, so that rivers cross the border. With
    /// it comes its corner.
    fn overlapping(&self, window: Window) -> (Footprint, [isize; 2]) {
        let is_bordered = |side| self.beside(window, side).iter().any(Option::is_some);
        let along = |start: usize, length: usize, sides: [Side; 2]| {
            let (squares, unit) = (length / REGION_UNIT, REGION_UNIT as isize);
            match sides.map(is_bordered) {
                [false, false] => (squares, start as isize),
                [true, true] => (squares + 1, start as isize - unit / 2),
                // A canvas's own rim is raised, so some margin is left on the other side too.
                [true, false] => (squares + 1, start as isize - unit * 3 / 4),
                [false, true] => (squares + 1, start as isize - unit / 4),
            }
        };
        let (columns, west) = along(window.west, window.width, [Side::West, Side::East]);
        let (rows, south) = along(window.south, window.height, [Side::South, Side::North]);
        (Footprint(Array2::from_elem((rows, columns), true)), [west, south])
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
        let (mut style, water) = (style_of(shaping, false), levels.water);
        (style.erosion.streams, style.terraces) = (0.0, shaping.terraces);
        let ((footprint, corner), narrower) =
            (self.overlapping(window), window.width.min(window.height));
        let canvas = Canvas::part_of(&footprint, &style.engine, style.seed, breadth.max(narrower));
        let kept = breadth.max(self.breadth()) as f32 / REGION_UNIT as f32;
        let reach = (REACH.0 * libm::powf(kept, REACH.1))
            .clamp(LEAST_REACH, MOST_OF_A_SIDE * narrower as f32);
        let [east, north] = [window.west as isize - corner[0], window.south as isize - corner[1]]
            .map(|metres| metres as usize);
        let own = canvas.grid(|x, y| {
            let inside = |node: usize, margin: usize, length: usize| {
                (node * canvas.cell).saturating_sub(margin).min(length - 1)
            };
            land[[inside(y, north, window.height), inside(x, east, window.width)]] - water
        });
        let Some(mut target) = self.target(&canvas, corner, &own, water, reach) else { return };
        let fine = |values: &Grid| grid::at_cell_size(values, canvas.cell, 1).into_owned();
        let lowest = grid::extremes(land).0.min(heights::sea_floor(water, heights::SEA_DEPTH));
        let Target { ground, share, out } = &target;
        let is_dry = |at| out[at] > 0.0 && share[at] > 1e-3 && ground[at].max(own[at]) > 0.0;
        // The bare fractal has no rivers, and open sea needs none. They keep their own detail.
        if shaping.coast.outline == Outline::None
            || !ndarray::indices(share.dim()).into_iter().any(is_dry)
        {
            let lift = canvas
                .grid(|x, y| (ground[[y, x]] - own[[y, x]]) * smoothstep(0.0, 0.3, share[[y, x]]));
            let lift = fine(&canvas.blur(&lift, 0.04 * reach));
            return grid::update(land, |x, y, height| {
                (height + lift[[north + y, east + x]]).max(lowest)
            });
        }
        let is_inside = |node: usize, margin: usize, length: usize| {
            (margin..=margin + length).contains(&node.saturating_mul(canvas.cell))
        };
        target.lead_rivers_on(&canvas, |x, y| {
            is_inside(x, east, window.width) && is_inside(y, north, window.height)
        });
        let raised = match shaping.coast.outline.generator() {
            _ if shaping.relief.plateau > 0.0 => 1.0,
            Generator::V2(_) => RAISED[0],
            Generator::Engine | Generator::V1(_) => RAISED[1],
        };
        let painted = Painted::new(
            &canvas,
            style.coast.ruggedness,
            target.rock(&canvas, raised, reach),
            &[],
            1.0,
        );
        let mut grown = v2::evolve_painted(&canvas, &style, painted, 1, progress);
        // A painted shore follows the canvas's nodes in steps, and a kept one does not.
        let soft = grid::blur(&grown, SHORE_BLUR * canvas.cell as f32);
        grid::combine(&mut grown, &soft, |grown, soft| {
            lerp(grown, soft, smoothstep(LOWLAND, 0.5 * LOWLAND, soft.abs()))
        });
        drop(soft);
        let [gains, lifts] = target
            .restoring(&canvas, &on_canvas(&canvas, &grown, 1), reach)
            .map(|values| fine(&values));
        let weights =
            fine(&grid::map(&target.share, |share| smoothstep(0.0, WHOLLY_REGROWN, share)));
        let coarse = |values: &Grid, x: usize, y: usize| {
            grid::sample_linear(
                values,
                x as f32 / canvas.cell as f32,
                y as f32 / canvas.cell as f32,
            )
        };
        let (carried, uneven) =
            (fine(&canvas.blur(&target.ground, 4.0)), canvas.noise("graft quilt", 0.8 * reach, 2));
        let within = |[from, to]: [f32; 2]| {
            canvas.grid(|x, y| {
                smoothstep(
                    to * reach,
                    from * reach,
                    target.out[[y, x]] / (1.0 + 1.5 * uneven[[y, x]]).max(0.4),
                )
            })
        };
        let (as_carried, quilted) = (within(AS_CARRIED), within(QUILTED));
        let kept_at = |x: usize, y: usize| self.at(corner[0] + x as isize, corner[1] + y as isize);
        let mut whole = grown;
        grid::update(&mut whole, |x, y, grown| {
            let (at, own) = ([y, x], land.get([y.wrapping_sub(north), x.wrapping_sub(east)]));
            let new = lerp(
                scaled(grown, gains[at]) + lifts[at],
                carried[at],
                off_the_shore(carried[at]) * coarse(&as_carried, x, y),
            );
            let new = own.map_or(new, |own| lerp(own - water, new, weights[at].clamp(0.0, 1.0)));
            kept_at(x, y).map_or(new, |kept| kept - water)
        });
        drop((gains, lifts, carried, weights));
        let (out, share) = (|x, y| coarse(&target.out, x, y), |x, y| coarse(&quilted, x, y));
        quilt(
            &mut whole,
            |x, y| kept_at(x, y).is_some(),
            out,
            share,
            libm::powf(kept.max(1.0), FORM_GROWTH),
            style.seed,
        );
        grid::update(land, |x, y, _| (water + whole[[north + y, east + x]]).max(lowest));
    }
}

impl Target {
    /// What the rivers are to cut: smooth, and higher by this `factor`. Where kept ground lies low along the canvas's
    /// rim there is water, so that rivers can leave that way.
    fn rock(&self, canvas: &Canvas, factor: f32, reach: f32) -> Grid {
        let [smooth, around] = [0.05, 0.4].map(|share| canvas.blur(&self.ground, share * reach));
        canvas.grid(|x, y| {
            let (at, own) = ([y, x], self.ground[[y, x]]);
            let is_an_exit =
                self.out[at] == 0.0 && canvas.room[at] < 12.0 && smooth[at] < 0.8 * around[at];
            if is_an_exit {
                -1.0
            } else {
                lerp(own, factor * smooth[at].max(0.5 * own), smoothstep(3.0, 9.0, own))
            }
        })
    }

    /// By how much the hills that were `grown` must be scaled to be as high as they should, and the metres that all
    /// must then still be lifted near the border. Rivers cannot always climb to the height of the kept ground.
    fn restoring(&self, canvas: &Canvas, grown: &Grid, reach: f32) -> [Grid; 2] {
        let hills = [&self.ground, grown]
            .map(|heights| grid::map(heights, |height| (height - LOWLAND).max(0.0) + 1.0));
        let [close, broad] = RESTORED_OVER.map(|share| {
            let [mut wanted, grown] = [0, 1].map(|which| canvas.blur(&hills[which], share * reach));
            grid::combine(&mut wanted, &grown, |wanted, grown| (wanted / grown).clamp(0.3, 1.2));
            wanted
        });
        let gains = canvas.grid(|x, y| {
            lerp(close[[y, x]], broad[[y, x]], smoothstep(0.0, 0.5 * reach, self.out[[y, x]]))
        });
        let gaps = canvas.grid(|x, y| self.ground[[y, x]] - scaled(grown[[y, x]], gains[[y, x]]));
        let mut lifts = canvas.blur(&gaps, RESTORED_OVER[0] * reach);
        grid::update(&mut lifts, |x, y, lift| {
            lift * off_the_shore(self.ground[[y, x]])
                * smoothstep(1.4 * reach, 0.3 * reach, self.out[[y, x]])
        });
        [gains, lifts]
    }
}

fn scaled(height: f32, gain: f32) -> f32 {
    height + (height - LOWLAND).max(0.0) * (gain - 1.0)
}

/// From 0 at the water's edge, where the land that was grown has the better shape, to 1 on dry land and in deep water.
fn off_the_shore(height: f32) -> f32 {
    smoothstep(0.2, 1.1, height.max(-0.25 * height))
}
