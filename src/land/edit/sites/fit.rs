//! Bending new land to suit the kept sites, so that each lies on a shelf, a hill or a valley's floor.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{BuildSites, HEADROOM, footprint};
use crate::{
    Stroke, Tool,
    base::{
        grid::{self, Grid, NEIGHBOURS},
        math::{length, lerp, smoothstep, soft_min},
    },
    land::{
        drainage::STEP_LENGTH,
        finish::features::on_canvas,
        geometry::{canvas::Canvas, line},
    },
};

/// Metres of nearly level ground round a site, and round a dock.
const APRON: [f32; 2] = [4.0, 12.0];
/// Beyond that the land may climb, or fall, at these slopes. It eases into them over so many metres.
const CLIMB: (f32, f32) = (0.62, 22.0);
const FALL: (f32, f32) = (0.55, 13.0);
/// The wavelength in metres of the spurs that break those slopes up, and how far they reach as a share of the distance.
const SPURS: (f32, f32) = (60.0, 1.1);
/// Ridges and gullies narrower than about this many metres ride on the bent land.
const DETAIL: f32 = 9.0;
/// They are gone within the first of these metres of a site, and whole beyond the second.
const CALM: [f32; 2] = [11.0, 30.0];
/// Metres of height over which the bent land runs into the rest.
const EASING: f32 = 5.0;
/// The way out of a site falls at this slope, to these metres above the water. A dock's lies this deep.
const WAY_OUT: (f32, f32) = (0.012, 1.2);
const CHANNEL: f32 = 2.5;
/// That way goes twice as far to stay this many metres lower.
const CLIMB_COST: f32 = 2.0;
/// Leaving by the map's edge costs as much as this share of its side, so that water is preferred.
const EDGE_COST: f32 = 1.5;
/// The width in metres of the land that is painted under sites that would stand in the water.
const NEW_LAND: f32 = 44.0;

/// Strokes of land that bring each dry site out of the water, and join it to the nearest shore.
pub(crate) fn missing_land(sites: &BuildSites, land: &Grid) -> Vec<Stroke> {
    /// Shores are looked for at so many places along a side, but at least so many metres apart.
    const SHORE_SEARCH: usize = 64;
    const LEAST_STEP: usize = 8;
    /// Metres above the water of ground that a site may be joined to.
    const FIRM_SHORE: f32 = 2.0;
    /// A site is dry if it stands more than these metres above the water, and drowned if the new land is below these.
    const DRY_SITE: f32 = 1.0;
    const DROWNED: f32 = 0.5;
    /// Metres along the side of a block, which gets one stroke at most.
    const BLOCK: usize = 16;

    let (rows, columns) = land.dim();
    let step = (rows.max(columns) / SHORE_SEARCH).max(LEAST_STEP);
    let dry: Vec<line::Point> = (0..rows)
        .step_by(step)
        .flat_map(|y| (0..columns).step_by(step).map(move |x| (x, y)))
        .filter(|&(x, y)| land[[y, x]] > sites.water + FIRM_SHORE)
        .map(|(x, y)| [x as f32, y as f32])
        .collect();
    let is_drowned = |&(x, y): &(usize, usize)| {
        land[[y, x]] < sites.water + DROWNED
            && sites.kept_at(x, y).is_some_and(|height| height > sites.water + DRY_SITE)
    };
    let block = |(west, south): (usize, usize)| {
        let (x, y) = (south..south + BLOCK)
            .flat_map(|y| (west..west + BLOCK).map(move |x| (x, y)))
            .find(is_drowned)?;
        let site = [x as f32, y as f32];
        let shore = dry
            .iter()
            .copied()
            .min_by(|a, b| line::distance(*a, site).total_cmp(&line::distance(*b, site)));
        // Further out, it is an island of its own.
        let shore = shore.filter(|&shore| line::distance(shore, site) < 2.0 * NEW_LAND);
        Some(Stroke::new(Tool::Land, [site, shore.unwrap_or(site)], NEW_LAND))
    };
    (0..rows)
        .step_by(BLOCK)
        .flat_map(|y| (0..columns).step_by(BLOCK).map(move |x| (x, y)))
        .filter_map(block)
        .collect()
}

