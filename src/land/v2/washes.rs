//! The streams of today, cut into the finished surface. They run on across every plain to an outlet.

use crate::{
    base::{
        grid::{self, Grid, Rows},
        math::soft_min,
    },
    land::{
        drainage::Drainage,
        finish::features::{on_canvas, stream_ends},
        geometry::canvas::Canvas,
    },
};

/// The area in m² that makes a stream on a 256 m region, and its growth with the land.
const STREAM: (f32, f32) = (1000.0, 1.0);
/// Metres that such a stream has cut down, and that depth's growth. It deepens with the fourth root of its area.
const DEPTH: (f32, f32) = (0.4, 0.55);
/// Water begins to cut a bed at this share of a stream's area.
const CUTS_FROM: f32 = 0.5;
/// The slope of the cut's sides, and its growth.
const SIDES: (f32, f32) = (0.09, 0.1);
/// They are gentler up a gully, which begins at this share of a stream's area.
const GULLY: f32 = 0.02;
/// No cut takes more than this share of the ground's height, so that it stays dry.
const DEEPEST: f32 = 0.75;
/// Metres of depth over which a cut eases into that limit.
const DEEPEST_EASING: f32 = 0.3;
/// Cells of blur on the ground that the water finds its way over, and on the finished cuts.
const ROUTING_BLUR: f32 = 1.0;
const CUT_BLUR: f32 = 0.9;

/// `exits` is the metres to any dry valleys that lead off the map, on the canvas.
pub(super) fn cut(canvas: &Canvas, exits: Option<&Grid>, land: &mut Grid, spacing: usize) {
    let (ground, cell) = (on_canvas(canvas, land, spacing), canvas.cell as f32);
    let mut routed = grid::blur(&ground, ROUTING_BLUR);
    if let Some(exits) = exits {
        grid::combine(
            &mut routed,
            exits,
            |height, metres| if metres <= 0.0 { 0.0 } else { height },
        );
    }
    let drainage = Drainage::of(&routed, stream_ends(canvas, &routed));
    let stream_cells = canvas.scaled(STREAM.0, STREAM.1) / (cell * cell);
    let (least, side) = (canvas.scaled(DEPTH.0, DEPTH.1), canvas.scaled(SIDES.0, SIDES.1) * cell);
    let mut beds = drainage
        .map(move |area, _| least * (area / stream_cells - CUTS_FROM).max(0.0).sqrt().sqrt());
    grid::combine(&mut beds, &ground, |depth, height| height - depth);
    // A bed never climbs on its way down, so whatever lies across it is cut through.
    let (bed, mut streams) =
        (grid::cells_mut(&mut beds), Vec::from_iter(drainage.streams(stream_cells)));
    // Each cell drains fewer than its receiver, so this order runs downstream.
    streams.sort_unstable_by_key(|&(at, _)| drainage.area[at]);
    streams.into_iter().for_each(|(at, receiver)| bed[receiver] = bed[receiver].min(bed[at]));
    let mut depths = beds;
    grid::combine(&mut depths, &ground, |bed, height| height - bed);
    drainage.zero_outlets(&mut depths);
    drainage.carry_upstream(&mut depths, move |area, step| {
        side * step / (1.0 + area / stream_cells / GULLY).sqrt()
    });
    let depths = grid::blur(&depths, CUT_BLUR);
    grid::update_beside(
        land,
        [&Rows::at_cell_size(&depths, canvas.cell, spacing)],
        |height, [depth]| {
            height - soft_min(depth, DEEPEST * height.max(0.0), DEEPEST_EASING).max(0.0)
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Engine, land::geometry::footprint::Footprint};

    #[test]
    fn a_stream_cuts_through_a_bank_that_dams_its_valley() {
        let (engine, footprint) = (Engine::default(), Footprint::square(256));
        let valley = |x: usize, y: usize| 0.05 * (y as f32 - 4.0) + 0.1 * (x as f32 - 128.0).abs();
        let dam = |y: usize| (2.0 - 0.3 * (y as f32 - 120.0).abs()).max(0.0);
        let mut land = grid::from_fn(256, 256, |x, y| valley(x, y) + dam(y));
        cut(&Canvas::new(&footprint, &engine, 1), None, &mut land, 1);
        let bed = |y: usize| (100..156).map(|x| land[[y, x]]).fold(f32::MAX, f32::min);
        assert!(bed(120) < valley(128, 128), "{} {}", bed(120), bed(128));
        assert_eq!(land[[250, 3]], valley(3, 250), "the divides stay");
    }
}
