//! What a patch has to fit: the finished land that it overlaps, and the plan for the rest.

use super::{
    Quilt,
    piece::Piece,
    stock::{Stock, wetness},
};
use crate::{
    base::{
        grid::NEIGHBOURS,
        math::{length, lerp, smoothstep},
        random::Dice,
    },
    land::geometry::line::Point,
};

/// Nodes between the probes along the edge of finished land, and the depth of that edge. Elsewhere every third is taken.
const PROBE_GAP: isize = 2;
const EDGE: isize = 4;
const SPARSE: isize = 3;
/// What a probe weighs on the edge of land that is firm, beside any other. No cut can avoid a misfit there.
const FIRM_WEIGHT: f32 = 3.0;
/// The share of the radius from which probes weigh less, and what is left at the rim.
const RIM: (f32, f32) = (0.6, 0.3);
/// Beside a misfit in the level of finished land: what one in its slope and in its roughness weighs.
const SLOPE_WEIGHT: f32 = 50.0;
const ROUGHNESS_WEIGHT: f32 = 120.0;
/// The roughness at which those weigh as given, and that of the ground on which they weigh most. A slight bump shows on a flat.
const USUAL_ROUGHNESS: (f32, f32) = (0.1, 0.015);
/// What a misfit in the plan's level and in its water weighs.
const PLAN_WEIGHT: f32 = 12.0;
const WATER_WEIGHT: f32 = 30.0;
/// What water weighs for the square of the level that should be there, from the second level up, and the level below which a
/// piece has it.
const FLOODING: (f32, f32) = (4.0, 0.6);
const FLOODED: f32 = 0.2;
/// The least and the most that a piece is lifted, and what a lift weighs beside a probe.
const LIFTS: [f32; 2] = [-0.7, 4.0];
const LIFT_WEIGHT: f32 = 0.5;
/// The most for a piece with a shore.
const SHORES_LIFT: f32 = 1.5;
/// What a lift weighs on a valley floor, which would hang among the summits, and the level at which such floors end.
const HANGING: (f32, f32) = (14.0, 1.4);
/// A piece is given up once it has cost this share of the most that it may, and this many times its probes' part of that.
const HEAD_START: f32 = 0.12;
const PACE: f32 = 1.2;

/// A point of finished land.
struct Probe {
    offset: Point,
    level: f32,
    slope: [f32; 2],
    roughness: f32,
    weight: f32,
    /// What its slope and its roughness weigh beside its level.
    keenness: f32,
}

/// A point of the plan.
struct Aim {
    offset: Point,
    level: f32,
    wetness: f32,
}

pub(super) struct Surroundings {
    /// Those that weigh most come first, so that a bad piece is soon given up.
    probes: Vec<Probe>,
    aims: Vec<Aim>,
    /// Points at which water would be a pit, each with what that would cost.
    dry: Vec<(Point, f32)>,
}

/// The quilt, by metres east and north of a patch's middle.
struct View<'a> {
    quilt: &'a Quilt,
    middle: [usize; 2],
}

impl View<'_> {
    fn at(&self, east: isize, north: isize) -> [usize; 2] {
        [self.middle[0].wrapping_add_signed(north), self.middle[1].wrapping_add_signed(east)]
    }

    fn is_open(&self, east: isize, north: isize) -> bool {
        self.quilt.known.get(self.at(east, north)).is_some_and(|&known| known <= 0.5)
    }

    /// `None` unless it is finished.
    fn level(&self, east: isize, north: isize) -> Option<f32> {
        let at = self.at(east, north);
        (*self.quilt.known.get(at)? > 0.5).then(|| self.quilt.levels[at])
    }

    fn slope(&self, x: isize, y: isize) -> Option<[f32; 2]> {
        let cell = self.quilt.cell as isize;
        let rise = |east, north| {
            Some(0.5 * (self.level(x + east, y + north)? - self.level(x - east, y - north)?))
        };
        Some([rise(cell, 0)?, rise(0, cell)?])
    }

    fn around(&self, x: isize, y: isize, nodes: isize) -> [(isize, isize); 8] {
        let metres = nodes * self.quilt.cell as isize;
        NEIGHBOURS.map(|(east, north)| (x + east * metres, y + north * metres))
    }

    fn probe(&self, x: isize, y: isize, weight: f32) -> Option<Probe> {
        let (level, slope) = (self.level(x, y)?, self.slope(x, y)?);
        let (mut steepness, mut count) = (length(slope[0], slope[1]), 1.0);
        for [east, north] in
            self.around(x, y, PROBE_GAP).into_iter().filter_map(|(x, y)| self.slope(x, y))
        {
            (steepness, count) = (steepness + length(east, north), count + 1.0);
        }
        let out = length(x as f32, y as f32) / self.quilt.radius;
        let weight = weight * lerp(1.0, RIM.1, smoothstep(RIM.0, 1.0, out));
        let (offset, roughness) = ([x as f32, y as f32], steepness / count);
        let keenness = (USUAL_ROUGHNESS.0 + USUAL_ROUGHNESS.1) / (roughness + USUAL_ROUGHNESS.1);
        Some(Probe { offset, level, slope, roughness, weight, keenness })
    }

    fn aim(&self, x: isize, y: isize) -> Aim {
        let level = self.quilt.levels[self.at(x, y)];
        Aim { offset: [x as f32, y as f32], level, wetness: wetness(level) }
    }
}

