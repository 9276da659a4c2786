//! Line art for a pen plotter: islands as rows of profile lines.

use std::f32::consts::TAU;

use super::{
    Scene,
    drawing::{Drawing, Paint, Point},
    pen::{Horizon, in_pen_order, simplified},
    view::View,
};
use crate::{
    base::{
        math::{self, lerp, smoothstep},
        random::Dice,
    },
    engine::Perlin,
    render::Colour,
};

const INK: Colour = Colour([0, 0, 0]);
/// Samples along a row.
pub(super) const COLUMNS: usize = 1000;
/// The blank border, as a share of the paper's shorter side.
const MARGIN: f32 = 0.07;
/// Millimetres that a simplified line may stray: far less than any pen's width.
const TOLERANCE: f32 = 0.015;
/// A tree's greatest height, as a share of the drawing's width.
const TREE_HEIGHT: f32 = 0.011;
/// A tree of this many metres is drawn that high.
const TALL_TREE: f32 = 16.0;

/// One row, in a drawing 1 wide whose heights count up from the front row's sea.
pub(super) struct Row {
    pub(super) first_column: usize,
    /// The ground's true height at each column: 0 at sea level and 1 at the top.
    pub(super) ground: Vec<f32>,
    /// Where that is drawn.
    pub(super) drawn: Vec<f32>,
    /// What distance shrinks heights to.
    shrink: f32,
    /// The terrain's own trees: a place in `ground`, and a height from 0 to 1.
    trees: Option<Vec<(usize, f32)>>,
}

/// The rows from front to back.
pub(super) fn rows(scene: &Scene, view: Option<&View>) -> Vec<Row> {
    let settings = &scene.plot;
    let room = inner_height(scene);
    let (deep, tall) = match view {
        Some(view) => {
            (view.extent.1 / view.extent.0, view.top * view.vertical_scale(1.0, 0.27, 2.8))
        }
        None => (0.93 * room * 3.0, 0.15),
    };
    let made_up = islands(scene, deep);
    let ground = |across, depth| {
        view.map_or_else(
            || made_up(across, depth),
            |view| view.height(across, depth) / view.top.max(1e-3),
        )
    };
    let (span, offset) = (deep * settings.squeeze, settings.depth_offset);
    let spacing = span / (settings.rows - 1) as f32;
    let row = |index: usize| {
        let depth = index as f32 / (settings.rows - 1) as f32;
        let shrink = offset / (depth + offset);
        let (narrow, base) = if settings.perspective {
            (shrink, span * (1.0 - shrink) * (1.0 + offset))
        } else {
            (1.0, span * depth)
        };
        let first_column = ((1.0 - narrow) / 2.0 * (COLUMNS - 1) as f32).round() as usize;
        let count = COLUMNS - 2 * first_column;
        let across = |column: usize| column as f32 / (count - 1) as f32;
        let ground: Vec<f32> = (0..count).map(|column| ground(across(column), depth)).collect();
        let sway = 2.6 * libm::cosf(index as f32 * 0.45);
        let drawn = ground.iter().enumerate().map(|(column, &height)| {
            // Waves die away in the shallows, so that a row meets the shore without a jump.
            let wave = settings.wave_height
                * spacing
                * libm::sinf(across(column) * settings.waves * TAU + sway)
                * smoothstep(0.0, -0.03, height);
            base + shrink * (wave + height.max(0.0) * tall * scene.exaggeration)
        });
        let trees = view.and_then(|view| view.trees.as_ref()).map(|trees| {
            let here = trees
                .iter()
                .filter(|tree| (tree[1] * (settings.rows - 1) as f32).round() as usize == index);
            here.map(|&[across, _, height]| {
                (
                    ((across * count as f32) as usize).min(count - 1),
                    (height / TALL_TREE).clamp(0.4, 1.0),
                )
            })
            .collect()
        });
        Row { first_column, drawn: drawn.collect(), ground, shrink, trees }
    };
    (0..settings.rows).map(row).collect()
}

/// The height inside the margins, as a share of the width inside them.
fn inner_height(scene: &Scene) -> f32 {
    let (width, height) = (scene.size.0 as f32, scene.size.1 as f32);
    let margins = 2.0 * MARGIN * width.min(height);
    (height - margins) / (width - margins)
}