pub(crate) fn fit_round(sites: &BuildSites, canvas: &Canvas, land: &mut Grid) {
    /// Metres of blur on the distance to a site, which rounds the apron's corners.
    const APRON_BLUR: f32 = 2.0;
    /// Metres of lift or cut at which land counts as wholly bent.
    const WHOLLY_BENT: f32 = 2.0;
    /// Bent land keeps its detail beyond the first of these widths of that detail from a site or its way out, and has
    /// none within the second.
    const BENT_CALM: [f32; 2] = [4.0, 0.3];

    let (ground, cell, nodes) = (on_canvas(canvas, land, 1), canvas.cell, canvas.nodes());
    let kept = canvas.grid(|x, y| {
        let near = |node: usize, samples: usize| {
            (node * cell).saturating_sub(cell / 2)..(node * cell + cell / 2).min(samples)
        };
        near(y, land.nrows())
            .flat_map(|y| near(x, land.ncols()).map(move |x| (x, y)))
            .find_map(|(x, y)| sites.kept_at(x, y))
            .unwrap_or(f32::INFINITY)
    });
    let smooth = canvas.blur(&ground, DETAIL);
    let spurs = canvas.noise("site spurs", SPURS.0, 3);
    let mut ceilings = kept.clone();
    open_ways_out(canvas, &smooth, &spurs, sites.water, &mut ceilings);
    let top = grid::extremes(&ground).1;
    for part in sites.floating.iter().filter(|part| part.bottom() - HEADROOM < top) {
        for (y, x) in footprint(*part, nodes, cell, super::MARGIN)
            .flat_map(|(y, columns)| columns.map(move |x| (y, x)))
        {
            if ground[[y, x]] > part.bottom() - 2.0 * HEADROOM {
                ceilings[[y, x]] = ceilings[[y, x]].min(part.bottom() - 2.0 * HEADROOM);
            }
        }
    }
    if ceilings.iter().all(|height| height.is_infinite()) {
        return;
    }

    // The nearest of the `fixed` heights, and the metres to it as the spurs make them seem.
    let round = |fixed: &Grid| {
        let at = |x: usize, y: usize| Some(fixed[[y, x]]).filter(|height| height.is_finite());
        let mut metres = canvas.blur(
            &canvas.distance(&canvas.grid(|x, y| if at(x, y).is_some() { -1.0 } else { 1.0 })),
            APRON_BLUR,
        );
        grid::combine(&mut metres, &spurs, |metres, spur| {
            metres.max(0.0)
                * (1.0 + SPURS.1 * spur.clamp(-0.5, 0.5) * smoothstep(0.0, SPURS.0, metres))
        });
        (grid::spread(nodes.0, nodes.1, at), metres)
    };
    let ((floors, to_a_site), (ceilings, to_a_ceiling)) =
        rayon::join(|| round(&kept), || round(&ceilings));
    let rise = |(slope, easing): (f32, f32), metres: f32| {
        slope * (length(metres.max(0.0), easing) - easing)
    };
    let has_sites = sites.standing > 0;
    let mut lift = canvas.grid(|x, y| {
        let (at, mut height) = ([y, x], smooth[[y, x]]);
        if has_sites {
            let fall = rise(FALL, to_a_site[at] - APRON[0]);
            height = -soft_min(-height, fall - floors[at], fall.clamp(1e-3, EASING));
        }
        let apron = lerp(APRON[0], APRON[1], smoothstep(0.0, 1.0, sites.water - ceilings[at]));
        let climb = rise(CLIMB, to_a_ceiling[at] - apron);
        soft_min(height, ceilings[at] + climb, climb.clamp(1e-3, EASING)) - smooth[at]
    });
    // Near a site the old ridges and gullies give way too.
    let calm = canvas.grid(|x, y| {
        let is_bent = smoothstep(0.0, WHOLLY_BENT, lift[[y, x]].abs());
        let nearness =
            |metres: f32| smoothstep(BENT_CALM[0] * DETAIL, BENT_CALM[1] * DETAIL, metres);
        (is_bent * nearness(to_a_ceiling[[y, x]])).max(if has_sites {
            smoothstep(CALM[1], CALM[0], to_a_site[[y, x]])
        } else {
            0.0
        })
    });
    grid::combine(&mut lift, &smooth, |lift, smooth| smooth + lift);
    let [bent, smooth, calm] =
        [&lift, &smooth, &calm].map(|values| grid::at_cell_size(values, cell, 1));
    let lowest = grid::extremes(land).0.min(grid::extremes(sites.ground).0);
    grid::update(land, |x, y, height| {
        let at = [y, x];
        (height + (bent[at] - smooth[at]) - calm[at] * (height - smooth[at])).max(lowest)
    });
}

