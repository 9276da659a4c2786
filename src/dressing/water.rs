//! The water of ponds and streams. Each edge is tucked under the finished ground, or under other water.

use std::sync::Arc;

use super::{
    habitat::Terrain,
    sheet::{Piece, Sheet, unit},
    textures::{FOAM, RIPPLES},
};
use crate::{
    base::math::lerp,
    land::{
        edit::sculpt::laid::{Pond, Stream, Water},
        geometry::line::{self, Point},
    },
    opensim::{SheetKind, Vector},
};

/// Metres that one repeat covers: of still or running water, and of white water.
const REPEAT: f32 = 6.0;
const FOAM_REPEAT: f32 = 4.0;
/// Metres past the shore at which the edge lies, and the least by which it is covered there.
const INTO_THE_BANK: f32 = 1.3;
const BURIED: f32 = 0.1;
/// The most metres between the rings of a pond's mesh.
const RING: f32 = 8.0;
/// The rows of a stream's mesh for each step of its course, and the steps for which it is white below a fall.
const ROWS: usize = 2;
const SPLASH: usize = 1;
const UP: Vector = [0.0, 0.0, 1.0];

struct Surroundings<'a> {
    terrain: Terrain<'a>,
    others: Vec<&'a Water>,
}

impl Surroundings<'_> {
    /// The height of an edge that would like to be at this `level`.
    fn tucked(&self, point: Point, level: f32) -> f32 {
        let ground = self.terrain.at(point).max(self.terrain.water);
        if ground - BURIED >= level {
            return level;
        }
        let cover =
            self.others.iter().filter_map(|water| water.level_at(point)).fold(ground, f32::max);
        level.min(cover - BURIED)
    }

    fn fill(&self, Pond { centre, shore, level }: &Pond) -> Vec<Piece> {
        let mut sheet = Sheet::new(SheetKind::Pond, &RIPPLES);
        let widest =
            shore.0.iter().map(|&point| line::distance(point, *centre)).fold(0.0, f32::max);
        let rings = (widest / RING).ceil() as usize;
        let mut add = |at @ [x, y]: Point, z: f32| {
            sheet.add_vertex([x, y, z], UP, at.map(|metres| metres / REPEAT))
        };
        let middle = add(*centre, *level);
        let spoke =
            |&end: &Point| {
                let edge =
                    line::between(*centre, end, 1.0 + INTO_THE_BANK / line::distance(*centre, end));
                let mut spoke = vec![middle];
                spoke.extend((1..=rings).map(|ring| {
                    add(line::between(*centre, end, ring as f32 / rings as f32), *level)
                }));
                spoke.push(add(edge, self.tucked(edge, *level)));
                spoke
            };
        let spokes: Vec<Vec<usize>> = shore.0.iter().map(spoke).collect();
        for (one, next) in spokes.iter().zip(spokes.iter().cycle().skip(1)) {
            (0..=rings).for_each(|ring| {
                sheet.add_face(&[one[ring], one[ring + 1], next[ring + 1], next[ring]])
            });
        }
        sheet.into_pieces()
    }

    /// Each row crosses the stream from its left edge to its right, and comes with whether the water after it is white.
    fn rows(&self, stream: &Stream) -> Vec<([Vector; 4], bool)> {
        let (Stream { course, levels, halves }, last) = (stream, stream.course.len() - 1);
        let row = |middle: Point, left: Point, half: f32, level: f32, is_an_end: bool| {
            [1.0, 0.5, -0.5, -1.0].map(|side: f32| {
                let is_an_edge = side.abs() == 1.0;
                let at @ [x, y] = line::shifted(
                    middle,
                    left,
                    side.signum() * (half + if is_an_edge { INTO_THE_BANK } else { 0.0 }),
                );
                [x, y, if is_an_edge || is_an_end { self.tucked(at, level) } else { level }]
            })
        };
        let cap = |at: usize, onward: f32| {
            let left @ [west, north] = line::left_of(course, at);
            (
                row(
                    line::shifted(course[at], [north, -west], onward * (halves[at] + 1.0)),
                    left,
                    0.3 * halves[at],
                    levels[at],
                    true,
                ),
                false,
            )
        };
        let between = |count: usize| {
            let (at, share) = (count / ROWS, (count % ROWS) as f32 / ROWS as f32);
            let next = (at + 1).min(last);
            let left = line::between(line::left_of(course, at), line::left_of(course, next), share);
            let [half, level] =
                [halves, levels].map(|values| lerp(values[at], values[next], share));
            let is_white = (at.saturating_sub(SPLASH)..=at).any(|at| stream.falls_after(at));
            (
                row(line::between(course[at], course[next], share), left, half, level, false),
                is_white,
            )
        };
        [cap(0, -1.0)]
            .into_iter()
            .chain((0..=last * ROWS).map(between))
            .chain([cap(last, 1.0)])
            .collect()
    }

    fn flow(&self, stream: &Stream) -> Vec<Piece> {
        let mut sheets =
            [Sheet::new(SheetKind::Stream, &RIPPLES), Sheet::new(SheetKind::Waterfall, &FOAM)];
        let (rows, mut run, mut before) = (self.rows(stream), 0.0, None);
        for pair in rows.windows(2) {
            let [(upper, is_white), (lower, _)] = [pair[0], pair[1]];
            let way: Vector = std::array::from_fn(|axis| {
                0.5 * (lower[1][axis] + lower[2][axis] - upper[1][axis] - upper[2][axis])
            });
            let (flat, sheet) =
                (way[0] * way[0] + way[1] * way[1], &mut sheets[usize::from(is_white)]);
            let (normal, repeat) = (
                unit([-way[0] * way[2], -way[1] * way[2], flat]),
                if is_white { FOAM_REPEAT } else { REPEAT },
            );
            // A viewer slides a texture towards its lower coordinates, so those fall along the flow.
            let mut add = |row: [Vector; 4], run: f32| {
                row.map(|at| {
                    sheet.add_vertex(
                        at,
                        normal,
                        [
                            -run / repeat,
                            line::distance([at[0], at[1]], [row[0][0], row[0][1]]) / repeat,
                        ],
                    )
                })
            };
            let top = before
                .filter(|&(_, was_white)| was_white == is_white)
                .map_or_else(|| add(upper, run), |(row, _)| row);
            run += (flat + way[2] * way[2]).sqrt();
            let bottom = add(lower, run);
            (0..3)
                .for_each(|at| sheet.add_face(&[top[at], top[at + 1], bottom[at + 1], bottom[at]]));
            before = Some((bottom, is_white));
        }
        sheets.into_iter().flat_map(Sheet::into_pieces).collect()
    }
}

pub(super) fn fill(waters: &[Arc<Water>], terrain: Terrain) -> Vec<Piece> {
    let pieces_of = |water: &Arc<Water>| {
        let others = waters
            .iter()
            .filter(|other| !Arc::ptr_eq(other, water))
            .map(|other| &**other)
            .collect();
        let surroundings = Surroundings { terrain, others };
        match &**water {
            Water::Pond(pond) => surroundings.fill(pond),
            Water::Stream(stream) => surroundings.flow(stream),
        }
    };
    waters.iter().flat_map(pieces_of).collect()
}
