//! The water rises over the eroded land, so the shore is a contour that runs up every valley.

use rayon::prelude::*;

use super::{levels::AWASH, plan::Plan, shore::SHELF_GROWTH};
use crate::{
    base::{
        grid::{self, Grid},
        math::{length, smoothstep},
        random::Dice,
    },
    land::geometry::{canvas::Canvas, edges::LEAST_OFFING},
    land::settings::Shaping,
};

/// The drop of the ancient sea floor for each metre out.
const SEA_FLOOR_SLOPE: f32 = 0.1;
/// How far the water backs up one valley, as a share of the land's breadth.
const ONE_VALLEY: f32 = 0.22;
/// The share of the strip along a painted shore that the water leaves dry.
const PAINTED_SHORE_DRY: f32 = 0.72;
/// Low ground beyond that keeps this share of its height, so that it still drains as it did.
const KEPT_RELIEF: f32 = 0.2;
/// Cells of blur on the distance to the shore.
const SHORE_BLUR: f32 = 0.7;
/// The radius in metres of the largest islet on a 256 m region, and its growth with the land.
const ISLET: (f32, f32) = (9.0, 0.6);
/// An islet's height as a share of its radius, at a steepness of 1.
const ISLET_HEIGHT: f32 = 0.45;
/// How many times as long as wide an islet is. A sandbar, on the gentlest land, is the second.
const ISLET_LENGTHS: [f32; 2] = [1.4, 3.2];

/// Lowers `heights` so that the water is at zero, and gives the metres from each node to the shore.
pub(super) fn flood(
    canvas: &Canvas,
    shaping: &Shaping,
    plan: &Plan,
    heights: &mut Grid,
    cell: usize,
) -> Grid {
    let here = |values| grid::at_cell_size(values, canvas.cell, cell);
    let (ancient, to_sea) = (here(&plan.inland), here(&plan.to_sea));
    grid::combine_all(heights, [&ancient, &to_sea], move |height, [ancient, to_sea]| {
        let ground = if ancient < cell as f32 {
            AWASH * ancient / cell as f32 + SEA_FLOOR_SLOPE * ancient.min(0.0)
        } else {
            height.max(AWASH)
        };
        if to_sea < LEAST_OFFING { ground.min(-AWASH) } else { ground }
    });
    if let Some(share) = plan.share {
        // On land that drains several ways, the water rises in one valley alone.
        let is_everywhere = plan.exits.is_none() || share < 1.0 - ONE_VALLEY * ONE_VALLEY;
        let reach = if is_everywhere { f32::INFINITY } else { ONE_VALLEY * canvas.breadth };
        let is_covered =
            |x: usize, y: usize| canvas.footprint.covers((x * cell) as isize, (y * cell) as isize);
        raise_water(heights, share, is_covered, (&ancient, reach));
    }
    if let Some(firm) = plan.painted.as_ref().map(|painted| here(&painted.firm)) {
        raise_water(
            heights,
            PAINTED_SHORE_DRY,
            |x, y| firm[[y, x]] < 0.0 && ancient[[y, x]] > 0.0,
            (&firm, 0.0),
        );
    }
    if let Some(river) = &plan.river {
        river.cut(heights, cell);
    }
    let mut inland = shore_distance(heights, cell);
    raise_islets(canvas, shaping, plan, &to_sea, heights, &mut inland, cell);
    inland
}

/// Leaves `share` of the nodes that `count` above zero. Those that are as `far` as its `reach` stay dry.
fn raise_water(
    heights: &mut Grid,
    share: f32,
    counts: impl Fn(usize, usize) -> bool,
    (far, reach): (&Grid, f32),
) {
    let nodes = grid::survey(heights).filter(|&(x, y)| counts(x, y));
    let mut levels: Vec<f32> =
        nodes.map(|(x, y)| if far[[y, x]] < reach { heights[[y, x]] } else { f32::MAX }).collect();
    let highest = levels.iter().copied().filter(|&level| level < f32::MAX).fold(0.0, f32::max);
    let level = crate::base::math::quantile(&mut levels, 1.0 - share).clamp(0.0, highest);
    grid::combine(heights, far, move |height, far| {
        if far < reach {
            height - level
        } else {
            (height - level).max(AWASH + KEPT_RELIEF * height)
        }
    });
}

/// Metres to the contour at zero. Waves round off its sharpest corners.
fn shore_distance(heights: &Grid, cell: usize) -> Grid {
    grid::blur(&grid::signed_metres(heights, cell), SHORE_BLUR)
}

