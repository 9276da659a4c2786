//! Flat-colour mountains behind conifers.

use std::f32::consts::TAU;

use super::{
    Scene,
    drawing::{Drawing, Paint, Point},
    pen::simplified,
    trees::Nursery,
    view::{HORIZON, Stage, View},
};
use crate::{
    base::{
        math::{self, lerp},
        random::Dice,
    },
    engine::Perlin,
    render::Colour,
};

/// High sky, low sky, sun, far land and near land: dawn, morning, autumn, dusk and moonlight.
const PALETTES: [[[u8; 3]; 5]; 5] = [
    [[236, 160, 140], [255, 228, 184], [255, 246, 222], [196, 138, 146], [38, 24, 54]],
    [[126, 184, 214], [230, 242, 232], [255, 253, 238], [136, 174, 194], [10, 46, 48]],
    [[240, 168, 84], [255, 230, 160], [255, 248, 218], [222, 136, 84], [52, 18, 32]],
    [[82, 88, 152], [246, 182, 164], [255, 232, 204], [138, 112, 160], [18, 18, 44]],
    [[22, 44, 84], [124, 168, 190], [238, 244, 236], [74, 114, 148], [6, 16, 32]],
];
const SKYLINE_POINTS: usize = 500;
/// Layers that a terrain is cut into.
const LAYERS: usize = 6;
/// Trees do not hold on ground steeper than this, or above this share of a tall terrain's height.
const STEEPEST_WOODS: f32 = 1.0;
const TIMBERLINE: f32 = 0.5;
/// Metres above the water that a tree needs, to be off the beach.
const DRIEST_BEACH: f32 = 1.2;

pub(super) fn draw(scene: &Scene, view: Option<&View>) -> Drawing {
    let mut drawing = Drawing::new(scene.size);
    let [width, height] = drawing.page;
    let mut dice = Dice::new(scene.seed, "forest");
    // By the seed itself, so that each frame of an animation has a new light.
    let [high_sky, low_sky, sun, far, near] =
        PALETTES[(scene.seed % PALETTES.len() as u64) as usize].map(Colour);
    let (far, near) = (scene.far_colour.unwrap_or(far), scene.near_colour.unwrap_or(near));
    drawing.wash(
        -2.0,
        [(0.0, high_sky), (if view.is_some() { HORIZON } else { 0.42 } * height, low_sky)],
    );
    drawing.disc(
        [width * dice.between(0.2, 0.8), height * dice.between(0.12, 0.22)],
        0.055 * height.min(width),
        sun,
    );
    match view {
        None => made_up(scene, &mut drawing, &mut dice, |nearness| far.towards(near, nearness)),
        Some(view) => {
            let stage = Stage::new(view, scene, LAYERS);
            stage.flood(
                &mut drawing,
                low_sky.towards(far, 0.15),
                high_sky.towards(near, 0.15),
                near,
            );
            let mut nursery = Nursery::new(scene.seed, scene.forest.tree_kinds, 0.35);
            for layer in 0..LAYERS {
                let colour = |shade: f32| {
                    far.towards(near, ((layer as f32 + shade) / LAYERS as f32).min(1.0))
                };
                let sites = woodland(scene, &stage, layer, &mut dice);
                // A tree behind the layer's own crest shows only its tip.
                let (hidden, in_view): (Vec<Point>, Vec<Point>) =
                    sites.iter().partition(|site| stage.hides(layer, **site));
                let mut grove = |sites: Vec<Point>| {
                    let stand = |[across, depth]: Point| {
                        (
                            stage.place(across, depth, view.height(across, depth)),
                            height * lerp(0.1, 0.02, depth.sqrt()) * dice.between(0.7, 1.2),
                        )
                    };
                    let trees = nursery.plant(sites.into_iter().map(stand).collect());
                    nursery.shapes(&trees)
                };
                drawing.add(grove(hidden), Paint::Fill(colour(0.0)));
                drawing.add(stage.silhouette(layer, 1.0), Paint::Fill(colour(0.0)));
                drawing.add(grove(in_view), Paint::Fill(colour(1.0)));
            }
        }
    }
    drawing
}

