//! Each outline's large shape, drawn by chance as a few strokes.
//!
//! The page is one unit square. The first coordinate runs along the shore from -0.5 to 0.5, and the
//! second runs inland from 0 at the sea to 1. Every number here is a length on that page, an angle in
//! radians, or a share.

use std::f32::consts::{FRAC_PI_2, PI};

use crate::{
    Outline,
    math::lerp,
    random::Dice,
    shape::line::{self, Point},
};

/// A curved line that thickens or thins along its length.
#[derive(Clone)]
pub(super) struct Stroke {
    pub(super) points: Vec<Point>,
    radii: [f32; 2],
}

const POINTS_IN_A_STROKE: usize = 7;

impl Stroke {
    /// From `start`, setting out at `heading` from the first axis, and turning by `turn` in all.
    fn arc(start: Point, heading: f32, length: f32, turn: f32, radii: [f32; 2]) -> Self {
        let mut points = vec![start];
        let steps = (POINTS_IN_A_STROKE - 1) as f32;
        for step in 0..POINTS_IN_A_STROKE - 1 {
            let (sine, cosine) = libm::sincosf(heading + turn * (step as f32 + 0.5) / steps);
            points.push([
                points[step][0] + cosine * length / steps,
                points[step][1] + sine * length / steps,
            ]);
        }
        Self { points, radii }
    }

    /// From one point to another, bowed sideways by `bow` at its middle, and by `twist` into an S.
    fn through(from: Point, to: Point, [bow, twist]: [f32; 2], radii: [f32; 2]) -> Self {
        let point = |step: usize| {
            let share = step as f32 / (POINTS_IN_A_STROKE - 1) as f32;
            let aside = bow * libm::sinf(PI * share) + twist * libm::sinf(2.0 * PI * share);
            let on = line::between(from, to, share);
            [on[0] + aside, on[1]]
        };
        Self { points: (0..POINTS_IN_A_STROKE).map(point).collect(), radii }
    }

    fn dab(at: Point, radius: f32) -> Self {
        Self { points: vec![at, at], radii: [radius; 2] }
    }

    fn centred_on(mut self, centre: Point) -> Self {
        for axis in 0..2 {
            let (low, high) = crate::math::extremes(
                &self.points.iter().map(|point| point[axis]).collect::<Vec<_>>(),
            );
            self.points
                .iter_mut()
                .for_each(|point| point[axis] += centre[axis] - (low + high) / 2.0);
        }
        self
    }

    fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    fn with_radii(&self, radii: [f32; 2]) -> Self {
        Self { points: self.points.clone(), radii }
    }

    /// An arm that leaves from one of its points, to the left for a `side` of 1.
    fn branch(&self, at: usize, side: f32, length: f32, radii: [f32; 2], dice: &mut Dice) -> Self {
        let (from, to) = (self.points[at], self.points[at + 1]);
        let heading =
            libm::atan2f(to[1] - from[1], to[0] - from[0]) + side * dice.between(0.7, 1.3);
        Self::arc(from, heading, length, dice.between(-0.8, 0.8), radii)
    }

    /// How far inside it a point lies. Outside, this is negative.
    pub(super) fn depth_at(&self, point: Point) -> f32 {
        let last = (self.points.len() - 1) as f32;
        let depth = |(index, pair): (usize, &[Point])| {
            let (distance, share) = line::to_segment(point, pair[0], pair[1]);
            lerp(self.radii[0], self.radii[1], (index as f32 + share) / last) - distance
        };
        self.points.windows(2).enumerate().map(depth).fold(f32::MIN, f32::max)
    }
}

