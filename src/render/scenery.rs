//! Trees and rocks, marked on a map.

use super::Picture;
use crate::opensim::{Look, Prim};

const LEAVES: [f32; 3] = [44.0, 92.0, 46.0];
const STONE: [f32; 3] = [132.0, 126.0, 116.0];
/// How much of a plant's stated width is leaves.
const LEAFY: f32 = 0.6;

/// Draws `prims` on the map of land that is `width` metres wide. A grey map is left as it is.
pub(crate) fn draw_prims(prims: &[Prim], width: usize, water: f32, map: &mut Picture) {
    if map.bytes.len() < 3 * map.width() * map.height() {
        return;
    }
    let (scale, bottom) = (map.width() as f32 / width as f32, map.height() as f32);
    let shows = |prim: &&Prim| {
        prim.is_a_tree()
            || matches!(prim.look, Look::Rock { .. }) && prim.at[2] + 0.5 * prim.scale[2] > water
    };
    let mut shown: Vec<&Prim> = prims.iter().filter(shows).collect();
    shown.sort_by(|a, b| (a.at[2] + a.size()[0]).total_cmp(&(b.at[2] + b.size()[0])));
    for prim in shown {
        let (colour, share, roundness) =
            if prim.is_a_tree() { (LEAVES, LEAFY, 0.3) } else { (STONE, 0.5, 0.1) };
        let radius = (0.5 * share * prim.size()[1] * scale).max(0.6);
        let centre = [prim.at[0] * scale, bottom - prim.at[1] * scale];
        let [columns, rows] = centre.map(|middle| {
            (middle - radius - 1.0).max(0.0) as usize..=(middle + radius + 1.0) as usize
        });
        for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
            let [right, down] = [x as f32 + 0.5 - centre[0], y as f32 + 0.5 - centre[1]];
            let cover = (radius + 0.5 - (right * right + down * down).sqrt()).clamp(0.0, 1.0);
            // Lit from the north-west, as the land is.
            let light = 1.0 - roundness * ((right + down) / radius).clamp(-1.4, 1.4);
            map.paint(x, y, |old| {
                [0, 1, 2].map(|at| {
                    (f32::from(old[at]) * (1.0 - cover) + colour[at] * light * cover) as u8
                })
            });
        }
    }
}
