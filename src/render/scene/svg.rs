//! Drawings as SVG. Only numbers and colours go in, so nothing needs escaping.

use super::drawing::{Drawing, Paint, Point, Shape};

/// The whole file. Several frames take turns, and a renderer that does not animate shows the first.
pub(super) fn document(frames: &[Drawing], every: f32) -> String {
    let ([width, height], unit) =
        (frames[0].page.map(short), if frames[0].in_millimetres { "mm" } else { "" });
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}{unit}\" height=\"{height}{unit}\" viewBox=\"0 0 {width} {height}\">\n"
    );
    for (index, frame) in frames.iter().enumerate() {
        let shapes: String = frame
            .shapes
            .iter()
            .enumerate()
            .map(|(number, shape)| element(shape, &format!("fade-{index}-{number}")))
            .collect();
        if frames.len() == 1 {
            svg += &shapes;
            break;
        }
        let shown = |now: usize| if now == index { "inline" } else { "none" };
        let turns: Vec<&str> = (0..frames.len()).map(shown).collect();
        svg += &format!(
            "<g display=\"{}\">\n<animate attributeName=\"display\" values=\"{}\" dur=\"{}s\" calcMode=\"discrete\" repeatCount=\"indefinite\"/>\n{shapes}</g>\n",
            shown(0),
            turns.join(";"),
            short(every * frames.len() as f32)
        );
    }
    svg + "</svg>\n"
}

/// To a hundredth, which prints with no trailing zeros.
fn short(value: f32) -> f32 {
    (value * 100.0).round() / 100.0 + 0.0
}

fn path_data(points: &[Point]) -> String {
    points
        .iter()
        .enumerate()
        .map(|(index, &[x, y])| {
            format!("{}{} {}", if index == 0 { 'M' } else { 'L' }, short(x), short(y))
        })
        .collect()
}

fn element(shape: &Shape, id: &str) -> String {
    let closed = || shape.paths.iter().map(|path| path_data(path) + "Z").collect::<String>();
    match shape.paint {
        Paint::Fill(colour) => format!("<path fill=\"{colour}\" d=\"{}\"/>\n", closed()),
        Paint::Fade([(top, from), (bottom, to)]) => format!(
            "<linearGradient id=\"{id}\" gradientUnits=\"userSpaceOnUse\" x1=\"0\" x2=\"0\" y1=\"{}\" y2=\"{}\"><stop offset=\"0\" stop-color=\"{from}\"/><stop offset=\"1\" stop-color=\"{to}\"/></linearGradient>\n<path fill=\"url(#{id})\" d=\"{}\"/>\n",
            short(top),
            short(bottom),
            closed()
        ),
        // One element for each stroke, in the order that the pen should take.
        Paint::Pen(colour, width) => format!(
            "<g fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n{}</g>\n",
            shape
                .paths
                .iter()
                .map(|path| format!("<path d=\"{}\"/>\n", path_data(path)))
                .collect::<String>()
        ),
    }
}