/// Each stands in water that is just wide enough for it, so skerries lie off the shore and not far out.
fn raise_islets(
    canvas: &Canvas,
    shaping: &Shaping,
    plan: &Plan,
    to_sea: &Grid,
    heights: &mut Grid,
    inland: &mut Grid,
    cell: usize,
) {
    /// The power by which the number of islets grows with the land.
    const COUNT_GROWTH: f32 = 0.35;
    /// The least and the most radius of each islet after the first, as shares of the first's.
    const LESSER_RADII: [f32; 2] = [0.35, 0.8];
    /// The recipe's steepness up to which islets are sandbars, and from which they are stout.
    const SANDBARS_FADE: [f32; 2] = [0.3, 0.8];
    /// Islets grow no taller beyond this steepness.
    const STEEPEST: f32 = 1.3;
    /// How many places are tried for each.
    const TRIES: i32 = 200;
    /// In radii: the open water that an islet seeks round its middle, and the least that it shrinks to keep.
    const BEST_ROOM: f32 = 2.3;
    const LEAST_ROOM: f32 = 2.1;
    /// The share of the way to a sea side that counts as such room.
    const ROOM_TO_SEA: f32 = 0.6;
    /// An islet shapes the sea floor for so many radii, and so many widths of the shelf beyond that.
    const REACH: (f32, f32) = (5.0, 2.0);
    /// The wavelength of the crags in its outline, in radii of the largest islet.
    const CRAG_WAVELENGTH: f32 = 1.3;
    /// Their octaves, and the strength of each as a share of the one before.
    const CRAG_OCTAVES: (u32, f32) = (3, 0.55);
    /// In radii: how far a unit of their noise moves the shore, and how far from the middle they have faded.
    const CRAG_DEPTH: f32 = 0.8;
    const CRAG_REACH: f32 = 3.0;

    let mut dice = Dice::new(canvas.seed, "islets");
    let crags = crate::engine::Perlin::new(
        canvas.seed,
        "islet crags",
        CRAG_WAVELENGTH * canvas.scaled(ISLET.0, ISLET.1),
        CRAG_OCTAVES.0,
        CRAG_OCTAVES.1,
    );
    let stretch = crate::base::math::lerp(
        ISLET_LENGTHS[1],
        ISLET_LENGTHS[0],
        smoothstep(SANDBARS_FADE[0], SANDBARS_FADE[1], shaping.relief.steepness),
    );
    let (rows, columns) = heights.dim();
    let (sine, cosine) = libm::sincosf(dice.angle());
    for number in 0..(plan.islets as f32 * canvas.scaled(1.0, COUNT_GROWTH)) as usize {
        let wanted = canvas.scaled(ISLET.0, ISLET.1)
            * if number == 0 { 1.0 } else { dice.between(LESSER_RADII[0], LESSER_RADII[1]) };
        let room = |(x, y): (usize, usize)| {
            (-inland[[y, x]]).min(ROOM_TO_SEA * to_sea[[y, x]]).min(grid::sample_linear(
                &canvas.room,
                (x * cell / canvas.cell) as f32,
                (y * cell / canvas.cell) as f32,
            ))
        };
        let misfit = |place| (room(place) - BEST_ROOM * wanted).abs();
        let places = (0..TRIES).map(|_| (dice.below(columns), dice.below(rows)));
        let Some((x, y)) = places.min_by(|&a, &b| misfit(a).total_cmp(&misfit(b))) else {
            continue;
        };
        let radius = wanted.min(room((x, y)) / LEAST_ROOM);
        if radius < cell as f32 {
            continue;
        }
        let reach = ((REACH.0 * wanted
            + REACH.1 * canvas.scaled(shaping.coast.shelf, SHELF_GROWTH))
            / cell as f32) as usize;
        let (across, up) =
            (x.saturating_sub(reach)..(x + reach).min(columns), y.saturating_sub(reach)..y + reach);
        let (root, rise) = (stretch.sqrt(), ISLET_HEIGHT * shaping.relief.steepness.min(STEEPEST));
        let both = grid::rows_mut(heights).zip(grid::rows_mut(inland)).take(up.end).skip(up.start);
        both.for_each(|((v, heights), (_, inland))| {
            let north = (v as f32 - y as f32) * cell as f32;
            let out_at = move |u: usize| {
                let east = (u as i32 - x as i32) as f32 * cell as f32;
                length((east * cosine + north * sine) / root, (north * cosine - east * sine) * root)
            };
            let outs: Vec<f32> = across.clone().map(out_at).collect();
            for (u, out) in across.clone().zip(outs) {
                let crag = if out < CRAG_REACH * radius {
                    crags.at((u * cell) as f32, (v * cell) as f32)
                        * smoothstep(CRAG_REACH * radius, radius, out)
                } else {
                    0.0
                };
                let inside = radius * (1.0 + CRAG_DEPTH * crag) - out;
                inland[u] = inland[u].max(inside);
                if inside > 0.0 {
                    heights[u] = heights[u].max(rise * inside);
                }
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flooded_shore_is_a_contour() {
        // A round pit with a groove up one side: the water must follow the groove.
        let ground =
            |x: f32, y: f32| 0.2 * length(x - 60.0, y - 60.0) + 0.3 * (y - 60.0).abs().min(12.0);
        let mut heights = grid::from_fn(121, 121, |x, y| ground(x as f32, y as f32));
        raise_water(&mut heights, 0.8, |_, _| true, (&grid::zeros(121, 121), 1.0));
        let (level, inland) = (ground(0.0, 0.0) - heights[[0, 0]], shore_distance(&heights, 1));
        assert!(
            (inland.iter().filter(|&&metres| metres > 0.0).count() as f32 / 14641.0 - 0.8).abs()
                < 0.005
        );
        let shore: Vec<_> =
            inland.indexed_iter().filter(|(_, metres)| metres.abs() < 0.2).collect();
        assert!(
            shore.len() > 50
                && shore
                    .iter()
                    .all(|((y, x), _)| (ground(*x as f32, *y as f32) - level).abs() < 0.3)
        );
    }
}