/// Fractal ground `deep` times as deep as it is wide, with sea level at 0 and the top at 1.
fn islands(scene: &Scene, deep: f32) -> impl Fn(f32, f32) -> f32 {
    let noise = Perlin::new(scene.seed, "islands", 0.3, scene.plot.octaves, scene.plot.falloff);
    let raw = move |across: f32, depth: f32| {
        // The ground sinks towards the frame, so that islands are whole and not sliced by it.
        let to_frame = across.min(1.0 - across).min(depth.min(1.0 - depth) * deep);
        noise.at(across, depth * deep) - 0.45 * smoothstep(0.16, -0.03, to_frame)
    };
    let mut survey: Vec<f32> = (0..6400u16)
        .map(|index| raw(f32::from(index % 80) / 79.0, f32::from(index / 80) / 79.0))
        .collect();
    let (sea, top) = (math::quantile(&mut survey, scene.plot.sea), math::extremes(&survey).1);
    move |across, depth| (raw(across, depth) - sea) / (top - sea).max(0.1)
}

/// The strokes that show, row by row, as (column, height). Trees are the upright ones.
pub(super) fn strokes(scene: &Scene, rows: &[Row]) -> Vec<Vec<Point>> {
    let (mut horizon, mut dice, mut strokes) =
        (Horizon::new(COLUMNS), Dice::new(scene.seed, "trees"), Vec::new());
    let is_wooded = |height: f32| height > scene.tree_line;
    let sites =
        rows.iter().flat_map(|row| &row.ground).filter(|height| is_wooded(**height)).count();
    // About half of all sites are hidden. A tiny island must not turn black with trees.
    let chance = (2.0 * scene.plot.trees as f32 / sites.max(1) as f32).min(0.15);
    for row in rows {
        for &(place, height) in row.trees.iter().flatten() {
            let (column, foot) = (row.first_column + place, row.drawn[place]);
            if !horizon.hides(column, foot) {
                strokes.push(vec![
                    [column as f32, foot],
                    [column as f32, foot + TREE_HEIGHT * row.shrink * height],
                ]);
            }
        }
        for (column, (&ground, &foot)) in
            (row.first_column..).zip(row.ground.iter().zip(&row.drawn))
        {
            if row.trees.is_none()
                && is_wooded(ground)
                && !horizon.hides(column, foot)
                && dice.between(0.0, 1.0) < chance
            {
                strokes.push(vec![
                    [column as f32, foot],
                    [column as f32, foot + TREE_HEIGHT * row.shrink * dice.between(0.4, 1.0)],
                ]);
            }
        }
        strokes.extend(horizon.reveal(row.first_column, &row.drawn));
    }
    strokes
}

pub(super) fn draw(scene: &Scene, view: Option<&View>) -> Drawing {
    let strokes = strokes(scene, &rows(scene, view));
    let paper = [scene.plot.paper, scene.plot.paper * scene.size.1 as f32 / scene.size.0 as f32];
    let (low, high) =
        math::extremes(&strokes.iter().flatten().map(|point| point[1]).collect::<Vec<_>>());
    let inner_width = paper[0] - 2.0 * MARGIN * paper[0].min(paper[1]);
    let scale = inner_width * (inner_height(scene) / (high - low).max(1e-6)).min(1.0);
    let on_paper = |&[column, height]: &Point| {
        [
            paper[0] / 2.0 + (column / (COLUMNS - 1) as f32 - 0.5) * scale,
            paper[1] / 2.0 - (height - lerp(low, high, 0.5)) * scale,
        ]
    };
    let strokes = strokes
        .iter()
        .map(|stroke| simplified(&stroke.iter().map(on_paper).collect::<Vec<_>>(), TOLERANCE));
    let mut drawing = Drawing { page: paper, in_millimetres: true, ..Drawing::new(scene.size) };
    drawing.add(
        in_pen_order(strokes.collect()),
        Paint::Pen(scene.near_colour.unwrap_or(INK), scene.plot.pen),
    );
    drawing
}
