//! A terrain as seen from one side: left to right, near to far, in metres above the water.

use super::{
    Scene,
    drawing::{Drawing, Paint, Point},
    pen::simplified,
};
use crate::{
    Heightmap, Side,
    base::{
        grid::{self, Grid},
        math::{length, lerp},
    },
    engine::Perlin,
    heightmap::resample,
    render::Colour,
};

/// Samples a side. More would not show on a page.
const SAMPLES: usize = 640;
/// Where on the page the far edge of the terrain meets the water.
pub(super) const HORIZON: f32 = 0.52;

pub(super) struct View {
    /// Row 0 is nearest. Land with no water is measured from its lowest point.
    heights: Grid,
    /// Metres from left to right, and from near to far.
    pub(super) extent: (f32, f32),
    /// The highest point, or 0 if all is under water.
    pub(super) top: f32,
    /// The terrain's own trees: across, depth, and their height in metres.
    pub(super) trees: Option<Vec<[f32; 3]>>,
}

impl View {
    pub(super) fn new(terrain: &Heightmap, scene: &Scene) -> Self {
        let quarter_turns = match scene.view_from {
            Side::South => 0,
            Side::East => 1,
            Side::North => 2,
            Side::West => 3,
        };
        let mut heights = Heightmap::from_grid(resample(terrain.heights(), SAMPLES, SAMPLES))
            .rotated(quarter_turns)
            .into_heights();
        let (low, high) = grid::extremes(&heights);
        let level = scene.water.max(low - 2.0);
        grid::update(&mut heights, |_, _, height| height - level);
        let (east, north) =
            (terrain.width() as f32 * scene.cell_size, terrain.height() as f32 * scene.cell_size);
        let in_view = |&[x, y, height]: &[f32; 3]| {
            let [across, depth] =
                (0..quarter_turns).fold([x / east, y / north], |[x, y], _| [y, 1.0 - x]);
            [across, depth, height]
        };
        Self {
            trees: scene.standing.as_ref().map(|trees| trees.iter().map(in_view).collect()),
            heights,
            extent: if quarter_turns % 2 == 0 { (east, north) } else { (north, east) },
            top: (high - level).max(0.0),
        }
    }

    /// `across` and `depth` run from 0 to 1.
    pub(super) fn height(&self, across: f32, depth: f32) -> f32 {
        grid::sample_linear(
            &self.heights,
            across * (SAMPLES - 1) as f32,
            depth * (SAMPLES - 1) as f32,
        )
    }

    /// The rise per metre.
    pub(super) fn gradient(&self, across: f32, depth: f32) -> f32 {
        let node = |share: f32| (share.clamp(0.0, 1.0) * (SAMPLES - 1) as f32) as usize;
        let (right, away) = grid::gradient(&self.heights, node(across), node(depth));
        length(right / self.extent.0, away / self.extent.1) * SAMPLES as f32
    }

    /// Page units for each metre of height, on a page `width` wide with `room` for the highest point.
    /// Low land is drawn up to `most` times too tall, as the eye sees it.
    pub(super) fn vertical_scale(&self, width: f32, room: f32, most: f32) -> f32 {
        (room / self.top.max(1e-3)).min(most * width / self.extent.0)
    }
}

/// A view on a page, cut from far to near into layers that are each drawn in one colour.
pub(super) struct Stage<'a> {
    pub(super) view: &'a View,
    page: Point,
    /// Where the near edge meets the water.
    front: f32,
    scale: f32,
    layers: usize,
    /// Sways the borders between layers, which would be ruled lines on level ground.
    sway: Perlin,
}

impl<'a> Stage<'a> {
    pub(super) fn new(view: &'a View, scene: &Scene, layers: usize) -> Self {
        let page = [scene.size.0 as f32, scene.size.1 as f32];
        let scale = scene.exaggeration * view.vertical_scale(page[0], 0.44 * page[1], 2.7);
        Self {
            view,
            page,
            front: 0.93 * page[1],
            scale,
            layers,
            sway: Perlin::new(scene.seed, "layers", 0.3, 3, 0.4),
        }
    }

    /// Where a point `height` metres above the water appears.
    pub(super) fn place(&self, across: f32, depth: f32, height: f32) -> Point {
        [
            across * self.page[0],
            lerp(self.front, HORIZON * self.page[1], depth) - height * self.scale,
        ]
    }

    /// The depths of a layer's near and far border. Layer 0 is the furthest.
    pub(super) fn depths(&self, layer: usize, across: f32) -> (f32, f32) {
        let border = |index: usize| {
            let sway = if index == 0 || index == self.layers {
                0.0
            } else {
                0.8 * self.sway.at(across, index as f32)
            };
            1.0 - (index as f32 + sway) / self.layers as f32
        };
        (border(layer + 1), border(layer))
    }

