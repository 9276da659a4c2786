//! A pond: a basin above the sea, with a natural shore and a rim that holds its water.

use std::{f32::consts::TAU, sync::Arc};

use super::{
    Cut, Sculptor, Shaped,
    claims::{Claim, Kind, NOBODY},
    laid::{Pond, Water},
    tiles::{self, Outline, Place},
};
use crate::{
    Result, Stroke,
    base::{
        grid::{self, Grid},
        math::{extremes, soft_min},
    },
    engine::Perlin,
    land::geometry::{
        bank::Bank,
        line::{self, Point},
        polygon::Polygon,
    },
};

/// The rise for each metre at the waterline, and the metres for which a built rim keeps that.
const SHORE: (f32, f32) = (0.25, 1.6);
/// Metres from the shore to the outer edge of the rim's top. Later strokes leave that much alone.
const RIM: f32 = 3.0;
const CUTTING: Bank = Bank { slope: 0.4, shoulder: 3.0, run: 16.0 };
const DAM: Bank = Bank { slope: 0.5, shoulder: 2.0, run: 8.0 };
/// The highest dam: metres, or this share of the width.
const HIGHEST_DAM: (f32, f32) = (2.0, 0.08);
/// The most that the ground may fall across it, as a share of its width.
const STEEPEST_SITE: f32 = 0.6;
/// The least metres between its water and the sea's.
const ABOVE_THE_SEA: f32 = 0.3;
const BEARINGS: [&str; 8] =
    ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];

/// A shore, as its distance from a centre in each of some even directions.
struct Star {
    centre: Point,
    ways: Vec<Point>,
    radii: Vec<f32>,
}

impl Star {
    /// It holds a disc of the stroke's width around every point of the stroke.
    fn around(stroke: &Stroke) -> Self {
        let (half, [low, high]) = (0.5 * stroke.width, line::bounds(&stroke.points));
        let points = line::evened(&line::thinned(&stroke.points, 0.0), 0.25 * half);
        let centre = points[points.len() / 2];
        let count =
            ((TAU * (half + 0.5 * line::distance(low, high)) / 1.2) as usize).clamp(24, 360);
        let way = |step: usize| {
            let (north, east) = libm::sincosf(TAU * step as f32 / count as f32);
            [east, north]
        };
        let ways: Vec<Point> = (0..count).map(way).collect();
        let radius = |way: &Point| {
            let exit = |point: &Point| {
                let [east, north] = [point[0] - centre[0], point[1] - centre[1]];
                let aside = east * way[1] - north * way[0];
                (aside.abs() < half)
                    .then(|| east * way[0] + north * way[1] + (half * half - aside * aside).sqrt())
            };
            points.iter().filter_map(exit).fold(half, f32::max)
        };
        Self { centre, radii: ways.iter().map(radius).collect(), ways }
    }

    fn shore(&self, further: f32) -> Vec<Point> {
        self.ways
            .iter()
            .zip(&self.radii)
            .map(|(&way, radius)| line::shifted(self.centre, way, radius + further))
            .collect()
    }

    /// Moves each point of the shore outward by these shares of `half` the width. Its mean size stays.
    fn bulge(&mut self, mut shares: Vec<f32>, half: f32) {
        let count = shares.len();
        for _ in 0..count * count / 1200 + 1 {
            shares = (0..count)
                .map(|at| {
                    0.5 * shares[at]
                        + 0.25 * (shares[(at + 1) % count] + shares[(at + count - 1) % count])
                })
                .collect();
        }
        let mean = shares.iter().sum::<f32>() / count as f32;
        self.radii
            .iter_mut()
            .zip(shares)
            .for_each(|(radius, share)| *radius += half * (share - mean).max(-0.5));
    }
}

fn heights_at(land: &Grid, points: &[Point]) -> Vec<f32> {
    points.iter().map(|&[x, y]| grid::sample_linear(land, x, y)).collect()
}

/// Just under the lowest of its shore. On a slope, a low dam saves some of the digging.
fn natural_level(shore: &[f32], sea: f32) -> f32 {
    let (lowest, mean) = (extremes(shore).0, shore.iter().sum::<f32>() / shore.len() as f32);
    let level = lowest - 0.3 + (0.5 * (mean - lowest)).min(1.5);
    ((10.0 * level).round() / 10.0).max(sea + ABOVE_THE_SEA)
}

