//! Hills fading into fog.

use super::{
    Ridges, Scene,
    drawing::{Drawing, Paint, Point},
    view::{Stage, View},
};
use crate::{
    base::{math::lerp, random::Dice},
    render::Colour,
};

const FOG: Colour = Colour([192, 192, 192]);
const GREEN: Colour = Colour([16, 164, 64]);
const DAYLIGHT: Colour = Colour([255, 250, 238]);
const HIGH_SKY: Colour = Colour([176, 200, 216]);
/// Where on the page the furthest and the nearest skyline start.
const SKYLINES: (f32, f32) = (0.36, 0.82);

pub(super) fn draw(scene: &Scene, view: Option<&View>) -> Drawing {
    let (settings, mut drawing) = (&scene.ridges, Drawing::new(scene.size));
    let [width, height] = drawing.page;
    let (fog, near) = (scene.far_colour.unwrap_or(FOG), scene.near_colour.unwrap_or(GREEN));
    let mut dice = Dice::new(scene.seed, "ridges");
    let glow = fog.towards(DAYLIGHT, 0.8);
    drawing.wash(
        -2.0,
        [(0.0, fog.towards(HIGH_SKY, 0.6).towards(DAYLIGHT, 0.2)), (0.45 * height, glow)],
    );
    drawing.disc(
        [width * dice.between(0.15, 0.85), height * dice.between(0.13, 0.22)],
        0.05 * height.min(width),
        DAYLIGHT,
    );

    let stage = view.map(|view| Stage::new(view, scene, settings.layers));
    if let Some(stage) = &stage {
        stage.flood(&mut drawing, fog.towards(DAYLIGHT, 0.55), fog.towards(HIGH_SKY, 0.9), near);
    }
    for layer in 0..settings.layers {
        let nearness =
            if settings.layers == 1 { 1.0 } else { layer as f32 / (settings.layers - 1) as f32 };
        let colour = fog.towards(near, nearness);
        // Mist lies in the valley before each layer, and there is none before the nearest.
        let paint = |crest: f32, foot: f32| match settings.mist > 0.0 && nearness < 1.0 {
            true => Paint::Fade([
                (crest, colour),
                (
                    foot.max(crest + 1.0),
                    colour.towards(glow, settings.mist * lerp(0.9, 0.6, nearness)),
                ),
            ]),
            false => Paint::Fill(colour),
        };
        if let Some(stage) = &stage {
            let outlines = stage.silhouette(layer, 1.0);
            let crest = outlines.iter().flatten().map(|point| point[1]).fold(height, f32::min);
            let foot = stage.place(0.5, stage.depths(layer, 0.5).0, 0.0)[1];
            drawing.add(outlines, paint(lerp(crest, foot, 0.25), foot + 0.06 * height));
            continue;
        }
        let start = height * lerp(SKYLINES.0, SKYLINES.1, nearness);
        let rounds = lerp(
            settings.rounds.0 as f32,
            settings.rounds.1 as f32,
            dice.between(0.0, 1.0).max(nearness).sqrt(),
        )
        .round() as u32;
        let rise = width.min(2.0 * height) * dice.between(-settings.tilt, settings.tilt) / 2.0;
        let mut skyline = vec![[0.0, start + rise], [width, start - rise]];
        for _ in 0..rounds {
            skyline = break_segments(&skyline, settings, &mut dice);
        }
        // Breaking shifts a skyline as a whole. Put back, no layer hides the one behind it.
        let drift =
            skyline.iter().map(|point| point[1]).sum::<f32>() / skyline.len() as f32 - start;
        skyline.iter_mut().for_each(|point| point[1] -= drift);
        drawing.fill_below(skyline, paint(start - 0.03 * height, start + 0.22 * height));
    }
    drawing
}

/// Breaks every segment in two, and moves the new point at right angles to it.
pub(super) fn break_segments(line: &[Point], settings: &Ridges, dice: &mut Dice) -> Vec<Point> {
    let mut broken = vec![line[0]];
    for ends in line.windows(2) {
        let (right, down) = (ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]);
        let along = dice.between(settings.break_at.0, settings.break_at.1);
        let aside = dice.between(-settings.displacement, settings.displacement);
        broken.extend([
            [ends[0][0] + along * right - aside * down, ends[0][1] + along * down + aside * right],
            ends[1],
        ]);
    }
    broken
}