    /// Whether nearer ground of the same layer covers the ground at this place.
    pub(super) fn hides(&self, layer: usize, [across, depth]: Point) -> bool {
        let on_page =
            |depth: f32| self.place(across, depth, self.view.height(across, depth).max(0.0))[1];
        let near = self.depths(layer, across).0;
        (0..32u8).any(|step| {
            on_page(lerp(near, depth, f32::from(step) / 32.0))
                < on_page(depth) - 0.004 * self.page[1]
        })
    }

    /// The outlines of a layer's land. `stretch` scales its heights, and a negative one mirrors them.
    pub(super) fn silhouette(&self, layer: usize, stretch: f32) -> Vec<Vec<Point>> {
        let step = 1.0 / (SAMPLES - 1) as f32;
        // Each column is a list of stretches of land, from near to far, as (top, bottom) on the page.
        let column = |index: usize| {
            let (across, mut spans) = (index as f32 * step, Vec::<(f32, f32)>::new());
            let (near, far) = self.depths(layer, across);
            let (near, mut was_land) = ((near - 3.0 * step).max(0.0), false);
            let count = ((far - near) / step).ceil().max(1.0);
            for depth in (0..=count as usize).map(|row| lerp(near, far, row as f32 / count)) {
                let height = self.view.height(across, depth);
                if height > 0.0 {
                    let (foot, crest) = (
                        self.place(across, depth, 0.0)[1],
                        self.place(across, depth, height * stretch)[1],
                    );
                    // Land that reaches the near edge runs on, off the page.
                    let span = (
                        foot.min(crest),
                        if depth == 0.0 { self.page[1] + 2.0 } else { foot.max(crest) },
                    );
                    match spans.last_mut().filter(|last| was_land || span.1 >= last.0) {
                        Some(last) => *last = (last.0.min(span.0), last.1.max(span.1)),
                        None => spans.push(span),
                    }
                }
                was_land = height > 0.0;
            }
            spans
        };
        outlines((0..SAMPLES).map(column), step * self.page[0])
    }

    /// Paints the water, and the land's reflection in it.
    pub(super) fn flood(&self, drawing: &mut Drawing, far: Colour, near: Colour, shadow: Colour) {
        let (top, bottom) = (HORIZON * self.page[1], self.page[1]);
        drawing.wash(top, [(top, far), (bottom, near)]);
        let reflection = (0..self.layers).flat_map(|layer| self.silhouette(layer, -0.85)).collect();
        drawing.add(
            reflection,
            Paint::Fade([(top, far.towards(shadow, 0.22)), (bottom, near.towards(shadow, 0.1))]),
        );
    }
}

/// Joins the spans of neighbouring columns, `spacing` apart, into closed outlines.
fn outlines(columns: impl Iterator<Item = Vec<(f32, f32)>>, spacing: f32) -> Vec<Vec<Point>> {
    type Strip = Vec<(f32, (f32, f32))>;
    let (mut open, mut closed): (Vec<Strip>, Vec<Strip>) = (Vec::new(), Vec::new());
    for (index, spans) in columns.enumerate() {
        let x = index as f32 * spacing;
        let touches = |strip: &Strip, span: (f32, f32)| {
            strip
                .last()
                .is_some_and(|(_, last)| last.0 <= span.1 + spacing && span.0 <= last.1 + spacing)
        };
        let mut continued = Vec::new();
        // Where land forks or joins, each branch starts from the column before, so no crack opens.
        let before: Vec<Strip> =
            open.iter().map(|strip| strip[strip.len() - 1..].to_vec()).collect();
        for &span in &spans {
            let mut strip = match open.iter().position(|strip| touches(strip, span)) {
                Some(found) => open.remove(found),
                None => before
                    .iter()
                    .find(|strip| touches(strip, span))
                    .map_or(Vec::new(), |_| vec![(x - 2.0 * spacing, span)]),
            };
            strip.push((x, span));
            continued.push(strip);
        }
        for strip in &mut open {
            if spans.iter().any(|&span| touches(strip, span)) {
                strip.push((x + spacing, strip[strip.len() - 1].1));
            }
        }
        closed.append(&mut std::mem::replace(&mut open, continued));
    }
    let outline = |strip: Strip| {
        let points: Vec<Point> = strip
            .iter()
            .map(|&(x, span)| [x, span.0])
            .chain(strip.iter().rev().map(|&(x, span)| [x, span.1]))
            .collect();
        simplified(&points, 0.12 * spacing)
    };
    closed.into_iter().chain(open).map(outline).collect()
}