impl Sculptor {
    fn plan_pond(&self, land: &Grid, stroke: &Stroke) -> Result<Pond> {
        let (mut star, sea, width) = (Star::around(stroke), self.rules.water, stroke.width);
        let (round, noise) =
            (star.shore(0.0), Perlin::new(self.rules.seed, "ponds", 0.7 * width, 2, 0.5));
        let heights = heights_at(land, &round);
        let level = stroke.height.unwrap_or(natural_level(&heights, sea));
        // It spreads along the contour, where there is the least to dig or to dam.
        let share = |(&[x, y], height): (&Point, &f32)| {
            let off = (height - level).abs();
            0.6 * noise.at(x, y) - 0.7 * off / (off + 0.12 * width)
        };
        star.bulge(round.iter().zip(&heights).map(share).collect(), 0.5 * width);

        let (shore, rim) = (star.shore(0.0), star.shore(RIM));
        let heights = heights_at(land, &shore);
        let ((lowest, highest), natural) = (extremes(&heights), natural_level(&heights, sea));
        let level = stroke.height.unwrap_or(natural);
        let low_side = heights.iter().position(|&height| height == lowest).unwrap_or_default();
        let side = BEARINGS[(8 * low_side + heights.len() / 2) / heights.len() % 8];
        let problem = match level - lowest {
            _ if !rim.iter().all(|&point| self.rules.is_on_the_land(point)) => {
                "it has no rim at the edge of the land. Move it inward, or make it narrower".into()
            }
            _ if lowest <= sea => format!(
                "it has no rim on its {side} side, where the sea reaches it. Move it inland, or make it narrower"
            ),
            _ if level < sea + 0.1 => format!(
                "its water at {level} m is not above the sea at {sea} m. Give it a greater height, or none"
            ),
            dam if dam > HIGHEST_DAM.0.max(HIGHEST_DAM.1 * width) => format!(
                "it has no rim on its {side} side, where the ground lies {dam:.1} m below its water. Lower its water to {natural:.1} m, or move it into a hollow"
            ),
            _ if highest - lowest > STEEPEST_SITE * width => format!(
                "it has no rim on its {side} side, as the ground falls {:.1} m across it. Move it into a hollow, or onto gentler ground",
                highest - lowest
            ),
            _ => return Ok(Pond { centre: star.centre, shore: Polygon(shore), level }),
        };
        Err(stroke.fault(problem))
    }

    pub(super) fn dig_pond(&self, land: &Grid, stroke: &Stroke, cut: &mut Cut) -> Result<Shaped> {
        let pond = self.plan_pond(land, stroke)?;
        let (outline, level, aim) = (Outline::of(&pond.shore), pond.level, self.aim_of(stroke));
        let places = Place::all_within(line::bounds(&pond.shore.0), RIM + 1.0, land);
        let marked: Vec<_> = places
            .iter()
            .map(|&place| (place, outline.distances(place).map(|metres| metres <= RIM)))
            .collect();
        let owners = marked
            .iter()
            .filter_map(|(place, mask)| Some(self.claims.owners_in(*place)?.iter().zip(mask)));
        if let Some((&owner, _)) = owners.flatten().find(|&(&owner, &is_taken)| {
            is_taken && owner != NOBODY && self.claims.resists(owner, aim)
        }) {
            return Err(stroke.fault(format!(
                "it overlaps {}. Move it, or make it narrower",
                self.claims.get(owner).name
            )));
        }
        let (depth, shelf) = ((0.8 + 0.06 * stroke.width).min(4.0), 0.15 * stroke.width + 1.0);
        let tiles = tiles::changed_outward(land, places, &|place, heights| {
            for (height, out) in heights.iter_mut().zip(outline.distances(place)) {
                if out < 0.0 {
                    *height = height.min(level + depth * out / (shelf - out));
                    continue;
                }
                let ceiling = level + SHORE.0 * out + CUTTING.rise(out - SHORE.1);
                let floor = level + SHORE.0 * out.min(SHORE.1) - DAM.rise(out - RIM);
                let rounding = (0.3 * (out - SHORE.1)).clamp(1e-6, 1.5);
                if *height > ceiling - rounding {
                    *height = soft_min(*height, ceiling, rounding);
                }
                if *height < floor + rounding {
                    *height = -soft_min(-*height, -floor, rounding);
                }
            }
        });
        let water = cut.laid.water.insert(Arc::new(Water::Pond(pond))).clone();
        let claim =
            Claim::new(Kind::Water(water), format!("the pond of edit {}", stroke.written.number));
        Ok(Shaped { exact: vec![(claim, marked)], ..tiles.into() })
    }
}
