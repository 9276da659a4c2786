//! Road surfaces. All the roads of one kind are one outline, traced on the land's own samples by marching squares.
//! So a surface follows the ground exactly, and nothing overlaps at a junction.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use rayon::prelude::*;

use super::{
    Texture,
    habitat::Terrain,
    sheet::{BLOCK, Piece, Sheet, unit},
    textures::{GRAVEL, PATH, PAVING},
};
use crate::{
    RoadSurface,
    base::math::{length, soft_min},
    land::{
        Roadway,
        geometry::line::{self, Point},
    },
    opensim::{Footing, SheetKind},
};

/// Each with its metres above the ground, which a viewer draws a little out of true. The first lie over the later.
static SURFACES: [(RoadSurface, &Texture, f32); 3] = [
    (RoadSurface::Paved, &PAVING, 0.2),
    (RoadSurface::Gravel, &GRAVEL, 0.17),
    (RoadSurface::Path, &PATH, 0.14),
];
/// Metres that one repeat of a texture covers.
const REPEAT: f32 = 4.0;
/// The edge slopes this many metres outward, to this many under the ground.
const EDGE: (f32, f32) = (0.5, 0.3);
/// Metres over which the corners of a junction are rounded, and by which a lesser surface runs on under a better one.
const FILLET: f32 = 1.5;
const TUCKED_UNDER: f32 = 0.6;
/// Metres around a road within which its distance is needed.
const MARGIN: f32 = 3.0;
/// A block's samples, with one more all round.
const SIDE: usize = BLOCK as usize + 3;

/// Metres outside an outline, for the samples of a block.
type Field = Vec<f32>;

struct Block<'a> {
    corner: Point,
    /// The segments that come near it, by their roads.
    segments: &'a [(usize, usize)],
    terrain: Terrain<'a>,
}

impl Block<'_> {
    fn point(&self, index: usize) -> Point {
        [self.corner[0] + (index % SIDE) as f32 - 1.0, self.corner[1] + (index / SIDE) as f32 - 1.0]
    }

    fn outside(&self, roads: &[Roadway], surface: RoadSurface) -> Field {
        let mut all = vec![MARGIN; SIDE * SIDE];
        for segments in self
            .segments
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|run| roads[run[0].0].surface == surface)
        {
            let (Roadway { course, width, .. }, mut own) =
                (&roads[segments[0].0], vec![f32::MAX; SIDE * SIDE]);
            for &(_, at) in segments {
                let ([low, high], reach) =
                    (line::bounds(&course[at..at + 2]), 0.5 * width + MARGIN);
                let [across, up] = [0, 1].map(|axis| {
                    (low[axis] - reach - self.corner[axis] + 1.0) as usize
                        ..((high[axis] + reach - self.corner[axis] + 3.0) as usize).min(SIDE)
                });
                for index in up.flat_map(|y| across.clone().map(move |x| y * SIDE + x)) {
                    own[index] = own[index].min(
                        line::to_segment(self.point(index), course[at], course[at + 1]).0
                            - 0.5 * width,
                    );
                }
            }
            for (all, own) in all.iter_mut().zip(own).filter(|(_, own)| *own < MARGIN) {
                *all = if *all < MARGIN { soft_min(*all, own, FILLET) } else { own };
            }
        }
        all
    }

    fn trace(&self, outside: &Field, texture: &'static Texture, lift: f32) -> Sheet {
        let (mut sheet, mut known) = (Sheet::new(SheetKind::Road, texture), HashMap::new());
        // A vertex is on a sample, or where the outline passes between two. There it has a foot too.
        let mut vertex = |sheet: &mut Sheet, [from, to]: [usize; 2], is_the_foot: bool| {
            *known.entry(([from.min(to), from.max(to)], is_the_foot)).or_insert_with(|| {
                let share =
                    if from == to { 0.0 } else { outside[from] / (outside[from] - outside[to]) };
                let top = line::between(self.point(from), self.point(to), share);
                let rise = |step: usize| {
                    let at = |index: usize| outside[index + step] - outside[index - step];
                    at(from) + share * (at(to) - at(from))
                };
                let (at @ [x, y], up, normal) = if is_the_foot {
                    let outward = [rise(1), rise(SIDE)]
                        .map(|part| part / length(rise(1), rise(SIDE)).max(1e-3));
                    let foot = line::shifted(top, outward, EDGE.0);
                    (
                        foot,
                        self.terrain.at(foot).min(self.terrain.at(top)) - EDGE.1,
                        [outward[0], outward[1], 0.6],
                    )
                } else {
                    let slope = |way: Point| {
                        self.terrain.at(line::shifted(top, way, -0.5))
                            - self.terrain.at(line::shifted(top, way, 0.5))
                    };
                    (top, self.terrain.at(top) + lift, [slope([1.0, 0.0]), slope([0.0, 1.0]), 1.0])
                };
                sheet.add_vertex([x, y, up], unit(normal), at.map(|metres| metres / REPEAT))
            })
        };
        for cell in (1..SIDE - 2).flat_map(|y| (1..SIDE - 2).map(move |x| y * SIDE + x)) {
            let around = [cell, cell + 1, cell + SIDE + 1, cell + SIDE];
            if around.iter().all(|&corner| outside[corner] >= 0.0) {
                continue;
            }
            let mut corners: Vec<[usize; 2]> = Vec::new();
            for (from, to) in around.into_iter().zip(around.into_iter().cycle().skip(1)) {
                corners.extend((outside[from] < 0.0).then_some([from, from]));
                corners
                    .extend(((outside[from] < 0.0) != (outside[to] < 0.0)).then_some([from, to]));
            }
            let face: Vec<usize> =
                corners.iter().map(|&corner| vertex(&mut sheet, corner, false)).collect();
            sheet.add_face(&face);
            for at in (0..corners.len()).filter(|&at| outside[corners[at][1]] >= 0.0) {
                let next = (at + 1) % corners.len();
                let feet = [at, next].map(|end| vertex(&mut sheet, corners[end], true));
                sheet.add_face(&[face[at], feet[0], feet[1], face[next]]);
            }
        }
        sheet
    }
}

