//! Giving new land the kept ground's own ribs and gullies, patch by patch. Any other texture would draw the border.
//!
//! Both lands are split into broad forms and detail. Each patch of new land takes the detail of that piece of kept ground
//! which best continues what lies beside it, and which has broad forms like its own.

use crate::base::{
    grid::{self, Grid},
    math::{length, lerp, smoothstep},
    random::Dice,
};

/// In metres on a 256 m region: the blur that leaves the broad forms, and a patch's radius.
const BROAD: f32 = 10.0;
const RADIUS: f32 = 24.0;
/// As shares of that radius: the space between two patches, and the width of a patch's soft edge.
const SPACING: f32 = 0.8;
const FEATHER: f32 = 0.3;
/// A patch is compared at so many points from its middle to its edge.
const PROBES: isize = 5;
/// Pieces that are tried at random, and then beside the best, and the most metres from the patch to them.
const TRIES: (usize, usize) = (700, 60);
const SEARCH: f32 = 260.0;
/// Beside a point of known detail: what one at the very edge of that weighs, and what the broad slope and height do.
const EDGE_WEIGHT: f32 = 5.0;
const SLOPE_WEIGHT: f32 = 0.12;
const HEIGHT_WEIGHT: f32 = 0.25;
/// Metres above the water below which kept ground is not copied, and between which new land takes it on.
const SHORE: f32 = 0.8;
const ABOVE_THE_SHORE: [f32; 2] = [1.5, 4.0];

type Step = (isize, isize);

/// A disc of kept ground, turned or mirrored in one of eight ways.
#[derive(Clone, Copy)]
struct Piece {
    middle: Step,
    way: usize,
}

/// A point at which a patch is compared.
struct Probe {
    offset: Step,
    /// The detail that it has already, and what that weighs.
    detail: f32,
    weight: f32,
    /// Its broad height above that of the patch's middle.
    rise: f32,
}

struct Quilt {
    broad: Grid,
    /// NaN where there is none to copy.
    source: Grid,
    /// The detail so far, and from 0 to 1 how fully each sample has it.
    detail: Grid,
    known: Grid,
    radius: f32,
}

fn at(values: &Grid, (x, y): Step) -> f32 {
    values.get([y as usize, x as usize]).copied().unwrap_or(f32::NAN)
}

impl Piece {
    fn place(self, (east, north): Step) -> Step {
        let (east, north) = if self.way & 1 == 0 { (east, north) } else { (north, east) };
        let sign = |bit: usize| if self.way & bit == 0 { 1 } else { -1 };
        (self.middle.0 + sign(2) * east, self.middle.1 + sign(4) * north)
    }
}

impl Quilt {
    /// Those that weigh most come first, so that a bad piece is soon given up.
    fn probes(&self, (x, y): Step) -> Vec<Probe> {
        let gap = (self.radius / PROBES as f32) as isize;
        let mut probes = Vec::new();
        for (east, north) in
            (-PROBES..=PROBES).flat_map(|north| (-PROBES..=PROBES).map(move |east| (east, north)))
        {
            let offset = (east * gap, north * gap);
            let here = (x + offset.0, y + offset.1);
            let (known, rise) =
                (at(&self.known, here), at(&self.broad, here) - at(&self.broad, (x, y)));
            if east * east + north * north <= PROBES * PROBES && rise.is_finite() {
                let beside = super::STEPS.map(|(east, north)| {
                    at(&self.known, (here.0 + east * gap, here.1 + north * gap))
                });
                let edge = if beside.iter().any(|&known| known < 0.5) { EDGE_WEIGHT } else { 1.0 };
                probes.push(Probe {
                    offset,
                    detail: at(&self.detail, here),
                    weight: known * edge,
                    rise,
                });
            }
        }
        probes.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        probes
    }

    /// `None` if it costs more than the `best` so far, or is not all kept ground.
    fn cost(&self, piece: Piece, height: f32, probes: &[Probe], best: f32) -> Option<f32> {
        let own = at(&self.broad, piece.middle);
        let higher = own.max(0.0).sqrt() - height.max(0.0).sqrt();
        let mut cost = HEIGHT_WEIGHT * probes.len() as f32 * higher * higher;
        for probe in probes {
            let there = piece.place(probe.offset);
            let (detail, rise) =
                (at(&self.source, there) - probe.detail, at(&self.broad, there) - own - probe.rise);
            cost += probe.weight * detail * detail + SLOPE_WEIGHT * rise * rise;
            if cost.is_nan() || cost >= best {
                return None;
            }
        }
        Some(cost)
    }

    fn best_piece(&self, middle: Step, places: &[Step], dice: &mut Dice) -> Option<Piece> {
        let (probes, height) = (self.probes(middle), at(&self.broad, middle));
        let is_near = |place: &&Step| {
            (place.0 - middle.0).abs().max((place.1 - middle.1).abs()) < SEARCH as isize
        };
        let near: Vec<&Step> = places.iter().filter(is_near).collect();
        let mut best: Option<(f32, Piece)> = None;
        for round in (0..TRIES.0 + TRIES.1).filter(|_| !near.is_empty()) {
            let (from, way) = match best.filter(|_| round >= TRIES.0) {
                Some((_, Piece { middle, way })) => (middle, way),
                None => (*near[dice.below(near.len())], dice.below(8)),
            };
            let reach = if round < TRIES.0 + TRIES.1 / 2 { 4 } else { 1 };
            let [east, north] = [0; 2].map(|_| dice.below(2 * reach + 1) as isize - reach as isize);
            let piece = Piece { middle: (from.0 + east, from.1 + north), way };
            let cost = self.cost(piece, height, &probes, best.map_or(f32::MAX, |(cost, _)| cost));
            best = cost.map(|cost| (cost, piece)).or(best);
        }
        best.map(|(_, piece)| piece)
    }

