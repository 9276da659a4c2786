//! Drawings as pixels.

use tiny_skia::{
    Color, FillRule, GradientStop, LineCap, LineJoin, LinearGradient, PathBuilder, Pixmap, Shader,
    SpreadMode, Stroke, Transform,
};

use super::drawing::{Drawing, Paint, Point};
use crate::{
    Result,
    render::{Colour, Picture},
};

pub(super) fn paint(drawing: &Drawing) -> Result<Picture> {
    let (width, height) = drawing.pixels;
    let mut picture = Picture::new(width, height, 3)?;
    let mut canvas = Pixmap::new(width as u32, height as u32).expect("the size was validated");
    canvas.fill(Color::WHITE);
    let scale = width as f32 / drawing.page[0];
    let to_pixels = Transform::from_scale(scale, scale);
    for shape in &drawing.shapes {
        let Some(path) = outline(&shape.paths) else { continue };
        let brush = tiny_skia::Paint {
            shader: shader(shape.paint),
            anti_alias: true,
            ..Default::default()
        };
        if let Paint::Pen(_, width) = shape.paint {
            let stroke = Stroke {
                width,
                line_cap: LineCap::Round,
                line_join: LineJoin::Round,
                ..Stroke::default()
            };
            canvas.stroke_path(&path, &brush, &stroke, to_pixels, None);
        } else {
            canvas.fill_path(&path, &brush, FillRule::Winding, to_pixels, None);
        }
    }
    for (pixel, painted) in picture.bytes.as_chunks_mut().0.iter_mut().zip(canvas.pixels()) {
        *pixel = [painted.red(), painted.green(), painted.blue()];
    }
    Ok(picture)
}

fn outline(paths: &[Vec<Point>]) -> Option<tiny_skia::Path> {
    let mut builder = PathBuilder::new();
    for (&[x, y], rest) in paths.iter().filter_map(|path| path.split_first()) {
        builder.move_to(x, y);
        rest.iter().for_each(|&[x, y]| builder.line_to(x, y));
    }
    builder.finish()
}

fn shader(paint: Paint) -> Shader<'static> {
    let opaque = |Colour([red, green, blue]): Colour| Color::from_rgba8(red, green, blue, 255);
    match paint {
        Paint::Fill(colour) | Paint::Pen(colour, _) => Shader::SolidColor(opaque(colour)),
        Paint::Fade([(top, from), (bottom, to)]) => {
            let stops =
                vec![GradientStop::new(0.0, opaque(from)), GradientStop::new(1.0, opaque(to))];
            LinearGradient::new(
                (0.0, top).into(),
                (0.0, bottom).into(),
                stops,
                SpreadMode::Pad,
                Transform::identity(),
            )
            .unwrap_or(Shader::SolidColor(opaque(to)))
        }
    }
}