#[derive(Default)]
pub(super) struct Layout {
    /// Where a mainland's shore crosses the middle, and how it slants.
    pub(super) mainland: Option<(f32, f32)>,
    pub(super) land: Vec<Stroke>,
    /// It wins over land.
    pub(super) water: Vec<Stroke>,
    /// Valleys that lead off the map, and stay dry.
    pub(super) exits: Vec<Stroke>,
    pub(super) hills: Vec<Stroke>,
    pub(super) lowland: Vec<Stroke>,
    /// The valley of a river that comes from beyond the region, from its mouth up.
    pub(super) river: Option<Stroke>,
    /// The share of land, unless the recipe gives one.
    pub(super) share: f32,
    /// The share of the water that lies over drowned land, at the usual ruggedness.
    pub(super) drowned: f32,
    /// How many islets, skerries or bars stand in the water.
    pub(super) islets: usize,
}

/// With no sea, a mainland's shore lies off the page.
const NO_SHORE: Option<(f32, f32)> = Some((-1.0, 0.0));

impl Layout {
    pub(super) fn of(outline: Outline, dice: &mut Dice) -> Self {
        match outline {
            Outline::Isles => isles(dice),
            Outline::Coast => coast(dice),
            Outline::Bay => bay(dice),
            Outline::Peninsula => peninsula(dice),
            Outline::Fjord => fjord(dice),
            Outline::Estuary => estuary(dice),
            Outline::Lake => lake(dice),
            Outline::Meander => meander(dice),
            _ => upland(dice),
        }
    }
}

fn either_side(dice: &mut Dice) -> f32 {
    [-1.0, 1.0][dice.below(2)]
}

/// A crescent, a long ridge or a stout island, with its high ground at one end.
fn isles(dice: &mut Dice) -> Layout {
    let (length, turn, radii) = match dice.below(3) {
        0 => (dice.between(0.85, 1.0), dice.between(3.0, 4.0), [0.17, 0.05]),
        1 => (dice.between(0.55, 0.68), dice.between(0.3, 1.4), [0.19, 0.07]),
        _ => (dice.between(0.3, 0.4), dice.between(0.5, 2.0), [0.24, 0.12]),
    };
    let centre = [dice.between(-0.03, 0.03), dice.between(0.47, 0.53)];
    let spine = Stroke::arc([0.0; 2], dice.angle(), length, turn * either_side(dice), radii)
        .centred_on(centre);
    let mut land = vec![spine.branch(
        1 + dice.below(3),
        either_side(dice),
        dice.between(0.15, 0.28),
        [0.11, 0.03],
        dice,
    )];
    let corner = [0.33 * either_side(dice), 0.5 + 0.33 * either_side(dice)];
    land.push(Stroke::arc(corner, dice.angle(), 0.06, 1.0, [dice.between(0.02, 0.06), 0.02]));
    land.push(spine.clone());
    Layout {
        land,
        hills: vec![Stroke::dab(spine.points[0], 0.24), Stroke::dab(spine.end(), 0.07)],
        lowland: vec![Stroke::dab(spine.points[3], 0.13)],
        share: dice.between(0.26, 0.32),
        drowned: 0.11,
        islets: 3 + dice.below(4),
        ..Layout::default()
    }
}

fn coast(dice: &mut Dice) -> Layout {
    let (shore, slant) = (0.36, dice.between(-0.4, 0.4));
    let count = 2 + dice.below(2);
    let first = dice.between(-0.48, -0.22);
    let apart = dice.between(0.65, 0.85) / (count - 1) as f32;
    let at = |along: f32, inland: f32| [along, shore + slant * along + inland];
    let mut headland = |index: usize| {
        let root = at(first + index as f32 * apart + dice.between(-0.06, 0.06), 0.15);
        Stroke::arc(
            root,
            dice.between(-0.5, 0.5) - FRAC_PI_2,
            dice.between(0.2, 0.38),
            dice.between(-0.6, 0.6),
            [0.12, 0.05],
        )
    };
    let land: Vec<Stroke> = (0..count).map(&mut headland).collect();
    Layout {
        mainland: Some((shore, slant)),
        hills: land.iter().map(|stroke| stroke.with_radii([0.1, 0.1])).collect(),
        lowland: vec![Stroke::dab(at(first + 0.5 * apart, 0.1), 0.2)],
        land,
        share: dice.between(0.6, 0.72),
        drowned: 0.1,
        islets: 1 + dice.below(3),
        ..Layout::default()
    }
}

