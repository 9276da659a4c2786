//! Roads, water and numbered plots, marked on a map.

use super::{
    Picture,
    label::{LETTER, PADDING, label},
};
use crate::{
    Heightmap,
    base::grid,
    opensim::{Squares, Vector},
};

const PLOT_TINT: [u8; 3] = [250, 240, 200];
const PLOT_EDGE: [u8; 3] = [96, 56, 24];

/// Fills the triangles with these `corners` on the map of some `land`, where they lie over it and over the `water`.
/// A grey map is left as it is.
pub(crate) fn draw_triangles(
    corners: &[Vector],
    colour: [u8; 3],
    land: &Heightmap,
    water: f32,
    map: &mut Picture,
) {
    if map.bytes.len() < 3 * map.width() * map.height() {
        return;
    }
    let (scale, bottom) = (map.width() as f32 / land.width() as f32, map.height() as f32);
    for triangle in corners.as_chunks::<3>().0 {
        let [a, b, c] = triangle.map(|[x, y, _]| [(x + 0.5) * scale, bottom - (y + 0.5) * scale]);
        let [columns, rows] = [0, 1].map(|axis| {
            a[axis].min(b[axis]).min(c[axis]) as usize..=a[axis].max(b[axis]).max(c[axis]) as usize
        });
        for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
            let sides = [(a, b), (b, c), (c, a)].map(|(from, to)| {
                (to[0] - from[0]) * (y as f32 + 0.5 - from[1])
                    - (to[1] - from[1]) * (x as f32 + 0.5 - from[0])
            });
            // The picture's rows run south, so what is anticlockwise on the land is clockwise here.
            let height = || {
                (0..3).map(|at| sides[at] * triangle[(at + 2) % 3][2]).sum::<f32>()
                    / sides.iter().sum::<f32>()
            };
            let ground = || {
                grid::sample_linear(
                    land.heights(),
                    (x as f32 + 0.5) / scale - 0.5,
                    (bottom - y as f32 - 0.5) / scale - 0.5,
                )
            };
            if sides.iter().all(|&side| side <= 1e-3) && height() > ground().max(water) {
                map.paint(x, y, |_| colour);
            }
        }
    }
}

/// Outlines each parcel, and writes its number at the place that comes with it.
pub(crate) fn draw_plots<'a>(
    plots: impl Iterator<Item = (usize, &'a Squares, [f32; 2])> + Clone,
    width: usize,
    map: &mut Picture,
) {
    let (scale, bottom) = (map.width() as f32 / width as f32, map.height());
    for (_, squares, _) in plots.clone() {
        let covers =
            |x: usize, y: usize| squares.covers([x, y].map(|pixel| (pixel as f32 + 0.5) / scale));
        for [low, high] in squares.rectangles() {
            let [columns, rows] = [0, 1].map(|axis| {
                (low[axis] * scale).round() as usize..(high[axis] * scale).round() as usize
            });
            for (x, y) in
                rows.flat_map(|y| columns.clone().map(move |x| (x, y))).filter(|&(_, y)| y < bottom)
            {
                let is_inside = x > 0
                    && y > 0
                    && covers(x - 1, y)
                    && covers(x + 1, y)
                    && covers(x, y - 1)
                    && covers(x, y + 1);
                let tinted = |old: [u8; 3]| [0, 1, 2].map(|at| old[at] / 2 + PLOT_TINT[at] / 2);
                map.paint(x, bottom - 1 - y, |old| if is_inside { tinted(old) } else { PLOT_EDGE });
            }
        }
    }
    for (number, _, [x, y]) in plots {
        let text = number.to_string();
        let (wide, tall) = (text.len() * LETTER.0 + 2 * PADDING, LETTER.1 + 2 * PADDING);
        let corner = (
            (x * scale - 0.5 * wide as f32) as usize,
            (bottom as f32 - y * scale - 0.5 * tall as f32) as usize,
        );
        label(map, corner, wide, &text);
    }
}