/// It is cut away around the `builds`, and ends where the land does.
pub(super) fn pave(
    roads: &[Roadway],
    terrain: Terrain,
    builds: &[Footing],
    is_on_the_land: &(impl Fn(Point) -> bool + Sync),
) -> Vec<Piece> {
    let mut blocks = BTreeMap::<[usize; 2], BTreeSet<(usize, usize)>>::new();
    for (number, road) in
        roads.iter().enumerate().filter(|(_, road)| road.surface != RoadSurface::None)
    {
        for (at, pair) in road.course.windows(2).enumerate() {
            let ([low, high], reach) = (line::bounds(pair), 0.5 * road.width + MARGIN + 2.0);
            let [across, up] = [0, 1].map(|axis| {
                ((low[axis] - reach) / BLOCK) as usize..=((high[axis] + reach) / BLOCK) as usize
            });
            up.flat_map(|y| across.clone().map(move |x| [x, y]))
                .for_each(|block| _ = blocks.entry(block).or_default().insert((number, at)));
        }
    }
    let pave_block = |(block, segments): (&[usize; 2], &BTreeSet<(usize, usize)>)| {
        let (corner, segments) =
            (block.map(|count| count as f32 * BLOCK), Vec::from_iter(segments.iter().copied()));
        if !is_on_the_land(corner) {
            return Vec::new();
        }
        let (block, builds) =
            (Block { corner, segments: &segments, terrain }, Footing::near(builds, corner, BLOCK));
        let within_a_build = |index: usize| {
            let (point, ground) = (block.point(index), terrain.at(block.point(index)));
            let standing =
                builds.iter().filter(|build| build.reaches([ground - 1.0, ground + 1.0]));
            standing.map(|build| -build.distance_to(point) - 0.5).fold(-MARGIN, f32::max)
        };
        let mut covered: Field = (0..SIDE * SIDE)
            .map(|index| if builds.is_empty() { -MARGIN } else { within_a_build(index) })
            .collect();
        let mut pieces = Vec::new();
        for &(surface, texture, lift) in SURFACES.iter().filter(|(surface, ..)| {
            segments.iter().any(|&(road, _)| roads[road].surface == *surface)
        }) {
            let own = block.outside(roads, surface);
            let left: Field =
                own.iter().zip(&covered).map(|(own, covered)| own.max(*covered)).collect();
            covered
                .iter_mut()
                .zip(own)
                .for_each(|(covered, own)| *covered = covered.max(-own - TUCKED_UNDER));
            pieces.extend(block.trace(&left, texture, lift).into_piece(corner));
        }
        pieces
    };
    blocks.par_iter().flat_map_iter(pave_block).collect()
}