fn bay(dice: &mut Dice) -> Layout {
    let (middle, side) = ([dice.between(-0.14, 0.14), dice.between(0.38, 0.5)], either_side(dice));
    let basin = Stroke::arc(
        middle,
        dice.between(-0.7, 0.7),
        dice.between(0.1, 0.3),
        1.0,
        [dice.between(0.14, 0.19), 0.11],
    )
    .centred_on(middle);
    let mouth = [middle[0] + side * dice.between(0.05, 0.25), 0.0];
    let channel = Stroke::through(mouth, middle, [0.0; 2], [0.085, 0.065]);
    let head = [middle[0] + dice.between(-0.15, 0.15), middle[1] + 0.25];
    Layout {
        mainland: Some((0.14, dice.between(-0.2, 0.2))),
        water: vec![basin, channel],
        hills: [-0.26, 0.24]
            .map(|aside| Stroke::dab([mouth[0] + side * aside, 0.24], dice.between(0.12, 0.24)))
            .into(),
        lowland: vec![Stroke::dab(head, 0.26)],
        share: dice.between(0.58, 0.66),
        drowned: 0.16,
        islets: dice.below(3),
        ..Layout::default()
    }
}

fn peninsula(dice: &mut Dice) -> Layout {
    let (root, tip) =
        ([dice.between(-0.12, 0.12), 1.0], [dice.between(-0.25, 0.25), dice.between(0.13, 0.22)]);
    let spine = Stroke::through(
        root,
        tip,
        [dice.between(-0.13, 0.13), dice.between(-0.06, 0.06)],
        [0.25, 0.045],
    );
    let first = either_side(dice);
    let spur = |(at, side): (usize, f32)| {
        spine.branch(at, side * first, dice.between(0.17, 0.3), [0.09, 0.035], dice)
    };
    let mut land: Vec<Stroke> = [(1, 1.0), (2, -1.0), (4, 1.0)].map(spur).into();
    land.extend([
        spine.clone(),
        Stroke { points: vec![[-0.25, 1.0], [0.25, 1.0]], radii: [0.15; 2] },
    ]);
    Layout {
        land,
        hills: vec![spine.with_radii([0.02, 0.12])],
        lowland: vec![Stroke::dab([root[0] + 0.22 * first, 0.85], 0.18)],
        share: dice.between(0.38, 0.46),
        drowned: 0.1,
        islets: 2 + dice.below(3),
        ..Layout::default()
    }
}

fn fjord(dice: &mut Dice) -> Layout {
    let (mouth, head) =
        ([dice.between(-0.25, 0.25), 0.0], [dice.between(-0.25, 0.25), dice.between(0.66, 0.76)]);
    let inlet = Stroke::through(
        mouth,
        head,
        [dice.between(-0.12, 0.12), dice.between(-0.09, 0.09)],
        [0.1, 0.05],
    );
    let first = -inlet.points[2][0].signum();
    let arm = |(at, side): (usize, f32)| {
        inlet.branch(at, -side * first, dice.between(0.2, 0.36), [0.055, 0.02], dice)
    };
    let mut water: Vec<Stroke> = [(2, 1.0), (4, -1.0)].map(arm).into();
    let delta =
        Stroke::through(head, [head[0] + dice.between(-0.15, 0.15), 1.0], [0.0; 2], [0.17, 0.1]);
    let lowland = vec![delta, Stroke::dab(water[0].end(), 0.08)];
    water.push(inlet);
    Layout {
        mainland: Some((0.16, dice.between(-0.35, 0.35))),
        water,
        lowland,
        share: dice.between(0.63, 0.7),
        drowned: 0.2,
        islets: dice.below(3),
        ..Layout::default()
    }
}