impl Surroundings {
    pub(super) fn of(quilt: &Quilt, middle: [usize; 2], dice: &mut Dice) -> Self {
        let (view, gap) = (View { quilt, middle }, PROBE_GAP * quilt.cell as isize);
        let mut dry = Vec::new();
        let (mut probes, mut aims, steps) = (Vec::new(), Vec::new(), quilt.radius as isize / gap);
        for (column, row) in
            (-steps..=steps).flat_map(|row| (-steps..=steps).map(move |column| (column, row)))
        {
            let [x, y] =
                [column, row].map(|step| gap * step + dice.below(gap as usize) as isize - gap / 2);
            let is_sparse = column % SPARSE == 0 && row % SPARSE == 0;
            if length(x as f32, y as f32) > quilt.radius {
                continue;
            }
            if quilt.firm.get(view.at(x, y)).is_some_and(|&firm| firm < 0.5) {
                let level = quilt.levels[view.at(x, y)];
                dry.extend(
                    (level > FLOODING.1)
                        .then_some(([x as f32, y as f32], FLOODING.0 * level * level)),
                );
            }
            if view.is_open(x, y) {
                aims.extend(is_sparse.then(|| view.aim(x, y)));
                continue;
            }
            let is_on_the_edge = view.around(x, y, EDGE).iter().any(|&(x, y)| view.is_open(x, y));
            if is_on_the_edge && quilt.firm.get(view.at(x, y)).is_some_and(|&firm| firm > 0.5) {
                probes.extend(view.probe(x, y, FIRM_WEIGHT));
            } else if is_sparse || is_on_the_edge && (column + row) % 2 == 0 {
                probes.extend(view.probe(x, y, 1.0));
            }
        }
        // The first few must stand for them all.
        (1..probes.len()).for_each(|last| probes.swap(last, dice.below(last + 1)));
        probes.sort_by_key(|probe| probe.weight < 1.0);
        Self { probes, aims, dry }
    }

    /// The cost of a whole `piece`, and the piece with the lift that suits it. `None` if it costs the `most` or more.
    pub(super) fn fit(&self, mut piece: Piece, stock: &Stock, most: f32) -> Option<(f32, Piece)> {
        piece.has_a_shore = stock.has_a_shore(piece.middle);
        let squared = |misfit: f32| misfit * misfit;
        // By least squares, the best lift is pull / stiffness, and it saves pull² / stiffness.
        let (mut cost, mut pull, mut stiffness) = (0.0, 0.0, LIFT_WEIGHT);
        let (mut allowed, pace) = (HEAD_START * most, PACE * most / self.probes.len() as f32);
        for probe in &self.probes {
            let (look, slope) = (stock.look(piece.place(probe.offset)), piece.turned(probe.slope));
            let (gap, give) = (probe.level - look.level, piece.give(look.level));
            let askew = squared(look.slope[0] - slope[0]) + squared(look.slope[1] - slope[1]);
            let rougher = squared(look.roughness - probe.roughness);
            cost += probe.weight
                * (squared(gap)
                    + probe.keenness * (SLOPE_WEIGHT * askew + ROUGHNESS_WEIGHT * rougher));
            pull += probe.weight * give * gap;
            stiffness += probe.weight * give * give;
            allowed += pace;
            if (cost - allowed.min(most)) * stiffness >= pull * pull {
                return None;
            }
        }
        piece.lift = (pull / stiffness)
            .clamp(LIFTS[0], if piece.has_a_shore { SHORES_LIFT } else { LIFTS[1] });
        cost += piece.lift * (piece.lift * stiffness - 2.0 * pull);
        for aim in &self.aims {
            let look = stock.look(piece.place(aim.offset));
            cost += PLAN_WEIGHT * squared(piece.raised(look.broad) - aim.level)
                + WATER_WEIGHT * squared(look.wetness - aim.wetness)
                + HANGING.0 * squared(piece.lift.max(0.0)) * smoothstep(HANGING.1, 0.0, look.level);
        }
        if cost < most {
            let is_flooded =
                |(offset, _): &&(Point, f32)| stock.look(piece.place(*offset)).level < FLOODED;
            cost += self.dry.iter().filter(is_flooded).map(|(_, cost)| cost).sum::<f32>();
        }
        (cost < most).then_some((cost, piece))
    }
}
