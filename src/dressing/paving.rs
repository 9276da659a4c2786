//! Road surfaces, and a beach's sand. All that has one cover is one outline, traced on the land's own samples by
//! marching squares. So a surface follows the ground exactly, and nothing overlaps at a junction.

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
    base::math::{length, lerp, soft_min},
    engine::Perlin,
    land::{
        Groundwork,
        geometry::{
            line::{self, Point},
            polygon::Polygon,
        },
    },
    opensim::{Footing, SheetKind},
};

/// The edge slopes this many metres outward, to this many under the ground.
const EDGE: (f32, f32) = (0.5, 0.3);
/// Where the ground drops by these metres, within these, the edge goes all the way down as a wall.
const WALL: (f32, f32) = (0.9, 1.3);
/// Metres over which the corners of a junction are rounded, and by which a lesser surface runs on under a better one.
const FILLET: f32 = 1.5;
const TUCKED_UNDER: f32 = 0.6;
/// Sand lies between these metres above the water.
const SANDY: [f32; 2] = [-0.8, 1.7];
/// Sand meets grass in tongues of about this wavelength, and up to these metres long.
const TONGUES: (f32, f32) = (9.0, 7.0);
/// Metres around an outline within which its distance is needed.
const MARGIN: f32 = 3.0;
/// A block's samples, with one more all round.
const SIDE: usize = BLOCK as usize + 3;

/// Metres outside an outline, for the samples of a block.
type Field = Vec<f32>;

struct Cover<'a> {
    kind: SheetKind,
    texture: &'static Texture,
    /// Metres above the ground, which a viewer and the world map both draw a little out of true.
    lift: f32,
    /// Metres that one repeat of its texture covers.
    repeat: f32,
    /// What it lies on: lines with their widths, and areas.
    lines: Vec<(&'a [Point], f32)>,
    areas: Vec<&'a Polygon>,
}

/// The first lie over the later. The viewer's noise would grow grass on a beach, so that gets `sand` of its own.
fn covers<'a>(groundwork: &'a Groundwork, sand: Option<&'static Texture>) -> Vec<Cover<'a>> {
    let road = |(surface, texture, lift)| Cover {
        kind: SheetKind::Road,
        texture,
        lift,
        repeat: 4.0,
        lines: groundwork
            .roads
            .iter()
            .filter(|road| road.surface == surface)
            .map(|road| (&road.course[..], road.width))
            .collect(),
        areas: groundwork
            .yards
            .iter()
            .filter(|yard| yard.1 == surface)
            .map(|(plot, _)| &plot.outline)
            .collect(),
    };
    let stretches = groundwork.strands.iter().flat_map(|(points, width)| {
        points
            .chunk_by(move |&a, &b| line::distance(a, b) < 0.5 * width)
            .map(move |stretch| (stretch, *width))
    });
    let beach = sand.map(|texture| Cover {
        kind: SheetKind::Beach,
        texture,
        lift: 0.16,
        repeat: 12.0,
        lines: stretches.collect(),
        areas: Vec::new(),
    });
    let roads = [
        (RoadSurface::Paved, &PAVING, 0.25),
        (RoadSurface::Gravel, &GRAVEL, 0.22),
        (RoadSurface::Path, &PATH, 0.19),
    ];
    roads.into_iter().map(road).chain(beach).collect()
}

/// A line of one point has one segment, of no length.
fn segment(line: &[Point], at: usize) -> [Point; 2] {
    [line[at], line[(at + 1).min(line.len() - 1)]]
}

/// What comes near a block, of one cover: segments by their lines, and areas.
#[derive(Default)]
struct Nearby {
    segments: BTreeSet<(usize, usize)>,
    areas: Vec<usize>,
}

struct Block<'a> {
    corner: Point,
    /// No sand lies on these.
    plots: Vec<&'a Polygon>,
    terrain: Terrain<'a>,
}