fn estuary(dice: &mut Dice) -> Layout {
    let (mouth, source) = ([dice.between(-0.2, 0.2), 0.0], [dice.between(-0.3, 0.3), 1.0]);
    let river = Stroke::through(
        mouth,
        source,
        [dice.between(-0.14, 0.14), dice.between(-0.07, 0.07)],
        [0.0; 2],
    );
    let funnel =
        Stroke { points: river.points[..4].into(), radii: [dice.between(0.24, 0.32), 0.0] };
    let side = either_side(dice);
    let spit = Stroke::arc(
        [mouth[0] + 0.34 * side, 0.17],
        FRAC_PI_2 + side * 1.75,
        0.26,
        -0.7 * side,
        [0.05, 0.025],
    );
    Layout {
        mainland: Some((0.11, dice.between(-0.15, 0.15))),
        water: vec![funnel],
        land: vec![spit],
        hills: vec![Stroke::dab([-0.42 * side, dice.between(0.3, 0.8)], 0.25)],
        river: Some(river),
        share: dice.between(0.66, 0.74),
        islets: 3 + dice.below(3),
        ..Layout::default()
    }
}

fn lake(dice: &mut Dice) -> Layout {
    let centre = [dice.between(-0.06, 0.06), dice.between(0.44, 0.56)];
    let trunk = Stroke::arc(
        [0.0; 2],
        dice.angle(),
        dice.between(0.55, 0.78),
        dice.between(1.0, 2.6) * either_side(dice),
        [0.06, 0.02],
    )
    .centred_on(centre);
    let first = either_side(dice);
    let arm = |(at, side): (usize, f32)| {
        trunk.branch(at, side * first, dice.between(0.12, 0.26), [0.035, 0.015], dice)
    };
    let mut water: Vec<Stroke> = [(1, 1.0), (2, -1.0), (4, 1.0)].map(arm).into();
    let lowland = vec![Stroke::dab(line::between(centre, trunk.end(), 1.5), 0.24)];
    let hills = vec![Stroke { points: trunk.points[..5].into(), radii: [0.28, 0.2] }];
    water.push(trunk);
    Layout {
        mainland: NO_SHORE,
        water,
        hills,
        lowland,
        share: dice.between(0.76, 0.82),
        drowned: 0.66,
        islets: 1,
        ..Layout::default()
    }
}

fn meander(dice: &mut Dice) -> Layout {
    let (mouth, source) = ([dice.between(-0.24, 0.24), 0.0], [dice.between(-0.24, 0.24), 1.0]);
    let river = Stroke::through(
        mouth,
        source,
        [dice.between(-0.1, 0.1), dice.between(-0.06, 0.06)],
        [0.0; 2],
    );
    let (bluff, side) = (river.points[2 + dice.below(3)], either_side(dice));
    Layout {
        mainland: NO_SHORE,
        hills: vec![Stroke::dab([bluff[0] + 0.24 * side, bluff[1]], 0.24)],
        river: Some(river),
        share: 1.0,
        ..Layout::default()
    }
}

/// Its water leaves by four valleys, and the largest holds a stream.
fn upland(dice: &mut Dice) -> Layout {
    let main = Stroke::arc(
        [dice.between(-0.35, 0.35), -0.05],
        FRAC_PI_2 + dice.between(-0.5, 0.5),
        0.17,
        0.0,
        [0.02, 0.01],
    );
    let places = [
        [-0.5, dice.between(0.3, 0.9)],
        [0.5, dice.between(0.3, 0.9)],
        [dice.between(-0.4, 0.4), 1.0],
    ];
    let summit = [dice.between(-0.2, 0.2), dice.between(0.4, 0.65)];
    Layout {
        mainland: NO_SHORE,
        water: vec![main],
        exits: places.map(|place| Stroke::dab(place, 0.012)).into(),
        lowland: places.map(|place| Stroke::dab(place, 0.05)).into(),
        hills: vec![Stroke::dab(summit, 0.14)],
        share: 0.996,
        drowned: 0.8,
        ..Layout::default()
    }
}
