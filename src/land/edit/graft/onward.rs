//! Carrying kept ground on outward, so that its coasts, ridges and valleys keep their direction for a while.

use super::blurred;
use crate::base::{
    grid::{self, Grid},
    math::{length, lerp, smoothstep},
};

/// Metres of blur on the slopes that are carried, and on the grain that they follow.
const BLURS: [f32; 2] = [5.0, 12.0];
/// Metres of blur on the broad slope, and its share of the one that is carried. Land often rises to its rim
/// and levels off there, which would leave a crest along the border.
const BROAD: (f32, f32) = (22.0, 0.7);
/// Metres over which the grain fades to a third.
const GRAIN_FADES: f32 = 130.0;
/// How strongly a node prefers those that lie along the contours.
const ALONG_THE_GRAIN: f32 = 14.0;
/// Nodes that are looked at to each side.
const RADIUS: isize = 2;
/// The grain of ground that is gentler than about this counts for little.
const GENTLE: f32 = 0.03;
/// The metres from the water level, and the slopes, over which ground stops being a flat. A flat goes on level, or it
/// would sink into a lake along the border.
const FLAT: ([f32; 2], [f32; 2]) = ([2.0, 4.5], [0.06, 0.14]);
/// The slope at which the lowest dry flats rise clear of the sand.
const FLATS_RISE: f32 = 0.01;

#[derive(Clone, Copy, Default)]
struct Node {
    height: f32,
    /// The rise for each cell, east and north.
    slope: [f32; 2],
    /// The mean of east², east × north and north² of the slope's direction. Opposite hillsides agree in it.
    grain: [f32; 3],
}

fn known_nodes(kept: &Grid, cell: f32) -> Vec<Option<Node>> {
    let (rows, columns) = kept.dim();
    let is_known = grid::map(kept, |height| f32::from(height.is_finite()));
    let rise = |[east, north]: [usize; 2]| {
        let rises = grid::from_fn(columns, rows, |x, y| {
            let at =
                |x: usize, y: usize| kept.get([y, x]).copied().filter(|height| height.is_finite());
            match (
                at(x.wrapping_sub(east), y.wrapping_sub(north)),
                at(x, y),
                at(x + east, y + north),
            ) {
                (Some(behind), Some(_), Some(ahead)) => 0.5 * (ahead - behind),
                (Some(from), Some(to), None) | (None, Some(from), Some(to)) => to - from,
                _ => 0.0,
            }
        });
        [BLURS[0], BROAD.0].map(|metres| blurred(&rises, &is_known, metres / cell))
    };
    let [[east, broad_east], [north, broad_north]] = [[1, 0], [0, 1]].map(rise);
    let grain = [(&east, &east), (&east, &north), (&north, &north)].map(|(one, other)| {
        let mut products = one.clone();
        grid::combine(&mut products, other, |one, other| one * other);
        blurred(&products, &is_known, BLURS[1] / cell)
    });
    let node = |((y, x), &height): ((usize, usize), &f32)| {
        let grain = [0, 1, 2].map(|part| grain[part][[y, x]]);
        let whole = grain[0] + grain[2] + GENTLE * GENTLE * cell * cell;
        let slope = [(&east, &broad_east), (&north, &broad_north)]
            .map(|(close, broad)| lerp(close[[y, x]], broad[[y, x]], BROAD.1));
        height.is_finite().then(|| Node { height, slope, grain: grain.map(|part| part / whole) })
    };
    kept.indexed_iter().map(node).collect()
}

/// `kept` is NaN where it is not known, and `out` has the metres from there to where it is. Nodes lie `cell` metres
/// apart. Each takes after those that are nearer, up to `reach` metres out, and those beyond stay NaN. A slope fades to a
/// third over the metres in `slope_fades`.
pub(super) fn carry_on(kept: &Grid, out: &Grid, slope_fades: &Grid, cell: f32, reach: f32) -> Grid {
    let ((rows, columns), out) = (kept.dim(), grid::cells(out));
    let mut nodes = known_nodes(kept, cell);
    let mut order: Vec<usize> =
        (0..nodes.len()).filter(|&at| nodes[at].is_none() && out[at] < reach).collect();
    order.sort_by(|&a, &b| out[a].total_cmp(&out[b]));
    // Nodes that are equally far out must not see each other, or the ground would lean towards the first.
    for front in
        order.chunk_by(|&a, &b| (2.0 * out[a] / cell) as usize == (2.0 * out[b] / cell) as usize)
    {
        let found: Vec<_> = front
            .iter()
            .map(|&at| take_after(&nodes, (columns, rows), at, grid::cells(slope_fades)[at], cell))
            .collect();
        front.iter().zip(found).for_each(|(&at, node)| nodes[at] = node);
    }
    grid::from_vec(
        columns,
        rows,
        nodes.iter().map(|node| node.map_or(f32::NAN, |node| node.height)).collect(),
    )
}

fn take_after(
    nodes: &[Option<Node>],
    (columns, rows): (usize, usize),
    at: usize,
    slope_fades: f32,
    cell: f32,
) -> Option<Node> {
    let (mut sum, mut total) = (Node::default(), 0.0);
    for (east, north) in
        (-RADIUS..=RADIUS).flat_map(|north| (-RADIUS..=RADIUS).map(move |east| (east, north)))
    {
        let (x, y) =
            ((at % columns).wrapping_add_signed(-east), (at / columns).wrapping_add_signed(-north));
        let Some(Node { height, slope, grain }) =
            (x < columns && y < rows).then(|| nodes[y * columns + x]).flatten()
        else {
            continue;
        };
        let [east, north] = [east as f32, north as f32];
        let squared = east * east + north * north;
        let across =
            (grain[0] * east * east + 2.0 * grain[1] * east * north + grain[2] * north * north)
                / squared;
        let spread = 1.0 + ALONG_THE_GRAIN * across.max(0.0);
        let (weight, metres) = (1.0 / (squared * spread * spread), squared.sqrt() * cell);
        let left = |fades: f32| weight * lerp(1.0, 0.0, (metres / fades).min(1.0));
        let is_a_flat = smoothstep(FLAT.0[1], FLAT.0[0], height.abs())
            * smoothstep(FLAT.1[1], FLAT.1[0], length(slope[0], slope[1]) / cell);
        let drift =
            FLATS_RISE * metres * smoothstep(0.3, 0.9, height) * smoothstep(2.4, 1.5, height);
        sum.height +=
            weight * (height + lerp(slope[0] * east + slope[1] * north, drift, is_a_flat));
        (0..2).for_each(|axis| sum.slope[axis] += left(slope_fades) * slope[axis]);
        (0..3).for_each(|part| sum.grain[part] += left(GRAIN_FADES) * grain[part]);
        total += weight;
    }
    (total > 0.0).then(|| Node {
        height: sum.height / total,
        slope: sum.slope.map(|part| part / total),
        grain: sum.grain.map(|part| part / total),
    })
}