/// Gives each site a valley that leads down to the water or off the map, so that none lies in a pit.
/// `beds` holds the sites' heights, and gains the valleys'.
fn open_ways_out(canvas: &Canvas, ground: &Grid, noise: &Grid, water: f32, beds: &mut Grid) {
    /// The share of the toll that a unit of noise adds, and the least share that it leaves.
    const TOLL_NOISE: f32 = 3.0;
    const LEAST_TOLL: f32 = 0.2;
    /// Leaving by the edge also costs as much as these metres of the ground there, so that a low gap is preferred.
    const EDGE_TOLL: f32 = 20.0;
    /// Ground more than these metres under the water is open water, and a site on it is a dock.
    const OPEN_WATER: f32 = 0.5;

    let (side, heights, cell) = (ground.ncols(), grid::cells(ground), canvas.cell as f32);
    // Without the noise, a way over even ground would be ruled along the grid.
    let toll = |at: usize| {
        (1.0 + (heights[at] - water).max(0.0) / CLIMB_COST)
            * (1.0 + TOLL_NOISE * grid::cells(noise)[at]).max(LEAST_TOLL)
    };
    let rows = ground.nrows();
    let is_on_the_edge = |at: usize| {
        [(at % side, side), (at / side, rows)]
            .iter()
            .any(|&(node, all)| node == 0 || node + 1 == all)
    };
    let mut costs: Vec<f32> = (0..heights.len())
        .map(|at| match at {
            _ if heights[at] < water - OPEN_WATER => 0.0,
            _ if is_on_the_edge(at) => EDGE_COST * canvas.breadth + EDGE_TOLL * toll(at),
            _ => f32::INFINITY,
        })
        .collect();
    // The bits of numbers that are not negative sort as the numbers do.
    let mut waiting: BinaryHeap<_> = (0..costs.len())
        .filter(|&at| costs[at].is_finite())
        .map(|at| Reverse((costs[at].to_bits(), at)))
        .collect();
    let (mut onward, mut order) = (vec![None; heights.len()], Vec::new());
    while let Some(Reverse((cost, at))) = waiting.pop() {
        if cost != costs[at].to_bits() {
            continue;
        }
        order.push(at);
        for ((east, north), step) in NEIGHBOURS.into_iter().zip(STEP_LENGTH) {
            let (x, y) =
                ((at % side).wrapping_add_signed(east), (at / side).wrapping_add_signed(north));
            if x < side && y < rows {
                let (next, cost) = (y * side + x, costs[at] + step * cell * toll(y * side + x));
                if cost < costs[next] {
                    (costs[next], onward[next]) = (cost, Some(at));
                    waiting.push(Reverse((cost.to_bits(), next)));
                }
            }
        }
    }
    let beds = grid::cells_mut(beds);
    let mut ways = beds.to_vec();
    for at in order.into_iter().rev() {
        let Some(next) = onward[at].filter(|_| ways[at].is_finite()) else { continue };
        let least = if ways[at] < water - OPEN_WATER { water - CHANNEL } else { water + WAY_OUT.1 };
        let bed = (ways[at] - WAY_OUT.0 * cell).max(least.min(ways[at].max(water - CHANNEL)));
        // Where the land already lies lower, the way is open.
        if heights[next] > bed {
            ways[next] = ways[next].min(bed);
        }
    }
    beds.iter_mut()
        .zip(ways)
        .filter(|(bed, _)| bed.is_infinite())
        .for_each(|(bed, way)| *bed = way);
}