impl Block<'_> {
    fn point(&self, index: usize) -> Point {
        [self.corner[0] + (index % SIDE) as f32 - 1.0, self.corner[1] + (index / SIDE) as f32 - 1.0]
    }

    fn field(&self, value: impl Fn(Point) -> f32) -> Field {
        (0..SIDE * SIDE).map(|index| value(self.point(index))).collect()
    }

    fn outside(&self, cover: &Cover, nearby: &Nearby) -> Field {
        let of_a_line = |segments: &[(usize, usize)]| {
            let ((course, width), mut own) =
                (cover.lines[segments[0].0], vec![f32::MAX; SIDE * SIDE]);
            for ends @ [from, to] in segments.iter().map(|&(_, at)| segment(course, at)) {
                let ([low, high], reach) = (line::bounds(&ends), 0.5 * width + MARGIN);
                let [across, up] = [0, 1].map(|axis| {
                    (low[axis] - reach - self.corner[axis] + 1.0) as usize
                        ..((high[axis] + reach - self.corner[axis] + 3.0) as usize).min(SIDE)
                });
                for index in up.flat_map(|y| across.clone().map(move |x| y * SIDE + x)) {
                    own[index] = own[index]
                        .min(line::to_segment(self.point(index), from, to).0 - 0.5 * width);
                }
            }
            own
        };
        // The samples on its very edge count as inside.
        let of_an_area =
            |&area: &usize| self.field(|point| cover.areas[area].distance_to(point) - 0.05);
        let (segments, mut all) =
            (Vec::from_iter(nearby.segments.iter().copied()), vec![MARGIN; SIDE * SIDE]);
        for own in segments
            .chunk_by(|a, b| a.0 == b.0)
            .map(of_a_line)
            .chain(nearby.areas.iter().map(of_an_area))
        {
            for (all, own) in all.iter_mut().zip(own).filter(|(_, own)| *own < MARGIN) {
                *all = if *all < MARGIN { soft_min(*all, own, FILLET) } else { own };
            }
        }
        if cover.kind == SheetKind::Beach {
            let narrowest = cover.lines.iter().map(|line| line.1).fold(f32::MAX, f32::min);
            let tongues = Perlin::new(0, "sand", TONGUES.0, 3, 0.6);
            for (index, outside) in all.iter_mut().enumerate() {
                let point @ [x, y] = self.point(index);
                let above = self.terrain.at(point) - self.terrain.water;
                *outside +=
                    TONGUES.1.min(0.3 * narrowest) * (0.4 + tongues.at(x, y)).clamp(0.0, 1.0);
                let in_a_plot = self
                    .plots
                    .iter()
                    .map(|plot| EDGE.0 - plot.distance_to(point))
                    .fold(*outside, f32::max);
                *outside = in_a_plot.max(4.0 * (SANDY[0] - above).max(above - SANDY[1]));
            }
        }
        all
    }

    /// The vertex at a place. On the outline, where a way leads `outward`, its edge's knee and foot follow it.
    fn add_vertices(
        &self,
        sheet: &mut Sheet,
        cover: &Cover,
        top @ [x, y]: Point,
        outward: Option<Point>,
    ) -> [usize; 3] {
        let (terrain, ground) = (self.terrain, self.terrain.at(top));
        let slope = |way: Point| {
            terrain.at(line::shifted(top, way, -0.5)) - terrain.at(line::shifted(top, way, 0.5))
        };
        let [east, north] = [[1.0, 0.0], [0.0, 1.0]].map(|way| slope(way).clamp(-0.3, 0.3));
        let first = sheet.add_vertex(
            [x, y, ground + cover.lift],
            unit([east, north, 1.0]),
            top.map(|metres| metres / cover.repeat),
        );
        let Some(outward) = outward else { return [first; 3] };
        let is_a_wall = ground - terrain.at(line::shifted(top, outward, WALL.1)) > WALL.0;
        let out = if is_a_wall { WALL.1 } else { EDGE.0 };
        let place @ [x, y] = line::shifted(top, outward, out);
        // Sand has no kerb to catch the light.
        let normal =
            unit([outward[0], outward[1], if cover.kind == SheetKind::Beach { 20.0 } else { 0.6 }]);
        let mut add = |height: f32| {
            let unrolled = line::shifted(top, outward, length(out, ground + cover.lift - height));
            sheet.add_vertex([x, y, height], normal, unrolled.map(|metres| metres / cover.repeat))
        };
        let (foot, waterline) =
            (terrain.at(place).min(ground) - EDGE.1, terrain.water.min(ground) - EDGE.1);
        // Under water, a quay's wall goes straight down.
        if is_a_wall && foot < waterline {
            return [first, add(waterline), add(foot)];
        }
        let foot = add(foot);
        [first, foot, foot]
    }

    fn trace(&self, outside: &Field, cover: &Cover) -> Sheet {
        let (mut sheet, mut known) = (Sheet::new(cover.kind, cover.texture), HashMap::new());
        // Each is on a sample, or where the outline passes between two.
        let mut vertices = |sheet: &mut Sheet, [from, to]: [usize; 2]| {
            *known.entry([from.min(to), from.max(to)]).or_insert_with(|| {
                let share =
                    if from == to { 0.0 } else { outside[from] / (outside[from] - outside[to]) };
                let rise = |step: usize| {
                    let at = |index: usize| outside[index + step] - outside[index - step];
                    lerp(at(from), at(to), share)
                };
                let outward = (from != to).then(|| {
                    [rise(1), rise(SIDE)].map(|part| part / length(rise(1), rise(SIDE)).max(1e-3))
                });
                self.add_vertices(
                    sheet,
                    cover,
                    line::between(self.point(from), self.point(to), share),
                    outward,
                )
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
            let face: Vec<[usize; 3]> =
                corners.iter().map(|&corner| vertices(&mut sheet, corner)).collect();
            sheet.add_face(&face.iter().map(|[top, ..]| *top).collect::<Vec<_>>());
            for at in (0..corners.len()).filter(|&at| outside[corners[at][1]] >= 0.0) {
                let (one, next) = (face[at], face[(at + 1) % corners.len()]);
                (0..2).for_each(|step| {
                    sheet.add_face(&[one[step], one[step + 1], next[step + 1], next[step]])
                });
            }
        }
        sheet
    }
}

fn blocks_around([low, high]: [Point; 2], reach: f32) -> impl Iterator<Item = [usize; 2]> {
    let [across, up] = [0, 1].map(|axis| {
        ((low[axis] - reach) / BLOCK) as usize..=((high[axis] + reach) / BLOCK) as usize
    });
    up.flat_map(move |y| across.clone().map(move |x| [x, y]))
}

/// It is cut away around the `builds`, and ends where the land does.
pub(super) fn pave(
    groundwork: &Groundwork,
    sand: Option<&'static Texture>,
    terrain: Terrain,
    builds: &[Footing],
    is_on_the_land: &(impl Fn(Point) -> bool + Sync),
) -> Vec<Piece> {
    let (covers, mut blocks) =
        (covers(groundwork, sand), BTreeMap::<[usize; 2], BTreeMap<usize, Nearby>>::new());
    for (rank, cover) in covers.iter().enumerate() {
        let mut note = |bounds, reach: f32, add: &dyn Fn(&mut Nearby)| {
            blocks_around(bounds, reach + MARGIN + 2.0)
                .for_each(|block| add(blocks.entry(block).or_default().entry(rank).or_default()));
        };
        for (number, &(course, width)) in cover.lines.iter().enumerate() {
            for at in 0..course.len().max(2) - 1 {
                note(line::bounds(&segment(course, at)), 0.5 * width, &|nearby| {
                    _ = nearby.segments.insert((number, at))
                });
            }
        }
        for (number, area) in cover.areas.iter().enumerate() {
            note(line::bounds(&area.0), 0.0, &|nearby| nearby.areas.push(number));
        }
    }
    let pave_block = |(block, nearby): (&[usize; 2], &BTreeMap<usize, Nearby>)| {
        let corner = block.map(|count| count as f32 * BLOCK);
        if !is_on_the_land(corner) {
            return Vec::new();
        }
        let is_near = |plot: &&Polygon| {
            blocks_around(line::bounds(&plot.0), MARGIN).any(|near| near == *block)
        };
        let has_sand = nearby.keys().any(|&rank| covers[rank].kind == SheetKind::Beach);
        let plots = groundwork
            .plots
            .iter()
            .filter(|_| has_sand)
            .map(|plot| &plot.outline)
            .filter(is_near)
            .collect();
        let (block, builds) =
            (Block { corner, plots, terrain }, Footing::near(builds, corner, BLOCK));
        let mut covered = block.field(|point| {
            let standing = builds.iter().filter(|build| {
                build.reaches([-1.0, 1.0].map(|metres| terrain.at(point) + metres))
            });
            standing.map(|build| -build.distance_to(point) - 0.5).fold(-MARGIN, f32::max)
        });
        let lay = |(&rank, nearby): (&usize, &Nearby)| {
            let own = block.outside(&covers[rank], nearby);
            let left: Field =
                own.iter().zip(&covered).map(|(own, covered)| own.max(*covered)).collect();
            covered
                .iter_mut()
                .zip(own)
                .for_each(|(covered, own)| *covered = covered.max(-own - TUCKED_UNDER));
            block.trace(&left, &covers[rank]).into_piece(corner)
        };
        nearby.iter().filter_map(lay).collect()
    };
    blocks.par_iter().flat_map_iter(pave_block).collect()
}