    /// It fills what is not known yet. Flat ground lends a hillside nothing, so there the land keeps its `own` detail,
    /// but for the share of the piece that it `must` take.
    fn lay(&mut self, (x, y): Step, piece: Piece, own: &Grid, must: f32) {
        let reach = self.radius as isize;
        let relief = |place: &dyn Fn(Step) -> Step| {
            let rises = super::STEPS.map(|(east, north)| {
                at(&self.broad, place((east * reach, north * reach)))
                    - at(&self.broad, place((0, 0)))
            });
            rises.iter().filter(|rise| rise.is_finite()).map(|rise| rise.abs()).sum::<f32>()
                + 0.1 * self.radius
        };
        let likeness = smoothstep(
            0.15,
            0.45,
            relief(&|step| piece.place(step)) / relief(&|(east, north)| (x + east, y + north)),
        );
        for (east, north) in
            (-reach..=reach).flat_map(|north| (-reach..=reach).map(move |east| (east, north)))
        {
            let (here, copied) = (
                [(y + north) as usize, (x + east) as usize],
                at(&self.source, piece.place((east, north))),
            );
            let Some(&known) = self.known.get(here).filter(|_| copied.is_finite()) else {
                continue;
            };
            let out = length(east as f32, north as f32) / self.radius;
            let added = (1.0 - known) * smoothstep(1.0, 1.0 - FEATHER, out);
            if added > 0.0 {
                let detail = lerp(own[here] - self.broad[here], copied, likeness.max(must));
                self.detail[here] = lerp(self.detail[here], detail, added / (known + added));
                self.known[here] = known + added;
            }
        }
    }
}

/// `land` is in metres above the water. `out` gives the metres from kept ground, and `share` how much of the copied
/// detail a sample takes. Forms are `scale` times as large as on a 256 m region.
pub(super) fn quilt(
    land: &mut Grid,
    is_kept: impl Fn(usize, usize) -> bool + Sync,
    out: impl Fn(usize, usize) -> f32,
    share: impl Fn(usize, usize) -> f32 + Sync,
    scale: f32,
    seed: u64,
) {
    let ((rows, columns), broad) = (land.dim(), grid::blur(land, BROAD * scale));
    let of_kept = |other: f32, least: f32| {
        grid::from_fn(columns, rows, |x, y| {
            if is_kept(x, y) && land[[y, x]] > least { land[[y, x]] - broad[[y, x]] } else { other }
        })
    };
    let (source, detail) = (of_kept(f32::NAN, SHORE), of_kept(0.0, f32::MIN));
    let known = grid::from_fn(columns, rows, |x, y| f32::from(is_kept(x, y)));
    let mut quilt = Quilt { broad, source, detail, known, radius: RADIUS * scale };
    let lattice = |gap: usize| {
        (gap / 2..rows)
            .step_by(gap)
            .flat_map(move |y| (gap / 2..columns).step_by(gap).map(move |x| (x, y)))
    };
    let reach = quilt.radius as isize;
    let is_whole = |&(x, y): &Step| {
        super::STEPS.iter().all(|(east, north)| {
            at(&quilt.source, (x + east * reach, y + north * reach)).is_finite()
        })
    };
    let places: Vec<Step> =
        lattice(8).map(|(x, y)| (x as isize, y as isize)).filter(is_whole).collect();

    let (gap, mut dice) = ((SPACING * quilt.radius) as usize, Dice::new(seed, "quilt"));
    let mut shaken = |metres: usize, most: usize| {
        (metres + dice.below(gap / 2)).saturating_sub(gap / 4).min(most - 1)
    };
    let mut patches: Vec<_> =
        lattice(gap).map(|(x, y)| (shaken(x, columns), shaken(y, rows))).collect();
    // The first lie across the border, so that they continue the kept ground itself.
    let is_near_the_border = |x: usize, y: usize| {
        let around = super::STEPS.map(|(east, north)| {
            at(&quilt.known, (x as isize + east * reach / 3, y as isize + north * reach / 3))
        });
        around.contains(&0.0)
    };
    patches.retain(|&(x, y)| {
        share(x, y) > 0.0 && is_near_the_border(x, y) && quilt.broad[[y, x]] > SHORE
    });
    patches.sort_by(|a, b| out(a.0, a.1).total_cmp(&out(b.0, b.1)));
    for middle in patches.into_iter().map(|(x, y)| (x as isize, y as isize)) {
        if let Some(piece) = quilt.best_piece(middle, &places, &mut dice) {
            let metres = out(middle.0 as usize, middle.1 as usize);
            quilt.lay(middle, piece, land, smoothstep(2.0, 0.5, metres / quilt.radius));
        }
    }
    let Quilt { broad, detail, known, .. } = &quilt;
    grid::update(land, |x, y, own| {
        let at = [y, x];
        if known[at] == 0.0 {
            return own;
        }
        let quilted = broad[at] + detail[at];
        // A valley that leads down to the water stays open.
        let top = ABOVE_THE_SHORE[1].max(0.7 * broad[at]);
        let is_dry = smoothstep(ABOVE_THE_SHORE[0], top, own.min(broad[at]));
        lerp(own, quilted.max(own.min(ABOVE_THE_SHORE[0])), known[at] * is_dry * share(x, y))
    });
}