/// Where one layer's trees stand, as (across, depth): in groves, on dry ground that is neither steep nor high.
pub(super) fn woodland(scene: &Scene, stage: &Stage, layer: usize, dice: &mut Dice) -> Vec<Point> {
    let (view, groves) = (stage.view, Perlin::new(scene.seed, "groves", 0.16, 2, 0.5));
    if let Some(trees) = &view.trees {
        let is_in_the_layer = |&[across, depth]: &Point| {
            let (near, far) = stage.depths(layer, across);
            (near..far).contains(&depth)
        };
        return trees
            .iter()
            .map(|&[across, depth, _]| [across, depth])
            .filter(is_in_the_layer)
            .collect();
    }
    let mut try_a_site = || {
        let across = dice.between(0.0, 1.0);
        let (near, far) = stage.depths(layer, across);
        let depth = dice.between(near, far);
        let (height, grove) = (view.height(across, depth), groves.at(across, depth));
        let heights = DRIEST_BEACH.min(0.8 * view.top).max(0.01).max(scene.tree_line * view.top)
            ..(view.top * (TIMBERLINE + 0.3 * grove)).max(12.0);
        (heights.contains(&height)
            && view.gradient(across, depth) < STEEPEST_WOODS
            && grove > dice.between(-0.15, 0.1))
        .then_some([across, depth])
    };
    (0..scene.forest.far_trees * (4 + 2 * (LAYERS - layer))).filter_map(|_| try_a_site()).collect()
}

fn made_up(scene: &Scene, drawing: &mut Drawing, dice: &mut Dice, colour: impl Fn(f32) -> Colour) {
    let (settings, [width, height]) = (&scene.forest, drawing.page);
    drawing.fill_below(
        range(scene, "far range", settings.far_frequency, settings.far_range),
        Paint::Fill(colour(0.0)),
    );
    drawing.fill_below(
        range(scene, "near range", 1.0, settings.near_range),
        Paint::Fill(colour(0.24)),
    );

    let (amplitude, offset) = (height * dice.between(0.03, 0.06), dice.angle());
    let periods =
        [dice.between(0.7, 1.3), dice.between(1.3, 2.6)].map(|pages| TAU / (pages * width));
    let tree_line = |x: f32| {
        settings.woods_at * height
            + amplitude * libm::sinf(x * periods[0] + offset) * libm::cosf(x * periods[1])
    };
    let (spacing, tall) = (width / settings.far_trees.max(1) as f32, 0.12 * height);
    let sites = (0..settings.far_trees).map(|index| {
        let x = (index as f32 + dice.between(0.1, 0.9)) * spacing;
        ([x, tree_line(x) + 0.55 * tall], tall * dice.between(0.75, 1.2))
    });
    let mut nursery = Nursery::new(scene.seed, settings.tree_kinds, 0.5);
    let trees = nursery.plant(sites.collect());
    drawing.add(nursery.shapes(&trees), Paint::Fill(colour(0.56)));
    let undergrowth = (0..=100u8)
        .map(|step| width * f32::from(step) / 100.0)
        .map(|x| [x, tree_line(x) + 0.3 * tall]);
    drawing.fill_below(undergrowth.collect(), Paint::Fill(colour(0.56)));

    let mut sites = Vec::new();
    for from_the_right in [false, true] {
        let (highest_tip, reach) = (dice.between(0.3, 0.5), dice.between(0.44, 0.52));
        for index in 0..settings.near_trees {
            let inward = (index as f32 + dice.between(0.15, 0.7)) / settings.near_trees as f32;
            let tip = height * (lerp(highest_tip, 0.9, inward) + dice.between(-0.06, 0.06));
            let (x, tall) = (width * reach * inward, (1.22 * (height - tip)).max(0.5 * height));
            sites.push(([if from_the_right { width - x } else { x }, tip + tall], tall));
        }
    }
    let mut nursery = Nursery::new(scene.seed, settings.tree_kinds, 1.0);
    let trees = nursery.plant(sites);
    drawing.add(nursery.shapes(&trees), Paint::Fill(colour(1.0)));
}

/// A skyline of noise that just fills the band from `top` to `bottom`.
pub(super) fn range(
    scene: &Scene,
    name: &str,
    frequency: f32,
    (top, bottom): (f32, f32),
) -> Vec<Point> {
    let noise = Perlin::new(scene.seed, name, 1.0 / (scene.forest.peaks * frequency), 6, 0.46);
    let across = |index: usize| index as f32 / SKYLINE_POINTS as f32;
    let values: Vec<f32> =
        (0..=SKYLINE_POINTS).map(|index| noise.at(across(index), 0.37 * across(index))).collect();
    let (low, high) = math::extremes(&values);
    let point = |(index, value): (usize, &f32)| {
        [
            across(index) * scene.size.0 as f32,
            lerp(bottom, top, (value - low) / (high - low).max(1e-6)) * scene.size.1 as f32,
        ]
    };
    simplified(&values.iter().enumerate().map(point).collect::<Vec<_>>(), 0.1)
}
